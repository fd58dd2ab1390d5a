//! A charger's fields beside their limits, as a result with its steps, its margin and its term in a sum.

use crate::rules::charger_fields::{ChargerFields, SHARE_OF_LIMIT};
use crate::rules::comparison::shown;
use crate::rules::survey::Field;
use crate::rules::table::FieldTable;
use crate::rules::{Basis, Case, Comparison, Outcome, Refusal, Term, Trace};
use crate::units::print::exact;
use crate::units::{Amount, Unit};

impl ChargerFields {
    pub(super) fn as_public_limit_of(&self, term: Term) -> Term {
        let field = if term.value.unit == Unit::VoltPerM { Field::Electric } else { Field::Magnetic };
        Term { public_limit: Some(self.limit(field)), ..term }
    }
}

/// The worse field against its limit. Its term is unsquared, as nerve stimulation adds.
pub(super) fn compare(case: &Case, applied: ChargerFields, table: &FieldTable, trace: &mut Trace) -> Outcome {
    let field = applied.worse_field();
    let value = applied.highest(field).ok_or_else(|| Refusal::outside("no readings are given"))?;
    let (limit, symbol) = (applied.limit(field), format!("{}_limit", field.symbol()));
    trace.step("Limit", limit, || match field {
        Field::Electric => table
            .electric(case.frequency)
            .map(|(_, law)| law.working(&symbol, case.frequency))
            .unwrap_or_default(),
        Field::Magnetic => table.magnetic_working(case.frequency).unwrap_or_default(),
    });
    if applied.conditions.is_some() {
        let share = exact(SHARE_OF_LIMIT.get());
        trace.step("Share allowed", Amount::new(limit.number * SHARE_OF_LIMIT.get(), limit.unit), || {
            (format!("{share} × {symbol}"), format!("{share} × {}", shown(limit.number)))
        });
    }
    Ok(Comparison {
        applied_distance: Some(applied.fields.at),
        // The highest of some readings is no bound on the rest.
        term: applied.fields.is_complete.then(|| Term::new(value, limit, Basis::Exposure)),
        charger: Some(applied),
        ..Comparison::new(value, limit)
    })
}

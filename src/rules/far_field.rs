//! The far-field calculation that every rule set's `mpe` shares.

use super::comparison::shown;
use super::table::{FieldTable, Limits};
use super::{Basis, Case, Comparison, MOBILE_DISTANCE, Outcome, Refusal, Remark, Term, Trace};
use crate::units::print::exact;
use crate::units::{Amount, Distance, Frequency, Power, Ratio, Unit};

/// The factor on power density for a ground reflection: 1.6², from OET Bulletin 65.
pub const GROUND_REFLECTION: Ratio = Ratio::new(2.56);

/// `ground`, if the option asks for a reflection.
fn reflection(case: &Case, ground: Ratio) -> Ratio {
    if case.conditions.options.ground_reflection { ground } else { Ratio::ONE }
}

pub fn breaks(table: &FieldTable) -> Vec<Frequency> {
    let mut breaks = table.breaks();
    breaks.push(Frequency::from_mhz(6000.0));
    breaks
}

/// For `by_density`.
pub fn limits(table: &FieldTable) -> Limits {
    let limits = Limits::table(table.printed()).with(&[("reflection", GROUND_REFLECTION.get())]);
    limits.noting("unit", table.density_unit.symbol()).noting("second_unit", "").noting("field_unit", "")
}

/// For `by_density_and_field`.
pub fn limits_with_field(table: &FieldTable) -> Limits {
    limits(table).noting("field_unit", Unit::VoltPerM.symbol())
}

/// Checks the range, and gives the EIRP with any reflection.
fn radiated(case: &Case, table: &FieldTable, reflection: Ratio) -> Result<Power, Refusal> {
    case.require_band(table.band())?;
    case.require_field_limits_apply()?;
    if case.distance < Distance::from_mm(0.001) {
        return Err(Refusal::outside("the far-field formula has no value at contact"));
    }
    Ok(case.eirp()? * reflection)
}

/// The EIRP in a step, as symbols and as numbers.
fn eirp_working(case: &Case, reflection: Ratio, unit: fn(Power) -> f64) -> (&'static str, String) {
    let eirp = shown(unit(case.eirp.unwrap_or_default()));
    if case.conditions.options.ground_reflection {
        ("F × EIRP", format!("{} × {eirp}", exact(reflection.get())))
    } else {
        ("EIRP", eirp)
    }
}

fn density_step(case: &Case, reflection: Ratio, value: Amount, trace: &mut Trace) {
    trace.step("Power density", value, || {
        let ((symbols, eirp), distance) = match value.unit {
            Unit::MilliwattPerCm2 => (eirp_working(case, reflection, Power::mw), case.distance.cm()),
            _ => (eirp_working(case, reflection, Power::watts), case.distance.m()),
        };
        (format!("S = {symbols} / (4π × R²)"), format!("{eirp} / (4π × {}²)", exact(distance)))
    });
}

/// Adds what follows from the inverse-square law.
fn scaled(case: &Case, reflection: Ratio, comparison: Comparison) -> Comparison {
    let near_field = case.frequency.near_field();
    let near_body_allowed = case.frequency.ghz() > 6.0 && case.is_portable();
    Comparison {
        power: case.eirp,
        reflection,
        max_eirp: case.eirp.map(|eirp| eirp * comparison.ratio.inverse()),
        min_distance: Some(case.distance * comparison.ratio.sqrt()),
        valid_from: if near_body_allowed { near_field } else { near_field.max(MOBILE_DISTANCE) },
        ..comparison
    }
}

/// Power density against its limit, as the FCC and ISED judge it.
pub fn by_density(case: &Case, table: &FieldTable, trace: &mut Trace) -> Outcome {
    let reflection = reflection(case, GROUND_REFLECTION);
    let eirp = radiated(case, table, reflection)?;
    let (limit, law) = table.density(case.frequency).ok_or_else(|| {
        Refusal::outside("there is no power density limit at this frequency, so the fields must be measured")
    })?;
    let value = Amount::density(eirp.density_at(case.distance), table.density_unit);
    let limit = Amount::density(limit, table.density_unit);
    density_step(case, reflection, value, trace);
    trace.step("Limit", limit, || law.working("S_limit", case.frequency));
    let mut comparison = Comparison::new(value, limit);
    comparison.term = Some(Term::new(value, limit, Basis::Exposure));
    if case.distance < case.frequency.near_field() {
        comparison.remarks.push(Remark::NearField);
    }
    Ok(scaled(case, reflection, comparison))
}

/// The worse of power density and electric field, as the ICNIRP family judges it.
pub fn by_density_and_field(case: &Case, table: &FieldTable, ground: Ratio, trace: &mut Trace) -> Outcome {
    case.require_field_limits_apply()?;
    case.require_far_field()?;
    let reflection = reflection(case, ground);
    let eirp = radiated(case, table, reflection)?;
    let in_unit = |density| Amount::density(density, table.density_unit);
    let (density, field) = (eirp.density_at(case.distance), eirp.field_at(case.distance));
    let field_limit = table.electric(case.frequency);
    density_step(case, reflection, in_unit(density), trace);
    trace.step("Electric field", field, || {
        let (symbols, eirp) = eirp_working(case, reflection, Power::watts);
        (format!("E = √(30 × {symbols}) / R"), format!("√(30 × {eirp}) / {}", exact(case.distance.m())))
    });
    if let Some((limit, law)) = field_limit {
        trace.step("Field limit", limit, || law.working("E_limit", case.frequency));
    }
    let limit = match (table.density(case.frequency), field_limit) {
        (Some((limit, law)), _) => {
            trace.step("Limit", in_unit(limit), || law.working("S_limit", case.frequency));
            limit
        }
        (None, Some((field, _))) => {
            let limit = field.plane_wave_density();
            trace.step("Limit", in_unit(limit), || {
                let ohms = if table.density_unit == Unit::MilliwattPerCm2 { 3770 } else { 377 };
                (format!("S_limit = E_limit² / {ohms}"), format!("{}² / {ohms}", shown(field.v_m())))
            });
            limit
        }
        (None, None) => return Err(Refusal::outside("there is no limit at this frequency")),
    };
    let (density, limit) = (in_unit(density), in_unit(limit));
    let by_density = Term::new(density, limit, Basis::Exposure);
    let by_field = field_limit.map(|(limit, _)| Term::new(field, limit, Basis::Exposure).squared());
    let worse = by_field.filter(|term| term.ratio() > by_density.ratio()).unwrap_or(by_density);
    let mut comparison = Comparison {
        ratio: worse.ratio(),
        term: Some(worse),
        variant: if worse.squared { "field" } else { "" },
        field: Some(field),
        field_limit: field_limit.map(|(limit, _)| limit),
        ..Comparison::new(density, limit)
    };
    if case.distance < case.frequency.wavelength() * Ratio::new(0.25) {
        comparison.remarks.push(Remark::NearField);
    }
    Ok(scaled(case, reflection, comparison))
}

/// A mean that passes is no pass if a burst is above its own limit, and then the burst sets the margins.
pub fn within_peak_limit(case: &Case, mut comparison: Comparison, peak_ratio: Ratio) -> Outcome {
    if comparison.passes() && !peak_ratio.within_limit() {
        return Err(Refusal::outside("the field during a burst is above the peak limit"));
    }
    if peak_ratio > comparison.ratio {
        comparison.max_eirp = case.eirp.map(|eirp| eirp * peak_ratio.inverse());
        comparison.min_distance = Some(case.distance * peak_ratio.sqrt());
    }
    Ok(comparison)
}

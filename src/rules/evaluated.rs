//! An existing result against a rule set's limits.

use super::table::{FieldTable, Limits, PrintedTable};
use super::{Basis, Body, Case, Comparison, Outcome, Population, Refusal, Remark, Term, far_field};
use crate::units::print::exact;
use crate::units::{Amount, Band, ElectricField, Exposure, Frequency, MagneticField, Sar, SarMass};

pub const TITLE: &str = "Existing evaluation";

/// Local SAR limits in W/kg, as [general, occupational].
#[derive(Debug)]
pub struct SarLimits {
    pub title: &'static str,
    pub band: Band,
    pub head_body: [f64; 2],
    pub extremity: [f64; 2],
    pub masses: [SarMass; 2],
}

impl SarLimits {
    pub fn limit(&self, population: Population, body: Body) -> Sar {
        let tiers = if body == Body::Extremity { self.extremity } else { self.head_body };
        Sar::from_w_kg(tiers[usize::from(population == Population::Occupational)])
    }

    pub fn mass(&self, body: Body) -> SarMass {
        self.masses[usize::from(body == Body::Extremity)]
    }

    /// SAR over 1 g is never below that over 10 g. So it can show a pass in its place, and nothing else.
    fn term(&self, case: &Case, value: Sar) -> Result<Term, Refusal> {
        let term = Term::new(value, self.limit(case.conditions.population, case.body), Basis::Exposure);
        match (case.sar_mass, self.mass(case.body)) {
            (Some(SarMass::TenGrams), SarMass::OneGram) => {
                Err(Refusal::outside("the SAR is averaged over 10 g, and the limit over 1 g"))
            }
            (Some(SarMass::OneGram), SarMass::TenGrams) if !term.ratio().within_limit() => {
                Err(Refusal::outside("the SAR over 1 g is too high to stand for that over 10 g"))
            }
            _ => Ok(term),
        }
    }

    fn printed(&self, population: Population) -> PrintedTable {
        let row = |name: &str, body| {
            let mass: &str = self.mass(body).into();
            vec![name.to_owned(), mass.to_owned(), exact(self.limit(population, body).w_kg())]
        };
        let rows = vec![row("Head and trunk", Body::HeadBody), row("Extremities", Body::Extremity)];
        PrintedTable::new(self.title, &["Part of the body", "Averaged over", "SAR (W/kg)"], rows, "")
    }
}

/// The SAR table, then the field table.
pub fn limits(sar: &SarLimits, fields: &FieldTable, population: Population) -> Limits {
    Limits { tables: vec![sar.printed(population), fields.printed()], ..Limits::default() }
}

pub fn breaks(sar: &SarLimits, fields: &FieldTable) -> Vec<Frequency> {
    [far_field::breaks(fields), vec![sar.band.low, sar.band.high]].concat()
}

pub fn compare(case: &Case, sar: &SarLimits, fields: &FieldTable) -> Outcome {
    let exposure = case.evaluated.ok_or_else(|| Refusal::outside("no result is given"))?;
    let frequency = case.frequency;
    if matches!(exposure, Exposure::Sar(_)) {
        case.require_band(sar.band)?;
    } else {
        case.require_band(fields.band())?;
        case.require_field_limits_apply()?;
    }
    let electric = fields.electric(frequency).map(|(limit, _)| limit);
    let density = fields.density(frequency).map(|(limit, _)| limit);
    let missing = || Refusal::outside("there is no limit for this quantity at this frequency");
    let term = match exposure {
        Exposure::Sar(value) => sar.term(case, value)?,
        Exposure::Density(value) => {
            // Up to 30 MHz the fields are limited one by one, and a density does not stand for them.
            let equivalent =
                electric.filter(|_| frequency.mhz() > 30.0).map(ElectricField::plane_wave_density);
            let limit = density.or(equivalent).ok_or_else(missing)?;
            let in_table_unit = |density| Amount::density(density, fields.density_unit);
            Term::new(in_table_unit(value), in_table_unit(limit), Basis::Exposure)
        }
        Exposure::Electric(value) => {
            let equivalent = density.map(|limit| value * (limit / value.plane_wave_density()).sqrt());
            Term::new(value, electric.or(equivalent).ok_or_else(missing)?, Basis::Exposure).squared()
        }
        Exposure::Magnetic(value) => {
            let equivalent: Option<MagneticField> =
                density.map(|limit| value * (limit / value.plane_wave_density()).sqrt());
            Term::new(value, fields.magnetic(frequency).or(equivalent).ok_or_else(missing)?, Basis::Exposure)
                .squared()
        }
    };
    let mut comparison =
        Comparison { ratio: term.ratio(), term: Some(term), ..Comparison::new(term.value, term.limit) };
    if term.squared {
        comparison.variant = "field";
        if frequency.mhz() <= 30.0 {
            comparison.remarks.push(Remark::OneField);
        }
    }
    Ok(comparison)
}

/// Below 10 MHz nerve stimulation is limited too. SAR says nothing of it, and fields add unsquared for it.
pub fn with_stimulation(case: &Case, comparison: Comparison) -> Outcome {
    if case.frequency.mhz() >= 10.0 {
        return Ok(comparison);
    }
    if matches!(case.evaluated, Some(Exposure::Sar(_))) {
        return Err(Refusal::outside("below 10 MHz nerve stimulation must be assessed as well as SAR"));
    }
    Ok(Comparison { term: comparison.term.map(|term| Term { squared: false, ..term }), ..comparison })
}

/// The method for a market that limits nerve stimulation. `$sar` and `$levels` give its tables for the `Conditions`.
macro_rules! method {
    ($citation:expr, $sar:expr, $levels:expr) => {
        $crate::rules::MethodRule {
            method: $crate::rules::Method::Evaluated,
            title: $crate::rules::evaluated::TITLE,
            citation: $citation,
            apply: |case, _| {
                let (sar, levels) = ($sar(&case.conditions), $levels(&case.conditions));
                let comparison = $crate::rules::evaluated::compare(case, sar, levels)?;
                $crate::rules::evaluated::with_stimulation(case, comparison)
            },
            breaks: |case| {
                $crate::rules::evaluated::breaks($sar(&case.conditions), $levels(&case.conditions))
            },
            limits: |conditions| {
                $crate::rules::evaluated::limits($sar(conditions), $levels(conditions), conditions.population)
            },
        }
    };
}
pub(super) use method;

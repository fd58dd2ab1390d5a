//! An existing result against a rule set's limits.

use super::table::{FieldTable, Limits, PrintedTable};
use super::{Basis, Body, Case, Comparison, Outcome, Population, Refusal, Remark, Term, far_field};
use crate::units::print::exact;
use crate::units::{Amount, Band, ElectricField, Exposure, Frequency, MagneticField, Sar};

/// Local SAR limits in W/kg, as [general, occupational].
#[derive(Debug)]
pub struct SarLimits {
    pub title: &'static str,
    pub band: Band,
    pub head_body: [f64; 2],
    pub extremity: [f64; 2],
    pub masses: [&'static str; 2],
}

impl SarLimits {
    pub fn limit(&self, population: Population, body: Body) -> Sar {
        let tiers = if body == Body::Extremity { self.extremity } else { self.head_body };
        Sar::from_w_kg(tiers[usize::from(population == Population::Occupational)])
    }

    fn printed(&self, population: Population) -> PrintedTable {
        let row = |name: &str, mass: &str, body| {
            vec![name.to_owned(), mass.to_owned(), exact(self.limit(population, body).w_kg())]
        };
        let rows = vec![
            row("Head and trunk", self.masses[0], Body::HeadBody),
            row("Extremities", self.masses[1], Body::Extremity),
        ];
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
        Exposure::Sar(value) => {
            Term::new(value, sar.limit(case.conditions.population, case.body), Basis::Exposure)
        }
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

/// Below 10 MHz fields also add unsquared, for nerve stimulation. That sum is the stricter one.
pub fn with_stimulation_sum(case: &Case, comparison: Comparison) -> Comparison {
    let unsquared = |term: Term| Term { squared: term.squared && case.frequency.mhz() >= 10.0, ..term };
    Comparison { term: comparison.term.map(unsquared), ..comparison }
}

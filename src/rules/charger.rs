//! Wireless chargers, judged by measured fields: KDB 680106 D01 v04 for the FCC, and reference levels elsewhere.
//!
//! The KDB's own text was not available. Its conditions, and its limits from 100 kHz, are as labs quote them.
//! `working` turns what is decided here into a result with its steps.

mod working;

use super::charger_fields::{ChargerFields, KdbConditions, SHARE_OF_LIMIT};
use super::survey::{Highest, Survey};
use super::table::Law::{Blank, Fixed};
use super::table::{Edges, FieldRow, FieldTable, Limits};
use super::{Case, MOBILE_DISTANCE, Method, Outcome, Refusal, Standard, Trace, Unconfirmed};
use crate::units::{Band, Frequency, Power, Unit};
use working::compare;

/// Where both fields are measured, and limited one by one.
const BAND: Band = Band::mhz(0.003, 30.0);

pub const KDB_680106: Standard = Standard {
    name: "KDB 680106 D01 v04",
    subject: "RF exposure from wireless power transfer",
    methods: &[Method::Charger],
};

/// Table 1 of 47 CFR 1.1310 starts at 300 kHz. Below that the KDB sets the limits, the same for everyone.
static BELOW_TABLE_1: FieldTable = FieldTable {
    title: "KDB 680106 D01 v04: limits below 300 kHz",
    density_unit: Unit::MilliwattPerCm2,
    flux_density: false,
    edges: Edges::RowAbove,
    averaging: "as in Table 1 of 47 CFR 1.1310. Below 100 kHz the limits are for the peak field",
    rows: &[
        FieldRow(0.003, 0.1, Fixed(83.0), Fixed(90.0), Blank),
        FieldRow(0.1, 0.3, Fixed(614.0), Fixed(1.63), Blank),
    ],
};

pub static BELOW_100_KHZ: Unconfirmed = Unconfirmed {
    id: "fcc-charger-below-100-khz",
    what: "the field limits below 100 kHz",
    clause: "KDB 680106 D01 v04, which may also ask for an inquiry there",
};

pub static CONDITIONS: Unconfirmed = Unconfirmed {
    id: "fcc-charger-conditions",
    what: "the test of a charger's fields against half of their limits at 20 cm",
    clause: "KDB 680106 D01 v04",
};

pub const FREQUENCY_BELOW: Frequency = Frequency::from_mhz(1.0);
pub const MOST_COIL_POWER: Power = Power::from_watts(15.0);

fn kdb_table(frequency: Frequency, table_1: &'static FieldTable) -> &'static FieldTable {
    if frequency < table_1.band().low { &BELOW_TABLE_1 } else { table_1 }
}

/// `table_1` is that of the population exposed, and `public` that of the general population.
pub fn by_kdb(case: &Case, [table_1, public]: [&'static FieldTable; 2], trace: &mut Trace) -> Outcome {
    let (survey, table) = (survey(case)?, kdb_table(case.frequency, table_1));
    let applied = against(case, survey.at_20_cm, table)?;
    let conditions = KdbConditions {
        frequency: case.frequency < FREQUENCY_BELOW,
        coil_power: (survey.coil_power / MOST_COIL_POWER).within_limit(),
        mobile: !(case.is_portable() || case.conditions.declared_portable || survey.is_carried),
        fields: applied.fields.is_complete && (applied.ratio() / SHARE_OF_LIMIT).under_limit(),
    };
    let exceeds = !against(case, survey.at_separation, table)?.ratio().within_limit();
    let applied = ChargerFields { conditions: Some(conditions), exceeds, ..applied };
    let public = against(case, survey.at_20_cm, kdb_table(case.frequency, public))?;
    let mut comparison = compare(case, applied, table, trace)?;
    // These limits are on heating, so the fields add as squares.
    comparison.term = comparison.term.map(|term| public.as_public_limit_of(term).squared());
    comparison.unconfirmed.push(&CONDITIONS);
    comparison.unconfirmed.extend((case.frequency.mhz() < 0.1).then_some(&BELOW_100_KHZ));
    Ok(comparison)
}

/// A field above a reference level may still meet the basic restrictions, so it is no failure.
pub fn by_levels(case: &Case, levels: &FieldTable, trace: &mut Trace) -> Outcome {
    compare(case, against(case, survey(case)?.at_separation, levels)?, levels, trace)
}

/// For a market that assesses nerve stimulation where the user can touch the device.
pub fn by_levels_at_contact(case: &Case, levels: &FieldTable, trace: &mut Trace) -> Outcome {
    compare(case, against(case, survey(case)?.at_contact, levels)?, levels, trace)
}

fn survey(case: &Case) -> Result<Survey, Refusal> {
    let survey = case.charger.ok_or_else(|| Refusal::outside("it is for a wireless charger"))?;
    if case.distance < survey.at_separation.at {
        return Err(Refusal::outside("the readings stand for a greater distance"));
    }
    case.require_band(BAND)?;
    Ok(survey)
}

fn against(case: &Case, fields: Highest, table: &FieldTable) -> Result<ChargerFields, Refusal> {
    case.require_band(table.band())?;
    let ((electric_limit, _), magnetic_limit) = (table.electric(case.frequency))
        .zip(table.magnetic(case.frequency))
        .ok_or_else(|| Refusal::outside("the two fields do not both have a limit at this frequency"))?;
    Ok(ChargerFields { fields, electric_limit, magnetic_limit, conditions: None, exceeds: false })
}

pub fn kdb_breaks(table_1: &FieldTable) -> Vec<Frequency> {
    [BELOW_TABLE_1.breaks(), table_1.breaks(), vec![FREQUENCY_BELOW]].concat()
}

pub fn kdb_limits(table_1: &FieldTable) -> Limits {
    let tables = vec![BELOW_TABLE_1.printed_fields(BAND), table_1.printed_fields(BAND)];
    Limits { tables, ..Limits::default() }
        .with(&[("share_percent", SHARE_OF_LIMIT.percent()), ("distance_cm", MOBILE_DISTANCE.cm())])
}

pub fn level_limits(levels: &FieldTable) -> Limits {
    Limits::table(levels.printed_fields(BAND))
}

/// The method for a market that goes by reference levels. `$levels` gives the table for the `Conditions`.
macro_rules! by_reference_levels {
    ($citation:expr, $levels:expr) => {
        $crate::rules::MethodRule {
            method: $crate::rules::Method::Charger,
            title: "Measured fields of a wireless charger",
            citation: $citation,
            apply: |case, trace| $crate::rules::charger::by_levels(case, $levels(&case.conditions), trace),
            breaks: |case| $levels(&case.conditions).breaks(),
            limits: |conditions| $crate::rules::charger::level_limits($levels(conditions)),
        }
    };
}
pub(super) use by_reference_levels;

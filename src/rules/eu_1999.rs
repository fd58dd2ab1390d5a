//! Recommendation 1999/519/EC and, for workers, Directive 2013/35/EU, by the EN methods.
//!
//! The limits are confirmed by national laws that copy them, and the low-power levels by filings.

use super::evaluated::{self, SarLimits};
use super::table::Law::{Blank, Fixed, FrequencyOver, Over, Times};
use super::table::{Edges, FieldRow, FieldTable, Limits, PrintedTable};
use super::{
    Averaging, Basis, Body, Case, Comparison, Conditions, Market, Method, MethodRule, Outcome, Population,
    RuleSet, Standard, Term, Trace, Unconfirmed, far_field, frequencies,
};
use crate::units::print::exact;
use crate::units::{Band, ElectricField, Frequency, Power, Ratio, SarMass, Unit};

pub static RULES: RuleSet = RuleSet {
    id: "eu-1999",
    market: &Market {
        in_prose: "the European Union",
        ..Market::new("eu", "European Union", &["europe", "ce", "red", "etsi"])
    },
    title: "1999/519/EC and 2013/35/EU",
    cited: super::Cited {
        market: &[
            "icnirp", "ce", "62311", "62479", "50663", "50665", "50385", "en62311", "en62479", "1999 519",
            "2013 35",
        ],
        edition: &[],
    },
    chapter: include_str!("../../templates/rules/eu-1999.md"),
    requirement: None,
    last_day: None,
    standards: &[
        Standard {
            name: "Directive 2014/53/EU, Article 3.1(a)",
            subject: "Health and safety of radio equipment",
            methods: &[],
        },
        Standard {
            name: "Recommendation 1999/519/EC; Directive 2013/35/EU",
            subject: "Limits for the public; limits for workers",
            methods: &[],
        },
        Standard {
            name: "EN 62479:2010, EN 50663:2017",
            subject: "Assessment of low-power equipment",
            methods: &[Method::LowPower],
        },
        Standard {
            name: "EN IEC 62311:2020",
            subject: "Assessment against exposure restrictions",
            methods: &[Method::Mpe, Method::Aperture, Method::Charger, Method::Evaluated],
        },
    ],
    methods: &[LOW_POWER, MPE, CHARGER, super::aperture::method!(RULES)],
    evaluated: evaluated::method!("EN IEC 62311:2020", sar, levels),
    averaging: Averaging::Shortening {
        above: Frequency::from_mhz(10_000.0),
        minutes: Over(68.0, 1.05),
        frequency_unit: Frequency::from_mhz(1000.0),
    },
    sar: &PUBLIC_SAR,
    handovers: &[],
    sum_citation: "EN IEC 62311:2020",
    unconfirmed: &[&ABOVE_10_GHZ],
};

pub const LOW_POWER: MethodRule = MethodRule {
    method: Method::LowPower,
    title: "Low-power exclusion",
    citation: "EN 62479:2010, 4.2 and Annex A",
    apply: low_power,
    breaks: |_| frequencies(&[SAR_TOP_MHZ]),
    limits: low_power_limits,
};

pub const CHARGER: MethodRule = super::charger::by_reference_levels!("EN IEC 62311:2020", levels);

pub const MPE: MethodRule = MethodRule {
    method: Method::Mpe,
    title: "Far-field calculation",
    citation: "EN IEC 62311:2020",
    apply: |case, trace| with_peak_limits(case, levels(&case.conditions), trace),
    breaks: |case| far_field::breaks(levels(&case.conditions)),
    limits: |conditions| far_field::limits_with_field(levels(conditions)),
};

static ABOVE_10_GHZ: Unconfirmed = Unconfirmed {
    id: "eu-low-power-above-10-ghz",
    what: "the low-power level above 10 GHz",
    clause: "EN 62479:2010, Annex A",
};

pub static PUBLIC: FieldTable = FieldTable {
    title: "1999/519/EC Annex III Table 2: reference levels for the general public",
    density_unit: Unit::WattPerM2,
    flux_density: false,
    edges: Edges::Stricter,
    averaging: "6 minutes from 100 kHz to 10 GHz, and 68/f_GHz^1.05 minutes above",
    rows: &[
        FieldRow(0.003, 0.15, Fixed(87.0), Fixed(5.0), Blank),
        FieldRow(0.15, 1.0, Fixed(87.0), Over(0.73, 1.0), Blank),
        FieldRow(1.0, 10.0, Over(87.0, 0.5), Over(0.73, 1.0), Blank),
        FieldRow(10.0, 400.0, Fixed(28.0), Fixed(0.073), Fixed(2.0)),
        FieldRow(400.0, 2000.0, Times(1.375, 0.5), Times(0.0037, 0.5), FrequencyOver(200.0)),
        FieldRow(2000.0, 300_000.0, Fixed(61.0), Fixed(0.16), Fixed(10.0)),
    ],
};

static WORKERS: FieldTable = FieldTable {
    title: "2013/35/EU: action levels for workers",
    flux_density: true,
    edges: Edges::RowAbove,
    averaging: "6 minutes up to 10 GHz, and 68/f_GHz^1.05 minutes above. The first row is non-thermal and not averaged",
    rows: &[
        FieldRow(0.003, 10.0, Fixed(170.0), Fixed(100.0), Blank),
        FieldRow(0.1, 1.0, Fixed(610.0), Over(2.0, 1.0), Blank),
        FieldRow(1.0, 10.0, Over(610.0, 1.0), Over(2.0, 1.0), Blank),
        FieldRow(10.0, 400.0, Fixed(61.0), Fixed(0.2), Blank),
        FieldRow(400.0, 2000.0, Times(3.0, 0.5), Times(0.01, 0.5), Blank),
        FieldRow(2000.0, 6000.0, Fixed(140.0), Fixed(0.45), Blank),
        FieldRow(6000.0, 300_000.0, Fixed(140.0), Fixed(0.45), Fixed(50.0)),
    ],
    ..PUBLIC
};

const SAR_TOP_MHZ: f64 = 10_000.0;

static PUBLIC_SAR: SarLimits = SarLimits {
    title: "Basic restrictions on local SAR",
    band: Band::mhz(0.1, SAR_TOP_MHZ),
    head_body: [2.0, 10.0],
    extremity: [4.0, 20.0],
    masses: [SarMass::TenGrams; 2],
};

/// The same limits up to 6 GHz, which is also where Australia ends them.
pub static SAR_TO_6_GHZ: SarLimits = SarLimits { band: Band::mhz(0.1, 6000.0), ..PUBLIC_SAR };

fn levels(conditions: &Conditions) -> &'static FieldTable {
    if conditions.population == Population::Occupational { &WORKERS } else { &PUBLIC }
}

fn sar(conditions: &Conditions) -> &'static SarLimits {
    if conditions.population == Population::Occupational { &SAR_TO_6_GHZ } else { &PUBLIC_SAR }
}

/// The power that cannot exceed the SAR limit even if 10 g of tissue absorb all of it.
fn exclusion_level(population: Population, body: Body) -> Power {
    Power::from_mw(PUBLIC_SAR.limit(population, body).w_kg() * 10.0)
}

fn low_power(case: &Case, trace: &mut Trace) -> Outcome {
    case.require_band(Band::mhz(10.0, 300_000.0))?;
    let power = case.conducted()?.max(case.eirp()?);
    let above_sar = case.frequency.mhz() > SAR_TOP_MHZ;
    let level =
        exclusion_level(case.conditions.population, if above_sar { Body::HeadBody } else { case.body });
    trace.higher_power(power, case.conducted, "EIRP", case.eirp);
    trace.step("Threshold", level, || ("P_max", exact(level.mw())));
    Ok(Comparison {
        max_conducted: Some(level),
        max_eirp: Some(level),
        unconfirmed: if above_sar { vec![&ABOVE_10_GHZ] } else { Vec::new() },
        ..Comparison::of_power(power, level)
    })
}

fn low_power_limits(conditions: &Conditions) -> Limits {
    let row =
        |name: &str, body| vec![name.to_owned(), exact(exclusion_level(conditions.population, body).mw())];
    Limits::table(PrintedTable::new(
        "EN 62479 Annex A: low-power exclusion levels",
        &["Part of the body", "P_max (mW)"],
        vec![row("Head and trunk", Body::HeadBody), row("Limbs", Body::Extremity)],
        "Above 10 GHz the level for head and trunk holds for the limbs too.",
    ))
}

/// How far the density within a pulse may exceed the reference level, above 10 MHz.
const PULSE_FACTOR: Ratio = Ratio::new(1000.0);

/// The far field against `table`, and against ICNIRP 1998's limits within a burst.
pub fn with_peak_limits(case: &Case, table: &FieldTable, trace: &mut Trace) -> Outcome {
    let mut comparison = far_field::by_density_and_field(case, table, far_field::GROUND_REFLECTION, trace)?;
    let peak_over_mean = case.peak_over_mean();
    let peak_ratio = if case.frequency.mhz() > 10.0 {
        comparison.ratio * peak_over_mean / PULSE_FACTOR
    } else {
        // Nerve stimulation knows no averaging, and its ratios add unsquared.
        let peak = comparison.field.unwrap_or_default() * peak_over_mean.sqrt();
        comparison.term = comparison.field_limit.map(|limit| Term::new(peak, limit, Basis::Exposure));
        (peak / ElectricField::from_v_m(if case.is_occupational() { 170.0 } else { 87.0 })).squared()
    };
    far_field::within_peak_limit(case, comparison, peak_ratio)
}

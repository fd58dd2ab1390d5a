//! The Radio Act's enforcement regulations with MIC Notice 309 of 2017, by Notice 300 of 1999: Japan.
//!
//! The regulations have one set of limits, which holds here for workers too.

use super::evaluated::{self, SarLimits};
use super::table::Law::{Blank, Fixed, FrequencyOver, Over, RootOver, Times};
use super::table::{Edges, FieldRow, FieldTable, Limits, PrintedTable};
use super::{
    Averaging, Body, Case, Cited, Comparison, GROUND_REFLECTION, Market, Method, MethodRule, Outcome,
    Population, Refusal, RuleSet, Standard, Trace, Unconfirmed, far_field, frequencies,
};
use crate::units::print::exact;
use crate::units::{Band, ElectricField, Exposure, Frequency, MagneticField, Power, Ratio, SarMass, Unit};

pub static RULES: RuleSet = RuleSet {
    id: "jp-2017",
    market: &Market::new("jp", "Japan", &["mic"]),
    title: "MIC, Radio Act regulations",
    chapter: include_str!("../../templates/rules/jp-2017.md"),
    cited: Cited { market: &["notice 309", "notice 300", "電波法施行規則"], edition: &[] },
    requirement: Some(["the exposure limits of the Radio Act's regulations"; 2]),
    last_day: None,
    standards: &[
        Standard {
            name: "Radio Act Enforcement Regulations, Article 21-4",
            subject: "Limits on field strength where people may be",
            methods: &[],
        },
        Standard {
            name: "MIC Notice 309 of 2017",
            subject: "Limits for uneven exposure",
            methods: &[Method::Mpe, Method::Aperture],
        },
        Standard {
            name: "MPT Notice 300 of 1999",
            subject: "Calculation and measurement",
            methods: &[Method::Mpe, Method::Aperture],
        },
        Standard {
            name: "Radio Equipment Regulations, Article 14-2",
            subject: "SAR of equipment used near the body",
            methods: &[Method::LowPower, Method::Evaluated],
        },
    ],
    methods: &[
        MethodRule {
            method: Method::LowPower,
            title: "Low-power exclusion",
            citation: "Articles 21-4 and 14-2",
            apply: low_power,
            breaks: |_| Vec::new(),
            limits: |_| {
                let rows = vec![vec![SAR.band.to_string(), exact(LOW_POWER.mw())]];
                Limits::table(PrintedTable::new(
                    "Mean power that is excepted",
                    &["Frequency range (MHz)", "P_max (mW)"],
                    rows,
                    "",
                ))
            },
        },
        MethodRule {
            method: Method::Mpe,
            title: "Far-field calculation",
            citation: "Article 21-4 and Notice 300 of 1999",
            apply: mpe,
            breaks: |_| {
                [far_field::breaks(&LEVELS), frequencies(&[PEAKS_TO.mhz(), FULL_REFLECTION_BELOW.mhz()])]
                    .concat()
            },
            limits: |_| {
                let [usual, full, mhz] =
                    [GROUND_REFLECTION.get(), FULL_REFLECTION.get(), FULL_REFLECTION_BELOW.mhz()].map(exact);
                far_field::limits_with_field(&LEVELS)
                    .noting("reflection", &format!("{usual}, or {full} below {mhz} MHz"))
            },
        },
        super::charger::by_reference_levels!("Article 21-4", |_| &WITH_PEAKS),
        super::aperture::method!(RULES),
    ],
    evaluated: MethodRule {
        method: Method::Evaluated,
        title: evaluated::TITLE,
        citation: "Articles 21-4 and 14-2",
        apply: |case, _| existing(case),
        breaks: |_| [evaluated::breaks(&SAR, &LEVELS), vec![PEAKS_TO]].concat(),
        limits: |_| evaluated::limits(&SAR, &LEVELS, Population::General),
    },
    averaging: Averaging::SixMinutes,
    sar: &SAR,
    handovers: &[],
    sum_citation: "Article 21-4",
    unconfirmed: &[&EXCLUSION, &LIMB_SAR],
};

static EXCLUSION: Unconfirmed = Unconfirmed {
    id: "jp-low-power",
    what: "the exclusion at a mean power of 20 mW",
    clause: "Japan's Radio Equipment Regulations, Article 14-2",
};

static LIMB_SAR: Unconfirmed =
    Unconfirmed { id: "jp-limb-sar", what: "the SAR limit for limbs", ..EXCLUSION };

static LEVELS: FieldTable = FieldTable {
    title: "Radio Act Enforcement Regulations, Appended Table 2-3-3: limits on field strength",
    density_unit: Unit::MilliwattPerCm2,
    flux_density: false,
    edges: Edges::RowBelow,
    averaging: "6 minutes. Up to 10 MHz the fields may at no instant exceed 83 V/m and 21 A/m",
    rows: &[
        FieldRow(0.1, 3.0, Fixed(275.0), Over(2.18, 1.0), Blank),
        FieldRow(3.0, 30.0, Over(824.0, 1.0), Over(2.18, 1.0), Blank),
        FieldRow(30.0, 300.0, Fixed(27.5), Fixed(0.0728), Fixed(0.2)),
        FieldRow(300.0, 1500.0, Times(1.585, 0.5), RootOver(237.8), FrequencyOver(1500.0)),
        FieldRow(1500.0, 300_000.0, Fixed(61.4), Fixed(0.163), Fixed(1.0)),
    ],
};

/// A charger is on all the time, so the limits for any instant are one more row.
static WITH_PEAKS: FieldTable = FieldTable {
    rows: &[
        FieldRow(0.1, PEAKS_TO.mhz(), Fixed(PEAK_ELECTRIC.v_m()), Fixed(PEAK_MAGNETIC.a_m()), Blank),
        LEVELS.rows[0],
        LEVELS.rows[1],
    ],
    ..LEVELS
};

static SAR: SarLimits = SarLimits {
    title: "Radio Equipment Regulations, Article 14-2: local SAR",
    band: Band::mhz(0.1, 6000.0),
    head_body: [2.0; 2],
    extremity: [4.0; 2],
    masses: [SarMass::TenGrams; 2],
};

const LOW_POWER: Power = Power::from_mw(20.0);
const PEAKS_TO: Frequency = Frequency::from_mhz(10.0);
const PEAK_ELECTRIC: ElectricField = ElectricField::from_v_m(83.0);
const PEAK_MAGNETIC: MagneticField = MagneticField::from_a_m(21.0);
const FULL_REFLECTION: Ratio = Ratio::new(4.0);
const FULL_REFLECTION_BELOW: Frequency = Frequency::from_mhz(76.0);

/// Above 6 GHz the levels are lower, and not confirmed.
fn low_power(case: &Case, trace: &mut Trace) -> Outcome {
    case.require_band(SAR.band)?;
    trace.step("Threshold", LOW_POWER, || ("P_max", exact(LOW_POWER.mw())));
    Ok(Comparison {
        variant: "antenna",
        max_conducted: Some(LOW_POWER),
        unconfirmed: vec![&EXCLUSION],
        ..Comparison::of_power(case.conducted()?, LOW_POWER)
    })
}

fn mpe(case: &Case, trace: &mut Trace) -> Outcome {
    let ground = if case.frequency < FULL_REFLECTION_BELOW { FULL_REFLECTION } else { GROUND_REFLECTION };
    let comparison = far_field::by_density_and_field(case, &LEVELS, ground, trace)?;
    let peak = comparison.field.unwrap_or_default() * case.peak_over_mean().sqrt();
    let peak_ratio =
        if case.frequency <= PEAKS_TO { (peak / PEAK_ELECTRIC).squared() } else { Ratio::default() };
    far_field::within_peak_limit(case, comparison, peak_ratio)
}

fn existing(case: &Case) -> Outcome {
    let comparison = evaluated::compare(case, &SAR, &LEVELS)?;
    let peak_ratio = match case.evaluated.filter(|_| case.frequency <= PEAKS_TO) {
        Some(Exposure::Electric(field)) => field / PEAK_ELECTRIC,
        Some(Exposure::Magnetic(field)) => field / PEAK_MAGNETIC,
        _ => Ratio::default(),
    };
    if comparison.passes() && !peak_ratio.within_limit() {
        return Err(Refusal::outside("the field is above the limit for any instant"));
    }
    let is_limb = case.body == Body::Extremity && matches!(case.evaluated, Some(Exposure::Sar(_)));
    let unconfirmed = if is_limb { vec![&LIMB_SAR] } else { Vec::new() };
    evaluated::with_stimulation(case, Comparison { unconfirmed, ..comparison })
}

//! 47 CFR 1.1307(b)(3) with KDB 447498 D04: the FCC's exemptions since May 2021.
//!
//! The formulas are confirmed by several filings that quote them.

mod working;

use super::table::Law;
use super::{
    Averaging, Body, Case, MOBILE_DISTANCE, Method, MethodRule, Refusal, RuleSet, Standard, Unconfirmed,
    fcc_limits, frequencies,
};
use crate::units::{Band, Distance, Power, Ratio};
use libm::{log10, pow, sqrt};

pub static RULES: RuleSet = RuleSet {
    id: "fcc-d04",
    market: &fcc_limits::UNITED_STATES,
    title: "FCC, KDB 447498 D04",
    cited: super::Cited { market: fcc_limits::CITED, edition: &["d04", "1 1307 b 3"] },
    chapter: include_str!("../../templates/rules/fcc-d04.md"),
    requirement: Some(fcc_limits::REQUIREMENT),
    last_day: None,
    standards: &[
        Standard { name: "47 CFR 1.1307(b)(3)", subject: "Exemption from routine evaluation", methods: &[] },
        fcc_limits::LIMITS_STANDARD,
        Standard { name: "KDB 447498 D04 v01", subject: "Interim procedures for RF exposure", methods: &[] },
        fcc_limits::OET_65,
        super::charger::KDB_680106,
    ],
    methods: &[
        MethodRule {
            method: Method::OneMilliwatt,
            title: "Exemption at 1 mW (option A)",
            citation: "47 CFR 1.1307(b)(3)(i)(A)",
            apply: working::one_milliwatt,
            breaks: |_| Vec::new(),
            limits: |_| working::one_milliwatt_limits(),
        },
        MethodRule {
            method: Method::SarThreshold,
            title: "SAR-based exemption (option B)",
            citation: "47 CFR 1.1307(b)(3)(i)(B)",
            apply: working::sar_threshold,
            breaks: |_| frequencies(&[KNEE_GHZ * 1000.0]),
            limits: |_| working::sar_threshold_limits(),
        },
        MethodRule {
            method: Method::ErpThreshold,
            title: "MPE-based exemption (option C)",
            citation: "47 CFR 1.1307(b)(3)(i)(C)",
            apply: working::erp_threshold,
            breaks: |_| ERP_THRESHOLDS.iter().map(|(band, _)| band.low).collect(),
            limits: |_| working::erp_threshold_limits(),
        },
        fcc_limits::MPE,
        fcc_limits::CHARGER,
        super::aperture::method!(RULES),
    ],
    evaluated: fcc_limits::EVALUATED,
    averaging: Averaging::SixMinutes,
    sar: &fcc_limits::SAR,
    handovers: &[MOBILE_DISTANCE],
    sum_citation: "47 CFR 1.1307(b)(3)(ii)",
    unconfirmed: &[&EXTREMITY, &super::charger::CONDITIONS, &super::charger::BELOW_100_KHZ],
};

static EXTREMITY: Unconfirmed = Unconfirmed {
    id: "fcc-d04-extremity",
    what: "the factor of 2.5 on the threshold for extremities",
    clause: "KDB 447498 D04, SAR-based exemption",
};

pub const ONE_MILLIWATT: Power = Power::from_mw(1.0);
/// The spacing at which several 1 mW sources stay exempt, 1.1307(b)(3)(ii)(A).
pub const ANTENNA_SPACING: Distance = Distance::from_cm(2.0);

/// (b)(3)(i)(A): the power, and its threshold.
fn one_milliwatt(case: &Case) -> Result<(Power, Power), Refusal> {
    case.require_band(Band::mhz(0.1, 100_000.0))?;
    Ok((case.conducted()?, ONE_MILLIWATT))
}

const SAR_BAND: Band = Band::mhz(300.0, 6000.0);
const NEAREST: Distance = Distance::from_cm(0.5);
const REFERENCE: Distance = Distance::from_cm(20.0);
const FARTHEST: Distance = Distance::from_cm(40.0);
const KNEE_GHZ: f64 = 1.5;
const ERP_SLOPE: f64 = 2040.0;
const ERP_PLATEAU: f64 = 3060.0;
const EXPONENT_BASE: f64 = 60.0;
const EXTREMITY_FACTOR: f64 = 2.5;

struct SarThreshold {
    power: Power,
    erp_20: Power,
    x: f64,
    distance: Distance,
    factor: f64,
    threshold: Power,
}

/// (b)(3)(i)(B): exempt if `power` is at most `threshold`.
fn sar_threshold(case: &Case) -> Result<SarThreshold, Refusal> {
    case.require_band(SAR_BAND)?;
    case.require_within(FARTHEST)?;
    let power = case.conducted()?.max(case.eirp()?.eirp_to_erp());
    let (f, distance) = (case.frequency.ghz(), case.distance.max(NEAREST));
    let erp_20 = Power::from_mw(if f < KNEE_GHZ { ERP_SLOPE * f } else { ERP_PLATEAU });
    let x = -log10(EXPONENT_BASE / (erp_20.mw() * sqrt(f)));
    // The factor is that between two SAR limits. A mobile answers to the MPE limit, which has none.
    let factor = if case.body == Body::Extremity && case.is_portable() { EXTREMITY_FACTOR } else { 1.0 };
    let threshold = erp_20 * Ratio::new(factor) * Ratio::new(pow((distance / REFERENCE).get().min(1.0), x));
    Ok(SarThreshold { power, erp_20, x, distance, factor, threshold })
}

/// Threshold ERP in W at 1 m. It grows with the square of the distance.
const ERP_THRESHOLDS: [(Band, Law); 5] = [
    (Band::mhz(0.3, 1.34), Law::Fixed(1920.0)),
    (Band::mhz(1.34, 30.0), Law::Over(3450.0, 2.0)),
    (Band::mhz(30.0, 300.0), Law::Fixed(3.83)),
    (Band::mhz(300.0, 1500.0), Law::Times(0.0128, 1.0)),
    (Band::mhz(1500.0, 100_000.0), Law::Fixed(19.2)),
];

/// (b)(3)(i)(C): the ERP, its threshold, and the row that gave it. Of two rows the lower holds.
fn erp_threshold(case: &Case) -> Result<(Power, Power, Law), Refusal> {
    case.require_band(Band { low: ERP_THRESHOLDS[0].0.low, high: ERP_THRESHOLDS[4].0.high })?;
    case.require_far_field()?;
    let rows = ERP_THRESHOLDS.into_iter().filter(|(band, _)| band.contains(case.frequency));
    let (watts_at_one_metre, law) = Law::lowest(rows.map(|(_, law)| law), case.frequency)
        .ok_or_else(|| Refusal::outside("there is no threshold at this frequency"))?;
    let r = case.distance.m();
    Ok((case.eirp()?.eirp_to_erp(), Power::from_watts(watts_at_one_metre * r * r), law))
}

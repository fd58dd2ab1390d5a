//! 47 CFR 1.1307(b)(3) with KDB 447498 D04: the FCC's exemptions since May 2021.
//!
//! The formulas are confirmed by several filings that quote them.

use super::comparison::shown;
use super::table::{Law, Limits, PrintedTable};
use super::{
    Averaging, Body, Case, Comparison, MOBILE_DISTANCE, Method, MethodRule, Outcome, Refusal, RuleSet,
    Standard, Trace, Unconfirmed, fcc_limits, frequencies,
};
use crate::units::print::exact;
use crate::units::{Amount, Band, Distance, Power, Ratio, Unit};
use libm::{log10, pow, sqrt};

pub static RULES: RuleSet = RuleSet {
    id: "fcc-d04",
    market: &super::market::UNITED_STATES,
    title: "FCC, KDB 447498 D04",
    cited: super::Cited { market: fcc_limits::CITED, edition: &["d04", "1 1307 b 3"] },
    accepted: true,
    standards: &[
        Standard { name: "47 CFR 1.1307(b)(3)", subject: "Exemption from routine evaluation", methods: &[] },
        fcc_limits::LIMITS_STANDARD,
        Standard { name: "KDB 447498 D04 v01", subject: "Interim procedures for RF exposure", methods: &[] },
        fcc_limits::OET_65,
    ],
    methods: &[
        MethodRule {
            method: Method::OneMilliwatt,
            title: "Exemption at 1 mW (option A)",
            citation: "47 CFR 1.1307(b)(3)(i)(A)",
            apply: one_milliwatt,
            breaks: |_| Vec::new(),
            limits: |_| Limits::default().with(&[("threshold_mw", ONE_MILLIWATT.mw())]),
        },
        MethodRule {
            method: Method::SarThreshold,
            title: "SAR-based exemption (option B)",
            citation: "47 CFR 1.1307(b)(3)(i)(B)",
            apply: sar_threshold,
            breaks: |_| frequencies(&[KNEE_GHZ * 1000.0]),
            limits: |_| sar_threshold_limits(),
        },
        MethodRule {
            method: Method::ErpThreshold,
            title: "MPE-based exemption (option C)",
            citation: "47 CFR 1.1307(b)(3)(i)(C)",
            apply: erp_threshold,
            breaks: |_| ERP_THRESHOLDS.iter().map(|(band, _)| band.low).collect(),
            limits: |_| erp_threshold_limits(),
        },
        fcc_limits::MPE,
    ],
    evaluated: fcc_limits::EVALUATED,
    averaging: Averaging::SixMinutes,
    sar: &fcc_limits::SAR,
    handovers: &[MOBILE_DISTANCE],
    sum_citation: "47 CFR 1.1307(b)(3)(ii)",
    unconfirmed: &[&EXTREMITY],
};

static EXTREMITY: Unconfirmed = Unconfirmed {
    id: "fcc-d04-extremity",
    what: "the factor of 2.5 on the threshold for extremities",
    clause: "KDB 447498 D04, SAR-based exemption",
};

pub const ONE_MILLIWATT: Power = Power::from_mw(1.0);
/// The spacing at which several 1 mW sources stay exempt, 1.1307(b)(3)(ii)(A).
pub const ANTENNA_SPACING: Distance = Distance::from_cm(2.0);

fn one_milliwatt(case: &Case, trace: &mut Trace) -> Outcome {
    case.require_band(Band::mhz(0.1, 100_000.0))?;
    trace.step("Threshold", ONE_MILLIWATT, || ("P_th", exact(ONE_MILLIWATT.mw())));
    let comparison = Comparison::of_power(case.conducted()?, ONE_MILLIWATT);
    Ok(Comparison { max_conducted: Some(ONE_MILLIWATT), term: None, ..comparison })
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

fn sar_threshold(case: &Case, trace: &mut Trace) -> Outcome {
    case.require_band(SAR_BAND)?;
    case.require_within(FARTHEST)?;
    let (conducted, erp) = (case.conducted()?, case.eirp()?.eirp_to_erp());
    let power = conducted.max(erp);
    trace.step("Power compared", power, || {
        ("P = max(P_avg, ERP)", format!("max({}, {})", shown(conducted.mw()), shown(erp.mw())))
    });
    let f = case.frequency.ghz();
    let erp_20 = Power::from_mw(if f < KNEE_GHZ { ERP_SLOPE * f } else { ERP_PLATEAU });
    trace.step("Threshold at 20 cm", erp_20, || match f < KNEE_GHZ {
        true => (format!("ERP_20cm = {ERP_SLOPE} × f"), format!("{ERP_SLOPE} × {}", exact(f))),
        false => ("ERP_20cm".to_owned(), exact(ERP_PLATEAU)),
    });
    let x = -log10(EXPONENT_BASE / (erp_20.mw() * sqrt(f)));
    let distance = case.distance.max(NEAREST);
    let near = distance < REFERENCE;
    if near {
        trace.step("Exponent", Ratio::new(x), || {
            let numbers = format!("-log({EXPONENT_BASE} / ({} × √{}))", shown(erp_20.mw()), exact(f));
            (format!("x = -log({EXPONENT_BASE} / (ERP_20cm × √f))"), numbers)
        });
    }
    // The factor is that between two SAR limits. A mobile answers to the MPE limit, which has none.
    let extremity = case.body == Body::Extremity && case.is_portable();
    let ceiling = erp_20 * Ratio::new(if extremity { EXTREMITY_FACTOR } else { 1.0 });
    let threshold = ceiling * Ratio::new(pow((distance / REFERENCE).get().min(1.0), x));
    trace.step("Threshold", threshold, || {
        let factor = if extremity { format!("{EXTREMITY_FACTOR} × ") } else { String::new() };
        let (formula, numbers) =
            (format!("P_th = {factor}ERP_20cm"), format!("{factor}{}", shown(erp_20.mw())));
        if !near {
            return (formula, numbers);
        }
        (format!("{formula} × (d/20)^x"), format!("{numbers} × ({}/20)^{}", exact(distance.cm()), shown(x)))
    });
    let needed = power / ceiling;
    let comparison = Comparison {
        max_conducted: Some(threshold),
        max_eirp: Some(threshold.erp_to_eirp()),
        min_distance: needed
            .within_limit()
            .then(|| (REFERENCE * Ratio::new(pow(needed.get(), 1.0 / x))).max(NEAREST)),
        unconfirmed: if extremity { vec![&EXTREMITY] } else { Vec::new() },
        ..Comparison::of_power(power, threshold)
    };
    Ok(comparison.raised_to(distance, case.distance))
}

fn sar_threshold_limits() -> Limits {
    Limits::default().with(&[
        ("lowest_ghz", SAR_BAND.low.ghz()),
        ("knee_ghz", KNEE_GHZ),
        ("highest_ghz", SAR_BAND.high.ghz()),
        ("nearest_cm", NEAREST.cm()),
        ("reference_cm", REFERENCE.cm()),
        ("farthest_cm", FARTHEST.cm()),
        ("slope", ERP_SLOPE),
        ("plateau", ERP_PLATEAU),
        ("exponent_base", EXPONENT_BASE),
        ("extremity_factor", EXTREMITY_FACTOR),
    ])
}

/// Threshold ERP in W at 1 m. It grows with the square of the distance.
const ERP_THRESHOLDS: [(Band, Law); 5] = [
    (Band::mhz(0.3, 1.34), Law::Fixed(1920.0)),
    (Band::mhz(1.34, 30.0), Law::Over(3450.0, 2.0)),
    (Band::mhz(30.0, 300.0), Law::Fixed(3.83)),
    (Band::mhz(300.0, 1500.0), Law::Times(0.0128, 1.0)),
    (Band::mhz(1500.0, 100_000.0), Law::Fixed(19.2)),
];

fn erp_formula(law: Law, f: &str, r: &str) -> String {
    match law {
        Law::Over(c, _) => format!("{} × {r}² / {f}²", exact(c)),
        Law::Times(c, _) => format!("{} × {r}² × {f}", exact(c)),
        _ => format!("{} × {r}²", law.written(f)),
    }
}

fn erp_threshold(case: &Case, trace: &mut Trace) -> Outcome {
    case.require_band(Band { low: ERP_THRESHOLDS[0].0.low, high: ERP_THRESHOLDS[4].0.high })?;
    case.require_far_field()?;
    let rows = ERP_THRESHOLDS.iter().filter(|(band, _)| band.contains(case.frequency));
    let strictest =
        rows.filter_map(|(_, law)| Some((law.at(case.frequency)?, *law))).min_by(|a, b| a.0.total_cmp(&b.0));
    let (at_one_metre, law) =
        strictest.ok_or_else(|| Refusal::outside("there is no threshold at this frequency"))?;
    let erp = case.eirp()?.eirp_to_erp();
    let threshold = Power::from_watts(at_one_metre * case.distance.m() * case.distance.m());
    trace.step("Threshold", Amount::new(threshold.watts(), Unit::Watt), || {
        let numbers = erp_formula(law, &exact(case.frequency.mhz()), &exact(case.distance.m()));
        (format!("ERP_th = {}", erp_formula(law, "f", "R")), numbers)
    });
    let boundary = case.frequency.near_field();
    Ok(Comparison {
        max_eirp: Some(threshold.erp_to_eirp()),
        min_distance: Some((case.distance * (erp / threshold).sqrt()).max(boundary)),
        valid_from: boundary,
        ..Comparison::of_power(erp, threshold)
    })
}

fn erp_threshold_limits() -> Limits {
    let rows = ERP_THRESHOLDS.iter().map(|(band, law)| vec![band.to_string(), erp_formula(*law, "f", "R")]);
    Limits::table(PrintedTable::new(
        "47 CFR 1.1307(b)(3)(i)(C) Table 1: thresholds for a single source",
        &["Frequency range (MHz)", "Threshold ERP (W)"],
        rows.collect(),
        "R is the separation distance in m, and f is the frequency in MHz.",
    ))
}

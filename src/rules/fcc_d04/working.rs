//! The steps, margins and printed tables of the exemptions of 47 CFR 1.1307(b)(3)(i).

use super::{
    ERP_PLATEAU, ERP_SLOPE, ERP_THRESHOLDS, EXPONENT_BASE, EXTREMITY, EXTREMITY_FACTOR, FARTHEST, KNEE_GHZ,
    NEAREST, ONE_MILLIWATT, REFERENCE, SAR_BAND, SarThreshold,
};
use crate::rules::comparison::shown;
use crate::rules::table::{Law, Limits, PrintedTable};
use crate::rules::{Case, Comparison, Outcome, Trace};
use crate::units::print::exact;
use crate::units::{Amount, Ratio, Unit};

pub fn one_milliwatt(case: &Case, trace: &mut Trace) -> Outcome {
    let (power, threshold) = super::one_milliwatt(case)?;
    trace.step("Threshold", threshold, || ("P_th", exact(threshold.mw())));
    Ok(Comparison { max_conducted: Some(threshold), term: None, ..Comparison::of_power(power, threshold) })
}

pub fn one_milliwatt_limits() -> Limits {
    Limits::default().with(&[("threshold_mw", ONE_MILLIWATT.mw())])
}

fn sar_threshold_steps(case: &Case, found: &SarThreshold, trace: &mut Trace) {
    let &SarThreshold { power, erp_20, x, distance, factor, threshold } = found;
    let (f, near) = (case.frequency.ghz(), distance < REFERENCE);
    trace.higher_power(power, case.conducted, "ERP", case.eirp.map(|eirp| eirp.eirp_to_erp()));
    trace.step("Threshold at 20 cm", erp_20, || match f < KNEE_GHZ {
        true => (format!("ERP_20cm = {ERP_SLOPE} × f"), format!("{ERP_SLOPE} × {}", exact(f))),
        false => ("ERP_20cm".to_owned(), exact(ERP_PLATEAU)),
    });
    if near {
        trace.step("Exponent", Ratio::new(x), || {
            let numbers = format!("-log({EXPONENT_BASE} / ({} × √{}))", shown(erp_20.mw()), exact(f));
            (format!("x = -log({EXPONENT_BASE} / (ERP_20cm × √f))"), numbers)
        });
    }
    trace.step("Threshold", threshold, || {
        let factor = if factor > 1.0 { format!("{factor} × ") } else { String::new() };
        let (formula, numbers) =
            (format!("P_th = {factor}ERP_20cm"), format!("{factor}{}", shown(erp_20.mw())));
        if !near {
            return (formula, numbers);
        }
        (format!("{formula} × (d/20)^x"), format!("{numbers} × ({}/20)^{}", exact(distance.cm()), shown(x)))
    });
}

pub fn sar_threshold(case: &Case, trace: &mut Trace) -> Outcome {
    let found = super::sar_threshold(case)?;
    sar_threshold_steps(case, &found, trace);
    let needed = found.power / (found.erp_20 * Ratio::new(found.factor));
    let least = || (REFERENCE * Ratio::new(libm::pow(needed.get(), 1.0 / found.x))).max(NEAREST);
    let comparison = Comparison {
        max_conducted: Some(found.threshold),
        max_eirp: Some(found.threshold.erp_to_eirp()),
        min_distance: needed.within_limit().then(least),
        unconfirmed: if found.factor > 1.0 { vec![&EXTREMITY] } else { Vec::new() },
        ..Comparison::of_power(found.power, found.threshold)
    };
    Ok(comparison.raised_to(found.distance, case.distance))
}

pub fn sar_threshold_limits() -> Limits {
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

fn erp_formula(law: Law, f: &str, r: &str) -> String {
    match law {
        Law::Over(c, _) => format!("{} × {r}² / {f}²", exact(c)),
        Law::Times(c, _) => format!("{} × {r}² × {f}", exact(c)),
        _ => format!("{} × {r}²", law.written(f)),
    }
}

pub fn erp_threshold(case: &Case, trace: &mut Trace) -> Outcome {
    let (erp, threshold, law) = super::erp_threshold(case)?;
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

pub fn erp_threshold_limits() -> Limits {
    let rows = ERP_THRESHOLDS.iter().map(|(band, law)| vec![band.to_string(), erp_formula(*law, "f", "R")]);
    Limits::table(PrintedTable::new(
        "47 CFR 1.1307(b)(3)(i)(C) Table 1: thresholds for a single source",
        &["Frequency range (MHz)", "Threshold ERP (W)"],
        rows.collect(),
        "R is the separation distance in m, and f is the frequency in MHz.",
    ))
}

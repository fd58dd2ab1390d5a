//! The steps, margins and printed table of KDB 447498 D01's SAR test exclusion.

use super::{
    ESTIMATED_SAR, FARTHEST_MM, JUST_BEYOND_MM, KNEE_MHZ, LOW_MHZ, Line, NEAR_MM, NEAREST_MM, SLOPE_DIVISOR,
    STEEPEST_SLOPE, compared_power, estimated_sar, exclusion_value, mass, takes_higher_power, takes_step_a,
};
use crate::rules::comparison::shown;
use crate::rules::table::{Limits, PrintedTable};
use crate::rules::{Body, Case, Comparison, Outcome, Trace, frequencies};
use crate::units::print::{exact, fixed, round_half_up};
use crate::units::{Distance, Frequency, Power, Ratio};
use libm::{pow, sqrt};

pub fn sar_exclusion(case: &Case, trace: &mut Trace) -> Outcome {
    let (power, higher) = (compared_power(case)?, takes_higher_power(case));
    if higher {
        trace.higher_power(power, case.conducted, "EIRP", case.eirp);
    }
    let comparison = if takes_step_a(case) {
        numeric_threshold(case, power, trace)
    } else {
        power_threshold(case, power, trace)
    };
    let term = comparison
        .passes()
        .then(|| estimated_sar(case, power, comparison.ratio).resting_on(Some(&ESTIMATED_SAR)));
    Ok(Comparison { max_eirp: comparison.max_conducted.filter(|_| higher), term, ..comparison })
}

impl Line {
    fn distance_for(&self, power: Power) -> Option<Distance> {
        let mm = NEAR_MM + ((power.mw() / self.scale - self.at_50) / self.slope).max(JUST_BEYOND_MM);
        (mm < FARTHEST_MM).then(|| Distance::from_mm(mm))
    }
}

pub fn breaks(case: &Case) -> Vec<Frequency> {
    let mut breaks = vec![LOW_MHZ, KNEE_MHZ];
    // In step b) a falling and a rising term meet in a minimum between 100 and 1500 MHz.
    let beyond = case.distance.mm() - NEAR_MM;
    if beyond > 0.0 {
        let falling = mass(case.body).numeric_threshold * NEAR_MM * sqrt(1000.0);
        breaks.push(pow(falling * SLOPE_DIVISOR / (2.0 * beyond), 2.0 / 3.0));
    }
    frequencies(&breaks)
}

/// The most whole milliwatts whose rounded value stays at or under the numeric threshold.
fn greatest_whole_mw(case: &Case, whole_mm: f64) -> f64 {
    let tips_over = (mass(case.body).numeric_threshold + 0.05) * whole_mm / sqrt(case.frequency.ghz());
    (tips_over - 1e-7).floor()
}

/// The least distance at which step a) passes.
fn numeric_distance(case: &Case, power: Power) -> Option<Distance> {
    let whole_mw = round_half_up(power.mw(), 0);
    let mut distances = (NEAREST_MM as u8..=NEAR_MM as u8).map(f64::from);
    let whole_mm = distances.find(|&mm| whole_mw <= greatest_whole_mw(case, mm))?;
    Some(Distance::from_mm((whole_mm - 0.5).max(NEAREST_MM)))
}

/// Step a).
fn numeric_threshold(case: &Case, power: Power, trace: &mut Trace) -> Comparison {
    let distance = case.distance.max(Distance::from_mm(NEAREST_MM));
    let (whole_mw, whole_mm) = (round_half_up(power.mw(), 0), round_half_up(distance.mm(), 0));
    let f = case.frequency.ghz();
    let (unrounded, value) = exclusion_value(power, distance, case.frequency);
    let limit = Ratio::new(mass(case.body).numeric_threshold);
    trace.step("Value, unrounded", unrounded, || {
        ("(P / d) × √f", format!("({} / {}) × √{}", shown(power.mw()), exact(distance.mm()), exact(f)))
    });
    trace.step("Value, rounded", value, || {
        ("The same, from whole mW and mm", format!("({whole_mw} / {whole_mm}) × √{}", exact(f)))
    });
    trace.step("Threshold", limit, || ("N", fixed(limit.get(), 1)));
    let comparison = Comparison {
        variant: "a",
        unrounded: Some(unrounded.into()),
        power: Some(power),
        max_conducted: Some(Power::from_mw(greatest_whole_mw(case, whole_mm) + 0.499_999)),
        min_distance: numeric_distance(case, power).or_else(|| Line::new(case).distance_for(power)),
        ..Comparison::new(value, limit)
    };
    comparison.raised_to(distance, case.distance)
}

/// Steps b) and c).
fn power_threshold(case: &Case, power: Power, trace: &mut Trace) -> Comparison {
    let (line, mm, mhz) = (Line::new(case), case.distance.mm(), case.frequency.mhz());
    let low = mhz < LOW_MHZ;
    let (threshold, halved) = (line.threshold(mm), line.threshold(NEAR_MM));
    trace.step("Threshold at 50 mm", Power::from_mw(line.at_50), || {
        let numbers =
            format!("{} × 50 / √{}", mass(case.body).numeric_threshold, exact(mhz.max(LOW_MHZ) / 1000.0));
        (if low { "P_50 = N × 50 / √0.1" } else { "P_50 = N × 50 / √f" }, numbers)
    });
    if low {
        trace.step("Low-frequency factor", Ratio::new(line.scale), || {
            ("k = 1 + log(100 / f_MHz)", format!("1 + log(100 / {})", exact(mhz)))
        });
    }
    trace.step("Threshold", threshold, || {
        let (k, at_50, d) = (shown(line.scale), shown(line.at_50), exact(mm));
        match (low, mm > NEAR_MM) {
            (true, false) => ("P_th = k × P_50 / 2", format!("{k} × {at_50} / 2")),
            (true, true) => {
                ("P_th = k × (P_50 + (d - 50) × 100/150)", format!("{k} × ({at_50} + ({d} - 50) × 100/150)"))
            }
            _ if mhz <= KNEE_MHZ => {
                ("P_th = P_50 + (d - 50) × f_MHz/150", format!("{at_50} + ({d} - 50) × {}/150", exact(mhz)))
            }
            _ => ("P_th = P_50 + (d - 50) × 10", format!("{at_50} + ({d} - 50) × 10")),
        }
    });
    let comparison = Comparison::of_power(power, threshold);
    let closer = match low {
        true => (power / halved).within_limit().then_some(Distance::from_mm(NEAREST_MM)),
        false => numeric_distance(case, power).filter(|_| comparison.passes()),
    };
    Comparison {
        variant: if low { "c" } else { "b" },
        max_conducted: Some(threshold),
        min_distance: closer.or_else(|| line.distance_for(power)),
        ..comparison
    }
}

pub fn limits() -> Limits {
    let row = |name: &str, body| vec![name.to_owned(), fixed(mass(body).numeric_threshold, 1)];
    let rows =
        vec![row("Head and body, 1-g SAR", Body::HeadBody), row("Extremities, 10-g SAR", Body::Extremity)];
    let title = "KDB 447498 D01 v06, 4.3.1: numeric thresholds";
    Limits::table(PrintedTable::new(title, &["Exposure", "Numeric threshold N"], rows, "")).with(&[
        ("near_mm", NEAR_MM),
        ("low_mhz", LOW_MHZ),
        ("knee_mhz", KNEE_MHZ),
        ("slope_divisor", SLOPE_DIVISOR),
        ("steepest_slope", STEEPEST_SLOPE),
        ("divisor_1g", mass(Body::HeadBody).estimate_divisor),
        ("divisor_10g", mass(Body::Extremity).estimate_divisor),
        ("assigned_1g", mass(Body::HeadBody).assigned.w_kg()),
        ("assigned_10g", mass(Body::Extremity).assigned.w_kg()),
    ])
}

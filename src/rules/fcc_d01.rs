//! KDB 447498 D01 v06: the FCC's older SAR test exclusion, still accepted beside D04.
//!
//! Section 4.3.1 is confirmed by filings and by its published appendices. Section 4.3.2 is not.

use super::comparison::shown;
use super::table::{Limits, PrintedTable};
use super::{
    Averaging, Basis, Body, Case, Comparison, MOBILE_DISTANCE, Method, MethodRule, Outcome, Population,
    Refusal, RuleSet, SarExclusionPower, Standard, Term, Trace, Unconfirmed, fcc_limits, frequencies,
};
use crate::units::print::{exact, fixed, round_half_up};
use crate::units::{Band, Distance, Frequency, Power, Ratio, Sar};
use libm::{log10, pow, sqrt};

pub static RULES: RuleSet = RuleSet {
    id: "fcc-d01",
    market: &super::market::UNITED_STATES,
    title: "FCC, KDB 447498 D01",
    cited: super::Cited { market: fcc_limits::CITED, edition: &["d01"] },
    accepted: true,
    standards: &[
        Standard { name: "47 CFR 1.1307(b)", subject: "Duty to evaluate RF exposure", methods: &[] },
        fcc_limits::LIMITS_STANDARD,
        Standard { name: "KDB 447498 D01 v06", subject: "General procedures for RF exposure", methods: &[] },
        fcc_limits::OET_65,
    ],
    methods: &[
        MethodRule {
            method: Method::SarExclusion,
            title: "SAR test exclusion",
            citation: "KDB 447498 D01 v06, 4.3.1",
            apply: sar_exclusion,
            breaks,
            limits: |_| limits(),
        },
        fcc_limits::MPE,
    ],
    evaluated: fcc_limits::EVALUATED,
    averaging: Averaging::SixMinutes,
    sar: &fcc_limits::SAR,
    handovers: &[Distance::from_mm(NEAR_MM + JUST_BEYOND_MM), MOBILE_DISTANCE],
    sum_citation: "KDB 447498 D01 v06, 4.3.2 and 7.2",
    unconfirmed: &[&ESTIMATED_SAR],
};

static ESTIMATED_SAR: Unconfirmed = Unconfirmed {
    id: "fcc-d01-estimated-sar",
    what: "the estimated SAR of an excluded antenna",
    clause: "KDB 447498 D01 v06, 4.3.2 and 7.2",
};

const NEAREST_MM: f64 = 5.0;
const NEAR_MM: f64 = 50.0;
/// Enough to be rounded up in print.
const JUST_BEYOND_MM: f64 = 1e-3;
const FARTHEST_MM: f64 = 200.0;
const LOW_MHZ: f64 = 100.0;
const KNEE_MHZ: f64 = 1500.0;
const SLOPE_DIVISOR: f64 = 150.0;
const STEEPEST_SLOPE: f64 = KNEE_MHZ / SLOPE_DIVISOR;

/// What differs between 1-g and 10-g SAR.
struct Mass {
    numeric_threshold: f64,
    estimate_divisor: f64,
    assigned: Sar,
}

/// What the value of step a) is divided by to estimate 1-g and 10-g SAR.
pub fn estimate_divisors() -> [f64; 2] {
    [Body::HeadBody, Body::Extremity].map(|body| mass(body).estimate_divisor)
}

/// What the value of step a) may be for the head and body.
pub fn exclusion_threshold() -> Ratio {
    Ratio::new(mass(Body::HeadBody).numeric_threshold)
}

fn mass(body: Body) -> Mass {
    match body {
        Body::HeadBody => {
            Mass { numeric_threshold: 3.0, estimate_divisor: 7.5, assigned: Sar::from_w_kg(0.4) }
        }
        Body::Extremity => {
            Mass { numeric_threshold: 7.5, estimate_divisor: 18.75, assigned: Sar::from_w_kg(1.0) }
        }
    }
}

fn breaks(case: &Case) -> Vec<Frequency> {
    let mut breaks = vec![LOW_MHZ, KNEE_MHZ];
    // In step b) a falling and a rising term meet in a minimum between 100 and 1500 MHz.
    let beyond = case.distance.mm() - NEAR_MM;
    if beyond > 0.0 {
        let falling = mass(case.body).numeric_threshold * NEAR_MM * sqrt(1000.0);
        breaks.push(pow(falling * SLOPE_DIVISOR / (2.0 * beyond), 2.0 / 3.0));
    }
    frequencies(&breaks)
}

/// The power threshold beyond 50 mm, as a line: `scale × (at_50 + slope × (d − 50))`.
struct Line {
    at_50: f64,
    slope: f64,
    scale: f64,
}

impl Line {
    fn new(case: &Case) -> Self {
        let mhz = case.frequency.mhz().max(LOW_MHZ);
        Self {
            at_50: mass(case.body).numeric_threshold * NEAR_MM / sqrt(mhz / 1000.0),
            slope: (mhz / SLOPE_DIVISOR).min(STEEPEST_SLOPE),
            scale: 1.0 + log10(mhz / case.frequency.mhz()),
        }
    }

    fn at(&self, mm: f64) -> Power {
        Power::from_mw(self.scale * (self.at_50 + self.slope * (mm - NEAR_MM)))
    }

    fn distance_for(&self, power: Power) -> Option<Distance> {
        let mm = NEAR_MM + ((power.mw() / self.scale - self.at_50) / self.slope).max(JUST_BEYOND_MM);
        (mm < FARTHEST_MM).then(|| Distance::from_mm(mm))
    }
}

fn sar_exclusion(case: &Case, trace: &mut Trace) -> Outcome {
    case.require_band(Band { low: Frequency::from_mhz(0.1), high: fcc_limits::SAR.band.high })?;
    case.require_within(Distance::from_mm(FARTHEST_MM))?;
    let low = case.frequency.mhz() < LOW_MHZ;
    if low && case.distance.mm() >= FARTHEST_MM {
        return Err(Refusal::outside("below 100 MHz it covers distances under 20 cm only"));
    }
    if !case.is_portable() {
        return Err(Refusal::outside("it is for a portable device, and from 20 cm the MPE limit applies"));
    }
    let conducted = case.conducted()?;
    let higher = case.conditions.options.sar_exclusion_power == SarExclusionPower::Higher;
    let power = if higher { conducted.max(case.eirp()?) } else { conducted };
    if higher {
        let eirp = case.eirp()?;
        trace.step("Power compared", power, || {
            ("P = max(P_avg, EIRP)", format!("max({}, {})", shown(conducted.mw()), shown(eirp.mw())))
        });
    }
    let comparison = if low || case.distance.mm() > NEAR_MM {
        power_threshold(case, power, trace)
    } else {
        numeric_threshold(case, power, trace)
    };
    let term = comparison.passes().then(|| estimated_sar(case, power, comparison.ratio));
    Ok(Comparison { max_eirp: comparison.max_conducted.filter(|_| higher), term, ..comparison })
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

/// The value of step a): unrounded, and rounded as the KDB orders.
pub fn exclusion_value(power: Power, distance: Distance, frequency: Frequency) -> (Ratio, Ratio) {
    let (mm, root) = (distance.mm().max(NEAREST_MM), sqrt(frequency.ghz()));
    let from_whole = round_half_up(power.mw(), 0) / round_half_up(mm, 0) * root;
    (Ratio::new(power.mw() / mm * root), Ratio::new(round_half_up(from_whole, 1)))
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
    let halved = line.at(NEAR_MM) * Ratio::new(0.5);
    let threshold = if mm > NEAR_MM { line.at(mm) } else { halved };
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

/// Section 4.3.2: what an excluded antenna adds to a simultaneous sum.
fn estimated_sar(case: &Case, power: Power, share_of_threshold: Ratio) -> Term {
    let (mass, mm) = (mass(case.body), case.distance.mm());
    let limit = fcc_limits::SAR.limit(Population::General, case.body);
    let term = if mm > NEAR_MM {
        Term::new(mass.assigned, limit, Basis::AssignedSar)
    } else {
        let mut estimate =
            power.mw() / mm.max(NEAREST_MM) * sqrt(case.frequency.ghz()) / mass.estimate_divisor;
        // Below 100 MHz the formula can fall far under the SAR that the threshold stands for.
        if case.frequency.mhz() < LOW_MHZ {
            estimate =
                estimate.max(share_of_threshold.get() * mass.numeric_threshold / mass.estimate_divisor);
        }
        Term::new(Sar::from_w_kg(estimate), limit, Basis::EstimatedSar)
    };
    term.resting_on(Some(&ESTIMATED_SAR))
}

fn limits() -> Limits {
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

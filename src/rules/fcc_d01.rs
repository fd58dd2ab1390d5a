//! KDB 447498 D01 v06: the FCC's older SAR test exclusion, still accepted beside D04.
//!
//! Section 4.3.1 is confirmed by filings and by its published appendices. Section 4.3.2 is not.

mod working;

use super::{
    Averaging, Basis, Body, Case, MOBILE_DISTANCE, Method, MethodRule, Population, Refusal, RuleSet,
    SarExclusionPower, Standard, Term, Unconfirmed, fcc_limits,
};
use crate::units::print::round_half_up;
use crate::units::{Band, Distance, Frequency, Power, Ratio, Sar};
use libm::{log10, sqrt};

pub static RULES: RuleSet = RuleSet {
    id: "fcc-d01",
    market: &fcc_limits::UNITED_STATES,
    title: "FCC, KDB 447498 D01",
    cited: super::Cited { market: fcc_limits::CITED, edition: &["d01"] },
    chapter: include_str!("../../templates/rules/fcc-d01.md"),
    requirement: Some(fcc_limits::REQUIREMENT),
    last_day: None,
    standards: &[
        Standard { name: "47 CFR 1.1307(b)", subject: "Duty to evaluate RF exposure", methods: &[] },
        fcc_limits::LIMITS_STANDARD,
        Standard { name: "KDB 447498 D01 v06", subject: "General procedures for RF exposure", methods: &[] },
        fcc_limits::OET_65,
        super::charger::KDB_680106,
    ],
    methods: &[
        MethodRule {
            method: Method::SarExclusion,
            title: "SAR test exclusion",
            citation: "KDB 447498 D01 v06, 4.3.1",
            apply: working::sar_exclusion,
            breaks: working::breaks,
            limits: |_| working::limits(),
        },
        fcc_limits::MPE,
        fcc_limits::CHARGER,
        super::aperture::method!(RULES),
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

    /// Steps b) and c) 1). Up to 50 mm, step c) 2) halves the value there.
    fn threshold(&self, mm: f64) -> Power {
        let at = |mm: f64| Power::from_mw(self.scale * (self.at_50 + self.slope * (mm - NEAR_MM)));
        if mm > NEAR_MM { at(mm) } else { at(NEAR_MM) * Ratio::new(0.5) }
    }
}

/// The range of 4.3.1, and the power that it is applied to.
fn compared_power(case: &Case) -> Result<Power, Refusal> {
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
    Ok(if takes_higher_power(case) { conducted.max(case.eirp()?) } else { conducted })
}

fn takes_higher_power(case: &Case) -> bool {
    case.conditions.options.sar_exclusion_power == SarExclusionPower::Higher
}

/// Step a) compares a value with the numeric threshold. The others compare the power with `Line`.
fn takes_step_a(case: &Case) -> bool {
    case.frequency.mhz() >= LOW_MHZ && case.distance.mm() <= NEAR_MM
}

/// The value of step a): unrounded, and rounded as the KDB orders.
pub fn exclusion_value(power: Power, distance: Distance, frequency: Frequency) -> (Ratio, Ratio) {
    let (mm, root) = (distance.mm().max(NEAREST_MM), sqrt(frequency.ghz()));
    let from_whole = round_half_up(power.mw(), 0) / round_half_up(mm, 0) * root;
    (Ratio::new(power.mw() / mm * root), Ratio::new(round_half_up(from_whole, 1)))
}

/// Section 4.3.2: what an excluded antenna adds to a simultaneous sum.
fn estimated_sar(case: &Case, power: Power, share_of_threshold: Ratio) -> Term {
    let (mass, mm) = (mass(case.body), case.distance.mm());
    let limit = fcc_limits::SAR.limit(Population::General, case.body);
    if mm > NEAR_MM {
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
    }
}

//! One method over a mode's whole frequency range: the worst point, wherever it lies.

use crate::rules::{Case, Comparison, MethodRule, Refusal, Term, Trace};
use crate::units::{Band, Distance, Frequency, Power, Ratio};

/// A method's result for a range. Its bounds and its term hold for every point of the range.
#[derive(Debug, Clone)]
pub struct Judged {
    pub frequency: Frequency,
    pub worst: Comparison,
    /// The term against the general-population limit.
    pub public_term: Option<Term>,
}

/// The ends of each range, then each break inside it, then both sides of those breaks.
pub(super) fn points(rule: &MethodRule, case: &Case, bands: &[Band]) -> Vec<Frequency> {
    let mut points: Vec<Frequency> = bands.iter().flat_map(|band| [band.low, band.high]).collect();
    points.dedup();
    if bands.iter().any(|band| band.low < band.high) {
        let inside = |point: &Frequency| bands.iter().any(|band| band.contains(*point));
        let mut breaks = (rule.breaks)(case);
        // Neighbouring rows of a table name the same break.
        breaks.dedup();
        breaks.retain(inside);
        let sides = breaks
            .iter()
            .flat_map(|at| [1.0 - 1e-11, 1.0 + 1e-11].map(|side| Frequency::from_mhz(at.mhz() * side)));
        points.extend(breaks.iter().copied().chain(sides.filter(inside)));
    }
    points
}

fn is_worse(new: &Comparison, old: &Comparison) -> bool {
    let unrounded = |comparison: &Comparison| comparison.unrounded.map_or(0.0, |value| value.number);
    // The side of a break must be worse by more than its own offset to be named instead of the break.
    let beyond = |new: f64, old: f64| new > old * (1.0 + 1e-9);
    old.ratio.within_limit() && !new.ratio.within_limit()
        || beyond(new.ratio.get(), old.ratio.get())
        || new.ratio == old.ratio && beyond(unrounded(new), unrounded(old))
}

fn public_term(comparison: &Comparison) -> Option<Term> {
    comparison.term.map(|term| Term { limit: term.public_limit.unwrap_or(term.limit), ..term })
}

fn larger(a: Option<Term>, b: Option<Term>) -> Option<Term> {
    a.zip(b).map(|(a, b)| if b.ratio().get() > a.ratio().get() * (1.0 + 1e-13) { b } else { a })
}

fn lower(a: Option<Power>, b: Option<Power>) -> Option<Power> {
    a.into_iter().chain(b).reduce(Power::min)
}

fn union<T: PartialEq + Copy>(a: &[T], b: &[T]) -> Vec<T> {
    a.iter().chain(b.iter().filter(|item| !a.contains(item))).copied().collect()
}

impl Judged {
    fn and(self, other: Self) -> Self {
        let (a, b) = (&self.worst, &other.worst);
        let shown = if is_worse(b, a) { &other } else { &self };
        let worst = Comparison {
            max_conducted: lower(a.max_conducted, b.max_conducted),
            max_eirp: lower(a.max_eirp, b.max_eirp),
            min_distance: a.min_distance.zip(b.min_distance).map(|(a, b)| a.max(b)),
            valid_from: a.valid_from.max(b.valid_from),
            term: larger(a.term, b.term),
            charger: a.charger.zip(b.charger).map(|(a, b)| a.and(b)),
            unconfirmed: union(&a.unconfirmed, &b.unconfirmed),
            remarks: union(&a.remarks, &b.remarks),
            ..shown.worst
        };
        Self { frequency: shown.frequency, worst, public_term: larger(self.public_term, other.public_term) }
    }

    /// The factor by which the power may grow before the method fails.
    pub fn headroom(&self, case: &Case) -> Ratio {
        let bounds = [self.worst.max_conducted.zip(case.conducted), self.worst.max_eirp.zip(case.eirp)];
        let factors = bounds.into_iter().flatten().map(|(bound, power)| bound / power);
        factors.reduce(Ratio::min).unwrap_or(self.worst.ratio.inverse())
    }
}

/// A method that refuses any point of the range refuses the range.
pub fn judge(rule: &MethodRule, case: &Case, bands: &[Band]) -> Result<Judged, Refusal> {
    let mut judged: Option<Judged> = None;
    let mut lacks_gain = false;
    for frequency in points(rule, case, bands) {
        match (rule.apply)(&Case { frequency, ..*case }, &mut Trace::off()) {
            Ok(worst) => {
                let point = Judged { frequency, public_term: public_term(&worst), worst };
                judged = Some(match judged {
                    Some(so_far) => so_far.and(point),
                    None => point,
                });
            }
            Err(Refusal::NeedsGain) => lacks_gain = true,
            Err(refusal) => return Err(refusal),
        }
    }
    judged.filter(|_| !lacks_gain).ok_or(Refusal::NeedsGain)
}

/// The least distance at which the method passes and may be used, checked by trying it.
pub fn least_distance(rule: &MethodRule, case: &Case, bands: &[Band], judged: &Judged) -> Option<Distance> {
    let mut distance = judged.worst.min_distance?.max(judged.worst.valid_from);
    // The worst frequency can move with the distance, so one answer may call for another.
    for _ in 0..20 {
        let there = judge(rule, &Case { distance, ..*case }, bands).ok()?;
        if there.worst.passes() {
            return Some(distance);
        }
        distance = there.worst.min_distance?.max(distance) * Ratio::new(1.0 + 1e-9);
    }
    None
}

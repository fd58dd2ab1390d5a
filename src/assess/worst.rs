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
pub(super) fn points<'a>(
    rule: &MethodRule,
    case: &Case,
    bands: &'a [Band],
) -> impl Iterator<Item = Frequency> + use<'a> {
    let mut last = None;
    let ends = bands
        .iter()
        .flat_map(|band| [band.low, band.high])
        .filter(move |&end| last.replace(end) != Some(end));
    let inside = |point: &Frequency| bands.iter().any(|band| band.contains(*point));
    let mut breaks =
        if bands.iter().any(|band| band.low < band.high) { (rule.breaks)(case) } else { Vec::new() };
    // Neighbouring rows of a table name the same break.
    breaks.dedup();
    breaks.retain(inside);
    for at in 0..breaks.len() {
        let sides = [1.0 - 1e-11, 1.0 + 1e-11].map(|side| Frequency::from_mhz(breaks[at].mhz() * side));
        breaks.extend(sides.into_iter().filter(inside));
    }
    ends.chain(breaks)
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

fn union<T: PartialEq + Copy>(a: &mut Vec<T>, b: &[T]) -> Vec<T> {
    let (count, mut all) = (a.len(), std::mem::take(a));
    for item in b {
        all.extend((!all[..count].contains(item)).then_some(item));
    }
    all
}

impl Judged {
    /// Takes in one more point of the range.
    fn add(&mut self, frequency: Frequency, b: &Comparison) {
        let a = &mut self.worst;
        let (unconfirmed, remarks) =
            (union(&mut a.unconfirmed, &b.unconfirmed), union(&mut a.remarks, &b.remarks));
        let (frequency, shown) = if is_worse(b, a) { (frequency, b) } else { (self.frequency, &*a) };
        *a = Comparison {
            max_conducted: lower(a.max_conducted, b.max_conducted),
            max_eirp: lower(a.max_eirp, b.max_eirp),
            min_distance: a.min_distance.zip(b.min_distance).map(|(a, b)| a.max(b)),
            valid_from: a.valid_from.max(b.valid_from),
            term: larger(a.term, b.term),
            charger: a.charger.zip(b.charger).map(|(a, b)| a.and(b)),
            unconfirmed,
            remarks,
            ..*shown
        };
        (self.frequency, self.public_term) = (frequency, larger(self.public_term, public_term(b)));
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
    let (mut lacks_gain, mut point) = (false, *case);
    for frequency in points(rule, case, bands) {
        point.frequency = frequency;
        match ((rule.apply)(&point, &mut Trace::off()), &mut judged) {
            (Ok(worst), Some(so_far)) => so_far.add(frequency, &worst),
            (Ok(worst), None) => judged = Some(Judged { frequency, public_term: public_term(&worst), worst }),
            (Err(Refusal::NeedsGain), _) => lacks_gain = true,
            (Err(refusal), _) => return Err(refusal),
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

/// The least distance above `fails`, up to `passing`, for a test that changes only once between them.
pub fn bisect(mut fails: Distance, mut passing: Distance, passes: impl Fn(Distance) -> bool) -> Distance {
    while (passing / fails).get() > 1.0 + 1e-6 {
        let middle = fails * (passing / fails).sqrt();
        *(if passes(middle) { &mut passing } else { &mut fails }) = middle;
    }
    passing
}

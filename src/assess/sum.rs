//! Radios that transmit together. Each adds its worst mode, so the work grows with the number of modes.

use super::choice::Entry;
use super::result::{Group, Member, Procedure, Verdict};
use super::worst::{Judged, bisect, judge};
use crate::input::RuleChoice;
use crate::rules::{ANTENNA_SPACING, Basis, Case, MOBILE_DISTANCE, Method, ONE_MILLIWATT, Term};
use crate::units::{Distance, Power, Ratio, Unit};

/// A group, as the entries of each of its members: a radio, or one mode of it.
pub type Radios = [Vec<usize>];

/// For each radio, the entry with the largest term. A mode with no term counts as the worst.
fn worst_terms<'a>(
    radios: &Radios,
    judged: impl Fn(usize) -> Option<&'a Judged>,
) -> Vec<(usize, Option<Term>)> {
    let own_term = |index| judged(index).and_then(|judged| judged.worst.term);
    let with_exemptions =
        radios.iter().flatten().copied().filter_map(own_term).any(|term| term.basis != Basis::Exposure);
    let term = |index| {
        if with_exemptions { judged(index).and_then(|judged| judged.public_term) } else { own_term(index) }
    };
    let size = |term: &Option<Term>| term.map_or(f64::INFINITY, |term| term.ratio().get());
    let worst = |modes: &Vec<usize>| {
        modes
            .iter()
            .copied()
            .map(|index| (index, term(index)))
            .reduce(|a, b| if size(&b.1) > size(&a.1) { b } else { a })
    };
    radios.iter().filter_map(worst).collect()
}

fn total(terms: &[(usize, Option<Term>)]) -> Option<Ratio> {
    terms.iter().map(|(_, term)| term.map(|term| term.ratio())).sum()
}

/// The strongest mode of each radio, and the case of 1.1307(b)(3)(ii)(A) that they meet.
fn one_milliwatt(entries: &[Entry], radios: &Radios) -> Option<(Procedure, Vec<usize>, Power)> {
    let exempt = |entry: &Entry| {
        entry.attempts.iter().any(|attempt| attempt.rule.method == Method::OneMilliwatt && attempt.passes())
    };
    if !radios.iter().flatten().copied().all(|index| exempt(&entries[index])) {
        return None;
    }
    let power = |index: usize| entries[index].case.conducted.unwrap_or_default();
    let stronger = |a, b| if power(b) > power(a) { b } else { a };
    let strongest: Vec<usize> =
        radios.iter().filter_map(|modes| modes.iter().copied().reduce(stronger)).collect();
    let together: Power = strongest.iter().map(|&index| power(index)).sum();
    let spacing = entries.first()?.case.conditions.options.antenna_spacing;
    let procedure = match (together / ONE_MILLIWATT).under_limit() {
        true => Procedure::OneMilliwattTotal,
        false => {
            spacing.filter(|&spacing| spacing >= ANTENNA_SPACING).map(|_| Procedure::OneMilliwattSpaced)?
        }
    };
    Some((procedure, strongest, together))
}

pub fn passes(entries: &[Entry], radios: &Radios) -> bool {
    total(&worst_terms(radios, |index| entries[index].judged())).is_some_and(Ratio::within_limit)
        || one_milliwatt(entries, radios).is_some()
}

/// Moves a failing group's modes to methods that add less: other exemptions first, then evaluation.
pub fn settle(entries: &mut [Entry], radios: &Radios) {
    for exemptions_only in [true, false] {
        if passes(entries, radios) {
            return;
        }
        radios.iter().flatten().copied().for_each(|index| entries[index].lower_term(exemptions_only));
    }
}

fn member(entries: &[Entry], index: usize, term: Option<Term>) -> Member {
    let (source, attempt) = (entries[index].source, entries[index].chosen());
    Member {
        radio: source.radio.clone(),
        mode: source.mode.clone(),
        label: source.label.clone(),
        row: index,
        method: attempt.rule.method,
        conducted_mw: source.conducted_mw,
        basis: term.map(|term| term.basis),
        value: term.map(|term| term.value),
        limit: term.map(|term| term.limit),
        unit: term.map_or(Unit::None, |term| term.value.unit),
        squared: term.is_some_and(|term| term.squared),
        term: term.map(|term| term.written_out()),
        ratio: term.map(|term| term.ratio()),
        unconfirmed: term.and_then(|term| term.unconfirmed),
    }
}

pub fn add_up(entries: &[Entry], radios: &Radios, choice: &RuleChoice) -> Group {
    let terms = worst_terms(radios, |index| entries[index].judged());
    let sum = total(&terms);
    let members: Vec<Member> = terms.iter().map(|&(index, term)| member(entries, index, term)).collect();
    let mut group = Group { citation: choice.rules.sum_citation, ..Group::default() };
    if let Some((procedure, strongest, together)) =
        one_milliwatt(entries, radios).filter(|_| !sum.is_some_and(Ratio::within_limit))
    {
        let members = strongest.into_iter().map(|index| member(entries, index, None)).collect();
        return Group {
            members,
            procedure,
            total_mw: Some(together),
            verdict: Verdict::Exempt,
            pass: true,
            ..group
        };
    }
    // Measured SAR that adds up to too much may still pass by the spacing of its peaks.
    // So may a charger's fields, by the basic restrictions.
    let conclusive = members.iter().all(|member| {
        !member.method.is_exemption() && member.unit != Unit::WattPerKg && member.method != Method::Charger
    });
    group.verdict = match sum {
        Some(sum) if !sum.within_limit() && conclusive => Verdict::Exceeds,
        Some(sum) if sum.within_limit() => {
            Verdict::of(true, members.iter().all(|member| member.method.is_exemption()))
        }
        _ => Verdict::EvaluationRequired,
    };
    group.reason = members.iter().find(|member| member.ratio.is_none()).map(|member| match member.method {
        Method::OneMilliwatt => {
            format!("{} has only the 1 mW exemption to go by, which gives no term", member.label)
        }
        Method::Charger => format!("{} has no complete set of readings to add", member.label),
        _ => format!("{} has no result to add", member.label),
    });

    let margin_db = sum.filter(|_| members.iter().all(|member| member.basis != Some(Basis::AssignedSar)));
    Group {
        members,
        sum,
        margin_db: margin_db.map(|sum| sum.inverse().decibels()),
        pass: group.verdict.passes(),
        ..group
    }
}

/// The same radios, for a list that holds their entries alone.
pub fn packed(radios: &Radios) -> Vec<Vec<usize>> {
    let next = |end: &mut usize, modes: &Vec<usize>| {
        *end += modes.len();
        Some((*end - modes.len()..*end).collect())
    };
    radios.iter().scan(0, next).collect()
}

fn chosen_methods_pass(entries: &[Entry], radios: &Radios, distance: Distance) -> bool {
    let moved = |index: usize| {
        let entry = &entries[index];
        // An existing result holds for the distance at which it was obtained.
        let distance = if entry.mode.is_evaluated() { entry.case.distance } else { distance };
        let judged = judge(entry.chosen().rule, &Case { distance, ..entry.case }, &entry.mode.bands).ok();
        judged.filter(|judged| judged.worst.passes())
    };
    let results: Option<Vec<Judged>> = radios.iter().flatten().copied().map(moved).collect();
    let sum = results.and_then(|results| total(&worst_terms(&packed(radios), |index| results.get(index))));
    sum.is_some_and(Ratio::within_limit)
}

/// The same radios, each with only the mode that adds most at its declared distance.
pub fn leaders(entries: &[Entry], radios: &Radios) -> Vec<Vec<usize>> {
    let worst = worst_terms(radios, |index| entries[index].judged());
    worst.into_iter().map(|(index, _)| vec![index]).collect()
}

/// The least distance, the same for all radios, at which the chosen methods pass: by formula, and where
/// all of them may be used. An existing result holds no closer than it was obtained.
pub fn common_distance(entries: &[Entry], radios: &Radios) -> Option<(Distance, Distance)> {
    let all = || radios.iter().flatten().copied().map(|index| &entries[index]);
    if all().all(|entry| {
        entry.chosen().rule.method == Method::Mpe
            && entry.judged().is_some_and(|judged| judged.frequency.mhz() > 10.0)
    }) {
        let at_limit = |entry: &Entry| {
            entry.judged().and_then(|judged| judged.worst.min_distance).map_or(0.0, Distance::cm)
        };
        let squares = radios
            .iter()
            .map(|modes| modes.iter().map(|&at| at_limit(&entries[at])).fold(0.0, f64::max))
            .map(|cm| cm * cm);
        let plain = Distance::from_cm(libm::sqrt(squares.sum()));
        let advised =
            all().filter_map(Entry::judged).map(|judged| judged.worst.valid_from).fold(plain, Distance::max);
        return Some((plain, advised));
    }
    if !all().any(|entry| entry.judged().is_some_and(|judged| judged.worst.min_distance.is_some())) {
        return None;
    }
    let passes_at = |distance| chosen_methods_pass(entries, radios, distance);
    // No closer than any one source allows. The rungs include the far end of each method's range.
    let nearest = all()
        .filter_map(|entry| entry.judged()?.worst.min_distance)
        .fold(Distance::from_mm(0.01), Distance::max);
    let rungs = [5.0, 5.1, 19.99, MOBILE_DISTANCE.cm(), 40.0, 1e2, 1e4, 1e8].map(Distance::from_cm);
    let (mut fails, mut found) = (nearest, None);
    for rung in [nearest].into_iter().chain(rungs.into_iter().filter(|&rung| rung > nearest)) {
        if passes_at(rung) {
            found = Some(rung);
            break;
        }
        fails = rung;
    }
    // A few modes decide the sum. Searching with those alone can only err toward too short a distance.
    let (passing, leaders) = (found?, leaders(entries, radios));
    let by_leaders = bisect(fails, passing, |distance| chosen_methods_pass(entries, &leaders, distance));
    let least = if passes_at(by_leaders) { by_leaders } else { bisect(by_leaders, passing, passes_at) };
    let floors = all().map(|entry| match entry.mode.is_evaluated() {
        true => entry.case.distance,
        false => entry.advisable(least).max(entry.judged().map_or(least, |judged| judged.worst.valid_from)),
    });
    Some((least, floors.fold(least, Distance::max)))
}

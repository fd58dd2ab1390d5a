//! What would make a failing source pass alone.

use super::trial::{Trial, follows_gain, headroom, results};
use crate::assess::choice::Entry;
use crate::assess::reach::{Moved, printed, undeclared_at};
use crate::assess::remedy::{Kind, Remedy};
use crate::assess::row::greatest_gain;
use crate::assess::source::Source;
use crate::assess::worst::{judge, least_distance};
use crate::input::{LevelKind, RuleChoice};
use crate::rules::MOBILE_DISTANCE;
use crate::units::print::{down, up};
use crate::units::{Distance, Gain, Power, Ratio};

/// The least distance beyond the present one at which some permitted method passes.
pub fn farther(entry: &Entry, choice: &RuleChoice) -> Option<Distance> {
    let (bands, present) = (&entry.mode.bands, entry.case.distance);
    let far_field = bands.iter().map(|band| band.low.near_field()).fold(present, Distance::max);
    let mut starts = vec![present, far_field, far_field.max(MOBILE_DISTANCE)];
    starts.dedup();
    let tries = entry.attempts.iter().flat_map(|attempt| starts.iter().map(|&start| (attempt.rule, start)));
    let passing = tries.filter_map(|(rule, distance)| {
        let case = undeclared_at(entry.case, distance);
        least_distance(rule, &case, bands, &judge(rule, &case, bands).ok()?)
    });
    let moved = Moved::alone(entry, choice, None);
    let mut candidates: Vec<Distance> = passing.filter(|&distance| distance >= present).collect();
    candidates.sort_by(|a, b| a.cm().total_cmp(&b.cm()));
    // What is advised is never closer than its candidate, so one beyond the best so far need not be tried.
    candidates.into_iter().fold(None, |best, candidate| match best {
        Some(best) if best <= candidate => Some(best),
        _ => moved.advised(candidate).into_iter().chain(best).reduce(Distance::min),
    })
}

const SPLIT_AT_6_GHZ: &str = "split the range at 6 GHz into two modes, have SAR measured below and the power density above, and enter each under `evaluated`";

fn spans_6_ghz(entry: &Entry) -> bool {
    let bands = &entry.mode.bands;
    bands.iter().any(|band| band.low.ghz() <= 6.0) && bands.iter().any(|band| band.high.ghz() > 6.0)
}

fn needed_evaluation(entry: &Entry) -> &'static str {
    let lowest = entry.mode.bands.iter().map(|band| band.low.mhz()).fold(f64::MAX, f64::min);
    match (entry.case.is_portable(), lowest) {
        (true, ..10.0) => "have SAR and nerve stimulation evaluated by a lab",
        (true, ..=6000.0) if spans_6_ghz(entry) => SPLIT_AT_6_GHZ,
        (true, ..=6000.0) => "have SAR measured, and enter the result under `evaluated`",
        (_, ..=300.0) => {
            "have the electric and magnetic fields measured, and enter the worse under `evaluated`"
        }
        _ => "have the power density measured, and enter the result under `evaluated`",
    }
}

/// The source's level with its tolerance, in the terms in which it was declared.
fn greatest_level(source: &Source) -> Option<(Power, &'static str)> {
    let peak = |average: Option<Power>| Some(average? * source.duty_cycle.inverse());
    match source.level? {
        LevelKind::Power => Some((source.tune_up_mw?, "conducted")),
        LevelKind::Erp => Some((peak(source.erp_mw)?, "ERP")),
        LevelKind::Eirp | LevelKind::FieldStrength => Some((peak(source.eirp_mw)?, "EIRP")),
    }
}

fn power(entry: &Entry) -> Option<Remedy> {
    let headroom = headroom(entry)?;
    let less = up(headroom.inverse().decibels().db(), 2);
    let text = match greatest_level(entry.source).filter(|_| !entry.mode.is_evaluated()) {
        Some((power, name)) => format!(
            "lower the power by {less} dB, to at most {} dBm {name}{}",
            down((power * headroom).dbm(), 2),
            if entry.source.chains > 1 { " over all chains" } else { "" }
        ),
        None => format!("lower the power by {less} dB, and evaluate again"),
    };
    Some(Remedy::new(Kind::Power, Some(format!("-{less} dB")), text))
}

fn gain(entry: &Entry) -> Option<Remedy> {
    let bounded = results(entry).filter(|judged| judged.worst.max_eirp.is_some() && follows_gain(entry));
    let greatest = bounded.filter_map(|judged| greatest_gain(entry, judged, Ratio::ONE)).reduce(Gain::max)?;
    let less = up(entry.source.gain_dbi?.dbi() - greatest.dbi(), 2);
    let greatest = down(greatest.dbi(), 2);
    let text = match entry.source.mimo {
        Some(_) => format!(
            "lower the gain of each antenna by {less} dB, to a directional gain of at most {greatest} dBi"
        ),
        None => format!("lower the antenna gain by {less} dB, to at most {greatest} dBi"),
    };
    Some(Remedy::new(Kind::Gain, Some(format!("-{less} dB")), text))
}

fn distance(entry: &Entry, distance: Distance) -> Remedy {
    let was_portable = entry.case.is_portable() || entry.case.conditions.declared_portable;
    let reclassed = was_portable && printed(distance) >= MOBILE_DISTANCE;
    let class = if reclassed { ", as a mobile or fixed device" } else { "" };
    let distance = format!("{} cm", up(distance.cm(), 1));
    let text = format!("keep at least {distance} from the body{class}");
    Remedy::new(Kind::Distance, Some(distance), text)
}

/// A method that the file does not permit and the source meets; failing that, what a lab must measure.
fn method_or_evaluation(entry: &Entry, choice: &RuleChoice) -> Remedy {
    let passes =
        |rule: &&_| judge(rule, &entry.case, &entry.mode.bands).is_ok_and(|judged| judged.worst.passes());
    let mut untried = choice
        .rules
        .methods
        .iter()
        .filter(|_| entry.mode.dish.is_none())
        .filter(|rule| entry.attempts.iter().all(|tried| tried.rule.method != rule.method));
    match untried.find(passes).map(|rule| rule.method.id()) {
        Some(id) => Remedy::new(
            Kind::Method,
            Some(id.to_owned()),
            format!("use the method `{id}`, which this source meets"),
        ),
        None => Remedy::new(Kind::Evaluation, None, needed_evaluation(entry)),
    }
}

/// For an existing result that no limit fits.
fn other_result(entry: &Entry) -> Option<Remedy> {
    let text = match entry.case.is_portable() && spans_6_ghz(entry) {
        true => SPLIT_AT_6_GHZ,
        false => "give a result of a kind that has a limit here, or have a lab judge this source",
    };
    entry.judged().is_none().then(|| Remedy::new(Kind::Evaluation, None, text))
}

/// `passing` is what [`farther`] gives.
pub fn remedies(entry: &Entry, choice: &RuleChoice, passing: Option<Distance>) -> Vec<Remedy> {
    let (trial, radio) = (Trial::of_source(entry, choice), [&*entry.source.radio]);
    let remedies = match entry.mode.is_evaluated() {
        true => vec![power(entry), other_result(entry)],
        false => vec![
            trial.antennas(&radio),
            passing.map(|at| distance(entry, at)),
            trial.duty_cycle(&radio),
            power(entry),
            gain(entry),
            Some(method_or_evaluation(entry, choice)),
        ],
    };
    remedies.into_iter().flatten().map(|remedy| remedy.for_source(entry.source)).collect()
}

//! What would make a failing source or group pass.

use super::choice::Entry;
use super::reach::{Moved, printed, undeclared_at};
use super::result::{Group, Row};
use super::row::greatest_gain;
use super::source::Source;
use super::worst::{judge, least_distance};
use crate::input::{LevelKind, RuleChoice};
use crate::rules::{MOBILE_DISTANCE, Method};
use crate::units::print::{down, up};
use crate::units::{Distance, Gain, Power, Ratio, Unit};

/// The least distance beyond the present one at which some permitted method passes.
fn farther(entry: &Entry, choice: &RuleChoice) -> Option<Distance> {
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

pub fn for_row(entry: &Entry, choice: &RuleChoice) -> Vec<String> {
    let mut advice = Vec::new();
    let results = || entry.attempts.iter().filter_map(|attempt| attempt.outcome.as_ref().ok());
    if let Some(headroom) = results().map(|judged| judged.headroom(&entry.case)).reduce(Ratio::max) {
        let less = up(headroom.inverse().decibels().db(), 2);
        advice.push(match greatest_level(entry.source).filter(|_| !entry.mode.is_evaluated()) {
            Some((power, name)) => format!(
                "lower the power by {less} dB, to at most {} dBm {name}{}",
                down((power * headroom).dbm(), 2),
                if entry.source.chains > 1 { " over all chains" } else { "" }
            ),
            None => format!("lower the power by {less} dB, and evaluate again"),
        });
    }
    if entry.mode.is_evaluated() {
        let other = match entry.case.is_portable() && spans_6_ghz(entry) {
            true => SPLIT_AT_6_GHZ,
            false => "give a result of a kind that has a limit here, or have a lab judge this source",
        };
        advice.extend(entry.judged().is_none().then(|| other.to_owned()));
        return advice;
    }
    let by_gain = results()
        // A declared radiated level stays what it is, whatever the gain.
        .filter(|judged| judged.worst.max_eirp.is_some() && entry.source.level == Some(LevelKind::Power))
        .filter_map(|judged| greatest_gain(entry, judged, Ratio::ONE));
    if let Some((greatest, present)) = by_gain.reduce(Gain::max).zip(entry.source.gain_dbi) {
        let less = up(present.dbi() - greatest.dbi(), 2);
        let greatest = down(greatest.dbi(), 2);
        advice.push(match entry.source.mimo {
            Some(_) => format!(
                "lower the gain of each antenna by {less} dB, to a directional gain of at most {greatest} dBi"
            ),
            None => format!("lower the antenna gain by {less} dB, to at most {greatest} dBi"),
        });
    }
    if let Some(distance) = farther(entry, choice) {
        let was_portable = entry.case.is_portable() || entry.case.conditions.declared_portable;
        let reclassed = was_portable && printed(distance) >= MOBILE_DISTANCE;
        let class = if reclassed { ", as a mobile or fixed device" } else { "" };
        advice.push(format!("keep at least {} cm from the body{class}", up(distance.cm(), 1)));
    }
    let untried = choice
        .rules
        .methods
        .iter()
        .filter(|rule| entry.attempts.iter().all(|attempt| attempt.rule.method != rule.method));
    let mut passing = untried
        .filter(|rule| judge(rule, &entry.case, &entry.mode.bands).is_ok_and(|judged| judged.worst.passes()));
    advice.push(match passing.next() {
        Some(rule) => format!("use the method `{}`, which this source meets", rule.method.id()),
        None => needed_evaluation(entry).to_owned(),
    });
    advice
}

pub fn for_group(group: &Group, rows: &[Row]) -> Vec<String> {
    let mut advice = Vec::new();
    // Unsquared field ratios fall only with the root of the power.
    let unsquared = group
        .members
        .iter()
        .any(|member| matches!(member.unit, Unit::VoltPerM | Unit::AmperePerM) && !member.squared);
    if let Some(margin) = group.margin_db {
        let has_result = group.members.iter().any(|member| member.method == Method::Evaluated);
        let again = if has_result { ", and evaluate again" } else { "" };
        advice.push(format!(
            "lower the power of every radio by {} dB{again}",
            up(-margin.db() * if unsquared { 2.0 } else { 1.0 }, 2)
        ));
    }
    if let Some(distance) = group.advised_distance_cm {
        advice.push(format!("keep every antenna at least {} cm from the body", up(distance.cm(), 1)));
    }
    if group.members.iter().all(|member| member.method == Method::OneMilliwatt) {
        advice.push("keep each radio at 1 mW or less with the antennas 2 cm apart, and state that under `antenna_spacing`".to_owned());
    }
    if group.members.iter().all(|member| rows.get(member.row).is_some_and(|row| row.pass)) {
        advice.push("keep these radios from transmitting together".to_owned());
    }
    advice.push(match group.members.iter().find(|member| member.ratio.is_none()) {
        Some(member) => format!("have {} evaluated, and enter the result under `evaluated`", member.label),
        None => "have the combined exposure evaluated by a lab".to_owned(),
    });
    advice
}

//! What would make every source and every sum of one rule set pass at once.

use super::group::adds_much;
use super::trial::{Trial, follows_gain, least, scaled};
use crate::assess::choice::Entry;
use crate::assess::prepared::Prepared;
use crate::assess::reach::{printed, undeclared_at};
use crate::assess::remedy::{Kind, Remedy, listed};
use crate::assess::result::{Group, Member, Row};
use crate::assess::scope::Scope;
use crate::distinct::distinct_names;
use crate::input::{Device, RuleChoice};
use crate::rules::{Case, MOBILE_DISTANCE, Method};
use crate::units::print::{fixed, up};
use crate::units::{Decibels, Distance};

/// Another rule set that the market accepts, and by which the whole device passes.
pub fn other_route(device: &Device, choice: &RuleChoice) -> Option<Remedy> {
    let passes = |rules| {
        let device = Device { rules: vec![RuleChoice { rules, ..choice.by_any_method() }], ..device.clone() };
        Prepared::new(&device).scopes.iter().all(|scope| {
            let entries = scope.entries(|case| case);
            Trial::of_device(&entries, scope).passes_by(scope.choice, |entry| entry.case)
        })
    };
    let (id, own) = (choice.rules.other_routes().find(|&rules| passes(rules))?.id, choice.rules.id);
    let text =
        format!("write `{id}` for `{own}` under `rules`: it is accepted, and the whole device passes by it");
    Some(Remedy::new(Kind::Rules, Some(id.to_owned()), text))
}

fn other_method(trial: &Trial) -> Option<Remedy> {
    trial.choice.method?;
    let methods = trial.choice.rules.methods.iter().map(|rule| rule.method);
    let mut methods = methods.filter(|&method| method != Method::Charger).map(Some).chain([None]);
    let passes =
        |&method: &_| trial.passes_by(&RuleChoice { method, ..trial.choice.clone() }, |entry| entry.case);
    let id = methods.find(passes)?.map_or("auto", Method::id);
    let text = format!("use the method `{id}`, by which the whole device passes");
    Some(Remedy::new(Kind::Method, Some(id.to_owned()), text))
}

/// The least distance from `start` on that passes, and beyond which some method always does.
fn distance(trial: &Trial, start: Distance) -> Option<Remedy> {
    let any_method = trial.choice.by_any_method();
    let passes_by = |choice, at: Distance| {
        trial.passes_by(choice, |entry| {
            let distance = entry.case.distance.max(at);
            if at < MOBILE_DISTANCE {
                Case { distance, ..entry.case }
            } else {
                undeclared_at(entry.case, distance)
            }
        })
    };
    let failing_handover = trial.choice.rules.handovers.iter().rev().find(|&&at| !passes_by(&any_method, at));
    let passes = |at| failing_handover.is_none_or(|&fails| at > fails) && passes_by(trial.choice, at);
    let at = |step: u32| printed(start * Decibels::from_db(f64::from(step) / 200.0).factor());
    let found = at(if passes(at(0)) { 0 } else { least(4000, |step| passes(at(step)))? });
    let is_portable = |entry: &&Entry| entry.case.is_portable() || entry.case.conditions.declared_portable;
    let reclassed = found >= MOBILE_DISTANCE && trial.entries.iter().any(is_portable);
    let class = if reclassed { ", as a mobile or fixed device" } else { "" };
    let found = format!("{} cm", up(found.cm(), 1));
    let text = format!("keep every antenna at least {found} from the body{class}");
    Some(Remedy::new(Kind::Distance, Some(found), text))
}

fn lowered(trial: &Trial, kind: Kind, what: &str, radios: &[&str], less: Decibels) -> Remedy {
    let less = fixed(less.db(), 2);
    let text = format!("lower the {what}{} by {less} dB", trial.whose("of", radios));
    Remedy::new(kind, Some(format!("-{less} dB")), text).for_radios(radios)
}

fn power(trial: &Trial, radios: &[&str]) -> Option<Remedy> {
    let radios = trial.having(radios, |entry| !entry.mode.is_evaluated());
    let less = trial.reduction(&radios, |entry, factor| scaled(entry.case, factor))?;
    Some(lowered(trial, Kind::Power, "power", &radios, less))
}

fn gain(trial: &Trial, radios: &[&str]) -> Option<Remedy> {
    let radios = trial.having(radios, follows_gain);
    let less = trial.reduction(&radios, |entry, factor| match follows_gain(entry) {
        true => Case { eirp: entry.case.eirp.map(|eirp| eirp * factor), ..entry.case },
        false => entry.case,
    })?;
    Some(lowered(trial, Kind::Gain, "antenna gain", &radios, less))
}

/// One sentence for all that the failing parts ask a lab for.
fn evaluation(parts: &[&[Remedy]], rows: &[Row]) -> Remedy {
    let asked = || parts.iter().copied().flatten().filter(|remedy| remedy.kind == Kind::Evaluation);
    let failing = distinct_names(rows.iter().filter(|row| !row.pass).map(|row| &*row.source.radio));
    let text = match (&distinct_names(asked().map(|remedy| &*remedy.text))[..], &failing[..]) {
        ([only], _) => (*only).to_owned(),
        (_, []) => "have the combined exposure evaluated by a lab".to_owned(),
        _ => format!(
            "have a lab evaluate {}, and enter the results under `evaluated`",
            listed(&failing, "and")
        ),
    };
    Remedy::new(Kind::Evaluation, None, text).for_radios(&failing)
}

/// `farthest` is the greatest distance that a failing source needs alone.
pub fn remedies(
    scope: &Scope,
    entries: &[Entry],
    rows: &[Row],
    groups: &[Group],
    farthest: Option<Distance>,
) -> Vec<Remedy> {
    let trial = Trial::of_device(entries, scope);
    let failing_rows = || rows.iter().zip(entries).filter(|(row, _)| !row.pass);
    let failing_groups = || groups.iter().filter(|group| !group.pass);
    let parts = failing_rows().map(|(row, _)| &row.advice).chain(failing_groups().map(|group| &group.advice));
    let parts: Vec<&[Remedy]> = parts.map(|advice| advice.remedies()).collect();
    let mut remedies = Vec::from_iter(other_method(&trial));
    if let [only] = parts[..] {
        remedies.extend(only.iter().filter(|remedy| remedy.kind > Kind::Method).cloned());
        return remedies;
    }
    let radios = |is_wanted: fn(&Member) -> bool| {
        let members = failing_groups().flat_map(|group| &group.members).filter(|member| is_wanted(member));
        distinct_names(
            failing_rows().map(|(row, _)| &*row.source.radio).chain(members.map(|member| &*member.radio)),
        )
    };
    let (failing, chief, all) = (radios(|_| false), radios(adds_much), radios(|_| true));
    remedies.extend(trial.antennas(&all));
    let start =
        failing_groups().filter_map(|group| group.advised_distance_cm).chain(farthest).reduce(Distance::max);
    remedies.extend(start.and_then(|start| distance(&trial, start)));
    let first_of = |choices: &[&[&str]], search: fn(&Trial, &[&str]) -> Option<Remedy>| {
        let mut choices = choices.to_vec();
        choices.dedup();
        choices.into_iter().filter(|radios| !radios.is_empty()).find_map(|radios| search(&trial, radios))
    };
    // A duty cycle must be inherent in a radio, so it is asked of as few as will do.
    remedies.extend(first_of(&[&failing, &chief, &all], |trial, radios| trial.duty_cycle(radios)));
    remedies.extend([power, gain].into_iter().filter_map(|search| first_of(&[&chief, &all], search)));
    if failing_rows().next().is_none() {
        let text = "keep the radios of each failing sum from transmitting together";
        remedies.push(Remedy::new(Kind::NotTogether, None, text).for_radios(&all));
    }
    remedies.push(evaluation(&parts, rows));
    remedies
}

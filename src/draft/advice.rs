//! One piece of advice, written into a draft's values.

use super::change::{Change, Setting, Target};
use super::owners::{self, Owner};
use crate::assess::{Assessment, Remedy, RemedyKind as Kind};
use crate::diagnostic::{Diagnostic, Error};
use crate::input::{fold, name_key, parsed};
use crate::rules::Population;
use crate::units::parse;
use serde_json::Value;

/// Replaces the entry of the rule set `id`. The list stays a list while no method is named.
fn set_rules(values: &mut Value, id: &str, new_id: &str, method: &str) {
    let Some(file) = values.as_object_mut() else { return };
    let stated = owners::stated(file, "rules").cloned().unwrap_or_else(|| id.into());
    let mut entries = Owner::new();
    for item in stated.as_array().map_or(std::slice::from_ref(&stated), Vec::as_slice) {
        entries.extend(item.as_object().cloned().unwrap_or_default());
        entries.extend(item.as_str().map(|id| (id.to_owned(), "auto".into())));
    }
    let replaced = |(own, kept): (String, Value)| match fold(&own) == fold(id) {
        true => (new_id.to_owned(), method.into()),
        false => (own, kept),
    };
    let entries: Owner = entries.into_iter().map(replaced).collect();
    let is_list = !stated.is_object() && entries.values().all(|method| method == "auto");
    file.insert("rules".into(), if is_list { entries.keys().cloned().collect() } else { entries.into() });
}

fn keep_antennas(change: &mut Change, remedy: &Remedy) -> Result<(), Error> {
    for (index, radio) in remedy.radios.iter().enumerate() {
        let names = if remedy.is_one_each { remedy.antennas.get(index..=index) } else { None };
        let is_kept = |antenna: &Owner| {
            names.unwrap_or(&remedy.antennas).iter().any(|name| owners::is_named(antenna, name))
        };
        let keep = |owner: &mut Owner| {
            let kept: Vec<_> =
                owners::items(owner.get("antennas")).filter(|one| is_kept(one)).cloned().collect();
            owner.extend((!kept.is_empty()).then(|| ("antennas".to_owned(), kept.into())));
            Ok::<_, Error>(())
        };
        for radio in change.radios(Target { radios: std::slice::from_ref(radio), mode: None }) {
            owners::each(radio, &[], &[], keep)?;
        }
    }
    Ok(())
}

/// Takes out each group that holds all the radios of a failing sum.
fn keep_apart(change: &mut Change, assessment: &Assessment, remedy: &Remedy) {
    let fails = |group: &[Value]| {
        let names: Vec<_> = group.iter().filter_map(Value::as_str).map(name_key).collect();
        let is_listed = |radio: &str| {
            let radio = name_key(radio);
            names.iter().any(|name| {
                name.strip_prefix(&radio)
                    .is_some_and(|mode| mode.is_empty() || mode.trim_start().starts_with('/'))
            })
        };
        let mut failing = assessment.simultaneous.iter().filter(|sum| !sum.pass);
        failing.any(|sum| sum.members.iter().all(|member| is_listed(&member.radio)))
    };
    let Some(file) = change.values.as_object_mut() else { return };
    let groups = file.get("simultaneous").and_then(Value::as_array).into_iter().flatten();
    let kept: Vec<_> =
        groups.filter(|group| group.as_array().is_some_and(|group| !fails(group))).cloned().collect();
    file.insert("simultaneous".into(), if kept.is_empty() { "none".into() } else { kept.into() });
    let radios = remedy.radios.join(", ");
    change.note(format!(
        "The product must then keep these from transmitting together: {radios}. The report states that."
    ));
}

pub fn follow<'a>(change: &mut Change<'a>, assessment: &Assessment, remedy: &'a Remedy) -> Result<(), Error> {
    let target = Target { radios: &remedy.radios, mode: remedy.mode.as_deref() };
    let (value, rules) = (remedy.value.as_deref().unwrap_or_default(), assessment.rules);
    let is_for_workers = assessment.population == Population::Occupational
        && change.values["exposure"]["occupational_distance"]
            .as_str()
            .is_some_and(|text| parse::distance(text).is_ok());
    let mut set = |section: &str, key: &str| {
        owners::section(&mut change.values, section).map(|keys| keys.insert(key.into(), value.into()));
    };
    match remedy.kind {
        Kind::AntennaSpacing => set("options", "antenna_spacing"),
        Kind::Distance if is_for_workers => set("exposure", "occupational_distance"),
        Kind::Distance => {
            // Advice for a sum or for the device moves every antenna.
            let target = if target.mode.is_some() { target } else { Target::default() };
            change.distance(target, parsed(value, parse::distance)?, Setting::OrSafer)?;
        }
        Kind::DutyCycle => change.duty_cycle(target, parsed(value, parse::duty_cycle)?, Setting::OrSafer)?,
        Kind::Power => change.power(target, parsed(value, parse::change)?)?,
        Kind::Gain => change.gain(target, parsed(value, parse::change)?)?,
        Kind::Antenna => keep_antennas(change, remedy)?,
        Kind::NotTogether => keep_apart(change, assessment, remedy),
        Kind::Rules => set_rules(&mut change.values, rules, value, "auto"),
        Kind::Method => set_rules(&mut change.values, rules, rules, value),
        Kind::Evaluation => {
            let error =
                Diagnostic::error("usage", "this advice asks for a measurement, which no edit can give");
            return Err(error.with_hint(&remedy.text).into());
        }
    }
    Ok(())
}

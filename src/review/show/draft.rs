//! A device file from what an audit read. A missing input is left as a comment, so it never builds on a guess.

use crate::review::check::{Checker, Entry};
use crate::review::span::Span;
use crate::rules::{Method, RULE_SETS};
use crate::units::print::{exact, round_half_up};
use crate::units::{Distance, Ratio};
use std::fmt::Write;

fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

fn decibels(factor: f64) -> String {
    exact(round_half_up(Ratio::new(factor).decibels().db(), 4))
}

/// The value after the first of `labels` that starts a line.
fn field(checker: &Checker, labels: &[&str]) -> Option<String> {
    checker.document.lines.iter().find_map(|line| {
        let text = line.text.trim_start_matches([' ', '|', '*']);
        let label = labels
            .iter()
            .find(|label| text.get(..label.len()).is_some_and(|start| start.eq_ignore_ascii_case(label)))?;
        let rest = &text[label.len()..];
        let value = rest.trim_matches([' ', ':', '：', '|', '*', '\t', '.']);
        (rest.trim_start_matches([' ', '.']).starts_with([':', '：', '|', '\t']) || rest.starts_with("  "))
            .then(|| value.to_owned())
            .filter(|value| !value.is_empty())
    })
}

fn keys(entry: &Entry) -> Vec<String> {
    let or_missing = |key: &str, value: Option<String>| {
        value.map_or(format!("# {key}: not found in the report"), |value| format!("{key}: {value}"))
    };
    let mut keys = vec![or_missing(
        "frequency",
        entry.band.map(|band| format!("{} MHz", band.to_string().replace('–', "-"))),
    )];
    let mid = |span: Option<Span>| span.map(|span| span.mid);
    match (mid(entry.tune_up), mid(entry.eirp)) {
        (None, Some(eirp)) => keys.push(format!("eirp: {} dBm", decibels(eirp))),
        (power, _) => keys.push(or_missing("power", power.map(|mw| format!("{} dBm", decibels(mw))))),
    }
    let duty = mid(entry.conducted)
        .zip(mid(entry.tune_up))
        .map(|(average, peak)| average / peak)
        .filter(|&duty| duty < 0.9999);
    keys.extend(duty.map(|duty| format!("duty_cycle: {} %", exact(round_half_up(100.0 * duty, 4)))));
    // Whatever else lies between the two powers, such as a cable or an array, is folded into the gain.
    let gain = mid(entry.eirp).zip(mid(entry.conducted)).map(|(eirp, conducted)| eirp / conducted);
    let gain = gain
        .filter(|effective| entry.gain.is_none_or(|gain| (effective / gain.mid - 1.0).abs() > 0.01))
        .or(mid(entry.gain));
    keys.push(or_missing("gain", gain.map(|gain| format!("{} dBi", decibels(gain)))));
    keys.push(or_missing(
        "distance",
        entry.distance.map(|distance: Distance| format!("{} cm", exact(distance.cm()))),
    ));
    keys
}

fn rules(checker: &Checker, entries: &[&Entry]) -> Vec<String> {
    let cites = |id: &str| match id {
        "fcc-d01" => checker.setting.says("d01") && !checker.setting.says("d04"),
        "ised-6" => checker.setting.says("issue 6"),
        _ => false,
    };
    let mut chosen: Vec<(&str, Option<Method>)> = Vec::new();
    for entry in entries {
        let market = entry
            .rule
            .as_ref()
            .map(|rule| rule.rules)
            .or_else(|| checker.setting.rule_sets(&checker.mentions[*entry.ids.first()?]).first().copied())
            .map(|rules| rules.market);
        let fitting = RULE_SETS.into_iter().filter(|rules| {
            Some(rules.market) == market && entry.method.is_some_and(|method| rules.method(method).is_some())
        });
        let Some(rules) = fitting.rev().max_by_key(|rules| cites(rules.id)) else { continue };
        match chosen.iter_mut().find(|(id, _)| *id == rules.id) {
            Some((_, method)) => *method = method.filter(|_| *method == entry.method),
            None => chosen.push((rules.id, entry.method)),
        }
    }
    chosen.iter().map(|(id, method)| format!("  {id}: {}\n", method.map_or("auto", Method::id))).collect()
}

pub fn draft(checker: &Checker, file: &str) -> String {
    let entries: Vec<&Entry> = checker
        .entries
        .iter()
        .filter(|entry| {
            entry.method.is_some_and(|method| method != Method::Evaluated)
                && (entry.tune_up.is_some() || entry.eirp.is_some())
        })
        .collect();
    let stem = file.rsplit(['/', '\\']).next().unwrap_or(file);
    let name = field(checker, &["product name", "product description", "product", "equipment", "eut"])
        .unwrap_or_else(|| stem.to_owned());
    let mut out = format!(
        "# A draft, read from {}. Compare every figure with the device's own data.\nformat: 1\ndevice:\n  name: {}\n",
        quoted(stem),
        quoted(&name)
    );
    let identifier =
        field(checker, &["fcc id"]).and_then(|value| value.split_whitespace().next().map(str::to_owned));
    for (key, value) in [
        ("model", field(checker, &["model no", "model name", "model number", "model"])),
        ("fcc_id", identifier),
    ] {
        out.extend(value.map(|value| format!("  {key}: {}\n", quoted(&value))));
    }
    if entries
        .iter()
        .filter_map(|entry| entry.rule.as_ref())
        .any(|rule| rule.case.conditions.population == crate::rules::Population::Occupational)
    {
        out += "exposure:\n  population: occupational\n";
    }
    if entries.iter().any(|entry| entry.reflected) {
        out += "options:\n  ground_reflection: true\n";
    }
    let _ = write!(out, "rules:\n{}radios:\n", rules(checker, &entries).concat());
    let mut radios: Vec<(&str, Vec<Vec<String>>)> = Vec::new();
    for entry in entries {
        let name = if entry.label.is_empty() { "Radio" } else { &entry.label };
        let at = radios.iter().rposition(|(known, _)| *known == name).unwrap_or(radios.len());
        radios.extend((at == radios.len()).then(|| (name, Vec::new())));
        let keys = keys(entry);
        if !radios[at].1.contains(&keys) {
            radios[at].1.push(keys);
        }
    }
    for (name, modes) in &radios {
        let _ = writeln!(out, "  - name: {}\n    modes:", quoted(name));
        modes.iter().for_each(|keys| {
            out +=
                &format!("      -\n        {}\n", keys.join("\n        ")).replacen("-\n        f", "- f", 1)
        });
    }
    if radios.len() > 1 {
        out += "# Until `simultaneous` says which radios can be on together, all are taken as on.\n";
    }
    out
}

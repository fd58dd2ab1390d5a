//! A device file from what an audit read. What the report does not state is a comment, so it never builds on a guess.

use crate::review::compare::device::{Device, Key, Mode};
use crate::review::figure::Position;
use crate::review::transcript::Transcript;
use crate::rules::{Method, Population};
use crate::tables::Word;
use std::fmt::Write;

fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

fn key_line(key: &Key, transcript: &Transcript) -> String {
    let mut places: Vec<String> = key
        .from
        .iter()
        .map(|&id| Position::new(transcript.document, transcript.mentions[id].spot()).to_string())
        .collect();
    places.dedup();
    match (&key.value, places.join("; ")) {
        (None, _) => format!("# {}: not found in the report", key.name),
        (Some(value), _) if key.from.is_empty() => {
            format!("# {}: not stated in the report; {value} fits its results", key.name)
        }
        (Some(value), places) if places.is_empty() => format!("{}: {value}  # supplied", key.name),
        (Some(value), places) => format!("{}: {value}  # {places}", key.name),
    }
}

fn modes(modes: &[Mode], transcript: &Transcript) -> String {
    let mut out = String::new();
    for (at, mode) in modes.iter().enumerate() {
        let is_own = !mode.name.is_empty()
            && modes
                .iter()
                .skip(at.saturating_sub(200))
                .take(400)
                .filter(|other| other.name == mode.name)
                .count()
                == 1;
        let name = if is_own {
            mode.name.clone()
        } else {
            format!("{} #{}", if mode.name.is_empty() { "Mode" } else { &mode.name }, at + 1)
        };
        let _ = writeln!(out, "      - name: {}", quoted(&name));
        mode.keys.iter().for_each(|key| _ = writeln!(out, "        {}", key_line(key, transcript)));
    }
    out
}

fn product(transcript: &Transcript, stem: &str) -> String {
    let name = transcript.field(Word::Product).unwrap_or_else(|| stem.to_owned());
    let mut out = format!("device:\n  name: {}\n", quoted(&name));
    let identifier =
        transcript.field(Word::FccId).and_then(|value| value.split_whitespace().next().map(str::to_owned));
    for (key, value) in [("model", transcript.field(Word::Model)), ("fcc_id", identifier)] {
        out.extend(value.map(|value| format!("  {key}: {}\n", quoted(&value))));
    }
    out
}

pub fn draft(device: &Device, transcript: &Transcript, file: &str) -> String {
    let stem = file.rsplit(['/', '\\']).next().unwrap_or(file);
    let mut out = format!(
        "# A draft, read from {}. Compare every figure with the device's own data.\nformat: 1\n",
        quoted(stem)
    );
    out += &product(transcript, stem);
    if device.population == Population::Occupational {
        out += "exposure:\n  population: occupational\n";
    }
    let options = [
        (device.has_reflection, "  ground_reflection: true\n"),
        (device.compares_eirp, "  sar_exclusion_power: higher\n"),
    ];
    let options: String = options.iter().filter(|(is_set, _)| *is_set).map(|(_, line)| *line).collect();
    out.extend((!options.is_empty()).then(|| format!("options:\n{options}")));
    out += "rules:\n";
    device.rules.iter().for_each(|(rules, method)| {
        _ = writeln!(out, "  {}: {}", rules.id, method.map_or("auto", Method::id))
    });
    out += "radios:\n";
    for radio in &device.radios {
        let _ =
            write!(out, "  - name: {}\n    modes:\n{}", quoted(&radio.name), modes(&radio.modes, transcript));
    }
    out += &super::draft_charger::radio(transcript);
    match &device.groups {
        Some(groups) => {
            let names = |group: &Vec<usize>| {
                group.iter().map(|&at| quoted(&device.radios[at].name)).collect::<Vec<_>>().join(", ")
            };
            let mut groups: Vec<String> =
                groups.iter().map(|group| format!("  - [{}]\n", names(group))).collect();
            groups.dedup();
            out + "simultaneous:  # the report's sums\n" + &groups.concat()
        }
        None if device.radios.len() > 1 => {
            out + "# Until `simultaneous` says which radios can be on together, all are taken as on.\n"
        }
        None => out,
    }
}

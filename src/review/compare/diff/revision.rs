//! Two sets of our own results, as JSON: what a revision changed.

use crate::review::figure::{Computed, Figure, ONLY_INPUT, ONLY_ORIGINAL, Status};
use crate::units::print::exact;
use serde_json::Value;
use std::collections::{HashMap, VecDeque};

/// A field, its quantity, and its unit where that is not the row's.
type Field = (&'static str, &'static str, Option<&'static str>);

const ROW: [Field; 18] = [
    ("value", "value", None),
    ("method", "method", Some("")),
    ("frequency_mhz", "frequency", Some("MHz")),
    ("distance_cm", "distance", Some("cm")),
    ("measured_dbm", "measured", Some("dBm")),
    ("tune_up_dbm", "tune_up", Some("dBm")),
    ("duty_cycle", "duty_cycle", Some("")),
    ("antenna", "antenna", Some("")),
    ("band_text", "frequency_range", Some("MHz")),
    ("gain_dbi", "gain", Some("dBi")),
    ("cable_loss_db", "cable_loss", Some("dB")),
    ("conducted_mw", "conducted", Some("mW")),
    ("eirp_mw", "eirp", Some("mW")),
    ("erp_mw", "erp", Some("mW")),
    ("unrounded_value", "unrounded_value", None),
    ("limit", "limit", None),
    ("ratio", "ratio", Some("")),
    ("verdict", "verdict", Some("")),
];
const GROUP: [Field; 2] = [("sum", "sum", Some("")), ("verdict", "verdict", Some(""))];

/// A row or a group, with the rule set, radio and mode that name it.
fn items<'a>(results: &'a Value, list: &'a str) -> impl Iterator<Item = ([Option<&'a str>; 3], &'a Value)> {
    let array = |value: &'a Value| value.as_array().into_iter().flatten();
    array(&results["assessments"]).flat_map(move |assessment| {
        array(&assessment[list]).map(move |item| {
            (
                [
                    assessment["rules"].as_str(),
                    item["radio"].as_str().or(item["name"].as_str()),
                    item["mode"].as_str(),
                ],
                item,
            )
        })
    })
}

fn figure(name: [Option<&str>; 3], (key, quantity, unit): Field, earlier: &Value, now: &Value) -> Figure {
    let (before, after) = (&earlier[key], &now[key]);
    let same = before
        .as_f64()
        .zip(after.as_f64())
        .map_or(before == after, |(a, b)| (a - b).abs() <= 1e-8 * a.abs().max(b.abs()));
    let one_sided = [(earlier, ONLY_INPUT), (now, ONLY_ORIGINAL)]
        .into_iter()
        .find(|(side, _)| side.is_null())
        .map(|(_, cause)| cause.to_owned());
    let passes = |item: &Value| matches!(item["verdict"].as_str(), Some("exempt" | "compliant"));
    let [rules, radio, mode] = name.map(|part| part.map(str::to_owned));
    Figure {
        rules,
        radio,
        mode,
        method: now["method"].as_str().map(str::to_owned),
        printed: before.as_f64().map(exact).or(before.as_str().map(str::to_owned)),
        computed: after
            .as_f64()
            .map(Computed::Number)
            .or(after.as_str().map(|word| Computed::Word(word.to_owned()))),
        unit: unit.or(now["unit"].as_str()).or(earlier["unit"].as_str()).unwrap_or_default().to_owned(),
        verdict_changes: (!same && one_sided.is_none()).then(|| passes(earlier) != passes(now)),
        status: if one_sided.is_some() {
            Status::Unread
        } else if same {
            Status::Match
        } else {
            Status::Differs
        },
        cause: one_sided,
        ..Figure::new(quantity, Status::Match)
    }
}

pub fn compare(earlier: &Value, now: &Value) -> Vec<Figure> {
    let mut figures = Vec::new();
    for (list, fields) in [("rows", &ROW[..]), ("simultaneous", &GROUP[..])] {
        let before: Vec<_> = items(earlier, list).collect();
        let mut unpaired: HashMap<_, VecDeque<usize>> = HashMap::new();
        before
            .iter()
            .enumerate()
            .for_each(|(index, (name, _))| unpaired.entry(*name).or_default().push_back(index));
        for (name, item) in items(now, list) {
            match unpaired.get_mut(&name).and_then(VecDeque::pop_front).map(|index| before[index].1) {
                Some(old) => figures.extend(
                    fields
                        .iter()
                        .filter(|field| !old[field.0].is_null() || !item[field.0].is_null())
                        .map(|&field| figure(name, field, old, item)),
                ),
                None => figures.push(figure(name, fields[0], &Value::Null, item)),
            }
        }
        let mut removed: Vec<usize> = unpaired.into_values().flatten().collect();
        removed.sort_unstable();
        figures.extend(
            removed
                .into_iter()
                .map(|index| figure(before[index].0, fields[0], before[index].1, &Value::Null)),
        );
    }
    if figures.iter().any(|figure| figure.status != Status::Unread) {
        figures.push(figure([None; 3], GROUP[1], earlier, now));
    }
    figures
}

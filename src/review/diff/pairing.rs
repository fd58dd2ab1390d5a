//! Which of our rows each of the original's sources is. Names and inputs decide, never results.

use crate::assess::{Evaluation, Row};
use crate::review::check::{Allowance, Checker, Entry, key};
use crate::review::transcript::Role;
use crate::rules::rule_set;
use crate::units::{Distance, Ratio};
use std::collections::{BTreeMap, HashMap};

/// Above this cost, two sources are not the same.
const STRANGERS: f64 = 60.0;
/// In a long table, a row's partner is sought this far from its place.
const WINDOW: usize = 300;

/// An assessment and one of its rows, by index.
pub type Partner = (usize, usize);

/// The assessment under the same rules as `entry`.
fn assessment(entry: &Entry, checker: &Checker, evaluation: &Evaluation) -> Option<usize> {
    let named = entry
        .ids
        .iter()
        .map(|&id| &checker.mentions[id])
        .max_by_key(|mention| mention.role == Role::Limit)?;
    let possible = checker.setting.rule_sets(named);
    let fit = |index: &usize| {
        let ours = &evaluation.assessments[*index];
        let has_method = entry
            .method
            .is_none_or(|method| rule_set(ours.rules).is_some_and(|rules| rules.method(method).is_some()));
        let same = entry
            .rule
            .as_ref()
            .map(|rule| (rule.rules.market.name == ours.market, rule.rules.id == ours.rules));
        (
            same.map(|same| same.0),
            has_method,
            same.map(|same| same.1),
            std::cmp::Reverse(
                possible.iter().position(|rules| rules.market.name == ours.market).unwrap_or(usize::MAX),
            ),
        )
    };
    let best = (0..evaluation.assessments.len()).rev().max_by_key(fit)?;
    let other_market = entry.rule.as_ref().is_some_and(|rule| {
        rule.rules.market.name != evaluation.assessments[best].market && checker.setting.cites(rule.rules)
    });
    let (_, has_method, ..) = fit(&best);
    let other_edition = !has_method && checker.setting.allowance == Allowance::Own;
    (!other_market && !other_edition).then_some(best)
}

fn cost(entry: &Entry, checker: &Checker, row: &Row) -> f64 {
    let source = &row.source;
    let frequency = entry.band.map_or(20.0, |band| match () {
        () if source.bands.contains(&band) => -5.0,
        () if source.bands.iter().any(|ours| {
            ours.low.mhz() <= 1.005 * band.high.mhz() && band.low.mhz() <= 1.005 * ours.high.mhz()
        }) =>
        {
            0.0
        }
        () => 100.0,
    });
    let (label, names) =
        (key(&entry.label), [&source.label, &source.mode, &source.radio].map(|name| key(name)));
    let name = match () {
        () if label.is_empty() => 0.0,
        () if label == names[0] || label == names[1] => -50.0,
        () => {
            -12.0
                * names[1..].iter().filter(|name| label.contains(*name) || name.contains(&label)).count()
                    as f64
        }
    };
    let apart_db = |a: f64, b: f64| Ratio::new(a / b).decibels().db().abs().min(10.0);
    let ours = [source.measured_mw, source.tune_up_mw, source.conducted_mw, source.eirp_mw, source.erp_mw]
        .into_iter()
        .flatten()
        .map(|power| power.mw());
    let ours = ours.chain(source.nominal_dbm.map(|level| level.factor().get()));
    let mentions = || entry.ids.iter().map(|&id| &checker.mentions[id]);
    let powers = mentions()
        .filter(|mention| mention.stage().is_some())
        .map(|mention| ours.clone().map(|ours| apart_db(ours, mention.base())).fold(10.0, f64::min));
    let gain =
        entry.gain.zip(source.gain_numeric).map_or(0.0, |(printed, ours)| apart_db(printed.mid, ours.get()));
    let distance = entry.distance.map_or(0.0, |printed| {
        f64::from(printed.max(Distance::from_mm(5.0)) != source.distance_cm.max(Distance::from_mm(5.0)))
    });
    frequency + name + powers.take(3).sum::<f64>() + gain + 3.0 * distance
}

/// Entries that are parts of one table, though a page break or a sub-heading may part them.
pub fn table_shape(entry: &Entry, checker: &Checker) -> Vec<(&'static str, &'static str)> {
    let figures = entry.ids.iter().map(|&id| &checker.mentions[id]).filter(|mention| {
        matches!(mention.role, Role::Value | Role::Limit | Role::Ratio | Role::Margin | Role::Power(_))
    });
    figures.map(|mention| (mention.quantity(), mention.unit.symbol)).collect()
}

/// For each entry, its partner if it has one.
pub fn pair(checker: &Checker, evaluation: &Evaluation) -> Vec<Option<Partner>> {
    let mut tables: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (index, entry) in checker.entries.iter().enumerate() {
        let is_source = entry.table.is_none()
            || entry.ids.iter().map(|&id| &checker.mentions[id]).any(|mention| {
                mention.worked.is_none()
                    && !matches!(mention.role, Role::Frequency | Role::Limit | Role::Distance)
            });
        if let Some(assessment) = assessment(entry, checker, evaluation).filter(|_| is_source) {
            tables.entry((assessment, table_shape(entry, checker))).or_default().push(index);
        }
    }
    let mut partners = vec![None; checker.entries.len()];
    for ((assessment, _), members) in tables {
        let rows = &evaluation.assessments[assessment].rows;
        let mut by_name: HashMap<String, Vec<usize>> = HashMap::new();
        rows.iter()
            .enumerate()
            .for_each(|(index, row)| by_name.entry(key(&row.source.label)).or_default().push(index));
        let mut options = Vec::new();
        for (place, &member) in members.iter().enumerate() {
            let entry = &checker.entries[member];
            let near = || (place.saturating_sub(WINDOW)..rows.len().min(place + WINDOW)).collect();
            let named = by_name
                .get(&key(&entry.label))
                .filter(|named| rows.len() > WINDOW && named.len() < WINDOW)
                .cloned();
            let is_nameless = entry.band.is_none() && entry.method.is_none();
            for row in named.unwrap_or_else(near) {
                let cost = cost(entry, checker, &rows[row]) + 1e-3 * place.abs_diff(row) as f64;
                let is_only = members.len() == 1 && rows.len() == 1 && entry.method.is_some();
                options.extend(
                    (cost < if is_nameless { 0.0 } else { STRANGERS } || is_only)
                        .then_some((cost, member, row)),
                );
            }
        }
        options.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut taken, mut best) = (vec![false; rows.len()], HashMap::new());
        // First one to one. What is left are further channels of a mode that has its partner.
        for &(cost, member, row) in &options {
            let least = *best.entry(member).or_insert(cost);
            if partners[member].is_none() && !taken[row] && cost < least + 10.0 {
                (partners[member], taken[row]) = (Some((assessment, row)), true);
            }
        }
        for &(_, member, row) in &options {
            if partners[member].is_some() {
                continue;
            }
            let (label, source) = (key(&checker.entries[member].label), &rows[row].source);
            let namesake = members
                .iter()
                .take(WINDOW)
                .find(|&&other| partners[other] == Some((assessment, row)))
                .map(|&other| key(&checker.entries[other].label));
            if namesake.is_none_or(|other| {
                other == label || other != key(&source.mode) && other != key(&source.radio)
            }) {
                partners[member] = Some((assessment, row));
            }
        }
    }
    partners
}

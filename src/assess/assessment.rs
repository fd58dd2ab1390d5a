//! The results of one rule set: its rows, sums and methods.

use super::choice::Entry;
use super::controlled::controlled;
use super::greatest_gain::{greatest_gains, missing_gain};
use super::reach::Moved;
use super::result::{Assessment, Citation, Group, MethodUse, Row, UnusedMethod};
use super::row::{self, Share};
use super::scope::Scope;
use super::{advice, sum};
use crate::diagnostic::Diagnostic;
use crate::distinct::distinct;
use crate::input::{Device, Exposed, RuleChoice, missing_distance};
use crate::rules::{Method, Population};
use crate::units::{Distance, Ratio};
use std::collections::HashMap;
use std::hash::Hash;

impl Scope<'_> {
    fn row(&self, index: usize, entry: &Entry, share: Option<Share>) -> Row {
        let choice = self.choice;
        let mut row = row::row(entry, self.sources[index].clone(), self.declared_steps(index), share);
        let moved = Moved::alone(entry, choice, Some(self.close_sources));
        let margins = &mut row.margins;
        margins.advised_distance_cm =
            margins.advised_distance_cm.and_then(|distance| moved.advised(distance));
        let near_field = entry.mode.bands.iter().map(|band| band.low.near_field()).reduce(Distance::max);
        margins.near_field_cm =
            near_field.filter(|&at| row.method == Method::Mpe && Some(at) == margins.advised_distance_cm);
        row::with_charger(entry, row)
    }

    pub fn assess(&self, device: &Device) -> Result<Assessment, Vec<Diagnostic>> {
        let choice = self.choice;
        if self.modes.is_empty() {
            let error =
                Diagnostic::error("conflict", format!("no mode is for the market of `{}`", choice.rules.id));
            let hint = format!(
                "add `{}` to the `markets` of a mode, or remove this rule set",
                choice.rules.market.code
            );
            return Err(vec![error.with_hint(hint).at(&choice.place)]);
        }
        let (entries, mut groups) = self.judge(|case| case);
        self.require_inputs(device, &entries, &groups)?;
        for (group, radios) in
            groups.iter_mut().zip(&self.groups).filter(|(group, _)| group.total_mw.is_none())
        {
            let (least, usable) = sum::common_distance(&entries, radios).unzip();
            let moved = Moved::together(&entries, radios, choice, self.close_sources);
            (group.min_distance_cm, group.advised_distance_cm) =
                (least, usable.and_then(|at| moved.advised(at)));
        }
        let shares = self.shares(&groups);
        let mut rows: Vec<Row> =
            entries.iter().enumerate().map(|(index, entry)| self.row(index, entry, shares[index])).collect();
        let advice = advice::advise(device, self, &entries, &mut rows, &mut groups);
        let verdict = rows
            .iter()
            .map(|row| row.verdict)
            .chain(groups.iter().map(|group| group.verdict))
            .max()
            .unwrap_or_default();
        let sums = groups.iter().filter(|group| group.total_mw.is_none()).map(|group| group.sum);
        let methods = self.methods_used(choice, &rows);
        for at in methods.iter().filter_map(|method| method.worked_row) {
            rows[at].working.iter_mut().for_each(|working| working.is_worked = true);
        }

        let terms = || groups.iter().flat_map(|group| &group.members).filter(|member| member.ratio.is_some());
        let is_portable = self.conditions.declared_portable || self.close_sources > 0;
        Ok(Assessment {
            rules: choice.rules.id,
            market: choice.rules.market.name,
            market_code: choice.rules.market.code,
            left_out: self.left_out.clone(),
            title: choice.rules.title,
            population: self.conditions.population,
            qualifier: match (device.exposed, self.conditions.population) {
                (Exposed::Both, Population::General) => ", public",
                (Exposed::Both, Population::Occupational) => ", workers",
                _ => "",
            },
            conditions: self.conditions,
            requirement: choice
                .rules
                .requirement
                .map_or(choice.rules.title, |texts| texts[usize::from(is_portable)]),
            verdict,
            pass: verdict.passes(),
            highest_ratio: rows
                .iter()
                .map(|row| row.ratio)
                .chain(sums)
                .try_fold(Ratio::default(), |highest, ratio| Some(highest.max(ratio?))),
            worst_row: worst_by(&rows, |_| ()).first().copied().unwrap_or(0),
            worst_rows: worst_by(&rows, |row| &row.source.radio),

            standards: citations(device, choice, &methods),
            unused_methods: unused_methods(&entries),
            summed_methods: distinct(terms().map(|member| member.method)),
            summed_units: distinct(terms().map(|member| member.unit)),
            controlled_regions: controlled(&rows, &self.groups),
            methods,
            rows,
            simultaneous: groups,
            advice,
        })
    }

    /// A gain or a distance is needed unless the source, and each sum that it is in, passes without one.
    fn require_inputs(
        &self,
        device: &Device,
        entries: &[Entry],
        groups: &[Group],
    ) -> Result<(), Vec<Diagnostic>> {
        let mut fails: Vec<bool> = entries.iter().map(|entry| !entry.chosen().passes()).collect();
        for (radios, _) in self.groups.iter().zip(groups).filter(|(_, group)| !group.pass) {
            radios.iter().flatten().for_each(|&at| fails[at] = true);
        }
        let failing = || (0..entries.len()).filter(|&at| fails[at]);
        let could_use_distance = self.choice.method.is_none_or(Method::uses_distance);
        let needs_distance =
            |&at: &usize| entries[at].chosen().rule.method.uses_distance() || fails[at] && could_use_distance;
        if let Some(at) = (0..entries.len()).filter(|&at| !self.modes[at].has_distance).find(needs_distance) {
            return Err(vec![missing_distance(&self.modes[at].places.distance)]);
        }
        let lacking: Vec<usize> = failing().filter(|&at| entries[at].lacks_gain()).collect();
        if lacking.is_empty() {
            return Ok(());
        }
        let greatest: HashMap<_, _> =
            greatest_gains(device, |mode| mode.gains.is_empty()).into_iter().collect();
        let error = |at: usize| {
            missing_gain(&self.sources[at].label, self.modes[at], greatest.get(&self.numbers[at]).copied())
        };
        Err(lacking.into_iter().map(error).collect())
    }

    /// For each source, the least that the other radios of a group leave of its sum.
    fn shares(&self, groups: &[Group]) -> Vec<Option<Share>> {
        let mut shares = vec![None; self.modes.len()];
        for (radios, group) in self.groups.iter().zip(groups) {
            let with_exemptions = group.members.iter().any(|member| member.method.is_exemption());
            for (modes, member) in radios.iter().zip(&group.members) {
                let left = Ratio::new(
                    group.sum.zip(member.ratio).map_or(0.0, |(sum, own)| 1.0 - sum.get() + own.get()),
                );
                for &at in modes {
                    let share = &mut shares[at];
                    let Share { left: least, beside_exemptions } =
                        share.unwrap_or(Share { left, beside_exemptions: false });
                    *share = Some(Share {
                        left: least.min(left),
                        beside_exemptions: beside_exemptions || with_exemptions,
                    });
                }
            }
        }
        shares
    }

    fn methods_used(&self, choice: &RuleChoice, rows: &[Row]) -> Vec<MethodUse> {
        let all = choice.rules.methods.iter().chain([&choice.rules.evaluated]);
        all.filter(|rule| rows.iter().any(|row| row.method == rule.method))
            .map(|rule| {
                let own = || {
                    rows.iter()
                        .enumerate()
                        .filter(|(_, row)| row.method == rule.method && row.value.is_some())
                };
                let size = |row: &Row| (row.ratio, row.unrounded_value.map(|value| value.number));
                let mut variants: Vec<_> = own().map(|(_, row)| row.variant).collect();
                variants.sort_unstable();
                variants.dedup();
                MethodUse {
                    id: rule.method,
                    title: rule.title,
                    citation: rule.citation,
                    limits: (rule.limits)(&self.conditions),
                    worked_row: own()
                        .reduce(|a, b| if size(b.1) > size(a.1) { b } else { a })
                        .map(|(index, _)| index),
                    variants,
                }
            })
            .collect()
    }
}

/// Of the rows that share each key, the first with no value, or else with the highest ratio.
fn worst_by<'a, K: Hash + Eq>(rows: &'a [Row], key: impl Fn(&'a Row) -> K) -> Vec<usize> {
    let severity = |at: usize| rows[at].ratio.map_or(f64::INFINITY, Ratio::get);
    let mut worst = HashMap::new();
    for (at, row) in rows.iter().enumerate() {
        let so_far = worst.entry(key(row)).or_insert(at);
        *so_far = if severity(at) > severity(*so_far) { at } else { *so_far };
    }
    let mut worst: Vec<usize> = worst.into_values().collect();
    worst.sort_unstable();
    worst
}

fn citations(device: &Device, choice: &RuleChoice, methods: &[MethodUse]) -> Vec<Citation> {
    let is_used =
        |wanted: &[_]| wanted.is_empty() || methods.iter().any(|method| wanted.contains(&method.id));
    let of_rules = choice.rules.standards.iter().filter(|standard| is_used(standard.methods));
    let of_lab =
        device.report.standards.iter().filter(|standard| {
            standard.markets.is_empty() || standard.markets.contains(&choice.rules.market)
        });
    let all =
        of_rules.map(|own| (own.name, own.subject)).chain(of_lab.map(|own| (&*own.name, &*own.subject)));
    all.map(|(name, subject)| Citation { name: name.to_owned(), subject: subject.to_owned() }).collect()
}

fn unused_methods(entries: &[Entry]) -> Vec<UnusedMethod> {
    let mut unused: Vec<UnusedMethod> = Vec::new();
    let mut positions = HashMap::new();
    for entry in entries {
        for (rule, reason) in entry.passed_over() {
            let position = *positions.entry((rule.method.id(), reason.clone())).or_insert(unused.len());
            if position == unused.len() {
                unused.push(UnusedMethod {
                    id: rule.method,
                    title: rule.title,
                    reason: reason.into_owned(),
                    labels: Vec::new(),
                    for_all: false,
                });
            }
            unused[position].labels.push(entry.source.label.clone());
            unused[position].for_all = unused[position].labels.len() == entries.len();
        }
    }
    unused.sort_by_key(|method| method.id as u8);
    unused
}

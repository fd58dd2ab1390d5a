//! A device's sources and groups, and their results under one rule set.

use super::choice::Entry;
use super::reach::{Moved, undeclared_at};
use super::result::{Assessment, Group, MethodUse, Row, UnusedMethod};
use super::row::{self, Share};
use super::source::Source;
use super::{advice, sum};
use crate::diagnostic::Diagnostic;
use crate::input::{Category, Device, RuleChoice};
use crate::rules::{Case, Conditions, MOBILE_DISTANCE, Method, Step, Trace};
use crate::units::{Distance, Ratio};
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

/// What all rule sets start from.
pub struct Prepared<'a> {
    device: &'a Device,
    /// For each rule set, the source of each mode.
    sources: HashMap<&'static str, Vec<Arc<Source>>>,
    /// How many modes are closer than 20 cm.
    close_sources: usize,
    declared_steps: Vec<Vec<Step>>,
    /// For each group, the range of sources of each radio.
    groups: Vec<Vec<Range<usize>>>,
    pub conditions: Conditions,
}

impl<'a> Prepared<'a> {
    pub fn new(device: &'a Device) -> Self {
        let (mut sources, mut declared_steps, mut ranges) = (Vec::new(), Vec::new(), Vec::new());
        for radio in &device.radios {
            ranges.push(sources.len()..sources.len() + radio.modes.len());
            let mut namesakes: HashMap<&str, usize> = HashMap::new();
            radio.modes.iter().for_each(|mode| *namesakes.entry(&mode.name).or_default() += 1);
            for mode in &radio.modes {
                let mut trace = Trace::on();
                let mut source = Source::new(radio, mode, device.radios.len() == 1, &mut trace);
                // The rows under one merged cell share a name.
                if namesakes[&*mode.name] > 1 && !source.label.ends_with(" MHz") {
                    source.label += &format!(", {} MHz", source.band_text);
                }
                sources.push(Arc::new(source));
                declared_steps.push(trace.into_steps());
            }
        }
        let groups = match &device.simultaneous {
            Some(groups) => groups
                .iter()
                .map(|group| group.iter().map(|&radio| ranges[radio].clone()).collect())
                .collect(),
            None if ranges.len() > 1 => vec![ranges],
            None => Vec::new(),
        };
        let declared_portable = device.product.category == Some(Category::Portable);
        let close_sources = device.modes().filter(|mode| mode.distance < MOBILE_DISTANCE).count();
        let conditions = Conditions {
            population: device.population,
            options: device.options,
            declared_portable,
            // Beside an antenna that is close to the body, one that is far from it counts as mobile.
            always_portable: declared_portable && close_sources == 0,
        };
        let fitted = |choice: &RuleChoice| {
            let fit = |(mode, source): (_, &Arc<Source>)| {
                source.under(mode, choice.rules).map_or_else(|| source.clone(), Arc::new)
            };
            (choice.rules.id, device.modes().zip(&sources).map(fit).collect())
        };
        let sources = device.rules.iter().map(fitted).collect();
        Self { device, sources, close_sources, declared_steps, groups, conditions }
    }

    pub fn sources(&self, choice: &RuleChoice) -> &[Arc<Source>] {
        self.sources.get(choice.rules.id).map_or(&[], Vec::as_slice)
    }

    /// The least distance beyond the declared ones at which no method shows a pass.
    pub fn first_failing_handover(&self, choice: &RuleChoice) -> Option<Distance> {
        let fails = |&at: &Distance| {
            let (entries, groups) =
                self.judge(&choice.by_any_method(), |case| undeclared_at(case, case.distance.max(at)));
            entries.iter().any(|entry| !entry.chosen().passes()) || groups.iter().any(|group| !group.pass)
        };
        let is_ahead = |at: &Distance| {
            self.conditions.declared_portable || self.device.modes().any(|mode| mode.distance < *at)
        };
        choice.rules.handovers.iter().copied().filter(is_ahead).find(fails)
    }

    fn row(&self, choice: &RuleChoice, index: usize, entry: &Entry, share: Option<Share>) -> Row {
        let mut row =
            row::row(entry, self.sources(choice)[index].clone(), &self.declared_steps[index], share);
        let moved = Moved::alone(entry, choice, Some(self.close_sources));
        let margins = &mut row.margins;
        margins.advised_distance_cm =
            margins.advised_distance_cm.and_then(|distance| moved.advised(distance));
        let near_field = entry.mode.bands.iter().map(|band| band.low.near_field()).reduce(Distance::max);
        margins.near_field_cm =
            near_field.filter(|&at| row.method == Method::Mpe && Some(at) == margins.advised_distance_cm);
        if !row.pass {
            row.advice = advice::for_row(entry, choice);
        }
        row
    }

    /// Each source's method and each group's sum, with every case first passed through `vary`.
    pub fn judge(&self, choice: &RuleChoice, vary: impl Fn(Case) -> Case) -> (Vec<Entry<'_>>, Vec<Group>) {
        let modes = self.device.modes().zip(self.sources(choice));
        let mut entries: Vec<Entry> = modes
            .map(|(mode, source)| Entry::new(mode, source, choice, vary(source.case(self.conditions))))
            .collect();
        self.groups.iter().for_each(|radios| sum::settle(&mut entries, radios));
        let groups = self.groups.iter().map(|radios| sum::add_up(&entries, radios, choice)).collect();
        (entries, groups)
    }

    pub fn assess(&self, choice: &RuleChoice) -> Result<Assessment, Vec<Diagnostic>> {
        let (entries, mut groups) = self.judge(choice, |case| case);
        self.require_gains(&entries, &groups)?;
        for (group, radios) in
            groups.iter_mut().zip(&self.groups).filter(|(group, _)| group.total_mw.is_none())
        {
            let (least, usable) = sum::common_distance(&entries, radios).unzip();
            let moved = Moved::together(&entries, radios, choice, self.close_sources);
            (group.min_distance_cm, group.advised_distance_cm) =
                (least, usable.and_then(|at| moved.advised(at)));
        }
        let shares = self.shares(&groups);
        let rows: Vec<Row> = entries
            .iter()
            .enumerate()
            .map(|(index, entry)| self.row(choice, index, entry, shares[index]))
            .collect();
        groups
            .iter_mut()
            .filter(|group| !group.pass)
            .for_each(|group| group.advice = advice::for_group(group, &rows));
        let verdict = rows
            .iter()
            .map(|row| row.verdict)
            .chain(groups.iter().map(|group| group.verdict))
            .max()
            .unwrap_or_default();
        let sums = groups.iter().filter(|group| group.total_mw.is_none()).map(|group| group.sum);
        let methods = self.methods_used(choice, &rows);
        let severity = |row: &Row| row.ratio.map_or(f64::INFINITY, Ratio::get);
        let used =
            |wanted: &[_]| wanted.is_empty() || methods.iter().any(|method| wanted.contains(&method.id));
        Ok(Assessment {
            rules: choice.rules.id,
            market: choice.rules.market,
            title: choice.rules.title,
            verdict,
            pass: verdict.passes(),
            highest_ratio: rows
                .iter()
                .map(|row| row.ratio)
                .chain(sums)
                .try_fold(Ratio::default(), |highest, ratio| Some(highest.max(ratio?))),
            worst_row: (0..rows.len())
                .rev()
                .max_by(|&a, &b| severity(&rows[a]).total_cmp(&severity(&rows[b])))
                .unwrap_or(0),
            standards: choice.rules.standards.iter().filter(|standard| used(standard.methods)).collect(),
            unused_methods: unused_methods(&entries),
            methods,
            rows,
            simultaneous: groups,
        })
    }

    /// A gain is needed unless the source, and each sum that it is in, passes without one.
    fn require_gains(&self, entries: &[Entry], groups: &[Group]) -> Result<(), Vec<Diagnostic>> {
        let mut fails: Vec<bool> = entries.iter().map(|entry| !entry.chosen().passes()).collect();
        for (radios, _) in self.groups.iter().zip(groups).filter(|(_, group)| !group.pass) {
            radios.iter().for_each(|modes| fails[modes.clone()].fill(true));
        }
        let lacking = entries.iter().zip(fails).filter(|(entry, fails)| *fails && entry.lacks_gain());
        let errors: Vec<_> = lacking
            .map(|(entry, _)| {
                Diagnostic::error(
                    "missing-key",
                    format!("`{}` has a `power` but no `gain`", entry.source.label),
                )
                .with_hint("add the antenna's peak gain, like `gain: 2 dBi`")
                .at(&entry.mode.places.level)
            })
            .collect();
        if errors.is_empty() { Ok(()) } else { Err(errors) }
    }

    /// For each source, the least that the other radios of a group leave of its sum.
    fn shares(&self, groups: &[Group]) -> Vec<Option<Share>> {
        let mut shares = vec![None; self.declared_steps.len()];
        for (radios, group) in self.groups.iter().zip(groups) {
            let with_exemptions = group.members.iter().any(|member| member.method.is_exemption());
            for (modes, member) in radios.iter().zip(&group.members) {
                let left = Ratio::new(
                    group.sum.zip(member.ratio).map_or(0.0, |(sum, own)| 1.0 - sum.get() + own.get()),
                );
                for share in &mut shares[modes.clone()] {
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

fn unused_methods(entries: &[Entry]) -> Vec<UnusedMethod> {
    let mut unused: Vec<UnusedMethod> = Vec::new();
    let mut positions = HashMap::new();
    for entry in entries {
        for (rule, reason) in entry.passed_over() {
            let position = *positions.entry((rule.method.id(), reason)).or_insert(unused.len());
            if position == unused.len() {
                unused.push(UnusedMethod {
                    id: rule.method,
                    title: rule.title,
                    reason: reason.to_owned(),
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

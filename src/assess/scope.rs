//! The modes and groups of a device that are for one rule set's market.

use super::choice::Entry;
use super::reach::undeclared_at;
use super::result::Group;
use super::source::Source;
use super::sum;
use crate::input::{Device, Mode, RuleChoice};
use crate::rules::{Case, Conditions, MOBILE_DISTANCE, Population, Step};
use crate::units::Distance;
use std::sync::Arc;

#[derive(Clone)]
pub struct Scope<'a> {
    pub choice: &'a RuleChoice,
    pub conditions: Conditions,
    /// The number of each of `modes` among all of the device.
    pub numbers: Vec<usize>,
    pub modes: Vec<&'a Mode>,
    pub sources: Vec<Arc<Source>>,
    /// For each group, the positions in `modes` of each member.
    pub groups: Vec<Vec<Vec<usize>>>,
    pub group_names: Vec<String>,
    /// The labels of the modes for other markets.
    pub left_out: Vec<String>,
    /// How many modes of the whole device are closer than 20 cm.
    pub close_sources: usize,
    declared_steps: Arc<[Vec<Step>]>,
}

impl<'a> Scope<'a> {
    pub fn new(
        device: &'a Device,
        choice: &'a RuleChoice,
        all: &[Arc<Source>],
        declared_steps: Arc<[Vec<Step>]>,
        conditions: Conditions,
    ) -> Self {
        let (own, others): (Vec<_>, Vec<_>) =
            device.modes().enumerate().partition(|(_, mode)| mode.is_for(choice.rules.market));
        let moved_to =
            device.occupational_distance.filter(|_| conditions.population == Population::Occupational);
        let fitted = |&(number, mode): &(usize, &Mode)| {
            let source = all[number].under(mode, choice.rules).map_or_else(|| all[number].clone(), Arc::new);
            moved_to.map_or(source.clone(), |distance| Arc::new(source.at(distance)))
        };
        let sources = own.iter().map(fitted).collect();
        let (numbers, modes): (Vec<usize>, Vec<&Mode>) = own.into_iter().unzip();
        let (mut groups, mut group_names) = (Vec::new(), Vec::new());
        for group in device.groups().iter() {
            let positions = |modes: &[usize]| {
                modes.iter().filter_map(|number| numbers.binary_search(number).ok()).collect::<Vec<_>>()
            };
            let members = group.iter().map(|member| (&*member.name, positions(&member.modes)));
            let (names, members): (Vec<&str>, Vec<_>) =
                members.filter(|(_, modes)| !modes.is_empty()).unzip();
            if members.len() > 1 {
                groups.push(members);
                group_names.push(names.join(" + "));
            }
        }
        Self {
            choice,
            conditions,
            numbers,
            modes,
            sources,
            groups,
            group_names,
            left_out: others.iter().map(|(number, _)| all[*number].label.clone()).collect(),
            close_sources: device
                .modes()
                .filter(|mode| moved_to.unwrap_or(mode.distance) < MOBILE_DISTANCE)
                .count(),
            declared_steps,
        }
    }

    /// The steps from the declared level of the mode `at` to its tune-up power.
    pub fn declared_steps(&self, at: usize) -> &[Step] {
        &self.declared_steps[self.numbers[at]]
    }

    fn entries_by(&self, choice: &RuleChoice, vary: impl Fn(Case) -> Case) -> Vec<Entry<'_>> {
        let modes = self.modes.iter().zip(&self.sources);
        modes
            .map(|(mode, source)| Entry::new(mode, source, choice, vary(source.case(self.conditions))))
            .collect()
    }

    /// Each source's method as if it were alone, with every case first passed through `vary`.
    pub fn entries(&self, vary: impl Fn(Case) -> Case) -> Vec<Entry<'_>> {
        self.entries_by(self.choice, vary)
    }

    fn judge_by(&self, choice: &RuleChoice, vary: impl Fn(Case) -> Case) -> (Vec<Entry<'_>>, Vec<Group>) {
        let mut entries = self.entries_by(choice, vary);
        self.groups.iter().for_each(|radios| sum::settle(&mut entries, radios));
        let groups = self.groups.iter().zip(&self.group_names);
        let groups = groups
            .map(|(radios, name)| Group { name: name.clone(), ..sum::add_up(&entries, radios, choice) })
            .collect();
        (entries, groups)
    }

    /// Each source's method and each group's sum, with every case first passed through `vary`.
    pub fn judge(&self, vary: impl Fn(Case) -> Case) -> (Vec<Entry<'_>>, Vec<Group>) {
        self.judge_by(self.choice, vary)
    }

    /// The least distance beyond the declared ones at which no method shows a pass.
    pub fn first_failing_handover(&self) -> Option<Distance> {
        let fails = |&at: &Distance| {
            let (entries, groups) = self
                .judge_by(&self.choice.by_any_method(), |case| undeclared_at(case, case.distance.max(at)));
            entries.iter().any(|entry| !entry.chosen().passes()) || groups.iter().any(|group| !group.pass)
        };
        let is_ahead = |at: &Distance| {
            self.conditions.declared_portable || self.sources.iter().any(|source| source.distance_cm < *at)
        };
        self.choice.rules.handovers.iter().copied().filter(is_ahead).find(fails)
    }
}

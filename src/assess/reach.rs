//! Distances that may be advised: those that pass, and beyond which every distance passes too.
//!
//! Exposure falls with distance, but a verdict need not follow it, since methods end at a rule set's handovers.

use super::choice::{Entry, some_method_passes};
use super::sum::{self, Radios};
use super::worst::bisect;
use crate::input::RuleChoice;
use crate::rules::{Case, Conditions, MOBILE_DISTANCE};
use crate::units::{Distance, Ratio, print};

const FARTHEST: Distance = Distance::from_m(1e6);

/// `case` at `distance`, in a device that is not declared portable.
pub fn undeclared_at(case: Case, distance: Distance) -> Case {
    let conditions = Conditions { declared_portable: false, always_portable: false, ..case.conditions };
    Case { distance, conditions, ..case }
}

/// A distance as it is printed, rounded up.
pub fn printed(distance: Distance) -> Distance {
    print::up(distance.cm(), 1).parse().map_or(distance, Distance::from_cm)
}

/// Sources that are moved to one distance together: a single mode, or the radios of a group.
pub struct Moved<'a> {
    entries: Vec<&'a Entry<'a>>,
    /// The group, as positions in `entries`. A single mode has no sum.
    radios: Vec<Vec<usize>>,
    choice: &'a RuleChoice,
    /// How many sources of the whole device are closer than 20 cm. `None` gives up a declaration as portable.
    close_sources: Option<usize>,
}

impl<'a> Moved<'a> {
    pub fn alone(entry: &'a Entry, choice: &'a RuleChoice, close_sources: Option<usize>) -> Self {
        Self { entries: vec![entry], radios: Vec::new(), choice, close_sources }
    }

    pub fn together(all: &'a [Entry], radios: &Radios, choice: &'a RuleChoice, close_sources: usize) -> Self {
        let entries = radios.iter().flatten().map(|&at| &all[at]).collect();
        Self { entries, radios: sum::packed(radios), choice, close_sources: Some(close_sources) }
    }

    fn passes(&self, choice: &RuleChoice, vary: impl Fn(Case) -> Case) -> bool {
        if self.radios.is_empty() {
            return self
                .entries
                .iter()
                .all(|entry| some_method_passes(entry.mode, choice, &vary(entry.case)));
        }
        let moved = |entry: &&'a Entry<'a>| Entry::new(entry.mode, entry.source, choice, vary(entry.case));
        let mut entries: Vec<Entry> = self.entries.iter().map(moved).collect();
        sum::settle(&mut entries, &self.radios);
        entries.iter().all(|entry| entry.chosen().passes()) && sum::passes(&entries, &self.radios)
    }

    /// As the file would be judged with this distance put in.
    fn passes_at(&self, distance: Distance) -> bool {
        let Some(close_sources) = self.close_sources else {
            return self.passes(self.choice, |case| undeclared_at(case, distance));
        };
        let moved_close = self.entries.iter().filter(|entry| entry.case.distance < MOBILE_DISTANCE).count();
        let none_close = distance >= MOBILE_DISTANCE && moved_close == close_sources;
        self.passes(self.choice, |case| {
            let always_portable = case.conditions.declared_portable && none_close;
            Case { distance, conditions: Conditions { always_portable, ..case.conditions }, ..case }
        })
    }

    fn is_declared_portable(&self) -> bool {
        self.entries.iter().any(|entry| entry.case.conditions.declared_portable)
    }

    /// Farther out, any method of the rule set may show the pass.
    fn passes_as_undeclared(&self, distance: Distance) -> bool {
        self.passes(&self.choice.by_any_method(), |case| undeclared_at(case, distance))
    }

    fn last_failing_handover(&self, beyond: Distance) -> Option<Distance> {
        let ahead = self.choice.rules.handovers.iter().copied().rev().filter(|&at| at > beyond);
        // What a declaration as portable allows from 20 cm on ends somewhere too.
        let here = (self.is_declared_portable() && beyond >= MOBILE_DISTANCE).then_some(beyond);
        ahead.chain(here).find(|&at| !self.passes_as_undeclared(at))
    }

    /// `candidate`, at which the chosen methods pass, or the least greater distance that may be advised.
    pub fn advised(&self, candidate: Distance) -> Option<Distance> {
        let (distance, is_known) = match self.last_failing_handover(candidate) {
            Some(fails) => {
                let passes = |at| self.passes_at(at) && self.passes_as_undeclared(at);
                let mut tries = std::iter::successors(Some(fails), |&at| Some(at * Ratio::new(2.0)));
                let passing = tries.find(|&at| at > FARTHEST || passes(at)).filter(|&at| at <= FARTHEST)?;
                (bisect(fails, passing, passes), false)
            }
            None => (candidate, !self.is_declared_portable() && self.radios.is_empty()),
        };
        // Rounding up for print can carry a distance over a handover.
        let printed = printed(distance);
        let crosses = self.choice.rules.handovers.iter().any(|&at| distance < at && at <= printed);
        let holds = (is_known || self.passes_at(distance)) && (!crosses || self.passes_at(printed));
        holds.then_some(distance)
    }
}

//! The inputs in force for a row or a passage, and where to look for one that it lacks.

use super::Checker;
use super::powers::Level;
use crate::review::span::Span;
use crate::review::transcript::{Id, Measure, Mention, Role};
use std::ops::RangeInclusive;

/// The most figures of one role that are tried.
const MOST_CANDIDATES: usize = 8;
/// A distance set out this many lines before a worked result is the one meant.
const NEAR_LINES: usize = 25;
/// The edges of the rules' own ranges, in MHz, which most reports quote.
const QUOTED_EDGES: [f64; 13] =
    [0.1, 0.3, 1.34, 10.0, 20.0, 30.0, 48.0, 100.0, 300.0, 1500.0, 6000.0, 100_000.0, 300_000.0];

/// A result or a limit, with the value that it should have.
#[derive(Debug, Clone, Copy)]
pub struct Known {
    pub id: Id,
    pub right: Span,
}

#[derive(Debug, Clone, Default)]
pub struct Scope {
    pub held: Vec<Id>,
    /// Inputs from an earlier table's row for the same source.
    pub linked: Vec<Id>,
    pub levels: Vec<Level>,
    pub values: Vec<Known>,
    pub limits: Vec<Known>,
    pub is_row: bool,
    /// Inputs after this start anew.
    pub last_result: Id,
}

impl Scope {
    pub fn with_role(&self, role: Role, mentions: &[Mention]) -> Vec<Id> {
        self.held.iter().copied().filter(|&id| mentions[id].role == role).collect()
    }

    pub fn hold(&mut self, id: Id, mentions: &[Mention]) {
        let same = self.with_role(mentions[id].role, mentions);
        let stale =
            |other: &Id| *other < self.last_result || same.len() >= 2 * MOST_CANDIDATES && *other == same[0];
        let dropped: Vec<Id> = same.iter().copied().filter(stale).collect();
        self.held.retain(|other| !dropped.contains(other));
        self.held.push(id);
    }
}

/// Whether a figure in prose merely quotes a rule.
pub fn is_quoted(mention: &Mention) -> bool {
    match mention.role {
        _ if mention.in_table || mention.given => false,
        Role::Frequency => {
            mention.band().high.mhz() > 2.0 * mention.base()
                || QUOTED_EDGES.contains(&mention.band().low.mhz())
        }
        Role::Distance => mention.bound && mention.base() > 0.5 && mention.base() < 20.0,
        Role::Gain => {
            mention.number.value == 2.15
                || mention.unit.symbol == "dBd" && mention.number.value == 0.0
                || mention.label.has(&["exceed", "greaterthan"])
        }
        _ => false,
    }
}

impl Checker<'_> {
    /// Figures of `role` elsewhere in the document: those before `at`, nearest first, then those after.
    pub(super) fn elsewhere(&self, role: Role, at: Id) -> impl Iterator<Item = Id> {
        let pool = self.pool.get(&role).map_or(&[][..], Vec::as_slice);
        let (before, after) = pool.split_at(pool.partition_point(|&id| id < at));
        before.iter().rev().take(60).chain(after.iter().take(60)).copied()
    }

    fn distinct(&self, ids: impl Iterator<Item = Id>) -> Vec<Id> {
        let mut kept: Vec<Id> = Vec::new();
        for id in ids {
            let same = |other: &Id| {
                self.mentions[*other].number == self.mentions[id].number
                    && self.mentions[*other].upper == self.mentions[id].upper
            };
            if kept.len() < MOST_CANDIDATES && !kept.iter().any(same) {
                kept.push(id);
            }
        }
        kept
    }

    fn supplied(&self, role: Role) -> Vec<Id> {
        self.supplied.iter().copied().filter(|&id| self.mentions[id].role == role).collect()
    }

    /// The row's own figures of `role`, or else those of the same source in an earlier table.
    pub(super) fn own(&self, scope: &Scope, role: Role) -> Vec<Id> {
        let own = self.distinct(scope.with_role(role, &self.mentions).into_iter().rev());
        if own.is_empty() {
            scope.linked.iter().copied().filter(|&id| self.mentions[id].role == role).collect()
        } else {
            own
        }
    }

    /// The candidates for an input, from the nearest place that has any.
    pub(super) fn candidates(&self, scope: &Scope, role: Role, at: Id) -> Vec<Id> {
        let places: [&dyn Fn() -> Vec<Id>; 4] =
            [&|| self.own(scope, role), &|| self.supplied(role), &|| self.own(&self.prose, role), &|| {
                self.distinct(self.elsewhere(role, at))
            }];
        places.iter().map(|place| place()).find(|found| !found.is_empty()).unwrap_or_default()
    }

    /// Prose is full of distances, so one is taken from it only if it suits the method.
    pub(super) fn distances(&self, scope: &Scope, at: Id, suits_cm: RangeInclusive<f64>) -> Vec<Id> {
        let measures_field = |id: Id| {
            id > 0
                && self.mentions[id].unit == Measure::M
                && self.mentions[id - 1].role == Role::FieldStrength
        };
        let own = self.own(scope, Role::Distance);
        let set_out = |id: &Id| {
            let mention = &self.mentions[*id];
            scope.is_row
                || mention.given
                || mention.stated
                    && !measures_field(*id)
                    && mention.line + NEAR_LINES > self.mentions[at].line
                    && (suits_cm.contains(&mention.base())
                        || mention.label.has(&["distance"])
                        || mention.label.ends_with(&["r", "d"]))
        };
        let firm: Vec<Id> = own.iter().copied().filter(set_out).collect();
        let suits = |id: &Id| suits_cm.contains(&self.mentions[*id].base()) && !measures_field(*id);
        match (firm, self.supplied(Role::Distance)) {
            (firm, _) if !firm.is_empty() => firm,
            (_, supplied) if !supplied.is_empty() => supplied,
            _ => self.distinct(own.into_iter().chain(self.elsewhere(Role::Distance, at)).filter(suits)),
        }
    }

    /// The values that a gain may have, since its label may leave its unit open.
    pub(super) fn gain_spans(&self, id: Id) -> Vec<Span> {
        let mention = &self.mentions[id];
        let other = mention.or_unit.map(|unit| self.allowance.input(&Mention { unit, ..mention.clone() }));
        [self.allowance.input(mention)].into_iter().chain(other).collect()
    }
}

//! Every figure of a result is an input, a match, a difference or unread. Here the rest are found.

use super::Comparison;
use super::level::Level;
use super::sheet::{Check, Sheet, Work};
use crate::review::figure::Status;
use crate::review::transcript::{Id, Kind, Measure, Role, Stage};
use crate::rules::Method;
use crate::tables::Word;
use std::collections::HashSet;

pub const NO_TERMS: &str = "the figures that it is worked from were not found";

impl Work<'_, '_> {
    /// In a row of results, a figure that is no input and was not checked is unread.
    pub fn account(&mut self) {
        let is_checked = |id: Id| self.sheet.checks.iter().any(|check| check.id == id);
        let is_open = |id: &Id| {
            let mention = self.mention(*id);
            !is_checked(*id)
                && !mention.role.is_input()
                && !mention.given
                && mention.stated
                && !matches!(mention.role, Role::Sum | Role::Bound)
                && (mention.role != Role::Limit
                    || mention.kind() != Kind::Power
                    || !mention.is_service_limit())
        };
        let has_results = self.sheet.source.is_row && self.sheet.method.is_some();
        let open: Vec<Id> =
            self.sheet.source.figures.iter().copied().filter(|_| has_results).filter(is_open).collect();
        open.into_iter().for_each(|id| self.unread(id, "its column was not understood"));
        // The tables of other tests may have steps that we do not know.
        let is_remote = |id: Id| self.so_far.transcript.outline.at(self.so_far.mention(id).line()).is_remote;
        if self.sheet.method.is_none() && self.sheet.source.figures.first().is_some_and(|&id| is_remote(id)) {
            self.sheet.checks.clear();
        }
    }
}

impl Comparison<'_> {
    /// Ratios that have no result beside them, as in a summary, must repeat a source's or a sum.
    pub(super) fn settle_repeats(&mut self) {
        let is_open = |check: &&Check| {
            check.cause.as_deref() == Some(NO_TERMS) && self.mention(check.id).role == Role::Ratio
        };
        let open: Vec<(Id, Option<usize>)> =
            self.checks.values().filter(is_open).map(|check| (check.id, check.sheet)).collect();
        let shares = |sheet: &Sheet| {
            [
                sheet.ratio.map(|ratio| ratio.right),
                sheet.share.map(|share| share.0),
                sheet.share.map(|share| share.1),
            ]
        };
        for (id, sheet) in open {
            let named = sheet
                .and_then(|at| self.by_name.get(&self.sheets[at].source.key()))
                .into_iter()
                .flatten()
                .map(|&at| &self.sheets[at]);
            let sources = named.take(16).chain(self.sources().take(2000)).flat_map(shares).flatten();
            let found = sources
                .chain(self.sums.iter().map(|sum| sum.right))
                .chain(self.chargers.shares.iter().copied())
                .find(|share| self.allowance.accepts(*share, self.mention(id)));
            let is_in_passing = !self.mention(id).in_table && !self.has_results();
            match (found, self.checks.get_mut(&id)) {
                (Some(right), Some(check)) => {
                    (check.status, check.right, check.cause) = (Status::Match, Some(right), None)
                }
                _ if is_in_passing => _ = self.checks.remove(&id),
                _ => {}
            }
        }
    }

    /// The powers and gains of a source that its result does not rest on, though it may be that it should.
    fn idle_inputs(&self, sheet: &Sheet, used: &HashSet<Id>) -> Vec<Id> {
        let (Some(basis), source) = (&sheet.used, sheet.source) else { return Vec::new() };
        let is_far_field = sheet.method == Some(Method::Mpe);
        // `measured-above-tune-up` speaks of a source that declares its power.
        let declares = source
            .figures
            .iter()
            .any(|&id| matches!(self.mention(id).stage(), Some(Stage::TuneUp | Stage::Nominal)));
        let is_idle = |level: &&Level| {
            let mention = self.mention(level.id);
            let is_higher = level.start.0 > 1.02 * basis.top() && level.start.1 == basis.start.1;
            let matters = if is_higher {
                !mention.label.has(&[Word::Peak])
            } else {
                is_far_field && !source.is_row && !mention.label.has(&[Word::Measured])
            };
            level.is_last
                && matters
                && !declares
                && !mention.given
                && source.figures.contains(&level.id)
                && !level.roots.iter().any(|root| used.contains(root))
        };
        let is_idle_gain = |id: &Id| {
            let (mention, gain) =
                (self.mention(*id), basis.factor(Role::Gain).filter(|_| is_far_field && !source.is_row));
            let is_same = |unit: Measure| {
                gain.is_none_or(|gain| (unit.to_base(mention.number.value) / gain.value - 1.0).abs() < 0.02)
            };
            mention.role == Role::Gain
                && !mention.given
                && !used.contains(id)
                && ![mention.unit].into_iter().chain(mention.or_unit).any(is_same)
        };
        sheet
            .levels
            .iter()
            .filter(is_idle)
            .map(|level| level.id)
            .chain(source.figures.iter().copied().filter(is_idle_gain))
            .collect()
    }

    pub(super) fn account_for_inputs(&mut self) {
        let results = self.checks.values().filter(|check| check.is_result());
        let used: HashSet<Id> =
            results.flat_map(|check| check.uses.iter().copied().chain([check.id])).collect();
        let sources =
            self.sheets.iter().enumerate().filter(|(_, sheet)| sheet.is_source() && !self.is_ours());
        let idle: Vec<(usize, Id)> = sources
            .flat_map(|(at, sheet)| self.idle_inputs(sheet, &used).into_iter().map(move |id| (at, id)))
            .collect();
        for (at, id) in idle {
            let mut check =
                Check { sheet: Some(at), ..Check::new(id, self.mention(id), Status::Unread, None) };
            check.because("it is stated, and no result is worked from it");
            self.checks.entry(id).or_insert(check);
        }
    }
}

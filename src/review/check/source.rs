//! Summing up one source: its method, its share of the limit, and what its faults do to its verdict.

use super::powers::{Form, Level};
use super::scope::Scope;
use super::{Allowance, Checker, Entry};
use crate::review::span::Span;
use crate::review::transcript::{Id, Kind, Role, Stage, Verdict};
use crate::rules::Method;
use crate::units::Distance;
use crate::units::print::trimmed;

impl Checker<'_> {
    /// Sums up a source: what it is, and what its faults do to its verdict. Its figures start at `first`.
    pub(super) fn close(&mut self, scope: &Scope, first: usize, mut entry: Entry) {
        let (route, rule) = (self.route.take(), self.rule.take());
        entry.method = self.checked[first..].iter().find_map(|checked| checked.method);
        let threshold = scope
            .limits
            .iter()
            .rev()
            .find(|limit| self.mentions[limit.id].kind() == Kind::Power && entry.ids.contains(&limit.id));
        let takes_conducted =
            matches!(entry.method, Some(Method::SarThreshold | Method::SarExemption | Method::SarExclusion))
                && scope.is_row
                && self.own(scope, Role::Ratio).is_empty()
                && self.own(scope, Role::Duty).is_empty();
        let higher = |last: &&Level| {
            scope.levels.iter().rev().find(|level| !level.is_radiated()).filter(|level| {
                takes_conducted
                    && level.span.low > last.span.high
                    && matches!(self.mentions[last.id].stage(), Some(Stage::Eirp | Stage::Erp))
            })
        };
        let compared = scope.levels.last().map(|last| higher(&last).unwrap_or(last)).filter(|_| {
            threshold.is_some() && (scope.is_row || entry.ids.iter().any(|&id| self.mentions[id].bound))
        });
        if let Some(level) = compared {
            entry.compared = Some(level.id);
            self.checked
                .iter_mut()
                .rev()
                .take(20)
                .filter(|checked| checked.id == level.id)
                .for_each(|checked| checked.quantity = "value");
            if let Some(method) = entry
                .method
                .filter(|_| !scope.is_row || self.mentions[level.id].stage() == Some(Stage::Compared))
            {
                self.compared_power(scope, level, method, level.id);
            }
        }
        let value = scope
            .values
            .first()
            .map(|value| (value.id, value.right.mid))
            .filter(|(id, _)| entry.ids.contains(id) || compared.is_none())
            .or(compared.map(|level| (level.id, level.span.mid)));
        if let Some((id, right)) = value {
            let (printed, kind) = (self.mentions[id].base(), self.mentions[id].kind());
            let limit = scope
                .limits
                .iter()
                .rev()
                .find(|limit| self.mentions[limit.id].kind() == kind)
                .map(|limit| (self.mentions[limit.id].base(), limit.right.mid));
            let by_rule = || {
                if kind == Kind::Bare {
                    Some(3.0)
                } else {
                    self.rule_limits(scope, id, kind).first().copied()
                }
                .map(|limit| (limit, limit))
            };
            if let Some((printed_limit, right_limit)) = limit.or_else(by_rule) {
                // Step a) is decided by its value to one decimal.
                let passes = |value: f64, limit: f64| {
                    if kind == Kind::Bare { value < limit + 0.05 } else { value <= limit * (1.0 + 1e-9) }
                };
                self.mark_verdict(first, Some(passes(printed, printed_limit) != passes(right, right_limit)));
                entry.passes_as_printed = Some(passes(printed, printed_limit));
                entry.share = Some(if kind == Kind::Electric {
                    (right / right_limit) * (right / right_limit)
                } else {
                    right / right_limit
                });
                if let Some(verdict) = entry.verdict.as_ref().filter(|verdict| {
                    verdict.passes
                        && !passes(printed, printed_limit)
                        && self.setting.allowance != Allowance::Own
                }) {
                    self.false_pass(verdict, id, printed / printed_limit);
                }
            }
        }
        self.checked[first..].iter_mut().for_each(|checked| {
            (checked.method, checked.entry) = (checked.method.or(entry.method), Some(self.entries.len()))
        });
        let expected = |form| self.routes(scope, form).into_iter().next();
        let used = |role: Role| {
            self.checked[first..]
                .iter()
                .flat_map(|checked| &checked.uses)
                .copied()
                .find(|&id| self.mentions[id].role == role)
                .or(self.own(scope, role).first().copied())
        };
        let (conducted, at) = (expected(Form::Conducted), entry.ids.last().copied().unwrap_or(0));
        let gain = used(Role::Gain).or(self
            .candidates(scope, Role::Gain, at)
            .first()
            .copied()
            .filter(|_| self.setting.allowance != Allowance::Own));
        let duty = conducted.as_ref().filter(|level| level.is_averaged()).and_then(|_| used(Role::Duty));
        let eirp = route
            .as_ref()
            .map(|route| &route.power)
            .filter(|power| power.form == Form::Eirp)
            .cloned()
            .or_else(|| expected(Form::Eirp));
        let entry = Entry {
            band: used(Role::Frequency)
                .or(self
                    .candidates(scope, Role::Frequency, at)
                    .first()
                    .copied()
                    .filter(|_| entry.method.is_some()))
                .map(|id| self.mentions[id].band()),
            distance: route
                .as_ref()
                .map(|route| route.distance)
                .or(used(Role::Distance))
                .map(|id| Distance::from_cm(self.mentions[id].base())),
            gain: gain.map(|id| self.allowance.input(&self.mentions[id])),
            tune_up: conducted.as_ref().map(|level| {
                level.span / duty.map_or(Span::exact(1.0), |duty| self.allowance.input(&self.mentions[duty]))
            }),
            conducted: conducted.map(|level| level.span),
            eirp: eirp.map(|level| level.span),
            reflected: route.is_some_and(|route| route.reflected),
            ratio: self.ratios.last().copied().filter(|ratio| entry.ids.contains(&ratio.id)),
            levels: scope.levels.clone(),
            method: entry.method.map(|method| {
                if scope.levels.is_empty()
                    && method == Method::Mpe
                    && !scope.values.is_empty()
                    && scope.is_row
                    && self.setting.allowance == Allowance::Own
                {
                    Method::Evaluated
                } else {
                    method
                }
            }),
            rule,
            ..entry
        };
        self.entries.push(entry);
    }

    fn false_pass(&mut self, verdict: &Verdict, value: Id, share: f64) {
        let message = format!(
            "the row says `{}`, but its {} is {} times its limit",
            verdict.text,
            self.mentions[value].with_unit(),
            trimmed(share, 4)
        );
        self.find("false-pass", verdict.line, message, "the source does not pass as printed");
    }
}

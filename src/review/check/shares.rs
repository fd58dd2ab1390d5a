//! Ratios to a limit, and their sums over radios that are on together.

use super::scope::{Known, Scope};
use super::{Allowance, Checker};
use crate::review::cause::{self, Suspects};
use crate::review::figure::Status;
use crate::review::span::Span;
use crate::review::transcript::{Expression, Id, Kind, Printed, Record, Role};

/// The most terms of which every subset is tried as a sum.
pub const MOST_TERMS: usize = 12;

impl Checker<'_> {
    /// Every result or power of the scope over every limit of its kind, the one to expect first.
    fn quotients(&self, scope: &Scope, id: Id) -> Vec<(Span, Vec<Id>)> {
        let powers = scope
            .levels
            .iter()
            .rev()
            .take(if self.allowance == Allowance::Own { 1 } else { 4 })
            .map(|level| Known { id: level.id, right: level.span });
        let mut quotients = Vec::new();
        for value in scope.values.iter().rev().copied().chain(powers) {
            let kind = self.mentions[value.id].kind();
            let printed = scope
                .limits
                .iter()
                .filter(|limit| self.mentions[limit.id].kind() == kind)
                .map(|limit| (limit.right, Some(limit.id)));
            let mut limits: Vec<(Span, Option<Id>)> = printed.collect();
            if limits.is_empty() && scope.limits.is_empty() && kind == Kind::Density {
                limits.extend(
                    self.rule_limits(scope, id, kind).into_iter().map(|limit| (Span::exact(limit), None)),
                );
            }
            for (limit, limit_id) in limits {
                let (share, uses): (Span, Vec<Id>) =
                    (value.right / limit, [value.id].into_iter().chain(limit_id).collect());
                let is_field = matches!(kind, Kind::Electric | Kind::Magnetic);
                quotients.push((if is_field { share.powf(2.0) } else { share }, uses.clone()));
                quotients.extend((is_field && self.allowance != Allowance::Own).then_some((share, uses)));
            }
        }
        // Where both a field and a density are limited, we print the worse share.
        if self.setting.allowance == Allowance::Own
            && scope.values.iter().any(|value| self.mentions[value.id].kind() == Kind::Electric)
        {
            return quotients.into_iter().max_by(|a, b| a.0.mid.total_cmp(&b.0.mid)).into_iter().collect();
        }
        quotients
    }

    pub(super) fn ratio(&mut self, scope: &Scope, id: Id, label: &str) {
        let mention = self.mentions[id].clone();
        let mut quotients = self.quotients(scope, id);
        if quotients.is_empty() {
            quotients.extend(
                self.same_source(label)
                    .filter_map(|entry| entry.ratio)
                    .map(|ratio| (ratio.right, vec![ratio.id])),
            );
        }
        if quotients.is_empty() && self.allowance == Allowance::Own {
            quotients.extend(self.sums.iter().rev().take(2000).map(|sum| (sum.right, vec![sum.id])));
        }
        let matching = quotients.iter().find(|(share, _)| self.allowance.accepts(*share, &mention));
        let right = match (matching, quotients.first()) {
            _ if mention.worked.is_some() => self.arithmetic(id, &Suspects::default()),
            (Some((share, uses)), _) => {
                self.record(id, Status::Match, Some(*share), uses.clone());
                if let (Some(level), Some(rule)) =
                    (scope.levels.iter().find(|level| uses.contains(&level.id)), &self.rule)
                {
                    self.compared_power(scope, level, rule.rule.method, id);
                }
                Some(share.carried(mention.to_base(mention.rounding())))
            }
            (None, Some((share, uses)))
                if !mention.given && (uses.len() > 1 || self.allowance == Allowance::Own) =>
            {
                let mut suspects = Suspects::default();
                if let [value, limit] = uses[..] {
                    suspects.add(
                        self.mentions[value].base() / self.mentions[limit].base() / share.mid,
                        cause::CARRIED,
                    );
                }
                self.record(id, Status::Differs, Some(*share), uses.clone()).cause =
                    suspects.explain(&mention, *share, 1.0);
                Some(*share)
            }
            _ => None,
        };
        self.ratios.push(Known { id, right: right.unwrap_or_else(|| self.allowance.input(&mention)) });
    }

    /// The terms of a written sum that are one field over its limit, from 10 MHz up, and are not squared.
    fn unsquared(&self, sum: &Expression) -> Vec<f64> {
        let Expression::Sum(terms) = sum else { return Vec::new() };
        let heats = |entry: &&super::Entry| entry.band.is_none_or(|band| band.low.mhz() >= 10.0);
        let fields: Vec<(f64, f64)> = self
            .entries
            .iter()
            .rev()
            .take(200)
            .filter(heats)
            .filter_map(|entry| {
                let of = |role: Role| {
                    entry
                        .ids
                        .iter()
                        .map(|&id| &self.mentions[id])
                        .find(|mention| mention.role == role && mention.kind() == Kind::Electric)
                };
                Some((of(Role::Value)?.number.value, of(Role::Limit)?.number.value))
            })
            .collect();
        let share = |(_, term): &(f64, Expression)| match term.factors(1.0)?[..] {
            [(Some(field), 1.0), (Some(limit), -1.0)] => {
                fields.contains(&(field.value, limit.value)).then(|| field.value / limit.value)
            }
            [(Some(share), 1.0)] => fields
                .iter()
                .any(|(field, limit)| (field / limit - share.value).abs() <= share.half)
                .then_some(share.value),
            _ => None,
        };
        terms.iter().filter_map(share).collect()
    }

    pub(super) fn worked_sum(&mut self, id: Id) {
        let (mention, first) = (self.mentions[id].clone(), self.checked.len());
        let (Some(worked), Some((mut right, holds))) = (&mention.worked, self.worked_result(id)) else {
            return self.stated_sum(id);
        };
        let wrong: Vec<(&Printed, f64)> = self
            .checked
            .iter()
            .rev()
            .take(500)
            .filter(|checked| checked.status == Status::Differs)
            .filter_map(|checked| {
                let earlier = &self.mentions[checked.id];
                let is_term = matches!(checked.quantity, "value" | "ratio") && earlier.number.digits() > 1;
                Some((&earlier.number, earlier.unit.express(checked.computed.filter(|_| is_term)?)))
            })
            .collect();
        let corrected = self.allowance.evaluate(worked, &|operand| {
            wrong.iter().find(|(printed, _)| printed.value == operand.value).map(|(_, right)| *right)
        });
        let corrected = corrected.scaled(right.mid / self.allowance.evaluate(worked, &|_| None).mid);
        let fields =
            if self.allowance == Allowance::Own { Vec::new() } else { self.unsquared(&worked.expression) };
        let cause = match () {
            () if !holds && !worked.complete => return,
            () if !holds => Suspects::default().explain(&mention, right, 1.0),
            () if !fields.is_empty() => {
                right = right.map(|sum| sum + fields.iter().map(|share| share * share - share).sum::<f64>());
                Some(cause::UNSQUARED_FIELDS.to_owned())
            }
            () if !self.allowance.accepts(corrected, &mention) => {
                right = corrected;
                Some(cause::CARRIED.to_owned())
            }
            () => self.miscopied_term(&worked.expression).map(|correction| {
                right = right.map(|sum| sum + correction);
                "a term is not the one in its row".to_owned()
            }),
        };
        let status = if holds && cause.is_none() { Status::Match } else { Status::Differs };
        self.record(id, status, Some(right), Vec::new()).cause = cause;
        self.conclude_sum(id, right, first);
    }

    /// A sum in a table adds the row's own shares, or some of those in the table.
    pub(super) fn table_sum(&mut self, id: Id, row: &Record, table: &[Id]) {
        let (mention, first) = (self.mentions[id].clone(), self.checked.len());
        let terms = |ids: &[Id]| -> Vec<Known> {
            let known = if mention.kind() == Kind::Bare { &self.ratios } else { &self.results };
            known
                .iter()
                .rev()
                .take(table.len())
                .filter(|known| known.id != id && ids.contains(&known.id))
                .copied()
                .collect()
        };
        let total = |terms: &[Known], chosen: usize| {
            terms
                .iter()
                .enumerate()
                .filter(|(at, _)| chosen >> (*at).min(MOST_TERMS) & 1 == 1)
                .fold(Span::exact(0.0), |sum, (_, term)| sum + term.right)
        };
        let (own, mut all) = (terms(&row.ids), terms(table));
        let is_column_total = row.is_total() && (2..=MOST_TERMS).contains(&all.len());
        all.sort_by_key(|term| term.id.abs_diff(id));
        all.truncate(MOST_TERMS);
        let own_total = (own.len() > 1)
            .then(|| total(&own, usize::MAX))
            .or(is_column_total.then(|| total(&all, usize::MAX)));
        let subsets = (1..1 << all.len())
            .filter(|chosen: &usize| chosen.count_ones() > 1 && own.len() < 2)
            .map(|chosen| total(&all, chosen));
        let uses = own.iter().map(|term| term.id).collect();
        let right = match (
            own_total.into_iter().chain(subsets).find(|&sum| self.allowance.accepts(sum, &mention)),
            own_total,
        ) {
            (Some(sum), _) => self.record(id, Status::Match, Some(sum), uses).computed,
            (None, Some(sum)) => {
                self.record(id, Status::Differs, Some(sum), uses).cause =
                    Suspects::default().explain(&mention, sum, 1.0);
                Some(sum.mid)
            }
            (None, None) if mention.kind() == Kind::Bare && self.allowance != Allowance::Own => {
                return self.stated_sum(id);
            }
            (None, None) => {
                self.record(id, Status::Unread, None, Vec::new()).cause =
                    Some("its terms were not found".to_owned());
                None
            }
        };
        self.conclude_sum(id, right.map_or_else(|| self.allowance.input(&mention), Span::exact), first);
    }

    pub(super) fn conclude_sum(&mut self, id: Id, right: Span, first: usize) {
        let mention = &self.mentions[id];
        let changes = (mention.kind() == Kind::Bare).then(|| (mention.base() <= 1.0) != (right.mid <= 1.0));
        self.mark_verdict(first, changes);
        self.sums.push(Known { id, right });
    }
}

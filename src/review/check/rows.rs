//! Walking a document: each table row by row, and its prose figure by figure.

use super::powers::{Form, Level};
use super::scope::{Scope, is_quoted};
use super::{Allowance, Checked, Checker, Entry};
use crate::review::cause::Suspects;
use crate::review::figure::Status;
use crate::review::scan::{Id, Kind, Reading, Record, Role, Stage, Verdict};
use crate::review::span::Span;
use crate::rules::Method;
use crate::units::Distance;
use crate::units::print::trimmed;
use std::cmp::Reverse;

impl Checked {
    fn doubt(&mut self) {
        (self.status, self.computed, self.verdict_changes) = (Status::Unread, None, None);
        self.cause = Some("the table's columns could not be told apart".to_owned());
    }
}

fn is_bound(role: Role) -> bool {
    matches!(role, Role::LeastDistance | Role::GreatestGain | Role::GreatestPower | Role::Margin)
}

/// A source's name without the spaces that wrapping may have put in.
pub fn key(label: &str) -> String {
    label.chars().filter(|c| !c.is_whitespace()).flat_map(char::to_lowercase).collect()
}

impl Checker<'_> {
    /// Earlier rows for the source of this name, the latest first.
    pub(super) fn same_source(&self, label: &str) -> impl Iterator<Item = &Entry> {
        let earlier = self.by_label.get(&key(label)).filter(|_| !label.is_empty());
        let mut entries = earlier
            .into_iter()
            .flatten()
            .rev()
            .filter_map(|&index| self.entries.get(index))
            .filter(|entry| entry.share.is_some())
            .take(16)
            .peekable();
        let rules = entries.peek().map(|latest| latest.rule.as_ref().map(|rule| rule.rules.id));
        entries.filter(move |entry| Some(entry.rule.as_ref().map(|rule| rule.rules.id)) == rules)
    }

    pub(super) fn table(&mut self, readings: &[Reading], number: usize) {
        let mut best = (readings.first(), (0, false, false, Reverse(0)));
        for reading in readings.iter().filter(|_| readings.len() > 1 || !readings[0].sure) {
            let mark = self.mark();
            self.read_table(reading, number);
            let count = |status| {
                self.checked[mark.checked..]
                    .iter()
                    .filter(|checked| {
                        checked.status == status && matches!(checked.quantity, "value" | "min_distance")
                    })
                    .count()
            };
            let score = (
                count(Status::Match),
                reading.sure,
                count(Status::Differs) + count(Status::Unread) > 0,
                Reverse(
                    self.checked[mark.checked..]
                        .iter()
                        .filter(|checked| checked.status == Status::Differs)
                        .count(),
                ),
            );
            best = if score > best.1 { (Some(reading), score) } else { best };
            self.rewind(mark);
        }
        let (Some(reading), (matched, ..)) = best else { return };
        let mark = self.mark();
        self.read_table(reading, number);
        if !reading.sure && matched == 0 {
            let mut doubted = self.checked.split_off(mark.checked);
            self.rewind(mark);
            doubted.retain(|checked| {
                checked.status != Status::Match && matches!(checked.quantity, "value" | "min_distance")
            });
            for checked in doubted {
                self.record(checked.id, Status::Unread, None, Vec::new()).doubt();
            }
            return;
        }
        // Under headings that are in doubt, a figure far from ours is more likely in another column.
        for at in (mark.checked..self.checked.len()).filter(|_| !reading.sure) {
            let checked = &self.checked[at];
            let is_bare_limit = checked.quantity == "limit" && self.mentions[checked.id].kind() == Kind::Bare;
            if checked.status == Status::Differs
                && checked.cause.is_none()
                && (is_bare_limit || self.is_far_out(checked))
            {
                self.checked[at].doubt();
            }
        }
        self.carry_on(mark.entries);
    }

    fn is_far_out(&self, checked: &Checked) -> bool {
        checked.computed.is_none_or(|right| !(0.5..2.0).contains(&(self.mentions[checked.id].base() / right)))
    }

    /// A table of results ends the passage before it. A table of inputs is a part of it.
    fn carry_on(&mut self, first: usize) {
        let has_results = self.entries[first..].iter().any(|entry| entry.method.is_some());
        for index in first..self.entries.len() {
            self.by_label.entry(key(&self.entries[index].label)).or_default().push(index);
        }
        if has_results {
            self.prose.last_result =
                self.entries.last().and_then(|entry| entry.ids.last()).map_or(0, |last| last + 1);
            self.prose.levels.clear();
        } else if self.setting.allowance != Allowance::Own {
            for entry in self.entries[first..].iter().take(16) {
                entry
                    .ids
                    .iter()
                    .filter(|&&id| matches!(self.mentions[id].role, Role::Frequency | Role::Gain))
                    .for_each(|&id| self.prose.hold(id, &self.mentions));
                self.prose.levels.extend(entry.levels.last().cloned());
            }
            self.prose.levels.drain(..self.prose.levels.len().saturating_sub(16));
        }
    }

    fn read_table(&mut self, reading: &Reading, number: usize) {
        let all: Vec<Id> = reading.records.iter().flat_map(|record| record.ids.iter().copied()).collect();
        self.table_bands = all
            .iter()
            .map(|&id| &self.mentions[id])
            .filter(|mention| mention.role == Role::Frequency)
            .map(|mention| mention.band())
            .take(40)
            .collect();
        reading
            .records
            .iter()
            .filter(|record| !record.ids.is_empty())
            .for_each(|record| self.row(record, number));
        for record in &reading.records {
            for &id in record
                .ids
                .iter()
                .filter(|&&id| self.mentions[id].role == Role::Sum && !self.mentions[id].given)
                .collect::<Vec<_>>()
            {
                self.table_sum(id, &record.ids, &all[..all.len().min(2000)]);
            }
        }
    }

    /// A row without results in an earlier table, for the same source.
    fn earlier_inputs(&self, record: &Record, number: usize) -> Option<&Entry> {
        let band = record
            .ids
            .iter()
            .map(|&id| &self.mentions[id])
            .find(|mention| mention.role == Role::Frequency)
            .map(|mention| mention.band());
        let usable = |entry: &&Entry| {
            entry.method.is_none()
                && entry.table.is_some_and(|table| table != number)
                && entry.band.zip(band).is_none_or(|(a, b)| a.contains(b.low))
        };
        let named = self
            .by_label
            .get(&key(&record.label))
            .filter(|_| !record.label.is_empty())
            .into_iter()
            .flatten()
            .rev()
            .take(16)
            .map(|&index| &self.entries[index])
            .find(usable);
        named.or_else(|| {
            self.entries
                .iter()
                .rev()
                .take(200)
                .filter(usable)
                .find(|entry| band.is_some() && entry.band == band)
        })
    }

    fn row(&mut self, record: &Record, number: usize) {
        let first = self.checked.len();
        let mut scope = Scope { held: record.ids.clone(), is_row: true, ..Scope::default() };
        if let Some(earlier) =
            self.earlier_inputs(record, number).filter(|_| self.setting.allowance != Allowance::Own)
        {
            scope.linked.clone_from(&earlier.ids);
            scope.levels.clone_from(&earlier.levels);
        }
        let ids = |checker: &Self, wanted: &dyn Fn(Role) -> bool| -> Vec<Id> {
            record.ids.iter().copied().filter(|&id| wanted(checker.mentions[id].role)).collect()
        };
        let first_power = ids(self, &|role| matches!(role, Role::Power(_))).first().copied();
        for &id in &record.ids {
            match (self.mentions[id].role, self.mentions[id].kind()) {
                (Role::Value, Kind::Electric) if first_power.is_some_and(|power| id < power) => {
                    self.mentions[id].role = Role::FieldStrength
                }
                (Role::Gain, _) => self.gain(&scope, id),
                _ => {}
            }
        }
        for id in ids(self, &|role| matches!(role, Role::Power(_) | Role::FieldStrength)) {
            if self.mentions[id].role == Role::FieldStrength {
                self.field_strength(&mut scope, id)
            } else {
                self.power(&mut scope, id)
            }
        }
        let bounds = ids(self, &is_bound);
        if scope.levels.is_empty() && !bounds.is_empty() && self.same_source(&record.label).next().is_none() {
            scope.levels.clone_from(&self.prose.levels);
        }
        self.unswap(&scope);
        let values = ids(self, &|role| role == Role::Value);
        if scope.levels.is_empty()
            && !values.is_empty()
            && self.prose.levels.last().is_some_and(|level| level.id > self.prose.last_result)
            && self.setting.allowance != Allowance::Own
        {
            scope.levels.clone_from(&self.prose.levels);
        }
        values.iter().for_each(|&id| self.value(&mut scope, id));
        if !scope.levels.is_empty() || !values.is_empty() {
            ids(self, &|role| role == Role::Limit)
                .into_iter()
                .for_each(|id| self.limit(&mut scope, id, &record.label));
        }
        ids(self, &|role| role == Role::Ratio)
            .into_iter()
            .for_each(|id| self.ratio(&scope, id, &record.label));
        bounds.into_iter().for_each(|id| _ = self.bound(&scope, id, &record.label));
        ids(self, &|role| role == Role::Step)
            .into_iter()
            .for_each(|id| _ = self.arithmetic(id, &Suspects::default()));
        // So much that is so far out, with no slip to explain it, is more likely our misreading.
        let is_wild = |checked: &&Checked| {
            checked.status == Status::Differs && checked.cause.is_none() && self.is_far_out(checked)
        };
        if self.checked[first..].iter().filter(is_wild).count() > 2 {
            self.checked[first..]
                .iter_mut()
                .filter(|checked| checked.status == Status::Differs)
                .for_each(Checked::doubt);
        }
        self.close(
            &scope,
            first,
            Entry {
                label: record.label.clone(),
                table: Some(number),
                ids: record.ids.clone(),
                verdict: record.verdict.clone(),
                ..Entry::default()
            },
        );
    }

    /// The headings of a result and its limit may be swapped. The arithmetic shows which is which.
    fn unswap(&mut self, scope: &Scope) {
        let of = |role| scope.with_role(role, &self.mentions).first().copied();
        let Some((value, limit)) = of(Role::Value)
            .zip(of(Role::Limit))
            .filter(|&(value, limit)| self.mentions[value].kind() == self.mentions[limit].kind())
        else {
            return;
        };
        if self.mentions[value].number.digits() < self.mentions[limit].number.digits()
            && !self.is_result(scope, value)
            && self.is_result(scope, limit)
        {
            (self.mentions[value].role, self.mentions[limit].role) = (Role::Limit, Role::Value);
            self.find(
                "swapped-headings",
                self.mentions[value].line,
                "the headings of the result and the limit are swapped".to_owned(),
                "the figures were checked the other way round",
            );
        }
    }

    pub(super) fn statement(&mut self, id: Id) {
        let (mut scope, first) = (std::mem::take(&mut self.prose), self.checked.len());
        let mention = self.mentions[id].clone();
        self.statements.push(id);
        let is_exposure = matches!(mention.kind(), Kind::Density | Kind::Electric);
        if is_exposure && mention.role != Role::FieldStrength && mention.role != Role::Sum {
            let (is_result, is_limit) = (self.is_result(&scope, id), self.is_a_limit(&scope, id));
            let names_result = mention.role == Role::Value
                && mention.stated
                && mention.label.ends_with(&["s", "pd", "density", "result"]);
            self.mentions[id].role = match () {
                () if mention.label.ends_with(&["value"]) && mention.role == Role::Value => Role::Value,
                () if is_result && (names_result || !is_limit) && !mention.bound => Role::Value,
                () if is_limit && !(names_result && mention.number.digits() > 2) => Role::Limit,
                () if mention.kind() == Kind::Electric
                    && scope.levels.is_empty()
                    && mention.role == Role::Value =>
                {
                    Role::FieldStrength
                }
                () => mention.role,
            };
        }
        let mut concludes = false;
        match self.mentions[id].role {
            _ if is_quoted(&mention) => {}
            Role::Power(_) => self.power(&mut scope, id),
            Role::FieldStrength => self.field_strength(&mut scope, id),
            Role::Value => {
                scope.values.clear();
                self.value(&mut scope, id);
                let repeats = self.checked[first..]
                    .iter()
                    .flat_map(|checked| &checked.uses)
                    .any(|&used| self.mentions[used].role == Role::Value);
                concludes = !scope.values.is_empty() && !repeats;
            }
            Role::Limit => {
                self.limit(&mut scope, id, "");
                scope.limits.drain(..scope.limits.len().saturating_sub(16));
                concludes = self.checked.len() > first
                    && (mention.kind() == Kind::Power
                        || self.entries.last().is_some_and(|entry| entry.table.is_none()));
            }
            Role::Sum => self.worked_sum(id),
            Role::Step | Role::Ratio if self.worked_result(id).is_some_and(|(_, holds)| holds) => {
                _ = self.arithmetic(id, &Suspects::default())
            }
            role if is_bound(role) => {
                concludes = self.bound(&scope, id, "");
                scope.last_result =
                    if concludes && role == Role::LeastDistance { id } else { scope.last_result };
                // What was no bound is an input after all.
                if let (false, Some(input)) = (
                    concludes,
                    [(Role::LeastDistance, Role::Distance), (Role::GreatestGain, Role::Gain)]
                        .iter()
                        .find(|pair| pair.0 == role),
                ) {
                    self.mentions[id].role = input.1;
                    scope.hold(id, &self.mentions);
                }
            }
            Role::Distance
                if mention.stated
                    && !mention.number.is_whole()
                    && mention.number.digits() > 1
                    && !scope.levels.is_empty()
                    && self.setting.allowance != Allowance::Own =>
            {
                // A distance that is solved for is often labelled as plainly as one that is given.
                (self.mentions[id].role, self.mentions[id].given) = (Role::LeastDistance, true);
                concludes = self.bound(&scope, id, "");
                (self.mentions[id].role, self.mentions[id].given) =
                    (if concludes { Role::LeastDistance } else { Role::Distance }, mention.given);
                scope.hold(id, &self.mentions);
            }
            role => {
                if role == Role::Gain {
                    self.gain(&scope, id);
                }
                scope.hold(id, &self.mentions);
            }
        }
        if concludes {
            let since =
                self.entries.last().and_then(|entry| entry.ids.iter().max()).map_or(0, |last| last + 1);
            let is_used = |other: &Id| {
                self.checked[first..].iter().any(|checked| checked.uses.contains(other))
                    || scope.levels.iter().any(|level| {
                        level.id == *other
                            && self.route.as_ref().is_none_or(|route| route.power.root == level.root)
                    })
            };
            let ids = (since.max(id.saturating_sub(200))..id).filter(is_used).chain([id]).collect();
            self.close(&scope, first, Entry { ids, ..Entry::default() });
        }
        (self.route, self.rule, self.prose) = (None, None, scope);
    }

    /// Sums up a source: what it is, and what its faults do to its verdict. Its figures start at `first`.
    fn close(&mut self, scope: &Scope, first: usize, mut entry: Entry) {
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

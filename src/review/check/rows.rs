//! A document's tables: the likeliest reading of each, row by row.

use super::scope::Scope;
use super::{Allowance, Checked, Checker, Entry};
use crate::review::cause::Suspects;
use crate::review::figure::Status;
use crate::review::transcript::{Id, Kind, Reading, Record, Role};
use std::cmp::Reverse;

const DOUBTED: &str = "the table's columns could not be told apart";

impl Checked {
    /// A row that was doubted counts against its reading as much as one that differs.
    fn is_amiss(&self) -> bool {
        self.status == Status::Differs || self.cause.as_deref() == Some(DOUBTED)
    }

    fn doubt(&mut self) {
        (self.status, self.computed, self.verdict_changes) = (Status::Unread, None, None);
        self.cause = Some(DOUBTED.to_owned());
    }
}

pub(super) fn is_bound(role: Role) -> bool {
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
                Reverse(self.checked[mark.checked..].iter().filter(|checked| checked.is_amiss()).count()),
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
        self.find_odd_rows(mark.entries, mark.checked);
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
        reading.records.iter().filter(|record| !record.ids.is_empty()).for_each(|record| {
            match self.setting.allowance {
                Allowance::Own => self.row(record, number),
                _ => record.sources(&self.mentions).iter().for_each(|source| self.row(source, number)),
            }
        });
        for record in &reading.records {
            for &id in record
                .ids
                .iter()
                .filter(|&&id| self.mentions[id].role == Role::Sum && !self.mentions[id].given)
                .collect::<Vec<_>>()
            {
                self.table_sum(id, record, &all[..all.len().min(2000)]);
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
}

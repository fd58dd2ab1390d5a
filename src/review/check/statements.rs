//! A document's prose, figure by figure.

use super::rows::is_bound;
use super::scope::is_quoted;
use super::{Allowance, Checker, Entry};
use crate::review::cause::Suspects;
use crate::review::transcript::{Id, Kind, Role};

impl Checker<'_> {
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
}

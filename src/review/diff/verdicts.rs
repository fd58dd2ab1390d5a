//! An original's verdicts against ours, and the sources that only one side has.

use super::pairing::Partner;
use super::{Comparer, ONLY_INPUT, ONLY_ORIGINAL, named};
use crate::review::check::Allowance;
use crate::review::figure::{Computed, Figure, Position, Status};
use crate::review::transcript::Verdict;
use crate::units::Band;
use std::collections::HashMap;

impl Comparer<'_> {
    pub(super) fn verdict(&self, said: &Verdict, passes: bool) -> Figure {
        Figure {
            printed: Some(said.text.clone()),
            computed: Some(Computed::Word(if passes { "pass" } else { "does not pass" }.to_owned())),
            verdict_changes: (said.passes != passes).then_some(true),
            position: Position::new(
                self.checker.document,
                crate::review::read::Spot { line: said.line, area: None },
            ),
            ..Figure::new("verdict", if said.passes == passes { Status::Match } else { Status::Differs })
        }
    }

    /// The verdict of the whole original, from its last statement of one.
    pub(super) fn conclusion(&mut self) {
        let claim = |phrases: &'static [&str], passes| {
            self.checker.document.lines.iter().enumerate().rev().find_map(|(line, content)| {
                let text = content.text.to_lowercase();
                phrases.iter().find(|phrase| text.contains(**phrase)).map(|phrase| Verdict {
                    passes,
                    text: (*phrase).to_owned(),
                    line,
                })
            })
        };
        let fails = claim(&["does not pass", "does not comply", "result: fail"], false);
        let said = fails.or_else(|| {
            claim(&["pass", "complies", "comply", "compliant", "compliance", "exempt", "not required"], true)
        });
        self.others.extend(said.map(|said| self.verdict(&said, self.evaluation.passes())));
    }

    pub(super) fn one_sided(&mut self, paired: &HashMap<Partner, Vec<Band>>) {
        for checked in self
            .checker
            .checked
            .iter()
            .filter(|checked| !self.figures.contains_key(&checked.id))
            .collect::<Vec<_>>()
        {
            let figure = self.checker.figure(checked);
            let is_source = checked.entry.is_some_and(|entry| self.checker.entries[entry].method.is_some());
            match (checked.status, checked.quantity) {
                (Status::Differs, _) if !is_source || checked.quantity == "step" => {
                    _ = self.figures.insert(checked.id, figure)
                }
                (_, "value") | (_, "limit") if is_source => {
                    let figure = Figure {
                        status: Status::Unread,
                        computed: None,
                        verdict_changes: None,
                        cause: Some(ONLY_ORIGINAL.to_owned()),
                        ..figure
                    };
                    self.figures.insert(checked.id, figure);
                }
                _ => {}
            }
        }
        for (at, assessment) in self.evaluation.assessments.iter().enumerate() {
            for (_, row) in assessment.rows.iter().enumerate().filter(|(index, row)| {
                !paired.contains_key(&(at, *index))
                    && (row.value.is_some() || self.checker.setting.allowance != Allowance::Own)
            }) {
                let computed = row.value.map(|value| Computed::Number(value.number));
                let figure = Figure {
                    computed,
                    unit: row.unit.key().to_owned(),
                    cause: Some(ONLY_INPUT.to_owned()),
                    ..Figure::new("value", Status::Unread)
                };
                self.others.push(named(figure, assessment, row));
            }
        }
    }
}

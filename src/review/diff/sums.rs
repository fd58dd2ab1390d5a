//! The original's sums against our groups.

use super::{Comparer, ONLY_INPUT, ONLY_ORIGINAL};
use crate::assess::{Assessment, Group};
use crate::review::cause::{self, Suspects};
use crate::review::check::Allowance;
use crate::review::figure::{Computed, Figure, Status};
use crate::review::span::Span;
use crate::review::transcript::{Expression, Id, Kind, Printed, Role};
use crate::units::{Amount, Ratio};

/// Whether `printed` is one of a source's value, limit and ratio, in any usual unit.
fn is_term_of(printed: &Printed, figures: (Option<Amount>, Option<Amount>, Option<Ratio>)) -> bool {
    let amounts = [figures.0, figures.1]
        .into_iter()
        .flatten()
        .flat_map(|amount| [1.0, 1e-3, 10.0, 0.1].map(|scale| amount.number * scale));
    let half = if printed.is_whole() { 0.005 * printed.value } else { printed.half };
    amounts
        .chain(figures.2.map(Ratio::get))
        .any(|ours| Span::exact(ours).widened(0.002).meets(Span::around(printed.value, half)))
}

impl<'a> Comparer<'a> {
    fn operands(&self, id: Id) -> Vec<&'a Printed> {
        let mentions = &self.checker.mentions;
        match mentions[id].worked.as_ref().map(|worked| &worked.expression) {
            Some(Expression::Sum(terms)) => terms
                .iter()
                .flat_map(|(_, term)| term.factors(1.0))
                .flatten()
                .filter_map(|factor| factor.0)
                .collect(),
            _ => self
                .audited
                .get(&id)
                .iter()
                .flat_map(|checked| &checked.uses)
                .map(|&term| &mentions[term].number)
                .collect(),
        }
    }

    pub(super) fn sums(&mut self) {
        let groups = self.evaluation.assessments.iter().flat_map(|assessment| {
            assessment
                .simultaneous
                .iter()
                .filter_map(move |group| Some((assessment, group, group.sum?.get())))
        });
        let groups: Vec<(&Assessment, &Group, f64)> = groups.collect();
        let (mut seen, mut agreed, mut lesser) =
            (vec![false; groups.len()], vec![false; groups.len()], Vec::new());
        for checked in
            self.checker.checked.iter().filter(|checked| self.checker.mentions[checked.id].role == Role::Sum)
        {
            let (id, mention) = (checked.id, &self.checker.mentions[checked.id]);
            let (operands, markets) = (self.operands(id), self.checker.setting.rule_sets(mention));
            let found = |group: &Group| {
                operands
                    .iter()
                    .take(50)
                    .filter(|operand| {
                        group
                            .members
                            .iter()
                            .take(50)
                            .any(|member| is_term_of(operand, (member.value, member.limit, member.ratio)))
                    })
                    .count()
            };
            let is_own = self.checker.setting.allowance == Allowance::Own;
            let cited = |at: &usize| {
                markets.iter().any(|rules| {
                    if is_own {
                        rules.id == groups[*at].0.rules
                    } else {
                        rules.market.name == groups[*at].0.market
                    }
                })
            };
            let fit = |at: &usize| {
                (
                    found(groups[*at].1),
                    Allowance::Own.accepts(Span::exact(groups[*at].2), mention),
                    !seen[*at],
                    std::cmp::Reverse(*at),
                )
            };
            let Some(at) = (0..groups.len()).filter(cited).max_by_key(fit) else {
                self.figures.insert(
                    id,
                    Figure {
                        cause: Some(ONLY_ORIGINAL.to_owned()),
                        ..Figure::of(mention, self.checker.document, Status::Unread, None)
                    },
                );
                continue;
            };
            let (assessment, group, sum) = groups[at];
            // Densities may be added as they are, where the limit is the same for all.
            let sum = if mention.kind() == Kind::Density {
                group
                    .members
                    .iter()
                    .filter_map(|member| member.value?.as_density())
                    .map(|density| density.w_m2())
                    .sum()
            } else {
                sum
            };
            let follows = self.carried.contains(&id) && !operands.is_empty();
            let agrees = Allowance::Own.accepts(Span::exact(sum), mention)
                || follows && found(group) == operands.len().min(50) && operands.len() >= group.members.len();
            let of_other_modes = follows
                && operands.iter().all(|operand| {
                    assessment
                        .rows
                        .iter()
                        .take(500)
                        .any(|row| is_term_of(operand, (row.value, row.limit, row.ratio)))
                });
            let mut suspects = Suspects::default();
            suspects.add(
                group
                    .members
                    .iter()
                    .filter_map(|member| member.ratio)
                    .map(|ratio| ratio.sqrt().get())
                    .sum::<f64>()
                    / sum,
                cause::UNSQUARED_FIELDS,
            );
            let cause = suspects.explain(mention, Span::exact(sum), 1.0).or_else(|| match () {
                () if of_other_modes => Some("it does not take each radio in its worst mode".to_owned()),
                () => follows.then(|| cause::CARRIED.to_owned()),
            });
            let figure = Figure {
                radio: Some(group.name.clone()),
                rules: Some(assessment.rules.to_owned()),
                cause: cause.filter(|_| !agrees),
                verdict_changes: (!agrees && mention.kind() == Kind::Bare)
                    .then(|| (mention.base() <= 1.0) != group.pass),
                ..Figure::of(
                    mention,
                    self.checker.document,
                    if agrees { Status::Match } else { Status::Differs },
                    Some(sum),
                )
            };
            self.figures.insert(id, figure);
            (seen[at], agreed[at]) = (true, agreed[at] || agrees);
            lesser.extend((!agrees && of_other_modes).then_some((id, at)));
        }
        // Beside the worst sum, an original may list milder ones that we do not form.
        for (id, _) in lesser.into_iter().filter(|&(_, at)| agreed[at]) {
            self.figures.insert(
                id,
                Figure {
                    cause: Some(ONLY_ORIGINAL.to_owned()),
                    ..Figure::of(&self.checker.mentions[id], self.checker.document, Status::Unread, None)
                },
            );
        }
        self.others.extend(groups.iter().zip(seen).filter(|(_, seen)| !seen).map(
            |((assessment, group, sum), _)| Figure {
                radio: Some(group.name.clone()),
                rules: Some(assessment.rules.to_owned()),
                computed: Some(Computed::Number(*sum)),
                cause: Some(ONLY_INPUT.to_owned()),
                ..Figure::new("sum", Status::Unread)
            },
        ));
    }
}

//! The original's sums against our groups.

use super::Difference;
use crate::assess::{Assessment, Group};
use crate::review::compare::Allowance;
use crate::review::compare::cause::{self, Suspects};
use crate::review::figure::{Computed, Figure, ONLY_INPUT, ONLY_ORIGINAL, Status};
use crate::review::span::Span;
use crate::review::transcript::{Id, Kind, Mention, Printed};
use crate::units::{Amount, Ratio};

/// One of our groups.
#[derive(Clone, Copy)]
struct Ours<'a> {
    assessment: &'a Assessment,
    group: &'a Group,
    sum: f64,
}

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

impl Ours<'_> {
    /// How many of `operands` are figures of its members.
    fn holds(&self, operands: &[&Printed]) -> usize {
        let members = || self.group.members.iter().take(50);
        operands
            .iter()
            .filter(|operand| {
                members().any(|member| is_term_of(operand, (member.value, member.limit, member.ratio)))
            })
            .count()
    }

    /// Densities may be added as they are, where the limit is the same for all.
    fn as_printed(&self, mention: &Mention) -> f64 {
        let densities = self.group.members.iter().filter_map(|member| member.value?.as_density());
        if mention.kind() == Kind::Density { densities.map(|density| density.w_m2()).sum() } else { self.sum }
    }
}

impl<'a> Difference<'a> {
    fn operands(&self, id: Id) -> Vec<&'a Printed> {
        let audit = self.audit;
        let terms = audit.mention(id).worked.iter().flat_map(|worked| worked.expression.terms());
        let written = terms.flat_map(|term| term.factors(1.0)).flatten().filter_map(|factor| factor.0);
        let used = audit
            .checks
            .get(&id)
            .into_iter()
            .filter(|_| audit.mention(id).worked.is_none())
            .flat_map(|check| &check.uses);
        written.chain(used.map(|&term| &audit.mention(term).number)).take(50).collect()
    }

    /// The sum `id` against ours, and whether it is a milder one of the same sources.
    fn sum(&self, id: Id, ours: Ours) -> (Figure, bool) {
        let (mention, operands) = (self.audit.mention(id), self.operands(id));
        let (sum, follows) = (ours.as_printed(mention), self.carried.contains(&id) && !operands.is_empty());
        let agrees = Allowance::Own.accepts(Span::exact(sum), mention)
            || follows
                && ours.holds(&operands) == operands.len()
                && operands.len() >= ours.group.members.len();
        let is_of_a_row = |operand: &&Printed| {
            ours.assessment
                .rows
                .iter()
                .take(500)
                .any(|row| is_term_of(operand, (row.value, row.limit, row.ratio)))
        };
        let is_milder = !agrees && follows && operands.iter().all(is_of_a_row);
        let mut suspects = Suspects::default();
        let unsquared: f64 =
            ours.group.members.iter().filter_map(|member| member.ratio).map(|ratio| ratio.sqrt().get()).sum();
        suspects.add(unsquared / sum, cause::UNSQUARED_FIELDS);
        let known = if is_milder {
            Some("it does not take each radio in its worst mode")
        } else {
            follows.then_some(cause::CARRIED)
        };
        let figure = Figure {
            radio: Some(ours.group.name.clone()),
            rules: Some(ours.assessment.rules.to_owned()),
            cause: suspects
                .explain(mention, Span::exact(sum), 1.0)
                .or(known.map(str::to_owned))
                .filter(|_| !agrees),
            verdict_changes: (!agrees && mention.kind() == Kind::Bare)
                .then(|| (mention.base() <= 1.0) != ours.group.pass),
            ..Figure::of(
                mention,
                self.audit.transcript.document,
                if agrees { Status::Match } else { Status::Differs },
                Some(sum),
            )
        };
        (figure, is_milder)
    }

    pub(super) fn sums(&mut self) {
        let of = |assessment: &'a Assessment| {
            assessment
                .simultaneous
                .iter()
                .filter_map(move |group| Some(Ours { assessment, group, sum: group.sum?.get() }))
        };
        let (audit, groups): (_, Vec<Ours>) =
            (self.audit, self.evaluation.assessments.iter().flat_map(of).collect());
        let only_original = |id: Id| Figure {
            cause: Some(ONLY_ORIGINAL.to_owned()),
            ..Figure::of(audit.mention(id), audit.transcript.document, Status::Unread, None)
        };
        let (mut seen, mut agreed, mut milder) =
            (vec![false; groups.len()], vec![false; groups.len()], Vec::new());
        for id in audit.sums.iter().map(|sum| sum.id) {
            let (mention, operands) = (audit.mention(id), self.operands(id));
            let cited = audit.transcript.outline.rule_sets(mention);
            let is_cited = |at: &usize| {
                let ours = groups[*at].assessment;
                audit.transcript.outline.may_be_for(mention, ours.population)
                    && cited.iter().any(|rules| {
                        if audit.is_ours() {
                            rules.id == ours.rules
                        } else {
                            crate::rules::rule_set(ours.rules).is_some_and(|own| own.is_akin(rules))
                        }
                    })
            };
            let fit = |at: &usize| {
                (
                    groups[*at].holds(&operands),
                    Allowance::Own.accepts(Span::exact(groups[*at].sum), mention),
                    !seen[*at],
                )
            };
            let Some(at) = (0..groups.len()).rev().filter(is_cited).max_by_key(fit) else {
                self.figures.insert(id, only_original(id));
                continue;
            };
            let (figure, is_milder) = self.sum(id, groups[at]);
            (seen[at], agreed[at]) = (true, agreed[at] || figure.status == Status::Match);
            milder.extend(is_milder.then_some((id, at)));
            self.figures.insert(id, figure);
        }
        // Beside the worst sum, an original may list milder ones that we do not form.
        self.figures
            .extend(milder.into_iter().filter(|&(_, at)| agreed[at]).map(|(id, _)| (id, only_original(id))));
        let only_input = |ours: &Ours| Figure {
            radio: Some(ours.group.name.clone()),
            rules: Some(ours.assessment.rules.to_owned()),
            computed: Some(Computed::Number(ours.sum)),
            cause: Some(ONLY_INPUT.to_owned()),
            ..Figure::new("sum", Status::Unread)
        };
        self.others
            .extend(groups.iter().zip(seen).filter(|(_, seen)| !seen).map(|(ours, _)| only_input(ours)));
    }
}

//! Sums over radios that are on together, and what they are compared with.

use super::Comparison;
use super::account::NO_TERMS;
use super::sheet::Check;
use super::totals::{Sum, Total};
use crate::review::figure::Status;
use crate::review::span::Span;
use crate::review::transcript::{Id, Kind, Mention, Role};
use crate::units::print::{round_half_up, trimmed};

/// A share stays a share, though it is printed in percent.
fn in_own_unit(mention: &Mention, base: f64) -> f64 {
    if mention.kind() == Kind::Bare { base } else { round_half_up(mention.unit.express(base), 12) }
}

impl Comparison<'_> {
    fn sum_check(&self, sum: &Sum, total: Option<&Total>) -> Check {
        let mention = self.mention(sum.id);
        let Some(total) = total else {
            return Check {
                cause: Some(NO_TERMS.to_owned()),
                ..Check::new(sum.id, mention, Status::Unread, None)
            };
        };
        let holds = self.allowance.accepts(total.right, mention);
        let mut check = Check::new(
            sum.id,
            mention,
            if holds { Status::Match } else { Status::Differs },
            Some(total.right),
        );
        check.uses = sum
            .members
            .iter()
            .filter_map(|&at| self.sheets[at].results.first())
            .map(|result| result.id)
            .collect();
        if !holds {
            let terms: Vec<String> = total.terms.iter().map(|term| trimmed(term.right.mid, 4)).collect();
            (check.cause, check.working) =
                (total.cause.clone(), (!terms.is_empty()).then(|| terms.join(" + ")));
            check.verdict_changes = sum.passes.zip(sum.passes_as_printed).map(|(a, b)| a != b);
        }
        check
    }

    fn check_sum(&mut self, id: Id, at: usize, first: usize) {
        let (mention, source) = (self.mention(id), self.sheets[at].source);
        let bound_id =
            source.figures.iter().copied().find(|&own| own > id && self.mention(own).role == Role::Bound);
        let bound = bound_id.map(|bound| in_own_unit(self.mention(bound), self.mention(bound).base()));
        let total = self.total_of(id, at, first, bound);
        let right = total.as_ref().map_or(self.allowance.input(mention), |total| total.right);
        let terms = total.as_ref().map_or(&[][..], |total| &total.terms);
        let raw_limit = terms.iter().filter_map(|term| term.limit).reduce(f64::min);
        let limit = match bound_id {
            Some(bound) => self.check_bound(bound, raw_limit, terms.is_empty(), at),
            None => {
                raw_limit.filter(|limit| limit.is_finite()).or((mention.kind() == Kind::Bare).then_some(1.0))
            }
        };
        let passes_as_printed = bound.or(limit).map(|limit| in_own_unit(mention, mention.base()) <= limit);
        let passes = limit.map(|limit| in_own_unit(mention, right.low) <= limit);
        let sum = Sum {
            id,
            right,
            members: terms.iter().map(|term| term.sheet).collect(),
            passes,
            passes_as_printed,
        };
        self.checks.insert(id, Check { sheet: Some(at), ..self.sum_check(&sum, total.as_ref()) });
        self.sums.push(sum);
        let is_claimed = bound_id.is_some_and(|bound| self.mention(bound).says_under == Some(true))
            || source.verdict.as_ref().is_some_and(|verdict| verdict.passes);
        if is_claimed && passes_as_printed == Some(false) {
            let message =
                format!("the sum of {} is said to pass, but is above its bound", mention.with_unit());
            self.find(self.finding(
                "false-pass",
                mention.spot(),
                message,
                "the radios do not pass together as printed",
            ));
        }
    }

    /// A sum of ratios is held to 1, and a sum of results to their limit. Gives the right bound.
    fn check_bound(&mut self, id: Id, raw_limit: Option<f64>, is_open: bool, at: usize) -> Option<f64> {
        let mention = self.mention(id);
        let number = in_own_unit(mention, mention.base());
        let printed_limits = || {
            self.sources()
                .rev()
                .take(200)
                .flat_map(|sheet| &sheet.limits)
                .map(|limit| self.mention(limit.id).number.value)
        };
        let is_of_results = raw_limit.is_some() || is_open && !self.is_ours();
        let is_a_limit = is_of_results
            && (printed_limits().any(|limit| limit == number)
                || mention.kind() == Kind::Sar
                || [1.6, 3.0, 7.5].contains(&number) && raw_limit.is_none_or(|limit| limit >= number * 0.98));
        let status = match () {
            () if number == 1.0 || is_a_limit => Status::Match,
            () if is_open && mention.kind() != Kind::Bare => Status::Unread,
            () => Status::Differs,
        };
        let right = if status == Status::Differs {
            raw_limit.filter(|limit| limit.is_finite()).unwrap_or(1.0)
        } else {
            number
        };
        let base = if mention.kind() == Kind::Bare { right } else { mention.unit.to_base(right) };
        let mut check = Check {
            sheet: Some(at),
            ..Check::new(id, mention, status, (status != Status::Unread).then_some(Span::exact(base)))
        };
        match status {
            Status::Differs if raw_limit.is_none() => check.because("a sum of ratios is compared with 1"),
            Status::Unread => check.because("the limits of its terms were not found"),
            _ => {}
        }
        self.checks.insert(id, check);
        Some(right)
    }

    /// Checks the sums and bounds of the sheets from `first` on, which are those of one table or passage.
    pub(super) fn check_sums(&mut self, first: usize) {
        for at in first..self.sheets.len() {
            for &id in &self.sheets[at].source.figures {
                match self.mention(id) {
                    mention
                        if mention.given
                            || self.transcript.outline.at(mention.line()).is_remote
                                && !self.has_results() => {}
                    Mention { role: Role::Sum, .. } => self.check_sum(id, at, first),
                    Mention { role: Role::Bound, .. } if !self.checks.contains_key(&id) => {
                        _ = self.check_bound(id, None, true, at)
                    }
                    _ => {}
                }
            }
        }
    }
}

//! One part of a report against another: a row against its fellows, and a sum against its rows.

use super::shares::MOST_TERMS;
use super::{Allowance, Checker, Entry};
use crate::review::cause::{self, Suspects};
use crate::review::figure::Status;
use crate::review::span::Span;
use crate::review::transcript::{Expression, Id, Kind, Role};
use crate::units::print::trimmed;

/// With more sources than this, which of them a sum adds cannot be told.
const FEW_SOURCES: usize = 3;

impl Checker<'_> {
    /// A lab may leave out a step that it has a column for, but not in one row alone.
    pub(super) fn find_odd_rows(&mut self, first_entry: usize, first: usize) {
        let steps = [
            (Role::Tolerance, cause::NO_TOLERANCE),
            (Role::Duty, "the duty cycle was left out, which the other rows apply"),
            (Role::Loss, "the loss was left out, which the other rows apply"),
        ];
        for (role, cause) in steps.into_iter().filter(|_| self.allowance != Allowance::Own) {
            let (mut takers, mut odd) = (0, Vec::new());
            for (at, checked) in self.checked.iter().enumerate().skip(first) {
                let result = &self.mentions[checked.id];
                let entry = checked
                    .entry
                    .filter(|&entry| entry >= first_entry)
                    .and_then(|entry| self.entries.get(entry));
                let step =
                    entry.and_then(|entry| entry.ids.iter().find(|&&id| self.mentions[id].role == role));
                let is_result =
                    result.role == Role::Value && matches!(result.kind(), Kind::Density | Kind::Bare);
                let (Some(step), Some(computed), Status::Match, true) =
                    (step, checked.computed, checked.status, is_result)
                else {
                    continue;
                };
                let given = self.mentions[*step].base();
                let factor = if role == Role::Loss { given.min(1.0 / given) } else { given };
                let is_taken = checked.uses.contains(step);
                let other_way = computed * if is_taken { 1.0 / factor } else { factor };
                match is_taken {
                    _ if self.allowance.accepts(Span::exact(other_way).widened(0.02), result) => {}
                    true => takers += 1,
                    false => odd.push((
                        at,
                        other_way,
                        entry.and_then(|entry| entry.share).map(|share| (share, share * factor)),
                    )),
                }
            }
            for &(at, right, shares) in odd.iter().filter(|_| takers >= odd.len()) {
                let checked = &mut self.checked[at];
                (checked.status, checked.computed, checked.cause) =
                    (Status::Differs, Some(right), Some(cause.to_owned()));
                checked.verdict_changes = shares.map(|(printed, right)| (printed <= 1.0) != (right <= 1.0));
            }
        }
    }

    /// A source's share of its limit, as widely as its printed figures leave it.
    fn share_of(&self, entry: &Entry) -> Option<Span> {
        let result =
            entry.ids.iter().copied().find(|&id| self.mentions[id].role == Role::Value).or(entry.compared);
        let rounding = |id: Id| {
            let mention = &self.mentions[id];
            mention.to_base(mention.rounding()).scaled(1.0 / mention.base())
        };
        entry
            .ratio
            .map(|ratio| ratio.right)
            .or_else(|| Some(rounding(result?).scaled(entry.share?).widened(0.002)))
    }

    /// The share of every source so far, if each has one and they are not too many.
    fn shares(&self) -> Option<Vec<Span>> {
        let sources = self.entries.iter().filter(|entry| entry.method.is_some()).take(MOST_TERMS + 1);
        let shares: Vec<Span> = sources.map(|entry| self.share_of(entry)).collect::<Option<_>>()?;
        (2..=MOST_TERMS).contains(&shares.len()).then_some(shares)
    }

    /// A sum that is given without its terms adds some of the sources above it.
    pub(super) fn stated_sum(&mut self, id: Id) {
        let (mention, first) = (self.mentions[id].clone(), self.checked.len());
        if self.allowance == Allowance::Own {
            return;
        }
        let shares = self.shares().unwrap_or_default();
        let total = |chosen: usize| {
            let terms = shares.iter().enumerate().filter(|(at, _)| chosen >> at & 1 == 1);
            terms.fold(Span::exact(0.0), |sum, (_, &share)| sum + share)
        };
        let earlier = self.sums.iter().rev().take(20).map(|sum| sum.right);
        let matching = earlier
            .chain((1..1 << shares.len()).map(total))
            .find(|&sum| self.allowance.accepts(sum, &mention));
        // A larger sum may hold a radio that another report evaluates.
        let all =
            Some(total(usize::MAX)).filter(|all| shares.len() <= FEW_SOURCES && mention.base() < all.low);
        let (status, cause) = match (matching, all) {
            (Some(_), _) => (Status::Match, None),
            (None, Some(all)) => (
                Status::Differs,
                Suspects::default()
                    .explain(&mention, all, 1.0)
                    .or(Some("no choice of the sources adds up to it".to_owned())),
            ),
            (None, None) => (Status::Unread, Some("its terms were not found".to_owned())),
        };
        self.record(id, status, matching.or(all), Vec::new()).cause = cause;
        self.conclude_sum(id, matching.or(all).unwrap_or_else(|| self.allowance.input(&mention)), first);
    }

    /// How much must be added to a sum over all sources, where every term but one is a source's share.
    pub(super) fn miscopied_term(&self, sum: &Expression) -> Option<f64> {
        let (Expression::Sum(terms), Some(mut shares)) = (sum, self.shares()) else { return None };
        (self.allowance != Allowance::Own && terms.len() == shares.len()).then_some(())?;
        let mut strays = Vec::new();
        for (_, term) in terms {
            let term = term.value(&|number, _| {
                Span::around(number.value, if number.is_whole() { 0.0 } else { number.half })
            });
            match shares.iter().position(|share| share.widened(0.02).meets(term)) {
                Some(at) => _ = shares.remove(at),
                None => strays.push(term),
            }
        }
        let ([stray], [share]) = (&strays[..], &shares[..]) else { return None };
        // A larger term may come from another mode or report, and claims no more than is so.
        (stray.high < share.low).then_some(share.mid - stray.mid)
    }

    /// Prose with one threshold, no power that meets it, and an exemption all the same.
    pub(super) fn find_unmet_threshold(&mut self) {
        let is_threshold =
            |id: &Id| self.mentions[*id].role == Role::Limit && self.mentions[*id].kind() == Kind::Power;
        let thresholds: Vec<Id> =
            self.checked.iter().map(|checked| checked.id).filter(is_threshold).collect();
        let powers = self.mentions.iter().filter(|mention| mention.stage().is_some());
        let ([threshold], Some(least)) = (&thresholds[..], powers.map(|power| power.base()).reduce(f64::min))
        else {
            return;
        };
        let (limit, claims) = (&self.mentions[*threshold], ["is exempt", "is excluded", "is not required"]);
        let is_claimed =
            claims.iter().any(|claim| self.setting.says(claim)) && self.allowance != Allowance::Own;
        if is_claimed && !limit.in_table && least > 1.02 * limit.base() && !self.setting.says("duty") {
            let message = format!(
                "the text claims an exemption, but its least power of {} mW is above the threshold of {}",
                trimmed(least, 4),
                limit.with_unit()
            );
            self.find("false-pass", limit.line, message, "the source does not pass as printed");
        }
    }
}

//! Which method a mode is judged by.

use super::source::Source;
use super::worst::{Judged, judge};
use crate::input::{Mode, RuleChoice};
use crate::rules::{Case, MOBILE_DISTANCE, Method, MethodRule, Refusal};
use crate::units::{Distance, Ratio};
use std::borrow::Cow;

/// One permitted method, tried.
#[derive(Debug)]
pub struct Attempt {
    pub rule: &'static MethodRule,
    pub outcome: Result<Judged, Refusal>,
}

impl Attempt {
    pub fn passes(&self) -> bool {
        self.outcome.as_ref().is_ok_and(|judged| judged.worst.passes())
    }

    fn term(&self) -> Option<Ratio> {
        Some(self.outcome.as_ref().ok()?.worst.term?.ratio())
    }

    /// Lower is preferred: a passing exemption, a passing evaluation, then what best explains a fail.
    fn rank(&self) -> (u8, Ratio) {
        let Ok(judged) = &self.outcome else { return (4, Ratio::ONE) };
        let class = match (judged.worst.passes(), self.rule.method.is_exemption()) {
            (true, true) => 0,
            (true, false) => 1,
            (false, false) => 2,
            (false, true) => 3,
        };
        (class, judged.worst.ratio)
    }
}

fn permitted(mode: &Mode, choice: &RuleChoice) -> impl DoubleEndedIterator<Item = &'static MethodRule> {
    let is_charger = mode.charger.is_some();
    let calculated = !mode.is_evaluated() && mode.level.is_some();
    let existing = std::slice::from_ref(&choice.rules.evaluated);
    let rules = if calculated || is_charger { choice.rules.methods } else { existing };
    // A charger has its own method whatever the file chooses, and the radios beside it never have that one.
    let wanted = choice.method.filter(|&method| calculated && method != Method::Charger);
    // No exemption or far-field result may stand in for a dish's own method.
    let wanted = if calculated && mode.dish.is_some() { Some(Method::Aperture) } else { wanted };
    let is_chosen = move |rule: &&MethodRule| {
        (rule.method == Method::Charger) == is_charger
            && wanted.map_or(rule.method != Method::Aperture, |method| method == rule.method)
    };
    // Without a distance, only a method that needs none can pass. Where there is none, the distance is asked for.
    let lacks_distance =
        !mode.has_distance && rules.iter().filter(is_chosen).any(|rule| !rule.method.uses_distance());
    rules.iter().filter(is_chosen).filter(move |rule| !lacks_distance || !rule.method.uses_distance())
}

/// Whether an `Entry` would pass, without trying every method. The last is the likeliest to, farther out.
pub fn some_method_passes(mode: &Mode, choice: &RuleChoice, case: &Case) -> bool {
    let passes = |rule| judge(rule, case, &mode.bands).is_ok_and(|judged| judged.worst.passes());
    permitted(mode, choice).rev().any(passes)
}

/// A mode under one rule set, with every permitted method tried and one chosen.
#[derive(Debug)]
pub struct Entry<'a> {
    pub mode: &'a Mode,
    pub source: &'a Source,
    pub case: Case,
    pub attempts: Vec<Attempt>,
    chosen: usize,
}

impl<'a> Entry<'a> {
    pub fn new(mode: &'a Mode, source: &'a Source, choice: &RuleChoice, case: Case) -> Self {
        let attempts: Vec<_> = permitted(mode, choice)
            .map(|rule| Attempt { rule, outcome: judge(rule, &case, &mode.bands) })
            .collect();
        let better = |best: usize, next: usize| {
            if attempts[next].rank() < attempts[best].rank() { next } else { best }
        };
        // With no value from any method, name the one made for this distance.
        let fallback = if case.is_portable() { 0 } else { attempts.len().saturating_sub(1) };
        let chosen = (0..attempts.len()).fold(fallback, better);
        Self { mode, source, case, attempts, chosen }
    }

    pub fn chosen(&self) -> &Attempt {
        &self.attempts[self.chosen]
    }

    pub fn judged(&self) -> Option<&Judged> {
        self.chosen().outcome.as_ref().ok()
    }

    /// A mobile device is never advised to come closer than 20 cm.
    pub fn advisable(&self, distance: Distance) -> Distance {
        if self.case.is_portable() { distance } else { distance.max(MOBILE_DISTANCE) }
    }

    pub fn lacks_gain(&self) -> bool {
        self.attempts.iter().any(|attempt| matches!(attempt.outcome, Err(Refusal::NeedsGain)))
    }

    /// Moves to the passing method that adds least to a sum. No other sum can suffer from that.
    pub fn lower_term(&mut self, exemptions_only: bool) {
        for (index, attempt) in self.attempts.iter().enumerate() {
            let allowed = attempt.passes() && (attempt.rule.method.is_exemption() || !exemptions_only);
            let current = self.attempts[self.chosen].term();
            if allowed && attempt.term().is_some_and(|term| current.is_none_or(|current| term < current)) {
                self.chosen = index;
            }
        }
    }

    /// Each other permitted method, with why it was not used.
    pub fn passed_over(&self) -> impl Iterator<Item = (&'static MethodRule, Cow<'static, str>)> {
        let chosen = self.chosen();
        let others = self.attempts.iter().filter(|attempt| attempt.rule.method != chosen.rule.method);
        others.map(move |attempt| {
            let reason = match &attempt.outcome {
                Err(refusal) => return (attempt.rule, refusal.reason()),
                Ok(_) if !attempt.passes() => "the source does not meet it",
                Ok(_) if attempt.rank() < chosen.rank() && attempt.term().is_none() => {
                    "it gives no term for the simultaneous sum"
                }
                Ok(_) if attempt.rank() < chosen.rank() => "it would add more to the simultaneous sum",
                Ok(_) if !attempt.rule.method.is_exemption() => {
                    "an exemption applies, so no evaluation is needed"
                }
                Ok(_) => "it is met too, but with no more margin",
            };
            (attempt.rule, reason.into())
        })
    }
}

//! One source, worked through from its stated power to its verdict.

use super::level::Level;
use super::rule::Rule;
use super::vote::{Key, Votes};
use super::{Comparison, DOUBTED};
use crate::review::figure::{Finding, Status};
use crate::review::span::Span;
use crate::review::transcript::{Id, Kind, Mention, Role, Source, Standing};
use crate::rules::Method;
use crate::units::{Band, Distance};
use std::collections::HashSet;

/// One claim, checked.
#[derive(Debug, Clone)]
pub struct Check {
    pub id: Id,
    pub quantity: &'static str,
    pub status: Status,
    /// In the base unit.
    pub right: Option<Span>,
    pub uses: Vec<Id>,
    /// Inputs that the report does not state, each with the value that was taken.
    pub assumed: Vec<(&'static str, String)>,
    pub cause: Option<String>,
    pub working: Option<String>,
    pub verdict_changes: Option<bool>,
    pub sheet: Option<usize>,
}

impl Check {
    pub fn new(id: Id, mention: &Mention, status: Status, right: Option<Span>) -> Self {
        let (quantity, uses, assumed) = (mention.quantity(), Vec::new(), Vec::new());
        Self {
            id,
            quantity,
            status,
            right,
            uses,
            assumed,
            cause: None,
            working: None,
            verdict_changes: None,
            sheet: None,
        }
    }

    pub fn is_result(&self) -> bool {
        matches!(self.quantity, "value" | "min_distance")
    }

    pub fn because(&mut self, cause: &str) {
        self.cause = Some(cause.to_owned());
    }

    /// Whether it differs by more than a factor of two.
    pub fn is_far_out(&self, comparison: &Comparison) -> bool {
        let is_near = |right: Span| (0.5..2.0).contains(&(comparison.mention(self.id).base() / right.mid));
        self.status == Status::Differs && !self.right.is_some_and(is_near)
    }

    pub fn doubt(&mut self) {
        (self.status, self.right, self.verdict_changes, self.working) = (Status::Unread, None, None, None);
        self.because(DOUBTED);
    }
}

/// A result, a limit or a ratio, with the value that it should have.
#[derive(Debug, Clone, Copy)]
pub struct Known {
    pub id: Id,
    pub right: Span,
}

/// An input, with the mention that states it unless it is assumed.
#[derive(Debug, Clone, Copy)]
pub struct Stated<T> {
    pub value: T,
    pub id: Option<Id>,
}

pub struct Sheet<'a> {
    pub source: &'a Source,
    pub checks: Vec<Check>,
    pub findings: Vec<Finding>,
    pub levels: Vec<Level>,
    /// A power that is set against a threshold is one of these.
    pub results: Vec<Known>,
    pub limits: Vec<Known>,
    pub ratio: Option<Known>,
    /// Its results only repeat those of earlier sheets.
    pub repeats: bool,
    pub method: Option<Method>,
    pub rule: Option<Rule>,
    pub band: Option<Stated<Band>>,
    pub distance: Option<Stated<Distance>>,
    /// The power that the result rests on.
    pub used: Option<Level>,
    pub is_reflected: bool,
    /// The right result over the right limit, and the same as printed.
    pub share: Option<(Span, Span)>,
    pub passes: Option<bool>,
    pub passes_as_printed: Option<bool>,
}

impl<'a> Sheet<'a> {
    fn new(source: &'a Source) -> Self {
        Self {
            source,
            checks: Vec::new(),
            findings: Vec::new(),
            levels: Vec::new(),
            results: Vec::new(),
            limits: Vec::new(),
            ratio: None,
            repeats: false,
            method: None,
            rule: None,
            band: None,
            distance: None,
            used: None,
            is_reflected: false,
            share: None,
            passes: None,
            passes_as_printed: None,
        }
    }

    pub fn is_source(&self) -> bool {
        self.method.is_some() && !self.repeats
    }

    /// Whether its result matches, or else its limit and a power, so that its columns are rightly read.
    pub fn bears_out(&self) -> bool {
        let matching = || self.checks.iter().filter(|check| check.status == Status::Match);
        let has_power = matching().any(|check| self.levels.iter().any(|level| level.id == check.id));
        matching().any(|check| check.is_result() || check.quantity == "limit" && has_power)
    }

    /// Withdraws the differences that are more likely our misreading than the report's slips.
    pub fn doubt(&mut self, comparison: &Comparison, standing: Standing, is_borne_out: bool) {
        let is_wild = |check: &Check| {
            let mention = comparison.mention(check.id);
            let is_bare_limit = mention.role == Role::Limit && mention.kind() == Kind::Bare;
            check.cause.is_none()
                && (check.is_far_out(comparison) || check.status == Status::Differs && is_bare_limit)
        };
        if standing == Standing::Guessed && !is_borne_out {
            let mut checks = std::mem::take(&mut self.checks);
            checks.retain(Check::is_result);
            checks.iter_mut().for_each(Check::doubt);
            *self = Self { checks, ..Self::new(self.source) };
        }
        // Figures that are out by the same factor are one fault.
        let apart = |check: &Check| {
            check.right.map(|right| {
                (10.0 * libm::log10(comparison.mention(check.id).base() / right.mid)).abs().round() as i64
            })
        };
        let is_lost =
            self.checks.iter().filter(|check| is_wild(check)).map(apart).collect::<HashSet<_>>().len() > 2;
        let is_doubted = |check: &&mut Check| {
            is_lost && check.status == Status::Differs || standing == Standing::Guessed && is_wild(check)
        };
        if self.checks.iter_mut().filter(is_doubted).map(Check::doubt).count() > 0 {
            (self.passes, self.passes_as_printed, self.share) = (None, None, None);
            self.findings.clear();
        }
    }
}

/// A sheet while it is being filled in.
pub struct Work<'a, 'b> {
    pub so_far: &'b Comparison<'a>,
    /// What the rows of its table agree on.
    pub votes: Option<&'b Votes>,
    pub sheet: Sheet<'a>,
    /// The readings that gave a printed figure, each with the figure.
    pub fits: Vec<(Id, Key)>,
    /// Values of an unstated input that would give its result.
    pub guesses: Vec<(Role, f64)>,
    /// Inputs that are wrong conversions of others.
    pub discarded: Vec<Id>,
}

impl<'a, 'b> Work<'a, 'b> {
    pub fn run(so_far: &'b Comparison<'a>, source: &'a Source, votes: Option<&'b Votes>) -> Self {
        let mut work = Self {
            so_far,
            votes,
            sheet: Sheet::new(source),
            fits: Vec::new(),
            guesses: Vec::new(),
            discarded: Vec::new(),
        };
        work.borrow_levels();
        type Step<'a, 'b> = (fn(Role) -> bool, fn(&mut Work<'a, 'b>, Id));
        let steps: [Step; 6] = [
            (|role| role == Role::Distance, Self::distance),
            (|role| role == Role::Gain, Self::gain),
            (Role::is_level, Self::power),
            (|role| role == Role::Value, Self::value),
            (|role| role == Role::Limit, Self::limit),
            (|role| role == Role::Step, Self::step),
        ];
        for (wanted, check) in steps {
            source
                .figures
                .iter()
                .filter(|&&id| wanted(so_far.mention(id).role))
                .for_each(|&id| check(&mut work, id));
        }
        work.compared_power();
        work.own(Role::Ratio).into_iter().for_each(|id| work.ratio(id));
        source.figures.iter().for_each(|&id| work.margin(id));
        work.conclude();
        work
    }

    pub fn mention(&self, id: Id) -> &'a Mention {
        self.so_far.mention(id)
    }

    pub fn accepts(&self, right: Span, id: Id) -> bool {
        self.so_far.allowance.accepts(right, self.mention(id))
    }

    /// The values that a figure may stand for.
    pub fn input(&self, id: Id) -> Span {
        self.so_far.allowance.input(self.mention(id))
    }

    /// What a later step may have started from.
    pub fn carried(&self, right: Span, id: Id) -> Span {
        right.carried(self.mention(id).to_base(self.mention(id).rounding()))
    }

    pub fn record(&mut self, id: Id, status: Status, right: Option<Span>) -> &mut Check {
        let at = self.sheet.checks.len();
        self.sheet.checks.push(Check::new(id, self.mention(id), status, right));
        &mut self.sheet.checks[at]
    }

    /// Records whether `right` is what is printed.
    pub fn judge(&mut self, id: Id, right: Span) -> &mut Check {
        self.record(id, if self.accepts(right, id) { Status::Match } else { Status::Differs }, Some(right))
    }

    pub fn unread(&mut self, id: Id, why: &str) {
        self.record(id, Status::Unread, None).because(why);
    }

    /// Checks a figure by its working alone.
    pub fn arithmetic(&mut self, id: Id) -> Option<Span> {
        let (right, holds) = self.so_far.allowance.worked(self.mention(id))?;
        let cause = super::cause::Suspects::default().explain(self.mention(id), right, 1.0);
        self.judge(id, right).cause =
            (!holds).then(|| cause.unwrap_or("its own working gives another figure".to_owned()));
        Some(right)
    }

    /// Prose loses signs too easily for an unknown formula to be called wrong.
    fn step(&mut self, id: Id) {
        if self.sheet.source.is_row
            || self.so_far.allowance.worked(self.mention(id)).is_some_and(|(_, holds)| holds)
        {
            self.arithmetic(id);
        }
    }
}

//! Figures in sentences, in label-and-value lines and in worked lines.

use super::cell::Cell;
use super::expression::{Shape, Worked};
use super::label::{Label, Role, Stage};
use super::measure::{Kind, Measure};
use super::token::{self, Printed, Token};
use super::working::{starts_working, working};
use super::{Item, Mention, Scan};
use std::rc::Rc;

const LONGEST_LABEL: usize = 12;
const ABBREVIATIONS: [&str; 8] = ["max", "min", "calc", "freq", "no", "ant", "approx", "avg"];
/// Words that may stand between a figure and the same figure in another unit.
const RESTATING: [&str; 4] = ["ie", "equal", "equals", "or"];

/// Words that may stand between a result and its limit.
const COMPARING: [&str; 8] = ["which", "is", "well", "less", "lower", "than", "below", "under"];

pub fn ends_sentence(tokens: &[Token], at: usize) -> bool {
    let abbreviated = at > 0 && tokens[at - 1].word().is_some_and(|word| ABBREVIATIONS.contains(&word));
    tokens[at].is(".") && !abbreviated && tokens.get(at + 1).is_none_or(|next| next.spaced || next.is_break())
}

/// A total of powers or of times is no sum of shares, unless it is set against 1.
fn names_a_sum(label: &Label, of_shares: bool, against_one: bool) -> bool {
    of_shares && label.has(&["ratio", "mpe"])
        || against_one && label.has(&["sum", "total", "simultan", "combined"])
}

struct Reader<'a> {
    tokens: &'a [Token],
    scan: &'a mut Scan,
    /// The words since the last figure.
    near: Vec<&'a str>,
    /// The words before the first of a chain of equals signs.
    subject: Option<Vec<&'a str>>,
    /// The words of a line that leads into a list, such as "The radiated power is".
    intro: Vec<&'a str>,
    /// The last mention, and the token after it.
    last: Option<(Mention, usize)>,
}

pub fn read(tokens: &[Token], scan: &mut Scan) {
    let mut worked: Vec<Option<Rc<Worked>>> = vec![None; tokens.len()];
    let mut is_operand = vec![false; tokens.len()];
    for equals in (0..tokens.len()).filter(|&at| tokens[at].is("=")) {
        let at = equals + 1 + usize::from(tokens.get(equals + 1).is_some_and(Token::is_break));
        let result = tokens.get(at).and_then(Token::number).filter(|_| !starts_working(tokens, at));
        if let Some((expression, start)) = result.and_then(|result| working(tokens, equals, result)) {
            is_operand[start..equals].fill(true);
            worked[at] = Some(Rc::new(expression));
        }
    }
    let mut reader = Reader { tokens, scan, near: Vec::new(), subject: None, intro: Vec::new(), last: None };
    let mut at = 0;
    while let Some(token) = tokens.get(at) {
        at += match &token.kind {
            token::Kind::Number(_) | token::Kind::Sign('±') => {
                reader.figure(at, worked[at].take(), is_operand[at] || starts_working(tokens, at))
            }
            _ => {
                reader.pass(at);
                1
            }
        };
    }
}

impl<'a> Reader<'a> {
    fn pass(&mut self, at: usize) {
        let (token, before) =
            (&self.tokens[at], self.tokens[..at].iter().rev().take(4).find(|token| !token.is_break()));
        let starts_line = at > 0 && self.tokens[at - 1].is_break();
        let after_figure = before.is_some_and(|before| before.number().is_some());
        match &token.kind {
            token::Kind::Break if starts_line => self.intro.clear(),
            token::Kind::Break
                if self.near.len() > 2
                    && before.is_some_and(|last| {
                        last.is(":") || matches!(last.word(), Some("is" | "are" | "of"))
                    }) =>
            {
                self.intro.clone_from(&self.near)
            }
            token::Kind::Word(word, capital) => {
                if self.near.len() > 1 && !starts_line {
                    self.intro.clear();
                }
                if starts_line
                    && *capital
                    && (!self.intro.is_empty() || !before.is_some_and(|before| before.is(":=/(")))
                {
                    (self.near, self.subject) = (Vec::new(), None);
                } else if after_figure {
                    self.subject = None;
                }
                self.near.push(word);
            }
            token::Kind::Sign('=') if self.subject.is_none() && !self.near.is_empty() => {
                self.subject = Some(self.near.clone())
            }
            token::Kind::Sign(';') => (self.near, self.subject) = (Vec::new(), None),
            token::Kind::Sign(',') if after_figure => self.subject = None,
            _ if ends_sentence(self.tokens, at) => (self.near, self.subject) = (Vec::new(), None),
            _ => {}
        }
    }

    fn label(&self, after_equals: bool) -> Label {
        let words = self.subject.as_ref().filter(|_| after_equals).unwrap_or(&self.near);
        let intro = self.intro.iter().filter(|_| words.len() <= 2 && *words != self.intro);
        let words: Vec<&str> = intro.chain(words).copied().collect();
        Label::new(words[words.len().saturating_sub(LONGEST_LABEL)..].iter().copied())
    }

    /// Reads the figure at `at`, and gives the number of its tokens.
    fn figure(&mut self, at: usize, worked: Option<Rc<Worked>>, is_operand: bool) -> usize {
        let tokens = self.tokens;
        let Some((cell, length)) = Cell::read(&tokens[at..]) else { return 1 };
        let mut before = tokens[..at].iter().rev().take(6).filter(|token| !token.is_break());
        let lead = before.clone().next();
        let heading = before.find(|token| !token.is(":=")).and_then(Token::unit);
        let label = Rc::new(self.label(lead.is_some_and(|lead| lead.is("=")) && !is_operand));
        let is_duty = cell.slashed && (label.has(&["duty"]) || self.label(true).has(&["duty"]));
        // What follows a bracket or a slash is read as a figure of its own.
        let length = match () {
            () if is_duty || cell.number.is_none() => length,
            () if is_operand || cell.upper.is_none() && cell.tolerance.is_none() => 1,
            () => tokens[at..at + length].iter().position(|token| token.is("(/")).unwrap_or(length),
        };
        let after = &tokens[at + length..];
        if let Some(number) = &cell.number {
            let unit = number.unit.or(cell
                .upper
                .as_ref()
                .or(cell.tolerance.as_ref())
                .filter(|_| length > 1)
                .and_then(|other| other.unit));
            let unit = unit
                .map(|unit| {
                    if unit == Measure::DB && cell.tolerance.is_some() {
                        heading.unwrap_or(unit)
                    } else {
                        unit
                    }
                })
                .or(heading.filter(|_| !is_operand));
            let mut mention =
                Mention::new(number, unit.unwrap_or(Measure::BARE), Role::Step, &label, cell.line);
            mention.stated = lead.is_some_and(|lead| lead.is("=:"))
                || after.first().is_none_or(Token::is_break) && !label.ends_with(&["is", "of", "at", "be"]);
            (mention.given, mention.bound) = (is_operand, lead.is_some_and(|lead| lead.is("<≤>≥")));
            mention.upper = cell.upper.clone().filter(|_| length > 1);
            mention.worked = worked;
            if let (true, Some(period)) = (is_duty, &cell.second) {
                let share = Printed {
                    value: number.value / period.value,
                    half: 0.0,
                    text: format!("{}/{}", number.text, period.text),
                    unit: None,
                };
                mention = Mention::new(&share, Measure::BARE, Role::Duty, &label, cell.line);
            }
            if let Some(mut mention) = self.classified(mention, at, after) {
                if cell.tolerance.is_some() && matches!(mention.stage(), Some(Stage::Plain | Stage::TuneUp)) {
                    mention.role = Role::Power(Stage::Nominal);
                }
                self.add(mention, at + length);
            }
        }
        let unit = |tolerance: &Printed| match tolerance
            .unit
            .or(cell.number.as_ref().and_then(|number| number.unit))
            .or(heading)?
        {
            unit if unit == Measure::PERCENT && label.has(&["power", "toleran"]) => Some(unit),
            unit => (unit.is_level() && unit.kind != Kind::Gain && !label.has(&["uncertainty", "gain"]))
                .then_some(Measure::DB),
        };
        if let Some((tolerance, unit)) = cell
            .tolerance
            .as_ref()
            .filter(|_| length > 1)
            .and_then(|tolerance| Some((tolerance, unit(tolerance)?)))
        {
            self.add(Mention::new(tolerance, unit, Role::Tolerance, &label, cell.line), at + length);
        }
        // "The limit at 915 MHz is" still names what comes next.
        let is_aside = lead.is_some_and(|lead| lead.is("@(") || matches!(lead.word(), Some("at" | "for")))
            && cell
                .number
                .as_ref()
                .and_then(|number| number.unit)
                .is_some_and(|unit| matches!(unit.kind, Kind::Frequency | Kind::Distance));
        if cell.number.as_ref().is_none_or(|number| number.unit.is_some() || heading.is_some()) && !is_aside
            || after.first().is_none_or(Token::is_break)
        {
            self.near.clear();
        }
        length
    }

    fn add(&mut self, mention: Mention, end: usize) {
        if let Some(worked) = &mention.worked {
            let operands = match &worked.shape {
                Shape::Exclusion { power, distance, frequency } => vec![
                    (frequency, Role::Frequency),
                    (distance, Role::Distance),
                    (power, Role::Power(Stage::Plain)),
                ],
                Shape::ExclusionThreshold { distance, frequency } => {
                    vec![(frequency, Role::Frequency), (distance, Role::Distance)]
                }
                _ => Vec::new(),
            };
            for (number, role) in operands {
                let unit = number.unit.unwrap_or(match role {
                    Role::Frequency => Measure::GHZ,
                    Role::Distance => Measure::MM,
                    _ => Measure::MW,
                });
                let id = self.scan.add(Mention {
                    given: true,
                    ..Mention::new(number, unit, role, &Rc::default(), mention.line)
                });
                self.scan.items.push(Item::Statement(id));
            }
        }
        self.last = Some((mention.clone(), end));
        let id = self.scan.add(mention);
        self.scan.items.push(Item::Statement(id));
    }

    /// The last mention, if only `signs` and the words for "that is" lie between it and `at`.
    fn adjoining(&self, at: usize, signs: &str) -> Option<&Mention> {
        let (last, end) = self.last.as_ref()?;
        let between = self
            .tokens
            .get(*end..at)
            .filter(|between| between.len() < 6 && between.iter().any(|token| !token.is_break()))?;
        between
            .iter()
            .all(|token| {
                token.is(signs)
                    || token.is_break()
                    || token.unit().is_some()
                    || token.word().is_some_and(|word| RESTATING.contains(&word))
            })
            .then_some(last)
    }

    fn classified(&self, mut mention: Mention, at: usize, after: &[Token]) -> Option<Mention> {
        let next_words = Label::new(after.iter().take(4).map_while(Token::word));
        let compared_with = |limits: &[f64]| {
            let links = |token: &&Token| {
                token.is("<≤>(),") || token.word().is_some_and(|word| COMPARING.contains(&word))
            };
            let next = after.iter().take(7).find(|token| !links(token));
            next.and_then(Token::number)
                .is_some_and(|next| next.unit.is_none() && limits.contains(&next.value))
        };
        let (label, twin) = (mention.label.clone(), self.adjoining(at, "=(~/,."));
        let shape = mention.worked.as_ref().map(|worked| &worked.shape);
        let (unit, role) = match (shape, mention.kind()) {
            _ if mention.role == Role::Duty => (mention.unit, Role::Duty),
            (Some(Shape::Exclusion { .. }), _) => (Measure::BARE, Role::Value),
            (Some(Shape::ExclusionThreshold { .. }), _) => (Measure::MW, Role::Limit),
            (Some(Shape::Shares), Kind::Bare | Kind::Density)
                if compared_with(&[1.0])
                    || mention.kind() == Kind::Density
                    || label.has(&["ratio", "sum", "total", "simultan", "mpe"])
                    || mention.number.value < 1.0 =>
            {
                (mention.unit, Role::Sum)
            }
            (Some(Shape::Density { .. }), Kind::Bare | Kind::Power) => (Measure::MW_CM2, Role::Value),
            (_, Kind::Bare) if mention.given => return None,
            (_, Kind::Bare | Kind::Factor)
                if mention.unit != Measure::PERCENT && self.is_gain(&mention, twin) =>
            {
                let (unit, or_unit) = if mention.unit == Measure::DB {
                    (Measure::DBI, None)
                } else {
                    (Measure::NUMERIC, Some(Measure::DBI))
                };
                mention.or_unit =
                    or_unit.filter(|_| !label.has(&["meric", "line", "ratio"]) && twin.is_none());
                (if mention.number.value <= 0.0 { Measure::DBI } else { unit }, Role::Gain)
            }
            (_, Kind::Bare) => {
                let is_decimal = !mention.number.is_whole() && ![3.0, 7.5].contains(&mention.number.value);
                let role = match label.role(mention.unit) {
                    _ if mention.unit == Measure::PERCENT && next_words.has(&["duty"]) => Some(Role::Duty),
                    Some(role @ (Role::Duty | Role::Tolerance)) => {
                        Some(role).filter(|_| mention.unit == Measure::PERCENT || mention.number.value <= 1.0)
                    }
                    _ if is_decimal && compared_with(&[3.0, 7.5]) => Some(Role::Value),
                    role if is_decimal
                        && names_a_sum(&label, role == Some(Role::Sum), compared_with(&[1.0]))
                        && (mention.stated || label.ends_with(&["is"])) =>
                    {
                        Some(Role::Sum)
                    }
                    Some(Role::Value) if is_decimal && mention.stated && mention.number.value < 100.0 => {
                        Some(Role::Value)
                    }
                    _ => None,
                };
                (mention.unit, role?)
            }
            (_, Kind::Power) if mention.given => (mention.unit, Role::Power(Stage::Plain)),
            (_, Kind::Power | Kind::Density | Kind::Electric)
                if mention.bound
                    || next_words.has(&["limit", "threshold"]) && !mention.stated
                    || label.ends_with(&["than", "below", "exceed", "under"])
                    || label.ends_with(&["most"])
                        && !label.has(&["deliver", "transmits", "radiates", "emits", "output"]) =>
            {
                mention.stated = self.adjoining(at, "<≤)").is_some_and(|last| last.kind() == mention.kind());
                (mention.unit, Role::Limit)
            }
            (_, Kind::Power)
                if next_words.ends_with(&["eirp", "erp"])
                    || after
                        .first()
                        .and_then(Token::word)
                        .is_some_and(|word| matches!(word, "eirp" | "erp"))
                        && !mention.stated =>
            {
                (mention.unit, Label::new(after[0].word()).role(mention.unit)?)
            }
            _ => (mention.unit, label.role(mention.unit).or(shape.map(|_| Role::Step))?),
        };
        let twin = twin.filter(|last| {
            last.kind() == unit.kind && last.unit != unit && !mention.given && mention.worked.is_none()
        });
        let role = twin.map_or(role, |last| last.role);
        let upper = mention.upper.clone();
        let number = upper.as_ref().filter(|_| unit.kind != Kind::Frequency).unwrap_or(&mention.number);
        let fresh = Mention::new(number, unit, role, twin.map_or(&label, |last| &last.label), mention.line);
        Some(Mention {
            number: fresh.number,
            unit: fresh.unit,
            label: fresh.label,
            role,
            restates: twin.is_some(),
            upper: upper.filter(|_| unit.kind == Kind::Frequency),
            ..mention
        })
    }

    fn is_gain(&self, mention: &Mention, twin: Option<&Mention>) -> bool {
        let label = &mention.label;
        let named = label.ends_with(&["gain", "g"])
            || mention.stated && label.has(&["gain"]) && !label.has(&["margin", "loss"]);
        named
            || mention.kind() == Kind::Bare
                && mention.stated
                && twin.is_some_and(|last| last.role == Role::Gain && last.unit.is_level())
    }
}

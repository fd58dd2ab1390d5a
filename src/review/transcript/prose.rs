//! Figures in sentences, in label-and-value lines and in worked lines, each with the words that lead to it.

use super::cell::Cell;
use super::expression::{Shape, Worked};
use super::label::{Label, Role, Stage};
use super::measure::{Kind, Measure};
use super::mention::Mention;
use super::scan::{Item, Scan};
use super::sense::Around;
use super::token::{self, DecimalMark, Printed, Token};
use super::topic::Topic;
use super::working::{starts_working, working};
use crate::tables::Word;
use std::rc::Rc;

const LONGEST_LABEL: usize = 12;
const ABBREVIATIONS: [&str; 8] = ["max", "min", "calc", "freq", "no", "ant", "approx", "avg"];

pub fn ends_sentence(tokens: &[Token], at: usize) -> bool {
    let abbreviated = at > 0 && tokens[at - 1].word().is_some_and(|word| ABBREVIATIONS.contains(&word));
    tokens[at].is(".") && !abbreviated && tokens.get(at + 1).is_none_or(|next| next.spaced || next.is_break())
}

struct Reader<'a> {
    tokens: &'a [Token],
    scan: &'a mut Scan,
    /// The words since the last figure.
    near: Vec<&'a Token>,
    /// The words before the first of a chain of equals signs.
    subject: Option<Vec<&'a Token>>,
    /// The words of a line that leads into a list, such as "The radiated power is".
    intro: Vec<&'a Token>,
    /// The last mention, and the token after it.
    last: Option<(Mention, usize)>,
    /// The first token that may name the radio of the next figure.
    topic_from: usize,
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
    let mut reader = Reader {
        tokens,
        scan,
        near: Vec::new(),
        subject: None,
        intro: Vec::new(),
        last: None,
        topic_from: 0,
    };
    let mut at = 0;
    while let Some(token) = tokens.get(at) {
        at += match &token.kind {
            token::Kind::Number(_) | token::Kind::Sign('±') => {
                reader.figure(at, worked[at].take(), is_operand[at] || starts_working(tokens, at))
            }
            _ => reader.pass(at),
        };
    }
}

/// The inputs that a sub-heading gives the rows under it, and whether it holds nothing else.
pub fn inputs(tokens: &[Token], mark: DecimalMark) -> (Vec<Mention>, bool) {
    let mut scan = Scan { mark, ..Scan::default() };
    read(tokens, &mut scan);
    let is_plain = scan.mentions.iter().all(|mention| mention.role.is_input());
    let is_input =
        |mention: &Mention| mention.role.is_input() && !mention.role.is_level() && !mention.is_vague();
    let given = |mention| Mention { given: true, in_table: true, stated: false, ..mention };
    (scan.mentions.into_iter().filter(is_input).map(given).collect(), is_plain)
}

impl<'a> Reader<'a> {
    /// Takes in a token that is no figure, and gives its length.
    fn pass(&mut self, at: usize) -> usize {
        let token = &self.tokens[at];
        let before = self.tokens[..at].iter().rev().take(4).find(|token| !token.is_break());
        let starts_line = at > 0 && self.tokens[at - 1].is_break();
        let after_figure = before.is_some_and(|before| before.number().is_some());
        let leads_on =
            || before.is_some_and(|last| last.is(":") || matches!(last.word(), Some("is" | "are" | "of")));
        match &token.kind {
            token::Kind::Break if starts_line => self.intro.clear(),
            token::Kind::Break if self.near.len() > 2 && leads_on() => self.intro.clone_from(&self.near),
            token::Kind::Word(..) => {
                if self.near.len() > 1 && !starts_line {
                    self.intro.clear();
                }
                let is_open = self.intro.is_empty() && before.is_some_and(|before| before.is(":=/("));
                if starts_line && token.is_capital() && !is_open {
                    (self.near, self.subject) = (Vec::new(), None);
                } else if after_figure {
                    self.subject = None;
                }
                self.near.push(token);
            }
            token::Kind::Sign('=') if self.subject.is_none() && !self.near.is_empty() => {
                self.subject = Some(self.near.clone())
            }
            token::Kind::Sign(';') => (self.near, self.subject) = (Vec::new(), None),
            token::Kind::Sign(',') if after_figure => self.subject = None,
            _ if ends_sentence(self.tokens, at) => (self.near, self.subject) = (Vec::new(), None),
            _ => {}
        }
        if token.is_break() || token.is(";") || ends_sentence(self.tokens, at) {
            self.topic_from = self.topic_from.max(at + 1);
        }
        1
    }

    fn label(&self, after_equals: bool) -> Label {
        let words = self.subject.as_ref().filter(|_| after_equals).unwrap_or(&self.near);
        let is_intro = words.first().zip(self.intro.first()).is_some_and(|(a, b)| std::ptr::eq(*a, *b));
        let intro = self.intro.iter().filter(|_| words.len() <= 2 && !is_intro);
        let words: Vec<&Token> = intro.chain(words).copied().collect();
        Label::of(words[words.len().saturating_sub(LONGEST_LABEL)..].iter().copied())
    }

    /// The radio of the figure from `at` to `end`, which is named before it, or after it behind "for" or a bracket.
    fn topic(&mut self, at: usize, end: usize, mention: &Mention) -> Topic {
        let after = &self.tokens[end..];
        let opens = after
            .first()
            .is_some_and(|next| next.is("(@") || matches!(next.word(), Some("for" | "at" | "in")));
        let goes_on = |token: &&Token| {
            !token.is_break()
                && !token.is(",;):=")
                && token.word() != Some("and")
                && token
                    .number()
                    .and_then(|number| number.unit)
                    .is_none_or(|unit| unit.kind == Kind::Frequency)
        };
        let trailing = &after[..after.iter().take(if opens { 8 } else { 0 }).take_while(goes_on).count()];
        let named = |tokens: &[Token]| {
            let name: String = tokens
                .iter()
                .map(|token| if token.spaced { format!(" {}", token.written()) } else { token.written() })
                .collect();
            let frequency = |number: &Printed| {
                number
                    .unit
                    .filter(|unit| unit.kind == Kind::Frequency)
                    .map(|unit| Mention::new(number, unit, Role::Frequency, &Rc::default()))
            };
            let stated = tokens
                .iter()
                .filter_map(Token::number)
                .filter_map(frequency)
                .filter(|named| named.base() > 100.0);
            let own = (mention.role == Role::Frequency).then(|| vec![mention.band()]);
            Topic::new(&name, own.unwrap_or_else(|| stated.map(|named| named.band()).collect()))
        };
        let behind = Some(named(trailing)).filter(|topic| {
            !topic.families.is_empty() || mention.role != Role::Frequency && !topic.bands.is_empty()
        });
        let ahead = &self.tokens[self.topic_from.clamp(at.saturating_sub(2 * LONGEST_LABEL), at)..at];
        if mention.role != Role::Frequency || behind.is_some() {
            self.topic_from = end + behind.as_ref().map_or(0, |_| trailing.len());
        }
        behind.unwrap_or_else(|| named(ahead))
    }

    /// Reads the figure at `at`, and gives the number of its tokens.
    fn figure(&mut self, at: usize, worked: Option<Rc<Worked>>, is_operand: bool) -> usize {
        let tokens = self.tokens;
        let Some((mut cell, length)) = Cell::read(&tokens[at..]) else { return 1 };
        let mut before = tokens[..at].iter().rev().take(6).filter(|token| !token.is_break());
        let (lead, heading) =
            (before.clone().next(), before.find(|token| !token.is(":=")).and_then(Token::unit));
        let label = Rc::new(self.label(lead.is_some_and(|lead| lead.is("=")) && !is_operand));
        let duty =
            cell.fraction().filter(|_| label.has(&[Word::Duty]) || self.label(true).has(&[Word::Duty]));
        // What follows a bracket or a slash is read as a figure of its own.
        let length = match () {
            () if duty.is_some() || cell.number.is_none() => length,
            () if is_operand || cell.upper.is_none() && cell.tolerance.is_none() => 1,
            () => tokens[at..at + length].iter().position(|token| token.is("(/")).unwrap_or(length),
        };
        if length == 1 {
            (cell.upper, cell.tolerance) = (None, None);
        }
        let (end, last) = (at + length, self.last.clone());
        let last = last.as_ref().and_then(|(last, from)| Some((last, tokens.get(*from..at)?)));
        let around = Around {
            label: &label,
            heading,
            lead,
            after: &tokens[end..],
            last,
            is_operand,
            starts_line: at > 0 && tokens[at - 1].is_break(),
        };
        let tolerance = around.tolerance(&cell);
        let is_aside = around.is_aside(&cell);
        let mention = match duty {
            Some(share) => Some(Mention::new(&share, Measure::BARE, Role::Duty, &label)),
            None => around.mention(&cell, worked),
        };
        let has_unit = cell.number.as_ref().is_none_or(|number| number.unit.is_some() || heading.is_some());
        for mention in mention.into_iter().chain(tolerance) {
            let topic = self.last.as_ref().filter(|_| mention.restates).map(|(last, _)| last.topic.clone());
            let topic = topic.unwrap_or_else(|| self.topic(at, end, &mention).into());
            self.add(Mention { topic, ..mention }, end);
        }
        if has_unit && !is_aside || tokens.get(end).is_none_or(Token::is_break) {
            self.near.clear();
        }
        length
    }

    /// The operands of a known formula go before its result, as inputs.
    fn add(&mut self, mention: Mention, end: usize) {
        let operands = match mention.worked.as_ref().map(|worked| &worked.shape) {
            Some(Shape::Exclusion { power, distance, frequency }) => vec![frequency, distance, power],
            Some(Shape::ExclusionThreshold { distance, frequency }) => vec![frequency, distance],
            _ => Vec::new(),
        };
        let roles = [
            (Role::Frequency, Measure::GHZ),
            (Role::Distance, Measure::MM),
            (Role::Power(Stage::Plain), Measure::MW),
        ];
        let operand = |(number, (role, unit)): (&Printed, (Role, Measure))| Mention {
            given: true,
            ..Mention::new(number, number.unit.unwrap_or(unit), role, &Rc::default())
        };
        let operands: Vec<Mention> = operands.into_iter().zip(roles).map(operand).collect();
        self.last = Some((mention.clone(), end));
        for mention in operands.into_iter().chain([mention]) {
            let id = self.scan.add(mention);
            self.scan.items.push(Item::Statement(id));
        }
    }
}

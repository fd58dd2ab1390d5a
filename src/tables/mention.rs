//! Figures that stand in running text: a title, a footnote, a remark or a heading.

use super::cell::{Dimension, is_figure, with_unit};
use super::heading::Heading;
use super::role::Role;
use super::vocabulary::Word;
use super::words::Words;
use std::ops::Range;

/// A figure with its unit, and what the words around it make of it.
#[derive(Debug, Clone)]
pub struct Mention {
    pub text: String,
    pub role: Role,
    pub words: Words,
    /// The clause that it stands in, which may name the band that it holds for.
    pub clause: String,
    /// The clause is a known label and the figure, and nothing else.
    pub is_plain: bool,
}

/// The unit at the start of `text`.
fn unit_at(text: &str) -> Option<&str> {
    let end = text.find(|c: char| !c.is_ascii_alphanumeric() && !"%/^μ".contains(c)).unwrap_or(text.len());
    let ends = [Some(end), text[..end].find('/')];
    ends.into_iter()
        .flatten()
        .map(|end| &text[..end])
        .find(|unit| *unit != "in" && Dimension::of(unit).is_some())
}

/// The end of the number at `start`, with any range or tolerance that follows it, and its first unit.
fn figure_at(text: &str, start: usize) -> (usize, Option<&str>) {
    const JOINS: [&str; 8] = ["+/-", "/-", "/+", "±", "~", "-", "to", "+"];
    let (mut end, mut unit) = (start, None);
    loop {
        let rest = text[end..].trim_start_matches(['±', '+', '-', '/', ' ', '~', 't', 'o']);
        let digits = rest.find(|c: char| !c.is_ascii_digit() && c != '.' && c != ',').unwrap_or(rest.len());
        end = text.len() - rest.len() + rest[..digits].trim_end_matches(['.', ',']).len();
        let after = text[end..].trim_start_matches(' ');
        if let Some(own) = unit_at(after) {
            (end, unit) = (text.len() - after.len() + own.len(), unit.or(Some(own)));
        }
        let rest = text[end..].trim_start_matches(' ');
        let next = JOINS.iter().find_map(|join| rest.strip_prefix(join)).map(str::trim_start);
        let goes_on = next.is_some_and(|next| {
            let own = unit_at(next.trim_start_matches(|c: char| c.is_ascii_digit() || " .,".contains(c)));
            let kinds = unit.and_then(Dimension::of).zip(own.and_then(Dimension::of));
            next.starts_with(|c: char| c.is_ascii_digit())
                && kinds.is_none_or(|(first, second)| first == second || rest.starts_with(['±', '+', '/']))
        });
        if !goes_on {
            return (end, unit);
        }
    }
}

/// Each number of `text` that is no part of a name, with its unit if it has one.
pub(super) fn figures(text: &str) -> Vec<(Range<usize>, Option<&str>)> {
    let (mut found, mut from) = (Vec::new(), 0);
    while let Some(digit) = text[from..].find(|c: char| c.is_ascii_digit()).map(|at| from + at) {
        let before = &text[from..digit];
        let signs = ["+/- ", "+/-", "± ", "±", "+", "-"];
        let sign = signs.iter().find(|sign| before.ends_with(**sign)).map_or("", |sign| sign);
        let is_joined = |text: &str| text.ends_with(|c: char| c.is_ascii_alphanumeric() || c == '^');
        let is_hyphen = sign == "-" && is_joined(&text[..digit - 1]);
        let start = if is_hyphen { digit } else { digit - sign.len() };
        let (end, unit) = figure_at(text, start);
        if is_joined(&text[..digit]) && unit.is_none_or(|_| text[digit..end].contains([' ', '-'])) {
            from = text[digit..].find(|c: char| !c.is_ascii_digit()).map_or(text.len(), |at| digit + at);
            continue;
        }
        found.push((start..end, unit));
        from = end.max(digit + 1);
    }
    found
}

/// The parts of `text` between line ends, semicolons and the ends of sentences.
fn clauses(text: &str) -> impl Iterator<Item = &str> {
    let parts = text.split(['\n', ';', '。']).flat_map(|part| part.split(", "));
    parts.flat_map(|part| {
        let is_end = |(at, _): &(usize, &str)| {
            let word = part[..*at].rsplit(' ').next().unwrap_or_default();
            (word.len() > 5 || Dimension::in_figure(word).is_some())
                && part[at + 2..].starts_with(char::is_uppercase)
        };
        let ends: Vec<usize> = part.match_indices(". ").filter(is_end).map(|(at, _)| at + 1).collect();
        let starts: Vec<usize> = [0].into_iter().chain(ends.iter().copied()).collect();
        starts.into_iter().zip(ends.into_iter().chain([part.len()])).map(|(start, end)| &part[start..end])
    })
}

fn in_clause(clause: &str) -> Vec<Mention> {
    let (found, mut mentions, mut from) = (figures(clause), Vec::new(), 0);
    for (index, (range, unit)) in found.iter().enumerate() {
        let (before, after) = (&clause[from..range.start], &clause[range.end..]);
        let figure = clause[range.clone()].trim();
        let label = Heading::new(before);
        let is_assigned =
            before.trim_end().ends_with([':', '=', ')']) && after.trim_matches(['.', ' ']).is_empty();
        let implied = match figure.starts_with(['±']) || figure.starts_with("+/-") {
            true => Some("dB"),
            false => label.unit.as_deref().filter(|_| is_assigned),
        };
        let Some(unit) = unit.or(implied).filter(|_| is_figure(figure)) else { continue };
        let next = found.get(index + 1).filter(|(_, unit)| unit.is_some()).map(|(next, _)| next.start);
        // What follows a figure tells of it only where no other figure follows.
        let trailing = Words::in_text(if next.is_some() { "" } else { after });
        let text = with_unit(figure, unit);
        let words =
            label.words.and(trailing.without(&[Word::Aside, Word::Limit, Word::Result, Word::Regulatory]));
        let words = if words.is_empty() { trailing } else { words };
        mentions.push(Mention {
            role: Role::of_mention(words, &text),
            text,
            words,
            clause: clause.to_owned(),
            is_plain: label.is_known && after.trim_matches(['.', ' ', ')']).is_empty(),
        });
        from = range.end;
    }
    mentions
}

/// Every figure of `text` that has a unit, of its own or in its label.
pub fn mentions(text: &str) -> Vec<Mention> {
    if !text.contains(|c: char| c.is_ascii_digit()) {
        return Vec::new();
    }
    clauses(&crate::units::parse::normalise(&text.replace('\n', ";"))).flat_map(in_clause).collect()
}

//! Figures that stand in running text: a title, a footnote, a remark or a heading.

use super::cell::{Dimension, is_figure, with_unit};
use super::figures::figures;
use super::heading::Heading;
use super::role::Role;
use super::vocabulary::Word;
use super::words::Words;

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

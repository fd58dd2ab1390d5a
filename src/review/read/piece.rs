//! A cell or a line of prose, and where each of its bytes stands.

use super::outline::{Outline, union};
use super::plain::plain;
use super::word::Word;
use crate::tables::Merged;
use std::ops::Range;
use std::sync::Arc;

/// The part of a line that a figure takes up.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Area {
    /// Left, bottom, right and top on a PDF's page, in points, as its annotations count them.
    Box([f32; 4]),
    /// Where there are no pages: bytes of the document's pieces, taken end to end.
    Bytes { start: usize, end: usize },
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Spot {
    /// An index into the document's lines.
    pub line: usize,
    pub area: Option<Area>,
}

/// Where one word of a piece came from.
#[derive(Debug, Clone)]
pub struct Origin {
    bytes: Range<usize>,
    line: usize,
    outline: Option<Outline>,
}

/// A cell, or a line of prose. Raised text is written `^(…)`.
#[derive(Debug, Clone, Default)]
pub struct Piece {
    pub text: String,
    /// The line on which it starts, as an index into the document's lines.
    pub line: usize,
    pub merged: Merged,
    pub is_heading: bool,
    /// Empty where it was not put together word by word.
    pub origins: Arc<[Origin]>,
    /// How many bytes the document's earlier pieces hold.
    pub offset: Option<usize>,
}

/// Roughly how wide `text` is drawn.
fn width(text: &str) -> f32 {
    let of = |c: char| match c {
        '^' => -1.2,
        '.' | ',' | ':' | ';' | '(' | ')' | '[' | ']' | '/' | '-' | 'i' | 'l' | 'I' | 't' | 'r' | 'f' => 0.55,
        'm' | 'M' | 'W' | 'w' | '%' => 1.6,
        'A'..='Z' => 1.25,
        '\u{2E80}'.. => 1.9,
        _ => 1.0,
    };
    text.chars().map(of).sum()
}

impl Piece {
    pub fn new(text: &str, line: usize) -> Self {
        Self { text: plain(text), line, ..Self::default() }
    }

    /// `line` is where it stands if it has no words.
    pub(super) fn of_words(words: &[Word], line: usize) -> Self {
        let piece = Self::of_parts(words.iter().map(|word| (word, false)));
        if piece.origins.is_empty() { Self { line, ..piece } } else { piece }
    }

    /// Each word comes with whether it is the rest of the one before.
    pub(super) fn of_parts<'a>(words: impl Iterator<Item = (&'a Word, bool)>) -> Self {
        let (mut text, mut origins) = (String::new(), Vec::<Origin>::new());
        for (word, is_rest) in words {
            let shown = plain(&word.text);
            if shown.trim().is_empty() {
                continue;
            }
            // A line may break after a hyphen or a stroke inside a word.
            let runs_on =
                |last: &Origin| last.line != word.line && last.bytes.len() > 2 && text.ends_with(['-', '/']);
            if origins.last().is_some_and(|last| !is_rest && !runs_on(last)) {
                text.push(' ');
            }
            let bytes = text.len()..text.len() + shown.len();
            origins.push(Origin { bytes, line: word.line, outline: word.outline });
            text += &shown;
        }
        let line = origins.first().map_or(0, |origin| origin.line);
        Self { text, line, origins: origins.into(), ..Self::default() }
    }

    pub(super) fn merged(&self, merged: Merged) -> Self {
        Self { merged, ..self.clone() }
    }

    /// The bytes `range` of the text, where they stand.
    pub fn part(&self, range: Range<usize>) -> Option<Self> {
        let moved = |origin: &Origin| {
            let Range { start, end } = origin.bytes;
            let bytes = start.max(range.start) - range.start..end.min(range.end).saturating_sub(range.start);
            (!bytes.is_empty()).then(|| Origin { bytes, ..origin.clone() })
        };
        Some(Self {
            text: self.text.get(range.clone())?.to_owned(),
            line: self.spot(range.clone()).line,
            origins: self.origins.iter().filter_map(moved).collect(),
            offset: self.offset.map(|offset| offset + range.start),
            ..Self::default()
        })
    }

    /// The lines that it stands on, perhaps with repeats.
    pub fn lines(&self) -> impl Iterator<Item = usize> {
        self.origins.iter().map(|origin| origin.line).chain([self.line])
    }

    /// Where the bytes `range` of the text stand. Of a range that wraps, this is the part on its first line.
    pub fn spot(&self, range: Range<usize>) -> Spot {
        let first = self.origins.partition_point(|origin| origin.bytes.end <= range.start);
        let line = self.origins.get(first).or(self.origins.last()).map_or(self.line, |origin| origin.line);
        let boxes = self.origins[first..]
            .iter()
            .take_while(|origin| origin.bytes.start < range.end && origin.line == line)
            .filter_map(|origin| self.box_within(origin, &range));
        let bytes = self.offset.map(|offset| Area::Bytes {
            start: offset + range.start.min(self.text.len()),
            end: offset + range.end.min(self.text.len()),
        });
        Spot { line, area: boxes.reduce(union).map(Area::Box).or(bytes) }
    }

    fn box_within(&self, origin: &Origin, range: &Range<usize>) -> Option<[f32; 4]> {
        let Range { start, end } = origin.bytes;
        let whole = width(self.text.get(start..end)?).max(0.1);
        let share = |at: usize| {
            self.text.get(start..at.clamp(start, end)).map(|text| (width(text) / whole).clamp(0.0, 1.0))
        };
        Some(origin.outline?.part(share(range.start).unwrap_or(0.0), share(range.end).unwrap_or(1.0)))
    }
}

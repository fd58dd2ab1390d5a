//! A grid's cells, and the figures and units in their text.

use super::vocabulary::Word;
use super::words::{Words, phrases};
use crate::units::Exposure;
use crate::units::parse::{self, normalise};

/// Whether a cell is a part of a merged one that began elsewhere, whose text it repeats.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Merged {
    #[default]
    No,
    Left,
    Above,
}

/// Where a cell stands in the grid that was given, from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default)]
pub struct Spot {
    pub row: usize,
    pub column: usize,
}

#[derive(Debug, Clone, Default)]
pub struct Cell {
    pub text: String,
    pub merged: Merged,
    pub spot: Spot,
}

pub type Grid = Vec<Vec<Cell>>;

impl Cell {
    /// It holds something that no other cell gave it.
    pub(super) fn is_own(&self) -> bool {
        self.merged == Merged::No && !self.text.is_empty()
    }
}

/// What a unit measures.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dimension {
    Power,
    /// Power in a bandwidth.
    Spectral,
    Gain,
    Decibel,
    Frequency,
    Distance,
    Percent,
    Field,
    Sar,
    /// Power density or magnetic field.
    Exposure,
}

impl Dimension {
    pub fn of(unit: &str) -> Option<Self> {
        // 1M and 20M name a data rate and a bandwidth.
        if unit.len() > 14 || unit == "M" || !unit.starts_with(|c: char| c.is_alphabetic() || c == '%') {
            return None;
        }
        let sample = format!("1 {unit}");
        let per_hertz = |(power, width): (&str, &str)| {
            Self::of(power.trim()) == Some(Self::Power) && width.to_lowercase().ends_with("hz")
        };
        Some(match () {
            () if unit == "%" => Self::Percent,
            // MW is refused in a cell, with its reason.
            () if unit == "MW" || parse::power(&sample).is_ok() => Self::Power,
            () if unit.split_once('/').is_some_and(per_hertz) => Self::Spectral,
            () if parse::gain(&sample).is_ok() => Self::Gain,
            () if parse::loss(&sample).is_ok() => Self::Decibel,
            () if parse::bands(&sample).is_ok() => Self::Frequency,
            () if parse::distance(&sample).is_ok() => Self::Distance,
            () if parse::field_reading(&format!("{sample} @ 3 m")).is_ok() => Self::Field,
            () => match parse::exposure(&sample).ok()? {
                Exposure::Sar(_) => Self::Sar,
                _ => Self::Exposure,
            },
        })
    }

    /// That of the first unit in a figure.
    pub fn in_figure(text: &str) -> Option<Self> {
        units(text).find_map(Self::of)
    }
}

/// The runs of a figure that are not numbers, signs or the words that join them.
fn units(text: &str) -> impl Iterator<Item = &str> {
    let runs = text.split(|c: char| !c.is_alphabetic() && !"%/^2".contains(c));
    let runs = runs.map(|run| run.trim_start_matches(['2', '/', '^']));
    let runs = runs.map(|run| {
        if run.contains("m2") || run.contains('^') { run } else { run.trim_end_matches(['2', '/']) }
    });
    runs.filter(|run| !matches!(*run, "" | "e" | "E" | "to" | "at" | "x"))
}

/// Whether `text` is one of the ways to fill a cell that has no value.
pub fn is_blank(text: &str) -> bool {
    let bare = text.trim_matches(['-', '/', '\\', '.', ' ', '_', '~']);
    bare.is_empty()
        || ["n/a", "na", "n.a", "none", "nil", "无", "無"].iter().any(|word| bare.eq_ignore_ascii_case(word))
}

/// Whether `text` is a number, or several, with nothing but units.
pub fn is_figure(text: &str) -> bool {
    let is_time =
        |unit: &str| unit.split('/').all(|part| matches!(part, "s" | "ms" | "us" | "μs" | "min" | "h"));
    text.trim_start_matches(['<', '≤', '>', '≥', '=', '±', '+', '-', '/', '.', ' '])
        .starts_with(|c: char| c.is_ascii_digit())
        && units(text).all(|unit| is_time(unit) || Dimension::of(unit).is_some())
}

/// `figure` with `unit`, unless it has one of its own.
pub fn with_unit(figure: &str, unit: &str) -> String {
    let own: Vec<&str> = units(figure).collect();
    let tolerance = figure.char_indices().skip(1).find(|(_, c)| matches!(c, '±' | '+')).map(|(at, _)| at);
    match (&own[..], tolerance) {
        ([], _) if unit == "%" && figure.contains(['/', ':']) || figure.contains('"') => figure.to_owned(),
        ([], _) => format!("{figure} {unit}"),
        ([own], Some(at))
            if units(&figure[..at]).next().is_none() && (*own == "%" || own.eq_ignore_ascii_case("db")) =>
        {
            format!(
                "{} {unit} {}",
                figure[..at].trim_end_matches([' ', '(']),
                figure[at..].trim_end_matches(')')
            )
        }
        _ => figure.to_owned(),
    }
}

/// Whether a line opens as a footnote does.
pub fn is_footnote(text: &str) -> bool {
    text.starts_with(['*', '#', '†', '‡', '^', '※'])
        || footnote_number(text).is_some()
        || phrases(text).first().is_some_and(|first| first.words.has(Word::Remark))
}

/// The 1 of a line that starts `(1)`, `1)` or `Note 1`.
fn footnote_number(text: &str) -> Option<char> {
    let (start, rest) = text.split_at(text.char_indices().take(10).find(|(_, c)| c.is_ascii_digit())?.0);
    let closes = rest[1..].starts_with([')', ']', ':']) || rest[1..].starts_with(". ");
    let opens = start.trim_matches(['(', '[', ' ']).is_empty() || Words::in_text(start).has(Word::Remark);
    rest.chars().next().filter(|_| opens && closes && rest.len() > 8)
}

/// `text` without a footnote mark at its end. A number in brackets is one only if there is such a footnote.
pub fn without_mark<'a>(text: &'a str, footnotes: &[char]) -> &'a str {
    let text = text.trim_end_matches(['*', '†', '‡', '※', ' ']);
    let open = text.trim_end_matches([')', ']']);
    let stem = open.trim_end_matches(|c: char| c.is_ascii_digit());
    let number = &open[stem.len()..];
    let noted = stem.trim_end().char_indices().rev().nth(3).filter(|(at, _)| {
        stem[*at..].trim_end().eq_ignore_ascii_case("note")
            && number.len() <= 2
            && !stem[..*at].ends_with(char::is_alphabetic)
    });
    let rest = match (stem.strip_suffix('^'), stem.strip_suffix(['(', '[']), noted) {
        (Some(rest), ..) if !rest.ends_with("/m") && !rest.to_lowercase().ends_with("cm") => rest,
        (_, Some(rest), _) if number.len() == 1 && number.starts_with(footnotes) => rest,
        (.., Some((at, _))) => stem[..at].trim_end_matches([' ', '(', '[', ',']),
        _ => text,
    };
    if rest.trim().is_empty() { text } else { rest.trim_end() }
}

/// Makes each cell's text plain, and takes the footnote marks off it.
pub fn remove_marks(grid: &mut Grid) {
    let mut footnotes = Vec::new();
    for cell in grid.iter_mut().flatten() {
        cell.text = cell.text.lines().map(normalise).collect::<Vec<_>>().join("\n");
        footnotes.extend(cell.text.lines().filter_map(footnote_number));
    }
    footnotes.sort_unstable();
    footnotes.dedup();
    for cell in grid.iter_mut().flatten() {
        cell.text.truncate(without_mark(&cell.text, &footnotes).len());
    }
}

//! The columns of a table that has no rules between them, and the headings over them.

use super::row::{Extent, Row};
use super::shape::{is_figure, names_a_unit, was_cut};
use super::word::{Word, joined};
use super::{Grid, Merged, Piece, plain::plain};
use std::ops::Range;

pub fn extent(words: &[Word]) -> Extent {
    (words.first().map_or(0.0, |word| word.left), words.last().map_or(0.0, |word| word.right))
}

fn overlap(a: Extent, b: Extent) -> f32 {
    a.1.min(b.1) - a.0.max(b.0)
}

/// How many of `columns` the words reach into.
pub fn spanned(columns: &[Extent], words: &[Word]) -> usize {
    columns.iter().filter(|&&column| overlap(column, extent(words)) > 0.0).count()
}

/// From left to right, with those that overlap joined.
pub fn merged(mut extents: Vec<Extent>) -> Vec<Extent> {
    extents.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut columns: Vec<Extent> = Vec::new();
    for (left, right) in extents {
        match columns.last_mut() {
            Some(last) if left < last.1 => last.1 = last.1.max(right),
            _ => columns.push((left, right)),
        }
    }
    columns
}

fn nearest(columns: &[Extent], words: &[Word]) -> usize {
    let (left, right) = extent(words);
    // Overlap decides, and between two columns that it does not touch, the nearer middle.
    let closeness = |column: &Extent| match overlap(*column, (left, right)) {
        shared if shared > 0.0 => shared,
        _ => -(column.0 + column.1 - left - right).abs(),
    };
    (0..columns.len()).max_by(|&a, &b| closeness(&columns[a]).total_cmp(&closeness(&columns[b]))).unwrap_or(0)
}

pub fn cells(row: &Row, columns: &[Extent]) -> Vec<Vec<Word>> {
    let phrases = row.phrases();
    // Headings are often not quite over their figures, but as many of them are.
    if phrases.len() == columns.len() {
        return phrases.into_iter().map(<[Word]>::to_vec).collect();
    }
    let mut cells = vec![Vec::new(); columns.len()];
    for phrase in phrases {
        for part in phrase.chunks(if spanned(columns, phrase) > 1 { 1 } else { phrase.len() }) {
            cells[nearest(columns, part)].extend_from_slice(part);
        }
    }
    cells
}

/// Where each column's heading stands. Its unit shows that, and the units come in the columns' order.
fn heading_places(header: &[Row], columns: &[Extent], first: &Row) -> Vec<Extent> {
    let is_unit = |word: &&Word| word.text.contains(['(', '[']) && names_a_unit(&plain(&word.text));
    let units = merged(
        header
            .iter()
            .flat_map(|row| &row.words)
            .filter(is_unit)
            .map(|word| (word.left, word.right))
            .collect(),
    );
    let apart = |a: Extent, b: Extent| (-overlap(a, b)).max(0.0) + 0.1 * (a.0 + a.1 - b.0 - b.1).abs();
    // For each count of units placed so far, the cheapest way and the places that it gives.
    let mut best: Vec<Option<(f32, Vec<Extent>)>> = vec![None; units.len() + 1];
    best[0] = Some((0.0, Vec::new()));
    for (&column, cell) in columns.iter().zip(cells(first, columns)) {
        let cell = joined(&cell);
        let takes_unit = cell.is_empty() || is_figure(&plain(&cell)) || cell.chars().count() == 1;
        for count in (0..=units.len()).rev() {
            let extend = |from: &Option<(f32, Vec<Extent>)>, place: Extent| {
                from.as_ref()
                    .map(|(cost, places)| (cost + apart(place, column), [&places[..], &[place]].concat()))
            };
            let taken =
                count.checked_sub(1).filter(|_| takes_unit).and_then(|last| extend(&best[last], units[last]));
            best[count] =
                taken.into_iter().chain(extend(&best[count], column)).min_by(|a, b| a.0.total_cmp(&b.0));
        }
    }
    best.pop().flatten().map_or_else(|| columns.to_vec(), |(_, places)| places)
}

/// The columns that `phrase` heads, if it is centred over several that have headings of their own `below`.
fn group(phrase: &[Word], places: &[Extent], below: &[Vec<Word>], taken: &[Extent]) -> Option<Range<usize>> {
    let (own, size) = (extent(phrase), phrase.first()?.size);
    let off_centre = |other: Extent| (other.0 + other.1 - own.0 - own.1).abs() / 2.0;
    let wide = |column: usize| {
        below[column].iter().fold(places[column], |all, word| (all.0.min(word.left), all.1.max(word.right)))
    };
    let is_over = |words: &[Word], column: usize| {
        let (words, column) = (extent(words), wide(column));
        (words.0 - column.0).abs() < 0.3 * size
            || (words.0 + words.1 - column.0 - column.1).abs() < 1.2 * size
    };
    // On a page, one space is too little to part two headings.
    let is_one = phrase[0].outline.is_some()
        && phrase.windows(2).all(|pair| pair[1].left - pair[0].right < 0.4 * size);
    let mut under = (0..places.len()).filter(|&column| overlap(wide(column), own) > 0.0);
    if let (true, Some(first), Some(last)) = (is_one, under.next(), under.next_back()) {
        return Some(first..last + 1);
    }
    // Headings of their own columns may stand so close together that they look like one.
    let mut parts = phrase.chunk_by(|a, b| {
        nearest(places, std::slice::from_ref(a)) == nearest(places, std::slice::from_ref(b))
    });
    if is_over(phrase, nearest(places, phrase)) && spanned(places, phrase) < 2
        || parts.all(|part| is_over(part, nearest(places, part)))
    {
        return None;
    }
    let is_free = |column: usize| {
        !below[column].is_empty() && taken.iter().all(|&other| overlap(other, places[column]) <= 0.0)
    };
    let runs = (0..places.len()).flat_map(|first| {
        (first..places.len()).take_while(|&last| is_free(last)).skip(1).map(move |last| (first, last))
    });
    runs.map(|(first, last)| (first..last + 1, (wide(first).0, wide(last).1)))
        .filter(|(_, over)| off_centre(*over) < size && over.0 - size < own.0 && own.1 < over.1 + size)
        .min_by_key(|(columns, _)| columns.len())
        .map(|(columns, _)| columns)
}

/// A narrow column on a page cuts its heading's words anywhere.
fn heading(words: &[Word], line: usize) -> Piece {
    let is_cut = |pair: &[Word]| {
        pair[0].outline.is_some() && pair[0].line != pair[1].line && was_cut(&pair[0].text, &pair[1].text)
    };
    let cuts = std::iter::once(false).chain(words.windows(2).map(is_cut));
    if words.is_empty() { Piece::new("", line) } else { Piece::of_parts(words.iter().zip(cuts)) }
}

/// The rows of headings: one, or two where some stand over several columns.
pub fn headings(header: &[Row], columns: &[Extent], first: &Row) -> Grid {
    let places = heading_places(header, columns, first);
    let mut own: Vec<Vec<Word>> = vec![Vec::new(); columns.len()];
    let mut groups: Vec<(Range<usize>, Vec<Word>)> = Vec::new();
    for row in header.iter().rev() {
        let (phrases, mut rest) = (row.phrases(), Vec::new());
        for (index, &phrase) in phrases.iter().enumerate() {
            let others = phrases.iter().enumerate().filter(|(other, _)| *other != index);
            let taken: Vec<Extent> = others.map(|(_, other)| extent(other)).collect();
            match group(phrase, &places, &own, &taken).filter(|_| phrases.len() < columns.len()) {
                Some(over) => groups.push((over, phrase.to_vec())),
                None => rest.extend_from_slice(phrase),
            }
        }
        for (heading, above) in own.iter_mut().zip(cells(&Row { words: rest, ..*row }, &places)) {
            heading.splice(0..0, above);
        }
    }
    let Some(line) = header.first().map(|row| row.line) else { return Vec::new() };
    let mut lower: Vec<Piece> = own.iter().map(|words| heading(words, line)).collect();
    if groups.is_empty() {
        return vec![lower];
    }
    let over = |column: usize| groups.iter().rev().filter(move |(over, _)| over.contains(&column));
    let mut upper: Vec<Piece> = Vec::new();
    for (column, below) in lower.iter_mut().enumerate() {
        let words: Vec<Word> = over(column).flat_map(|(_, words)| words.clone()).collect();
        if words.is_empty() {
            upper.push(below.clone());
            below.merged = Merged::Above;
        } else {
            let starts = over(column).any(|(over, _)| over.start == column);
            upper.push(Piece::of_words(&words, line).merged(if starts { Merged::No } else { Merged::Left }));
        }
    }
    vec![upper, lower]
}

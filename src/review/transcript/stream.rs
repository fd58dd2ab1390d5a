//! Tables that have lost their layout, and are left as headings followed by runs of numbers.

use super::cell::Cell;
use super::column::Column;
use super::infer;
use super::label::Label;
use super::measure::{self, Measure};
use super::prose::{self, ends_sentence};
use super::row::Entry;
use super::scan::{Item, Scan};
use super::source::Reading;
use super::token::{Token, lex};
use crate::review::read::Piece;
use crate::tables::{Word, Words};
use std::ops::Range;

/// The most tokens between two rows of one table, and in its header.
const LONGEST_GAP: usize = 30;
const LONGEST_HEADER: usize = 90;

struct Run {
    tokens: Range<usize>,
    cells: Vec<Cell>,
}

fn runs(tokens: &[Token]) -> Vec<Run> {
    let (mut runs, mut at) = (Vec::new(), 0);
    while at < tokens.len() {
        let (start, mut cells) = (at, Vec::new());
        loop {
            let next = at + tokens[at..].iter().take(4).take_while(|token| token.is_break()).count();
            let is_dash = tokens.get(next).is_some_and(|token| token.is("-/") && token.spaced)
                && tokens.get(next + 1).is_some_and(|after| after.spaced || after.is_break());
            let bare = |(cell, _): &(Cell, usize)| {
                !cell.slashed && cell.number.as_ref().is_some_and(|number| number.unit.is_none())
            };
            let found = Cell::read(&tokens[next..]).filter(bare).filter(|_| tokens[next].spaced);
            let Some((cell, length)) = found.or(is_dash.then(|| (Cell::default(), 1))) else { break };
            cells.push(cell);
            at = next + length;
        }
        if cells.iter().filter(|cell| cell.number.is_some()).count() > 1 {
            runs.push(Run { tokens: start..at, cells });
        } else {
            at = start + 1;
        }
    }
    runs
}

/// Reads the tables in `tokens`, and the prose around them.
pub fn read(tokens: &[Token], scan: &mut Scan) {
    let (runs, mut read_to) = (runs(tokens), 0);
    let near = |a: &Run, b: &Run| {
        let gap = &tokens[a.tokens.end..b.tokens.start];
        gap.len() < 2 * LONGEST_GAP
            && gap.iter().filter(|token| !token.is_break()).count() < LONGEST_GAP
            && !gap.iter().any(|token| token.is("=:"))
    };
    // A second header starts a second table.
    let has_header = |a: &Run, b: &Run| {
        tokens[a.tokens.end..b.tokens.start].iter().filter(|token| token.unit().is_some()).count() > 2
    };
    for group in runs.chunk_by(|a, b| near(a, b) && !has_header(a, b)) {
        let (first, end) = (group[0].tokens.start, group[group.len() - 1].tokens.end);
        let earliest = first.saturating_sub(LONGEST_HEADER).max(read_to);
        let start = (earliest..first)
            .rev()
            .find(|&at| tokens[at].is(":=") || ends_sentence(tokens, at))
            .map_or(earliest, |at| at + 1);
        let has_unit = tokens[start..end].iter().any(|token| token.unit().is_some());
        if !has_unit || group.iter().all(|run| run.cells.len() < 3) && group.len() < 3 {
            continue;
        }
        let has =
            |kind| tokens[start..end].iter().any(|token| token.unit().is_some_and(|unit| unit.kind == kind));
        let formulas = tokens[start..end]
            .windows(2)
            .filter(|pair| {
                pair[0].is("/") && pair[1].word().is_some_and(|word| word.starts_with('f') && word.len() < 3)
            })
            .count();
        if (has(measure::Kind::Magnetic) || formulas > 1) && !has(measure::Kind::Power) {
            // A rule's own table of limits.
            prose::read(&tokens[read_to..start], scan);
            read_to = end;
            continue;
        }
        // Figures in the words before the table may still be inputs.
        let heading = tokens[start..first]
            .iter()
            .position(|token| token.unit().is_some())
            .map_or(first, |at| start + at);
        prose::read(&tokens[read_to..heading], scan);
        let gaps: Vec<&[Token]> = group
            .iter()
            .scan(start, |from, run| Some(&tokens[std::mem::replace(from, run.tokens.end)..run.tokens.start]))
            .collect();
        let mut readings: Vec<Reading> = across(group, &gaps, scan).into_iter().collect();
        if readings.is_empty() {
            readings.extend(down(group, &gaps, scan));
        }
        readings.extend(by_columns(group, &gaps, scan));
        let cells: Vec<&[Cell]> = group.iter().map(|run| &run.cells[..]).collect();
        readings.push(infer::by_arithmetic(&cells, Label::of(&tokens[start..end]).words, scan));
        scan.items.push(Item::Table(readings));
        read_to = end;
    }
    prose::read(&tokens[read_to..], scan);
}

/// Each run is one quantity for every source. A longer run is a matrix, whose rows start with an input.
fn across(runs: &[Run], gaps: &[&[Token]], scan: &mut Scan) -> Option<Reading> {
    let count = runs[0].cells.len();
    let mut first = split(gaps[0], false);
    let mut columns: Vec<Column> = gaps.iter().map(|gap| Column::new(gap)).collect();
    if first.iter().filter(|column| !column.units.is_empty()).count() > 1 {
        columns[0] = first.pop()?;
    }
    let (last, rows) = runs.split_last()?;
    let labelled = columns.iter().filter(|column| column.units.len() == 1).count();
    if labelled < 2 || rows.iter().any(|run| run.cells.len() != count) {
        return None;
    }
    let stub = first.last().filter(|_| last.cells.len() != count && last.cells.len() % (count + 1) == 0);
    (stub.is_some() || last.cells.len() == count).then_some(())?;
    let mut records = Vec::new();
    for line in last.cells.chunks(count + usize::from(stub.is_some())) {
        for at in 0..count {
            let inputs = columns.iter().zip(rows).map(|(column, run)| (column, &run.cells[at]));
            let result = (&columns[rows.len()], &line[at + usize::from(stub.is_some())]);
            let cells = stub.map(|column| (column, &line[0])).into_iter().chain(inputs).chain([result]);
            records.push(scan.row(String::new(), &Entry::all(cells), &[]));
        }
    }
    // Two units before one run are two headings, and some figures were lost.
    Some(Reading::new(records, columns[1..].iter().all(|column| column.units.len() < 2)))
}

/// Each run is one or more whole columns, after their headings, as PDF converters write a table.
fn by_columns(runs: &[Run], gaps: &[&[Token]], scan: &mut Scan) -> Vec<Reading> {
    let shortest = runs.iter().map(|run| run.cells.len()).min().unwrap_or(0);
    let divides = |rows: &usize| runs.iter().all(|run| run.cells.len().is_multiple_of(*rows));
    let heights = (2..=shortest.min(200)).rev().filter(divides).take(3);
    let mut readings = Vec::new();
    for (height, by_nouns) in heights.flat_map(|height| [(height, false), (height, true)]) {
        let mut columns: Vec<(Column, &[Cell])> = Vec::new();
        for (run, gap) in runs.iter().zip(gaps) {
            let mut headings = split(gap, by_nouns);
            headings.extend(headings.is_empty().then(|| Column::new(gap)));
            let paired: Vec<_> = headings.into_iter().rev().zip(run.cells.rchunks(height)).collect();
            columns.extend(paired.into_iter().rev());
        }
        if columns.len() > 2 {
            let record = |row| {
                scan.row(
                    String::new(),
                    &Entry::all(columns.iter().map(|(column, cells)| (column, &cells[row]))),
                    &[],
                )
            };
            readings.push(Reading::new((0..height).map(record).collect(), false));
        }
    }
    readings
}

/// What a word says that its column holds, where it is the column's noun.
fn noun(token: &Token) -> Option<Word> {
    const NOUNS: [(Word, &[Word]); 7] = [
        (Word::Frequency, &[Word::Frequency, Word::Channel]),
        (Word::Gain, &[Word::Gain]),
        (Word::Power, &[Word::Power, Word::Eirp, Word::Erp, Word::Density]),
        (Word::Distance, &[Word::Distance]),
        (Word::Limit, &[Word::Limit]),
        (Word::Result, &[Word::Calculated, Word::Ratio, Word::Value]),
        (Word::Duty, &[Word::Duty]),
    ];
    let words = Words::in_report(token.word().filter(|word| word.len() > 1 || token.is_capital())?);
    NOUNS.iter().find(|(_, any)| words.has_any(any)).map(|(noun, _)| *noun)
}

/// A header's columns. Each ends with its unit, or with `by_nouns` where the next noun starts.
fn split(header: &[Token], by_nouns: bool) -> Vec<Column> {
    let (mut columns, mut start, mut current) = (Vec::new(), 0, None);
    for (at, token) in header.iter().enumerate() {
        let next = noun(token);
        let qualifies = matches!(
            (current, next),
            (Some(Word::Power), Some(Word::Limit | Word::Result | Word::Gain | Word::Distance))
                | (Some(Word::Limit), Some(Word::Power))
        );
        if by_nouns && current.is_some() && next.is_some() && next != current && !qualifies {
            columns.push(Column::new(&header[start..at]));
            start = at;
        }
        current = next.or(current);
        if token.unit().is_some() && !header.get(at + 1).is_some_and(|next| next.is("/")) {
            columns.push(Column::new(&header[start..=at]));
            (start, current) = (at + 1, None);
        }
    }
    if by_nouns && current.is_some_and(|noun| matches!(noun, Word::Result | Word::Limit)) {
        columns.push(Column::new(&header[start..]));
    }
    columns
}

/// Each run is one source, or several with nothing between them.
fn down(runs: &[Run], gaps: &[&[Token]], scan: &mut Scan) -> Vec<Reading> {
    let mut by_units = split(gaps[0], false);
    // Where all units follow all names, the names tell nothing of the first column.
    if by_units.iter().skip(1).take(2).all(|column| column.label.is_empty())
        && let Some(first) = by_units.first_mut()
    {
        first.label = Default::default();
    }
    let padded = [
        by_units.clone(),
        vec![Column::named("result", Measure::BARE), Column::named("limit", Measure::BARE)],
    ]
    .concat();
    let mut readings = Vec::new();
    for columns in [split(gaps[0], true), by_units, padded].iter().filter(|columns| columns.len() > 1) {
        let width = columns.len();
        let wraps = |run: &Run| run.cells.len() >= 2 * width && run.cells.len().is_multiple_of(width);
        let rows: Vec<(usize, &[Cell])> = runs
            .iter()
            .enumerate()
            .flat_map(|(at, run)| {
                run.cells.chunks(if wraps(run) { width } else { run.cells.len() }).map(move |row| (at, row))
            })
            .collect();
        let fits = rows.iter().all(|(_, row)| row.len() == width);
        let named = columns.iter().all(|column| column.role().is_some() && !column.label.is_empty());

        // Where some rows fit, the others have a number in their name, or lack a merged cell.
        let some_fit = rows.iter().any(|(_, row)| row.len() == width);
        for from_the_right in [true, false].into_iter().take(if some_fit { 1 } else { 2 }) {
            let record = |&(at, row): &(usize, &[Cell])| {
                let skipped = |length: usize, other: usize| {
                    if from_the_right { length.saturating_sub(other) } else { 0 }
                };
                let cells =
                    columns[skipped(width, row.len())..].iter().zip(&row[skipped(row.len(), width)..]);
                let name =
                    gaps[at].iter().filter(|token| at > 0 && !Label::of([*token]).has(&[Word::Passes]));
                let name: Vec<String> = name.filter(|token| !token.is_break()).map(Token::written).collect();
                scan.row(name.join(" "), &Entry::all(cells), &[])
            };
            readings.push(Reading::new(rows.iter().map(record).collect(), fits && named));
        }
    }
    readings
}

impl Scan {
    /// Reads the text that has gathered.
    pub(super) fn read_prose(&mut self, prose: &mut Vec<(Piece, &'static str)>) {
        let runs: Vec<_> = prose.iter().map(|(piece, gap)| (piece, *gap)).collect();
        read(&lex(&runs, self.mark), self);
        prose.clear();
    }
}

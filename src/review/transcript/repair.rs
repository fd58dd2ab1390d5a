//! Mends the grids that converters damage, by dropping merged cells or by splitting a cell at a ± sign.

use super::column::Column;
use super::token::{DecimalMark, lex};
use crate::review::read::{Grid, Piece};
use crate::tables::{Merged, Word};

fn column(piece: &Piece) -> Column {
    Column::new(&lex(&[(piece, "")], DecimalMark::Point))
}

fn width(row: &[Piece]) -> usize {
    row.iter().rposition(|piece| !piece.text.is_empty()).map_or(0, |last| last + 1)
}

fn is_number(piece: &Piece) -> bool {
    piece.text.parse::<f64>().is_ok()
}

/// A header's second row that was packed to the left goes back under the headings that lack a unit.
fn unpacked(top: &[Piece], below: &[Piece], wanted: usize) -> [Vec<Piece>; 2] {
    const MEASURED: &[Word] = &[
        Word::Power,
        Word::Gain,
        Word::Maximum,
        Word::TuneUp,
        Word::Erp,
        Word::Eirp,
        Word::Frequency,
        Word::Distance,
        Word::Limit,
    ];
    let mut parts = below.iter().filter(|piece| !piece.text.is_empty()).peekable();
    let headings: Vec<&Piece> = top.iter().filter(|piece| !piece.text.is_empty()).collect();
    let (mut upper, mut lower, mut spare) = (Vec::new(), Vec::new(), wanted.saturating_sub(headings.len()));
    for heading in headings {
        let own = column(heading);
        let first = parts.next_if(|_| own.units.is_empty() && own.label.has(MEASURED));
        let unit = first.and_then(|first| column(first).units.first().copied());
        let is_twin = |next: &&Piece| {
            spare > 0
                && unit.zip(column(next).units.first()).is_some_and(|(a, b)| a != *b && a.kind == b.kind)
        };
        let second = parts.next_if(is_twin);
        spare -= usize::from(second.is_some());
        for part in [first].into_iter().chain(second.map(Some)) {
            upper.push(heading.clone());
            lower.push(part.cloned().unwrap_or_else(|| Piece::new("", heading.line)));
        }
    }
    [upper, lower]
}

fn is_packed(top: &[Piece], below: &[Piece]) -> bool {
    let (Some(first), Some(under)) = (top.first(), below.first()) else { return false };
    width(below) < width(top)
        && top.iter().chain(below).all(|piece| piece.merged == Merged::No && !is_number(piece))
        && !column(under).units.is_empty()
        && (!column(first).units.is_empty() || column(first).role().is_none())
}

pub fn mended(grid: &Grid) -> Grid {
    let mut grid: Grid = grid.iter().filter(|row| width(row) > 0).cloned().collect();
    let is_split = |piece: &Piece| piece.text.starts_with('±');
    let joined_width = |row: &Vec<Piece>| width(row) - usize::from(row.iter().any(is_split));
    let data_width = grid.iter().skip(2).map(joined_width).max().unwrap_or(0);
    if let [top, below, ..] = &mut grid[..]
        && is_packed(top, below)
    {
        [*top, *below] = unpacked(top, below, data_width);
    }
    let Some((top, rows)) = grid.split_first_mut() else { return grid };
    let wanted =
        width(top).max(rows.first().filter(|row| !row.iter().any(is_number)).map_or(0, |row| width(row)));
    let names = top
        .iter()
        .map(column)
        .take_while(|own| own.role().is_none() && !own.label.has(&[Word::Channel]))
        .count();
    for row in rows {
        if let Some(at @ 1..) = row.iter().position(is_split).filter(|_| width(row) > wanted) {
            let tolerance = row.remove(at);
            row[at - 1] = Piece::new(&format!("{}{}", row[at - 1].text, tolerance.text), tolerance.line);
        }
        let missing = wanted.saturating_sub(width(row));
        if (1..=names).contains(&missing) && is_number(&row[0]) {
            row.splice(0..0, vec![Piece::new("", row[0].line); missing]);
        }
    }
    grid
}

//! A grid's cells as tokens, and the columns that its rows of headings make.

use super::cell::Cell;
use super::record::Column;
use super::token::{DecimalMark, Token, lex};
use crate::review::read::{Merged, Piece};

/// How many further columns a heading may stand over.
const WIDEST_SPAN: usize = 3;

#[derive(Clone)]
pub struct Slot<'a> {
    pub piece: &'a Piece,
    pub tokens: Vec<Token>,
    pub cell: Option<Cell>,
}

pub type Row<'a> = Vec<Slot<'a>>;

impl<'a> Slot<'a> {
    pub fn new(piece: &'a Piece, mark: DecimalMark) -> Self {
        let tokens = lex([(&*piece.text, piece.line)], mark);
        Self { piece, cell: Cell::whole(&tokens), tokens }
    }

    pub fn is_empty(&self) -> bool {
        self.tokens.is_empty() || self.piece.merged == Merged::Left
    }

    pub fn has_unit(&self) -> bool {
        self.tokens.iter().any(|token| token.unit().is_some())
    }
}

pub fn figures(row: &[Slot]) -> usize {
    row.iter().filter(|slot| slot.cell.is_some() && !slot.is_empty()).count()
}

pub fn filled(row: &[Slot]) -> usize {
    row.iter().filter(|slot| !slot.is_empty()).count()
}

pub fn width(row: &[Slot]) -> usize {
    row.iter().rposition(|slot| !slot.tokens.is_empty()).map_or(0, |last| last + 1)
}

/// A heading may hold a figure, as in "20 cm", but a row of data has bare ones.
pub fn is_data(row: &[Slot]) -> bool {
    let is_bare = |cell: &Cell| cell.number.as_ref().is_some_and(|number| number.unit.is_none());
    row.iter().any(|slot| slot.cell.as_ref().is_some_and(is_bare))
        || figures(row) > 0 && row.iter().filter(|slot| slot.has_unit()).count() < 2
}

/// Converters drop merged cells, which packs a header's second row to the left.
fn unpacked(top: &[Slot], below: &[Slot], wanted: usize) -> Vec<Vec<Token>> {
    let mut parts = below.iter().filter(|slot| !slot.tokens.is_empty()).peekable();
    let unit = |slot: &Slot| slot.tokens.iter().find_map(Token::unit);
    let (mut headings, mut spare) = (Vec::new(), wanted.saturating_sub(filled(top)));
    for slot in top.iter().filter(|slot| !slot.tokens.is_empty()) {
        let label = Column::new(&slot.tokens).label;
        let takes_unit = !slot.has_unit()
            && label.has(&["power", "gain", "max", "tune", "erp", "eirp", "freq", "distance", "limit"]);
        let Some(first) = parts.next_if(|_| takes_unit) else {
            headings.push(slot.tokens.clone());
            continue;
        };
        headings.push([&slot.tokens[..], &first.tokens].concat());
        let is_twin = |next: &&Slot| {
            spare > 0 && unit(first).zip(unit(next)).is_some_and(|(a, b)| a != b && a.kind == b.kind)
        };
        if let Some(second) = parts.next_if(is_twin) {
            headings.push([&slot.tokens[..], &second.tokens].concat());
            spare -= 1;
        }
    }
    headings
}

pub fn columns(header: &[Row], data_width: usize) -> Vec<Column> {
    if let [top, below] = header
        && !below.is_empty()
        && width(below) < width(top)
        && below.iter().all(|slot| slot.piece.merged == Merged::No)
        && !below[0].tokens.is_empty()
        && below[0].has_unit()
        && (top[0].has_unit() || Column::new(&top[0].tokens).role().is_none())
    {
        return unpacked(top, below, data_width).iter().map(|heading| Column::new(heading)).collect();
    }
    let mut headings: Vec<Vec<Token>> = vec![Vec::new(); header.iter().map(Vec::len).max().unwrap_or(0)];
    for (depth, row) in header.iter().enumerate() {
        for (at, heading) in headings.iter_mut().enumerate() {
            let unit_below = |at: usize| {
                header[depth + 1..].iter().find_map(|row| row.get(at)?.tokens.iter().find_map(Token::unit))
            };
            // An empty cell over a unit, or over the second of two names, continues the heading to its left.
            let spans = |at: usize| {
                let names = || header.get(depth + 1).and_then(|below| below.get(at - 1..=at));
                at > 0
                    && row.get(at).is_none_or(|slot| slot.tokens.is_empty())
                    && match (unit_below(at), unit_below(at - 1)) {
                        (Some(a), Some(b)) => a.kind == b.kind,
                        (None, None) => names().is_some_and(|pair| filled(pair) == 2),
                        _ => false,
                    }
            };
            let own = (at.saturating_sub(WIDEST_SPAN)..=at)
                .rev()
                .find(|&left| !spans(left))
                .and_then(|left| row.get(left));
            heading.extend(
                own.filter(|slot| slot.piece.merged != Merged::Above)
                    .into_iter()
                    .flat_map(|slot| slot.tokens.iter().cloned()),
            );
        }
    }
    headings.iter().map(|heading| Column::new(heading)).collect()
}

/// Mends a row that a converter has split at a ± sign, or shifted by dropping a merged cell.
pub fn mended<'a>(mut row: Row<'a>, columns: &[Column]) -> Row<'a> {
    let wanted = columns
        .iter()
        .rposition(|column| !column.label.is_empty() || !column.units.is_empty())
        .map_or(0, |last| last + 1);
    let lone_tolerance =
        row.iter().position(|slot| slot.cell.as_ref().is_some_and(|cell| cell.number.is_none()));
    if let Some(at @ 1..) = lone_tolerance.filter(|_| width(&row) > wanted) {
        let tolerance = row.remove(at).cell.and_then(|cell| cell.tolerance);
        row[at - 1].cell.iter_mut().for_each(|cell| cell.tolerance.clone_from(&tolerance));
    }
    let missing = wanted.saturating_sub(width(&row));
    let is_text = |column: &Column| column.role().is_none() && !column.label.has(&["channel"]);
    let leads_with_figure = row.first().is_some_and(|slot| {
        slot.cell
            .as_ref()
            .is_some_and(|cell| cell.number.as_ref().is_some_and(|number| number.unit.is_none()))
    });
    if missing > 0 && leads_with_figure && columns[..missing].iter().all(is_text) {
        let blank = Slot { tokens: Vec::new(), cell: None, ..row[0].clone() };
        row.splice(0..0, vec![blank; missing]);
    }
    row
}

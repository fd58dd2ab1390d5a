//! The tables of a grid, as `tables` lays them out. What is no table of figures is read as prose.

use super::body::{Body, Slot};
use super::column::Column;
use super::label::{Label, Role};
use super::measure::Kind;
use super::repair;
use super::scan::{Item, Scan};
use super::token::{Token, lex};
use crate::review::read::{Grid, Piece};
use crate::tables::{self, Layout, Word};
use std::ops::Range;

/// The tables of one document.
#[derive(Default)]
pub struct Tables {
    /// The text since the last table, each piece with what follows it.
    pub prose: Vec<(Piece, &'static str)>,
    /// A table that goes on after a page break keeps the header before it.
    header: Grid,
}

fn cells(grid: &Grid) -> tables::Grid {
    let cell = |row, (column, piece): (usize, &Piece)| tables::Cell {
        text: piece.text.replace("^(2)", "2"),
        merged: piece.merged,
        spot: tables::Spot { row, column },
    };
    let row = |(at, row): (usize, &Vec<Piece>)| row.iter().enumerate().map(|piece| cell(at, piece)).collect();
    grid.iter().enumerate().map(row).collect()
}

fn rows_of(cells: &[Vec<tables::Cell>]) -> Range<usize> {
    let rows = || cells.iter().flatten().map(|cell| cell.spot.row);
    rows().min().unwrap_or(0)..rows().max().map_or(0, |last| last + 1)
}

/// A rule's table of thresholds has a frequency in each row, and then whole numbers that grow with distance.
fn is_grid_of_thresholds(rows: &[Vec<Slot>]) -> bool {
    let numbers = |row: &'_ Vec<Slot>| -> Vec<_> {
        row.iter().filter_map(|slot| slot.cell.as_ref()?.number.clone()).collect()
    };
    let grows = |row: &&Vec<Slot>| {
        let numbers = numbers(row);
        numbers.len() > 4
            && numbers[1..].iter().all(|number| number.is_whole())
            && numbers[1..].is_sorted_by(|a, b| a.value < b.value)
    };
    let count = rows.iter().take(40).filter(grows).count();
    count > 2 && count + 2 >= rows.iter().take(40).filter(|row| numbers(row).len() > 1).count()
}

/// Whether a cell is a formula in the frequency or the distance.
fn is_formula(slot: &Slot) -> bool {
    let mut words = slot.tokens.iter().filter_map(Token::word).peekable();
    words.peek().is_some()
        && words
            .all(|word| matches!(word.trim_matches(|c: char| !c.is_alphabetic()), "f" | "r" | "rf" | "r2f"))
        && slot.tokens.iter().any(|token| token.is("/*^"))
}

fn quotes_limits(columns: &[Column], rows: &[Vec<Slot>]) -> bool {
    let has = |kind| columns.iter().any(|column| column.has_kind(kind));
    let says = |word| columns.iter().any(|column| column.label.has(&[word]));
    let lists_fields =
        has(Kind::Magnetic) && has(Kind::Electric) && has(Kind::Frequency) || says(Word::Averaging);
    !says(Word::Working) && (lists_fields && !has(Kind::Power) || rows.iter().flatten().any(is_formula))
}

/// Whether rows hold two labels side by side, each with its value.
fn has_pairs(rows: &[Vec<Slot>]) -> bool {
    let is_pair = |pair: &[Slot]| {
        pair[0].cell.is_none() && pair[1].cell.is_some() && {
            let unit = pair[1].cell.as_ref().and_then(|cell| cell.number.as_ref()?.unit);
            let label = Column::new(&pair[0].tokens);
            label.label.has(&[
                Word::Frequency,
                Word::Gain,
                Word::Power,
                Word::Distance,
                Word::Erp,
                Word::Eirp,
                Word::Density,
                Word::LimitSign,
            ]) && (unit.is_some() || !label.units.is_empty())
        }
    };
    rows.iter().take(20).any(|row| row.len() == 4 && row.chunks(2).all(is_pair))
}

fn is_table(layout: &Layout, columns: &[Column]) -> bool {
    let ends_with =
        |word| columns.iter().any(|column| column.label.is(word) || column.label.is(&format!("{word}s")));
    let is_list = ends_with("unit") && ends_with("value");
    let is_wide = columns.len() > 2
        || layout.header.len() == 1 && columns.last().is_some_and(|last| !last.units.is_empty());
    columns.iter().any(|column| column.role().is_some())
        && if layout.is_transposed { layout.body.len() > 1 } else { is_wide && !is_list }
}

impl Tables {
    pub fn read(&mut self, grid: &Grid, scan: &mut Scan) {
        let mut grid = repair::mended(grid);
        let goes_on = grid.first().is_some_and(|row| {
            row.iter().filter(|piece| piece.text.parse::<f64>().is_ok()).count() > 1
                && self.header.first().is_some_and(|top| top.len() == row.len())
        });
        grid.splice(0..0, self.header.iter().filter(|_| goes_on).cloned());
        let mut slots: Vec<Vec<Slot>> =
            grid.iter().map(|row| row.iter().map(|piece| Slot::new(piece, scan.mark)).collect()).collect();
        // Under this heading "2.4 GHz" is a name.
        if grid.first().and_then(|top| top.first()).is_some_and(|corner| corner.text == "Source") {
            slots.iter_mut().filter_map(|row| row.first_mut()).for_each(|name| name.cell = None);
        }
        if is_grid_of_thresholds(&slots) {
            return;
        }
        let is_stepwise = slots
            .first()
            .is_some_and(|top| top.iter().any(|slot| Label::of(slot.tokens.iter()).has(&[Word::Working])));
        let layouts =
            if is_stepwise || has_pairs(&slots) { Vec::new() } else { tables::layouts(&cells(&grid)) };
        let mut done = 0;
        for layout in layouts {
            let columns: Vec<Column> =
                layout.columns.iter().map(|column| heading(column, &grid, scan)).collect();
            let (header, body) = (rows_of(&layout.header), rows_of(&layout.body));
            if !is_table(&layout, &columns) || header.start < done {
                continue;
            }
            slots[done..header.start].iter().for_each(|row| self.add_prose(row));
            done = header.end.max(body.end);
            let slot = |cell: &tables::Cell| {
                let own = slots.get(cell.spot.row).and_then(|row| row.get(cell.spot.column));
                Slot {
                    merged: cell.merged,
                    ..own.filter(|_| !cell.text.is_empty()).cloned().unwrap_or_default()
                }
            };
            let rows: Vec<Vec<Slot>> = layout.body.iter().map(|row| row.iter().map(slot).collect()).collect();
            self.header = if layout.is_transposed { Vec::new() } else { grid[header].to_vec() };
            self.table(Body { columns: &columns, rows: &rows, is_transposed: layout.is_transposed }, scan);
        }
        match slots.split_first().filter(|_| is_stepwise) {
            Some((top, rows)) => {
                let columns: Vec<Column> = top.iter().map(|slot| Column::new(&slot.tokens)).collect();
                self.table(Body { columns: &columns, rows, is_transposed: false }, scan);
            }
            None => slots[done..].iter().for_each(|row| self.add_prose(row)),
        }
    }

    fn table(&mut self, body: Body, scan: &mut Scan) {
        scan.read_prose(&mut self.prose);
        if quotes_limits(body.columns, body.rows) {
            let pieces = |row: &Vec<Slot>| {
                row.iter().filter(|slot| !slot.is_empty()).filter_map(|slot| slot.piece.cloned()).collect()
            };
            scan.quoted.extend(body.rows.iter().map(pieces));
            return;
        }
        let (readings, notes) = body.read(scan);
        scan.items.push(Item::Table(readings));
        notes.into_iter().for_each(|row| self.add_prose(row));
    }

    /// A row as a line of label and value.
    fn add_prose(&mut self, row: &[Slot]) {
        let filled: Vec<&Slot> = row.iter().filter(|slot| !slot.is_empty()).collect();
        let is_unit = |slot: &Slot| matches!(&slot.tokens[..], [token] if token.unit().is_some());
        let gap = |slot: &Slot, next: Option<&&Slot>| match next {
            None => "\n",
            Some(next) if is_unit(next) || slot.tokens.last().is_some_and(|last| last.is(":=")) => " ",
            Some(next) if next.cell.is_none() && (slot.cell.is_some() || is_unit(slot)) => "\n",
            Some(_) if slot.cell.is_none() => ": ",
            Some(_) => " ",
        };
        for (at, slot) in filled.iter().enumerate() {
            self.prose.extend(slot.piece.map(|piece| (piece.clone(), gap(slot, filled.get(at + 1)))));
        }
    }
}

fn heading(column: &tables::Column, grid: &Grid, scan: &Scan) -> Column {
    let line =
        grid.get(column.spot.row).and_then(|row| row.get(column.spot.column)).map_or(0, |piece| piece.line);
    let mut own = Column::new(&lex(&[(&Piece::new(&column.heading.tiers.join(" "), line), "")], scan.mark));
    // A heading that spans columns of several quantities names none of them.
    if let Some(lowest) = column.heading.tiers.last().filter(|_| column.heading.tiers.len() > 1) {
        let lowest = Column::new(&lex(&[(&Piece::new(lowest, line), "")], scan.mark));
        let is_named = lowest.label.has(&[
            Word::Power,
            Word::Eirp,
            Word::Erp,
            Word::Result,
            Word::Ratio,
            Word::Gain,
            Word::Value,
        ]);
        if is_named
            && own.role() == Some(Role::Limit)
            && lowest.role().is_some_and(|role| role != Role::Limit)
            && !lowest.label.has(&[Word::Density])
        {
            own.label = lowest.label;
        }
    }
    own
}

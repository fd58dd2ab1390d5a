//! A grid of cells to records: finding its header, and what lies across and what down.

use super::cell::Cell;
use super::expression::{Expression, Worked};
use super::header::{Row, Slot, columns, figures, filled, is_data, mended, width};
use super::label::{Label, Role};
use super::measure::{Kind, Measure};
use super::record::Column;
use super::token::Token;
use super::{Item, Mention, Reading, Record, Scan, Verdict, infer};
use crate::review::read::{Grid, Merged, Piece};
use std::rc::Rc;

const TALLEST_HEADER: usize = 5;

/// The tables of one document. One that goes on after a page break keeps the header before it.
#[derive(Default)]
pub struct Tables {
    header: Vec<Column>,
}

impl Tables {
    /// Adds the records of `grid`. Its rows that are no part of a table go to `prose`.
    pub fn read(&mut self, grid: &Grid, scan: &mut Scan, prose: &mut Vec<Piece>) {
        let mark = scan.mark;
        let slot = |piece| Slot::new(piece, mark);
        let rows: Vec<Row> = grid
            .iter()
            .map(|row| row.iter().map(slot).collect())
            .filter(|row: &Row| filled(row) > 0)
            .collect();
        let starts_header = |a: &Row, b: &Row| {
            is_data(a) && !is_data(b) && b.iter().filter(|slot| slot.has_unit()).count() > 1 && filled(b) > 2
        };
        for part in rows.chunk_by(|a, b| !starts_header(a, b)) {
            self.read_part(part, scan, prose);
        }
    }

    fn read_part(&mut self, rows: &[Row], scan: &mut Scan, prose: &mut Vec<Piece>) {
        if is_grid_of_thresholds(rows) {
            return;
        }
        let (before, body) = rows.split_at(rows.iter().position(|row| is_data(row)).unwrap_or(rows.len()));
        let is_heading = |row: &&Row| {
            filled(row) > 1 || row.iter().skip(1).any(|slot| !slot.is_empty() && slot.has_unit())
        };
        let (header, titles): (Vec<&Row>, Vec<&Row>) = before.iter().partition(is_heading);
        let header: Vec<Row> = header.into_iter().cloned().collect();
        let mut columns = columns(&header, body.iter().map(|row| width(row)).max().unwrap_or(0));
        let labelled = body
            .iter()
            .filter(|row| {
                row.iter().enumerate().any(|(at, slot)| {
                    slot.has_unit()
                        && slot.cell.is_none()
                        && (at == 0 || (at < 3 || at + 1 == row.len()) && slot.tokens.len() == 1)
                })
            })
            .count();
        let lies_across = labelled > 1
            && !columns.iter().any(|column| column.label.has_word(&["term"]))
            && columns.iter().skip(1).all(|column| column.units.is_empty());
        if header.is_empty()
            && !lies_across
            && rows.iter().map(Vec::len).max() == Some(self.header.len())
            && rows.iter().any(|row| figures(row) > 1)
        {
            columns.clone_from(&self.header);
        }
        let known = columns.iter().filter(|column| column.role().is_some()).count();
        let is_list = rows.iter().all(|row| figures(row) <= 1)
            && (header.len() > 1 && columns.len() == 2
                || columns.iter().any(|column| column.label.ends_with(&["unit", "units"]))
                    && columns.iter().any(|column| column.label.ends_with(&["value"])));
        let is_table = known > 0
            && header.len() <= TALLEST_HEADER
            && !body.is_empty()
            && !is_list
            && (columns.len() > 2
                || !columns[columns.len() - 1].units.is_empty() && figures(&header[0]) == 0);
        if lies_across && body.iter().filter(|row| figures(row) > 1).count() > 1 {
            scan.flush(prose);
            across(rows, scan);
        } else if is_table && !lies_across {
            titles.iter().for_each(|row| prose.push(as_prose(row)));
            for rows in body.chunk_by(|a, b| (figures(a) > 0) == (figures(b) > 0)) {
                if figures(&rows[0]) == 0 {
                    prose.extend(rows.iter().filter(|row| filled(row) <= 2).map(|row| as_prose(row)));
                    continue;
                }
                scan.flush(prose);
                down(&columns, rows, scan);
            }
            self.header = columns;
        } else {
            // A block of figures under no heading that names a quantity is a table of limits.
            let is_lookup = header.is_empty()
                && rows.len() > 2
                && rows.iter().all(|row| figures(row) > 5)
                && rows[0].iter().any(|slot| slot.cell.as_ref().is_some_and(|cell| cell.bound));
            prose.extend(rows.iter().filter(|_| !is_lookup).map(|row| as_prose(row)));
        }
    }
}

/// A rule's table of thresholds has a frequency in each row, and then whole numbers that grow with distance.
fn is_grid_of_thresholds(rows: &[Row]) -> bool {
    let grows = |row: &&Row| {
        let numbers: Vec<_> = row.iter().filter_map(|slot| slot.cell.as_ref()?.number.as_ref()).collect();
        numbers.len() > 4
            && numbers[1..].iter().all(|number| number.is_whole())
            && numbers[1..].is_sorted_by(|a, b| a.value < b.value)
    };
    let count = rows.iter().filter(grows).count();
    count > 2 && count + 2 >= rows.iter().filter(|row| figures(row) > 1).count()
}

/// The one frequency in a name such as "Highest (2480 MHz)". A band's name, such as 2.4 GHz, is none.
fn frequency_in(name: &Slot) -> Option<Cell> {
    let mut numbers = name.tokens.iter().enumerate().filter_map(|(at, token)| Some((at, token.number()?)));
    let (at, number) = numbers.next_back().filter(|(_, number)| number.unit == Some(Measure::MHZ))?;
    (number.value >= 300.0 && numbers.all(|(_, other)| other.value < 200.0))
        .then(|| Cell::read(&name.tokens[at..=at]))?
        .map(|(cell, _)| cell)
}

/// A row as a line of label and value.
fn as_prose(row: &[Slot]) -> Piece {
    let mut text = String::new();
    for (slot, before) in
        row.iter().zip([None].into_iter().chain(row.iter().map(Some))).filter(|(slot, _)| !slot.is_empty())
    {
        let is_value = slot.cell.is_some()
            && before.is_some_and(|before| before.cell.is_none() && !before.piece.text.ends_with([':', '=']));
        let is_label = before
            .is_some_and(|before| before.cell.is_some() || before.tokens.len() == 1 && before.has_unit())
            && slot.cell.is_none()
            && !(slot.tokens.len() == 1 && slot.has_unit());
        text.extend([
            if is_value {
                ": "
            } else if is_label {
                "\n"
            } else {
                " "
            },
            &slot.piece.text,
        ]);
    }
    Piece {
        text: text.trim().to_owned(),
        line: row.iter().find(|slot| !slot.is_empty()).map_or(0, |slot| slot.piece.line),
        ..Piece::default()
    }
}

/// A table with a row for each quantity and a column for each source.
fn across(rows: &[Row], scan: &mut Scan) {
    let first = rows
        .iter()
        .filter_map(|row| row.iter().position(|slot| slot.cell.is_some()))
        .filter(|&at| at > 0)
        .min()
        .unwrap_or(1);
    let heading = |row: &Row| {
        Column::new(
            &row.iter()
                .filter(|slot| slot.cell.is_none())
                .flat_map(|slot| slot.tokens.clone())
                .collect::<Vec<_>>(),
        )
    };
    let columns: Vec<Column> = rows.iter().map(heading).collect();
    let record = |at: usize| {
        let label =
            rows[0].get(at).filter(|_| columns[0].role().is_none()).map(|slot| slot.piece.text.clone());
        // A figure that stands once holds for every source.
        let cells = columns.iter().zip(rows).filter_map(|(column, row)| {
            let slot =
                if figures(row) == 1 { row.iter().find(|slot| slot.cell.is_some()) } else { row.get(at) }?;
            Some((column, slot.cell.as_ref()?, figures(row) == 1 && at > first))
        });
        scan.record(label.unwrap_or_default(), cells)
    };
    let used = |at: &usize| {
        rows.iter().filter(|row| row.get(*at).is_some_and(|slot| slot.cell.is_some())).count() > 1
    };
    let records = (first..rows.iter().map(Vec::len).max().unwrap_or(0)).filter(used).map(record).collect();
    scan.items.push(Item::Table(vec![Reading { records, sure: true }]));
}

fn down(columns: &[Column], rows: &[Row], scan: &mut Scan) {
    let has = |kind: Kind| columns.iter().any(|column| column.units.iter().any(|unit| unit.kind == kind));
    let lists_limits = has(Kind::Magnetic)
        || columns.iter().any(|column| column.label.has(&["averaging", "period", "averagedover"]));
    let is_formula = |slot: &Slot| {
        let mut words = slot.tokens.iter().filter_map(Token::word).peekable();
        words.peek().is_some()
            && words.all(|word| matches!(word, "f" | "f2" | "r"))
            && slot.tokens.iter().any(|token| token.is("/*^"))
    };
    let working = columns.iter().position(|column| {
        column.label.has(&["numbersput", "substitut"]) || column.label.has_word(&["term"])
    });
    if working.is_none() && (lists_limits && !has(Kind::Power) || rows.iter().flatten().any(is_formula)) {
        scan.limit_rows.extend(
            rows.iter().map(|row| {
                row.iter().filter(|slot| !slot.is_empty()).map(|slot| slot.piece.clone()).collect()
            }),
        );
        return;
    }
    let mut above: Vec<Option<Slot>> = vec![None; columns.len()];
    let mut records = Vec::new();
    let named_frequency = Column::named("frequency", Measure::MHZ);
    let lacks_frequency = columns.iter().all(|column| column.role() != Some(Role::Frequency))
        && columns.iter().any(|column| column.role() == Some(Role::Value));
    for row in rows {
        let row = mended(row.clone(), columns);
        if let Some(working) = working {
            records.extend(step(&row, working, scan));
            continue;
        }
        let (mut cells, mut names, mut verdict) = (Vec::new(), Vec::new(), None);
        for ((column, slot), above) in columns.iter().zip(row).zip(&mut above) {
            let repeated = slot.tokens.is_empty() || slot.piece.merged == Merged::Above;
            let carries = matches!(column.role(), None | Some(Role::Gain | Role::Distance | Role::Frequency));
            if !slot.tokens.is_empty() || !carries {
                *above = Some(slot).filter(|slot| slot.piece.merged != Merged::Left);
            }
            let Some(slot) = above.as_ref() else { continue };
            let is_name = column.units.is_empty() && (column.role().is_none() || slot.cell.is_none());
            match (&slot.cell, Verdict::read(slot.piece)) {
                (_, Some(said)) if !repeated && !cells.is_empty() => verdict = Some(said),
                (Some(cell), _) if !is_name || !column.mentions(cell).is_empty() => {
                    cells.push((column, cell.clone(), repeated))
                }
                _ if is_name
                    && slot.piece.text.chars().any(char::is_alphanumeric)
                    && (cells.is_empty() || column.label.has(&["mode"])) =>
                {
                    cells.extend(
                        frequency_in(slot)
                            .filter(|_| lacks_frequency)
                            .map(|cell| (&named_frequency, cell, true)),
                    );
                    names.push(slot.piece.text.clone())
                }
                _ if column.role() == Some(Role::Gain) => scan.listed_gains.extend(
                    slot.tokens
                        .iter()
                        .filter_map(Token::number)
                        .map(|number| column.units.last().unwrap_or(&Measure::DBI).to_base(number.value)),
                ),
                _ => {}
            }
        }
        let record = scan
            .record(names.join(" "), cells.iter().map(|(column, cell, repeated)| (*column, cell, *repeated)));
        records.push(Record { verdict, ..record });
    }
    let has_results = records
        .iter()
        .flat_map(|record| &record.ids)
        .any(|&id| matches!(scan.mentions[id].role, Role::Value | Role::Ratio | Role::Step));
    let mut readings = vec![Reading { records, sure: true }];
    if !has_results && columns.iter().any(|column| column.label.has(&["result", "calc", "density"])) {
        let cells: Vec<Cell> = rows.iter().flatten().filter_map(|slot| slot.cell.clone()).collect();
        readings.push(infer::by_arithmetic(
            &[&cells],
            &Label::new(columns.iter().flat_map(|column| column.label.words())),
            scan,
        ));
    }
    scan.items.push(Item::Table(readings));
}

/// A row that gives an expression and, at its end, the result.
fn step(row: &[Slot], working: usize, scan: &mut Scan) -> Option<Record> {
    let last = row.iter().skip(working + 1).rfind(|slot| slot.cell.is_some())?;
    let number = last.cell.as_ref()?.number.as_ref()?;
    let worked = Worked::read(&row.get(working)?.tokens, number, true)?;
    let is_share = number.unit.is_none()
        && matches!(worked.expression, Expression::Product(_) | Expression::Power(..))
        && working == 1;
    let mention = Mention::new(
        number,
        number.unit.unwrap_or(Measure::BARE),
        if is_share { Role::Ratio } else { Role::Step },
        &Rc::default(),
        last.piece.line,
    );
    let id = scan.add(Mention { worked: Some(Rc::new(worked)), in_table: true, stated: true, ..mention });
    Some(Record { label: row[0].piece.text.clone(), ids: vec![id], verdict: None })
}

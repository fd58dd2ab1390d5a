//! Figures that stand outside the rows, in titles, footnotes, headings and other tables, and the rows they hold for.

use super::frequency::{bands_of, is_operating, overlap};
use super::keys::Defaults;
use super::ledger::Ledger;
use super::mapping::Mappings;
use super::mode;
use super::row::{Fact, Row};
use super::source::Source;
use crate::bands;
use crate::tables::{self, Origin, Role, Table, Word};
use crate::units::{Band, parse};

/// Beyond this many, a sheet's prose is no longer a table's notes.
const MOST_STATEMENTS: usize = 200;

struct Statement<'a> {
    fact: Fact<'a>,
    /// The table that it stands at. It holds for others only where they say nothing of their own.
    table: Option<&'a Table>,
    /// The frequencies that it is for; empty for all.
    bands: Vec<Band>,
    /// The mode that it is for, if a row has that name.
    name: Option<String>,
}

#[derive(Default)]
pub struct Statements<'a>(Vec<Statement<'a>>);

impl<'a> Statements<'a> {
    /// A table without levels, such as one of antennas, tells of the modes of the others.
    pub fn add_rows(&mut self, rows: &[Row<'a>], defaults: &Defaults) {
        for row in rows {
            let name = row.names().next().map(|fact| fact.text.to_lowercase());
            let is_stated = row.with(Role::Frequency).any(|fact| fact.origin != Origin::Note);
            let bands = if is_stated {
                bands_of(row, defaults)
            } else {
                bands::implied(defaults.text("name").unwrap_or_default(), &row.name())
            };
            self.0.extend(row.facts.iter().filter(|fact| fact.role.is_input()).map(|fact| {
                // What lowers exposure counts only from a cell, and such a table is made of them.
                let origin =
                    if matches!(fact.role, Role::Loss | Role::Duty) { fact.origin } else { Origin::Note };
                Statement {
                    fact: Fact { origin, chain: None, ..fact.clone() },
                    table: None,
                    bands: bands.clone(),
                    name: name.clone(),
                }
            }));
        }
    }

    pub fn add_notes(&mut self, source: &'a Source, mappings: &Mappings) {
        let tables = source.contents.tables.iter();
        let columns = tables.flat_map(|table| table.columns.iter().map(move |column| (column, Some(table))));
        let columns =
            columns.filter(|(column, _)| !matches!(column.role, Role::Aside | Role::Spectral | Role::Limit));
        let headings = columns.clone().flat_map(|(column, table)| {
            column.heading.tiers.iter().map(move |tier| (&**tier, column.spot, table, true))
        });
        let comments = columns.filter_map(|(column, table)| {
            Some((source.cell(column.spot)?.comment.as_deref()?, column.spot, table, false))
        });
        let notes = source.notes().map(|(text, spot, table)| (text, spot, table, false));
        for (text, spot, table, is_heading) in
            notes.chain(comments).chain(headings).filter(|(text, ..)| !mappings.ignores(text))
        {
            let note: std::rc::Rc<str> = text.into();
            let found = tables::mentions(text).into_iter().filter(|found| match found.role {
                Role::Frequency => !is_heading && source.is_chosen,
                role => {
                    role.is_input() && role != Role::Offset
                        || role == Role::Offset && found.words.has(Word::Power)
                }
            });
            for mention in found {
                let ranges = tables::mentions(&mention.clause)
                    .into_iter()
                    .filter(|other| other.role == Role::Frequency && !other.text.ends_with("GHz"));
                let ranges: Vec<Band> =
                    ranges.filter_map(|other| parse::bands(&other.text).ok()).flatten().collect();
                let bands = match mention.role {
                    Role::Frequency => Vec::new(),
                    _ if ranges.is_empty() => bands::implied("", &mention.clause),
                    _ => ranges,
                };
                let origin =
                    if mention.role == Role::Duty && mention.is_plain { Origin::Cell } else { Origin::Note };
                let fact = Fact {
                    note: Some(note.clone()),
                    origin,
                    ..Fact::mentioned(&mention, source.place(spot))
                };
                self.0.push(Statement { fact, table, bands, name: None });
            }
        }
    }

    /// Adds each statement to the rows that it holds for. One of a level is held against the strongest of them.
    pub fn share_out(self, rows: &mut [Row<'a>], defaults: &Defaults, ledger: &mut Ledger) {
        let mut statements = self.0;
        if statements.is_empty() {
            return;
        }
        for extra in statements.drain(MOST_STATEMENTS.min(statements.len())..).take(1) {
            ledger.unread(
                &extra.fact,
                "comes after too many other figures outside the table",
                "keep only the power table in the file",
            );
        }
        let bands: Vec<Vec<Band>> = rows.iter().map(|row| bands_of(row, defaults)).collect();
        let is_named = |row: &Row, name: &str| row.names().any(|fact| fact.text.to_lowercase() == name);
        let is_at = |statement: &Statement, row: &Row| {
            statement.table.is_some_and(|table| std::ptr::eq(table, row.table))
        };
        statements.sort_by_key(|statement| (statement.fact.role.is_level(), statement.table.is_none()));
        let mut strengths = None;
        for statement in &statements {
            let (fact, name) = (
                &statement.fact,
                statement.name.as_ref().filter(|name| rows.iter().any(|row| is_named(row, name))),
            );
            let speaks_for_itself = |row: &Row| {
                row.with(fact.role).any(|own| own.origin != Origin::Note)
                    || statements.iter().any(|other| other.fact.role == fact.role && is_at(other, row))
            };
            let holds = |at: &usize| {
                let (row, bands) = (&rows[*at], &bands[*at]);
                let is_in_scope = name.map_or(
                    statement.bands.is_empty() || bands.is_empty() || overlap(&statement.bands, bands),
                    |name| is_named(row, name),
                );
                is_in_scope
                    && (statement.table.is_none()
                        || is_at(statement, row)
                        || !fact.role.is_level() && !speaks_for_itself(row))
            };
            let mut held: Vec<usize> = (0..rows.len()).filter(holds).collect();
            warn_if_unused(statement, held.is_empty(), rows, &bands, defaults, ledger);
            if fact.role.is_level()
                && held
                    .iter()
                    .any(|&at| rows[at].facts.iter().any(|own| own.role.is_level() && own.note.is_none()))
            {
                let strengths: &Vec<_> = strengths
                    .get_or_insert_with(|| rows.iter().map(|row| mode::strength(row, defaults)).collect());
                held = held
                    .into_iter()
                    .reduce(|a, b| if strengths[b] > strengths[a] { b } else { a })
                    .into_iter()
                    .collect();
            }
            held.into_iter().for_each(|at| rows[at].facts.push(fact.clone()));
        }
    }
}

fn warn_if_unused(
    statement: &Statement,
    is_for_no_row: bool,
    rows: &[Row],
    bands: &[Vec<Band>],
    defaults: &Defaults,
    ledger: &mut Ledger,
) {
    let fact = &statement.fact;
    let has_other_duty =
        || defaults.has("duty_cycle") || rows.iter().any(|row| row.with(Role::Duty).next().is_some());
    let is_elsewhere = |own: Vec<Band>| {
        !own.iter().all(|band| bands.iter().any(|known| known.is_empty() || overlap(&[*band], known)))
    };
    match fact.role {
        Role::Frequency if is_operating(fact) && parse::bands(&fact.text).is_ok_and(is_elsewhere) => {
            ledger.unread(fact, "lies outside the frequencies of every row", "give it a row");
        }
        Role::Duty
            if fact.origin == Origin::Note
                && !has_other_duty()
                && super::duty::duty_share(&fact.text).is_ok_and(|share| share.percent() < 98.0) =>
        {
            ledger.unread(
                fact,
                "may be the duty cycle of a test",
                "if it is the device's, give it as the radio's `duty_cycle`",
            );
        }
        Role::Offset => ledger.unread(fact, "may be a change of the power", "put it into the powers"),
        _ if is_for_no_row
            && !statement.bands.is_empty()
            && !bands.iter().any(|known| overlap(&statement.bands, known))
            && fact.note.is_some() =>
        {
            ledger.unread(fact, "is for a band that no row has", "give that band a row");
        }
        _ => {}
    }
}

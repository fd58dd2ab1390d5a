//! A table's records as rows, and the warnings that a sheet's form alone gives.

use super::decimal::Decimals;
use super::ledger::Ledger;
use super::row::{Antennas, Fact, Row};
use super::source::{Source, gives_level};
use crate::diagnostic::Diagnostic;
use crate::input::reader::quoted;
use crate::input::sheet::Concealment;
use crate::tables::{self, Dimension, Figure, Origin, Record, Role, Table};

fn warn_of_concealment(source: &Source, record: &Record, ledger: &mut Ledger) {
    let figures = record.figures.iter().filter(|figure| figure.role.is_input() || gives_level(figure.role));
    let mut cells = figures.filter_map(|figure| source.cell(figure.spot));
    if let Some((cell, concealment)) = cells.find_map(|cell| Some((cell, cell.concealed?))) {
        let how = if concealment == Concealment::Hidden { "hidden" } else { "struck out" };
        let warning = Diagnostic::warning(
            "doubtful-reading",
            format!("{} is {how}, and is read all the same", quoted(&cell.text)),
        );
        ledger
            .add(warning.with_hint("delete it if it is withdrawn, or else show it plainly").at(&cell.place));
    }
}

fn warn_of_form(source: &Source, table: &Table, ledger: &mut Ledger) {
    for cell in &table.strays {
        let error = Diagnostic::error("bad-value", format!("{} is under no heading", quoted(&cell.text)));
        let hint = "give it a heading; in a CSV, put quotes around a value that holds a comma";
        ledger.add(error.with_hint(hint).at(source.place(cell.spot)));
    }
    for cell in &table.bare_names {
        let warning = Diagnostic::warning(
            "row-skipped",
            format!("the row {} has no figures, and is taken as a heading", quoted(&cell.text)),
        );
        ledger.add(
            warning
                .with_hint("if it is a mode, fill it in; if not, move it into a column")
                .at(source.place(cell.spot)),
        );
    }
    for column in table.columns.iter().filter(|column| column.role == Role::Unknown && !column.is_empty) {
        let (heading, is_percent) =
            (&column.heading.text, column.heading.dimension() == Some(Dimension::Percent));
        let key = if is_percent { "duty_cycle" } else { "KEY (UNIT)" };
        let hint = match heading.is_empty() {
            true => "give it a heading".to_owned(),
            false => format!(
                "write `columns: {{{heading:?}: ignore}}` if it does not bear on exposure, or else `{key}` for `ignore`"
            ),
        };
        let warning = Diagnostic::warning(
            "figure-unread",
            format!("the figures under {} are not understood, and not used", quoted(heading)),
        );
        ledger.add(warning.with_hint(hint).at(source.place(column.spot)));
    }
}

/// The rows of `table`, whose columns are entered in the ledger.
pub fn rows<'a>(source: &'a Source, table: &'a Table, ledger: &mut Ledger) -> Vec<Row<'a>> {
    let first = ledger.open(&table.columns);
    let decimals = Decimals::of(table, source.sheet.delimiter);
    warn_of_form(source, table, ledger);
    let is_one_of_several =
        source.contents.tables.iter().any(|other| other.title != table.title && other.has(gives_level));
    let mut rows = Vec::new();
    for record in &table.records {
        warn_of_concealment(source, record, ledger);
        let fact = |figure: &Figure| {
            let (Figure { role, text, words, chain, origin, spot, column }, is_note) =
                (figure.clone(), figure.origin == Origin::Note);
            let column = column.map(|at| (first + at, &table.columns[at]));
            let heading_place = source.place(column.map_or(spot, |(_, column)| column.spot));
            let heading_place = if is_note { source.place(spot) } else { heading_place };
            let is_bare = source.cell(spot).is_some_and(|cell| Dimension::in_figure(&cell.text).is_none());
            Fact {
                role,
                text,
                words,
                chain,
                origin,
                is_bare,
                place: source.place(spot),
                heading_place,
                column,
                note: None,
            }
        };
        let title = table
            .title
            .iter()
            .filter(|title| is_one_of_several && title.split(' ').count() < 8)
            .map(|title| (title, record.spot));
        let above = title.chain(record.section.iter().map(|cell| (&cell.text, cell.spot)));
        let mut facts: Vec<Fact> =
            above.map(|(text, spot)| fact(&Figure::new(Role::Name, text, spot))).collect();
        facts.extend(record.figures.iter().map(fact));
        facts.iter_mut().for_each(|fact| decimals.settle(fact, ledger));
        let mut spots: Vec<_> = record.figures.iter().map(|figure| figure.spot).collect();
        spots.dedup();
        let comments =
            spots.into_iter().filter_map(|spot| Some((source.cell(spot)?.comment.as_ref()?, spot)));
        for (text, spot) in comments.chain(record.section.iter().map(|cell| (&cell.text, cell.spot))) {
            facts.extend(
                tables::mentions(text).iter().map(|mention| Fact::mentioned(mention, source.place(spot))),
            );
        }
        let context = table.title.iter().chain(&source.sheet.name).map(String::as_str).collect();
        rows.push(Row {
            table,
            place: source.place(record.spot),
            facts,
            context,
            antennas: Antennas::Unknown,
        });
    }
    super::decimal::read_fractions(&mut rows, ledger);
    rows
}

//! A radio's modes from a power table in a CSV, TSV or XLSX file.

mod columns;
mod cross_check;
mod heading;
mod rows;

use super::device::{ColumnReading, TableReading};
use super::files::{FileKind, InputFile, ending};
use super::limits::MAX_TABLES;
use super::node::{Node, fold};
use super::reader::{Fields, Reader, quoted, suggestion};
use super::sheet::{self, Cell, Sheet};
use super::{encoding, keys};
use crate::diagnostic::{Diagnostic, SourceText};
use crate::units::parse;
use columns::{Column, Mapping, Use};
use heading::Meaning;
use std::path::Path;
use std::sync::Arc;

/// A sheet with its columns, and the index of its first row of data.
struct Table {
    sheet: Sheet,
    columns: Vec<Column>,
    first: usize,
}

impl Table {
    fn new(mut sheet: Sheet, mappings: &[Mapping]) -> Option<Self> {
        sheet.rows.retain(|row| row.iter().any(|cell| !cell.text.is_empty()));
        let (columns, first) = columns::header(&sheet, mappings)?;
        Some(Self { sheet, columns, first })
    }

    fn understood(&self) -> usize {
        self.columns.iter().filter(|column| column.meaning.is_some()).count()
    }
}

fn no_table(file: &InputFile) -> Diagnostic {
    Diagnostic::error("missing-key", format!("no table was found in {}", file.path.display())).with_hint(
        "it needs a row of headings, such as Mode, Frequency (MHz) and Power (dBm), with figures below",
    )
}

impl Reader {
    /// `columns` maps a heading to a key, with a unit after it if the heading has none.
    fn mappings<'a>(&mut self, radio: &Fields<'a>) -> Vec<(Mapping, &'a Node)> {
        let names: Vec<&'static str> =
            keys::MODE.keys().map(|key| key.name).chain(["radio", "ignore"]).collect();
        let meaning = |text: &str| {
            let (key, unit) = text.split_once('(').map_or((text, None), |(key, unit)| {
                (key, Some(unit.trim_end_matches([')', ' ']).to_owned()))
            });
            let meaning = match *names.iter().find(|name| **name == fold(key))? {
                "radio" => Meaning::Radio,
                "ignore" => Meaning::Ignored,
                key => Meaning::Key(key),
            };
            Some((meaning, unit))
        };
        let mut mappings = Vec::new();
        for (name, node) in self.free_rows(radio.get("columns")) {
            let Some(value) = self.scalar(node) else { continue };
            // The key may also come first, and the heading second.
            match (meaning(value), meaning(&name)) {
                (Some((meaning, unit)), _) => mappings.push(((name, meaning, unit), node)),
                (None, Some((meaning, unit))) => mappings.push(((value.to_owned(), meaning, unit), node)),
                (None, None) => self.error(
                    "unknown-key",
                    &node.place,
                    format!("{} is not a key of a mode", quoted(value)),
                    suggestion(value, names.iter().copied()),
                ),
            }
        }
        mappings
    }

    fn delimited(&mut self, file: &InputFile, mappings: &[Mapping]) -> Result<Table, Diagnostic> {
        let (source, guess) = encoding::decode(&file.path, &file.bytes)?;
        guess.into_iter().for_each(|warning| self.report(warning));
        let start: String =
            source.text.lines().take(60).flat_map(|line| line.chars().take(5000).chain(['\n'])).collect();
        let start = Arc::new(SourceText { name: source.name.clone(), text: start });
        let score = |delimiter: &u8| {
            sheet::delimited(&start, *delimiter)
                .ok()
                .and_then(|sheet| Table::new(sheet, mappings))
                .map(|table| (table.understood(), table.columns.len()))
        };
        let delimiter = b"|\t;,".iter().copied().max_by_key(score).unwrap_or(b',');
        let sheet = sheet::delimited(&source, delimiter)?;
        sheet::refuse_swallowed_rows(&sheet, &source)?;
        Table::new(sheet, mappings).ok_or_else(|| no_table(file))
    }

    fn workbook(
        &mut self,
        file: &InputFile,
        choice: Option<&Node>,
        mappings: &[Mapping],
    ) -> Result<Table, Diagnostic> {
        let (name, path) =
            (choice.and_then(|node| self.scalar(node)).map(str::to_owned), file.path.display().to_string());
        let is_named = |sheet: &str, name: &str| sheet.trim().to_lowercase() == name.to_lowercase();
        let wanted = |sheet: &str, number: usize, visible| {
            name.as_ref().map_or(visible, |name| is_named(sheet, name) || name.parse() == Ok(number))
        };
        let (all, mut sheets) = sheet::workbook(&path, &file.bytes, &wanted)?;
        if let Some((node, name)) = choice.zip(name.as_ref()) {
            if sheets.len() > 1 {
                sheets.retain(|sheet| sheet.name.as_ref().is_some_and(|sheet| is_named(sheet, name)));
            }
            if sheets.is_empty() {
                let error =
                    Diagnostic::error("unknown-choice", format!("{path} has no sheet {}", quoted(name)));
                return Err(error
                    .with_hint(suggestion(name, all.iter().map(String::as_str)))
                    .at(&node.place));
            }
        }
        let mut tables: Vec<Table> =
            sheets.into_iter().filter_map(|sheet| Table::new(sheet, mappings)).collect();
        if tables.iter().any(|table| table.understood() > 1) {
            for table in tables.extract_if(.., |table| table.understood() <= 1) {
                let has_unit = |column: &&Column| column.heading.has_unit_of(parse::power);
                if let Some(column) = table.columns.iter().find(has_unit) {
                    let name = quoted(table.sheet.name.as_deref().unwrap_or_default());
                    let warning = Diagnostic::warning(
                        "row-skipped",
                        format!("the sheet {name} has powers, and is not read"),
                    );
                    self.report(warning.with_hint("name the sheet to read under `sheet`").at(&column.place));
                }
            }
        }
        if tables.len() > 1 {
            let names: Vec<&str> = tables.iter().filter_map(|table| table.sheet.name.as_deref()).collect();
            let error = Diagnostic::error("missing-key", format!("{path} has a table on several sheets"));
            return Err(error.with_hint(format!("add `sheet:` with one of: {}", names.join(", "))));
        }
        tables.pop().ok_or_else(|| no_table(file))
    }

    /// The modes, and whether every column was understood.
    ///
    /// `radios` are the names of those that share the table, each with whether it is `radio`.
    pub(super) fn table_modes(
        &mut self,
        node: &Node,
        radio: &Fields,
        radios: &[(String, bool)],
        folder: &Path,
    ) -> Option<(Vec<Node>, bool)> {
        let (mappings, nodes): (Vec<Mapping>, Vec<&Node>) = self.mappings(radio).into_iter().unzip();
        if self.tables.len() >= MAX_TABLES {
            self.error(
                "too-large",
                &node.place,
                format!("more than {MAX_TABLES} radios have a table"),
                "split the device",
            );
            return None;
        }
        let file = self.file(node, folder, FileKind::Table)?;
        let table = match ending(&file.path) == "xlsx" || sheet::is_workbook(&file.bytes) {
            true => self.workbook(&file, radio.get("sheet"), &mappings),
            false => self.delimited(&file, &mappings),
        };
        let located = |error: Diagnostic| if error.place.is_some() { error } else { error.at(&node.place) };
        let Table { sheet, mut columns, first } = table.map_err(|error| self.report(located(error))).ok()?;
        let is_data = |row: &&Vec<Cell>| {
            row.len() == columns.len()
                && row.iter().filter(|cell| columns::starts_with_number(&cell.text)).count() > row.len() / 2
        };
        if let Some(row) = sheet.rows[..first].iter().find(is_data).filter(|row| row.len() > 2) {
            let warning =
                Diagnostic::warning("row-skipped", "this row has figures, but stands above the header");
            self.report(warning.with_hint("if it is a mode, move it below the header").at(&row[0].place));
        }
        let radio_has_level = ["power", "eirp", "erp", "field_strength", "evaluated"]
            .iter()
            .any(|key| radio.get(key).is_some());
        columns::assign(&mut columns, &sheet.rows[first..], radio_has_level);
        for ((name, ..), node) in mappings.iter().zip(nodes).filter(|((name, ..), _)| {
            !columns.iter().any(|column| columns::same_heading(name, &column.heading))
        }) {
            let hint = suggestion(name, columns.iter().map(|column| column.heading.text.as_str()));
            self.error(
                "unknown-column",
                &node.place,
                format!("{} has no column {}", file.name, quoted(name)),
                hint,
            );
        }
        let (mut readings, mut is_clear) = (Vec::new(), true);
        for column in &columns {
            let heading = column.heading.text.clone();
            match &column.used {
                Use::Key(key) => readings.push(ColumnReading { heading, key: Some(key), remark: "" }),
                Use::CrossCheck => readings.push(ColumnReading {
                    heading,
                    key: None,
                    remark: "it is only checked against the power",
                }),
                Use::Unused(remark) => readings.extend((!heading.is_empty()).then_some(ColumnReading {
                    heading,
                    key: None,
                    remark,
                })),
                Use::Unclear(problem) => {
                    let hint = format!(
                        "say what it is, like `columns: {{{heading:?}: power}}` on the radio; or map it to `ignore`"
                    );
                    let (problem, hint) = if heading.is_empty() {
                        ("has no heading".to_owned(), "give it one".to_owned())
                    } else {
                        (format!("{} {problem}", quoted(&heading)), hint)
                    };
                    self.error("unknown-column", &column.place, format!("the column {problem}"), hint);
                    is_clear = false;
                }
            }
        }
        self.tables.push(TableReading {
            radio: radios.iter().find(|radio| radio.1).map(|radio| radio.0.clone()).unwrap_or_default(),
            file: file.name,
            sheet: sheet.name.clone(),
            columns: readings,
        });
        let modes = rows::Rows { reader: self, columns: &columns, radio, radios }.modes(&sheet, first);
        Some((modes, is_clear))
    }
}

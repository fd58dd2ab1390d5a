//! The sheets of a file with their tables, and which of them give a radio's modes.

use super::Sharer;
use super::mapping::Mappings;
use crate::diagnostic::{Diagnostic, Place, SourceText};
use crate::input::encoding;
use crate::input::files::{InputFile, ending};
use crate::input::node::Node;
use crate::input::reader::{Reader, quoted, suggestion};
use crate::input::sheet::{self, Sheet};
use crate::tables::{self, Contents, Heading, Role, Spot, Table};
use std::sync::Arc;

pub struct Source {
    pub sheet: Sheet,
    pub contents: Contents,
    /// Its tables give modes. Any other sheet can only add a gain or the like.
    pub is_chosen: bool,
    fallback: Place,
}

/// Whether a column with this role makes each row a source of its own.
pub fn gives_level(role: Role) -> bool {
    role.is_level() || matches!(role, Role::Other("evaluated" | "measured_sar"))
}

impl Source {
    fn new(sheet: Sheet, mappings: &Mappings) -> Option<Self> {
        let row = |(row, cells): (usize, &Vec<sheet::Cell>)| {
            let cell = |(column, cell): (usize, &sheet::Cell)| tables::Cell {
                text: cell.text.clone(),
                merged: cell.merged,
                spot: Spot { row, column },
            };
            cells.iter().enumerate().map(cell).collect()
        };
        let contents = tables::read(sheet.rows.iter().enumerate().map(row).collect(), &|heading| {
            mappings.naming(heading)
        });
        let fallback = sheet.rows.iter().flatten().next()?.place.clone();
        Some(Self { sheet, contents, is_chosen: true, fallback })
    }

    pub fn cell(&self, spot: Spot) -> Option<&sheet::Cell> {
        self.sheet.rows.get(spot.row)?.get(spot.column)
    }

    pub fn place(&self, spot: Spot) -> &Place {
        self.cell(spot).map_or(&self.fallback, |cell| &cell.place)
    }

    pub fn has_levels(&self) -> bool {
        self.contents.tables.iter().any(|table| table.has(gives_level))
    }

    /// Every title, footnote and loose line, with the table that it belongs to.
    pub fn notes(&self) -> impl Iterator<Item = (&str, Spot, Option<&Table>)> {
        let own = self
            .contents
            .tables
            .iter()
            .flat_map(|table| table.notes.iter().map(move |note| (note, Some(table))));
        own.chain(self.contents.notes.iter().map(|note| (note, None)))
            .map(|(note, table)| (&*note.text, note.spot, table))
    }

    fn name(&self) -> &str {
        self.sheet.name.as_deref().unwrap_or_default()
    }

    /// How many columns of its best table are understood, and how many it has.
    fn score(&self) -> Option<(usize, usize)> {
        let understood = |table: &Table| {
            table.columns.iter().filter(|column| column.role.identifies() || column.role.is_input()).count()
        };
        self.contents.tables.iter().map(|table| (understood(table), table.columns.len())).max()
    }

    fn level_place(&self) -> &Place {
        let mut columns = self.contents.tables.iter().flat_map(|table| &table.columns);
        self.place(
            columns.find(|column| gives_level(column.role)).map(|column| column.spot).unwrap_or_default(),
        )
    }
}

pub fn headings(sources: &[Source]) -> Vec<&Heading> {
    let tables = sources.iter().flat_map(|source| &source.contents.tables);
    tables.flat_map(|table| &table.columns).map(|column| &column.heading).collect()
}

/// The titles, the footnotes and the names of the sheets.
pub fn texts(sources: &[Source]) -> Vec<&str> {
    let each = sources.iter();
    each.flat_map(|source| source.notes().map(|(note, ..)| note).chain(source.sheet.name.as_deref()))
        .collect()
}

fn no_table(file: &InputFile) -> Diagnostic {
    Diagnostic::error("missing-key", format!("no table was found in {}", file.path.display())).with_hint(
        "it needs a row of headings, such as Mode, Frequency (MHz) and Power (dBm), with figures below",
    )
}

/// The position among `names` of the sheet that `choice` names, or else numbers.
fn position(names: &[String], choice: &str) -> Option<usize> {
    let named = names.iter().position(|name| name.trim().to_lowercase() == choice.trim().to_lowercase());
    named.or(choice
        .trim()
        .parse::<usize>()
        .ok()
        .and_then(|number| number.checked_sub(1))
        .filter(|at| *at < names.len()))
}

impl Reader {
    fn delimited(&mut self, file: &InputFile, mappings: &Mappings) -> Result<Vec<Source>, Diagnostic> {
        let (text, guess) = encoding::decode(&file.path, &file.bytes)?;
        guess.into_iter().for_each(|warning| self.report(warning));
        let start: String =
            text.text.lines().take(60).flat_map(|line| line.chars().take(5000).chain(['\n'])).collect();
        let start = Arc::new(SourceText { name: text.name.clone(), text: start });
        let score =
            |delimiter: &u8| Source::new(sheet::delimited(&start, *delimiter).ok()?, mappings)?.score();
        let delimiter = b"|\t;,"
            .iter()
            .copied()
            .filter(|delimiter| start.text.contains(char::from(*delimiter)))
            .max_by_key(score);
        let sheet = sheet::delimited(&text, delimiter.unwrap_or(b','))?;
        sheet::refuse_swallowed_rows(&sheet, &text)?;
        Ok(Source::new(sheet, mappings).into_iter().collect())
    }

    fn workbook(
        &mut self,
        file: &InputFile,
        choice: Option<&Node>,
        sharers: &[Sharer],
        mappings: &Mappings,
    ) -> Result<Vec<Source>, Diagnostic> {
        let (name, path) = (choice.and_then(|node| self.scalar(node)), file.path.display().to_string());
        let is_named = |sheet: &str, number: usize| {
            name.is_some_and(|name| {
                position(&[sheet.to_owned()], name).is_some() || name.parse() == Ok(number)
            })
        };
        let (names, sheets) = sheet::workbook(&path, &file.bytes, &|_, _, _| true).or_else(|error| {
            let fewer = sheet::workbook(&path, &file.bytes, &|sheet, number, visible| {
                is_named(sheet, number) || name.is_none() && visible
            })?;
            let warning = Diagnostic::warning(
                "row-skipped",
                format!("the other sheets are not checked for figures: {}", error.message),
            );
            self.report(warning.with_hint("keep only the power tables in the workbook"));
            Ok::<_, Diagnostic>(fewer)
        })?;
        let named = name.and_then(|name| names.get(position(&names, name)?));
        if let (Some((node, name)), None) = (choice.zip(name), named) {
            let error = Diagnostic::error("unknown-choice", format!("{path} has no sheet {}", quoted(name)));
            return Err(error.with_hint(suggestion(name, names.iter().map(String::as_str))).at(&node.place));
        }
        let mut sources: Vec<Source> =
            sheets.into_iter().filter_map(|sheet| Source::new(sheet, mappings)).collect();
        let is_open = |source: &Source| !source.sheet.is_hidden && !mappings.ignores(source.name());
        let has_levels = sources.iter().any(|source| is_open(source) && source.has_levels());
        let gives_modes = |source: &Source| {
            if has_levels {
                source.has_levels()
            } else {
                source
                    .contents
                    .tables
                    .iter()
                    .any(|table| table.has(|role| role.is_input() || role == Role::Frequency))
            }
        };
        for source in &mut sources {
            source.is_chosen =
                named.map_or(is_open(source) && gives_modes(source), |name| name == source.name());
        }
        let is_anothers = |source: &Source| {
            sharers.iter().any(|sharer| {
                sharer
                    .sheet
                    .and_then(|sheet| names.get(position(&names, sheet)?))
                    .is_some_and(|name| name == source.name())
            })
        };
        for source in sources.iter_mut().filter(|source| !source.is_chosen) {
            if is_anothers(source) || mappings.ignores(source.name()) {
                source.contents = Contents::default();
            } else if source.has_levels() {
                let warning = Diagnostic::warning(
                    "row-skipped",
                    format!("the sheet {} has powers, and is not read", quoted(source.name())),
                );
                let hint = format!(
                    "give it a radio with `sheet: {0:?}`, or write `columns: {{{0:?}: ignore}}`",
                    source.name()
                );
                self.report(warning.with_hint(hint).at(source.level_place()));
                source.contents = Contents::default();
            }
        }
        self.warn_of_several(&sources);
        Ok(sources)
    }

    /// Sheets may be radios that are on together, whose exposures would add up.
    fn warn_of_several(&mut self, sources: &[Source]) {
        let chosen: Vec<&Source> = sources.iter().filter(|source| source.is_chosen).collect();
        if let [_, second, ..] = chosen[..] {
            let names: Vec<&str> = chosen.iter().map(|source| source.name()).collect();
            let warning = Diagnostic::warning(
                "doubtful-reading",
                "several sheets have a table, and all are read as modes of one radio",
            );
            let hint = format!("give each radio its own `sheet:`, one of: {}", names.join(", "));
            self.report(warning.with_hint(hint).at(second.level_place()));
        }
    }

    pub(super) fn sources(
        &mut self,
        file: &InputFile,
        choice: Option<&Node>,
        sharers: &[Sharer],
        mappings: &Mappings,
    ) -> Result<Vec<Source>, Diagnostic> {
        let sources = match !matches!(&*ending(&file.path), "csv" | "tsv") || sheet::is_workbook(&file.bytes)
        {
            true => self.workbook(file, choice, sharers, mappings)?,
            false => self.delimited(file, mappings)?,
        };
        for source in sources.iter().filter(|source| source.is_chosen) {
            for cell in &source.contents.headless {
                let warning =
                    Diagnostic::warning("row-skipped", "this row has figures, but stands under no header");
                self.report(
                    warning
                        .with_hint("if it is a mode, move it below the header")
                        .at(source.place(cell.spot)),
                );
            }
        }
        let has_table = sources.iter().any(|source| source.is_chosen && !source.contents.tables.is_empty());
        if has_table { Ok(sources) } else { Err(no_table(file)) }
    }
}

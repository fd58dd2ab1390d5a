//! A charger's readings from a table, as the keys that they would have in YAML.
//!
//! `tables::readings` says what each figure is. Here each is used, reconciled with what is used, or reported.

use super::encoding;
use super::files::{FileKind, InputFile, ending};
use super::node::{Node, Value};
use super::reader::{Reader, quoted};
use super::sheet::{self, Sheet};
use crate::diagnostic::{Diagnostic, Place};
use crate::tables::readings::{self, Entry};
use crate::tables::{Cell, FieldUnit, Part, Spot};
use crate::units::{Band, parse};
use std::path::Path;

fn entries(sheet: &Sheet) -> Vec<Entry> {
    let row = |(row, cells): (usize, &Vec<sheet::Cell>)| {
        let cell = |(column, cell): (usize, &sheet::Cell)| Cell {
            text: cell.text.clone(),
            merged: cell.merged,
            spot: Spot { row, column },
        };
        cells.iter().enumerate().map(cell).collect()
    };
    let grid: Vec<Vec<Cell>> = sheet.rows.iter().enumerate().map(row).collect();
    readings::read(&grid, sheet.name.as_deref().unwrap_or_default())
}

fn is_reading(entry: &Entry) -> bool {
    entry.part == Part::Reading
}

/// In V/m or A/m.
fn strength(entry: &Entry) -> Option<f64> {
    Some(entry.unit?.to_base(entry.text.replace(',', ".").parse().ok()?))
}

fn same_field(a: &Entry, b: &Entry) -> bool {
    a.unit.map(FieldUnit::is_electric) == b.unit.map(FieldUnit::is_electric)
}

/// Of a reading that is given in both A/m and µT, the higher stays.
fn is_repeat(entry: &Entry, row: &[Entry]) -> bool {
    row.iter().any(|other| {
        is_reading(other)
            && (&other.position, &other.distance) == (&entry.position, &entry.distance)
            && same_field(other, entry)
            && other.unit != entry.unit
            && strength(entry).is_some_and(|own| strength(other) > Some(own))
    })
}

/// What is wrong with a figure that is no reading.
fn fault(entry: &Entry, row: &[Entry], all: &[Entry]) -> Option<Diagnostic> {
    let text = quoted(&entry.text);
    let is_covered = |readings: &[Entry]| {
        // Three digits of a conversion may be rounded either way.
        let covers = |other: &Entry| strength(other).map(|other| other * 1.01) >= strength(entry);
        readings.iter().any(|other| is_reading(other) && same_field(other, entry) && covers(other))
    };
    let (message, hint) = match entry.part {
        Part::Highest if !is_covered(all) => {
            (format!("the maximum {text} is above every reading"), "add the reading that gave it")
        }
        Part::Axis if !is_covered(row) => (
            format!("{text} is the field along one axis, and no total in its row covers it"),
            "add a column with the root of the sum of the three squares",
        ),
        Part::Unknown if entry.unit.is_some() => (
            format!("{text} may be a reading or a limit"),
            "name its row or column plainly, like `Limit` or `H (A/m)`",
        ),
        Part::Unknown => {
            let warning = Diagnostic::warning("figure-unread", format!("{text} is not used"));
            return Some(warning.with_hint("if it is a reading, give its heading a unit: V/m, A/m or µT"));
        }
        _ => return None,
    };
    Some(Diagnostic::error("conflict", message).with_hint(hint))
}

fn keys(readings: &[&Entry], place: impl Fn(Spot) -> Place) -> Option<Node> {
    let first = readings.first()?;
    let text = |text: &str, spot| Node { value: Value::Text(text.into()), place: place(spot) };
    let pair = |key, value: &str, spot| (text(key, spot), text(value, spot));
    let mut pairs =
        vec![pair("mode", &first.mode, first.spot), pair("position", &first.position, first.spot)];
    pairs.extend(first.distance.iter().map(|(distance, spot)| pair("distance", distance, *spot)));
    for entry in readings {
        let key = if entry.unit.is_some_and(FieldUnit::is_electric) { "e" } else { "h" };
        let value = format!("{} {}", entry.text, entry.unit.map_or("", FieldUnit::symbol));
        pairs.push(pair(key, &value, entry.spot));
    }
    Some(Node { value: Value::Map(pairs.into()), place: place(first.spot) })
}

/// The readings of one row, with E and H together where they are of one place.
fn paired(row: &[Entry]) -> Vec<Vec<&Entry>> {
    let mut pairs: Vec<Vec<&Entry>> = Vec::new();
    for entry in row.iter().filter(|entry| is_reading(entry) && !is_repeat(entry, row)) {
        let fits = |pair: &&mut Vec<&Entry>| {
            matches!(pair[..], [only] if !same_field(only, entry)
                && (&only.position, &only.distance) == (&entry.position, &entry.distance))
        };
        match pairs.iter_mut().find(fits) {
            Some(pair) => pair.push(entry),
            None => pairs.push(vec![entry]),
        }
    }
    pairs
}

impl Reader {
    fn sheets(&mut self, file: &InputFile) -> Result<Vec<Sheet>, Diagnostic> {
        if !matches!(&*ending(&file.path), "csv" | "tsv") || sheet::is_workbook(&file.bytes) {
            return Ok(sheet::workbook(&file.path.display().to_string(), &file.bytes, &|_, _, _| true)?.1);
        }
        let (text, guess) = encoding::decode(&file.path, &file.bytes)?;
        guess.into_iter().for_each(|warning| self.report(warning));
        // A comma may be a decimal mark, so it divides the cells only where nothing else gives readings.
        let tried = b"\t;|".iter().filter_map(|&delimiter| sheet::delimited(&text, delimiter).ok());
        let found = tried.into_iter().find(|sheet| entries(sheet).iter().any(is_reading));
        let sheet = found.map_or_else(|| sheet::delimited(&text, b','), Ok)?;
        sheet::refuse_swallowed_rows(&sheet, &text)?;
        Ok(vec![sheet])
    }

    fn sheet_readings(&mut self, sheet: &Sheet, bands: &[Band], fallback: &Place) -> Vec<Node> {
        let place = |spot: Spot| {
            let cell = sheet.rows.get(spot.row).and_then(|row| row.get(spot.column));
            cell.map_or(fallback, |cell| &cell.place).clone()
        };
        let (all, mut nodes) = (entries(sheet), Vec::new());
        // No maximum needs more than the highest reading of each field to be held against.
        let highest = |is_electric| {
            let own = all.iter().filter(|entry| is_reading(entry));
            own.filter(|entry| entry.unit.map(FieldUnit::is_electric) == Some(is_electric))
                .reduce(|a, b| if strength(b) > strength(a) { b } else { a })
        };
        let highest: Vec<Entry> = [true, false].into_iter().filter_map(highest).cloned().collect();
        for row in all.chunk_by(|a, b| a.spot.row == b.spot.row) {
            for entry in row {
                if let Some(fault) = fault(entry, row, &highest) {
                    self.report(fault.at(&place(entry.spot)));
                }
            }
            if let Some((text, spot)) = row.iter().find_map(|entry| entry.frequency.as_ref()) {
                let node = Node { value: Value::Text(text.as_str().into()), place: place(*spot) };
                let is_declared =
                    |own: &Band| bands.iter().any(|band| band.contains(own.low) && band.contains(own.high));
                if self.parsed(Some(&node), parse::bands).is_some_and(|own| !own.iter().all(is_declared)) {
                    let message = format!("{} is outside the charger's `frequency`", quoted(text));
                    self.error("conflict", &node.place, message, "add it there, so that its limits apply");
                }
            }
            nodes.extend(paired(row).iter().filter_map(|pair| keys(pair, place)));
        }
        nodes
    }

    /// The readings of every sheet of the file that `node` names, hidden or not. `bands` are the charger's.
    pub(super) fn table_readings(&mut self, node: &Node, bands: &[Band], folder: &Path) -> Vec<Node> {
        let Some(file) = self.file(node, folder, FileKind::Table) else { return Vec::new() };
        let located = |error: Diagnostic| if error.place.is_some() { error } else { error.at(&node.place) };
        let Ok(sheets) = self.sheets(&file).map_err(|error| self.report(located(error))) else {
            return Vec::new();
        };
        let nodes: Vec<Node> =
            sheets.iter().flat_map(|sheet| self.sheet_readings(sheet, bands, &node.place)).collect();
        if nodes.is_empty() {
            let hint =
                "it needs headings such as Position, Distance (cm), E (V/m) and H (A/m), with figures below";
            self.error("missing-key", &node.place, format!("no readings were found in {}", file.name), hint);
        }
        nodes
    }
}

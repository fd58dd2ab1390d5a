//! A radio's modes from a power table, as the keys that they would have in YAML.
//!
//! `tables` says what each figure is. Here each is used, reconciled with what is used, or named in a warning.

mod chains;
mod decimal;
mod duty;
mod factors;
mod frequency;
mod keys;
mod ledger;
mod level;
mod mapping;
mod mode;
mod readings;
mod records;
mod row;
mod sar;
mod source;
mod spectral;
mod statements;
mod understood;

use super::files::FileKind;
use super::limits::{MAX_MODES, MAX_TABLES};
use super::node::Node;
use super::reader::{Fields, Reader, quoted};
use super::table_reading::TableReading;
use crate::diagnostic::Diagnostic;
use crate::tables::Role;
use crate::units::parse::normalise;
use keys::{Defaults, Keys};
use ledger::Ledger;
use mapping::Mappings;
use row::Row;
use source::Source;
use statements::Statements;
use std::path::Path;

/// Another radio, or this one, that names the same file.
pub struct Sharer<'a> {
    pub name: &'a str,
    pub sheet: Option<&'a str>,
}

/// Keeps the rows of this radio, where a column says whose each is.
fn own_rows(rows: &mut Vec<Row>, defaults: &Defaults, sharers: &[Sharer], ledger: &mut Ledger) {
    let is = |a: &str, b: &str| normalise(a).to_lowercase() == normalise(b).to_lowercase();
    let sheet = defaults.text("sheet");
    rows.retain(|row| {
        if !row.table.has(|role| role == Role::Radio) {
            return true;
        }
        let fact = row.with(Role::Radio).next();
        let (name, place) = fact.map_or(("", row.place), |fact| (&fact.text, fact.place));
        fact.into_iter().for_each(|fact| ledger.used(fact, "radio"));
        if !sharers.iter().any(|sharer| sharer.sheet == sheet && is(sharer.name, name)) {
            let message = format!("no radio named {} takes its modes from this table", quoted(name));
            let hint = "add a radio of that name with the same `modes`, or map this column to `name` under `columns`";
            ledger.add(Diagnostic::error("unknown-radio", message).with_hint(hint).at(place));
        }
        is(name, defaults.text("name").unwrap_or_default())
    });
}

fn modes(
    sources: &[Source],
    mappings: &Mappings,
    defaults: &Defaults,
    sharers: &[Sharer],
    ledger: &mut Ledger,
) -> Vec<Keys> {
    let (mut rows, mut statements) = (Vec::new(), Statements::default());
    let has_levels = sources.iter().any(|source| source.is_chosen && source.has_levels());
    for source in sources {
        for table in &source.contents.tables {
            let gives_modes = source.is_chosen && (table.has(source::gives_level) || !has_levels);
            if gives_modes || !table.has(source::gives_level) && table.has(Role::is_input) {
                let own = records::rows(source, table, ledger);
                if gives_modes { rows.extend(own) } else { statements.add_rows(&own, defaults) }
            }
        }
        statements.add_notes(source, mappings);
    }
    own_rows(&mut rows, defaults, sharers, ledger);
    rows.truncate(MAX_MODES + 1);
    frequency::borrow_from_namesakes(&mut rows);
    rows.iter_mut().for_each(|row| spectral::integrate(row, defaults, ledger));
    let mut rows = chains::sorted_out(rows, defaults, ledger);
    statements.share_out(&mut rows, defaults, ledger);
    rows.iter().filter_map(|row| mode::keys(row, defaults, ledger)).collect()
}

impl Reader {
    /// The modes of `radio` from the file that `node` names.
    pub(super) fn table_modes(
        &mut self,
        node: &Node,
        radio: &Fields,
        exposure: &Fields,
        sharers: &[Sharer],
        folder: &Path,
    ) -> Option<Vec<Node>> {
        let mappings = self.mappings(radio);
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
        let located = |error: Diagnostic| if error.place.is_some() { error } else { error.at(&node.place) };
        let sources = self.sources(&file, radio.get("sheet"), sharers, &mappings);
        let sources = sources.map_err(|error| self.report(located(error))).ok()?;
        let (defaults, mut ledger) = (Defaults { radio, exposure }, Ledger::default());
        mappings.require_targets(
            &source::headings(&sources),
            &source::texts(&sources),
            &file.name,
            &mut ledger,
        );
        let modes = modes(&sources, &mappings, &defaults, sharers, &mut ledger);
        self.tables.push(TableReading::new(&defaults, file.name, &sources, &ledger, &modes));
        ledger.diagnostics.into_iter().for_each(|diagnostic| self.report(diagnostic));
        Some(modes.into_iter().map(Keys::into_node).collect())
    }
}

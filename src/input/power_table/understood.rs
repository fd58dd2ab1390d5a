//! How a radio's power table was understood, for `check` and the JSON.

use super::ledger::{Ledger, Use};
use super::mode::{Defaults, Keys};
use super::source::Source;
use crate::input::keys::MODE;
use serde::Serialize;
use serde_json::{Map, Value};

#[derive(Debug, Clone, Serialize)]
pub struct TableReading {
    pub radio: String,
    pub file: String,
    pub sheet: Option<String>,
    /// Some table has its quantities down the first column.
    pub transposed: bool,
    pub columns: Vec<ColumnReading>,
    pub modes: Vec<ModeReading>,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct ColumnReading {
    pub heading: String,
    /// The key of a mode that it gives.
    pub key: Option<&'static str>,
    /// Why it gives none.
    pub remark: &'static str,
}

/// The keys that one row gave, as they would stand in YAML.
#[derive(Debug, Clone, Serialize)]
pub struct ModeReading {
    /// The row's first cell, or its line.
    pub at: String,
    pub keys: Map<String, Value>,
}

impl TableReading {
    pub(super) fn new(
        defaults: &Defaults,
        file: String,
        sources: &[Source],
        ledger: &Ledger,
        modes: &[Keys],
    ) -> Self {
        let mut columns: Vec<ColumnReading> = Vec::new();
        for (heading, used) in
            ledger.columns.iter().filter(|(heading, used)| !heading.is_empty() || matches!(used, Use::Key(_)))
        {
            let column = match *used {
                Use::Key(key) => ColumnReading { heading: heading.clone(), key: Some(key), remark: "" },
                Use::Unused(remark) | Use::Reconciled(remark) => {
                    ColumnReading { heading: heading.clone(), key: None, remark }
                }
            };
            columns.extend((!columns.contains(&column)).then_some(column));
        }
        let mode = |keys: &Keys| {
            let given = MODE.keys().filter(|key| keys.text(key.name).is_some());
            ModeReading {
                at: keys.place.cell().map_or_else(
                    || keys.place.line().to_string(),
                    |cell| cell.rsplit('!').next().unwrap_or(cell).to_owned(),
                ),
                keys: given
                    .map(|key| (key.name.to_owned(), keys.texts(key.name).join("; ").into()))
                    .collect(),
            }
        };
        let chosen = || sources.iter().filter(|source| source.is_chosen);
        let sheets: Vec<&str> = chosen().filter_map(|source| source.sheet.name.as_deref()).collect();
        Self {
            radio: defaults.text("name").unwrap_or_default().to_owned(),
            file,
            sheet: (!sheets.is_empty()).then(|| sheets.join(", ")),
            transposed: chosen().flat_map(|source| &source.contents.tables).any(|table| table.is_transposed),
            columns,
            modes: modes.iter().map(mode).collect(),
        }
    }
}

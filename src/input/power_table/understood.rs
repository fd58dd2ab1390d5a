//! The ledger and the keys of a power table, as a `TableReading`.

use super::keys::{Defaults, Keys};
use super::ledger::{Ledger, Use};
use super::source::Source;
use crate::input::keys::MODE;
use crate::input::table_reading::{ColumnReading, ModeReading, TableReading};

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

//! How a radio's power table was understood, for `check` and the JSON.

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

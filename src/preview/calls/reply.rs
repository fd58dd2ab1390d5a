//! The answer to a call, in the terms of HTTP.

use serde::Serialize;
use serde_json::{Value, json};

pub struct Reply {
    pub status: u16,
    pub is_json: bool,
    pub body: Vec<u8>,
}

impl Reply {
    pub fn file(body: Vec<u8>) -> Self {
        Self { status: 200, is_json: false, body }
    }

    pub fn json(value: &impl Serialize) -> Self {
        Self { status: 200, is_json: true, body: serde_json::to_vec(value).unwrap_or_default() }
    }

    /// An object of values that are JSON already. Parsing them again would slow every keystroke.
    pub fn fields(fields: impl IntoIterator<Item = (&'static str, String)>) -> Self {
        let fields: Vec<String> = fields.into_iter().map(|(key, json)| format!("\"{key}\":{json}")).collect();
        Self { status: 200, is_json: true, body: format!("{{{}}}", fields.join(",")).into_bytes() }
    }

    pub fn refused(diagnostics: Value) -> Self {
        Self { status: 422, ..Self::json(&json!({ "diagnostics": diagnostics })) }
    }

    pub fn not_found() -> Self {
        Self { status: 404, ..Self::file(Vec::new()) }
    }
}

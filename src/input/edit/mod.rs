//! A YAML or JSON text whose values can be changed while its comments, order and layout stay.
//!
//! Each result is read again as the loader reads it, and refused unless it says exactly what was asked.

mod splices;
mod syntax;
pub(super) mod values;
mod write;

use super::limits::MAX_FILE_BYTES;
use super::node::Node;
use super::{files, yaml};
use crate::diagnostic::{Diagnostic, Place, SourceText};
use serde_json::Value;
use splices::Splices;
use std::sync::Arc;
use syntax::Syntax;

#[derive(Debug, Clone)]
pub struct Editable {
    source: Arc<SourceText>,
    values: Value,
    syntax: Syntax,
}

fn beyond_editing() -> Diagnostic {
    Diagnostic::error("not-editable", "this change cannot be made without disturbing the rest of the file")
        .with_hint("make it in the YAML")
}

impl Editable {
    pub fn new(name: &str, text: &str) -> Result<Self, Diagnostic> {
        if text.len() > MAX_FILE_BYTES {
            return Err(files::too_large(name.as_ref(), MAX_FILE_BYTES));
        }
        let source = Arc::new(SourceText { name: name.to_owned(), text: text.to_owned() });
        let values = values::of(&yaml::parse(&source)?, "");
        let syntax = Syntax::of(&yaml::with_plain_spaces(text)).ok_or_else(beyond_editing)?;
        Ok(Self { source, values, syntax })
    }

    pub fn text(&self) -> &str {
        &self.source.text
    }

    /// Texts, lists and maps, with aliases and merges resolved.
    pub fn values(&self) -> &Value {
        &self.values
    }

    pub(super) fn root(&self) -> Result<Node, Diagnostic> {
        yaml::parse(&self.source)
    }

    pub fn with_values(&self, values: &Value) -> Result<Self, Diagnostic> {
        if *values == self.values {
            return Ok(self.clone());
        }
        let text = Splices::apply(&yaml::with_plain_spaces(self.text()), &self.syntax, &self.values, values);
        let changed = text.and_then(|text| Self::new(&self.source.name, &text).ok());
        changed.filter(|changed| values::agree(&changed.values, values)).ok_or_else(beyond_editing)
    }

    /// With these comments at the end. JSON has none.
    pub fn with_comments(self, comments: impl Iterator<Item = String>) -> Result<Self, Diagnostic> {
        let lines: String =
            comments.map(|comment| format!("# {}\n", comment.replace(char::is_control, " "))).collect();
        if lines.is_empty() || self.text().trim_start().starts_with('{') {
            return Ok(self);
        }
        let line_end = if self.text().ends_with('\n') { "" } else { "\n" };
        let changed = Self::new(&self.source.name, &format!("{}{line_end}{lines}", self.text()))?;
        values::agree(&changed.values, &self.values).then_some(changed).ok_or_else(beyond_editing)
    }

    /// The keys and positions that lead to `place`, if it is in this file.
    pub fn path_to(&self, place: &Place) -> Option<Vec<String>> {
        let mut path = Vec::new();
        (place.file() == self.source.name)
            .then(|| self.syntax.path_to((place.line(), place.column()), &mut path))?;
        Some(path)
    }
}

//! A device file while it is being edited: by a form, by pasted rows, by advice or by a what-if.

mod advice;
mod change;
mod owners;
mod shift;

use crate::assess::{Evaluation, WhatIf};
use crate::diagnostic::{Diagnostic, Error, Place, Severity};
use crate::input::{Editable, modes_in_table};
use crate::rules::{self, RULE_SETS};
use change::Change;
use serde_json::{Value, json};
use std::sync::Arc;

/// The key of a map that stands for a text to be read as YAML, such as `[14 dBm, 14 dBm]`.
const TYPED: &str = "<typed>";
const PASTED: &str = "the pasted rows.tsv";

/// The text of a device file, complete or not. Each change gives a new draft, in which the comments, the
/// layout and all other values are as they were.
///
/// ```
/// let draft = rfexpo::Draft::new("device.yaml", "exposure: {distance: 5 mm}  # worn\n")?;
/// let moved = draft.with_json(&draft.to_json().replace("5 mm", "20 cm"))?;
/// assert_eq!(moved.text(), "exposure: {distance: 20 cm}  # worn\n");
/// # Ok::<(), rfexpo::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Draft {
    file: Editable,
    findings: Vec<Diagnostic>,
}

fn read_typed(value: &mut Value) {
    if let Some(text) = value.get(TYPED).and_then(Value::as_str) {
        let read = Editable::new("", text).ok().filter(|_| text.starts_with(['[', '{']));
        *value = read.map_or_else(|| text.into(), |read| read.values().clone());
    } else if let Value::Array(items) = value {
        items.iter_mut().for_each(read_typed);
    } else if let Value::Object(entries) = value {
        entries.values_mut().for_each(read_typed);
    }
}

/// Pasted rows have no `columns` to say what a column is.
fn without_mapping(finding: &mut Diagnostic) {
    if finding.hint.contains("`columns") {
        finding.hint =
            "paste the rows again with a plainer heading, like `Power (dBm)`, or without that column".into();
    }
}

impl Draft {
    /// Takes `text` as that of the file called `name`.
    ///
    /// # Errors
    /// It is not YAML.
    pub fn new(name: &str, text: &str) -> Result<Self, Error> {
        Ok(Self { file: Editable::new(name, text)?, findings: Vec::new() })
    }

    /// The text, to be saved or loaded.
    pub fn text(&self) -> &str {
        self.file.text()
    }

    /// What the change that gave this draft did besides what was asked, or left in doubt.
    pub fn findings(&self) -> &[Diagnostic] {
        &self.findings
    }

    /// The values, as texts, lists and maps. Keys have their usual spelling, and aliases are resolved.
    pub fn to_json(&self) -> String {
        self.file.values().to_string()
    }

    /// The way to the value at `place` in [`Draft::to_json`], such as `radios/0/gain`.
    pub fn path_to(&self, place: &Place) -> Option<String> {
        Some(self.file.path_to(place)?.join("/"))
    }

    /// What a form can offer under `rules`, as JSON: each market's `code`, `name` and `rule_sets`, each of
    /// those with its `id` and `methods`. A new filing takes the first.
    pub fn choices() -> String {
        let market = |market: &'static rules::Market| {
            let mut own: Vec<_> = RULE_SETS.into_iter().filter(|rules| rules.market == market).collect();
            own.sort_by_key(|rules| rules.last_day.is_some());
            let sets = own.iter().map(|rules| {
                json!({"id": rules.id, "methods": rules.methods.iter().map(|rule| rule.method.id()).collect::<Value>()})
            });
            json!({"code": market.code, "name": market.name, "rule_sets": sets.collect::<Value>()})
        };
        rules::markets().map(market).collect::<Value>().to_string()
    }

    fn with_values(&self, values: &Value, findings: Vec<Diagnostic>) -> Result<Self, Error> {
        Ok(Self { file: self.file.with_values(values)?, findings })
    }

    /// The draft with these values, in the form of [`Draft::to_json`]. `{"<typed>": "[1 dBi, 2 dBi]"}` stands
    /// for the list or map that its text is in YAML, or else for that text.
    ///
    /// # Errors
    /// `json` is not JSON, or the text cannot be made to say it.
    pub fn with_json(&self, json: &str) -> Result<Self, Error> {
        let mut values =
            serde_json::from_str(json).map_err(|error| Diagnostic::error("usage", error.to_string()))?;
        read_typed(&mut values);
        self.with_values(&values, Vec::new())
    }

    /// The draft with more modes for the radio at position `radio`, from a spreadsheet's rows under their
    /// headings. They are read as a power table is, and each warning also becomes a comment at the end of the text.
    ///
    /// # Errors
    /// The rows are no power table, or the radio has a table already.
    pub fn with_rows(&self, radio: usize, rows: &str) -> Result<Self, Error> {
        let with_modes = |change: &dyn Fn(&Value) -> Value| {
            let mut values = self.file.values().clone();
            if let Some(radio) = owners::items_mut(values.get_mut("radios")).nth(radio) {
                radio.insert("modes".into(), change(radio.get("modes").unwrap_or(&Value::Null)));
            }
            values
        };
        if owners::items(self.file.values().get("radios")).nth(radio).and_then(owners::table).is_some() {
            let error = Diagnostic::error("conflict", "this radio takes its modes from a table");
            return Err(error.with_hint("add the rows to that table").into());
        }
        let naming = self.file.with_values(&with_modes(&|_| PASTED.into()))?;
        let tables = Arc::from([(PASTED.to_owned(), rows.as_bytes().into())]);
        let (pasted, mut findings) = modes_in_table(&naming, radio, tables).map_err(|mut error| {
            error.diagnostics.iter_mut().for_each(without_mapping);
            error
        })?;
        findings.iter_mut().for_each(without_mapping);
        let all = |listed: &Value| {
            owners::items(Some(listed)).cloned().map(Value::from).chain(pasted.clone()).collect()
        };
        let file = self.file.with_values(&with_modes(&all))?;
        // The rows are not kept, so no later reading of the file can warn of them.
        let warnings = findings.iter().filter(|finding| finding.severity == Severity::Warning);
        let comments = warnings.map(|warning| format!("In rows that were pasted, {}", warning.message));
        Ok(Self { file: file.with_comments(comments)?, findings })
    }

    /// The draft after `what_if`. `evaluation` is that of this draft.
    ///
    /// # Errors
    /// An existing result would not hold after the change, or a value cannot be rewritten.
    pub fn with_what_if(&self, evaluation: &Evaluation, what_if: &WhatIf) -> Result<Self, Error> {
        let mut change = Change::new(&self.file, evaluation);
        change.what_if(what_if)?;
        self.with_values(&change.values, change.notes)
    }

    /// The draft after one piece of advice: of the assessment at position `market` in `evaluation`, which is
    /// that of this draft, the entry of `remedies` at position `remedy`.
    ///
    /// # Errors
    /// There is no such advice, or it asks for a measurement.
    pub fn with_remedy(&self, evaluation: &Evaluation, market: usize, remedy: usize) -> Result<Self, Error> {
        let assessment = evaluation.assessments.get(market);
        let found =
            assessment.and_then(|assessment| Some((assessment, assessment.advice.remedies().get(remedy)?)));
        let (assessment, remedy) =
            found.ok_or_else(|| Diagnostic::error("usage", "there is no such advice"))?;
        let mut change = Change::new(&self.file, evaluation);
        advice::follow(&mut change, assessment, remedy)?;
        self.with_values(&change.values, change.notes)
    }
}

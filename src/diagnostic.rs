//! One type for errors and findings.

use serde::Serialize;
use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

/// How much a diagnostic matters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// The input cannot be used.
    Error,
    /// The report may be wrong or incomplete. Fails `--strict`.
    Warning,
    /// Worth a look.
    Note,
}

/// A text file as it was read, kept so that a diagnostic can quote it.
#[derive(Debug, PartialEq)]
pub(crate) struct SourceText {
    pub name: String,
    pub text: String,
}

/// Where in a file something stands.
#[derive(Debug, Clone, PartialEq)]
pub struct Place {
    source: Arc<SourceText>,
    line: u32,
    column: u32,
    width: u32,
    cell: Option<Arc<str>>,
}

impl Place {
    pub(crate) fn new(source: &Arc<SourceText>, line: usize, column: usize, width: usize) -> Self {
        let narrow = |n: usize| u32::try_from(n.max(1)).unwrap_or(u32::MAX);
        let (line, column, width) = (narrow(line), narrow(column), narrow(width));
        Self { source: source.clone(), line, column, width, cell: None }
    }

    pub(crate) fn in_cell(self, cell: String) -> Self {
        Self { cell: Some(cell.into()), ..self }
    }

    /// The file's name, as the user gave it.
    pub fn file(&self) -> &str {
        &self.source.name
    }

    /// The line, or a sheet's row, from 1.
    pub fn line(&self) -> usize {
        self.line as usize
    }

    /// The column in characters, from 1.
    pub fn column(&self) -> usize {
        self.column as usize
    }

    /// The number of characters meant.
    pub fn width(&self) -> usize {
        self.width as usize
    }

    /// The sheet and cell, for a place in a workbook.
    pub fn cell(&self) -> Option<&str> {
        self.cell.as_deref()
    }

    /// The text of the line.
    pub fn snippet(&self) -> Option<&str> {
        self.source.text.lines().nth(self.line() - 1)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.cell() {
            Some(cell) => write!(f, "{}:{cell}", self.file()),
            None => write!(f, "{}:{}:{}", self.file(), self.line, self.column),
        }
    }
}

/// An error in the input, or a finding about the device.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// A stable name, such as `near-field`.
    pub code: &'static str,
    /// How much it matters.
    pub severity: Severity,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub hint: String,
    /// Where it is, if in a file.
    pub place: Option<Place>,
}

impl Diagnostic {
    fn new(severity: Severity, code: &'static str, message: String) -> Self {
        Self { code, severity, message, hint: String::new(), place: None }
    }

    /// An error without a hint or a place.
    pub fn error(code: &'static str, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, code, message.into())
    }

    pub(crate) fn warning(code: &'static str, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, code, message.into())
    }

    pub(crate) fn note(code: &'static str, message: impl Into<String>) -> Self {
        Self::new(Severity::Note, code, message.into())
    }

    /// The same diagnostic with a hint.
    #[must_use]
    pub fn with_hint(self, hint: impl Into<String>) -> Self {
        Self { hint: hint.into(), ..self }
    }

    pub(crate) fn at(self, place: &Place) -> Self {
        Self { place: Some(place.clone()), ..self }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = &self.place {
            write!(f, "{place}: ")?;
        }
        write!(f, "{}", self.message)?;
        if self.hint.is_empty() { Ok(()) } else { write!(f, " ({})", self.hint) }
    }
}

impl Serialize for Diagnostic {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeStruct;
        let place = self.place.as_ref();
        let mut fields = serializer.serialize_struct("Diagnostic", 8)?;
        fields.serialize_field("code", self.code)?;
        fields.serialize_field("severity", &self.severity)?;
        fields.serialize_field("message", &self.message)?;
        fields.serialize_field("hint", &self.hint)?;
        fields.serialize_field("file", &place.map(Place::file))?;
        fields.serialize_field("line", &place.map(Place::line))?;
        fields.serialize_field("column", &place.map(Place::column))?;
        fields.serialize_field("cell", &place.and_then(Place::cell))?;
        fields.end()
    }
}

/// Why a call could not give a result: every problem that was found.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Error {
    /// At least one error, with any warnings found on the way.
    pub diagnostics: Vec<Diagnostic>,
    /// The files that an unusable input names, missing ones too. A change to one of them may mend it.
    pub files: Vec<PathBuf>,
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostics: vec![diagnostic], files: Vec::new() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self.diagnostics.iter().map(Diagnostic::to_string).collect();
        f.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for Error {}

/// The candidate that `typed` is most likely a misspelling of.
pub(crate) fn nearest<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed: String = typed.to_lowercase().chars().take(100).collect();
    let scored =
        candidates.into_iter().map(|name| (strsim::jaro_winkler(&typed, &name.to_lowercase()), name));
    scored.filter(|(score, _)| *score > 0.8).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, name)| name)
}

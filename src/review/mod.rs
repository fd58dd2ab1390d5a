//! Figures out of existing reports, recomputed from their own inputs or compared with ours.
//!
//! `read` gives pages of lines and grids, `transcript` says what they state, `compare` holds that against our own
//! calculation, and `show` presents the outcome.

mod compare;
mod dish;
mod figure;
pub(crate) mod read;
mod reviewing;
mod show;
mod span;
mod transcript;

pub(crate) use transcript::Supplied;

use figure::{Figure, Finding, Status};
use read::Document;
use serde_json::json;

/// What [`audit`](crate::audit) or [`diff`](crate::diff) found in one report.
#[derive(Debug, Clone)]
pub struct Review {
    file: String,
    figures: Vec<Figure>,
    findings: Vec<Finding>,
    /// An earlier revision of our own results has none.
    document: Option<Document>,
    /// An audit's draft of the device file. A diff has none, and is decided by its figures alone.
    draft: Option<String>,
}

impl Review {
    /// Adds an unread figure for each part of `document` that could not be read.
    fn new(
        file: &str,
        document: &Document,
        mut figures: Vec<Figure>,
        findings: Vec<Finding>,
        draft: Option<String>,
    ) -> Self {
        figures.extend(document.unread.iter().map(|unread| Figure::of_unread(document, unread)));
        Self { file: file.to_owned(), figures, findings, document: Some(document.clone()), draft }
    }

    fn count(&self, status: Status) -> usize {
        self.figures.iter().filter(|figure| figure.status == status).count()
    }

    /// How many figures were checked, whether they match or differ.
    pub fn checked(&self) -> usize {
        self.figures.len() - self.count(Status::Unread)
    }

    /// How many of the checked figures are results: values, sums, least distances and greatest gains.
    /// Between two revisions, every figure is one.
    pub fn results_checked(&self) -> usize {
        let is_result = |figure: &&Figure| figure.is_result() || self.document.is_none();
        self.figures.iter().filter(is_result).filter(|figure| figure.status != Status::Unread).count()
    }

    /// Whether some result was checked, no figure differs, and an audit has no finding other than notes.
    pub fn agrees(&self) -> bool {
        self.results_checked() > 0
            && self.count(Status::Differs) == 0
            && (self.findings.iter().all(Finding::is_note) || self.draft.is_none())
    }

    /// Whether some result was checked, and no figure or page went unread.
    pub fn complete(&self) -> bool {
        self.results_checked() > 0 && self.count(Status::Unread) == 0
    }

    /// The file's name, figures and findings, as `diff --json` prints them.
    pub fn to_json(&self) -> String {
        let counts = json!({"match": self.count(Status::Match), "differs": self.count(Status::Differs), "unread": self.count(Status::Unread)});
        let review = json!({"file": self.file, "agrees": self.agrees(), "complete": self.complete(), "counts": counts, "figures": self.figures, "findings": self.findings});
        serde_json::to_string_pretty(&review).unwrap_or_default() + "\n"
    }

    /// After an audit, a device file with the inputs that were read.
    pub fn draft(&self) -> Option<&str> {
        self.draft.as_deref()
    }
}

//! Figures out of existing reports, recomputed from their own inputs or compared with ours.
//!
//! `read` gives lines and grids, `scan` gives figures with their roles, `check` recomputes them, and
//! `diff` sets them against an evaluation.

mod cause;
mod check;
mod diff;
mod figure;
pub(crate) mod read;
mod show;
mod span;
mod transcript;

use crate::assess::Evaluation;
use crate::diagnostic::Diagnostic;
use crate::units::{Band, Distance, Gain, print::exact};
use check::{Allowance, Checker, Setting};
use diff::Comparer;
use figure::{Figure, Finding, Status};
use read::Document;
use serde_json::json;
use transcript::{Measure, Mention, Printed, Role, Scan};

/// Inputs that the reviewer knows, and that the report omits.
#[derive(Debug, Clone, Default)]
pub(crate) struct Supplied {
    pub distance: Option<Distance>,
    pub gain: Option<Gain>,
    pub bands: Vec<Band>,
}

impl Supplied {
    fn mentions(&self) -> Vec<Mention> {
        let printed = |value: f64| Printed { text: exact(value), value, half: 0.0, unit: None };
        let mention = |value, unit, role| Mention {
            given: true,
            ..Mention::new(&printed(value), unit, role, &Default::default(), usize::MAX / 2)
        };
        let bands = self.bands.iter().map(|band| Mention {
            upper: (band.high > band.low).then(|| printed(band.high.mhz())),
            ..mention(band.low.mhz(), Measure::MHZ, Role::Frequency)
        });
        let distance = self.distance.map(|distance| mention(distance.cm(), Measure::CM, Role::Distance));
        bands
            .chain(distance)
            .chain(self.gain.map(|gain| mention(gain.dbi(), Measure::DBI, Role::Gain)))
            .collect()
    }
}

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

/// A measured SAR report is full of conducted powers, and checking those would pass for a review.
fn refuse_measured_sar(file: &str, setting: &Setting, has_results: bool) -> Result<(), Diagnostic> {
    const APPARATUS: [&str; 9] = [
        "dasy",
        "phantom",
        "zoom scan",
        "area scan",
        "simulating liquid",
        "tissue simulat",
        "power drift",
        "measured sar",
        "reported sar",
    ];
    let signs = APPARATUS.iter().filter(|sign| setting.says(sign)).count()
        + usize::from(setting.says("sar test report"));
    if setting.allowance != Allowance::Own
        && (setting.says("w/kg") || setting.says("mw/g"))
        && signs >= if has_results { 4 } else { 1 }
    {
        let error = Diagnostic::error(
            "measured-sar",
            format!("{file} is a measured SAR report, whose results cannot be recomputed"),
        );
        return Err(error.with_hint("only calculated exemptions and exposure can be checked"));
    }
    Ok(())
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

    /// `source` is the evaluation of the inputs that the report carries, if it does.
    pub(crate) fn audit(
        file: &str,
        document: &Document,
        supplied: &Supplied,
        source: Option<&Evaluation>,
    ) -> Result<Self, Diagnostic> {
        let (scan, setting) = (Scan::new(document), Setting::new(document));
        let checker = Checker::run(document, &scan, &setting, setting.allowance, supplied.mentions());
        refuse_measured_sar(
            file,
            &setting,
            checker
                .checked
                .iter()
                .any(|checked| checked.method.is_some() && checked.status != Status::Unread),
        )?;
        let mut figures: std::collections::BTreeMap<_, _> =
            checker.checked.iter().map(|checked| (checked.id, checker.figure(checked))).collect();
        let mut verdicts = Vec::new();
        if let Some(comparer) = source.map(|source| Comparer::run(source, &checker, None)) {
            for (id, figure) in
                comparer.figures.into_iter().filter(|(_, figure)| figure.status != Status::Unread)
            {
                if figures.get(&id).is_none_or(|audited| {
                    audited.status == Status::Unread || figure.status == Status::Differs
                }) {
                    let cause = figure.cause.clone().or((figure.status == Status::Differs)
                        .then(|| "the attached input gives another figure".to_owned()));
                    figures.insert(id, Figure { cause, ..figure });
                }
            }
            verdicts.extend(
                comparer
                    .others
                    .into_iter()
                    .filter(|figure| figure.quantity == "verdict" && figure.mode.is_some()),
            );
        }
        if !figures
            .values()
            .any(|figure| matches!(figure.quantity, "value" | "limit" | "sum" | "min_distance"))
        {
            verdicts.push(Figure {
                cause: Some("no result or limit was found".to_owned()),
                ..Figure::new("value", Status::Unread)
            });
        }
        let draft = Some(show::draft::draft(&checker, file));
        let figures = figures.into_values().chain(verdicts).collect();
        Ok(Self::new(file, document, figures, checker.findings, draft))
    }

    pub(crate) fn diff(file: &str, document: &Document, evaluation: &Evaluation) -> Result<Self, Diagnostic> {
        let (scan, setting) = (Scan::new(document), Setting::new(document));
        let run = |allowance| Checker::run(document, &scan, &setting, allowance, Vec::new());
        let (checker, carried) =
            (run(setting.allowance), (setting.allowance == Allowance::Lab).then(|| run(Allowance::Carried)));
        refuse_measured_sar(file, &setting, checker.checked.iter().any(|checked| checked.method.is_some()))?;
        let comparer = Comparer::run(evaluation, &checker, carried.as_ref());
        let figures = comparer.figures.into_values().chain(comparer.others).collect();
        Ok(Self::new(file, document, figures, checker.findings, None))
    }

    /// `earlier` are results of ours, as JSON.
    pub(crate) fn revision(file: &str, earlier: &serde_json::Value, evaluation: &Evaluation) -> Self {
        let figures =
            diff::revision::compare(earlier, &serde_json::to_value(evaluation.view()).unwrap_or_default());
        Self { file: file.to_owned(), figures, findings: Vec::new(), document: None, draft: None }
    }
}

//! What a review has to say at one place in the original, for the page and the marked PDF alike.

use crate::review::Review;
use crate::review::figure::{Figure, Finding, Position, Status};
use crate::review::read::Area;

/// In the order in which a reader wants them. The names are the page's classes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Differs,
    Finding,
    Note,
    Unread,
    Match,
}

pub struct Remark {
    pub kind: Kind,
    /// From 1, for all but matches.
    pub number: Option<usize>,
    pub title: String,
    pub printed: Option<String>,
    /// Each with its label.
    pub details: Vec<(&'static str, String)>,
    pub position: Position,
}

impl Remark {
    fn of_figure(figure: &Figure) -> Self {
        let (kind, outcome) = match figure.status {
            Status::Differs => (Kind::Differs, "differs"),
            Status::Unread => (Kind::Unread, "was not checked"),
            Status::Match => (Kind::Match, "matches"),
        };
        let source =
            Some(figure.source()).filter(|source| !source.is_empty()).map(|source| format!(" of {source}"));
        let title = match figure.quantity {
            "page" => "This part could not be read".to_owned(),
            _ => format!("The {}{} {outcome}", figure.quantity_text(), source.unwrap_or_default()),
        };
        let verdict =
            figure.verdict_changes.map(|changes| if changes { "CHANGES" } else { "stands" }.to_owned());
        let details = [
            ("Printed", figure.printed_text()),
            ("Ours", figure.computed_text()),
            (if kind == Kind::Differs { "Cause" } else { "Why" }, figure.cause.clone()),
            ("Verdict", verdict),
            ("Inputs", super::listed(&figure.inputs)),
            ("Assumed", super::listed(&figure.assumed)),
            ("Working", figure.working.clone()),
        ];
        let details = details.into_iter().filter_map(|(label, text)| Some((label, text?))).collect();
        Self {
            kind,
            number: None,
            title,
            printed: figure.printed.clone(),
            details,
            position: figure.position,
        }
    }

    fn of_finding(finding: &Finding) -> Self {
        let (kind, label) = if finding.is_note() { (Kind::Note, "Note") } else { (Kind::Finding, "Finding") };
        let mut details = vec![(label, finding.message.clone()), ("Hint", finding.hint.to_owned())];
        details.retain(|(_, text)| !text.is_empty());
        Self {
            kind,
            number: None,
            title: finding.code.to_owned(),
            printed: None,
            details,
            position: finding.position,
        }
    }

    pub fn text(&self) -> String {
        self.details
            .iter()
            .fold(self.title.clone(), |text, (label, detail)| format!("{text}\n{label}: {detail}"))
    }
}

impl Review {
    /// Faults first. In a PDF, a remark on a whole line gets that line's box.
    pub(super) fn remarks(&self) -> Vec<Remark> {
        let figures = self.figures.iter().map(Remark::of_figure);
        let mut remarks: Vec<Remark> = figures.chain(self.findings.iter().map(Remark::of_finding)).collect();
        remarks.sort_by_key(|remark| remark.kind);
        for (remark, number) in remarks.iter_mut().zip(1..) {
            remark.number = (remark.kind != Kind::Match).then_some(number);
            let line = self
                .document
                .as_ref()
                .zip(remark.position.index)
                .and_then(|(document, index)| document.lines.get(index));
            remark.position.area = remark.position.area.or(line.and_then(|line| line.edges).map(Area::Box));
        }
        remarks
    }
}

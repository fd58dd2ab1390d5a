//! The three kinds of review: an audit, a diff with a report, and a diff with an earlier revision.

use super::compare::Comparison;
use super::compare::device::Device;
use super::compare::diff::{Difference, revision};
use super::dish::Dishes;
use super::figure::{Figure, Status};
use super::read::Document;
use super::transcript::{Kind, Supplied, Transcript};
use super::{Review, show};
use crate::assess::{Evaluation, assess};
use crate::diagnostic::Diagnostic;
use crate::input::{self, RuleChoice};
use crate::rules::RuleSet;
use crate::tables::Word;

/// A measured SAR report is full of conducted powers, and checking those would pass for a review.
fn refuse_measured_sar(file: &str, comparison: &Comparison) -> Result<(), Diagnostic> {
    let transcript = comparison.transcript;
    let signs = transcript.outline.lines_with(Word::SarSystem).count();
    let has_sar = || transcript.mentions.iter().any(|mention| mention.kind() == Kind::Sar);
    if !transcript.outline.is_ours && signs >= if comparison.has_results() { 8 } else { 1 } && has_sar() {
        let error = Diagnostic::error(
            "measured-sar",
            format!("{file} is a measured SAR report, whose results cannot be recomputed"),
        );
        return Err(error.with_hint("only calculated exemptions and exposure can be checked"));
    }
    Ok(())
}

/// The attached input under the rules that the report applies, where `--rules` chose others than the input names.
fn under_rules_of(report: &Device, source: &Evaluation) -> Option<Evaluation> {
    let is_attached =
        |rules: &RuleSet| source.assessments.iter().any(|assessment| assessment.rules == rules.id);
    report.rules.iter().any(|(rules, _)| !is_attached(rules)).then_some(())?;
    let place = &source.device().rules.first()?.place;
    let rules = report
        .rules
        .iter()
        .map(|&(rules, method)| RuleChoice { rules, method, place: place.clone() })
        .collect();
    assess(input::Device { rules, ..source.device().clone() }).ok()
}

impl Review {
    /// `source` is the evaluation of the inputs that the report carries, if it does.
    pub(crate) fn audit(
        file: &str,
        document: &Document,
        supplied: &Supplied,
        source: Option<&Evaluation>,
    ) -> Result<Self, Diagnostic> {
        let dishes = Dishes::read(document);
        let transcript = Transcript::new(&dishes.rest, supplied);
        let comparison = Comparison::new(&transcript);
        refuse_measured_sar(file, &comparison)?;
        let (mut figures, mut others) = (comparison.figures(), comparison.verdicts());
        let device = comparison.device();
        let overridden = source.and_then(|source| under_rules_of(&device, source));
        if let Some(difference) =
            overridden.as_ref().or(source).map(|source| Difference::new(source, &comparison))
        {
            for (id, figure) in difference.figures {
                let is_news = figures.get(&id).map_or(figure.status != Status::Unread, |audited| {
                    figure.status == Status::Differs && audited.status != Status::Differs
                        || figure.status == Status::Match && audited.status == Status::Unread
                });
                let cause = (figure.status == Status::Differs)
                    .then(|| "the attached input gives another figure".to_owned());
                figures.extend(
                    is_news.then(|| (id, Figure { cause: figure.cause.clone().or(cause), ..figure })),
                );
            }
        }
        others.extend(dishes.audit(figures.values_mut()));
        let attached = overridden.as_ref().or(source).into_iter().flat_map(|source| dishes.diff(source));
        others.extend(attached.filter(|figure| figure.status == Status::Differs).map(|figure| Figure {
            cause: Some("the attached input gives another figure".to_owned()),
            ..figure
        }));
        if !figures.values().chain(&others).any(Figure::is_result) {
            others.push(Figure {
                cause: Some("no result was found".to_owned()),
                ..Figure::new("value", Status::Unread)
            });
        }
        let draft = dishes.added_to(&show::draft::draft(&device, &transcript, file));
        Ok(Self::new(
            file,
            document,
            figures.into_values().chain(others).collect(),
            [comparison.findings, dishes.findings()].concat(),
            Some(draft),
        ))
    }

    pub(crate) fn diff(file: &str, document: &Document, evaluation: &Evaluation) -> Result<Self, Diagnostic> {
        let dishes = Dishes::read(document);
        let transcript = Transcript::new(&dishes.rest, &Supplied::default());
        let comparison = Comparison::new(&transcript);
        refuse_measured_sar(file, &comparison)?;
        let difference = Difference::new(evaluation, &comparison);
        let figures = difference
            .figures
            .into_values()
            .chain(difference.others)
            .chain(dishes.diff(evaluation))
            .collect();
        Ok(Self::new(
            file,
            document,
            figures,
            [comparison.findings.clone(), dishes.findings()].concat(),
            None,
        ))
    }

    /// `earlier` are results of ours, as JSON.
    pub(crate) fn revision(file: &str, earlier: &serde_json::Value, evaluation: &Evaluation) -> Self {
        let figures =
            revision::compare(earlier, &serde_json::to_value(evaluation.view()).unwrap_or_default());
        Self { file: file.to_owned(), figures, findings: Vec::new(), document: None, draft: None }
    }
}

//! What a report says of its rows and of the device, against its results.

use super::Comparison;
use super::sheet::Sheet;
use crate::diagnostic::Severity;
use crate::review::figure::{Figure, Finding, Status};
use crate::review::transcript::{Mention, Role, Verdict};

impl Comparison<'_> {
    /// The verdict that the prose gives the whole device.
    pub(super) fn conclusion(&self) -> Option<Verdict> {
        let first = self
            .sources()
            .flat_map(|sheet| &sheet.source.figures)
            .map(|&id| self.mention(id).line())
            .chain(self.transcript.field_tables.iter().map(|table| table.line))
            .next()?;
        self.transcript.outline.conclusion(self.transcript.document, first)
    }

    /// Whether the report itself says that a source does not pass.
    fn is_admitted(&self, sheet: &Sheet) -> bool {
        let says_above = sheet.limits.iter().any(|limit| self.mention(limit.id).says_under == Some(false));
        says_above || sheet.source.verdict.as_ref().is_some_and(|verdict| !verdict.passes)
    }

    /// Results above their limits, where the text says that the device passes, or says nothing.
    pub(super) fn over_limit(&self) -> Vec<Finding> {
        let is_open = self.findings.iter().all(|finding| finding.code != "false-pass");
        let hint = "the device does not pass as printed";
        let sheets =
            self.sources().filter(|sheet| sheet.passes_as_printed == Some(false) && !self.is_admitted(sheet));
        let sums = self.sums.iter().filter(|sum| sum.passes_as_printed == Some(false));
        let over = sheets
            .flat_map(|sheet| sheet.results.first())
            .map(|result| result.id)
            .chain(sums.map(|sum| sum.id));
        let said = self.conclusion();
        let finding = |over: &Mention| match &said {
            None => {
                let message =
                    format!("{} is above its limit, and the text gives no verdict", over.with_unit());
                Some(Finding {
                    severity: Severity::Note,
                    ..self.finding("over-limit", over.spot(), message, hint)
                })
            }
            Some(said) => {
                let message = format!(
                    "the text concludes that the device passes, but {} is above its limit",
                    over.with_unit()
                );
                said.passes.then(|| self.finding("false-pass", over.spot(), message, hint))
            }
        };
        over.filter(|_| is_open).take(20).filter_map(|id| finding(self.mention(id))).collect()
    }

    /// The verdict of each row, and then that of the whole report.
    pub fn verdicts(&self) -> Vec<Figure> {
        let of_row = |sheet: &Sheet| {
            let said = sheet.source.verdict.as_ref()?;
            let sum = self.sums.iter().rev().take(500).find(|sum| sheet.source.figures.contains(&sum.id));
            let least = sheet.source.figures.iter().any(|&id| self.mention(id).role == Role::LeastDistance);
            let by_ratio = sheet
                .ratio
                .filter(|_| !self.is_ours() || sheet.is_source())
                .map(|ratio| ratio.right.low <= 1.0);
            let passes = [
                sheet.passes,
                sum.and_then(|sum| sum.passes),
                by_ratio.filter(|_| sheet.passes.is_none() || self.is_ours()),
            ]
            .into_iter()
            .flatten()
            .reduce(|a, b| a && b);
            let figure = match passes {
                // A figure that rounds to its limit may lie on either side.
                Some(true) if !said.passes && sheet.share.is_some_and(|share| share.0.high >= 0.999) => {
                    self.verdict(said, false)
                }
                Some(passes) => self.verdict(said, passes),
                None if sheet.is_source() && !least => Figure {
                    status: Status::Unread,
                    computed: None,
                    verdict_changes: None,
                    cause: Some("its result or its limit was not found".to_owned()),
                    ..self.verdict(said, true)
                },
                None => return None,
            };
            Some(Figure { mode: Some(sheet.source.name()).filter(|name| !name.is_empty()), ..figure })
        };
        let sheets = self.sources().filter(|sheet| !self.is_admitted(sheet)).map(|sheet| sheet.passes);
        let sheets = sheets.chain([self.chargers.passes]);
        let passes = sheets.chain(self.sums.iter().map(|sum| sum.passes)).all(|passes| passes != Some(false));
        let is_judged = self.sources().any(|sheet| sheet.passes.is_some()) || self.chargers.passes.is_some();
        let whole = self
            .conclusion()
            .filter(|said| is_judged && (said.passes || !passes))
            .map(|said| self.verdict(&said, passes));
        self.sheets.iter().filter_map(of_row).chain(whole).collect()
    }
}

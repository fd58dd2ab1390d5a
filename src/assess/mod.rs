//! A device against its rule sets: worst channels, choice of method, sums, margins and findings.

mod advice;
mod antenna_list;
mod antennas;
mod assessment;
mod charger;
mod choice;
mod completeness;
mod controlled;
pub(crate) mod dish;
mod dish_findings;
mod existing;
mod findings;
mod greatest_gain;
mod outlook;
mod prepared;
mod reach;
mod remedy;
mod result;
mod row;
mod scope;
mod source;
mod sum;
mod usage;
mod what_if;
mod working;
pub(crate) mod worst;

pub(crate) use charger::ChargerResult;
pub(crate) use remedy::{Advice, Kind as RemedyKind, Remedy};
pub(crate) use result::{Assessment, Group, Row, Verdict};
pub(crate) use source::Source;
pub use what_if::WhatIf;
pub(crate) use working::UNWORKED_STEPS;

use crate::diagnostic::{Diagnostic, Error};
use crate::input::{Device, Exposed, Lab, Party, Product, ReportInfo, TableReading};
use crate::rules::Options;
use prepared::Prepared;
use serde::Serialize;
use std::sync::Arc;
use usage::Usage;

/// A device with its results under each of its rule sets.
#[derive(Debug, Clone)]
pub struct Evaluation {
    pub(crate) device: Device,
    pub(crate) sources: Vec<Arc<Source>>,
    pub(crate) assessments: Vec<Assessment>,
    pub(crate) usage: Usage,
    findings: Vec<Diagnostic>,
}

/// Everything that JSON and the templates are given.
#[derive(Serialize)]
pub(crate) struct View<'a> {
    format: u32,
    pass: bool,
    verdict: Verdict,
    assessments: &'a [Assessment],
    /// Every mode as declared, whatever its markets.
    sources: &'a [Arc<Source>],
    findings: &'a [Diagnostic],
    report: &'a ReportInfo,
    lab: &'a Lab,
    applicant: &'a Party,
    manufacturer: &'a Party,
    factories: &'a [Party],
    device: &'a Product,
    population: Exposed,
    options: &'a Options,
    usage: &'a Usage,
    notes: &'a [String],
    power_tables: &'a [TableReading],
    version: &'static str,
    digest: String,
}

impl Evaluation {
    /// Whether every source and every sum passes under every rule set.
    pub fn passes(&self) -> bool {
        self.assessments.iter().all(|assessment| assessment.pass)
    }

    /// Warnings and notes about the input.
    pub fn findings(&self) -> &[Diagnostic] {
        &self.findings
    }

    /// The device that was assessed.
    pub fn device(&self) -> &Device {
        &self.device
    }

    /// The evaluation that each market's own filing holds, beside the market's code, such as `us`.
    /// It has that market's rule sets, modes, identifiers and report number alone.
    ///
    /// # Errors
    /// As for [`assess`].
    pub fn per_market(&self) -> Result<Vec<(&'static str, Self)>, Error> {
        let markets = self.device.markets().into_iter();
        markets.map(|market| Ok((market.code, assess(self.device.for_market(market))?))).collect()
    }

    /// Every result and intermediate value, as `check --json` prints them.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(&self.view()).unwrap_or_default() + "\n"
    }

    pub(crate) fn view(&self) -> View<'_> {
        let device = &self.device;
        View {
            format: 1,
            pass: self.passes(),
            verdict: self.assessments.iter().map(|assessment| assessment.verdict).max().unwrap_or_default(),
            assessments: &self.assessments,
            sources: &self.sources,
            findings: &self.findings,
            report: &device.report,
            lab: &device.lab,
            applicant: &device.applicant,
            manufacturer: &device.manufacturer,
            factories: &device.factories,
            device: &device.product,
            population: device.exposed,
            options: &device.options,
            usage: &self.usage,
            notes: &device.notes,
            power_tables: &device.tables,
            version: env!("CARGO_PKG_VERSION"),
            digest: device.digest(),
        }
    }
}

/// Judges a device under each of its rule sets. A device that does not pass is a result, not an error.
///
/// # Errors
/// A source lacks the antenna gain or the distance that its method needs.
pub fn assess(mut device: Device) -> Result<Evaluation, Error> {
    let files: Vec<_> = device.files().map(Into::into).collect();
    let failed = |diagnostics| Error { diagnostics, files: files.clone() };
    device.settle_number();
    greatest_gain::fill_in(&mut device).map_err(failed)?;
    let prepared = Prepared::new(&device);
    let assessments: Vec<_> = prepared
        .scopes
        .iter()
        .map(|scope| scope.assess(&device))
        .collect::<Result<_, _>>()
        .map_err(failed)?;
    let usage = Usage::new(&device, &prepared, &assessments);
    let findings = findings::find(&device, &prepared, &assessments, &usage);
    let Prepared { sources, .. } = prepared;
    Ok(Evaluation { device, sources, assessments, usage, findings })
}

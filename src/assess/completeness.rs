//! What a filing needs besides its figures: identifiers, parties, and the items of ISO/IEC 17025.

use crate::diagnostic::{Diagnostic, Place};
use crate::input::{Device, Layout};
use crate::rules::{self, Identifier};

/// Each identifier that is malformed, or that a market of the device lacks.
fn identifiers(device: &Device) -> impl Iterator<Item = Diagnostic> {
    rules::markets().filter_map(|market| {
        let Identifier { key, name, is_valid, pattern } = market.identifier.as_ref()?;
        match device.identifier(key) {
            Some((id, place)) => (!is_valid(id)).then(|| {
                Diagnostic::warning("identifier", format!("`{id}` does not look like {name}"))
                    .with_hint(*pattern)
                    .at(place)
            }),
            None => device
                .markets()
                .contains(&market)
                .then(|| not_given("missing-identifier", &format!("device.{key}"), &device.places.device)),
        }
    })
}

fn not_given(code: &'static str, key: &str, place: &Place) -> Diagnostic {
    Diagnostic::note(code, format!("`{key}` is not given")).with_hint("add it before filing").at(place)
}

pub fn missing(device: &Device) -> Vec<Diagnostic> {
    let (report, product, places) = (&device.report, &device.product, &device.places);
    let applicant = device
        .applicant
        .name
        .is_none()
        .then(|| not_given("missing-applicant", "applicant.name", &places.applicant));
    let mut findings: Vec<_> = applicant.into_iter().chain(identifiers(device)).collect();
    let is_numbered =
        |market| report.numbers.is_empty() || report.numbers.iter().any(|(own, _)| *own == market);
    findings.extend(device.markets().into_iter().filter(|&market| !is_numbered(market)).map(|market| {
        Diagnostic::warning("missing-identifier", format!("`report.number` has none for `{}`", market.code))
            .with_hint("give each market its number, or write one number for all")
            .at(&places.report)
    }));
    let items = [
        (device.lab.party.name.is_some(), "lab.name", "b", &places.lab),
        (device.lab.party.address.is_some(), "lab.address", "b", &places.lab),
        (report.location.is_some(), "report.location", "c", &places.report),
        (report.number.is_some(), "report.number", "d", &places.report),
        (device.applicant.name.is_some(), "applicant.name", "e", &places.applicant),
        (
            device.applicant.address.is_some() || device.applicant.contact.is_some(),
            "applicant.address",
            "e",
            &places.applicant,
        ),
        (product.model.is_some(), "device.model", "g", &places.device),
        (report.performed.is_some(), "report.performed", "i", &places.report),
        (report.date.is_some(), "report.date", "j", &places.report),
        (report.signatories.approved.name.is_some(), "lab.signatories.approved", "o", &places.lab),
    ];
    let lacking = items.into_iter().filter(|item| !item.0 && report.layout == Layout::Full);
    findings.extend(lacking.map(|(_, key, letter, place)| {
        Diagnostic::warning("incomplete-report", format!("a full report needs `{key}`"))
            .with_hint(format!("add it; ISO/IEC 17025 asks for it in 7.8.2.1 {letter})"))
            .at(place)
    }));
    findings
}

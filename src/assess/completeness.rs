//! What a filing needs besides its figures: identifiers, parties, and the items of ISO/IEC 17025.

use crate::diagnostic::Diagnostic;
use crate::input::{Device, Layout};

fn is_capital_or_digit(c: char) -> bool {
    c.is_ascii_uppercase() || c.is_ascii_digit()
}

/// A grantee code of three or five characters without 0 and 1, then a product code (47 CFR 2.926).
fn is_fcc_id(id: &str) -> bool {
    let length = if id.starts_with(|c: char| c.is_ascii_digit()) { 5 } else { 3 };
    id.split_at_checked(length).is_some_and(|(grantee, product)| {
        grantee.chars().all(|c| is_capital_or_digit(c) && !matches!(c, '0' | '1'))
            && (1..=14).contains(&product.len())
            && product.chars().all(|c| is_capital_or_digit(c) || c == '-')
    })
}

fn is_ised_id(id: &str) -> bool {
    id.split_once('-').is_some_and(|(company, product)| {
        company.starts_with(|c: char| c.is_ascii_digit())
            && (2..=6).contains(&company.len())
            && (1..=11).contains(&product.len())
            && company.chars().chain(product.chars()).all(is_capital_or_digit)
    })
}

fn malformed_identifiers(device: &Device) -> impl Iterator<Item = Diagnostic> {
    let fcc = device.product.fcc_id.as_ref().filter(|id| !is_fcc_id(id) || id.contains("--")).map(|id| {
        Diagnostic::warning("identifier", format!("`{id}` does not look like an FCC ID"))
            .with_hint("it is a grantee code of 3 or 5 characters without 0 or 1, then up to 14 capitals, digits or single hyphens")
            .at(&device.places.fcc_id)
    });
    let ised = device.product.ised_id.as_ref().filter(|id| !is_ised_id(id)).map(|id| {
        Diagnostic::warning("identifier", format!("`{id}` does not look like an ISED certification number"))
            .with_hint("it is a company number, a hyphen, and up to 11 capitals or digits, like 12345-GW2")
            .at(&device.places.ised_id)
    });
    fcc.into_iter().chain(ised)
}

pub fn missing(device: &Device) -> Vec<Diagnostic> {
    let (report, product, places) = (&device.report, &device.product, &device.places);
    let mut findings: Vec<_> = malformed_identifiers(device).collect();
    let for_fcc = device.rules.iter().any(|choice| choice.rules.is_fcc());
    let for_ised = device.rules.iter().any(|choice| choice.rules.is_ised());
    let notes = [
        ("missing-applicant", device.applicant.name.is_none(), "applicant.name", &places.applicant),
        ("missing-identifier", for_fcc && product.fcc_id.is_none(), "device.fcc_id", &places.device),
        ("missing-identifier", for_ised && product.ised_id.is_none(), "device.ised_id", &places.device),
    ];
    findings.extend(notes.into_iter().filter(|note| note.1).map(|(code, _, key, place)| {
        Diagnostic::note(code, format!("`{key}` is not given")).with_hint("add it before filing").at(place)
    }));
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn identifiers_follow_their_patterns() {
        assert!(["2ABCD-GW2", "XYZ123", "2ABCDABCDEFGHIJKLMN"].into_iter().all(is_fcc_id));
        assert!(
            !["2AB0D-GW2", "1ABCD-X", "2abcd-x", "2ABCD", "2ABCD-BCDEFGHIJKLMNO", "ÄB"]
                .into_iter()
                .any(is_fcc_id)
        );
        assert!(["109AB-99FT4092", "20560-WIZFI250"].into_iter().all(is_ised_id));
        assert!(!["12345GW2", "A2345-GW2", "12345-ABCDEFGHIJKL"].into_iter().any(is_ised_id));
    }
}

//! A review for people to read, and a draft input file from it.

pub mod draft;
mod draft_charger;
mod html;
mod html_text;
mod marked_pdf;
mod pictures;
mod remark;
mod terminal;

use super::Review;
use super::figure::{Computed, Figure, Status};
use crate::units::print::{fixed, significant};
use serde_json::{Map, Value};

fn with_unit(number: &str, unit: &str) -> String {
    format!("{number} {}", unit.replace("m2", "m²")).trim_end().to_owned()
}

/// Named quantities, as `power 20 dBm, gain 2 dBi`.
fn listed(quantities: &Map<String, Value>) -> Option<String> {
    let each = quantities.iter().map(|(name, value)| named(name, value));
    (!quantities.is_empty()).then(|| each.collect::<Vec<_>>().join(", "))
}

fn named(name: &str, value: &Value) -> String {
    format!("{} {}", name.replace('_', " "), value.as_str().map_or_else(|| value.to_string(), str::to_owned))
}

fn counted(count: usize, noun: &str) -> Option<String> {
    (count > 0).then(|| format!("{count} {noun}{}", if count == 1 { "" } else { "s" }))
}

impl Figure {
    fn quantity_text(&self) -> String {
        match self.quantity {
            "value" => "result".to_owned(),
            "eirp" | "erp" => self.quantity.to_uppercase(),
            other => other.replace('_', " "),
        }
    }

    fn printed_text(&self) -> Option<String> {
        self.printed.as_ref().map(|printed| with_unit(printed, &self.unit))
    }

    /// With a digit more than the original shows, so that the two can be told apart.
    fn computed_text(&self) -> Option<String> {
        let digits = self.printed.as_ref().map_or(0, |printed| {
            printed
                .trim_start_matches(['-', '0', '.', ','])
                .chars()
                .take_while(|c| !matches!(c, 'e' | 'E' | '-'))
                .filter(char::is_ascii_digit)
                .count()
        });
        Some(match self.computed.as_ref()? {
            Computed::Word(word) => word.clone(),
            Computed::Number(number) if self.unit.starts_with("dB") => {
                with_unit(&fixed(*number, 3), &self.unit)
            }
            Computed::Number(number) if number.fract() == 0.0 => with_unit(&fixed(*number, 0), &self.unit),
            Computed::Number(number) => {
                with_unit(&significant(*number, (digits + 1).clamp(4, 9)), &self.unit)
            }
        })
    }
}

impl Review {
    /// Each input that was assumed, once, with how many figures rest on it.
    fn assumptions(&self) -> Vec<String> {
        let mut assumed: Vec<(String, usize)> = Vec::new();
        for text in
            self.figures.iter().flat_map(|figure| &figure.assumed).map(|(name, value)| named(name, value))
        {
            match assumed.iter_mut().find(|(known, _)| *known == text) {
                Some((_, count)) => *count += 1,
                None => assumed.push((text, 1)),
            }
        }
        assumed
            .into_iter()
            .filter_map(|(text, count)| Some(format!("{text}, for {}", counted(count, "figure")?)))
            .collect()
    }

    fn tally(&self) -> String {
        let [differ, unread, matched] =
            [Status::Differs, Status::Unread, Status::Match].map(|status| self.count(status));
        let notes = self.findings.iter().filter(|finding| finding.is_note()).count();
        let pictures = self.figures.iter().filter(|figure| figure.quantity == "page").count();
        let pictures = counted(pictures, "unreadable part")
            .map(|parts| format!(" (including {parts})"))
            .unwrap_or_default();
        let figures = format!(
            "{} checked: {matched} match, {differ} differ; {unread} not checked{pictures}",
            matched + differ
        );
        let parts = [Some(figures), counted(self.findings.len() - notes, "finding"), counted(notes, "note")];
        parts.into_iter().flatten().collect::<Vec<_>>().join("; ")
    }

    fn headline(&self) -> &'static str {
        match () {
            () if self.checked() == 0 => "NOTHING CHECKED",
            () if self.count(Status::Differs) > 0 => "DIFFERS",
            () if self.results_checked() == 0 => "NO RESULT CHECKED",
            () if !self.agrees() => "FAULTS FOUND",
            () if self.count(Status::Unread) > 0 => "AGREES, as far as checked",
            () => "AGREES",
        }
    }
}

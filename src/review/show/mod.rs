//! A review for people to read, and a draft input file from it.

pub mod draft;
mod html;
mod terminal;

use super::Review;
use super::figure::{Computed, Figure, Status};
use crate::units::print::{fixed, significant};

fn with_unit(number: &str, unit: &str) -> String {
    format!("{number} {}", unit.replace("m2", "m²")).trim_end().to_owned()
}

impl Figure {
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

    fn remark(&self) -> String {
        let verdict = self
            .verdict_changes
            .map(|changes| if changes { "THE VERDICT CHANGES" } else { "the verdict stands" });
        self.cause.as_deref().into_iter().chain(verdict).collect::<Vec<_>>().join("; ")
    }

    fn status_word(&self) -> &'static str {
        match self.status {
            Status::Differs => "DIFFERS",
            Status::Unread => "unread",
            Status::Match => "match",
        }
    }
}

impl Review {
    fn tally(&self) -> String {
        let [differ, unread, matched] =
            [Status::Differs, Status::Unread, Status::Match].map(|status| self.count(status));
        let findings = match self.findings.len() {
            0 => String::new(),
            1 => "; 1 finding".to_owned(),
            count => format!("; {count} findings"),
        };
        format!(
            "{} checked: {matched} match, {differ} differ; {unread} not checked{findings}",
            matched + differ
        )
    }

    fn headline(&self) -> &'static str {
        match () {
            () if self.results_checked() == 0 => "NOTHING CHECKED",
            () if self.count(Status::Differs) > 0 => "DIFFERS",
            () if !self.agrees() => "FAULTS FOUND",
            () if self.count(Status::Unread) > 0 => "AGREES, as far as checked",
            () => "AGREES",
        }
    }
}

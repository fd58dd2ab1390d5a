//! A review as a short table of plain text.

use crate::review::Review;
use crate::review::figure::{Figure, Finding, Status};
use crate::text_table::TextTable;

/// More rows than these are counted, not shown.
const MOST_FAULTS: usize = 60;
const MOST_UNREAD: usize = 30;
const MOST_MATCHES: usize = 20;

fn table(figures: &[&Figure]) -> String {
    let mut table = TextTable::new(&["Status", "Where", "Source", "Figure", "Printed", "Ours", "Why"], 4..6);
    for figure in figures {
        let status = match figure.status {
            Status::Differs => "DIFFERS",
            Status::Unread => "unread",
            Status::Match => "match",
        };
        let verdict = figure
            .verdict_changes
            .map(|changes| if changes { "THE VERDICT CHANGES" } else { "the verdict stands" });
        table.push([
            Some(status.to_owned()),
            Some(figure.position.to_string()),
            Some(figure.source().chars().take(32).collect()),
            Some(figure.quantity.replace('_', " ")),
            figure.printed_text(),
            figure.computed_text(),
            Some(figure.cause.as_deref().into_iter().chain(verdict).collect::<Vec<_>>().join("; ")),
        ]);
    }
    if figures.is_empty() { String::new() } else { format!("{table}\n") }
}

fn paragraph(heading: &str, lines: impl Iterator<Item = String>) -> String {
    let lines: String = lines.map(|line| format!("    {}\n", line.replace(char::is_control, " "))).collect();
    if lines.is_empty() { lines } else { format!("  {heading}:\n{lines}\n") }
}

fn working(figure: &Figure) -> Option<String> {
    let inputs = super::listed(&figure.inputs).map(|inputs| format!("from {inputs}"));
    let place = Some(figure.position.to_string())
        .filter(|place| !place.is_empty())
        .unwrap_or_else(|| figure.source());
    Some(format!("{place}: {}", figure.working.clone().or(inputs)?))
}

fn described(finding: &Finding) -> String {
    let place = finding.position.line.map(|_| format!(" ({})", finding.position));
    format!("{}{}: {}", finding.code, place.unwrap_or_default(), finding.message)
}

impl Review {
    /// The rows to show, and a line that counts the rest, so that the two add up to the tally.
    fn rows(&self) -> (Vec<&Figure>, String) {
        let with = |status| self.figures.iter().filter(move |figure| figure.status == status);
        // Where the matches are too many, the results are the ones to see.
        let shows_all =
            self.count(Status::Match) <= MOST_MATCHES || !with(Status::Match).any(Figure::is_result);
        let shown: Vec<&Figure> = with(Status::Differs)
            .take(MOST_FAULTS)
            .chain(with(Status::Unread).take(MOST_UNREAD))
            .chain(with(Status::Match).filter(|figure| shows_all || figure.is_result()).take(MOST_MATCHES))
            .collect();
        let rest = |(status, words)| {
            let count = self.count(status) - shown.iter().filter(|figure| figure.status == status).count();
            (count > 0).then(|| format!("{count} more {words}"))
        };
        let kinds = [(Status::Differs, "differing"), (Status::Unread, "unread"), (Status::Match, "matching")];
        let rest = kinds.into_iter().filter_map(rest).collect::<Vec<_>>().join(", ");
        (
            shown,
            if rest.is_empty() {
                rest
            } else {
                format!("  Not shown: {rest}. --json and --html have them all.\n\n")
            },
        )
    }

    /// The faults, then what was not checked, then the figures that match, and a count of each.
    pub fn summary(&self) -> String {
        let (shown, rest) = self.rows();
        let faults = shown.iter().filter(|figure| figure.status == Status::Differs);
        let findings =
            |notes| self.findings.iter().filter(move |finding| finding.is_note() == notes).map(described);
        [
            format!("{}\n\n", self.file),
            table(&shown),
            rest,
            paragraph("Our working", faults.filter_map(|figure| working(figure))),
            paragraph("Findings", findings(false)),
            paragraph(
                "Assumed, since the report does not say (--distance, --gain or --frequency overrides)",
                self.assumptions().into_iter(),
            ),
            paragraph("Notes", findings(true)),
            format!("{}: {}\n", self.headline(), self.tally()),
        ]
        .concat()
    }
}

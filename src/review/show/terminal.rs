//! A review as a short table of plain text.

use crate::review::Review;
use crate::review::figure::{Figure, Status};
use crate::text_table::TextTable;

/// More rows than these are counted, not shown.
const MOST_FAULTS: usize = 60;
const MOST_MATCHES: usize = 12;

impl Review {
    /// The faults, then what was not checked, then the results that match, and a count of each.
    pub fn summary(&self) -> String {
        let names_result = |figure: &Figure| matches!(figure.quantity, "value" | "sum" | "min_distance");
        let has_results =
            self.figures.iter().any(|figure| names_result(figure) && figure.status != Status::Unread);
        let is_result = |figure: &&Figure| names_result(figure) || !has_results;
        let with = |status| self.figures.iter().filter(move |figure| figure.status == status);
        let shown: Vec<&Figure> = with(Status::Differs)
            .chain(with(Status::Unread))
            .take(MOST_FAULTS)
            .chain(with(Status::Match).filter(is_result).take(MOST_MATCHES))
            .collect();
        let mut table =
            TextTable::new(&["Status", "Where", "Source", "Figure", "Printed", "Ours", "Why"], 4..6);
        for figure in &shown {
            let source: String = figure.source().chars().take(32).collect();
            let [status, place, source, quantity] = [
                figure.status_word().to_owned(),
                figure.position.to_string(),
                source,
                figure.quantity.replace('_', " "),
            ]
            .map(Some);
            table.push([
                status,
                place,
                source,
                quantity,
                figure.printed_text(),
                figure.computed_text(),
                Some(figure.remark()),
            ]);
        }
        let mut out = format!("{}\n\n", self.file);
        if !shown.is_empty() {
            out += &format!("{table}\n");
        }
        if let Some(more @ 1..) =
            (self.count(Status::Differs) + self.count(Status::Unread)).checked_sub(MOST_FAULTS)
        {
            out +=
                &format!("  and {more} more that differ or are unread; --json and --html list them all\n\n");
        }
        for finding in &self.findings {
            out += &format!(
                "  {} ({}): {}\n\n",
                finding.code,
                finding.position,
                finding.message.replace(char::is_control, " ")
            );
        }
        out + &format!("{}: {}\n", self.headline(), self.tally())
    }
}

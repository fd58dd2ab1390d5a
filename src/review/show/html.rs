//! Reviews as one web page: the original's lines beside our figures.

use crate::markup::escape;
use crate::review::Review;
use crate::review::figure::{Figure, Status};
use std::collections::BTreeMap;
use std::fmt::Write;

/// Lines shown before one with figures, which are often its headings.
const CONTEXT: usize = 3;

fn described(figure: &Figure) -> String {
    let source = Some(figure.source())
        .filter(|source| !source.is_empty() && figure.status != Status::Match)
        .map(|source| format!(" of {source}"));
    let printed = figure.printed_text().map(|printed| format!(" {printed}"));
    let ours = figure.computed_text().map(|ours| format!(", ours {ours}"));
    let remark =
        Some(figure.remark()).filter(|remark| !remark.is_empty()).map(|remark| format!(" ({remark})"));
    let parts =
        [source, Some(":".to_owned()), printed, ours, remark].into_iter().flatten().collect::<String>();
    escape(
        &format!("{} {}{parts}", figure.status_word(), figure.quantity.replace('_', " ")).replace(":,", ":"),
    )
}

/// `text` with each figure marked, taking them from left to right.
fn marked(text: &str, figures: &[&Figure]) -> String {
    let (mut out, mut done) = (String::new(), 0);
    for figure in figures {
        let Some(printed) = figure.printed.as_deref().filter(|printed| !printed.is_empty()) else { continue };
        let is_whole = |at: &usize| {
            !text[..*at].ends_with(|c: char| c.is_ascii_digit() || c == '.')
                && !text[at + printed.len()..]
                    .trim_start_matches(['.', ','])
                    .starts_with(|c: char| c.is_ascii_digit())
        };
        if let Some(at) = text[done..].match_indices(printed).map(|(at, _)| done + at).find(is_whole) {
            let _ = write!(
                out,
                "{}<mark class=\"{:?}\">{}</mark>",
                escape(&text[done..at]),
                figure.status,
                escape(printed)
            );
            done = at + printed.len();
        }
    }
    out + &escape(&text[done..])
}

impl Review {
    fn section(&self) -> String {
        let class = if self.agrees() { "verdict" } else { "verdict bad" };
        let mut out = format!(
            "<h1>{}</h1>\n<p class=\"{class}\"><strong>{}.</strong> {}.</p>\n",
            escape(&self.file),
            self.headline(),
            self.tally()
        );
        let place = |position: crate::review::figure::Position| {
            if position.line.is_some() { format!("{position}: ") } else { String::new() }
        };
        let faults = self
            .figures
            .iter()
            .filter(|figure| figure.status == Status::Differs)
            .map(|figure| format!("<li>{}{}</li>\n", place(figure.position), described(figure)));
        let findings = self
            .findings
            .iter()
            .map(|finding| format!("<li>{}{}</li>\n", place(finding.position), escape(&finding.message)));
        let unplaced = self
            .figures
            .iter()
            .filter(|figure| figure.status == Status::Unread && figure.position.index.is_none())
            .map(|figure| format!("<li>{}</li>\n", described(figure)));
        for (heading, items) in
            [("Faults", faults.chain(findings).collect::<String>()), ("On one side only", unplaced.collect())]
        {
            if !items.is_empty() {
                let _ = write!(out, "<h2>{heading}</h2>\n<ul>\n{items}</ul>\n");
            }
        }
        let mut lines: BTreeMap<usize, Vec<&Figure>> = BTreeMap::new();
        self.figures
            .iter()
            .filter_map(|figure| Some((figure.position.index?, figure)))
            .for_each(|(index, figure)| lines.entry(index).or_default().push(figure));
        self.findings
            .iter()
            .filter_map(|finding| finding.position.index)
            .for_each(|index| _ = lines.entry(index).or_default());
        if lines.is_empty() {
            return out;
        }
        out += "<h2>Line by line</h2>\n<table>\n<thead><tr><th>Where</th><th>The original</th><th>Our figures</th></tr></thead>\n";
        let (mut next, all_lines) = (0, self.document.as_ref().map_or(&[][..], |document| &document.lines));
        for (&index, figures) in &lines {
            for line in all_lines[index.saturating_sub(CONTEXT).max(next)..index]
                .iter()
                .filter(|line| !line.text.trim().is_empty())
            {
                let _ = writeln!(
                    out,
                    "<tr class=\"context\"><td></td><td class=\"text\">{}</td><td></td></tr>",
                    escape(line.text.trim())
                );
            }
            let findings = self
                .findings
                .iter()
                .filter(|finding| finding.position.index == Some(index))
                .map(|finding| format!("<div class=\"Differs\">{}</div>", escape(&finding.message)));
            let ours: String = figures
                .iter()
                .map(|figure| format!("<div class=\"{:?}\">{}</div>", figure.status, described(figure)))
                .chain(findings)
                .collect();
            let line = &all_lines[index];
            let position = figures.first().map(|figure| figure.position).or(self
                .findings
                .iter()
                .map(|finding| finding.position)
                .find(|position| position.index == Some(index)));
            let _ = writeln!(
                out,
                "<tr><td>{}</td><td class=\"text\">{}</td><td>{ours}</td></tr>",
                position.unwrap_or_default(),
                marked(line.text.trim(), figures)
            );
            next = index + 1;
        }
        out + "</table>\n"
    }

    /// One self-contained web page with each of `reviews`, the original's lines beside our figures.
    pub fn html_page(reviews: &[Self]) -> String {
        let sections: String = reviews.iter().map(Self::section).collect();
        format!(
            "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>RF exposure review</title>\n<style>\n{}</style>\n{sections}</html>\n",
            include_str!("review.css")
        )
    }
}

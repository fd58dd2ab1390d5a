//! The finishing that templates would be clumsy at: numbering, contents, and neat tables.

mod long;
mod table;

pub use long::{FEWEST_ROWS, Name};

use std::collections::HashMap;
use std::fmt::Write;
use table::Table;

const CONTENTS: &str = "<!-- contents -->";
const UNNUMBERED: &str = " {-}";

/// Numbers headings and captions, lists the contents, aligns tables and folds blank lines.
pub fn tidy(raw: &str) -> String {
    let mut out = String::with_capacity(raw.len() * 3 / 2);
    let (mut section, mut captions) = ([0; 3], HashMap::new());
    let mut contents: Option<(usize, String)> = None;
    let lines: Vec<&str> = raw.lines().map(str::trim_end).collect();
    let mut chunks = lines.chunk_by(|a, b| a.starts_with('|') && b.starts_with('|')).peekable();
    let (mut caption, mut last_chart) = (None, None);
    while let Some(chunk) = chunks.next() {
        let line = chunk[0];
        if line.starts_with('|') {
            let (table, caption) = (finished_table(chunk), caption.take());
            // A summary and the margins both offer the chart, since a lab's own templates may lack either.
            let chart = Some((section[0], chunk));
            if matches!(caption, Some(("Chart", _))) && std::mem::replace(&mut last_chart, chart) == chart {
                continue;
            }
            if let (Some((kind, title)), false) = (caption, table.is_empty()) {
                let number = captions.entry(kind).and_modify(|number| *number += 1).or_insert(1);
                let marker = match kind {
                    "Chart" => "<!-- chart -->\n\n",
                    "Plot" => "<!-- plot -->\n\n",
                    _ => "",
                };
                let _ = write!(out, "**{kind} {number}.** {title}\n\n{marker}");
            }
            out.push_str(&table);
        } else if let Some(found) =
            line.split_once(": ").filter(|(kind, _)| matches!(*kind, "Table" | "Chart" | "Plot"))
        {
            caption = Some(found);
        } else if let Some((marks, title)) =
            line.split_once(' ').filter(|(marks, _)| matches!(*marks, "##" | "###" | "####"))
        {
            let depth = marks.len() - 2;
            let title = title
                .strip_suffix(UNNUMBERED)
                .map_or_else(|| numbered(&mut section, depth, title), str::to_owned);
            if let (Some((_, list)), 0 | 1) = (&mut contents, depth) {
                let _ = writeln!(list, "{}- [{title}](#{})", "  ".repeat(depth), slug(&title));
            }
            let _ = writeln!(out, "{marks} {title}");
        } else if line == CONTENTS {
            let _ = write!(out, "{CONTENTS}\n\n");
            contents = Some((out.len(), String::new()));
        } else if !line.is_empty() || !(out.is_empty() || out.ends_with("\n\n") || chunks.peek().is_none()) {
            let _ = writeln!(out, "{line}");
        }
    }
    if let Some((at, list)) = contents {
        out.insert_str(at, &(list + "\n"));
    }
    out.truncate(out.trim_end().len());
    out + "\n"
}

fn numbered(section: &mut [u32; 3], depth: usize, title: &str) -> String {
    section[depth] += 1;
    section[depth + 1..].fill(0);
    let number: Vec<String> = section[..=depth].iter().map(u32::to_string).collect();
    format!("{} {title}", number.join("."))
}

/// The anchor that GitHub gives a heading.
fn slug(title: &str) -> String {
    let kept = title.chars().filter(|&c| c.is_alphanumeric() || matches!(c, ' ' | '-' | '_'));
    kept.collect::<String>().to_lowercase().replace(' ', "-")
}

/// A table without the columns, or label rows, that hold nothing, and with its notes. Empty if nothing is left.
fn finished_table(lines: &[&str]) -> String {
    let Some(mut table) = Table::new(lines) else { return String::new() };
    let notes = long::fold(&mut table);
    let mut out = table.aligned(&long::grouped(&table.rows));
    notes.iter().for_each(|note| out.extend(["\n", note, "\n"]));
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn empty_columns_go_and_the_last_alignment_repeats() {
        let table = "Table: T\n\n| A | B | C |\n|:--|--:|\n| a\\|b | | 1 |\n| c | | |\n";
        let expected = "**Table 1.** T\n\n| A        |   C |\n|:---------|----:|\n| a\\|b     |   1 |\n| c        |   – |\n";
        assert_eq!(tidy(table), expected);
    }

    #[test]
    fn a_long_table_is_grouped_and_folded() {
        let row =
            |n| format!("| {} | 30 | {n} | |\n", Name::cell(&format!("LTE B{n}"), "LTE", &format!("B{n}")));
        let table = format!(
            "| Source | Distance (cm) {{~}} | Gain {{~}} | EIRP (dBm) {{~}} |\n|---|\n{}| {} | 30 | 9 | 4 |\n",
            (1..=5).map(row).collect::<String>(),
            Name::cell("NFC", "NFC", "NFC"),
        );
        let lines: Vec<String> =
            tidy(&table).lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
        assert_eq!(lines[0], "| Source | Gain |");
        assert_eq!(lines[2..5], ["| NFC | 9 |", "| **LTE** | |", "| B1 | 1 |"]);
        assert_eq!(lines[9..], ["", "For all sources: distance = 30 cm.", "", "For NFC only: EIRP = 4 dBm."]);
    }

    #[test]
    fn a_table_without_rows_takes_its_caption_with_it() {
        assert_eq!(tidy("One\n\nTable: T\n\n| A |\n|---|\n\nTwo\n"), "One\n\nTwo\n");
    }

    #[test]
    fn headings_are_numbered_and_listed() {
        let expected =
            "## Contents\n\n<!-- contents -->\n\n- [1 A](#1-a)\n  - [1.1 B](#11-b)\n\n## 1 A\n### 1.1 B\n";
        assert_eq!(tidy("## Contents {-}\n\n<!-- contents -->\n\n## A\n### B\n"), expected);
    }
}

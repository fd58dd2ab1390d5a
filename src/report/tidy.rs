//! The finishing that templates would be clumsy at: numbering, contents, and neat tables.

use std::collections::HashMap;
use std::fmt::Write;

const CONTENTS: &str = "<!-- contents -->";
const UNNUMBERED: &str = " {-}";

/// Numbers headings and captions, lists the contents, aligns tables and folds blank lines.
pub fn tidy(raw: &str) -> String {
    let mut out = String::with_capacity(raw.len() * 3 / 2);
    let (mut section, mut captions) = ([0; 3], HashMap::new());
    let mut contents: Option<(usize, String)> = None;
    let lines: Vec<&str> = raw.lines().map(str::trim_end).collect();
    let mut chunks = lines.chunk_by(|a, b| a.starts_with('|') && b.starts_with('|')).peekable();
    let mut caption = None;
    while let Some(chunk) = chunks.next() {
        let line = chunk[0];
        if line.starts_with('|') {
            let (table, caption) = (aligned(chunk), caption.take());
            if let (Some((kind, title)), false) = (caption, table.is_empty()) {
                let number = captions.entry(kind).and_modify(|number| *number += 1).or_insert(1);
                let marker = if kind == "Chart" { "<!-- chart -->\n\n" } else { "" };
                let _ = write!(out, "**{kind} {number}.** {title}\n\n{marker}");
            }
            out.push_str(&table);
        } else if let Some(found) =
            line.split_once(": ").filter(|(kind, _)| matches!(*kind, "Table" | "Chart"))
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

fn cells(line: &str) -> Vec<&str> {
    let mut escaped = false;
    let is_divider = |c: char| {
        let divides = c == '|' && !escaped;
        escaped = c == '\\' && !escaped;
        divides
    };
    let mut cells: Vec<&str> = line.split(is_divider).skip(1).map(|cell| cell.trim_matches(' ')).collect();
    cells.pop_if(|last| last.is_empty());
    cells
}

/// A table without the columns, or label rows, that hold nothing. Empty if nothing is left.
fn aligned(lines: &[&str]) -> String {
    let mut rows: Vec<Vec<&str>> = lines.iter().map(|line| cells(line)).collect();
    if rows.len() < 3 {
        return String::new();
    }
    let (header, marks) = (rows.remove(0), rows.remove(0));
    let labelled = header.iter().all(|cell| cell.is_empty());
    rows.retain(|row| !labelled || row.iter().skip(1).any(|cell| !cell.is_empty()));
    let filled =
        |column: &usize| rows.iter().any(|row| row.get(*column).is_some_and(|cell| !cell.is_empty()));
    // Widths move in steps, and long cells are let be, so that one changed cell is one changed line.
    let columns: Vec<(usize, usize, &str)> = (0..header.len())
        .filter(filled)
        .map(|column| {
            let widest = rows
                .iter()
                .filter_map(|row| row.get(column))
                .map(|cell| cell.chars().count())
                .filter(|&n| n <= 48)
                .max();
            let heading = header[column].chars().count();
            let width = widest
                .filter(|&widest| widest > heading)
                .map_or(heading.max(3), |widest| widest.next_multiple_of(8));
            (column, width, marks.get(column).or(marks.last()).copied().unwrap_or("---"))
        })
        .collect();
    let mut out = String::new();
    let write_row = |out: &mut String, row: &[&str], blank: &str| {
        for &(column, width, mark) in &columns {
            let cell = row.get(column).copied().filter(|cell| !cell.is_empty()).unwrap_or(blank);
            let _ = match mark.ends_with(':') && !mark.starts_with(':') {
                true => write!(out, "| {cell:>width$} "),
                false => write!(out, "| {cell:<width$} "),
            };
        }
        out.push_str("|\n");
    };
    if !columns.is_empty() {
        write_row(&mut out, &header, "");
        for &(_, width, mark) in &columns {
            let [left, right] =
                [mark.starts_with(':'), mark.ends_with(':')].map(|colon| if colon { ':' } else { '-' });
            let _ = write!(out, "|{left}{}{right}", "-".repeat(width));
        }
        out.push_str("|\n");
        rows.iter().for_each(|row| write_row(&mut out, row, "–"));
    }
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

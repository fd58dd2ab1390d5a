//! Columns of plain text, for summaries meant for a terminal.

use std::fmt;
use std::ops::Range;
use unicode_width::UnicodeWidthStr;

pub struct TextTable {
    rows: Vec<Vec<String>>,
    right_aligned: Range<usize>,
}

impl TextTable {
    pub fn new(headings: &[&str], right_aligned: Range<usize>) -> Self {
        Self { rows: vec![headings.iter().map(|&heading| heading.to_owned()).collect()], right_aligned }
    }

    pub fn push(&mut self, cells: impl IntoIterator<Item = Option<String>>) {
        self.rows.push(
            cells.into_iter().map(|cell| cell.unwrap_or_default().replace(char::is_control, " ")).collect(),
        );
    }
}

/// Leaves out a column that holds nothing.
impl fmt::Display for TextTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cells = |column: usize| self.rows.iter().filter_map(move |row| row.get(column));
        let used =
            (0..self.rows[0].len()).filter(|&column| cells(column).skip(1).any(|cell| !cell.is_empty()));
        let widths: Vec<_> = used
            .map(|column| (column, cells(column).map(|cell| cell.width()).max().unwrap_or(0).min(60)))
            .collect();
        for row in &self.rows {
            let mut line = String::new();
            for &(column, width) in &widths {
                let cell = row.get(column).map_or("", String::as_str);
                let padding = " ".repeat(width.saturating_sub(cell.width()));
                line.extend(if self.right_aligned.contains(&column) {
                    ["  ", &padding, cell]
                } else {
                    ["  ", cell, &padding]
                });
            }
            writeln!(f, "{}", line.trim_end())?;
        }
        Ok(())
    }
}

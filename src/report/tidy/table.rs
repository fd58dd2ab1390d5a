//! A table as a template wrote it, made ready to print.

use std::fmt::Write;
use std::iter::repeat_n;

pub struct Table<'a> {
    pub header: Vec<&'a str>,
    marks: Vec<&'a str>,
    /// Each as long as the header.
    pub rows: Vec<Vec<&'a str>>,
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

pub enum Line<'a, 'b> {
    /// The radio of the rows that follow.
    Group(&'a str),
    /// The name to print, and the row.
    Row(&'a str, &'b [&'a str]),
}

impl<'a> Table<'a> {
    pub fn new(lines: &[&'a str]) -> Option<Self> {
        let [header, marks, rows @ ..] = lines else { return None };
        let header = cells(header);
        let is_labelled = header.iter().all(|cell| cell.is_empty());
        let mut rows: Vec<Vec<&str>> = rows.iter().map(|line| cells(line)).collect();
        rows.retain(|row| !is_labelled || row.iter().skip(1).any(|cell| !cell.is_empty()));
        rows.iter_mut().for_each(|row| row.resize(header.len().max(1), ""));
        Some(Self { header, marks: cells(marks), rows })
    }

    /// Widths move in steps, and long cells are let be, so that one changed cell is one changed line.
    fn width(&self, column: usize, lines: &[Line]) -> usize {
        let cell = |line: &Line| match line {
            Line::Row(name, row) => if column == 0 { name } else { row[column] }.chars().count(),
            Line::Group(_) => 0,
        };
        let heading = self.header[column].chars().count();
        let widest = lines.iter().map(cell).filter(|&count| count <= 48).max();
        widest.filter(|&widest| widest > heading).map_or(heading.max(3), |widest| widest.next_multiple_of(8))
    }

    pub fn aligned(&self, lines: &[Line]) -> String {
        let mark = |column| self.marks.get(column).or(self.marks.last()).copied().unwrap_or("---");
        let columns: Vec<(usize, usize, &str)> = (0..self.header.len())
            .filter(|&column| self.rows.iter().any(|row| !row[column].is_empty()))
            .map(|column| (column, self.width(column, lines), mark(column)))
            .collect();
        let mut out = String::new();
        if columns.is_empty() {
            return out;
        }
        let write_row = |out: &mut String, first: &str, row: &[&str], blank: &str| {
            for &(column, width, mark) in &columns {
                let cell = if column == 0 { Some(first) } else { row.get(column).copied() };
                let cell = cell.filter(|cell| !cell.is_empty()).unwrap_or(blank);
                let spare = width.saturating_sub(cell.chars().count());
                let before = if mark.ends_with(':') && !mark.starts_with(':') { spare } else { 0 };
                out.push('|');
                out.extend(repeat_n(' ', before + 1));
                out.push_str(cell);
                out.extend(repeat_n(' ', spare - before + 1));
            }
            out.push_str("|\n");
        };
        write_row(&mut out, self.header[0], &self.header, "");
        for &(_, width, mark) in &columns {
            let [left, right] =
                [mark.starts_with(':'), mark.ends_with(':')].map(|colon| if colon { ':' } else { '-' });
            let _ = write!(out, "|{left}{}{right}", "-".repeat(width));
        }
        out.push_str("|\n");
        for line in lines {
            match line {
                Line::Group(radio) => write_row(&mut out, &format!("**{radio}**"), &[], ""),
                Line::Row(name, row) => write_row(&mut out, name, row, "–"),
            }
        }
        out
    }
}

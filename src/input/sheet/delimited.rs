//! A CSV or TSV file as a sheet.

use super::{Cell, Refusal, Sheet, separate};
use crate::diagnostic::{Diagnostic, Place, SourceText};
use crate::input::limits::{MAX_CELLS, MAX_COLUMNS, MAX_ROWS};
use std::sync::Arc;

/// Splits `source` at `delimiter`.
pub fn delimited(source: &Arc<SourceText>, delimiter: u8) -> Result<Sheet, Diagnostic> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(source.text.as_bytes());
    let (mut rows, mut filled, mut count, mut line, mut counted) = (Vec::new(), 0, 0, 1, 0);
    for record in reader.records().flatten() {
        let start = record.position().map_or(0, |position| position.byte() as usize);
        let rest = source.text.get(start..).unwrap_or_default().trim_start_matches(['\r', '\n']);
        let start = source.text.len() - rest.len();
        line += source.text[counted.min(start)..start].matches('\n').count();
        counted = start;
        let width = record
            .iter()
            .enumerate()
            .filter(|(_, field)| !field.trim().is_empty())
            .last()
            .map_or(0, |(last, _)| last + 1);
        count += width;
        if width > MAX_COLUMNS || filled >= MAX_ROWS || count > MAX_CELLS {
            return Err(Refusal::TooManyCells.about(&source.name));
        }
        let (text, mut at) = (rest.split('\n').next().unwrap_or_default(), 0);
        let cell = |field: &str| {
            let found = text
                .get(at..)
                .and_then(|after| after.find(field.trim()))
                .map_or(text.len(), |offset| at + offset);
            at = (found + field.trim().len() + 1).min(text.len());
            let column = text.get(..found).map_or(0, |before| before.chars().count()) + 1;
            // Excel keeps a number as text by writing ="…", and shows a leading apostrophe for the same.
            let plain = field.trim().trim_start_matches('\'');
            let plain = plain
                .strip_prefix("=\"")
                .or(plain.strip_prefix('"'))
                .and_then(|inner| inner.strip_suffix('"'))
                .unwrap_or(plain);
            Cell::plain(
                plain.trim().to_owned(),
                Place::new(source, line, column, field.trim().chars().count()),
            )
        };
        // The parser passes over blank lines.
        let breaks = source.text[..start].bytes().rev().take_while(|byte| b"\r\n".contains(byte));
        if width == 0 || breaks.filter(|byte| *byte == b'\n').count() > 1 {
            separate(&mut rows);
        }
        if width > 0 {
            rows.push(record.iter().take(width).map(cell).collect());
            filled += 1;
        }
    }
    rows.pop_if(|row| row.is_empty());
    Ok(Sheet { name: None, is_hidden: false, rows, delimiter: Some(delimiter.into()) })
}

/// A quote that is not closed takes the rows after it into its cell, where nothing would evaluate them.
pub fn refuse_swallowed_rows(sheet: &Sheet, source: &SourceText) -> Result<(), Diagnostic> {
    let is_row = |line: &str, width: usize| {
        let cells: Vec<&str> = line.split(|c| Some(c) == sheet.delimiter).collect();
        cells.len() >= width.max(2)
            && cells[1..].iter().any(|cell| cell.trim().starts_with(|c: char| c.is_ascii_digit()))
    };
    let swallowing = sheet.rows.iter().find_map(|row| {
        row.iter().find(|cell| cell.text.lines().skip(1).any(|line| is_row(line, row.len())))
    });
    let last = sheet.rows.last().and_then(|row| row.last());
    let unclosed = last.filter(|cell| {
        cell.text.contains('\n')
            && source.text.trim_end().ends_with(&cell.text[cell.text.rfind('\n').unwrap_or(0)..])
    });
    swallowing.or(unclosed).map_or(Ok(()), |cell| {
        let error = Diagnostic::error("bad-value", "a quote is not closed, and takes in the rows below it");
        Err(error.with_hint("close or remove it").at(&cell.place))
    })
}

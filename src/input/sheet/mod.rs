//! A CSV, TSV or XLSX file as rows of text, each cell with its place.

use crate::diagnostic::{Diagnostic, Place, SourceText};
use crate::input::limits::{MAX_CELLS, MAX_COLUMNS, MAX_ROWS, MAX_UNPACKED_BYTES};
use crate::units::print::trimmed;
use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use std::collections::BTreeMap;
use std::io::{Cursor, Read};
use std::sync::Arc;

#[derive(Debug, Clone)]
pub struct Cell {
    pub text: String,
    pub place: Place,
    /// It is a part of a merged cell, whose text it repeats.
    pub merged: bool,
}

/// The rows that hold something.
#[derive(Debug)]
pub struct Sheet {
    pub name: Option<String>,
    pub rows: Vec<Vec<Cell>>,
    /// What separates the cells of a text file.
    pub delimiter: Option<char>,
}

fn too_large(name: &str, limit: String) -> Diagnostic {
    Diagnostic::error("too-large", format!("{name} holds more than {limit}"))
        .with_hint("keep only the power table in it")
}

fn cell_limit(name: &str) -> Diagnostic {
    too_large(name, format!("{MAX_ROWS} rows, {MAX_COLUMNS} columns or {MAX_CELLS} cells"))
}

/// Splits `source` at `delimiter`.
pub fn delimited(source: &Arc<SourceText>, delimiter: u8) -> Result<Sheet, Diagnostic> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(source.text.as_bytes());
    let (mut rows, mut count, mut line, mut counted) = (Vec::new(), 0, 1, 0);
    for record in reader.records().flatten() {
        let start = record.position().map_or(0, |position| position.byte() as usize);
        let rest = source.text.get(start..).unwrap_or_default().trim_start_matches('\n');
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
        if width > MAX_COLUMNS || rows.len() >= MAX_ROWS || count > MAX_CELLS {
            return Err(cell_limit(&source.name));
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
            Cell {
                text: plain.trim().to_owned(),
                place: Place::new(source, line, column, field.trim().chars().count()),
                merged: false,
            }
        };
        rows.extend((width > 0).then(|| record.iter().take(width).map(cell).collect()));
    }
    Ok(Sheet { name: None, rows, delimiter: Some(delimiter.into()) })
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

/// The sizes that an archive states may be false, so it is unpacked to count.
fn check_size(name: &str, bytes: &[u8]) -> Result<Option<()>, Diagnostic> {
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(bytes)) else { return Ok(None) };
    let mut left = MAX_UNPACKED_BYTES as u64;
    for index in 0..archive.len() {
        let Some(size) = archive
            .by_index(index)
            .ok()
            .and_then(|part| std::io::copy(&mut part.take(left + 1), &mut std::io::sink()).ok())
        else {
            return Ok(None);
        };
        left = left
            .checked_sub(size)
            .ok_or_else(|| too_large(name, format!("{} MB when unpacked", MAX_UNPACKED_BYTES >> 20)))?;
    }
    Ok(Some(()))
}

/// A number as its cell's format shows it, but with all its digits.
fn shown(number: f64, format: &str) -> String {
    let positive = format.split(';').next().unwrap_or_default();
    let (mut literal, mut percent) = (String::new(), false);
    for (index, part) in positive.split('"').enumerate() {
        if index % 2 == 1 {
            literal.push_str(part);
        } else {
            percent |= part.contains('%') && !part.contains("\\%");
            literal.extend(part.split('\\').skip(1).filter_map(|escaped| escaped.chars().next()));
        }
    }
    let unit = if percent { "%" } else { literal.trim() };
    format!("{} {unit}", trimmed(if percent { number * 100.0 } else { number }, 13)).trim_end().to_owned()
}

type Cells = BTreeMap<(u32, u32), (String, bool)>;

fn cells(workbook: &mut Xlsx<Cursor<&[u8]>>, sheet: &str) -> Result<Option<Cells>, calamine::XlsxError> {
    let (mut cells, mut bytes) = (Cells::new(), 0);
    let mut fits = |cells: &mut Cells, at: (u32, u32), text: String, merged| {
        bytes += text.len();
        cells.insert(at, (text, merged));
        (at.0 as usize) < MAX_ROWS
            && (at.1 as usize) < MAX_COLUMNS
            && cells.len() <= MAX_CELLS
            && bytes <= MAX_UNPACKED_BYTES
    };
    // A formula that was never calculated has no value, and must not pass for an empty cell.
    let mut reader = workbook.worksheet_cells_reader(sheet)?;
    while let Some(cell) = reader.next_formula()? {
        if !cell.get_value().is_empty()
            && !fits(&mut cells, cell.get_position(), format!("={}", cell.get_value()), false)
        {
            return Ok(None);
        }
    }
    drop(reader);
    let mut reader = workbook.worksheet_cells_reader(sheet)?;
    while let Some((cell, style)) = reader.next_cell_with_style_id()? {
        let format = reader
            .styles()
            .get(style)
            .and_then(|style| style.number_format.as_ref())
            .map_or("", |format| &format.format_code);
        let text = match cell.get_value() {
            DataRef::Empty => continue,
            DataRef::Int(number) => shown(*number as f64, format),
            DataRef::Float(number) => shown(*number, format),
            DataRef::String(text) => text.trim().to_owned(),
            DataRef::SharedString(text) => text.trim().to_owned(),
            DataRef::Bool(flag) => flag.to_string(),
            DataRef::Error(error) => error.to_string(),
            _ => "a date or time".to_owned(),
        };
        if text.is_empty() {
            cells.remove(&cell.get_position());
        } else if !fits(&mut cells, cell.get_position(), text, false) {
            return Ok(None);
        }
    }
    drop(reader);
    let (last_row, mut area) = (cells.last_key_value().map_or(0, |(at, _)| at.0), 0);
    for region in workbook.merge_cells_by_sheet_name(sheet)? {
        let Some((text, _)) = cells.get(&region.start).cloned() else { continue };
        let rows = region.start.0..=region.end.0.min(last_row);
        for at in rows
            .flat_map(|row| {
                (region.start.1..=region.end.1.min(MAX_COLUMNS as u32 - 1)).map(move |column| (row, column))
            })
            .skip(1)
        {
            area += 1;
            if area > MAX_CELLS || !fits(&mut cells, at, text.clone(), true) {
                return Ok(None);
            }
        }
    }
    Ok(Some(cells))
}

fn column_letters(column: u32) -> String {
    let letter = |index: u32| char::from(b'A' + (index % 26) as u8);
    (column >= 26).then(|| letter(column / 26 - 1)).into_iter().chain([letter(column)]).collect()
}

/// The sheet as lines of text too, so that a diagnostic can quote its row.
fn sheet(file: &str, name: &str, cells: &Cells) -> Option<Sheet> {
    let (mut lines, mut rows, mut count) =
        (Vec::<String>::new(), BTreeMap::<u32, Vec<(String, bool, usize)>>::new(), 0);
    for (&(row, column), (text, merged)) in cells {
        lines.resize(row as usize + 1, String::new());
        let (line, own) = (&mut lines[row as usize], rows.entry(row).or_default());
        while own.len() <= column as usize {
            let (text, merged) =
                if own.len() == column as usize { (text.as_str(), *merged) } else { ("", false) };
            own.push((text.to_owned(), merged, line.chars().count() + 1));
            line.extend(
                text.chars().take(80).map(|c| if c.is_control() { ' ' } else { c }).chain(" | ".chars()),
            );
            count += 1;
        }
        (count <= MAX_CELLS).then_some(())?;
    }
    let source = Arc::new(SourceText { name: file.to_owned(), text: lines.join("\n") });
    let row =
        |(row, cells): (u32, Vec<(String, bool, usize)>)| {
            let cell =
                |((text, merged, at), column): ((String, bool, usize), u32)| {
                    let place = Place::new(&source, row as usize + 1, at, text.chars().count())
                        .in_cell(format!("{name}!{}{}", column_letters(column), row + 1));
                    Cell { text, place, merged }
                };
            cells.into_iter().zip(0..).map(cell).collect()
        };
    Some(Sheet { delimiter: None, name: Some(name.to_owned()), rows: rows.into_iter().map(row).collect() })
}

/// The names of a workbook's sheets, and those of them that `wanted` picks by name, number and visibility.
pub fn workbook(
    file: &str,
    bytes: &[u8],
    wanted: &(dyn Fn(&str, usize, bool) -> bool + std::panic::RefUnwindSafe),
) -> Result<(Vec<String>, Vec<Sheet>), Diagnostic> {
    let damaged = || {
        Diagnostic::error("wrong-file", format!("{file} is not a readable XLSX workbook"))
            .with_hint("open it in a spreadsheet, and save it as XLSX without a password")
    };
    check_size(file, bytes)?.ok_or_else(damaged)?;
    let read = || {
        let mut workbook: Xlsx<_> = Xlsx::new(Cursor::new(bytes)).map_err(|_| damaged())?;
        let all = workbook.sheets_metadata().to_vec();
        let picked = all.iter().zip(1..).filter(|(sheet, number)| {
            sheet.typ == SheetType::WorkSheet
                && wanted(&sheet.name, *number, sheet.visible == SheetVisible::Visible)
        });
        let (mut sheets, mut count) = (Vec::new(), 0);
        for (listed, _) in picked {
            let cells = cells(&mut workbook, &listed.name).map_err(|_| damaged())?;
            count += cells.as_ref().map_or(0, Cells::len) + MAX_CELLS / 200;
            sheets.push(
                cells
                    .filter(|_| count <= MAX_CELLS)
                    .and_then(|cells| sheet(file, &listed.name, &cells))
                    .ok_or_else(|| cell_limit(file))?,
            );
        }
        Ok((all.into_iter().map(|sheet| sheet.name).collect(), sheets))
    };
    // The parser is not ours, and a damaged file must not bring the program down.
    std::panic::catch_unwind(read).unwrap_or_else(|_| Err(damaged()))
}

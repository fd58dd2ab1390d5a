//! A text file or a workbook as rows of text, each cell with its place.
//!
//! The workbook formats are walked here because spreadsheet crates give values only: not what is hidden,
//! struck out, raised or commented, and for XLS and ODS not within a bound on memory.

mod archive;
mod delimited;
mod formula;
mod grid;
mod number_format;
mod ods;
mod position;
mod rich_text;
mod xls;
mod xlsx;
mod xml;

pub use delimited::{delimited, refuse_swallowed_rows};

use super::limits::{MAX_CELLS, MAX_COLUMNS, MAX_ROWS, MAX_UNPACKED_BYTES};
use crate::diagnostic::{Diagnostic, Place};
use crate::tables::Merged;
use archive::Archive;
use grid::Book;

/// Why the author may not have meant a cell to count.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Concealment {
    /// Its row or column is hidden.
    Hidden,
    /// Some or all of its text is struck out.
    StruckOut,
}

#[derive(Debug, Clone)]
pub struct Cell {
    /// Every part of a merged cell repeats it.
    pub text: String,
    pub place: Place,
    pub merged: Merged,
    pub concealed: Option<Concealment>,
    pub comment: Option<String>,
}

impl Cell {
    fn plain(text: String, place: Place) -> Self {
        Self { text, place, merged: Merged::No, concealed: None, comment: None }
    }
}

#[derive(Debug)]
pub struct Sheet {
    pub name: Option<String>,
    pub is_hidden: bool,
    /// A run of empty rows between two others is one empty row.
    pub rows: Vec<Vec<Cell>>,
    /// What separates the cells of a text file.
    pub delimiter: Option<char>,
}

/// Ends a run of rows with one empty row.
fn separate(rows: &mut Vec<Vec<Cell>>) {
    if rows.last().is_some_and(|row| !row.is_empty()) {
        rows.push(Vec::new());
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Refusal {
    Damaged,
    TooManyCells,
    TooManyBytes,
}

impl Refusal {
    fn about(self, file: &str) -> Diagnostic {
        let limit = match self {
            Self::Damaged => {
                return Diagnostic::error("wrong-file", format!("{file} is not a readable workbook"))
                    .with_hint("open it in a spreadsheet, and save it as XLSX without a password");
            }
            Self::TooManyCells => format!("{MAX_ROWS} rows, {MAX_COLUMNS} columns or {MAX_CELLS} cells"),
            Self::TooManyBytes => format!("{} MB when unpacked", MAX_UNPACKED_BYTES >> 20),
        };
        Diagnostic::error("too-large", format!("{file} holds more than {limit}"))
            .with_hint("keep only the power table in it")
    }
}

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1";

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

fn read(bytes: &[u8], book: &mut Book) -> Result<(), Refusal> {
    if bytes.starts_with(COMPOUND_FILE) {
        return xls::read(bytes, book);
    }
    let mut archive = Archive::open(bytes)?;
    if archive.has(ods::CONTENT) { ods::read(&mut archive, book) } else { xlsx::read(&mut archive, book) }
}

/// The names of a workbook's sheets, and those of them that `wanted` picks by name, number and visibility.
pub fn workbook(
    file: &str,
    bytes: &[u8],
    wanted: &dyn Fn(&str, usize, bool) -> bool,
) -> Result<(Vec<String>, Vec<Sheet>), Diagnostic> {
    let mut book = Book::new(wanted);
    // The containers' parsers are not ours, and a damaged file must not bring the program down.
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| read(bytes, &mut book)))
        .unwrap_or(Err(Refusal::Damaged))
        .map_err(|refusal| refusal.about(file))?;
    Ok(book.into_sheets(file))
}

#[cfg(test)]
mod tests;

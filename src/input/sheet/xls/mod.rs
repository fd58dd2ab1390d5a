//! XLS workbooks of Excel 97 and later (BIFF8, in MS-XLS).

mod record;
mod tokens;
mod worksheet;

use super::Refusal;
use super::grid::{Book, Style};
use super::number_format::NumberFormat;
use super::rich_text::{Font, RichText};
use crate::input::limits::MAX_CELLS;
use record::records;
use std::collections::HashMap;
use std::io::{Cursor, Read};
use std::rc::Rc;

const BOF: u16 = 0x809;
const EOF: u16 = 0x0A;
const FILE_PASS: u16 = 0x2F;
const FONT: u16 = 0x31;
const BOUND_SHEET: u16 = 0x85;
const XF: u16 = 0xE0;
const SST: u16 = 0xFC;
const FORMAT: u16 = 0x41E;
const BIFF8: u16 = 0x600;

struct Listed {
    name: String,
    offset: usize,
    is_hidden: bool,
    has_cells: bool,
}

/// What stands before the sheets.
#[derive(Default)]
struct Globals {
    sheets: Vec<Listed>,
    strings: Vec<RichText>,
    styles: Vec<Style>,
}

fn globals(stream: &[u8]) -> Result<Globals, Refusal> {
    let (mut globals, mut fonts, mut formats) = (Globals::default(), Vec::new(), HashMap::new());
    for (kind, mut record) in records(stream) {
        match kind {
            BOF if record.u16()? != BIFF8 => break,
            FILE_PASS => break,
            EOF => return Ok(globals),
            FONT => {
                let font = Font {
                    is_struck: record.skip(2)?.u16()? & 8 != 0,
                    is_raised: record.skip(4)?.u16()? == 1,
                };
                // No font has the number 4.
                fonts.resize(fonts.len() + if fonts.len() == 4 { 2 } else { 1 }, font);
            }
            FORMAT => {
                let id = record.u16()?;
                formats.insert(id, Rc::new(NumberFormat::parse(&record.counted_string(&[])?.text)));
            }
            XF => {
                let is_struck = fonts.get(usize::from(record.u16()?)).is_some_and(|font| font.is_struck);
                let id = record.u16()?;
                let format = formats.entry(id).or_insert_with(|| Rc::new(NumberFormat::built_in(id.into())));
                globals.styles.push(Style { format: format.clone(), is_struck });
            }
            BOUND_SHEET => {
                let (offset, [state, kind, length]) = (record.u32()? as usize, record.bytes()?);
                let name = record.string(length.into(), &[])?.text;
                globals.sheets.push(Listed { name, offset, is_hidden: state & 3 != 0, has_cells: kind == 0 });
            }
            SST => {
                record.skip(8)?;
                while !record.is_at_end() {
                    globals.strings.push(record.counted_string(&fonts)?);
                    if globals.strings.len() > 4 * MAX_CELLS {
                        return Err(Refusal::TooManyCells);
                    }
                }
            }
            _ => {}
        }
    }
    Err(Refusal::Damaged)
}

fn stream(bytes: &[u8]) -> std::io::Result<Vec<u8>> {
    let (mut file, mut stream) = (cfb::CompoundFile::open(Cursor::new(bytes))?, Vec::new());
    file.open_stream("Workbook")?.take(bytes.len() as u64).read_to_end(&mut stream)?;
    Ok(stream)
}

pub fn read(bytes: &[u8], book: &mut Book) -> Result<(), Refusal> {
    let stream = stream(bytes).map_err(|_| Refusal::Damaged)?;
    let globals = globals(&stream)?;
    // Sheets that overlap could have the same records read over and over.
    let mut bytes_left = stream.len();
    for sheet in &globals.sheets {
        if book.start_sheet(&sheet.name, sheet.is_hidden)? && sheet.has_cells {
            let length = worksheet::read(stream.get(sheet.offset..).unwrap_or_default(), &globals, book)?;
            bytes_left = bytes_left.checked_sub(length).ok_or(Refusal::Damaged)?;
            book.end_sheet()?;
        }
    }
    Ok(())
}

//! The cells of one XLS sheet.

use super::record::{Record, records};
use super::{BOF, EOF, Globals, tokens};
use crate::input::sheet::Refusal;
use crate::input::sheet::grid::{Book, Style, Value};
use crate::input::sheet::position::Position;
use crate::input::sheet::rich_text::RichText;
use std::collections::HashMap;

const FORMULA: u16 = 0x06;
const NOTE: u16 = 0x1C;
const OBJ: u16 = 0x5D;
const UNCALCED: u16 = 0x5E;
const COL_INFO: u16 = 0x7D;
const MUL_RK: u16 = 0xBD;
const RSTRING: u16 = 0xD6;
const MERGE_CELLS: u16 = 0xE5;
const LABEL_SST: u16 = 0xFD;
const TXO: u16 = 0x1B6;
const NUMBER: u16 = 0x203;
const LABEL: u16 = 0x204;
const BOOL_ERR: u16 = 0x205;
const STRING: u16 = 0x207;
const ROW: u16 = 0x208;
const RK: u16 = 0x27E;

/// A number packed into 30 bits.
fn unpacked(rk: u32) -> f64 {
    let number =
        if rk & 2 == 0 { f64::from_bits(u64::from(rk & !3) << 32) } else { f64::from(rk.cast_signed() >> 2) };
    if rk & 1 == 0 { number } else { number / 100.0 }
}

fn flag_or_error(code: u8, is_error: bool) -> Value {
    Value::Text(RichText::plain(match (is_error, code) {
        (false, 0) => "false",
        (false, _) => "true",
        (true, 0x07) => "#DIV/0!",
        (true, 0x17) => "#REF!",
        (true, 0x1D) => "#NAME?",
        (true, 0x24) => "#NUM!",
        (true, 0x2A) => "#N/A",
        (true, _) => "#VALUE!",
    }))
}

fn number(number: f64) -> Value {
    if number.is_finite() { Value::Number(number) } else { flag_or_error(0x24, true) }
}

fn formula(record: &mut Record, is_uncalculated: bool) -> Result<Value, Refusal> {
    const EMPTY_STRING: [u8; 2] = [0x17, 0];
    let saved = record.bytes::<8>()?;
    let is_stale = record.u16()? & 3 != 0 || is_uncalculated;
    let length = usize::from(record.skip(4)?.u16()?);
    let tokens = record.data.get(..length).unwrap_or_default();
    let text = || tokens::text(tokens).unwrap_or_else(|| "FORMULA".to_owned());
    Ok(match saved {
        [kind @ (1 | 2), _, code, .., 0xFF, 0xFF] => flag_or_error(code, kind == 2),
        [3, .., 0xFF, 0xFF] if tokens.windows(2).any(|token| token == EMPTY_STRING) => Value::Empty,
        // Either a string follows, or the writer did not calculate.
        [.., 0xFF, 0xFF] => Value::formula(text(), None, true),
        _ => Value::formula(
            text(),
            Some(f64::from_le_bytes(saved)).filter(|saved| saved.is_finite()),
            is_stale,
        ),
    })
}

struct Worksheet<'a> {
    globals: &'a Globals,
    is_uncalculated: bool,
    /// The last formula, whose result may follow as a string.
    formula: Option<(Position, Option<&'a Style>, Value)>,
    object: u16,
    object_texts: HashMap<u16, String>,
}

impl Worksheet<'_> {
    fn end_formula(&mut self, string: Option<RichText>, book: &mut Book) -> Result<(), Refusal> {
        self.formula
            .take()
            .map_or(Ok(()), |(at, style, value)| book.set(at, string.map_or(value, Value::Text), style))
    }

    fn cell(&mut self, kind: u16, mut record: Record, book: &mut Book) -> Result<(), Refusal> {
        let mut at: Position = (record.u16()?.into(), record.u16()?.into());
        self.end_formula(None, book)?;
        loop {
            let style = self.globals.styles.get(usize::from(record.u16()?));
            let value = match kind {
                FORMULA => {
                    self.formula = Some((at, style, formula(&mut record, self.is_uncalculated)?));
                    return Ok(());
                }
                NUMBER => number(f64::from_le_bytes(record.bytes()?)),
                RK | MUL_RK => number(unpacked(record.u32()?)),
                BOOL_ERR => flag_or_error(record.u8()?, record.u8()? != 0),
                LABEL_SST => Value::Text(
                    self.globals.strings.get(record.u32()? as usize).ok_or(Refusal::Damaged)?.clone(),
                ),
                _ => Value::Text(record.counted_string(&[])?),
            };
            book.set(at, value, style)?;
            if kind != MUL_RK || record.data.len() < 6 {
                return Ok(());
            }
            at.1 += 1;
        }
    }

    fn visit(&mut self, kind: u16, mut record: Record, book: &mut Book) -> Result<(), Refusal> {
        let index = |record: &mut Record| record.u16().map(u32::from);
        match kind {
            FORMULA | NUMBER | RK | MUL_RK | BOOL_ERR | LABEL_SST | LABEL | RSTRING => {
                self.cell(kind, record, book)?
            }
            STRING => self.end_formula(Some(record.counted_string(&[])?), book)?,
            UNCALCED => self.is_uncalculated = true,
            ROW => {
                let row = index(&mut record)?;
                if record.skip(10)?.u8()? & 0x20 != 0 {
                    book.hide_rows(row, row);
                }
            }
            COL_INFO => {
                let (first, last, width) = (index(&mut record)?, index(&mut record)?, record.u16()?);
                if record.skip(2)?.u8()? & 1 != 0 || width == 0 {
                    book.hide_columns(first, last);
                }
            }
            MERGE_CELLS => {
                for _ in 0..record.u16()? {
                    let (top, bottom) = (index(&mut record)?, index(&mut record)?);
                    book.merge((top, index(&mut record)?), (bottom, index(&mut record)?))?;
                }
            }
            OBJ => self.object = record.skip(6)?.u16()?,
            TXO => {
                let count = record.skip(10)?.u16()?;
                record.data = &[];
                self.object_texts
                    .insert(self.object, String::from_utf16_lossy(&record.characters(count, 0)?));
            }
            NOTE => {
                let at = (index(&mut record)?, index(&mut record)?);
                book.comment(at, &self.object_texts.remove(&record.skip(2)?.u16()?).unwrap_or_default())?;
            }
            _ => {}
        }
        Ok(())
    }
}

/// Reads the sheet at the start of `stream`, and gives its length.
pub fn read(stream: &[u8], globals: &Globals, book: &mut Book) -> Result<usize, Refusal> {
    let mut sheet =
        Worksheet { globals, is_uncalculated: false, formula: None, object: 0, object_texts: HashMap::new() };
    // A chart in the sheet has a BOF and an EOF of its own, and cells that are not the sheet's.
    let (mut depth, mut length) = (0, 0);
    for (kind, record) in records(stream) {
        length += 4 + record.data.len();
        match (kind, depth) {
            (BOF, _) => depth += 1,
            (_, 0) => break,
            (EOF, 1) => return sheet.end_formula(None, book).map(|()| length),
            (EOF, _) => depth -= 1,
            (_, 1) => sheet.visit(kind, record, book)?,
            _ => {}
        }
    }
    Err(Refusal::Damaged)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comment_is_joined_from_its_records() {
        const CONTINUE: u16 = 0x3C;
        let records: [(u16, &[u8]); 7] = [
            (BOF, &[0, 6]),
            (OBJ, &[0x15, 0, 0x12, 0, 0x19, 0, 7, 0]),
            (TXO, &[0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 5, 0, 16, 0, 0, 0, 0, 0]),
            (CONTINUE, b"\0+2 "),
            (CONTINUE, b"\x01d\0B\0"),
            (NOTE, &[0, 0, 1, 0, 0, 0, 7, 0]),
            (EOF, &[]),
        ];
        let stream = records.map(|(kind, data)| [&kind.to_le_bytes(), &[data.len() as u8, 0], data].concat());
        let mut book = Book::new(&|_, _, _| true);
        read(&stream.concat(), &Globals::default(), &mut book).and_then(|_| book.end_sheet()).unwrap();
        assert_eq!(book.into_sheets("t.xls").1[0].rows[0][1].comment.as_deref(), Some("+2 dB"));
    }
}

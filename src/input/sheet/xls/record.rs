//! The records of a BIFF8 stream, and the numbers and strings in them.

use crate::input::sheet::Refusal;
use crate::input::sheet::rich_text::{Font, RichText};

const CONTINUE: u16 = 0x3C;

/// A record's unread bytes, and the stream after them, where it may continue.
#[derive(Clone, Copy)]
pub struct Record<'a> {
    pub data: &'a [u8],
    after: &'a [u8],
}

fn split(stream: &[u8]) -> Option<(u16, Record<'_>)> {
    let (&[a, b, c, d], rest) = stream.split_first_chunk()?;
    let (data, after) = rest.split_at_checked(u16::from_le_bytes([c, d]).into())?;
    Some((u16::from_le_bytes([a, b]), Record { data, after }))
}

/// Each record with its type.
pub fn records(stream: &[u8]) -> impl Iterator<Item = (u16, Record<'_>)> {
    std::iter::successors(split(stream), |(_, record)| split(record.after))
}

impl Record<'_> {
    pub fn of(data: &[u8]) -> Record<'_> {
        Record { data, after: &[] }
    }

    fn go_on(&mut self) -> Result<(), Refusal> {
        *self = split(self.after).filter(|(kind, _)| *kind == CONTINUE).ok_or(Refusal::Damaged)?.1;
        Ok(())
    }

    pub fn is_at_end(&self) -> bool {
        self.data.is_empty() && !self.after.starts_with(&CONTINUE.to_le_bytes())
    }

    pub fn u8(&mut self) -> Result<u8, Refusal> {
        while self.data.is_empty() {
            self.go_on()?;
        }
        self.data.split_off_first().copied().ok_or(Refusal::Damaged)
    }

    pub fn bytes<const N: usize>(&mut self) -> Result<[u8; N], Refusal> {
        let mut bytes = [0; N];
        for byte in &mut bytes {
            *byte = self.u8()?;
        }
        Ok(bytes)
    }

    pub fn u16(&mut self) -> Result<u16, Refusal> {
        self.bytes().map(u16::from_le_bytes)
    }

    pub fn u32(&mut self) -> Result<u32, Refusal> {
        self.bytes().map(u32::from_le_bytes)
    }

    pub fn skip(&mut self, count: usize) -> Result<&mut Self, Refusal> {
        (0..count).try_for_each(|_| self.u8().map(drop))?;
        Ok(self)
    }

    /// Each continuation says anew whether its characters take one byte or two.
    pub fn characters(&mut self, count: u16, mut flags: u8) -> Result<Vec<u16>, Refusal> {
        let mut units = Vec::new();
        for _ in 0..count {
            if self.data.is_empty() {
                flags = self.u8()?;
            }
            units.push(if flags & 1 == 0 { self.u8()?.into() } else { self.u16()? });
        }
        Ok(units)
    }

    /// A string of `count` characters, with any runs in other `fonts`.
    pub fn string(&mut self, count: u16, fonts: &[Font]) -> Result<RichText, Refusal> {
        let flags = self.u8()?;
        let runs = if flags & 8 == 0 { 0 } else { self.u16()? };
        let phonetic = if flags & 4 == 0 { 0 } else { self.u32()? };
        let units = self.characters(count, flags)?;
        let (mut text, mut start, mut font) = (RichText::default(), 0, Font::default());
        for _ in 0..runs {
            let end = usize::from(self.u16()?).clamp(start, units.len());
            text.push(&String::from_utf16_lossy(&units[start..end]), font);
            (start, font) = (end, fonts.get(usize::from(self.u16()?)).copied().unwrap_or_default());
        }
        text.push(&String::from_utf16_lossy(&units[start..]), font);
        self.skip(phonetic as usize)?;
        Ok(text)
    }

    pub fn counted_string(&mut self, fonts: &[Font]) -> Result<RichText, Refusal> {
        let count = self.u16()?;
        self.string(count, fonts)
    }
}

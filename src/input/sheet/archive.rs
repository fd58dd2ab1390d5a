//! The parts of a zipped workbook, within one allowance of unpacked bytes.

use super::Refusal;
use crate::input::limits::MAX_UNPACKED_BYTES;
use encoding_rs::{Encoding, UTF_8};
use std::collections::HashMap;
use std::io::{Cursor, Read};

pub struct Archive<'a> {
    zip: zip::ZipArchive<Cursor<&'a [u8]>>,
    indices: HashMap<String, usize>,
    bytes_left: usize,
}

/// Writers differ in case and in slashes.
fn key(name: &str) -> String {
    name.replace('\\', "/").trim_start_matches('/').to_lowercase()
}

fn decode(bytes: &[u8]) -> String {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]);
    let label = start.split_once("encoding=").and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
    let declared = label.and_then(|label| Encoding::for_label(label.as_bytes()));
    declared.map_or(UTF_8, Encoding::output_encoding).decode(bytes).0.into_owned()
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, Refusal> {
        let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|_| Refusal::Damaged)?;
        let (mut indices, mut stated) = (HashMap::new(), 0_u64);
        for index in 0..zip.len() {
            let part = zip.by_index_raw(index).map_err(|_| Refusal::Damaged)?;
            stated = stated.saturating_add(part.size());
            indices.insert(key(&String::from_utf8_lossy(part.name_raw())), index);
        }
        if stated > MAX_UNPACKED_BYTES as u64 {
            return Err(Refusal::TooManyBytes);
        }
        Ok(Self { zip, indices, bytes_left: MAX_UNPACKED_BYTES })
    }

    pub fn has(&self, name: &str) -> bool {
        self.indices.contains_key(&key(name))
    }

    /// Empty if there is no such part. The size that it states may be false, so its bytes are counted.
    pub fn text(&mut self, name: &str) -> Result<String, Refusal> {
        let Some(&index) = self.indices.get(&key(name)) else { return Ok(String::new()) };
        let (part, mut bytes) = (self.zip.by_index(index).map_err(|_| Refusal::Damaged)?, Vec::new());
        part.take(self.bytes_left as u64 + 1).read_to_end(&mut bytes).map_err(|_| Refusal::Damaged)?;
        self.bytes_left = self.bytes_left.checked_sub(bytes.len()).ok_or(Refusal::TooManyBytes)?;
        Ok(decode(&bytes))
    }
}

//! A lab's Word template, unpacked within limits.

use super::files::FileKind;
use super::limits::MAX_UNPACKED_BYTES;
use super::node::Node;
use super::reader::{Reader, quoted};
use crate::diagnostic::Place;
use std::io::{Cursor, Read};
use std::path::Path;
use std::sync::Arc;

const MAX_PARTS: usize = 2_000;
/// Word wraps an encrypted file in the container of its old format.
const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0";

/// What is wrong with the file, and what to do about it.
type Refusal = (&'static str, &'static str);

const DAMAGED: Refusal = ("is damaged, or is not a Word file", "open it in Word and save it as DOCX");
const ENCRYPTED: Refusal = ("is encrypted", "save a copy without a password");
const OLD_FORMAT: Refusal = ("is damaged, or is in the format of Word 97-2003", "save it as DOCX");
const TOO_LARGE: Refusal =
    ("has more than 64 MB or 2,000 parts when unpacked", "compress its pictures, or remove some");

#[derive(Debug)]
pub struct WordTemplate {
    pub name: String,
    /// Where the lab names it.
    pub place: Place,
    /// The name and content of each file in the archive.
    pub parts: Vec<(String, Vec<u8>)>,
}

impl Reader {
    pub(super) fn word_template(&mut self, node: Option<&Node>, folder: &Path) -> Option<Arc<WordTemplate>> {
        let node = node.filter(|_| !self.files.figures_only)?;
        let file = self.file(node, folder, FileKind::WordTemplate)?;
        match unpack(&file.bytes) {
            Ok(parts) => Some(Arc::new(WordTemplate { name: file.name, place: node.place.clone(), parts })),
            Err(refusal @ (problem, hint)) => {
                let code = if refusal == TOO_LARGE { "too-large" } else { "wrong-file" };
                self.error(code, &node.place, format!("{} {problem}", quoted(&file.name)), hint);
                None
            }
        }
    }
}

fn unpack(bytes: &[u8]) -> Result<Vec<(String, Vec<u8>)>, Refusal> {
    if bytes.starts_with(COMPOUND_FILE) {
        let container = cfb::CompoundFile::open(Cursor::new(bytes));
        let is_encrypted = container.is_ok_and(|container| container.exists("/EncryptedPackage"));
        return Err(if is_encrypted { ENCRYPTED } else { OLD_FORMAT });
    }
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|_| DAMAGED)?;
    if archive.len() > MAX_PARTS {
        return Err(TOO_LARGE);
    }
    let (mut parts, mut bytes_left) = (Vec::new(), MAX_UNPACKED_BYTES);
    for index in 0..archive.len() {
        if archive.by_index_raw(index).is_ok_and(|part| part.encrypted()) {
            return Err(ENCRYPTED);
        }
        let part = archive.by_index(index).map_err(|_| DAMAGED)?;
        let (name, mut content) = (String::from_utf8_lossy(part.name_raw()).replace('\\', "/"), Vec::new());
        // The size that a part states may be false, so its bytes are counted.
        part.take(bytes_left as u64 + 1).read_to_end(&mut content).map_err(|_| DAMAGED)?;
        bytes_left = bytes_left.checked_sub(content.len()).ok_or(TOO_LARGE)?;
        if !name.ends_with('/') {
            parts.push((name, content));
        }
    }
    let is_office_file = parts.iter().any(|(name, _)| name.eq_ignore_ascii_case("[Content_Types].xml"));
    if is_office_file { Ok(parts) } else { Err(DAMAGED) }
}

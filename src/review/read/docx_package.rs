//! The parts of a Word file, unpacked within limits.

use super::{refusal, too_large};
use crate::diagnostic::Diagnostic;
use std::io::{Cursor, Read};

const MAX_UNPACKED_BYTES: u64 = 64 << 20;
const MAX_NODES: u32 = 3_000_000;
const MAX_DEPTH: usize = 64;

pub struct Package<'a> {
    name: &'a str,
    archive: zip::ZipArchive<Cursor<&'a [u8]>>,
}

pub fn damaged(name: &str) -> Diagnostic {
    refusal("damaged", name, "is damaged, or is not a Word file", "open it in Word and save it as DOCX")
}

pub fn parse(xml: &str) -> Option<roxmltree::Document<'_>> {
    let options = roxmltree::ParsingOptions { nodes_limit: MAX_NODES, ..Default::default() };
    roxmltree::Document::parse_with_options(xml, options).ok()
}

impl<'a> Package<'a> {
    pub fn open(name: &'a str, bytes: &'a [u8]) -> Result<Self, Diagnostic> {
        Ok(Self { name, archive: zip::ZipArchive::new(Cursor::new(bytes)).map_err(|_| damaged(name))? })
    }

    pub fn part(&mut self, path: &str) -> Result<String, Diagnostic> {
        let part = self.archive.by_name(path).map_err(|_| damaged(self.name))?;
        let mut xml = String::new();
        part.take(MAX_UNPACKED_BYTES + 1).read_to_string(&mut xml).map_err(|_| damaged(self.name))?;
        if xml.len() as u64 > MAX_UNPACKED_BYTES || has_too_many_elements(&xml) {
            return Err(too_large(self.name, "64 MB, 3 million elements or 64 levels of XML when unpacked"));
        }
        Ok(xml)
    }

    /// The path of the part that `source` relates to as `kind`. The package itself has the empty path.
    pub fn related(&mut self, source: &str, kind: &str) -> Option<String> {
        let (folder, file) = source.split_at(source.rfind('/').map_or(0, |slash| slash + 1));
        let xml = self.part(&format!("{folder}_rels/{file}.rels")).ok()?;
        let tree = parse(&xml)?;
        let is_wanted = |node: &roxmltree::Node| {
            node.attribute("Type").and_then(|url| url.rsplit('/').next()) == Some(kind)
        };
        let target = tree.descendants().find(is_wanted)?.attribute("Target")?.trim_start_matches("./");
        Some(target.strip_prefix('/').map_or_else(|| format!("{folder}{target}"), str::to_owned))
    }
}

/// The parser recurses, so nesting is counted before it runs.
fn has_too_many_elements(xml: &str) -> bool {
    let (mut depth, mut count) = (0_usize, 0);
    xml.split('<').skip(1).any(|tag| {
        let tag = tag.split('>').next().unwrap_or_default();
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !tag.ends_with('/') && !tag.starts_with(['?', '!']) {
            depth += 1;
        }
        count += u32::from(!tag.starts_with('/'));
        depth > MAX_DEPTH || count > MAX_NODES
    })
}

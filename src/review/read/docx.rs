//! A Word file's paragraphs, equations and tables.

use super::{Block, Document, Grid, MAX_COLUMNS, Merged, Piece, refusal, too_large};
use crate::diagnostic::Diagnostic;
use roxmltree::Node;
use std::io::{Cursor, Read};

const MAX_UNPACKED_BYTES: u64 = 64 << 20;
const MAX_NODES: u32 = 3_000_000;
const MAX_DEPTH: usize = 64;
/// Every part of a merged cell repeats its text.
const MAX_CELL_BYTES: usize = 128 << 20;

pub fn read(name: &str, bytes: &[u8]) -> Result<Document, Diagnostic> {
    let damaged = || {
        refusal("damaged", name, "is damaged, or is not a Word file", "open it in Word and save it as DOCX")
    };
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|_| damaged())?;
    let part = archive.by_name("word/document.xml").map_err(|_| damaged())?;
    let mut xml = String::new();
    part.take(MAX_UNPACKED_BYTES + 1).read_to_string(&mut xml).map_err(|_| damaged())?;
    if xml.len() as u64 > MAX_UNPACKED_BYTES || has_too_many_elements(&xml) {
        return Err(too_large(name, "64 MB, 3 million elements or 64 levels of XML when unpacked"));
    }
    let options = roxmltree::ParsingOptions { nodes_limit: MAX_NODES, ..Default::default() };
    let tree = roxmltree::Document::parse_with_options(&xml, options).map_err(|_| damaged())?;
    let mut document = Document::default();
    blocks(tree.root(), &mut document, &mut { MAX_CELL_BYTES })
        .ok_or_else(|| too_large(name, "128 MB in the cells of its tables"))?;
    Ok(document)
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

fn named<'a, 'b>(node: Node<'a, 'b>, name: &'static str) -> impl Iterator<Item = Node<'a, 'b>> {
    node.children().filter(move |child| child.tag_name().name() == name)
}

fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.attributes().find(|attribute| attribute.name() == name).map(|attribute| attribute.value())
}

/// The value of a run's or a cell's property, which is empty where it is merely present.
fn property<'a>(node: Node<'a, '_>, group: &'static str, name: &'static str) -> Option<&'a str> {
    let found = named(node, group).flat_map(|properties| named(properties, name)).next()?;
    Some(attribute(found, "val").unwrap_or_default())
}

fn write_text(node: Node, out: &mut String) {
    let (before, after) = match node.tag_name().name() {
        "t" => (node.text().unwrap_or_default(), ""),
        "del" | "Fallback" | "pPr" => return,
        "tab" | "br" | "p" => (" ", ""),
        "noBreakHyphen" => ("-", ""),
        "sym" => {
            out.extend(
                attribute(node, "char").and_then(|code| char::from_u32(u32::from_str_radix(code, 16).ok()?)),
            );
            return;
        }
        "r" if property(node, "rPr", "vertAlign") == Some("superscript") => ("^(", ")"),
        "sup" => ("^(", ")"),
        "num" => ("(", ")/"),
        "den" | "d" => ("(", ")"),
        "rad" => ("√(", ")"),
        _ => ("", ""),
    };
    // Word splits raised text into runs at will.
    match before == "^(" && out.ends_with(")\u{200B}") {
        true => out.truncate(out.len() - ")\u{200B}".len()),
        false => out.push_str(before),
    }
    node.children().for_each(|child| write_text(child, out));
    out.push_str(after);
    out.extend((before == "^(").then_some('\u{200B}'));
}

fn text(node: Node) -> String {
    let mut out = String::new();
    write_text(node, &mut out);
    out.replace('\u{200B}', "").trim().to_owned()
}

fn blocks(parent: Node, document: &mut Document, bytes_left: &mut usize) -> Option<()> {
    for node in parent.children() {
        let nested = || node.descendants().skip(1).any(|inner| inner.tag_name().name() == "tbl");
        match node.tag_name().name() {
            "p" => {
                let text = text(node);
                let line = document.add_line(None, document.lines.len() + 1, &text);
                document.add_prose(&text, line);
            }
            "tbl" if !nested() => {
                let grid = table(node, document, bytes_left)?;
                document.blocks.push(Block::Table(grid));
            }
            _ => blocks(node, document, bytes_left)?,
        }
    }
    Some(())
}

fn table(node: Node, document: &mut Document, bytes_left: &mut usize) -> Option<Grid> {
    let mut grid: Grid = Vec::new();
    for row in named(node, "tr") {
        let cells: Vec<(Node, String)> = named(row, "tc").map(|cell| (cell, text(cell))).collect();
        let shown: Vec<&str> = cells.iter().map(|(_, text)| text.as_str()).collect();
        let line = document.add_line(None, document.lines.len() + 1, &shown.join(" | "));
        let mut pieces: Vec<Piece> = Vec::new();
        for (cell, text) in &cells {
            let continues = property(*cell, "tcPr", "vMerge").is_some_and(|value| value != "restart");
            let above = grid.last().and_then(|above| above.get(pieces.len())).filter(|_| continues);
            let piece = above.map_or_else(|| Piece::new(text, line), |above| above.merged(Merged::Above));
            let span =
                property(*cell, "tcPr", "gridSpan").and_then(|span| span.parse().ok()).unwrap_or(1_usize);
            let parts = (0..span.min(MAX_COLUMNS - pieces.len()))
                .map(|part| if part == 0 { piece.merged } else { Merged::Left });
            *bytes_left =
                bytes_left.checked_sub(parts.len().max(1) * (piece.text.len() + size_of::<Piece>()))?;
            pieces.extend(parts.map(|merged| piece.merged(merged)));
        }
        grid.push(pieces);
    }
    Some(grid)
}

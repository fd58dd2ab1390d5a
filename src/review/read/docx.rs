//! A Word file's paragraphs, text boxes and tables.

use super::docx_package::{Package, damaged, parse};
use super::docx_text::{Styles, attribute, named, property};
use super::shape::is_stack;
use super::{Block, Document, Grid, MAX_COLUMNS, Merged, Piece, Unread, plain::plain, too_large};
use crate::diagnostic::Diagnostic;
use roxmltree::Node;

/// Every part of a merged cell repeats its text.
const MAX_CELL_BYTES: usize = 128 << 20;
const UNITS_PER_INCH: f64 = 914_400.0;

struct Reader {
    document: Document,
    styles: Styles,
    bytes_left: usize,
}

pub fn read(name: &str, bytes: &[u8]) -> Result<Document, Diagnostic> {
    let mut package = Package::open(name, bytes)?;
    let main = package.related("", "officeDocument").unwrap_or_else(|| "word/document.xml".to_owned());
    let xml = package.part(&main)?;
    let tree = parse(&xml)
        .filter(|tree| tree.root_element().tag_name().name() == "document")
        .ok_or_else(|| damaged(name))?;
    let styles = package.related(&main, "styles").and_then(|path| package.part(&path).ok());
    let styles = styles.as_deref().and_then(parse).map(|tree| Styles::new(&tree)).unwrap_or_default();
    let mut reader = Reader { document: Document::default(), styles, bytes_left: MAX_CELL_BYTES };
    reader.blocks(tree.root()).ok_or_else(|| too_large(name, "128 MB in the cells of its tables"))?;
    Ok(reader.document)
}

/// Why `node` cannot be read, if it may hold figures. Photographs are squarer than tables, and logos smaller.
fn unreadable(node: Node) -> Option<&'static str> {
    match node.tag_name().name() {
        "altChunk" => Some("an embedded document"),
        "OLEObject" => attribute(node, "ProgID")
            .filter(|program| program.starts_with("Excel"))
            .map(|_| "an embedded spreadsheet"),
        "inline" | "anchor" if node.descendants().any(|inner| inner.tag_name().name() == "blip") => {
            let extent = named(node, "extent").next()?;
            let inches = |name| Some(attribute(extent, name)?.parse::<f64>().ok()? / UNITS_PER_INCH);
            let (width, height) = (inches("cx")?, inches("cy")?);
            let is_behind_text = attribute(node, "behindDoc") == Some("1");
            (width > 5.0 && height > 0.5 && (width > 2.2 * height || height > 7.0) && !is_behind_text)
                .then_some("a large picture, which may hold a table")
        }
        _ => None,
    }
}

/// The rows of figures that a row holds, where its cells have a line for each and no rule between them.
fn unstacked(cells: Vec<Vec<String>>) -> Vec<Vec<Option<String>>> {
    let stacks =
        cells.iter().filter(|lines| is_stack(&lines.iter().map(|line| plain(line)).collect::<Vec<_>>()));
    let heights: Vec<usize> = stacks.map(Vec::len).collect();
    let is_even = |height: &usize| {
        heights.len() > 1 && heights.len() + height > 4 && heights.iter().all(|other| other == height)
    };
    let height = heights.first().copied().filter(is_even).unwrap_or(1);
    let part = |lines: &Vec<String>, row: usize| match lines.len() == height {
        true => lines.get(row).cloned(),
        false => (row == 0).then(|| lines.join(" ")),
    };
    (0..height).map(|row| cells.iter().map(|lines| part(lines, row)).collect()).collect()
}

impl Reader {
    /// The outermost elements called `name` under `parent` that are shown, through any content controls.
    fn find<'a, 'b>(&self, parent: Node<'a, 'b>, name: &str) -> Vec<Node<'a, 'b>> {
        let shown = parent.children().filter(|&node| node.is_element() && !self.styles.hides(node));
        shown
            .flat_map(|node| if node.tag_name().name() == name { vec![node] } else { self.find(node, name) })
            .collect()
    }

    fn add_line(&mut self, text: &str) -> usize {
        self.document.add_line(None, self.document.lines.len() + 1, text)
    }

    fn note_unreadable(&mut self, node: Node) {
        let line = Some(self.document.lines.len().saturating_sub(1));
        if let Some(reason) = unreadable(node) {
            self.document.unread.push(Unread { page: None, line, area: None, reason });
        } else if !self.styles.hides(node) && node.tag_name().name() != "txbxContent" {
            node.children().for_each(|child| self.note_unreadable(child));
        }
    }

    fn blocks(&mut self, parent: Node) -> Option<()> {
        for node in parent.children() {
            match node.tag_name().name() {
                _ if self.styles.hides(node) => {}
                "p" => {
                    let text = self.styles.text(node);
                    let line = self.add_line(&text.replace('\n', " "));
                    let is_heading = self.styles.is_heading(node);
                    text.split('\n').for_each(|part| self.document.add_prose(part, line, is_heading));
                    self.note_unreadable(node);
                    self.find(node, "txbxContent")
                        .into_iter()
                        .try_for_each(|content| self.blocks(content))?;
                }
                "tbl" => self.table(node)?,
                "altChunk" => self.note_unreadable(node),
                _ => self.blocks(node)?,
            }
        }
        Some(())
    }

    fn table(&mut self, node: Node) -> Option<()> {
        let mut grid: Grid = Vec::new();
        for row in self.find(node, "tr") {
            // A row that holds a table only lays out the page.
            if self.find(row, "tbl").is_empty() {
                self.add_row(row, &mut grid)?;
                self.note_unreadable(row);
            } else {
                self.end_table(std::mem::take(&mut grid));
                self.blocks(row)?;
            }
        }
        self.end_table(grid);
        Some(())
    }

    fn end_table(&mut self, grid: Grid) {
        self.document.blocks.extend((!grid.is_empty()).then_some(Block::Table(grid)));
    }

    fn cell_lines(&self, cell: Node) -> Vec<String> {
        let mut lines = Vec::new();
        for paragraph in self.find(cell, "p") {
            lines.extend(
                self.styles
                    .text(paragraph)
                    .lines()
                    .map(str::trim)
                    .filter(|line| !line.is_empty())
                    .map(str::to_owned),
            );
            lines.extend(
                self.find(paragraph, "txbxContent").into_iter().flat_map(|content| self.cell_lines(content)),
            );
        }
        lines
    }

    fn add_row(&mut self, row: Node, grid: &mut Grid) -> Option<()> {
        let cells = self.find(row, "tc");
        let count =
            |node, group, name| property(node, group, name).and_then(|count| count.parse::<usize>().ok());
        for texts in unstacked(cells.iter().map(|&cell| self.cell_lines(cell)).collect()) {
            let shown: Vec<&str> = texts.iter().map(|text| text.as_deref().unwrap_or_default()).collect();
            let line = self.add_line(&shown.join(" | "));
            let skipped = count(row, "trPr", "gridBefore").unwrap_or(0).min(MAX_COLUMNS);
            let mut pieces = vec![Piece::new("", line); skipped];
            for (&cell, text) in cells.iter().zip(&texts) {
                let continues = |name| property(cell, "tcPr", name).is_some_and(|value| value != "restart");
                let above = grid
                    .last()
                    .and_then(|above| above.get(pieces.len()))
                    .filter(|_| text.is_none() || continues("vMerge"));
                let left =
                    pieces.last().filter(|_| continues("hMerge")).map(|left| left.merged(Merged::Left));
                let piece = left.or(above.map(|above| above.merged(Merged::Above)));
                let piece = piece.unwrap_or_else(|| Piece::new(text.as_deref().unwrap_or_default(), line));
                let span =
                    count(cell, "tcPr", "gridSpan").unwrap_or(1).max(1).min(MAX_COLUMNS - pieces.len());
                self.bytes_left =
                    self.bytes_left.checked_sub(span.max(1) * (piece.text.len() + size_of::<Piece>()))?;
                pieces.extend(
                    (0..span).map(|part| piece.merged(if part == 0 { piece.merged } else { Merged::Left })),
                );
            }
            grid.push(pieces);
        }
        Some(())
    }
}

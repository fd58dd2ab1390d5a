//! Any kind of file to lines of prose and grids of cells, each with its page and line.

mod aligned;
mod columns;
mod docx;
mod docx_package;
mod docx_text;
mod flow;
mod glyphs;
mod html;
mod outline;
mod page;
mod pdf;
pub mod pdf_size;
mod piece;
mod plain;
mod row;
mod ruled;
mod rules;
mod running;
mod shape;
mod text;
mod word;

pub use crate::tables::Merged;
pub use pdf::attached_inputs;
pub use piece::{Area, Piece, Spot};

use crate::diagnostic::Diagnostic;

/// Limits on what is read, all far above any real report.
pub const MAX_BYTES: usize = 128 << 20;
const MAX_TEXT_BYTES: usize = 16 << 20;
const MAX_COLUMNS: usize = 64;

/// One line as its reader sees it.
#[derive(Debug, Clone)]
pub struct Line {
    pub page: Option<u32>,
    /// From 1, within the page of a PDF and within any other file.
    pub number: u32,
    pub text: String,
    /// Its box, in a PDF.
    pub edges: Option<[f32; 4]>,
}

/// A page, or a part of one, that could not be read.
#[derive(Debug, Clone)]
pub struct Unread {
    pub page: Option<u32>,
    /// The line that it follows, where there are no pages.
    pub line: Option<usize>,
    pub area: Option<Area>,
    pub reason: &'static str,
}

pub type Grid = Vec<Vec<Piece>>;

#[derive(Debug, Clone)]
pub enum Block {
    Prose(Piece),
    Table(Grid),
}

#[derive(Debug, Clone, Default)]
pub struct Document {
    pub lines: Vec<Line>,
    pub blocks: Vec<Block>,
    /// Lines are counted within pages, or there are several pages.
    pub has_pages: bool,
    pub unread: Vec<Unread>,
    /// The file itself, if it is a PDF.
    pub pdf: Option<std::sync::Arc<[u8]>>,
}

impl Document {
    fn add_line(&mut self, page: Option<u32>, number: usize, text: &str) -> usize {
        self.lines.push(Line { page, number: number as u32, text: text.trim_end().to_owned(), edges: None });
        self.lines.len() - 1
    }

    fn add_prose(&mut self, text: &str, line: usize, is_heading: bool) {
        self.blocks.push(Block::Prose(Piece { is_heading, ..Piece::new(text, line) }));
    }

    /// Gives each piece its offset, by which a figure is found again where there are no boxes.
    fn with_offsets(mut self) -> Self {
        let mut length = 0;
        let mut next = |piece: &Piece| {
            length += piece.text.len() + 1;
            Some(length - piece.text.len() - 1)
        };
        for block in &mut self.blocks {
            match block {
                Block::Prose(piece) => piece.offset = next(piece),
                Block::Table(grid) => {
                    let mut above: Vec<Option<usize>> = Vec::new();
                    for row in grid {
                        let mut left = None;
                        for (column, piece) in row.iter_mut().enumerate() {
                            piece.offset = match piece.merged {
                                Merged::No => next(piece),
                                Merged::Left => left,
                                Merged::Above => above.get(column).copied().flatten(),
                            };
                            left = piece.offset;
                        }
                        above = row.iter().map(|piece| piece.offset).collect();
                    }
                }
            }
        }
        self
    }
}

fn refusal(code: &'static str, name: &str, problem: &str, hint: &str) -> Diagnostic {
    Diagnostic::error(code, format!("{name} {problem}")).with_hint(hint)
}

fn too_large(name: &str, limit: &str) -> Diagnostic {
    refusal("too-large", name, &format!("holds more than {limit}"), "cut it to the pages on RF exposure")
}

pub fn is_pdf(bytes: &[u8]) -> bool {
    bytes.windows(5).take(1024).any(|start| start == b"%PDF-")
}

/// Reads a PDF or a Word file; `None` if `bytes` are neither and may be text.
pub fn binary(name: &str, bytes: &[u8]) -> Option<Result<Document, Diagnostic>> {
    match bytes {
        [b'P', b'K', 3, 4, ..] => Some(docx::read(name, bytes).map(Document::with_offsets)),
        [0xD0, 0xCF, 0x11, 0xE0, ..] => Some(Err(refusal(
            "wrong-file",
            name,
            "is an old or encrypted Office file",
            "save it as DOCX or PDF, without a password",
        ))),
        _ if is_pdf(bytes) => Some(pdf::read(name, bytes)),
        _ if name.to_lowercase().ends_with(".pdf") => Some(Err(pdf::damaged(name))),
        _ => None,
    }
}

/// Reads HTML, Markdown or plain text.
pub fn textual(name: &str, content: &str) -> Result<Document, Diagnostic> {
    if content.len() > MAX_TEXT_BYTES {
        return Err(too_large(name, "16 MB of text"));
    }
    let start: String = content.trim_start().chars().take(200).collect::<String>().to_lowercase();
    let mut document = Document::default();
    let is_html = name.to_lowercase().trim_end_matches('l').ends_with(".htm")
        || start.starts_with('<') && (start.contains("<html") || start.contains("<!doctype html"));
    if is_html {
        html::read(content, 1, &mut document)
    } else {
        text::read(content, &mut document)
    }
    Ok(document.with_offsets())
}

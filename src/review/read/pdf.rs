//! A PDF's pages as lines and tables, and the input files that one of ours may carry.

use super::aligned::{self, Row, Word};
use super::glyphs::{Marks, Placed};
use super::{Block, Document, MAX_TEXT_BYTES, pdf_size, refusal, ruled, too_large};
use crate::diagnostic::Diagnostic;
use hayro_interpret::hayro_syntax::object::{self, Array, Dict, Object, Stream};
use hayro_interpret::hayro_syntax::{LoadPdfError, Pdf};
use hayro_interpret::kurbo::Rect;
use hayro_interpret::{Context, InterpreterCache, InterpreterSettings, TransformExt, interpret_page};
use std::collections::HashMap;
use std::ops::Range;

const MAX_PAGES: usize = 2000;
/// The share of a page's height, at its head and its foot, where running text may stand.
const MARGIN: f32 = 0.09;

struct Page {
    words: Vec<Placed>,
    lines: Vec<Range<usize>>,
    rules: Vec<Rect>,
    height: f32,
}

pub fn damaged(name: &str) -> Diagnostic {
    refusal("damaged", name, "is a damaged PDF", "download it again, or print it to a new PDF")
}

pub fn read(name: &str, bytes: &[u8]) -> Result<Document, Diagnostic> {
    // The parser is not ours, and someone else's file must not bring the program down.
    let pages = std::panic::catch_unwind(|| pages(name, bytes)).unwrap_or_else(|_| Err(damaged(name)))?;
    let mut running: HashMap<String, usize> = HashMap::new();
    for page in &pages {
        page.lines
            .iter()
            .filter_map(|line| page.margin_text(line))
            .for_each(|text| *running.entry(text).or_default() += 1);
    }
    running.retain(|_, count| *count > 1 && 2 * *count > pages.len());
    let mut document = Document { has_pages: true, ..Document::default() };
    for (page, number) in pages.iter().zip(1..) {
        page.add_to(&mut document, number, &running);
    }
    Ok(document)
}

fn pages(name: &str, bytes: &[u8]) -> Result<Vec<Page>, Diagnostic> {
    if pdf_size::is_too_large(bytes) {
        return Err(too_large(name, pdf_size::LIMIT));
    }
    let pdf = Pdf::new(bytes.to_vec()).map_err(|error| match error {
        LoadPdfError::Decryption(_) => {
            refusal("encrypted", name, "is encrypted", "save a copy without its password")
        }
        LoadPdfError::Invalid => damaged(name),
    })?;
    // The parser mends a cut-off file as best it can, and would hide the pages that are lost.
    if !bytes.windows(5).rev().take(4096).any(|end| end == b"%%EOF") || pdf.pages().is_empty() {
        return Err(damaged(name));
    }
    if pdf.pages().len() > MAX_PAGES {
        return Err(too_large(name, &format!("{MAX_PAGES} pages")));
    }
    let (cache, mut pages) = (InterpreterCache::new(), Vec::new());
    let (mut letters, mut length, mut has_picture) = (0, 0, false);
    for page in pdf.pages().iter() {
        if page.raw().contains_key(b"Contents") && page.page_stream().is_none() {
            return Err(damaged(name));
        }
        let (width, height) = page.render_dimensions();
        let area = Rect::new(0.0, 0.0, width.into(), height.into());
        let transform = page.initial_transform(true).to_kurbo();
        let mut marks = Marks::default();
        interpret_page(
            page,
            &mut Context::new(transform, area, &cache, pdf.xref(), InterpreterSettings::default()),
            &mut marks,
        );
        has_picture |= marks.has_picture;
        let (mut words, rules) = marks.finish();
        letters += words.iter().flat_map(|word| word.text.chars()).filter(|c| c.is_alphanumeric()).count();
        length += words.iter().map(|word| word.text.len()).sum::<usize>();
        if length > MAX_TEXT_BYTES {
            return Err(too_large(name, "16 MB of text"));
        }
        let lines = into_lines(&mut words);
        pages.push(Page { words, lines, rules, height });
    }
    if letters < 20 || has_picture && letters < 40 * pages.len() {
        let problem = if has_picture {
            "is a scan: its pages are pictures, not text"
        } else {
            "has no text that can be read, as in a scan"
        };
        return Err(refusal(
            "scanned",
            name,
            problem,
            "run text recognition (OCR) on it, or ask for the original PDF",
        ));
    }
    Ok(pages)
}

/// Puts `words` in reading order, and gives the range of each line.
pub(super) fn into_lines(words: &mut Vec<Placed>) -> Vec<Range<usize>> {
    words.sort_by(|a, b| a.baseline.total_cmp(&b.baseline));
    let (mut ordered, mut lines) = (Vec::with_capacity(words.len()), Vec::new());
    let mut rest = words.drain(..).peekable();
    while let Some(first) = rest.next() {
        let (top, size) = (first.baseline, first.size);
        let mut line = vec![first];
        line.extend(std::iter::from_fn(|| {
            rest.next_if(|word| word.baseline - top < 0.48 * size.max(word.size))
        }));
        line.sort_by(|a, b| a.left.total_cmp(&b.left));
        // Some writers make bold by drawing a word twice.
        line.dedup_by(|b, a| a.text == b.text && b.left - a.left < 1.0);
        // Others draw the parts of one word out of order.
        line.dedup_by(|b, a| {
            let touches = (b.left - a.right).abs() < 0.12 * a.size;
            if touches {
                let raised = b.size < 0.88 * a.size && a.baseline - b.baseline > 0.15 * a.size;
                a.text += &if raised { format!("^({})", b.text) } else { b.text.clone() };
                a.right = b.right;
            }
            touches
        });
        lines.push(ordered.len()..ordered.len() + line.len());
        ordered.extend(line);
    }
    drop(rest);
    *words = ordered;
    lines
}

impl Page {
    fn spaced(&self, indexes: impl Iterator<Item = usize>) -> Vec<Word> {
        let mut right = f32::MIN;
        let word = |index: usize| {
            let word = &self.words[index];
            let apart = word.left - std::mem::replace(&mut right, word.right) > 0.75 * word.size;
            Word { text: word.text.clone(), left: word.left, right: word.right, apart }
        };
        indexes.map(word).collect()
    }

    /// A line at the head or the foot, without the digits that change from page to page.
    fn margin_text(&self, line: &Range<usize>) -> Option<String> {
        let words = &self.words[line.clone()];
        let share = words.first()?.baseline / self.height;
        let letters: String =
            words.iter().flat_map(|word| word.text.chars()).filter(|c| c.is_alphabetic()).collect();
        let is_row = words
            .iter()
            .filter(|word| word.text.starts_with(|c: char| c.is_ascii_digit()) && word.text.contains('.'))
            .count()
            > 2;
        (!(MARGIN..1.0 - MARGIN).contains(&share) && !letters.is_empty() && !is_row).then_some(letters)
    }

    fn add_to(&self, document: &mut Document, number: u32, running: &HashMap<String, usize>) {
        let mut line_of = Vec::with_capacity(self.words.len());
        for (line, count) in self.lines.iter().zip(1..) {
            let words = self.spaced(line.clone());
            let text: String =
                words.iter().flat_map(|word| [if word.apart { "   " } else { " " }, &word.text]).collect();
            line_of.resize(line.end, document.add_line(Some(number), count, text.trim_start()));
        }
        let mut tables = ruled::tables(&self.words, &line_of, &self.rules);
        let mut table_of = vec![None; self.words.len()];
        for (index, table) in tables.iter().enumerate() {
            table.words.iter().for_each(|&word| table_of[word] = Some(index));
        }
        let mut loose = Vec::new();
        for line in &self.lines {
            for table in line.clone().filter_map(|word| table_of[word]) {
                if !tables[table].grid.is_empty() {
                    aligned::arrange(std::mem::take(&mut loose), document);
                    document.blocks.push(Block::Table(std::mem::take(&mut tables[table].grid)));
                }
            }
            let words = self.spaced(line.clone().filter(|&word| table_of[word].is_none()));
            if !words.is_empty() && !self.margin_text(line).is_some_and(|text| running.contains_key(&text)) {
                loose.push(Row { words, line: line_of[line.start], is_heading: false });
            }
        }
        aligned::arrange(loose, document);
    }
}

/// The files that `embed_source` attached, by name, with the device file first.
pub fn attached_inputs(bytes: &[u8]) -> Vec<(String, Vec<u8>)> {
    let read = || {
        let pdf = Pdf::new(bytes.to_vec()).ok()?;
        let catalog: Dict = pdf.xref().get(pdf.xref().root_id())?;
        let names: Array = catalog.get::<Dict>(b"Names")?.get::<Dict>(b"EmbeddedFiles")?.get(b"Names")?;
        let entries: Vec<Object> = names.iter().collect();
        let file = |pair: &[Object]| {
            pair[0].clone().into_string().filter(|key| key.as_bytes().starts_with(b"rfexpo-input-"))?;
            let file = pair[1].clone().into_dict()?;
            let name = lopdf::Object::string_literal(file.get::<object::String>(b"UF")?.as_bytes());
            let content = file.get::<Dict>(b"EF")?.get::<Stream>(b"F")?.decoded().ok()?.to_vec();
            Some((lopdf::decode_text_string(&name).ok()?, content))
        };
        Some(entries.chunks_exact(2).take(100).filter_map(file).collect())
    };
    let present = super::is_pdf(bytes) && bytes.windows(13).any(|key| key == b"rfexpo-input-");
    present.then(|| std::panic::catch_unwind(read).ok().flatten()).flatten().unwrap_or_default()
}

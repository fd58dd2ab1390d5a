//! A PDF's pages as lines and tables, and the input files that one of ours may carry.

use super::glyphs::Marks;
use super::page::Page;
use super::{Document, MAX_TEXT_BYTES, flow, pdf_size, refusal, too_large};
use crate::diagnostic::Diagnostic;
use hayro_interpret::hayro_syntax::object::{self, Array, Dict, Object, Stream};
use hayro_interpret::hayro_syntax::{LoadPdfError, Pdf};
use hayro_interpret::kurbo::Rect;
use hayro_interpret::{Context, InterpreterCache, InterpreterSettings, TransformExt, interpret_page};

const MAX_PAGES: usize = 2000;

pub fn damaged(name: &str) -> Diagnostic {
    refusal("damaged", name, "is a damaged PDF", "download it again, or print it to a new PDF")
}

pub fn read(name: &str, bytes: &[u8]) -> Result<Document, Diagnostic> {
    // The parser is not ours, and someone else's file must not bring the program down.
    let pages = std::panic::catch_unwind(|| pages(name, bytes)).unwrap_or_else(|_| Err(damaged(name)))?;
    Ok(Document { pdf: Some(bytes.into()), ..flow::document(pages) })
}

fn open(name: &str, bytes: &[u8]) -> Result<Pdf, Diagnostic> {
    if pdf_size::is_too_large(bytes, false) {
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
    Ok(pdf)
}

fn pages(name: &str, bytes: &[u8]) -> Result<Vec<Page>, Diagnostic> {
    let pdf = open(name, bytes)?;
    let (cache, mut pages) = (InterpreterCache::new(), Vec::new());
    let (mut letters, mut length, mut has_picture) = (0, 0, false);
    for (page, number) in pdf.pages().iter().zip(1..) {
        if page.raw().contains_key(b"Contents") && page.page_stream().is_none() {
            return Err(damaged(name));
        }
        let (width, height) = page.render_dimensions();
        let area = Rect::new(0.0, 0.0, width.into(), height.into());
        let transform = page.initial_transform(true).to_kurbo();
        let mut marks = Marks::new(transform.inverse());
        interpret_page(
            page,
            &mut Context::new(transform, area, &cache, pdf.xref(), InterpreterSettings::default()),
            &mut marks,
        );
        let page = Page::new(marks, area, number);
        has_picture |= page.has_picture;
        letters += page.words().flat_map(|word| word.text.chars()).filter(|c| c.is_alphanumeric()).count();
        length += page.words().map(|word| word.text.len()).sum::<usize>();
        if length > MAX_TEXT_BYTES {
            return Err(too_large(name, "16 MB of text"));
        }
        pages.push(page);
    }
    if letters < 20
        || has_picture
            && pages.iter().all(|page| page.words().map(|word| word.text.len()).sum::<usize>() < 60)
    {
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

#[cfg(test)]
mod tests {
    use super::super::{Area, Block};
    use super::*;

    /// The box of `0.25`, which follows 25 characters of Courier that are 6 points wide.
    fn box_of_figure(page_keys: &str, matrix: &str) -> [f32; 4] {
        let content = format!("BT /F 10 Tf {matrix} Tm (The result of the sum is 0.25 here) Tj ET");
        let pdf = format!(
            "%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj\n\
             3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 800]{page_keys}/Contents 4 0 R\
             /Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Courier>>>>>>>>endobj\n\
             4 0 obj<</Length {}>>stream\n{content}\nendstream endobj\ntrailer<</Root 1 0 R>>\n%%EOF",
            content.len()
        );
        let document = read("a.pdf", pdf.as_bytes()).unwrap();
        let [Block::Prose(piece)] = &document.blocks[..] else { panic!("{document:?}") };
        let Some(Area::Box(edges)) = piece.spot(25..29).area else { panic!("{piece:?}") };
        edges.map(f32::round)
    }

    #[test]
    fn a_box_is_in_the_pdfs_own_coordinates_however_the_page_is_turned_or_cropped() {
        for keys in ["", "/Rotate 90", "/Rotate 180", "/Rotate 270", "/CropBox[50 60 550 700]"] {
            assert_eq!(box_of_figure(keys, "1 0 0 1 100 400.2"), [250.0, 398.0, 274.0, 409.0], "{keys}");
            assert_eq!(box_of_figure(keys, "0 1 -1 0 299.8 100"), [291.0, 250.0, 302.0, 274.0], "{keys}");
        }
    }
}

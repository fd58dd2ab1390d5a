//! The original PDF, with a highlight on each figure and our comment in it.

use super::remark::{Kind, Remark};
use crate::diagnostic::{Diagnostic, Error};
use crate::review::Review;
use crate::review::read::Area;
use lopdf::{Dictionary, Document, Object, ObjectId, Stream, dictionary, text_string};

/// The annotation flag that has it printed.
const PRINT: i64 = 4;

/// The wash, and the frame that tells a fault apart without colour.
fn colours(kind: Kind) -> ([f32; 3], Option<[f32; 3]>) {
    match kind {
        Kind::Differs => ([1.0, 0.68, 0.68], Some([0.7, 0.08, 0.08])),
        Kind::Finding => ([1.0, 0.82, 0.62], Some([0.72, 0.33, 0.0])),
        Kind::Note => ([0.8, 0.89, 1.0], None),
        Kind::Unread => ([1.0, 0.94, 0.6], None),
        Kind::Match => ([0.76, 0.93, 0.79], None),
    }
}

fn numbers(values: &[f32]) -> Object {
    Object::Array(values.iter().map(|&value| Object::Real((value * 100.0).round() / 100.0)).collect())
}

/// Not every viewer draws a highlight by itself.
fn appearance(kind: Kind, width: f32, height: f32) -> Stream {
    let ([red, green, blue], frame) = colours(kind);
    let mut drawing = format!("/Wash gs {red} {green} {blue} rg 0 0 {width:.2} {height:.2} re f\n");
    if let Some([red, green, blue]) = frame {
        drawing +=
            &format!("{red} {green} {blue} RG 1 w 0.5 0.5 {:.2} {:.2} re S\n", width - 1.0, height - 1.0);
    }
    let form = dictionary! {
        "Type" => "XObject",
        "Subtype" => "Form",
        "BBox" => numbers(&[0.0, 0.0, width, height]),
        "Resources" => dictionary! {"ExtGState" => dictionary! {"Wash" => dictionary! {"BM" => "Multiply"}}},
    };
    Stream::new(form, drawing.into_bytes())
}

fn annotation(subtype: &str, edges: [f32; 4], comment: &str) -> Dictionary {
    let unicode = [0xFEFF].into_iter().chain(comment.encode_utf16()).flat_map(u16::to_be_bytes);
    dictionary! {
        "Type" => "Annot",
        "Subtype" => subtype,
        "Rect" => numbers(&edges),
        "F" => PRINT,
        "T" => text_string("rfexpo"),
        "Contents" => Object::String(unicode.collect(), lopdf::StringFormat::Hexadecimal),
    }
}

fn highlight(pdf: &mut Document, remark: &Remark, edges: [f32; 4]) -> Dictionary {
    let [left, bottom, right, top] = [edges[0] - 1.5, edges[1] - 1.0, edges[2] + 1.5, edges[3] + 1.0];
    let mut mark = annotation("Highlight", [left, bottom, right, top], &remark.text());
    mark.set("QuadPoints", numbers(&[left, top, right, top, left, bottom, right, bottom]));
    mark.set("C", numbers(&colours(remark.kind).0));
    mark.set("Subj", text_string(&format!("{:?}", remark.kind)));
    mark.set("AP", dictionary! {"N" => pdf.add_object(appearance(remark.kind, right - left, top - bottom))});
    mark
}

fn attach(pdf: &mut Document, page: ObjectId, marks: Vec<Dictionary>) -> lopdf::Result<()> {
    let earlier = pdf.get_dictionary(page)?.get_deref(b"Annots", pdf).and_then(Object::as_array);
    let mut all = earlier.cloned().unwrap_or_default();
    all.extend(marks.into_iter().map(|mark| Object::Reference(pdf.add_object(mark))));
    pdf.get_dictionary_mut(page)?.set("Annots", all);
    Ok(())
}

impl Review {
    /// A note in the first page's corner, with the verdict and whatever has no place of its own.
    fn cover_note(&self, remarks: &[Remark]) -> Dictionary {
        const KEY: &str =
            "Red differs, orange is a finding, blue a note, yellow was not checked, green matches.";
        let unplaced =
            remarks.iter().filter(|remark| remark.position.area.is_none() && remark.kind != Kind::Match);
        let verdict = format!("{}: {}\n{KEY}", self.headline(), self.tally());
        let comment = unplaced.fold(verdict, |text, remark| format!("{text}\n\n{}", remark.text()));
        let mut note = annotation("Text", [12.0, 12.0, 32.0, 32.0], &comment);
        note.set("Name", "Note");
        note.set("C", numbers(&colours(if self.agrees() { Kind::Match } else { Kind::Differs }).0));
        note
    }

    fn mark(&self, original: &[u8]) -> Option<Vec<u8>> {
        let mut pdf = Document::load_mem(original).ok().filter(|pdf| !pdf.is_encrypted())?;
        let (remarks, pages) = (self.remarks(), pdf.get_pages());
        if remarks
            .iter()
            .filter_map(|remark| remark.position.page)
            .chain([1])
            .any(|page| !pages.contains_key(&page))
        {
            return None;
        }
        for (number, page) in pages {
            let mut marks = Vec::from_iter((number == 1).then(|| self.cover_note(&remarks)));
            // The gravest is drawn last, so that a click finds it.
            for remark in remarks.iter().rev().filter(|remark| remark.position.page == Some(number)) {
                if let Some(Area::Box(edges)) = remark.position.area {
                    marks.push(highlight(&mut pdf, remark, edges));
                }
            }
            if !marks.is_empty() {
                attach(&mut pdf, page, marks).ok()?;
            }
        }
        // These point into the old file.
        [&b"Prev"[..], b"XRefStm"].iter().for_each(|key| _ = pdf.trailer.remove(key));
        let mut bytes = Vec::new();
        pdf.save_to(&mut bytes).ok().map(|()| bytes)
    }

    /// The original PDF with each figure highlighted by its status, and our working in its comment.
    ///
    /// # Errors
    /// The original is not a PDF, or is built so that it cannot be written again.
    pub fn marked_pdf(&self) -> Result<Vec<u8>, Error> {
        let original =
            self.document.as_ref().and_then(|document| document.pdf.as_deref()).ok_or_else(|| {
                Diagnostic::error(
                    "usage",
                    format!("{} is not a PDF, so it cannot be marked as one", self.file),
                )
                .with_hint("use --html, or save the report as a PDF first")
            })?;
        // The parser is not ours, and someone else's file must not bring the program down.
        let marked = std::panic::catch_unwind(|| self.mark(original)).ok().flatten();
        Ok(marked.ok_or_else(|| {
            Diagnostic::error(
                "damaged",
                format!("{} can be read, but not written again with marks", self.file),
            )
            .with_hint("use --html, or print it to a new PDF")
        })?)
    }
}

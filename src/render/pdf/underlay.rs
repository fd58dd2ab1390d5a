//! The lab's stationery, drawn under finished pages.

use crate::stationery::{Sheet, Stationery, TAG};
use lopdf::{Dictionary, Document, Object, ObjectId, Stream};

const FORM_NAMES: [&str; 2] = ["FirstSheet", "LaterSheet"];

/// Draws the form `name` as large as fits the paper, from the middle of its top edge.
fn drawing(name: &str, sheet: &Sheet, paper: (f32, f32)) -> Stream {
    let scale = (paper.0 / sheet.size.0).min(paper.1 / sheet.size.1);
    let (x, y) = ((paper.0 - scale * sheet.size.0) / 2.0, paper.1 - scale * sheet.size.1);
    let content = format!(
        "/Artifact <</Type /Pagination>> BDC /{TAG} BMC\n\
         q {scale:.5} 0 0 {scale:.5} {x:.2} {y:.2} cm /{name} Do Q\nEMC EMC\n"
    );
    Stream::new(Dictionary::new(), content.into_bytes())
}

/// Puts a sheet under each page, and returns the names that the pages' resources must hold.
pub fn add(pdf: &mut Document, stationery: &Stationery, paper: (f32, f32)) -> lopdf::Result<Dictionary> {
    let pages: Vec<ObjectId> = pdf.page_iter().collect();
    let forms = stationery.add_to(pdf)?;
    let drawings = [0, 1].map(|at| pdf.add_object(drawing(FORM_NAMES[at], &stationery.sheets[at], paper)));
    for (index, page) in pages.into_iter().enumerate() {
        let contents = [drawings[index.min(1)]].into_iter().chain(pdf.get_page_contents(page));
        pdf.get_dictionary_mut(page)?.set("Contents", contents.map(Object::from).collect::<Vec<_>>());
    }
    Ok(FORM_NAMES.into_iter().zip(forms.map(Object::from)).collect())
}

//! Reports on a lab's own paper.

use crate::support::{PASSING, audit, evaluate_file, folder_with, json};
use lopdf::{Document, Object, Stream, dictionary};
use rfexpo::Format;
use tempfile::TempDir;

const A4: &str = "/MediaBox[0 0 595.28 841.89]";

/// A PDF whose pages inherit `keys` and their font.
fn paper(keys: &str, contents: &[&str]) -> Vec<u8> {
    let tree = format!(
        "%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n2 0 obj<</Type/Pages/Kids[]/Count 0{keys}\
         /Resources<</Font<</F 3 0 R>>>>>>endobj\n3 0 obj<</Type/Font/Subtype/Type1/BaseFont/Courier>>endobj\n\
         trailer<</Root 1 0 R/Size 4>>\n%%EOF"
    );
    let mut pdf = Document::load_mem(tree.as_bytes()).unwrap();
    let mut pages = Vec::<Object>::new();
    for content in contents {
        let content = pdf.add_object(Stream::new(dictionary! {}, content.as_bytes().to_vec()));
        pages.push(
            pdf.add_object(dictionary! {"Type" => "Page", "Parent" => (2, 0), "Contents" => content}).into(),
        );
    }
    let tree = pdf.get_dictionary_mut((2, 0)).unwrap();
    tree.set("Count", pages.len() as i64);
    tree.set("Kids", pages);
    let mut bytes = Vec::new();
    pdf.save_to(&mut bytes).unwrap();
    bytes
}

fn folder(stationery: &[u8], lab_keys: &str) -> TempDir {
    let device = format!("{PASSING}lab: lab/lab.yaml\nreport: {{number: EX-2026-001, layout: full}}");
    let lab = format!("name: Example Lab\nstationery: paper.pdf\n{lab_keys}");
    let folder = folder_with(&[("device.yaml", &device), ("lab/lab.yaml", &lab)]);
    std::fs::write(folder.path().join("lab/paper.pdf"), stationery).unwrap();
    folder
}

fn report(stationery: &[u8], lab_keys: &str) -> Vec<u8> {
    rfexpo::render(&evaluate_file(&folder(stationery, lab_keys).path().join("device.yaml")), Format::Pdf)
        .unwrap()
}

fn refusal(stationery: &[u8], lab_keys: &str) -> String {
    rfexpo::load(folder(stationery, lab_keys).path().join("device.yaml")).unwrap_err().to_string()
}

/// The form that page `number` draws first.
fn sheet_under(pdf: &Document, number: u32) -> &Stream {
    let page = pdf.get_pages()[&number];
    let operations = pdf.get_and_decode_page_content(page).unwrap().operations;
    assert_eq!(operations[0].operands[0].as_name().unwrap(), b"Artifact");
    let name = operations.iter().find(|operation| operation.operator == "Do").unwrap().operands[0].as_name();
    let resources = pdf.get_dict_in_dict(pdf.get_dictionary(page).unwrap(), b"Resources").unwrap();
    let forms = pdf.get_dict_in_dict(resources, b"XObject").unwrap();
    forms.get_deref(name.unwrap(), pdf).unwrap().as_stream().unwrap()
}

fn numbers(object: &Object) -> Vec<f32> {
    object.as_array().unwrap().iter().map(|number| number.as_float().unwrap()).collect()
}

#[test]
fn the_first_sheet_lies_under_the_first_page_and_the_last_under_the_rest() {
    let stationery = paper(A4, &["1 g", "0.5 g", "0 g"]);
    let bytes = report(&stationery, "");
    assert!(bytes == report(&stationery, ""));
    let pdf = Document::load_mem(&bytes).unwrap();
    let count = pdf.get_pages().len() as u32;
    assert!(count > 2);
    for number in 1..=count {
        let sheet = sheet_under(&pdf, number);
        assert_eq!(sheet.get_plain_content().unwrap(), if number == 1 { b"1 g\n" } else { b"0 g\n" });
        let fonts = pdf.get_dict_in_dict(pdf.get_dict_in_dict(&sheet.dict, b"Resources").unwrap(), b"Font");
        let font = pdf.get_dict_in_dict(fonts.unwrap(), b"F").unwrap();
        assert_eq!(font.get(b"BaseFont").unwrap().as_name().unwrap(), b"Courier");
    }
}

#[test]
fn a_turned_and_cropped_sheet_is_drawn_as_a_viewer_shows_it() {
    // The corner of the crop box that a viewer shows at the top left.
    for (angle, [x, y], height) in
        [(0, [10., 420.], 400.), (90, [10., 20.], 300.), (180, [310., 20.], 400.), (-90, [310., 420.], 300.)]
    {
        let keys = format!("/MediaBox[-50 -50 900 900]/CropBox[310 420 10 20]/Rotate {angle}");
        let pdf = Document::load_mem(&report(&paper(&keys, &["0 g"]), "")).unwrap();
        let m = numbers(sheet_under(&pdf, 1).dict.get(b"Matrix").unwrap());
        assert_eq!([m[0] * x + m[2] * y + m[4], m[1] * x + m[3] * y + m[5]], [0.0, height], "{angle}");
    }
}

#[test]
fn the_paper_follows_the_stationery_and_a_mismatch_is_a_warning() {
    let letter = paper("/MediaBox[0 0 612 792]", &["0 g"]);
    let pdf = Document::load_mem(&report(&letter, "")).unwrap();
    let page = pdf.get_dictionary(pdf.get_pages()[&1]).unwrap();
    assert_eq!(numbers(page.get(b"MediaBox").unwrap()), [0.0, 0.0, 612.0, 792.0]);
    let warns = |keys| {
        let evaluation = evaluate_file(&folder(&letter, keys).path().join("device.yaml"));
        json(&evaluation).to_string().contains("stationery-size")
    };
    assert!(warns("paper: a4") && !warns(""));
}

#[test]
fn an_audit_passes_over_the_stationery() {
    let line = |y| format!("/Span BMC EMC BT /F 9 Tf 5 {y} Td (Gain 9.5 dBi) Tj ET 0 {y} 595 0.5 re f\n");
    let busy: String = (100..800).step_by(9).map(line).collect();
    let [blank, busy] = ["", &busy].map(|content| audit("a.pdf", &report(&paper(A4, &[content]), "")));
    assert!(!blank["figures"].as_array().unwrap().is_empty());
    assert_eq!((&busy["figures"], &busy["complete"]), (&blank["figures"], &true.into()));
}

#[test]
fn an_unusable_file_or_margin_is_named() {
    let whole = paper(A4, &["0 g"]);
    for bytes in
        [&whole[..whole.len() / 2], b"not a PDF", &paper(A4, &[]), &paper("/MediaBox[0 0 0 0]", &[""])]
    {
        assert!(refusal(bytes, "").contains("`paper.pdf` is not a readable PDF"));
    }
    assert!(refusal(&whole, "page_margins: {left: 9 cm}").contains("the left margin"));
    for user_password in ["", "example"] {
        let mut pdf = Document::load_mem(&whole).unwrap();
        pdf.trailer.set("ID", vec![Object::string_literal("example"); 2]);
        let permissions = lopdf::Permissions::empty();
        let version = lopdf::EncryptionVersion::V1 {
            document: &pdf,
            owner_password: "owner",
            user_password,
            permissions,
        };
        let state = version.try_into().unwrap();
        pdf.encrypt(&state).unwrap();
        let mut locked = Vec::new();
        pdf.save_to(&mut locked).unwrap();
        assert!(refusal(&locked, "").contains("`paper.pdf` is encrypted"));
    }
}

#[test]
fn the_word_file_takes_the_labs_margins() {
    let folder = folder(&paper(A4, &[""]), "page_margins: {top: 1 in, left: 2 in}");
    let docx = rfexpo::render(&evaluate_file(&folder.path().join("device.yaml")), Format::Docx).unwrap();
    let mut archive = zip::ZipArchive::new(std::io::Cursor::new(docx)).unwrap();
    let xml = std::io::read_to_string(archive.by_name("word/document.xml").unwrap()).unwrap();
    for twips in [r#"w:header="1440""#, r#"w:left="2880""#, r#"w:right="960""#] {
        assert!(xml.contains(twips), "{twips}");
    }
}

//! Reports are read as a person sees them, however their pages are laid out.

use crate::support::{audit, figures};
use lopdf::{Document, Object, Stream, dictionary};
use serde_json::Value;
use std::io::Write;

pub const INTRODUCTION: &str =
    "The Example Gateway is evaluated to FCC 47 CFR 1.1310 at a distance of 20 cm.";
pub const HEADING: [&str; 6] =
    ["Mode", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)", "S (mW/cm2)", "Limit (mW/cm2)"];
/// 25 dBm is 316.2 mW, and over 4π × 20² that is 0.0629 mW/cm².
pub const RIGHT: [&str; 6] = ["Alpha", "2412", "22.0", "3.0", "0.0629", "1.0"];
/// 23 dBm is 199.5 mW, which gives 0.0397.
pub const WRONG: [&str; 6] = ["Beta", "5180", "20.0", "3.0", "0.0123", "1.0"];

pub fn text(x: usize, y: usize, words: &str) -> String {
    format!("BT /F 8 Tf {x} {y} Td ({words}) Tj ET\n")
}

/// Rows 20 points high from `top` down, in columns 80 wide. A bar starts a new line in a cell.
pub fn table(top: usize, rows: &[[&str; 6]], is_ruled: bool) -> String {
    let mut out = String::new();
    for (row, cells) in rows.iter().enumerate() {
        for (column, cell) in cells.iter().enumerate() {
            let (x, y) = (50 + 80 * column, top - 20 * (row + 1));
            let first = y + 4 + 4 * cell.split('|').count();
            out.extend(cell.split('|').enumerate().map(|(line, words)| text(x + 4, first - 8 * line, words)));
            out.extend(is_ruled.then(|| format!("{x} {y} 80 20 re S\n")));
        }
    }
    out
}

fn picture(x: usize, y: usize, width: usize, height: usize) -> String {
    format!("q {width} 0 0 {height} {x} {y} cm /P Do Q\n")
}

pub fn pdf(contents: &[String]) -> Vec<u8> {
    let mut pdf = Document::with_version("1.5");
    let (tree, mut pages) = (pdf.new_object_id(), Vec::<Object>::new());
    let grey = dictionary! {"Subtype" => "Image", "Width" => 1, "Height" => 1, "ColorSpace" => "DeviceGray", "BitsPerComponent" => 8};
    let resources = dictionary! {
        "Font" => dictionary! {"F" => dictionary! {"Type" => "Font", "Subtype" => "Type1", "BaseFont" => "Helvetica"}},
        "XObject" => dictionary! {"P" => pdf.add_object(Stream::new(grey, vec![200]))},
    };
    for content in contents {
        let page = dictionary! {
            "Type" => "Page",
            "Parent" => tree,
            "MediaBox" => [0, 0, 600, 800].map(Object::from).to_vec(),
            "Resources" => resources.clone(),
            "Contents" => pdf.add_object(Stream::new(dictionary! {}, content.clone().into_bytes())),
        };
        pages.push(pdf.add_object(page).into());
    }
    pdf.set_object(tree, dictionary! {"Type" => "Pages", "Count" => pages.len() as i64, "Kids" => pages});
    let catalog = pdf.add_object(dictionary! {"Type" => "Catalog", "Pages" => tree});
    pdf.trailer.set("Root", catalog);
    let mut bytes = Vec::new();
    pdf.save_to(&mut bytes).unwrap();
    bytes
}

pub fn first_page(rows: &[[&str; 6]]) -> String {
    text(50, 650, INTRODUCTION) + &table(600, rows, true)
}

pub fn scan() -> String {
    picture(0, 0, 600, 800)
}

/// The printed results that have `status`.
fn results<'a>(review: &'a Value, status: &str) -> Vec<&'a str> {
    let results = figures(review, status).into_iter().filter(|figure| figure["quantity"] == "value");
    results.filter_map(|figure| figure["printed"].as_str()).collect()
}

#[track_caller]
fn assert_both_rows_judged(review: &Value) {
    assert_eq!(
        (results(review, "match"), results(review, "differs")),
        (vec!["0.0629"], vec!["0.0123"]),
        "{review:#}"
    );
}

fn unread_pages(review: &Value) -> Vec<u64> {
    let parts = figures(review, "unread").into_iter().filter(|figure| figure["quantity"] == "page");
    parts.map(|figure| figure["page"].as_u64().unwrap()).collect()
}

#[test]
fn a_table_goes_on_over_a_page_break_past_the_footer_and_the_header() {
    let running = |page: usize| {
        text(50, 770, "Example Labs, report EX-1") + &text(270, 30, &format!("Page {page} of 2"))
    };
    for is_ruled in [true, false] {
        for rest in [&[WRONG][..], &[HEADING, WRONG]] {
            let first = running(1) + &text(50, 650, INTRODUCTION) + &table(140, &[HEADING, RIGHT], is_ruled);
            let review = audit("a.pdf", &pdf(&[first, running(2) + &table(720, rest, is_ruled)]));
            assert_both_rows_judged(&review);
            assert_eq!(figures(&review, "differs")[0]["page"], 2);
        }
    }
}

#[test]
fn a_table_goes_on_over_pages_that_are_shown_turned() {
    let head = text(50, 770, "Example Labs, report EX-1");
    let pages = [head.clone() + &first_page(&[HEADING, RIGHT]), head + &table(720, &[WRONG], true)];
    for angle in [90, 180, 270] {
        let (mut turned, mut bytes) = (Document::load_mem(&pdf(&pages)).unwrap(), Vec::new());
        for page in turned.get_pages().into_values() {
            turned.get_dictionary_mut(page).unwrap().set("Rotate", angle);
        }
        turned.save_to(&mut bytes).unwrap();
        assert_both_rows_judged(&audit("a.pdf", &bytes));
    }
}

#[test]
fn a_heading_over_two_columns_belongs_to_both_without_rules() {
    let heading = ["Mode", "Frequency (MHz)", "(dBm)", "(mW)", "S (mW/cm2)", "Limit (mW/cm2)"];
    let rows = [
        heading,
        ["Alpha", "2412", "25.0", "316.2", "0.0629", "1.0"],
        ["Beta", "5180", "23.0", "199.5", "0.0123", "1.0"],
    ];
    let page = text(50, 650, INTRODUCTION)
        + &text(214, 600, "Maximum radiated power EIRP")
        + &table(600, &rows, false);
    assert_both_rows_judged(&audit("a.pdf", &pdf(&[page])));
}

#[test]
fn a_turned_table_is_read_on_an_upright_page() {
    let turned = format!("q 0 1 -1 0 600 0 cm\n{}Q\n", table(300, &[HEADING, WRONG], true));
    let upright = text(50, 740, INTRODUCTION) + &table(720, &[HEADING, RIGHT], true);
    assert_both_rows_judged(&audit("a.pdf", &pdf(&[upright + &turned])));
}

#[test]
fn a_wrapped_name_stays_whole_with_or_without_rules() {
    let mut wrapped = WRONG;
    wrapped[0] = "Example long|range link";
    for is_ruled in [true, false] {
        let page = text(50, 650, INTRODUCTION) + &table(600, &[HEADING, RIGHT, wrapped], is_ruled);
        let review = audit("a.pdf", &pdf(&[page]));
        assert_both_rows_judged(&review);
        assert!(figures(&review, "differs")[0].to_string().contains("Example long range link"), "{review:#}");
    }
}

#[test]
fn rows_that_share_one_ruled_cell_are_told_apart() {
    let stacked = ["Alpha|Beta", "2412|5180", "22.0|20.0", "3.0", "0.0629|0.0123", "1.0"];
    assert_both_rows_judged(&audit("a.pdf", &pdf(&[first_page(&[HEADING, stacked])])));
}

#[test]
fn a_watermark_does_not_disturb_the_rows_under_it() {
    let watermark = "BT /F 90 Tf 120 548 Td (DRAFT) Tj ET\n";
    assert_both_rows_judged(&audit("a.pdf", &pdf(&[first_page(&[HEADING, RIGHT, WRONG]) + watermark])));
}

#[test]
fn scans_and_pasted_tables_are_named_but_logos_and_photographs_are_not() {
    let prose: String = (0..5).map(|line| text(50, 600 - 12 * line, INTRODUCTION)).collect();
    let pages = [
        first_page(&[HEADING, RIGHT]) + &picture(50, 740, 120, 40) + &picture(50, 200, 150, 50),
        scan(),
        prose.clone() + &picture(150, 150, 300, 300),
        prose.clone() + &picture(50, 300, 500, 120),
        scan() + &prose,
    ];
    let review = audit("a.pdf", &pdf(&pages));
    assert_eq!((unread_pages(&review), &review["complete"]), (vec![2, 4], &Value::Bool(false)));
}

fn docx(body: &str) -> Vec<u8> {
    let relationships =
        r#"<Relationships><Relationship Type="a/officeDocument" Target="/word/main.xml"/></Relationships>"#;
    let main = format!("<document><body>{}{body}</body></document>", paragraph(INTRODUCTION));
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, content) in [("_rels/.rels", relationships), ("word/main.xml", &main)] {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn paragraph(words: &str) -> String {
    format!("<p><r><t>{words}</t></r></p>")
}

fn row(cells: [&str; 6]) -> String {
    format!("<tr>{}</tr>", cells.map(|cell| format!("<tc>{}</tc>", paragraph(cell))).concat())
}

#[test]
fn word_tables_are_found_in_controls_text_boxes_and_other_tables() {
    let plain = format!("<tbl>{}</tbl>", [HEADING, RIGHT, WRONG].map(row).concat());
    let controlled = |tag: &str| {
        plain
            .replace(&format!("<{tag}>"), &format!("<sdt><sdtContent><{tag}>"))
            .replace(&format!("</{tag}>"), &format!("</{tag}></sdtContent></sdt>"))
    };
    let in_box = format!("<txbxContent>{plain}</txbxContent>");
    for body in [
        controlled("tr"),
        controlled("tc"),
        format!("<p><r><Choice>{in_box}</Choice><Fallback>{in_box}</Fallback></r></p>"),
        format!("<tbl><tr><tc>{plain}</tc></tr></tbl>"),
    ] {
        assert_both_rows_judged(&audit("a.docx", &docx(&body)));
    }
}

#[test]
fn what_word_does_not_show_is_not_read() {
    let unseen = "<r><rPr><vanish/></rPr><t>1</t></r><del><r><t>2</t></r></del><r><t>22.0";
    let deleted =
        row(["Gamma", "2412", "22.0", "3.0", "0.5000", "1.0"]).replace("<tr>", "<tr><trPr><del/></trPr>");
    let rows = [row(HEADING), row(RIGHT).replace("<r><t>22.0", unseen), deleted, row(WRONG)];
    assert_both_rows_judged(&audit("a.docx", &docx(&format!("<tbl>{}</tbl>", rows.concat()))));
}

#[test]
fn equations_and_the_symbol_font_are_read_as_they_look() {
    let body = r#"<p><oMath><f><num><t>PG</t></num><den><t>4</t><sym font="Symbol" char="F070"/>
        <sSup><e><t>R</t></e><sup><t>2</t></sup></sSup></den></f></oMath>
        <r><rPr><rFonts ascii="Symbol"/></rPr><t>£</t></r></p>"#;
    let review = rfexpo::audit(&rfexpo::Original::from_bytes("a.docx", &docx(body)).unwrap()).unwrap();
    assert!(rfexpo::Review::html_page(&[review]).contains("(PG)/(4πR²)≤"));
}

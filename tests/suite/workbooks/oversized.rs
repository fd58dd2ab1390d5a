//! Workbooks past the limits, for the tests and the benchmark.

use std::io::{Cursor, Write};

/// What is wrong with it, the file's ending, and its maker.
pub type Oversized = (&'static str, &'static str, fn() -> Vec<u8>);

pub fn zipped(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        zip.start_file(*name, zip::write::SimpleFileOptions::default().compression_level(Some(2))).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

pub fn xlsx(rows: &str, after: &str, calculation: &str) -> Vec<u8> {
    let link = r#"<Relationships><Relationship Id="a" Type="worksheet" Target="sheet.xml"/></Relationships>"#;
    zipped(&[
        (
            "xl/workbook.xml",
            &format!(r#"<workbook><sheets><sheet name="A" id="a"/></sheets>{calculation}</workbook>"#),
        ),
        ("xl/_rels/workbook.xml.rels", link),
        ("xl/sheet.xml", &format!("<worksheet><sheetData>{rows}</sheetData>{after}</worksheet>")),
    ])
}

pub fn ods(rows: &str) -> Vec<u8> {
    zipped(&[("content.xml", &format!(r#"<spreadsheet><table name="A">{rows}</table></spreadsheet>"#))])
}

/// One sheet of `records`, each a type and its 16-bit words.
pub fn xls(records: &[(u16, &[u16])]) -> Vec<u8> {
    const BOF: (u16, &[u16]) = (0x809, &[0x600]);
    const EOF: (u16, &[u16]) = (0x0A, &[]);
    let listed: (u16, &[u16]) = (0x85, &[24, 0, 0, 0x101, u16::from(b'A')]);
    let all = [&[BOF, listed, EOF, BOF], records, &[EOF]].concat();
    let words = all.iter().flat_map(|(kind, data)| [&[*kind, 2 * data.len() as u16], *data].concat());
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    let bytes: Vec<u8> = words.flat_map(u16::to_le_bytes).collect();
    file.create_stream("Workbook").unwrap().write_all(&bytes).unwrap();
    file.into_inner().into_inner()
}

/// An XLS record of a whole number.
pub fn number(row: u16, column: u16, value: u16) -> [u16; 5] {
    [row, column, 0, value << 2 | 2, 0]
}

fn repeated_cell(rows: u64, columns: u64, text: &str) -> Vec<u8> {
    let cell = format!(r#"<table-cell number-columns-repeated="{columns}"><p>{text}</p></table-cell>"#);
    ods(&format!(r#"<table-row number-rows-repeated="{rows}">{cell}</table-row>"#))
}

pub const WORKBOOKS: [Oversized; 8] = [
    ("XLSX with a cell at XFD1048576", "xlsx", || {
        xlsx(r#"<row><c r="XFD1048576"><v>1</v></c></row>"#, "", "")
    }),
    ("XLSX merged from end to end", "xlsx", || {
        let rows = r#"<row><c r="A1"><v>1</v></c></row><row><c r="A50000"><v>1</v></c></row>"#;
        xlsx(rows, r#"<mergeCell ref="A1:XFD1048576"/>"#, "")
    }),
    ("XLS with a cell at IV65536", "xls", || {
        xls(&[(0x27E, &number(0, 0, 1)), (0x27E, &number(65_535, 255, 1))])
    }),
    ("XLS merged from end to end", "xls", || {
        xls(&[(0x27E, &number(0, 0, 1)), (0x27E, &number(49_999, 0, 1)), (0xE5, &[1, 0, 65_535, 0, 65_535])])
    }),
    ("ODS that repeats a cell 10²⁴ times", "ods", || {
        repeated_cell(1_000_000_000_000, 1_000_000_000_000, "1")
    }),
    ("ODS that repeats 200 cells 50,000 times", "ods", || repeated_cell(50_000, 200, "1")),
    ("ODS that repeats 1 MB of text 1,000 times", "ods", || repeated_cell(100, 10, &"a".repeat(1 << 20))),
    ("ODS merged from end to end", "ods", || {
        let merged = r#"<table-cell number-rows-spanned="1048576" number-columns-spanned="16384"><p>1</p></table-cell>"#;
        let gap = r#"<table-row number-rows-repeated="49000"/>"#;
        ods(&format!(
            "<table-row>{merged}</table-row>{gap}<table-row><table-cell><p>1</p></table-cell></table-row>"
        ))
    }),
];

//! Power tables in each format of workbook.

pub mod oversized;

use crate::support::{assert_close, folder_with, json};
use oversized::{WORKBOOKS, number, xls, xlsx};
use rfexpo::{Error, Evaluation};
use serde_json::Value;

fn read(ending: &str, bytes: &[u8]) -> Result<Evaluation, Error> {
    let yaml = format!(
        "device: {{name: Example}}\nexposure: {{distance: 20 cm}}\nrules: {{fcc-d04: mpe}}\n\
         radios: [{{name: Radio, gain: 0 dBi, modes: t.{ending}}}]"
    );
    let folder = folder_with(&[("device.yaml", &yaml)]);
    std::fs::write(folder.path().join(format!("t.{ending}")), bytes).unwrap();
    rfexpo::load(folder.path().join("device.yaml")).and_then(rfexpo::assess)
}

/// Against 1 mW/cm² at 20 cm.
fn assert_worst_is(outcome: Result<Evaluation, Error>, mw: f64) {
    let rows = json(&outcome.unwrap())["assessments"][0]["rows"].take();
    let worst = rows.as_array().unwrap().iter().filter_map(|row| row["ratio"].as_f64()).reduce(f64::max);
    assert_close(&Value::from(worst), mw / (1600.0 * std::f64::consts::PI));
}

#[test]
fn every_format_gives_the_same_result_whatever_its_ending() {
    for (ending, bytes) in [
        ("xlsx", &include_bytes!("workbooks/powers.xlsx")[..]),
        ("xlsm", include_bytes!("workbooks/powers.xlsx")),
        ("xls", include_bytes!("workbooks/powers.xls")),
        ("xlsx", include_bytes!("workbooks/powers.xls")),
        ("ods", include_bytes!("workbooks/powers.ods")),
    ] {
        // 6 dBm and 1.5 dB, half of the time.
        assert_worst_is(read(ending, bytes), 5.623_413 / 2.0);
    }
}

fn with_formula(formula: &str, saved: &str, calculation: &str) -> Result<Evaluation, Error> {
    let headings =
        ["Frequency (MHz)", "Power (dBm)"].map(|text| format!("<c t='inlineStr'><is><t>{text}</t></is></c>"));
    let rows = format!(
        "<row>{}</row><row><c><v>2480</v></c><c><f>{formula}</f>{saved}</c></row>",
        headings.concat()
    );
    read("xlsx", &xlsx(&rows, "", calculation))
}

#[test]
fn a_saved_result_counts_only_if_it_was_calculated() {
    const STALE: &str = "<calcPr fullCalcOnLoad='1'/>";
    for (saved, calculation) in
        [("", ""), ("<v/>", STALE), ("<v>0</v>", STALE), ("<v>0</v>", ""), ("<v>3</v>", STALE)]
    {
        assert_worst_is(with_formula("18+2", saved, calculation), 100.0);
    }
    assert!(with_formula("SQRT(400)", "<v>0</v>", STALE).is_err());
    assert_worst_is(with_formula("SQRT(400)", "<v>20</v>", STALE), 100.0);
    assert_worst_is(with_formula("SQRT(0)", "<v>0</v>", ""), 1.0);
}

#[test]
fn xls_text_and_packed_numbers_are_read() {
    // The first byte of the characters shares a word with the flags.
    let label = |column, text: &str| {
        let bytes: Vec<u8> = [0].into_iter().chain(text.bytes()).chain([0]).collect();
        let characters = bytes.chunks_exact(2).map(|pair| u16::from_le_bytes([pair[0], pair[1]]));
        [0, column, 0, text.len() as u16].into_iter().chain(characters).collect::<Vec<u16>>()
    };
    let (frequency, power) = (label(0, "Frequency (MHz)"), label(1, "Power (dBm)"));
    // 2000 hundredths, and the last column.
    let figures = [&number(1, 0, 2480)[..], &[0, 2000 << 2 | 3, 0, 1]].concat();
    assert_worst_is(read("xls", &xls(&[(0x204, &frequency), (0x204, &power), (0xBD, &figures)])), 100.0);
}

#[test]
fn a_workbook_past_a_limit_is_refused() {
    for (name, ending, make) in WORKBOOKS {
        assert_eq!(read(ending, &make()).unwrap_err().diagnostics[0].code, "too-large", "{name}");
    }
}

#[test]
fn a_workbook_that_breaks_off_is_refused() {
    let whole = include_bytes!("workbooks/powers.xls");
    for bytes in [&whole[..whole.len() / 2], &xlsx("<row>", "", "")] {
        assert_eq!(read("xlsx", bytes).unwrap_err().diagnostics[0].code, "wrong-file");
    }
}

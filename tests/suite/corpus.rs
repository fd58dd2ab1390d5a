//! Real filings, and published tables, from outside the repository.

use crate::support::{assert_close, corpus, evaluate_file, json, row};
use std::collections::HashMap;

pub fn records(name: &str) -> Vec<HashMap<String, String>> {
    csv::Reader::from_path(corpus(name)).unwrap().deserialize().map(Result::unwrap).collect()
}

#[test]
#[ignore = "needs the corpus"]
fn every_published_table_cell_agrees() {
    let cells = records("rules/fcc-vectors.csv");
    assert_eq!(cells.len(), 107);
    for cell in cells {
        let rules = if cell["table"].starts_with("fcc19") {
            "fcc-d04: sar-threshold"
        } else {
            "fcc-d01: sar-exclusion"
        };
        let result = row(
            rules,
            &format!(
                "frequency: {} MHz, power: 1 mW, gain: 0 dBi, distance: {} mm",
                cell["frequency_mhz"], cell["distance_mm"]
            ),
        );
        let threshold = result["limit"].as_f64().unwrap() / result["unrounded_value"].as_f64().unwrap_or(1.0);
        let decimals = usize::from(cell["expected"].contains('.'));
        assert_eq!(format!("{threshold:.decimals$}"), cell["expected"], "{cell:?}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn every_filed_case_agrees() {
    for case in records("corpus/cases.csv") {
        let result = json(&evaluate_file(&corpus(&format!("corpus/cases/{}.yaml", case["case"]))));
        let rows = result["assessments"][0]["rows"].as_array().unwrap();
        let row = rows.iter().find(|row| row["radio"] == case["radio"]).unwrap();
        assert_eq!(row["verdict"], case["verdict"], "{case:?}");
        assert_close(&row[&case["field"]], case["expected"].parse().unwrap());
        assert_close(&row["limit"], case["limit"].parse().unwrap());
    }
}

//! Five filed exhibits: the figures that each printed, and the right ones for what it declared.

use crate::support::{evaluate_file, fixture, json, text};
use rfexpo::Format;

/// Asserts that `field` of each row rounds to the figures in `expected`.
#[track_caller]
fn assert_figures(name: &str, assessment: usize, field: &str, expected: &str) {
    let result = json(&evaluate_file(&fixture(name)));
    let rows = result["assessments"][assessment]["rows"].as_array().unwrap();
    let decimals =
        expected.split(' ').map(|figure| figure.split_once('.').map_or(0, |(_, fraction)| fraction.len()));
    let actual: Vec<String> = rows
        .iter()
        .zip(decimals)
        .map(|(row, decimals)| format!("{:.decimals$}", row[field].as_f64().unwrap()))
        .collect();
    assert_eq!(actual.join(" "), expected, "{field} of {name}");
}

#[track_caller]
fn assert_printed(name: &str, figures: &str) {
    let markdown = text(&evaluate_file(&fixture(name)), Format::Markdown);
    for figure in figures.split(' ') {
        assert!(markdown.contains(&format!(" {figure} ")), "{name} does not print {figure}");
    }
}

#[test]
fn sar_threshold() {
    let (filed, declared) = ("as-filed/sar-threshold.yaml", "as-declared/sar-threshold.yaml");
    for (field, figure) in [("erp_dbm", "4.24"), ("value", "2.65"), ("limit", "2.788"), ("ratio", "0.95")] {
        assert_figures(filed, 0, field, figure);
    }
    assert_printed(filed, "3.502 4.00 2.39 4.24 2.655 2.788 0.952");
    for (field, figure) in [("frequency_mhz", "2480"), ("limit", "2.717"), ("ratio", "0.977")] {
        assert_figures(declared, 0, field, figure);
    }
    assert!(
        evaluate_file(&fixture(declared))
            .findings()
            .iter()
            .any(|finding| finding.code == "category-distance")
    );
}

#[test]
fn mpe() {
    assert_figures("as-filed/mpe.yaml", 0, "conducted_mw", "1.585 1.995 1.995");
    assert_figures("as-filed/mpe.yaml", 0, "value", "0.00032 0.00040 0.00040");
    assert_printed("as-filed/mpe.yaml", "1.585 1.995 0.0003153 0.0003969 0.3–1.34");
    assert_figures("as-declared/mpe.yaml", 0, "value", "0.00059 0.00074 0.00074");
}

#[test]
fn mpe_for_fcc_and_ised() {
    let filed = "as-filed/mpe-fcc-ised.yaml";
    assert_figures(filed, 0, "conducted_mw", "4.4668");
    assert_figures(filed, 0, "value", "0.00177");
    assert_figures(filed, 1, "value", "0.0177");
    assert_figures(filed, 1, "limit", "5.4");
    assert_printed(filed, "4.467 0.001773 1.000 0.01773 0.5351");
    assert_figures("as-declared/mpe-fcc-ised.yaml", 0, "conducted_mw", "3.6308");
}

#[test]
fn erp_threshold_with_a_sum() {
    let filed = "as-filed/erp-threshold.yaml";
    assert_figures(filed, 0, "erp_dbm", "14.73 13.23 20.73 18.83 20.33 19.33 18.83");
    assert_figures(filed, 0, "value", "30 21 118 76 108 86 76");
    assert_figures(filed, 0, "limit", "768 768 768 768 768 768 768");
    assert_printed(filed, "2.73 2.83 0.02972 0.02104 0.1183 0.07638 0.1079 0.08570 0.7680 0.193");
}

#[test]
fn sar_exclusion() {
    let (filed, declared) = ("as-filed/sar-exclusion.yaml", "as-declared/sar-exclusion.yaml");
    assert_figures(filed, 0, "compared_mw", "1.725838 1.901078 1.386756");
    assert_figures(filed, 0, "unrounded_value", "0.535 0.594 0.437");
    assert_printed(filed, "1.726 1.901 1.387 0.5350 0.5942 0.4368");
    assert_figures(declared, 0, "conducted_mw", "1.778 1.778 1.778");
    assert_figures(declared, 0, "value", "0.6 0.6 0.6");
    assert_figures(declared, 0, "unrounded_value", "0.551 0.556 0.560");
}

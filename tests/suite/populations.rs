//! The public and workers in one report.

use crate::support::{assert_close, audit, diff, evaluate, figures, json, text, try_evaluate};
use rfexpo::{Evaluation, Format};

/// 50 W at 155 MHz meets 0.2 mW/cm² at 141.05 cm, and 1 mW/cm² at 63.08 cm.
fn vehicle(public: &str, workers: &str) -> Evaluation {
    evaluate(&format!(
        "report: {{layout: full}}\nrules: [fcc-d04: mpe, ised-6: mpe]\nsimultaneous: all
exposure: {{population: both, distance: {public}, occupational_distance: {workers}}}
radios: [{{name: VHF, frequency: 155 MHz, power: 50 W, gain: 0 dBi}}, {{name: BLE, frequency: 2440 MHz, eirp: 10 mW}}]"
    ))
}

#[test]
fn each_population_has_its_own_limit_and_distance() {
    let results = json(&vehicle("2 m", "1 m"));
    for (at, (population, limit, ratio, least)) in
        [("general", 0.2, 0.497_359, 141.047), ("occupational", 1.0, 0.397_887, 63.0783)]
            .into_iter()
            .enumerate()
    {
        let assessment = &results["assessments"][at];
        assert_eq!(
            (&assessment["rules"], &assessment["population"]),
            (&"fcc-d04".into(), &population.into())
        );
        assert_close(&assessment["rows"][0]["limit"], limit);
        assert_close(&assessment["rows"][0]["ratio"], ratio);
        assert_close(&assessment["rows"][0]["min_distance_cm"], least);
    }
}

#[test]
fn the_device_passes_only_if_both_do() {
    let passes = |(public, workers)| vehicle(public, workers).passes();
    assert_eq!([("2 m", "1 m"), ("1.4 m", "1 m"), ("2 m", "60 cm")].map(passes), [true, false, false]);
}

#[test]
fn an_existing_result_does_not_hold_for_workers_who_come_closer() {
    let passes = |workers| {
        evaluate(&format!(
            "exposure: {{population: both, distance: 1 m, occupational_distance: {workers}}}
radios: [{{name: A, frequency: 2450 MHz, evaluated: 0.9 mW/cm2}}]"
        ))
        .passes()
    };
    assert_eq!(["1 m", "30 cm"].map(passes), [true, false]);
}

#[test]
fn a_workers_distance_needs_both_populations() {
    let yaml = "exposure: {distance: 1 m, occupational_distance: 30 cm}\nradios: [{name: A, frequency: 2450 MHz, eirp: 1 W}]";
    assert_eq!(try_evaluate(yaml).unwrap_err().diagnostics[0].code, "conflict");
}

#[test]
fn the_report_sets_them_side_by_side_and_is_reviewed_chapter_by_chapter() {
    let evaluation = vehicle("2 m", "1 m");
    let markdown = text(&evaluation, Format::Markdown);
    let beside = markdown.split("Both populations under").nth(1).unwrap();
    let cells: Vec<&str> =
        beside.lines().find(|line| line.starts_with("| VHF")).unwrap().split('|').map(str::trim).collect();
    assert_eq!(cells[2..8], ["0.2000 mW/cm²", "1.000 mW/cm²", "0.497", "0.398", "141.1", "63.1"]);
    for format in [Format::Markdown, Format::Pdf] {
        let (name, bytes) =
            (format!("report.{}", format.extension()), rfexpo::render(&evaluation, format).unwrap());
        for review in [audit(&name, &bytes), diff(&evaluation, &name, &bytes)] {
            assert_eq!(
                figures(&review, "match").len(),
                review["figures"].as_array().unwrap().len(),
                "{name}"
            );
            assert!(
                figures(&review, "match").iter().filter(|figure| figure["quantity"] == "value").count() >= 8
            );
        }
    }
    let lenient = markdown.replacen(" 0.2000 |", " 1.000 |", 1);
    assert!(
        figures(&audit("report.md", lenient.as_bytes()), "differs")
            .iter()
            .any(|figure| figure["quantity"] == "limit")
    );
}

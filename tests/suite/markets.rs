//! The United Kingdom, New Zealand and Japan.

use crate::support::{assert_close, assessment, audit, diff, evaluate, figures, fixture, row, text};
use rfexpo::Format;

fn limit(settings: &str, mhz: f64, result: &str) -> serde_json::Value {
    let yaml = format!(
        "{settings}\nradios: [{{name: A, frequency: {mhz} MHz, evaluated: {result}, distance: 1 m}}]"
    );
    assessment(&yaml)["rows"][0]["limit"].clone()
}

#[test]
fn japans_rows_own_their_upper_edges() {
    for (mhz, e, h) in [
        (2.0, 275.0, 1.09),
        (3.0, 275.0, 2.18 / 3.0),
        (3.001, 824.0 / 3.001, 2.18 / 3.001),
        (7.1, 116.056, 2.18 / 7.1),
        (30.0, 824.0 / 30.0, 2.18 / 30.0),
        (30.001, 27.5, 0.0728),
        (300.0, 27.5, 0.0728),
        (300.001, 27.453, 0.072_836_6),
        (920.0, 48.0754, 0.127_55),
        (1500.0, 61.3868, 0.162_867),
        (1500.001, 61.4, 0.163),
    ] {
        assert_close(&limit("rules: [jp-2017]", mhz, "1 V/m"), e);
        assert_close(&limit("rules: [jp-2017]", mhz, "0.01 A/m"), h);
    }
    assert_close(&limit("rules: [jp-2017]", 920.0, "0.1 mW/cm2"), 0.613_333);
}

#[test]
fn new_zealands_workers_take_icnirps_table_and_not_the_eus() {
    for (mhz, h) in [
        (0.064, 24.4),
        (0.066, 1.6 / 0.066),
        (9.9, 1.6 / 9.9),
        (10.1, 0.16),
        (399.0, 0.16),
        (401.0, 0.160_2),
        (1999.0, 0.357_681),
        (2001.0, 0.36),
    ] {
        assert_close(&limit("rules: [nz-1999]\nexposure: {population: occupational}", mhz, "0.01 A/m"), h);
    }
    assert_close(&limit("rules: [nz-1999]", 900.0, "1 W/m2"), 4.5);
}

#[test]
fn japans_ground_reflects_fully_below_76_mhz() {
    for (mhz, factor) in [("75.9", 4.0), ("76", 2.56), ("70-80", 4.0)] {
        let yaml = format!(
            "rules: [jp-2017: mpe]\noptions: {{ground_reflection: true}}\nradios: [{{name: A, frequency: {mhz} MHz, eirp: 10 W, distance: 5 m}}]"
        );
        // 10 W over 4π × 500² cm²
        assert_close(&assessment(&yaml)["rows"][0]["value"], factor * 0.003_183_1);
    }
}

#[test]
fn a_mean_field_within_japans_table_may_still_miss_the_instant_limit() {
    let verdict = |volts| {
        row("jp-2017", &format!("frequency: 7.1 MHz, evaluated: {volts} V/m, distance: 1 m"))["verdict"]
            .clone()
    };
    assert_eq!([83, 84, 117].map(verdict), ["compliant", "evaluation-required", "exceeds"]);
}

#[test]
fn a_portable_is_excluded_only_where_an_exclusion_is_known() {
    let judged = |rules: &str, keys: &str| {
        let evaluation = evaluate(&format!(
            "rules: [{rules}]\nradios: [{{name: A, {keys}, gain: 0 dBi, distance: 5 mm}}]"
        ));
        (evaluation.passes(), evaluation.findings().iter().any(|finding| finding.code == "unconfirmed-rule"))
    };
    assert_eq!(judged("uk-2017", "frequency: 2440 MHz, power: 20 mW"), (true, false));
    assert_eq!(judged("jp-2017", "frequency: 2440 MHz, power: 20 mW"), (true, true));
    assert!(!judged("jp-2017", "frequency: 2440 MHz, power: 20.1 mW").0);
    assert!(!judged("jp-2017", "frequency: 6500 MHz, power: 19 mW").0);
    assert_eq!(
        row("nz-1999", "frequency: 2440 MHz, eirp: 1 mW, distance: 5 mm")["verdict"],
        "evaluation-required"
    );
}

#[test]
fn a_uk_report_has_the_eus_figures_under_its_own_citations() {
    let keys = "frequency: 868.1 MHz, power: 9.99 dBm, gain: 3 dBi, distance: 20 cm";
    let result = row("uk-2017: mpe", keys);
    assert_close(&result["e_v_m"], 3.863_94);
    assert_close(&result["e_limit_v_m"], 40.5124);
    let yaml =
        format!("report: {{manual_statement: true}}\nrules: [uk-2017: mpe]\nradios: [{{name: A, {keys}}}]");
    let markdown = text(&evaluate(&yaml), Format::Markdown);
    assert!(markdown.contains("S.I. 2017/1206") && markdown.contains("requirements of the United Kingdom"));
    assert!(!markdown.contains("2014/53") && !markdown.contains("European Union"));
}

#[test]
fn a_large_report_for_the_three_is_checked_to_its_last_figure() {
    let loader = rfexpo::Loader::new().with_rules("nz-1999,uk-2017,jp-2017");
    let evaluation = rfexpo::assess(loader.load(fixture("devices/router.yaml")).unwrap()).unwrap();
    let markdown = text(&evaluation, Format::Markdown);
    for review in
        [audit("report.md", markdown.as_bytes()), diff(&evaluation, "report.md", markdown.as_bytes())]
    {
        assert_eq!(figures(&review, "match").len(), review["figures"].as_array().unwrap().len());
        assert!(figures(&review, "match").len() > 150);
    }
}

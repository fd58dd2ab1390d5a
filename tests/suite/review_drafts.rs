//! The device that an audit reads out of a report.

use crate::support::{assert_close, json};
use rfexpo::{Loader, Original, Review};
use serde_json::Value;

fn review(report: &str) -> Review {
    rfexpo::audit(&Original::from_bytes("report.md", report.as_bytes()).unwrap()).unwrap()
}

fn results(review: &Review) -> Option<Value> {
    let device = Loader::new().load_bytes("draft.yaml", review.draft()?.as_bytes()).ok()?;
    Some(json(&rfexpo::assess(device).ok()?))
}

/// Whether the draft builds. If it does, each result that the audit worked out must be one of the draft's.
pub fn assert_draft_agrees(review: &Review, name: &str) -> bool {
    let Some(results) = results(review) else { return false };
    let rows = || {
        results["assessments"]
            .as_array()
            .unwrap()
            .iter()
            .flat_map(|assessment| assessment["rows"].as_array().unwrap())
    };
    let audited: Value = serde_json::from_str(&review.to_json()).unwrap();
    let is_worked = |figure: &&Value| figure["quantity"] == "value" && figure["computed"].is_number();
    for figure in audited["figures"].as_array().unwrap().iter().filter(is_worked) {
        let computed = figure["computed"].as_f64().unwrap();
        let (keys, right): (&[&str], f64) = match figure["unit"].as_str().unwrap() {
            "dBm" => (&["conducted_mw", "eirp_mw", "erp_mw"], libm::pow(10.0, computed / 10.0)),
            "mW" => (&["conducted_mw", "eirp_mw", "erp_mw"], computed),
            "W" => (&["conducted_mw", "eirp_mw", "erp_mw"], computed * 1e3),
            "V/m" => (&["e_v_m"], computed),
            _ => (&["value", "unrounded_value"], computed),
        };
        let scale = |row: &Value| match (figure["unit"].as_str(), row["unit"].as_str()) {
            (Some("W/m2"), Some("mW/cm2")) => 10.0,
            (Some("mW/cm2"), Some("W/m2")) => 0.1,
            _ => 1.0,
        };
        // The audit carries the report's rounded powers forward, and the draft starts from the first.
        let gives = |row: &Value| {
            keys.iter()
                .filter_map(|key| row[key].as_f64())
                .any(|ours| (ours * scale(row) / right - 1.0).abs() < 0.02)
        };
        assert!(
            rows().any(|row| gives(row) || row["value"].is_null()),
            "{name}: {figure}\n{}",
            review.draft().unwrap()
        );
    }
    true
}

const HEADING: &str =
    "| Frequency (MHz) | Power (dBm) | Gain (dBi) | Distance (cm) | S (mW/cm²) | Limit (mW/cm²) |\n|--|\n";

#[test]
fn sub_headings_are_radios_and_their_sum_is_kept() {
    // 1000 mW × 3.162 / 5026.5 = 0.629, and 1000 mW × 1.995 / 5026.5 = 0.397 against 915/1500.
    let report = format!(
        "47 CFR 2.1091\n\n{HEADING}| Zigbee | | | | | |\n| 2440 | 30 | 5 | 20 | 0.629 | 1 |\n\
         | LoRa | | | | | |\n| 915 | 30 | 3 | 20 | 0.397 | 0.61 |\n\nTogether: 0.629/1 + 0.397/0.61 = 1.28\n"
    );
    let review = review(&report);
    let results = results(&review).unwrap();
    assert_eq!(results["pass"], false);
    assert_close(&results["assessments"][0]["simultaneous"][0]["sum"], 0.629_115 + 0.396_945 / 0.61);
    assert!(
        review.draft().unwrap().contains("power: 30 dBm  # line 6\n") && assert_draft_agrees(&review, "")
    );
}

#[test]
fn modes_of_one_technology_are_one_radio() {
    let report = "EN 62311. Frequency range: 2412-2472 MHz. The separation distance is 20 cm.\n\n\
        | Mode | Power (dBm) | Gain (dBi) | E (V/m) | Limit (V/m) |\n|--|\n\
        | 802.11b | 20 | 0 | 8.66 | 61 |\n| 802.11g | 14 | 0 | 4.34 | 61 |\n";
    let results = results(&review(report)).unwrap();
    let radios: Vec<&Value> =
        results["sources"].as_array().unwrap().iter().map(|source| &source["radio"]).collect();
    assert_eq!(radios, ["Wi-Fi", "Wi-Fi"]);
    assert_eq!(results["assessments"][0]["rules"], "eu-1999");
}

#[test]
fn a_draft_invents_nothing() {
    let low_power = review("EN 62479\n\n20mW=13.01dBm\n\nThe EIRP is 7 dBm < 13.01 dBm.\n");
    let draft = low_power.draft().unwrap();
    assert!(draft.contains(" eirp: 7 dBm") && draft.contains("# frequency: not found"), "{draft}");
    assert!(!draft.contains(" power:") && !draft.contains(" gain:"), "{draft}");

    let unstated = review("| Frequency (MHz) | EIRP (mW) | S (mW/cm²) |\n|--|\n| 2440 | 1000 | 0.199 |\n");
    assert!(unstated.draft().unwrap().contains("# distance: not stated in the report; 20 cm fits"));
    assert!(results(&unstated).is_none());
}

//! What a report states holds, and comes with its conditions.

use crate::support::{PASSING, assert_close, assessment, evaluate, json, text};
use rfexpo::Format;

fn report(yaml: &str) -> String {
    text(&evaluate(&format!("{yaml}\nreport: {{manual_statement: true}}")), Format::Markdown)
}

fn count(yaml: &str, code: &str) -> usize {
    evaluate(yaml).findings().iter().filter(|finding| finding.code == code).count()
}

#[test]
fn a_common_distance_is_no_closer_than_an_existing_result() {
    let yaml = "exposure: {distance: 80 cm}\nradios:
- {name: A, frequency: 5500 MHz, evaluated: 0.7 mW/cm2}
- {name: B, frequency: 2450 MHz, power: 8 dBm, gain: 0 dBi}";
    let results =
        crate::support::json(&crate::support::evaluate(&format!("device: {{name: Example}}\n{yaml}")));
    assert_eq!(results["assessments"][0]["simultaneous"][0]["advised_distance_cm"], 80.0);
    assert!(!report(yaml).contains("common distance"), "a group that passes names no other distance");
}

#[test]
fn the_least_distance_of_a_mobile_source_is_20_cm_beside_a_portable_one() {
    let yaml = "rules: [fcc-d01]\nsimultaneous: none\nradios:
- {name: A, frequency: 2450 MHz, power: 0 dBm, gain: 0 dBi, distance: 5 mm}
- {name: B, frequency: 1900 MHz, power: 20 dBm, gain: 0 dBi, distance: 30 cm}";
    let report = report(yaml);
    let margins = report.split("Margins of each source").nth(1).unwrap();
    let line = margins.lines().find(|line| line.starts_with("| B ")).unwrap();
    assert_eq!(line.split('|').nth(3).unwrap().trim(), "20.0");
    assert!(report.contains("no two radios transmit") && report.contains("No two of its radios may"));
}

#[test]
fn no_distance_inside_the_near_field_is_advised() {
    let yaml = "rules: {fcc-d04: mpe}\nradios: [{name: HF, frequency: 7-7.2 MHz, eirp: 50 W, distance: 9 m}]";
    // 299.79 / 7 / 2π
    assert_close(&assessment(yaml)["rows"][0]["advised_distance_cm"], 681.6);
    assert!(evaluate(yaml).summary().contains("λ/2π = 681.7 cm") && report(yaml).contains("is λ/2π"));
}

#[test]
fn a_radio_in_no_group_must_transmit_alone() {
    let radios = ["A", "B", "C"].map(|name| format!("{{name: {name}, frequency: 2450 MHz, eirp: 1 W}}"));
    let yaml = |groups| {
        format!("exposure: {{distance: 20 cm}}\nsimultaneous: {groups}\nradios: [{}]", radios.join(","))
    };
    assert_eq!(
        ["[[A, B]]", "[[A, B], [B, C]]", "none"].map(|groups| count(&yaml(groups), "radio-alone")),
        [1, 0, 0]
    );
    assert_eq!(report(&yaml("[[A, B]]")).matches(" alone: C.").count(), 3);
    assert_eq!(report(&yaml("[[A, B], [B, C]]")).matches("only within the groups").count(), 2);
    assert!(!report(&yaml("all")).contains("only within the groups"));
}

#[test]
fn the_manual_gives_one_gain_for_a_band() {
    let gains = |modes: &str| {
        let yaml = format!(
            "radios: [{{name: R, frequency: 1710-1780 MHz, power: 23 dBm, distance: 20 cm, modes: [{modes}]}}]"
        );
        let antennas = json(&evaluate(&yaml))["usage"]["antennas"].take();
        antennas
            .as_array()
            .unwrap()
            .iter()
            .map(|line| line["gains_dbi"][0].as_f64().unwrap())
            .collect::<Vec<_>>()
    };
    assert_eq!(gains("{gain: 2 dBi}, {gain: 6 dBi}, {gain: 4 dBi}"), [6.0]);
    assert_eq!(gains("{gain: 2 dBi}, {gain: 12 dBi, power: 10 dBm}"), [2.0]);
    // The bursts fill a sixth of 6 minutes, and more than a fifth of a shorter window.
    assert_eq!(gains("{gain: 2 dBi, duty_cycle: 30 s / 3 min}, {gain: 6 dBi, duty_cycle: 20 %}"), [2.0]);
    assert_eq!(gains("{gain: 2 dBi}, {gain: 4 dBi}, {gain: 1 dBi, frequency: 700 MHz}"), [4.0, 1.0]);
}

#[test]
fn a_pass_that_ends_at_20_cm_is_not_stated_for_greater_distances() {
    // Excluded by its conducted power at 15 cm; at 20 cm, 10 W EIRP is twice the limit.
    let yaml = "rules: [fcc-d01]\nradios: [{name: R, frequency: 2450 MHz, power: 1 W, gain: 10 dBi, distance: 15 cm}]";
    assert!(report(yaml).contains("in use closer than 20 cm"));
    assert_eq!([yaml, &yaml.replace("10 dBi", "0 dBi")].map(|yaml| count(yaml, "close-use-only")), [1, 0]);
    assert_close(&assessment(yaml)["rows"][0]["advised_distance_cm"], 28.21);
}

#[test]
fn text_that_a_comment_cuts_short_is_warned_of() {
    for (lines, warnings) in [
        ("applicant:\n  address: Suite #12, Example Street", 1),
        ("applicant:\n  address: Suite # 12", 1),
        ("applicant:\n  address: #12 Example Street", 1),
        ("notes:\n  - Port #B is unused", 1),
        ("notes:\n  - 'Port #2 is unused' #3", 0),
        ("notes: |\n  Port #2 is unused", 0),
        ("notes: Port#2 is unused # 2 ports in all", 0),
        ("applicant: Example #check this", 0),
    ] {
        assert_eq!(count(&format!("{PASSING}{lines}\n"), "text-cut"), warnings, "{lines}");
    }
}

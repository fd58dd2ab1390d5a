//! Earth stations under review: studies in the manner of real filings with their faults, and our own reports.

use crate::support::{audit, diff, evaluate, evaluate_file, figures, fixture, text};
use rfexpo::{Format, Original};
use serde_json::Value;

const STUDY: &str = "\
# Radiation hazard study

| Parameter | Value | Unit |
|---|---|---|
| Antenna diameter | 1.2 | m |
| Frequency | 14250 | MHz |
| Wavelength | 0.021038 | m |
| Power at the feed | 87.10 | W |
| Antenna gain | 43.2 | dBi |
| Aperture efficiency | 0.65 | |

Results for the general population:

| Region | Distance (m) | Power density (mW/cm2) | Assessment |
|---|---|---|---|
| Far field | 41.068 | 8.586 | Potential hazard |
| Near field | 17.112 | 20.023 | Potential hazard |
| Transition region | | 20.023 | Potential hazard |
| Main reflector surface | | 15.402 | Potential hazard |
| Between reflector and ground | | 7.701 | Potential hazard |
| Near field, off axis | | 0.200 | Complies |
";

/// A study in sentences and worked lines.
fn worked(inputs: &str, [end, near, start, far]: [&str; 4]) -> Value {
    let study = format!(
        "Analysis of non-ionizing radiation\n\n{}\n\n1. Near field\n\nRn = D^2 / (4 * lambda) = {end} m\n\n\
         Power density = {near} mW/cm2\n\n2. Far field\n\nIt starts at {start} meters.\n\nOn-axis power density = {far} mW/cm2\n",
        inputs.replace("; ", "\n")
    );
    audit("study.txt", study.as_bytes())
}

fn differing(review: &Value) -> Vec<&str> {
    figures(review, "differs").iter().map(|figure| figure["printed"].as_str().unwrap()).collect()
}

fn warnings(review: &Value) -> Vec<&Value> {
    let findings = review["findings"].as_array().unwrap().iter();
    findings.filter(|finding| finding["severity"] != "note").map(|finding| &finding["code"]).collect()
}

#[test]
fn a_sound_study_is_checked_in_full_and_gives_a_draft() {
    let review = audit("study.md", STUDY.as_bytes());
    assert_eq!([&review["agrees"], &review["complete"]], [true, true], "{review:#}");
    assert_eq!(figures(&review, "match").iter().filter(|figure| figure["quantity"] == "value").count(), 6);

    let review = rfexpo::audit(&Original::from_bytes("study.md", STUDY.as_bytes()).unwrap()).unwrap();
    let draft = review.draft().unwrap().replace("# distance: not found in the report", "distance: 130 m");
    assert_eq!(diff(&evaluate(&draft), "study.md", STUDY.as_bytes())["agrees"], true, "{draft}");
    let other = diff(&evaluate(&draft.replace("87.1 W", "90 W")), "study.md", STUDY.as_bytes());
    assert!(differing(&other).contains(&"87.10") && differing(&other).contains(&"8.586"));
}

#[test]
fn each_dish_of_a_study_has_its_own_inputs() {
    let second = "\nSecond antenna\n\nGain = 44.1 dBi\nDiameter = 135 cm\nWavelength = 0.0211 m\nAmplifier power = 200 watts\n\
        Line loss = 0.6 dB\nEfficiency = 65 %\nSubreflector diameter = 22 cm\n\nNear field: 31.641 mW/cm2\n\
        Far field: 13.266 mW/cm2\nAt the subreflector: 916.5 mW/cm2\n";
    let review = audit("study.md", format!("{STUDY}{second}").as_bytes());
    assert_eq!([&review["agrees"], &review["complete"]], [true, true], "{:?}", figures(&review, "unread"));
    assert_eq!(figures(&review, "match").iter().filter(|figure| figure["radio"] == "Dish 2").count(), 4);
}

#[test]
fn a_wrong_region_or_a_false_claim_is_caught() {
    for (right, wrong, printed) in [
        ("15.402", "12.402", "12.402"),
        ("17.112", "17.612", "17.612"),
        ("7.701 | Potential hazard", "7.701 | Complies", "complies"),
    ] {
        assert_eq!(differing(&audit("study.md", STUDY.replace(right, wrong).as_bytes())), [printed]);
    }
}

#[test]
fn a_wavelength_ten_times_too_long_is_caught() {
    for (inputs, printed) in [
        ("Diameter = 1.5 m; Power = 522.58 W; Gain = 45 dBi", ["2.674", "76.89", "6.417", "3193.6"]),
        ("Diameter = 1.25 m; Power = 69.68 W; Gain = 43.4 dBi", ["1.857", "14.76", "4.456", "610.9"]),
    ] {
        let review = worked(
            &format!("{inputs}; Frequency = 14.25 GHz; Wavelength = 0.2104 m; Efficiency = 0.65"),
            printed,
        );
        assert_eq!(differing(&review), ["0.2104", printed[0], printed[2], printed[3]], "{review:#}");
        for figure in &figures(&review, "differs")[1..] {
            assert_eq!(figure["cause"], "it follows from the wrong wavelength");
        }
    }
}

#[test]
fn a_negative_power_is_caught() {
    let inputs = "Diameter = 2.4 m; Frequency = 6.1 GHz; Power = -12.6 W; Gain = 41.5 dBi; Efficiency = 0.6";
    let review = worked(inputs, ["29.28", "-0.668", "70.27", "-0.287"]);
    assert_eq!(warnings(&review), ["impossible-power"]);
    assert_eq!(differing(&review), ["-0.668", "-0.287"]);
}

#[test]
fn a_far_field_above_the_near_field_is_caught_without_the_inputs() {
    assert_eq!(warnings(&worked("Diameter = 4.5 m", ["240", "0.604", "578", "3.1"])), ["far-above-near"]);
}

#[test]
fn an_efficiency_under_that_of_the_gain_is_caught() {
    let inputs =
        "Diameter = 1.5 m; Wavelength = 0.0211 m; Power = 180.43 W; Gain = 45.9 dBi; Efficiency = 0.65";
    let review = worked(inputs, ["26.659", "26.546", "63.981", "13.646"]);
    assert_eq!(warnings(&review), ["dish-efficiency"]);
    assert!(differing(&review).is_empty() && review["agrees"] == false);
}

#[test]
fn a_gain_that_is_only_rounded_is_no_fault() {
    let inputs = "Diameter = 4.6 m; Wavelength = 0.0211 m; Power = 573.97 W; Gain = 54.4 dBi; \
        Gain as a ratio = 277300; Efficiency = 0.698";
    let review = worked(inputs, ["250.711", "9.645", "601.706", "3.499"]);
    assert_eq!([&review["agrees"], &review["complete"]], [true, true], "{review:#}");
}

#[test]
fn our_own_report_of_several_sources_and_markets_is_clean() {
    assert_clean("{distance: 40 m}", "simultaneous: none", 4);
    assert_clean("{distance: 40 m, population: both, occupational_distance: 5 m}", "simultaneous: all", 8);
}

fn assert_clean(exposure: &str, together: &str, rows: usize) {
    let evaluation = evaluate(&format!(
        "report: {{layout: full}}\nexposure: {exposure}\n{together}\n\
         rules: [fcc-d04, eu-1999]\noptions: {{ground_reflection: true}}\nradios:\n\
         - {{name: Uplink, dish: 2.4 m, gain: 42 dBi, power: 20 W, duty_cycle: 50 %, \
            modes: [{{name: Low, frequency: 5850-6425 MHz}}, {{name: High, frequency: 6.5 GHz}}]}}\n\
         - {{name: Telemetry, frequency: 915 MHz, power: 4 W, gain: 3 dBi, distance: 45 cm}}",
    ));
    for format in [Format::Markdown, Format::Html, Format::Pdf, Format::Docx] {
        let (name, bytes) =
            (format!("report.{}", format.extension()), rfexpo::render(&evaluation, format).unwrap());
        for review in [audit(&name, &bytes), diff(&evaluation, &name, &bytes)] {
            let faults =
                [figures(&review, "differs"), figures(&review, "unread"), warnings(&review)].concat();
            assert!(faults.is_empty(), "{name}: {}", faults[0]);
            let is_region = |figure: &&&Value| figure["quantity"] == "value" && figure["mode"] == "far field";
            assert_eq!(figures(&review, "match").iter().filter(is_region).count(), rows, "{name}");
        }
    }
}

#[test]
fn a_long_report_of_ours_is_checked_in_full_and_its_draft_keeps_the_reflection() {
    let modes: Vec<String> =
        (1..8).map(|watts| format!("{{name: Carrier {watts}, power: {watts} W}}")).collect();
    let evaluation = evaluate(&format!(
        "report: {{layout: full}}\noptions: {{ground_reflection: true}}\nradios: [{{name: Uplink, \
         frequency: 14 GHz, gain: 43 dBi, dish: 1.2 m, distance: 60 m, modes: [{}]}}]",
        modes.join(", ")
    ));
    let markdown = text(&evaluation, Format::Markdown);
    let review = rfexpo::audit(&Original::from_bytes("report.md", markdown.as_bytes()).unwrap()).unwrap();
    assert!(review.agrees() && review.complete(), "{}", review.summary());
    let redone = crate::support::json(&evaluate(review.draft().unwrap()));
    // 2.56 × 7 W × 19953 / (4π × 60²)
    crate::support::assert_close(&redone["assessments"][0]["rows"][6]["value"], 0.7904);
}

#[test]
fn an_altered_figure_of_our_own_report_is_caught() {
    let evaluation = evaluate_file(&fixture("devices/earth-station.yaml"));
    let markdown = text(&evaluation, Format::Markdown);
    for (right, wrong) in [
        ("0.7691", "0.7591"),
        ("27.65", "13.83"),
        ("114.1", "112.1"),
        ("40.35", "41.35"),
        ("78.18", "77.18"),
        ("Within", "Above"),
    ] {
        let altered = markdown.replacen(&format!(" {right} "), &format!(" {wrong} "), 1);
        for review in
            [audit("report.md", altered.as_bytes()), diff(&evaluation, "report.md", altered.as_bytes())]
        {
            assert_eq!(differing(&review), [wrong]);
        }
    }
}

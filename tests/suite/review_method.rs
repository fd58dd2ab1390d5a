//! Reports whose arithmetic holds and whose method or claims do not, and right ones that leave things unsaid.

use crate::support::{audit, diff, evaluate, figures};
use rfexpo::{Format, Loader};
use serde_json::{Value, json};

fn review(report: &str) -> Value {
    audit("report.md", report.as_bytes())
}

/// The code and the severity of each finding.
fn findings(report: &str) -> Vec<String> {
    let described = |finding: &Value| {
        format!("{} {}", finding["code"].as_str().unwrap(), finding["severity"].as_str().unwrap())
    };
    review(report)["findings"].as_array().unwrap().iter().map(described).collect()
}

fn differing(report: &str) -> Vec<String> {
    figures(&review(report), "differs")
        .iter()
        .map(|figure| figure["printed"].as_str().unwrap().to_owned())
        .collect()
}

#[track_caller]
fn assert_sound(report: &str) {
    let review = review(report);
    assert!(
        review["agrees"] == true && review["complete"] == true && review["findings"] == json!([]),
        "{review:#}"
    );
}

const D01: &str = "KDB 447498 D01\n\n";
const MPE: &str = "| Mode | f (MHz) | EIRP (mW) | R (cm) | S (mW/cm²) | Limit (mW/cm²) |\n|--|\n\
    | WLAN | 2412 | 1000 | 20 | 0.199 | 1 |\n| LoRa | 903 | 500 | 20 | 0.0995 | 0.602 |\n\n";

#[test]
fn a_sentence_that_compares_two_figures_is_held_to_them() {
    let report = |dbm| {
        format!("EN 62479\n\n20 mW = 13.01 dBm\n\nThe EIRP is {dbm} dBm < 13.01 dBm. The product complies.")
    };
    assert_sound(&report("12.4"));
    assert_eq!(findings(&report("13.4")), ["false-pass warning"]);
    assert_sound("RSS-102 Issue 5. At 2450 MHz, and 5 mm from the body:\n\nP = 3.0 + 1 dBm = 2.51 mW < 4 mW");
}

#[test]
fn the_rules_rounding_decides_the_exclusion() {
    // 9.6/5 × √2.402 is 2.98, and 10/5 × √2.402 is 3.1. From 9.4 mW the rule gives 2.8.
    let report =
        |row| format!("{D01}| f (GHz) | P (mW) | d (mm) | Result | Limit |\n|--|\n| 2.402 | {row} | 3.0 |");
    assert_sound(&report("9.4 | 5 | 2.91"));
    assert_eq!(findings(&report("9.6 | 5 | 2.98")), ["rounding warning"]);
}

#[test]
fn a_slip_of_method_is_a_note_unless_it_changes_the_verdict() {
    let low_power = |dbi| {
        format!(
            "EN 62479\n\nFrequency: 2440 MHz\n\nAntenna gain: {dbi} dBi\n\n| Power (dBm) | Power (mW) | Limit (mW) |\n|--|\n| 10 | 10.0 | 20 |"
        )
    };
    assert_eq!(findings(&low_power(2)), ["not-applied note"]);
    assert_eq!(review(&low_power(2))["agrees"], true);
    assert_eq!(findings(&low_power(4)), ["not-applied warning"]);

    // 4 mW gives 1.2. The measured 5 mW would give 1.5, and 12 mW 3.6.
    let measured = |mw| {
        format!(
            "{D01}| f (GHz) | Measured (mW) | Tune-up (mW) | d (mm) | Result | Limit |\n|--|\n| 2.25 | {mw} | 4 | 5 | 1.2 | 3 |"
        )
    };
    assert_sound(&measured(3));
    assert_eq!(findings(&measured(5)), ["measured-above-tune-up note"]);
    assert_eq!(findings(&measured(12)), ["measured-above-tune-up warning"]);
}

#[test]
fn the_threshold_for_limbs_needs_a_device_on_a_limb() {
    let report = |device| {
        format!(
            "{D01}{device}\n\n| f (GHz) | P (mW) | d (mm) | Result | Limit |\n|--|\n| 2.25 | 20 | 5 | 6.0 | 7.5 |"
        )
    };
    assert_sound(&report("It is worn on the wrist."));
    assert_eq!(findings(&report("It is a headset.")), ["extremity-threshold warning"]);
}

#[test]
fn a_conclusion_a_sum_and_its_bound_are_checked() {
    // 0.199 + 0.0995/0.602 = 0.364.
    assert_sound(&format!(
        "FCC\n\n{MPE}On at once: 0.199/1 + 0.0995/0.602 = 0.364 < 1. The highest result is 0.199 mW/cm²."
    ));
    assert_eq!(differing(&format!("FCC\n\n{MPE}0.199/1 + 0.0995/0.602 = 0.364 < 0.602")), ["0.602"]);
    assert_eq!(differing(&format!("FCC\n\n{MPE}The highest result is 0.119 mW/cm².")), ["0.119"]);
    assert_eq!(differing(&format!("FCC\n\n{MPE}Sum: 0.199 + 0.0995 = 0.2985 < 1")), ["0.2985"]);
}

#[test]
fn a_quoted_formula_is_the_rules() {
    let report = |formula| {
        format!(
            "47 CFR 1.1310\n\n| Range (MHz) | E (V/m) | S (mW/cm²) |\n|--|\n| 30-300 | 27.5 | 0.2 |\n| 300-1500 | - | {formula} |\n\n{MPE}"
        )
    };
    assert_sound(&report("f/1500"));
    assert_eq!(findings(&report("f/150")), ["misquoted-limit warning"]);
}

#[test]
fn a_radio_that_is_described_and_not_assessed_is_noted() {
    assert_sound(&format!("FCC\n\nWLAN frequency: 2412-2462 MHz\n\n{MPE}"));
    assert_eq!(
        findings(&format!("FCC\n\nBluetooth frequency: 2402-2480 MHz\n\n{MPE}")),
        ["not-assessed note"]
    );
}

#[test]
fn prose_gives_an_input_only_to_its_own_radio_and_section() {
    // 100 mW gives 0.0397 into 3 dBi, and 0.0199 into 0 dBi.
    let report = |wlan| {
        format!(
            "FCC, at a distance of 20 cm.\n\nBluetooth antenna gain: 0 dBi\n\nWLAN antenna gain: 3 dBi\n\n\
             ## Measurement uncertainty\n\nAntenna gain: 0.5 dB. Result: 1.20\n\n## Exposure\n\n\
             | Mode | f (MHz) | Power (mW) | S (mW/cm²) |\n|--|\n| BLE | 2402 | 100 | 0.0199 |\n| 802.11b | 2412 | 100 | {wlan} |"
        )
    };
    assert_sound(&report("0.0397"));
    assert_eq!(differing(&report("0.0199")), ["0.0199"]);
}

#[test]
fn one_unstated_input_that_fits_every_row_is_assumed() {
    // At 30 cm, 4πR² is 11 310 cm².
    let report = |last| {
        format!(
            "| f (MHz) | EIRP (mW) | S (mW/cm²) |\n|--|\n| 2412 | 1000 | 0.0884 |\n| 2437 | 2000 | 0.177 |\n| 2462 | 500 | {last} |"
        )
    };
    assert_sound(&report("0.0442"));
    assert_eq!(review(&report("0.0442"))["figures"][0]["assumed"], json!({"distance": "30 cm"}));
    assert_eq!(differing(&report("0.0424")), ["0.0424"]);
    // One row would fit some distance, whatever it said.
    assert_eq!(
        review("| f (MHz) | EIRP (mW) | S (mW/cm²) |\n|--|\n| 2412 | 1000 | 0.0884 |")["figures"][0]["status"],
        "unread"
    );
}

#[test]
fn a_figure_of_a_result_row_that_is_not_understood_is_unread() {
    let review = review(
        "FCC\n\n| f (MHz) | EIRP (mW) | Kappa | R (cm) | S (mW/cm²) |\n|--|\n| 2412 | 1000 | 1.37 | 20 | 0.199 |",
    );
    assert_eq!((&review["agrees"], &review["complete"]), (&true.into(), &false.into()));
    assert_eq!(figures(&review, "unread")[0]["printed"], "1.37");
}

#[test]
fn a_cause_is_named_only_if_no_other_fits() {
    // Into 10 dBi, a tenth of the right 0.199 is the gain left out, or a power of ten.
    let report = "| f (MHz) | Power (mW) | Gain (dBi) | R (cm) | S (mW/cm²) |\n|--|\n| 2412 | 100 | 10 | 20 | 0.0199 |";
    let review = review(report);
    let [fault] = figures(&review, "differs")[..] else { panic!("{review}") };
    assert_eq!(
        (&fault["cause"], &fault["working"]),
        (&Value::Null, &"S = 100 mW × 10 (gain) / (4π × (20 cm)²)".into())
    );
}

#[test]
fn rows_under_sub_headings_are_paired_with_their_own_radios() {
    let device = evaluate(
        "rules: {fcc-d04: mpe}\nexposure: {distance: 20 cm}\nsimultaneous: none\nradios:\n\
         - {name: Zigbee, frequency: 2440 MHz, modes: [{name: Low, eirp: 100 mW}]}\n\
         - {name: BLE, frequency: 2440 MHz, modes: [{name: Low, eirp: 200 mW}]}",
    );
    let report = "| Mode | f (MHz) | EIRP (mW) | S (mW/cm²) |\n|--|\n| BLE | | | |\n| Low | 2440 | 200 | 0.0398 |\n| Zigbee | | | |\n| Low | 2440 | 100 | 0.0199 |";
    let review = diff(&device, "report.md", report.as_bytes());
    assert!(review["agrees"] == true && review["complete"] == true, "{review:#}");
}

#[test]
fn an_attached_input_is_judged_by_the_rules_that_the_report_applies() {
    let yaml = "device: {name: Example}\nreport: {embed_source: true}\nradios: [{name: BLE, frequency: 2440 MHz, eirp: 6 dBm, distance: 25 cm}]";
    let device = Loader::new().with_rules("ised-6:mpe").load_bytes("device.yaml", yaml.as_bytes()).unwrap();
    let review = audit("report.pdf", &rfexpo::render(&rfexpo::assess(device).unwrap(), Format::Pdf).unwrap());
    assert!(review["agrees"] == true && review["complete"] == true, "{review:#}");
    assert!(
        figures(&review, "match").iter().any(|figure| figure["quantity"] == "distance"),
        "the input is compared"
    );
}

#[test]
fn a_limit_for_workers_needs_more_than_a_quoted_table() {
    // 903/300 = 3.01.
    let quoted =
        "47 CFR 1.1310\n\nLimits for occupational exposure, and limits for the general population.\n\n";
    let report = MPE.replace("| 0.602 |", "| 3.01 |");
    assert_eq!(differing(&format!("{quoted}{report}")), ["3.01"]);
    assert_sound(&format!("{quoted}The radio is for occupational use.\n\n{report}"));
}

#[test]
fn a_worked_line_is_held_to_the_power_that_is_stated() {
    // 3.16/5 × √2.25 = 0.948.
    let worked = "\n\n(3.16 mW / 5 mm) × √2.25 = 0.948 < 3.0";
    assert_sound(&format!("{D01}Tune-up power: 4±1 dBm{worked}"));
    assert_eq!(differing(&format!("{D01}Tune-up power: 5±1 dBm{worked}")), ["0.948"]);
    assert_eq!(differing(&format!("{D01}P = -5 dBm = 3.16 mW{worked}")), ["3.16", "0.948"]);
}

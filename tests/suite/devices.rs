//! Antennas, markets, groups of modes, the greatest gain and the optional distance.
//!
//! At 20 cm, 1 mW/cm² is an EIRP of 4π × 20² = 5026.5 mW.

use crate::support::{assert_close, assessment, evaluate, json, text, try_evaluate};
use rfexpo::Format;

const MPE: &str = "exposure: {distance: 20 cm}\nrules: {fcc-d04: mpe}\n";
const ANTENNAS: &str = "antennas: [{name: Chip, gain: 2.5 dBi}, {name: Dipole, cable_loss: 1 dB, gain: {600-1000 MHz: 3 dBi, 1700-2700 MHz: 5 dBi}}]";

fn error(yaml: &str) -> String {
    try_evaluate(yaml).err().expect("it is refused").to_string()
}

#[test]
fn each_mode_takes_the_antenna_that_is_worst_at_its_frequency() {
    let modes = "[{name: LTE Band 12}, {name: LTE Band 2}, {name: Both, frequency: [900 MHz, 1800 MHz]}]";
    let rows = assessment(&format!(
        "{MPE}radios: [{{name: WWAN, power: 20 dBm, {ANTENNAS}, modes: {modes}}}]"
    ))["rows"]
        .take();
    let expected = [
        ("Chip", "699–716", 22.5),
        ("Dipole", "1850–1910", 24.0),
        ("Chip", "900", 22.5),
        ("Dipole", "1800", 24.0),
    ];
    assert_eq!(rows.as_array().unwrap().len(), expected.len());
    for (row, (antenna, band, eirp)) in rows.as_array().unwrap().iter().zip(expected) {
        assert_eq!((row["antenna"].as_str().unwrap(), row["band_text"].as_str().unwrap()), (antenna, band));
        assert_close(&row["eirp_dbm"], eirp);
    }
}

#[test]
fn behind_a_radiated_level_the_weakest_antenna_needs_the_most_power() {
    let row = &assessment(&format!(
        "{MPE}radios: [{{name: R, frequency: 1800 MHz, eirp: 20 dBm, {ANTENNAS}}}]"
    ))["rows"][0];
    assert_close(&row["tune_up_dbm"], 17.5);
}

#[test]
fn a_frequency_that_an_antenna_has_no_gain_for_is_an_error() {
    for frequency in ["3600 MHz", "900-1100 MHz", "900-1800 MHz"] {
        let message =
            error(&format!("{MPE}radios: [{{name: R, frequency: {frequency}, power: 1 mW, {ANTENNAS}}}]"));
        assert!(message.contains("the antenna `Dipole` has no gain"), "{message}");
    }
    assert!(
        error(&format!("{MPE}radios: [{{name: BLE, power: 1 mW, gain: 0 dBi, {ANTENNAS}}}]"))
            .contains("both give")
    );
}

#[test]
fn a_mode_is_judged_in_its_markets_and_named_in_the_others() {
    let evaluation = evaluate(
        "exposure: {distance: 20 cm}\nrules: {fcc-d04: mpe, eu-1999: mpe}\nsimultaneous: all\nradios:
        - {name: WWAN, gain: 0 dBi, power: 24 dBm, modes: [{name: LTE Band 2, markets: [us, ca]}, {name: LTE Band 20, markets: eu}]}
        - {name: LoRa, frequency: 915 MHz, gain: 0 dBi, power: 20 dBm, markets: [us]}",
    );
    let result = json(&evaluation);
    let (us, eu) = (&result["assessments"][0], &result["assessments"][1]);
    assert_eq!((us["rows"].as_array().unwrap().len(), eu["rows"].as_array().unwrap().len()), (2, 1));
    assert_close(&us["simultaneous"][0]["sum"], (251.19 + 100.0 / 0.61) / 5026.5);
    assert_eq!(eu["simultaneous"].as_array().unwrap().len(), 0);
    assert!(text(&evaluation, Format::Markdown).contains("not assessed here: WWAN, LTE Band 2; LoRa."));
    assert!(
        error(&format!("{MPE}radios: [{{name: BLE, power: 1 mW, markets: [eu]}}]"))
            .contains("no mode is for")
    );
    assert!(
        error(&format!("{MPE}radios: [{{name: BLE, power: 1 mW, markets: [usa, mars]}}]"))
            .contains("`mars` is not a market")
    );
}

#[test]
fn two_modes_of_one_radio_can_be_on_together() {
    let radios = "radios: [{name: WWAN, gain: 0 dBi, modes: [{name: LTE Band 2, power: 1 W}, {name: NR n41, power: 2 W}, {name: NR n77, power: 4 W}]}]";
    let evaluation = evaluate(&format!("{MPE}{radios}\nsimultaneous: [[WWAN/LTE Band 2, wwan / NR n41]]"));
    let result = json(&evaluation);
    assert_close(&result["assessments"][0]["simultaneous"][0]["sum"], 3000.0 / 5026.5);
    assert_eq!(result["usage"]["alone"][0], "WWAN/NR n77");
    assert!(
        error(&format!("{MPE}{radios}\nsimultaneous: [[WWAN/LTE Band 2, WWAN/NR n4]]"))
            .contains("did you mean `WWAN/NR n41`")
    );
}

#[test]
fn the_greatest_gain_passes_alone_in_its_groups_and_within_its_service() {
    let gain = |keys: &str, others: &str| {
        let yaml = format!(
            "{MPE}simultaneous: all\nradios: [{{name: M, frequency: 1880 MHz, power: 1 W, gain: max, {keys}}}{}]",
            if others.is_empty() { String::new() } else { format!(", {others}") }
        );
        assert!(evaluate(&yaml).passes());
        assessment(&yaml)["rows"][0]["gain_dbi"].as_f64().unwrap()
    };
    // 10 log(5026.5 / 1000) = 7.012; with 2 W beside it, 10 log(3.0265) = 4.809; 10 log 2 = 3.010.
    assert_eq!(gain("", ""), 7.01);
    assert_eq!(gain("cable_loss: 1 dB", ""), 8.01);
    assert_eq!(gain("", "{name: W, frequency: 2440 MHz, eirp: 2 W}"), 4.80);
    assert_eq!(gain("service_limit: 2 W EIRP", ""), 3.01);
    let two = format!(
        "{MPE}radios: [{{name: BLE, power: 1 W, gain: max}}, {{name: LTE Band 2, power: 1 W, gain: max}}]"
    );
    assert!(error(&two).contains("more gain for one means less for the other"));
    assert!(
        error(&format!("{MPE}radios: [{{name: LTE Band 2, power: 1 W}}]"))
            .contains("greatest that passes, 7.01 dBi")
    );
}

#[test]
fn a_distance_is_needed_only_by_a_method_that_uses_one() {
    let device = |rules: &str, power: &str| {
        format!("rules: {rules}\nradios: [{{name: BLE, power: {power}, gain: 0 dBi}}]")
    };
    for rules in ["{eu-1999: low-power}", "[eu-1999, fcc-d04]"] {
        let evaluation = evaluate(&device(rules, "1 mW"));
        assert!(evaluation.passes() && text(&evaluation, Format::Markdown).contains("at any separation"));
    }
    assert!(!evaluate(&device("{eu-1999: low-power}", "21 mW")).passes());
    for (rules, power) in
        [("[eu-1999]", "21 mW"), ("[fcc-d04]", "2 mW"), ("[fcc-d01]", "1 mW"), ("[ised-6]", "0.1 mW")]
    {
        assert!(error(&device(rules, power)).contains("no `distance`"), "{rules}");
    }
}

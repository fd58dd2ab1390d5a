//! Advice and what-ifs, written into the device file.

use crate::support::{assert_close, evaluate, json};
use rfexpo::{Draft, Evaluation, Loader, WhatIf};
use serde_json::Value;
use std::collections::BTreeSet;

const TABLE: &str = "Mode,Frequency (MHz),Power (dBm),Duty cycle (%)\nSF7,915,20,50\nSF12,915,19,90\n";

fn evaluate_with_table(text: &str) -> Evaluation {
    let loader = Loader::new().with_files([("Powers.csv".to_owned(), TABLE.as_bytes().into())]);
    rfexpo::assess(
        loader.load_bytes("d.yaml", text.as_bytes()).unwrap_or_else(|error| panic!("{error}\n{text}")),
    )
    .unwrap()
}

const FAILING: [&str; 10] = [
    "exposure: {distance: 5 mm}\nrules: [fcc-d04, ised-6, eu-1999]\nradios:\n  - {name: LoRa, frequency: 902-928 MHz, power: 20 ± 1 dBm, gain: 2 dBi}\n  - {name: BLE, power: 0 dBm, gain: 0 dBi}\nsimultaneous: all",
    "exposure: {distance: 5 mm}\nradios: [{name: BLE, power: 5 ± 1 dBm, measured: 5.2 dBm, gain: 1 dBi}]",
    "exposure: {distance: 5 mm}\nradios: [{name: LoRa, gain: 2 dBi, modes: tables/powers.csv}]",
    "exposure: {distance: 20 cm}\nrules: {fcc-d04: erp-threshold}\nradios: [{name: BLE, power: 1 W, gain: 6 dBi}]",
    "exposure: {distance: 20 cm}\nrules: {fcc-d04: mpe}\nradios:\n  - {name: A, band: BLE, power: 3 W, gain: 0 dBi}\n  - {name: B, band: BLE, power: 3 W, gain: 0 dBi}\n  - {name: C, band: BLE, power: 1 mW, gain: 0 dBi}\nsimultaneous: [[A, B], [B, C]]",
    "exposure: {distance: 20 cm}\nrules: {fcc-d04: mpe}\nx-both: &both [{name: Chip, gain: 0 dBi}, {name: Panel, gain: 12 dBi}]\nradios: [{name: A, band: BLE, power: 1 W, antennas: *both}]",
    "exposure: {distance: 20 cm}\nrules: {fcc-d04: mpe}\nradios:\n  - name: LTE\n    power: 30~32 dBm\n    gain: 4 dBi\n    modes: [{name: Band 12}, {name: Band 2}]",
    "exposure: {distance: 20 cm, population: both, occupational_distance: 30 cm}\nrules: {fcc-d04: mpe}\nradios: [{name: Link, frequency: 5800 MHz, eirp: 100 W}]",
    "exposure: {distance: 1 m}\nrules: eu-1999\nradios: [{name: BLE, power: 1 W, gain: 0 dBi, distance: 5 mm, duty_cycle: 1 ms / 2 ms}]",
    "exposure: {distance: 20 cm}\nrules: {fcc-d04: mpe}\nradios: [{name: A, band: U-NII-1, power: [28 dBm, 28 dBm], gain: [6 dBi, 5 dBi], mimo: correlated}]",
];

#[test]
fn each_piece_of_advice_that_is_kept_passes_in_its_market() {
    let mut kinds = BTreeSet::new();
    for keys in FAILING {
        let text = format!("# Mine\ndevice: {{name: Example}}\n{keys}\n");
        let (draft, evaluation) = (Draft::new("d.yaml", &text).unwrap(), evaluate_with_table(&text));
        assert!(!evaluation.passes(), "{text}");
        for (market, assessment) in json(&evaluation)["assessments"].as_array().unwrap().iter().enumerate() {
            for (index, remedy) in assessment["remedies"].as_array().unwrap().iter().enumerate() {
                let kept = draft.with_remedy(&evaluation, market, index);
                if remedy["kind"] == "evaluation" {
                    assert!(kept.is_err());
                    continue;
                }
                let kept = kept.unwrap_or_else(|error| panic!("{error}\n{remedy}\n{text}"));
                let passes = &json(&evaluate_with_table(kept.text()))["assessments"][market]["pass"];
                assert!(*passes == true && kept.text().starts_with("# Mine"), "{remedy}\n{}", kept.text());
                kinds.insert(remedy["kind"].as_str().unwrap().to_owned());
            }
        }
    }
    let all = ["antenna", "distance", "duty-cycle", "gain", "method", "not-together", "power", "rules"];
    assert_eq!(Vec::from_iter(kinds), all);
}

fn kept(text: &str, what_if: &WhatIf) -> Result<Draft, rfexpo::Error> {
    Draft::new("d.yaml", text)?.with_what_if(&evaluate(text), what_if)
}

fn radio(keys: &str) -> String {
    format!(
        "device: {{name: A}}\nexposure: {{distance: 20 cm}}\nrules: {{fcc-d04: mpe}}\nradios: [{{name: BLE, {keys}}}]\n"
    )
}

#[test]
fn a_what_if_that_is_kept_gives_what_it_showed() -> Result<(), rfexpo::Error> {
    let what_if = WhatIf::new()
        .with_power("10 dB")?
        .with_gain("-10 dB")?
        .with_duty_cycle("1/4")?
        .with_distance("10 in")?;
    for keys in ["power: 1 W, gain: 0 dBi", "eirp: 30 dBm, gain: 2 dBi, duty_cycle: 1 %, distance: 1 m"] {
        // 1000 mW × 25 % / (4π × 25.4² cm²), against 1 mW/cm².
        let expected = 0.030_836;
        let shown: Value = serde_json::from_str(&evaluate(&radio(keys)).outlook(&what_if)?).unwrap();
        assert_close(&shown["markets"][0]["bars"][0]["ratio"], expected);
        assert_close(
            &json(&evaluate(kept(&radio(keys), &what_if)?.text()))["assessments"][0]["highest_ratio"],
            expected,
        );
    }
    Ok(())
}

#[test]
fn no_measurement_is_made_up_or_left_standing_beside_more_exposure() -> Result<(), rfexpo::Error> {
    let lower = WhatIf::new().with_power("-3 dB")?;
    assert_eq!(
        kept(&radio("power: 10 dBm, measured: 9 dBm, gain: 0 dBi"), &lower)?.text(),
        radio("power: 7 dBm, gain: 0 dBi")
    );
    let above = kept(&radio("power: 10 dBm, measured: 13 dBm, gain: 0 dBi"), &lower)?;
    assert!(
        above.text().contains("7 dBm, measured: 13 dBm")
            && above.findings()[0].message.contains("measure again")
    );

    let measured = radio("power: 10 dBm, gain: 0 dBi, duty_cycle: 10 %, evaluated: 0.1 mW/cm2");
    assert!(
        kept(&measured, &lower)?
            .text()
            .contains("7 dBm, gain: 0 dBi, duty_cycle: 10 %, evaluated: 0.1 mW/cm2")
    );
    let new = WhatIf::new;
    for more in [
        new().with_power("1 dB")?,
        new().with_gain("1 dB")?,
        new().with_duty_cycle("11 %")?,
        new().with_distance("19 cm")?,
    ] {
        assert!(kept(&measured, &more).is_err(), "{more:?}");
    }
    Ok(())
}

fn after_advice(text: &str, kind: &str) -> String {
    let evaluation = evaluate(text);
    let remedies = json(&evaluation)["assessments"][0]["remedies"].take();
    let index = remedies.as_array().unwrap().iter().position(|remedy| remedy["kind"] == kind).unwrap();
    Draft::new("d.yaml", text).unwrap().with_remedy(&evaluation, 0, index).unwrap().text().to_owned()
}

#[test]
fn advice_leaves_a_mode_and_an_antenna_that_pass_as_they_are() {
    // 10 W is 2.99 dB above the 5026.5 mW that pass, which are 50.2 % of it.
    let modes = |keys: &str| {
        radio(&format!(
            "power: 40 dBm, gain: 0 dBi, modes: [{{frequency: 2440 MHz{keys}}}, {{frequency: 2480 MHz, power: 9 dBm}}]"
        ))
    };
    assert_eq!(after_advice(&modes(""), "power"), modes(", power: 37.01 dBm"));
    assert_eq!(after_advice(&modes(""), "duty-cycle"), modes(", duty_cycle: 50.2 %"));

    let antennas = |high: &str, near: &str| {
        radio(&format!(
            "power: 1 W, antennas: [{{name: A, gain: {high} dBi, cable_loss: 1 dB}}, {{name: B, gain: {near} dBi}}, {{name: C, gain: 1 dBi}}]"
        ))
    };
    assert_eq!(after_advice(&antennas("11", "9"), "gain"), antennas("8.01", "7.01"));
}

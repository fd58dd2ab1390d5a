//! Antennas, markets, groups of modes, the greatest gain and the optional distance.
//!
//! At 20 cm, 1 mW/cm² is an EIRP of 4π × 20² = 5026.5 mW.

use crate::support::{
    assert_close, assessment, evaluate, evaluate_file, fixture, folder_with, json, row, text, try_evaluate,
};
use rfexpo::Format;

const MPE: &str = "exposure: {distance: 20 cm}\nrules: {fcc-d04: mpe}\n";
const ANTENNAS: &str = "antennas: [{name: Chip, gain: 2.5 dBi}, {name: Dipole, cable_loss: 1 dB, gain: {600-1000 MHz: 3 dBi, 1700-2700 MHz: 5 dBi}}]";

fn error(yaml: &str) -> String {
    try_evaluate(yaml).expect_err("it is refused").to_string()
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

#[test]
fn a_spectral_level_fills_its_bandwidth_or_else_its_range() {
    let eirp = |keys: &str| row("fcc-d04: mpe", &format!("distance: 20 cm, {keys}"))["eirp_dbm"].take();
    // 10 log 499.2 = 26.983, and 10 log(20 000 / 3) = 38.239.
    assert_close(&eirp("frequency: 6489.6 MHz, eirp: -41.3 dBm/MHz, bandwidth: 499.2 MHz"), -14.317);
    assert_close(&eirp("frequency: 6240-6739.2 MHz, eirp: -41.3 ± 1 dBm/MHz"), -13.317);
    assert_close(&eirp("frequency: 2440 MHz, power: -20 dBm/3kHz, gain: 2 dBi, bandwidth: 20 MHz"), 20.239);
    assert_close(&eirp("frequency: 2440 MHz, eirp: 10 dBm/MHz, bandwidth: 100 kHz"), 10.0);
    let alone = format!("{MPE}radios: [{{name: UWB, frequency: 6489.6 MHz, eirp: -41.3 dBm/MHz}}]");
    assert!(error(&alone).contains("needs a `bandwidth`"));
}

#[test]
fn of_several_radiated_levels_the_highest_counts_unless_they_are_chains() {
    let eirp = |keys: &str| {
        row("fcc-d04: mpe", &format!("distance: 20 cm, frequency: 900 MHz, {keys}"))["eirp_dbm"].take()
    };
    // 95.23 dBµV/m at 3 m is 0 dBm, and at 10 m it is 10.46 dBm.
    assert_close(&eirp("field_strength: [100 dBuV/m @ 3 m, 95.23 dBuV/m @ 10 m]"), 10.459);
    assert_close(&eirp("eirp: [9 dBm, 11 dBm], erp: 10 dBm"), 12.15);
    assert_close(&eirp("eirp: [10 dBm, 10 dBm], gain: 0 dBi, mimo: uncorrelated"), 13.01);
}

#[test]
fn a_table_takes_markets_antennas_the_greatest_gain_and_spectral_levels() {
    let rows = |keys: &str, table: &str| {
        let yaml = format!("device: {{name: D}}\n{MPE}radios: [{{name: R, modes: t.csv, {keys}}}]");
        let folder = folder_with(&[("d.yaml", &yaml), ("t.csv", table)]);
        json(&evaluate_file(&folder.path().join("d.yaml")))["assessments"][0]["rows"].take()
    };
    let by_market = rows(
        ANTENNAS,
        "Band,Power (dBm),Markets,Duty cycle\nLTE Band 2,18~20,\"US, CA\",1:10\nLTE Band 20,30,EU,-3 dB\n",
    );
    assert_eq!((by_market.as_array().unwrap().len(), &by_market[0]["antenna"]), (1, &"Dipole".into()));
    assert_close(&by_market[0]["eirp_dbm"], 14.0);
    assert_close(&rows("", "Band,Power (dBm),Gain (dBi)\nLTE Band 2,30,max\n")[0]["gain_dbi"], 7.01);
    let spectral =
        rows("", "Mode,Frequency (MHz),Bandwidth (MHz),EIRP density (dBm/MHz)\nCh 5,6489.6,499.2,-41.3\n");
    assert_close(&spectral[0]["eirp_dbm"], -14.317);
    let beside = rows("gain: 0 dBi", "Frequency (MHz),Power (dBm),PSD (dBm/MHz)\n5180-5240,17,5\n");
    assert_close(&beside[0]["eirp_dbm"], 17.0);
}

#[test]
fn models_modules_and_factories_are_printed() {
    let evaluation = evaluate(&format!(
        "{MPE}radios: [{{name: BLE, eirp: 1 mW}}]\nfactory: [North Works, {{name: South Works, address: 2 Example Road}}]
device: {{name: D, model: [A1, A2], contains: [2ABCD-M1, {{fcc_id: 2ABCD-M2, ised_id: 12345-M2}}]}}"
    ));
    let device = &json(&evaluation)["device"];
    assert_eq!((&device["model"], &device["models"][1]), (&"A1, A2".into(), &"A2".into()));
    let markdown = text(&evaluation, Format::Markdown);
    for printed in ["A1, A2", "FCC ID 2ABCD-M1", "IC 12345-M2", "North Works", "2 Example Road"] {
        assert!(markdown.contains(printed), "{printed}");
    }
}

#[test]
fn the_terminal_gives_the_results_of_its_modes_written_out_antenna_by_antenna() {
    let short = json(&evaluate_file(&fixture("devices/terminal.yaml")));
    let cellular = |mhz: f64| match mhz {
        ..1000.0 => [(0.5, 0.0), (2.0, 0.0), (3.0, 1.2)],
        ..3000.0 => [(2.1, 0.0), (3.5, 0.0), (4.5, 1.2)],
        _ => [(3.0, 0.0), (4.0, 0.0), (5.0, 1.2)],
    };
    let mut radios: Vec<(&str, Vec<String>)> = Vec::new();
    for source in short["sources"].as_array().unwrap() {
        let (radio, band) = (source["radio"].as_str().unwrap(), source["band_text"].as_str().unwrap());
        let levels: Vec<String> = match radio {
            "LTE" | "NR" => cellular(source["bands"][0]["low_mhz"].as_f64().unwrap())
                .map(|(gain, loss)| format!("power: 24 dBm, gain: {gain} dBi, cable_loss: {loss} dB"))
                .into(),
            "BLE" => vec!["power: 8 dBm, gain: 2 dBi".into()],
            "NFC" => vec!["field_strength: 62 dBuV/m @ 3 m".into()],
            "UWB" => vec!["eirp: -14.3 dBm".into()],
            _ => ["[3 dBi, 3.5 dBi]", "[5 dBi, 5 dBi]"]
                .map(|gains| format!("power: [17 dBm, 17 dBm], gain: {gains}, mimo: correlated"))
                .into(),
        };
        if radios.last().is_none_or(|last| last.0 != radio) {
            radios.push((radio, Vec::new()));
        }
        let modes = &mut radios.last_mut().unwrap().1;
        for level in levels {
            modes.push(format!("{{name: M{}, frequency: {band} MHz, {level}}}", modes.len()));
        }
    }
    let radios: String = radios
        .iter()
        .map(|(name, modes)| format!("- {{name: {name}, modes: [{}]}}\n", modes.join(", ")))
        .collect();
    let file = std::fs::read_to_string(fixture("devices/terminal.yaml")).unwrap();
    let groups = &file[file.find("simultaneous").unwrap()..];
    let long = json(&evaluate(&format!(
        "exposure: {{distance: 30 cm}}\nrules: [fcc-d04, ised-6]\nradios:\n{radios}{groups}"
    )));
    assert_eq!(long["sources"].as_array().unwrap().len(), 22 * 3 + 9 * 2 + 3);
    for market in ["/assessments/0", "/assessments/1"] {
        for figure in ["highest_ratio", "simultaneous/0/sum", "simultaneous/1/sum"] {
            let path = format!("{market}/{figure}");
            assert_close(short.pointer(&path).unwrap(), long.pointer(&path).unwrap().as_f64().unwrap());
        }
    }
}

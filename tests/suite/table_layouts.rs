//! Each kind of layout, and each place where a figure may hide, with what it must read as.
//!
//! A table's cells are parted by `|`. Expected levels are by arithmetic in dB.

use crate::support::{folder_with, json};
use rfexpo::Severity;

/// Each mode's frequencies and time-averaged EIRP in dBm, and the codes of the warnings.
fn reading(table: &str, keys: &str) -> (String, Vec<&'static str>) {
    let yaml = format!(
        "device: {{name: Example}}\nexposure: {{distance: 20 cm}}\nrules: {{fcc-d04: mpe}}\nradios:\n- {{name: Radio, modes: t.csv, {keys}}}"
    );
    let folder = folder_with(&[("device.yaml", &yaml), ("t.csv", table)]);
    let evaluation = match rfexpo::load(folder.path().join("device.yaml")).and_then(rfexpo::assess) {
        Ok(evaluation) => evaluation,
        Err(error) => return (error.to_string(), Vec::new()),
    };
    let mode = |row: &serde_json::Value| match row["eirp_dbm"].as_f64().filter(|_| row["unit"] != "W/kg") {
        Some(eirp) => format!("{}: {eirp:.1}", row["band_text"].as_str().unwrap()),
        None => format!(
            "{}: {:.2} W/kg",
            row["band_text"].as_str().unwrap(),
            row["value"].as_f64().unwrap_or(f64::NAN)
        ),
    };
    let modes: Vec<String> =
        json(&evaluation)["assessments"][0]["rows"].as_array().unwrap().iter().map(mode).collect();
    let warnings = evaluation.findings().iter().filter(|finding| finding.severity == Severity::Warning);
    let mut codes: Vec<_> = warnings.map(|finding| finding.code).collect();
    codes.dedup();
    (modes.join(", "), codes)
}

#[track_caller]
fn assert_read(cases: &[(&str, &str, &str, &[&str])]) {
    let wrong = cases.iter().filter_map(|(table, keys, modes, codes)| {
        let actual = reading(table, keys);
        (actual != ((*modes).to_owned(), codes.to_vec()))
            .then(|| format!("{table}\n  wanted {modes} {codes:?}, got {actual:?}\n"))
    });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "\n{wrong}");
}

const G2: &str = "gain: 2 dBi";
const MISMATCH: &[&str] = &["column-mismatch"];
const DOUBT: &[&str] = &["doubtful-reading"];
const NO_ARRAY_GAIN: &[&str] = &["mimo-undeclared"];

#[rustfmt::skip]
#[test]
fn channels_and_bands_may_run_across_the_columns_or_the_quantities_down_them() {
    assert_read(&[
        ("Mode|Power (dBm)|||Tune-up (dBm)\n|Low|Mid|High|\nGFSK|6.1|7.8|6.4|8", "gain: 2 dBi, frequency: 2402-2480 MHz", "2402–2480: 10.0", &[]),
        ("Mode|Power (dBm)|\n|2412 MHz|2462 MHz\n802.11b|16|17", G2, "2412: 18.0, 2462: 19.0", &[]),
        ("Conducted power (dBm)\nMode|CH 1|CH 11\n802.11g|16|17", G2, "2412: 18.0, 2462: 19.0", &[]),
        ("Mode|Tune-up power (dBm)|\n|LTE Band 2|LTE Band 5\nQPSK|23|24\nGain (dBi)|3|1", "", "1850–1910: 26.0, 824–849: 25.0", &[]),
        ("Band|WCDMA Band V||\nTX channel|4132|4233|Tune-up (dBm)\nRX channel|4357|4458|\nFrequency (MHz)|826.4|846.6|\nRMC|22.5|22.9|24", G2, "826.4: 26.0, 846.6: 26.0", &[]),
        ("Power (Unit: dBm)\nMode|Channel/Frequency (MHz)||Tune-up\n|23060/704|23130/711|\nQPSK|22.5|22.9|23.5", G2, "704: 25.5, 711: 25.5", &[]),
        ("Channel|Lowest|Highest\nFrequency (MHz)|2402|2480\nTarget (dBm)|5|6\nTolerance (dB)|1|1.5", G2, "2402: 8.0, 2480: 9.5", &[]),
        ("Parameter|Unit|LoRa|BLE\nFrequency|MHz|915|2440\nOutput power|mW|100|10\nAntenna gain|dBi|3|1\nDuty cycle|%|10|100", "", "915: 13.0, 2440: 11.0", &[]),
        ("802.11b\nChannel|Channel 1|Channel 6\nTarget (dBm)|15|16\nTolerance ±(dB)|1|1\n802.11g\nChannel|Channel 1|Channel 6\nTarget (dBm)|13|14\nTolerance ±(dB)|1|1", G2, "2412: 18.0, 2437: 19.0, 2412: 16.0, 2437: 17.0", &[]),
    ]);
}

#[rustfmt::skip]
#[test]
fn chains_add_up_and_alternative_antennas_do_not() {
    assert_read(&[
        ("Mode|Frequency (MHz)|Power (dBm)||\n||Ant 1|Ant 2|Total\n802.11g|2412|15|16|-\nHT20|2437|14|14|17.01", G2, "2412: 18.0, 2437: 19.0", &[]),
        ("Mode|Frequency (MHz)|Chain 0 (dBm)|Chain 1 (dBm)|Total (dBm)\nHT20|2437|14|14|15", G2, "2437: 19.0", &["column-mismatch", "mimo-undeclared"]),
        ("Mode|Antenna|Frequency (MHz)|Power (dBm)\nHE20 MIMO|A|5180|20\nHE20 MIMO|B|5180|20", G2, "5180: 25.0", NO_ARRAY_GAIN),
        ("Mode|Chain|Frequency (MHz)|Power (dBm)\nHE20|0|5180|20\n|1||20\n|Total||23.01", G2, "5180: 25.0", &[]),
        ("Mode|Antenna|Frequency (MHz)|Power (dBm)\nHE20|Ant1|5180|20\nHE20|Ant2|5180|20", G2, "5180: 25.0", &["doubtful-reading", "mimo-undeclared"]),
        ("Mode|Antenna|Frequency (MHz)|Power (dBm)|Gain (dBi)\nHE20 SISO|Ant1|5180|20|1\nHE20 SISO|Ant2|5180|19|4", "", "5180: 21.0, 5180: 23.0", &[]),
        ("Mode|Antenna|Frequency (MHz)|Power (dBm)|Gain (dBi)\nLoRa|Whip|915|20|1\nLoRa|Panel|915|20|4", "", "915: 21.0, 915: 24.0", &[]),
        ("Mode|Frequency (MHz)|Ant 1 (dBm)|Ant 2 (dBm)|Ant 1 gain (dBi)|Ant 2 gain (dBi)\nHE20 beamforming|5180|20|20|3|3", "", "5180: 29.0", &[]),
        ("Mode|Frequency (MHz)|Per chain (4TX)|\n||Power (dBm)|Gain (dBi)\nHE80|5210|20|3", "", "5210: 29.0", NO_ARRAY_GAIN),
        ("Mode|Frequency (MHz)|Measured (dBm)||Tune-up (dBm)\n||Ant 1|Ant 2|\nMIMO|5180|16.2|16.4|17", "gain: 2 dBi, mimo: uncorrelated", "5180: 22.0", &[]),
        ("Mode|Frequency (MHz)|Total power (dBm)|Antenna gain (dBi)|Beamforming gain (dB)\nHE20|5180|20|3|3", "", "5180: 26.0", &[]),
    ]);
}

#[rustfmt::skip]
#[test]
fn ranges_channels_marks_and_languages_are_read() {
    assert_read(&[
        ("Mode|Frequency range (MHz)|||Power (dBm)\nLoRa|902|~|928|20", G2, "902–928: 22.0", &[]),
        ("Mode|Frequency range (MHz)||Power (dBm)\nLoRa|902|928|20", G2, "902–928: 22.0", &[]),
        ("Mode|Frequency (MHz)|Tune-up (dBm)\nGFSK|2440|-2~0\nGFSK|2480|3 to 5", G2, "2440: 2.0, 2480: 7.0", &[]),
        ("Mode|Channel / Frequency (MHz)|Power (dBm)\nRMC|4132/826.4|24\nRMC|9262 (1852.4)|23", G2, "826.4: 26.0, 1852.4: 25.0", &[]),
        ("Band|Uplink (MHz)|Downlink (MHz)|Power (dBm)\nLTE 13|777-787|746-756|24", G2, "777–787: 26.0", &[]),
        ("Band|Target (dBm)|Tolerance (dB)\nLTE Band 71|23|+2/-3", G2, "663–698: 27.0", &[]),
        ("Mode|Frequency (MHz)*|Power (dBm) Note 1|Gain (dBi)²\nA|2440|17*|3(1)\n(1) Peak gain of the sample", "", "2440: 20.0", &[]),
        ("模式|频率（MHz）|目标功率（dBm）|容差（dB）|天线增益 Antenna gain (dBi)\nGFSK|2440|4|±1|2.5", "", "2440: 7.5", &[]),
        ("No.|Mode|RB size|Emission designator|Plot #|Frequency (MHz)|Power (dBm)|Limit (dBm)|Verdict\n1|QPSK|25|4M50G7D|17|1880|23|33|Pass", G2, "1880: 25.0", &[]),
        ("Frequency (MHz)|Power (dBm)\nLoRa\n915|20\nFSK\n920|14", G2, "915: 22.0, 920: 16.0", &[]),
    ]);
}

#[rustfmt::skip]
#[test]
fn several_tables_share_a_sheet() {
    assert_read(&[
        ("Low band\nMode|Frequency (MHz)|Power (dBm)\nA|2440|10\n\nHigh band\nFrequency (MHz)|Gain (dBi)|Power (mW)\n5745|5|100", G2, "2440: 12.0, 5745: 25.0", &[]),
        ("Mode|Frequency (MHz)|Power (dBm)||Mode|Frequency (MHz)|Power (dBm)\nA|2440|10||B|5745|12\nC|2480|11", G2, "2440: 12.0, 2480: 13.0, 5745: 14.0", &[]),
        ("Frequency (MHz)|Gain (dBi)\n2400-2500|3\n5150-5850|6\n\nMode|Frequency (MHz)|Power (dBm)\nA|2440|10\nB|5745|12", "", "2440: 13.0, 5745: 18.0", &[]),
    ]);
}

#[rustfmt::skip]
#[test]
fn peak_burst_and_time_averaged_powers_are_told_apart() {
    assert_read(&[
        ("Frequency (MHz)|Peak power (dBm)|Average power (dBm)|Tune-up (dBm)\n2412|23.1|14.6|16", G2, "2412: 18.0", &[]),
        ("Frequency (MHz)|Peak power (dBm)|Tune-up (dBm)\n2412|23|16", G2, "2412: 25.0", &["measured-above-tune-up"]),
        ("Mode|Frequency (MHz)|Burst average (dBm)|Tune-up (dBm)|Frame average (dBm)\nGPRS 2 slots|848.8|30.79|32|24.77", G2, "848.8: 28.0", &[]),
        ("Mode|Frequency (MHz)|Tune-up (dBm)|Duty factor (dB)\nGPRS 4 slots|836|28|-3.01", G2, "836: 27.0", &[]),
        ("Frequency (MHz)|Source-based time averaging|\n|Measured (dBm)|Tune-up (dBm)\n836|24|25", "gain: 2 dBi, duty_cycle: 25 %", "836: 27.0", &[]),
        ("Frequency (MHz)|Peak power (dBm)|Duty cycle (%)|Average power (dBm)\n915|20|10|10", G2, "915: 12.0", &[]),
        ("Frequency (MHz)|Average power (dBm)|Duty cycle (%)\n915|20|10", G2, "915: 22.0", DOUBT),
        ("Frequency (MHz)|Power (dBm)|Duty cycle (%)|Time-averaged power (dBm)\n915|20|10|17", G2, "915: 19.0", MISMATCH),
        ("Frequency (MHz)|Reading (dBm)|Cable loss (dB)|Duty factor (dB)|Conducted power (dBm)\n2412|10|1.5|0.5|12", G2, "2412: 14.0", &[]),
        ("Frequency (MHz)|Measured (dBm)|Duty factor (dB)\n2412|10|2", G2, "2412: 14.0", DOUBT),
    ]);
}

#[rustfmt::skip]
#[test]
fn no_word_of_a_heading_drops_its_figures() {
    assert_read(&[
        ("Frequency (MHz)|Average power (dBm)|Tune-up limit (dBm)\n2440|4|7", G2, "2440: 9.0", &[]),
        ("Frequency (MHz)|Measured (dBm)|Power limit (dBm)\n2440|4|7", G2, "2440: 9.0", DOUBT),
        ("Frequency (MHz)|Power (dBm)|Gain for calculation (dBi)\n2440|10|8", G2, "2440: 18.0", &[]),
        ("Frequency (MHz)|Power (dBm)|Calculated EIRP (dBm)\n2440|10|18", G2, "2440: 18.0", MISMATCH),
        ("Frequency (MHz)|Power (dBm)|Result (mW)\n2440|10|100", G2, "2440: 22.0", MISMATCH),
        ("Frequency (MHz)|Power (dBm)|Vermogen (dBm)\n2440|10|13", G2, "2440: 15.0", DOUBT),
        ("Frequency (MHz)|Power (dBm)|Vermogen (dBm)\n2440|10|13", "gain: 2 dBi, columns: {Vermogen: ignore}", "2440: 12.0", &[]),
        ("Frequency (MHz)|Power (dBm)|Vermogen\n2440|10|13", G2, "2440: 12.0", &["figure-unread"]),
        ("Frequency (MHz)|Power (dBm)|Power (mW)\n2440|10|see plot", G2, "2440: 12.0", &["figure-unread"]),
        ("Frequency (MHz)|Modulated average (dBm)|\n|Nominal|Maximum\n2440|10|11", G2, "2440: 13.0", &[]),
        ("Frequency (MHz)|Target (dBm)|Tolerance (dB)|Tune-up power (dBm)\n2440|10|1|11", G2, "2440: 13.0", &[]),
        ("Frequency (MHz)|Power (dBm)|Tolerance (dB)|Tune-up EIRP (dBm)|SAR test\n2440|10|1|13|No", G2, "2440: 13.0", &[]),
        ("Frequency (MHz)|Measured (dBm)|Upper tolerance limit (dBm)\n2440|10|12", G2, "2440: 14.0", &[]),
        ("Frequency (MHz)|Measured (dBm)|Max tune-up (dBm)|Measured SAR (W/kg)\n1880|21|24|0.5", "distance: 5 mm", "1880: 1.00 W/kg", &[]),
        ("Frequency (MHz)|Measured (dBm)|Max tune-up (dBm)|Measured SAR (W/kg)|Reported SAR (W/kg)\n1880|21|24|0.5|0.6", "distance: 5 mm", "1880: 1.00 W/kg", MISMATCH),
        ("Frequency (MHz)|SAR 10 g (W/kg)\n1880|0.5", "distance: 5 mm", "1880: NaN W/kg", &[]),
        ("Frequency (MHz)|SAR 1 g (W/kg)|SAR 10 g (W/kg)\n1880|0.9|0.5", "distance: 5 mm", "1880: 0.90 W/kg", &[]),
    ]);
}

#[rustfmt::skip]
#[test]
fn a_figure_in_a_title_a_footnote_or_a_text_cell_counts() {
    assert_read(&[
        ("Antenna gain: 6 dBi\nTolerance|±1.5 dB\nFrequency (MHz)|Target (dBm)\n2440|10", G2, "2440: 17.5", MISMATCH),
        ("Antenna gain (dBi)|6\nFrequency (MHz)|Power (dBm)\n2440|10", "", "2440: 16.0", &[]),
        ("Antenna gain: 6 dBi\nFrequency (MHz)|Power (dBm)\n2440|10", "gain: 2 dBi, columns: {Antenna gain: ignore}", "2440: 12.0", &[]),
        ("Frequency (MHz)|Target (dBm)\n2440|10\nRemark: the production spread is +/-2 dB.", G2, "2440: 14.0", &[]),
        ("Frequency (MHz)|Max tune-up (dBm)\n2440|10\nNote: a tolerance of ±1 dB is included; the uncertainty is ±3 dB", G2, "2440: 12.0", &[]),
        ("Frequency (MHz)|Power (dBm)\n2440|10\n5745|10\nNote: the gain is 3 dBi at 2.4 GHz; 5 dBi at 5 GHz", "", "2440: 13.0, 5745: 15.0", &[]),
        ("Frequency (MHz)|Power (dBm)\n2440|10\n2480|12\nNote: boost mode raises the output to 20 dBm", G2, "2440: 12.0, 2480: 22.0", MISMATCH),
        ("Frequency (MHz)|Power (dBm)\n2440|10\nNote: it also transmits at 5745 MHz", G2, "2440: 12.0", &["figure-unread"]),
        ("Frequency (MHz)|Power (dBm)|Antenna\n2440|10|Yagi 12 dBi", G2, "2440: 22.0", MISMATCH),
        ("Frequency (MHz)|Power (dBm)|Remark\n2440|10|up to 14 dBm in boost", G2, "2440: 16.0", MISMATCH),
        ("Frequency (MHz)|Target (dBm, ±2 dB)\n2440|10", G2, "2440: 14.0", &[]),
        ("Frequency (MHz)|Power (dBm)\n2440|10\nNote: the powers are per chain (2TX)", G2, "2440: 15.0", NO_ARRAY_GAIN),
        ("Mode|Channel|Power (dBm)\n802.11a|165|10", "gain: 2 dBi, frequency: 2412-2462 MHz", "2412–2462; 5825: 12.0", &["band-mismatch"]),
    ]);
}

#[test]
fn the_distance_of_a_measurement_is_not_the_separation() {
    for heading in ["Test distance (m)", "Distance (m)"] {
        let table = format!("Frequency (MHz),Field strength (dBuV/m),{heading}\n2440,95.23,3");
        let yaml =
            "device: {name: A}\nexposure: {distance: 5 mm}\nradios: [{name: R, gain: 0 dBi, modes: t.csv}]";
        let folder = folder_with(&[("device.yaml", yaml), ("t.csv", &table)]);
        let row = &json(&crate::support::evaluate_file(&folder.path().join("device.yaml")))["assessments"][0]
            ["rows"][0];
        assert_eq!(row["distance_cm"], 0.5);
        crate::support::assert_close(&row["eirp_mw"], 1.0);
    }
}

#[test]
fn following_a_hint_ends_its_warning() {
    for table in [
        "Frequency (MHz)|Vermogen (dBm)\n2440|10",
        "Frequency (MHz)|Power (dBm)|Foo (dB)\n2440|10|1",
        "Frequency (MHz)|Power (dBm)|Foo\n2440|10|7",
        "Frequency (MHz)|Power (dBm)|Test distance (cm)\n2440|10|30",
        "Frequency (MHz)|Output|\n|Power (dBm)|EIRP (dBm)\n2440|10|19",
        "Frequency (MHz)|Measured (dBm)|Power limit (dBm)\n2440|4|7",
        "Frequency (MHz)|Power (dBm)\n2440|10\nNote: an earlier sample had an antenna with 9 dBi",
    ] {
        let yaml =
            "device: {name: A}\nexposure: {distance: 20 cm}\nradios: [{name: R, gain: 2 dBi, modes: t.csv}]";
        let folder = folder_with(&[("device.yaml", yaml), ("t.csv", table)]);
        let hint =
            crate::support::evaluate_file(&folder.path().join("device.yaml")).findings()[0].hint.clone();
        let mapping = hint
            .split('`')
            .find(|part| part.starts_with("columns:"))
            .unwrap_or_else(|| panic!("{table}: {hint}"));
        let (modes, codes) = reading(table, &format!("{G2}, {mapping}"));
        assert!(modes.starts_with("2440: ") && codes.is_empty(), "{table}: {hint}: {modes} {codes:?}");
    }
}

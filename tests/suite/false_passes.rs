//! Device files that are easy to judge too kindly.

use crate::support::{assert_close, assessment, evaluate, json, row, text, try_evaluate};
use rfexpo::Format;

fn radio(rules: &str, keys: &str) -> String {
    format!("rules: [{rules}]\nradios: [{{name: Radio, {keys}}}]")
}

fn has_finding(yaml: &str, code: &str) -> bool {
    evaluate(yaml).findings().iter().any(|finding| finding.code == code)
}

#[test]
fn a_timed_duty_cycle_takes_the_busiest_window_of_each_rule_set() {
    // The EU's window is 42.64 s at 77 GHz, and Canada's 50.59 s.
    for (rules, frequency, duty, share) in [
        ("fcc-d04", "900 MHz", "2 min / 4 min", 4.0 / 6.0),
        ("eu-1999", "900 MHz", "20 s / 5 min", 40.0 / 360.0),
        ("ised-6", "900 MHz", "1 min / 30 min", 1.0 / 6.0),
        ("eu-1999", "77 GHz", "20 s / 5 min", 20.0 / 42.64),
        ("ised-5", "77 GHz", "20 s / 5 min", 20.0 / 50.59),
        ("au-s1", "77 GHz", "20 s / 5 min", 40.0 / 360.0),
        ("eu-1999", "77 GHz", "10 %", 0.1),
        // Inside the range lies a window of 50 s, which holds two bursts.
        ("eu-1999", "60-77 GHz", "5 s / 45 s", 0.2),
    ] {
        let keys = format!("frequency: {frequency}, eirp: 1 W, distance: 1 m, duty_cycle: {duty}");
        let result = row(&format!("{rules}: mpe"), &keys);
        assert_close(&result["duty_cycle"], share);
        assert_close(&result["eirp_mw"], 1000.0 * share);
    }
}

#[test]
fn each_chapter_shows_the_duty_cycle_that_it_used() {
    let keys = "frequency: 77 GHz, eirp: 40 dBm, gain: 9 dBi, distance: 20 cm, duty_cycle: 30 s / 5 min";
    let evaluation = evaluate(&radio("fcc-d04, eu-1999", keys));
    let verdicts = [0, 1].map(|index| json(&evaluation)["assessments"][index]["pass"] == true);
    assert_eq!(verdicts, [true, false]);
    let report = text(&evaluation, Format::Markdown);
    assert!(report.contains("duty cycle of 16.67 %") && report.contains("duty cycle of 70.35 %"), "{report}");
    assert!(evaluation.explanation().contains("(1 × 30 + min(30, 360 - 1 × 300)) / 360"));
}

#[test]
fn a_key_of_the_radio_is_used_or_warned_of() {
    let yaml = |own: &str, modes: &str| {
        radio(
            "fcc-d04",
            &format!("frequency: 5500 MHz, distance: 20 cm, gain: 3 dBi, {own}, modes: [{modes}]"),
        )
    };
    for (modes, dbi, warned) in [
        ("{power: 20 dBm, measured: [15 dBm, 15 dBm, 15 dBm]}", 7.771, false),
        ("{power: 20 dBm}", 6.010, true),
        ("{power: 20 dBm}, {power: [17 dBm, 17 dBm]}", 3.0, true),
    ] {
        let yaml = yaml("mimo: correlated", modes);
        assert_close(&assessment(&yaml)["rows"][0]["gain_dbi"], dbi);
        assert_eq!(has_finding(&yaml, "mimo-chains"), warned, "{modes}");
    }
    for (own, mode, code) in [
        ("eirp: 40 dBm", "{power: 20 dBm}", "key-unused"),
        ("evaluated: 2 mW/cm2", "{power: 20 dBm}", "key-unused"),
        ("field_strength: 90 dBuV/m ± 3 dB @ 3 m", "{field_strength: 90 dBuV/m @ 3 m}", "tolerance-dropped"),
        ("measured: [16 dBm, 16 dBm]", "{power: 20 dBm}", "mimo-undeclared"),
    ] {
        assert!(has_finding(&yaml(own, mode), code), "{own}");
    }
    assert!(!has_finding(&yaml("power: 22 dBm", "{power: 20 dBm}"), "key-unused"));
}

#[test]
fn measured_sar_is_scaled_up_and_never_down() {
    for (powers, w_kg, unscaled) in [
        ("power: 22 ± 1 dBm, measured: 20 dBm", 1.995, false),
        ("power: 20 dBm, measured: 21 dBm", 1.0, false),
        ("power: [20 dBm, 20 dBm], measured: [20 dBm, 18 dBm]", 1.585, false),
        ("power: 23 dBm, measured: 20 dBm, duty_cycle: 10 %", 1.995, false),
        ("power: 23 dBm", 1.0, true),
        ("measured: 20 dBm", 1.0, true),
    ] {
        let keys =
            format!("frequency: 1900 MHz, distance: 5 mm, {powers}, modes: [{{measured_sar: 1 W/kg}}]");
        let yaml = radio("fcc-d04", &keys);
        assert_close(&assessment(&yaml)["rows"][0]["value"], w_kg);
        assert_eq!(has_finding(&yaml, "sar-unscaled"), unscaled, "{powers}");
        let report = text(&evaluate(&yaml), Format::Markdown);
        assert!(report.contains("Scaling of measured SAR") && report.contains("Not scaled") == unscaled);
    }
    assert!(try_evaluate(&radio("fcc-d04", "frequency: 1 GHz, distance: 1 m, measured_sar: 1 V/m")).is_err());
}

#[test]
fn the_mass_of_a_sar_must_fit_its_limit() {
    let both = "[1.4 W/kg (1 g), 0.8 W/kg (10 g)]";
    for (rules, body, sar, verdict, value) in [
        ("fcc-d04", "head-body", "0.5 W/kg (10 g)", "evaluation-required", None),
        ("ised-6", "head-body", "0.5 W/kg 10g", "evaluation-required", None),
        ("fcc-d01", "extremity", "3 W/kg over 10 g", "compliant", Some(3.0)),
        ("eu-1999", "head-body", "'1-g SAR: 1.9 W/kg'", "compliant", Some(1.9)),
        ("eu-1999", "head-body", "2.5 W/kg 1g", "evaluation-required", None),
        ("fcc-d04", "head-body", both, "compliant", Some(1.4)),
        ("au-s1", "head-body", both, "compliant", Some(0.8)),
    ] {
        for key in ["evaluated", "measured_sar"] {
            let result =
                row(rules, &format!("frequency: 900 MHz, distance: 5 mm, body: {body}, {key}: {sar}"));
            assert_eq!(
                (result["verdict"].as_str(), result["value"].as_f64()),
                (Some(verdict), value),
                "{sar}"
            );
        }
    }
    assert!(
        try_evaluate(&radio("eu-1999", "frequency: 1 GHz, distance: 1 m, evaluated: 1 W/kg 5 g")).is_err()
    );
}

#[test]
fn exactly_20_cm_is_mobile_unless_declared_portable() {
    let radios = ["A", "B", "C"].map(|name| format!("{{name: {name}, frequency: 100 MHz, eirp: 300 mW}}"));
    let yaml = format!("rules: [ised-5]\nexposure: {{distance: 20 cm}}\nradios: [{}]", radios.join(", "));
    // Three times 0.3 W / (4π × 0.04 m²), against 1.291 W/m².
    assert_close(&assessment(&yaml)["simultaneous"][0]["sum"], 1.387);
    assert!(evaluate(&format!("{yaml}\ndevice: {{name: Example, category: portable}}")).passes());
}

#[test]
fn sar_alone_does_not_answer_for_nerve_stimulation() {
    for rules in ["eu-1999", "au-s1", "ised-5", "ised-6", "fcc-d04"] {
        let passes = |frequency| {
            row(rules, &format!("frequency: {frequency}, distance: 5 mm, evaluated: 0.02 W/kg"))["pass"]
                == true
        };
        assert_eq!(["140 kHz", "6-14 MHz"].map(passes), [rules == "fcc-d04"; 2], "{rules}");
        assert!(passes("13.56 MHz"), "{rules}");
    }
}

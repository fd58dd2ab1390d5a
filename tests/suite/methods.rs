//! Input forms, worst channels, `auto`, sums and margins. Expected values are separate arithmetic.

use crate::support::{assert_close, assessment, evaluate, row};
use serde_json::Value;

fn group(settings: &str, radios: &[&str]) -> Value {
    let radios: Vec<String> =
        radios.iter().zip('A'..).map(|(keys, name)| format!("{{name: {name}, {keys}}}")).collect();
    assessment(&format!("{settings}\nsimultaneous: all\nradios: [{}]", radios.join(", ")))
}

#[test]
fn the_built_in_reference_cases_agree() {
    let validation = rfexpo::selftest();
    let record = validation.to_markdown();
    assert!(
        validation.passes(),
        "{:#?}",
        record.lines().filter(|line| line.contains("differs")).collect::<Vec<_>>()
    );
    assert_eq!(record.lines().filter(|line| line.contains("threshold_mw")).count(), 107);
}

#[test]
fn gain_is_never_added_to_a_radiated_level() {
    let result = row(
        "fcc-d04: mpe",
        "frequency: 900 MHz, erp: 17.85 dBm, gain: -3 dBi, cable_loss: 1 dB, duty_cycle: 50 %, distance: 20 cm",
    );
    assert_close(&result["eirp_mw"], 50.0);
    assert_close(&result["conducted_mw"], 125.59);
}

#[test]
fn chains_add_in_milliwatts_and_take_their_directional_gain() {
    for (mimo, eirp) in [("correlated", 1732.5), ("uncorrelated", 1100.0), ("cdd", 2000.0)] {
        let keys = format!(
            "frequency: 5180 MHz, power: [20 dBm, 20 dBm], gain: [0 dBi, 10 dBi], mimo: {mimo}, distance: 20 cm"
        );
        assert_close(&row("fcc-d04: mpe", &keys)["eirp_mw"], eirp);
    }
}

#[test]
fn a_measured_power_counts_only_when_it_is_higher() {
    for (measured, evaluated) in [("9 dBm", 10.0), ("13 dBm", 19.953)] {
        let keys = format!(
            "frequency: 2440 MHz, power: 9 ± 1 dBm, measured: {measured}, gain: 0 dBi, distance: 20 cm"
        );
        assert_close(&row("fcc-d04: mpe", &keys)["eirp_mw"], evaluated);
    }
}

#[test]
fn the_worst_point_of_a_range_is_found_wherever_it_lies() {
    for (rules, range, distance, worst) in [
        ("fcc-d04: sar-threshold", "700-900", "1 cm", 900.0),
        ("fcc-d04: sar-threshold", "700-900", "10 cm", 700.0),
        ("ised-5: sar-exemption", "450-1900", "50 mm", 835.0),
        ("fcc-d04: mpe", "10-900", "10 m", 30.0),
        // The derivative of 4743.4/√f + f/3 is zero here.
        ("fcc-d01: sar-exclusion", "150-1400", "100 mm", 369.93),
    ] {
        let result =
            row(rules, &format!("frequency: {range} MHz, power: 1 mW, gain: 0 dBi, distance: {distance}"));
        assert_close(&result["frequency_mhz"], worst);
    }
}

#[test]
fn a_method_outside_its_range_gives_no_value() {
    let result =
        row("fcc-d04: sar-threshold", "frequency: 5925-6425 MHz, power: 0.1 mW, gain: 0 dBi, distance: 5 mm");
    assert_eq!(result["verdict"], "evaluation-required");
    assert!(result["value"].is_null() && result["ratio"].is_null());
    assert_eq!(result["reason"], "it covers 300 MHz to 6 GHz only");
}

#[test]
fn auto_prefers_an_exemption_then_the_lower_ratio() {
    for (keys, method, verdict) in [
        ("frequency: 13.56 MHz, power: -1 ± 1 dBm, distance: 5 mm", "one-milliwatt", "exempt"),
        ("frequency: 2440 MHz, power: 100 mW, distance: 20 cm", "sar-threshold", "exempt"),
        ("frequency: 2440 MHz, power: 100 mW, distance: 41 cm", "erp-threshold", "exempt"),
        ("frequency: 2440 MHz, power: 6 W, distance: 30 cm", "mpe", "compliant"),
        ("frequency: 2440 MHz, power: 60 W, distance: 30 cm", "mpe", "exceeds"),
        ("frequency: 2440 MHz, power: 100 mW, distance: 5 mm", "sar-threshold", "evaluation-required"),
        ("frequency: 2440 MHz, evaluated: 1.7 W/kg, distance: 5 mm", "evaluated", "exceeds"),
        ("frequency: 2440 MHz, evaluated: 0.01 mW/cm2, distance: 5 mm", "evaluated", "evaluation-required"),
    ] {
        let result = row("fcc-d04: auto", &format!("{keys}, gain: 0 dBi"));
        assert_eq!(
            (result["method"].as_str(), result["verdict"].as_str()),
            (Some(method), Some(verdict)),
            "{keys}"
        );
    }
}

#[test]
fn auto_moves_to_an_evaluation_when_only_that_saves_the_sum() {
    let radio = "frequency: 2440 MHz, power: 3 W, gain: 0 dBi, distance: 30 cm";
    let result = group("rules: [fcc-d04]", &[radio, radio]);
    assert_eq!(result["verdict"], "compliant");
    assert_close(&result["simultaneous"][0]["sum"], 0.53052);
}

#[test]
fn milliwatt_sources_pass_together_by_their_total_or_their_spacing() {
    let verdict = |options: &str, mw: f64| {
        let radio = format!("frequency: 13.56 MHz, power: {mw} mW, gain: 0 dBi, distance: 5 mm");
        group(&format!("options: {{{options}}}"), &[&radio, &radio])["verdict"].take()
    };
    assert_eq!(verdict("", 0.49), "exempt");
    assert_eq!(verdict("", 0.5), "evaluation-required");
    assert_eq!(verdict("antenna_spacing: 2 cm", 1.0), "exempt");
    assert_eq!(verdict("antenna_spacing: 19 mm", 1.0), "evaluation-required");
}

#[test]
fn a_source_without_a_term_keeps_its_group_from_passing() {
    let nfc = "frequency: 13.56 MHz, power: 0.1 mW, gain: 0 dBi, distance: 5 mm";
    let result =
        group("rules: [fcc-d04]", &[nfc, "frequency: 2440 MHz, power: 2 mW, gain: 0 dBi, distance: 5 mm"]);
    assert_eq!(result["verdict"], "evaluation-required");
    assert!(result["simultaneous"][0]["sum"].is_null());
}

#[test]
fn each_rule_set_sums_by_its_own_procedure() {
    let near = "frequency: 2450 MHz, power: 2 mW, gain: 0 dBi, distance: 5 mm";
    let far = "frequency: 2450 MHz, power: 500 mW, gain: 0 dBi, distance: 25 cm";
    // The far radio gives 0.063662 mW/cm², and 15.492 V/m.
    for (rules, sum) in [
        ("fcc-d04", 2.0 / 2.7438 + 500.0 / 3060.0),
        ("fcc-d01", 0.4 * 1.56525 / 7.5 / 1.6 + 0.063662),
        ("ised-6", 0.25 * 2.0 / 3.0 + 0.063662 / 0.54236),
        ("eu-1999", 2.0 / 20.0 + 240.0 / 3721.0),
        ("au-s1", 2.0 / 20.0 + 0.063662),
    ] {
        assert_close(&group(&format!("rules: [{rules}]"), &[near, far])["simultaneous"][0]["sum"], sum);
    }
}

#[test]
fn margins_show_where_a_row_and_a_group_just_pass() {
    let radio = "frequency: 2440 MHz, power: 1 W, gain: 0 dBi, distance: 20 cm";
    let result = group("rules: {fcc-d04: mpe}", &[radio, &format!("{radio}, service_limit: 2 W EIRP")]);
    for (field, expected) in [
        ("margin_db", 7.0127),
        ("min_distance_cm", 8.9206),
        ("max_gain_dbi", 7.0127),
        ("max_power_dbm", 37.0127),
        ("max_shared_gain_dbi", 6.0493),
    ] {
        assert_close(&result["rows"][0][field], expected);
    }
    assert_close(&result["rows"][1]["max_gain_dbi"], 10.0 * libm::log10(2.0));
    assert_close(&result["simultaneous"][0]["min_distance_cm"], 12.616);
    assert_close(&result["simultaneous"][0]["advised_distance_cm"], 20.0);
}

#[test]
fn check_says_what_would_pass() {
    let summary =
        evaluate("radios: [{name: Link, frequency: 2440 MHz, power: 10 W, gain: 0 dBi, distance: 20 cm}]")
            .summary();
    for advice in [
        "lower the power by 2.99 dB",
        "to at most -2.99 dBi",
        "keep at least 28.3 cm",
        "have the power density measured",
    ] {
        assert!(summary.contains(advice), "{summary}");
    }
}

#[test]
fn many_radios_of_thirty_modes_are_summed_without_trying_combinations() {
    let modes: Vec<String> = (1..=30).map(|mw| format!("{{power: {mw} mW}}")).collect();
    let radio = format!("frequency: 2440 MHz, gain: 0 dBi, distance: 20 cm, modes: [{}]", modes.join(", "));
    assert_close(
        &group("rules: {fcc-d04: sar-threshold}", &[radio.as_str(); 26])["simultaneous"][0]["sum"],
        26.0 * 30.0 / 3060.0,
    );
}

#[test]
fn allowances_for_a_portable_are_closed_to_a_mobile() {
    // 1000 mW into 12 dBi is 3.15 mW/cm² at 20 cm, though step b) would allow 1596 mW.
    let result = row("fcc-d01: auto", "frequency: 2450 MHz, power: 1000 mW, gain: 12 dBi, distance: 20 cm");
    assert_eq!(result["verdict"], "exceeds");
    let keys = "frequency: 2450 MHz, power: 5 W, gain: 2.15 dBi, distance: 20 cm, body: extremity";
    assert_close(&row("fcc-d04: sar-threshold", keys)["limit"], 3060.0);
}

#[test]
fn a_weak_chain_does_not_hide_one_measured_above_its_maximum() {
    let keys =
        "frequency: 2440 MHz, power: [10 mW, 10 mW], measured: [14 mW, 5 mW], gain: 0 dBi, distance: 20 cm";
    assert_close(&row("fcc-d04: mpe", keys)["eirp_mw"], 24.0);
}

#[test]
fn a_radiated_level_gets_advice_in_its_own_terms() {
    // 4π × 20² mW is 37.01 dBm.
    let advice =
        row("fcc-d04: mpe", "frequency: 2440 MHz, eirp: 40 dBm, gain: 6 dBi, distance: 20 cm")["advice"]
            .to_string();
    assert!(advice.contains("at most 37.01 dBm EIRP") && !advice.contains("gain"), "{advice}");
}

#[test]
fn of_a_long_period_the_busiest_six_minutes_count() {
    for (duty_cycle, mw) in [("36 s / 360 s", 10.0), ("36 s / 3600 s", 10.0), ("6 min / 60 min", 100.0)] {
        let keys = format!("frequency: 2440 MHz, eirp: 100 mW, distance: 20 cm, duty_cycle: {duty_cycle}");
        assert_close(&row("fcc-d04: mpe", &keys)["eirp_mw"], mw);
    }
}

#[test]
fn a_declared_mobile_has_no_sar_exemption_at_20_cm() {
    for (category, verdict) in [("portable", "exempt"), ("mobile", "evaluation-required")] {
        let yaml = format!(
            "device: {{name: A, category: {category}}}\nrules: {{ised-5: sar-exemption}}\n\
             radios: [{{name: A, frequency: 2440 MHz, eirp: 1 mW, distance: 20 cm}}]"
        );
        assert_eq!(assessment(&yaml)["verdict"], verdict);
    }
}

#[test]
fn a_portable_range_across_6_ghz_is_told_to_split() {
    let result = row("fcc-d04: auto", "frequency: 5935-7115 MHz, eirp: 20 dBm, distance: 5 mm");
    assert!(result["advice"].to_string().contains("split the range at 6 GHz"));
}

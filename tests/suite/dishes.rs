//! Dish antennas: the formulas against filings, each edge, and what a report says of them.

use crate::support::{
    assert_close, assessment, evaluate, evaluate_file, fixture, folder_with, json, row, run, seeded, text,
    try_evaluate,
};
use proptest::prelude::*;
use rfexpo::Format;
use serde_json::Value;

/// Its near field ends at 17.112 m with 20.04 mW/cm², and its far field starts at 41.068 m with 8.586.
const KU: &str = "frequency: 14250 MHz, power: 87.1 W, gain: 43.2 dBi, dish: 1.2 m";
const RULES: [&str; 9] =
    ["fcc-d04", "fcc-d01", "ised-5", "ised-6", "eu-1999", "uk-2017", "au-s1", "nz-1999", "jp-2017"];

fn at(keys: &str, metres: f64) -> Value {
    row("fcc-d04: auto", &format!("{keys}, distance: {metres} m"))
}

fn region<'a>(row: &'a Value, name: &str) -> &'a Value {
    row["regions"].as_array().unwrap().iter().find(|region| region["region"] == name).unwrap()
}

fn codes(keys: &str) -> Vec<String> {
    let results = json(&evaluate(&format!("radios: [{{name: Radio, {keys}}}]")));
    results["findings"]
        .as_array()
        .unwrap()
        .iter()
        .map(|own| own["code"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn the_regions_are_those_of_filed_studies() {
    // MHz, W, dBi, m and efficiency; then R_nf, S_nf, R_ff, S_ff, 4P/A and P/A. Where a gain implies more than the
    // stated efficiency, S_nf is the filing's scaled up to that.
    for ([mhz, watts, dbi, metres, efficiency], expected) in [
        // SES-LIC-20180501-00417
        (
            [14250.0, 87.1, 43.2, 1.2, 0.65],
            [17.1118, 20.0235 * 0.6506 / 0.65, 41.0684, 8.58603, 30.8053, 7.70133],
        ),
        // SES-MOD-20110214-00152
        (
            [14208.2, 180.43, 45.9, 1.5, 0.65],
            [26.6588, 26.5466 * 0.78 / 0.65, 63.981, 13.6457, 40.841, 10.2102],
        ),
        // SES-LIC-INTR2009-07567
        ([14208.2, 573.97, 54.4295, 4.6, 0.698], [250.711, 9.64271, 601.706, 3.49833, 13.8148, 3.45369]),
        // SES-LIC-20100806-01013
        ([14208.2, 174.19, 44.1, 1.35, 0.65], [21.5936, 31.6402, 51.8246, 13.266, 48.6772, 12.1693]),
    ] {
        let dish = format!("dish: {{diameter: {metres} m, efficiency: {efficiency}}}");
        let row = at(&format!("frequency: {mhz} MHz, power: {watts} W, gain: {dbi} dBi, {dish}"), 100.0);
        let (near, far) = (region(&row, "near-field"), region(&row, "far-field"));
        let (surface, ground) = (region(&row, "surface"), region(&row, "ground"));
        let found = [
            &near["distance_m"],
            &near["value"],
            &far["distance_m"],
            &far["value"],
            &surface["value"],
            &ground["value"],
        ];
        found.into_iter().zip(expected).for_each(|(found, expected)| assert_close(found, expected));
    }
    for (keys, end, start, far) in [
        ("frequency: 14250 MHz, power: 522.58 W, gain: 45 dBi, dish: 1.5 m", 26.7372, 64.1694, 31.9365),
        ("frequency: 14250 MHz, power: 69.68 W, gain: 43.4 dBi, dish: 1.25 m", 18.5675, 44.5621, 6.10896),
        ("frequency: 6100 MHz, power: 1 W, gain: 40 dBi, dish: 2.4 m", 29.3003, 70.3207, 0.016092),
    ] {
        let row = at(keys, 100.0);
        assert_close(&region(&row, "near-field")["distance_m"], end);
        assert_close(&region(&row, "far-field")["distance_m"], start);
        assert_close(&region(&row, "far-field")["value"], far);
    }
}

#[test]
fn each_limit_has_its_distance() {
    let keys = "frequency: 14208.2 MHz, power: 573.97 W, gain: 54.4295 dBi, \
        dish: {diameter: 4.6 m, efficiency: 69.8 %, feed_diameter: 22 cm}";
    let row = at(keys, 100.0);
    assert_close(&row["beam"]["public"]["distance_m"], 1125.42);
    assert_close(&row["beam"]["workers"]["distance_m"], 483.506);
    assert_close(&region(&row, "feed")["value"], 2.0 * 3019.84);
    assert_close(&region(&row, "off-axis")["value"], 0.0964271);
    let ground = region(&row, "ground");
    assert_eq!([&ground["within_limit"], &ground["within_workers_limit"]], [false, true]);
    assert_eq!(at(&KU.replace("87.1", "4"), 1.0)["beam"]["public"]["distance_m"], 0.0);
}

#[test]
fn each_side_of_each_edge_has_its_formula() {
    for (metres, variant, value) in [
        (17.11, "near-field", 20.043),
        (17.12, "transition", 20.034),
        (30.0, "transition", 11.433),
        // The formula alone would give 8.353 here, and so pass a limit that 41.07 m fails.
        (41.06, "transition", 8.586),
        (41.07, "far-field", 8.585),
    ] {
        let row = at(KU, metres);
        assert_eq!(row["variant"], variant);
        assert_close(&row["value"], value);
    }
    assert_eq!([&at(KU, 120.3)["verdict"], &at(KU, 120.4)["verdict"]], ["exceeds", "compliant"]);
    for (keys, has_value) in [
        ("frequency: 14 GHz, dish: 1 m, distance: 20 cm", true),
        ("frequency: 14 GHz, dish: 1 m, distance: 19.9 cm", false),
        ("frequency: 1 GHz, dish: 30 cm, distance: 1 m", true),
        ("frequency: 1 GHz, dish: 29.9 cm, distance: 1 m", false),
        ("frequency: 100 MHz, dish: 10 m, distance: 1 m", true),
        ("frequency: 99 MHz, dish: 10 m, distance: 1 m", false),
        ("frequency: 100 GHz, dish: 1 m, distance: 1 m", true),
        ("frequency: 101 GHz, dish: 1 m, distance: 1 m", false),
    ] {
        let row = row("fcc-d04: auto", &format!("{keys}, power: 0.5 mW, gain: 8 dBi"));
        assert_eq!(row["verdict"], if has_value { "compliant" } else { "evaluation-required" }, "{keys}");
    }
}

#[test]
fn no_other_method_passes_a_dish() {
    // The far-field formula gives 0.09 mW/cm² with this understated gain.
    let keys = "frequency: 14250 MHz, power: 10 W, gain: 20 dBi, dish: {diameter: 1.2 m, efficiency: 0.65}, distance: 9 m";
    for rules in RULES.map(|rules| format!("{rules}: auto")).into_iter().chain(["fcc-d04: mpe".to_owned()]) {
        let row = row(&rules, keys);
        assert_eq!([&row["method"], &row["verdict"]], ["aperture", "exceeds"], "{rules}");
        let kinds: Vec<_> =
            row["remedies"].as_array().unwrap().iter().map(|remedy| &remedy["kind"]).collect();
        assert_eq!(kinds, ["distance", "duty-cycle", "power", "evaluation"], "{rules}");
        assert!(row["max_gain_dbi"].is_null());
    }
    let plain = row("fcc-d04: aperture", "frequency: 14 GHz, power: 1 mW, gain: 0 dBi, distance: 1 m");
    assert_eq!(plain["verdict"], "evaluation-required");
}

#[test]
fn loss_duty_cycle_reflection_and_each_markets_limit_count() {
    assert_close(&at(&format!("{KU}, cable_loss: 3.0103 dB, duty_cycle: 50 %"), 10.0)["value"], 20.043 / 4.0);
    let radio = format!("radios: [{{name: Radio, {KU}, distance: 10 m}}]");
    assert_close(
        &assessment(&format!("options: {{ground_reflection: true}}\n{radio}"))["rows"][0]["value"],
        51.31,
    );
    // 61 V/m as a plane wave, and then 1000 times that within a pulse.
    assert_close(&row("eu-1999: auto", &format!("{KU}, distance: 10 m"))["limit"], 9.870);
    assert_close(
        &row("eu-1999: auto", &format!("{KU}, distance: 10 m, duty_cycle: 0.01 %"))["limit"],
        0.9870,
    );
}

#[test]
fn carriers_add_on_the_axis_and_in_each_region() {
    // Each has 0.71 mW/cm² on the surface, and 0.46 in the near field.
    let carrier = |name| format!("{{name: {name}, {}, distance: 5 m}}", KU.replace("87.1", "2"));
    let with = |together| {
        assessment(&format!("simultaneous: {together}\nradios: [{}, {}]", carrier("A"), carrier("B")))
    };
    let named = |assessment: &Value| -> Vec<Value> {
        assessment["controlled_regions"].as_array().unwrap().iter().map(|own| own["region"].clone()).collect()
    };
    assert_close(&with("all")["simultaneous"][0]["sum"], 0.9205);
    assert_eq!(named(&with("all")), ["feed", "surface"]);
    assert_eq!(named(&with("none")), ["feed"]);
}

#[test]
fn figures_that_do_not_go_together_are_found() {
    // The gain implies 65.06 %.
    for (dish, is_found) in [
        ("{diameter: 1.2 m, efficiency: 60 %}", false),
        ("{diameter: 1.2 m, efficiency: 59 %}", true),
        ("{diameter: 1.2 m, efficiency: 71 %}", false),
        ("{diameter: 1.2 m, efficiency: 72 %}", true),
        ("0.97 m", false),
        ("0.96 m", true),
        ("12 m", true),
    ] {
        let found = codes(&format!("{}, distance: 200 m", KU.replace("1.2 m", dish)));
        assert_eq!(found.contains(&"dish-efficiency".to_owned()), is_found, "{dish}");
        assert!(found.contains(&"unconfirmed-rule".to_owned()));
    }
    for (metres, is_found) in [(41, true), (42, false)] {
        let found = codes(&format!("frequency: 14250 MHz, power: 1 W, gain: 43.2 dBi, distance: {metres} m"));
        assert_eq!(found.contains(&"consider-dish".to_owned()), is_found);
    }
}

#[test]
fn a_bad_dish_is_an_error_with_a_hint() {
    for (keys, code) in [
        ("gain: 40 dBi, dish: 1.2", "missing-unit"),
        ("gain: 40 dBi, dish: 0 m", "bad-value"),
        ("gain: 40 dBi, dish: [1 m]", "wrong-type"),
        ("gain: 40 dBi, dish: {efficiency: 0.6}", "missing-key"),
        ("gain: 40 dBi, dish: {diameter: 1 m, efficiency: 65}", "bad-value"),
        ("gain: 40 dBi, dish: {diameter: 1 m, efficiency: NaN}", "bad-value"),
        ("gain: 40 dBi, dish: {diameter: 1 m, feed_diameter: 12 m}", "conflict"),
        ("dish: 1 m", "missing-key"),
        ("gain: max, dish: 1 m", "conflict"),
        ("antennas: [{name: A, gain: 40 dBi}, {name: B, gain: 30 dBi}], dish: 1 m", "conflict"),
    ] {
        let yaml = format!("radios: [{{name: A, frequency: 14 GHz, power: 1 W, distance: 9 m, {keys}}}]");
        let error = try_evaluate(&yaml).unwrap_err();
        assert_eq!(error.diagnostics[0].code, code, "{keys}");
        assert!(!error.diagnostics[0].hint.is_empty());
    }
}

#[test]
fn the_report_names_what_must_be_controlled_and_draws_the_axis() {
    let evaluation = evaluate_file(&fixture("devices/earth-station.yaml"));
    let markdown = text(&evaluation, Format::Markdown);
    for words in [
        "**Plot 1.**",
        "- The feed or subreflector: closed to the public and to workers.",
        "at least 130 m between",
        "Use only the dish that was evaluated",
    ] {
        assert!(markdown.contains(words), "{words}");
    }
    assert!(!markdown.contains("gain above") && !markdown.contains("beside the beam"));
    assert!(evaluation.summary().contains("public's limit from 114.1 m, and the workers' from 51.0 m"));
    assert!(text(&evaluation, Format::Html).contains(">Worker limit</text>"));
    let folder = folder_with(&[]);
    assert_eq!(run(folder.path(), "init --kind dish").code, 0);
    assert_eq!(run(folder.path(), "build device.yaml").code, 0);
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_range_is_as_bad_as_any_channel_and_its_distance_holds_from_there_on(
        rules in prop::sample::select(&RULES[..]), mhz in 700.0..30_000.0_f64, metres in 0.5..9.0_f64,
        dbi in 15.0..50.0_f64, efficiency in 0.3..0.9_f64, watts in 1.0..500.0_f64, distance in 1.0..300.0_f64,
        channel in 1.0..1.3_f64, beyond in 1.0..1.5_f64,
    ) {
        let judged = |frequency: &str, distance: f64| {
            let dish = format!("dish: {{diameter: {metres} m, efficiency: {efficiency}}}");
            let keys = format!("frequency: {frequency} MHz, power: {watts} W, gain: {dbi} dBi, {dish}");
            row(&format!("{rules}: auto"), &format!("{keys}, distance: {distance} m"))
        };
        let range = format!("{mhz:.0}-{:.0}", mhz * 1.3 + 1.0);
        let whole = judged(&range, distance);
        let ratio = |row: &Value| row["ratio"].as_f64().unwrap();
        let inside = format!("{:.0}", mhz * channel);
        prop_assert!(ratio(&judged(&inside, distance)) <= ratio(&whole) * (1.0 + 1e-8));
        prop_assert!(ratio(&judged(&range, distance * beyond)) <= ratio(&whole) * (1.0 + 1e-8));
        let advised = whole["advised_distance_cm"].as_f64().unwrap() / 100.0;
        prop_assert_eq!(&judged(&range, advised * 1.000_001)["pass"], true);
        prop_assert!(advised <= 0.2001 || judged(&range, advised * 0.999)["pass"] == false);
    }
}

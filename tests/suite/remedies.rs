//! Which changes are advised, in what order, and how often.

use crate::support::{assessment, evaluate};
use serde_json::Value;

fn kinds(result: &Value) -> Vec<&str> {
    result["remedies"].as_array().unwrap().iter().map(|remedy| remedy["kind"].as_str().unwrap()).collect()
}

const WEARABLE: &str = "exposure: {distance: 5 mm}\nsimultaneous: none\nradios:\n\
    - {name: Bluetooth, frequency: 2402-2480 MHz, power: 5 dBm, gain: 0 dBi}\n";

#[test]
fn the_other_route_comes_first_and_only_where_the_whole_device_passes_by_it() {
    let result = assessment(WEARABLE);
    assert_eq!(kinds(&result), ["rules", "distance", "duty-cycle", "power", "evaluation"]);
    assert_eq!(result["remedies"][0]["value"], "fcc-d01");
    let strong = format!("{WEARABLE}- {{name: Wi-Fi, frequency: 2437 MHz, power: 20 dBm, gain: 0 dBi}}");
    assert!(!evaluate(&strong).summary().contains("fcc-d01"));
}

#[test]
fn an_edition_that_is_no_longer_accepted_is_no_route() {
    // At 2450 MHz and 5 mm, Issue 5 exempts 4 mW and Issue 6 exempts 3 mW.
    let radio = "radios: [{name: A, frequency: 2450 MHz, power: 3.5 mW, gain: 0 dBi, distance: 5 mm}]";
    assert_eq!(assessment(&format!("rules: [ised-5]\n{radio}"))["pass"], true);
    assert_eq!(kinds(&assessment(&format!("rules: [ised-6]\n{radio}")))[0], "distance");
}

#[test]
fn the_antennas_and_the_duty_cycle_that_pass_are_named() {
    // 1 mW/cm² at 20 cm is 5026.5 mW, which is 50.2 % of 1 W into 10 dBi.
    let result = assessment(
        "rules: {fcc-d04: mpe}\nradios: [{name: Link, frequency: 2440 MHz, power: 1 W, distance: 20 cm, antennas: [
           {name: Whip, gain: 2 dBi}, {name: Panel, gain: 10 dBi}, {name: Mast, gain: 9 dBi, cable_loss: 3 dB}]}]",
    );
    let advice = &result["rows"][0]["advice"];
    assert_eq!(advice[0], "use only the antenna `Whip` or `Mast`");
    assert!(
        advice[2].as_str().unwrap().starts_with("limit the duty cycle to 50.2 %, which must be inherent")
    );
}

#[test]
fn forty_failing_modes_and_their_sum_get_one_block_of_advice() {
    let modes: Vec<String> = (11..=50).map(|watts| format!("{{name: M{watts}, eirp: {watts} W}}")).collect();
    let yaml = format!(
        "exposure: {{distance: 20 cm}}\nrules: {{fcc-d04: mpe}}\nsimultaneous: all\nradios:\n\
         - {{name: Link, frequency: 2440 MHz, modes: [{}]}}\n- {{name: Tag, frequency: 2440 MHz, eirp: 1 mW}}",
        modes.join(", ")
    );
    let summary = evaluate(&yaml).summary();
    // 50 W over the 5025.5 mW that the tag leaves is 9.978 dB, and 50.001 W is 1 mW/cm² at 63.08 cm.
    for once in
        ["do one of these", "39 more modes of Link", "lower the power of Link by 9.98 dB", "at least 63.1 cm"]
    {
        assert_eq!(summary.matches(once).count(), 1, "{once}\n{summary}");
    }
    assert!(!kinds(&assessment(&yaml)["simultaneous"][0]).contains(&"distance"), "its member has said that");
}

#[test]
fn a_duty_cycle_is_asked_only_of_the_radio_that_fails_where_that_is_enough() {
    let radios = |tag: &str| {
        assessment(&format!(
            "exposure: {{distance: 20 cm}}\nrules: {{fcc-d04: mpe}}\nsimultaneous: all\nradios:\n\
             - {{name: Link, frequency: 2440 MHz, eirp: 10 W}}\n- {{name: Tag, frequency: 2440 MHz, eirp: {tag}}}"
        ))
    };
    // Of the 5026.5 mW that pass, the tag leaves 4026.5. At 5025 mW it leaves under 0.1 % of 10 W, and both are held.
    for (tag, held, share) in [("1 W", 1, "40.2 %"), ("5025 mW", 2, "33.4 %")] {
        let result = radios(tag);
        let remedy =
            &result["remedies"][kinds(&result).iter().position(|kind| *kind == "duty-cycle").unwrap()];
        assert_eq!((remedy["radios"].as_array().unwrap().len(), &remedy["value"]), (held, &share.into()));
    }
}

#[test]
fn among_many_modes_the_strongest_decides_the_duty_cycle() {
    let modes: Vec<String> = (1..=60).map(|at| format!("{{name: M{at}, eirp: {} W}}", at * 7 % 61)).collect();
    let result = assessment(&format!(
        "exposure: {{distance: 20 cm}}\nrules: {{fcc-d04: mpe}}\nradios: [{{name: Link, frequency: 2440 MHz, modes: [{}]}}]",
        modes.join(", ")
    ));
    // 5026.5 mW are 8.378 % of 60 W.
    let at = kinds(&result).iter().position(|kind| *kind == "duty-cycle").unwrap();
    assert_eq!(result["remedies"][at]["value"], "8.37 %");
}

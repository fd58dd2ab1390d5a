//! A what-if gives what the same change to the file would, and never a pass that it cannot know.

use crate::support::{assert_close, evaluate, evaluate_file, fixtures, json};
use rfexpo::{Evaluation, WhatIf};
use serde_json::Value;

fn market(evaluation: &Evaluation, what_if: &WhatIf) -> Value {
    serde_json::from_str::<Value>(&evaluation.outlook(what_if).unwrap()).unwrap()["markets"][0].take()
}

fn mobile(keys: &str) -> Evaluation {
    evaluate(&format!(
        "rules: {{fcc-d04: mpe}}\nexposure: {{distance: 20 cm}}\nradios: [{{name: A, frequency: 2440 MHz, {keys}}}]"
    ))
}

#[test]
fn power_gain_and_distance_move_the_ratio_however_the_level_is_declared() {
    let what_if = WhatIf::new().with_power("-3 dB").and_then(|what_if| what_if.with_gain("+13 dB"));
    let what_if = what_if.and_then(|what_if| what_if.with_distance("40 cm")).unwrap();
    for level in [
        "power: 20 dBm, gain: 0 dBi",
        "power: 10 dBm, measured: 20 dBm, gain: 0 dBi",
        "power: [50 mW, 50 mW], gain: [0 dBi, 0 dBi], mimo: uncorrelated",
        "eirp: 20 dBm",
        "erp: 17.85 dBm, gain: 5 dBi",
    ] {
        // 100 mW EIRP and 10 dB more, over 4π × 40², against 1 mW/cm².
        assert_close(&market(&mobile(level), &what_if)["bars"][0]["ratio"], 0.04974);
    }
}

#[test]
fn a_change_to_one_radio_leaves_the_others() {
    let evaluation = evaluate(
        "rules: {fcc-d04: mpe}\nexposure: {distance: 20 cm}\nradios:\n\
         - {name: A, frequency: 2440 MHz, eirp: 1 W}\n- {name: B, frequency: 2440 MHz, eirp: 1 W}",
    );
    let bars = &market(&evaluation, &WhatIf::new().with_radio("B").with_power("-10 dB").unwrap())["bars"];
    // 1000 mW over 4π × 20² is 0.1989.
    for (index, ratio) in [0.1989, 0.01989, 0.2188].into_iter().enumerate() {
        assert_close(&bars[index]["ratio"], ratio);
    }
}

#[test]
fn an_evaluated_result_gives_no_pass_for_more_exposure() {
    let evaluation = mobile("evaluated: 0.9 mW/cm2");
    let harsher = [
        WhatIf::new().with_power("1 dB"),
        WhatIf::new().with_gain("1 dB"),
        WhatIf::new().with_distance("19 cm"),
    ];
    for what_if in harsher {
        assert_eq!(market(&evaluation, &what_if.unwrap())["verdict"], "evaluation required");
    }
    let milder = market(&evaluation, &WhatIf::new().with_power("-1 dB").unwrap());
    assert_close(&milder["bars"][0]["ratio"], 0.9);
    for point in milder["curve"].as_array().unwrap() {
        assert_eq!(point[1].is_null(), point[0].as_f64().unwrap() < 20.0, "{point}");
    }
}

#[test]
fn the_curve_is_under_the_limit_exactly_where_the_device_passes() {
    for path in fixtures() {
        let evaluation = evaluate_file(&path);
        let own = market(&evaluation, &WhatIf::new());
        assert_eq!(own["pass"], json(&evaluation)["assessments"][0]["pass"]);
        for point in own["curve"].as_array().unwrap().iter().step_by(23) {
            let there = market(
                &evaluation,
                &WhatIf::new().with_distance(&format!("{:.12} cm", point[0].as_f64().unwrap())).unwrap(),
            );
            assert_eq!(
                there["pass"],
                point[1].as_f64().is_some_and(|ratio| ratio <= 1.0),
                "{path:?} {point}"
            );
        }
    }
}

#[test]
fn a_market_with_a_source_that_has_no_value_gives_its_margin_as_a_bound() {
    // 10 W is 2.99 dB above the 5026.5 mW that pass at 20 cm, and `mpe` gives nothing at 5 mm.
    let evaluation = evaluate(
        "rules: {fcc-d04: mpe}\nsimultaneous: none\nradios:\n\
         - {name: A, frequency: 2440 MHz, eirp: 10 W, distance: 20 cm}\n\
         - {name: B, frequency: 2440 MHz, eirp: 1 W, distance: 5 mm}",
    );
    assert_eq!(market(&evaluation, &WhatIf::new())["margin"], "at least 2.9 dB over");
}

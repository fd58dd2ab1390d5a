//! Wireless chargers: limits, conditions, the readings that a pass needs, sums and advice.

use crate::support::{assert_close, assessment, evaluate, json, seeded, text, try_evaluate};
use proptest::prelude::*;
use rfexpo::{Format, WhatIf};
use serde_json::Value;

pub const SIDES: [&str; 5] = ["top", "front", "back", "left", "right"];

#[derive(Debug, Clone)]
pub struct Pad {
    pub rules: &'static str,
    pub frequency: &'static str,
    pub coil_power: &'static str,
    pub exposure: &'static str,
    pub readings: Vec<String>,
    /// More radios, and then more keys of the file.
    pub more: &'static str,
}

/// Faint fields on the four sides, and `top` above.
pub fn around(distance: &str, top: &str) -> Vec<String> {
    let fields = |side| if side == "top" { top } else { "e: 1 V/m, h: 0.01 A/m" };
    SIDES.map(|side| format!("{{position: {side}, distance: {distance}, {}}}", fields(side))).to_vec()
}

pub fn pad(top: &str) -> Pad {
    let (frequency, exposure) = ("127.8 kHz", "distance: 20 cm");
    Pad {
        rules: "fcc-d04",
        frequency,
        coil_power: "15 W",
        exposure,
        readings: around("20 cm", top),
        more: "",
    }
}

fn quiet() -> Pad {
    pad("e: 2 V/m, h: 0.2 A/m")
}

impl Pad {
    pub fn yaml(&self) -> String {
        let Self { rules, frequency, coil_power, exposure, readings, more } = self;
        format!(
            "rules: [{rules}]\nexposure: {{{exposure}}}\nradios:\n- {{name: Pad, frequency: {frequency}, \
             charger: {{coil_power: {coil_power}, readings: [{}]}}}}\n{more}",
            readings.join(", ")
        )
    }

    fn row(&self) -> Value {
        assessment(&self.yaml())["rows"][0].take()
    }

    fn verdict(&self) -> Value {
        assessment(&self.yaml())["verdict"].take()
    }

    fn has_finding(&self, code: &str) -> bool {
        json(&evaluate(&self.yaml()))["findings"]
            .as_array()
            .unwrap()
            .iter()
            .any(|found| found["code"] == code)
    }

    #[track_caller]
    fn assert_needs(&self, words: &str) {
        let row = self.row();
        assert_eq!(row["verdict"], "evaluation-required", "{}", self.yaml());
        assert!(row["reason"].as_str().unwrap().contains(words), "{}", row["reason"]);
    }
}

#[test]
fn each_limit_is_the_lowest_of_the_range() {
    const WORKERS: &str = "distance: 20 cm, population: occupational";
    let public = quiet().exposure;
    for (rules, exposure, frequency, e, h) in [
        ("fcc-d04", public, "99.9 kHz", 83.0, 90.0),
        ("fcc-d04", public, "100 kHz", 614.0, 1.63),
        ("fcc-d01", public, "87-205 kHz", 83.0, 1.63),
        ("fcc-d04", public, "300 kHz", 614.0, 1.63),
        ("fcc-d04", public, "1.33 MHz", 614.0, 1.63),
        ("fcc-d04", public, "2 MHz", 412.0, 1.095),
        ("fcc-d04", WORKERS, "127.8 kHz", 614.0, 1.63),
        ("fcc-d04", WORKERS, "6 MHz", 307.0, 0.815),
        ("ised-5", public, "99 kHz", 83.0, 90.0),
        ("ised-5", public, "127.8 kHz", 83.0, 5.71205),
        ("ised-6", WORKERS, "200 kHz", 170.0, 8.0),
        ("eu-1999", public, "149 kHz", 87.0, 5.0),
        ("eu-1999", public, "151 kHz", 87.0, 4.8344),
        ("eu-1999", public, "110-205 kHz", 87.0, 3.56098),
        // 2/f µT
        ("eu-1999", WORKERS, "200 kHz", 170.0, 7.9577),
        ("uk-2017", public, "110-205 kHz", 87.0, 3.56098),
        ("nz-1999", WORKERS, "200 kHz", 610.0, 8.0),
        ("jp-2017", public, "100 kHz", 83.0, 21.0),
        ("jp-2017", public, "200 kHz", 83.0, 10.9),
        ("au-s1", public, "110-200 kHz", 83.0, 11.0),
    ] {
        let row = Pad { rules, exposure, frequency, ..quiet() }.row();
        assert_eq!(row["method"], "charger");
        assert_close(&row["charger"]["electric"]["limit"], e);
        assert_close(&row["charger"]["magnetic"]["limit"], h);
    }
    Pad { rules: "au-s1", frequency: "99 kHz", ..quiet() }.assert_needs("covers 100 kHz");
    Pad { frequency: "31 MHz", ..quiet() }.assert_needs("30 MHz only");
    let rests_on = |frequency, id| {
        json(&evaluate(&Pad { frequency, ..quiet() }.yaml()))["findings"].to_string().contains(id)
    };
    assert!(
        rests_on("99.9 kHz", "fcc-charger-below-100-khz")
            && !rests_on("100 kHz", "fcc-charger-below-100-khz")
    );
    assert!(rests_on("100 kHz", "fcc-charger-conditions"));
}

#[test]
fn half_of_the_limit_is_strict_and_on_the_field() {
    let charger = &pad("e: 2 V/m, h: 1.63 A/m").row()["charger"];
    assert_close(&charger["electric"]["half_limit"], 307.0);
    assert_close(&charger["magnetic"]["half_limit"], 0.815);
    assert_close(&charger["readings"][0]["b_ut"], 2.04832);
    for rules in ["fcc-d04", "fcc-d01", "fcc-d04: mpe", "fcc-d04: charger"] {
        for top in ["e: 306.9 V/m, h: 0.8149 A/m", "e: 1 V/m, h: 1.024 µT"] {
            assert_eq!(Pad { rules, ..pad(top) }.verdict(), "compliant");
        }
        for top in [
            "e: 307 V/m, h: 0.1 A/m",
            "e: 1 V/m, h: 0.815 A/m",
            "e: 1 V/m, h: 1.025 uT",
            "e: 614 V/m, h: 1.63 A/m",
        ] {
            Pad { rules, ..pad(top) }.assert_needs("FCC inquiry");
        }
        assert_eq!(Pad { rules, ..pad("e: 1 V/m, h: 1.631 A/m") }.verdict(), "exceeds");
    }
    // 20 log(0.815 / 0.2)
    assert_close(&quiet().row()["margin_db"], 12.2025);
}

#[test]
fn a_missed_condition_calls_for_an_inquiry() {
    assert_eq!(Pad { frequency: "110-999 kHz", ..quiet() }.verdict(), "compliant");
    let close = around("19.9 cm", "e: 2 V/m, h: 0.2 A/m");
    for missing in [
        Pad { frequency: "110-1000 kHz", ..quiet() },
        Pad { coil_power: "15.01 W", ..quiet() },
        Pad { exposure: "distance: 19.9 cm", readings: close, ..quiet() },
        Pad { more: "device: {name: Tablet, category: portable}", ..quiet() },
        Pad {
            more: "- {name: BLE, frequency: 2440 MHz, power: 1 mW, gain: 0 dBi, distance: 5 mm}",
            ..quiet()
        },
    ] {
        missing.assert_needs("FCC inquiry");
        let row = missing.row();
        let conditions = row["charger"]["conditions"].as_array().unwrap();
        assert_eq!(conditions.iter().filter(|condition| condition["met"] == false).count(), 1);
        assert!(row["margin_db"].is_null());
        let report = text(&evaluate(&missing.yaml()), Format::Markdown);
        assert!(report.contains("Does not pass") && report.contains("an FCC inquiry is needed"));
    }
}

#[test]
fn a_pass_needs_both_fields_on_every_side_from_no_farther_than_people_come() {
    for rules in ["fcc-d04", "eu-1999", "au-s1"] {
        for (at, side) in SIDES.into_iter().enumerate() {
            for (reading, lacking) in [
                ("bottom, distance: 20 cm, e: 1 V/m, h: 0.1 A/m".to_owned(), "E and H"),
                (format!("{side}, distance: 20.1 cm, e: 1 V/m, h: 0.1 A/m"), "E and H"),
                (format!("{side}, distance: 20 cm, h: 0.1 A/m"), "E"),
                (format!("{side}, distance: 20 cm, e: 1 V/m"), "H"),
            ] {
                let mut pad = Pad { rules, ..quiet() };
                pad.readings[at] = format!("{{position: {reading}}}");
                pad.assert_needs(&format!("no reading of {lacking} ({side})"));
                assert!(pad.has_finding("readings-lacking"));
            }
        }
    }
    let mut two_modes = quiet();
    two_modes
        .readings
        .push("{mode: Two phones, position: top, distance: 20 cm, e: 1 V/m, h: 0.1 A/m}".into());
    two_modes.assert_needs("Two phones");
    Pad { readings: Vec::new(), ..quiet() }.assert_needs("no readings");
    // The FCC's condition is at 20 cm, however far people keep.
    let far =
        Pad { exposure: "distance: 30 cm", readings: around("30 cm", "e: 1 V/m, h: 0.1 A/m"), ..quiet() };
    far.assert_needs("at 20 cm or closer");
    assert_eq!(Pad { rules: "eu-1999", ..far }.verdict(), "compliant");
}

#[test]
fn a_reading_counts_unless_a_farther_one_stands_for_the_distance() {
    let with = |reading: &str| {
        let mut pad = quiet();
        pad.readings.push(format!("{{position: {reading}, h: 2 A/m}}"));
        pad
    };
    let closer = with("top, distance: 10 cm");
    assert!(closer.verdict() == "compliant" && closer.has_finding("closer-reading"));
    for reading in ["top, distance: 20 cm", "top, distance: 25 cm", "bottom, distance: 10 cm"] {
        assert_eq!(with(reading).verdict(), "exceeds", "{reading}");
    }
}

#[test]
fn a_field_above_a_reference_level_calls_for_assessment_and_canada_for_contact() {
    assert_eq!(Pad { rules: "eu-1999", ..pad("e: 87 V/m, h: 5 A/m") }.verdict(), "compliant");
    for top in ["e: 87.1 V/m, h: 1 A/m", "e: 1 V/m, h: 5.01 A/m"] {
        Pad { rules: "eu-1999", ..pad(top) }.assert_needs("basic restrictions");
    }
    let canada = |distance, top| Pad { rules: "ised-6", readings: around(distance, top), ..quiet() };
    canada("1 mm", "e: 1 V/m, h: 1 A/m").assert_needs("at contact");
    assert_eq!(canada("0 mm", "e: 1 V/m, h: 5.71 A/m").verdict(), "compliant");
    canada("0 mm", "e: 1 V/m, h: 5.72 A/m").assert_needs("basic restrictions");
    assert!(canada("0 mm", "e: 1 V/m, h: 1 A/m").has_finding("unconfirmed-rule"));
}

#[test]
fn a_charger_adds_to_the_sum() {
    // 4000 mW / (4π × 20²) = 0.79577 mW/cm²
    let more = "- {name: Link, frequency: 2440 MHz, eirp: 4 W}\nsimultaneous: all";
    let group = |rules, top| assessment(&Pad { rules, more, ..pad(top) }.yaml())["simultaneous"][0].take();
    let (under, over) =
        (group("fcc-d01", "e: 1 V/m, h: 0.652 A/m"), group("fcc-d01", "e: 1 V/m, h: 0.8 A/m"));
    assert_close(&under["sum"], 0.79577 + 0.16);
    assert_close(&over["sum"], 0.79577 + 0.24088);
    assert!(under["pass"] == true && over["pass"] == false);
    assert_close(&group("eu-1999", "e: 1 V/m, h: 2 A/m")["members"][0]["ratio"], 0.4);
    assert!(group("fcc-d01", "h: 0.1 A/m")["sum"].is_null());
}

#[test]
fn advice_holds_when_it_is_followed() {
    let advice = |pad: Pad| assessment(&pad.yaml())["remedies"][0].take();
    // 20 log(1 / 0.815) = 1.777 dB, and 1 A/m less 1.78 dB is 0.8147 A/m.
    assert_eq!(advice(pad("e: 1 V/m, h: 1 A/m"))["value"], "-1.78 dB");
    assert_eq!(pad("e: 1 V/m, h: 0.8147 A/m").verdict(), "compliant");
    assert_eq!(advice(pad("e: 1 V/m, h: 0.815 A/m"))["value"], "-0.00010 dB");
    assert_eq!(advice(Pad { coil_power: "25 W", ..quiet() })["text"], "limit each coil to 15 W");
    assert_eq!(advice(Pad { coil_power: "25 W", ..pad("e: 1 V/m, h: 1 A/m") })["kind"], "evaluation");
    assert_eq!(
        advice(pad("e: 1 V/m"))["text"],
        "measure H (top), at 20 cm or closer, and add that to `readings`"
    );
}

#[test]
fn readings_do_not_hold_for_more_power_or_less_distance() {
    let evaluation = evaluate(&Pad { rules: "eu-1999", ..quiet() }.yaml());
    let passes =
        |what_if: WhatIf| evaluation.outlook(&what_if).unwrap().contains(r#""changed":true,"pass":true"#);
    assert!(passes(WhatIf::new().with_distance("25 cm").unwrap()));
    assert!(!passes(WhatIf::new().with_distance("15 cm").unwrap()));
    assert!(!passes(WhatIf::new().with_power("+1 dB").unwrap()));
}

#[test]
fn a_bad_charger_is_refused_with_a_hint() {
    let good = quiet().yaml();
    for (from, to, words) in [
        ("h: 0.2 A/m", "h: 0.2", "has no unit"),
        ("h: 0.2 A/m", "h: 0.2 V/m", "is not a magnetic field"),
        ("e: 2 V/m", "e: 2 A/m", "is not an electric field"),
        ("h: 0.2 A/m", "h: 0 A/m", "out of range"),
        (", e: 2 V/m, h: 0.2 A/m", "", "has no field"),
        ("position: top, distance: 20 cm", "position: top", "needs `distance`"),
        ("position: top", "position: A", "is not one of"),
        ("coil_power: 15 W", "coils: 1", "needs `coil_power`"),
        ("15 W", "15 W, coils: 0", "not a number of coils"),
        ("name: Pad", "name: Pad, evaluated: 0.1 A/m", "does not go with"),
        ("name: Pad", "name: Pad, modes: [{name: A}]", "does not go with"),
        ("exposure: {distance: 20 cm}", "", "no `distance`"),
    ] {
        let error = try_evaluate(&good.replace(from, to)).unwrap_err();
        let found = error.diagnostics.iter().find(|found| found.message.contains(words));
        assert!(found.is_some_and(|found| !found.hint.is_empty()), "{to}: {error}");
    }
    let idle = json(&evaluate(&good.replace("name: Pad", "name: Pad, duty_cycle: 1 %")));
    assert_eq!(idle["findings"][0]["code"], "key-unused");
    assert_close(&idle["assessments"][0]["rows"][0]["value"], 0.2);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_verdict_is_that_of_a_plain_reading_of_the_conditions(
        readings in prop::collection::vec((prop::sample::select(&[15, 20, 20, 20, 20, 20, 20, 25][..]), 0.1..350_f64, 0.01..0.95_f64), 5),
        coil_power in prop::sample::select(&["5 W", "15 W", "15 W", "16 W"][..]),
        turn in 0..5_usize,
    ) {
        let written = |(side, (cm, e, h)): (&&str, &(i32, f64, f64))| format!("{{position: {side}, distance: {cm} cm, e: {e:.6} V/m, h: {h:.6} A/m}}");
        let mut pad = Pad { coil_power, readings: SIDES.iter().zip(&readings).map(written).collect(), ..quiet() };
        pad.readings.rotate_left(turn);
        let passes = coil_power != "16 W" && readings.iter().all(|&(cm, e, h)| cm <= 20 && e < 307.0 && h < 0.815);
        let row = pad.row();
        prop_assert_eq!(&row["verdict"], if passes { "compliant" } else { "evaluation-required" });
        assert_close(&row["ratio"], readings.iter().map(|&(_, e, h)| (e / 614.0).max(h / 1.63)).fold(0.0, f64::max));
    }
}

//! What must hold for any device.

use crate::support::{assessment, evaluate, seeded};
use proptest::prelude::*;
use proptest::sample::select;

const METHODS: [(&str, &[&str]); 9] = [
    ("fcc-d04", &["one-milliwatt", "sar-threshold", "erp-threshold", "mpe"]),
    ("fcc-d01", &["sar-exclusion", "mpe"]),
    ("ised-5", &["sar-exemption", "eirp-exemption", "mpe"]),
    ("ised-6", &["sar-exemption", "eirp-exemption", "mpe"]),
    ("eu-1999", &["low-power", "mpe"]),
    ("uk-2017", &["low-power", "mpe"]),
    ("au-s1", &["low-power", "mpe"]),
    ("nz-1999", &["mpe"]),
    ("jp-2017", &["low-power", "mpe"]),
];

#[derive(Debug, Clone, Copy)]
pub struct Radio {
    mhz: (f64, f64),
    dbm: f64,
    dbi: f64,
    cm: f64,
    duty: u32,
    body: &'static str,
}

#[derive(Debug, Clone)]
pub struct Setting {
    rules: &'static str,
    method: &'static str,
    methods: &'static [&'static str],
    rest: String,
}

impl Setting {
    pub fn yaml(&self, radios: &[Radio]) -> String {
        let line = |(radio, name): (&Radio, char)| {
            let Radio { mhz: (low, high), dbm, dbi, cm, duty, body } = radio;
            format!(
                "- {{name: Radio {name}, frequency: {low}-{high} MHz, power: {dbm} dBm, gain: {dbi} dBi, distance: {cm} cm, duty_cycle: {duty} %, body: {body}}}\n"
            )
        };
        let radios: String = radios.iter().zip('A'..).map(line).collect();
        format!(
            "rules: {{{}: {}}}\n{}\nsimultaneous: all\nradios:\n{radios}",
            self.rules, self.method, self.rest
        )
    }

    fn passes(&self, radios: &[Radio]) -> bool {
        evaluate(&self.yaml(radios)).passes()
    }
}

pub fn radio() -> impl Strategy<Value = Radio> {
    let low = prop_oneof![
        select(
            &[5.0, 13.56, 27.0, 90.0, 250.0, 390.0, 835.0, 1400.0, 2402.0, 5745.0, 5950.0, 9500.0, 28_000.0]
                [..]
        ),
        (100..6000).prop_map(f64::from)
    ];
    let cm = prop_oneof![
        select(&[0.3, 0.5, 5.0, 20.0, 40.0, 400.0, 2000.0][..]),
        (5..450).prop_map(|mm| f64::from(mm) / 10.0)
    ];
    let bodies = select(&["head-body", "head-body", "extremity"][..]);
    (low, select(&[1.0, 1.03, 1.3, 4.0][..]), -1000..3800, -500..900, cm, select(&[100, 100, 25][..]), bodies)
        .prop_map(|(low, stretch, dbm, dbi, cm, duty, body): (f64, f64, i32, i32, f64, u32, &str)| Radio {
            mhz: (low, low.max((low * stretch).round())),
            dbm: f64::from(dbm) / 100.0,
            dbi: f64::from(dbi) / 100.0,
            cm,
            duty,
            body,
        })
}

pub fn setting() -> impl Strategy<Value = Setting> {
    let options = select(
        &["", "", "ised_distance: interpolate, sar_exclusion_power: higher", "ground_reflection: true"][..],
    );
    (select(&METHODS[..]), 0..6usize, select(&["general", "general", "occupational"][..]), options).prop_map(
        |((rules, methods), pick, population, options)| {
            let rest = format!("exposure: {{population: {population}}}\noptions: {{{options}}}");
            Setting { rules, method: methods.get(pick).unwrap_or(&"auto"), methods, rest }
        },
    )
}

/// As a report would print it, to a thousandth of a millimetre.
fn rounded_up(cm: f64) -> f64 {
    (cm * 1e4).ceil() / 1e4
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn more_power_or_gain_never_turns_a_fail_into_a_pass(setting in setting(), a in radio(), b in radio(), more in (0.0..6.0, 0.0..6.0)) {
        let stronger = Radio { dbm: a.dbm + more.0, dbi: a.dbi + more.1, ..a };
        prop_assert!(setting.passes(&[a]) || !setting.passes(&[stronger]));
        prop_assert!(setting.passes(&[a, b]) || !setting.passes(&[stronger, b]));
    }

    #[test]
    fn a_range_is_never_judged_more_kindly_than_a_point_in_it(setting in setting(), radio in radio(), part in 0.0..1.0) {
        let mhz = radio.mhz.0 + part * (radio.mhz.1 - radio.mhz.0);
        let (range, point) = (assessment(&setting.yaml(&[radio])), assessment(&setting.yaml(&[Radio { mhz: (mhz, mhz), ..radio }])));
        prop_assert!(range["pass"] == false || point["pass"] == true);
        if let (Some(whole), true) = (range["rows"][0]["ratio"].as_f64(), setting.method != "auto") {
            prop_assert!(point["rows"][0]["ratio"].as_f64().unwrap() <= whole * (1.0 + 1e-8));
        }
    }

    #[test]
    fn auto_passes_exactly_when_some_permitted_choice_does(setting in setting(), a in radio(), b in radio()) {
        let by = |method| Setting { method, ..setting.clone() };
        prop_assert_eq!(by("auto").passes(&[a]), setting.methods.iter().any(|&method| by(method).passes(&[a])));
        // A radio's term under each method that it passes. Beside an exemption the FCC takes the public limit.
        let terms = |radio: Radio, population: &str| -> Vec<(&str, f64)> {
            let passing = setting.methods.iter().filter(|&&method| by(method).passes(&[radio]));
            let term = |&method| {
                let yaml = by(method).yaml(&[radio, radio]).replace("occupational", population);
                Some((method, assessment(&yaml)["simultaneous"][0]["members"][0]["ratio"].as_f64()?))
            };
            passing.filter_map(term).collect()
        };
        let sums_pass = |population, allowed: fn(&str, &str) -> bool| {
            let second = terms(b, population);
            terms(a, population).iter().any(|x| second.iter().any(|y| allowed(x.0, y.0) && x.1 + y.1 <= 1.0))
        };
        let by_sum = match setting.rules.starts_with("fcc") {
            true => sums_pass("general", |_, _| true) || sums_pass("occupational", |x, y| x == "mpe" && y == "mpe"),
            false => sums_pass("occupational", |_, _| true),
        };
        let by_milliwatt = setting.rules == "fcc-d04" && by("one-milliwatt").passes(&[a, b]);
        prop_assert_eq!(by("auto").passes(&[a, b]), by_sum || by_milliwatt);
    }

    #[test]
    fn each_margin_fed_back_in_passes(setting in setting(), radio in radio()) {
        let result = assessment(&setting.yaml(&[radio]));
        let figure = |field: &str| result["rows"][0][field].as_f64();
        if let Some(cm) = figure("advised_distance_cm") {
            prop_assert!(setting.passes(&[Radio { cm: rounded_up(cm), ..radio }]), "{cm} cm");
        }
        if let Some(dbi) = figure("max_gain_dbi").filter(|dbi| dbi.abs() < 100.0) {
            prop_assert!(setting.passes(&[Radio { dbi, ..radio }]), "{dbi} dBi");
        }
        if let Some(dbm) = figure("max_power_dbm") {
            prop_assert!(setting.passes(&[Radio { dbm, ..radio }]), "{dbm} dBm");
            prop_assert!(setting.method == "auto" || !setting.passes(&[Radio { dbm: dbm + 0.01, ..radio }]), "{dbm} dBm is not the greatest");
        }
    }

    #[test]
    fn the_least_common_distance_fed_back_in_passes(setting in setting(), a in radio(), b in radio()) {
        if let Some(cm) = assessment(&setting.yaml(&[a, b]))["simultaneous"][0]["advised_distance_cm"].as_f64() {
            let cm = rounded_up(cm);
            prop_assert!(setting.passes(&[Radio { cm, ..a }, Radio { cm, ..b }]), "{cm} cm");
        }
    }
}

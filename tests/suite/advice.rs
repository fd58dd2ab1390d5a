//! Every change that a report or `check` advises passes when it is fed back in.

use crate::support::{evaluate, json, seeded};
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::Value;

#[derive(Debug, Clone)]
struct Radio {
    frequency: &'static str,
    /// Of each chain, and of each antenna.
    dbm: f64,
    dbi: f64,
    cm: f64,
    mimo: Option<&'static str>,
    evaluated: Option<(f64, &'static str)>,
    rest: &'static str,
    duty_cycle: Option<String>,
    /// Each name with its gain above `dbi`.
    antennas: Vec<(&'static str, f64)>,
}

#[derive(Debug, Clone)]
struct Device {
    rules: String,
    category: &'static str,
    population: &'static str,
    radios: Vec<Radio>,
    groups: Vec<Vec<usize>>,
}

impl Radio {
    fn yaml(&self, index: usize) -> String {
        let Self { frequency, dbm, dbi, cm, rest, .. } = self;
        let antenna = |(name, above): &(&str, f64)| format!("{{name: {name}, gain: {} dBi}}", dbi + above);
        let gain = match &self.antennas[..] {
            [] => format!("gain: {dbi} dBi"),
            all => format!("antennas: [{}]", all.iter().map(antenna).collect::<Vec<_>>().join(", ")),
        };
        let duty = self.duty_cycle.as_deref().unwrap_or_default();
        let level = match (self.evaluated, self.mimo) {
            (Some((value, unit)), _) => format!("evaluated: {value} {unit}"),
            (_, Some(mimo)) => format!("power: [{dbm} dBm, {dbm} dBm], {gain}, mimo: {mimo}"),
            _ => format!("power: {dbm} dBm, {gain}"),
        };
        format!(
            "- {{name: '{index}', frequency: {frequency}, distance: {cm} cm, {level}, duty_cycle: '{duty}', {rest}}}\n"
        )
    }

    fn lower_by(&mut self, db: f64) {
        self.dbm -= db;
        if let Some((value, unit)) = &mut self.evaluated {
            *value *= libm::pow(10.0, -db / if *unit == "V/m" { 20.0 } else { 10.0 });
        }
    }
}

impl Device {
    fn results(&self) -> Value {
        let Self { rules, category, population, groups, .. } = self;
        let radios: String = self.radios.iter().enumerate().map(|(index, radio)| radio.yaml(index)).collect();
        json(&evaluate(&format!(
            "device: {{name: Example, category: {category}}}\nexposure: {{population: {population}}}\n\
             rules: [{rules}]\nsimultaneous: {groups:?}\nradios:\n{radios}"
        )))
    }

    fn changed(&self, radios: &[usize], change: impl Fn(&mut Radio)) -> Self {
        let mut changed = self.clone();
        radios.iter().for_each(|&index| change(&mut changed.radios[index]));
        changed
    }

    fn rule_set(&self) -> String {
        self.rules.split(':').next().unwrap().to_owned()
    }

    /// Makes the change that a remedy gives as data.
    fn apply(&self, part: &str, remedy: &Value) {
        let names = |key: &str| remedy[key].as_array().unwrap().iter().map(|name| name.as_str().unwrap());
        let radios: Vec<usize> = names("radios").map(|name| name.parse().unwrap()).collect();
        let (value, text) = (remedy["value"].as_str().unwrap_or_default(), remedy["text"].as_str().unwrap());
        let figure = || value.split(' ').next().unwrap().parse::<f64>().unwrap();
        let changed = match remedy["kind"].as_str().unwrap() {
            "rules" => return Self { rules: value.to_owned(), ..self.clone() }.assert_passes("", text),
            "method" => Self { rules: format!("{}: {value}", self.rule_set()), ..self.clone() },
            "antenna" => self.changed(&radios, |radio| {
                radio.antennas.retain(|(name, _)| names("antennas").any(|kept| kept == *name));
            }),
            "duty-cycle" => self.changed(&radios, |radio| radio.duty_cycle = Some(value.to_owned())),
            "power" => self.changed(&radios, |radio| radio.lower_by(-figure())),
            "gain" => self.changed(&radios, |radio| radio.dbi += figure()),
            "distance" => {
                let device = if text.ends_with("fixed device") { self.undeclared() } else { self.clone() };
                let all: Vec<usize> = (0..self.radios.len()).collect();
                let moved = if radios.is_empty() { &all } else { &radios };
                device.changed(moved, |radio| radio.cm = radio.cm.max(figure()))
            }
            _ => return,
        };
        changed.assert_passes(part, text);
    }

    fn try_remedies(&self, part: &str, result: &Value) {
        let remedies = result["remedies"].as_array().unwrap();
        assert!(remedies.iter().map(|remedy| &remedy["text"]).eq(result["advice"].as_array().unwrap()));
        remedies.iter().for_each(|remedy| self.apply(part, remedy));
    }

    fn undeclared(&self) -> Self {
        Self { category: "", ..self.clone() }
    }

    /// Whether the row, group or assessment at this JSON pointer passes.
    fn passes(&self, part: &str) -> bool {
        self.results()["assessments"][0].pointer(part).unwrap()["pass"] == true
    }

    #[track_caller]
    fn assert_passes(&self, part: &str, claim: &str) {
        assert!(self.passes(part), "{part}: {claim}\n{self:?}");
    }

    /// These radios pass at `cm`, and by some method at every greater distance.
    fn assert_passes_from(&self, part: &str, radios: &[usize], cm: f64) {
        self.changed(radios, |radio| radio.cm = cm).assert_passes(part, &format!("at {cm} cm"));
        let any_method = Self { rules: self.rule_set(), ..self.undeclared() };
        for farther in [cm * 1.1, 5.1, 19.9, 20.0, 41.0, 3000.0].into_iter().filter(|&farther| farther > cm) {
            let moved = any_method.changed(radios, |radio| radio.cm = farther);
            moved.assert_passes(part, &format!("from {cm} cm, at {farther} cm"));
        }
    }

    fn follow(&self, part: &str, radios: &[usize], sentence: &str) {
        let figures: Vec<f64> = sentence.split(' ').filter_map(|word| word.parse().ok()).collect();
        if sentence.starts_with("lower the power") {
            self.changed(radios, |radio| radio.lower_by(figures[0])).assert_passes(part, sentence);
            if let Some(&dbm) = figures.get(1) {
                self.with_figure(radios[0], "tune_up_dbm", dbm).assert_passes(part, sentence);
            }
        } else if sentence.starts_with("lower the") {
            self.changed(radios, |radio| radio.dbi -= figures[0]).assert_passes(part, sentence);
            self.with_figure(radios[0], "gain_dbi", figures[1]).assert_passes(part, sentence);
        } else if sentence.contains("cm from the body") {
            let device = if sentence.ends_with("fixed device") { self.undeclared() } else { self.clone() };
            device.assert_passes_from(part, radios, figures[0]);
        }
    }

    /// The device in which a radio's total power or directional gain is `wanted`.
    fn with_figure(&self, index: usize, key: &str, wanted: f64) -> Self {
        let step = wanted - self.results()["assessments"][0]["rows"][index][key].as_f64().unwrap();
        self.changed(&[index], |radio| {
            *(if key == "gain_dbi" { &mut radio.dbi } else { &mut radio.dbm }) += step
        })
    }

    fn try_advice(&self, part: &str, radios: &[usize], result: &Value) {
        if let Some(cm) = result["advised_distance_cm"].as_f64() {
            let scale = if cm < 1.0 { 100.0 } else { 10.0 };
            self.assert_passes_from(part, radios, (cm * scale - 1e-6).ceil() / scale);
        }
        self.try_remedies(part, result);
        for sentence in result["advice"].as_array().unwrap() {
            self.follow(part, radios, sentence.as_str().unwrap());
        }
    }

    fn try_margins(&self, index: usize, row: &Value) {
        let printed = |key: &str| {
            row[key].as_f64().filter(|db| db.abs() < 100.0).map(|db| (db * 100.0).floor() / 100.0)
        };
        for (margin, key) in [("max_gain_dbi", "gain_dbi"), ("max_power_dbm", "tune_up_dbm")] {
            if let Some(figure) = printed(margin) {
                self.with_figure(index, key, figure).assert_passes(&format!("/rows/{index}"), margin);
            }
        }
        let Some(dbi) = printed("max_shared_gain_dbi") else { return };
        for group in (0..self.groups.len()).filter(|&group| self.groups[group].contains(&index)) {
            self.with_figure(index, "gain_dbi", dbi)
                .assert_passes(&format!("/simultaneous/{group}"), &format!("shared gain of {index}"));
        }
    }
}

fn radio() -> impl Strategy<Value = Radio> {
    let frequencies =
        ["5 MHz", "27 MHz", "150-174 MHz", "433 MHz", "699-960 MHz", "2402-2480 MHz", "5500 MHz", "28 GHz"];
    let results = [(0.4, "W/kg"), (1.5, "W/kg"), (0.15, "mW/cm2"), (1.2, "mW/cm2"), (20.0, "V/m")];
    let rest = ["", "", "body: extremity", "cable_loss: 2 dB"];
    (
        select(frequencies.to_vec()),
        (-50..450, -30..120),
        select(&[0.3, 1.0, 4.0, 6.0, 15.0, 20.0, 20.0, 30.0, 100.0, 1500.0][..]),
        proptest::option::weighted(0.3, select(&["correlated", "uncorrelated", "cdd"][..])),
        proptest::option::weighted(0.2, select(results.to_vec())),
        select(rest.to_vec()),
        proptest::option::weighted(0.2, Just("30 s / 4 min".to_owned())),
        select(vec![
            vec![],
            vec![],
            vec![("Whip", 0.0), ("Patch", -4.0), ("Chip", -9.0)],
            vec![("Panel", 0.0), ("Loop", -6.0)],
        ]),
    )
        .prop_map(|(frequency, (dbm, dbi), cm, mimo, evaluated, rest, duty_cycle, antennas)| {
            let (dbm, dbi) = (f64::from(dbm) / 10.0, f64::from(dbi) / 10.0);
            Radio { frequency, dbm, dbi, cm, mimo, evaluated, rest, duty_cycle, antennas }
        })
}

fn device() -> impl Strategy<Value = Device> {
    let rules = [
        "fcc-d04",
        "fcc-d01",
        "ised-5",
        "ised-6",
        "eu-1999",
        "au-s1",
        "fcc-d04: mpe",
        "fcc-d04: sar-threshold",
        "fcc-d01: sar-exclusion",
        "ised-6: mpe",
    ];
    let layouts =
        vec![(1, vec![]), (2, vec![vec![0, 1]]), (3, vec![vec![0, 1]]), (3, vec![vec![0, 1], vec![1, 2]])];
    (
        select(rules.to_vec()),
        select(&["", "", "portable", "mobile", "fixed"][..]),
        select(&["general", "general", "occupational"][..]),
        proptest::collection::vec(radio(), 3),
        select(layouts),
    )
        .prop_map(|(rules, category, population, radios, (count, groups))| Device {
            rules: rules.to_owned(),
            category,
            population,
            radios: radios[..count].to_vec(),
            groups,
        })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn what_is_advised_passes(device in device()) {
        let result = device.results()["assessments"][0].take();
        device.try_remedies("", &result);
        for (index, row) in result["rows"].as_array().unwrap().iter().enumerate() {
            device.try_advice(&format!("/rows/{index}"), &[index], row);
            device.try_margins(index, row);
        }
        for (index, radios) in device.groups.iter().enumerate() {
            let group = &result["simultaneous"][index];
            device.try_advice(&format!("/simultaneous/{index}"), radios, group);
            for radio in radios.iter().map(|&radio| &device.radios[radio]).filter(|radio| radio.evaluated.is_some()) {
                prop_assert!(group["advised_distance_cm"].as_f64().is_none_or(|cm| cm >= radio.cm));
            }
        }
    }

    #[test]
    fn a_conclusion_holds_at_every_greater_distance_that_it_covers(device in device()) {
        let result = device.results();
        if result["pass"] == true && result["usage"]["touches_body"] == false {
            let end = result["usage"]["holds_below_cm"].as_f64().unwrap_or(f64::INFINITY);
            let all: Vec<usize> = (0..device.radios.len()).collect();
            let any_method = Device { rules: device.rule_set(), ..device.undeclared() };
            for cm in [2.0, 5.0, 5.1, 12.0, 19.9, 20.0, 21.0, 41.0, 3000.0].into_iter().filter(|&cm| cm < end) {
                any_method.changed(&all, |radio| radio.cm = radio.cm.max(cm)).assert_passes("", &format!("{cm} cm"));
            }
        }
    }
}

//! What must hold for a power table, however a lab writes it.

mod columns;
mod device;
mod style;
mod writer;

use crate::support::{folder_with, json, seeded};
use device::{Device, Raise, devices};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use rfexpo::{Diagnostic, Severity};
use style::{Gain, Style, styles};
use writer::Table;

/// What printing figures to two decimals can change, with room to spare.
const ROUNDING: f64 = 1.005;

#[derive(Debug)]
struct Reading {
    /// `None` for a refusal.
    highest_ratio: Option<f64>,
    /// The warnings and errors.
    complaints: Vec<String>,
}

impl Reading {
    fn is(&self, expected: f64) -> bool {
        self.highest_ratio.is_some_and(|ratio| ratio < expected * ROUNDING && expected < ratio * ROUNDING)
    }
}

struct Case {
    device: Device,
    style: Style,
}

/// A failure's message shows the device as its table.
impl std::fmt::Debug for Case {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{:?}", self.style)
    }
}

fn cases() -> impl Strategy<Value = Case> {
    (styles(), devices()).prop_map(|(style, device)| Case { device: style.fit(device), style })
}

fn complaints(diagnostics: &[Diagnostic]) -> Vec<String> {
    let serious = diagnostics.iter().filter(|found| found.severity != Severity::Note);
    serious.map(|found| format!("{}: {}", found.code, found.message)).collect()
}

impl Case {
    fn table(&self, raise: Option<Raise>) -> Table {
        Table::new(&self.device, &self.style, raise)
    }

    fn radio_keys(&self) -> String {
        let gain =
            (self.style.gain == Gain::OnRadio).then(|| format!("gain: {} dBi, ", self.device.modes[0].dbi));
        gain.unwrap_or_default() + if self.device.chains > 1 { "mimo: uncorrelated" } else { "" }
    }

    fn read(&self, raise: Option<Raise>) -> Reading {
        let (name, bytes) = self.table(raise).file(self.style.format);
        let yaml = format!(
            "device: {{name: Example}}\nexposure: {{distance: 20 cm}}\nrules: {{fcc-d04: mpe}}\n\
             radios: [{{name: Radio, modes: {name}, {}}}]",
            self.radio_keys()
        );
        let folder = folder_with(&[("device.yaml", &yaml)]);
        std::fs::write(folder.path().join(name), bytes).unwrap();
        match rfexpo::load(folder.path().join("device.yaml")).and_then(rfexpo::assess) {
            Ok(evaluation) => {
                let rows = json(&evaluation)["assessments"][0]["rows"].take();
                let ratios = rows.as_array().unwrap().iter().filter_map(|row| row["ratio"].as_f64());
                Reading {
                    highest_ratio: Some(ratios.fold(0.0, f64::max)),
                    complaints: complaints(evaluation.findings()),
                }
            }
            Err(error) => Reading { highest_ratio: None, complaints: complaints(&error.diagnostics) },
        }
    }

    /// For a failure's message. `<` and `^` are merged cells.
    fn shown(&self, raise: Option<Raise>, reading: &Reading) -> String {
        let (table, expected) =
            (self.table(raise).delimited("|", ["<", "^"]), self.device.highest_ratio(raise));
        format!(
            "\n{:?} {}\n{table}expected {expected:.5}, got {reading:?}\n",
            self.style.format,
            self.radio_keys()
        )
    }
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn a_known_device_reads_back_the_same_or_warns(case in cases()) {
        let reading = case.read(None);
        let is_same = reading.is(case.device.highest_ratio(None));
        prop_assert!(is_same || !reading.complaints.is_empty(), "{}", case.shown(None, &reading));
    }

    #[test]
    fn a_raised_figure_counts_or_warns_or_is_dominated(case in cases(), pick: Index, db in 1..=6_u8) {
        let raise = Some(Raise(*pick.get(&case.table(None).figures), db.into()));
        let (before, after) = (case.read(None), case.read(raise));
        let (Some(old), Some(new)) = (before.highest_ratio, after.highest_ratio) else { return Ok(()) };
        let warns = after.complaints.iter().any(|complaint| !before.complaints.contains(complaint));
        let is_dominated = case.device.highest_ratio(raise) < old * ROUNDING && old < new * ROUNDING;
        prop_assert!(new > old || warns || is_dominated, "{raise:?} from {old:.5}{}", case.shown(raise, &after));
    }
}

#[test]
fn nine_tables_in_ten_read_back_the_same_with_no_warning() {
    let mut runner = TestRunner::new(seeded(150));
    let (count, cases) = (runner.config().cases as usize, cases());
    let mut missed = Vec::new();
    for _ in 0..count {
        let case = cases.new_tree(&mut runner).unwrap().current();
        let reading = case.read(None);
        if !reading.is(case.device.highest_ratio(None)) || !reading.complaints.is_empty() {
            missed.push(case.shown(None, &reading));
        }
    }
    missed.sort_by_key(String::len);
    assert!(missed.len() * 10 <= count, "{} of {count} missed:{}", missed.len(), missed.concat());
}

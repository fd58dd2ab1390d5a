//! Helpers that the tests share.

use assert_cmd::Command;
use proptest::test_runner::{Config, RngSeed};
use rfexpo::{Evaluation, Format, Loader, Original};
use serde_json::Value;
use std::path::{Path, PathBuf};

/// `PROPTEST_CASES` asks for a longer run.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases: std::env::var("PROPTEST_CASES").map_or(cases, |count| count.parse().unwrap()),
        rng_seed: RngSeed::Fixed(447_498),
        failure_persistence: None,
        max_global_rejects: 100_000,
        ..Config::default()
    }
}

pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures").join(name)
}

/// Every device file under `fixtures`.
pub fn fixtures() -> Vec<PathBuf> {
    let files = walkdir::WalkDir::new(fixture(""))
        .sort_by_file_name()
        .into_iter()
        .map(|entry| entry.unwrap().into_path());
    files
        .filter(|path| path.extension().is_some_and(|ending| ending == "yaml") && !path.ends_with("lab.yaml"))
        .collect()
}

/// The folder of real filings, for the tests that are ignored without it.
pub fn corpus(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("RFEXPO_CORPUS").expect("RFEXPO_CORPUS names the corpus")).join(name)
}

pub fn evaluate_file(path: &Path) -> Evaluation {
    rfexpo::load(path).and_then(rfexpo::assess).unwrap_or_else(|error| panic!("{error}"))
}

/// Evaluates `yaml` as a file beside the device fixtures, adding a device if it names none.
pub fn try_evaluate(yaml: &str) -> Result<Evaluation, rfexpo::Error> {
    let device = if yaml.contains("device:") { "" } else { "\ndevice: {name: Example}" };
    Loader::new()
        .load_bytes(fixture("devices/test.yaml"), format!("{yaml}{device}").as_bytes())
        .and_then(rfexpo::assess)
}

pub fn evaluate(yaml: &str) -> Evaluation {
    try_evaluate(yaml).unwrap_or_else(|error| panic!("{error}\n{yaml}"))
}

pub fn json(evaluation: &Evaluation) -> Value {
    serde_json::from_str(&evaluation.to_json()).unwrap()
}

/// The first assessment of `yaml`.
pub fn assessment(yaml: &str) -> Value {
    json(&evaluate(yaml))["assessments"][0].take()
}

/// The result of one radio with these keys.
pub fn row(rules: &str, keys: &str) -> Value {
    assessment(&format!("rules: {{{rules}}}\nradios: [{{name: Radio, {keys}}}]"))["rows"][0].take()
}

pub fn text(evaluation: &Evaluation, format: Format) -> String {
    String::from_utf8(rfexpo::render(evaluation, format).unwrap()).unwrap()
}

/// Within 0.1 %.
#[track_caller]
pub fn assert_close(actual: &Value, expected: f64) {
    let number = actual.as_f64().unwrap_or(f64::NAN);
    assert!((number - expected).abs() <= 1e-3 * expected.abs(), "{actual} is not {expected}");
}

pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

pub fn command(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rfexpo"));
    command.current_dir(folder).env("SOURCE_DATE_EPOCH", "1797854400");
    command
}

pub fn finish(command: &mut Command) -> Run {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { code: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

/// Runs the command in `folder` with arguments that hold no space.
pub fn run(folder: &Path, arguments: &str) -> Run {
    finish(command(folder).args(arguments.split(' ')))
}

/// A scratch folder with these files.
pub fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }
    folder
}

pub const PASSING: &str = "device: {name: Example}\nexposure: {distance: 20 cm}\nradios:\n  - {name: BLE, frequency: 2440 MHz, power: 4 ± 1 dBm, gain: 2 dBi}\n";
pub const FAILING: &str = "device: {name: Example}\nexposure: {distance: 5 mm}\nradios:\n  - {name: BLE, frequency: 2440 MHz, power: 10 ± 1 dBm, gain: 2 dBi}\n";

pub fn audit(name: &str, bytes: &[u8]) -> Value {
    let review = rfexpo::audit(&Original::from_bytes(name, bytes).unwrap()).unwrap();
    serde_json::from_str(&review.to_json()).unwrap()
}

pub fn diff(evaluation: &Evaluation, name: &str, bytes: &[u8]) -> Value {
    let review = rfexpo::diff(evaluation, &Original::from_bytes(name, bytes).unwrap()).unwrap();
    serde_json::from_str(&review.to_json()).unwrap()
}

pub fn figures<'a>(review: &'a Value, status: &str) -> Vec<&'a Value> {
    review["figures"].as_array().unwrap().iter().filter(|figure| figure["status"] == status).collect()
}

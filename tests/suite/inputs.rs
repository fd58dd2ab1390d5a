//! Device files as people save and type them, their limits, the starters and the schema.

use crate::support::{PASSING, evaluate, folder_with, json, run, try_evaluate};
use rfexpo::Loader;
use serde_json::Value;

const CLEAN: &str = "device: {name: NAME, model: '1.10'}\nexposure:\n  distance: 20 cm\nradios:\n  - name: BLE\n    frequency: 2402-2480 MHz\n    power: 3.5 ± 1 dBm\n    gain: 2 dBi\n";

fn result(bytes: &[u8]) -> Value {
    json(
        &Loader::new()
            .load_bytes("device.yaml", bytes)
            .and_then(rfexpo::assess)
            .unwrap_or_else(|error| panic!("{error}")),
    )
}

#[test]
fn every_encoding_gives_the_same_device_and_a_guess_is_reported() {
    let named = |name: &str| CLEAN.replace("NAME", name).replace('\n', "\r\n");
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        (mark.to_owned() + &named("Gerät")).encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    for (bytes, name, guessed) in [
        (format!("\u{feff}{}", named("Gerät")).into_bytes(), "Gerät", false),
        (utf16("\u{feff}", u16::to_le_bytes), "Gerät", false),
        (utf16("\u{feff}", u16::to_be_bytes), "Gerät", false),
        (utf16("", u16::to_le_bytes), "Gerät", true),
        (encoding_rs::WINDOWS_1252.encode(&named("Gerät")).0.into(), "Gerät", true),
        (encoding_rs::GBK.encode(&named("蓝牙耳机")).0.into(), "蓝牙耳机", true),
        (encoding_rs::EUC_KR.encode(&named("무선 이어폰")).0.into(), "무선 이어폰", true),
        (encoding_rs::SHIFT_JIS.encode(&named("ソフト表示器")).0.into(), "ソフト表示器", true),
        (encoding_rs::BIG5.encode(&named("藍牙耳機")).0.into(), "藍牙耳機", true),
        (
            encoding_rs::WINDOWS_1251.encode(&named("Беспроводной датчик")).0.into(),
            "Беспроводной датчик",
            true,
        ),
        (named("Gerät").replace('±', "\u{F0B1}").into_bytes(), "Gerät", false),
    ] {
        let read = result(&bytes);
        assert_eq!(
            (&read["device"]["name"], &read["assessments"]),
            (&name.into(), &result(CLEAN.as_bytes())["assessments"])
        );
        assert_eq!(read["findings"].to_string().contains("encoding-guessed"), guessed, "{name}");
    }
}

#[test]
fn other_spellings_give_the_same_device() {
    for text in [
        CLEAN.replace(": ", ":\u{a0}").replace("  ", "\u{a0}\u{a0}").replacen("{name:\u{a0}NAME, model:\u{a0}", "{name: NAME, model: ", 1),
        CLEAN.replace("'1.10'", "1.10, FCC-ID: /, brand: N/A, serial: ").replace("radios", "RADIOS").replace("gain", "Duty Cycle: 100 %\n    Gain"),
        format!("x-common: &common\n  gain: 2 dBi\n  power: 0 dBm\n{}", CLEAN.replace("gain: 2 dBi", "<<: *common")),
        r#"{"device": {"name": "NAME", "model": 1.10}, "exposure": {"distance": "200 ㎜"}, "radios": [{"name": "BLE", "frequency": "2.402 to 2.48 GHz", "power": "3,5dbm +/- 1 dB", "gain": "２ dBi"}]}"#.to_owned(),
    ] {
        let (read, clean) = (result(text.as_bytes()), result(CLEAN.as_bytes()));
        assert_eq!((&read["device"], &read["assessments"]), (&clean["device"], &clean["assessments"]), "{text}");
    }
}

#[test]
fn input_past_a_limit_is_refused() {
    let aliases: String =
        (1..30).map(|level| format!("x-{level}: &a{level} [*a{0}, *a{0}, *a{0}]\n", level - 1)).collect();
    let modes = format!(
        "radios: [{{name: A, frequency: 1 GHz, eirp: 1 mW, distance: 1 m, modes: [{}]}}]",
        "{}, ".repeat(20_001)
    );
    for yaml in [
        format!("x-0: &a0 a\n{aliases}"),
        format!("notes: {}{}", "[".repeat(65), "]".repeat(65)),
        "#".repeat(17 << 20),
        modes,
    ] {
        assert_eq!(try_evaluate(&yaml).unwrap_err().diagnostics[0].code, "too-large");
    }
}

#[test]
fn a_key_pulls_in_only_its_own_kind_of_file() {
    for key in [
        "lab: ../../Cargo.toml",
        "lab: {logo: lab.yaml}",
        "lab: {font: logo.png}",
        "report: {figures: [{file: ../../README.md, caption: A}]}",
    ] {
        assert_eq!(
            try_evaluate(&format!("{PASSING}{key}")).unwrap_err().diagnostics[0].code,
            "wrong-file",
            "{key}"
        );
    }
    assert_eq!(
        try_evaluate("radios: [{name: A, modes: lab.yaml}]").unwrap_err().diagnostics[0].code,
        "wrong-file"
    );
}

#[test]
fn each_starter_builds_without_a_warning_and_overwrites_nothing() {
    let folder = folder_with(&[]);
    assert_eq!(run(folder.path(), "init --kind lab").code, 0);
    let lab = std::fs::read_to_string(folder.path().join("lab.yaml")).unwrap();
    for (kind, confirmed) in [
        ("portable", ""),
        ("mobile", ""),
        ("multi-radio", ""),
        ("charger", "fcc-charger-conditions"),
        ("dish", "aperture-regions"),
    ] {
        std::fs::write(folder.path().join("lab.yaml"), format!("{lab}\nconfirmed: [{confirmed}]\n")).unwrap();
        assert_eq!(run(folder.path(), &format!("init {kind}.yaml --kind {kind}")).code, 0);
        let path = folder.path().join(format!("{kind}.yaml"));
        let edited = std::fs::read_to_string(&path).unwrap().replace("# lab:", "lab:");
        std::fs::write(&path, &edited).unwrap();
        assert_eq!(run(folder.path(), &format!("build {kind}.yaml --strict")).code, 0);
        assert_eq!(
            (run(folder.path(), &format!("init {kind}.yaml")).code, std::fs::read_to_string(&path).unwrap()),
            (2, edited)
        );
    }
}

/// Each key that `schema` has, as a file that holds only that key, with the choices that it allows.
fn keys(schema: &Value, wrap: &dyn Fn(&str) -> String, found: &mut Vec<(String, Option<Vec<String>>)>) {
    schema["anyOf"].as_array().into_iter().flatten().for_each(|branch| keys(branch, wrap, found));
    if let Some(item) = schema.get("items") {
        keys(item, &|inner| wrap(&format!("[{inner}]")), found);
    }
    for (name, property) in schema["properties"].as_object().into_iter().flatten() {
        assert!(property["description"].as_str().is_some_and(|text| text.len() > 3), "{name}");
        let choices = property["enum"]
            .as_array()
            .map(|names| names.iter().filter_map(|name| Some(name.as_str()?.to_owned())).collect());
        found.push((wrap(&format!("{{{name}: VALUE}}")), choices));
        keys(property, &|inner| wrap(&format!("{{{name}: {inner}}}")), found);
    }
}

#[test]
fn the_schema_and_the_parser_know_the_same_keys_and_choices() {
    let mut found = Vec::new();
    keys(
        &serde_json::from_str(&run(&std::env::temp_dir(), "schema").stdout).unwrap(),
        &str::to_owned,
        &mut found,
    );
    assert!(found.len() > 100);
    let problems =
        |yaml: &str| Loader::new().load_bytes("device.yaml", yaml.as_bytes()).unwrap_err().diagnostics;
    let unknown = |yaml: &str| {
        problems(yaml)
            .iter()
            .any(|problem| problem.code.starts_with("unknown-") && problem.code != "unknown-radio")
    };
    for (yaml, choices) in found {
        assert!(!unknown(&yaml.replace("VALUE", "")), "{yaml}");
        assert!(unknown(&yaml.replace(": VALUE", "_qq: 1")), "{yaml}");
        for choice in choices.iter().flatten() {
            assert!(!unknown(&yaml.replace("VALUE", choice)), "{yaml} {choice}");
        }
    }
    assert!(evaluate(&format!("x-anything: 1\n{PASSING}")).passes());
}

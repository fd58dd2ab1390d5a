//! Whatever worked against release 0.1.0 keeps working.
//!
//! `release/` holds that release's fixtures and templates, and what its binary printed for them.
//! Nothing there is ever edited, unless a result is shown to be wrong.

use crate::preview::Served;
use crate::support::{FAILING, PASSING, evaluate_file, folder_with, json, run};
use base64::prelude::{BASE64_STANDARD, Engine};
use rfexpo::{
    Device, Diagnostic, Error, Evaluation, Format, Loader, Original, Place, Rendered, Report, Review,
    Severity, Templates, Validation, WhatIf,
};
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

fn frozen(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/suite/release").join(name)
}

fn recorded(name: &str) -> serde_json::Map<String, Value> {
    serde_json::from_slice(&fs::read(frozen(name)).unwrap()).unwrap()
}

fn words(list: &Value) -> impl Iterator<Item = &str> {
    list.as_str().unwrap().split_whitespace()
}

fn evaluations() -> Vec<Evaluation> {
    recorded("results.json").keys().map(|name| evaluate_file(&frozen(name))).collect()
}

/// The path of every key, such as `.assessments.rows.ratio`.
fn key_paths(value: &Value, path: &str, found: &mut BTreeSet<String>) {
    value.as_array().into_iter().flatten().for_each(|item| key_paths(item, path, found));
    for (key, inner) in value.as_object().into_iter().flatten() {
        let path = format!("{path}.{key}");
        key_paths(inner, &path, found);
        found.insert(path);
    }
}

#[track_caller]
fn assert_keys_kept(output: &str, values: impl IntoIterator<Item = Value>) {
    let mut found = BTreeSet::new();
    values.into_iter().for_each(|value| key_paths(&value, "", &mut found));
    for (parent, keys) in recorded("keys.json")[output].as_object().unwrap() {
        for key in words(keys) {
            assert!(found.contains(&format!("{parent}.{key}")), "{output} lost {parent}.{key}");
        }
    }
}

#[test]
fn fixtures_keep_their_verdicts_and_ratios() {
    let line = |item: &Value, key: &str| {
        let ratio = item[key].as_f64().map_or("none".to_owned(), |ratio| format!("{ratio:.6}"));
        format!("{} {ratio}", item["verdict"].as_str().unwrap())
    };
    for (name, expected) in recorded("results.json") {
        let mut results = serde_json::Map::new();
        for assessment in json(&evaluate_file(&frozen(&name)))["assessments"].as_array().unwrap() {
            let each = |list: &str, key: &'static str| {
                assessment[list].as_array().unwrap().iter().map(move |item| line(item, key))
            };
            let lines: Vec<_> = each("rows", "ratio").chain(each("simultaneous", "sum")).collect();
            let whole = format!("{}: {}", line(assessment, "highest_ratio"), lines.join(", "));
            results.insert(assessment["rules"].as_str().unwrap().to_owned(), whole.into());
        }
        assert_eq!(Value::Object(results), expected, "{name}");
    }
}

#[test]
fn exported_templates_work_together_and_each_alone() {
    let (evaluations, all) = (evaluations(), frozen("templates"));
    let try_on_all = |folder: &Path, name: &str| {
        let templates = Templates::from_folder(folder).unwrap_or_else(|error| panic!("{name}: {error}"));
        for evaluation in &evaluations {
            let report =
                Report::new(evaluation, &templates).unwrap_or_else(|error| panic!("{name}: {error}"));
            let text = String::from_utf8(report.render(Format::Markdown).unwrap().bytes).unwrap();
            assert!(text.contains("Conclusion") && text.contains("End of report"), "{name}");
            assert_eq!(text.contains("Does not pass"), !evaluation.passes(), "{name}");
        }
    };
    try_on_all(&all, "all");
    let entries = walkdir::WalkDir::new(&all).into_iter().map(|entry| entry.unwrap().into_path());
    let files: Vec<_> = entries.filter(|path| path.is_file()).collect();
    assert_eq!(files.len(), 30);
    for file in files {
        let name = file.strip_prefix(&all).unwrap().to_str().unwrap();
        try_on_all(folder_with(&[(name, &fs::read_to_string(&file).unwrap())]).path(), name);
    }
}

#[test]
fn commands_keep_their_flags_and_exit_codes() {
    let filed = fs::read_to_string(frozen("fixtures/filed/gateway.md")).unwrap();
    let folder = folder_with(&[
        ("good.yaml", PASSING),
        ("bad.yaml", FAILING),
        ("strong.yaml", &PASSING.replace("4 ±", "9 ±")),
        ("filed.md", &filed),
    ]);
    for (arguments, code) in [
        ("--version", 0),
        ("templates export own", 0),
        (
            "build good.yaml -o a --format pdf,html,md,docx,json --rules fcc-d04 --templates own --strict --json",
            0,
        ),
        ("build bad.yaml --format md", 1),
        ("build absent.yaml", 2),
        ("check good.yaml --explain --strict --rules fcc-d01,ised-5:mpe,eu-1999,au-s1 --json", 1),
        ("check good.yaml --explain", 0),
        ("check bad.yaml", 1),
        (
            "audit a/good.md --html audit.html --emit draft.yaml --distance 20cm --gain 2dBi --frequency 2440MHz",
            0,
        ),
        ("audit filed.md --json", 1),
        ("audit absent.pdf", 2),
        ("diff good.yaml a/good.md --json --html diff.html", 0),
        ("diff bad.yaml out/bad.md", 0),
        ("diff good.yaml filed.md", 2),
        ("diff strong.yaml a/good.md", 1),
        ("init", 0),
        ("init", 2),
        ("init p.yaml --kind portable", 0),
        ("init m.yaml --kind mobile", 0),
        ("init r.yaml --kind multi-radio", 0),
        ("init l.yaml --kind lab", 0),
        ("schema", 0),
        ("schema --lab", 0),
        ("selftest -o record.json --json", 0),
        ("completions bash", 0),
        ("licenses", 0),
        ("nonsense", 2),
    ] {
        let result = run(folder.path(), arguments);
        assert_eq!(result.code, code, "{arguments}\n{}{}", result.stdout, result.stderr);
    }
    for name in "a/good.pdf a/good.docx a/good.json out/bad.md audit.html draft.yaml device.yaml".split(' ') {
        assert!(folder.path().join(name).exists(), "{name}");
    }
    for (command, flags) in recorded("flags.json") {
        let help = run(folder.path(), &format!("{command} --help")).stdout;
        words(&flags).for_each(|flag| assert!(help.contains(flag), "{command} {flag}"));
    }
}

#[test]
fn json_keeps_its_keys() {
    assert_keys_kept("check", evaluations().iter().map(json));
    let scratch = folder_with(&[]);
    let printed = |arguments: &str| -> Value {
        let mut command = crate::support::command(&frozen("fixtures"));
        command.args(arguments.split(' ')).args(arguments.ends_with("-o").then_some(scratch.path()));
        serde_json::from_str(&crate::support::finish(&mut command).stdout).unwrap()
    };
    assert_keys_kept("audit", [printed("audit --json filed/gateway.md")]);
    assert_keys_kept("diff", [printed("diff --json devices/router.yaml filed/gateway.md")]);
    assert_keys_kept("batch", [printed("build --json as-filed --format md -o")]);
    assert_keys_kept("selftest", [printed("selftest --json")]);
    let outlook = evaluate_file(&frozen("fixtures/devices/router.yaml")).outlook(&WhatIf::new()).unwrap();
    assert_keys_kept("outlook", [serde_json::from_str(&outlook).unwrap()]);
}

#[test]
fn serve_keeps_its_routes() {
    let folder = folder_with(&[("device.yaml", PASSING)]);
    let served = Served::start(folder.path(), &["device.yaml", "--port", "0", "--rules", "fcc-d04"]);
    let filed = BASE64_STANDARD.encode(fs::read(frozen("fixtures/filed/gateway.md")).unwrap());
    let body = json!({"text": PASSING, "power": "-1 dB", "name": "filed.md", "base64": filed});
    for (route, keys) in [
        ("GET /", ""),
        ("GET /page/main.js", ""),
        ("GET /presets", ""),
        ("GET /versions", ""),
        ("GET /file", "text version"),
        ("PUT /file", "saved version"),
        ("POST /preview", "diagnostics html outlook tried untried"),
        ("POST /download/md", ""),
        ("POST /review", "html"),
    ] {
        let (status, answer) =
            served.send(route, if route.starts_with("GET") { &Value::Null } else { &body });
        assert_eq!(status, 200, "{route}");
        for key in keys.split_whitespace() {
            assert!(serde_json::from_slice::<Value>(&answer).unwrap().get(key).is_some(), "{route} {key}");
        }
    }
    assert_eq!(served.send("POST /file", &json!({})).0, 422);
}

#[test]
fn the_calls_that_load_and_write_are_kept() -> Result<(), Error> {
    let path = frozen("fixtures/as-filed/mpe.yaml");
    let bytes = fs::read(&path).unwrap();
    let loader = Loader::new().with_rules("fcc-d04").with_default_date(2026, 1, 2).confined_to(&[frozen("")]);
    let devices: [Device; 3] = [rfexpo::load(&path)?, loader.load(&path)?, loader.load_bytes(&path, &bytes)?];
    assert!(Loader::text(&path, &bytes)?.contains("radios") && !rfexpo::is_companion_file(&path));
    assert!(rfexpo::device_schema().contains("radios") && rfexpo::lab_schema().contains("logo"));
    let evaluation: Evaluation = rfexpo::assess(devices[0].clone())?;
    assert_eq!(evaluation.device().files().collect::<Vec<&Path>>(), [&path]);
    assert!(evaluation.passes() && evaluation.explanation().len() > evaluation.summary().len());
    let _: &[Diagnostic] = evaluation.findings();
    let what_if =
        WhatIf::new().with_radio("A").with_power("1 dB")?.with_gain("1 dB")?.with_distance("1 m")?;
    assert!(evaluation.outlook(&what_if)?.contains("markets"));
    let templates = Templates::built_in()?;
    assert!(templates.files().count() == 0 && Templates::built_in_files().count() >= 30);
    for format in [Format::Pdf, Format::Html, Format::Markdown, Format::Docx, Format::Json] {
        assert_eq!(Format::from_extension(format.extension()), Some(format));
    }
    let Rendered { bytes, warnings, .. } = Report::new(&evaluation, &templates)?.render(Format::Html)?;
    assert!(warnings.is_empty() && bytes == rfexpo::render(&evaluation, Format::Html)?);
    let original = Original::from_bytes("own.html", &bytes)?;
    assert!(rfexpo::diff(&evaluation, &original)?.agrees());
    Ok(())
}

#[test]
fn the_calls_that_review_and_diagnose_are_kept() -> Result<(), Error> {
    let original = Original::open(frozen("fixtures/filed/gateway.md"))?;
    let original = original.with_distance("20 cm")?.with_gain("2 dBi")?.with_frequency("2440 MHz")?;
    let review: Review = rfexpo::audit(&original)?;
    assert!(review.checked() > 0 && !review.agrees() && review.draft().is_some());
    assert!(review.summary().contains("Wi-Fi"));
    assert!(review.to_json().contains("figures") && Review::html_page(&[review]).contains("Wi-Fi"));
    let validation: Validation = rfexpo::selftest();
    assert!(validation.passes() && !validation.to_json().is_empty() && !validation.to_markdown().is_empty());

    let Error { diagnostics, files, .. } = Loader::new().load_bytes("a.yaml", b"colour: red").unwrap_err();
    let _: Vec<PathBuf> = files;
    let Diagnostic { code, severity, message, hint, place, .. } = diagnostics[0].clone();
    assert_eq!((code, severity), ("unknown-key", Severity::Error));
    assert!(message.contains("colour") && !hint.is_empty());
    let place: Place = place.unwrap();
    assert_eq!((place.file(), place.line(), place.column(), place.width()), ("a.yaml", 1, 1, 6));
    assert!(place.cell().is_none() && place.snippet().is_some());
    let own: Box<dyn std::error::Error> = Error::from(Diagnostic::error("own", "mine").with_hint("h")).into();
    assert!(own.to_string().contains("mine"));
    Ok(())
}

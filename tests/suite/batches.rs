//! Folders of files: all are tried, in a stable order, and the worst decides the exit code.

use crate::support::{FAILING, PASSING, command, finish, folder_with, run};
use serde_json::{Value, json};

fn archive() -> tempfile::TempDir {
    folder_with(&[
        ("in/b.yaml", FAILING),
        ("in/a.yaml", "device: {name: Broken"),
        ("in/2025/c.yml", &format!("{PASSING}lab: ../lab.yaml\n")),
        ("in/lab.yaml", "name: Example Lab"),
        ("in/.hidden.yaml", "?"),
        ("in/notes.txt", "?"),
    ])
}

#[test]
fn a_build_goes_on_past_a_bad_file_and_passes_over_a_lab_file() {
    let folder = archive();
    let result = run(folder.path(), "build in --format pdf --json");
    let json: Value = serde_json::from_str(&result.stdout).unwrap();
    let codes: Vec<&Value> =
        json["reports"].as_array().unwrap().iter().map(|report| &report["exit_code"]).collect();
    assert_eq!((result.code, json!(codes)), (2, json!([0, 2, 1])));
    assert_eq!(json["summary"], json!({"pass": 1, "fail": 1, "unusable": 1, "skipped": 1}));
    let written =
        ["2025/c.pdf", "a.pdf", "b.pdf", "lab.pdf"].map(|name| folder.path().join("out").join(name).exists());
    assert_eq!(written, [true, false, true, false]);

    std::fs::remove_file(folder.path().join("in/a.yaml")).unwrap();
    assert_eq!(run(folder.path(), "build in").code, 1);
}

#[test]
fn a_pipe_gets_the_same_plain_text_on_any_number_of_cores() {
    let folder = archive();
    let on = |threads: &str| {
        finish(command(folder.path()).args(["build", "in"]).env("RAYON_NUM_THREADS", threads))
    };
    let (one, four) = (on("1"), on("4"));
    assert_eq!((&one.stdout, &one.stderr), (&four.stdout, &four.stderr));
    assert!(one.stdout.ends_with("1 pass, 1 do not, 1 unusable, 1 skipped as no device file\n"));
    assert!(!format!("{}{}", one.stdout, one.stderr).contains(['\x1b', '\r']));
}

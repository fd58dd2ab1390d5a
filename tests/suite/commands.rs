//! `build` and `check` as a user runs them: exit codes, messages and files.

use crate::support::{FAILING, PASSING, command, finish, folder_with, run};
use std::fs;

#[test]
fn build_writes_three_formats_and_exits_by_the_verdict() {
    let folder = folder_with(&[("good.yaml", PASSING), ("bad.yaml", FAILING)]);
    assert_eq!(run(folder.path(), "build good.yaml").code, 0);
    assert_eq!(run(folder.path(), "build bad.yaml").code, 1);
    assert_eq!(fs::read_dir(folder.path().join("out")).unwrap().count(), 6);
    let markdown = fs::read_to_string(folder.path().join("out/bad.md")).unwrap();
    assert!(markdown.lines().take(5).any(|line| line.contains("Does not pass")));
}

#[test]
fn strict_fails_on_a_warning_and_not_on_a_note() {
    let folder = folder_with(&[("device.yaml", PASSING)]);
    assert_eq!(run(folder.path(), "check device.yaml --strict").code, 0);
    assert_eq!(run(folder.path(), "check device.yaml --rules ised-6:mpe").code, 0);
    assert_eq!(run(folder.path(), "check device.yaml --rules ised-6:mpe --strict").code, 1);
    assert_eq!(run(folder.path(), "check device.yaml --rules ised-7").code, 2);
}

#[test]
fn check_reads_standard_input_and_prints_json() {
    let folder = folder_with(&[]);
    let result = finish(command(folder.path()).args(["check", "-", "--json"]).write_stdin(PASSING));
    let json: serde_json::Value = serde_json::from_str(&result.stdout).unwrap();
    assert_eq!(
        (&json["format"], &json["pass"], &json["report"]["date"]),
        (&1.into(), &true.into(), &"2026-12-21".into())
    );
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
fn check_explains_a_failing_device() {
    let folder = folder_with(&[("device.yaml", FAILING)]);
    let result = run(folder.path(), "check device.yaml --explain");
    insta::assert_snapshot!(format!("{}\n{}", result.stderr, result.stdout));
}

#[test]
fn every_problem_of_a_bad_file_is_shown_and_no_output_is_touched() {
    let yaml = "\
device: {name: Example, colour: red}
exposure:
  distance: 20
  populaton: general
rules: {fcc-d04: sar-treshold}
radios:
  - name: Wi-Fi
    frequency: 2480-2402 MHz
    power: 1,500 mW
    gain: 3 dBm
    gain: 2 dBi
  - {name: wi-fi, frequency: 2440 MHz, power: 3 ± 1 dBm, tolerance: 1 dB, duty_cycle: 0 %}
simultaneous: [[Wi-Fi, Bluetoth]]
";
    let folder = folder_with(&[("device.yaml", yaml), ("out/device.md", "earlier")]);
    let result = run(folder.path(), "build device.yaml");
    assert_eq!((result.code, &*result.stdout), (2, ""));
    assert_eq!(fs::read_to_string(folder.path().join("out/device.md")).unwrap(), "earlier");
    assert_eq!(fs::read_dir(folder.path().join("out")).unwrap().count(), 1);
    insta::assert_snapshot!(result.stderr);
}

#[test]
fn a_newer_format_and_a_missing_gain_are_refused() {
    let folder = folder_with(&[
        ("new.yaml", "format: 2\nhologram: yes\n"),
        ("gainless.yaml", &PASSING.replace(", gain: 2 dBi", "")),
    ]);
    for (file, message) in
        [("new.yaml", "upgrade"), ("gainless.yaml", "no `gain`"), ("absent.yaml", "no such file")]
    {
        let result = run(folder.path(), &format!("check {file}"));
        assert!(
            result.code == 2 && result.stderr.contains(message) && !result.stderr.contains("hologram"),
            "{}",
            result.stderr
        );
    }
}

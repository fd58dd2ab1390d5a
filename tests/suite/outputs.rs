//! Outputs are written whole or not at all, and never over an input.

use crate::support::{FAILING, PASSING, folder_with, run};
use std::process::{Command, Stdio};

#[test]
fn one_output_that_cannot_be_written_leaves_the_others_as_they_were() {
    let folder = folder_with(&[("a.yaml", PASSING), ("out/a.pdf", "earlier"), ("out/a.md/inside", "")]);
    let build = run(folder.path(), "build a.yaml");
    assert!(build.code == 2 && build.stderr.contains("cannot write"), "{}", build.stderr);
    assert_eq!(std::fs::read_to_string(folder.path().join("out/a.pdf")).unwrap(), "earlier");
    assert_eq!(std::fs::read_dir(folder.path().join("out")).unwrap().count(), 2);
}

#[test]
fn an_output_never_replaces_an_input_and_is_never_shared() {
    let json = r#"{"device": {"name": "A"}, "radios": [{"name": "A", "frequency": "1 GHz", "eirp": "1 mW", "distance": "1 m"}]}"#;
    let folder = folder_with(&[("a.json", json), ("x/b.yaml", PASSING), ("y/B.yml", FAILING)]);
    assert_eq!(run(folder.path(), "build a.json -o . --format json").code, 2);
    assert_eq!(std::fs::read_to_string(folder.path().join("a.json")).unwrap(), json);
    assert!(run(folder.path(), "build x/b.yaml y/B.yml").stderr.contains("would write the same report"));
    assert!(!folder.path().join("out").exists());
}

fn check(output: Stdio) -> std::process::Output {
    let folder = folder_with(&[("a.yaml", PASSING)]);
    let mut command = Command::new(env!("CARGO_BIN_EXE_rfexpo"));
    command.current_dir(folder.path()).args(["check", "a.yaml", "--json"]).stdout(output).output().unwrap()
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = check(writer.into());
    assert!(output.status.success() && !String::from_utf8(output.stderr).unwrap().contains("pipe"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_gets_a_plain_message() {
    let output = check(std::fs::File::options().write(true).open("/dev/full").unwrap().into());
    assert!(
        output.status.code() == Some(2)
            && String::from_utf8(output.stderr).unwrap().contains("No space left")
    );
}

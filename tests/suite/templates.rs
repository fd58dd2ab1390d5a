//! A lab's own templates.

use crate::support::{PASSING, evaluate, evaluate_file, fixtures, folder_with, json, run};
use serde_json::Value;
use std::collections::BTreeSet;
use std::fs;

#[test]
fn exported_templates_give_the_same_reports() {
    let folder = folder_with(&[]);
    assert_eq!(run(folder.path(), "templates export own").code, 0);
    assert_eq!(run(folder.path(), "templates export own").code, 2);
    let own = rfexpo::Templates::from_folder(folder.path().join("own")).unwrap();
    for path in fixtures() {
        let (evaluation, format) = (evaluate_file(&path), rfexpo::Format::Markdown);
        let rendered = rfexpo::Report::new(&evaluation, &own).unwrap().render(format).unwrap();
        assert!(rendered.bytes == rfexpo::render(&evaluation, format).unwrap(), "{}", path.display());
    }
}

#[test]
fn one_replaced_part_shows_in_every_format_and_the_rest_stays() {
    let folder = folder_with(&[
        ("device.yaml", PASSING),
        ("own/parts/notes.md", "## Remarks\n\nZebra {{ device.name }}\n\n<!-- pagebreak -->\n"),
    ]);
    assert_eq!(run(folder.path(), "build device.yaml --templates own").code, 0);
    for name in ["device.md", "device.html"] {
        let text = fs::read_to_string(folder.path().join("out").join(name)).unwrap();
        assert!(
            text.contains("Zebra Example") && text.contains("Conclusion") && !text.contains("Notes"),
            "{name}"
        );
    }
    assert!(
        crate::formats::pdf_text(&fs::read(folder.path().join("out/device.pdf")).unwrap())
            .contains("Zebra Example")
    );
}

#[test]
fn a_fault_in_a_template_is_an_error_at_its_line() {
    for fault in [
        "{{ device.nmae }}",
        "{{ usage.distance | sig }}",
        "{% if device.modle %}x{% endif %}",
        "{{ device.modle or \"none\" }}",
        "{{ \"a\" if passes else \"b\" }}",
        "{{ device.name | shout_it }}",
        "{{ 1 + }}",
    ] {
        let folder = folder_with(&[
            ("device.yaml", PASSING),
            ("own/parts/notes.md", &format!("{{% if pass %}}\n{{% endif %}}\n{fault}\n")),
        ]);
        let result = run(folder.path(), "build device.yaml --templates own");
        assert!(result.code == 2 && result.stderr.contains("notes.md:3:"), "{fault}: {}", result.stderr);
        assert!(!folder.path().join("out").exists());
    }
}

#[test]
fn a_template_under_a_wrong_name_is_refused() {
    let folder = folder_with(&[("device.yaml", PASSING), ("own/notes.md", "x")]);
    assert!(
        run(folder.path(), "build device.yaml --templates own")
            .stderr
            .contains("did you mean `parts/notes.md`?")
    );
}

fn collect_keys(value: &Value, keys: &mut BTreeSet<String>) {
    match value {
        Value::Array(items) => items.iter().for_each(|item| collect_keys(item, keys)),
        Value::Object(fields) => {
            keys.extend(fields.keys().cloned());
            fields
                .iter()
                .filter(|(key, _)| *key != "constants")
                .for_each(|(_, inner)| collect_keys(inner, keys));
        }
        _ => {}
    }
}

/// The names in the second column of the tables under one heading of the manual.
fn documented(heading: &str, column: usize) -> BTreeSet<String> {
    let section = include_str!("../../docs/templates.md")
        .split("\n## ")
        .find(|section| section.starts_with(heading))
        .unwrap();
    let cells = section.lines().filter_map(|line| line.strip_prefix('|')?.split('|').nth(column));
    cells
        .flat_map(|cell| cell.split('`').skip(1).step_by(2))
        .map(|name| name.split('(').next().unwrap().to_owned())
        .collect()
}

#[test]
fn the_manual_lists_exactly_the_variables_that_exist() {
    let mut keys = BTreeSet::new();
    fixtures().iter().for_each(|path| collect_keys(&json(&evaluate_file(path)), &mut keys));
    collect_keys(
        &json(&evaluate(&format!("{PASSING}report: {{figures: [{{file: logo.png, caption: Logo}}]}}"))),
        &mut keys,
    );
    collect_keys(&json(&evaluate(&PASSING.replace("gain:", "duty_cycle: 1 min / 4 min, gain:"))), &mut keys);
    collect_keys(&json(&evaluate(&PASSING.replace("dBm", "dBm/MHz, bandwidth: 2 MHz"))), &mut keys);
    let listed = documented("Context", 1);
    assert_eq!(keys.symmetric_difference(&listed).collect::<Vec<_>>(), Vec::<&String>::new());
}

#[test]
fn the_manual_lists_exactly_the_filters_that_exist() {
    let source = include_str!("../../src/report/filters.rs");
    let calls = source.split("(tera, \"").skip(1).chain(source.split("register_filter(\"").skip(1));
    let registered: BTreeSet<String> = calls.map(|call| call.split('"').next().unwrap().to_owned()).collect();
    assert_eq!(registered, documented("Filters", 0));
}

//! The templates that format 1 exported, as a lab still has them.

use crate::support::{audit, evaluate_file, figures, fixture};
use rfexpo::{Format, Report, Templates};
use std::fs;
use std::path::Path;

const EXPORTED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/suite/format-1/templates");

fn markdown(device: &str, folder: &Path) -> Vec<u8> {
    let evaluation = evaluate_file(&fixture(device));
    let report = Report::new(&evaluation, &Templates::from_folder(folder).unwrap()).unwrap();
    report.render(Format::Markdown).unwrap().bytes
}

#[test]
fn all_together_they_give_a_report_that_agrees_with_itself() {
    for device in ["devices/router.yaml", "devices/earbuds.yaml", "devices/radar.yaml"] {
        let review = audit("report.md", &markdown(device, Path::new(EXPORTED)));
        assert!(figures(&review, "differs").is_empty() && figures(&review, "match").len() > 10, "{device}");
    }
}

#[test]
fn each_works_alone_among_the_built_in_ones() {
    let mut tried = 0;
    for (name, _) in Templates::built_in_files() {
        let Ok(text) = fs::read(Path::new(EXPORTED).join(name)) else { continue };
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
        fs::write(folder.path().join(name), text).unwrap();
        for device in ["devices/router.yaml", "devices/earbuds.yaml"] {
            assert!(
                String::from_utf8(markdown(device, folder.path())).unwrap().contains("Result: Pass"),
                "{name}"
            );
        }
        tried += 1;
    }
    assert_eq!(tried, 30);
}

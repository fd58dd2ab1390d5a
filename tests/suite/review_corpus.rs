//! Reviews of real filings, from outside the repository.

use crate::corpus::records;
use crate::review_drafts::assert_draft_agrees;
use crate::review_mutation::{Tally, mutate};
use crate::support::{audit, corpus, diff, evaluate_file, figures, fixture};
use serde_json::Value;
use std::process::Command;

fn original(name: &str) -> Vec<u8> {
    std::fs::read(corpus(&format!("originals/{name}.txt"))).unwrap()
}

fn differing(inputs: &str, name: &str) -> Vec<String> {
    let review =
        diff(&evaluate_file(&fixture(&format!("{inputs}/{}.yaml", &name[4..]))), "a.txt", &original(name));
    assert!(figures(&review, "match").len() > 8 && figures(&review, "unread").is_empty(), "{name}");
    let described = |figure: &Value| {
        format!("{} {}", figure["printed"].as_str().unwrap(), figure["cause"].as_str().unwrap_or_default())
    };
    figures(&review, "differs").into_iter().map(described).collect()
}

#[test]
#[ignore = "needs the corpus"]
fn diff_finds_the_faults_of_the_originals_and_no_other() {
    for name in ["000-sar-threshold", "001-mpe", "003-erp-threshold", "004-sar-exclusion"] {
        assert_eq!(differing("as-filed", name), [""; 0]);
    }
    assert!(
        matches!(&differing("as-filed", "002-mpe-fcc-ised")[..], [only] if only.starts_with("0.01777 a figure in W/m²"))
    );
    assert!(
        differing("as-declared", "000-sar-threshold")
            .contains(&"2.788 the lenient band edge was used".to_owned())
    );
    assert!(
        differing("as-declared", "001-mpe").contains(&"0.00032 the antenna gain was left out".to_owned())
    );
}

#[test]
#[ignore = "needs the corpus"]
fn audit_finds_the_faults_of_the_originals_alone() {
    let review = |name| audit("a.txt", &original(name));
    assert!(review("001-mpe")["findings"].to_string().contains("gain as 2.73 dBi"));
    assert!(review("002-mpe-fcc-ised")["findings"].to_string().contains("tolerance as 0.1 dB"));
    assert_eq!(figures(&review("002-mpe-fcc-ised"), "differs")[0]["printed"], "0.01777");
    assert!(review("003-erp-threshold")["agrees"] == true && review("004-sar-exclusion")["agrees"] == true);
}

/// Prints the figures that docs/review.md gives.
#[test]
#[ignore = "needs the corpus"]
fn the_labelled_rows_are_checked_and_judged_rightly() {
    let rows = records("corpus/audit.csv");
    // Of the right rows and of the wrong ones: all, checked, and flagged.
    let mut counts = [[0; 3]; 2];
    for rows in rows.chunk_by(|a, b| a["file"] == b["file"]) {
        let file = &rows[0]["file"];
        let folder = if file.ends_with("pdf") { "pdfs" } else { "excerpts" };
        let review = audit(file, &std::fs::read(corpus(&format!("corpus/{folder}/{file}"))).unwrap());
        let mut left: Vec<&Value> = review["figures"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|figure| figure["status"] != "unread")
            .collect();
        left.sort_by_key(|figure| figure["quantity"] != "value" && figure["quantity"] != "min_distance");
        let all = left.clone();
        for row in rows {
            let found =
                left.iter().position(|figure| figure["printed"] == row["printed"]).map(|at| left.remove(at));
            let is_its_limit = |figure: &Value, result: &Value| {
                figure["quantity"] == "limit"
                    && (&figure["page"], &figure["line"]) == (&result["page"], &result["line"])
            };
            let flagged = found.is_some_and(|result| {
                all.iter().any(|&figure| {
                    figure["status"] == "differs"
                        && (std::ptr::eq(figure, result) || is_its_limit(figure, result))
                })
            });
            let count = &mut counts[usize::from(row["row_is"] == "wrong")];
            *count = [count[0] + 1, count[1] + usize::from(found.is_some()), count[2] + usize::from(flagged)];
        }
    }
    let [right, wrong] = counts;
    println!(
        "checked {} of {}; caught {} of {} wrong; flagged {} of {} right",
        right[1] + wrong[1],
        rows.len(),
        wrong[2],
        wrong[0],
        right[2],
        right[0]
    );
    assert!(
        10 * (right[1] + wrong[1]) >= 9 * rows.len()
            && 10 * wrong[2] >= 9 * wrong[0]
            && 100 * right[2] <= right[0]
    );
}

fn files(folder: &str) -> Vec<std::path::PathBuf> {
    let mut files: Vec<_> =
        std::fs::read_dir(corpus(folder)).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.sort();
    files
}

/// Prints the mutation figure that docs/review.md gives.
#[test]
#[ignore = "needs the corpus and poppler"]
fn a_changed_figure_in_a_real_filing_is_flagged() {
    let mut tally = Tally::default();
    for path in [files("corpus/excerpts"), files("corpus/pdfs")].concat() {
        let report = match path.extension().is_some_and(|ending| ending == "pdf") {
            true => {
                Command::new("pdftotext")
                    .args(["-layout", "-nopgbrk"])
                    .arg(&path)
                    .arg("-")
                    .output()
                    .unwrap()
                    .stdout
            }
            false => std::fs::read(&path).unwrap(),
        };
        let name = format!("{}.txt", path.file_stem().unwrap().display());
        mutate(&name, &String::from_utf8(report).unwrap(), usize::MAX, &mut tally);
    }
    tally.assert_sound();
}

#[test]
#[ignore = "needs the corpus"]
fn every_draft_that_builds_gives_the_reports_right_results() {
    let mut built = 0;
    for path in [files("corpus/excerpts"), files("corpus/pdfs")].concat() {
        let review = rfexpo::audit(&rfexpo::Original::open(&path).unwrap()).unwrap();
        built += usize::from(assert_draft_agrees(&review, &path.display().to_string()));
    }
    println!("{built} drafts build");
    assert!(built > 15);
}

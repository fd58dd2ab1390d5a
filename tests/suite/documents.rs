//! The report itself: its Markdown, and what reaches every format.

use crate::support::{evaluate, evaluate_file, fixtures, text};
use rfexpo::Format;

#[test]
fn the_markdown_of_each_example_is_as_recorded() {
    for path in fixtures().iter().filter(|path| !path.parent().unwrap().ends_with("as-declared")) {
        let markdown = text(&evaluate_file(path), Format::Markdown);
        // The last line holds the version and the digest.
        let (body, _) = markdown.rsplit_once("**End of report**").unwrap();
        insta::assert_snapshot!(path.file_stem().unwrap().to_str().unwrap(), body);
    }
}

#[test]
fn html_stands_alone_and_has_mathml() {
    for path in fixtures() {
        let html = text(&evaluate_file(&path), Format::Html);
        assert!(
            html.contains("<math") && !html.contains("<script") && !html.contains("=\"http"),
            "{}",
            path.display()
        );
    }
}

#[test]
fn a_narrow_fail_never_prints_like_a_pass() {
    let evaluation = evaluate(
        "rules: {fcc-d04: one-milliwatt}\nradios: [{name: A, frequency: 1 GHz, power: 1.00002 mW, distance: 5 mm}]",
    );
    let markdown = text(&evaluation, Format::Markdown);
    let row =
        markdown.lines().find(|line| line.ends_with('|') && line.contains("Evaluation required")).unwrap();
    assert_eq!(row.matches(" 1.00002 ").count(), 2, "{row}");
}

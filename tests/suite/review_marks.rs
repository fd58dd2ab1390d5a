//! What a reviewer is shown: the marked PDF, the web page, the terminal and the exit code.

use crate::review_pages::{HEADING, INTRODUCTION, RIGHT, WRONG, first_page, pdf, scan};
use crate::support::{folder_with, run};
use lopdf::{Dictionary, Document};
use rfexpo::{Original, Review};

fn review(name: &str, bytes: &[u8]) -> Review {
    rfexpo::audit(&Original::from_bytes(name, bytes).unwrap()).unwrap()
}

fn markdown(rows: &[[&str; 6]]) -> String {
    rows.iter().fold(format!("{INTRODUCTION}\n\n"), |text, row| format!("{text}| {} |\n", row.join(" | ")))
}

fn annotations(bytes: &[u8], page: u32) -> Vec<Dictionary> {
    let pdf = Document::load_mem(bytes).unwrap();
    pdf.get_page_annotations(pdf.get_pages()[&page]).unwrap().into_iter().cloned().collect()
}

fn comment(annotation: &Dictionary) -> String {
    lopdf::decode_text_string(annotation.get(b"Contents").unwrap()).unwrap()
}

#[test]
fn a_marked_pdf_has_a_comment_over_the_wrong_figure_and_reads_as_before() {
    let original = review("a.pdf", &pdf(&[first_page(&[HEADING, RIGHT, WRONG]), scan()]));
    let marked = original.marked_pdf().unwrap();
    assert_eq!(marked, original.marked_pdf().unwrap());
    let marks = annotations(&marked, 1);
    let fault = marks.iter().find(|mark| comment(mark).contains("Printed: 0.0123")).unwrap();
    assert!(comment(fault).contains("Ours: 0.03969") && fault.has(b"AP"), "{}", comment(fault));
    // The figure starts at (374, 548), and is 24 points wide.
    let edges: Vec<f32> =
        fault.get(b"Rect").unwrap().as_array().unwrap().iter().map(|edge| edge.as_float().unwrap()).collect();
    assert!(
        edges[0] < 374.0 && edges[2] > 398.0 && (543.0..548.0).contains(&edges[1]) && edges[3] < 560.0,
        "{edges:?}"
    );
    assert!(comment(&annotations(&marked, 2)[0]).contains("scan"));
    assert_eq!(review("a.pdf", &marked).to_json(), original.to_json());
}

#[test]
fn only_one_pdf_is_marked_and_never_in_place() {
    let folder = folder_with(&[("a.md", &markdown(&[HEADING, RIGHT]))]);
    let original = pdf(&[first_page(&[HEADING, RIGHT])]);
    std::fs::write(folder.path().join("a.pdf"), &original).unwrap();
    for refused in [
        "a.md --pdf b.pdf",
        "a.pdf --pdf a.pdf",
        "a.pdf a.md --pdf b.pdf",
        "a.pdf --pdf b.pdf --html ./b.pdf",
    ] {
        assert_eq!(run(folder.path(), &format!("audit {refused}")).code, 2, "{refused}");
    }
    assert!(!folder.path().join("b.pdf").exists());
    assert_eq!(run(folder.path(), "audit a.pdf --pdf b.pdf --emit a.yaml").code, 0);
    assert_eq!(run(folder.path(), "diff a.yaml a.pdf --pdf a.pdf").code, 2);
    assert_eq!(run(folder.path(), "diff a.yaml a.pdf --pdf c.pdf").code, 0);
    assert!(annotations(&std::fs::read(folder.path().join("c.pdf")).unwrap(), 1).len() > 1);
    assert_eq!(std::fs::read(folder.path().join("a.pdf")).unwrap(), original);
}

#[test]
fn strict_fails_a_report_that_agrees_only_as_far_as_it_was_read() {
    let folder = folder_with(&[]);
    let page = first_page(&[HEADING, RIGHT]);
    std::fs::write(folder.path().join("whole.pdf"), pdf(std::slice::from_ref(&page))).unwrap();
    std::fs::write(folder.path().join("part.pdf"), pdf(&[page, scan()])).unwrap();
    let codes = ["whole.pdf --strict", "part.pdf", "part.pdf --strict"]
        .map(|what| run(folder.path(), &format!("audit {what}")).code);
    assert_eq!(codes, [0, 0, 1]);
    let said = run(folder.path(), "audit part.pdf whole.pdf").stdout;
    assert!(
        said.contains("AGREES, as far as checked")
            && said.contains("page 2")
            && said.contains("2 agree (1 only"),
        "{said}"
    );
}

#[test]
fn a_right_conversion_alone_is_not_agreement() {
    // 22 dBm is 158.5 mW.
    let review = review("a.md", b"| Mode | Power (dBm) | Power (mW) |\n| Alpha | 22.0 | 158.5 |");
    assert!(review.results_checked() == 0 && !review.agrees() && !review.complete());
}

#[test]
fn the_terminal_counts_the_rows_that_it_shows_and_those_that_it_does_not() {
    let rows: Vec<_> = [HEADING].into_iter().chain([RIGHT; 30]).collect();
    let review = review("a.md", markdown(&rows).as_bytes());
    let summary = review.summary();
    let shown = summary.lines().filter(|line| line.starts_with("  match")).count();
    assert!(summary.contains(&format!("Not shown: {} more matching", review.checked() - shown)), "{summary}");
}

#[test]
fn the_web_page_leads_with_faults_and_shows_the_original() {
    let rows = [HEADING, RIGHT, WRONG];
    let pages = Review::html_page(&[review("a.pdf", &pdf(&[first_page(&rows), String::new()]))]);
    assert_eq!(pages.matches("src=\"data:image/svg+xml").count(), 1);
    assert!(pages.find("0.03969").unwrap() < pages.find("<img").unwrap());
    let text = Review::html_page(&[review("<b>.md", (markdown(&rows) + "\n<script>").as_bytes())]);
    assert!(
        text.contains("<mark class=\"Match\">0.0629</mark>")
            && text.contains("<mark class=\"Differs\">0.0123</mark>")
    );
    assert!(!text.contains("<script>") && !text.contains("<b>.md"));
}

//! The PDF and Word files, read back by other software.

use crate::support::{FAILING, PASSING, evaluate, evaluate_file, fixture, fixtures, folder_with, run, text};
use rfexpo::Format;
use std::fs;
use std::io::Read;
use std::path::Path;
use std::process::Command;

pub fn pdf_text(pdf: &[u8]) -> String {
    let document = lopdf::Document::load_mem(pdf).unwrap();
    let mut text = String::new();
    for page in document.page_iter() {
        let (fonts, mut encoding) = (document.get_page_fonts(page).unwrap(), None);
        for operation in document.get_and_decode_page_content(page).unwrap().operations {
            match (operation.operator.as_str(), &operation.operands[..]) {
                ("Tf", [name, _]) => {
                    encoding = fonts[name.as_name().unwrap()].get_font_encoding(&document).ok()
                }
                ("Tj", [shown]) => {
                    text +=
                        &(encoding.as_ref().unwrap().bytes_to_string(shown.as_str().unwrap()).unwrap() + "\n")
                }
                _ => {}
            }
        }
    }
    text
}

fn docx_part(docx: &[u8], name: &str) -> String {
    let mut part = String::new();
    zip::ZipArchive::new(std::io::Cursor::new(docx))
        .unwrap()
        .by_name(name)
        .unwrap()
        .read_to_string(&mut part)
        .unwrap();
    roxmltree::Document::parse(&part).unwrap();
    part
}

fn tool(program: &str, arguments: &[&str], folder: &Path) -> String {
    let output = Command::new(program).args(arguments).current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{program}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn the_figures_can_be_read_back_out_of_the_pdf() {
    let text = pdf_text(
        &rfexpo::render(&evaluate_file(&fixture("as-filed/erp-threshold.yaml")), Format::Pdf).unwrap(),
    );
    let row = [
        "Wi-Fi",
        "2.4 GHz",
        "2412–2462",
        "2412",
        "18.00",
        "0.06310",
        "4.88",
        "2.73",
        "20.73",
        "0.1183",
        "0.7680",
        "0.154",
        "Pass",
    ];
    assert!(text.contains(&row.join("\n")), "{text}");
    assert!(text.contains("For all sources: distance = 0.2 m."));
    assert!(text.contains("29.72/768 + 118.3/768 = 0.193 ≤ 1"));
    assert_eq!(text.matches("Report No. RF-2026-004").count(), text.matches("Page ").count());
}

#[test]
fn a_users_text_prints_as_typed_in_every_format() {
    let typed = [
        r"a|b *c* _d_ $e$ <b>f</b> &amp; \ \| # `g` [h](i) ~~j~~",
        "{{ 1 + 1 }} {% raw %} <!-- pagebreak -->",
        "# one",
        "1. two",
        "- three",
        "---",
        "Table: four",
        "λ π ² ≤ ± § √ µ",
    ];
    let quoted = serde_json::to_string(&typed).unwrap();
    let details: Vec<String> =
        typed.iter().enumerate().map(|(n, text)| format!("row {n}: {text:?}")).collect();
    let evaluation = evaluate(&format!(
        "{}notes: {quoted}",
        PASSING.replace("Example", &format!("Example, details: {{{}}}", details.join(", ")))
    ));
    let (html, pdf) = (
        text(&evaluation, Format::Html),
        pdf_text(&rfexpo::render(&evaluation, Format::Pdf).unwrap()).replace('\n', ""),
    );
    let docx = docx_part(&rfexpo::render(&evaluation, Format::Docx).unwrap(), "word/document.xml");
    for text in typed {
        let escaped = format!(">{}<", text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;"));
        assert_eq!(
            [html.matches(&escaped).count(), docx.matches(&escaped).count(), pdf.matches(text).count()],
            [2; 3],
            "{text}"
        );
    }
}

#[test]
fn a_report_is_the_same_bytes_alone_and_in_a_batch() {
    let router = fs::read_to_string(fixture("devices/router.yaml"))
        .unwrap()
        .replace("lab.yaml", &format!("{:?}", fixture("devices/lab.yaml")));
    let folder = folder_with(&[("in/a.yaml", FAILING), ("in/b.yaml", &router), ("in/c.yaml", PASSING)]);
    run(folder.path(), "build in -o batch --format pdf,html,md,docx");
    run(folder.path(), "build in/b.yaml -o alone --format pdf,html,md,docx");
    for name in ["b.pdf", "b.html", "b.md", "b.docx"] {
        let [batch, alone] =
            ["batch", "alone"].map(|output| fs::read(folder.path().join(output).join(name)).unwrap());
        assert!(batch == alone && batch.len() < 150_000, "{name}");
    }
}

#[test]
fn word_gets_styles_fields_equations_and_repeated_headers() {
    let docx = rfexpo::render(&evaluate_file(&fixture("devices/router.yaml")), Format::Docx).unwrap();
    let body = docx_part(&docx, "word/document.xml");
    for wanted in ["<w:tblHeader/>", "<m:oMathPara>", "<m:f>", "w:val=\"Heading1\"", "PAGEREF"] {
        assert!(body.contains(wanted), "{wanted}");
    }
    assert!(docx_part(&docx, "word/footer1.xml").contains("NUMPAGES"));
    assert!(docx_part(&docx, "word/header1.xml").contains("RF-2026-013-R1"));
    assert!(docx_part(&docx, "word/styles.xml").contains("14607a"));
}

#[test]
fn inputs_are_attached_only_on_request_and_never_a_signature() {
    let attachments = |report: &str| {
        let yaml = format!(
            "{PASSING}report: {{{report} layout: full, signatories: {{approved: {{name: A, signature: logo.png}}}}}}"
        );
        let pdf = rfexpo::render(&evaluate(&yaml), Format::Pdf).unwrap();
        String::from_utf8_lossy(&pdf).matches("/Filespec").count()
    };
    assert_eq!((attachments(""), attachments("embed_source: true,")), (0, 1));
}

#[test]
fn a_character_that_no_font_has_is_named() {
    let error =
        rfexpo::render(&evaluate(&PASSING.replace("Example", "A\u{10FFF0}")), Format::Pdf).unwrap_err();
    assert!(error.to_string().contains("U+10FFF0") && error.to_string().contains("lab.font"), "{error}");
}

#[test]
fn the_manual_statement_follows_the_evaluation() {
    let markdown = text(&evaluate_file(&fixture("devices/router.yaml")), Format::Markdown);
    for wanted in [
        "at least 30 cm between",
        "au moins 30 cm entre",
        "no antenna with a gain above that of the table below",
        "celui du tableau ci-dessous",
        "3.90 / 4.40 |",
    ] {
        assert!(markdown.contains(wanted), "{wanted}");
    }
    assert!(
        !text(&evaluate(&format!("{FAILING}report: {{layout: full}}")), Format::Markdown)
            .contains("This equipment meets")
    );
}

#[test]
#[ignore = "needs qpdf and poppler"]
fn every_pdf_is_valid_searchable_and_has_its_fonts() {
    let folder = folder_with(&[]);
    for path in fixtures() {
        fs::write(
            folder.path().join("report.pdf"),
            rfexpo::render(&evaluate_file(&path), Format::Pdf).unwrap(),
        )
        .unwrap();
        tool("qpdf", &["--check", "report.pdf"], folder.path());
        let fonts = tool("pdffonts", &["report.pdf"], folder.path());
        assert!(
            fonts.lines().count() > 3 && fonts.lines().skip(2).all(|font| font.contains("yes yes yes")),
            "{fonts}"
        );
        let text = tool("pdftotext", &["report.pdf", "-"], folder.path());
        let pages = text.matches('\u{c}').count();
        assert!(
            text.contains(&format!("Page {pages} of {pages}")) && text.contains("End of report"),
            "{}",
            path.display()
        );
    }
}

#[test]
#[ignore = "needs poppler and an installed CJK font"]
fn east_asian_names_and_symbols_are_searchable() {
    let names = ["深圳市示例科技有限公司", "株式会社サンプル", "주식회사", "λπ²≤±§√µ"];
    let folder = folder_with(&[("device.yaml", &format!("{PASSING}notes: {names:?}"))]);
    assert_eq!(run(folder.path(), "build device.yaml --format pdf").code, 0);
    let text = tool("pdftotext", &["out/device.pdf", "-"], folder.path());
    assert!(names.iter().all(|name| text.contains(name)), "{text}");
    assert!(fs::metadata(folder.path().join("out/device.pdf")).unwrap().len() < 150_000);
}

#[test]
#[ignore = "needs LibreOffice and poppler"]
fn libreoffice_opens_the_word_file() {
    let folder = folder_with(&[]);
    fs::write(
        folder.path().join("report.docx"),
        rfexpo::render(&evaluate_file(&fixture("devices/router.yaml")), Format::Docx).unwrap(),
    )
    .unwrap();
    let profile = format!("-env:UserInstallation=file://{}/profile", folder.path().display());
    tool("soffice", &[&profile, "--headless", "--convert-to", "pdf", "report.docx"], folder.path());
    let text = tool("pdftotext", &["report.pdf", "-"], folder.path());
    assert!(
        ["Page 2 of", "Tri-band router", "5955", "End of report"].iter().all(|wanted| text.contains(wanted)),
        "{text}"
    );
}

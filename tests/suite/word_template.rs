//! Reports in a lab's own Word file, and how Word's pages are kept in order.

use crate::support::{PASSING, audit, evaluate_file, figures, fixture, folder_with, run};
use rfexpo::{Format, Loader, Report, Templates};
use roxmltree::{Document, Node};
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::{Cursor, Read, Write};
use std::path::Path;
use std::process::Command;
use tempfile::TempDir;

const WORD: &str = "http://schemas.openxmlformats.org/wordprocessingml/2006/main";
const LINKS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const PACKAGE: &str = "http://schemas.openxmlformats.org/package/2006";
const FORM: &str = include_str!("word_template/document.xml");
const NUMBERING: &str = r#"<w:abstractNum w:abstractNumId="1"><w:lvl w:ilvl="0"><w:start w:val="1"/>
<w:numFmt w:val="upperRoman"/><w:lvlText w:val="%1."/></w:lvl></w:abstractNum>
<w:num w:numId="1"><w:abstractNumId w:val="1"/></w:num>"#;

type Parts = BTreeMap<String, Vec<u8>>;

fn paragraph(text: &str) -> String {
    format!("<w:p><w:r><w:t>{text}</w:t></w:r></w:p>")
}

fn zipped(parts: &Parts) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn unzipped(docx: &[u8]) -> Parts {
    let mut archive = zip::ZipArchive::new(Cursor::new(docx)).unwrap();
    let count = archive.len();
    let read = |index| {
        let (mut part, mut content) = (archive.by_index(index).unwrap(), Vec::new());
        part.read_to_end(&mut content).unwrap();
        (String::from_utf8(part.name_raw().to_vec()).unwrap(), content)
    };
    (0..count).map(read).collect()
}

/// A lab's form around `body`, with ids as a German Word gives them.
fn template(body: &str) -> Parts {
    let xml = |root: &str, content: &str| {
        format!(
            r#"<w:{root} xmlns:w="{WORD}" xmlns:r="{LINKS}" xmlns:v="urn:schemas-microsoft-com:vml">{content}</w:{root}>"#
        )
    };
    let beside = [
        ("styles", xml("styles", include_str!("word_template/styles.xml"))),
        ("numbering", xml("numbering", NUMBERING)),
        ("settings", xml("settings", r#"<w:updateFields w:val="true"/>"#)),
        ("header", xml("hdr", &paragraph("Banner of {{ lab.name }}"))),
        (
            "footer",
            xml("ftr", &paragraph("Foot of {{ report.number }}{{ report.signatories.approved.signature }}")),
        ),
    ];
    let link = |id: usize, kind: &str, target: &str| {
        format!(r#"<Relationship Id="rId{id}" Type="{LINKS}/{kind}" Target="{target}.xml"/>"#)
    };
    let links =
        |links: String| format!(r#"<Relationships xmlns="{PACKAGE}/relationships">{links}</Relationships>"#);
    let typed = |name: &str, kind: &str| {
        let word = "application/vnd.openxmlformats-officedocument.wordprocessingml";
        format!(r#"<Override PartName="/word/{name}.xml" ContentType="{word}.{kind}+xml"/>"#)
    };
    let types = format!(
        r#"<Types xmlns="{PACKAGE}/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>{}{}</Types>"#,
        typed("document", "document.main"),
        beside.iter().map(|(kind, _)| typed(kind, kind)).collect::<String>()
    );
    let frame = [
        ("[Content_Types].xml", types),
        ("_rels/.rels", links(link(1, "officeDocument", "word/document"))),
        (
            "word/_rels/document.xml.rels",
            links(beside.iter().zip(1..).map(|((kind, _), id)| link(id, kind, kind)).collect()),
        ),
        ("word/document.xml", xml("document", &format!("<w:body>{body}</w:body>"))),
    ];
    let beside = beside.map(|(kind, content)| (format!("word/{kind}.xml"), content.into_bytes()));
    frame.map(|(name, content)| (name.to_owned(), content.into_bytes())).into_iter().chain(beside).collect()
}

fn router() -> String {
    fs::read_to_string(fixture("devices/router.yaml")).unwrap()
}

/// A folder with `device.yaml`, whose lab has `form.docx`.
fn lab_with(form: &[u8], device: &str) -> TempDir {
    let lab = "name: Example Lab\nword_template: form.docx\nsignatories: {approved: {name: A, signature: mark.png}}";
    let device = if device.contains("lab:") { device.to_owned() } else { format!("{device}lab: lab.yaml") };
    let folder = folder_with(&[("lab.yaml", lab), ("device.yaml", &device)]);
    fs::write(folder.path().join("form.docx"), form).unwrap();
    fs::copy(fixture("devices/logo.png"), folder.path().join("mark.png")).unwrap();
    folder
}

fn try_fill(form: &[u8], device: &str) -> Result<Vec<u8>, rfexpo::Error> {
    let folder = lab_with(form, device);
    rfexpo::render(&rfexpo::assess(rfexpo::load(folder.path().join("device.yaml"))?)?, Format::Docx)
}

fn fill(body: &str, device: &str) -> Parts {
    unzipped(&try_fill(&zipped(&template(body)), device).unwrap())
}

fn tree<'a>(parts: &'a Parts, name: &str) -> Document<'a> {
    Document::parse(str::from_utf8(&parts[name]).unwrap()).unwrap()
}

fn all<'a, 'b>(node: Node<'a, 'b>, name: &'a str) -> impl Iterator<Item = Node<'a, 'b>> {
    node.descendants().filter(move |node| node.tag_name().name() == name)
}

fn values<'a>(node: Node<'a, '_>, element: &'a str, name: &str) -> Vec<&'a str> {
    let value = |node: Node<'a, '_>| {
        node.attributes().find(|attribute| attribute.name() == name).map(|found| found.value())
    };
    all(node, element).filter_map(value).collect()
}

fn text(node: Node) -> String {
    all(node, "t").filter_map(|piece| piece.text()).collect()
}

fn lines(parts: &Parts, name: &str) -> Vec<String> {
    all(tree(parts, name).root(), "p").map(text).collect()
}

fn stays_with_next(node: Node) -> bool {
    all(node, "p").all(|paragraph| all(paragraph, "keepNext").count() == 1)
}

#[test]
fn placeholders_are_filled_wherever_they_stand_and_the_forms_own_text_is_kept() {
    let filled = fill(FORM, &router());
    let body = lines(&filled, "word/document.xml");
    let expected = [
        "Controlled form F-17",
        "Number RF-2026-013-R1 of 21 December 2026.",
        "Made for Example Networks Ltd",
    ];
    assert_eq!(body[..3], expected);
    assert_eq!((&*body[4], &**body.last().unwrap()), ("Boxed Tri-band router", "End of form F-17"));
    assert!(body.iter().any(|line| line.contains("End of report")) && !body.concat().contains("{{"));
    assert_eq!(lines(&filled, "word/header.xml"), ["Banner of Example Lab"]);
    assert_eq!(lines(&filled, "word/footer.xml"), ["Foot of RF-2026-013-R1"]);
    assert_eq!(all(tree(&filled, "word/settings.xml").root(), "updateFields").count(), 0);

    let (footer, links) = (tree(&filled, "word/footer.xml"), tree(&filled, "word/_rels/footer.xml.rels"));
    assert_eq!(values(footer.root(), "blip", "embed"), values(links.root(), "Relationship", "Id"));
    let signature = format!("word/{}", values(links.root(), "Relationship", "Target")[0]);
    assert_eq!(filled[&signature], fs::read(fixture("devices/logo.png")).unwrap());
}

#[test]
fn a_users_text_stays_text() {
    let typed = r#"{{ body }} {{ lab.name }} {% x %} </w:t> &amp; *a* \ "b" <!--rfexpo:body--> pStyle w:val="Normal""#;
    let device = PASSING.replace("Example", &format!("{typed:?}")) + "applicant: {name: \"1. One\\nTwo\"}\n";
    let filled = fill(FORM, &device);
    let body = lines(&filled, "word/document.xml");
    assert_eq!((&body[4], &*body[2]), (&format!("Boxed {typed}"), "Made for 1. OneTwo"));
    assert!(body.iter().any(|line| line == typed));
    let document = tree(&filled, "word/document.xml");
    assert_eq!(all(all(document.root(), "tc").next().unwrap(), "br").count(), 1);
}

#[test]
fn our_styles_lists_and_ids_do_not_collide_with_the_forms() {
    let filled = fill(FORM, &router());
    let [document, styles, numbering] =
        ["document", "styles", "numbering"].map(|name| tree(&filled, &format!("word/{name}.xml")));
    let (document, styles, numbering) = (document.root(), styles.root(), numbering.root());
    let unique = |ids: &[&str]| assert_eq!(ids.iter().collect::<BTreeSet<_>>().len(), ids.len(), "{ids:?}");
    let (style_ids, list_ids) = (values(styles, "style", "styleId"), values(numbering, "num", "numId"));
    for ids in
        [&style_ids, &list_ids, &values(document, "bookmarkStart", "id"), &values(document, "docPr", "id")]
    {
        assert!(ids.len() > 2);
        unique(ids);
    }
    let used = values(document, "pStyle", "val");
    assert!(used.iter().chain(&values(styles, "basedOn", "val")).all(|id| style_ids.contains(id)));
    assert!(
        used.contains(&"berschrift1") && !style_ids.contains(&"Heading1") && !style_ids.contains(&"Normal")
    );
    assert_eq!(used.iter().filter(|id| **id == "Callout").count(), 1);
    assert_eq!(values(document, "numId", "val").iter().filter(|id| **id == "1").count(), 1);
    let kinds: Vec<_> = numbering.first_child().unwrap().children().filter(Node::is_element).collect();
    assert!(kinds.is_sorted_by_key(|node| node.tag_name().name() == "num"));
}

#[test]
fn tables_fit_the_section_or_the_cell_that_holds_the_body() {
    let widths = |body: &str| {
        let filled = fill(body, PASSING);
        let document = tree(&filled, "word/document.xml");
        let ours = all(document.root(), "tblPr").filter(|table| all(*table, "tblStyle").count() == 1);
        ours.flat_map(|table| values(table, "tblW", "w")).map(str::to_owned).collect::<BTreeSet<_>>()
    };
    assert_eq!(widths(FORM), ["9400".to_owned()].into());
    let cell = r#"<w:tbl><w:tr><w:tc><w:tcPr><w:tcW w:w="8220" w:type="dxa"/></w:tcPr>"#;
    assert_eq!(
        widths(&format!("{cell}{}</w:tc></w:tr></w:tbl>", paragraph("{{body}}"))),
        ["8000".to_owned()].into()
    );
}

#[test]
fn the_breaks_of_the_body_paragraph_are_kept() {
    let body = r#"<w:p><w:pPr><w:sectPr><w:pgSz w:w="10880"/></w:sectPr></w:pPr>
        <w:r><w:br w:type="page"/><w:t>{{ body }}</w:t></w:r></w:p><w:p/><w:sectPr/>"#;
    let filled = fill(body, PASSING);
    let document = tree(&filled, "word/document.xml");
    assert_eq!(all(all(document.root(), "p").next().unwrap(), "pageBreakBefore").count(), 1);
    assert_eq!(all(document.root(), "sectPr").count(), 2);
    assert_eq!(values(document.root(), "tblW", "w")[0], "8000");
}

#[test]
fn a_faulty_template_is_an_error_that_names_it() {
    let with = |text: &str| zipped(&template(&(paragraph(text) + &paragraph("{{ body }}"))));
    let mut encrypted = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    encrypted.create_stream("/EncryptedPackage").unwrap();
    let whole = with("");
    for (form, wanted) in [
        (with("{{ report.numbr }} {{ devise.name }}"), "`{{ report.numbr }}`"),
        (with("{{ report.numbr }} {{ devise.name }}"), "`{{ devise.name }}`"),
        (with("{{ 'A' if report.drft else '' }}"), "report.drft"),
        (with("{{ applicant }}"), "several values"),
        (with("{{ report.number"), "`{{ report.number`, which is not closed"),
        (with("{% if pass %}"), "the tag `{% if pass %}`"),
        (with("{{ body }}"), "more than once"),
        (with("See {{ body }}"), "other text"),
        (zipped(&template(&paragraph("body"))), "has no `{{ body }}`"),
        (zipped(&template(&FORM.replace("device.name", "body"))), "text box"),
        (zipped(&template("<w:p>")), "damaged"),
        (zipped(&template(&("<w:p>".repeat(50_000) + &"</w:p>".repeat(50_000)))), "damaged"),
        (whole[..whole.len() / 2].to_vec(), "damaged"),
        (encrypted.into_inner().into_inner(), "is encrypted"),
    ] {
        let error = try_fill(&form, PASSING).unwrap_err().to_string();
        assert!(
            error.contains(wanted) && error.contains("form.docx") && error.contains("lab.yaml"),
            "{wanted}: {error}"
        );
    }
}

#[test]
fn a_template_is_an_input_like_the_others() {
    let folder = lab_with(&zipped(&template(FORM)), &format!("{PASSING}report: {{embed_source: true}}\n"));
    let device = folder.path().join("device.yaml");
    let evaluation = evaluate_file(&device);
    assert!(
        String::from_utf8_lossy(&rfexpo::render(&evaluation, Format::Pdf).unwrap()).contains("form.docx")
    );
    let allowed = ["lab.yaml", "mark.png"].map(|name| folder.path().join(name));
    let refusal = Loader::new().confined_to(&allowed).load(&device).unwrap_err().to_string();
    assert!(refusal.contains("form.docx is outside"), "{refusal}");
    fs::write(folder.path().join("form.docx"), zipped(&template(&FORM.replace("F-17", "F-18")))).unwrap();
    let digest = |evaluation| crate::support::json(evaluation)["digest"].clone();
    assert_ne!(digest(&evaluation), digest(&evaluate_file(&device)));
}

#[test]
fn the_filled_file_is_the_same_bytes_each_time_and_audits_like_our_own() {
    let form = zipped(&template(FORM));
    let filled = try_fill(&form, &router()).unwrap();
    assert!(filled == try_fill(&form, &router()).unwrap());
    let own = rfexpo::render(&evaluate_file(&fixture("devices/router.yaml")), Format::Docx).unwrap();
    let [review, own] = [filled, own].map(|docx| audit("report.docx", &docx));
    assert_eq!(review["findings"], serde_json::json!([]));
    assert_eq!(figures(&review, "match").len(), review["figures"].as_array().unwrap().len());
    assert_eq!(figures(&review, "match").len(), figures(&own, "match").len());
    assert!(figures(&review, "match").len() > 50);
}

#[test]
fn init_writes_a_template_that_works_as_it_is() {
    let folder = lab_with(b"", &router());
    assert_eq!(run(folder.path(), "init form.docx --kind lab").code, 2);
    fs::remove_file(folder.path().join("form.docx")).unwrap();
    assert_eq!(run(folder.path(), "init form.docx --kind mobile").code, 2);
    assert_eq!(run(folder.path(), "init form.docx --kind lab").code, 0);
    assert_eq!(run(folder.path(), "build device.yaml --format docx").code, 0);
    let filled = unzipped(&fs::read(folder.path().join("out/device.docx")).unwrap());
    assert_eq!(
        lines(&filled, "word/header1.xml")[..2],
        ["Example Lab", "Report No. RF-2026-013-R121 December 2026"]
    );
    assert!(str::from_utf8(&filled["docProps/core.xml"]).unwrap().contains("Evaluation: Tri-band router<"));
}

#[test]
fn the_chart_is_drawn_and_nothing_asks_to_be_updated() {
    let parts =
        unzipped(&rfexpo::render(&evaluate_file(&fixture("devices/router.yaml")), Format::Docx).unwrap());
    let document = tree(&parts, "word/document.xml");
    let chart = all(document.root(), "tbl").find(|table| text(*table).contains("Against the limit")).unwrap();
    for row in all(chart, "tr").skip(1) {
        let percent: f64 = text(all(row, "tc").nth(1).unwrap()).parse().unwrap();
        let widths: Vec<f64> =
            all(row, "wsp").map(|shape| values(shape, "ext", "cx")[0].parse().unwrap()).collect();
        assert!((100.0 * widths[1] / widths[0] - percent).abs() < 0.5, "{percent} {widths:?}");
    }
    assert!(!text(document.root()).contains('█') && text(document.root()).contains("F9"));
    assert_eq!(all(tree(&parts, "word/settings.xml").root(), "updateFields").count(), 0);
}

#[test]
fn what_belongs_together_stays_on_one_page() {
    let rows = "| r | 1 |\n".repeat(8);
    let layout = format!(
        "Alone.\n\nSee the limit below.\n\nTable: Short\n\n| A | B |\n|--|--|\n| a | 1 |\n| b | 2 |\n\n\
         It is found so.\n\n$$x = y$$\n\n- x is one\n- y is two\n\n\
         | A | B |\n|--|--|\n{rows}| **Group** | &#32; |\n{rows}\nLast.\n"
    );
    let folder = folder_with(&[("exhibit.md", &layout)]);
    let (evaluation, templates) =
        (crate::support::evaluate(PASSING), Templates::from_folder(folder.path()).unwrap());
    let parts = unzipped(&Report::new(&evaluation, &templates).unwrap().render(Format::Docx).unwrap().bytes);
    let document = tree(&parts, "word/document.xml");
    let prose = all(document.root(), "p").filter(|node| node.parent().unwrap().tag_name().name() == "body");
    assert_eq!(
        prose.map(stays_with_next).collect::<Vec<_>>(),
        [false, true, true, true, true, true, false, false]
    );
    let kept = |table| {
        all(table, "tr")
            .enumerate()
            .filter(|(_, row)| stays_with_next(*row))
            .map(|(index, _)| index)
            .collect()
    };
    assert_eq!(
        all(document.root(), "tbl").map(kept).collect::<Vec<Vec<_>>>(),
        [vec![0, 1], vec![0, 1, 9, 16]]
    );
    let group = all(document.root(), "tr").find(|row| text(*row) == "Group").unwrap();
    assert_eq!(
        (all(group, "tc").count(), values(group, "gridSpan", "val"), all(group, "shd").count()),
        (1, vec!["2"], 1)
    );
}

fn convert(folder: &Path, file: &str, format: &str) {
    let profile = format!("-env:UserInstallation=file://{}/profile", folder.display());
    let arguments = [&profile, "--headless", "--convert-to", format, "--outdir", "converted", file];
    assert!(Command::new("soffice").args(arguments).current_dir(folder).output().unwrap().status.success());
}

#[test]
#[ignore = "needs LibreOffice and poppler"]
fn libreoffice_opens_the_filled_file_and_its_own_files_are_templates() {
    let folder = lab_with(&zipped(&template(FORM)), &router());
    let folder = folder.path();
    convert(folder, "form.docx", "docx");
    for form in ["form.docx", "converted/form.docx"] {
        let filled = try_fill(&fs::read(folder.join(form)).unwrap(), &router()).unwrap();
        fs::write(folder.join("report.docx"), filled).unwrap();
        convert(folder, "report.docx", "pdf");
        let read = Command::new("pdftotext").args(["converted/report.pdf", "-"]).current_dir(folder).output();
        let text = String::from_utf8(read.unwrap().stdout).unwrap();
        for wanted in
            ["Number RF-2026-013-R1 of", "Boxed Tri-band router", "5955", "End of report", "End of form F-17"]
        {
            assert!(text.contains(wanted), "{form}: {wanted}\n{text}");
        }
        assert!(text.matches("Banner of Example Lab").count() > 4 && !text.contains("F9"), "{form}\n{text}");
    }
}

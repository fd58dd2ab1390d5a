//! A Word document, with styles, repeated header rows, page fields and equations.
//!
//! The XML is written here because docx-rs has neither equations nor repeated rows, and numbers its
//! paragraphs from a counter that the whole process shares.

mod body;
mod equation;

use super::{GRID, MUTED, WARNING, hex, tint};
use crate::diagnostic::Diagnostic;
use crate::markup::escape;
use crate::report::tree::{Document, PageSetup, inlines_of};
use body::{Part, field, twips};
use std::io::{Cursor, Write};
use zip::write::SimpleFileOptions;

const MARGIN: f32 = 48.0;
const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";
const OFFICE: &str = "http://schemas.openxmlformats.org/officeDocument/2006";
const PACKAGE: &str = "http://schemas.openxmlformats.org/package/2006";
const NAMESPACES: &str = "xmlns:w=\"http://schemas.openxmlformats.org/wordprocessingml/2006/main\" \
    xmlns:r=\"http://schemas.openxmlformats.org/officeDocument/2006/relationships\" \
    xmlns:m=\"http://schemas.openxmlformats.org/officeDocument/2006/math\" \
    xmlns:wp=\"http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing\" \
    xmlns:a=\"http://schemas.openxmlformats.org/drawingml/2006/main\" \
    xmlns:pic=\"http://schemas.openxmlformats.org/drawingml/2006/picture\"";
/// The parts beside the document, each as its file's stem and its kind.
const PARTS: [(&str, &str); 5] = [
    ("styles", "styles"),
    ("numbering", "numbering"),
    ("settings", "settings"),
    ("header1", "header"),
    ("footer1", "footer"),
];

fn xml(root: &str, content: &str) -> Vec<u8> {
    format!("{DECLARATION}<w:{root} {NAMESPACES}>{content}</w:{root}>").into_bytes()
}

/// `links` holds the id, type and target of each.
fn relationships(links: impl IntoIterator<Item = [String; 3]>) -> Vec<u8> {
    let link = |[id, kind, target]: [String; 3]| {
        format!("<Relationship Id=\"{id}\" Type=\"{kind}\" Target=\"{target}\"/>")
    };
    let links: String = links.into_iter().map(link).collect();
    format!("{DECLARATION}<Relationships xmlns=\"{PACKAGE}/relationships\">{links}</Relationships>")
        .into_bytes()
}

fn content_types() -> Vec<u8> {
    let word = "application/vnd.openxmlformats-officedocument.wordprocessingml";
    let part = |(name, kind): (&str, &str)| {
        format!("<Override PartName=\"/word/{name}.xml\" ContentType=\"{word}.{kind}+xml\"/>")
    };
    let parts: String = [("document", "document.main")].into_iter().chain(PARTS).map(part).collect();
    let types = format!(
        "{DECLARATION}<Types xmlns=\"{PACKAGE}/content-types\">\
         <Default Extension=\"rels\" ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>\
         <Default Extension=\"xml\" ContentType=\"application/xml\"/>\
         <Default Extension=\"png\" ContentType=\"image/png\"/><Default Extension=\"jpeg\" ContentType=\"image/jpeg\"/>{parts}\
         <Override PartName=\"/docProps/core.xml\" ContentType=\"application/vnd.openxmlformats-package.core-properties+xml\"/></Types>"
    );
    types.into_bytes()
}

fn core_properties(setup: &PageSetup) -> Vec<u8> {
    let created = setup.date.map(|date| {
        format!("<dcterms:created xsi:type=\"dcterms:W3CDTF\">{date}T12:00:00Z</dcterms:created>")
    });
    let properties = format!(
        "{DECLARATION}<cp:coreProperties xmlns:cp=\"{PACKAGE}/metadata/core-properties\" xmlns:dc=\"http://purl.org/dc/elements/1.1/\" \
         xmlns:dcterms=\"http://purl.org/dc/terms/\" xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\">\
         <dc:title>{}</dc:title><dc:creator>{}</dc:creator><dc:language>en</dc:language>{}</cp:coreProperties>",
        escape(&setup.title),
        escape(&setup.author),
        created.unwrap_or_default()
    );
    properties.into_bytes()
}

fn styles(setup: &PageSetup, width: f32) -> String {
    let own_font = setup.fonts[0].as_deref().and_then(|data| {
        let names = ttf_parser::Face::parse(data, 0).ok()?.names();
        names
            .into_iter()
            .filter(|name| name.name_id == ttf_parser::name_id::FAMILY)
            .find_map(|name| name.to_string())
    });
    let values = [
        ("{accent}", hex(setup.accent)),
        ("{tint}", hex(tint(setup.accent, 9))),
        ("{warning}", hex(WARNING)),
        ("{warning-tint}", hex(tint(WARNING, 9))),
        ("{muted}", hex(MUTED)),
        ("{grid}", hex(GRID)),
        ("{width}", twips(width).to_string()),
        ("{font}", escape(own_font.as_deref().unwrap_or("Arial"))),
    ];
    values.iter().fold(include_str!("styles.xml").replace('\n', ""), |styles, (name, value)| {
        styles.replace(name, value)
    })
}

pub fn render(document: &Document) -> Result<Vec<u8>, Diagnostic> {
    let setup = &document.setup;
    let width = setup.paper.0 - 2.0 * MARGIN;
    let mut part = Part::new(setup, width);
    let logo = setup
        .logo
        .as_ref()
        .map(|logo| part.picture(logo, (110.0, 26.0)) + "<w:r><w:t xml:space=\"preserve\">  </w:t></w:r>");
    let mut text = |text: &str| part.runs(&inlines_of(text), "");
    let tab = "<w:r><w:tab/></w:r>";
    let draft = if setup.draft {
        "<w:r><w:rPr><w:rStyle w:val=\"Draft\"/></w:rPr><w:t xml:space=\"preserve\">DRAFT   </w:t></w:r>"
    } else {
        ""
    };
    let (left, right) = (text(&setup.header_left)?, text(&setup.header_right.replace('\n', " · "))?);
    let header =
        body::paragraph("Header", "", &format!("{}{left}{tab}{draft}{right}", logo.unwrap_or_default()));
    let pages =
        [tab.to_owned(), text("Page ")?, field("PAGE", "1"), text(" of ")?, field("NUMPAGES", "1")].concat();
    let note = (!setup.footer.is_empty()).then(|| text(&setup.footer)).transpose()?;
    let footer = body::paragraph("Footer", "", &pages)
        + &note.map(|note| body::paragraph("Footer", "", &note)).unwrap_or_default();
    let content = part.blocks(&document.blocks, "Normal", 0)?;
    let section = format!(
        "<w:sectPr><w:headerReference w:type=\"default\" r:id=\"header1\"/><w:footerReference w:type=\"default\" r:id=\"footer1\"/>\
         <w:pgSz w:w=\"{}\" w:h=\"{}\"/><w:pgMar w:top=\"1560\" w:right=\"{2}\" w:bottom=\"1200\" w:left=\"{2}\" w:header=\"640\" \
         w:footer=\"560\" w:gutter=\"0\"/></w:sectPr>",
        twips(setup.paper.0),
        twips(setup.paper.1),
        twips(MARGIN)
    );
    let media = || {
        part.images.iter().enumerate().map(|(index, image)| {
            (index, format!("media/image{index}.{}", if image.is_png() { "png" } else { "jpeg" }))
        })
    };
    let pictures = || {
        media()
            .map(|(index, target)| [format!("image{index}"), format!("{OFFICE}/relationships/image"), target])
    };
    let links = PARTS.map(|(name, kind)| {
        [name.to_owned(), format!("{OFFICE}/relationships/{kind}"), format!("{name}.xml")]
    });
    let root = [
        [
            "document".to_owned(),
            format!("{OFFICE}/relationships/officeDocument"),
            "word/document.xml".to_owned(),
        ],
        [
            "core".to_owned(),
            format!("{PACKAGE}/relationships/metadata/core-properties"),
            "docProps/core.xml".to_owned(),
        ],
    ];
    // Only Word knows where its pages end, so it is asked to fill in the contents' page numbers.
    let update = if part.has_contents { "<w:updateFields w:val=\"true\"/>" } else { "" };
    let compatibility = "<w:compat><w:compatSetting w:name=\"compatibilityMode\" w:uri=\"http://schemas.microsoft.com/office/word\" w:val=\"15\"/></w:compat>";
    let files = [
        ("[Content_Types].xml", content_types()),
        ("_rels/.rels", relationships(root)),
        ("docProps/core.xml", core_properties(setup)),
        ("word/document.xml", xml("document", &format!("<w:body>{content}{section}</w:body>"))),
        ("word/styles.xml", xml("styles", &styles(setup, width))),
        ("word/numbering.xml", xml("numbering", &part.numbering())),
        ("word/settings.xml", xml("settings", &format!("{update}{compatibility}"))),
        ("word/header1.xml", xml("hdr", &header)),
        ("word/footer1.xml", xml("ftr", &footer)),
        ("word/_rels/document.xml.rels", relationships(links.into_iter().chain(pictures()))),
        ("word/_rels/header1.xml.rels", relationships(pictures().take(usize::from(setup.logo.is_some())))),
    ];
    let media = media().map(|(index, target)| (format!("word/{target}"), part.images[index].bytes.to_vec()));
    pack(files.into_iter().map(|(name, bytes)| (name.to_owned(), bytes)).chain(media))
        .map_err(|error| Diagnostic::error("docx", format!("the Word file cannot be written: {error}")))
}

fn pack(files: impl Iterator<Item = (String, Vec<u8>)>) -> zip::result::ZipResult<Vec<u8>> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    // A fixed time and system, for the same bytes everywhere.
    let options =
        SimpleFileOptions::default().last_modified_time(zip::DateTime::default()).system(zip::System::Unix);
    for (name, bytes) in files {
        archive.start_file(name, options.compression_method(zip::CompressionMethod::Deflated))?;
        archive.write_all(&bytes)?;
    }
    Ok(archive.finish()?.into_inner())
}

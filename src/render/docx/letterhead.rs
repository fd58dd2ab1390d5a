//! Our own page around the text, for a lab that has no Word template.

use super::body::{Offsets, Part, field, paragraph, twips};
use super::drawing::Drawings;
use super::package::{Link, Package, SCHEMAS, WORD_TYPE};
use super::xml::{self, DECLARATION, Fault};
use super::{styles, table, unwritable};
use crate::diagnostic::Diagnostic;
use crate::markup::escape;
use crate::report::tree::{Document, PageSetup, inlines_of};

/// Top, bottom, left and right. The header and footer lie inside them.
const MARGINS: [f32; 4] = [32.0, 28.0, 48.0, 48.0];
const HEADER_HEIGHT: f32 = 46.0;
const FOOTER_HEIGHT: f32 = 32.0;
const LOGO_BOUNDS: (f32, f32) = (110.0, 26.0);
const HEADER_TYPE_SIZE: f32 = 8.0;
const MAIN: &str = "word/document.xml";
const SETTINGS: &str = "<w:compat><w:compatSetting w:name=\"compatibilityMode\" \
    w:uri=\"http://schemas.microsoft.com/office/word\" w:val=\"15\"/></w:compat>";

fn core_properties(setup: &PageSetup) -> String {
    let created = setup.date.map(|date| {
        format!("<dcterms:created xsi:type=\"dcterms:W3CDTF\">{date}T12:00:00Z</dcterms:created>")
    });
    format!(
        "{DECLARATION}<cp:coreProperties xmlns:cp=\"{SCHEMAS}/metadata/core-properties\" xmlns:dc=\"http://purl.org/dc/elements/1.1/\" \
         xmlns:dcterms=\"http://purl.org/dc/terms/\" xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\">\
         <dc:title>{}</dc:title><dc:creator>{}</dc:creator><dc:language>en</dc:language>{}</cp:coreProperties>",
        escape(&setup.title),
        escape(&setup.author),
        created.unwrap_or_default()
    )
}

/// A table without rules, so that a long name or number wraps in its own cell.
fn header(part: &mut Part) -> Result<String, Diagnostic> {
    let (setup, mut cells) = (part.setup, Vec::new());
    if let Some(logo) = &setup.logo {
        let picture = format!("<w:r>{}</w:r>", part.drawings.picture(logo, LOGO_BOUNDS));
        cells.push((logo.fitted(LOGO_BOUNDS.0, LOGO_BOUNDS.1).0 + 8.0, paragraph("Header", "", &picture)));
    }
    let room = part.width - cells.iter().map(|(width, _)| width).sum::<f32>();
    let widest = setup.header_right.lines().map(table::estimate).fold(0.0, f32::max);
    let right = (widest * HEADER_TYPE_SIZE).clamp(0.4 * room, 0.7 * room);
    cells.push((room - right, paragraph("Header", "", &part.runs(&inlines_of(&setup.header_left), "")?)));
    let draft =
        "<w:r><w:rPr><w:rStyle w:val=\"Draft\"/></w:rPr><w:t xml:space=\"preserve\">DRAFT   </w:t></w:r>";
    let runs =
        [if setup.draft { draft } else { "" }, &part.runs(&inlines_of(&setup.header_right), "")?].concat();
    cells.push((right, paragraph("Header", "<w:jc w:val=\"right\"/>", &runs)));
    let widths: Vec<f32> = cells.iter().map(|(width, _)| *width).collect();
    let row: String = cells.iter().map(|(width, text)| table::cell(*width, "", text)).collect();
    Ok(table::grid("HeaderTable", &widths, 0.0, &format!("<w:tr>{row}</w:tr>"))
        + &paragraph("HeaderRule", "", ""))
}

fn footer(part: &mut Part) -> Result<String, Diagnostic> {
    let note = &part.setup.footer;
    let mut text = |text: &str| part.runs(&inlines_of(text), "");
    let tab = "<w:r><w:tab/></w:r>".to_owned();
    let pages = [tab, text("Page ")?, field("PAGE", "1"), text(" of ")?, field("NUMPAGES", "1")].concat();
    let note = if note.is_empty() { String::new() } else { paragraph("Footer", "", &text(note)?) };
    Ok(paragraph("Footer", "", &pages) + &note)
}

fn section(setup: &PageSetup) -> String {
    let [header, footer, left, right] = setup.margins_or(MARGINS);
    let [top, bottom, header, footer, left, right] =
        [header + HEADER_HEIGHT, footer + FOOTER_HEIGHT, header, footer, left, right].map(twips);
    format!(
        "<w:sectPr><w:headerReference w:type=\"default\" r:id=\"header1\"/><w:footerReference w:type=\"default\" r:id=\"footer1\"/>\
         <w:pgSz w:w=\"{}\" w:h=\"{}\"/><w:pgMar w:top=\"{top}\" w:right=\"{right}\" w:bottom=\"{bottom}\" w:left=\"{left}\" \
         w:header=\"{header}\" w:footer=\"{footer}\" w:gutter=\"0\"/></w:sectPr>",
        twips(setup.paper.0),
        twips(setup.paper.1),
    )
}

pub fn package(document: &Document) -> Result<Package, Diagnostic> {
    let setup = &document.setup;
    let [.., left, right] = setup.margins_or(MARGINS);
    let width = setup.paper.0 - left - right;
    let mut part = Part::new(setup, width, Drawings::numbered_after(0), Offsets::default());
    let (header, logo) = (header(&mut part)?, part.drawings.take_pictures());
    let (footer, body) = (footer(&mut part)?, part.body(&document.blocks)?);
    let assemble = || -> Result<Package, Fault> {
        let mut package = Package::empty();
        let content_type = &format!("{WORD_TYPE}.document.main+xml");
        let main = Link { id: "document", kind: "officeDocument", target: MAIN, content_type };
        package.add(
            "",
            main,
            xml::part("document", &format!("<w:body>{body}{}</w:body>", section(setup))),
        )?;
        let core = Link {
            id: "core",
            kind: &format!("{SCHEMAS}/relationships/metadata/core-properties"),
            target: "docProps/core.xml",
            content_type: "application/vnd.openxmlformats-package.core-properties+xml",
        };
        package.add("", core, core_properties(setup))?;
        package.add_beside(MAIN, "styles", "styles", styles::part(setup, width))?;
        package.add_beside(
            MAIN,
            "numbering",
            "numbering",
            xml::part("numbering", &part.numbering().concat()),
        )?;
        package.add_beside(MAIN, "settings", "settings", xml::part("settings", SETTINGS))?;
        package.add_beside(MAIN, "footer1", "footer", xml::part("ftr", &footer))?;
        let header = package.add_beside(MAIN, "header1", "header", xml::part("hdr", &header))?;
        package.add_pictures(&header, logo)?;
        package.add_pictures(MAIN, part.drawings.take_pictures())?;
        Ok(package)
    };
    assemble().map_err(|fault| unwritable(fault.problem))
}

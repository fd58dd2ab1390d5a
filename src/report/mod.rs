//! An evaluation to Markdown through Tera, and that Markdown to the document tree.

mod context;
mod dialect;
mod failures;
mod filters;
mod needs;
mod parse;
mod placeholders;
mod summary;
mod templates;
mod tidy;
pub(crate) mod tree;

pub(crate) use placeholders::Placeholders;
pub use templates::Templates;

use crate::assess::Evaluation;
use crate::diagnostic::Diagnostic;
use crate::input::{Device, FileKind, Layout, Picture};
use tree::{Document, Image, PageSetup};

pub(crate) const DEFAULT_ACCENT: tree::Colour = [0x1f, 0x3a, 0x5f];

/// The report's text, without the data of its pictures.
pub(crate) fn markdown(evaluation: &Evaluation, templates: &Templates) -> Result<String, Diagnostic> {
    let layout = if evaluation.device.report.layout == Layout::Full { "full.md" } else { "exhibit.md" };
    Ok(tidy::tidy(&templates.render(layout, evaluation)?))
}

/// The Markdown as a file that stands alone: its pictures follow the text.
pub(crate) fn with_pictures(markdown: &str, device: &Device) -> String {
    let shown = pictures(device).into_iter().filter(|(label, _)| markdown.contains(&format!("][{label}]")));
    shown.fold(markdown.to_owned(), |text, (label, image)| {
        text + &format!("\n[{label}]: {}\n", image.data_uri())
    })
}

pub(crate) fn document(markdown: &str, device: &Device) -> Result<Document, Diagnostic> {
    Ok(Document { setup: page_setup(device), blocks: parse::parse(markdown, &pictures(device))? })
}

fn image(picture: &Picture) -> Image {
    Image { bytes: picture.bytes.clone(), pixels: picture.pixels }
}

fn pictures(device: &Device) -> Vec<(String, Image)> {
    let signatures =
        device.report.signatories.all().into_iter().filter_map(|person| person.signature.as_ref());
    let figures = device.report.figures.iter().map(|figure| &figure.picture);
    signatures
        .chain(figures)
        .chain(&device.lab.logo)
        .map(|picture| (picture.label.clone(), image(picture)))
        .collect()
}

fn page_setup(device: &Device) -> PageSetup {
    let (report, lab, product) = (&device.report, &device.lab, &device.product);
    let identifiers =
        [("Report No. ", &report.number), ("FCC ID: ", &product.fcc_id), ("IC: ", &product.ised_id)];
    let identifiers: Vec<String> =
        identifiers.iter().filter_map(|(name, id)| Some(format!("{name}{}", id.as_ref()?))).take(2).collect();
    // Filings are public: a signature is never attached, and a font is not the lab's to hand out.
    let is_signature = |bytes: &[u8]| {
        device.files.iter().any(|file| file.kind == FileKind::Signature && *file.bytes == *bytes)
    };
    let attached = device
        .files
        .iter()
        .filter(|file| report.embed_source && file.kind != FileKind::Font && !is_signature(&file.bytes));
    PageSetup {
        title: format!("{}: {}", report.title, product.name),
        author: lab.party.name.clone().unwrap_or_default(),
        date: report.date,
        paper: report.paper.size(),
        margins: lab.page_margins,
        stationery: lab.stationery.clone(),
        draft: report.draft,
        accent: lab.accent.unwrap_or(DEFAULT_ACCENT),
        logo: lab.logo.as_ref().map(image),
        header_left: lab.party.name.clone().unwrap_or_else(|| report.title.clone()),
        header_right: if identifiers.is_empty() { product.name.clone() } else { identifiers.join("\n") },
        footer: lab.footer.clone().unwrap_or_default(),
        producer: format!("rfexpo {}", env!("CARGO_PKG_VERSION")),
        digest: device.digest(),
        fonts: lab.fonts.clone(),
        attachments: attached.map(|file| (file.name.clone(), file.bytes.clone())).collect(),
    }
}

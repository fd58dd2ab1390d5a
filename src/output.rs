//! A report, and its bytes in each format.

use crate::assess::Evaluation;
use crate::diagnostic::{Diagnostic, Error};
use crate::render::{docx, html, pdf};
use crate::report::tree::Document;
use crate::report::{self, Templates};

/// The size above which the FCC's filing system may refuse an exhibit.
const UPLOAD_LIMIT: usize = 6_000_000;

/// A kind of file that a report can be written as.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// The document to sign and file.
    Pdf,
    /// One self-contained web page.
    Html,
    /// The text that the other documents are drawn from.
    Markdown,
    /// A Word document, for a lab whose last step is Word.
    Docx,
    /// Every result and intermediate value.
    Json,
}

impl Format {
    /// The file name's ending, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Pdf => "pdf",
            Self::Html => "html",
            Self::Markdown => "md",
            Self::Docx => "docx",
            Self::Json => "json",
        }
    }

    /// The format whose files have this ending.
    pub fn from_extension(extension: &str) -> Option<Self> {
        [Self::Pdf, Self::Html, Self::Markdown, Self::Docx, Self::Json]
            .into_iter()
            .find(|format| format.extension().eq_ignore_ascii_case(extension))
    }
}

/// One file of a report.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Rendered {
    /// The file's content. The same input and version always give the same bytes.
    pub bytes: Vec<u8>,
    /// Findings about the file, such as its size.
    pub warnings: Vec<Diagnostic>,
}

/// A worded report, ready to be written in any number of formats.
#[derive(Debug)]
pub struct Report<'a> {
    evaluation: &'a Evaluation,
    markdown: String,
    document: Document,
}

impl<'a> Report<'a> {
    /// Words `evaluation` with `templates`.
    ///
    /// # Errors
    /// A template is faulty.
    pub fn new(evaluation: &'a Evaluation, templates: &Templates) -> Result<Self, Error> {
        let markdown = report::markdown(evaluation, templates)?;
        let document = report::document(&markdown, &evaluation.device)?;
        Ok(Self { evaluation, markdown, document })
    }

    /// The report as a file of `format`.
    ///
    /// # Errors
    /// A formula in a template or the lab's Word template is faulty, or no font has one of the characters.
    pub fn render(&self, format: Format) -> Result<Rendered, Error> {
        let bytes = match format {
            Format::Pdf => pdf::render(&self.document)?,
            Format::Html => html::render(&self.document)?.into_bytes(),
            Format::Markdown => report::with_pictures(&self.markdown, &self.evaluation.device).into_bytes(),
            Format::Docx => match &self.evaluation.device.lab.word_template {
                Some(template) => crate::word_template::fill(template, &self.document, self.evaluation)?,
                None => docx::render(&self.document)?,
            },
            Format::Json => self.evaluation.to_json().into_bytes(),
        };
        let too_large = (format == Format::Pdf && bytes.len() > UPLOAD_LIMIT).then(|| {
            Diagnostic::warning(
                "large-pdf",
                format!(
                    "the PDF is {:.1} MB, and an upload above 6 MB may be refused",
                    bytes.len() as f64 / 1e6
                ),
            )
            .with_hint("save its pictures as JPEG, or with fewer pixels")
        });
        Ok(Rendered { bytes, warnings: too_large.into_iter().collect() })
    }
}

/// Writes `evaluation` as one file of `format`, with the built-in templates.
///
/// # Errors
/// As for [`Report::render`].
pub fn render(evaluation: &Evaluation, format: Format) -> Result<Vec<u8>, Error> {
    Ok(Report::new(evaluation, &Templates::built_in()?)?.render(format)?.bytes)
}

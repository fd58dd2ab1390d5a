//! A Word document, with styles, repeated header rows, page fields and equations.
//!
//! The XML is written here because docx-rs has neither equations nor repeated rows, and numbers its
//! paragraphs from a counter that the whole process shares.

mod body;
mod drawing;
mod equation;
mod letterhead;
mod package;
mod styles;
mod table;
mod template;
mod xml;

pub use template::Template;

use crate::diagnostic::Diagnostic;
use crate::report::tree::Document;

/// `document` on our own page.
pub fn render(document: &Document) -> Result<Vec<u8>, Diagnostic> {
    letterhead::package(document)?.pack().map_err(unwritable)
}

fn unwritable(reason: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error("docx", format!("the Word file cannot be written: {reason}"))
}

//! Joins a lab's Word template, the values of its placeholders and the report.

use crate::assess::Evaluation;
use crate::diagnostic::{Diagnostic, Error};
use crate::input::WordTemplate;
use crate::render::docx;
use crate::report::tree::{Block, Document, PageSetup, inlines_of};
use crate::report::{DEFAULT_ACCENT, Placeholders};

pub(crate) fn fill(
    template: &WordTemplate,
    document: &Document,
    evaluation: &Evaluation,
) -> Result<Vec<u8>, Error> {
    let WordTemplate { name, place, parts } = template;
    let mut placeholders = Placeholders::new(evaluation)?;
    let filled =
        docx::Template { name, parts }.fill(document, &mut |expression| placeholders.value(expression));
    let unknown = placeholders.unknown.iter().map(|(expression, reason)| {
        Diagnostic::error(
            "template",
            format!("`{name}` has the unknown placeholder `{{{{ {expression} }}}}`: {reason}"),
        )
        .with_hint("docs/templates.md lists the variables and filters")
    });
    let faults = unknown.chain(filled.as_ref().err().cloned());
    let diagnostics: Vec<_> = faults.map(|fault| fault.at(place)).collect();
    match filled {
        Ok(bytes) if diagnostics.is_empty() => Ok(bytes),
        _ => Err(Error { diagnostics, files: Vec::new() }),
    }
}

/// A Word file for a lab to edit and name as `lab.word_template`. It holds every style that a report uses.
///
/// # Errors
/// None in a released version.
pub fn starter_word_template() -> Result<Vec<u8>, Error> {
    let setup = PageSetup {
        title: "{{ report.title }}: {{ device.name }}".to_owned(),
        author: "{{ lab.name }}".to_owned(),
        paper: (595.28, 841.89),
        accent: DEFAULT_ACCENT,
        header_left: "{{ lab.name }}\n{{ lab.accreditation }}".to_owned(),
        header_right: "{{ \"DRAFT \" if report.draft else \"\" }}Report No. {{ report.number }}\n{{ report.date | date }}"
            .to_owned(),
        footer: "{{ lab.footer or lab.address }}".to_owned(),
        ..PageSetup::default()
    };
    Ok(docx::render(&Document { setup, blocks: vec![Block::Paragraph(inlines_of("{{ body }}"))] })?)
}

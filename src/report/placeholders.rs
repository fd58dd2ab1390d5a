//! The values of the placeholders in a lab's Word template.

use super::context::{self, Extent};
use super::tree::{Image, Inline, inlines_of};
use super::{dialect, filters, pictures};
use crate::assess::Evaluation;
use crate::diagnostic::Diagnostic;
use pulldown_cmark::{Event, Parser};
use tera::{Context, ErrorKind, Kwargs, State, Tera, Value};

pub struct Placeholders {
    tera: Tera,
    context: Context,
    pictures: Vec<(String, Image)>,
    /// Each placeholder that has no value, and why.
    pub unknown: Vec<(String, String)>,
}

impl Placeholders {
    pub fn new(evaluation: &Evaluation) -> Result<Self, Diagnostic> {
        let mut tera = Tera::default();
        tera.set_escape_fn(|text, out| out.write_all(filters::escape(text).as_bytes()));
        filters::register(&mut tera);
        tera.register_filter("single", |value: &Value, _: Kwargs, _: &State| match value {
            _ if value.is_undefined() => Err(tera::Error::message("there is no such value")),
            _ if value.is_map() || value.is_array() => Err(tera::Error::message("it holds several values")),
            _ => Ok(value.clone()),
        });
        let context = context::of(evaluation, Extent::Whole)
            .map_err(|error| Diagnostic::error("template", error.to_string()))?;
        Ok(Self { tera, context, pictures: pictures(&evaluation.device), unknown: Vec::new() })
    }

    /// What `{{ expression }}` prints. If that fails it prints nothing, and is noted in `unknown`.
    pub fn value(&mut self, expression: &str) -> Vec<Inline> {
        // Word curls quotes as they are typed.
        let typed = expression.replace(['“', '”', '„'], "\"").replace(['‘', '’'], "'").replace('\u{a0}', " ");
        let source = dialect::with_strict_conditions(&format!("{{{{ ({typed}) | single }}}}"));
        match self.tera.render_str(&source, &self.context, true) {
            Ok(markdown) => self.inlines(expression, &plain(&markdown)),
            Err(error) => {
                if self.unknown.iter().all(|(known, _)| known != expression) {
                    self.unknown.push((expression.to_owned(), reason(&error)));
                }
                Vec::new()
            }
        }
    }

    /// A picture's value is its label, which a user's text may also happen to be.
    fn inlines(&self, expression: &str, text: &str) -> Vec<Inline> {
        let names_picture = expression.ends_with(".signature");
        match self.pictures.iter().find(|(label, _)| names_picture && label == text) {
            Some((_, image)) => vec![Inline::Image(image.clone())],
            None => inlines_of(text),
        }
    }
}

fn reason(error: &tera::Error) -> String {
    match error.kind() {
        ErrorKind::SyntaxError(report) | ErrorKind::RenderingError(report) => report.message().to_owned(),
        _ => error.to_string().lines().next().unwrap_or_default().trim_start_matches("error: ").to_owned(),
    }
}

/// Filters print Markdown, and a placeholder keeps the formatting that the template gives it.
fn plain(markdown: &str) -> String {
    // Between two marks, the text opens no block and loses no space.
    let enclosed = format!("¦{markdown}¦");
    let mut text = String::new();
    for event in Parser::new(&enclosed) {
        match event {
            Event::Text(part) => text += &part,
            Event::InlineHtml(tag) if &*tag == "<br>" => text.push('\n'),
            _ => {}
        }
    }
    text.strip_prefix('¦').and_then(|text| text.strip_suffix('¦')).unwrap_or(&text).to_owned()
}

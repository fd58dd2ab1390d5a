//! The cells of one XLSX sheet.

use super::Shared;
use super::strings::Runs;
use crate::input::sheet::Refusal;
use crate::input::sheet::grid::{Book, Value};
use crate::input::sheet::number_format::DATE;
use crate::input::sheet::position::{Position, position};
use crate::input::sheet::rich_text::RichText;
use crate::input::sheet::xml::{Item, Tag, walk};

#[derive(Default)]
struct OpenCell {
    kind: String,
    style: usize,
    saved: Option<String>,
    formula: Option<String>,
    runs: Runs,
}

/// Stands for a formula that is written out in another cell only.
const SHARED_FORMULA: &str = "FORMULA";

impl OpenCell {
    fn value(mut self, shared: &Shared) -> Result<Value, Refusal> {
        let text = |text: &str| Value::Text(RichText::plain(text));
        let saved = self.saved.as_deref().map(str::trim);
        let number = saved.and_then(|saved| saved.parse().ok()).filter(|number: &f64| number.is_finite());
        let formula = self.formula.map(|text| if text.is_empty() { SHARED_FORMULA.to_owned() } else { text });
        Ok(match (self.kind.as_str(), saved, formula) {
            ("inlineStr" | "is", None, _) => Value::Text(self.runs.take()),
            ("str", Some(saved), None) => text(saved),
            ("str", Some(saved), _) if !(shared.is_stale && matches!(saved, "" | "0")) => text(saved),
            ("" | "n" | "str", _, Some(formula)) | (_, None | Some(""), Some(formula)) => {
                Value::formula(formula, number, shared.is_stale)
            }
            (_, None | Some(""), None) => Value::Empty,
            ("s", Some(index), _) => {
                let string = index.parse().ok().and_then(|index: usize| shared.strings.get(index));
                Value::Text(string.ok_or(Refusal::Damaged)?.clone())
            }
            ("b", Some(flag), _) => text(if flag == "0" { "false" } else { "true" }),
            ("d", ..) => text(DATE),
            (_, Some(saved), _) => number.map_or_else(|| text(saved), Value::Number),
        })
    }
}

fn is_hidden(tag: Tag, size: &str) -> bool {
    tag.flag("hidden") == Some(true) || tag.number(size) == Some(0.0)
}

pub fn read(xml: &str, shared: &Shared, book: &mut Book) -> Result<(), Refusal> {
    // A row or a cell that states no position follows the one before.
    let (mut at, mut cell, mut field): (Position, Option<OpenCell>, _) = ((0, 0), None, ' ');
    let index = |tag: Tag, name| tag.number::<u32>(name).map(|number| number.saturating_sub(1));
    walk(xml, |item| {
        match (item, &mut cell) {
            (Item::Open("row", tag), _) => {
                at = (index(tag, "r").unwrap_or(at.0), 0);
                if is_hidden(tag, "ht") {
                    book.hide_rows(at.0, at.0);
                }
            }
            (Item::Close("row"), _) => at.0 = at.0.saturating_add(1),
            (Item::Open("col", tag), _) if is_hidden(tag, "width") => {
                book.hide_columns(index(tag, "min").unwrap_or(0), index(tag, "max").unwrap_or(0));
            }
            (Item::Open("mergeCell", tag), _) => {
                if let Some((Some(first), Some(last))) =
                    tag.text("ref").split_once(':').map(|(first, last)| (position(first), position(last)))
                {
                    book.merge(first, last)?;
                }
            }
            (Item::Open("c", tag), _) => {
                at = tag.get("r").map_or(Some(at), |name| position(&name)).ok_or(Refusal::Damaged)?;
                cell = Some(OpenCell {
                    kind: tag.text("t"),
                    style: tag.number("s").unwrap_or(0),
                    ..OpenCell::default()
                });
            }
            (Item::Close("c"), open) => {
                if let Some(cell) = open.take() {
                    let style = shared.styles.get(cell.style);
                    book.set(at, cell.value(shared)?, style)?;
                }
                at.1 = at.1.saturating_add(1);
            }
            (Item::Open("v", _), Some(cell)) => (field, cell.saved) = ('v', Some(String::new())),
            (Item::Open("f", _), Some(cell)) => (field, cell.formula) = ('f', Some(String::new())),
            (Item::Close("v" | "f"), _) => field = ' ',
            (Item::Text(text), Some(cell)) if field == 'v' => {
                cell.saved.get_or_insert_default().push_str(text)
            }
            (Item::Text(text), Some(cell)) if field == 'f' => {
                cell.formula.get_or_insert_default().push_str(text)
            }
            (item, Some(cell)) => cell.runs.visit(item),
            _ => {}
        }
        Ok(())
    })
}

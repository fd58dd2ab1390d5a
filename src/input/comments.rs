//! Text that YAML cuts short: a `#` after a space starts a comment, also in `Unit #4`.

use super::node::{Node, Value, fold};
use crate::diagnostic::{Diagnostic, Place};
use std::collections::BTreeMap;

/// Keys in whose text even `# 4` is more likely a number than a comment.
const NUMBERED: [&str; 3] = ["address", "serial", "location"];

/// For each line, its last value and that value's key. An empty value is stood for by its key.
fn last_values<'a>(node: &'a Node, key: &'a str, last: &mut BTreeMap<usize, (&'a Place, &'a str)>) {
    match &node.value {
        Value::Null => {}
        Value::Text(_) => {
            let known = last.entry(node.place.line()).or_insert((&node.place, key));
            if node.place.column() > known.0.column() {
                *known = (&node.place, key);
            }
        }
        Value::List(items) => items.iter().for_each(|item| last_values(item, key, last)),
        Value::Map(entries) => {
            for (key, value) in entries.iter() {
                let shown = if matches!(value.value, Value::Null) { key } else { value };
                last_values(shown, key.text().unwrap_or_default(), last);
            }
        }
    }
}

/// The comment after the unquoted value at `place`, if it starts like a number or a code.
fn lost_text<'a>(line: &'a str, place: &Place, key: &str) -> Option<&'a str> {
    let value = &line[line.char_indices().nth(place.column() - 1)?.0..];
    let after = &value[value.char_indices().nth(place.width())?.0..];
    let comment = after.trim_start_matches([':', ' ', '\t']).strip_prefix('#')?;
    let start = if NUMBERED.contains(&&*fold(key)) { comment.trim_start() } else { comment };
    let word = start.split([' ', ',']).next()?;
    let is_code = word.contains(|c: char| c.is_ascii_digit()) || matches!(word.as_bytes(), [b'A'..=b'Z']);
    (is_code && !value.starts_with(['"', '\''])).then_some(comment)
}

pub fn cut_values(root: &Node, text: &str) -> Vec<Diagnostic> {
    let mut last = BTreeMap::new();
    if text.contains('#') {
        last_values(root, "", &mut last);
    }
    let cut = text.lines().zip(1..).filter_map(|(line, number)| {
        let &(place, key) = last.get(&number)?;
        let lost = super::reader::quoted(&format!("#{}", lost_text(line, place, key)?));
        let warning =
            Diagnostic::warning("text-cut", format!("{lost} is read as a comment, and is left out"));
        Some(
            warning
                .with_hint(
                    "put quotes around the whole value; or, for a comment, start it with `# ` and a word",
                )
                .at(place),
        )
    });
    cut.take(super::limits::MAX_PROBLEMS).collect()
}

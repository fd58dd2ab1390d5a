//! Typed values out of `Node`s. A bad value is recorded and skipped, so one run shows every problem.

use super::files::Files;
use super::keys::Section;
use super::limits::{MAX_PROBLEMS, MAX_TEXT_BYTES};
use super::node::{Node, Value, fold};
use super::table_reading::TableReading;
use crate::diagnostic::{Diagnostic, Place, Severity, nearest};
use crate::units::parse::ParseError;
use crate::units::symbol_font;

/// The keys of one section that have a value.
pub struct Fields<'a> {
    section: &'static Section,
    entries: Vec<(&'static str, &'a Node)>,
    /// A key was not understood, so a missing one may be that one.
    pub has_unknown: bool,
    pub place: &'a Place,
}

impl<'a> Fields<'a> {
    pub fn get(&self, name: &str) -> Option<&'a Node> {
        debug_assert!(self.section.keys().any(|key| key.name == name), "{name} is not in the key table");
        self.entries.iter().find(|(key, node)| *key == name && !node.is_absent()).map(|(_, node)| *node)
    }

    pub fn place_of(&self, name: &str) -> Place {
        self.get(name).map_or(self.place, |node| &node.place).clone()
    }
}

pub struct Reader {
    pub diagnostics: Vec<Diagnostic>,
    pub files: Files,
    pub tables: Vec<TableReading>,
}

/// A value as a message quotes it.
pub fn quoted(text: &str) -> String {
    let start: String = text.chars().take(60).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("`{start}{}`", if text.chars().nth(60).is_some() { "…" } else { "" })
}

/// A hint that names the nearest of `names`, or else all of them.
pub fn suggestion<'a>(typed: &str, names: impl Iterator<Item = &'a str> + Clone) -> String {
    match nearest(typed, names.clone()) {
        Some(name) => format!("did you mean `{name}`?"),
        None => format!("use one of: {}", names.take(40).collect::<Vec<_>>().join(", ")),
    }
}

impl Reader {
    pub fn report(&mut self, diagnostic: Diagnostic) {
        // A radio's default, or an alias, is read once for each mode that takes it.
        let is_listed = self.diagnostics.len() < MAX_PROBLEMS && !self.diagnostics.contains(&diagnostic);
        // However long the list, the first error gets on it.
        if is_listed || diagnostic.severity == Severity::Error && !self.has_errors() {
            self.diagnostics.push(diagnostic);
        }
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }

    pub fn error(
        &mut self,
        code: &'static str,
        place: &Place,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) {
        self.report(Diagnostic::error(code, message).with_hint(hint).at(place));
    }

    pub fn wrong_shape(&mut self, node: &Node, expected: &str, hint: &str) {
        self.error("wrong-type", &node.place, format!("expected {expected}, found {}", node.kind()), hint);
    }

    pub fn section<'a>(&mut self, node: &'a Node, section: &'static Section) -> Fields<'a> {
        let mut fields = Fields { section, entries: Vec::new(), has_unknown: false, place: &node.place };
        let Value::Map(entries) = &node.value else {
            let names: Vec<_> = section.keys().take(4).map(|key| key.name).collect();
            let hint = format!(
                "write `key: value` with a space after the colon; its keys include {}",
                names.join(", ")
            );
            self.wrong_shape(node, &format!("the keys of {}", section.name), &hint);
            fields.has_unknown = true;
            return fields;
        };
        for (key, value) in entries.iter() {
            let typed = key.text().unwrap_or_default();
            let exact = section.keys().find(|key| key.name == typed);
            match exact.or_else(|| section.keys().find(|key| key.name == fold(typed))) {
                Some(known) if fields.entries.iter().any(|(name, _)| *name == known.name) => {
                    self.repeated_key(key, known.name);
                }
                Some(known) => fields.entries.push((known.name, value)),
                // An extension key is a place to keep anchors.
                None if typed.starts_with("x-") => {}
                None => {
                    fields.has_unknown = true;
                    self.unknown_key(key, value, section);
                }
            }
        }
        for name in section.required {
            if fields.get(name).is_none() && !fields.has_unknown {
                let meaning = section.keys().find(|key| key.name == *name).map_or("", |key| key.meaning);
                let message = format!("{} needs `{name}`", section.name);
                self.error("missing-key", &node.place, message, format!("add `{name}:`. {meaning}"));
            }
        }
        fields
    }

    pub fn repeated_key(&mut self, key: &Node, name: &str) {
        self.error(
            "repeated-key",
            &key.place,
            format!("{} is given twice", quoted(name)),
            "keep one of the two",
        );
    }

    fn unknown_key(&mut self, key: &Node, value: &Node, section: &'static Section) {
        let typed = key.text().unwrap_or_default();
        let names: Vec<_> = section.keys().map(|key| key.name).collect();
        let hint = if typed.contains([':', '：']) {
            "put an ordinary colon and a space between a key and its value".to_owned()
        } else if matches!(value.value, Value::Null) && nearest(typed, names.iter().copied()).is_none() {
            "inside `{ }` a comma ends a value: put quotes around a value that holds one".to_owned()
        } else {
            suggestion(typed, names.iter().copied())
        };
        self.error(
            "unknown-key",
            &key.place,
            format!("{} is not a key of {}", quoted(typed), section.name),
            hint,
        );
    }

    /// A section for which plain text is short for its first key.
    pub fn section_or_text<'a>(&mut self, node: &'a Node, section: &'static Section) -> Fields<'a> {
        match (node.text(), section.own.first()) {
            (Some(_), Some(first)) => {
                Fields { section, entries: vec![(first.name, node)], has_unknown: false, place: &node.place }
            }
            _ => self.section(node, section),
        }
    }

    /// The section under `name`, which is empty where the key is absent.
    pub fn subsection<'a>(
        &mut self,
        parent: &Fields<'a>,
        name: &str,
        section: &'static Section,
    ) -> Fields<'a> {
        match parent.get(name) {
            Some(node) => self.section(node, section),
            None => {
                Fields { section, entries: Vec::new(), has_unknown: parent.has_unknown, place: parent.place }
            }
        }
    }

    pub fn scalar<'a>(&mut self, node: &'a Node) -> Option<&'a str> {
        match node.text() {
            Some(text) if text.len() > MAX_TEXT_BYTES => {
                self.error(
                    "too-large",
                    &node.place,
                    format!("this value is longer than {MAX_TEXT_BYTES} bytes"),
                    "split it",
                );
                None
            }
            Some(text) => Some(text.trim()),
            None => {
                self.wrong_shape(
                    node,
                    "a single value",
                    "put quotes around text that holds `: ` or starts with `[` or `{`",
                );
                None
            }
        }
    }

    /// Text to be printed. Control characters have no picture and are dropped.
    pub fn text(&mut self, node: Option<&Node>) -> Option<String> {
        use unicode_normalization::UnicodeNormalization;
        let text = symbol_font::shown(self.scalar(node?)?).replace("\r\n", "\n");
        if let Some(private) = text.chars().find(|&c| symbol_font::is_private(c)) {
            let message = format!(
                "U+{:04X} has a picture only in the font that it was copied from",
                u32::from(private)
            );
            let warning = Diagnostic::warning("private-character", message);
            self.report(warning.with_hint("type the sign that it stands for").at(&node?.place));
        }
        let printable = text.nfc().filter_map(|c| match c {
            '\n' | '\r' | '\u{b}' | '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
            '\t' => Some(' '),
            '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}' => None,
            c => (!c.is_control()).then_some(c),
        });
        Some(printable.collect::<String>().trim().to_owned()).filter(|text| !text.is_empty())
    }

    pub fn parsed<T>(&mut self, node: Option<&Node>, parse: fn(&str) -> Result<T, ParseError>) -> Option<T> {
        let node = node?;
        let text = self.scalar(node)?;
        parse(text)
            .map_err(|error| {
                let code = if error.lacks_unit { "missing-unit" } else { "bad-value" };
                self.error(code, &node.place, format!("{} {}", quoted(text), error.problem), error.hint);
            })
            .ok()
    }

    pub fn choice<T: Copy, const N: usize>(
        &mut self,
        node: Option<&Node>,
        names: [&str; N],
        values: [T; N],
    ) -> Option<T> {
        self.one_of(node?, &names).map(|index| values[index])
    }

    /// The position in `names` of the one that `node` spells.
    pub fn one_of(&mut self, node: &Node, names: &[&str]) -> Option<usize> {
        let text = self.scalar(node)?;
        let folded = fold(text);
        let found = names.iter().position(|name| fold(name) == folded);
        if found.is_none() {
            let message = format!("{} is not one of: {}", quoted(text), names.join(", "));
            self.error("unknown-choice", &node.place, message, suggestion(text, names.iter().copied()));
        }
        found
    }

    pub fn flag(&mut self, node: Option<&Node>) -> Option<bool> {
        self.choice(
            node,
            ["true", "false", "yes", "no", "on", "off"],
            [true, false, true, false, true, false],
        )
    }

    /// Rows of `name: text` in their order, from a map or from a list of maps.
    pub fn free_rows<'a>(&mut self, node: Option<&'a Node>) -> Vec<(String, &'a Node)> {
        let mut rows = Vec::new();
        let mut seen = std::collections::HashSet::new();
        for item in node.map_or(&[][..], Node::items) {
            let Value::Map(entries) = &item.value else {
                self.wrong_shape(item, "rows of `name: value`", "put a colon and a space after each name");
                continue;
            };
            for (key, value) in entries.iter() {
                let Some(name) = self.text(Some(key)) else { continue };
                if !seen.insert(name.clone()) {
                    self.repeated_key(key, &name);
                } else if !value.is_absent() {
                    rows.push((name, value));
                }
            }
        }
        rows
    }
}

/// The items under a key that holds one value or a list, without the absent ones.
pub fn present(node: Option<&Node>) -> impl Iterator<Item = &Node> {
    node.into_iter().flat_map(Node::items).filter(|item| !item.is_absent())
}

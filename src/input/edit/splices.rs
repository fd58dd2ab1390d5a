//! The least changes to a text that turn its values into others.

use super::syntax::{Kind, Syntax, after_colon, dash_of, line_end, line_start};
use super::write::{self, Context};
use serde_json::{Map, Value};
use std::collections::HashSet;
use std::ops::Range;

/// Where a value stands.
#[derive(Clone, Copy)]
struct Slot<'a> {
    context: Context,
    key: Option<&'a Syntax>,
    name: &'a str,
}

/// A map's entry or a list's item, as text.
struct Part {
    span: Range<usize>,
    is_kept: bool,
}

pub struct Splices<'a> {
    text: &'a str,
    changes: Vec<(Range<usize>, String)>,
    /// Anchors whose value changed or went. Their aliases are written out, so that one edit changes one value.
    spent: HashSet<usize>,
}

impl<'a> Splices<'a> {
    pub fn apply(text: &'a str, root: &Syntax, old: &Value, new: &Value) -> Option<String> {
        let is_json = root.is_flow && serde_json::from_str::<serde::de::IgnoredAny>(text).is_ok();
        let context = if is_json { Context::Json } else { Context::Block };
        let mut splices = Self { text, changes: Vec::new(), spent: HashSet::new() };
        splices.value(root, old, new, Slot { context, key: None, name: "" });
        // Stable, so that of two insertions at one place the inner comes first.
        splices.changes.sort_by_key(|(span, _)| (span.start, span.end));
        let (mut changed, mut done) = (String::with_capacity(text.len()), 0);
        for (span, words) in &splices.changes {
            changed.extend([text.get(done.min(span.start)..span.start)?, words]);
            done = span.end.max(done);
        }
        Some(changed + text.get(done..)?)
    }

    fn put(&mut self, span: Range<usize>, words: impl Into<String>) {
        self.changes.push((span, words.into()));
    }

    fn column(&self, at: usize) -> usize {
        at - line_start(self.text, at)
    }

    fn discard(&mut self, node: &Syntax) {
        self.spent.extend(node.all().iter().map(|inner| inner.anchor));
    }

    fn value(&mut self, node: &Syntax, old: &Value, new: &Value, slot: Slot) {
        if node.anchor != 0 && old != new {
            self.spent.insert(node.anchor);
        }
        let inner = if node.is_flow { slot.context.inside_brackets() } else { slot.context };
        // A block has no way to be empty, and empty brackets are no start for one.
        let is_refilled =
            node.children.is_empty() && slot.context == Context::Block && write::takes_lines(new, 1);
        match (&node.kind, old, new) {
            (Kind::Map, Value::Object(old), Value::Object(new)) if !new.is_empty() && !is_refilled => {
                self.map(node, old, new, Slot { context: inner, ..slot });
            }
            (Kind::List, Value::Array(old), Value::Array(new)) if !new.is_empty() && !is_refilled => {
                self.list(node, old, new, Slot { context: inner, key: None, name: "" });
            }
            (Kind::Alias(anchor), ..) if self.spent.contains(anchor) => self.replace(node, new, slot),
            _ if old != new => self.replace(node, new, slot),
            _ => {}
        }
    }

    fn replace(&mut self, node: &Syntax, new: &Value, slot: Slot) {
        self.discard(node);
        let Some(key) = slot.key else {
            return self.put(node.span.clone(), write::inline(new, slot.context));
        };
        let colon = after_colon(self.text, key);
        if slot.context != Context::Block {
            let sign = if colon == key.span.end { ":" } else { "" };
            return self.put(colon..node.span.end, format!("{sign} {}", write::inline(new, slot.context)));
        }
        let words = write::after_key(new, self.column(key.span.start));
        let (same_line, lines) = if words.starts_with('\n') { ("", &*words) } else { (&*words, "") };
        // A comment on the key's line stays there.
        let key_end = line_end(self.text, colon);
        if node.is_block() || node.span.start > key_end {
            let comment = self.text[colon..key_end].find(" #").map_or(key_end, |at| colon + at);
            self.put(colon..colon + self.text[colon..comment].trim_end().len(), same_line);
            self.put(key_end..line_end(self.text, node.span.end), lines);
        } else {
            let end = line_end(self.text, node.span.end);
            self.put(colon..node.span.end, same_line);
            self.put(end..end, lines);
        }
    }

    fn has_comment(&self, key: &Syntax, value: &Syntax) -> bool {
        let end = line_end(self.text, key.span.end);
        value.span.end <= end && self.text[value.span.end..end].contains('#')
    }

    fn map(&mut self, node: &Syntax, old: &Map<String, Value>, new: &Map<String, Value>, slot: Slot) {
        let blank = Value::from("");
        let (mut parts, mut written, mut merges) = (Vec::new(), HashSet::new(), false);
        for (key, value) in node.entries() {
            let name = key.key(slot.name);
            let own = Slot { key: Some(key), name: &name, ..slot };
            let is_kept = if name == "<<" {
                let is_spent =
                    |inner: &&Syntax| matches!(inner.kind, Kind::Alias(id) if self.spent.contains(&id));
                let is_sound = !value.all().iter().any(is_spent);
                merges |= is_sound;
                is_sound
            } else {
                // A key that goes leaves its comment behind, and goes on hiding a merged one.
                let must_stay = || {
                    slot.context == Context::Block && self.has_comment(key, value)
                        || node.entries().any(|(key, _)| key.key("") == "<<")
                };
                let wanted = new.get(&name).or_else(|| must_stay().then_some(&blank));
                wanted
                    .inspect(|wanted| self.value(value, old.get(&name).unwrap_or(&blank), wanted, own))
                    .is_some()
            };
            if !is_kept {
                self.discard(value);
            }
            parts.push(Part { span: key.span.start..value.span.end, is_kept });
            written.insert(name);
        }
        let changed = new.iter().filter(|(key, value)| !merges || old.get(*key) != Some(value));
        let hidden = old.keys().filter(|key| merges && !new.contains_key(*key)).map(|key| (key, &blank));
        let indent = parts.first().map_or(0, |first| self.column(first.span.start));
        let added = changed.chain(hidden).filter(|(key, _)| !written.contains(*key));
        let added: Vec<String> = match slot.context {
            Context::Block => added.map(|(key, value)| write::entry(key, value, indent)).collect(),
            context => added.map(|(key, value)| write::pair(key, value, context)).collect(),
        };
        // A single value joins the others, ahead of a long list.
        let is_short = |part: &&Part| !self.text[part.span.clone()].contains('\n');
        let joins =
            indent > 0 && slot.context == Context::Block && added.iter().all(|entry| !entry.contains('\n'));
        let leading = parts.iter().take_while(is_short).count();
        let at = if joins && leading > 0 { leading } else { parts.len() };
        self.arrange(node, &parts, at, &added);
    }

    fn list(&mut self, node: &Syntax, old: &[Value], new: &[Value], slot: Slot) {
        let shared = old.len().min(new.len());
        let same_start = old.iter().zip(new).take_while(|(a, b)| a == b).count();
        let same_end = old.iter().rev().zip(new.iter().rev()).take_while(|(a, b)| a == b).count();
        // Items pair up by position, counted from the start up to here and from the end after it.
        let at = shared - same_end.min(shared - same_start);
        let (dropped, added) = (old.len() - shared, new.len() - shared);
        let mut parts = Vec::new();
        for (index, (item, old)) in node.children.iter().zip(old).enumerate() {
            let is_kept = !(at..at + dropped).contains(&index);
            match new.get(if index < at { index } else { (index + added).saturating_sub(dropped) }) {
                Some(new) if is_kept => self.value(item, old, new, slot),
                _ => self.discard(item),
            }
            let start = if node.is_flow { item.span.start } else { dash_of(self.text, item) };
            parts.push(Part { span: start..item.span.end, is_kept });
        }
        let indent = parts.first().map_or(0, |first| self.column(first.span.start));
        let is_spread = node.children.last().is_some_and(Syntax::is_block);
        let words = |value| match slot.context {
            Context::Block => write::item(value, indent, is_spread),
            context => write::inline(value, context),
        };
        self.arrange(node, &parts, at, &new[at..at + added].iter().map(words).collect::<Vec<_>>());
    }

    /// Takes out the parts that are not kept, and puts `added` before the one at `at`.
    fn arrange(&mut self, node: &Syntax, parts: &[Part], at: usize, added: &[String]) {
        if added.is_empty() && parts.iter().all(|part| part.is_kept) {
            return;
        }
        let Some(first) = parts.first() else {
            return self.put(node.span.start + 1..node.span.start + 1, added.join(", "));
        };
        let indent = self.column(first.span.start);
        let gap = match (node.is_flow, indent) {
            (true, _) => ", ".to_owned(),
            (false, 0) if node.kind == Kind::Map => "\n\n".to_owned(),
            (false, _) => format!("\n{}", " ".repeat(indent)),
        };
        let end = |part: &Part| if node.is_flow { part.span.end } else { line_end(self.text, part.span.end) };
        let leading = parts.iter().take_while(|part| !part.is_kept).count();
        let mut changes = Vec::new();
        for (index, part) in parts.iter().enumerate().filter(|(_, part)| !part.is_kept) {
            let start = line_start(self.text, part.span.start);
            let has_lines = !node.is_flow && self.text[start..part.span.start].trim().is_empty();
            let span = match parts.get(index + 1) {
                None if index < leading => part.span.start..end(part),
                _ if has_lines && index >= leading => start - 1..end(part),
                Some(next) if index < leading => part.span.start..self.start_of_next(end(part), next),
                _ => parts[index - 1].span.end..part.span.end,
            };
            changes.push((span, String::new()));
        }
        let (place, words) = match (parts[..at].iter().rfind(|part| part.is_kept), parts.get(leading)) {
            _ if added.is_empty() => (0, String::new()),
            (Some(before), _) => (end(before), format!("{gap}{}", added.join(&gap))),
            (None, Some(_)) => (first.span.start, format!("{}{gap}", added.join(&gap))),
            (None, None) => (first.span.start, added.join(&gap)),
        };
        self.changes.extend(changes);
        self.put(place..place, words);
    }

    /// Where the text goes on after a part that ends at `end`: at the next part, or at a comment before that.
    fn start_of_next(&self, end: usize, next: &Part) -> usize {
        self.text[end..next.span.start].find('#').map_or(next.span.start, |comment| end + comment)
    }
}

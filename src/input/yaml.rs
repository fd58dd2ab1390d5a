//! YAML and JSON text to a `Node`, within fixed limits.
//!
//! This reads the parser's events instead of deriving `Deserialize`, which would stop at the first
//! bad value and could not fold the spelling of keys.

use super::limits::{MAX_DEPTH, MAX_EXPANDED_BYTES, MAX_NODES};
use super::node::{Node, Value, fold};
use crate::diagnostic::{Diagnostic, Place, SourceText};
use serde_saphyr::granit_parser::{Event, Parser, ScalarStyle, ScanError, Span};
use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// How much has been read, counting an alias as all that it stands for.
#[derive(Clone, Copy, Default)]
struct Size {
    nodes: usize,
    bytes: usize,
}

struct Open {
    is_map: bool,
    anchor: usize,
    place: Place,
    size_before: Size,
    children: Vec<Node>,
}

/// Text pasted from Word or a web page has no-break spaces where YAML needs plain ones: up to a value.
pub fn with_plain_spaces(text: &str) -> Cow<'_, str> {
    const NO_BREAK: char = '\u{a0}';
    let mend = |line: &str| {
        let start = line.len() - line.trim_start_matches([' ', '-', NO_BREAK]).len();
        let key = line[start..].trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
        let value =
            key.strip_prefix(':').map_or(&line[start..], |rest| rest.trim_start_matches([' ', NO_BREAK]));
        line[..line.len() - value.len()].replace(NO_BREAK, " ") + value
    };
    if text.contains(NO_BREAK) {
        text.split_inclusive('\n').map(mend).collect::<String>().into()
    } else {
        text.into()
    }
}

pub fn parse(source: &Arc<SourceText>) -> Result<Node, Diagnostic> {
    let mut open: Vec<Open> = Vec::new();
    let mut anchors: HashMap<usize, (Node, Size)> = HashMap::new();
    let mut size = Size::default();
    let mut root: Option<Node> = None;
    let text = with_plain_spaces(&source.text);
    for event in Parser::new_from_str(&text) {
        let (event, span) = event.map_err(|error| syntax_error(source, &error))?;
        let place = place_of(source, span);
        let mut size_before = size;
        let (node, anchor) = match event {
            Event::Scalar { value, style, anchor_id, .. } => {
                size = Size { nodes: size.nodes + 1, bytes: size.bytes + value.len() };
                let null = matches!(style, ScalarStyle::Plain { .. }) && matches!(&*value, "" | "~" | "null");
                (
                    Node {
                        value: if null { Value::Null } else { Value::Text(value.as_ref().into()) },
                        place,
                    },
                    anchor_id,
                )
            }
            Event::SequenceStart { anchor_id, .. } | Event::MappingStart { anchor_id, .. } => {
                if open.len() >= MAX_DEPTH {
                    return Err(too_large(format!("is nested more than {MAX_DEPTH} levels deep"), &place));
                }
                let is_map = matches!(event, Event::MappingStart { .. });
                open.push(Open { is_map, anchor: anchor_id, place, size_before, children: Vec::new() });
                size.nodes += 1;
                continue;
            }
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => {
                let Some(closed) = open.pop() else { continue };
                size_before = closed.size_before;
                let value = if closed.is_map {
                    merged(closed.children)?
                } else {
                    Value::List(closed.children.into())
                };
                (Node { value, place: closed.place }, closed.anchor)
            }
            Event::Alias { anchor_id, .. } => {
                let (node, own) = anchors.get(&anchor_id).ok_or_else(|| {
                    Diagnostic::error("syntax", "this alias stands inside its own anchor")
                        .with_hint("refer to an anchor only after it ends")
                        .at(&place)
                })?;
                size = Size { nodes: size.nodes + own.nodes, bytes: size.bytes + own.bytes };
                (node.clone(), 0)
            }
            _ => continue,
        };
        if size.nodes > MAX_NODES || size.bytes > MAX_EXPANDED_BYTES {
            let limit = format!(
                "holds more than {MAX_NODES} values or {} MB with its aliases expanded",
                MAX_EXPANDED_BYTES >> 20
            );
            return Err(too_large(limit, &place_of(source, span)));
        }
        if anchor != 0 {
            let own = Size { nodes: size.nodes - size_before.nodes, bytes: size.bytes - size_before.bytes };
            anchors.insert(anchor, (node.clone(), own));
        }
        match open.last_mut() {
            Some(parent) => parent.children.push(node),
            None if matches!(node.value, Value::Null) => {}
            None if root.is_none() => root = Some(node),
            None => {
                let error = Diagnostic::error("syntax", "the file holds a second YAML document");
                return Err(error
                    .with_hint("remove the `---` line, or give each device its own file")
                    .at(&node.place));
            }
        }
    }
    root.ok_or_else(|| {
        let error = Diagnostic::error("empty-file", "the file is empty");
        error.with_hint("`rfexpo init` writes a starter file").at(&Place::new(source, 1, 1, 1))
    })
}

fn place_of(source: &Arc<SourceText>, span: Span) -> Place {
    let one_line = span.end.line() == span.start.line();
    let width = if one_line { span.end.col().saturating_sub(span.start.col()) } else { 1 };
    Place::new(source, span.start.line(), span.start.col() + 1, width)
}

fn too_large(limit: String, place: &Place) -> Diagnostic {
    Diagnostic::error("too-large", format!("the file {limit}"))
        .with_hint("split it into several reports")
        .at(place)
}

/// Pairs keys with values, and adds the keys that `<<` brings in and the map does not have.
fn merged(children: Vec<Node>) -> Result<Value, Diagnostic> {
    let mut children = children.into_iter();
    let pairs = std::iter::from_fn(|| Some((children.next()?, children.next()?)));
    let (merges, mut entries): (Vec<_>, Vec<_>) = pairs.partition(|(key, _)| key.text() == Some("<<"));
    if !merges.is_empty() {
        let mut seen: HashSet<_> = entries.iter().map(|(key, _)| key.text().map(fold)).collect();
        for source in merges.iter().flat_map(|(_, value)| value.items()) {
            let Value::Map(inherited) = &source.value else {
                let error = Diagnostic::error("syntax", "`<<` merges keys with values only");
                return Err(error.with_hint("write it like `<<: *defaults`").at(&source.place));
            };
            entries.extend(inherited.iter().filter(|(key, _)| seen.insert(key.text().map(fold))).cloned());
        }
    }
    Ok(Value::Map(entries.into()))
}

fn syntax_error(source: &Arc<SourceText>, error: &ScanError) -> Diagnostic {
    let place = Place::new(source, error.marker().line(), error.marker().col() + 1, 1);
    let nearby = || source.text.lines().skip(place.line().saturating_sub(2)).take(2);
    let hint = if nearby().any(|line| line.trim_start_matches(' ').starts_with('\t')) {
        "indent with spaces, not tabs"
    } else if nearby().any(|line| line.contains('：')) {
        "put an ordinary colon and a space after a key, not the full-width `：`"
    } else if nearby().any(|line| line.trim_start_matches(' ').starts_with('\u{3000}')) {
        "indent with ordinary spaces, not full-width ones"
    } else {
        "check the indentation, and put quotes around a value that holds `: ` or starts with a symbol"
    };
    Diagnostic::error("syntax", format!("this is not valid YAML: {}", error.info()))
        .with_hint(hint)
        .at(&place)
}

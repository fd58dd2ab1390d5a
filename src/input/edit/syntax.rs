//! Where each value stands in the text, and how it is written.

use super::values::usual_key;
use serde_saphyr::granit_parser::{Event, Parser, ScalarStyle, StructureStyle};
use std::ops::Range;

#[derive(Debug, Clone)]
pub struct Syntax {
    pub kind: Kind,
    /// In bytes. It is empty, and means nothing, for a value that is left out.
    pub span: Range<usize>,
    /// The line and column of its start, from 1.
    pub place: (usize, usize),
    /// 0 for none.
    pub anchor: usize,
    pub is_flow: bool,
    /// A list's items, or a map's keys and values in turn.
    pub children: Vec<Syntax>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Kind {
    Blank,
    Scalar(String),
    Alias(usize),
    List,
    Map,
}

impl Syntax {
    /// The first document of `text`, which is known to be valid.
    pub fn of(text: &str) -> Option<Self> {
        let mut open: Vec<Self> = Vec::new();
        for event in Parser::new_from_str(text) {
            let (event, span) = event.ok()?;
            let (start, end) = (span.start.byte_offset()?, span.end.byte_offset()?);
            // A block of text ends with its line ends, which belong to what follows.
            let end = start + text.get(start..end)?.trim_end().len();
            let place = (span.start.line(), span.start.col() + 1);
            let new = |kind, anchor| Self {
                kind,
                span: start..end,
                place,
                anchor,
                is_flow: false,
                children: Vec::new(),
            };
            let node = match event {
                Event::Scalar { value, style, anchor_id, .. } => {
                    let is_left_out = matches!(style, ScalarStyle::Plain { .. })
                        && (value.is_empty() || value == "~" && &text[start..end] != "~");
                    new(if is_left_out { Kind::Blank } else { Kind::Scalar(value.into_owned()) }, anchor_id)
                }
                Event::Alias { anchor_id, .. } => new(Kind::Alias(anchor_id), 0),
                Event::SequenceStart { style, anchor_id, .. }
                | Event::MappingStart { style, anchor_id, .. } => {
                    let kind =
                        if matches!(event, Event::MappingStart { .. }) { Kind::Map } else { Kind::List };
                    open.push(Self { is_flow: style == StructureStyle::Flow, ..new(kind, anchor_id) });
                    continue;
                }
                Event::SequenceEnd { .. } | Event::MappingEnd { .. } => {
                    let mut closed = open.pop()?;
                    let last = closed.children.last().map_or(end, |child| child.span.end);
                    closed.span.end = if closed.is_flow { end } else { last };
                    closed
                }
                _ => continue,
            };
            let Some(parent) = open.last_mut() else { return Some(node) };
            let key =
                parent.children.last().filter(|_| parent.kind == Kind::Map && parent.children.len() % 2 == 1);
            let gap = key.filter(|_| node.kind == Kind::Blank).map(|key| after_colon(text, key));
            parent.children.push(Self { span: gap.map_or(node.span.clone(), |at| at..at), ..node });
        }
        None
    }

    pub fn entries(&self) -> impl Iterator<Item = (&Self, &Self)> {
        self.children.iter().step_by(2).zip(self.children.iter().skip(1).step_by(2))
    }

    /// What this says as a key of the map under `parent`.
    pub fn key(&self, parent: &str) -> String {
        if let Kind::Scalar(typed) = &self.kind { usual_key(typed, parent) } else { String::new() }
    }

    pub fn is_block(&self) -> bool {
        matches!(self.kind, Kind::List | Kind::Map) && !self.is_flow
    }

    /// This and everything inside it.
    pub fn all(&self) -> Vec<&Self> {
        std::iter::once(self).chain(self.children.iter().flat_map(Self::all)).collect()
    }

    /// The keys and positions that lead to what stands at `place`. A map and its first key start together.
    pub fn path_to(&self, place: (usize, usize), path: &mut Vec<String>) {
        let before =
            self.children.iter().rposition(|child| child.kind != Kind::Blank && child.place <= place);
        let Some(at) = before.filter(|_| self.place < place || self.kind == Kind::List && !self.is_flow)
        else {
            return;
        };
        path.push(match self.kind {
            Kind::Map => self.children[at - at % 2].key(path.last().map_or("", String::as_str)),
            _ => at.to_string(),
        });
        self.children[at].path_to(place, path);
    }
}

/// Just past the colon that follows `key`.
pub fn after_colon(text: &str, key: &Syntax) -> usize {
    let rest = text[key.span.end..].trim_start_matches([' ', '\t']);
    rest.strip_prefix(':').map_or(key.span.end, |rest| text.len() - rest.len())
}

pub fn line_start(text: &str, at: usize) -> usize {
    text[..at].rfind('\n').map_or(0, |end| end + 1)
}

pub fn line_end(text: &str, at: usize) -> usize {
    text[at..].find('\n').map_or(text.len(), |length| at + length)
}

/// The dash of an item of a block list. An anchor or a comment may stand between the two.
pub fn dash_of(text: &str, item: &Syntax) -> usize {
    let mut end = item.span.start;
    loop {
        let start = line_start(text, end);
        let line = &text[start..end];
        let marks = &line[..line.len() - line.trim_start_matches([' ', '-']).len()];
        match marks.rfind('-') {
            Some(dash) => return start + dash,
            None if start == 0 => return 0,
            None => end = start - 1,
        }
    }
}

//! A parsed file as a tree of untyped text with positions. YAML and tables both become one.

use crate::diagnostic::Place;
use std::rc::Rc;

#[derive(Debug, Clone)]
pub struct Node {
    pub value: Value,
    pub place: Place,
}

/// Scalars stay text, so `1.10`, `0123` and `no` are never reinterpreted.
#[derive(Debug, Clone)]
pub enum Value {
    Null,
    Text(Rc<str>),
    List(Rc<[Node]>),
    Map(Rc<[(Node, Node)]>),
}

impl Node {
    pub fn text(&self) -> Option<&str> {
        match &self.value {
            Value::Text(text) => Some(text),
            _ => None,
        }
    }

    /// The text under the key `name`, if this is a map.
    pub fn text_of(&self, name: &str) -> Option<&str> {
        let Value::Map(entries) = &self.value else { return None };
        entries
            .iter()
            .find(|(key, _)| key.text().is_some_and(|key| key == name || fold(key) == name))?
            .1
            .text()
    }

    /// Whether this is one of the ways that people write "no value".
    pub fn is_absent(&self) -> bool {
        match &self.value {
            Value::Null => true,
            Value::Text(text) => is_absent(text),
            _ => false,
        }
    }

    /// The items of a list, or else the node itself as the only item.
    pub fn items(&self) -> &[Node] {
        match &self.value {
            Value::List(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    pub fn kind(&self) -> &'static str {
        match self.value {
            Value::Null => "nothing",
            Value::Text(_) => "a single value",
            Value::List(_) => "a list",
            Value::Map(_) => "keys with values",
        }
    }
}

pub fn is_absent(text: &str) -> bool {
    let text = text.trim();
    matches!(text, "" | "/" | "／") || text.eq_ignore_ascii_case("n/a")
}

/// A key or a choice without regard to case, or to which separator joins its words.
pub fn fold(name: &str) -> String {
    let name = crate::units::parse::normalise(name).to_lowercase();
    name.split([' ', '-', '_']).filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_")
}

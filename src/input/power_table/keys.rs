//! The keys of a mode: those that a row gives, and those that it takes from its radio.

use crate::diagnostic::Place;
use crate::input::node::{Node, Value};
use crate::input::reader::Fields;

/// What a row takes where it says nothing: its radio's keys, and those of `exposure`.
pub struct Defaults<'a> {
    pub radio: &'a Fields<'a>,
    pub exposure: &'a Fields<'a>,
}

impl<'a> Defaults<'a> {
    fn node(&self, key: &str) -> Option<&'a Node> {
        self.radio.get(key).or_else(|| (key == "distance").then(|| self.exposure.get(key)).flatten())
    }

    pub fn has(&self, key: &str) -> bool {
        self.node(key).is_some()
    }

    pub fn has_level(&self) -> bool {
        ["power", "eirp", "erp", "field_strength", "evaluated"].iter().any(|key| self.has(key))
    }

    pub fn text(&self, key: &str) -> Option<&'a str> {
        self.node(key)?.text()
    }

    pub fn texts(&self, key: &str) -> Vec<&'a str> {
        self.node(key).into_iter().flat_map(Node::items).filter_map(Node::text).collect()
    }
}

/// A mode's keys, each with one value or several.
pub struct Keys {
    pub place: Place,
    pub values: Vec<(&'static str, String, Place)>,
}

impl Keys {
    pub fn put(&mut self, key: &'static str, text: &str, place: &Place) {
        self.values.push((key, text.to_owned(), place.clone()));
    }

    pub fn texts(&self, key: &str) -> Vec<&str> {
        self.values.iter().filter(|value| value.0 == key).map(|value| value.1.as_str()).collect()
    }

    pub fn text(&self, key: &str) -> Option<&str> {
        self.texts(key).first().copied()
    }

    pub fn rewrite(&mut self, keys: &[&str], change: impl Fn(&str) -> String) {
        self.values
            .iter_mut()
            .filter(|value| keys.contains(&value.0))
            .for_each(|value| value.1 = change(&value.1));
    }

    pub fn into_node(mut self) -> Node {
        let text = |text: &str, place: &Place| Node { value: Value::Text(text.into()), place: place.clone() };
        self.values.sort_by_key(|value| value.0);
        let entries = self.values.chunk_by(|a, b| a.0 == b.0).map(|values| {
            let (key, first, place) = &values[0];
            let list = || Node {
                value: Value::List(values.iter().map(|value| text(&value.1, &value.2)).collect()),
                place: place.clone(),
            };
            (text(key, place), if values.len() == 1 { text(first, place) } else { list() })
        });
        Node { value: Value::Map(entries.collect()), place: self.place }
    }
}

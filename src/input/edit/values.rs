//! A file's values as JSON, with each key in its usual spelling and each empty value as `""`.

use crate::input::node::{self, Node, fold};
use serde_json::Value;

/// Under these, keys are the user's own words.
const FREE_KEYS: [&str; 2] = ["details", "columns"];

/// `Duty cycle` is `duty_cycle`. A rule set, a frequency range and an extension key stay as typed.
pub fn usual_key(typed: &str, parent: &str) -> String {
    let is_own = FREE_KEYS.contains(&parent) || typed.starts_with("x-") || typed == "<<";
    let is_usual = typed.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'_');
    if is_own || is_usual || typed.contains(char::is_numeric) { typed.to_owned() } else { fold(typed) }
}

/// The value of `node`, which stands under the key `parent`.
pub fn of(node: &Node, parent: &str) -> Value {
    match &node.value {
        node::Value::Null => "".into(),
        node::Value::Text(text) => (**text).into(),
        node::Value::List(items) => items.iter().map(|item| of(item, "")).collect(),
        node::Value::Map(entries) => {
            let entry = |(key, value): &(Node, Node)| {
                let key = usual_key(key.text().unwrap_or_default(), parent);
                let value = of(value, &key);
                (key, value)
            };
            Value::Object(entries.iter().map(entry).collect())
        }
    }
}

/// Whether both say the same. A key without a value says nothing.
pub fn agree(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Object(a), Value::Object(b)) => {
            a.iter().all(|(key, value)| b.get(key).map_or(value == "", |other| agree(value, other)))
                && b.iter().all(|(key, value)| a.contains_key(key) || value == "")
        }
        (Value::Array(a), Value::Array(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| agree(a, b)),
        _ => a == b,
    }
}

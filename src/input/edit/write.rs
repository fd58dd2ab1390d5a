//! New values as YAML, laid out as a person would.

use serde_json::Value;

#[derive(Clone, Copy, PartialEq)]
pub enum Context {
    Block,
    /// Inside brackets or braces.
    Flow,
    /// The file is JSON, and stays so.
    Json,
}

impl Context {
    pub fn inside_brackets(self) -> Self {
        if self == Self::Block { Self::Flow } else { self }
    }
}

/// `text`, in quotes unless it is plainly safe without.
pub fn scalar(text: &str, context: Context) -> String {
    let marks = if context == Context::Block { " .-+/()±%@~_=*&;," } else { " .-+/()±%@~_=*&;" };
    let is_plain = text.strip_prefix(['-', '+', '.']).unwrap_or(text).starts_with(char::is_alphanumeric)
        && text.chars().all(|c| c.is_alphanumeric() || marks.contains(c))
        && !text.ends_with([' ', '-'])
        && text != "null";
    if is_plain && context != Context::Json {
        return text.to_owned();
    }
    // YAML allows none of these in its text, though JSON does.
    let is_barred = |c: char| c.is_control() || matches!(c, '\u{feff}' | '\u{fffe}' | '\u{ffff}');
    let escaped = |c: char| if is_barred(c) { format!("\\u{:04x}", u32::from(c)) } else { c.to_string() };
    Value::from(text).to_string().chars().map(escaped).collect()
}

/// `value` on one line.
pub fn inline(value: &Value, context: Context) -> String {
    let inner = context.inside_brackets();
    match value {
        Value::Array(items) => {
            format!("[{}]", items.iter().map(|item| inline(item, inner)).collect::<Vec<_>>().join(", "))
        }
        Value::Object(entries) => {
            let entries: Vec<_> = entries.iter().map(|(key, value)| pair(key, value, inner)).collect();
            format!("{{{}}}", entries.join(", "))
        }
        _ => scalar(value.as_str().unwrap_or_default(), context),
    }
}

pub fn pair(key: &str, value: &Value, context: Context) -> String {
    format!("{}: {}", scalar(key, context), inline(value, context))
}

/// Lists of maps or of lists get a line for each item. So does each key of a section.
pub fn takes_lines(value: &Value, indent: usize) -> bool {
    match value {
        Value::Array(items) => items.iter().any(|item| !item.is_string()),
        Value::Object(entries) => {
            indent == 0 && !entries.is_empty() || entries.values().any(|inner| takes_lines(inner, 1))
        }
        _ => false,
    }
}

/// What follows the colon of a key that stands at `indent`.
pub fn after_key(value: &Value, indent: usize) -> String {
    let line = |text: String| format!("\n{}{text}", " ".repeat(indent + 2));
    match value {
        Value::Array(items) if takes_lines(value, indent) => {
            items.iter().map(|one| line(item(one, indent + 2, indent == 0))).collect()
        }
        Value::Object(entries) if takes_lines(value, indent) => {
            entries.iter().map(|(key, value)| line(entry(key, value, indent + 2))).collect()
        }
        _ if value == "" => String::new(),
        _ => format!(" {}", inline(value, Context::Block)),
    }
}

pub fn entry(key: &str, value: &Value, indent: usize) -> String {
    format!("{}:{}", scalar(key, Context::Block), after_key(value, indent))
}

/// An item of a block list, from its dash at `indent`. With `is_spread`, a map has a line for each key.
pub fn item(value: &Value, indent: usize, is_spread: bool) -> String {
    match value.as_object().filter(|entries| !entries.is_empty() && (is_spread || takes_lines(value, 1))) {
        Some(entries) => {
            let lines: Vec<_> = entries.iter().map(|(key, value)| entry(key, value, indent + 2)).collect();
            format!("- {}", lines.join(&format!("\n{}", " ".repeat(indent + 2))))
        }
        None => format!("- {}", inline(value, Context::Block)),
    }
}

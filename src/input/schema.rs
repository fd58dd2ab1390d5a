//! The key tables as a JSON Schema, for editors.

use super::keys::{self, Section, Shape};
use crate::rules::RULE_SETS;
use serde_json::{Map, Value, json};

/// YAML reads a bare `1.10` or `no` as a number or a flag. We read it as text.
fn text() -> Value {
    json!({"type": ["string", "number", "boolean", "null"]})
}

fn rules() -> Value {
    let ids = RULE_SETS.map(|rules| rules.id);
    let methods = RULE_SETS.map(|rules| {
        let names: Vec<Value> = ["auto"]
            .into_iter()
            .chain(rules.methods.iter().map(|rule| rule.method.id()))
            .map(Value::from)
            .chain([Value::Null])
            .collect();
        (
            rules.id.to_owned(),
            json!({"description": format!("{}: {}", rules.market.name, rules.title), "enum": names}),
        )
    });
    let with_methods =
        json!({"type": "object", "properties": Map::from_iter(methods), "additionalProperties": false});
    json!({"anyOf": [{"enum": ids}, with_methods, {"type": "array", "items": {"anyOf": [{"enum": ids}, with_methods]}}]})
}

fn shape(of: &Shape) -> Value {
    match of {
        Shape::Text => text(),
        Shape::Integer => json!({"const": keys::FORMAT}),
        Shape::Flag => json!({"anyOf": [{"type": "boolean"}, {"enum": ["yes", "no", "on", "off"]}]}),
        Shape::Choice(names) => json!({"enum": names}),
        Shape::Section(inner) => section(inner),
        Shape::List(item) => json!({"type": "array", "items": shape(item)}),
        Shape::FreeRows => json!({"type": "object", "additionalProperties": text()}),
        Shape::Named(value) => json!({"type": "object", "additionalProperties": shape(value)}),
        Shape::Rules => rules(),
        Shape::AnyOf(shapes) => json!({"anyOf": shapes.iter().map(shape).collect::<Vec<_>>()}),
    }
}

fn section(of: &Section) -> Value {
    let property = |key: &keys::Key| {
        let mut schema = shape(&key.shape);
        schema["description"] = key.meaning.into();
        (key.name.to_owned(), schema)
    };
    let properties: Map<String, Value> = of.keys().map(property).collect();
    json!({"type": "object", "properties": properties, "required": of.required, "patternProperties": {"^(x-|<<$)": {}}, "additionalProperties": false})
}

fn document(title: &str, of: &Section) -> String {
    let mut schema = json!({"$schema": "http://json-schema.org/draft-07/schema#", "title": title});
    if let (Value::Object(head), Value::Object(body)) = (&mut schema, section(of)) {
        head.extend(body);
    }
    serde_json::to_string_pretty(&schema).unwrap_or_default() + "\n"
}

/// The JSON Schema of a device file, so that an editor can complete its keys.
pub fn device_schema() -> String {
    document("rfexpo device file", &keys::FILE)
}

/// The JSON Schema of a lab file.
pub fn lab_schema() -> String {
    document("rfexpo lab file", &keys::LAB)
}

//! What templates may do to a value: print it, change its unit, and escape it for Markdown.

use super::tidy::{FEWEST_ROWS, Name};
use crate::units::{Density, Distance, Power, Ratio, print};
use chrono::NaiveDate;
use tera::{Error, Kwargs, State, Tera, TeraResult, Value};

/// A user's text as Markdown that prints it as typed.
pub fn escape(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    // What would open a list, a rule or a caption at the start of a line.
    let lead = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let opens_list =
        lead.len() < text.len() && matches!(lead.as_bytes(), [b'.' | b')'] | [b'.' | b')', b' ', ..]);
    let marker = match text.as_bytes() {
        [b'-' | b'+' | b'=', rest @ ..] if !rest.first().is_some_and(u8::is_ascii_digit) => Some(0),
        _ if opens_list => Some(text.len() - lead.len()),
        _ if text.starts_with("Table:") || text.starts_with("Chart:") => Some(5),
        _ if text.starts_with("Plot:") => Some(4),
        _ => None,
    };
    for (at, c) in text.char_indices() {
        match c {
            '\n' => out.push_str("<br>"),
            // A backslash before a pipe would be taken for the pipe's escape inside a table.
            '\\' => out.push_str("&#92;"),
            '`' | '*' | '_' | '[' | ']' | '<' | '>' | '|' | '$' | '&' | '#' | '~' | '{' => {
                out.extend(['\\', c])
            }
            _ if marker == Some(at) => out.extend(['\\', c]),
            _ => out.push(c),
        }
    }
    out
}

/// Lowers what follows `_` and raises what follows `^`.
fn symbols(text: &str) -> String {
    let mut out = String::new();
    let mut rest = text;
    while let Some(at) = rest.find(['_', '^']) {
        let (tag, after) = (if rest[at..].starts_with('_') { "sub" } else { "sup" }, &rest[at + 1..]);
        out.push_str(&escape(&rest[..at]));
        let (inner, next) = match after.strip_prefix('(').and_then(|inside| inside.split_once(')')) {
            Some(bracketed) => bracketed,
            None => after.split_at(
                after.find(|c: char| !c.is_ascii_alphanumeric() && c != '.').unwrap_or(after.len()),
            ),
        };
        out.push_str(&format!("<{tag}>{}</{tag}>", escape(inner)));
        rest = next;
    }
    out + &escape(rest)
}

fn undefined() -> Error {
    Error::message("this variable is not defined")
}

/// A filter that passes null on, so that an absent value gives an empty cell.
fn on_present(
    tera: &mut Tera,
    name: &'static str,
    apply: impl Fn(&Value, &Kwargs) -> TeraResult<Value> + Send + Sync + 'static,
) {
    tera.register_filter(name, move |value: &Value, arguments: Kwargs, _: &State| match value {
        _ if value.is_undefined() => Err(undefined()),
        _ if value.is_none() => Ok(Value::none()),
        _ => apply(value, &arguments),
    });
}

fn number(value: &Value) -> TeraResult<f64> {
    value.as_f64().ok_or_else(|| Error::message(format!("expected a number, found {}", value.name())))
}

fn printing(tera: &mut Tera, name: &'static str, print: fn(f64, &Kwargs) -> TeraResult<String>) {
    on_present(tera, name, move |value, arguments| {
        Ok(Value::safe_string(&print(number(value)?, arguments)?))
    });
}

fn converting(tera: &mut Tera, name: &'static str, convert: fn(f64) -> f64) {
    on_present(tera, name, move |value, _| Ok(convert(number(value)?).into()));
}

fn wording(tera: &mut Tera, name: &'static str, word: fn(&str) -> String) {
    on_present(tera, name, move |value, _| {
        let text =
            value.as_str().ok_or_else(|| Error::message(format!("expected text, found {}", value.name())))?;
        Ok(Value::safe_string(&word(text)))
    });
}

fn count(arguments: &Kwargs, name: &str, default: usize) -> TeraResult<usize> {
    Ok(arguments.get::<usize>(name)?.unwrap_or(default).min(15))
}

pub fn register(tera: &mut Tera) {
    printing(tera, "sig", |value, arguments| {
        let digits = count(arguments, "digits", 4)?;
        match arguments.get::<&Value>("against")? {
            Some(other) if other.is_undefined() => Err(undefined()),
            Some(other) if !other.is_none() => Ok(print::against(value, number(other)?, digits)),
            _ => Ok(print::significant(value, digits)),
        }
    });
    printing(tera, "fixed", |value, arguments| Ok(print::fixed(value, count(arguments, "places", 2)?)));
    printing(tera, "up", |value, arguments| Ok(print::up(value, count(arguments, "places", 1)?)));
    printing(tera, "down", |value, arguments| Ok(print::down(value, count(arguments, "places", 2)?)));
    printing(tera, "exact", |value, arguments| Ok(print::trimmed(value, count(arguments, "digits", 9)?)));
    printing(tera, "separation", |cm, _| {
        let distance = Distance::from_cm(cm);
        let (number, unit) = if distance.m() < 10.0 { (cm, "cm") } else { (distance.m(), "m") };
        Ok(format!("{} {unit}", print::exact(number)))
    });
    printing(tera, "db", |value, _| {
        let declared_to_three =
            (value - print::round_half_up(value, 3)).abs() < 1e-9 && !print::fixed(value, 3).ends_with('0');
        Ok(print::fixed(value, if declared_to_three { 3 } else { 2 }))
    });
    converting(tera, "watts", |mw| Power::from_mw(mw).watts());
    converting(tera, "metres", |cm| Distance::from_cm(cm).m());
    converting(tera, "millimetres", |cm| Distance::from_cm(cm).mm());
    converting(tera, "mw_cm2", |w_m2| Density::from_w_m2(w_m2).mw_cm2());
    converting(tera, "percent", |ratio| Ratio::new(ratio).percent());
    wording(tera, "symbols", symbols);
    wording(tera, "unit", |unit| escape(&unit.replace("m2", "m²")));
    wording(tera, "date", |date| {
        date.parse::<NaiveDate>().map_or_else(|_| escape(date), |date| date.format("%-d %B %Y").to_string())
    });
    wording(tera, "result", |verdict| {
        let word = match verdict {
            "exempt" | "compliant" => "Pass",
            "exceeds" => "**Exceeds**",
            _ => "**Evaluation required**",
        };
        word.to_owned()
    });
    on_present(tera, "is_long", |rows, _| Ok(rows.len().is_some_and(|rows| rows >= FEWEST_ROWS).into()));
    on_present(tera, "grouped", |row, _| {
        let text = |name| row.get_from_path(name).and_then(|value| value.as_str()).map(escape);
        match ["label", "radio", "short_label"].map(text) {
            [Some(label), Some(radio), Some(short)] => {
                Ok(Value::safe_string(&Name::cell(&label, &radio, &short)))
            }
            _ => Err(Error::message(format!("expected a row, found {}", row.name()))),
        }
    });
    tera.register_filter("known", |value: &Value, _: Kwargs, _: &State| match value.is_undefined() {
        true => Err(undefined()),
        false => Ok(value.clone()),
    });
}

//! Numbers as people type them: any keyboard, either decimal mark, grouped digits.

use super::error::ParseError;
use unicode_normalization::UnicodeNormalization;

/// Folds full-width forms, unit ligatures, dashes and odd spaces to plain characters.
pub fn normalise(text: &str) -> String {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return text.trim().to_owned();
    }
    let mut plain = String::with_capacity(text.len());
    for c in text.chars().map(super::symbol_font::shown_char) {
        match c {
            // Kept apart from the digits before them, so that 10² never reads as 102.
            '²' | '³' | '¹' | '⁰'..='⁹' => {
                plain.push('^');
                plain.extend(c.nfkc());
            }
            '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{FE63}' => plain.push('-'),
            '\u{301C}' | '\u{223C}' => plain.push('~'),
            '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}' | '\u{AD}' => {}
            '、' => plain.push(';'),
            c if c.is_whitespace() => plain.push(' '),
            c if c.is_ascii() => plain.push(c),
            c => plain.extend(c.nfkc().map(|c| if c == '∕' { '/' } else { c })),
        }
    }
    plain.trim().to_owned()
}

/// Splits the number off the front of `text`, uninterpreted.
pub fn split(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    let bytes = text.as_bytes();
    let digit = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
    let mut end = usize::from(matches!(bytes.first(), Some(b'+' | b'-')));
    while end > 0 && bytes.get(end) == Some(&b' ') {
        end += 1;
    }
    let start = end;
    loop {
        match bytes.get(end) {
            Some(b'0'..=b'9') => {}
            Some(b'.' | b',') if digit(end + 1) => {}
            Some(b' ' | b'\'') if end > start && (1..=3).all(|n| digit(end + n)) && !digit(end + 4) => {}
            _ => break,
        }
        end += 1;
    }
    if end == start {
        return None;
    }
    if matches!(bytes.get(end), Some(b'e' | b'E')) {
        let first = end + 1 + usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-')));
        if digit(first) {
            end = (first..).find(|&at| !digit(at)).unwrap_or(first);
        }
    }
    Some(text.split_at(end))
}

/// How to read a comma before exactly three digits.
#[derive(Clone, Copy, PartialEq)]
pub enum Scale {
    /// Either reading is possible, so the number is refused.
    Linear,
    /// No level reaches a thousand decibels, so the comma is the decimal mark.
    Logarithmic,
}

/// The value of a number that `split` returned.
pub fn value(number: &str, scale: Scale) -> Result<f64, ParseError> {
    // Most numbers are plain, and need none of what follows.
    if let Some(plain) = number.parse::<f64>().ok().filter(|plain| plain.is_finite()) {
        return Ok(plain);
    }
    let malformed = || ParseError::new("is not a number", "write it like `1234.5`");
    let (mantissa, exponent) = number.split_at(number.find(['e', 'E']).unwrap_or(number.len()));
    let digits = mantissa.trim_start_matches(['+', '-', ' ']);
    let last_mark = digits.rfind(['.', ',']).filter(|&at| {
        let mark = digits.as_bytes()[at];
        digits.bytes().filter(|&b| b == mark).count() == 1
    });
    let (whole, fraction) = last_mark.map_or((digits, ""), |at| (&digits[..at], &digits[at + 1..]));
    let groups: Vec<&str> = whole.split([' ', '\'', '.', ',']).collect();
    let leads_thousands = |group: &str| (1..=3).contains(&group.len()) && !group.starts_with('0');
    let grouped = leads_thousands(groups[0]) && groups[1..].iter().all(|group| group.len() == 3);
    if groups.len() > 1 && !grouped || fraction.contains([' ', '\'']) {
        return Err(malformed());
    }
    let comma = last_mark.is_some_and(|at| digits.as_bytes()[at] == b',');
    if comma && scale == Scale::Linear && groups.len() == 1 && grouped && fraction.len() == 3 {
        return Err(ParseError::new(
            "is ambiguous: the comma may be a decimal mark or a thousands separator",
            format!("write `{whole}{fraction}` or `{whole}.{fraction}`"),
        ));
    }
    let sign = if mantissa.starts_with('-') { "-" } else { "" };
    let parsed: f64 =
        format!("{sign}0{}.{fraction}0{exponent}", groups.concat()).parse().map_err(|_| malformed())?;
    if parsed.is_finite() { Ok(parsed) } else { Err(malformed()) }
}

/// Removes the binary noise of a unit conversion, so that 2.402 GHz is 2402 MHz exactly.
pub fn clean(value: f64) -> f64 {
    format!("{value:.12e}").parse().unwrap_or(value)
}

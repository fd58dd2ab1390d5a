//! Where the numbers of a text are, each with its range or tolerance and its unit.

use super::cell::Dimension;
use std::ops::Range;

/// The unit at the start of `text`.
fn unit_at(text: &str) -> Option<&str> {
    let end = text.find(|c: char| !c.is_ascii_alphanumeric() && !"%/^μ".contains(c)).unwrap_or(text.len());
    let ends = [Some(end), text[..end].find('/')];
    ends.into_iter()
        .flatten()
        .map(|end| &text[..end])
        .find(|unit| *unit != "in" && Dimension::of(unit).is_some())
}

/// The end of the number at `start`, with any range or tolerance that follows it, and its first unit.
fn figure_at(text: &str, start: usize) -> (usize, Option<&str>) {
    const JOINS: [&str; 8] = ["+/-", "/-", "/+", "±", "~", "-", "to", "+"];
    let (mut end, mut unit) = (start, None);
    loop {
        let rest = text[end..].trim_start_matches(['±', '+', '-', '/', ' ', '~', 't', 'o']);
        let digits = rest.find(|c: char| !c.is_ascii_digit() && c != '.' && c != ',').unwrap_or(rest.len());
        end = text.len() - rest.len() + rest[..digits].trim_end_matches(['.', ',']).len();
        let after = text[end..].trim_start_matches(' ');
        if let Some(own) = unit_at(after) {
            (end, unit) = (text.len() - after.len() + own.len(), unit.or(Some(own)));
        }
        let rest = text[end..].trim_start_matches(' ');
        let next = JOINS.iter().find_map(|join| rest.strip_prefix(join)).map(str::trim_start);
        let goes_on = next.is_some_and(|next| {
            let own = unit_at(next.trim_start_matches(|c: char| c.is_ascii_digit() || " .,".contains(c)));
            let kinds = unit.and_then(Dimension::of).zip(own.and_then(Dimension::of));
            next.starts_with(|c: char| c.is_ascii_digit())
                && kinds.is_none_or(|(first, second)| first == second || rest.starts_with(['±', '+', '/']))
        });
        if !goes_on {
            return (end, unit);
        }
    }
}

/// Each number of `text` that is no part of a name, with its unit if it has one.
pub(super) fn figures(text: &str) -> Vec<(Range<usize>, Option<&str>)> {
    let (mut found, mut from) = (Vec::new(), 0);
    while let Some(digit) = text[from..].find(|c: char| c.is_ascii_digit()).map(|at| from + at) {
        let before = &text[from..digit];
        let signs = ["+/- ", "+/-", "± ", "±", "+", "-"];
        let sign = signs.iter().find(|sign| before.ends_with(**sign)).map_or("", |sign| sign);
        let is_joined = |text: &str| text.ends_with(|c: char| c.is_ascii_alphanumeric() || c == '^');
        let is_hyphen = sign == "-" && is_joined(&text[..digit - 1]);
        let start = if is_hyphen { digit } else { digit - sign.len() };
        let (end, unit) = figure_at(text, start);
        if is_joined(&text[..digit]) && unit.is_none_or(|_| text[digit..end].contains([' ', '-'])) {
            from = text[digit..].find(|c: char| !c.is_ascii_digit()).map_or(text.len(), |at| digit + at);
            continue;
        }
        found.push((start..end, unit));
        from = end.max(digit + 1);
    }
    found
}

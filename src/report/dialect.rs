//! Two changes to a template's text before Tera reads it. Neither moves anything to another line.

const KEYWORDS: [&str; 15] = [
    "if",
    "elif",
    "else",
    "and",
    "or",
    "not",
    "in",
    "is",
    "for",
    "set",
    "set_global",
    "true",
    "false",
    "none",
    "null",
];

/// Makes a line that holds only a tag or a comment print nothing, not even its line end.
pub fn without_tag_lines(source: &str) -> String {
    let mut out = String::with_capacity(source.len());
    for line in source.lines() {
        let tag = line.trim();
        let alone =
            |open, close| tag.starts_with(open) && tag.find(close) == Some(tag.len().saturating_sub(2));
        if (alone("{%", "%}") || alone("{#", "#}")) && !tag.ends_with("-%}") && !tag.contains("raw") {
            let (inside, close) = tag.split_at(tag.len() - 2);
            out.extend([inside, "\n", close]);
        } else {
            out.extend([line, "\n"]);
        }
    }
    out
}

/// Tera takes a misspelt variable in a condition as false. This sends each through the `known` filter.
pub fn with_strict_conditions(source: &str) -> String {
    let mut out = String::with_capacity(source.len());
    let mut rest = source;
    while let Some(start) = [rest.find("{%"), rest.find("{{")].into_iter().flatten().min() {
        let close = if rest[start..].starts_with("{%") { "%}" } else { "}}" };
        let end = rest[start + 2..].find(close).map_or(rest.len(), |end| start + 2 + end);
        let tag = &rest[start..end];
        let mut words = tag.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty());
        let is_expression = close == "}}"
            || words.clone().next().is_some_and(|word| matches!(word, "if" | "elif" | "set" | "for"));
        if words.clone().eq(["raw"]) {
            let end = rest.find("endraw").unwrap_or(rest.len()).max(end);
            out.push_str(&rest[..end]);
            rest = &rest[end..];
            continue;
        }
        out.push_str(&rest[..start]);
        let decides = words.any(|word| matches!(word, "if" | "elif" | "or" | "and"));
        out.push_str(&if is_expression && decides { strict(tag) } else { tag.to_owned() });
        rest = &rest[end..];
    }
    out + rest
}

fn strict(tag: &str) -> String {
    let mut out = String::new();
    let mut rest = tag;
    while let Some(c) = rest.chars().next() {
        let is_name = c.is_alphabetic() || c == '_';
        let length = match c {
            '"' | '\'' | '`' => rest[1..].find(c).map_or(rest.len(), |end| end + 2),
            _ if c.is_alphanumeric() || is_name => {
                rest.find(|c: char| !c.is_alphanumeric() && !"_.".contains(c)).unwrap_or(rest.len())
            }
            _ => c.len_utf8(),
        };
        let (token, after) = rest.split_at(length);
        let (before, next) = (out.trim_end(), after.trim_start());
        let names_something_else = before.ends_with(['|', '.', '<', ','])
            || [" is", " is not", " for"].iter().any(|word| before.ends_with(word));
        let assigns = next.starts_with('=') && !next.starts_with("==");
        let guarded = next.starts_with(['(', '[', '?'])
            || next.starts_with("is ")
            || next.trim_start_matches(['|', ' ']).starts_with("default");
        if is_name && !KEYWORDS.contains(&token) && !names_something_else && !assigns && !guarded {
            out.extend(["(", token, " | known)"]);
        } else {
            out.push_str(token);
        }
        rest = after;
    }
    out
}

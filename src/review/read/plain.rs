//! Typography and formula markup to one plain spelling.

use crate::units::symbol_font;
use unicode_normalization::UnicodeNormalization;

/// The tick box that `c` is, if `font` is a Wingdings. Its other signs are bullets.
pub fn dingbat(font: &str, c: char) -> Option<char> {
    let (_, variant) = font.split_once("Wingdings").filter(|_| c.is_ascii() || symbol_font::is_private(c))?;
    Some(match (variant.contains('2'), u32::from(c) & 0xFF) {
        (_, 0x20) => ' ',
        (false, 0x78 | 0xFD | 0xFE) | (true, 0x51..=0x54) => '☒',
        (false, 0x6F..=0x72 | 0xA8) | (true, 0x2A | 0xA3) => '☐',
        _ => '•',
    })
}

fn is_raised(c: char) -> bool {
    matches!(c, '²' | '³' | '¹' | '⁰'..='⁻')
}

pub fn plain(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    let mut raised = false;
    for c in text.trim().chars().map(symbol_font::shown_char) {
        if is_raised(c) != raised {
            raised = !raised;
            out.push_str(if raised { "^(" } else { ")" });
        }
        match c {
            ' '..='~' => out.push(c),
            c if symbol_font::is_private(c) => out.push(' '),
            '\u{2010}'..='\u{2015}' | '\u{2212}' | '⁻' => out.push('-'),
            '\u{301C}' | '\u{223C}' => out.push('~'),
            '·' | '∙' | '⋅' | '∗' | '✕' => out.push('×'),
            '≦' => out.push('≤'),
            '≧' => out.push('≥'),
            '①'..='⑳' | '\u{200B}'..='\u{200F}' | '\u{2060}'..='\u{2064}' | '\u{FEFF}' | '\u{AD}' => {}
            c if c.is_whitespace() || c.is_control() => out.push(' '),
            c => out.extend(c.nfkc().map(|c| if matches!(c, '∕' | '⁄') { '/' } else { c })),
        }
    }
    if raised {
        out.push(')');
    }
    out
}

const TAGS: [(&str, &str); 18] = [
    ("<sup>", "^("),
    ("</sup>", ")"),
    ("<sub>", ""),
    ("</sub>", ""),
    ("<br>", " "),
    ("<br/>", " "),
    ("<br />", " "),
    ("<b>", ""),
    ("</b>", ""),
    ("**", ""),
    ("&lt;", "<"),
    ("&gt;", ">"),
    ("&nbsp;", " "),
    ("&amp;", "&"),
    ("&#92;", "\\"),
    ("$", ""),
    ("_{", "{"),
    ("^{", "^{"),
];

/// A line of Markdown without its emphasis, escapes, tags and TeX.
pub fn unmarked(text: &str) -> String {
    if !text.contains(['\\', '*', '<', '$', '&', '{']) {
        return text.to_owned();
    }
    let (mut out, mut rest) = (String::with_capacity(text.len()), text);
    // What each open brace turns into when it closes.
    let mut closers: Vec<&str> = Vec::new();
    let mut opener = None;
    while let Some(c) = rest.chars().next() {
        let mut length = c.len_utf8();
        if let Some((tag, replacement)) = TAGS.iter().find(|(tag, _)| rest.starts_with(tag)) {
            length = tag.len();
            match replacement.strip_suffix('{') {
                Some("") => closers.push(""),
                Some(_) => {
                    out.push_str("^(");
                    closers.push(")");
                }
                None => out.push_str(replacement),
            }
        } else if c == '\\' {
            let word = rest[1..].split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
            let escaped = rest[1..].chars().next().filter(|_| word.is_empty());
            length += word.len() + escaped.map_or(0, char::len_utf8);
            out.extend(escaped.map(|c| if matches!(c, ',' | ';' | '\\') { ' ' } else { c }));
            let (symbol, brackets) = tex_command(word);
            out.push_str(symbol);
            opener = brackets;
        } else if c == '{' {
            let (open, close) = opener.take().unwrap_or(("(", ")"));
            out.push_str(open);
            closers.push(close);
        } else if c == '}' {
            out.push_str(closers.pop().unwrap_or(")"));
        } else {
            out.push(c);
        }
        rest = &rest[length..];
    }
    out
}

/// A command's symbol, and what the braces after it stand for.
fn tex_command(word: &str) -> (&str, Option<(&'static str, &'static str)>) {
    match word {
        "frac" | "dfrac" => ("", Some(("(", ")/"))),
        "text" | "mathrm" | "mathit" | "mathbf" | "textbf" => ("", Some(("", ""))),
        "sqrt" => ("√", None),
        "pi" => ("π", None),
        "times" | "cdot" => ("×", None),
        "le" | "leq" => ("≤", None),
        "ge" | "geq" => ("≥", None),
        "pm" => ("±", None),
        "mu" => ("μ", None),
        "approx" => ("≈", None),
        "left" | "right" | "quad" | "qquad" => (" ", None),
        other => (other, None),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_and_ligatures_become_plain() {
        assert_eq!(plain("3 ㎽ / 20² × 10⁻⁴ \u{F070}"), "3 mW / 20^(2) × 10^(-4) π");
        assert_eq!(unmarked(r"$\frac{1.5}{5} \cdot \sqrt{2.4}^{2}\text{ mW}$"), "(1.5)/(5) × √(2.4)^(2) mW");
        assert_eq!(unmarked(r"**P**<sub>th</sub> \> 10<sup>0.3</sup>"), "Pth > 10^(0.3)");
    }
}

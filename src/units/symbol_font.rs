//! Word keeps a character of the Symbol font in the private use area, at U+F000 plus its code in that font.

use std::borrow::Cow;

const FIRST: u32 = 0xF020;
/// What the codes from 0x20 on show. NUL stands where the font has a blank, or a piece of a larger sign.
const SHOWN: &str = " !∀#∃%&∋()*+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_\0αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼\0\
    \0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\
    €ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…\0\0↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊〈®©™∑";

pub fn is_private(c: char) -> bool {
    ('\u{E000}'..='\u{F8FF}').contains(&c)
}

pub fn shown_char(c: char) -> char {
    let code = u32::from(c).checked_sub(FIRST).filter(|_| is_private(c));
    code.and_then(|code| SHOWN.chars().nth(code as usize)).filter(|&shown| shown != '\0').unwrap_or(c)
}

pub fn shown(text: &str) -> Cow<'_, str> {
    if text.contains(is_private) { text.chars().map(shown_char).collect() } else { text.into() }
}

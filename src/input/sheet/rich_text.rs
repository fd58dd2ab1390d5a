//! Text in several fonts as plain text that keeps their meaning.

const RAISED: [(char, char); 14] = [
    ('0', '⁰'),
    ('1', '¹'),
    ('2', '²'),
    ('3', '³'),
    ('4', '⁴'),
    ('5', '⁵'),
    ('6', '⁶'),
    ('7', '⁷'),
    ('8', '⁸'),
    ('9', '⁹'),
    ('(', '⁽'),
    (')', '⁾'),
    ('+', '⁺'),
    ('-', '⁻'),
];

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Font {
    pub is_struck: bool,
    pub is_raised: bool,
}

#[derive(Debug, Clone, Default)]
pub struct RichText {
    pub text: String,
    pub is_struck: bool,
    ends_struck: bool,
}

impl RichText {
    pub fn plain(text: impl Into<String>) -> Self {
        Self { text: text.into(), ..Self::default() }
    }

    /// Neither a footnote mark nor a correction may join the digits before it.
    pub fn push(&mut self, run: &str, font: Font) {
        let is_word = |c: char| !c.is_whitespace();
        if font.is_struck != self.ends_struck && self.text.ends_with(is_word) && run.starts_with(is_word) {
            self.text.push(' ');
        }
        if font.is_raised {
            let raised = |c| RAISED.iter().find(|(plain, _)| *plain == c).map_or(c, |(_, raised)| *raised);
            self.text.extend(run.chars().map(raised));
        } else {
            self.text.push_str(run);
        }
        if run.contains(is_word) {
            self.is_struck |= font.is_struck;
            self.ends_struck = font.is_struck;
        }
    }
}

//! One figure of a table, with the range, tolerance or second unit that is written into it.

use super::token::{Printed, Token};

#[derive(Debug, Clone, Default)]
pub struct Cell {
    /// Absent for a dash, or a tolerance alone.
    pub number: Option<Printed>,
    pub upper: Option<Printed>,
    pub tolerance: Option<Printed>,
    /// The same again in brackets, or after a slash.
    pub second: Option<Printed>,
    pub slashed: bool,
    /// It follows a sign such as `<`.
    pub bound: bool,
}

struct Cursor<'a> {
    tokens: &'a [Token],
    at: usize,
}

impl Cursor<'_> {
    fn ahead(&self) -> usize {
        self.at + self.tokens[self.at..].iter().take(3).take_while(|token| token.is_break()).count()
    }

    fn sign(&mut self, signs: &str) -> Option<()> {
        let next = self.ahead();
        let token = self.tokens.get(next)?;
        (token.is(signs) || signs.contains('~') && token.word() == Some("to")).then(|| self.at = next + 1)
    }

    fn number(&mut self) -> Option<Printed> {
        let next = self.ahead();
        let number = self.tokens.get(next)?.number()?.clone();
        self.at = next + 1;
        Some(number)
    }

    /// Runs `read`, and steps back if it fails.
    fn attempt(&mut self, read: impl FnOnce(&mut Self) -> Option<Printed>) -> Option<Printed> {
        let start = self.at;
        let found = read(self);
        if found.is_none() {
            self.at = start;
        }
        found
    }

    fn after(&mut self, signs: &str) -> Option<Printed> {
        self.attempt(|cursor| cursor.sign(signs).and_then(|()| cursor.number()))
    }
}

impl Cell {
    /// The share that a cell such as `1/4` stands for.
    pub fn fraction(&self) -> Option<Printed> {
        let (on, period) = (self.number.as_ref()?, self.second.as_ref().filter(|_| self.slashed)?);
        let text = format!("{}/{}", on.text, period.text);
        Some(Printed { value: on.value / period.value, half: 0.0, text, unit: None, spot: on.spot })
    }

    /// The cell at the start of `tokens`, and how many of them it takes.
    pub fn read(tokens: &[Token]) -> Option<(Self, usize)> {
        let mut cursor = Cursor { tokens, at: 0 };
        if let Some(tolerance) = cursor.after("±") {
            return Some((Self { tolerance: Some(tolerance), ..Self::default() }, cursor.at));
        }
        let bound = cursor.sign("<≤>≥").is_some();
        let number = cursor.number()?;
        let upper = cursor.after("~").or_else(|| {
            cursor.attempt(|cursor| {
                cursor.sign("-")?;
                cursor.sign("-");
                cursor.number().filter(|upper| upper.value > number.value && number.value > 0.0)
            })
        });
        let tolerance = cursor.after("±");
        let bracketed = cursor.attempt(|cursor| cursor.after("(").filter(|_| cursor.sign(")").is_some()));
        let slashed = cursor.after("/").filter(|_| bracketed.is_none());
        let cell = Self {
            number: Some(number),
            upper,
            tolerance,
            slashed: slashed.is_some(),
            second: bracketed.or(slashed),
            bound,
        };
        Some((cell, cursor.at))
    }

    /// The figure that `tokens` are, if they hold nothing else but brackets and a footnote's mark.
    pub fn whole(tokens: &[Token]) -> Option<Self> {
        let start = tokens.iter().take_while(|token| token.is("(*")).count();
        let (cell, length) = Self::read(&tokens[start..])?;
        let rest = &tokens[start + length..];
        let mark = rest.iter().position(|token| token.is("^#")).unwrap_or(rest.len());
        (rest.len() - mark <= 5
            && rest[..mark].iter().all(|token| token.is("()*†.") || token.unit().is_some()))
        .then_some(cell)
    }
}

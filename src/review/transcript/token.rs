//! Text to words, signs, units and numbers.

use super::measure::{Kind as UnitKind, Measure, unit_at};
use crate::review::read::{Piece, Spot};

/// A number as it stands on the page.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Printed {
    pub text: String,
    pub value: f64,
    /// Half a unit of its last digit.
    pub half: f64,
    pub unit: Option<Measure>,
    pub spot: Spot,
}

impl Printed {
    pub fn is_whole(&self) -> bool {
        self.half >= 0.5
    }

    /// How many significant digits it shows.
    pub fn digits(&self) -> i32 {
        libm::log10(self.value.abs() / self.half / 2.0 + 0.5).floor().clamp(-1.0, 20.0) as i32 + 1
    }
}

#[derive(Debug, Clone, PartialEq)]
pub enum Kind {
    /// In lower case, and as written.
    Word(String, String),
    Number(Printed),
    /// A unit that follows no number, as in a heading.
    Unit(Measure),
    Sign(char),
    Break,
}

#[derive(Debug, Clone)]
pub struct Token {
    pub kind: Kind,
    /// A space lies before it.
    pub spaced: bool,
}

impl Token {
    pub fn word(&self) -> Option<&str> {
        if let Kind::Word(word, _) = &self.kind { Some(word) } else { None }
    }

    /// As written, but for signs.
    pub fn written(&self) -> String {
        match &self.kind {
            Kind::Word(_, written) => written.clone(),
            Kind::Number(number) => number.text.clone() + number.unit.map_or("", |unit| unit.symbol),
            Kind::Sign(sign) => sign.to_string(),
            Kind::Unit(_) | Kind::Break => String::new(),
        }
    }

    pub fn is_capital(&self) -> bool {
        matches!(&self.kind, Kind::Word(_, written) if written.starts_with(char::is_uppercase))
    }

    pub fn number(&self) -> Option<&Printed> {
        if let Kind::Number(number) = &self.kind { Some(number) } else { None }
    }

    pub fn unit(&self) -> Option<Measure> {
        if let Kind::Unit(unit) = self.kind { Some(unit) } else { None }
    }

    pub fn is(&self, signs: &str) -> bool {
        matches!(self.kind, Kind::Sign(sign) if signs.contains(sign))
    }

    pub fn is_break(&self) -> bool {
        matches!(self.kind, Kind::Break)
    }
}

/// Which mark a document puts before its decimals. That decides what `3,193` means.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum DecimalMark {
    #[default]
    Point,
    Comma,
}

impl DecimalMark {
    pub fn of<'a>(lines: impl Iterator<Item = &'a str>) -> Self {
        let (mut points, mut commas) = (0, 0);
        for number in lines.flat_map(|line| line.split(|c: char| !c.is_ascii_digit() && c != ',' && c != '.'))
        {
            let number = number.trim_matches([',', '.']);
            let decimal = |mark| {
                number.split_once(mark).is_some_and(|(whole, rest): (&str, &str)| {
                    !rest.contains([',', '.'])
                        && !whole.contains([',', '.'])
                        && (rest.len() != 3 || whole == "0")
                })
            };
            points += usize::from(decimal('.'));
            commas += usize::from(decimal(','));
        }
        if 2 * commas > points { Self::Comma } else { Self::Point }
    }
}

fn count(text: &[char], accepts: impl Fn(char) -> bool) -> usize {
    text.iter().take_while(|&&c| accepts(c)).count()
}

fn digits(text: &[char]) -> usize {
    count(text, |c| c.is_ascii_digit())
}

/// A power of ten after a number, as `E-06` or `× 10^(-6)`, and its length.
fn exponent(text: &[char]) -> Option<(i32, usize)> {
    let skip = |at: usize| at + count(&text[at..], |c| c == ' ');
    let (start, bracketed) = match text {
        ['e' | 'E', ..] => (1, false),
        _ => match (skip(0), text.get(skip(0))) {
            (at, Some('×' | 'x' | '*')) => match (skip(at + 1), &text[skip(at + 1)..]) {
                (at, ['1', '0', '^', '(', '-', ..]) => (at + 4, true),
                (at, ['1', '0', '^', '-', ..]) => (at + 3, false),
                (at, ['1', '0', '-', ..]) => (at + 2, false),
                _ => return None,
            },
            _ => return None,
        },
    };
    let signed = usize::from(matches!(text.get(start), Some('+' | '-')));
    let end = start + signed + digits(&text[start + signed..]);
    let power: i32 =
        String::from_iter(&text[start..end]).parse().ok().filter(|power: &i32| power.abs() < 40)?;
    match (bracketed, text.get(end)) {
        (true, Some(')')) => Some((power, end + 1)),
        (true, _) | (_, Some('.')) if bracketed || digits(&text[end + 1..]) > 0 => None,
        _ => Some((power, end)),
    }
}

/// The number at the start of `text` and its length. `None` for a clause number such as 4.3.1.
fn number(text: &[char], mark: DecimalMark) -> (Option<Printed>, usize) {
    let mut end = digits(text);
    let mut whole = String::from_iter(&text[..end]);
    let may_group = (1..=3).contains(&end) && text[0] != '0';
    while may_group && text.len() > end && digits(&text[end + 1..]) == 3 {
        let after = &text[end + 4..];
        // Some labs part the thousands of a frequency with a space, in a cell of its own or a range.
        let rest = String::from_iter(after.iter().take(20));
        let ends_cell = after.len() < 20
            && rest.chars().all(|c| c.is_ascii_digit() || " .~-".contains(c))
            && (rest.is_empty() || rest.starts_with('.') || rest.contains(['~', '-']));
        let hertz =
            || unit_at(&after[count(after, |c| c == ' ')..]).is_some_and(|(unit, _)| unit == Measure::MHZ);
        if !(text[end] == ',' && mark == DecimalMark::Point
            || text[end] == ' ' && end == 1 && (hertz() || ends_cell))
        {
            break;
        }
        whole.extend(&text[end + 1..end + 4]);
        end += 4;
    }
    let mut fraction = String::new();
    if let ['.' | ',', rest @ ..] = &text[end..]
        && digits(rest) > 0
    {
        fraction.extend(&rest[..digits(rest)]);
        end += 1 + fraction.len();
        if matches!(text[end..], ['.', '0'..='9', ..]) {
            return (None, count(text, |c| c.is_ascii_digit() || c == '.' || c == ','));
        }
    }
    let (power, length) = exponent(&text[end..]).unwrap_or((0, 0));
    end += length;
    let value = format!("0{whole}.{fraction}0e{power}").parse::<f64>().ok().filter(|_| end < 30);
    let half = 0.5 * libm::pow(10.0, f64::from(power) - fraction.len() as f64);
    (
        value.map(|value| Printed {
            text: String::from_iter(&text[..end]),
            value,
            half,
            ..Printed::default()
        }),
        end,
    )
}

/// A unit in brackets, and the length with them.
fn bracketed_unit(text: &[char]) -> Option<(Measure, usize)> {
    matches!(text.first(), Some('(' | '[')).then_some(())?;
    let start = count(text, |c| matches!(c, '(' | '[' | ' ')).min(3);
    // Anywhere but alone in brackets, `in` is a word.
    let inches = || text[start..].starts_with(&['i', 'n']).then_some((Measure::INCH, 2));
    let (unit, length) = unit_at(&text[start..]).or_else(inches)?;
    let end = start + length + count(&text[start + length..], char::is_whitespace).min(3);
    matches!(text.get(end), Some(')' | ']')).then_some((unit, end + 1))
}

/// The unit of the number before `text`. It may have wrapped to the next line, unless it has brackets.
fn following_unit(text: &[char]) -> Option<(Measure, usize)> {
    let gap = count(text, |c| c == ' ');
    let wrapped = usize::from(text.get(gap) == Some(&'\n'));
    let (unit, length) = unit_at(&text[gap + wrapped..]).or_else(|| bracketed_unit(&text[gap..]))?;
    let end = gap + wrapped + length;
    let is_symbol = length == 1 && text[end..].iter().find(|&&c| c != ' ') == Some(&'=') && wrapped == 1;
    (!is_symbol && (wrapped == 0 || unit != Measure::NUMERIC && unit != Measure::PERCENT))
        .then_some((unit, end))
}

fn word_length(text: &[char]) -> usize {
    // An abbreviation with dots, such as e.i.r.p.
    let dotted =
        text.chunks(2).take_while(|pair| matches!(pair, [c, '.'] if c.is_ascii_alphabetic())).count();
    if dotted > 1 {
        return 2 * dotted + usize::from(count(&text[2 * dotted..], char::is_alphabetic) == 1);
    }
    let mut end = count(text, |c| c.is_alphanumeric() && c != 'π');
    if end > 0 && text[end - 1].is_ascii_digit() && matches!(text[end..], ['.', '0'..='9', ..]) {
        end += 1 + count(&text[end + 1..], char::is_alphanumeric);
    }
    let is_possessive = matches!(text[end..], ['\'' | '’', 's', ..]);
    end.max(1) + 2 * usize::from(is_possessive)
}

fn word(text: &[char]) -> Kind {
    let written: String = text.iter().filter(|c| !matches!(c, '\'' | '’')).collect();
    Kind::Word(written.replace('.', "").to_lowercase(), written)
}

struct Lexer<'a> {
    text: &'a [char],
    mark: DecimalMark,
    tokens: Vec<Token>,
}

impl Lexer<'_> {
    fn after_operand(&self) -> bool {
        self.tokens.last().is_some_and(|last| last.number().is_some() || last.is(")π"))
    }

    /// The token at `at`, which is no space, and its length.
    fn next(&self, at: usize, spaced: bool) -> (Kind, usize) {
        let text = &self.text[at..];
        let starts_number = |text: &[char]| matches!(text, ['0'..='9', ..] | ['.', '0'..='9', ..]);
        let follows_word =
            !spaced && self.tokens.last().is_some_and(|last| last.word().is_some_and(|word| word != "is"));
        match text {
            ['\n', ..] => (Kind::Break, 1),
            ['1', '-', 'g', ..] => (word(&text[..3]), 3),
            ['1', '0', '-', 'g', ..] => (word(&text[..4]), 4),
            // Leader dots lead to a value.
            ['.', '.', '.', ..] => (Kind::Sign(':'), count(text, |c| c == '.')),
            ['0'..='9', ..] => self.number(text, 0),
            ['.', '0'..='9', ..] if spaced => self.number(text, 0),
            ['+', '/', '-', ..] => (Kind::Sign('±'), 3),
            ['+', '-', ..] => (Kind::Sign('±'), 2),
            ['<', '=', ..] => (Kind::Sign('≤'), 2),
            ['>', '=', ..] => (Kind::Sign('≥'), 2),
            ['-', rest @ ..] if starts_number(rest) && !follows_word && (spaced || !self.after_operand()) => {
                self.number(text, 1)
            }
            ['+', rest @ ..]
                if starts_number(rest)
                    && !self.after_operand()
                    && !self.tokens.last().is_some_and(Token::is_break) =>
            {
                self.number(text, 1)
            }
            ['x' | 'X', rest @ ..]
                if self.after_operand() && !rest.first().is_some_and(|c| c.is_alphabetic()) =>
            {
                (Kind::Sign('*'), 1)
            }
            ['.', '[' | '(' | '√', ..] if self.after_operand() => (Kind::Sign('*'), 1),
            ['×' | '•', ..] => (Kind::Sign('*'), 1),
            ['÷', ..] => (Kind::Sign('/'), 1),
            ['≈', ..] => (Kind::Sign('='), 1),
            ['π', ..] => (Kind::Sign('π'), 1),
            _ => self.unit_or_word(text),
        }
    }

    fn number(&self, text: &[char], sign: usize) -> (Kind, usize) {
        let (printed, length) = number(&text[sign..], self.mark);
        let (end, unit) = (sign + length, following_unit(&text[sign + length..]));
        let glued = match text[end..] {
            ['x' | 'X' | 'π', ..] | ['p', 'i', ..] => 0,
            _ => count(&text[end..], |c| c.is_ascii_alphabetic() || c == '°'),
        };
        match printed.filter(|_| unit.is_some() || glued == 0) {
            Some(printed) => {
                let value = if text[0] == '-' { -printed.value } else { printed.value };
                let printed = Printed {
                    text: String::from_iter(&text[..end]),
                    value,
                    unit: unit.map(|(unit, _)| unit),
                    ..printed
                };
                (Kind::Number(printed), end + unit.map_or(0, |(_, length)| length))
            }
            None => (word(&text[..end + glued]), end + glued),
        }
    }

    fn unit_or_word(&self, text: &[char]) -> (Kind, usize) {
        // Without brackets, a short spelling is more likely a symbol or a word.
        let plain = || {
            unit_at(text).filter(|(unit, length)| {
                let short = *length == 1 && *unit != Measure::PERCENT
                    || unit.kind == UnitKind::Time
                    || *length == 2 && *unit == Measure::DBI;
                !short && (unit.kind != UnitKind::Distance || *length == 2)
            })
        };
        match (bracketed_unit(text).or_else(plain), text[0]) {
            (Some((unit, length)), _) => (Kind::Unit(unit), length),
            (None, c) if c.is_alphabetic() => {
                let length = word_length(text);
                match word(&text[..length]) {
                    Kind::Word(word, _) if word == "pi" => (Kind::Sign('π'), length),
                    Kind::Word(word, _) if word == "sqrt" => (Kind::Sign('√'), length),
                    word => (word, length),
                }
            }
            (None, '[' | '{') => (Kind::Sign('('), 1),
            (None, ']' | '}') => (Kind::Sign(')'), 1),
            (None, c) => (Kind::Sign(c), 1),
        }
    }
}

/// A piece of text, and what parts it from the next.
pub type Run<'a> = (&'a Piece, &'static str);

pub fn lex(runs: &[Run], mark: DecimalMark) -> Vec<Token> {
    let (mut text, mut ends) = (Vec::new(), Vec::new());
    for (piece, gap) in runs {
        text.extend(piece.text.chars().chain(gap.chars()));
        ends.push(text.len());
    }
    let mut lexer = Lexer { text: &text, mark, tokens: Vec::new() };
    // The run, and a character in it with its offset in bytes.
    let (mut at, mut run, mut known) = (0, 0, (0, 0));
    while at < text.len() {
        if text[at] == ' ' {
            at += 1;
            continue;
        }
        while ends[run] <= at {
            (known, run) = ((ends[run], 0), run + 1);
        }
        let (piece, spaced) = (runs[run].0, at == 0 || text[at - 1].is_whitespace());
        let (mut kind, length) = lexer.next(at, spaced);
        if let Kind::Number(number) = &mut kind {
            known = (at, known.1 + text[known.0..at].iter().map(|c| c.len_utf8()).sum::<usize>());
            let within = |offset: usize| offset.min(piece.text.len());
            number.spot = piece.spot(within(known.1)..within(known.1 + number.text.len()));
        }
        lexer.tokens.push(Token { kind, spaced });
        at += length.max(1);
    }
    lexer.tokens
}

#[cfg(test)]
mod tests {
    use super::*;

    fn numbers(text: &str, mark: DecimalMark) -> Vec<(f64, &'static str)> {
        let lines: Vec<Piece> = text.lines().map(|line| Piece::new(line, 0)).collect();
        let tokens = lex(&lines.iter().map(|line| (line, "\n")).collect::<Vec<_>>(), mark);
        tokens
            .iter()
            .filter_map(Token::number)
            .map(|number| (number.value, number.unit.map_or("", |unit| unit.symbol)))
            .collect()
    }

    #[test]
    fn numbers_keep_their_sign_exponent_and_unit() {
        let text = "P=-2.5dBm, 2402-2480 (MHz); 1,25E-06 mW/cm\n2\n1,500 W, 2 480 MHz, clause 4.3.1, 802.11b";
        let expected = [
            (-2.5, "dBm"),
            (2402.0, ""),
            (2480.0, "MHz"),
            (1.25e-6, "mW/cm²"),
            (1500.0, "W"),
            (2480.0, "MHz"),
        ];
        assert_eq!(numbers(text, DecimalMark::Point), expected);
        assert_eq!(numbers("1,500 W 4.2 × 10^(-4)", DecimalMark::Comma), [(1.5, "W"), (4.2e-4, "")]);
    }
}

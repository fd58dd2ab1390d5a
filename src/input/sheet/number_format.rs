//! A number as its cell's format shows it, but with all its digits and always with its sign.

use crate::units::print::trimmed;

/// Stands for a value that no power table has a use for.
pub const DATE: &str = "a date or time";
/// Excel's own limit.
const LONGEST_CODE: usize = 255;

/// The part of a format code between semicolons.
#[derive(Debug, Clone, Default)]
struct Section {
    prefix: String,
    suffix: String,
    has_digits: bool,
    has_date_letters: bool,
    has_colon: bool,
    is_percent: bool,
    /// Each comma after the digits divides by 1000.
    thousands: i32,
    condition: Option<(String, f64)>,
}

impl Section {
    fn literal(&mut self, text: impl IntoIterator<Item = char>) {
        if self.has_digits { self.suffix.extend(text) } else { self.prefix.extend(text) }
    }

    /// A colour, a condition, elapsed time, or a symbol with its locale.
    fn bracket(&mut self, inside: &str) {
        let bound = inside.trim_start_matches(['<', '>', '=']);
        if let Some(symbol) = inside.strip_prefix('$') {
            self.literal(symbol.chars().take_while(|c| *c != '-'));
        } else if bound.len() < inside.len() {
            let signs = inside[..inside.len() - bound.len()].to_owned();
            self.condition = bound.trim().parse().ok().map(|bound| (signs, bound));
        } else {
            self.has_date_letters |= inside.chars().all(|c| "hms".contains(c));
        }
    }

    fn admits(&self, number: f64) -> bool {
        self.condition.as_ref().is_none_or(|(signs, bound)| {
            signs.contains(if number < *bound {
                '<'
            } else if number > *bound {
                '>'
            } else {
                '='
            })
        })
    }
}

#[derive(Debug, Clone, Default)]
pub struct NumberFormat(Vec<Section>);

impl NumberFormat {
    /// One of the formats that Excel knows by number alone.
    pub fn built_in(id: u32) -> Self {
        match id {
            9 | 10 => Self::parse("0%"),
            14..=22 | 27..=36 | 45..=47 | 50..=58 => Self::parse("yy"),
            _ => Self::default(),
        }
    }

    pub fn parse(code: &str) -> Self {
        let (mut sections, mut section) = (Vec::new(), Section::default());
        let mut rest = code.chars().take(LONGEST_CODE).peekable();
        while let Some(c) = rest.next() {
            let ahead =
                |word: &str| rest.clone().take(word.len()).map(|c| c.to_ascii_lowercase()).eq(word.chars());
            match c {
                ';' if sections.len() == 3 => break,
                ';' => sections.push(std::mem::take(&mut section)),
                '"' => section.literal(rest.by_ref().take_while(|c| *c != '"')),
                '\\' => section.literal(rest.next()),
                '[' => section.bracket(&rest.by_ref().take_while(|c| *c != ']').collect::<String>()),
                'G' | 'g' if ahead("eneral") => section.has_digits = rest.nth(5).is_some(),
                'E' | 'e' if ahead("+") || ahead("-") => drop(rest.next()),
                '_' | '*' => drop(rest.next()),
                '0' | '#' | '?' | '@' => (section.has_digits, section.thousands) = (true, 0),
                ',' => section.thousands += 1,
                '%' => section.is_percent = true,
                '.' | '$' | '1'..='9' => {}
                '/' if section.has_digits && section.suffix.trim().is_empty() => {}
                _ => {
                    section.has_date_letters |= "ymdhs".contains(c.to_ascii_lowercase());
                    section.has_colon |= c == ':';
                    section.literal([c]);
                }
            }
        }
        sections.push(section);
        Self(sections)
    }

    fn section(&self, number: f64) -> Option<&Section> {
        let first = self.0.first()?;
        let own = match first.condition {
            Some(_) => self.0.iter().find(|section| section.admits(number)),
            None if number < 0.0 => self.0.get(1),
            None => None,
        };
        own.filter(|section| section.has_digits).or(Some(first))
    }

    pub fn show(&self, number: f64) -> String {
        match self.section(number) {
            Some(section) if section.has_date_letters && (section.has_colon || !section.has_digits) => {
                DATE.to_owned()
            }
            Some(section) if section.has_digits => {
                let scale =
                    libm::pow(10.0, f64::from(2 * i32::from(section.is_percent) - 3 * section.thousands));
                let (mut prefix, mut suffix) = (section.prefix.trim_start(), section.suffix.trim());
                if number < 0.0 {
                    // These stand for the sign, which the digits carry.
                    prefix = prefix.trim_end_matches(['-', '−', '(', '+', ' ']);
                    suffix =
                        if section.prefix.contains('(') { suffix.trim_matches([')', ' ']) } else { suffix };
                }
                let percent = if section.is_percent { "%" } else { "" };
                format!("{prefix}{} {percent}{suffix}", trimmed(number * scale, 13)).trim_end().to_owned()
            }
            _ => trimmed(number, 13),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn literals_stand_where_the_format_puts_them() {
        for (code, number, shown) in [
            ("\"±\"0.0", 1.5, "±1.5"),
            ("\\±0.0\\ \\d\\B", 1.5, "±1.5 dB"),
            ("+0.0;-0.0", 2.0, "+2"),
            ("+0.0;-0.0", -2.0, "-2"),
            ("0.0 \"dBm\"", 17.26, "17.26 dBm"),
            ("0.0 dBm", -3.0, "-3 dBm"),
            ("General\" mW\"", 5.0, "5 mW"),
            ("0.0%", 0.125, "12.5 %"),
            ("0\"%\"", 50.0, "50 %"),
            ("#,##0.00_);[Red](#,##0.00)", -1.5, "-1.5"),
            ("0.0;[Red]0.0;\"-\"", 0.0, "0"),
            ("0.00E+00", 2402.0, "2402"),
            ("# ?/8", 0.125, "0.125"),
            ("[>=1000]0.0,\" GHz\";0\" MHz\"", 2402.0, "2.402 GHz"),
            ("[>=1000]0.0,\" GHz\";0\" MHz\"", 915.0, "915 MHz"),
            (";;;", 17.0, "17"),
            ("d-mmm", 45000.0, DATE),
            ("mm:ss.0", 0.5, DATE),
        ] {
            assert_eq!(NumberFormat::parse(code).show(number), shown, "{code}");
        }
    }
}

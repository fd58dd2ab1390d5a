//! What the headings and labels of a table of field readings say.

use super::readings_kinds::{FieldUnit, Part};
use crate::units::parse::{self, normalise};

const POSITIONS: [(&str, &[&str]); 6] = [
    ("top", &["top", "above", "upper"]),
    ("front", &["front"]),
    ("back", &["back", "rear"]),
    ("left", &["left"]),
    ("right", &["right"]),
    ("bottom", &["bottom", "underside"]),
];
const PLACE: &[&str] = &["position", "positions", "side", "location", "direction", "point", "edge"];
const DISTANCE: &[&str] = &["distance", "separation"];
const FREQUENCY: &[&str] = &["frequency", "freq", "khz", "mhz"];
const MODE: &[&str] =
    &["mode", "state", "status", "load", "battery", "condition", "client", "charge", "power"];
const COUNT: &[&str] = &["no", "item", "number"];
const LIMIT: &[&str] = &["limit", "limits", "mpe"];
const RATIO: &[&str] = &["ratio", "share", "percent", "percentage"];
const HIGHEST: &[&str] = &["max", "maximum", "highest", "worst"];
const VERDICT: &[&str] = &["result", "results", "verdict", "conclusion", "pass", "compliance"];
const AXIS: &[&str] = &["x", "y", "z", "ex", "ey", "ez", "hx", "hy", "hz", "bx", "by", "bz"];
/// Words that may stand beside those of a limit or a ratio without making it something else.
const FILLERS: &[&str] = &[
    "of",
    "the",
    "to",
    "test",
    "reference",
    "level",
    "levels",
    "e",
    "h",
    "b",
    "field",
    "fields",
    "strength",
    "electric",
    "magnetic",
    "flux",
    "density",
    "v",
    "a",
    "m",
    "ut",
    "fcc",
    "ised",
    "icnirp",
    "kdb",
    "part",
    "value",
    "values",
    "reading",
    "measured",
    "general",
    "public",
    "population",
    "fail",
    "case",
    "rms",
    "db",
    "margin",
];

/// A heading, or the label of a row.
#[derive(Debug, Clone, Default)]
pub struct Label {
    text: String,
    words: Vec<String>,
}

impl Label {
    pub fn new(text: &str) -> Self {
        let text = normalise(text).to_lowercase().replace(['μ', 'µ'], "u");
        let words = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
        Self { words: words.map(str::to_owned).collect(), text }
    }

    fn has(&self, words: &[&str]) -> bool {
        self.words.iter().any(|word| words.contains(&word.as_str()))
    }

    /// Its unit, unless it names several.
    pub fn unit(&self) -> Option<FieldUnit> {
        let tight = self.text.replace(' ', "");
        // A prefix, as in mA/m or dBµV/m, makes it another unit.
        let has_plain = |unit: &str| {
            tight.contains(&format!("{unit}/m")) && self.words.windows(2).any(|pair| pair == [unit, "m"])
        };
        match (has_plain("v"), has_plain("a"), self.has(&["ut"])) {
            (true, false, false) => Some(FieldUnit::VoltPerM),
            (false, true, false) => Some(FieldUnit::AmperePerM),
            (false, false, true) => Some(FieldUnit::Microtesla),
            _ => None,
        }
    }

    /// Whether it has a unit of field strength that is not read, or several that are.
    pub fn has_other_unit(&self) -> bool {
        let is_field = self.text.contains("a/m") || self.text.contains("v/m");
        self.unit().is_none() && (is_field || self.has(&["mt", "nt", "mg", "gauss", "tesla", "ut"]))
    }

    /// Whether it names a field, with its unit or without.
    pub fn names_a_field(&self) -> bool {
        self.unit().is_some() || self.has_other_unit() || self.has(&["field", "electric", "magnetic"])
    }

    /// The one side of a charger that it names.
    pub fn side(&self) -> Option<&'static str> {
        let mut named = POSITIONS.iter().filter(|(_, words)| self.has(words)).map(|(name, _)| *name);
        named.next().filter(|_| named.next().is_none())
    }

    /// Whether it names one place of the probe, by its side, a letter or a number.
    pub fn is_a_position(&self) -> bool {
        let is_mark =
            |mark: &str| mark.len() == 1 && mark.starts_with(|c| matches!(c, 'a'..='f' | '1'..='6'));
        let parts: Vec<&str> = self.text.split_whitespace().collect();
        self.side().is_some()
            || parts.last().is_some_and(|last| is_mark(last))
            || parts.windows(2).any(|pair| PLACE.contains(&pair[0]) && is_mark(pair[1]))
    }

    pub fn heads_positions(&self) -> bool {
        self.has(PLACE) && !self.is_a_position() && self.unit().is_none() && !self.has(DISTANCE)
    }

    pub fn heads_distances(&self) -> bool {
        self.has(DISTANCE) && !self.names_a_field() && self.side().is_none()
    }

    pub fn heads_frequencies(&self) -> bool {
        self.has(FREQUENCY) && !self.names_a_field() && self.side().is_none()
    }

    pub fn heads_modes(&self) -> bool {
        self.has(MODE) && !self.names_a_field() && !self.is_a_position()
    }

    pub fn heads_a_count(&self) -> bool {
        self.text == "#" || matches!(&self.words[..], [only] if COUNT.contains(&only.as_str()))
    }

    /// The unit in which a column of distances or frequencies is given.
    pub fn plain_unit(&self) -> &str {
        let is_unit = |word: &&String| matches!(word.as_str(), "mm" | "cm" | "m" | "khz" | "mhz");
        self.words.iter().find(is_unit).map_or("", String::as_str)
    }

    /// The number before `end`, with its unit.
    fn figure_before(&self, end: usize) -> Option<&str> {
        let before = self.text[..end].trim_end();
        let number = &before[before.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.').len()..];
        (!number.is_empty()).then_some(number)
    }

    /// The distance that it names, as in `Top (20 cm)`. Of several, the greatest.
    pub fn distance(&self) -> Option<String> {
        let found = ["cm", "mm"].into_iter().flat_map(|unit| self.text.match_indices(unit));
        let written = found.filter_map(|(at, unit)| Some(format!("{} {unit}", self.figure_before(at)?)));
        written.reduce(|a, b| if parse::distance(&b).ok() > parse::distance(&a).ok() { b } else { a })
    }

    /// What the figures under or beside it are, if they are no readings.
    pub fn part(&self) -> Option<Part> {
        let known = [FILLERS, LIMIT, RATIO, HIGHEST, VERDICT];
        let is_plain = self.words.iter().all(|word| known.iter().any(|words| words.contains(&word.as_str())));
        let is_limit = self.has(LIMIT) || self.text.contains("reference level");
        let percent = self.text.find('%');
        let share = percent.and_then(|at| self.figure_before(at)?.parse().ok());
        Some(match () {
            () if !is_plain && is_limit => Part::Unknown,
            () if self.has(AXIS) && self.side().is_none() && self.unit().is_some() => Part::Axis,
            () if !is_plain => return None,
            () if self.has(&["margin"]) => Part::Margin,
            () if self.has(VERDICT) && !self.names_a_field() => Part::Verdict,
            () if is_limit && share.is_some() => Part::ShareOfLimit { percent: share? },
            () if self.has(RATIO) || percent.is_some() && share.is_none() => {
                Part::Ratio { in_percent: percent.is_some() || self.has(&RATIO[2..]) }
            }
            () if is_limit => Part::Limit,
            () if self.has(HIGHEST) => Part::Highest,
            () => return None,
        })
    }
}

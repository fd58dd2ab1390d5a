//! What a column's heading means. Every word of it must be known, or the column is not.

use crate::input::keys;
use crate::input::node::fold;
use crate::units::parse::{self, normalise};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    /// A key of a mode.
    Key(&'static str),
    /// A conducted power that the heading does not call measured or tune-up.
    Output,
    /// A declared power, to which a tolerance may be added.
    Target,
    /// The top of the tune-up range.
    Maximum,
    LowFrequency,
    HighFrequency,
    Radio,
    /// A result or a remark, which we work out or have no use for.
    Ignored,
}

#[derive(Debug, Clone, Default)]
pub struct Heading {
    pub text: String,
    words: Vec<String>,
    /// As it may follow a number.
    pub unit: Option<String>,
    /// A distance in the heading, as in "Field strength at 3 m".
    pub at: Option<String>,
}

/// Spaces between them, since a table of words reads best so.
type Words = &'static str;

const ANYWHERE: Words =
    "max maximum the of rf eut declared value tx transmit transmitter operating operation test in";
const RESULTS: Words = "limit limits result results ratio density verdict threshold thresholds margin remark remarks note notes comment comments option mpe calculation calculated exclusion requirement status pass pth pd";
const POWER: Words = "power conducted output peak average avg to at antenna terminal port input level time averaged source based burst frame total p pout";

/// A meaning, the words of which its heading has one, and those that it may also have.
const VOCABULARY: [(Meaning, Words, Words); 18] = [
    (
        Meaning::Key("name"),
        "mode modes name protocol modulation band bands technology function description rate bandwidth bw standard source channel ch configuration type",
        "radio access or data no number",
    ),
    (Meaning::Radio, "radio", "name"),
    (Meaning::LowFrequency, "low lower lowest start from", "frequency freq band edge"),
    (Meaning::HighFrequency, "high higher highest upper stop end", "frequency freq band edge"),
    (
        Meaning::Key("frequency"),
        "frequency frequencies freq f",
        "range band channel ch prediction worst case center centre evaluation source carrier",
    ),
    (Meaning::Key("gain"), "gain g", "antenna ant peak directional typical antennagain"),
    (Meaning::Key("duty_cycle"), "duty", "cycle factor source based"),
    (Meaning::Key("cable_loss"), "loss", "cable path feeder line insertion"),
    (Meaning::Key("distance"), "distance separation d r", "min minimum evaluation prediction use exposure"),
    (Meaning::Key("antenna"), "antenna ant", "type model part no number name"),
    (Meaning::Key("tolerance"), "tolerance", "tune up tuneup production"),
    (Meaning::Key("eirp"), "eirp", "power radiated peak tune up tuneup measured target"),
    (Meaning::Key("erp"), "erp", "power radiated peak tune up tuneup measured target"),
    (Meaning::Key("field_strength"), "strength emission field", "e measured at peak radiated level"),
    (Meaning::Key("evaluated"), "sar", "measured reported 1g 10g 1 10 g"),
    (Meaning::Key("measured"), "measured reading", POWER),
    (
        Meaning::Target,
        "tune tuneup target nominal rated",
        "power conducted output peak average avg to at antenna terminal port level time averaged source based burst frame total up w with tolerance including incl included plus",
    ),
    (
        Meaning::Output,
        "power pout p conducted",
        "output peak average avg to at antenna terminal port input level time averaged source based burst frame total w with tolerance including incl",
    ),
];

fn is_unit(text: &str) -> bool {
    let sample = format!("1 {text}");
    let known = parse::power(&sample).is_ok()
        || parse::gain(&sample).is_ok()
        || parse::loss(&sample).is_ok()
        || parse::distance(&sample).is_ok();
    let field = || parse::field_reading(&format!("{sample} @ 3 m")).is_ok();
    // MW is refused in a cell, with its reason.
    text.starts_with(|c: char| c.is_alphabetic() || c == '%')
        && text != "in"
        && (known
            || text == "%"
            || text == "MW"
            || parse::exposure(&sample).is_ok()
            || parse::bands(&sample).is_ok()
            || field())
}

impl Heading {
    pub fn new(text: &str) -> Self {
        let plain = normalise(text)
            .replace("e.i.r.p", "eirp")
            .replace("E.I.R.P", "eirp")
            .replace("e.r.p", "erp")
            .replace("E.R.P", "erp");
        let mut heading =
            Self { text: text.split_whitespace().collect::<Vec<_>>().join(" "), ..Self::default() };
        for (index, group) in plain.split(['(', ')', '[', ']']).enumerate() {
            if index % 2 == 1 && (is_unit(group.trim()) || group.trim() == "in") {
                heading.unit = Some(group.trim().to_owned());
                continue;
            }
            let parts: Vec<&str> =
                group.split([' ', '_', ',', '@', '=', '*', ':']).filter(|part| !part.is_empty()).collect();
            let mut skipped = usize::MAX;
            for (at, part) in parts
                .iter()
                .enumerate()
                .filter(|(_, part)| part.chars().any(|c| c.is_alphanumeric() || c == '%'))
            {
                let with_next = format!("{part}{}", parts.get(at + 1).unwrap_or(&""));
                // "Power/dBm" names its unit after a slash.
                let (name, tail) = part
                    .rsplit_once('/')
                    .filter(|(_, tail)| !is_unit(part) && is_unit(tail))
                    .unwrap_or(("", part));
                match () {
                    () if at == skipped => {}
                    () if part.starts_with(|c: char| c.is_ascii_digit()) && parse::distance(part).is_ok() => {
                        heading.at = Some((*part).to_owned())
                    }
                    () if part.starts_with(|c: char| c.is_ascii_digit())
                        && parse::distance(&with_next).is_ok() =>
                    {
                        (heading.at, skipped) = (Some(with_next), at + 1)
                    }
                    () if is_unit(tail) && (tail.len() > 1 || tail == "%" || at + 1 == parts.len()) => {
                        heading.unit = Some(tail.to_owned());
                        heading.add_words(name);
                    }
                    () => heading.add_words(part),
                }
            }
        }
        heading
    }

    fn add_words(&mut self, part: &str) {
        for word in part.to_lowercase().split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
        {
            // Two rows of a header may both have the word.
            if !self.words.iter().any(|known| known == word) {
                self.words.push(word.to_owned());
            }
        }
    }

    pub fn has(&self, words: Words) -> bool {
        self.words.iter().any(|word| words.split(' ').any(|known| known == word))
    }

    pub fn has_unit_of<T, E>(&self, parse: fn(&str) -> Result<T, E>) -> bool {
        self.unit.as_ref().is_some_and(|unit| parse(&format!("1 {unit}")).is_ok())
    }

    pub fn is_level(&self) -> bool {
        self.unit.as_ref().is_some_and(|unit| unit.to_lowercase().starts_with("db"))
    }

    /// The power already has the duty cycle in it.
    pub fn is_time_averaged(&self) -> bool {
        self.has("time frame based") && self.has("averaged average avg")
    }

    pub fn meaning(&self) -> Option<Meaning> {
        let name = fold(&self.words.join(" "));
        let key = keys::MODE.keys().map(|key| key.name).find(|key| *key == name && *key != "power");
        if let Some(key) = key {
            return Some(Meaning::Key(key));
        }
        if self.has(RESULTS) || matches!(&*name, "no" | "index" | "item") || self.text == "#" {
            return Some(Meaning::Ignored);
        }
        let fits = |(_, needed, allowed): &&(Meaning, Words, Words)| {
            self.has(needed)
                && self.words.iter().all(|word| {
                    [needed, allowed, &ANYWHERE]
                        .iter()
                        .any(|words| words.split(' ').any(|known| known == word))
                })
        };
        let is_top = self.has("including incl included with w plus") && self.has("tolerance tune tuneup");
        Some(match VOCABULARY.iter().find(fits)?.0 {
            Meaning::Key("name") if self.has_unit_of(parse::bands) && !self.has("bandwidth bw") => {
                Meaning::Key("frequency")
            }
            Meaning::Key("name") if self.unit.is_some() && !self.has("bandwidth bw") => return None,
            Meaning::Key("antenna") if self.has_unit_of(parse::gain) => Meaning::Key("gain"),
            Meaning::Key("antenna") if self.unit.is_some() => return None,
            Meaning::Key("tolerance") if self.has("max maximum") && self.has_unit_of(parse::power) => {
                Meaning::Maximum
            }
            Meaning::Key("measured") | Meaning::Output
                if self.unit.as_ref().is_some_and(|unit| unit.to_lowercase().ends_with("v/m")) =>
            {
                Meaning::Key("field_strength")
            }
            Meaning::Target | Meaning::Output if is_top && !self.has("target nominal") => Meaning::Maximum,
            Meaning::Target if self.has("max maximum") && self.has("tune tuneup") => Meaning::Maximum,
            meaning => meaning,
        })
    }

    /// `cell` with this heading's unit, unless it has one of its own.
    pub fn complete(&self, cell: &str) -> String {
        let plain = normalise(cell);
        let is_letter = |c: char| c.is_alphabetic() || matches!(c, '%' | '"');
        let units: Vec<String> = plain
            .split(|c| !is_letter(c))
            .map(str::to_lowercase)
            .filter(|word| !matches!(&**word, "" | "e" | "to"))
            .collect();
        let tolerance = plain.find('±').or(plain.get(1..).and_then(|rest| rest.find('+')).map(|at| at + 1));
        let with_unit = match (&self.unit, tolerance) {
            (Some(unit), _) if units.is_empty() && !(unit == "%" && plain.contains('/')) => {
                format!("{cell} {unit}")
            }
            (Some(unit), Some(at @ 1..))
                if matches!(&*units.concat(), "db" | "%") && !plain[..at].contains(is_letter) =>
            {
                format!("{} {unit} {}", &plain[..at], &plain[at..])
            }
            _ => cell.to_owned(),
        };
        match &self.at {
            Some(at) if with_unit.to_lowercase().ends_with("v/m") => format!("{with_unit} @ {at}"),
            _ => with_unit,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_headings_of_real_reports_are_understood() {
        for (text, meaning, unit) in [
            ("Radio Access Technology", Meaning::Key("name"), ""),
            ("RF function or Mode", Meaning::Key("name"), ""),
            ("Channel (MHz)", Meaning::Key("frequency"), "MHz"),
            ("Worst Case Frequency [㎒]", Meaning::Key("frequency"), "MHz"),
            ("Tune up conducted power (W)", Meaning::Target, "W"),
            ("Target power W/ tolerance (dBm)", Meaning::Target, "dBm"),
            ("Max tune up power tolerance (dBm)", Meaning::Maximum, "dBm"),
            ("Max power Including tune-up tolerance * (mW)", Meaning::Maximum, "mW"),
            ("Maximum measured RF output power at antenna terminal (dBm)", Meaning::Key("measured"), "dBm"),
            ("Output power to antenna (mW)", Meaning::Output, "mW"),
            ("power_dbm", Meaning::Output, "dbm"),
            ("tune-up tolerance(dB)", Meaning::Key("tolerance"), "dB"),
            ("ANT Gain/dBi", Meaning::Key("gain"), "dBi"),
            ("Antenna Gain (Numeric)", Meaning::Key("gain"), "Numeric"),
            ("Min Separation distance (CM)", Meaning::Key("distance"), "CM"),
            ("Duty Cycle %", Meaning::Key("duty_cycle"), "%"),
            ("Power Density at R=20cm (mW/cm²)", Meaning::Ignored, "mW/cm^2"),
        ] {
            let heading = Heading::new(text);
            assert_eq!(
                (heading.meaning(), heading.unit.unwrap_or_default()),
                (Some(meaning), unit.to_owned()),
                "{text}"
            );
        }
    }

    #[test]
    fn a_heading_with_an_unknown_word_is_not_guessed_at() {
        for text in [
            "Supply power (W)",
            "Ant 1 power (dBm)",
            "Beamforming gain (dB)",
            "Measuring distance (m)",
            "Min power (dBm)",
            "Leistung",
        ] {
            assert_eq!(Heading::new(text).meaning(), None, "{text}");
        }
    }
}

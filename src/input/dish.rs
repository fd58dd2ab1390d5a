//! A mode's dish antenna.

use super::device::Mode;
use super::inherited::Inherited;
use super::keys;
use super::reader::Reader;
use crate::diagnostic::Diagnostic;
use crate::rules::Dish;
use crate::units::parse::{self, ParseError};
use crate::units::{Decibels, Distance, Ratio};

fn diameter(text: &str) -> Result<Distance, ParseError> {
    let diameter = parse::distance(text)?;
    if (Distance::from_mm(1.0)..=Distance::from_m(500.0)).contains(&diameter) {
        return Ok(diameter);
    }
    Err(ParseError::new("is not between 1 mm and 500 m", "write the diameter like `1.2 m`"))
}

fn efficiency(text: &str) -> Result<Ratio, ParseError> {
    let text = parse::normalise(text);
    let (number, scale) = text.strip_suffix('%').map_or((&*text, 1.0), |number| (number, 100.0));
    let share = number.trim().replace(',', ".").parse::<f64>().ok().map(|number| number / scale);
    share.filter(|share| *share > 0.0 && *share <= 1.0).map(Ratio::new).ok_or_else(|| {
        ParseError::new("is not a share above 0 and up to 100 %", "write it like `65 %` or `0.65`")
    })
}

impl Reader {
    /// A mode's own `dish` replaces its radio's as a whole.
    pub(super) fn dish(&mut self, fields: &Inherited) -> Option<Dish> {
        let own = self.section_or_text(fields.get("dish")?, &keys::DISH);
        let efficiency = self.parsed(own.get("efficiency"), efficiency);
        let feed_diameter = self.parsed(own.get("feed_diameter"), diameter);
        let diameter = self.parsed(own.get("diameter"), diameter)?;
        if feed_diameter.is_some_and(|feed| feed >= diameter) {
            let hint = "give the diameter of the feed horn or the subreflector, and check both units";
            self.error(
                "conflict",
                &own.place_of("feed_diameter"),
                "the feed is no smaller than the dish",
                hint,
            );
        }
        Some(Dish { diameter, efficiency, feed_diameter, loss: Decibels::default() })
    }

    /// The formulas need the power at the feed and the gain of this very reflector.
    pub(super) fn check_dish(&mut self, fields: &Inherited, mode: &Mode, antennas: usize) {
        let Some(place) = fields.get("dish").map(|node| &node.place).filter(|_| mode.dish.is_some()) else {
            return;
        };
        if fields.radio.get("charger").is_some() {
            self.error("conflict", place, "a charger has no `dish`", "give each a radio of its own");
        } else if mode.is_evaluated() {
            let message =
                "`dish` is not used for a mode with an existing result, so its regions are not assessed";
            let hint = "remove `evaluated` to have them calculated";
            self.report(Diagnostic::warning("key-unused", message).with_hint(hint).at(place));
        } else if mode.gain_is_open {
            let hint = "state the gain: it follows from the reflector's size";
            self.error("conflict", &mode.places.gain, "`gain: max` does not go with `dish`", hint);
        } else if antennas > 1 {
            let hint = "give each antenna a mode of its own, with its `dish` and `gain`";
            self.error("conflict", place, "one `dish` cannot stand for several `antennas`", hint);
        } else if fields.get("gain").or(fields.get("antennas")).is_none() && !fields.has_unknown() {
            self.error("missing-key", place, "a dish needs its `gain`", "add it like `gain: 43.2 dBi`");
        }
    }
}

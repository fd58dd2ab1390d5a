//! Which radio a figure or a row is about, as far as its words tell.

use crate::bands::{self, Technology};
use crate::units::Band;

/// A band is named by a round figure, such as 800 or 5000 MHz, that may lie this far outside it.
const NAME_REACH: f64 = 1.2;

#[derive(Debug, Clone, Default)]
pub struct Topic {
    pub families: Vec<Technology>,
    pub bands: Vec<Band>,
}

impl Topic {
    /// Frequencies that are `stated` say more than `name` does.
    pub fn new(name: &str, stated: Vec<Band>) -> Self {
        let bands = if stated.is_empty() { bands::implied(name, name) } else { stated };
        Self { families: bands::families(name), bands }
    }

    /// How much speaks for the two being one radio, or `None` if they cannot be.
    pub fn kinship(&self, other: &Self) -> Option<u8> {
        let is_near = |a: &Band, b: &Band| {
            a.low.mhz() <= NAME_REACH * b.high.mhz() && b.low.mhz() <= NAME_REACH * a.high.mhz()
        };
        let by_family = (!self.families.is_empty() && !other.families.is_empty())
            .then(|| self.families.iter().any(|family| other.families.contains(family)));
        let by_band = (!self.bands.is_empty() && !other.bands.is_empty())
            .then(|| self.bands.iter().any(|own| other.bands.iter().any(|band| is_near(own, band))));
        (by_family != Some(false) && by_band != Some(false)).then_some(u8::from(by_family.is_some()))
    }
}

//! The keys that hold for a mode: its own, its radio's, and those of `exposure`.

use super::antennas::Antenna;
use super::level::LEVELS;
use super::node::Node;
use super::reader::Fields;
use std::sync::Arc;

/// A mode's keys over its radio's, over those of `exposure`.
pub struct Inherited<'a> {
    pub own: &'a Fields<'a>,
    pub radio: &'a Fields<'a>,
    pub exposure: &'a Fields<'a>,
    /// The radio's, which are read once.
    pub antennas: &'a Arc<[Antenna]>,
}

impl<'a> Inherited<'a> {
    pub fn get(&self, name: &str) -> Option<&'a Node> {
        let shared = || matches!(name, "distance" | "body").then(|| self.exposure.get(name)).flatten();
        self.own.get(name).or_else(|| self.radio.get(name)).or_else(shared)
    }

    pub fn states_level(&self) -> bool {
        LEVELS.iter().any(|(key, _)| self.own.get(key).is_some())
    }

    /// A mode that states its level in any way takes none from its radio.
    pub fn level_fields(&self) -> &'a Fields<'a> {
        if self.states_level() { self.own } else { self.radio }
    }

    /// The radio's result was not obtained with a mode's own level, and yields to a mode's own SAR.
    pub fn evaluated(&self) -> Option<&'a Node> {
        let is_replaced = self.states_level() || self.own.get("measured_sar").is_some();
        if is_replaced { self.own.get("evaluated") } else { self.get("evaluated") }
    }

    pub fn result(&self) -> Option<&'a Node> {
        self.evaluated().or(self.get("measured_sar"))
    }

    pub fn has_unknown(&self) -> bool {
        self.own.has_unknown || self.radio.has_unknown || self.exposure.has_unknown
    }
}

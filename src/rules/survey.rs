//! A wireless charger's measured fields: which readings count at a distance, and which are lacking.

use super::MOBILE_DISTANCE;
use crate::units::{Distance, ElectricField, MagneticField, Power};
use serde::Serialize;
use std::collections::HashMap;

/// Where the probe stood.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[serde(into = "&str")]
pub enum Position {
    Top,
    Front,
    Back,
    Left,
    Right,
    Bottom,
}

impl Position {
    pub const ALL: [Self; 6] = [Self::Top, Self::Front, Self::Back, Self::Left, Self::Right, Self::Bottom];
    pub const NAMES: [&str; 6] = ["top", "front", "back", "left", "right", "bottom"];
    /// A charger stands on its bottom, so a reading there counts but is not asked for.
    const NEEDED: [Self; 5] = [Self::Top, Self::Front, Self::Back, Self::Left, Self::Right];

    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

impl From<Position> for &str {
    fn from(position: Position) -> Self {
        position.name()
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Field {
    Electric,
    Magnetic,
}

impl Field {
    pub const BOTH: [Self; 2] = [Self::Electric, Self::Magnetic];

    pub fn symbol(self) -> &'static str {
        if self == Self::Electric { "E" } else { "H" }
    }
}

/// One place of the probe, with either field or both.
#[derive(Debug, Clone, PartialEq)]
pub struct Reading {
    /// The state of charger and client, such as a load. It may be empty.
    pub mode: String,
    pub position: Position,
    pub distance: Distance,
    pub electric: Option<ElectricField>,
    pub magnetic: Option<MagneticField>,
}

/// The readings of one field in one mode and position.
type Series<'a> = (&'a str, Position, Field);

impl Reading {
    fn series(&self) -> impl Iterator<Item = Series<'_>> {
        let fields = [self.electric.map(|_| Field::Electric), self.magnetic.map(|_| Field::Magnetic)];
        fields.into_iter().flatten().map(|field| (&*self.mode, self.position, field))
    }
}

#[derive(Debug, Clone)]
pub struct Charger {
    /// The most that one coil delivers.
    pub coil_power: Power,
    pub coils: u32,
    pub readings: Vec<Reading>,
}

/// The positions at which one mode lacks one field.
#[derive(Debug, Clone, PartialEq)]
pub struct Gap<'a> {
    pub mode: &'a str,
    pub field: Field,
    pub positions: Vec<Position>,
}

/// The strongest fields that a person at one distance can meet.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Highest {
    pub at: Distance,
    pub electric: Option<ElectricField>,
    pub magnetic: Option<MagneticField>,
    /// Every mode has both fields on the top and all four sides, from no farther than `at`.
    pub is_complete: bool,
}

/// What the rules ask about a charger.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Survey {
    pub coil_power: Power,
    /// Some other part of the device is used within 20 cm of the body, and takes the coil with it.
    pub is_carried: bool,
    pub at_contact: Highest,
    /// Or at the separation distance, if that is less.
    pub at_20_cm: Highest,
    pub at_separation: Highest,
}

impl Charger {
    /// Of each series, the distance of the reading that stands for `at`: the farthest that is not beyond it.
    fn standing_for(&self, at: Distance) -> HashMap<Series<'_>, Distance> {
        let mut farthest = HashMap::new();
        for reading in self.readings.iter().filter(|reading| reading.distance <= at) {
            for series in reading.series() {
                let known = farthest.entry(series).or_insert(reading.distance);
                *known = known.max(reading.distance);
            }
        }
        farthest
    }

    /// Each reading, with whether it counts at `at`. One does not if a farther one stands for that distance.
    pub fn counted(&self, at: Distance) -> impl Iterator<Item = (&Reading, bool)> {
        let standing = self.standing_for(at);
        self.readings.iter().map(move |reading| {
            let counts = |series| standing.get(&series).is_none_or(|&from| reading.distance >= from);
            (reading, reading.series().any(counts))
        })
    }

    /// A field falls with distance, so a reading from beyond `at` fills no gap.
    pub fn gaps(&self, at: Distance) -> Vec<Gap<'_>> {
        let standing = self.standing_for(at);
        let mut modes: Vec<&str> = self.readings.iter().map(|reading| &*reading.mode).collect();
        modes.sort_unstable();
        modes.dedup();
        modes.extend(modes.is_empty().then_some(""));
        let gap = |mode, field| {
            let lacks = |&position: &Position| !standing.contains_key(&(mode, position, field));
            Gap { mode, field, positions: Position::NEEDED.into_iter().filter(lacks).collect() }
        };
        let all = modes.into_iter().flat_map(|mode| Field::BOTH.map(|field| gap(mode, field)));
        all.filter(|gap| !gap.positions.is_empty()).collect()
    }

    fn highest(&self, at: Distance) -> Highest {
        let counted = || self.counted(at).filter(|(_, counts)| *counts).map(|(reading, _)| reading);
        Highest {
            at,
            electric: counted().filter_map(|reading| reading.electric).reduce(ElectricField::max),
            magnetic: counted().filter_map(|reading| reading.magnetic).reduce(MagneticField::max),
            is_complete: self.gaps(at).is_empty(),
        }
    }

    pub fn survey(&self, separation: Distance, is_carried: bool) -> Survey {
        Survey {
            coil_power: self.coil_power,
            is_carried,
            at_contact: self.highest(Distance::default()),
            at_20_cm: self.highest(separation.min(MOBILE_DISTANCE)),
            at_separation: self.highest(separation),
        }
    }
}

//! A mode's declared level.

use crate::units::{Band, Decibels, FieldReading, Frequency, Power, Ratio};
use serde::Serialize;

/// Where a level is stated.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum LevelKind {
    Power,
    Eirp,
    Erp,
    FieldStrength,
}

/// A declared level.
#[derive(Debug, Clone)]
pub struct Level {
    pub kind: LevelKind,
    /// The nominal level of each chain, with its upward tolerance. A field strength stands as its EIRP.
    pub chains: Vec<(Power, Option<Decibels>)>,
    pub field: Option<FieldReading>,
    pub spectral: Option<Spectral>,
}

/// A level that is declared for each unit of bandwidth.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Spectral {
    pub dbm_mhz: Decibels,
    pub bandwidth_mhz: Frequency,
}

/// The widest of `bands`, which no emission within them exceeds.
pub fn widest(bands: &[Band]) -> Option<Frequency> {
    let widths = bands.iter().filter(|band| band.high > band.low).map(|band| band.width());
    widths.reduce(Frequency::max).filter(|_| bands.iter().all(|band| band.high > band.low))
}

/// A level for each `width`, over `bandwidth`. An emission narrower than `width` may hold all of it.
pub fn over_bandwidth(level: Power, width: Frequency, bandwidth: Frequency) -> Power {
    level * Ratio::new(bandwidth.mhz() / width.mhz()).max(Ratio::ONE)
}

pub const LEVELS: [(&str, LevelKind); 4] = [
    ("power", LevelKind::Power),
    ("eirp", LevelKind::Eirp),
    ("erp", LevelKind::Erp),
    ("field_strength", LevelKind::FieldStrength),
];

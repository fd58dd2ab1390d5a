//! Who is exposed, and the choices that the rules leave open.

use crate::units::Distance;
use serde::Serialize;

/// The distance that separates a portable device from a mobile one.
pub const MOBILE_DISTANCE: Distance = Distance::from_cm(20.0);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Population {
    #[default]
    General,
    Occupational,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Body {
    #[default]
    HeadBody,
    Extremity,
}

/// The power that KDB 447498 D01 is applied to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum SarExclusionPower {
    #[default]
    Conducted,
    /// The higher of conducted power and EIRP.
    Higher,
}

/// How a distance between two columns of an RSS-102 table is read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum IsedDistance {
    #[default]
    Column,
    Interpolate,
}

/// Choices that the rules leave open.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize)]
pub struct Options {
    pub sar_exclusion_power: SarExclusionPower,
    pub ground_reflection: bool,
    pub ised_distance: IsedDistance,
    #[serde(rename = "antenna_spacing_cm")]
    pub antenna_spacing: Option<Distance>,
}

/// What holds for every source of a device.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Conditions {
    pub population: Population,
    pub options: Options,
    /// The device is declared portable.
    pub declared_portable: bool,
    /// Every source counts as portable, whatever its distance.
    pub always_portable: bool,
}

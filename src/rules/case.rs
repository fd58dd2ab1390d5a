//! What a rule is asked about: one source, at one frequency and distance.

use super::Refusal;
use super::survey::Survey;
use crate::units::{Band, Distance, Exposure, Frequency, Power, Ratio, SarMass};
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

/// One source at one frequency. Powers are time-averaged maxima.
#[derive(Debug, Clone, Copy, Default)]
pub struct Case {
    pub frequency: Frequency,
    pub distance: Distance,
    pub body: Body,
    pub conducted: Option<Power>,
    /// Unknown where no antenna gain is given.
    pub eirp: Option<Power>,
    pub duty_cycle: Option<Ratio>,
    pub dish: Option<super::aperture::Dish>,
    pub evaluated: Option<Exposure>,
    /// The mass that an `evaluated` SAR names. With none, it is taken to be that of the limit.
    pub sar_mass: Option<SarMass>,
    pub charger: Option<Survey>,
    pub conditions: Conditions,
}

impl Case {
    pub fn is_portable(&self) -> bool {
        self.conditions.always_portable || self.distance < MOBILE_DISTANCE
    }

    pub(super) fn is_occupational(&self) -> bool {
        self.conditions.population == Population::Occupational
    }

    pub(super) fn peak_over_mean(&self) -> Ratio {
        self.duty_cycle.unwrap_or(Ratio::ONE).inverse()
    }

    pub(super) fn conducted(&self) -> Result<Power, Refusal> {
        self.conducted.ok_or_else(|| Refusal::outside("no power is given"))
    }

    pub(super) fn eirp(&self) -> Result<Power, Refusal> {
        self.eirp.ok_or(Refusal::NeedsGain)
    }

    pub(super) fn require_band(&self, band: Band) -> Result<(), Refusal> {
        if band.contains(self.frequency) {
            return Ok(());
        }
        Err(Refusal::OutsideBand(band))
    }

    pub(super) fn require_within(&self, farthest: Distance) -> Result<(), Refusal> {
        if self.distance <= farthest {
            return Ok(());
        }
        Err(Refusal::FartherThan(farthest))
    }

    pub(super) fn require_far_field(&self) -> Result<(), Refusal> {
        let boundary = self.frequency.near_field();
        if self.distance >= boundary {
            return Ok(());
        }
        Err(Refusal::NearField(boundary))
    }

    /// Field limits never stand in for SAR on a portable device, up to 6 GHz.
    pub(super) fn require_field_limits_apply(&self) -> Result<(), Refusal> {
        if self.is_portable() && self.frequency.ghz() <= 6.0 {
            return Err(Refusal::outside("a portable device is judged by SAR at or below 6 GHz"));
        }
        Ok(())
    }
}

//! What a rule is asked about: one source, at one frequency and distance.

use super::Refusal;
use super::conditions::{Body, Conditions, MOBILE_DISTANCE, Population};
use super::dish::Dish;
use super::survey::Survey;
use crate::units::{Band, Distance, Exposure, Frequency, Power, Ratio, SarMass};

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
    pub dish: Option<Dish>,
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

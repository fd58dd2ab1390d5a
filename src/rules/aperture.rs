//! The power density around a dish antenna, by the aperture formulas of OET Bulletin 65.
//!
//! The bulletin was not available. Earth-station filings agree on the formulas for the axis, and not on the others.
//! This file holds the formulas and their range. `working` sets them against a market's limits.

pub(super) mod working;

pub(super) use working::method;

use super::dish::Dish;
use super::{Case, GROUND_REFLECTION, Refusal, Unconfirmed};
use crate::units::{Band, Density, Distance, Frequency, Power, Ratio};
use serde::Serialize;
use std::f64::consts::PI;

pub static OFF_THE_AXIS: Unconfirmed = Unconfirmed {
    id: "aperture-regions",
    what: "the formulas for a dish's feed, surface, ground and off-axis regions",
    clause: "OET Bulletin 65, section 2, aperture antennas",
};

const BAND: Band = Band::mhz(100.0, 300_000.0);
/// The near field ends at this many times D²/λ.
pub const NEAR_FIELD_END: Ratio = Ratio::new(0.25);
/// The far field starts at this many times D²/λ.
pub const FAR_FIELD_START: Ratio = Ratio::new(0.6);
/// The peak over the mean density on a reflector or a feed. Some filings take 2.
pub const SURFACE_PEAK: Ratio = Ratio::new(4.0);
/// What is left of the near field's density one diameter from the axis.
pub const OFF_AXIS: Ratio = Ratio::new(0.01);
/// The factor by which a stated efficiency may differ from that of the gain without a warning.
pub const EFFICIENCY_AGREEMENT: Ratio = Ratio::new(1.1);

/// From the feed outward.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Region {
    Feed,
    Surface,
    Ground,
    NearField,
    Transition,
    FarField,
    OffAxis,
}

impl Region {
    pub const ALL: [Self; 7] = [
        Self::Feed,
        Self::Surface,
        Self::Ground,
        Self::NearField,
        Self::Transition,
        Self::FarField,
        Self::OffAxis,
    ];

    /// As a report prints it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Feed => "Feed",
            Self::Surface => "Reflector surface",
            Self::Ground => "Reflector to ground",
            Self::NearField => "Near field",
            Self::Transition => "Transition",
            Self::FarField => "Far field",
            Self::OffAxis => "Off the axis",
        }
    }
}

/// A dish that transmits at one frequency.
#[derive(Debug, Clone, Copy)]
pub struct Beam {
    pub dish: Dish,
    /// λ
    pub wavelength: Distance,
    /// P, time-averaged, at the feed.
    pub power: Power,
    /// G, numeric.
    pub gain: Ratio,
    /// F, which is 1 without a reflection from the ground.
    pub reflection: Ratio,
}

/// P/A, for a disc of area A = πD²/4.
fn spread_over(power: Power, diameter: Distance) -> Density {
    Density::from_w_m2(power.watts() / (PI * diameter.m() * diameter.m() / 4.0))
}

/// G·λ²/(π²D²)
pub fn efficiency_of(gain: Ratio, diameter: Distance, wavelength: Distance) -> Ratio {
    gain * (wavelength / (diameter * Ratio::new(PI))).squared()
}

impl Beam {
    /// The beam of a case that is within the formulas' range.
    pub fn of(case: &Case) -> Result<Self, Refusal> {
        let dish = case.dish.ok_or_else(|| Refusal::outside("it is for an antenna with a `dish`"))?;
        case.require_band(BAND)?;
        if case.is_portable() {
            return Err(Refusal::outside("a dish that is used as a portable device must be measured"));
        }
        let wavelength = case.frequency.wavelength();
        if dish.diameter < wavelength {
            return Err(Refusal::outside("the dish is less than one wavelength across"));
        }
        let power = case.conducted()? - dish.loss;
        let reflection =
            if case.conditions.options.ground_reflection { GROUND_REFLECTION } else { Ratio::ONE };
        Ok(Self { dish, wavelength, power, gain: case.eirp()? / power, reflection })
    }

    pub fn efficiency_from_gain(&self) -> Ratio {
        efficiency_of(self.gain, self.dish.diameter, self.wavelength)
    }

    /// η: the higher of the stated efficiency and that which the gain implies.
    pub fn efficiency(&self) -> Ratio {
        self.efficiency_from_gain().max(self.dish.efficiency.unwrap_or_default())
    }

    /// R_nf = D²/(4λ)
    pub fn near_field_end(&self) -> Distance {
        self.dish.diameter * (self.dish.diameter / self.wavelength) * NEAR_FIELD_END
    }

    /// R_ff = 0.6·D²/λ
    pub fn far_field_start(&self) -> Distance {
        self.dish.diameter * (self.dish.diameter / self.wavelength) * FAR_FIELD_START
    }

    /// S_nf = 16ηP/(πD²)
    pub fn near_field(&self) -> Density {
        let d = self.dish.diameter.m();
        Density::from_w_m2(16.0 * self.efficiency().get() * self.power.watts() / (PI * d * d))
            * self.reflection
    }

    /// S = PG/(4πR²)
    pub fn far_field(&self, distance: Distance) -> Density {
        (self.power * self.gain).density_at(distance) * self.reflection
    }

    /// S = S_nf·R_nf/R. That can end 2.8 % under the far field's first value, which is then its floor:
    /// a distance that passes must not have one beyond it that fails.
    pub fn transition(&self, distance: Distance) -> Density {
        (self.near_field() * (self.near_field_end() / distance)).max(self.far_field(self.far_field_start()))
    }

    /// The region that a point on the axis lies in, and the density there.
    pub fn on_axis(&self, distance: Distance) -> (Region, Density) {
        if distance <= self.near_field_end() {
            (Region::NearField, self.near_field())
        } else if distance < self.far_field_start() {
            (Region::Transition, self.transition(distance))
        } else {
            (Region::FarField, self.far_field(distance))
        }
    }

    /// The highest density of a region. A feed of unknown size has none.
    pub fn highest_in(&self, region: Region) -> Option<Density> {
        Some(match region {
            Region::Feed => spread_over(self.power, self.dish.feed_diameter?) * SURFACE_PEAK,
            Region::Surface => spread_over(self.power, self.dish.diameter) * SURFACE_PEAK,
            Region::Ground => spread_over(self.power, self.dish.diameter) * self.reflection,
            Region::NearField | Region::Transition => self.near_field(),
            Region::FarField => self.far_field(self.far_field_start()),
            Region::OffAxis => self.near_field() * OFF_AXIS,
        })
    }

    /// Where the near field ends, or where another region of the axis starts.
    pub fn edge_of(&self, region: Region) -> Option<Distance> {
        match region {
            Region::NearField | Region::Transition => Some(self.near_field_end()),
            Region::FarField => Some(self.far_field_start()),
            _ => None,
        }
    }

    /// The distance from which the axis is within `limit`. It is zero if all of the axis is.
    pub fn distance_to(&self, limit: Density) -> Distance {
        let start = self.far_field_start();
        let (far, near) = (self.far_field(start) / limit, self.near_field() / limit);
        if !far.within_limit() {
            start * far.sqrt()
        } else if !near.within_limit() {
            (self.near_field_end() * near).min(start)
        } else {
            Distance::default()
        }
    }
}

/// The frequencies at which the case's distance lies on the edge between two regions.
pub fn edge_frequencies(case: &Case) -> Vec<Frequency> {
    let Some(Dish { diameter, .. }) = case.dish else { return Vec::new() };
    let one_mhz = Frequency::from_mhz(1.0).wavelength();
    let at =
        |edge: Ratio| Frequency::from_mhz((one_mhz / (diameter * (diameter / case.distance) * edge)).get());
    vec![at(NEAR_FIELD_END), at(FAR_FIELD_START)]
}

//! Quantities as types, with their parsing and printing.

mod amount;
mod duty;
mod error;
mod kind;
mod number;
pub mod parse;
pub mod print;
mod quantity;
pub mod symbol_font;

pub use amount::{Amount, Unit};
pub use duty::{DutyCycle, LONGEST_WINDOW};
pub use quantity::{
    Decibels, Density, Distance, ElectricField, Frequency, Gain, MagneticField, Power, Ratio, Sar, Time,
};

use serde::Serialize;

/// A closed range of frequencies. One channel has equal ends.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Band {
    #[serde(rename = "low_mhz")]
    pub low: Frequency,
    #[serde(rename = "high_mhz")]
    pub high: Frequency,
}

impl Band {
    pub const fn mhz(low: f64, high: f64) -> Self {
        Self { low: Frequency::from_mhz(low), high: Frequency::from_mhz(high) }
    }

    pub fn width(self) -> Frequency {
        Frequency::from_mhz(number::clean(self.high.mhz() - self.low.mhz()))
    }

    pub fn contains(self, frequency: Frequency) -> bool {
        self.low <= frequency && frequency <= self.high
    }
}

/// Prints the ends in MHz, without the unit.
impl std::fmt::Display for Band {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}", print::exact(self.low.mhz()))?;
        if self.high > self.low {
            write!(f, "–{}", print::exact(self.high.mhz()))?;
        }
        Ok(())
    }
}

/// An exposure result obtained elsewhere, by measurement or simulation.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Exposure {
    Sar(Sar),
    Density(Density),
    Electric(ElectricField),
    Magnetic(MagneticField),
}

/// The mass of tissue that a SAR is averaged over. It serialises as it prints.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(into = "&str")]
pub enum SarMass {
    OneGram,
    TenGrams,
}

impl From<SarMass> for &str {
    fn from(mass: SarMass) -> Self {
        match mass {
            SarMass::OneGram => "1 g",
            SarMass::TenGrams => "10 g",
        }
    }
}

/// A field strength with the distance at which it was measured.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct FieldReading {
    #[serde(rename = "dbuv_m")]
    pub level: Decibels,
    #[serde(rename = "distance_cm")]
    pub distance: Distance,
}

impl FieldReading {
    /// The EIRP that gives this field in the far field: (E·d)²/30.
    pub fn eirp(self) -> Power {
        let volts = ElectricField::from_dbuv_m(self.level).v_m() * self.distance.m();
        Power::from_watts(volts * volts / 30.0)
    }
}

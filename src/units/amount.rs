//! A figure together with the unit that it is reported in.

use super::{Density, Distance, ElectricField, MagneticField, Power, Ratio, Sar, print};
use serde::Serialize;

/// The unit of a reported figure.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    None,
    Milliwatt,
    Watt,
    Dbm,
    Dbi,
    MilliwattPerCm2,
    WattPerM2,
    WattPerKg,
    VoltPerM,
    AmperePerM,
    Metre,
}

impl Unit {
    /// The spelling in JSON.
    pub fn key(self) -> &'static str {
        match self {
            Self::None => "",
            Self::Milliwatt => "mW",
            Self::Watt => "W",
            Self::Dbm => "dBm",
            Self::Dbi => "dBi",
            Self::MilliwattPerCm2 => "mW/cm2",
            Self::WattPerM2 => "W/m2",
            Self::WattPerKg => "W/kg",
            Self::VoltPerM => "V/m",
            Self::AmperePerM => "A/m",
            Self::Metre => "m",
        }
    }

    /// The spelling in print.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::MilliwattPerCm2 => "mW/cm²",
            Self::WattPerM2 => "W/m²",
            other => other.key(),
        }
    }
}

impl Serialize for Unit {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.key())
    }
}

/// A number in a stated unit. It serialises as the number.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(into = "f64")]
pub struct Amount {
    pub number: f64,
    pub unit: Unit,
}

impl Amount {
    pub const fn new(number: f64, unit: Unit) -> Self {
        Self { number, unit }
    }

    /// A density in mW/cm² where `unit` says so, else in W/m².
    pub fn density(density: Density, unit: Unit) -> Self {
        match unit {
            Unit::MilliwattPerCm2 => Self::new(density.mw_cm2(), unit),
            _ => density.into(),
        }
    }

    /// The power density that this stands for, if it is one.
    pub fn as_density(self) -> Option<Density> {
        match self.unit {
            Unit::MilliwattPerCm2 => Some(Density::from_mw_cm2(self.number)),
            Unit::WattPerM2 => Some(Density::from_w_m2(self.number)),
            _ => None,
        }
    }

    /// This as a share of `limit`, which has the same unit.
    pub fn share_of(self, limit: Self) -> Ratio {
        Ratio::new(self.number / limit.number)
    }

    /// The number, with enough digits to tell it from `other`.
    pub fn beside(self, other: Self) -> String {
        print::trimmed(self.number, print::digits_apart(self.number, other.number, 4))
    }
}

impl std::fmt::Display for Amount {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.unit {
            Unit::None => write!(f, "{}", print::trimmed(self.number, 4)),
            Unit::Dbm | Unit::Dbi => write!(f, "{} {}", print::fixed(self.number, 2), self.unit.symbol()),
            unit => write!(f, "{} {}", print::trimmed(self.number, 4), unit.symbol()),
        }
    }
}

impl From<Amount> for f64 {
    fn from(amount: Amount) -> Self {
        amount.number
    }
}

macro_rules! amount_from {
    ($($quantity:ident.$get:ident => $unit:ident),*) => {$(
        impl From<$quantity> for Amount {
            fn from(quantity: $quantity) -> Self {
                Self::new(quantity.$get(), Unit::$unit)
            }
        }
    )*};
}

amount_from!(
    Power.mw => Milliwatt, Density.w_m2 => WattPerM2, Sar.w_kg => WattPerKg, Ratio.get => None,
    ElectricField.v_m => VoltPerM, MagneticField.a_m => AmperePerM, Distance.m => Metre
);

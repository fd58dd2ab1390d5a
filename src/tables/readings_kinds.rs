//! What a figure in a table of field readings can be, and its unit.

use crate::units::MagneticField;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FieldUnit {
    VoltPerM,
    AmperePerM,
    Microtesla,
}

impl FieldUnit {
    pub fn is_electric(self) -> bool {
        self == Self::VoltPerM
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::VoltPerM => "V/m",
            Self::AmperePerM => "A/m",
            Self::Microtesla => "µT",
        }
    }

    /// To V/m or A/m.
    pub fn to_base(self, number: f64) -> f64 {
        if self == Self::Microtesla { MagneticField::from_microtesla(number).a_m() } else { number }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Part {
    Reading,
    /// One of the three components of a reading.
    Axis,
    Highest,
    Limit,
    ShareOfLimit {
        percent: f64,
    },
    Ratio {
        in_percent: bool,
    },
    Margin,
    Verdict,
    Unknown,
}

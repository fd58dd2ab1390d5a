//! The methods, whichever rule set words them.

use serde::Serialize;

/// A way to show that a source is safe.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(into = "&str")]
pub enum Method {
    OneMilliwatt,
    SarThreshold,
    ErpThreshold,
    SarExclusion,
    SarExemption,
    EirpExemption,
    LowPower,
    Mpe,
    /// A wireless charger's measured fields.
    Charger,
    /// A dish antenna's near and far field.
    Aperture,
    /// An existing result stands in for a calculation.
    Evaluated,
}

impl Method {
    pub fn id(self) -> &'static str {
        match self {
            Self::OneMilliwatt => "one-milliwatt",
            Self::SarThreshold => "sar-threshold",
            Self::ErpThreshold => "erp-threshold",
            Self::SarExclusion => "sar-exclusion",
            Self::SarExemption => "sar-exemption",
            Self::EirpExemption => "eirp-exemption",
            Self::LowPower => "low-power",
            Self::Mpe => "mpe",
            Self::Charger => "charger",
            Self::Aperture => "aperture",
            Self::Evaluated => "evaluated",
        }
    }

    pub fn uses_distance(self) -> bool {
        !matches!(self, Self::OneMilliwatt | Self::LowPower)
    }

    /// An exemption waives the evaluation. Missing it says nothing about the limit itself.
    pub fn is_exemption(self) -> bool {
        !matches!(self, Self::Mpe | Self::Charger | Self::Aperture | Self::Evaluated)
    }
}

impl From<Method> for &str {
    fn from(method: Method) -> Self {
        method.id()
    }
}

//! A charger's highest fields beside their limits, and the conditions that it meets.

use super::survey::{Field, Highest};
use crate::units::{Amount, ElectricField, MagneticField, Ratio};

/// Of the field, not of its square.
pub const SHARE_OF_LIMIT: Ratio = Ratio::new(0.5);

/// The KDB's conditions for approval without an inquiry, as far as figures decide them. Each is true if met.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct KdbConditions {
    pub frequency: bool,
    pub coil_power: bool,
    pub mobile: bool,
    pub fields: bool,
}

/// The highest readings with the limits that they answer to.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ChargerFields {
    pub fields: Highest,
    pub electric_limit: ElectricField,
    pub magnetic_limit: MagneticField,
    /// Absent where the limits alone decide.
    pub conditions: Option<KdbConditions>,
    /// A field is above a limit that is more than a reference level.
    pub exceeds: bool,
}

impl KdbConditions {
    pub fn are_met(self) -> bool {
        self.frequency && self.coil_power && self.mobile && self.fields
    }

    fn and(self, other: Self) -> Self {
        Self { frequency: self.frequency && other.frequency, fields: self.fields && other.fields, ..self }
    }
}

impl ChargerFields {
    pub fn highest(&self, field: Field) -> Option<Amount> {
        match field {
            Field::Electric => self.fields.electric.map(Amount::from),
            Field::Magnetic => self.fields.magnetic.map(Amount::from),
        }
    }

    pub fn limit(&self, field: Field) -> Amount {
        if field == Field::Electric { self.electric_limit.into() } else { self.magnetic_limit.into() }
    }

    pub fn ratio_of(&self, field: Field) -> Option<Ratio> {
        Some(self.highest(field)?.share_of(self.limit(field)))
    }

    pub(super) fn worse_field(&self) -> Field {
        let [electric, magnetic] = Field::BOTH.map(|field| self.ratio_of(field));
        if electric > magnetic { Field::Electric } else { Field::Magnetic }
    }

    /// The share of its limit that the worse field takes. It is not squared.
    pub fn ratio(&self) -> Ratio {
        self.ratio_of(self.worse_field()).unwrap_or_default()
    }

    /// The share of a limit up to which a field passes.
    pub fn allowed(&self) -> Ratio {
        if self.conditions.is_some() { SHARE_OF_LIMIT } else { Ratio::ONE }
    }

    /// The factor by which the power may grow. A field goes with its root.
    pub fn headroom(&self) -> Ratio {
        (self.allowed() / self.ratio()).squared()
    }

    /// Whether nothing but the limits themselves stands in the way of a pass.
    pub fn is_in_order(&self) -> bool {
        self.fields.is_complete && self.conditions.is_none_or(KdbConditions::are_met)
    }

    /// What holds at the frequencies of both.
    pub fn and(self, other: Self) -> Self {
        Self {
            fields: self.fields,
            electric_limit: self.electric_limit.min(other.electric_limit),
            magnetic_limit: self.magnetic_limit.min(other.magnetic_limit),
            conditions: self.conditions.zip(other.conditions).map(|(a, b)| a.and(b)),
            exceeds: self.exceeds || other.exceeds,
        }
    }
}

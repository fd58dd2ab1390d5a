//! One way from a power to a result, and its formula with the numbers put in.

use super::level::Level;
use super::sheet::Stated;
use super::vote::{Key, Way};
use crate::review::span::Span;
use crate::review::transcript::{Id, Role};
use crate::rules::{MOBILE_DISTANCE, exclusion_value};
use crate::units::print::{exact, trimmed};
use crate::units::{Distance, Frequency, Power};

/// The least distance of the SAR test exclusion.
pub const NEAREST: Distance = Distance::from_mm(5.0);

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Rounding {
    None,
    /// Power, distance and result, as KDB 447498 D01 orders.
    ByRule,
    /// Some labs round the power as the rule orders, and not the result.
    PowerOnly,
}

#[derive(Debug, Clone, Copy)]
pub enum Formula {
    /// With the factor for the ground.
    Density(f64),
    Field(f64),
    /// With the divisor that makes it an estimated SAR, or 1.
    Exclusion(Frequency, Rounding, f64),
    /// With the density's limit in W/m², for a margin of this role.
    Margin(f64, Role, Span),
}

/// One way to a result.
#[derive(Debug, Clone)]
pub struct Route {
    pub power: Level,
    pub distance: Stated<Distance>,
    pub formula: Formula,
    /// Its frequency, or its limit.
    pub other: Option<Id>,
}

impl Way for Route {
    fn key(&self) -> Key {
        let distance =
            self.distance.id.is_none().then(|| (Role::Distance, self.distance.value.cm().to_bits()));
        let needs_distance = !matches!(self.formula, Formula::Margin(_, Role::LeastDistance, _));
        Key {
            reflection: self.reflection().to_bits(),
            assumed: self.power.key.assumed.or(distance.filter(|_| needs_distance)),
            ..self.power.key
        }
    }

    fn gives(&self) -> Span {
        let at = self.distance.value;
        let density =
            |factor: f64| self.power.span.map(|mw| Power::from_mw(mw * factor).density_at(at).w_m2());
        let exclusion = |mw: f64, frequency| exclusion_value(Power::from_mw(mw), at, frequency);
        match self.formula {
            Formula::Density(factor) => density(factor),
            Formula::Field(factor) => {
                self.power.span.map(|mw| Power::from_mw(mw * factor).field_at(at).v_m())
            }
            Formula::Exclusion(frequency, rounding, divisor) => match rounding {
                Rounding::None => self.power.span.map(|mw| exclusion(mw, frequency).0.get()),
                Rounding::ByRule => self.power.span.map(|mw| exclusion(mw, frequency).1.get()),
                Rounding::PowerOnly => Span::exact(exclusion(self.power.span.mid.round(), frequency).0.get()),
            }
            .scaled(1.0 / divisor),
            Formula::Margin(factor, role, limit) => match (role, density(factor) / limit) {
                (Role::LeastDistance, share) => share.powf(0.5).scaled(at.cm()),
                (Role::GreatestPower, share) => share.powf(-1.0).scaled(self.power.top()),
                (_, share) => share.powf(-1.0),
            },
        }
    }

    fn is_solved(&self) -> bool {
        self.power.is_solved()
            || self.distance.id.is_none() && ![MOBILE_DISTANCE, NEAREST].contains(&self.distance.value)
    }
}

impl Route {
    pub fn reflection(&self) -> f64 {
        match self.formula {
            Formula::Density(factor) | Formula::Field(factor) | Formula::Margin(factor, ..) => factor,
            Formula::Exclusion(..) => 1.0,
        }
    }

    pub fn uses(&self) -> Vec<Id> {
        self.power.uses().into_iter().chain(self.distance.id).chain(self.other).collect()
    }

    /// How its result grows with the power.
    pub fn exponent(&self) -> f64 {
        match self.formula {
            Formula::Field(_) | Formula::Margin(_, Role::LeastDistance, _) => 0.5,
            Formula::Margin(..) => -1.0,
            _ => 1.0,
        }
    }

    pub fn written(&self) -> String {
        let ground = if self.reflection() > 1.0 {
            format!(" × {} (ground)", exact(self.reflection()))
        } else {
            String::new()
        };
        let (power, at) = (self.power.written() + &ground, self.distance.value);
        let sphere = format!("(4π × ({} cm)²)", exact(at.cm()));
        match self.formula {
            Formula::Density(_) => format!("S = {power} / {sphere}"),
            Formula::Field(_) => format!("E = √(30 × {power} / 1000) / {} m", exact(at.m())),
            Formula::Exclusion(frequency, _, divisor) => {
                let estimate = if divisor > 1.0 { format!(" / {}", exact(divisor)) } else { String::new() };
                format!(
                    "{power} / {} mm × √{} GHz{estimate}",
                    exact(at.max(NEAREST).mm()),
                    exact(frequency.ghz())
                )
            }
            Formula::Margin(_, Role::LeastDistance, limit) => {
                format!("R = √({power} / (4π × {} mW/cm²))", trimmed(limit.mid / 10.0, 4))
            }
            Formula::Margin(_, _, limit) => {
                format!("{} mW/cm² × {sphere} / ({power})", trimmed(limit.mid / 10.0, 4))
            }
        }
    }
}

//! A device with another power, gain or distance than its file gives.

use crate::diagnostic::Error;
use crate::input::{Category, Device, LevelKind, Mode, parsed};
use crate::rules::MOBILE_DISTANCE;
use crate::units::{Decibels, Distance, DutyCycle, Gain, Ratio, parse};

/// Changes to try on a device, for [`Evaluation::outlook`](crate::Evaluation::outlook), or to keep in a
/// [`Draft`](crate::Draft).
#[derive(Debug, Clone, Default)]
pub struct WhatIf {
    pub(crate) radio: Option<String>,
    pub(crate) power: Decibels,
    pub(crate) gain: Decibels,
    pub(crate) duty_cycle: Option<Ratio>,
    pub(crate) distance: Option<Distance>,
}

impl WhatIf {
    /// No change.
    pub fn new() -> Self {
        Self::default()
    }

    /// Changes the power, gain and duty cycle of this radio only, in place of every radio's.
    #[must_use]
    pub fn with_radio(self, name: &str) -> Self {
        Self { radio: Some(name.to_owned()), ..self }
    }

    /// Changes the power by an amount such as `-3 dB`.
    ///
    /// # Errors
    /// `change` is not in dB.
    pub fn with_power(self, change: &str) -> Result<Self, Error> {
        Ok(Self { power: parsed(change, parse::change)?, ..self })
    }

    /// Changes the antenna gain by an amount such as `+2 dB`.
    ///
    /// # Errors
    /// `change` is not in dB.
    pub fn with_gain(self, change: &str) -> Result<Self, Error> {
        Ok(Self { gain: parsed(change, parse::change)?, ..self })
    }

    /// Sets the duty cycle to a share such as `10 %`.
    ///
    /// # Errors
    /// `share` is not a duty cycle.
    pub fn with_duty_cycle(self, share: &str) -> Result<Self, Error> {
        Ok(Self { duty_cycle: Some(parsed(share, parse::duty_cycle)?), ..self })
    }

    /// Puts every antenna at a distance such as `25 cm`.
    ///
    /// # Errors
    /// `distance` is not one.
    pub fn with_distance(self, distance: &str) -> Result<Self, Error> {
        Ok(Self { distance: Some(parsed(distance, parse::distance)?), ..self })
    }

    pub(super) fn changes_something(&self) -> bool {
        self.power.db() != 0.0
            || self.gain.db() != 0.0
            || self.duty_cycle.is_some()
            || self.distance.is_some()
    }

    /// The changed device, and what a reader must know to read its results.
    pub(super) fn apply(&self, device: &Device) -> (Device, Vec<&'static str>) {
        let (mut changed, mut notes) = (device.clone(), Vec::new());
        changed.occupational_distance.take_if(|_| self.distance.is_some());
        let elsewhere = Self { distance: self.distance, ..Self::default() };
        for radio in &mut changed.radios {
            let change =
                if self.radio.as_ref().is_none_or(|name| *name == radio.name) { self } else { &elsewhere };
            notes.extend(radio.modes.iter_mut().filter_map(|mode| change.apply_to(mode)));
        }
        if device.product.category == Some(Category::Portable)
            && self.distance.is_some_and(|distance| distance >= MOBILE_DISTANCE)
        {
            notes.push("The file declares a portable device, so it is judged as one at this distance too.");
        }
        notes.sort_unstable();
        notes.dedup();
        (changed, notes)
    }

    fn apply_to(&self, mode: &mut Mode) -> Option<&'static str> {
        let before = mode.distance;
        mode.distance = self.distance.unwrap_or(before);
        mode.has_distance |= self.distance.is_some();
        if let Some(charger) = &mut mode.charger {
            if self.power.db() > 0.0 {
                std::sync::Arc::make_mut(charger).readings.clear();
                return Some("A charger's readings do not hold for more power.");
            }
            return self.changes_something().then_some("A charger's readings are kept as they are.");
        }
        if mode.is_evaluated() {
            let is_longer = self.duty_cycle > Some(mode.duty_cycle.map_or(Ratio::ONE, DutyCycle::mean));
            if self.power.db() > 0.0 || self.gain.db() > 0.0 || is_longer || mode.distance < before {
                (mode.results, mode.level) = (Vec::new(), None);
                return Some(
                    "An evaluated result does not hold for more power, gain or duty cycle, or a shorter distance.",
                );
            }
            return self.changes_something().then_some("An evaluated result is kept as it is.");
        }
        mode.duty_cycle = self.duty_cycle.map(DutyCycle::Share).or(mode.duty_cycle);
        let level = mode.level.as_mut()?;
        // Another antenna on the same transmitter moves a radiated level, and leaves the conducted power.
        let moves_with_gain = level.kind != LevelKind::Power && self.gain.db() != 0.0;
        let radiated = if moves_with_gain { self.gain } else { Decibels::default() };
        level.chains.iter_mut().for_each(|(power, _)| *power = *power + self.power + radiated);
        mode.measured.iter_mut().for_each(|power| *power = *power + self.power);
        if moves_with_gain && mode.gains.is_empty() {
            mode.gains.push(Gain::default());
        }
        mode.gains.iter_mut().for_each(|gain| *gain = *gain + self.gain);
        moves_with_gain.then_some("A declared radiated level moves with the gain.")
    }
}

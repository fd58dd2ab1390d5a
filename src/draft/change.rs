//! Another power, gain, duty cycle or distance, written into a draft's values.

use super::owners::{self, Owner, items, items_mut, stated};
use super::shift;
use crate::assess::{Evaluation, WhatIf};
use crate::diagnostic::{Diagnostic, Error};
use crate::input::{Category, Editable, FileKind, LEVELS, LevelKind, Mode, modes_in_table};
use crate::rules::MOBILE_DISTANCE;
use crate::units::print::trimmed;
use crate::units::{Decibels, Distance, DutyCycle, Ratio, parse};
use serde_json::Value;

/// Whom a change is for.
#[derive(Clone, Copy, Default)]
pub struct Target<'a> {
    /// Empty for all.
    pub radios: &'a [String],
    pub mode: Option<&'a str>,
}

/// Whether a value is set as given, or only where the present one means more exposure.
#[derive(Clone, Copy, PartialEq)]
pub enum Setting {
    Exactly,
    OrSafer,
}

pub struct Change<'a> {
    file: &'a Editable,
    evaluation: &'a Evaluation,
    pub values: Value,
    pub notes: Vec<Diagnostic>,
}

impl Target<'_> {
    fn covers(&self, radio: &str) -> bool {
        self.radios.is_empty() || self.radios.iter().any(|name| name == radio)
    }
}

impl<'a> Change<'a> {
    pub fn new(file: &'a Editable, evaluation: &'a Evaluation) -> Self {
        Self { file, evaluation, values: file.values().clone(), notes: Vec::new() }
    }

    pub fn note(&mut self, message: impl Into<String>) {
        let note = Diagnostic::note("also-changed", message);
        self.notes.extend((!self.notes.contains(&note)).then_some(note));
    }

    fn modes(&self, target: Target<'a>) -> impl Iterator<Item = &'a Mode> + use<'a> {
        self.evaluation
            .device
            .radios
            .iter()
            .filter(move |radio| target.covers(&radio.name))
            .flat_map(|radio| &radio.modes)
    }

    /// The radios of `target`, in the order of the file.
    pub fn radios(&mut self, target: Target) -> Vec<&mut Owner> {
        let all = items_mut(self.values.get_mut("radios")).zip(&self.evaluation.device.radios);
        all.filter(|(_, radio)| target.covers(&radio.name)).map(|(owner, _)| owner).collect()
    }

    /// The positions in the file of the one mode of `target`. Empty if it is a whole radio, or no radio lists it
    /// beside others.
    fn meant(&self, target: Target) -> Vec<usize> {
        let mut radios = items(self.values.get("radios")).zip(&self.evaluation.device.radios);
        let Some((keys, radio)) = radios.find(|(_, radio)| target.covers(&radio.name)) else {
            return Vec::new();
        };
        let is_listed = radio.modes.len() > 1 && items(keys.get("modes")).count() == radio.modes.len();
        let is_meant = |&at: &usize| is_listed && target.mode == Some(&radio.modes[at].name);
        (0..radio.modes.len()).filter(is_meant).collect()
    }

    /// Writes the rows of each table of `target` into the file, where `is_needed` holds for one of them.
    fn take_in_tables(&mut self, target: Target, is_needed: impl Fn(&Owner) -> bool) -> Result<(), Error> {
        let device = &self.evaluation.device;
        let files = || device.files.iter().filter(|file| file.kind == FileKind::Table);
        for (index, radio) in device.radios.iter().enumerate().filter(|(_, radio)| target.covers(&radio.name))
        {
            let Some(keys) = items_mut(self.values.get_mut("radios")).nth(index) else { continue };
            let Some(table) = owners::table(keys).map(str::to_owned) else { continue };
            let tables = files().map(|file| (file.name.clone(), file.bytes.clone())).collect();
            let (modes, doubts) = modes_in_table(self.file, index, tables)?;
            if modes.iter().filter_map(Value::as_object).any(&is_needed) {
                keys.insert("modes".into(), modes.into());
                keys.retain(|key, _| key != "sheet" && key != "columns");
                self.note(format!(
                    "The modes of {} now stand in the device file, and {table} is no longer read.",
                    radio.name
                ));
                self.notes.extend(doubts);
            }
        }
        Ok(())
    }

    /// Moves the figures under `keys`.
    fn shift(
        &mut self,
        target: Target,
        keys: &[&str],
        by: Decibels,
        read: shift::Reading,
    ) -> Result<(), Error> {
        self.take_in_tables(target, |mode| keys.iter().any(|key| mode.contains_key(*key)))?;
        let shift = |owner: &mut Owner| {
            owner.iter_mut().filter(|(key, _)| keys.contains(&key.as_str())).try_for_each(|(key, value)| {
                if key != "antennas" {
                    return shift::moved(value, by, read);
                }
                shift::moved_antennas(value, by)
            })
        };
        let meant = self.meant(target);
        Ok(self.radios(target).into_iter().try_for_each(|radio| owners::each(radio, &meant, keys, shift))?)
    }

    /// An existing result is never scaled, so it cannot stand beside more exposure.
    fn require_results_to_hold(
        &mut self,
        target: Target<'a>,
        is_more: impl Fn(&Mode) -> bool,
    ) -> Result<(), Error> {
        for mode in self.modes(target).filter(|mode| mode.is_evaluated()) {
            if is_more(mode) {
                let message = format!("the measured result of {} does not hold for more exposure", mode.name);
                return Err(Diagnostic::error("conflict", message)
                    .with_hint("choose another radio, or remove that result")
                    .into());
            }
            self.note("A measured result stays as it is: evaluate again after the change.");
        }
        Ok(())
    }

    pub fn power(&mut self, target: Target<'a>, by: Decibels) -> Result<(), Error> {
        self.require_results_to_hold(target, |_| by.db() > 0.0)?;
        // A SAR is scaled by the tune-up power, so a lower one would lower a measurement.
        if self.modes(target).flat_map(|mode| &mode.results).any(|result| result.as_measured) {
            let error = Diagnostic::error("conflict", "a measured SAR is scaled by this power");
            return Err(error.with_hint("change the power by hand, or choose another radio").into());
        }
        self.shift(target, &LEVELS.map(|(key, _)| key), by, shift::level)?;
        // No figure that nobody measured goes into a report, and none that counts is dropped.
        let sources = self.evaluation.sources.iter();
        if sources.filter(|source| target.covers(&source.radio)).any(|source| source.measured_is_higher) {
            self.note("A measured power above the tune-up maximum stays, and counts: measure again after the change.");
        } else if self.modes(target).any(|mode| !mode.measured.is_empty()) {
            let meant = self.meant(target);
            for radio in self.radios(target) {
                let meant = if stated(radio, "measured").is_none() { &meant[..] } else { &[] };
                owners::each(radio, meant, &[], |owner| Ok::<_, Error>(_ = owner.shift_remove("measured")))?;
            }
            self.note("The measured powers no longer hold, and are removed.");
        }
        Ok(())
    }

    /// Another antenna on the same transmitter, which moves a radiated level too.
    pub fn gain(&mut self, target: Target<'a>, by: Decibels) -> Result<(), Error> {
        self.require_results_to_hold(target, |_| by.db() > 0.0)?;
        let is_radiated =
            |mode: &&Mode| mode.level.as_ref().is_some_and(|level| level.kind != LevelKind::Power);
        if self.modes(target).filter(is_radiated).any(|mode| mode.gains.is_empty()) {
            let error = Diagnostic::error("missing-key", "a radiated level has no `gain` to change");
            return Err(error.with_hint("give its antenna's gain, or choose another radio").into());
        }
        self.shift(target, &["gain", "antennas"], by, shift::gain)?;
        if self
            .modes(target)
            .any(|mode| is_radiated(&mode) && target.mode.is_none_or(|name| name == mode.name))
        {
            self.shift(target, &["eirp", "erp", "field_strength"], by, shift::level)?;
            self.note("A declared radiated level moves with the gain.");
        }
        Ok(())
    }

    pub fn duty_cycle(&mut self, target: Target<'a>, share: Ratio, setting: Setting) -> Result<(), Error> {
        let is_raised = |mode: &Mode| mode.duty_cycle.map_or(Ratio::ONE, DutyCycle::mean) < share;
        self.require_results_to_hold(target, |mode| setting == Setting::Exactly && is_raised(mode))?;
        let stays = |owner: &Owner| {
            let own = owners::text(owner, "duty_cycle").and_then(|text| parse::duty_cycle(text).ok());
            setting == Setting::OrSafer && own.is_some_and(|own| own <= share)
        };
        let is_whole = |owner: &Owner| stated(owner, "duty_cycle").is_none();
        self.take_in_tables(target, |mode| target.mode.is_some() || !is_whole(mode) && !stays(mode))?;
        let meant = self.meant(target);
        for radio in self.radios(target).into_iter().filter(|radio| stated(radio, "charger").is_none()) {
            // The first is the radio, or the one mode that is meant. Other modes follow their radio.
            let mut is_first = true;
            owners::each(radio, &meant, &["duty_cycle"], |owner| {
                if !stays(owner) && (is_first || !meant.is_empty() || !is_whole(owner)) {
                    owner.insert("duty_cycle".into(), format!("{} %", trimmed(share.percent(), 6)).into());
                }
                is_first = false;
                Ok::<_, Error>(())
            })?;
        }
        self.note("A duty cycle counts only if the radio itself enforces it.");
        Ok(())
    }

    /// Moves the antennas of `target`. Where it takes its distance from `exposure`, so do all others that do.
    pub fn distance(
        &mut self,
        target: Target<'a>,
        distance: Distance,
        setting: Setting,
    ) -> Result<(), Error> {
        self.require_results_to_hold(target, |mode| setting == Setting::Exactly && distance < mode.distance)?;
        let is_off = |owner: &Owner| {
            let own = owners::text(owner, "distance").and_then(|text| parse::distance(text).ok());
            own.map(|own| setting == Setting::Exactly || own < distance)
        };
        let words = Value::from(format!("{} cm", trimmed(distance.cm(), 6)));
        self.take_in_tables(target, |mode| is_off(mode) == Some(true))?;
        let mut is_shared = target.radios.is_empty();
        for radio in self.radios(target) {
            let has_own = |owner: &Owner| stated(owner, "distance").is_some();
            let modes: Vec<_> = items(radio.get("modes")).collect();
            is_shared |= !has_own(radio) && (modes.is_empty() || !modes.into_iter().all(has_own));
            owners::each(radio, &[], &[], |owner| {
                owner.extend((is_off(owner) == Some(true)).then(|| ("distance".to_owned(), words.clone())));
                Ok::<_, Error>(())
            })?;
        }
        let exposure = is_shared.then(|| owners::section(&mut self.values, "exposure")).flatten();
        if let Some(exposure) = exposure.filter(|exposure| is_off(exposure) != Some(false)) {
            exposure.insert("distance".into(), words);
        }
        if distance >= MOBILE_DISTANCE && self.evaluation.device.product.category == Some(Category::Portable)
        {
            owners::section(&mut self.values, "device").map(|device| device.shift_remove("category"));
            self.note("The device is no longer declared portable.");
        }
        Ok(())
    }

    pub fn what_if(&mut self, what_if: &'a WhatIf) -> Result<(), Error> {
        let target = Target { radios: what_if.radio.as_slice(), mode: None };
        if what_if.power.db() != 0.0 {
            self.power(target, what_if.power)?;
        }
        if what_if.gain.db() != 0.0 {
            self.gain(target, what_if.gain)?;
        }
        if let Some(share) = what_if.duty_cycle {
            self.duty_cycle(target, share, Setting::Exactly)?;
        }
        if let Some(distance) = what_if.distance {
            self.distance(Target::default(), distance, Setting::Exactly)?;
            owners::section(&mut self.values, "exposure")
                .map(|keys| keys.shift_remove("occupational_distance"));
        }
        Ok(())
    }
}

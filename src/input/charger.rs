//! A radio that is a wireless charger.

use super::device::Mode;
use super::keys;
use super::node::Node;
use super::radios::name_key;
use super::reader::{Fields, Reader, present};
use crate::diagnostic::Diagnostic;
use crate::rules::survey::{Charger, Position, Reading};
use crate::units::parse::{self, ParseError};
use crate::units::{ElectricField, Exposure, MagneticField};
use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

const MOST_READINGS: usize = 2000;
const MOST_COILS: u32 = 1000;

/// Keys of a radio that would be judged in place of the readings.
const RIVALS: [&str; 3] = ["modes", "evaluated", "measured_sar"];
/// Keys of a radio that say nothing about a coil's fields.
const IDLE: [&str; 13] = [
    "power",
    "eirp",
    "erp",
    "field_strength",
    "bandwidth",
    "tolerance",
    "measured",
    "gain",
    "antennas",
    "mimo",
    "cable_loss",
    "duty_cycle",
    "service_limit",
];

/// A field, where any complaint about its unit names the units that fit.
fn field<T>(text: &str, pick: fn(Exposure) -> Option<T>, name: &str, hint: &str) -> Result<T, ParseError> {
    match parse::exposure(text) {
        Ok(exposure) => pick(exposure).ok_or_else(|| ParseError::new(format!("is not {name} field"), hint)),
        Err(error) if error.problem.contains("range") => Err(ParseError::new(
            error.problem,
            "a reading is above 0: give the probe's floor if it shows nothing",
        )),
        Err(error) => Err(ParseError { hint: hint.to_owned(), ..error }),
    }
}

fn electric(text: &str) -> Result<ElectricField, ParseError> {
    let pick = |exposure| if let Exposure::Electric(field) = exposure { Some(field) } else { None };
    field(text, pick, "an electric", "write it like `1.2 V/m`")
}

fn magnetic(text: &str) -> Result<MagneticField, ParseError> {
    let pick = |exposure| if let Exposure::Magnetic(field) = exposure { Some(field) } else { None };
    field(text, pick, "a magnetic", "write it like `0.25 A/m` or `0.31 µT`")
}

fn coils(text: &str) -> Result<u32, ParseError> {
    let count = text.parse().ok().filter(|count| (1..=MOST_COILS).contains(count));
    count.ok_or_else(|| ParseError::new("is not a number of coils", "write a whole number, like `coils: 2`"))
}

impl Reader {
    fn reading(&mut self, node: &Node) -> Option<Reading> {
        let fields = self.section(node, &keys::READING);
        if fields.get("e").or(fields.get("h")).is_none() && !fields.has_unknown {
            let hint = "add `e`, `h` or both, like `h: 0.25 A/m`";
            self.error("missing-key", &node.place, "this reading has no field", hint);
        }
        let position = self.choice(fields.get("position"), Position::NAMES, Position::ALL);
        let distance = self.parsed(fields.get("distance"), parse::distance);
        let (electric, magnetic) =
            (self.parsed(fields.get("e"), electric), self.parsed(fields.get("h"), magnetic));
        let mode = self.text(fields.get("mode")).unwrap_or_default();
        Some(Reading { mode, position: position?, distance: distance?, electric, magnetic })
    }

    fn readings(&mut self, node: &Node, mode: Option<&Mode>, folder: &Path) -> Vec<Reading> {
        let nodes = match node.text() {
            Some(_) => self.table_readings(node, mode.map_or(&[], |mode| &mode.bands), folder),
            None => present(Some(node)).cloned().collect(),
        };
        if nodes.len() > MOST_READINGS {
            let message = format!("there are more than {MOST_READINGS} readings");
            self.error("too-large", &node.place, message, "list the highest of each position");
            return Vec::new();
        }
        let mut readings: Vec<Reading> = nodes.iter().filter_map(|node| self.reading(node)).collect();
        let mut spellings = HashMap::new();
        for reading in &mut readings {
            reading.mode =
                spellings.entry(name_key(&reading.mode)).or_insert_with(|| reading.mode.clone()).clone();
        }
        readings
    }

    /// Gives the one mode of a radio with `charger` its readings, in place of any power and gain.
    pub(super) fn fit_charger(&mut self, radio: &Fields, modes: &mut Vec<Mode>, folder: &Path) {
        let Some(node) = radio.get("charger") else { return };
        for (key, rival) in RIVALS.into_iter().filter_map(|key| Some((key, radio.get(key)?))) {
            let hint = match key {
                "modes" => {
                    "list every frequency under `frequency`, and name each state under a reading's `mode`"
                }
                _ => "keep one of the two",
            };
            self.error("conflict", &rival.place, format!("`{key}` does not go with `charger`"), hint);
        }
        for (key, idle) in IDLE.into_iter().filter_map(|key| Some((key, radio.get(key)?))) {
            let warning = Diagnostic::warning("key-unused", format!("`{key}` is not used for a charger"));
            self.report(warning.with_hint("remove it: the readings and `coil_power` decide").at(&idle.place));
        }
        // A gain that changes with frequency has split the mode.
        let bands = modes.iter().flat_map(|mode| &mode.bands).copied().collect();
        modes.truncate(1);
        if let Some(mode) = modes.first_mut() {
            mode.bands = bands;
        }
        let fields = self.section(node, &keys::CHARGER);
        let coil_power = self.parsed(fields.get("coil_power"), parse::power);
        let coils = self.parsed(fields.get("coils"), coils).unwrap_or(1);
        let readings = fields.get("readings").map(|node| self.readings(node, modes.first(), folder));
        let (Some(mode), Some(coil_power)) = (modes.first_mut(), coil_power) else { return };
        mode.charger = Some(Arc::new(Charger { coil_power, coils, readings: readings.unwrap_or_default() }));
        mode.places.level = fields.place_of("readings");
        (mode.level, mode.mimo, mode.cable_loss, mode.duty_cycle, mode.service_limit) = Default::default();
        (mode.measured, mode.gains, mode.antennas, mode.gain_is_open) = Default::default();
    }
}

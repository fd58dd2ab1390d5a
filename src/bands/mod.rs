//! Band names and channel numbers to frequencies.

mod cellular;
mod name;
mod operating_bands;
mod reading;
mod short_range;

use crate::units::{Band, Frequency};
use name::Name;
pub use name::Technology;
use reading::Certainty;
use short_range::{GHZ_2, GHZ_5, ISM, SUB_GHZ};

/// One channel. Whole kilohertz keep its megahertz free of rounding errors.
fn at_khz(khz: f64) -> Band {
    Band::mhz(khz / 1e3, khz / 1e3)
}

/// Everywhere that a technology is used.
fn reach(technology: Technology) -> Vec<Band> {
    match technology.family() {
        Technology::Bluetooth => vec![ISM],
        Technology::Ieee802154 => vec![ISM, SUB_GHZ],
        Technology::Wifi => vec![ISM, SUB_GHZ, Band::mhz(3650.0, 7125.0), Band::mhz(45_000.0, 71_000.0)],
        Technology::Lora => vec![Band::mhz(137.0, 1020.0), ISM],
        Technology::Nfc => vec![Band::mhz(13.0, 14.0)],
        Technology::Uwb => vec![Band::mhz(3100.0, 10_600.0)],
        _ => vec![Band::mhz(400.0, 71_000.0)],
    }
}

/// Where a mode with these names may lie, uplink or downlink. Empty where the names say nothing.
pub fn implied(radio: &str, mode: &str) -> Vec<Band> {
    let (radio, mode) = (Name::parse(radio), Name::parse(mode));
    let says = |family| radio.named.iter().chain(&mode.named).any(|own| own.family() == family);
    let is_cellular = says(Technology::Cellular) && !says(Technology::Wifi);
    let of = |name: &Name| {
        let numbers = name.numbers.iter().filter(|_| is_cellular).chain(&name.gsm);
        let whole = name.by_ghz.iter().filter(|(band, is_plain)| *is_plain && [GHZ_2, GHZ_5].contains(band));
        let wifi = name.u_nii.iter().chain(whole.map(|(band, _)| band)).map(|band| band.reach);
        let bands: Vec<Band> = numbers.copied().flat_map(cellular::reach).chain(wifi).collect();
        if bands.is_empty() { name.named.iter().copied().flat_map(reach).collect() } else { bands }
    };
    Some(of(&mode)).filter(|bands| !bands.is_empty()).unwrap_or_else(|| of(&radio))
}

/// The families of the technologies that `name` names.
pub fn families(name: &str) -> Vec<Technology> {
    Name::parse(name).technologies.into_iter().map(Technology::family).collect()
}

/// Whether the middle of `band` lies in one of `ranges`.
pub fn fits(ranges: &[Band], band: Band) -> bool {
    let middle = Frequency::from_mhz(f64::midpoint(band.low.mhz(), band.high.mhz()));
    ranges.iter().any(|range| range.contains(middle) || band.low < range.low && range.high < band.high)
}

#[derive(Debug, Clone, PartialEq)]
pub struct Found {
    pub bands: Vec<Band>,
    /// The names fit several bands, or disagree.
    pub is_ambiguous: bool,
}

/// The frequencies that the names give a device that states none: a channel's centre, or a band's uplink.
///
/// The mode's words win, and the radio's give context.
pub fn transmit(radio: &str, mode: &str) -> Option<Found> {
    let reading = reading::read(&Name::parse(radio), &Name::parse(mode))?;
    Some(Found { is_ambiguous: reading.certainty != Certainty::Sure, bands: reading.bands })
}

/// Whether `stated` has a part of `band`, or lists channels close by on both sides of it.
fn covers(stated: &[Band], band: Band) -> bool {
    const CLOSE: f64 = 1.1;
    let has = |low: f64, high: f64| stated.iter().any(|own| own.low.mhz() <= high && low <= own.high.mhz());
    let (low, high) = (band.low.mhz(), band.high.mhz());
    has(low / CLOSE, high) && has(low, high * CLOSE)
}

/// The frequencies that the names give and that `stated` leaves out. Empty if the two can agree.
pub fn left_out(radio: &str, mode: &str, stated: &[Band]) -> Vec<Band> {
    let Some(reading) = reading::read(&Name::parse(radio), &Name::parse(mode)) else { return Vec::new() };
    let (covered, missing): (Vec<Band>, Vec<Band>) =
        reading.bands.iter().partition(|band| covers(stated, **band));
    let is_plausible = || {
        let ranges = implied(radio, mode);
        missing.iter().all(|band| band.low < band.high) && stated.iter().all(|band| fits(&ranges, *band))
    };
    let agrees = match reading.certainty {
        Certainty::Guess => true,
        Certainty::Several if !covered.is_empty() || is_plausible() => true,
        _ => covered.is_empty() && reading.elsewhere.iter().any(|band| covers(stated, *band)),
    };
    if agrees { Vec::new() } else { missing }
}

#[cfg(test)]
mod tests;

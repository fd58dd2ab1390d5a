//! The named antennas of a device as declared, each once for each range that has its own gain.

use super::antennas::span;
use crate::input::{Device, Mode};
use crate::units::{Band, Decibels, Gain};
use serde::Serialize;

#[derive(Debug, Clone, Serialize)]
pub struct DeclaredAntenna {
    pub name: String,
    pub radios: Vec<String>,
    /// The frequencies at which some mode uses it.
    pub band_text: String,
    pub gains_dbi: Vec<Gain>,
    pub cable_loss_db: Option<Decibels>,
}

/// One mode's use of one antenna.
struct Use<'a> {
    name: &'a str,
    band: Band,
    gains: &'a [Gain],
    cable_loss: Option<Decibels>,
}

fn uses(mode: &Mode) -> Vec<Use<'_>> {
    let Some(band) = span(&mode.bands) else { return Vec::new() };
    if mode.antennas.iter().all(|antenna| antenna.name.is_none()) {
        let name = mode.antenna.as_deref().filter(|_| !mode.gains.is_empty());
        return name
            .map(|name| Use { name, band, gains: &mode.gains, cable_loss: mode.cable_loss })
            .into_iter()
            .collect();
    }
    let mut uses = Vec::new();
    for antenna in mode.antennas.iter() {
        let Some(name) = antenna.name.as_deref() else { continue };
        let cable_loss = antenna.cable_loss.or(mode.feed.cable_loss);
        uses.extend(antenna.ranges_in(band).map(|(range, gains)| {
            let band = Band { low: band.low.max(range.low), high: band.high.min(range.high) };
            Use { name, band, gains, cable_loss }
        }));
    }
    uses
}

pub fn declared(device: &Device) -> Vec<DeclaredAntenna> {
    let mut all: Vec<(usize, Use)> = Vec::new();
    for (number, radio) in device.radios.iter().enumerate() {
        all.extend(radio.modes.iter().flat_map(uses).map(|own| (number, own)));
    }
    all.sort_by(|(_, a), (_, b)| {
        (a.gains.len(), a.name)
            .cmp(&(b.gains.len(), b.name))
            .then(a.band.low.mhz().total_cmp(&b.band.low.mhz()))
    });
    let alike =
        all.chunk_by(|(_, a), (_, b)| (a.name, a.gains, a.cable_loss) == (b.name, b.gains, b.cable_loss));
    let line = |run: &[(usize, Use)]| {
        let (first, bands) = (&run.first()?.1, run.iter().map(|(_, own)| own.band).collect::<Vec<_>>());
        let radios: std::collections::BTreeSet<usize> = run.iter().map(|(radio, _)| *radio).collect();
        Some(DeclaredAntenna {
            name: first.name.to_owned(),
            radios: radios.into_iter().map(|radio| device.radios[radio].name.clone()).collect(),
            band_text: span(&bands)?.to_string(),
            gains_dbi: first.gains.to_vec(),
            cable_loss_db: first.cable_loss,
        })
    };
    alike.filter_map(line).collect()
}

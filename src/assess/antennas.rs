//! The greatest antenna gain that a user manual may allow: one figure for each band of a radio.

use super::Source;
use crate::units::{Band, Decibels, DutyCycle, Gain, Ratio};
use serde::Serialize;
use std::collections::HashMap;
use std::sync::Arc;

/// The antennas allowed for one radio, or for its modes in one band.
#[derive(Debug, Clone, Serialize)]
pub struct Antenna {
    pub radio: String,
    pub mode: String,
    pub band_text: String,
    /// The gain of each antenna that a user fits, which is not that of the array.
    pub gains_dbi: Vec<Gain>,
    pub cable_loss_db: Option<Decibels>,
}

const MOST_NAMES: usize = 3;

fn net_gain(source: &Source) -> f64 {
    source.gain_dbi.unwrap_or_default().dbi() - source.cable_loss_db.unwrap_or_default().db()
}

/// In a window of any length, since each rule set has its own. A short one may hold nothing but a burst.
fn is_as_busy(other: Option<DutyCycle>, duty: Option<DutyCycle>) -> bool {
    let peak = if let Some(DutyCycle::Share(share)) = duty { share } else { Ratio::ONE };
    other == duty || other.map_or(Ratio::ONE, DutyCycle::mean) >= peak
}

/// Whether the result of `other` also shows that `source` passes with the antenna of `other`.
fn covers(other: &Source, source: &Source) -> bool {
    let spanned =
        |band: &Band| other.bands.iter().any(|wide| wide.contains(band.low) && wide.contains(band.high));
    other.tune_up_mw >= source.tune_up_mw
        && is_as_busy(other.declared_duty, source.declared_duty)
        && (other.body, other.distance_cm, other.mimo) == (source.body, source.distance_cm, source.mimo)
        && other.existing.exposure.or(source.existing.exposure).is_none()
        && source.bands.iter().all(spanned)
}

/// The source with the highest gain that is shown to hold for all of `modes`.
fn allowed<'a>(modes: &[&'a Source]) -> Option<&'a Source> {
    let mut rising: Vec<_> = modes.iter().map(|&source| (net_gain(source), source)).collect();
    rising.sort_by(|a, b| a.0.total_cmp(&b.0));
    let is_covered = |gain: f64, source| {
        rising.iter().rev().take_while(|other| other.0 > gain).any(|other| covers(other.1, source))
    };
    rising.iter().find(|&&(gain, source)| !is_covered(gain, source)).map(|&(_, source)| source)
}

/// From the lowest frequency of `bands` to the highest.
pub fn span(bands: &[Band]) -> Option<Band> {
    bands.iter().copied().reduce(|a, b| Band { low: a.low.min(b.low), high: a.high.max(b.high) })
}

/// Modes that share frequencies and their number of antennas, in the order of the file.
fn by_band<'a>(modes: &[&'a Source]) -> Vec<(Band, Vec<&'a Source>)> {
    let mut spans: Vec<_> = modes
        .iter()
        .zip(0..)
        .filter_map(|(&source, index)| Some((source.antenna_gains_dbi.len(), span(&source.bands)?, index)))
        .collect();
    spans.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.low.mhz().total_cmp(&b.1.low.mhz())));
    let mut bands: Vec<(usize, Band, Vec<usize>)> = Vec::new();
    for (count, span, index) in spans {
        match bands.last_mut().filter(|last| last.0 == count && last.1.contains(span.low)) {
            Some((_, band, members)) => {
                band.high = band.high.max(span.high);
                members.push(index);
            }
            None => bands.push((count, span, vec![index])),
        }
    }
    bands.sort_by_key(|(_, _, members)| members.iter().copied().min());
    bands
        .into_iter()
        .map(|(_, band, members)| (band, members.into_iter().map(|index| modes[index]).collect()))
        .collect()
}

/// One line for a radio whose modes share their antennas, or else one for each band.
pub fn antennas(modes: &[Arc<Source>]) -> Vec<Antenna> {
    let declared: Vec<&Source> = modes
        .iter()
        .map(Arc::as_ref)
        .filter(|source| !source.gain_assumed && !source.antenna_gains_dbi.is_empty())
        .collect();
    let line = |source: &Source, mode: String, band_text: String| Antenna {
        radio: source.radio.clone(),
        mode,
        band_text,
        gains_dbi: source.antenna_gains_dbi.clone(),
        cable_loss_db: source.cable_loss_db,
    };
    let named = |(band, members): (Band, Vec<&Source>)| {
        let names = members.iter().take(MOST_NAMES).map(|source| &*source.mode);
        let names: Vec<&str> = names.chain((members.len() > MOST_NAMES).then_some("…")).collect();
        let band_text = if let [only] = members[..] { only.band_text.clone() } else { band.to_string() };
        Some(line(allowed(&members)?, names.join(", "), band_text))
    };
    let mut lines: Vec<Antenna> = by_band(&declared).into_iter().filter_map(named).collect();
    if lines.windows(2).all(|pair| {
        (&pair[0].gains_dbi, pair[0].cable_loss_db) == (&pair[1].gains_dbi, pair[1].cable_loss_db)
    }) {
        lines.truncate(1);
        lines.iter_mut().for_each(|line| (line.mode, line.band_text) = Default::default());
    }
    lines
}

/// The lines of one radio that allow the same antennas, as one line with all of their bands.
pub fn merged(lines: &[Antenna]) -> Vec<Antenna> {
    let (mut merged, mut places) = (Vec::<Antenna>::new(), HashMap::new());
    for line in lines {
        let figures =
            line.gains_dbi.iter().map(|gain| gain.dbi()).chain([line.cable_loss_db.unwrap_or_default().db()]);
        let place = *places
            .entry((&line.radio, figures.map(f64::to_bits).collect::<Vec<_>>()))
            .or_insert(merged.len());
        match merged.get_mut(place) {
            Some(earlier) => earlier.band_text += &format!(", {}", line.band_text),
            None => merged.push(Antenna { mode: String::new(), ..line.clone() }),
        }
    }
    merged
}

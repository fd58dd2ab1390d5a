//! The conditions of use that the results rest on, for the report's conclusion and the user manual.

use super::{Assessment, Source};
use crate::input::{Category, Device};
use crate::rules::{Body, MOBILE_DISTANCE, Remark};
use crate::units::{Distance, Gain};
use serde::Serialize;
use std::sync::Arc;

#[derive(Debug, Clone, Serialize)]
pub struct Usage {
    /// As judged: closer than 20 cm is portable, whatever was declared.
    pub category: Category,
    pub nearest_cm: Distance,
    /// The greatest evaluated distance. Keeping it from every antenna keeps every result valid.
    pub distance_cm: Distance,
    /// Every source was evaluated at 5 mm or less, which stands for contact.
    pub touches_body: bool,
    /// Some source was evaluated for hands, wrists, feet or ankles only.
    pub extremity: bool,
    pub together: Vec<String>,
    pub together_assumed: bool,
    pub antennas: Vec<Antenna>,
    pub radios: usize,
    pub markets: Vec<&'static str>,
    /// Every remark on any result.
    pub remarks: Vec<Remark>,
    /// The distance from which a device is mobile.
    pub mobile_cm: Distance,
}

/// The greatest gain evaluated for one radio in one band.
#[derive(Debug, Clone, Serialize)]
pub struct Antenna {
    pub radio: String,
    pub band_text: String,
    pub gain_dbi: Gain,
}

impl Usage {
    pub fn new(device: &Device, sources: &[Arc<Source>], assessments: &[Assessment]) -> Self {
        let distances = || sources.iter().map(|source| source.distance_cm);
        let nearest_cm = distances().reduce(Distance::min).unwrap_or_default();
        let distance_cm = distances().reduce(Distance::max).unwrap_or_default();
        let declared = device.product.category.unwrap_or(Category::Mobile);
        let groups = assessments.first().map_or(&[][..], |assessment| &assessment.simultaneous);
        Self {
            category: if nearest_cm < MOBILE_DISTANCE { Category::Portable } else { declared },
            nearest_cm,
            distance_cm,
            touches_body: distance_cm <= Distance::from_mm(5.0),
            extremity: sources.iter().any(|source| source.body == Body::Extremity),
            together: groups.iter().map(|group| group.name.clone()).collect(),
            together_assumed: device.simultaneous.is_none() && device.radios.len() > 1,
            antennas: sources.chunk_by(|a, b| a.radio == b.radio).flat_map(antennas).collect(),
            radios: device.radios.len(),
            markets: distinct(assessments.iter().map(|assessment| assessment.market)),
            remarks: distinct(
                assessments
                    .iter()
                    .flat_map(|assessment| &assessment.rows)
                    .flat_map(|row| row.remarks.iter().copied()),
            ),
            mobile_cm: MOBILE_DISTANCE,
        }
    }
}

fn distinct<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    items.for_each(|item| kept.extend((!kept.contains(&item)).then_some(item)));
    kept
}

/// One line for a radio whose modes share a gain, or else one for each band.
fn antennas(modes: &[Arc<Source>]) -> Vec<Antenna> {
    let declared = || modes.iter().filter(|source| !source.gain_assumed);
    // The antenna that a user fits has its own gain, not the array's.
    let own_gain = |source: &Source| source.antenna_gains_dbi.iter().copied().reduce(Gain::max);
    let uniform =
        declared().all(|source| modes.first().is_some_and(|first| own_gain(first) == own_gain(source)));
    let mut antennas: Vec<Antenna> = Vec::new();
    let mut seen = std::collections::HashSet::new();
    for source in declared() {
        let band_text = if uniform { String::new() } else { source.band_text.clone() };
        let Some(gain_dbi) = own_gain(source) else { continue };
        if seen.insert((band_text.clone(), gain_dbi.dbi().to_bits())) {
            antennas.push(Antenna { radio: source.radio.clone(), band_text, gain_dbi });
        }
    }
    antennas
}

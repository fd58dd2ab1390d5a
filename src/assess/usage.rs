//! The conditions of use that the results rest on, for the report's conclusion and the user manual.

use super::{Assessment, Source};
use crate::input::{Category, Device};
use crate::rules::{Body, MOBILE_DISTANCE, Remark};
use crate::units::{Decibels, Distance, Gain};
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

/// The antennas evaluated for one radio, or for one of its modes.
#[derive(Debug, Clone, Serialize)]
pub struct Antenna {
    pub radio: String,
    pub mode: String,
    pub band_text: String,
    /// The gain of each antenna that a user fits, which is not that of the array.
    pub gains_dbi: Vec<Gain>,
    pub cable_loss_db: Option<Decibels>,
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

/// One line for a radio whose modes share their antennas, or else one for each mode.
fn antennas(modes: &[Arc<Source>]) -> Vec<Antenna> {
    let declared: Vec<_> =
        modes.iter().filter(|source| !source.gain_assumed && !source.antenna_gains_dbi.is_empty()).collect();
    let uniform = declared.windows(2).all(|pair| {
        pair[0].antenna_gains_dbi == pair[1].antenna_gains_dbi
            && pair[0].cable_loss_db == pair[1].cable_loss_db
    });
    let antenna = |source: &&Arc<Source>| Antenna {
        radio: source.radio.clone(),
        mode: if uniform { String::new() } else { source.mode.clone() },
        band_text: if uniform { String::new() } else { source.band_text.clone() },
        gains_dbi: source.antenna_gains_dbi.clone(),
        cable_loss_db: source.cable_loss_db,
    };
    declared.iter().take(if uniform { 1 } else { declared.len() }).map(antenna).collect()
}

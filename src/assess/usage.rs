//! The conditions of use that the results rest on, for the report's conclusion and the user manual.

use super::antennas::{Antenna, antennas};
use super::prepared::Prepared;
use super::source::Timing;
use super::{Assessment, Source};
use crate::input::{Category, Device};
use crate::rules::{Body, MOBILE_DISTANCE, Remark};
use crate::units::Distance;
use serde::Serialize;
use std::collections::HashSet;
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
    /// Some radios were not evaluated together, so the results hold only while they are not on together.
    pub some_apart: bool,
    /// The radios that are in no group, where others are.
    pub alone: Vec<String>,
    /// A device that passes as declared is not shown to pass at this greater distance.
    pub holds_below_cm: Option<Distance>,
    pub antennas: Vec<Antenna>,
    /// For each source, its bursts, if the averaging window of any rule set makes them matter.
    pub timings: Vec<Option<Timing>>,
    pub radios: usize,
    pub markets: Vec<&'static str>,
    /// Every remark on any result.
    pub remarks: Vec<Remark>,
    /// The distance from which a device is mobile.
    pub mobile_cm: Distance,
}

impl Usage {
    pub fn new(
        device: &Device,
        prepared: &Prepared,
        sources: &[Arc<Source>],
        assessments: &[Assessment],
    ) -> Self {
        let distances = || sources.iter().map(|source| source.distance_cm);
        let nearest_cm = distances().reduce(Distance::min).unwrap_or_default();
        let distance_cm = distances().reduce(Distance::max).unwrap_or_default();
        let declared = device.product.category.unwrap_or(Category::Mobile);
        let groups = assessments.first().map_or(&[][..], |assessment| &assessment.simultaneous);
        let touches_body = distance_cm <= Distance::from_mm(5.0);
        let names_a_distance = !touches_body && assessments.iter().all(|assessment| assessment.pass);
        let reaches = device
            .rules
            .iter()
            .filter(|_| names_a_distance)
            .filter_map(|choice| prepared.first_failing_handover(choice));
        let radios = device.radios.len();
        Self {
            category: if nearest_cm < MOBILE_DISTANCE { Category::Portable } else { declared },
            nearest_cm,
            distance_cm,
            touches_body,
            extremity: sources.iter().any(|source| source.body == Body::Extremity),
            together: groups.iter().map(|group| group.name.clone()).collect(),
            together_assumed: device.simultaneous.is_none() && device.radios.len() > 1,
            some_apart: radios > 1 && groups.iter().all(|group| group.members.len() < radios),
            alone: ungrouped(device),
            holds_below_cm: reaches.reduce(Distance::min),
            antennas: sources.chunk_by(|a, b| a.radio == b.radio).flat_map(antennas).collect(),
            timings: (0..sources.len())
                .map(|index| assessments.iter().find_map(|each| each.rows.get(index)?.source.timing))
                .collect(),
            radios,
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

fn ungrouped(device: &Device) -> Vec<String> {
    let grouped: HashSet<&usize> = device.simultaneous.iter().flatten().flatten().collect();
    let others =
        device.radios.iter().enumerate().filter(|(index, _)| !grouped.is_empty() && !grouped.contains(index));
    others.map(|(_, radio)| radio.name.clone()).collect()
}

fn distinct<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    items.for_each(|item| kept.extend((!kept.contains(&item)).then_some(item)));
    kept
}

//! The conditions of use that the results rest on, for the report's conclusion and the user manual.

use super::antenna_list::{self, DeclaredAntenna};
use super::antennas::{Antenna, antennas, merged};
use super::prepared::Prepared;
use super::scope::Scope;
use super::source::Timing;
use super::{Assessment, Source};
use crate::distinct::distinct;
use crate::input::{Category, Device, Member};
use crate::rules::{Body, MOBILE_DISTANCE, Method, Remark};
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
    /// In a report on both populations, the workers' own distance.
    pub occupational_distance_cm: Option<Distance>,
    /// Every source was evaluated at 5 mm or less, which stands for contact.
    pub touches_body: bool,
    /// No distance is given, since no method used needs one.
    pub any_distance: bool,
    /// Some source was evaluated for hands, wrists, feet or ankles only.
    pub extremity: bool,
    pub together: Vec<String>,
    pub together_assumed: bool,
    /// Some radios were not evaluated together, so the results hold only while they are not on together.
    pub some_apart: bool,
    /// The radios, or modes, that are in no group, where others are.
    pub alone: Vec<String>,
    /// A device that passes as declared is not shown to pass at this greater distance.
    pub holds_below_cm: Option<Distance>,
    pub antennas: Vec<Antenna>,
    pub antennas_by_gain: Vec<Antenna>,
    pub declared_antennas: Vec<DeclaredAntenna>,
    /// Some mode was evaluated with the worst of several antennas.
    pub has_alternatives: bool,
    /// The radios with `gain: max`.
    pub greatest_gains: Vec<String>,
    /// For each source, its bursts, if the averaging window of any rule set makes them matter.
    pub timings: Vec<Option<Timing>>,
    pub radios: usize,
    pub markets: Vec<&'static str>,
    pub markets_in_prose: Vec<&'static str>,
    pub needs_french: bool,
    /// Those that any rule set judges a source by.
    pub methods: Vec<Method>,
    /// Every remark on any result.
    pub remarks: Vec<Remark>,
    /// The distance from which a device is mobile.
    pub mobile_cm: Distance,
}

impl Usage {
    pub fn new(device: &Device, prepared: &Prepared, assessments: &[Assessment]) -> Self {
        let sources = &prepared.sources;
        let any_distance = device.modes().all(|mode| !mode.has_distance);
        let distances = || sources.iter().map(|source| source.distance_cm);
        let nearest_cm = distances().reduce(Distance::min).unwrap_or_default();
        let distance_cm = distances().reduce(Distance::max).unwrap_or_default();
        let declared = device.product.category.unwrap_or(Category::Mobile);
        let groups = device.groups();
        let modes_in =
            |group: &[Member]| group.iter().flat_map(|member| &member.modes).collect::<HashSet<_>>().len();
        // A coil's field at 5 mm does not stand for that at contact.
        let has_gap = |source: &Arc<Source>| source.charger.is_some() && source.distance_cm.cm() > 0.0;
        let touches_body = distance_cm <= Distance::from_mm(5.0) && !sources.iter().any(has_gap);
        let names_a_distance =
            !touches_body && !any_distance && assessments.iter().all(|assessment| assessment.pass);
        let reaches =
            prepared.scopes.iter().filter(|_| names_a_distance).filter_map(Scope::first_failing_handover);
        let radios = device.radios.len();
        // A ceiling on the gain is no condition for a dish, which the manual names by its size.
        let plain: Vec<_> = sources.iter().filter(|source| source.dish.is_none()).cloned().collect();
        let antennas: Vec<_> = plain.chunk_by(|a, b| a.radio == b.radio).flat_map(antennas).collect();
        Self {
            category: if nearest_cm < MOBILE_DISTANCE { Category::Portable } else { declared },
            nearest_cm,
            distance_cm,
            occupational_distance_cm: device.occupational_distance,
            touches_body,
            any_distance,
            extremity: sources.iter().any(|source| source.body == Body::Extremity),
            together: distinct(
                assessments.iter().flat_map(|each| &each.simultaneous).map(|group| group.name.clone()),
            ),
            together_assumed: device.simultaneous.is_none() && device.radios.len() > 1,
            some_apart: radios > 1 && groups.iter().all(|group| modes_in(group) < sources.len()),
            alone: ungrouped(&groups, sources),
            holds_below_cm: reaches.reduce(Distance::min),
            antennas_by_gain: merged(&antennas),
            antennas,
            declared_antennas: antenna_list::declared(device),
            has_alternatives: device.modes().any(|mode| mode.antennas.len() > 1),
            greatest_gains: device
                .radios
                .iter()
                .filter(|radio| radio.modes.iter().any(|mode| mode.gain_is_greatest))
                .map(|radio| radio.name.clone())
                .collect(),
            timings: (0..sources.len())
                .map(|number| {
                    prepared
                        .scopes
                        .iter()
                        .find_map(|scope| scope.sources[scope.numbers.binary_search(&number).ok()?].timing)
                })
                .collect(),
            radios,
            markets: distinct(assessments.iter().map(|assessment| assessment.market)),
            markets_in_prose: device.markets().iter().map(|market| market.in_prose).collect(),
            needs_french: device.markets().iter().any(|market| market.needs_french),
            methods: distinct(assessments.iter().flat_map(|each| &each.methods).map(|method| method.id)),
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

/// Each radio that is in no group, or else those of its modes that are in none.
fn ungrouped(groups: &[Vec<Member>], sources: &[Arc<Source>]) -> Vec<String> {
    /// More of a radio's modes than this are not listed.
    const MOST_NAMED: usize = 4;
    let grouped: HashSet<&usize> = groups.iter().flatten().flat_map(|member| &member.modes).collect();
    let numbered: Vec<(usize, &Arc<Source>)> =
        sources.iter().enumerate().filter(|_| !grouped.is_empty()).collect();
    let of_radio = |modes: &[(usize, &Arc<Source>)]| {
        let (radio, alone) =
            (&modes[0].1.radio, modes.iter().filter(|(number, _)| !grouped.contains(number)));
        match alone.clone().count() {
            count if count == modes.len() => vec![radio.clone()],
            count if count > MOST_NAMED => vec![format!("{radio} in its other modes")],
            _ => distinct(alone.map(|(_, source)| format!("{radio}/{}", source.mode))),
        }
    };
    numbered.chunk_by(|a, b| a.1.radio == b.1.radio).flat_map(of_radio).collect()
}

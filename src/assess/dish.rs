//! What lies around a dish besides the point that is judged: its regions, and how far each limit reaches.

use super::choice::Entry;
use super::worst::{judge, least_distance, points};
use crate::rules::aperture::{Beam, Region};
use crate::rules::{Case, Conditions, MethodRule, Population, Trace};
use crate::units::{Amount, Band, Distance, Frequency, Power, Ratio, print};
use serde::Serialize;

/// Empty for a row that is no dish, or has no result.
#[derive(Debug, Clone, Default, Serialize)]
pub struct Around {
    pub regions: Vec<RegionResult>,
    pub beam: Option<Box<BeamResult>>,
}

#[derive(Debug, Clone, Serialize)]
pub struct RegionResult {
    pub region: Region,
    pub name: &'static str,
    /// Where the near field ends, or where the transition or the far field starts.
    pub distance_m: Option<Amount>,
    pub value: Amount,
    /// By the limit of the population that is assessed.
    pub within_limit: bool,
    pub within_public_limit: bool,
    pub within_workers_limit: bool,
}

#[derive(Debug, Clone, Serialize)]
pub struct BeamResult {
    /// The lowest of the range, where every region is at its densest. The regions are those of it.
    pub frequency_mhz: Frequency,
    pub feed_mw: Power,
    pub efficiency: Ratio,
    pub public: Reach,
    pub workers: Reach,
    /// Enough points that straight lines between them, on logarithmic scales, draw the axis.
    pub axis: Vec<Point>,
}

/// One population's limit, and how far along the axis it is exceeded.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct Reach {
    /// The lowest of the range.
    pub limit: Amount,
    /// Zero where all of the axis is within it.
    pub distance_m: Amount,
}

#[derive(Debug, Clone, Copy, Serialize)]
pub struct Point {
    pub distance_m: Amount,
    pub value: Amount,
    pub is_judged: bool,
}

/// A region that the public must be kept out of.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct Controlled {
    pub region: Region,
    /// Workers must be kept out too.
    pub for_workers: bool,
    /// A feed of unknown size is not, and counts as above both limits.
    pub is_calculated: bool,
}

pub fn reach(rule: &MethodRule, case: &Case, bands: &[Band], population: Population) -> Option<Reach> {
    let case = Case { conditions: Conditions { population, ..case.conditions }, ..*case };
    let limit_at = |frequency| Some((rule.apply)(&Case { frequency, ..case }, &mut Trace::off()).ok()?.limit);
    let limits = points(rule, &case, bands).filter_map(limit_at);
    let limit = limits.min_by(|a, b| a.number.total_cmp(&b.number))?;
    let judged = judge(rule, &case, bands).ok()?;
    let distance = match judged.worst.min_distance? {
        nowhere if nowhere == Distance::default() => nowhere,
        _ => least_distance(rule, &case, bands, &judged)?,
    };
    Some(Reach { limit, distance_m: distance.into() })
}

/// The densest of `beams` at each bend, and from well inside the near field to beyond `farthest`.
fn axis(beams: [Beam; 2], judged: Distance, farthest: Distance, like: Amount) -> Vec<Point> {
    let [low, high] = beams;
    let bends = beams.iter().flat_map(|beam| {
        [
            beam.near_field_end(),
            beam.far_field_start() * Ratio::new(0.97),
            beam.far_field_start() * Ratio::new(1.005),
        ]
    });
    let first = (low.near_field_end() * Ratio::new(0.25)).min(judged);
    let last = high.far_field_start().max(farthest).max(judged) * Ratio::new(2.0);
    let rounded = |at: Distance| print::significant(at.m(), 3).parse().map_or(at, Distance::from_m);
    let mut distances: Vec<Distance> = bends.chain([first, last]).map(rounded).collect();
    distances.retain(|at| print::exact(at.m()) != print::exact(judged.m()));
    distances.push(judged);
    distances.sort_by(|a, b| a.cm().total_cmp(&b.cm()));
    distances.dedup();
    let point = |at: Distance| Point {
        distance_m: at.into(),
        value: Amount::density(low.on_axis(at).1.max(high.on_axis(at).1), like.unit),
        is_judged: at == judged,
    };
    distances.into_iter().map(point).collect()
}

impl Around {
    pub(super) fn of(entry: &Entry) -> Self {
        let has_result = entry.case.dish.is_some() && entry.judged().is_some();
        has_result
            .then(|| Self::new(entry.chosen().rule, &entry.case, &entry.mode.bands))
            .flatten()
            .unwrap_or_default()
    }

    pub fn new(rule: &MethodRule, case: &Case, bands: &[Band]) -> Option<Self> {
        let lowest = bands.iter().map(|band| band.low).reduce(Frequency::min)?;
        let highest = bands.iter().map(|band| band.high).reduce(Frequency::max)?;
        let beam_at = |frequency| Beam::of(&Case { frequency, ..*case }).ok();
        let beam = beam_at(lowest)?;
        let public = reach(rule, case, bands, Population::General)?;
        let workers = reach(rule, case, bands, Population::Occupational)?;
        let own = if case.conditions.population == Population::Occupational { workers } else { public };
        let result = |region: Region| {
            let value = Amount::density(beam.highest_in(region)?, own.limit.unit);
            let within = |reach: Reach| value.share_of(reach.limit).within_limit();
            Some(RegionResult {
                region,
                name: region.name(),
                distance_m: beam.edge_of(region).map(Amount::from),
                value,
                within_limit: within(own),
                within_public_limit: within(public),
                within_workers_limit: within(workers),
            })
        };
        let farthest = Distance::from_m(public.distance_m.number);
        let beam_result = BeamResult {
            frequency_mhz: lowest,
            feed_mw: beam.power,
            efficiency: beam.efficiency(),
            public,
            workers,
            axis: axis([beam, beam_at(highest)?], case.distance, farthest, own.limit),
        };
        Some(Self {
            regions: Region::ALL.into_iter().filter_map(result).collect(),
            beam: Some(beam_result.into()),
        })
    }

    /// A region's shares of the public's and the workers' limit. One that has no value is beyond both.
    pub fn shares(&self, region: Region) -> [Ratio; 2] {
        let Some(beam) = &self.beam else { return Default::default() };
        let value = self.regions.iter().find(|own| own.region == region).map(|own| own.value);
        [beam.public, beam.workers]
            .map(|reach| value.map_or(Ratio::new(f64::INFINITY), |value| value.share_of(reach.limit)))
    }
}

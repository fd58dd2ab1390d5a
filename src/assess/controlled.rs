//! The regions of a device's dishes that people must be kept out of.

use super::dish::Controlled;
use super::result::Row;
use crate::rules::aperture::Region;
use crate::units::Ratio;

/// Dishes that are on together may be one reflector with several carriers, so their regions add.
pub(super) fn controlled(rows: &[Row], groups: &[Vec<Vec<usize>>]) -> Vec<Controlled> {
    if rows.iter().all(|row| row.around.beam.is_none()) {
        return Vec::new();
    }
    let judged = |region: Region| {
        let highest = |tier: usize| {
            let share = |at: usize| rows[at].around.shares(region)[tier];
            let worst =
                |modes: &Vec<usize>| modes.iter().map(|&at| share(at)).fold(Ratio::default(), Ratio::max);
            let sums = groups.iter().map(|members| members.iter().map(worst).sum());
            (0..rows.len()).map(share).chain(sums).fold(Ratio::default(), Ratio::max)
        };
        let [public, workers] = [0, 1].map(highest);
        let is_calculated = public.get().is_finite();
        (!public.within_limit()).then_some(Controlled {
            region,
            for_workers: !workers.within_limit(),
            is_calculated,
        })
    };
    Region::ALL.into_iter().filter_map(judged).collect()
}

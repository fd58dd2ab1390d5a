//! How close a source may be advised to come, however far under its limit it is.

use super::rows::key;
use super::{Checker, Entry};
use crate::review::transcript::Role;
use crate::rules::{MOBILE_DISTANCE, Method};
use crate::units::{Distance, Frequency};

impl Checker<'_> {
    /// A result shows its worst frequency only, so the range comes from the source's other rows.
    fn lowest_frequency(&self, entry: &Entry) -> Option<Frequency> {
        let rows = self.by_label.get(&key(&entry.label)).into_iter().flatten().take(16);
        rows.filter_map(|&index| self.entries.get(index))
            .flat_map(|row| &row.ids)
            .map(|&id| &self.mentions[id])
            .filter(|mention| mention.role == Role::Frequency)
            .map(|mention| mention.band().low)
            .chain(entry.band.map(|band| band.low))
            .reduce(Frequency::min)
    }

    /// Each floor that the report leaves open, the one to expect first: λ/2π for a far-field method, and
    /// 20 cm unless the source is portable and its method may be used near the body.
    pub(super) fn distance_floors(&self, entry: &Entry) -> Vec<Distance> {
        let lowest = self.lowest_frequency(entry);
        let is_far_field = matches!(entry.method, Some(Method::Mpe | Method::ErpThreshold));
        let near_body = lowest.filter(|_| is_far_field).map(Frequency::near_field).unwrap_or_default();
        let mobile = near_body.max(MOBILE_DISTANCE);
        let needs_sar = entry.method == Some(Method::Mpe) && lowest.is_some_and(|at| at.ghz() <= 6.0);
        match entry.distance {
            _ if needs_sar => vec![mobile],
            Some(distance) if distance < MOBILE_DISTANCE => vec![near_body],
            Some(_) if !self.setting.says("portable") => vec![mobile],
            _ => vec![mobile, near_body],
        }
    }
}

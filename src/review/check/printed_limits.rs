//! Printed limits and thresholds, against those that our rules allow.

use super::limits::Candidate;
use super::scope::{Known, Scope};
use super::values::{NEEDS_DISTANCE, NEEDS_FREQUENCY};
use super::{Allowance, Checker};
use crate::bands;
use crate::review::cause::{self, Suspects};
use crate::review::figure::Status;
use crate::review::span::Span;
use crate::review::transcript::{Id, Kind, Mention, Role, Shape};
use crate::rules::{Body, Method, exclusion_value};
use crate::units::{Band, Distance, Power};

/// A limit this much under the rule's is taken from the band's edge, and is no fault.
const CAUTIOUS: f64 = 0.9;

impl Checker<'_> {
    pub(super) fn limit(&mut self, scope: &mut Scope, id: Id, label: &str) {
        let mention = self.mentions[id].clone();
        let right = match mention.worked.as_ref().map(|worked| &worked.shape) {
            Some(Shape::ExclusionThreshold { .. }) => self.worked_threshold(id),
            Some(_) if self.worked_result(id).is_some_and(|(_, holds)| holds) => {
                self.arithmetic(id, &Suspects::default())
            }
            _ if mention.kind() == Kind::Bare => self.numeric_threshold(scope, id),
            _ => self.by_band_name(scope, id, label).or_else(|| self.tabled(scope, &mention, id, label)),
        };
        if let Some(right) = right {
            scope.limits.retain(|known| {
                scope.is_row
                    || known.id > scope.last_result
                    || self.mentions[known.id].kind() != mention.kind()
            });
            scope.limits.push(Known { id, right });
        }
    }

    fn worked_threshold(&mut self, id: Id) -> Option<Span> {
        let right = self.arithmetic(id, &Suspects::default());
        let checked = self.checked.last_mut()?;
        (checked.method, checked.uses) = (Some(Method::SarExclusion), vec![id - 1, id - 2]);
        if self.mentions[id - 1].base() > 5.0 || !(100.0..=6000.0).contains(&self.mentions[id - 2].base()) {
            self.outside_range(
                id,
                "step a) of the SAR test exclusion covers 100 MHz to 6 GHz, at up to 50 mm",
            );
        }
        right
    }

    fn numeric_threshold(&mut self, scope: &Scope, id: Id) -> Option<Span> {
        let mention = &self.mentions[id];
        scope.held.iter().find(|&&other| {
            self.mentions[other].role == Role::Value && self.mentions[other].kind() == Kind::Bare
        })?;
        (1.0..=10.0).contains(&mention.number.value).then_some(())?;
        let band = self
            .bands(scope, id)
            .into_iter()
            .find(|band| band.low.mhz() >= 100.0 && band.high.ghz() <= 6.0)
            .unwrap_or(Band::mhz(2450.0, 2450.0));
        let candidates =
            self.under(crate::rules::rule_set("fcc-d01")?, Kind::Bare, band, Some(Distance::from_mm(5.0)));
        let found = candidates.iter().find(|candidate| {
            candidate.limit == mention.number.value
                || mention.number.value == 7.5 && self.allowance != Allowance::Own
        });
        let (status, candidate) =
            (if found.is_some() { Status::Match } else { Status::Differs }, found.or(candidates.first())?);
        let right = Span::exact(if found.is_some() { mention.number.value } else { candidate.limit });
        self.rule = Some(candidate.clone());
        self.record(id, status, Some(right), Vec::new()).method = Some(Method::SarExclusion);
        Some(right)
    }

    /// A row that names a cellular band and gives no frequency may have the limit of any point in it.
    fn by_band_name(&mut self, scope: &Scope, id: Id, label: &str) -> Option<Span> {
        let mention = self.mentions[id].clone();
        let is_open = scope.is_row && !mention.given && self.own(scope, Role::Frequency).is_empty();
        let [up, down] = bands::implied(label, label)[..] else { return None };
        let is_cellular = up.low.mhz().max(down.low.mhz()) < 1.3 * up.low.mhz().min(down.low.mhz());
        (is_open && is_cellular && mention.kind() == Kind::Density).then_some(())?;
        let edges = [up.low, up.high, down.low, down.high].map(|edge| Band { low: edge, high: edge });
        let limits: Vec<Candidate> = self.limits_at(&mention, Kind::Density, &edges, &[None]).collect();
        let fits = limits.iter().any(|edge| (CAUTIOUS..1.005).contains(&(mention.base() / edge.limit)));
        let right = if fits { self.allowance.input(&mention) } else { Span::exact(limits.first()?.limit) };
        let checked =
            self.record(id, if fits { Status::Match } else { Status::Differs }, Some(right), Vec::new());
        (checked.method, checked.cause) = (Some(Method::Mpe), (!fits).then(|| cause::OTHER_BAND.to_owned()));
        Some(right)
    }

    fn tabled(&mut self, scope: &Scope, mention: &Mention, id: Id, label: &str) -> Option<Span> {
        let (kind, bands, as_printed) =
            (mention.kind(), self.bands(scope, id), self.allowance.input(mention));
        let distance_ids =
            if kind == Kind::Power { self.distances(scope, id, 0.0..=1e6) } else { Vec::new() };
        let mut distances: Vec<Option<Distance>> = distance_ids
            .iter()
            .map(|&distance| Some(Distance::from_cm(self.mentions[distance].base())))
            .collect();
        let has_own_distance = scope.is_row && !scope.with_role(Role::Distance, &self.mentions).is_empty();
        if !has_own_distance || distances.is_empty() {
            distances.insert(0, None);
        }
        let accepts = |candidate: &Candidate| self.allowance.accepts(Span::exact(candidate.limit), mention);
        let is_cautious = |candidate: &Candidate| {
            self.allowance == Allowance::Lab
                && kind != Kind::Power
                && (CAUTIOUS..1.0).contains(&(mention.base() / candidate.limit))
        };
        let neighbours: Vec<Band> = bands.iter().flat_map(|&band| self.neighbours(band, kind)).collect();
        let at = |bands: &[Band]| self.limits_at(mention, kind, bands, &distances).collect::<Vec<_>>();
        let found = self
            .limits_at(mention, kind, &bands, &distances)
            .find(|candidate| candidate.refusal.is_none() && accepts(candidate));
        let found = found.or_else(|| {
            [at(&neighbours), at(&bands)]
                .concat()
                .into_iter()
                .find(|candidate| accepts(candidate) || is_cautious(candidate))
        });
        let uses = |candidate: &Candidate| -> Vec<Id> {
            let frequency = self
                .candidates(scope, Role::Frequency, id)
                .into_iter()
                .min_by_key(|&frequency| self.mentions[frequency].band() != candidate.band);
            frequency
                .into_iter()
                .chain(
                    distance_ids
                        .iter()
                        .copied()
                        .find(|&distance| self.mentions[distance].base() == candidate.case.distance.cm()),
                )
                .collect()
        };
        let own_frequency = !self.own(scope, Role::Frequency).is_empty();
        let is_claim = mention.stated
            && (!mention.given
                || own_frequency
                    && mention.in_table
                    && scope.held.contains(&id)
                    && self.mentions[id].label.names_a_limit());
        let (status, candidate, cause) = match found {
            Some(_) if !is_claim && (!own_frequency || !mention.in_table && mention.number.digits() < 3) => {
                return Some(as_printed).filter(|_| kind != Kind::Power);
            }
            Some(candidate) => (Status::Match, candidate, None),
            None if !is_claim
                || kind == Kind::Power && !self.is_threshold(scope, mention, has_own_distance) =>
            {
                return Some(as_printed).filter(|_| kind != Kind::Power);
            }
            None => {
                let candidates: Vec<Candidate> =
                    at(&bands).into_iter().filter(|candidate| candidate.refusal.is_none()).collect();
                let market = candidates.first().map(|first| first.rules.market);
                let off = |candidate: &&Candidate| {
                    let is_extremity = candidate.case.body == Body::Extremity;
                    let is_other_body = self.allowance != Allowance::Own
                        && is_extremity != mention.label.has(&["extremit", "limb"]);
                    let apart = (libm::log(candidate.limit / mention.base()).abs() * 1e6) as u64;
                    (kind == Kind::Power).then_some((is_other_body, apart))
                };
                let nearest = candidates
                    .iter()
                    .filter(|candidate| Some(candidate.rules.market) == market)
                    .min_by_key(off);
                let lacks = match () {
                    () if bands.is_empty() => Some(NEEDS_FREQUENCY),
                    () if kind == Kind::Power
                        && distance_ids.is_empty()
                        && self.allowance != Allowance::Own =>
                    {
                        Some(NEEDS_DISTANCE)
                    }
                    () if !own_frequency && kind != Kind::Power && self.is_a_limit(scope, id) => {
                        Some(NEEDS_FREQUENCY)
                    }
                    () => nearest.is_none().then_some("no rule that we know sets such a limit here"),
                };
                let (None, Some(nearest)) = (lacks, nearest.cloned()) else {
                    if mention.in_table {
                        self.record(id, Status::Unread, None, Vec::new()).cause = lacks.map(str::to_owned);
                    }
                    return Some(as_printed);
                };
                let cause = self.limit_cause(mention, &nearest, label, &distances);
                (Status::Differs, nearest, cause)
            }
        };
        let (right, uses) = (Span::exact(candidate.limit), uses(&candidate));
        let is_exact = accepts(&candidate);
        let checked = self.record(id, status, Some(right), uses);
        checked.cause = cause.or((status == Status::Match && !is_exact)
            .then(|| "it is a little stricter than the rule".to_owned()));
        checked.method = Some(if candidate.rule.method == Method::Evaluated && kind != Kind::Sar {
            Method::Mpe
        } else {
            candidate.rule.method
        });
        if let Some(reason) = &candidate.refusal {
            self.outside_range(id, reason);
        }
        self.rule.get_or_insert(candidate);
        Some(if status == Status::Match {
            if is_exact { right.carried(as_printed) } else { as_printed }
        } else {
            right
        })
    }

    /// A power limit may also be that of the radio service, which is none of our business.
    fn is_threshold(&self, scope: &Scope, mention: &Mention, has_own_distance: bool) -> bool {
        let has = |role: Role| !scope.with_role(role, &self.mentions).is_empty();
        let named = mention.label.has(&["threshold", "exempt", "exclusion", "sar", "pth"]);
        let is_service_limit = mention.unit.is_level() && mention.number.value.fract() == 0.0
            || (mention.base() / 1000.0).fract() == 0.0;
        self.allowance == Allowance::Own && mention.in_table
            || !has(Role::Value)
                && (named || !is_service_limit && (has_own_distance || has(Role::Ratio) || mention.bound))
    }

    fn limit_cause(
        &self,
        mention: &Mention,
        right: &Candidate,
        label: &str,
        distances: &[Option<Distance>],
    ) -> Option<String> {
        let gives = |bands: &[Band]| {
            let mut candidates = self.limits_at(mention, mention.kind(), bands, distances);
            candidates.any(|other| {
                other.rule.method == right.rule.method
                    && other.rules.id == right.rules.id
                    && self.allowance.accepts(Span::exact(other.limit), mention)
            })
        };
        let edges = [right.band.low, right.band.high].map(|edge| Band { low: edge, high: edge });
        let named = bands::implied(label, label).into_iter().map(|band| Band { high: band.low, ..band });
        let others: Vec<Band> = named
            .chain(self.table_bands.iter().copied())
            .chain([Band::mhz(100.0, 100.0), Band::mhz(2450.0, 2450.0)])
            .collect();
        let step_a = 3.0 / exclusion_value(Power::from_mw(1.0), right.case.distance, right.band.high).0.get();
        match () {
            () if right.band.low < right.band.high && gives(&edges) => Some(cause::LENIENT_EDGE.to_owned()),
            () if mention.kind() == Kind::Power
                && right.case.distance.cm() > 5.0
                && self.allowance.accepts(Span::exact(step_a), mention) =>
            {
                Some(cause::OUTSIDE_RANGE.to_owned())
            }
            () if gives(&others) => Some(cause::OTHER_BAND.to_owned()),
            () => Suspects::default().explain(mention, Span::exact(right.limit), 1.0),
        }
    }
}

//! Printed limits and thresholds, against our own rules.

use super::scope::{Known, Scope};
use super::values::{NEEDS_DISTANCE, NEEDS_FREQUENCY};
use super::{Allowance, Checker};
use crate::assess::{band_names, worst::judge};
use crate::review::cause::{self, Suspects};
use crate::review::figure::Status;
use crate::review::scan::{Id, Kind, Measure, Mention, Role, Shape};
use crate::review::span::Span;
use crate::rules::{Case, Method, MethodRule, RuleSet, exclusion_value};
use crate::units::{Band, Density, Distance, ElectricField, Exposure, MagneticField, Power, Sar, Unit};
use std::rc::Rc;

/// A limit this much under the rule's is taken from the band's edge, and is no fault.
const CAUTIOUS: f64 = 0.9;
const FAR: Distance = Distance::from_m(1e5);
const FAINT: Power = Power::from_mw(1e-3);

/// A limit that some rule sets, in the base unit.
#[derive(Debug, Clone)]
pub struct Candidate {
    pub limit: f64,
    pub rules: &'static RuleSet,
    pub rule: &'static MethodRule,
    pub case: Case,
    pub band: Band,
    /// Why the rule does not cover the case, where its formula gives the limit all the same.
    refusal: Option<String>,
}

pub type Key = (&'static str, Kind, [u64; 3]);

fn limit_of(rule: &'static MethodRule, case: &Case, band: Band, kind: Kind) -> Result<Option<f64>, String> {
    let judged = judge(rule, case, &[band]).map_err(|refusal| refusal.reason().to_owned())?;
    let (limit, unit) = (judged.worst.limit, Measure::from(judged.worst.limit.unit));
    Ok(match kind {
        _ if unit.kind == kind => Some(unit.to_base(limit.number)),
        Kind::Power if limit.unit == Unit::None => {
            Some(limit.number / exclusion_value(Power::from_mw(1.0), case.distance, band.high).0.get())
        }
        _ => None,
    })
}

/// What the formula of a method that refuses `case` would give if it were used anyway.
fn beyond_range(rule: &'static MethodRule, case: &Case, band: Band) -> Option<f64> {
    let at = |distance| limit_of(rule, &Case { distance, ..*case }, band, Kind::Power).ok().flatten();
    match rule.method {
        Method::ErpThreshold => Some(at(FAR)? * (case.distance / FAR).squared().get()),
        Method::SarThreshold => at(case.distance.min(Distance::from_cm(40.0))),
        _ => None,
    }
}

impl Checker<'_> {
    /// Every limit of `kind` that one rule set has for a band and a distance.
    fn under(
        &self,
        rules: &'static RuleSet,
        kind: Kind,
        band: Band,
        distance: Option<Distance>,
    ) -> Rc<[Candidate]> {
        let key = (
            rules.id,
            kind,
            [band.low.mhz(), band.high.mhz(), distance.map_or(-1.0, Distance::cm)].map(f64::to_bits),
        );
        if let Some(known) = self.limits.borrow().get(&key) {
            return known.clone();
        }
        let evaluated = match kind {
            Kind::Density => Some(Exposure::Density(Density::from_w_m2(1.0))),
            Kind::Electric => Some(Exposure::Electric(ElectricField::from_v_m(1.0))),
            Kind::Magnetic => Some(Exposure::Magnetic(MagneticField::from_a_m(1.0))),
            Kind::Sar => Some(Exposure::Sar(Sar::from_w_kg(1.0))),
            _ => None,
        };
        let needs_no_distance =
            |method| matches!(method, Method::OneMilliwatt | Method::LowPower | Method::EirpExemption);
        let suits = |rule: &&MethodRule| {
            rule.method.is_exemption() == evaluated.is_none()
                && (evaluated.is_some() || distance.is_some() || needs_no_distance(rule.method))
        };
        let mut found = Vec::new();
        for rule in rules.methods.iter().chain([&rules.evaluated]).filter(suits) {
            for (conditions, body) in self.setting.variants() {
                let case = Case {
                    distance: distance.unwrap_or(FAR),
                    body,
                    conducted: Some(FAINT),
                    eirp: Some(FAINT),
                    evaluated,
                    conditions,
                    ..Case::default()
                };
                let candidate = |limit, refusal| Candidate { limit, rules, rule, case, band, refusal };
                match limit_of(rule, &case, band, kind) {
                    Ok(limit) => found.extend(limit.map(|limit| candidate(limit, None))),
                    Err(reason) => found.extend(
                        beyond_range(rule, &case, band)
                            .filter(|_| kind == Kind::Power)
                            .map(|limit| candidate(limit, Some(reason))),
                    ),
                }
            }
        }
        let found: Rc<[Candidate]> = found.into();
        self.limits.borrow_mut().insert(key, found.clone());
        found
    }

    /// The limits for `bands` under each rule set that `mention` may be under, the likeliest first.
    fn limits_at(
        &self,
        mention: &Mention,
        kind: Kind,
        bands: &[Band],
        distances: &[Option<Distance>],
    ) -> impl Iterator<Item = Candidate> {
        let cases: Vec<_> = self
            .setting
            .rule_sets(mention)
            .into_iter()
            .flat_map(|rules| {
                bands
                    .iter()
                    .flat_map(move |&band| distances.iter().map(move |&distance| (rules, band, distance)))
            })
            .collect();
        cases
            .into_iter()
            .flat_map(move |(rules, band, distance)| self.under(rules, kind, band, distance).to_vec())
    }

    fn bands(&self, scope: &Scope, id: Id) -> Vec<Band> {
        self.candidates(scope, Role::Frequency, id)
            .iter()
            .map(|&frequency| self.mentions[frequency].band())
            .collect()
    }

    /// The field limits that apply to a result whose own limit is not printed.
    pub(super) fn rule_limits(&self, scope: &Scope, id: Id, kind: Kind) -> Vec<f64> {
        self.limits_at(&self.mentions[id], kind, &self.bands(scope, id), &[None])
            .map(|candidate| candidate.limit)
            .take(60)
            .collect()
    }

    /// Whether a figure in prose is a limit that some rule sets, here or for some band.
    pub(super) fn is_a_limit(&self, scope: &Scope, id: Id) -> bool {
        let (mention, mut bands) = (&self.mentions[id], self.bands(scope, id));
        bands.extend([100.0, 2450.0, 28_000.0].map(|mhz| Band::mhz(mhz, mhz)));
        let is_limit = |candidate: Candidate| self.allowance.accepts(Span::exact(candidate.limit), mention);
        [2.0, 3.0, 4.0, 5.0, 6.0, 10.0, 50.0, 1000.0].contains(&mention.base())
            || self.limits_at(mention, mention.kind(), &bands, &[None]).any(is_limit)
    }

    /// Frequencies at which a lab may have read a table in place of `band`, and both sides of a break.
    fn neighbours(&self, band: Band, kind: Kind) -> Vec<Band> {
        const TABULATED: [f64; 14] = [
            150.0, 300.0, 450.0, 835.0, 900.0, 1500.0, 1900.0, 2450.0, 3500.0, 3600.0, 5200.0, 5400.0,
            5800.0, 6000.0,
        ];
        let mhz = band.low.mhz();
        let mut points = vec![mhz * (1.0 - 1e-9), mhz * (1.0 + 1e-9)];
        points.retain(|_| band.low == band.high);
        if self.allowance == Allowance::Lab && kind == Kind::Power {
            points.extend(TABULATED.iter().copied().filter(|row| (0.88..1.12).contains(&(row / mhz))));
        }
        points.into_iter().map(|mhz| Band::mhz(mhz, mhz)).collect()
    }

    pub(super) fn limit(&mut self, scope: &mut Scope, id: Id, label: &str) {
        let mention = self.mentions[id].clone();
        let right = match mention.worked.as_ref().map(|worked| &worked.shape) {
            Some(Shape::ExclusionThreshold { .. }) => self.worked_threshold(id),
            Some(_) if self.worked_result(id).is_some_and(|(_, holds)| holds) => {
                self.arithmetic(id, &Suspects::default())
            }
            _ if mention.kind() == Kind::Bare => self.numeric_threshold(scope, id),
            _ => self.tabled(scope, &mention, id, label),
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
                    if kind == Kind::Power {
                        (libm::log(candidate.limit / mention.base()).abs() * 1e6) as u64
                    } else {
                        0
                    }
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
        let named = band_names::implied(label, label).into_iter().map(|band| Band { high: band.low, ..band });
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

    /// The limit at the worst point of `band`, by the method of `candidate`.
    pub(super) fn over_band(candidate: &Candidate, band: Band, kind: Kind) -> Option<f64> {
        limit_of(candidate.rule, &candidate.case, band, kind).ok().flatten()
    }
}

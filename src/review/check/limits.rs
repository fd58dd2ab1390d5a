//! The limits and thresholds that our rules give for a document's bands and distances.

use super::scope::Scope;
use super::{Allowance, Checker};
use crate::assess::worst::judge;
use crate::review::span::Span;
use crate::review::transcript::{Id, Kind, Measure, Mention, Role};
use crate::rules::{Case, Method, MethodRule, RuleSet, exclusion_value};
use crate::units::{Band, Density, Distance, ElectricField, Exposure, MagneticField, Power, Sar, Unit};
use std::rc::Rc;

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
    pub refusal: Option<String>,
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
    pub(super) fn under(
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
                && (kind != Kind::Power || self.setting.may_use(rule.method))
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
    pub(super) fn limits_at(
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

    pub(super) fn bands(&self, scope: &Scope, id: Id) -> Vec<Band> {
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
    pub(super) fn neighbours(&self, band: Band, kind: Kind) -> Vec<Band> {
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

    /// The limit at the worst point of `band`, by the method of `candidate`.
    pub(super) fn over_band(candidate: &Candidate, band: Band, kind: Kind) -> Option<f64> {
        limit_of(candidate.rule, &candidate.case, band, kind).ok().flatten()
    }
}

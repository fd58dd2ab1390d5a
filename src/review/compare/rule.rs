//! The limits and thresholds that our rules give for a report's bands and distances.

use super::Comparison;
use crate::assess::worst::judge;
use crate::review::transcript::{Kind, Measure, Mention};
use crate::rules::{Case, Method, MethodRule, RuleSet, exclusion_value};
use crate::units::{Band, Density, Distance, ElectricField, Exposure, MagneticField, Power, Sar, Unit};
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

const FAR: Distance = Distance::from_m(1e5);
const FAINT: Power = Power::from_mw(1e-3);

/// One method of one rule set, applied to a band.
#[derive(Debug, Clone)]
pub struct Rule {
    /// In the base unit.
    pub limit: f64,
    pub rules: &'static RuleSet,
    pub rule: &'static MethodRule,
    pub case: Case,
    pub band: Band,
    /// Why the rule does not cover the case, where its formula gives the limit all the same.
    pub refusal: Option<String>,
}

type Key = (&'static str, Kind, [u64; 3]);
pub type Cache = RefCell<HashMap<Key, Rc<[Rule]>>>;

fn limit_of(rule: &'static MethodRule, case: &Case, band: Band, kind: Kind) -> Result<Option<f64>, String> {
    let judged = judge(rule, case, &[band]).map_err(|refusal| refusal.reason().into_owned())?;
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

impl Rule {
    /// The limit at the worst point of another band.
    pub fn over(&self, band: Band, kind: Kind) -> Option<f64> {
        limit_of(self.rule, &self.case, band, kind).ok().flatten()
    }
}

impl Comparison<'_> {
    /// Every limit of `kind` that one rule set has for a band and a distance.
    fn under(
        &self,
        rules: &'static RuleSet,
        kind: Kind,
        band: Band,
        distance: Option<Distance>,
    ) -> Rc<[Rule]> {
        let key = (
            rules.id,
            kind,
            [band.low.mhz(), band.high.mhz(), distance.map_or(-1.0, Distance::cm)].map(f64::to_bits),
        );
        if let Some(known) = self.rules.borrow().get(&key) {
            return known.clone();
        }
        let evaluated = match kind {
            Kind::Density => Some(Exposure::Density(Density::from_w_m2(1.0))),
            Kind::Electric => Some(Exposure::Electric(ElectricField::from_v_m(1.0))),
            Kind::Magnetic => Some(Exposure::Magnetic(MagneticField::from_a_m(1.0))),
            Kind::Sar => Some(Exposure::Sar(Sar::from_w_kg(1.0))),
            _ => None,
        };
        let outline = &self.transcript.outline;
        let suits = |rule: &&MethodRule| {
            rule.method.is_exemption() == evaluated.is_none()
                && (kind != Kind::Power || outline.may_use(rule.method))
                && (evaluated.is_some()
                    || distance.is_some()
                    || !rule.method.uses_distance()
                    || rule.method == Method::EirpExemption)
        };
        let mut found = Vec::new();
        for rule in rules.methods.iter().chain([&rules.evaluated]).filter(suits) {
            for (conditions, body) in outline.variants() {
                let (distance, power) = (distance.unwrap_or(FAR), Some(FAINT));
                let case = Case {
                    distance,
                    body,
                    conducted: power,
                    eirp: power,
                    evaluated,
                    conditions,
                    ..Case::default()
                };
                let (limit, refusal) = match limit_of(rule, &case, band, kind) {
                    Ok(limit) => (limit, None),
                    Err(reason) => {
                        (beyond_range(rule, &case, band).filter(|_| kind == Kind::Power), Some(reason))
                    }
                };
                found.extend(limit.map(|limit| Rule { limit, rules, rule, case, band, refusal }));
            }
        }
        let found: Rc<[Rule]> = found.into();
        self.rules.borrow_mut().insert(key, found.clone());
        found
    }

    /// The limits for `bands` under each rule set that `mention` may be under, the likeliest first.
    pub(super) fn limits(
        &self,
        mention: &Mention,
        kind: Kind,
        bands: &[Band],
        distances: &[Option<Distance>],
    ) -> Vec<Rule> {
        let mut found = Vec::new();
        for rules in self.transcript.outline.rule_sets(mention) {
            for &band in bands {
                distances
                    .iter()
                    .for_each(|&distance| found.extend_from_slice(&self.under(rules, kind, band, distance)));
            }
        }
        found.retain(|rule| self.transcript.outline.may_be_for(mention, rule.case.conditions.population));
        found
    }
}

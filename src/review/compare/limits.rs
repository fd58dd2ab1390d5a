//! Printed limits and thresholds, against those that our rules allow.

use super::Allowance;
use super::cause::{self, Suspects};
use super::inputs::{NEEDS_DISTANCE, NEEDS_FREQUENCY};
use super::rule::Rule;
use super::sheet::{Known, Stated, Work};
use crate::bands;
use crate::review::figure::Status;
use crate::review::span::Span;
use crate::review::transcript::{Id, Kind, Role, Shape};
use crate::rules::{Body, Case, MOBILE_DISTANCE, Method, Population, exclusion_value, rule_sets_with};
use crate::tables::{Word, Words};
use crate::units::print::exact;
use crate::units::{Band, Distance, Frequency, Power};

/// A limit this much under the rule's is taken from the band's edge, and is no fault.
const CAUTIOUS: f64 = 0.9;
/// Where a limit that does not depend on the frequency is looked up.
const ANY_BAND: Band = Band::mhz(2450.0, 2450.0);
/// Tried for a threshold whose distance is not stated.
const USUAL_DISTANCES: [Distance; 2] = [Distance::from_mm(5.0), MOBILE_DISTANCE];
/// The frequencies, in MHz, at which the rules tabulate their thresholds.
const TABULATED: [f64; 14] = [
    150.0, 300.0, 450.0, 835.0, 900.0, 1500.0, 1900.0, 2450.0, 3500.0, 3600.0, 5200.0, 5400.0, 5800.0, 6000.0,
];

fn point(at: Frequency) -> Band {
    Band { low: at, high: at }
}

/// A printed limit, and what it may be looked up by.
struct Query {
    id: Id,
    kind: Kind,
    bands: Vec<Stated<Band>>,
    distances: Vec<Stated<Distance>>,
}

impl Work<'_, '_> {
    fn rules_at(&self, query: &Query, bands: &[Band]) -> Vec<Rule> {
        let is_firm = query
            .distances
            .iter()
            .any(|distance| distance.id.is_some_and(|id| self.mention(id).in_table && self.is_own(id)));
        let distances = query.distances.iter().map(|distance| Some(distance.value));
        let distances: Vec<_> = (!is_firm).then_some(None).into_iter().chain(distances).collect();
        let mention = self.mention(query.id);
        let mut rules = self.so_far.limits(mention, query.kind, bands, &distances);
        let is_named = mention.label.has(&[Word::Occupational])
            || Words::in_report(&self.sheet.source.name()).has(Word::Occupational);
        rules.retain(|rule| {
            rule.case.conditions.population == Population::General
                || is_named
                || !mention.in_table
                || self.so_far.is_for_workers
        });
        rules
    }

    /// The field limits that apply to the result `id`, where its own limit is not printed.
    pub fn unprinted_limits(&self, id: Id, kind: Kind) -> Vec<Rule> {
        let bands =
            Some(self.bands()).filter(|bands| !bands.is_empty()).unwrap_or_else(|| self.named_bands());
        self.so_far.limits(
            self.mention(id),
            kind,
            &bands.iter().map(|band| band.value).collect::<Vec<_>>(),
            &[None],
        )
    }

    /// Frequencies at which a lab may have read the limit in place of `band`: both sides of a break, a row of a
    /// table, and any edge of a band that is only named.
    fn neighbours(&self, band: Stated<Band>, kind: Kind) -> Vec<Band> {
        let (Band { low, high }, source) = (band.value, self.sheet.source);
        let mut points: Vec<f64> =
            [1.0 - 1e-9, 1.0 + 1e-9].iter().filter(|_| low == high).map(|side| low.mhz() * side).collect();
        if self.so_far.allowance == Allowance::Lab && kind == Kind::Power {
            points.extend(TABULATED.iter().copied().filter(|row| (0.88..1.12).contains(&(row / low.mhz()))));
        }
        let is_loose = band.id.is_none_or(|id| !self.is_own(id));
        let named = bands::implied(&source.radio, &source.mode).into_iter().filter(|named| {
            band.id.is_none() && named.high.mhz() < 1.3 * high.mhz() && low.mhz() < 1.3 * named.low.mhz()
        });
        let edges = named.chain(is_loose.then_some(band.value)).flat_map(|band| [band.low, band.high]);
        points.into_iter().map(Frequency::from_mhz).chain(edges).map(point).collect()
    }

    /// The rule that gives the printed limit, or one a little above it.
    fn fitting_rule(&self, query: &Query) -> Option<Rule> {
        let (mention, bands) =
            (self.mention(query.id), query.bands.iter().map(|band| band.value).collect::<Vec<_>>());
        let fits = |rule: &Rule| self.accepts(Span::exact(rule.limit), query.id);
        let exact = self.rules_at(query, &bands);
        if let Some(rule) = exact.iter().find(|rule| rule.refusal.is_none() && fits(rule)) {
            return Some(rule.clone());
        }
        let market = exact.first().map(|rule| rule.rules.market);
        let is_cautious = |rule: &Rule| {
            self.so_far.allowance == Allowance::Lab
                && query.kind != Kind::Power
                && Some(rule.rules.market) == market
                && (CAUTIOUS..1.0).contains(&(mention.base() / rule.limit))
        };
        let neighbours: Vec<Band> =
            query.bands.iter().flat_map(|&band| self.neighbours(band, query.kind)).collect();
        let flat = self
            .rules_at(query, &[ANY_BAND])
            .into_iter()
            .filter(|rule| bands.is_empty() && !rule.rule.method.uses_distance());
        let others = self.rules_at(query, &neighbours).into_iter().chain(exact).chain(flat);
        others.filter(|rule| fits(rule) || is_cautious(rule)).min_by_key(|rule| !fits(rule))
    }

    /// The rule that the report should have used, of the market that it cites last.
    fn nearest_rule(&self, query: &Query) -> Option<Rule> {
        let mention = self.mention(query.id);
        let mut rules = self.rules_at(query, &query.bands.iter().map(|band| band.value).collect::<Vec<_>>());
        rules.retain(|rule| rule.refusal.is_none());
        let market = rules.first()?.rules.market;
        let off = |rule: &Rule| {
            let is_other_body = !self.so_far.is_ours()
                && (rule.case.body == Body::Extremity) != mention.label.has(&[Word::Extremity]);
            let is_last_resort =
                rule.rule.method == Method::OneMilliwatt && mention.base() > 1.5 * rule.limit;
            (query.kind == Kind::Power).then_some((
                is_last_resort,
                is_other_body,
                (libm::log(rule.limit / mention.base()).abs() * 1e6) as u64,
            ))
        };
        rules.into_iter().filter(|rule| rule.rules.market == market).min_by_key(off)
    }

    fn limit_cause(&self, query: &Query, right: &Rule) -> Option<String> {
        let (mention, source) = (self.mention(query.id), self.sheet.source);
        let gives = |band: Band| {
            right.over(band, query.kind).is_some_and(|limit| self.accepts(Span::exact(limit), query.id))
        };
        let named = bands::implied(&source.radio, &source.mode).into_iter().map(|band| point(band.low));
        let earlier = self.so_far.transcript.mentions[query.id.saturating_sub(200)..].iter().take(400);
        let listed =
            earlier.filter(|other| other.role == Role::Frequency && other.in_table).map(|other| other.band());
        let step_a = 3.0 / exclusion_value(Power::from_mw(1.0), right.case.distance, right.band.high).0.get();
        let named_slip = match () {
            () if [right.band.low, right.band.high].map(point).into_iter().any(gives) => {
                Some(cause::LENIENT_EDGE)
            }
            () if query.kind == Kind::Power
                && right.case.distance.cm() > 5.0
                && self.accepts(Span::exact(step_a), query.id) =>
            {
                Some(cause::OUTSIDE_RANGE)
            }
            () => named
                .chain(listed)
                .chain([Band::mhz(100.0, 100.0), ANY_BAND])
                .any(gives)
                .then_some(cause::OTHER_BAND),
        };
        named_slip
            .map(str::to_owned)
            .or_else(|| Suspects::default().explain(mention, Span::exact(right.limit), 1.0))
    }

    /// Why a limit that no rule gives cannot be called wrong.
    fn limit_doubt(&self, query: &Query) -> Option<String> {
        let mention = self.mention(query.id);
        let is_loose = query.bands.iter().all(|band| band.id.is_none_or(|id| !self.is_own(id)));
        let frequencies: Vec<Id> = query.bands.iter().filter_map(|band| band.id).collect();
        let distances: Vec<Id> = query.distances.iter().filter_map(|distance| distance.id).collect();
        let is_identified = !bands::families(&self.sheet.source.name()).is_empty();
        let is_elsewhere = || {
            [100.0, 2450.0]
                .iter()
                .flat_map(|&mhz| self.rules_at(query, &[Band::mhz(mhz, mhz)]))
                .any(|rule| self.accepts(Span::exact(rule.limit), query.id))
        };
        match () {
            () if query.bands.is_empty() => Some(NEEDS_FREQUENCY.to_owned()),
            () if query.kind == Kind::Power
                && distances.is_empty()
                && !self.so_far.is_ours()
                && self.nearest_rule(query).is_none_or(|rule| rule.rule.method == Method::OneMilliwatt) =>
            {
                Some(NEEDS_DISTANCE.to_owned())
            }
            () if query.kind != Kind::Power
                && is_loose
                && !is_identified
                && !mention.in_table
                && is_elsewhere() =>
            {
                Some(NEEDS_FREQUENCY.to_owned())
            }
            () if query.kind != Kind::Power => None,
            () => self.doubt(&distances[..distances.len().min(1)], &distances, false).or(self.doubt(
                &frequencies[..frequencies.len().min(1)],
                &[],
                true,
            )),
        }
    }

    /// Whether the report sets a figure of this source against the limit `id`.
    fn is_applied(&self, id: Id) -> bool {
        let mention = self.mention(id);
        let has = |role| !self.own(role).is_empty();
        if mention.kind() != Kind::Power {
            let has_result =
                self.sheet.results.iter().any(|result| self.mention(result.id).kind() == mention.kind());
            return mention.stated
                && (has_result || mention.in_table && (has(Role::LeastDistance) || has(Role::GreatestGain)));
        }
        // A limit on power may also be that of the radio service, which is none of our business.
        let is_named = mention.label.has(&[Word::Exemption]) || self.so_far.is_ours();
        let is_near = !self.so_far.transcript.outline.at(mention.line()).is_remote;
        let is_threshold =
            is_named || !mention.is_service_limit() && is_near && self.sheet.results.is_empty();
        mention.stated
            && is_threshold
            && (self.has_own_level() || mention.in_table && !self.sheet.levels.is_empty())
    }

    fn by_rule(&mut self, id: Id) -> Option<Span> {
        let (mention, is_applied) = (self.mention(id), self.is_applied(id));
        let distances = if mention.kind() == Kind::Power { self.distances(0.0..=1e6) } else { Vec::new() };
        let bands =
            Some(self.bands()).filter(|bands| !bands.is_empty()).unwrap_or_else(|| self.named_bands());
        let mut query = Query { id, kind: mention.kind(), bands, distances };
        if query.kind == Kind::Power && query.distances.is_empty() && self.fitting_rule(&query).is_none() {
            query.distances = USUAL_DISTANCES.map(|value| Stated { value, id: None }).to_vec();
            query.distances.truncate(if self.fitting_rule(&query).is_some() { usize::MAX } else { 0 });
        }
        let holds = self.so_far.allowance.worked(mention).map(|(_, holds)| holds);
        let is_formula = mention
            .worked
            .as_ref()
            .is_some_and(|worked| matches!(worked.shape, Shape::ExclusionThreshold { .. }));
        let (rule, cause) = match self.fitting_rule(&query) {
            _ if is_formula && holds == Some(false) => return self.arithmetic(id),
            Some(rule)
                if !is_applied && !mention.in_table && holds.is_none() && mention.kind() != Kind::Power =>
            {
                return Some(Span::exact(rule.limit));
            }
            Some(_) if !is_applied && mention.is_service_limit() && mention.kind() == Kind::Power => {
                return None;
            }
            Some(rule) => (rule, None),
            None if holds == Some(true) => return self.arithmetic(id),
            None if !is_applied => return Some(self.input(id)).filter(|_| mention.kind() != Kind::Power),
            None => match (self.limit_doubt(&query), self.nearest_rule(&query)) {
                (None, Some(rule)) => (rule.clone(), Some(self.limit_cause(&query, &rule))),
                (doubt, _) => {
                    self.unread(
                        id,
                        doubt.as_deref().unwrap_or("no rule that we know sets such a limit here"),
                    );
                    return Some(self.input(id));
                }
            },
        };
        Some(self.record_limit(&query, rule, cause))
    }

    /// `fault` holds the cause, if any is known, of a limit that is not the rule's.
    fn record_limit(&mut self, query: &Query, rule: Rule, fault: Option<Option<String>>) -> Span {
        let (id, right) = (query.id, Span::exact(rule.limit));
        let band = query
            .bands
            .iter()
            .min_by_key(|band| (band.value != rule.band, !band.value.contains(rule.band.low)))
            .copied();
        let distance = query.distances.iter().find(|distance| distance.value == rule.case.distance).copied();
        let (is_exact, is_wrong) = (self.accepts(right, id), fault.is_some());
        let check = self.record(id, if is_wrong { Status::Differs } else { Status::Match }, Some(right));
        check.uses = band
            .and_then(|band| band.id)
            .into_iter()
            .chain(distance.and_then(|distance| distance.id))
            .collect();
        check.assumed.extend(
            band.filter(|band| band.id.is_none()).map(|band| ("frequency", format!("{} MHz", band.value))),
        );
        let assumed = distance.filter(|distance| distance.id.is_none());
        check
            .assumed
            .extend(assumed.map(|distance| ("distance", format!("{} cm", exact(distance.value.cm())))));
        check.cause =
            fault.unwrap_or((!is_exact).then(|| "it is a little stricter than the rule".to_owned()));
        let at = distance.map_or(String::new(), |distance| format!(" and {} cm", exact(distance.value.cm())));
        check.working = is_wrong.then(|| format!("{}, at {} MHz{at}", rule.rule.citation, rule.band));
        if self.sheet.rule.is_none() {
            let sheet = &mut self.sheet;
            (sheet.band, sheet.distance, sheet.rule) =
                (sheet.band.or(band), sheet.distance.or(distance), Some(rule));
        }
        match () {
            () if is_wrong => right,
            () if is_exact => self.carried(right, id),
            () => self.input(id),
        }
    }

    /// 3.0, or 7.5 for a limb.
    fn numeric_threshold(&mut self, id: Id) -> Option<Span> {
        let mention = self.mention(id);
        self.sheet.results.iter().find(|result| self.mention(result.id).kind() == Kind::Bare)?;
        let rules = rule_sets_with(Method::SarExclusion).next()?;
        let at = |body| {
            let (rule, power) = (rules.method(Method::SarExclusion)?, Some(Power::from_mw(1.0)));
            let case = Case { distance: Distance::from_mm(5.0), body, conducted: power, ..Case::default() };
            let rule = Rule { limit: 0.0, rules, rule, case, band: ANY_BAND, refusal: None };
            Some(Rule { limit: rule.over(ANY_BAND, Kind::Bare)?, ..rule })
        };
        let limb = at(Body::Extremity).filter(|rule| rule.limit == mention.number.value);
        let rule = limb.or(at(Body::HeadBody))?;
        let right = Span::exact(rule.limit);
        self.record(
            id,
            if rule.limit == mention.number.value { Status::Match } else { Status::Differs },
            Some(right),
        );
        self.sheet.rule.get_or_insert(rule);
        Some(right)
    }

    pub fn limit(&mut self, id: Id) {
        // Our prose only quotes the rules.
        if self.so_far.is_ours() && !self.sheet.source.is_row {
            return;
        }
        let right =
            if self.mention(id).kind() == Kind::Bare { self.numeric_threshold(id) } else { self.by_rule(id) };
        self.sheet.limits.extend(right.map(|right| Known { id, right }));
    }
}

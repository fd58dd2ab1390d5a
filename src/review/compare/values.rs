//! Results: power density, field strength, and the value of the SAR test exclusion.

use super::cause;
use super::inputs::{NEEDS_DISTANCE, NEEDS_FREQUENCY, NEEDS_GAIN, NEEDS_POWER};
use super::level::{Form, Level};
use super::route::{Formula, NEAREST, Rounding, Route};
use super::sheet::{Known, Stated, Work};
use super::vote::{Key, Way};
use crate::review::figure::Status;
use crate::review::span::Span;
use crate::review::transcript::{Id, Kind, Measure, Origin, Role, Shape};
use crate::rules::{GROUND_REFLECTION, MOBILE_DISTANCE, Method, estimate_divisors};
use crate::tables::Word;
use crate::units::print::{exact, round_half_up};
use crate::units::{Band, Distance};

const MOST_LEVELS: usize = 40;

impl Work<'_, '_> {
    /// The input that `key` assumes, as JSON names it, with its value.
    pub fn assumed(&self, key: Key) -> Vec<(&'static str, String)> {
        let described = |(role, bits): (Role, u64)| match (role, f64::from_bits(bits)) {
            (Role::Gain, gain) => {
                ("gain", format!("{} dBi", exact(round_half_up(Measure::DBI.express(gain), 2))))
            }
            (Role::Distance, cm) => ("distance", format!("{} cm", exact(cm))),
            (_, metres) => ("test_distance", format!("{} m", exact(metres))),
        };
        key.assumed.into_iter().map(described).collect()
    }

    pub fn reflections(&self) -> &'static [f64] {
        const GROUND: f64 = GROUND_REFLECTION.get();
        match (self.so_far.transcript.outline.says(Word::Reflection), self.so_far.is_ours()) {
            (false, _) => &[1.0],
            (true, true) if self.so_far.transcript.outline.may_reflect_fully => &[GROUND, 4.0],
            (true, true) => &[GROUND],
            (true, false) => &[1.0, GROUND, 4.0],
        }
    }

    /// Each power at each distance, stated or assumed, but never with two things assumed.
    pub fn combined(
        &self,
        powers: &[Level],
        stated: Vec<Stated<Distance>>,
        usual: Distance,
    ) -> Vec<(Level, Stated<Distance>)> {
        let guessed = self
            .guessed(Role::Distance, usual.cm())
            .map(|cm| Stated { value: Distance::from_cm(cm), id: None });
        let distances = if stated.is_empty() { guessed.collect() } else { stated };
        let pairs = distances
            .into_iter()
            .flat_map(|distance| powers.iter().take(MOST_LEVELS).map(move |power| (power.clone(), distance)));
        pairs.filter(|(power, distance)| power.key.assumed.is_none() || distance.id.is_some()).collect()
    }

    fn far_field_routes(&self, id: Id) -> Vec<Route> {
        let formula =
            if self.mention(id).kind() == Kind::Electric { Formula::Field } else { Formula::Density };
        let pairs =
            self.combined(&self.final_routes(id, Form::Eirp), self.distances(10.0..=1e6), MOBILE_DISTANCE);
        let route = |factor: f64| {
            move |(power, distance): &(Level, _)| Route {
                power: power.clone(),
                distance: *distance,
                formula: formula(factor),
                other: None,
            }
        };
        self.reflections().iter().flat_map(|&factor| pairs.iter().map(route(factor))).collect()
    }

    fn exclusion_routes(&self, id: Id) -> Vec<Route> {
        let (mention, Some(last)) = (self.mention(id), self.sheet.levels.last()) else { return Vec::new() };
        let is_worked =
            mention.worked.as_ref().is_some_and(|worked| matches!(worked.shape, Shape::Exclusion { .. }));
        let mut powers: Vec<Level> = [Form::Conducted, Form::Eirp, Form::Erp]
            .into_iter()
            .flat_map(|form| self.final_routes(id, form))
            .collect();
        powers.retain(|power| power.key.assumed.is_none_or(|(role, _)| role != Role::Gain));
        powers.sort_by_key(|power| (power.id != last.id, power.form != last.form));
        let (mut distances, mut bands) = (self.distances(0.0..=5.0), self.bands());
        // The operands of its working are the three figures before it.
        if is_worked || self.so_far.is_ours() {
            powers.retain(|power| {
                power.id == last.id
                    && power.form == last.form
                    && power.factors.len() <= last.factors.len() + usize::from(last.owed.is_some())
            });
            powers.extend(powers.is_empty().then(|| last.clone()));
            distances.truncate(1);
            bands.truncate(1);
        }
        let roundings: &[Rounding] = match () {
            () if mention.label.has(&[Word::Unrounded]) => &[Rounding::None],
            () if mention.label.has(&[Word::Rounded]) && self.so_far.is_ours() => &[Rounding::ByRule],
            () if is_worked => &[Rounding::None, Rounding::ByRule],
            () => &[Rounding::None, Rounding::ByRule, Rounding::PowerOnly],
        };
        let for_limbs =
            mention.label.has(&[Word::Extremity]) || self.so_far.transcript.outline.says(Word::OnALimb);
        let divisors = if mention.kind() == Kind::Sar {
            estimate_divisors()[..=usize::from(for_limbs)].to_vec()
        } else {
            vec![1.0]
        };
        let edges =
            bands.iter().flat_map(|band| [band.value.high, band.value.low].map(|edge| (edge, band.id)));
        let mut routes = Vec::new();
        for ((edge, other), (power, distance)) in edges.flat_map(|edge| {
            self.combined(&powers, distances.clone(), NEAREST).into_iter().map(move |pair| (edge, pair))
        }) {
            let formulas = roundings.iter().flat_map(|&rounding| {
                divisors.iter().map(move |&divisor| Formula::Exclusion(edge, rounding, divisor))
            });
            routes.extend(formulas.map(|formula| Route { power: power.clone(), distance, formula, other }));
        }
        routes
    }

    /// What a result lacks that has no route.
    pub fn lack(&self, is_far_field: bool) -> &'static str {
        let has_gain =
            || self.sheet.levels.iter().any(Level::is_radiated) || !self.stated(Role::Gain).is_empty();
        match () {
            () if self.sheet.levels.is_empty() => NEEDS_POWER,
            () if is_far_field && !has_gain() => NEEDS_GAIN,
            () if !is_far_field && self.bands().is_empty() => NEEDS_FREQUENCY,
            () => NEEDS_DISTANCE,
        }
    }

    /// Notes the value of an unstated input that would make `route` give the figure `id`.
    fn solve(&mut self, id: Id, route: &Route) {
        let factor = libm::pow(self.mention(id).base() / route.gives().mid, 1.0 / route.exponent());
        let guess = match (route.key().assumed, route.formula) {
            (Some((Role::Gain, _)), _) => {
                Some((Role::Gain, Measure::DBI.to_base(round_half_up(Measure::DBI.express(factor), 2))))
                    .filter(|_| (0.2..1000.0).contains(&factor))
            }
            (Some((Role::Distance, _)), Formula::Exclusion(..)) => {
                Some((Role::Distance, round_half_up(NEAREST.cm() / factor, 1)))
            }
            (Some((Role::Distance, _)), _) => {
                Some((Role::Distance, (MOBILE_DISTANCE.cm() / libm::sqrt(factor)).round()))
            }
            _ => None,
        };
        self.guesses
            .extend(guess.filter(|(_, value)| value.is_normal() && self.mention(id).number.digits() > 1));
    }

    /// The route that gives the figure `id`, or else the one to blame with its slip, or else what is in doubt.
    pub fn best_route(
        &mut self,
        id: Id,
        mut routes: Vec<Route>,
    ) -> Result<(Route, Option<String>), Option<String>> {
        let mention = self.mention(id);
        if let Some(fitting) = self.elect(id, &mut routes) {
            return Ok((routes.swap_remove(fitting), None));
        }
        let first = routes.first().ok_or(None)?.clone();
        self.solve(id, &first);
        let explain = |route: &Route| {
            let mut suspects = self.suspects(&route.power);
            if matches!(route.formula, Formula::Density(_)) {
                suspects.distance(route.distance.value.cm());
            }
            suspects.explain(mention, route.gives(), route.exponent())
        };
        let tried = if mention.number.digits() > 1 { 60 } else { 1 };
        let blamed = routes.iter().take(tried).filter(|route| {
            !matches!(route.formula, Formula::Exclusion(_, Rounding::ByRule | Rounding::PowerOnly, _))
        });
        let rivals: Vec<Id> = routes.iter().flat_map(Route::uses).collect();
        let doubt =
            self.doubt(&first.uses(), &rivals, (mention.base() / first.gives().mid - 1.0).abs() < 0.1);
        let may_blame = |route: &&Route| doubt.is_some() || route.uses() == first.uses();
        match (
            blamed.filter(may_blame).find_map(|route| Some((route.clone(), Some(explain(route)?)))),
            doubt.clone(),
        ) {
            (Some(blamed), _) => Ok(blamed),
            (None, None) => Ok((first, None)),
            (None, doubt) => Err(doubt),
        }
    }

    /// Records the figure `id` as `route` gives it, and what later figures may start from.
    pub fn follow(&mut self, id: Id, route: &Route, cause: Option<String>) -> Span {
        let (right, assumed) = (route.gives(), self.assumed(route.key()));
        let check = self.judge(id, right);
        let holds = check.status == Status::Match;
        (check.uses, check.cause, check.assumed, check.working) =
            (route.uses(), cause, assumed, (!holds).then(|| route.written()));
        if self.sheet.used.is_none() && route.power.is_radiated()
            || matches!(route.formula, Formula::Exclusion(..))
        {
            let needs_distance = !matches!(route.formula, Formula::Margin(_, Role::LeastDistance, _));
            self.sheet.distance = Some(route.distance).filter(|_| needs_distance);
            (self.sheet.used, self.sheet.is_reflected) =
                (Some(route.power.clone()), route.reflection() > 1.0);
        }
        if let Formula::Exclusion(edge, ..) = route.formula {
            self.sheet.band = Some(Stated { value: Band { low: edge, high: edge }, id: route.other });
        }
        if holds { self.carried(right, id) } else { right }
    }

    /// A result that has no inputs of its own may repeat an earlier one, as a summary or a conclusion does.
    fn repeat(&mut self, id: Id, must: bool) -> Option<Span> {
        let (mention, so_far) = (self.mention(id), self.so_far);
        let earlier = || {
            so_far
                .sources()
                .rev()
                .take(2000)
                .flat_map(|sheet| &sheet.results)
                .filter(|known| so_far.mention(known.id).kind() == mention.kind())
        };
        let same = earlier().find(|known| self.accepts(self.input(known.id), id));
        let highest = earlier().max_by(|a, b| a.right.mid.total_cmp(&b.right.mid));
        let known = *same.or(highest.filter(|_| must))?;
        let right = if self.accepts(self.input(known.id), id)
            && so_far.checks.get(&known.id).is_none_or(|check| check.status != Status::Differs)
        {
            self.input(known.id)
        } else {
            known.right
        };
        let check = self.judge(id, right);
        check.uses.push(known.id);
        if check.status == Status::Differs {
            check.because(if same.is_some() { cause::CARRIED } else { "it is none of the results above it" });
        }
        self.sheet.repeats = true;
        Some(right)
    }

    fn calculated(&mut self, id: Id, is_far_field: bool) -> Option<Span> {
        let (mention, source) = (self.mention(id), self.sheet.source);
        let is_linked = source
            .borrowed
            .iter()
            .any(|lent| lent.origin == Origin::Linked && self.mention(lent.id).role.is_level());
        let is_bare = !self.has_own_level() && self.own(Role::Gain).is_empty() && mention.worked.is_none();
        if let Some(right) = (is_bare && !is_linked).then(|| self.repeat(id, false)).flatten() {
            return Some(right);
        }
        let routes = if is_far_field { self.far_field_routes(id) } else { self.exclusion_routes(id) };
        let best = self.best_route(id, routes);
        let why = match &best {
            Ok(_) => "it is not from the far-field formula".to_owned(),
            Err(doubt) => doubt.clone().unwrap_or(self.lack(is_far_field).to_owned()),
        };
        let fits = best.as_ref().is_ok_and(|(route, _)| self.accepts(route.gives(), id));
        let is_formula = mention.worked.as_ref().is_some_and(|worked| {
            worked.complete && matches!(worked.shape, Shape::Density { squared: true })
        });
        let holds = self.so_far.allowance.worked(mention).map(|(_, holds)| holds);
        let is_fresh = !is_bare
            || is_linked
            || source
                .borrowed
                .iter()
                .any(|lent| lent.origin == Origin::Before && self.mention(lent.id).role.is_level());
        let is_claim = mention.stated
            || source
                .figures
                .iter()
                .any(|&other| other == id + 1 && self.mention(other).says_under.is_some());
        let right = match best {
            _ if is_formula && holds == Some(false) && (fits || best.is_err()) => self.arithmetic(id),
            Ok((route, _)) if fits => Some(self.follow(id, &route, None)),
            _ if holds == Some(true) && (best.is_err() || !self.has_own_level()) => self.arithmetic(id),
            _ if mention.label.has(&[Word::Region]) => None,
            _ if is_far_field && !source.is_row && self.is_a_limit(id) => return None,
            _ if !is_fresh
                && !source.is_row
                && (is_claim || mention.label.has(&[Word::Conclusion]))
                && self.so_far.has_results() =>
            {
                self.repeat(id, true)
            }
            Ok((route, cause)) if is_fresh || is_claim => Some(self.follow(id, &route, cause)),
            _ => None,
        };
        if right.is_none()
            && (source.is_row
                || is_far_field && (is_claim || is_fresh)
                || is_claim && !self.sheet.levels.is_empty())
        {
            self.unread(id, &why);
            return Some(self.input(id));
        }
        right
    }

    /// Whether a figure of prose that no formula gives is the limit here.
    fn is_a_limit(&self, id: Id) -> bool {
        let limits = self.unprinted_limits(id, self.mention(id).kind());
        limits.iter().any(|rule| self.accepts(Span::exact(rule.limit), id))
    }

    pub fn value(&mut self, id: Id) {
        let mention = self.mention(id);
        // Beyond 50 mm the estimate is a fixed figure.
        let is_estimate = mention.kind() == Kind::Sar
            && (mention.label.has(&[Word::Estimated, Word::Calculated]) || mention.worked.is_some())
            && self.distances(0.0..=5.0).first().is_none_or(|distance| distance.value.cm() <= 5.0);
        let is_measured = matches!(mention.kind(), Kind::Sar | Kind::Magnetic) && !is_estimate
            || mention.label.has(&[Word::Existing]);
        let is_far_field = matches!(mention.kind(), Kind::Density | Kind::Electric);
        let (right, method) = match self.sheet.results.last().filter(|_| mention.restates).copied() {
            _ if mention.given || is_measured && !mention.in_table => return,
            Some(twin) => (self.judge(id, twin.right).right, None),
            None if is_measured && self.so_far.is_ours() => {
                (self.judge(id, self.input(id)).right, Some(Method::Evaluated))
            }
            None if is_measured => {
                self.unread(id, "it is measured or assigned, and cannot be recomputed");
                (Some(self.input(id)), Some(Method::Evaluated))
            }
            None => (
                self.calculated(id, is_far_field),
                Some(if is_far_field { Method::Mpe } else { Method::SarExclusion }),
            ),
        };
        if let Some(right) = right {
            self.sheet.results.push(Known { id, right });
            self.sheet.method = self.sheet.method.or(method);
        }
    }
}

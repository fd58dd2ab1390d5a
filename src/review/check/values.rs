//! Results: power density, field strength, and the value of the SAR test exclusion.

use super::powers::{Form, Level};
use super::scope::{Known, Scope};
use super::{Allowance, Checker};
use crate::review::cause::{self, Suspects};
use crate::review::figure::Status;
use crate::review::span::Span;
use crate::review::transcript::{Id, Kind, Mention, Role, Shape};
use crate::rules::{GROUND_REFLECTION, MOBILE_DISTANCE, Method, estimate_divisors, exclusion_value};
use crate::units::print::exact;
use crate::units::{Distance, ElectricField, Frequency, Power};

/// One way to a result.
#[derive(Debug, Clone)]
pub struct Route {
    pub span: Span,
    pub power: Level,
    pub distance: Id,
    pub frequency: Option<Id>,
    pub reflected: bool,
}

impl Route {
    fn uses(&self) -> Vec<Id> {
        self.power.uses.iter().copied().chain([self.distance]).chain(self.frequency).collect()
    }
}

const NEEDS_POWER: &str = "no power was found for it";
pub const NEEDS_GAIN: &str = "no antenna gain is given; supply it with --gain";
pub const NEEDS_DISTANCE: &str = "no distance is given; supply it with --distance";
pub const NEEDS_FREQUENCY: &str = "no frequency is given; supply it with --frequency";

impl Checker<'_> {
    pub(super) fn eirp_routes(&self, scope: &Scope) -> Result<Vec<Level>, &'static str> {
        match self.routes(scope, Form::Eirp) {
            routes if !routes.is_empty() => Ok(routes),
            _ => Err(if self.routes(scope, Form::Conducted).is_empty() { NEEDS_POWER } else { NEEDS_GAIN }),
        }
    }

    pub(super) fn reflections(&self) -> &'static [f64] {
        const GROUND: f64 = GROUND_REFLECTION.get();
        match (self.setting.reflects, self.setting.allowance) {
            (false, _) => &[1.0],
            (true, Allowance::Own) => &[GROUND],
            (true, _) => &[1.0, GROUND, 4.0],
        }
    }

    fn far_field_routes(&self, scope: &Scope, id: Id) -> Result<Vec<Route>, &'static str> {
        let (powers, distances) = (self.eirp_routes(scope)?, self.distances(scope, id, 10.0..=1e6));
        let is_field = self.mentions[id].kind() == Kind::Electric;
        let mut routes = Vec::new();
        for (&distance, &reflection) in distances
            .iter()
            .flat_map(|distance| self.reflections().iter().map(move |factor| (distance, factor)))
        {
            let at = Distance::from_cm(self.mentions[distance].base());
            let formula = |mw: f64| {
                let eirp = Power::from_mw(mw * reflection);
                if is_field { eirp.field_at(at).v_m() } else { eirp.density_at(at).w_m2() }
            };
            routes.extend(powers.iter().map(|power| Route {
                span: power.span.map(formula),
                power: power.clone(),
                distance,
                frequency: None,
                reflected: reflection > 1.0,
            }));
        }
        if routes.is_empty() { Err(NEEDS_DISTANCE) } else { Ok(routes) }
    }

    fn exclusion_routes(&self, scope: &Scope, id: Id) -> Result<Vec<Route>, &'static str> {
        let mention = &self.mentions[id];
        let mut powers: Vec<Level> = [Form::Conducted, Form::Eirp, Form::Erp]
            .into_iter()
            .flat_map(|form| self.routes(scope, form))
            .collect();
        let last = scope.levels.last().ok_or(NEEDS_POWER)?;
        powers.sort_by_key(|power| (power.id != last.id, power.form != last.form));
        powers.retain(|power| {
            self.setting.allowance != Allowance::Own || power.id == last.id && power.form == last.form
        });
        let (distances, frequencies) =
            (self.distances(scope, id, 0.0..=5.0), self.candidates(scope, Role::Frequency, id));
        let roundings: &[bool] = match () {
            () if mention.label.has(&["unrounded"]) => &[false],
            () if mention.label.has(&["rounded"]) && mention.in_table => &[true],
            () => &[false, true],
        };
        let mut routes = Vec::new();
        for (&distance, &frequency) in distances
            .iter()
            .flat_map(|distance| frequencies.iter().map(move |frequency| (distance, frequency)))
        {
            let (at, band) =
                (Distance::from_cm(self.mentions[distance].base()), self.mentions[frequency].band());
            for (edge, rounded) in [band.high, band.low]
                .into_iter()
                .flat_map(|edge| roundings.iter().map(move |&rounded| (edge, rounded)))
            {
                let formula = |mw: f64| {
                    let (unrounded, by_rule) = exclusion_value(Power::from_mw(mw), at, edge);
                    if rounded { by_rule.get() } else { unrounded.get() }
                };
                // Some labs round the power as the rule orders, and not the result.
                let whole = |mw: f64| exclusion_value(Power::from_mw(mw.round()), at, edge).0.get();
                for power in powers.iter().take(40) {
                    let route = |span| Route {
                        span,
                        power: power.clone(),
                        distance,
                        frequency: Some(frequency),
                        reflected: false,
                    };
                    routes.push(route(power.span.map(formula)));
                    routes.extend(
                        (rounded && roundings.len() > 1).then(|| route(Span::exact(whole(power.span.mid)))),
                    );
                }
            }
        }
        match () {
            () if !routes.is_empty() => Ok(routes),
            () if powers.is_empty() => Err(NEEDS_POWER),
            () => Err(if distances.is_empty() { NEEDS_DISTANCE } else { NEEDS_FREQUENCY }),
        }
    }

    fn value_routes(&self, scope: &Scope, id: Id) -> Result<Vec<Route>, &'static str> {
        match self.mentions[id].kind() {
            Kind::Bare => self.exclusion_routes(scope, id),
            Kind::Sar => {
                let routes = self.exclusion_routes(scope, id)?;
                let for_limbs =
                    self.setting.says("18.75") || self.mentions[id].label.has(&["extremit", "limb"]);
                let estimates =
                    estimate_divisors().into_iter().take(1 + usize::from(for_limbs)).flat_map(|divisor| {
                        routes.iter().map(move |route| Route {
                            span: route.span.scaled(1.0 / divisor),
                            ..route.clone()
                        })
                    });
                Ok(estimates.collect())
            }
            _ => self.far_field_routes(scope, id),
        }
    }

    pub(super) fn is_result(&self, scope: &Scope, id: Id) -> bool {
        self.value_routes(scope, id).is_ok_and(|routes| {
            routes
                .iter()
                .any(|route| route.power.complete && self.allowance.accepts(route.span, &self.mentions[id]))
        })
    }

    /// The result of the expression before `id` in the base unit, and whether it is what is printed.
    pub(super) fn worked_result(&self, id: Id) -> Option<(Span, bool)> {
        let mention = &self.mentions[id];
        let result = self.allowance.evaluate(mention.worked.as_ref()?, &|_| None);
        // An expression may work in W for a result in mW, or give a share for a result in percent.
        let scales: &[f64] = match mention.kind() {
            _ if self.setting.allowance == Allowance::Own || mention.unit.is_level() => &[1.0],
            Kind::Power => &[1.0, 1e3, 1e-3],
            Kind::Bare if mention.unit.symbol == "%" => &[100.0, 1.0],
            _ => &[1.0],
        };
        let in_base = |scale: &f64| mention.to_base(result.scaled(*scale));
        let holding = scales.iter().map(in_base).find(|&span| self.allowance.accepts(span, mention));
        Some((holding.unwrap_or_else(|| in_base(&scales[0])), holding.is_some()))
    }

    /// Checks a figure by its expression alone.
    pub(super) fn arithmetic(&mut self, id: Id, suspects: &Suspects) -> Option<Span> {
        let (result, holds) = self.worked_result(id)?;
        let cause = suspects.explain(&self.mentions[id], result, 1.0).filter(|_| !holds);
        self.record(id, if holds { Status::Match } else { Status::Differs }, Some(result), Vec::new())
            .cause = cause;
        Some(result)
    }

    /// An earlier result that `mention` repeats, in any unit.
    fn repeated(&self, mention: &Mention) -> Option<Known> {
        let same = |known: &&Known| {
            let earlier = &self.mentions[known.id];
            let by_field = Span::exact(ElectricField::from_v_m(earlier.base()).plane_wave_density().w_m2())
                .widened(0.005);
            match (earlier.kind(), mention.kind()) {
                (Kind::Electric, Kind::Density) => {
                    self.setting.allowance != Allowance::Own && self.allowance.accepts(by_field, mention)
                }
                (before, now) => {
                    before == now && self.allowance.accepts(self.allowance.input(earlier), mention)
                }
            }
        };
        self.results.iter().rev().take(2000).find(same).copied()
    }

    pub(super) fn value(&mut self, scope: &mut Scope, id: Id) {
        let mention = self.mentions[id].clone();
        // Beyond 50 mm the estimate is a fixed figure.
        let is_estimate = scope.is_row
            && self.allowance != Allowance::Own
            && mention.label.has(&["estimat"])
            && self.own(scope, Role::Distance).iter().any(|&distance| self.mentions[distance].base() <= 5.0);
        let is_existing = mention.given
            || matches!(mention.kind(), Kind::Sar | Kind::Magnetic) && !is_estimate
            || mention.in_table && mention.label.has(&["existing"]);
        let right = match mention.worked.as_ref().map(|worked| &worked.shape) {
            _ if is_existing => Some(self.allowance.input(&mention)).filter(|_| mention.in_table),
            Some(Shape::Exclusion { .. }) => self.worked_exclusion(scope, id),
            _ => self.calculated(scope, &mention, id),
        };
        if let Some(right) = right {
            scope.values.push(Known { id, right });
            self.results.push(Known { id, right });
            scope.last_result = id;
        }
    }

    /// Its operands are the three mentions before it.
    fn worked_exclusion(&mut self, scope: &Scope, id: Id) -> Option<Span> {
        let (frequency, distance, power) = (id - 3, id - 2, id - 1);
        let mention = self.mentions[id].clone();
        let (at, edge) = (
            Distance::from_cm(self.mentions[distance].base()),
            Frequency::from_mhz(self.mentions[frequency].base()),
        );
        let span = self
            .allowance
            .input(&self.mentions[power])
            .map(|mw| exclusion_value(Power::from_mw(mw), at, edge).0.get());
        let by_rule =
            Span::exact(exclusion_value(Power::from_mw(self.mentions[power].base()), at, edge).1.get());
        let matching = [span, by_rule]
            .into_iter()
            .chain(self.worked_result(id).map(|(result, _)| result))
            .find(|&span| self.allowance.accepts(span, &mention));
        let mut suspects = Suspects::default();
        suspects.power(self.mentions[power].base());
        let cause = suspects.explain(&mention, span, 1.0).filter(|_| matching.is_none());
        let checked = self.record(
            id,
            if matching.is_some() { Status::Match } else { Status::Differs },
            matching.or(Some(span)),
            vec![power, distance, frequency],
        );
        (checked.cause, checked.method) = (cause, Some(Method::SarExclusion));
        let level = scope.levels.last()?.clone();
        self.conclude(
            scope,
            id,
            Route { span, power: level, distance, frequency: Some(frequency), reflected: false },
        );
        Some(matching.unwrap_or(span))
    }

    fn calculated(&mut self, scope: &Scope, mention: &Mention, id: Id) -> Option<Span> {
        let method =
            if matches!(mention.kind(), Kind::Bare | Kind::Sar) { Method::SarExclusion } else { Method::Mpe };
        let routes = self.value_routes(scope, id);
        let all = routes.as_deref().unwrap_or_default();
        if let Some(route) =
            all.iter().find(|route| route.power.complete && self.allowance.accepts(route.span, mention))
        {
            self.record(id, Status::Match, Some(route.span), route.uses()).method = Some(method);
            self.conclude(scope, id, route.clone());
            return Some(route.span.carried(mention.to_base(mention.rounding())));
        }
        let is_fresh = scope.levels.last().is_some_and(|level| level.id > scope.last_result || scope.is_row);
        if let Some(earlier) = self.repeated(mention).filter(|_| {
            !is_fresh || routes.is_err() || !mention.in_table && mention.worked.is_none() && !mention.stated
        }) {
            let agrees = self.mentions[earlier.id].kind() != mention.kind()
                || self.allowance.accepts(earlier.right, mention);
            let right = if self.mentions[earlier.id].kind() == mention.kind() {
                earlier.right
            } else {
                self.allowance.input(mention)
            };
            let checked = self.record(
                id,
                if agrees { Status::Match } else { Status::Differs },
                Some(right),
                vec![earlier.id],
            );
            (checked.cause, checked.method) = ((!agrees).then(|| cause::CARRIED.to_owned()), Some(method));
            return Some(right);
        }
        if mention.label.has(&["total", "sum", "simultan", "combined"])
            && mention.in_table
            && scope.levels.is_empty()
        {
            self.mentions[id].role = Role::Sum;
            return None;
        }
        let exponent = if mention.kind() == Kind::Electric { 0.5 } else { 1.0 };
        let explain = |route: &Route| {
            let mut suspects = self.suspects(scope, &route.power);
            if method == Method::Mpe {
                suspects.distance(self.mentions[route.distance].base());
            }
            suspects.explain(mention, route.span, exponent)
        };
        let complete = || all.iter().filter(|route| route.power.complete);
        let blamed = complete()
            .take(8)
            .find_map(|route| Some((route, Some(explain(route)?))))
            .filter(|(route, _)| mention.number.digits() > 1 || route.span == all[0].span)
            .or(complete().next().map(|route| (route, None)));
        let is_formula = mention.worked.as_ref().is_some_and(|worked| {
            matches!(worked.shape, Shape::Density { squared: true }) && worked.complete
        });
        let worked = self.worked_result(id).filter(|&(_, holds)| is_formula || holds && blamed.is_none());
        let other_formula = mention.label.has(&[
            "nearfield",
            "transition",
            "surface",
            "reflector",
            "feed",
            "offaxis",
            "aperture",
            "cylind",
        ]);
        let in_passing = !mention.in_table
            && (method == Method::SarExclusion && !self.setting.says("3.0")
                || !is_fresh && !mention.stated && scope.levels.is_empty());
        match (worked, blamed) {
            (Some(_), None | Some((_, None))) => {
                let result = self.arithmetic(id, &Suspects::default());
                self.checked.last_mut()?.method = Some(method);
                result
            }
            (_, Some((route, cause))) if !other_formula && !in_passing => {
                let route = route.clone();
                let checked = self.record(id, Status::Differs, Some(route.span), route.uses());
                (checked.cause, checked.method) = (cause, Some(method));
                self.conclude(scope, id, route.clone());
                Some(route.span)
            }
            _ if in_passing
                || method == Method::SarExclusion && scope.levels.is_empty() && !mention.in_table =>
            {
                None
            }
            _ => {
                let reason = routes.err().unwrap_or("it is not from the far-field formula");
                let checked = self.record(id, Status::Unread, None, Vec::new());
                (checked.cause, checked.method) = (Some(reason.to_owned()), Some(method));
                Some(self.allowance.input(mention))
            }
        }
    }

    /// Keeps the route that a result took, and tests that its rule allows it.
    fn conclude(&mut self, scope: &Scope, id: Id, route: Route) {
        let cm = self.mentions[route.distance].base();
        let frequency = route
            .frequency
            .or(self.own(scope, Role::Frequency).first().copied())
            .map(|frequency| self.mentions[frequency].band());
        if matches!(self.mentions[id].kind(), Kind::Bare | Kind::Sar) {
            if cm > 5.0 || frequency.is_some_and(|band| band.low.mhz() < 100.0 || band.high.ghz() > 6.0) {
                self.outside_range(
                    id,
                    "step a) of the SAR test exclusion covers 100 MHz to 6 GHz, at up to 50 mm",
                );
            }
            self.compared_power(scope, &route.power, Method::SarExclusion, id);
        } else if cm < MOBILE_DISTANCE.cm()
            && frequency.is_some_and(|band| band.low.ghz() <= 6.0)
            && (scope.is_row || self.mentions[route.distance].stated)
        {
            self.outside_range(
                id,
                &format!("at {} cm a device is portable, and is judged by SAR up to 6 GHz", exact(cm)),
            );
        }
        self.route.get_or_insert(route);
    }
}

//! Where a source just passes: its least distance, greatest gain and power, and margin.

use super::powers::Form;
use super::scope::Scope;
use super::{Allowance, Checker, Entry};
use crate::assess::worst::judge;
use crate::review::cause::Suspects;
use crate::review::figure::Status;
use crate::review::span::Span;
use crate::review::transcript::{Id, Kind, Role};
use crate::rules::{Case, MOBILE_DISTANCE, Method};
use crate::units::{Distance, ElectricField, Power};

/// A bound, with the figures that it follows from and the slips that could have changed it.
struct Bound {
    span: Span,
    uses: Vec<Id>,
    suspects: Suspects,
    complete: bool,
}

impl Checker<'_> {
    /// The limits on power density in force, in W/m², the one to expect first.
    fn density_limits(&self, scope: &Scope, id: Id) -> Vec<(Span, Option<Id>)> {
        let printed = |scope: &Scope| -> Vec<(Span, Option<Id>)> {
            let as_density = |limit: &super::scope::Known| match self.mentions[limit.id].kind() {
                Kind::Density => Some((limit.right, Some(limit.id))),
                Kind::Electric => Some((
                    limit.right.map(|v_m| ElectricField::from_v_m(v_m).plane_wave_density().w_m2()),
                    Some(limit.id),
                )),
                _ => None,
            };
            scope.limits.iter().rev().take(8).filter_map(as_density).collect()
        };
        let by_rule =
            || self.rule_limits(scope, id, Kind::Density).into_iter().map(|limit| (Span::exact(limit), None));
        match (scope.is_row, printed(scope)) {
            (true, own) if !own.is_empty() => own,
            (true, _) if !self.own(scope, Role::Frequency).is_empty() => {
                by_rule().chain(printed(&self.prose)).collect()
            }
            (true, _) => {
                let later = self
                    .elsewhere(Role::Limit, id)
                    .filter(|&limit| limit > id && self.mentions[limit].kind() == Kind::Density)
                    .take(4);
                printed(&self.prose)
                    .into_iter()
                    .chain(by_rule())
                    .chain(later.map(|limit| (self.allowance.input(&self.mentions[limit]), Some(limit))))
                    .collect()
            }
            (false, stated)
                if stated.first().is_some_and(|(_, limit)| {
                    limit.is_some_and(|limit| {
                        limit > scope.last_result && self.mentions[limit].line + 6 > self.mentions[id].line
                    })
                }) =>
            {
                stated.into_iter().chain(by_rule()).collect()
            }
            (false, stated) => by_rule().chain(stated).collect(),
        }
    }

    fn far_field_bounds(&self, scope: &Scope, id: Id) -> Result<Vec<Bound>, &'static str> {
        let (role, limits) = (self.mentions[id].role, self.density_limits(scope, id));
        let powers = if role == Role::GreatestGain {
            self.routes(scope, Form::Conducted)
        } else {
            self.eirp_routes(scope)?
        };
        let distances: Vec<Option<Id>> = if role == Role::LeastDistance {
            vec![None]
        } else {
            self.distances(scope, id, 10.0..=1e6).into_iter().map(Some).collect()
        };
        let mut bounds = Vec::new();
        for (power, &(limit, limit_id)) in
            limits.iter().flat_map(|limit| powers.iter().take(40).map(move |power| (power, limit)))
        {
            let suspects = self.suspects(scope, power);
            for (distance, reflection) in distances
                .iter()
                .flat_map(|&distance| self.reflections().iter().map(move |&factor| (distance, factor)))
            {
                let cm = distance.map_or(1.0, |distance| self.mentions[distance].base());
                let share = power
                    .span
                    .map(|mw| Power::from_mw(mw * reflection).density_at(Distance::from_cm(cm)).w_m2())
                    / limit;
                let span = match role {
                    Role::LeastDistance => share.powf(0.5),
                    Role::GreatestPower => self.allowance.input(&self.mentions[power.root]) / share,
                    _ => share.powf(-1.0),
                };
                let uses = power.uses.iter().copied().chain(limit_id).chain(distance).collect();
                bounds.push(Bound { span, uses, suspects: suspects.clone(), complete: power.complete });
            }
        }
        match bounds.is_empty() {
            true if limits.is_empty() => Err(super::values::NEEDS_FREQUENCY),
            true => Err(super::values::NEEDS_DISTANCE),
            false => Ok(bounds),
        }
    }

    /// The bound by the rule that an earlier table applied to the same source, and whether it is exact.
    fn bound_by_rule(&self, entry: &Entry, role: Role) -> Option<(Span, bool)> {
        let (Some(rule), Some(conducted)) = (&entry.rule, entry.conducted) else {
            return entry.ratio.filter(|_| role == Role::Margin).map(|ratio| (ratio.right.powf(-1.0), true));
        };
        if let (Some(Method::Mpe), Some(ratio)) = (entry.method, entry.ratio) {
            let span = match role {
                Role::Margin => ratio.right.powf(-1.0),
                Role::GreatestPower => entry.tune_up? / ratio.right,
                Role::GreatestGain => entry.gain? / ratio.right,
                _ => ratio.right.powf(0.5).scaled(entry.distance?.cm()),
            };
            return Some((span, role != Role::GreatestGain || !self.setting.says("radio service")));
        }
        let eirp = entry.eirp.unwrap_or(conducted);
        let judged = |conducted: f64, eirp: f64| {
            let case = Case {
                conducted: Some(Power::from_mw(conducted)),
                eirp: Some(Power::from_mw(eirp)),
                distance: entry.distance.unwrap_or(rule.case.distance),
                ..rule.case
            };

            let method = rule.rules.method(entry.method?)?;
            judge(
                method,
                &case,
                &[if entry.method == Some(Method::SarExclusion) { entry.band? } else { rule.band }],
            )
            .ok()
            .map(|judged| judged.worst)
        };
        let worst = judged(conducted.mid, eirp.mid)?;
        let by_eirp = worst.max_eirp.map(|most| Span::exact(most.mw()) / eirp);
        let by_conducted = worst.max_conducted.map(|most| Span::exact(most.mw()) / conducted);
        let headroom = by_eirp.into_iter().chain(by_conducted).reduce(|a, b| a.combine(b, f64::min))?;
        // Another frequency of the band, or the radio service's limit, may set a stricter bound.
        let exact = entry.method != Some(Method::SarExclusion);
        Some(match role {
            Role::Margin => (headroom, exact),
            Role::GreatestPower => (entry.tune_up? * headroom, exact),
            Role::GreatestGain => (entry.gain? * by_eirp?, exact && !self.setting.says("radio service")),
            _ => {
                let [low, mid, high] =
                    [(conducted.low, eirp.low), (conducted.mid, eirp.mid), (conducted.high, eirp.high)]
                        .map(|(a, b)| judged(a, b)?.min_distance.map(Distance::cm));
                (Span { low: low?, mid: mid?, high: high.or(mid)? }, false)
            }
        })
    }

    /// Whether the figure was found to be the bound that its role names.
    pub(super) fn bound(&mut self, scope: &Scope, id: Id, label: &str) -> bool {
        let mention = self.mentions[id].clone();
        let is_distance = mention.role == Role::LeastDistance;
        let is_cautious =
            |right: Span| if is_distance { mention.base() > right.mid } else { mention.base() < right.mid };
        let linked: Vec<(Span, bool)> = self
            .same_source(label)
            .filter(|_| scope.held.iter().all(|&own| self.mentions[own].stage().is_none()))
            .filter_map(|entry| Some((entry, self.bound_by_rule(entry, mention.role)?)))
            .flat_map(|(entry, (right, exact))| {
                let floors = match mention.is_advised_distance() {
                    true => self.distance_floors(entry),
                    false => vec![Distance::default()],
                };
                let raised = move |floor: Distance| right.map(|bound| bound.max(floor.cm()));
                floors.into_iter().map(move |floor| (raised(floor), exact))
            })
            .collect();
        if let Some(&(right, _)) = linked.iter().find(|(right, _)| self.allowance.accepts(*right, &mention)) {
            self.record(id, Status::Match, Some(right), Vec::new());
            return true;
        } else if self.setting.allowance == Allowance::Own {
            if let Some(&(right, _)) =
                linked.first().filter(|_| linked.iter().all(|&(right, exact)| exact || !is_cautious(right)))
            {
                self.record(id, Status::Differs, Some(right), Vec::new());
            }
            return false;
        }
        let bounds = self.far_field_bounds(scope, id);
        let complete: Vec<&Bound> = bounds.iter().flatten().filter(|bound| bound.complete).collect();
        if let Some(bound) = complete.iter().find(|bound| self.allowance.accepts(bound.span, &mention)) {
            self.record(id, Status::Match, Some(bound.span), bound.uses.clone()).method = Some(Method::Mpe);
            return true;
        }
        let row_has_bound = scope.is_row && scope.held.iter().any(|&own| self.mentions[own].bound);
        let is_floor = mention.base() == MOBILE_DISTANCE.cm()
            || !scope.is_row
                && mention.number.digits() < 3
                && mention.number.is_whole()
                && mention.base() % 5.0 == 0.0;
        let is_claim = match mention.role {
            Role::LeastDistance => !mention.given && !mention.bound && !row_has_bound,
            Role::GreatestGain => {
                (mention.in_table || mention.stated)
                    && !mention.label.has(&["erp", "eirp", "service", "part"])
            }
            // Some labs give the margin of a field, which is twice as many dB.
            Role::Margin => {
                scope.is_row
                    && !scope.values.is_empty()
                    && scope.limits.iter().all(|limit| self.mentions[limit.id].kind() == Kind::Density)
                    && !complete.iter().any(|bound| self.allowance.accepts(bound.span.powf(2.0), &mention))
            }
            _ => false,
        };
        let exponent = if is_distance { 0.5 } else { -1.0 };
        let blamed = complete.iter().take(60).find_map(|bound| {
            Some((
                bound,
                Some(
                    bound
                        .suspects
                        .explain(&mention, bound.span, exponent)
                        .filter(|_| mention.number.digits() > 1)?,
                ),
            ))
        });
        match (blamed.or(complete.first().map(|bound| (bound, None))), &bounds) {
            _ if !is_claim => false,
            (Some(_), _)
                if (is_floor || !is_distance) && complete.iter().any(|bound| is_cautious(bound.span)) =>
            {
                false
            }
            (Some((bound, cause)), _) => {
                let checked = self.record(id, Status::Differs, Some(bound.span), bound.uses.clone());
                (checked.cause, checked.method) = (cause, Some(Method::Mpe));
                true
            }
            (None, Err(reason)) if is_distance && !is_floor => {
                let checked = self.record(id, Status::Unread, None, Vec::new());
                (checked.cause, checked.method) = (Some((*reason).to_owned()), Some(Method::Mpe));
                false
            }
            _ => false,
        }
    }
}

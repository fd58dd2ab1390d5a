//! Where a source just passes: its least distance, greatest gain and power, and margin.

use super::inputs::NEEDS_FREQUENCY;
use super::level::Form;
use super::route::{Formula, Route};
use super::sheet::{Sheet, Stated, Work};
use super::vote::Way;
use crate::assess::worst::judge;
use crate::review::figure::Status;
use crate::review::span::Span;
use crate::review::transcript::{Id, Kind, Role, Source, Stage};
use crate::rules::{Case, MOBILE_DISTANCE, Method};
use crate::tables::Word;
use crate::units::{Band, Distance, ElectricField, Frequency, Power};

/// The least of a source's headrooms, and the distance at which it just passes.
struct Room {
    by_power: Span,
    by_gain: Option<Span>,
    distance_cm: Option<Span>,
}

impl Work<'_, '_> {
    /// The limits on power density in force, in W/m², the one to expect first.
    fn density_limits(&self, id: Id) -> Vec<(Span, Option<Id>)> {
        let as_density = |limit: Id, right: Span| match self.mention(limit).kind() {
            Kind::Density => Some((right, Some(limit))),
            Kind::Electric => {
                Some((right.map(|v_m| ElectricField::from_v_m(v_m).plane_wave_density().w_m2()), Some(limit)))
            }
            _ => None,
        };
        let mut limits: Vec<_> =
            self.sheet.limits.iter().rev().filter_map(|limit| as_density(limit.id, limit.right)).collect();
        if limits.is_empty() || !self.sheet.source.is_row {
            limits.extend(
                self.unprinted_limits(id, Kind::Density).iter().map(|rule| (Span::exact(rule.limit), None)),
            );
            limits
                .extend(self.borrowed(Role::Limit).filter_map(|limit| as_density(limit, self.input(limit))));
        }
        limits
    }

    fn far_field_margins(&self, id: Id, role: Role) -> Vec<Route> {
        let powers =
            self.final_routes(id, if role == Role::GreatestGain { Form::Conducted } else { Form::Eirp });
        let pairs = match role {
            Role::LeastDistance => powers
                .into_iter()
                .take(40)
                .map(|power| (power, Stated { value: MOBILE_DISTANCE, id: None }))
                .collect(),
            _ => self.combined(&powers, self.distances(10.0..=1e6), MOBILE_DISTANCE),
        };
        let mut routes = Vec::new();
        for (limit, other) in self.density_limits(id).into_iter().take(24) {
            for &factor in self.reflections() {
                let formula = Formula::Margin(factor, role, limit);
                routes.extend(pairs.iter().map(|(power, distance)| Route {
                    power: power.clone(),
                    distance: *distance,
                    formula,
                    other,
                }));
            }
        }
        routes
    }

    /// A margin in another lab's report, which is that of the far-field formula.
    fn far_field_margin(&mut self, id: Id, role: Role) {
        let (mention, source) = (self.mention(id), self.sheet.source);
        let routes = self.far_field_margins(id, role);
        let is_distance = role == Role::LeastDistance;
        let is_cautious = routes.iter().any(|route| (mention.base() > route.gives().mid) == is_distance);
        // Some labs give the margin of a field, which is twice as many dB.
        let is_of_field =
            role == Role::Margin && routes.iter().any(|route| self.accepts(route.gives().powf(2.0), id));
        let is_round = mention.base() == MOBILE_DISTANCE.cm()
            || !source.is_row
                && mention.number.digits() < 3
                && mention.number.is_whole()
                && mention.base() % 5.0 == 0.0;
        let is_bounded = source.figures.iter().any(|&own| {
            self.mention(own).says_under.is_some()
                && (source.is_row || own == id)
                && self.mention(own).role != Role::Limit
        });
        let is_claim = match mention.role {
            Role::LeastDistance => {
                !mention.given && !is_bounded && !(is_round && (is_cautious || routes.is_empty()))
            }
            Role::GreatestGain => {
                mention.stated && !mention.label.has(&[Word::Service, Word::Erp, Word::Eirp]) && !is_cautious
            }
            Role::Margin => {
                source.is_row && self.sheet.method == Some(Method::Mpe) && !is_of_field && !is_cautious
            }
            _ => false,
        };
        let has_limits = !self.density_limits(id).is_empty();
        match self.best_route(id, routes) {
            Ok((route, cause)) if is_claim || self.accepts(route.gives(), id) => {
                self.follow(id, &route, cause);
                self.sheet
                    .checks
                    .last_mut()
                    .into_iter()
                    .filter(|_| is_distance)
                    .for_each(|check| check.quantity = "min_distance");
                self.sheet.method = self.sheet.method.or(Some(Method::Mpe));
            }
            Err(doubt) if is_claim && is_distance && (source.is_row || !self.sheet.levels.is_empty()) => {
                let lack = if has_limits { self.lack(true) } else { NEEDS_FREQUENCY };
                self.unread(id, doubt.as_deref().unwrap_or(lack));
            }
            _ if mention.role == Role::Distance
                && mention.number.digits() > 2
                && self.sheet.results.is_empty()
                && has_limits
                && source.figures.last().is_some_and(|&last| last <= id + 1) =>
            {
                self.unread(id, "it may be worked out, but is not the distance at which the limit is met");
            }
            _ => {}
        }
    }

    /// How far `sheet` is from its limit, by its own rule.
    fn room(sheet: &Sheet) -> Option<Room> {
        let (Some(rule), Some(used)) = (&sheet.rule, &sheet.used) else {
            return Some(Room { by_power: sheet.ratio?.right.powf(-1.0), by_gain: None, distance_cm: None });
        };
        if !sheet.method?.is_exemption() {
            let ratio = sheet.ratio?.right;
            let distance_cm = sheet.distance.map(|distance| ratio.powf(0.5).scaled(distance.value.cm()));
            return Some(Room { by_power: ratio.powf(-1.0), by_gain: Some(ratio.powf(-1.0)), distance_cm });
        }
        let last = |is_radiated| sheet.levels.iter().rfind(|level| level.is_radiated() == is_radiated);
        let duty = used
            .factor(Role::Duty)
            .filter(|_| last(false).is_some_and(|level| level.factor(Role::Duty).is_none()));
        let conducted = last(false)?.span.scaled(duty.map_or(1.0, |duty| duty.value));
        let eirp = last(true).map_or(conducted, |level| level.span.scaled(level.form.in_eirp()));
        let judged = |conducted: f64, eirp: f64| {
            let distance = sheet.distance.map_or(rule.case.distance, |distance| distance.value);
            let case = Case {
                conducted: Some(Power::from_mw(conducted)),
                eirp: Some(Power::from_mw(eirp)),
                distance,
                ..rule.case
            };
            judge(rule.rule, &case, &[sheet.band?.value]).ok().map(|judged| judged.worst)
        };
        let worst = judged(conducted.mid, eirp.mid)?;
        let by_gain = worst.max_eirp.map(|most| Span::exact(most.mw()) / eirp);
        let by_conducted = worst.max_conducted.map(|most| Span::exact(most.mw()) / conducted);
        let [low, mid, high] =
            [(conducted.low, eirp.low), (conducted.mid, eirp.mid), (conducted.high, eirp.high)]
                .map(|(a, b)| judged(a, b)?.min_distance.map(Distance::cm));
        let distance_cm = low.zip(mid).map(|(low, mid)| Span { low, mid, high: high.unwrap_or(mid) });
        Some(Room {
            by_power: by_gain.into_iter().chain(by_conducted).reduce(|a, b| a.combine(b, f64::min))?,
            by_gain,
            distance_cm,
        })
    }

    /// How close a source may be advised to come, however far under its limit it is: λ/2π for a far-field method,
    /// and 20 cm unless the source is portable and its method may be used near the body.
    fn floors(&self, sheet: &Sheet) -> Vec<Distance> {
        // A result shows its worst frequency only, so the range comes from the table of the transmitters.
        let key = sheet.source.key();
        let declared = self
            .so_far
            .transcript
            .named(&key)
            .flat_map(|row: &Source| &row.figures)
            .map(|&id| self.mention(id));
        let bands = declared.filter(|mention| mention.role == Role::Frequency).map(|mention| mention.band());
        let lowest =
            bands.chain(sheet.band.map(|band| band.value)).map(|band: Band| band.low).reduce(Frequency::min);
        let is_far_field = matches!(sheet.method, Some(Method::Mpe | Method::ErpThreshold));
        let near_body = lowest.filter(|_| is_far_field).map(Frequency::near_field).unwrap_or_default();
        let mobile = near_body.max(MOBILE_DISTANCE);
        match sheet.distance {
            _ if sheet.method == Some(Method::Mpe) && lowest.is_some_and(|at| at.ghz() <= 6.0) => {
                vec![mobile]
            }
            Some(distance) if distance.value < MOBILE_DISTANCE => vec![near_body],
            Some(_) if !self.so_far.transcript.outline.says(Word::Portable) => vec![mobile],
            _ => vec![mobile, near_body],
        }
    }

    /// What `sheet` gives for a margin of `role`, and whether something that it does not show may make that stricter.
    fn own_margins(&self, sheet: &Sheet, id: Id) -> Option<Vec<(Span, bool)>> {
        let (mention, room) = (self.mention(id), Self::room(sheet)?);
        let is_loose = sheet.method == Some(Method::SarExclusion);
        let input = |role| {
            sheet
                .source
                .figures
                .iter()
                .find(|&&own| self.mention(own).role == role)
                .map(|&own| self.input(own))
        };
        Some(match mention.role {
            Role::Margin => vec![(room.by_power, is_loose)],
            Role::GreatestPower => vec![(input(Role::Power(Stage::TuneUp))? * room.by_power, is_loose)],
            Role::GreatestGain => {
                let is_limited =
                    mention.label.has(&[Word::Shared]) || self.so_far.transcript.outline.says(Word::Service);
                vec![(input(Role::Gain)? * room.by_gain?, is_loose || is_limited)]
            }
            _ => {
                let raised = |floor: &Distance| {
                    Some((room.distance_cm?.map(|cm| cm.max(floor.cm())), sheet.method != Some(Method::Mpe)))
                };
                let none = (!mention.is_advised_distance()).then(Distance::default);
                self.floors(sheet).iter().chain(&none).filter_map(raised).collect()
            }
        })
    }

    /// The earlier rows for the same source, under the rule set of the last of them.
    pub fn namesakes(&self) -> Vec<&Sheet<'_>> {
        let so_far = self.so_far;
        let named = so_far.by_name.get(&self.sheet.source.key()).into_iter().flatten();
        let named = named.rev().take(16).map(|&at| &so_far.sheets[at]);
        let rules =
            |sheet: &Sheet| sheet.rule.as_ref().map(|rule| (rule.rules.id, rule.case.conditions.population));
        let latest = named.clone().next().and_then(rules);
        named.filter(|sheet| rules(sheet) == latest).collect()
    }

    /// A margin in a report of ours, by the rule that an earlier table applied to the same source.
    fn own_margin(&mut self, id: Id) {
        let mention = self.mention(id);
        let all: Vec<(Span, bool)> =
            self.namesakes().into_iter().filter_map(|sheet| self.own_margins(sheet, id)).flatten().collect();
        let is_cautious = |right: Span| (mention.base() > right.mid) == (mention.role == Role::LeastDistance);
        let fitting = all.iter().find(|(right, _)| self.accepts(*right, id));
        match (fitting, all.iter().find(|(right, may_be_stricter)| *may_be_stricter && is_cautious(*right))) {
            (None, Some((right, _))) => self
                .record(id, Status::Match, Some(*right))
                .because("it is stricter than its row alone calls for"),
            _ => fitting.or(all.first()).into_iter().for_each(|(right, _)| _ = self.judge(id, *right)),
        }
    }

    pub fn margin(&mut self, id: Id) {
        let mention = self.mention(id);
        // A distance that is solved for is often labelled as plainly as one that is given.
        let may_be_solved = mention.role == Role::Distance
            && mention.stated
            && !mention.number.is_whole()
            && mention.number.digits() > 1
            && self.sheet.distance.is_none_or(|used| used.id != Some(id))
            && !self.sheet.levels.is_empty();
        match mention.role {
            role if role.is_margin() && self.so_far.is_ours() => self.own_margin(id),
            role if role.is_margin() => self.far_field_margin(id, role),
            _ if may_be_solved && !mention.in_table => self.far_field_margin(id, Role::LeastDistance),
            _ => {}
        }
    }
}

//! Printed powers, field strengths and gains, against the routes that lead to them.

use super::powers::{Form, Level};
use super::scope::Scope;
use super::{Allowance, Checker};
use crate::review::cause::Suspects;
use crate::review::figure::Status;
use crate::review::span::Span;
use crate::review::transcript::{Id, Kind, Measure, Role, Shape, Stage};
use crate::units::{Distance, ElectricField, FieldReading};

const CHAINS: &[&str] = &["ant", "chain", "port"];
const MOST_LEVELS: usize = 16;

impl Checker<'_> {
    pub(super) fn field_strength(&self, scope: &mut Scope, id: Id) {
        let in_metres = |other: &Id| {
            self.mentions.get(*other).is_some_and(|mention| {
                mention.role == Role::Distance && mention.unit == Measure::M && mention.number.value >= 1.0
            })
        };
        let distance = [id + 1]
            .into_iter()
            .chain(self.own(scope, Role::Distance))
            .chain(self.candidates(&Scope::default(), Role::Distance, id))
            .find(in_metres);
        let cm = distance.map_or(300.0, |distance| self.mentions[distance].base());
        let eirp = |v_m| {
            FieldReading { level: ElectricField::from_v_m(v_m).dbuv_m(), distance: Distance::from_cm(cm) }
                .eirp()
                .mw()
        };
        // Labs write 104.7 or 104.8 for 104.77.
        let span = self
            .allowance
            .input(&self.mentions[id])
            .map(eirp)
            .widened(if self.allowance == Allowance::Own { 0.0 } else { 0.017 });
        let level = Level {
            assumed: distance.is_none(),
            uses: [id].into_iter().chain(distance).collect(),
            ..Level::stated(id, span, Form::Eirp)
        };
        push(scope, level);
    }

    /// The power that `id` must equal, where the document leaves no doubt that it is derived.
    fn expected(&self, scope: &Scope, id: Id, form: Form) -> Option<Level> {
        let (mention, last) = (&self.mentions[id], scope.levels.last()?);
        let (stage, before) = (mention.stage()?, &self.mentions[last.id]);
        let same_row = mention.in_table && scope.held.contains(&last.id);
        let same_name = before.stage() == Some(stage)
            && (before.label == mention.label
                || same_row
                    && stage != Stage::Plain
                    && before.label.has(&["averag"]) == mention.label.has(&["averag"]));
        let renamed = same_row
            && stage == Stage::Plain
            && before.stage() == Some(Stage::TuneUp)
            && before.unit.is_level()
            && !mention.label.has(&["total"]);
        // A heading that spans two columns may have landed on one of them.
        let is_same_form = form != Form::Conducted
            && last.form == form
            && !mention.label.has(&["averag", "tune", "toleran"]);
        let converts = same_row
            && last.id + 1 == id
            && before.unit.is_level()
            && (mention.label.is_empty() || is_same_form);
        if mention.restates
            || before.unit != mention.unit
                && before.kind() == Kind::Power
                && last.id + 2 >= id
                && (same_name && mention.stated && !mention.label.is_empty() || renamed || converts)
        {
            return Some(last.clone());
        }
        let first = |form| self.routes(scope, form).into_iter().next();
        let is_half_db = Span::exact((2.0 * Measure::DBM.express(mention.base())).round() / 2.0)
            .map(|dbm| Measure::DBM.to_base(dbm));
        match stage {
            Stage::Eirp | Stage::Erp
                if mention.stated
                    && !mention.label.has(&["measured"])
                    && (same_row || !mention.in_table && !before.in_table) =>
            {
                let gains = self.candidates(scope, Role::Gain, id);
                let sure = last.form != form
                    && (last.is_radiated() || !self.own(scope, Role::Gain).is_empty() || gains.len() == 1)
                    || before.role == Role::FieldStrength;
                first(form).filter(|_| {
                    sure && (same_row
                        || mention.worked.is_some()
                        || last.id > scope.last_result && !before.given)
                })
            }
            Stage::TuneUp if same_row => {
                let is_derived = before.stage() == Some(Stage::Nominal)
                    || !mention.unit.is_level() && !self.allowance.accepts(is_half_db, mention);
                first(last.form).filter(|route| is_derived && route.applied[0] && !last.applied[0])
            }
            // A higher total may hold a tolerance or a correction that has no column.
            Stage::Plain if same_row => {
                self.claimed_total(scope, id).filter(|total| mention.base() < total.span.low)
            }
            Stage::Average if same_row => {
                first(last.form).filter(|route| route.applied[1] || self.allowance == Allowance::Own)
            }
            Stage::Compared if same_row => [first(Form::Conducted), last.is_radiated().then(|| last.clone())]
                .into_iter()
                .flatten()
                .max_by(|a, b| a.span.mid.total_cmp(&b.span.mid)),
            _ => None,
        }
    }

    /// The sum of a row's chains, where `id` says that it is their total.
    fn claimed_total(&self, scope: &Scope, id: Id) -> Option<Level> {
        let is_chain = |chain: &Id| self.mentions[*chain].label.has(CHAINS);
        let is_total = scope.is_row
            && self.mentions[id].label.has(&["total", "sum"])
            && self.own(scope, Role::Duty).is_empty();
        is_total.then(|| self.chains_together(scope))?.filter(|total| total.uses.iter().all(is_chain))
    }

    /// A route from an earlier power that gives `id`.
    fn explained(&self, scope: &Scope, id: Id, form: Form) -> Option<Level> {
        let mention = &self.mentions[id];
        let forms = |level: &Level| match mention.stage() {
            _ if mention.restates => vec![level.form],
            Some(Stage::Eirp | Stage::Erp) => vec![form],
            Some(Stage::Plain | Stage::Compared) => vec![level.form, Form::Eirp, Form::Erp],
            _ => vec![level.form],
        };
        // Our own columns each follow from the last, and an earlier one must not excuse a slip.
        let usable = |level: &&Level| match mention.restates {
            true => {
                !level.superseded
                    && (mention.in_table || scope.levels.last().is_some_and(|last| last.id == level.id))
            }
            false => !level.superseded || self.allowance != Allowance::Own,
        };
        let total = self.chains_together(scope);
        let singles = if self.claimed_total(scope, id).is_some() { &[][..] } else { &scope.levels };
        let mut routes = singles.iter().rev().filter(usable).chain(&total).flat_map(|level| {
            forms(level).into_iter().flat_map(move |form| self.converted(scope, level, form))
        });
        let claims_tolerance =
            mention.stage() == Some(Stage::TuneUp) && !mention.unit.is_level() && mention.in_table;
        // In the same unit and with no step between them, two figures are the same or they are not.
        let is_other = |route: &Level| {
            let earlier = &self.mentions[route.id];
            let is_same_power =
                scope.levels.iter().any(|level| level.id == route.id && level.span == route.span);
            is_same_power
                && mention.unit.is_level()
                && (mention.stage() != Some(Stage::Compared)
                    && earlier.unit == mention.unit
                    && earlier.number.value != mention.number.value
                    && route.uses.len() == 1
                    || mention.number.is_whole()
                        && !mention.restates
                        && (earlier.base() / mention.base() - 1.0).abs() > 0.02)
        };
        routes.find(|route| {
            (route.complete || !claims_tolerance)
                && !is_other(route)
                && self.allowance.accepts(route.span, mention)
        })
    }

    pub(super) fn power(&mut self, scope: &mut Scope, id: Id) {
        let mention = self.mentions[id].clone();
        let form = match mention.stage() {
            Some(Stage::Eirp) => Form::Eirp,
            Some(Stage::Erp) => Form::Erp,
            _ => Form::Conducted,
        };
        let (input, printed) = (self.allowance.input(&mention), mention.to_base(mention.rounding()));
        let worked = self.worked_result(id).filter(|(_, holds)| {
            *holds
                || mention
                    .worked
                    .as_ref()
                    .is_some_and(|worked| worked.complete && matches!(worked.shape, Shape::Levels))
        });
        // Two chains with the same power are still two.
        let is_next_chain = scope.is_row
            && mention.label.has(CHAINS)
            && scope.levels.last().is_some_and(|last| {
                self.mentions[last.id].label == mention.label && self.mentions[last.id].unit == mention.unit
            });
        let explained = self
            .explained(scope, id, form)
            .filter(|_| !is_next_chain && (mention.stage() != Some(Stage::Nominal) || mention.restates));
        let expected = self
            .expected(scope, id, form)
            .filter(|_| !mention.given && explained.is_none() && worked.is_none());
        let mut level = match (&explained, &expected) {
            (Some(route), _) => Level { span: route.span.carried(printed), ..route.clone() },
            (None, Some(route)) => Level { error: mention.base() / route.span.mid, ..route.clone() },
            (None, None) => Level::stated(id, input, form),
        };
        let repeats = |route: &&Level| {
            route.uses.len() == 1
                && self.mentions[route.id].number == mention.number
                && mention.stage() != Some(Stage::Compared)
        };
        match (worked, explained.as_ref().filter(|route| !repeats(route)), &expected) {
            _ if mention.given => {}
            (Some((result, holds)), None, _) | (Some((result, holds @ false)), ..) => {
                let cause = (!holds).then(|| Suspects::default().explain(&mention, result, 1.0)).flatten();
                self.record(
                    id,
                    if holds { Status::Match } else { Status::Differs },
                    Some(result),
                    Vec::new(),
                )
                .cause = cause;
            }
            (_, Some(route), _) => _ = self.record(id, Status::Match, Some(route.span), route.uses.clone()),
            (_, None, Some(route)) => {
                let cause = self.suspects(scope, route).explain(&mention, route.span, 1.0);
                self.record(id, Status::Differs, Some(route.span), route.uses.clone()).cause = cause;
            }
            (None, None, None) => {}
        }
        let source = explained.as_ref().or(expected.as_ref()).map(|route| route.id);
        let is_tune_up = mention.stage() == Some(Stage::TuneUp) && mention.in_table;
        for earlier in scope.levels.iter_mut().filter(|earlier| earlier.is_radiated() == level.is_radiated())
        {
            let outranked = is_tune_up
                && earlier.span.mid <= level.span.high
                && self.mentions[earlier.root].stage() != Some(Stage::TuneUp);
            earlier.superseded |= Some(earlier.id) == source || outranked;
        }
        if source.is_none() && scope.levels.last().is_some_and(|last| last.id < scope.last_result) {
            scope.levels.clear();
        }
        level.applied[0] |= mention.stage() == Some(Stage::TuneUp) && self.allowance == Allowance::Own;
        push(
            scope,
            Level {
                id,
                uses: [id]
                    .into_iter()
                    .chain(
                        level.uses.iter().copied().filter(|&used| self.mentions[used].kind() != Kind::Power),
                    )
                    .collect(),
                complete: true,
                superseded: false,
                assumed: false,
                ..level
            },
        );
    }

    /// A gain in two units must be the same gain.
    pub(super) fn gain(&mut self, scope: &Scope, id: Id) {
        let Some((before, mention)) =
            self.mentions[..=id].last_chunk().map(|[before, mention]| (before.clone(), mention.clone()))
        else {
            return;
        };
        let paired = before.role == Role::Gain
            && scope.held.contains(&(id - 1))
            && before.unit != mention.unit
            && !mention.given;
        if !paired {
            return;
        }
        let right = self.allowance.input(&before);
        let sure = mention.or_unit.or(before.or_unit).is_none()
            && !mention.label.has(&["direction", "total", "array"])
            && (mention.restates || mention.in_table || mention.stated && mention.line == before.line + 1);
        if self.allowance.accepts(right, &mention) {
            self.mentions[id].or_unit = None;
            self.record(id, Status::Match, Some(right), vec![id - 1]);
        } else if sure {
            let mut suspects = Suspects::default();
            suspects.gain(right.mid);
            self.record(id, Status::Differs, Some(right), vec![id - 1]).cause =
                suspects.explain(&mention, right, 1.0);
            // A conversion that is wrong must not excuse the results that follow from it.
            if before.unit.is_level() && !mention.restates {
                self.mentions[id].role = Role::Step;
            }
        }
    }
}

fn push(scope: &mut Scope, level: Level) {
    if scope.levels.len() >= MOST_LEVELS {
        scope.levels.remove(0);
    }
    scope.levels.push(level);
}

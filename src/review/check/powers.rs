//! From one printed power to the next: tolerance, duty cycle, loss, gain, and dBm to mW.

use super::scope::Scope;
use super::{Allowance, Checker};
use crate::review::cause::{self, Suspects};
use crate::review::figure::Status;
use crate::review::scan::{DIPOLE, Id, Kind, Measure, Role, Shape, Stage};
use crate::review::span::Span;
use crate::units::{Distance, ElectricField, FieldReading};

const MOST_LEVELS: usize = 16;
const MOST_ROUTES: usize = 400;
const STEPS: [Role; 5] = [Role::Tolerance, Role::Duty, Role::Loss, Role::Offset, Role::Chains];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Conducted,
    Eirp,
    Erp,
}

/// A power in mW, as the document states it or as it follows from what is stated.
#[derive(Debug, Clone)]
pub struct Level {
    /// The mention that prints it, or that it follows from.
    pub id: Id,
    /// The first mention of its chain.
    pub root: Id,
    pub span: Span,
    pub form: Form,
    /// Which of `STEPS` it has been through.
    applied: [bool; 5],
    pub uses: Vec<Id>,
    /// It lacks no step that the document calls for.
    pub complete: bool,
    /// A later power of its side of the antenna replaces it.
    superseded: bool,
    /// How far the printed figure is from the right one.
    pub error: f64,
    /// It rests on a measuring distance that is not given, so it may only confirm a printed power.
    assumed: bool,
}

impl Level {
    fn stated(id: Id, span: Span, form: Form) -> Self {
        Self {
            id,
            root: id,
            span,
            form,
            applied: [false; 5],
            uses: vec![id],
            complete: true,
            superseded: false,
            error: 1.0,
            assumed: false,
        }
    }

    fn times(&self, factor: Span, id: Option<Id>) -> Self {
        Self { span: self.span * factor, uses: self.uses.iter().copied().chain(id).collect(), ..self.clone() }
    }

    pub fn is_radiated(&self) -> bool {
        self.form != Form::Conducted
    }

    pub fn is_averaged(&self) -> bool {
        self.applied[1]
    }
}

impl Checker<'_> {
    /// A tolerance must be added to a level before it, unless the label says that it is in.
    fn requires(&self, level: &Level, tolerance: Id) -> bool {
        let (root, mention) = (&self.mentions[level.root], &self.mentions[tolerance]);
        level.root < tolerance
            && !mention.given
            && root.stage() != Some(Stage::TuneUp)
            && !mention.label.has(&["includ"])
            && (mention.in_table || mention.line <= root.line + 3)
    }

    /// `level` through every choice of the steps that it lacks, with all of them taken first.
    fn stepped(&self, scope: &Scope, level: Level, to_antenna: bool) -> Vec<Level> {
        let mut routes = vec![level];
        for (step, role) in
            STEPS.into_iter().enumerate().filter(|&(step, _)| !routes_done(&routes, step)).collect::<Vec<_>>()
        {
            let own = self.own(scope, role);
            let in_doubt = own.is_empty()
                && self.allowance != Allowance::Own
                && !matches!(role, Role::Offset | Role::Chains);
            let ids = if in_doubt { self.candidates(scope, role, routes[0].id) } else { own };
            let required = role == Role::Tolerance
                && !in_doubt
                && ids.iter().any(|&id| scope.held.contains(&id) && self.requires(&routes[0], id));
            let factors = ids.iter().take(3).flat_map(|&id| {
                let factor = self.allowance.input(&self.mentions[id]);
                let lossy = if factor.mid > 1.0 { factor.powf(-1.0) } else { factor };
                match role {
                    Role::Loss if to_antenna => vec![(lossy, id)],
                    Role::Loss => vec![(lossy, id), (lossy.powf(-1.0), id)],
                    _ => vec![(factor, id)],
                }
            });
            let factors: Vec<(Span, Id)> = factors.collect();
            let expected = match role {
                Role::Tolerance => required,
                Role::Duty => !in_doubt,
                Role::Loss => !in_doubt && to_antenna,
                _ => role == Role::Offset && scope.is_row && self.allowance != Allowance::Own,
            };
            let branch = |route: &Level| {
                let skipped = Level { complete: route.complete && !required, ..route.clone() };
                let mut taken: Vec<Level> =
                    factors.iter().map(|&(factor, id)| route.times(factor, Some(id))).collect();
                taken.iter_mut().for_each(|route| route.applied[step] = true);
                taken.insert(if expected { taken.len() } else { 0 }, skipped);
                taken
            };
            routes = routes.iter().flat_map(branch).take(MOST_ROUTES).collect();
        }
        routes
    }

    /// Every way from `level` to a power of `form`. The first is the one to expect.
    fn converted(&self, scope: &Scope, level: &Level, form: Form) -> Vec<Level> {
        let dipole = |form: Form| if form == Form::Erp { DIPOLE } else { 1.0 };
        let start = Level { form, ..level.times(Span::exact(dipole(level.form) / dipole(form)), None) };
        match (level.is_radiated(), form != Form::Conducted) {
            (true, false) => Vec::new(),
            (false, true) => {
                let gains = self.candidates(scope, Role::Gain, level.id);
                let with_gain =
                    gains.iter().flat_map(|&id| self.gain_spans(id).into_iter().map(move |gain| (gain, id)));
                with_gain
                    .flat_map(|(gain, id)| self.stepped(scope, start.times(gain, Some(id)), true))
                    .take(MOST_ROUTES)
                    .collect()
            }
            (radiated, _) => self.stepped(
                scope,
                Level {
                    applied: [
                        start.applied[0],
                        start.applied[1],
                        start.applied[2] || radiated,
                        start.applied[3],
                        start.applied[4],
                    ],
                    ..start
                },
                false,
            ),
        }
    }

    /// The powers of `form` that a result may rightly start from.
    pub(super) fn routes(&self, scope: &Scope, form: Form) -> Vec<Level> {
        let live: Vec<&Level> =
            scope.levels.iter().rev().filter(|level| !level.superseded && !level.assumed).collect();
        let spent = |level: &Level| {
            form != Form::Conducted
                && !level.is_radiated()
                && live.iter().any(|later| later.is_radiated() && later.root == level.root)
        };
        let mut routes: Vec<Level> = live
            .iter()
            .filter(|level| !spent(level))
            .flat_map(|level| self.converted(scope, level, form))
            .collect();
        routes
            .extend(self.chains_together(scope).iter().flat_map(|total| self.converted(scope, total, form)));
        // After a radiated level, one that is labelled neither way may be radiated too.
        let unclear = live.iter().filter(|level| {
            !level.is_radiated() && level.root == level.id && !self.mentions[level.id].label.has(&["conduct"])
        });
        let follows_radiated = |level: &&&Level| {
            scope.levels.iter().any(|earlier| earlier.is_radiated() && earlier.id < level.id)
                || self.mentions[level.id].label.has_word(&["pt"])
        };
        for level in unclear.filter(follows_radiated).filter(|_| form != Form::Conducted) {
            routes.extend(self.converted(scope, &Level { form: Form::Eirp, ..(*level).clone() }, form));
        }
        routes
    }

    fn chains_together(&self, scope: &Scope) -> Option<Level> {
        let chains: Vec<&Level> =
            scope.levels.iter().filter(|level| !level.superseded && !level.is_radiated()).collect();
        let named = chains.iter().all(|level| {
            self.mentions[level.root].label.has(&["ant", "chain", "port", "tx"])
                || self.mentions[level.root].label == self.mentions[chains[0].root].label
        });
        let (last, others) = chains
            .split_last()
            .filter(|(_, others)| !others.is_empty() && named && self.setting.allowance != Allowance::Own)?;
        let total = others.iter().fold(last.span, |sum, level| sum + level.span);
        Some(Level { span: total, uses: chains.iter().map(|level| level.id).collect(), ..(*last).clone() })
    }

    /// What may have gone wrong on the way to `route`.
    pub(super) fn suspects(&self, scope: &Scope, route: &Level) -> Suspects {
        let mut suspects = Suspects::default();
        let chain = || scope.levels.iter().filter(|level| level.root == route.root);
        let used = |role: Role| {
            route
                .uses
                .iter()
                .chain(chain().flat_map(|level| &level.uses))
                .map(|&id| &self.mentions[id])
                .find(|mention| mention.role == role)
        };
        used(Role::Tolerance)
            .iter()
            .for_each(|tolerance| suspects.add(1.0 / tolerance.base(), cause::NO_TOLERANCE));
        let first = self.mentions[route.root].base();
        let lesser = scope.levels.iter().filter(|level| {
            level.superseded && !level.is_radiated() && level.root < route.root && level.span.mid < first
        });
        lesser.for_each(|measured| suspects.add(measured.span.mid / first, cause::NO_TOLERANCE));
        if let Some(gain) = used(Role::Gain).filter(|_| route.is_radiated()) {
            suspects.gain(gain.base());
        }
        match route.form {
            Form::Eirp => suspects.radiated(),
            Form::Erp => suspects.add(DIPOLE, "EIRP was used for ERP"),
            Form::Conducted => {}
        }
        chain()
            .rev()
            .find(|level| !level.is_radiated())
            .iter()
            .for_each(|level| suspects.power(level.span.mid));
        suspects.add(route.error, cause::CARRIED);
        suspects
    }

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
        if mention.restates
            || before.unit != mention.unit
                && before.kind() == Kind::Power
                && last.id + 2 >= id
                && (same_name && mention.stated && !mention.label.is_empty() || renamed)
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
        let usable =
            |level: &&Level| !level.superseded || self.allowance != Allowance::Own && !mention.restates;
        let total = self.chains_together(scope);
        let mut routes = scope.levels.iter().rev().filter(usable).chain(&total).flat_map(|level| {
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
        let explained = self
            .explained(scope, id, form)
            .filter(|_| mention.stage() != Some(Stage::Nominal) || mention.restates);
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

fn routes_done(routes: &[Level], step: usize) -> bool {
    routes.first().is_none_or(|route| route.applied[step])
}

fn push(scope: &mut Scope, level: Level) {
    if scope.levels.len() >= MOST_LEVELS {
        scope.levels.remove(0);
    }
    scope.levels.push(level);
}

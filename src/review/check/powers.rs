//! From one printed power to the next: tolerance, duty cycle, loss, gain, and dBm to mW.

use super::scope::Scope;
use super::{Allowance, Checker};
use crate::review::cause::{self, Suspects};
use crate::review::span::Span;
use crate::review::transcript::{DIPOLE, Id, Role, Stage};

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
    pub applied: [bool; 5],
    pub uses: Vec<Id>,
    /// It lacks no step that the document calls for.
    pub complete: bool,
    /// A later power of its side of the antenna replaces it.
    pub superseded: bool,
    /// How far the printed figure is from the right one.
    pub error: f64,
    /// It rests on a measuring distance that is not given, so it may only confirm a printed power.
    pub assumed: bool,
}

impl Level {
    pub(super) fn stated(id: Id, span: Span, form: Form) -> Self {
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

    pub(super) fn times(&self, factor: Span, id: Option<Id>) -> Self {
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
    pub(super) fn requires(&self, level: &Level, tolerance: Id) -> bool {
        let (root, mention) = (&self.mentions[level.root], &self.mentions[tolerance]);
        level.root < tolerance
            && !mention.given
            && (root.stage() != Some(Stage::TuneUp)
                || root.label.has(&["target"]) && !root.label.has(&["max", "tune", "toleran"]))
            && !mention.label.has(&["includ"])
            && (mention.in_table || mention.line <= root.line + 3)
    }

    /// `level` through every choice of the steps that it lacks, with all of them taken first.
    pub(super) fn stepped(&self, scope: &Scope, level: Level, to_antenna: bool) -> Vec<Level> {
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
    pub(super) fn converted(&self, scope: &Scope, level: &Level, form: Form) -> Vec<Level> {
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

    pub(super) fn chains_together(&self, scope: &Scope) -> Option<Level> {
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
}

fn routes_done(routes: &[Level], step: usize) -> bool {
    routes.first().is_none_or(|route| route.applied[step])
}

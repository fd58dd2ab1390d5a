//! The routes from a stated power to a later figure, through tolerance, duty cycle, loss and gain.

use super::cause::{self, Suspects};
use super::level::{Factor, Form, Level};
use super::sheet::Work;
use crate::review::span::Span;
use crate::review::transcript::{DIPOLE, Id, Measure, Mention, Role, Stage};
use crate::tables::Word;

const MOST_ROUTES: usize = 200;
/// Each with the slip of leaving it out, where a table's other rows apply it.
const STEPS: [(Role, &str); 5] = [
    (Role::Tolerance, cause::NO_TOLERANCE),
    (Role::Duty, "the duty cycle was left out"),
    (Role::Loss, "the loss was left out"),
    (Role::Offset, "a correction in dB was left out"),
    (Role::Chains, "only one chain was counted"),
];

impl Level {
    fn times(&self, role: Role, id: Option<Id>, span: Span) -> Self {
        let mut next = Self {
            span: self.span * span,
            owed: self.owed.filter(|_| role != Role::Tolerance),
            ..self.clone()
        };
        next.factors.push(Factor { role, id, value: span.mid });
        next.key.has_gain |= role == Role::Gain;
        next
    }
}

/// What a route leads to.
#[derive(Clone, Copy)]
pub struct Goal {
    pub id: Id,
    pub form: Form,
    /// It is a result, or a power that should hold every step.
    pub is_final: bool,
}

impl Work<'_, '_> {
    /// The factors that a figure of `role` may stand for.
    fn factors(&self, id: Id, to_antenna: bool) -> Vec<Span> {
        let factor = self.input(id);
        let lessening = if factor.mid > 1.0 { factor.powf(-1.0) } else { factor };
        match self.mention(id).role {
            // A cable's loss is added to an instrument's reading.
            Role::Loss if !to_antenna && !self.so_far.is_ours() => vec![lessening, lessening.powf(-1.0)],
            Role::Loss if self.so_far.is_ours() => vec![factor.powf(-1.0)],
            Role::Loss | Role::Duty => vec![lessening],
            _ => vec![factor],
        }
    }

    /// `level` through every choice of the steps that it lacks. The first is the one to expect.
    fn stepped(&self, level: Level, goal: Goal, to_antenna: bool) -> Vec<Level> {
        let (is_ours, is_top) = (self.so_far.is_ours(), self.mention(goal.id).stage() == Some(Stage::TuneUp));
        let mut routes = vec![level.clone()];
        for (bit, (role, _)) in
            STEPS.into_iter().enumerate().filter(|(_, (role, _))| level.factor(*role).is_none())
        {
            if role == Role::Duty && is_top && is_ours {
                continue;
            }
            let owed = level.owed.filter(|_| role == Role::Tolerance);
            let mut ids = owed.map_or_else(|| self.stated(role), |owed| vec![owed]);
            ids.retain(|&id| role != Role::Offset || self.mention(id).stated || self.mention(id).given);
            let Some(&first) =
                ids.first().filter(|_| role != Role::Loss || !level.is_radiated() || to_antenna)
            else {
                continue;
            };
            let applies =
                role != Role::Tolerance && role != Role::Chains && (role != Role::Loss || to_antenna);
            let is_due = owed.is_some() && (goal.is_final || is_top && first < goal.id)
                || is_ours && applies && goal.is_final;
            let lies_between = (level.id..goal.id).contains(&first) && role != Role::Chains;
            let is_expected = self.is_own(first) && (lies_between || applies && goal.is_final);
            let branch = |route: &Level| {
                let factors = ids
                    .iter()
                    .take(3)
                    .flat_map(|&id| self.factors(id, to_antenna).into_iter().map(move |factor| (id, factor)));
                let mut taken: Vec<Level> =
                    factors.map(|(id, factor)| route.times(role, Some(id), factor)).collect();
                taken.iter_mut().for_each(|route| route.key.steps |= u16::from(self.is_own(first)) << bit);
                if !is_due {
                    taken.insert(if is_expected { taken.len() } else { 0 }, route.clone());
                }
                taken
            };
            routes = routes.iter().flat_map(branch).take(MOST_ROUTES).collect();
        }
        routes
    }

    /// `level` into each gain that is stated, or else into each that may be assumed.
    fn with_gain(&self, level: &Level, may_assume: bool) -> Vec<Level> {
        let mut routes = Vec::new();
        for id in self.stated(Role::Gain) {
            let mention = self.mention(id);
            routes.push(level.times(Role::Gain, Some(id), self.input(id)));
            if let Some(unit) = mention.or_unit {
                let mut other = level.times(
                    Role::Gain,
                    Some(id),
                    self.so_far.allowance.input(&Mention { unit, ..mention.clone() }),
                );
                other.key.has_other_unit = true;
                routes.push(other);
            }
        }
        for gain in self.guessed(Role::Gain, 1.0).filter(|_| may_assume).take(if routes.is_empty() {
            usize::MAX
        } else {
            0
        }) {
            let span = if gain == 1.0 {
                Span::exact(gain)
            } else {
                Span::around(Measure::DBI.express(gain), 0.005).map(|dbi| Measure::DBI.to_base(dbi))
            };
            let mut route = level.times(Role::Gain, None, span);
            route.key.assumed = Some((Role::Gain, gain.to_bits()));
            routes.push(route);
        }
        routes
    }

    /// Every way from `level` to `goal`. The first is the one to expect.
    pub fn routes(&self, level: &Level, goal: Goal) -> Vec<Level> {
        let dipole = Span::exact(level.form.in_eirp() / goal.form.in_eirp());
        let start = Level { form: goal.form, span: level.span * dipole, ..level.clone() };
        match (level.is_radiated(), goal.form != Form::Conducted) {
            (true, false) => Vec::new(),
            (false, true) => {
                let gains = self.with_gain(&start, self.mention(goal.id).stage().is_none());
                gains
                    .into_iter()
                    .flat_map(|start| self.stepped(start, goal, true))
                    .take(MOST_ROUTES)
                    .collect()
            }
            _ => self.stepped(start, goal, false),
        }
    }

    /// The sum of the chains that stand side by side on one side of the antenna.
    pub fn chains_together(&self, is_radiated: bool) -> Option<Level> {
        let chains: Vec<&Level> = self
            .sheet
            .levels
            .iter()
            .filter(|level| level.is_last && level.is_radiated() == is_radiated)
            .collect();
        let label = |level: &Level| &self.mention(level.id).label;
        let is_named = chains
            .iter()
            .all(|level| label(level).has(&[Word::Antenna, Word::Chain]) || label(level) == label(chains[0]));
        let (last, others) = chains
            .split_last()
            .filter(|(_, others)| !others.is_empty() && is_named && !self.so_far.is_ours())?;
        let span = others.iter().fold(last.span, |sum, level| sum + level.span);
        let roots = chains.iter().flat_map(|level| level.roots.clone()).collect();
        Some(Level {
            span,
            roots,
            start: (last.start.0 * span.mid / last.span.mid, last.start.1),
            ..(*last).clone()
        })
    }

    /// The highest power that the source itself declares, tolerance included.
    pub fn declared(&self) -> Option<(Id, f64)> {
        let is_declared = |level: &&Level| {
            matches!(self.mention(level.id).stage(), Some(Stage::Nominal | Stage::TuneUp))
                && !level.is_radiated()
                && self.is_own(level.id)
        };
        let declared = || self.sheet.levels.iter().filter(is_declared);
        let top = |level: &Level| {
            (level.id, level.top() * level.owed.map_or(1.0, |owed| self.mention(owed).base()))
        };
        // A passage may list the powers of several radios.
        let is_one = self.sheet.source.is_row
            || declared().all(|level| declared().all(|other| other.roots == level.roots));
        declared().map(top).max_by(|a, b| a.1.total_cmp(&b.1)).filter(|_| is_one)
    }

    /// Whether `route` starts below what the source declares, for no reason that its label gives.
    fn is_outranked(&self, route: &Level) -> bool {
        let root = self.mention(route.roots[0]);
        self.declared().is_some_and(|(id, top)| {
            let is_averaged = root.label.has(&[Word::TimeAveraged, Word::Duty])
                || root.label.has(&[Word::Average])
                    && (route.roots[0] > id || self.mention(id).label.has(&[Word::Peak]));
            route.start.1 == Form::Conducted && !is_averaged && !root.given && route.top() * 1.03 < top
        })
    }

    /// The powers that the result `id` may rightly start from.
    pub fn final_routes(&self, id: Id, form: Form) -> Vec<Level> {
        let goal = Goal { id, form, is_final: true };
        let mut last: Vec<&Level> = self.sheet.levels.iter().rev().filter(|level| level.is_last).collect();
        let is_spent = |level: &Level, last: &[&Level]| {
            last.iter().any(|later| later.is_radiated() && later.roots == level.roots)
        };
        if form != Form::Conducted {
            last =
                last.iter().copied().filter(|level| level.is_radiated() || !is_spent(level, &last)).collect();
        }
        let together = [false, true].map(|is_radiated| self.chains_together(is_radiated));
        let mut routes: Vec<Level> = last
            .iter()
            .copied()
            .chain(together.iter().flatten())
            .flat_map(|level| self.routes(level, goal))
            .collect();
        routes.extend(self.chains_with_own_gains(&last, goal));
        if routes.iter().any(|route| route.key.assumed.is_none()) {
            routes.retain(|route| route.key.assumed.is_none());
        }
        if routes.iter().any(|route| !self.is_outranked(route)) {
            routes.retain(|route| !self.is_outranked(route));
        }
        routes
    }

    /// Each chain into its own antenna, summed.
    fn chains_with_own_gains(&self, last: &[&Level], goal: Goal) -> Option<Level> {
        let total = self.chains_together(false).filter(|_| goal.form == Form::Eirp)?;
        let gains = self.own(Role::Gain).into_iter().rev().filter(|&id| self.mention(id).unit.is_level());
        let (gains, chains): (Vec<Id>, Vec<_>) =
            (gains.collect(), last.iter().filter(|level| !level.is_radiated()).collect());
        let eirp = chains
            .iter()
            .zip(&gains)
            .fold(Span::exact(0.0), |sum, (chain, &gain)| sum + chain.span * self.input(gain));
        let factor =
            Factor { role: Role::Gain, id: gains.first().copied(), value: eirp.mid / total.span.mid };
        (gains.len() == chains.len()).then(|| Level {
            span: eirp,
            form: Form::Eirp,
            factors: [total.factors.clone(), vec![factor]].concat(),
            ..total
        })
    }

    /// What may have gone wrong on the way to `route`.
    pub fn suspects(&self, route: &Level) -> Suspects {
        let mut suspects = Suspects::default();
        for factor in &route.factors {
            match STEPS.iter().find(|(role, _)| *role == factor.role) {
                Some((_, slip)) => suspects.add(1.0 / factor.value, slip),
                None => suspects.gain(factor.value),
            }
        }
        let lesser = self
            .sheet
            .levels
            .iter()
            .filter(|level| level.start.1 == Form::Conducted && level.start.0 < route.top());
        lesser
            .filter(|_| self.declared().is_some())
            .for_each(|level| suspects.add(level.start.0 / route.top(), cause::NO_TOLERANCE));
        match route.form {
            Form::Eirp => suspects.radiated(),
            Form::Erp => suspects.add(DIPOLE, "EIRP was used for ERP"),
            Form::Conducted => {}
        }
        suspects.power(route.top());
        suspects.add(route.error, cause::CARRIED);
        for wrong in self.sheet.checks.iter().filter(|check| self.discarded.contains(&check.id)) {
            suspects.add(
                wrong.right.map_or(1.0, |right| self.mention(wrong.id).base() / right.mid),
                cause::CARRIED,
            );
        }
        suspects
    }
}

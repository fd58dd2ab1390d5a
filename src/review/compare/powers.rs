//! Printed powers, field strengths and gains, against the figures that they follow from.

use super::cause::Suspects;
use super::level::{Form, Level};
use super::sheet::Work;
use super::steps::Goal;
use crate::review::figure::Status;
use crate::review::span::Span;
use crate::review::transcript::{Id, Kind, Measure, Mention, Origin, Role, Shape, Stage};
use crate::tables::Word;
use crate::units::{Distance, ElectricField, FieldReading};

const MOST_LEVELS: usize = 24;
const USUAL_RANGE: Distance = Distance::from_m(3.0);
/// Labs write 104.7 or 104.8 for 104.77.
const FIELD_CONSTANT_SLACK: f64 = 0.017;

fn form_of(mention: &Mention) -> Form {
    match mention.stage() {
        Some(Stage::Erp) => Form::Erp,
        Some(Stage::Eirp) | None => Form::Eirp,
        _ => Form::Conducted,
    }
}

impl Work<'_, '_> {
    pub fn has_own_level(&self) -> bool {
        self.sheet.source.figures.iter().any(|&id| self.mention(id).role.is_level())
    }

    /// A source with powers of its own may derive them from borrowed ones, but takes its result from its own.
    pub fn borrow_levels(&mut self) {
        let own = self.sheet.source.figures.iter().map(|&id| self.mention(id));
        let has_own = own
            .filter(|mention| mention.role.is_level())
            .any(|mention| mention.stage() != Some(Stage::Compared));
        for lent in self
            .sheet
            .source
            .borrowed
            .iter()
            .rev()
            .filter(|lent| self.so_far.mention(lent.id).role.is_level())
        {
            let mention = self.mention(lent.id);
            let later = || {
                (mention.stage().is_some() && !mention.restates)
                    .then(|| Level::stated(lent.id, self.input(lent.id), form_of(mention)))
            };
            let level = self.so_far.levels.get(&lent.id).cloned().or_else(later);
            self.sheet.levels.extend(level.map(|level| Level {
                is_last: level.is_last && !has_own,
                key: Default::default(),
                ..level
            }));
        }
        if self.sheet.source.borrowed.iter().any(|lent| lent.origin == Origin::Linked) {
            self.sheet.levels.sort_by_key(|level| level.id);
        }
    }

    /// A gain in two units must be the same gain.
    pub fn gain(&mut self, id: Id) {
        let mention = self.mention(id);
        let is_twin = |other: &Id| {
            *other < id && self.mention(*other).unit != mention.unit && (mention.in_table || other + 1 == id)
        };
        let twins: Vec<Id> =
            self.own(Role::Gain).into_iter().filter(is_twin).filter(|_| !mention.given).collect();
        let Some(&nearest) = twins.iter().max() else { return };
        let (twin, before) =
            (twins.iter().copied().find(|&twin| self.accepts(self.input(twin), id)), self.mention(nearest));
        let is_sure = before.or_unit.is_none()
            && (mention.or_unit.is_none()
                || !self
                    .so_far
                    .allowance
                    .accepts(self.input(nearest), &Mention { unit: Measure::DBI, ..mention.clone() })
                    && mention.in_table)
            && mention.label.has(&[Word::Directional]) == before.label.has(&[Word::Directional])
            && (mention.restates
                || mention.in_table
                || mention.stated && mention.line() <= before.line() + 1);
        if twin.is_some() || is_sure {
            let (right, mut suspects) = (self.input(twin.unwrap_or(nearest)), Suspects::default());
            suspects.gain(right.mid);
            let check = self.judge(id, right);
            check.uses.push(twin.unwrap_or(nearest));
            check.cause = suspects.explain(mention, right, 1.0).filter(|_| twin.is_none());
            // A conversion that is wrong must not excuse the results that follow from it.
            self.discarded.extend((twin.is_none() && before.unit.is_level()).then_some(id));
        }
    }

    /// So must a distance.
    pub fn distance(&mut self, id: Id) {
        if self.mention(id).restates && self.is_own(id - 1) {
            let twin = self.mention(id - 1);
            self.judge(id, twin.to_base(twin.rounding()).widened(0.02)).uses.push(id - 1);
        }
    }

    fn field_strength(&self, id: Id) -> Level {
        let is_range =
            |other: &Id| self.mention(*other).unit == Measure::M && self.mention(*other).number.value >= 1.0;
        let mut ranges: Vec<Id> = self
            .own(Role::Distance)
            .into_iter()
            .chain(self.borrowed(Role::Distance))
            .filter(is_range)
            .collect();
        ranges.sort_by_key(|&range| (range != id + 1, self.mention(range).base() != USUAL_RANGE.cm()));
        let distance =
            ranges.first().map_or(USUAL_RANGE, |&range| Distance::from_cm(self.mention(range).base()));
        let eirp = |v_m| FieldReading { level: ElectricField::from_v_m(v_m).dbuv_m(), distance }.eirp().mw();
        let mut level = Level::stated(id, self.input(id).map(eirp).widened(FIELD_CONSTANT_SLACK), Form::Eirp);
        level.key.assumed = ranges.is_empty().then_some((Role::FieldStrength, USUAL_RANGE.m().to_bits()));
        level
    }

    /// The tolerance that must be added to the stated power `id`.
    fn owed(&self, id: Id) -> Option<Id> {
        let root = self.mention(id);
        let next = self.own(Role::Tolerance).into_iter().filter(|&tolerance| tolerance > id).min()?;
        let tolerance = self.mention(next);
        let is_in = matches!(root.stage(), Some(Stage::TuneUp | Stage::Compared))
            || tolerance.label.has(&[Word::Including]) && root.stage() != Some(Stage::Nominal);
        (!is_in
            && !root.given
            && !tolerance.given
            && (tolerance.in_table || tolerance.line() <= root.line() + 3))
            .then_some(next)
    }

    /// Whether the report leaves no doubt that the power `id` is worked out from one before it.
    fn is_derived(&self, id: Id) -> bool {
        let mention = self.mention(id);
        let is_linked =
            |id: Id| mention.stage() == Some(Stage::Compared) && self.origin(id) == Some(Origin::Linked);
        let own = || self.sheet.levels.iter().filter(|level| self.is_own(level.id) || is_linked(level.id));
        let (Some(stage), Some(last)) = (mention.stage(), own().next_back()) else { return false };
        let before = self.mention(last.id);
        // Lines of label and value are a row on its side.
        let is_listed = before.stated
            && mention.stated
            && mention.number.unit.is_none()
            && mention.line() <= before.line() + 3;
        let in_row = self.sheet.source.is_row || is_listed;
        let has = |wanted: Stage| own().any(|level| self.mention(level.id).stage() == Some(wanted));
        let converts = own().any(|level| {
            let earlier = self.mention(level.id);
            let is_same = earlier.stage() == Some(stage)
                && earlier.label.has(&[Word::Average]) == mention.label.has(&[Word::Average]);
            let awaits_twin = level.is_last && earlier.unit.is_level() && !earlier.restates;
            let is_vaguer = stage == Stage::Plain && awaits_twin || mention.label.is_empty();
            earlier.unit != mention.unit
                && if in_row {
                    is_same || is_vaguer
                } else {
                    earlier.label == mention.label && mention.stated && level.id + 2 >= id
                }
        });
        let has_step = |role| self.own(role).first().is_some_and(|&step| step < id);
        let by_stage = match stage {
            // A worked line may put in more than the stated power, but not less.
            _ if mention.given => {
                return mention.label.is_empty()
                    && mention.unit == Measure::MW
                    && !in_row
                    && own().all(|level| level.span.low > mention.base());
            }
            Stage::Eirp | Stage::Erp
                if mention.stated
                    && !mention.label.has(&[Word::Measured])
                    && (in_row
                        || !before.given
                        || self.own(Role::Gain).iter().any(|&gain| self.mention(gain).given)) =>
            {
                let gains = self.stated(Role::Gain);
                let has_gain = !self.own(Role::Gain).is_empty()
                    || !gains.is_empty() && self.doubt(&gains[..1], &gains, false).is_none();
                before.role == Role::FieldStrength && last.key.assumed.is_none()
                    || last.form != form_of(mention)
                        && (last.is_radiated() || has_gain)
                        && before.stage().is_some()
            }
            Stage::TuneUp => {
                in_row && has(Stage::Nominal) && has_step(Role::Tolerance)
                    || in_row && !mention.unit.is_level() && has_step(Role::Tolerance) && !is_half_db(mention)
            }
            Stage::Average => in_row && (has_step(Role::Duty) || self.so_far.is_ours()),
            Stage::Compared => in_row,
            _ => self.total(id).is_some_and(|total| mention.base() < total.span.low),
        };
        mention.restates || converts && !mention.label.is_empty() || converts && in_row || by_stage
    }

    /// The sum of a row's chains, where `id` says that it is their total.
    fn total(&self, id: Id) -> Option<Level> {
        let is_total = self.sheet.source.is_row
            && self.mention(id).label.has(&[Word::Total])
            && self.own(Role::Duty).is_empty();
        let is_chain = |chain: &Id| self.mention(*chain).label.has(&[Word::Antenna, Word::Chain]);
        is_total.then(|| self.chains_together(false))?.filter(|total| total.roots.iter().all(is_chain))
    }

    /// Every way from an earlier power to `id`. The first is the one to expect.
    fn power_routes(&self, id: Id) -> Vec<Level> {
        let (mention, is_ours) = (self.mention(id), self.so_far.is_ours());
        let is_final = is_ours && !matches!(mention.stage(), Some(Stage::TuneUp | Stage::Measured));
        let follows_gain =
            mention.in_table || mention.given || self.stated(Role::Gain).iter().any(|&gain| gain < id);
        let from = |level: &Level| {
            let forms = match mention.stage() {
                Some(Stage::Eirp | Stage::Erp) if !mention.restates => vec![form_of(mention)],
                Some(Stage::Plain)
                    if !mention.restates && !mention.label.has(&[Word::Conducted]) && follows_gain =>
                {
                    vec![level.form, Form::Eirp, Form::Erp]
                }
                _ => vec![level.form],
            };
            forms
                .into_iter()
                .flat_map(|form| self.routes(level, Goal { id, form, is_final }))
                .collect::<Vec<_>>()
        };
        let mut earlier: Vec<&Level> =
            self.sheet.levels.iter().rev().filter(|level| level.is_last || !is_ours).collect();
        if mention.restates && !mention.in_table {
            return earlier.first().map(|&level| level.clone()).into_iter().collect();
        } else if mention.stage() == Some(Stage::Compared) {
            let last = earlier
                .iter()
                .filter(|level| level.is_last && self.mention(level.id).stage() != Some(Stage::Measured));
            let height = |routes: &Vec<Level>| routes.first().map_or(0.0, |route| route.span.mid);
            return last
                .map(|level| from(level))
                .max_by(|a, b| height(a).total_cmp(&height(b)))
                .unwrap_or_default();
        }
        let is_declared =
            |level: &&Level| matches!(self.mention(level.id).stage(), Some(Stage::Nominal | Stage::TuneUp));
        if mention.stage() == Some(Stage::TuneUp)
            && mention.in_table
            && earlier.iter().any(|level| is_declared(level) && self.is_own(level.id))
            && !mention.label.has(&[Word::Total])
        {
            earlier.retain(is_declared);
        }
        // A conversion follows from the column of its own name, wherever that stands.
        earlier.sort_by_key(|level| {
            !(self.mention(level.id).label == mention.label
                && self.mention(level.id).unit != mention.unit
                && level.is_last)
        });
        let together = [false, true].map(|is_radiated| self.chains_together(is_radiated));
        let singles = earlier.into_iter().filter(|_| self.total(id).is_none());
        singles.chain(together.iter().flatten()).flat_map(from).collect()
    }

    /// Two figures in dB with no step between them are the same, or they are not.
    fn is_other_power(&self, route: &Level, id: Id) -> bool {
        let (earlier, mention) = (self.mention(route.id), self.mention(id));
        let is_unchanged =
            self.sheet.levels.iter().any(|level| level.id == route.id && level.span == route.span);
        let is_next_chain =
            earlier.label == mention.label && earlier.unit == mention.unit && mention.in_table;
        let is_apart = earlier.unit == mention.unit && earlier.number.value != mention.number.value
            || mention.number.is_whole()
                && !mention.restates
                && (earlier.base() / mention.base() - 1.0).abs() > 0.02;
        is_next_chain && route.roots.len() == 1 && is_unchanged
            || is_unchanged && mention.unit.is_level() && is_apart && mention.stage() != Some(Stage::Compared)
    }

    /// The power that `id` follows from, with its check, or `None` if it is stated in its own right.
    fn derived(&mut self, id: Id) -> Option<Level> {
        let mention = self.mention(id);
        // A worked line that puts in a wrong power carries its error on.
        let is_put_in =
            |level: &&Level| mention.given && level.error != 1.0 && self.accepts(self.input(level.id), id);
        if let Some(wrong) = self.sheet.levels.iter().rfind(is_put_in) {
            return Some(wrong.clone());
        }
        let mut routes = self.power_routes(id);
        routes.retain(|route| {
            !self.is_other_power(route, id) && (mention.stage() != Some(Stage::Nominal) || mention.restates)
        });
        if mention.given {
            routes.extend(
                self.sheet
                    .levels
                    .last()
                    .map(|level| Level { span: level.span.map(f64::round), ..level.clone() }),
            );
        }
        let fitting = self.elect(id, &mut routes);
        let route = routes.get(fitting.unwrap_or(0))?.clone();
        let is_worked_out = route.key.steps != 0 || self.mention(route.id).unit != mention.unit;
        let is_usual =
            self.votes.is_some_and(|votes| is_worked_out && votes.is_established(mention.column, route.key));
        let worked = self.so_far.allowance.worked(mention).is_some_and(|(_, holds)| holds);
        if fitting.is_none() && (worked || !is_usual && !self.is_derived(id)) {
            return None;
        }
        let earlier = self.mention(route.id);
        let repeats = earlier.printed() == mention.printed()
            && route.factors.is_empty()
            && route.form == route.start.1
            && earlier.unit == mention.unit;
        if fitting.is_none() || !mention.given && (!repeats || mention.stage() == Some(Stage::Compared)) {
            let cause = self.suspects(&route).explain(mention, route.span, 1.0).filter(|_| fitting.is_none());
            let assumed = self.assumed(route.key);
            let check = self.judge(id, route.span);
            (check.uses, check.cause, check.assumed) = (route.uses(), cause, assumed);
            check.working = fitting.is_none().then(|| route.written());
        }
        Some(match fitting {
            Some(_) => Level { span: self.carried(route.span, id), ..route },
            None => Level { error: mention.base() / route.span.mid, ..route },
        })
    }

    /// Whether the power `id` only spells out a limit, as "20 mW = 13.01 dBm" does.
    fn spells_limit(&self, id: Id) -> bool {
        let mention = self.mention(id);
        let is_same = |limit: &Id| {
            self.mention(*limit).kind() == Kind::Power
                && (self.mention(*limit).base() / mention.base() - 1.0).abs() < 0.002
        };
        !mention.in_table
            && !mention.label.ends_with(&[Word::Power, Word::Eirp, Word::Erp, Word::Link])
            && self.own(Role::Limit).iter().any(is_same)
    }

    pub fn power(&mut self, id: Id) {
        let mention = self.mention(id);
        if self.spells_limit(id) || mention.base() <= 0.0 {
            return;
        }
        let derived = if mention.role == Role::FieldStrength { None } else { self.derived(id) };
        let is_levels = mention
            .worked
            .as_ref()
            .is_some_and(|worked| worked.complete && matches!(worked.shape, Shape::Levels));
        let is_checked = self.sheet.checks.last().is_some_and(|check| check.id == id);
        match self.so_far.allowance.worked(mention) {
            Some((_, true)) if !is_checked => _ = self.arithmetic(id),
            Some((_, false))
                if is_levels
                    && (!is_checked
                        || self.sheet.checks.pop_if(|check| check.status == Status::Match).is_some()) =>
            {
                self.arithmetic(id);
            }
            Some((right, false))
                if mention.worked.as_ref().is_some_and(|worked| worked.complete) && right.mid.is_finite() =>
            {
                self.sheet.checks.pop_if(|check| check.id == id && check.status == Status::Match);
                if self.sheet.checks.last().is_none_or(|check| check.id != id) {
                    self.unread(id, "its working gives another figure, but may have lost a sign on its way out of the file");
                }
            }
            _ => {}
        }
        let level = match derived {
            Some(level) => {
                let is_origin = |earlier: &Level| {
                    earlier.id == level.id || level.roots.len() > 1 && level.roots.contains(&earlier.roots[0])
                };
                let same_side = self
                    .sheet
                    .levels
                    .iter_mut()
                    .filter(|earlier| earlier.is_radiated() == level.is_radiated());
                same_side.for_each(|earlier| earlier.is_last &= !is_origin(earlier));
                level
            }
            None if mention.role == Role::FieldStrength => {
                Level { owed: self.owed(id), ..self.field_strength(id) }
            }
            None => Level { owed: self.owed(id), ..Level::stated(id, self.input(id), form_of(mention)) },
        };
        self.push(Level { id, is_last: true, ..level });
    }

    fn push(&mut self, mut level: Level) {
        // A declared maximum holds its tolerance, however it was arrived at.
        if self.mention(level.id).stage() == Some(Stage::TuneUp)
            && level.owed.is_some_and(|owed| owed > level.id)
        {
            level.owed = None;
        }
        if self.sheet.levels.len() >= MOST_LEVELS {
            self.sheet.levels.remove(0);
        }
        self.sheet.levels.push(level);
    }
}

/// Tune-up powers are declared in half decibels, and then often printed in mW.
fn is_half_db(mention: &Mention) -> bool {
    let nearest = (2.0 * Measure::DBM.express(mention.base())).round() / 2.0;
    mention.to_base(mention.rounding()).meets(Span::exact(Measure::DBM.to_base(nearest)))
}

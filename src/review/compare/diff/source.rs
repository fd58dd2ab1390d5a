//! One of the original's sources against its row of ours, figure by figure.

use super::ours::{Missing, Neighbours, Ours};
use super::pairing::Partner;
use super::{Difference, named};
use crate::assess::worst::judge;
use crate::review::compare::sheet::Sheet;
use crate::review::compare::{Allowance, cause};
use crate::review::figure::{Figure, Status};
use crate::review::span::Span;
use crate::review::transcript::{Id, Kind, Mention, Role, Stage};
use crate::rules::{Method, rule_set};
use crate::tables::Word;
use crate::units::{Band, Unit};

/// How far the figures so far are from ours.
#[derive(Default)]
struct Drift {
    /// The sum over those that match, as a share.
    rounding: f64,
    /// Each that does not, as a factor.
    faults: Vec<f64>,
}

impl<'a> Difference<'a> {
    /// Our row by the original's method. It stays at its worst frequency unless the original has that too.
    fn ours(&self, sheet: &Sheet, (assessment, index): Partner, bands: &[Band]) -> Option<Ours<'a>> {
        let assessment = &self.evaluation.assessments[assessment];
        let (row, rules) = (&assessment.rows[index], rule_set(assessment.rules)?);
        // A threshold that is wrong tells little of its method, so ours stands where it is of the same kind.
        let is_amiss = |id: Id| {
            self.audit.mention(id).kind() == Kind::Power
                && self.audit.checks.get(&id).is_some_and(|check| check.status != Status::Match)
        };
        let is_doubtful = row.unit == Unit::Milliwatt && sheet.limits.iter().any(|limit| is_amiss(limit.id));
        let method = sheet
            .method
            .filter(|&method| method != Method::Evaluated && row.method != Method::Evaluated && !is_doubtful);
        let (rule, case) = (
            method.and_then(|method| rules.method(method)).or(rules.method(row.method))?,
            row.source.case(assessment.conditions),
        );
        let whole = Ours { row, rule, case, judged: judge(rule, &case, &row.source.bands) };
        let severity = |ours: &Ours| {
            ours.judged
                .as_ref()
                .ok()
                .map(|judged| judged.worst.unrounded.map_or(judged.worst.ratio.get(), f64::from))
        };
        let is_worst = |&band: &Band| {
            severity(&whole.at(band))
                .zip(severity(&whole))
                .is_some_and(|(here, worst)| here >= worst * (1.0 - 1e-7))
        };
        let is_inside = |band: &Band| {
            row.source.bands.iter().any(|ours| ours.contains(band.low) && ours.contains(band.high))
        };
        let own = sheet
            .band
            .map(|band| band.value)
            .filter(|band| bands.len() > 1 && is_inside(band) && bands.iter().take(100).any(is_worst));
        Some(own.map(|band| whole.at(band)).unwrap_or(whole))
    }

    fn frequency(&self, mention: &Mention, ours: &Ours, is_lenient: bool) -> Figure {
        let (band, rounding) = (mention.band(), mention.to_base(mention.rounding()));
        let is_inside = ours.row.source.bands.iter().any(|ours| {
            Span { low: ours.low.mhz(), mid: ours.low.mhz(), high: ours.high.mhz() }.meets(rounding)
                && (band.low == band.high || ours.contains(band.high))
        });
        let worst = ours.judged.as_ref().map_or(ours.row.frequency_mhz, |judged| judged.frequency).mhz();
        let (status, computed) =
            if is_inside && !is_lenient { (Status::Match, mention.base()) } else { (Status::Differs, worst) };
        let cause = (is_inside && is_lenient).then(|| cause::LENIENT_EDGE.to_owned());
        Figure { cause, ..Figure::of(mention, self.audit.transcript.document, status, Some(computed)) }
    }

    /// The figures that a source rests on, inputs first. Of a passage, only those that its result uses.
    fn figures_of(&self, sheet: &Sheet) -> Vec<Id> {
        let (role, checks) = (|id: Id| self.audit.mention(id).role, &self.audit.checks);
        let own = || sheet.source.figures.iter().copied();
        let used = own()
            .filter_map(|id| checks.get(&id))
            .filter(|_| sheet.is_source())
            .flat_map(|check| check.uses.iter().copied());
        let used = used.filter(|&id| {
            matches!(role(id), Role::Gain | Role::Distance | Role::Power(_))
                || sheet.source.figures.contains(&id)
        });
        let mut ids: Vec<Id> =
            own().filter(|id| sheet.source.is_row || checks.contains_key(id)).chain(used).collect();
        ids.sort_by_key(|&id| {
            (role(id) == Role::Ratio, matches!(role(id), Role::Value | Role::Limit), role(id).is_level(), id)
        });
        ids.dedup();
        ids
    }

    pub(super) fn source(&mut self, sheet: &Sheet, partner: Partner, bands: &[Band]) {
        let Some(ours) = self.ours(sheet, partner, bands) else { return };
        let (audit, assessment, ids) =
            (self.audit, &self.evaluation.assessments[partner.0], self.figures_of(sheet));
        let tolerance = ids
            .iter()
            .map(|&id| audit.mention(id))
            .find(|mention| mention.role == Role::Tolerance)
            .map(Mention::base);
        let last_power =
            ids.iter().copied().filter(|&id| audit.mention(id).stage().is_some() && sheet.is_source()).max();
        let (frequencies, others): (Vec<Id>, Vec<Id>) =
            ids.iter().partition(|&&id| audit.mention(id).role == Role::Frequency);
        let (mut drift, mut figures) = (Drift::default(), Vec::new());
        for id in others {
            let is_last_power =
                last_power.is_some_and(|last| last == id || last == id + 1 && audit.mention(last).restates);
            let is_compared =
                audit.mention(id).stage().is_some() && sheet.results.iter().any(|result| result.id == id);
            let around = Neighbours { tolerance, is_last_power, is_compared };
            let Some((figure, expected)) = self.figure(id, sheet, &ours, around, &drift) else { continue };
            match figure.status {
                Status::Match => drift.rounding += (audit.mention(id).base() / expected - 1.0).abs(),
                Status::Differs => drift.faults.push(audit.mention(id).base() / expected),
                Status::Unread => {}
            }
            figures.push((id, Figure { method: Some(ours.rule.method.id().to_owned()), ..figure }));
        }
        let is_lenient =
            figures.iter().any(|(_, figure)| figure.cause.as_deref() == Some(cause::LENIENT_EDGE));
        figures.extend(
            frequencies.into_iter().map(|id| (id, self.frequency(audit.mention(id), &ours, is_lenient))),
        );
        let said = sheet.source.verdict.as_ref().map(|verdict| verdict.passes).or(sheet.passes_as_printed);
        let passes = ours.judged.as_ref().is_ok_and(|judged| judged.worst.passes());
        for (id, figure) in figures {
            let verdict_changes = (figure.status == Status::Differs).then(|| said.unwrap_or(true) != passes);
            // An input that several rows draw on is listed once, as differing if it differs for any.
            if self
                .figures
                .get(&id)
                .is_none_or(|earlier| figure.status < earlier.status && sheet.source.figures.contains(&id))
            {
                self.figures.insert(id, named(Figure { verdict_changes, ..figure }, assessment, ours.row));
            }
        }
        let verdict = sheet.source.verdict.as_ref().filter(|_| sheet.is_source());
        self.others
            .extend(verdict.map(|verdict| named(audit.verdict(verdict, passes), assessment, ours.row)));
    }

    /// Whether `value` is what the figure `id` prints: to its last digit, or by way of printed figures that match.
    fn agrees(&self, id: Id, value: f64, drift: &Drift) -> bool {
        let (mention, exact) = (self.audit.mention(id), Span::exact(value));
        let has_pi = mention.kind() == Kind::Density && mention.role == Role::Value && !self.audit.is_ours();
        let allowance = if has_pi { Allowance::Carried } else { Allowance::Own };
        let other_unit = mention.or_unit.map(|unit| Mention { unit, ..mention.clone() });
        let is_another_distance = mention.role == Role::Distance
            && (mention.base() / value - 1.0).abs() > 0.02
            && mention.base() != value;
        !is_another_distance
            && [mention].into_iter().chain(&other_unit).any(|mention| allowance.accepts(exact, mention))
            || self.carried.contains(&id)
                && Allowance::Carried.accepts(exact.widened(drift.rounding * 1.05), mention)
    }

    /// One figure against ours, and our value in the base unit.
    fn figure(
        &self,
        id: Id,
        sheet: &Sheet,
        ours: &Ours,
        around: Neighbours,
        drift: &Drift,
    ) -> Option<(Figure, f64)> {
        let (mention, check) = (self.audit.mention(id), self.audit.checks.get(&id));
        let is_known =
            mention.role.is_input() || mention.role == Role::Value || check.is_some() || self.audit.is_ours();
        // A gain that leaves room for other radios moves with their sum, which is compared.
        if !is_known
            || mention.label.has(&[Word::Shared])
            || matches!(
                mention.role,
                Role::Offset | Role::Chains | Role::Sum | Role::Bound | Role::Step | Role::Unknown
            )
        {
            return None;
        }
        let figure = |status, computed, cause| Figure {
            quantity: if around.is_compared { "value" } else { mention.quantity() },
            cause,
            ..Figure::of(mention, self.audit.transcript.document, status, computed)
        };
        let unread =
            || Some((figure(Status::Unread, None, Some("the input does not give it".to_owned())), 0.0));
        let values = match ours.values(mention, around) {
            Ok(values) => values,
            Err(Missing::Refused(reason)) => {
                return Some((figure(Status::Differs, None, Some(reason)), f64::NAN));
            }
            Err(Missing::Input) => return unread(),
        };
        if let Some(&value) = values.iter().find(|&&value| self.agrees(id, value, drift)) {
            return Some((figure(Status::Match, Some(value), None), value));
        }
        // A measurement that the result does not rest on need not be in the input.
        let source = &ours.row.source;
        let is_aside = sheet.used.as_ref().map_or(!around.is_last_power, |used| {
            !used.uses().contains(&id) && check.is_none_or(|check| check.status != Status::Differs)
        });
        let is_measurement =
            matches!(mention.stage(), Some(Stage::Measured | Stage::Plain)) && source.measured_mw.is_none();
        if is_measurement && is_aside && source.tune_up_mw.is_some_and(|top| mention.base() < top.mw()) {
            return unread();
        }
        Some((
            figure(Status::Differs, Some(values[0]), self.cause(id, sheet, ours, around, values[0], drift)),
            values[0],
        ))
    }

    fn cause(
        &self,
        id: Id,
        sheet: &Sheet,
        ours: &Ours,
        around: Neighbours,
        right: f64,
        drift: &Drift,
    ) -> Option<String> {
        let (mention, bands) = (self.audit.mention(id), &ours.row.source.bands);
        let is_printed = |&value: &f64| {
            Allowance::Lab.accepts(Span::exact(value), mention) && (value / right - 1.0).abs() > 1e-6
        };
        let gives = |band: Band| {
            ours.at(band).values(mention, around).is_ok_and(|values| values.iter().any(is_printed))
        };
        let printed =
            sheet.band.map(|band| band.value.low).filter(|&at| bands.iter().any(|band| band.contains(at)));
        let mut edges = bands.iter().flat_map(|band| [band.low, band.high]).chain(printed);
        let rows =
            self.evaluation.assessments.iter().take(1).flat_map(|assessment| &assessment.rows).take(100);
        let mut others =
            rows.flat_map(|row| row.source.bands.iter().copied()).chain([Band::mhz(2450.0, 2450.0)]);
        let mut suspects = ours.suspects(mention);
        let carried = drift.faults.iter().flat_map(|&factor| [factor, 1.0 / factor, 1.0 / (factor * factor)]);
        let exponent =
            if mention.kind() == Kind::Electric || mention.role == Role::LeastDistance { 0.5 } else { 1.0 };
        match mention.role {
            Role::Value | Role::Limit | Role::Ratio if edges.any(|at| gives(Band { low: at, high: at })) => {
                Some(cause::LENIENT_EDGE.to_owned())
            }
            Role::Limit if others.any(gives) => Some(cause::OTHER_BAND.to_owned()),
            Role::Distance | Role::Tolerance | Role::Duty | Role::Loss => None,
            _ => suspects.explain(mention, Span::exact(right), exponent).or_else(|| {
                carried.for_each(|factor| suspects.add(factor, cause::CARRIED));
                let audited = || {
                    self.audit.checks.get(&id).filter(|check| check.status == Status::Differs)?.cause.clone()
                };
                suspects.explain(mention, Span::exact(right), exponent).or_else(audited)
            }),
        }
    }
}

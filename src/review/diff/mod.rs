//! An original's figures against those that we regenerate from its input.

mod ours;
mod pairing;
pub mod revision;
mod sums;
mod verdicts;

use super::cause;
use super::check::{Allowance, Checked, Checker, Entry};
use super::figure::{Figure, Status};
use super::span::Span;
use super::transcript::{Id, Kind, Mention, Role, Stage};
use crate::assess::worst::judge;
use crate::assess::{Assessment, Evaluation, Row};
use crate::rules::{Method, rule_set};
use crate::units::Band;
use ours::{Missing, Neighbours, Ours};
use pairing::Partner;
use std::collections::{BTreeMap, HashMap, HashSet};

pub const ONLY_ORIGINAL: &str = "it is in the original only";
pub const ONLY_INPUT: &str = "it is in the input only";

pub struct Comparer<'a> {
    evaluation: &'a Evaluation,
    checker: &'a Checker<'a>,
    audited: HashMap<Id, &'a Checked>,
    /// The figures that follow exactly from the printed ones before them.
    carried: HashSet<Id>,
    /// By mention.
    pub figures: BTreeMap<Id, Figure>,
    /// Verdicts, and what the original lacks.
    pub others: Vec<Figure>,
}

fn named(figure: Figure, assessment: &Assessment, row: &Row) -> Figure {
    let (radio, mode) = (Some(row.source.radio.clone()), Some(row.source.mode.clone()));
    Figure {
        radio,
        mode,
        rules: Some(assessment.rules.to_owned()),
        method: figure.method.or(Some(row.method.id().to_owned())),
        ..figure
    }
}

impl<'a> Comparer<'a> {
    /// `carried` is the same document checked with `Allowance::Carried`.
    pub fn run(evaluation: &'a Evaluation, checker: &'a Checker<'a>, carried: Option<&Checker>) -> Self {
        let carried = carried
            .iter()
            .flat_map(|checker| &checker.checked)
            .filter(|checked| checked.status == Status::Match)
            .map(|checked| checked.id)
            .collect();
        let audited = checker.checked.iter().map(|checked| (checked.id, checked)).collect();
        let mut comparer =
            Self { evaluation, checker, audited, carried, figures: BTreeMap::new(), others: Vec::new() };
        let partners = pairing::pair(checker, evaluation);
        let mut bands: HashMap<Partner, Vec<Band>> = HashMap::new();
        for (entry, partner) in checker
            .entries
            .iter()
            .zip(&partners)
            .filter(|(entry, _)| entry.method.is_some() || entry.share.is_some())
        {
            partner.iter().for_each(|partner| bands.entry(*partner).or_default().extend(entry.band));
        }
        for (entry, partner) in checker.entries.iter().zip(&partners) {
            if let Some(partner) = *partner {
                comparer.source(entry, partner, bands.get(&partner).map_or(&[], Vec::as_slice));
            }
        }
        comparer.sums();
        let compared = comparer.figures.values().any(|figure| figure.status != Status::Unread);
        comparer.one_sided(&bands);
        if compared {
            comparer.conclusion();
        }
        comparer
    }

    /// Our row by the original's method. It stays at its worst frequency unless the original has that too.
    fn ours(&self, entry: &Entry, (assessment, index): Partner, bands: &[Band]) -> Option<Ours<'a>> {
        let assessment = &self.evaluation.assessments[assessment];
        let (row, rules) = (&assessment.rows[index], rule_set(assessment.rules)?);
        let case = self.evaluation.case(row);
        let method =
            entry.method.filter(|&method| method != Method::Evaluated && row.method != Method::Evaluated);
        // A threshold that is wrong tells little of its method, so ours stands where it is of the same kind.
        let is_doubtful = row.unit == crate::units::Unit::Milliwatt
            && entry.ids.iter().any(|id| {
                self.audited.get(id).is_some_and(|checked| {
                    checked.quantity == "limit"
                        && checked.status != Status::Match
                        && self.checker.mentions[*id].kind() == Kind::Power
                })
            });
        let rule = method
            .filter(|_| !is_doubtful)
            .and_then(|method| rules.method(method))
            .or(rules.method(row.method))?;
        let whole = Ours { row, rule, case, judged: judge(rule, &case, &row.source.bands) };
        let severity = |ours: &Ours| {
            ours.judged
                .as_ref()
                .ok()
                .map(|judged| judged.worst.unrounded.map_or(judged.worst.ratio.get(), f64::from))
        };
        let has_worst = bands.iter().take(100).any(|&band| {
            severity(&whole.at(band))
                .zip(severity(&whole))
                .is_some_and(|(here, worst)| here >= worst * (1.0 - 1e-7))
        });
        let own = entry.band.filter(|band| {
            has_worst
                && bands.len() > 1
                && row.source.bands.iter().any(|ours| ours.contains(band.low) && ours.contains(band.high))
        });
        Some(own.map_or_else(|| Ours { judged: whole.judged.clone(), ..whole }, |band| whole.at(band)))
    }

    fn frequency(&self, mention: &Mention, ours: &Ours, is_lenient: bool) -> Figure {
        let (band, bands) = (mention.band(), &ours.row.source.bands);
        let rounding = mention.to_base(mention.rounding());
        let inside = bands.iter().any(|ours| {
            Span { low: ours.low.mhz(), mid: ours.low.mhz(), high: ours.high.mhz() }.meets(rounding)
                && (band.low == band.high || ours.contains(band.high))
        });
        let worst = ours.judged.as_ref().map_or(ours.row.frequency_mhz, |judged| judged.frequency).mhz();
        let (status, computed) =
            if inside && !is_lenient { (Status::Match, mention.base()) } else { (Status::Differs, worst) };
        Figure {
            cause: (inside && is_lenient).then(|| cause::LENIENT_EDGE.to_owned()),
            ..Figure::of(mention, self.checker.document, status, Some(computed))
        }
    }

    fn source(&mut self, entry: &Entry, partner: Partner, bands: &[Band]) {
        let Some(ours) = self.ours(entry, partner, bands) else { return };
        let (mentions, assessment) = (&self.checker.mentions, &self.evaluation.assessments[partner.0]);
        let drawn_on = entry
            .ids
            .iter()
            .filter_map(|id| self.audited.get(id))
            .filter(|_| entry.method.is_some())
            .flat_map(|checked| &checked.uses);
        let mut ids: Vec<Id> = entry
            .ids
            .iter()
            .chain(
                drawn_on
                    .filter(|&&id| matches!(mentions[id].role, Role::Gain | Role::Distance | Role::Power(_))),
            )
            .copied()
            .collect();
        ids.sort_by_key(|&id| {
            (
                matches!(mentions[id].role, Role::Ratio),
                matches!(mentions[id].role, Role::Value | Role::Limit),
                mentions[id].stage().is_some(),
                id,
            )
        });
        ids.dedup();
        let tolerance =
            ids.iter().find(|&&id| mentions[id].role == Role::Tolerance).map(|&id| mentions[id].base());
        let last_power =
            ids.iter().copied().filter(|&id| mentions[id].stage().is_some() && entry.method.is_some()).max();
        // How far the printed figures that match are from ours, and those that do not.
        let (mut drift, mut faults, mut figures) = (0.0, Vec::new(), Vec::new());
        for &id in ids.iter().filter(|&&id| mentions[id].role != Role::Frequency) {
            let is_last_power =
                last_power.is_some_and(|last| last == id || last == id + 1 && mentions[last].restates);
            let is_compared = entry.compared == Some(id);
            let Some((figure, expected)) =
                self.figure(id, &ours, Neighbours { tolerance, is_last_power, is_compared }, drift, &faults)
            else {
                continue;
            };
            match figure.status {
                Status::Match => drift += (mentions[id].base() / expected - 1.0).abs(),
                Status::Differs => faults.push(mentions[id].base() / expected),
                Status::Unread => {}
            }
            figures.push((id, Figure { method: Some(ours.rule.method.id().to_owned()), ..figure }));
        }
        let is_lenient =
            figures.iter().any(|(_, figure)| figure.cause.as_deref() == Some(cause::LENIENT_EDGE));
        figures.extend(
            ids.iter()
                .filter(|&&id| mentions[id].role == Role::Frequency)
                .map(|&id| (id, self.frequency(&mentions[id], &ours, is_lenient))),
        );
        let printed_passes =
            entry.verdict.as_ref().map_or(entry.passes_as_printed, |verdict| Some(verdict.passes));
        let passes = ours.judged.as_ref().is_ok_and(|judged| judged.worst.passes());
        for (id, figure) in figures {
            let verdict_changes =
                (figure.status == Status::Differs).then(|| printed_passes.unwrap_or(true) != passes);
            // An input that several rows draw on is listed once, as differing if it differs for any.
            if self
                .figures
                .get(&id)
                .is_none_or(|earlier| figure.status < earlier.status && entry.ids.contains(&id))
            {
                self.figures.insert(id, named(Figure { verdict_changes, ..figure }, assessment, ours.row));
            }
        }
        if let Some(verdict) = &entry.verdict {
            self.others.push(named(self.verdict(verdict, passes), assessment, ours.row));
        }
    }

    /// One figure against ours, and our value in the base unit.
    fn figure(
        &self,
        id: Id,
        ours: &Ours,
        around: Neighbours,
        drift: f64,
        faults: &[f64],
    ) -> Option<(Figure, f64)> {
        let (mention, audited) = (&self.checker.mentions[id], self.audited.get(&id));
        let is_result = !matches!(
            mention.role,
            Role::Power(_)
                | Role::Gain
                | Role::Distance
                | Role::Tolerance
                | Role::Duty
                | Role::Loss
                | Role::FieldStrength
                | Role::Value
        );
        if is_result && audited.is_none() && self.checker.setting.allowance != Allowance::Own
            || matches!(mention.role, Role::Offset | Role::Chains | Role::Sum | Role::Step)
        {
            return None;
        }
        let figure = |status, computed, cause| Figure {
            quantity: if around.is_compared { "value" } else { mention.quantity() },
            cause,
            ..Figure::of(mention, self.checker.document, status, computed)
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
        let other_unit = mention.or_unit.map(|unit| Mention { unit, ..mention.clone() });
        let allowance = if matches!(mention.kind(), Kind::Density)
            && mention.role == Role::Value
            && self.checker.setting.allowance != Allowance::Own
        {
            Allowance::Carried
        } else {
            Allowance::Own
        };
        let agrees = |value: &&f64| {
            let exact = Span::exact(**value);
            let is_input = matches!(mention.role, Role::Distance)
                && (mention.base() / **value - 1.0).abs() > 0.02
                && mention.base() != **value;
            let direct =
                [mention].into_iter().chain(&other_unit).any(|mention| allowance.accepts(exact, mention));
            !is_input && direct
                || self.carried.contains(&id)
                    && Allowance::Carried.accepts(exact.widened(drift * 1.05), mention)
        };
        if let Some(&value) = values.iter().find(agrees) {
            return Some((figure(Status::Match, Some(value), None), value));
        }
        let (right, source) = (values[0], &ours.row.source);
        let is_measurement = matches!(mention.stage(), Some(Stage::Measured | Stage::Plain))
            && !around.is_last_power
            && source.measured_mw.is_none();
        if is_measurement
            && source.tune_up_mw.is_some_and(|top| mention.base() < top.mw())
            && audited.is_none_or(|checked| checked.status != Status::Differs)
            && around.tolerance.is_none_or(|_| self.has_later_level(id))
        {
            return unread();
        }
        Some((figure(Status::Differs, Some(right), self.cause(id, ours, around, right, faults)), right))
    }

    /// Whether a level that is declared, and not derived from `id`, follows it in its row.
    fn has_later_level(&self, id: Id) -> bool {
        let later = self
            .checker
            .mentions
            .iter()
            .enumerate()
            .skip(id + 1)
            .take(4)
            .filter(|(_, mention)| mention.line == self.checker.mentions[id].line);
        later.into_iter().any(|(later, mention)| {
            mention.stage() == Some(Stage::Nominal)
                || mention.stage() == Some(Stage::TuneUp) && !self.audited.contains_key(&later)
        })
    }

    fn cause(&self, id: Id, ours: &Ours, around: Neighbours, right: f64, faults: &[f64]) -> Option<String> {
        let mention = &self.checker.mentions[id];
        let gives = |band: Band| {
            ours.at(band).values(mention, around).is_ok_and(|values| {
                values.iter().any(|&value| {
                    Allowance::Lab.accepts(Span::exact(value), mention) && (value / right - 1.0).abs() > 1e-6
                })
            })
        };
        let printed = self
            .checker
            .entries
            .get(self.audited.get(&id).and_then(|checked| checked.entry).unwrap_or(usize::MAX))
            .and_then(|entry| entry.band);
        let bands = &ours.row.source.bands;
        let mut edges = bands
            .iter()
            .flat_map(|band| [band.low, band.high])
            .chain(printed.map(|band| band.low).filter(|&at| bands.iter().any(|band| band.contains(at))));
        let mut others = self.evaluation.assessments[0]
            .rows
            .iter()
            .take(100)
            .flat_map(|row| row.source.bands.iter().copied())
            .chain([Band::mhz(2450.0, 2450.0)]);
        let mut suspects = ours.suspects(mention);
        faults
            .iter()
            .flat_map(|&factor| [factor, 1.0 / factor, 1.0 / (factor * factor)])
            .for_each(|factor| suspects.add(factor, cause::CARRIED));
        let exponent =
            if mention.kind() == Kind::Electric || mention.role == Role::LeastDistance { 0.5 } else { 1.0 };
        match mention.role {
            Role::Value | Role::Limit | Role::Ratio if edges.any(|at| gives(Band { low: at, high: at })) => {
                Some(cause::LENIENT_EDGE.to_owned())
            }
            Role::Limit if others.any(gives) => Some(cause::OTHER_BAND.to_owned()),
            Role::Distance | Role::Tolerance | Role::Duty | Role::Loss => None,
            _ => suspects.explain(mention, Span::exact(right), exponent).or_else(|| {
                self.audited.get(&id).filter(|checked| checked.status == Status::Differs)?.cause.clone()
            }),
        }
    }
}

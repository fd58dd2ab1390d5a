//! An original's figures against those that we regenerate from its input.

mod charger;
mod ours;
mod pairing;
pub mod revision;
mod source;
mod sums;

use super::{Allowance, Comparison};
use crate::assess::{Assessment, Evaluation, Row};
use crate::review::figure::{Computed, Figure, ONLY_INPUT, ONLY_ORIGINAL, Status};
use crate::review::transcript::Id;
use crate::rules::rule_set;
use crate::units::Band;
use pairing::Partner;
use std::collections::{BTreeMap, HashMap, HashSet};

pub struct Difference<'a> {
    evaluation: &'a Evaluation,
    audit: &'a Comparison<'a>,
    /// The figures that follow exactly from the printed ones before them.
    carried: HashSet<Id>,
    /// By mention.
    pub figures: BTreeMap<Id, Figure>,
    /// Verdicts, and what the original lacks.
    pub others: Vec<Figure>,
}

fn named(figure: Figure, assessment: &Assessment, row: &Row) -> Figure {
    let (radio, mode) = (Some(row.source.radio.clone()), Some(row.source.mode.clone()));
    let method = figure.method.or(Some(row.method.id().to_owned()));
    Figure { radio, mode, rules: Some(assessment.rules.to_owned()), method, ..figure }
}

impl<'a> Difference<'a> {
    pub fn new(evaluation: &'a Evaluation, audit: &'a Comparison<'a>) -> Self {
        let exactly = (!audit.is_ours()).then(|| Comparison::with(audit.transcript, Allowance::Carried));
        let checks = exactly.iter().flat_map(|exactly| exactly.checks.values());
        let carried = checks
            .filter(|check| {
                check.status == Status::Match
                    && (!check.uses.is_empty() || audit.mention(check.id).worked.is_some())
            })
            .map(|check| check.id)
            .collect();
        let mut difference =
            Self { evaluation, audit, carried, figures: BTreeMap::new(), others: Vec::new() };
        let partners = pairing::pair(audit, evaluation);
        let paired =
            || audit.sheets.iter().zip(&partners).filter_map(|(sheet, partner)| Some((sheet, (*partner)?)));
        let mut bands: HashMap<Partner, Vec<Band>> = HashMap::new();
        for (sheet, partner) in paired().filter(|(sheet, _)| sheet.is_source()) {
            bands.entry(partner).or_default().extend(sheet.band.map(|band| band.value));
        }
        for (sheet, partner) in paired() {
            difference.source(sheet, partner, bands.get(&partner).map_or(&[], Vec::as_slice));
        }
        bands.extend(difference.chargers().into_iter().map(|partner| (partner, Vec::new())));
        difference.sums();
        let is_compared = difference.figures.values().any(|figure| figure.status != Status::Unread);
        difference.only_in_original();
        difference.only_in_input(&bands);
        let conclusion = audit.conclusion().filter(|_| is_compared);
        // A filing of ours for one market speaks for that market alone.
        let is_covered = |ours: &&Assessment| {
            !audit.is_ours()
                || rule_set(ours.rules).is_some_and(|rules| audit.transcript.outline.cites(rules))
        };
        let passes = evaluation.assessments.iter().filter(is_covered).all(|ours| ours.pass);
        difference.others.extend(conclusion.map(|said| audit.verdict(&said, passes)));
        difference
    }

    fn only_in_original(&mut self) {
        for check in self.audit.checks.values() {
            let is_source = check.sheet.is_some_and(|at| self.audit.sheets[at].is_source());
            let figure = || self.audit.figure(check);
            let kept = match (check.status, check.quantity) {
                _ if self.figures.contains_key(&check.id) => continue,
                (Status::Differs, _) if !is_source || check.quantity == "step" => figure(),
                (_, "value" | "limit") if is_source => {
                    let cause = Some(ONLY_ORIGINAL.to_owned());
                    Figure {
                        status: Status::Unread,
                        computed: None,
                        verdict_changes: None,
                        working: None,
                        cause,
                        ..figure()
                    }
                }
                _ => continue,
            };
            self.figures.insert(check.id, kept);
        }
    }

    fn only_in_input(&mut self, paired: &HashMap<Partner, Vec<Band>>) {
        for (at, assessment) in self.evaluation.assessments.iter().enumerate() {
            let is_lacking = |(index, row): &(usize, &Row)| {
                // Dishes are compared apart.
                row.around.beam.is_none()
                    && !paired.contains_key(&(at, *index))
                    && (row.value.is_some() || !self.audit.is_ours())
            };
            for (_, row) in assessment.rows.iter().enumerate().filter(is_lacking) {
                let (computed, unit) =
                    (row.value.map(|value| Computed::Number(value.number)), row.unit.key().to_owned());
                let figure = Figure {
                    computed,
                    unit,
                    cause: Some(ONLY_INPUT.to_owned()),
                    ..Figure::new("value", Status::Unread)
                };
                self.others.push(named(figure, assessment, row));
            }
        }
    }
}

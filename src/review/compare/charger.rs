//! The limits that a report's tables of charger readings answer to, and what those tables add up to.

use super::Comparison;
use super::charger_table::{Basis, TableCheck};
use super::sheet::{Check, Sheet};
use crate::assess::worst::judge;
use crate::review::figure::{Figure, Position, Status};
use crate::review::read::Spot;
use crate::review::span::Span;
use crate::review::transcript::{FieldTable, Id, Measure, Mention, Printed, Role, key};
use crate::rules::survey::{self, Charger, Reading};
use crate::rules::{Case, ChargerFields, Conditions, Method, Population, RuleSet};
use crate::units::{Band, Distance, MagneticField, Power};
use std::collections::HashMap;

/// Taken where a report names no frequency: that of Qi chargers.
const USUAL_BAND: Band = Band::mhz(0.11, 0.205);

#[derive(Debug, Default)]
pub struct Chargers {
    pub figures: Vec<Figure>,
    /// The ratios that a summary may repeat.
    pub shares: Vec<Span>,
    /// As factors on the power.
    margins: Vec<Span>,
    /// Absent where no reading was held against a limit.
    pub passes: Option<bool>,
}

fn limits(rules: &'static RuleSet, bands: &[Band], population: Population) -> Option<ChargerFields> {
    let (distance, magnetic) = (Distance::default(), Some(MagneticField::from_a_m(1.0)));
    let reading =
        Reading { mode: String::new(), position: survey::Position::Top, distance, electric: None, magnetic };
    let charger = Charger { coil_power: Power::default(), coils: 1, readings: vec![reading] };
    let conditions = Conditions { population, ..Conditions::default() };
    let case = Case { charger: Some(charger.survey(distance, false)), conditions, ..Case::default() };
    judge(rules.method(Method::Charger)?, &case, bands).ok()?.worst.charger
}

/// A figure that stands where `table` does, to ask the outline about.
fn place_of(table: &FieldTable) -> Mention {
    let printed = Printed { spot: Spot { line: table.line, area: None }, ..Printed::default() };
    Mention::new(&printed, Measure::MHZ, Role::Frequency, &Default::default())
}

impl Comparison<'_> {
    /// The rule sets that `table` may be under, the likeliest first.
    pub(super) fn rules_of(&self, table: &FieldTable) -> Vec<&'static RuleSet> {
        self.transcript.outline.rule_sets(&place_of(table))
    }

    pub(super) fn may_be_for(&self, table: &FieldTable, population: Population) -> bool {
        self.transcript.outline.may_be_for(&place_of(table), population)
    }

    /// These figures are no mentions, so they follow the last one. Each keeps its id from an audit to a diff.
    pub(super) fn numbered(&self, figures: Vec<Figure>) -> impl Iterator<Item = (Id, Figure)> {
        let cells = self.transcript.field_tables.iter().flat_map(|table| &table.cells);
        let mut ids = HashMap::new();
        let place = |position: Position| format!("{:?}", (position.index, position.area));
        for (id, cell) in (self.transcript.mentions.len()..).zip(cells.clone()) {
            ids.entry(place(Position::new(self.transcript.document, cell.spot))).or_insert(id);
        }
        let beyond = self.transcript.mentions.len() + cells.count();
        (beyond..)
            .zip(figures)
            .map(move |(spare, figure)| (ids.remove(&place(figure.position)).unwrap_or(spare), figure))
    }

    fn bases(&self, table: &FieldTable) -> Vec<Basis<'static>> {
        let usual = [vec![USUAL_BAND]];
        let bands = if table.bands.is_empty() { &usual[..] } else { &table.bands };
        let bands = &bands[..if self.is_ours() { 1 } else { bands.len() }];
        let variants = self.transcript.outline.variants();
        let mut populations = vec![Population::General, Population::Occupational];
        populations.retain(|&population| {
            variants.iter().any(|(open, _)| open.population == population)
                && self.may_be_for(table, population)
        });
        let mut bases = Vec::new();
        for rules in self.rules_of(table) {
            for (bands, &population) in
                bands.iter().flat_map(|bands| populations.iter().map(move |of| (bands, of)))
            {
                let assumed = table.bands.is_empty().then_some(USUAL_BAND);
                bases.extend(limits(rules, bands, population).map(|limits| Basis {
                    rules,
                    limits,
                    assumed,
                    ours: None,
                }));
            }
        }
        bases
    }

    /// A report of ours gives a charger's margin apart from its readings, in a row that has only its name.
    pub(super) fn check_charger_margins(&mut self) {
        let tables = self.transcript.field_tables.iter().filter(|_| self.is_ours());
        let captions: Vec<String> = tables.map(|table| key(&table.caption)).collect();
        let is_charger = |sheet: &&Sheet| {
            captions.iter().any(|caption| caption.contains(&format!("readingsof{}for", sheet.source.key())))
        };
        let own = self.sheets.iter().filter(is_charger).flat_map(|sheet| &sheet.source.figures);
        let margins: Vec<Id> = own.copied().filter(|&id| self.mention(id).role == Role::Margin).collect();
        for id in margins {
            let mention = self.mention(id);
            let apart = |margin: &Span| (margin.mid - mention.base()).abs();
            let Some(right) =
                self.chargers.margins.iter().copied().min_by(|a, b| apart(a).total_cmp(&apart(b)))
            else {
                continue;
            };
            let status = if self.allowance.accepts(right, mention) { Status::Match } else { Status::Differs };
            self.checks.insert(id, Check::new(id, mention, status, Some(right)));
        }
    }

    /// Each table, under the rule set and frequency that bear out most of it.
    pub(super) fn check_chargers(&self) -> Chargers {
        let mut all = Chargers::default();
        for table in &self.transcript.field_tables {
            let checks = self.bases(table).into_iter().map(|basis| TableCheck::run(self, table, basis));
            let Some(check) = checks.min_by_key(|check| check.wrong_limits) else {
                all.figures.extend(TableCheck::unread(self, table, "no limits are known for its frequency"));
                continue;
            };
            all.margins.extend(check.margin);
            all.figures.extend(check.figures);
            all.shares.extend(check.shares);
            all.passes = all.passes.into_iter().chain(check.passes).reduce(|a, b| a && b);
        }
        all
    }
}

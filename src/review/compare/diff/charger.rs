//! The original's tables of charger readings against the readings of the input.

use super::pairing::Partner;
use super::{Difference, named};
use crate::review::compare::charger_table::{Basis, TableCheck};
use crate::review::figure::ONLY_ORIGINAL;
use crate::review::transcript::{FieldTable, key};
use crate::rules::{RuleSet, rule_set};
use std::collections::BTreeMap;

impl Difference<'_> {
    /// The charger under the likeliest of the table's rule sets. Of several, the one that its caption names.
    fn charger_of(&self, table: &FieldTable) -> Option<Partner> {
        let (assessments, caption) = (&self.evaluation.assessments, key(&table.caption));
        let at = self.audit.rules_of(table).into_iter().find_map(|rules| {
            let is_under =
                |own: &RuleSet| if self.audit.is_ours() { own.id == rules.id } else { own.is_akin(rules) };
            assessments.iter().position(|ours| {
                rule_set(ours.rules).is_some_and(is_under) && self.audit.may_be_for(table, ours.population)
            })
        })?;
        let chargers = assessments[at].rows.iter().enumerate().filter(|(_, row)| row.charger.is_some());
        let fit =
            |label: &str| Some(key(label)).filter(|label| caption.contains(label)).map(|label| label.len());
        chargers.rev().max_by_key(|(_, row)| fit(&row.source.label)).map(|(index, _)| (at, index))
    }

    /// Compares each table, and gives the rows that have one.
    pub(super) fn chargers(&mut self) -> Vec<Partner> {
        let (audit, mut figures) = (self.audit, Vec::new());
        let mut paired: BTreeMap<Partner, Vec<&FieldTable>> = BTreeMap::new();
        for table in &audit.transcript.field_tables {
            match self.charger_of(table) {
                Some(partner) => paired.entry(partner).or_default().push(table),
                None => figures.extend(TableCheck::unread(audit, table, ONLY_ORIGINAL)),
            }
        }
        for (&(at, index), tables) in &paired {
            let assessment = &self.evaluation.assessments[at];
            let row = &assessment.rows[index];
            let Some((ours, rules)) = row.charger.as_deref().zip(rule_set(assessment.rules)) else {
                continue;
            };
            let basis = Basis { rules, limits: ours.applied, assumed: None, ours: Some(ours) };
            let own = tables.iter().flat_map(|table| TableCheck::run(audit, table, basis).figures);
            let all = own.chain(TableCheck::only_in_input(ours, tables));
            figures.extend(all.map(|figure| named(figure, assessment, row)));
        }
        self.figures.extend(audit.numbered(figures));
        paired.into_keys().collect()
    }
}

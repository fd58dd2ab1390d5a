//! A mode's declared level.

use super::mode::Inherited;
use super::node::Node;
use super::reader::Reader;
use crate::diagnostic::Diagnostic;
use crate::units::parse::{self, Toleranced};
use crate::units::{Decibels, FieldReading, Power};
use serde::Serialize;

/// Where a level is stated.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum LevelKind {
    Power,
    Eirp,
    Erp,
    FieldStrength,
}

/// A declared level.
#[derive(Debug, Clone)]
pub struct Level {
    pub kind: LevelKind,
    /// The nominal level of each chain, with its upward tolerance. A field strength stands as its EIRP.
    pub chains: Vec<(Power, Option<Decibels>)>,
    pub field: Option<FieldReading>,
}

pub const LEVELS: [(&str, LevelKind); 4] = [
    ("power", LevelKind::Power),
    ("eirp", LevelKind::Eirp),
    ("erp", LevelKind::Erp),
    ("field_strength", LevelKind::FieldStrength),
];

impl Reader {
    pub(super) fn level<'a>(&mut self, fields: &Inherited<'a>) -> Option<(Level, &'a Node)> {
        let owner = fields.level_fields();
        let tolerance = self.parsed(fields.get("tolerance"), parse::tolerance);
        let mut stated = LEVELS.iter().filter_map(|&(key, kind)| Some((key, kind, owner.get(key)?)));
        let Some((key, kind, node)) = stated.next() else {
            if fields.result().is_none() && !fields.has_unknown() {
                let hint =
                    "add one of `power`, `eirp`, `erp`, `field_strength`, `evaluated` or `measured_sar`";
                self.error("missing-key", fields.own.place, "this mode has no power", hint);
            }
            return None;
        };
        if let Some((other, _, second)) = stated.next() {
            self.error(
                "conflict",
                &second.place,
                format!("`{key}` and `{other}` both give the level"),
                "keep one of the two",
            );
        }
        let mut field = None;
        let chains = match kind {
            LevelKind::Power => self.each(Some(node), parse::power_with_tolerance)?,
            LevelKind::Eirp | LevelKind::Erp => vec![self.parsed(Some(node), parse::power_with_tolerance)?],
            LevelKind::FieldStrength => {
                let reading = self.parsed(Some(node), parse::field_reading)?;
                field = Some(reading.nominal);
                vec![Toleranced { nominal: reading.nominal.eirp(), tolerance: reading.tolerance }]
            }
        };
        if let Some(twice) =
            fields.get("tolerance").filter(|_| chains.iter().any(|chain| chain.tolerance.is_some()))
        {
            let message =
                format!("`tolerance` is given, and `{key}` on line {} has one too", node.place.line());
            self.error("conflict", &twice.place, message, "keep either `tolerance` or the ± part");
        }
        if tolerance.is_none() && chains.iter().all(|chain| chain.tolerance.is_none()) {
            self.warn_of_lost_tolerance(fields, node);
        }
        let chains = chains.iter().map(|chain| (chain.nominal, chain.tolerance.or(tolerance))).collect();
        Some((Level { kind, chains, field }, node))
    }

    /// A mode's own level replaces its radio's whole, which is easy to overlook where that has a ± part.
    fn warn_of_lost_tolerance(&mut self, fields: &Inherited, own: &Node) {
        let defaults = LEVELS.iter().filter_map(|(key, _)| fields.radio.get(key)).flat_map(Node::items);
        let has_tolerance = |text: &str| {
            parse::power_with_tolerance(text).is_ok_and(|level| level.tolerance.is_some())
                || parse::field_reading(text).is_ok_and(|level| level.tolerance.is_some())
        };
        if defaults.filter_map(Node::text).any(has_tolerance) {
            let warning = Diagnostic::warning(
                "tolerance-dropped",
                "this level does not take the ± part of its radio's level",
            );
            self.report(
                warning
                    .with_hint("give it a ± part of its own, or put `tolerance` on the radio")
                    .at(&own.place),
            );
        }
    }

    /// A key of the radio that the mode neither takes nor replaces with the same key.
    pub(super) fn warn_of_displaced_keys(&mut self, fields: &Inherited) {
        let Some((own, _)) = LEVELS.iter().find(|(key, _)| fields.own.get(key).is_some()) else { return };
        let result = fields.own.get("measured_sar").is_none().then_some("evaluated");
        for key in LEVELS.iter().map(|(key, _)| *key).chain(result) {
            if let (Some(node), None) = (fields.radio.get(key), fields.own.get(key)) {
                let message = format!("the radio's `{key}` is not used for a mode with its own `{own}`");
                let hint = format!("move `{key}` to the modes that it holds for");
                self.report(Diagnostic::warning("key-unused", message).with_hint(hint).at(&node.place));
            }
        }
    }
}

//! One mode, from its own keys and those that it takes from its radio.

use super::device::{Level, LevelKind, Mode, ModePlaces};
use super::keys;
use super::limits::MAX_LIST;
use super::node::Node;
use super::reader::{Fields, Reader};
use crate::diagnostic::Diagnostic;
use crate::rules::Body;
use crate::rules::mimo::Mimo;
use crate::units::Gain;
use crate::units::parse::{self, ParseError, Toleranced};

const LEVELS: [(&str, LevelKind); 4] = [
    ("power", LevelKind::Power),
    ("eirp", LevelKind::Eirp),
    ("erp", LevelKind::Erp),
    ("field_strength", LevelKind::FieldStrength),
];

/// A mode's keys over its radio's, over those of `exposure`.
pub struct Inherited<'a> {
    pub own: &'a Fields<'a>,
    pub radio: &'a Fields<'a>,
    pub exposure: &'a Fields<'a>,
}

impl<'a> Inherited<'a> {
    fn get(&self, name: &str) -> Option<&'a Node> {
        let shared = || matches!(name, "distance" | "body").then(|| self.exposure.get(name)).flatten();
        self.own.get(name).or_else(|| self.radio.get(name)).or_else(shared)
    }

    /// A mode that states its level in any way takes none from its radio.
    fn level_fields(&self) -> &'a Fields<'a> {
        let stated =
            LEVELS.iter().any(|(key, _)| self.own.get(key).is_some()) || self.own.get("evaluated").is_some();
        if stated { self.own } else { self.radio }
    }

    fn has_unknown(&self) -> bool {
        self.own.has_unknown || self.radio.has_unknown || self.exposure.has_unknown
    }
}

impl Reader {
    /// Every item under a key that holds one value or a list; `None` if any is bad.
    fn each<T>(&mut self, node: Option<&Node>, parse: fn(&str) -> Result<T, ParseError>) -> Option<Vec<T>> {
        let Some(node) = node else { return Some(Vec::new()) };
        if node.items().is_empty() || node.items().len() > MAX_LIST {
            self.error(
                "bad-value",
                &node.place,
                format!("a list here has 1 to {MAX_LIST} items"),
                "give a value, or a range",
            );
            return None;
        }
        let values: Vec<_> = node.items().iter().map(|item| self.parsed(Some(item), parse)).collect();
        values.into_iter().collect()
    }

    fn require<'a>(&mut self, fields: &Inherited<'a>, name: &str, hint: &str) -> Option<&'a Node> {
        let node = fields.get(name);
        if node.is_none() && !fields.has_unknown() {
            self.error("missing-key", fields.own.place, format!("this mode has no `{name}`"), hint);
        }
        node
    }

    pub(super) fn mode(&mut self, fields: &Inherited) -> Option<Mode> {
        let frequency = self.require(fields, "frequency", "add it like `frequency: 2402-2480 MHz`");
        let bands = self.each(frequency, parse::bands).map(|lists| lists.concat());
        let distance = self.require(fields, "distance", "add it under `exposure`, like `distance: 20 cm`");
        let distance = self.parsed(distance, parse::distance);
        let (level, level_node) = self.level(fields).unzip();
        let mimo = self.choice(
            fields.get("mimo"),
            keys::MIMO_KINDS,
            [Mimo::Correlated, Mimo::Uncorrelated, Mimo::Cdd],
        );
        let gains = self.gains(fields, level.as_ref());
        let measured = self.each(fields.get("measured"), parse::power).unwrap_or_default();
        let name = self.text(fields.own.get("name"));
        let place = |key| fields.get(key).map_or(fields.own.place, |node| &node.place).clone();
        let evaluated = fields.level_fields().get("evaluated");
        Some(Mode {
            level,
            measured,
            mimo: mimo.filter(|_| gains.len() > 1),
            gains,
            antenna: self.text(fields.get("antenna")),
            cable_loss: self.parsed(fields.get("cable_loss"), parse::loss),
            duty_cycle: self.parsed(fields.get("duty_cycle"), parse::duty_cycle),
            body: self
                .choice(fields.get("body"), keys::BODIES, [Body::HeadBody, Body::Extremity])
                .unwrap_or_default(),
            evaluated: self.parsed(evaluated, parse::exposure),
            service_limit: self.parsed(fields.get("service_limit"), parse::radiated_limit),
            places: ModePlaces {
                frequency: place("frequency"),
                level: level_node.or(evaluated).map_or(fields.own.place, |node| &node.place).clone(),
                measured: place("measured"),
                gain: place("gain"),
                duty_cycle: place("duty_cycle"),
                distance: place("distance"),
            },
            name: name.or_else(|| Some(format!("{} MHz", bands.as_ref()?.first()?)))?,
            bands: bands.filter(|bands| !bands.is_empty())?,
            distance: distance?,
        })
    }

    fn level<'a>(&mut self, fields: &Inherited<'a>) -> Option<(Level, &'a Node)> {
        let owner = fields.level_fields();
        let tolerance = self.parsed(fields.get("tolerance"), parse::tolerance);
        let mut stated = LEVELS.iter().filter_map(|&(key, kind)| Some((key, kind, owner.get(key)?)));
        let Some((key, kind, node)) = stated.next() else {
            if owner.get("evaluated").is_none() && !fields.has_unknown() {
                let hint = "add one of `power`, `eirp`, `erp`, `field_strength` or `evaluated`";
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
        let mut levels = defaults.filter_map(|node| parse::power_with_tolerance(node.text()?).ok());
        if levels.any(|level| level.tolerance.is_some()) {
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

    /// One gain, or one for each antenna of an array.
    fn gains(&mut self, fields: &Inherited, level: Option<&Level>) -> Vec<Gain> {
        let Some(node) = fields.get("gain") else { return Vec::new() };
        let gains = self.each(Some(node), parse::gain).unwrap_or_default();
        let chains = level.map_or(0, |level| level.chains.len());
        match (&gains[..], fields.get("mimo")) {
            ([_, _, ..], None) if !fields.has_unknown() => {
                let hint = "add `mimo: correlated`, `uncorrelated` or `cdd`; correlated is the safe choice";
                self.error("missing-key", &node.place, "a list of gains needs `mimo`", hint);
            }
            ([_, _, ..], _) if chains > 1 && chains != gains.len() => {
                let message = format!("there are {} gains for {chains} chains", gains.len());
                self.error("conflict", &node.place, message, "give one gain for each level under `power`");
            }
            (&[gain], Some(_)) if chains > 1 => return vec![gain; chains],
            ([_], Some(mimo)) if chains == 1 && fields.own.get("mimo").is_some() => {
                let hint = "list one gain for each antenna, or remove `mimo` if this is the directional gain";
                self.error(
                    "conflict",
                    &mimo.place,
                    "`mimo` is given for a single gain and a single level",
                    hint,
                );
            }
            _ => {}
        }
        gains
    }
}

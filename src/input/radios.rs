//! Radios, their modes, and which of them can be on together.

use super::device::{Level, LevelKind, Mode, ModePlaces, Radio};
use super::keys;
use super::limits::{MAX_GROUPS, MAX_LIST, MAX_MODES};
use super::node::{Node, Value};
use super::reader::{Fields, Reader, present, quoted, suggestion};
use crate::diagnostic::Diagnostic;
use crate::rules::Body;
use crate::rules::mimo::Mimo;
use crate::units::Gain;
use crate::units::parse::{self, ParseError, Toleranced};
use std::collections::{HashMap, HashSet};
use std::path::Path;

const LEVELS: [(&str, LevelKind); 4] = [
    ("power", LevelKind::Power),
    ("eirp", LevelKind::Eirp),
    ("erp", LevelKind::Erp),
    ("field_strength", LevelKind::FieldStrength),
];

/// A mode's keys over its radio's, over those of `exposure`.
struct Inherited<'a> {
    own: &'a Fields<'a>,
    radio: &'a Fields<'a>,
    exposure: &'a Fields<'a>,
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

/// Radio names are matched without regard to case or width.
fn name_key(name: &str) -> String {
    parse::normalise(name).to_lowercase()
}

impl Reader {
    pub(super) fn radios(&mut self, node: &Node, exposure: &Fields, folder: &Path) -> Vec<Radio> {
        let (mut radios, mut names, mut count) = (Vec::new(), HashSet::new(), 0);
        if present(Some(node)).next().is_none() {
            self.error("missing-key", &node.place, "`radios` is empty", "list at least one radio");
        }
        for item in present(Some(node)) {
            let mut fields = self.section(item, &keys::RADIO);
            let name = self.text(fields.get("name")).unwrap_or_default();
            if !name.is_empty() && !names.insert(name_key(&name)) {
                let hint = "give each radio its own name, or list its alternatives under `modes`";
                self.error(
                    "repeated-name",
                    &fields.place_of("name"),
                    format!("there is already a radio named {}", quoted(&name)),
                    hint,
                );
            }
            let listed = self.mode_nodes(&mut fields, node, folder);
            count += listed.as_ref().map_or(1, Vec::len);
            if count > MAX_MODES {
                self.error(
                    "too-large",
                    &item.place,
                    format!("the device has more than {MAX_MODES} modes"),
                    "list only the worst of each band",
                );
                break;
            }
            let modes = match &listed {
                None => {
                    self.mode(&Inherited { own: &fields, radio: &fields, exposure }).into_iter().collect()
                }
                Some(nodes) => nodes
                    .iter()
                    .filter_map(|node| {
                        let own = self.section(node, &keys::MODE);
                        self.mode(&Inherited { own: &own, radio: &fields, exposure })
                    })
                    .collect(),
            };
            radios.push(Radio { name, modes });
        }
        radios
    }

    /// The modes that a radio lists or has in a table. `all` are the device's radios.
    fn mode_nodes(&mut self, radio: &mut Fields, all: &Node, folder: &Path) -> Option<Vec<Node>> {
        let node = radio.get("modes");
        if let Some(stray) =
            radio.get("sheet").or(radio.get("columns")).filter(|_| node.and_then(Node::text).is_none())
        {
            self.error(
                "conflict",
                &stray.place,
                "`sheet` and `columns` go with a table",
                "add it like `modes: powers.xlsx`",
            );
        }
        let nodes = match node?.text() {
            None => present(node).cloned().collect(),
            Some(file) => {
                let name = radio.get("name").and_then(Node::text);
                let sheet = radio.get("sheet").and_then(Node::text);
                let sharing = all
                    .items()
                    .iter()
                    .filter(|other| other.text_of("modes") == Some(file) && other.text_of("sheet") == sheet)
                    .filter_map(|other| other.text_of("name"));
                let radios: Vec<_> = sharing.map(|other| (other.to_owned(), Some(other) == name)).collect();
                let Some((nodes, is_clear)) = self.table_modes(node?, radio, &radios, folder) else {
                    return Some(Vec::new());
                };
                radio.has_unknown |= !is_clear;
                nodes
            }
        };
        if nodes.is_empty() && !self.has_errors() {
            self.error(
                "missing-key",
                &node?.place,
                "`modes` is empty",
                "list at least one mode, or remove the key",
            );
        }
        Some(nodes)
    }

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

    fn mode(&mut self, fields: &Inherited) -> Option<Mode> {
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

    pub(super) fn simultaneous(&mut self, node: &Node, radios: &[Radio]) -> Vec<Vec<usize>> {
        let Value::List(items) = &node.value else {
            let all = self.choice(Some(node), keys::TOGETHER, [true, false]) == Some(true);
            return if all && radios.len() > 1 { vec![(0..radios.len()).collect()] } else { Vec::new() };
        };
        let lists =
            if items.iter().all(|item| item.text().is_some()) { std::slice::from_ref(node) } else { items };
        if lists.len() > MAX_GROUPS {
            self.error(
                "too-large",
                &node.place,
                format!("there are more than {MAX_GROUPS} groups"),
                "list only the largest ones",
            );
            return Vec::new();
        }
        let index: HashMap<String, usize> =
            radios.iter().enumerate().map(|(n, radio)| (name_key(&radio.name), n)).collect();
        let mut groups = Vec::new();
        for list in lists.iter().filter(|list| !list.items().is_empty()) {
            let (mut group, mut seen) = (Vec::new(), HashSet::new());
            for member in list.items() {
                let Some(name) = self.text(Some(member)) else { continue };
                match index.get(&name_key(&name)) {
                    Some(&radio) if seen.insert(radio) => group.push(radio),
                    Some(_) => self.error(
                        "repeated-name",
                        &member.place,
                        format!("{} is in this group twice", quoted(&name)),
                        "name each radio once",
                    ),
                    None => {
                        let hint =
                            suggestion(&name, radios.iter().take(100).map(|radio| radio.name.as_str()));
                        self.error(
                            "unknown-radio",
                            &member.place,
                            format!("there is no radio named {}", quoted(&name)),
                            hint,
                        );
                    }
                }
            }
            if group.len() == 1 && list.items().len() == 1 {
                let hint = "list the radios that can be on together, like `- [Bluetooth, Wi-Fi]`, or write `simultaneous: none`";
                self.error("bad-value", &list.place, "this group has only one radio", hint);
            }
            groups.push(group);
        }
        groups
    }
}

//! A radio's `columns`: what the user says that a column is.

use super::ledger::Ledger;
use crate::diagnostic::{Diagnostic, Place};
use crate::input::keys;
use crate::input::node::fold;
use crate::input::reader::{Fields, Reader, quoted, suggestion};
use crate::tables::{Heading, Level, Role, Stage, without_mark};
use crate::units::parse::normalise;

/// The role that each key stands for. Any other key of a mode is passed on as it is.
const KEYS: [(&str, Role); 16] = [
    ("name", Role::Name),
    ("radio", Role::Radio),
    ("antenna", Role::Antenna),
    ("frequency", Role::Frequency),
    ("power", Role::Level(Level::Conducted, Stage::TuneUp)),
    ("measured", Role::Level(Level::Conducted, Stage::Measured)),
    ("eirp", Role::Level(Level::Eirp, Stage::Output)),
    ("erp", Role::Level(Level::Erp, Stage::Output)),
    ("field_strength", Role::Level(Level::Field, Stage::Output)),
    ("tolerance", Role::Tolerance),
    ("gain", Role::Gain),
    ("cable_loss", Role::Loss),
    ("duty_cycle", Role::Duty),
    ("distance", Role::Distance),
    ("band", Role::Name),
    ("ignore", Role::Aside),
];

/// Keys that are also the heading of a column that gives them, and that `tables` has no role for.
const VERBATIM: [&str; 4] = ["body", "evaluated", "markets", "service_limit"];

struct Mapping {
    /// A heading, or for `ignore` also a sheet or the start of a note.
    name: String,
    squashed: String,
    role: Role,
    unit: Option<String>,
    place: Place,
}

pub struct Mappings(Vec<Mapping>);

fn squashed(text: &str) -> String {
    fold(text).replace('_', "")
}

fn role_of(key: &str) -> Option<Role> {
    let known = KEYS.iter().find(|(name, _)| *name == key).map(|(_, role)| *role);
    known.or(keys::MODE.keys().find(|known| known.name == key).map(|known| Role::Other(known.name)))
}

impl Mapping {
    /// How many of the heading's rows it leaves out, if it names some of them, with or without the unit.
    fn misses(&self, heading: &Heading) -> Option<usize> {
        let tiers = &heading.tiers;
        let runs = (0..tiers.len()).flat_map(|start| (start + 1..=tiers.len()).map(move |end| start..end));
        let is_named = |text: &str| {
            [text, text.split(['(', '[']).next().unwrap_or_default()]
                .iter()
                .any(|text| squashed(text) == self.squashed)
        };
        runs.filter(|run| is_named(&tiers[run.clone()].join(" "))).map(|run| tiers.len() - run.len()).min()
    }

    fn ignores(&self, text: &str) -> bool {
        self.role == Role::Aside && squashed(text).starts_with(&self.squashed)
    }
}

impl Mappings {
    pub fn naming(&self, heading: &Heading) -> Option<(Role, Option<String>)> {
        let closest = self
            .0
            .iter()
            .filter_map(|mapping| Some((mapping.misses(heading)?, mapping)))
            .min_by_key(|found| found.0);
        closest.map(|(_, mapping)| (mapping.role, mapping.unit.clone())).or_else(|| {
            let bare = fold(heading.text.split(['(', '[']).next().unwrap_or_default());
            VERBATIM
                .iter()
                .find(|key| **key == bare && heading.chain.is_none())
                .map(|key| (Role::Other(key), None))
        })
    }

    /// Whether `ignore` is given for the start of this note, or for this sheet's name.
    pub fn ignores(&self, text: &str) -> bool {
        self.0.iter().any(|mapping| mapping.ignores(text))
    }

    /// A mapping that fits nothing is a slip, and the column that was meant would be read without it.
    pub fn require_targets(&self, headings: &[&Heading], texts: &[&str], file: &str, ledger: &mut Ledger) {
        for mapping in &self.0 {
            if !headings.iter().any(|heading| mapping.misses(heading).is_some())
                && !texts.iter().any(|text| mapping.ignores(text))
            {
                let error = Diagnostic::error(
                    "unknown-column",
                    format!("{file} has no column {}", quoted(&mapping.name)),
                );
                let hint = suggestion(&mapping.name, headings.iter().map(|heading| heading.text.as_str()));
                ledger.add(error.with_hint(hint).at(&mapping.place));
            }
        }
    }
}

impl Reader {
    /// `columns` maps a heading to a key, with a unit after it if the heading has none.
    pub(super) fn mappings(&mut self, radio: &Fields) -> Mappings {
        let meaning = |text: &str| {
            let (key, unit) = text.split_once('(').map_or((text, None), |(key, unit)| (key, Some(unit)));
            Some((role_of(&fold(key))?, unit.map(|unit| unit.trim_end_matches([')', ' ']).to_owned())))
        };
        let mut mappings = Vec::new();
        for (name, node) in self.free_rows(radio.get("columns")) {
            let Some(value) = self.scalar(node) else { continue };
            // The key may also come first, and the heading second.
            let found = meaning(value)
                .map(|found| (name.clone(), found))
                .or(meaning(&name).map(|found| (value.to_owned(), found)));
            let Some((name, (role, unit))) = found else {
                let hint = suggestion(
                    value,
                    keys::MODE
                        .keys()
                        .map(|key| key.name)
                        .chain(["radio", "ignore"])
                        .collect::<Vec<_>>()
                        .into_iter(),
                );
                self.error(
                    "unknown-key",
                    &node.place,
                    format!("{} is not a key of a mode", quoted(value)),
                    hint,
                );
                continue;
            };
            let squashed = squashed(without_mark(&normalise(&name), &[]));
            mappings.push(Mapping { name, squashed, role, unit, place: node.place.clone() });
        }
        Mappings(mappings)
    }
}

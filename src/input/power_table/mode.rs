//! A row as the keys of a mode.

use super::factors::Factors;
use super::keys::{Defaults, Keys};
use super::ledger::Ledger;
use super::row::{Fact, Row};
use super::source::gives_level;
use super::{frequency, level, sar};
use crate::diagnostic::Diagnostic;
use crate::input::reader::quoted;
use crate::tables::{Dimension, Level, Origin, Role, Stage, Word};
use crate::units::{Decibels, Power, parse};

/// Whether a "limit" in dBm is the maker's own, and so the top of the tune-up range.
fn is_own_limit(limit: &Fact, row: &Row) -> bool {
    /// A maker's limit lies this close above what was measured. A rule's is seldom under 125 mW.
    const CLOSE: Decibels = Decibels::from_db(4.0);
    const LOWEST_OF_RULES: Power = Power::from_mw(122.0);
    let levels = || row.facts.iter().filter(|fact| matches!(fact.role, Role::Level(Level::Conducted, _)));
    let is_declared = levels().any(|fact| matches!(fact.role, Role::Level(_, stage) if stage.is_declared()));
    let is_a_rule = limit.words.has_any(&[Word::Regulatory, Word::Eirp, Word::Erp])
        || !limit.is_in_decibels()
        || limit.origin == Origin::Note;
    let measured = levels().filter_map(|fact| parse::power(&fact.text).ok()).reduce(Power::max);
    let is_likely = |own: Power| {
        let is_of_power = limit.words.has_any(&[Word::Power, Word::Maximum]);
        measured.map_or(is_of_power, |measured| {
            own > measured && (own / measured <= CLOSE.factor() || is_of_power && own < LOWEST_OF_RULES)
        })
    };
    !is_declared
        && !is_a_rule
        && Dimension::in_figure(&limit.text) == Some(Dimension::Power)
        && parse::power(&limit.text).is_ok_and(is_likely)
}

/// The row with each field's measuring distance beside it, and a maker's limit as a level.
fn prepared<'a>(row: &Row<'a>, ledger: &mut Ledger) -> Row<'a> {
    let distances =
        || row.facts.iter().filter(|fact| matches!(fact.role, Role::Distance | Role::TestDistance));
    let is_far = |fact: &&Fact| {
        fact.role == Role::TestDistance
            || parse::distance(&fact.text).is_ok_and(|distance| distance.m() >= 1.0)
    };
    let mut prepared = row.clone();
    for fact in &mut prepared.facts {
        match (fact.role, distances().find(is_far)) {
            (Role::Level(Level::Field, _), Some(distance)) if parse::field_reading(&fact.text).is_err() => {
                fact.text = format!("{} @ {}", fact.text, distance.text);
            }
            (Role::Limit, _) if is_own_limit(fact, row) => {
                let heading = fact.column.map_or("", |(_, column)| &column.heading.text);
                let hint = format!(
                    "write `columns: {{{heading:?}: power}}` if it is; if it is a rule's limit, `ignore` for `power`"
                );
                ledger.doubt(fact, "may be the tune-up limit, and is evaluated", hint);
                fact.role = Role::Level(Level::Conducted, Stage::Maximum);
                fact.words = fact.words.and(crate::tables::Words::of(&[Word::Power]));
            }
            _ => {}
        }
    }
    prepared
}

fn settle(row: &Row, defaults: &Defaults, ledger: &mut Ledger) -> (Keys, Option<Power>) {
    let mut keys = Keys { place: row.place.clone(), values: Vec::new() };
    for (key, facts) in
        [("name", row.names().collect::<Vec<_>>()), ("antenna", row.with(Role::Antenna).collect())]
    {
        let texts: Vec<&str> = facts.iter().map(|fact| fact.text.as_str()).collect();
        facts.first().into_iter().for_each(|first| keys.put(key, &texts.join(" "), first.place));
        facts.iter().for_each(|fact| ledger.used(fact, key));
    }
    for fact in &row.facts {
        match fact.role {
            Role::Other(key) => {
                keys.put(key, &fact.text, fact.place);
                ledger.used(fact, key);
            }
            Role::ChainCount => ledger.reconciled(fact, "it tells how many chains are on"),
            _ => {}
        }
    }
    frequency::settle(row, defaults, &mut keys, ledger);
    let row = prepared(row, ledger);
    let factors = Factors::settle(&row, defaults, &mut keys, ledger);
    let strength = level::settle(&row, &factors, defaults, &mut keys, ledger);
    sar::settle(&row, &mut keys, ledger);
    (keys, strength)
}

/// The row's time-averaged conducted power, as far as it states one.
pub fn strength(row: &Row, defaults: &Defaults) -> Option<Power> {
    settle(row, defaults, &mut Ledger::default()).1
}

/// None for a row that leaves out the level which its table has columns for.
pub fn keys(row: &Row, defaults: &Defaults, ledger: &mut Ledger) -> Option<Keys> {
    let is_unfilled = row.table.has(gives_level)
        && !row.facts.iter().any(|fact| gives_level(fact.role))
        && !defaults.has_level();
    if is_unfilled {
        let warning = Diagnostic::warning(
            "row-skipped",
            format!("the row {} has no level, and is not evaluated", quoted(&row.name())),
        );
        ledger.add(warning.with_hint("fill it in, or delete it if the device lacks this mode").at(row.place));
    }
    (!is_unfilled).then(|| settle(row, defaults, ledger).0)
}

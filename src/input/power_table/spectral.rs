//! A level in dBm/MHz, over its row's bandwidth.

use super::frequency::bands_of;
use super::keys::Defaults;
use super::ledger::Ledger;
use super::row::{Fact, Row};
use crate::input::level::{over_bandwidth, widest};
use crate::tables::{Level, Role, Stage, Word};
use crate::units::print::{exact, round_half_up};
use crate::units::{Frequency, parse};

fn bandwidth(row: &Row, defaults: &Defaults) -> Option<Frequency> {
    let is_width = |fact: &&Fact| fact.words.has(Word::Bandwidth) || fact.role == Role::Other("bandwidth");
    let width = |fact: &Fact| {
        let unit = fact.column.and_then(|(_, column)| column.heading.unit.as_deref()).unwrap_or_default();
        parse::bandwidth(&fact.text).or_else(|_| parse::bandwidth(&format!("{} {unit}", fact.text))).ok()
    };
    let own = row.facts.iter().filter(is_width).filter_map(width).reduce(Frequency::max);
    own.or_else(|| parse::bandwidth(defaults.text("bandwidth")?).ok())
}

/// Rewrites each spectral level as a power. Beside a power, a column of densities says nothing more.
pub fn integrate(row: &mut Row, defaults: &Defaults, ledger: &mut Ledger) {
    let has_level = defaults.has_level() || row.facts.iter().any(|fact| fact.role.is_level());
    let counts = |fact: &Fact| fact.role.is_level() || fact.role == Role::Spectral && !has_level;
    if !row.facts.iter().any(|fact| counts(fact) && parse::per_hertz(&fact.text).is_some()) {
        return;
    }
    let stated = bandwidth(row, defaults);
    let bandwidth = stated.or_else(|| widest(&bands_of(row, defaults)));
    for fact in row.facts.iter_mut().filter(|fact| counts(fact)) {
        let Some((text, width)) = parse::per_hertz(&fact.text) else { continue };
        if fact.role == Role::Spectral {
            fact.role = Role::Level(Level::of(fact.words), Stage::Output);
        }
        // What cannot be worked out here is passed on as it is, and gets its error as a key of the mode.
        let Some((level, bandwidth)) = parse::power_with_tolerance(&text).ok().zip(bandwidth) else {
            continue;
        };
        if stated.is_none() {
            ledger.doubt(
                fact,
                "is taken to fill the whole frequency range",
                "add a column `Bandwidth (MHz)`",
            );
        }
        let tolerance = level.tolerance.map(|tolerance| format!(" ± {}", exact(tolerance.db())));
        let dbm = round_half_up(over_bandwidth(level.nominal, width, bandwidth).dbm(), 4);
        fact.text = format!("{}{} dBm", exact(dbm), tolerance.unwrap_or_default());
    }
}

//! A row's frequencies: from its cells, or else the names and channel that imply them.

use super::keys::{Defaults, Keys};
use super::ledger::Ledger;
use super::row::{Fact, Row};
use crate::bands;
use crate::tables::{Origin, Role, Word};
use crate::units::{Band, Frequency, Ratio, parse};
use std::collections::HashMap;

/// A figure this far outside a range is still taken to speak of it, as "2.4 GHz" does of 2412 MHz.
const LOOSE: Ratio = Ratio::new(1.04);

pub fn overlap(a: &[Band], b: &[Band]) -> bool {
    a.iter().any(|a| {
        b.iter()
            .any(|b| a.low.mhz() <= b.high.mhz() * LOOSE.get() && b.low.mhz() <= a.high.mhz() * LOOSE.get())
    })
}

/// Whether a text's figure is a frequency of operation, and not a bandwidth or the name of a band.
pub fn is_operating(fact: &Fact) -> bool {
    let is_band_name =
        fact.text.to_lowercase().ends_with("ghz") && fact.text.len() <= 7 && !fact.words.has(Word::Frequency);
    let is_radio = |band: &Band| {
        band.high > Frequency::from_mhz(320.0) || fact.words.has(Word::Frequency) || fact.text.contains('.')
    };
    !is_band_name && parse::bands(&fact.text).is_ok_and(|bands| bands.iter().all(is_radio))
}

/// The row's frequency cells that count, with a lower and an upper edge as one range.
fn stated<'a>(row: &'a Row<'a>) -> Vec<(String, Vec<&'a Fact<'a>>)> {
    let mut facts: Vec<&Fact> =
        row.with(Role::Frequency).filter(|fact| fact.origin != Origin::Note).collect();
    for unwanted in [
        (|fact| fact.words.has(Word::Downlink) && !fact.words.has(Word::Uplink)) as fn(&Fact) -> bool,
        is_known_by_unit,
    ] {
        if facts.iter().any(|fact| !unwanted(fact)) {
            facts.retain(|fact| !unwanted(fact) || fact.is_mapped());
        }
    }
    let lowest = |fact: &Fact| {
        parse::bands(&fact.text)
            .ok()
            .filter(|bands| bands.len() == 1 && bands[0].low == bands[0].high)
            .map(|bands| bands[0].low)
    };
    let is_edge = |fact: &&Fact| fact.words.has_any(&[Word::Low, Word::High, Word::Minimum, Word::Maximum]);
    let has_one_heading = |a: &Fact, b: &Fact| {
        a.column.zip(b.column).is_some_and(|(a, b)| a.0 != b.0 && a.1.heading.text == b.1.heading.text)
    };
    match facts[..] {
        [a, b]
            if (facts.iter().all(is_edge) || has_one_heading(a, b))
                && lowest(a).is_some()
                && lowest(b).is_some() =>
        {
            let (low, high) = if lowest(a) <= lowest(b) { (a, b) } else { (b, a) };
            vec![(format!("{} - {}", low.text, high.text), facts)]
        }
        _ => facts.into_iter().map(|fact| (fact.text.clone(), vec![fact])).collect(),
    }
}

fn is_known_by_unit(fact: &Fact) -> bool {
    fact.column.is_some_and(|(_, column)| {
        column.role == Role::Frequency
            && !column.heading.is_known
            && !fact.words.has_any(&[Word::Frequency, Word::Channel, Word::Band])
    })
}

/// The text that names the row's band and channel. A title or a sheet's name helps where its own names do not.
fn band_text(row: &Row, defaults: &Defaults) -> String {
    let part = |fact: &Fact| {
        let is_number = fact.text.starts_with(|c: char| c.is_ascii_digit())
            && fact.text.len() < 8
            && !fact.text.contains(['.', 'G', 'M']);
        match fact.role {
            Role::Channel if is_number => format!("channel {}", fact.text),
            Role::Name if is_number && fact.words.has(Word::Band) => format!("band {}", fact.text),
            _ => fact.text.clone(),
        }
    };
    let own = row.names().map(part).collect::<Vec<_>>().join(" ");
    let is_clear = |text: &String| {
        bands::transmit(defaults.text("name").unwrap_or_default(), text)
            .is_some_and(|found| !found.is_ambiguous)
    };
    let helped = row.context.iter().map(|context| format!("{context} {own}"));
    [own.clone()].into_iter().chain(helped).find(is_clear).unwrap_or(own)
}

/// Where the row transmits, as far as is known.
pub fn bands_of(row: &Row, defaults: &Defaults) -> Vec<Band> {
    let parsed = |texts: Vec<&str>| {
        texts.into_iter().filter_map(|text| parse::bands(text).ok()).flatten().collect::<Vec<_>>()
    };
    let own = parsed(stated(row).iter().map(|(text, _)| text.as_str()).collect());
    if !own.is_empty() {
        return own;
    }
    let named = bands::transmit(defaults.text("name").unwrap_or_default(), &band_text(row, defaults));
    named.map_or_else(|| parsed(defaults.texts("frequency")), |found| found.bands)
}

/// A table of tune-up powers may name its modes only, and leave their frequencies to the table of measurements.
pub fn borrow_from_namesakes(rows: &mut [Row]) {
    let key = |row: &Row| {
        row.facts
            .iter()
            .filter(|fact| fact.role == Role::Name && fact.column.is_some())
            .map(|fact| fact.text.to_lowercase())
            .collect::<Vec<_>>()
    };
    let mut known: HashMap<Vec<String>, Vec<Fact>> = HashMap::new();
    if rows.iter().all(|row| row.table.has(|role| role == Role::Frequency)) {
        return;
    }
    for row in rows.iter().filter(|row| !key(row).is_empty()) {
        let own = known.entry(key(row)).or_default();
        for fact in row.with(Role::Frequency).filter(|fact| fact.origin != Origin::Note) {
            own.extend(
                (own.len() < 64 && own.iter().all(|other| other.text != fact.text))
                    .then(|| Fact { column: None, ..fact.clone() }),
            );
        }
    }
    for row in rows.iter_mut().filter(|row| {
        row.facts.iter().all(|fact| !matches!(fact.role, Role::Frequency | Role::Channel))
            && !row.table.has(|role| role == Role::Frequency)
    }) {
        row.facts.extend(known.get(&key(row)).into_iter().flatten().cloned());
    }
}

pub fn settle(row: &Row, defaults: &Defaults, keys: &mut Keys, ledger: &mut Ledger) {
    let stated = stated(row);
    for (text, facts) in &stated {
        keys.put("frequency", text, facts[0].place);
        facts.iter().for_each(|fact| ledger.used(fact, "frequency"));
    }
    let is_stated =
        |fact: &&Fact| stated.iter().flat_map(|(_, facts)| facts).any(|used| std::ptr::eq(*used, *fact));
    let others: Vec<&Fact> = row.with(Role::Frequency).filter(|fact| !is_stated(fact)).collect();
    let is_unstated = stated.is_empty() && !defaults.has("frequency");
    for fact in others {
        let is_covered = || parse::bands(&fact.text).is_ok_and(|own| overlap(&own, &bands_of(row, defaults)));
        if fact.words.has(Word::Downlink) {
            ledger.reconciled(fact, "the device receives there");
        } else if is_unstated && is_operating(fact) {
            keys.put("frequency", &fact.text, fact.place);
        } else if (fact.origin != Origin::Note || is_operating(fact) && fact.note.is_none()) && !is_covered()
        {
            ledger.unread(fact, "lies outside the frequencies of its row", "give it a row of its own");
        }
    }
    if keys.text("frequency").is_none() {
        let place = row.names().last().map_or(row.place, |fact| fact.place);
        Some(band_text(row, defaults))
            .filter(|text| !text.is_empty())
            .into_iter()
            .for_each(|text| keys.put("band", &text, place));
    }
}

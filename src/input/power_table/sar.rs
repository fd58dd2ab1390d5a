//! A row's SAR: as reported, or as measured and still to be scaled, whichever is higher.

use super::keys::Keys;
use super::ledger::{Ledger, is_more};
use super::row::{Fact, Row};
use crate::tables::{Role, Word};
use crate::units::{Power, Ratio, parse};

fn with_mass(fact: &Fact) -> String {
    match (fact.words.has(Word::OneGram), fact.words.has(Word::TenGrams)) {
        (true, false) => format!("{} (1 g)", fact.text),
        (false, true) => format!("{} (10 g)", fact.text),
        _ => fact.text.clone(),
    }
}

/// The factor from the measured power of `keys` to its tune-up power, if it has both.
fn scaling(keys: &Keys) -> Option<Ratio> {
    let tolerance = keys.text("tolerance").and_then(|text| parse::tolerance(text).ok());
    let total = |key: &str, tolerance: Option<_>| {
        let top = |text| {
            parse::power_with_tolerance(text)
                .ok()
                .map(|level| level.nominal + level.tolerance.or(tolerance).unwrap_or_default())
        };
        keys.text(key).and(keys.texts(key).into_iter().map(top).sum::<Option<Power>>())
    };
    Some((total("power", tolerance)? / total("measured", None)?).max(Ratio::ONE))
}

pub fn settle(row: &Row, keys: &mut Keys, ledger: &mut Ledger) {
    let scaling = scaling(keys);
    // A SAR that is not called reported may be either, and the scaled one is the worse.
    let is_measured = |fact: &Fact| {
        !fact.words.has(Word::Reported) && (fact.words.has(Word::Measured) || scaling.is_some())
    };
    let size = |fact: &Fact| {
        let number =
            fact.text.split(' ').next().and_then(|number| number.replace(',', ".").parse::<f64>().ok());
        Ratio::new(number.unwrap_or(f64::INFINITY))
            * scaling.filter(|_| is_measured(fact)).unwrap_or(Ratio::ONE)
    };
    let highest = |measured: bool, mass: bool| {
        let own = row
            .with(Role::Sar)
            .filter(|fact| is_measured(fact) == measured && fact.words.has(Word::TenGrams) == mass);
        own.reduce(|a, b| if size(b) > size(a) { b } else { a })
    };
    let pairs = [false, true].map(|mass| (highest(true, mass), highest(false, mass)));
    let is_understated = |(measured, reported): &(Option<&Fact>, Option<&Fact>)| {
        measured.is_some_and(|measured| {
            reported.is_none_or(|reported| is_more(size(measured) / size(reported), &reported.text))
        })
    };
    let key = if pairs.iter().any(is_understated) { "measured_sar" } else { "evaluated" };
    for pair @ (measured, reported) in pairs {
        let Some(fact) = (if is_understated(&pair) { measured } else { reported }) else { continue };
        if is_understated(&pair) && reported.is_some() {
            ledger.mismatch(fact, "the reported SAR, once it is scaled");
        }
        keys.put(key, &with_mass(fact), fact.place);
        ledger.used(fact, key);
    }
}

//! A duty cycle in the forms that tables give it, and as a mode's key.

use super::keys::Keys;
use super::ledger::Ledger;
use super::row::Fact;
use crate::units::parse::{self, ParseError};
use crate::units::print::{round_half_up, trimmed};
use crate::units::{Decibels, Ratio};

/// Two figures that differ by less say the same.
const SAME: Decibels = Decibels::from_db(0.06);
/// The time slots of a GSM frame.
const SLOTS: f64 = 8.0;
pub fn is_same(a: Ratio, b: Ratio) -> bool {
    (a / b).decibels().db().abs() <= SAME.db()
}

/// The share of a frame that `share` stands for, if it is a whole number of slots.
pub fn whole_slots(share: Ratio) -> Option<Ratio> {
    let whole = Ratio::new(round_half_up(share.get() * SLOTS, 0).clamp(1.0, SLOTS) / SLOTS);
    is_same(share, whole).then_some(whole)
}

/// A stated duty cycle goes on as written, which keeps its period, or else gets its error.
pub fn put_share(fact: &Fact, share: Ratio, is_stated: bool, keys: &mut Keys, ledger: &mut Ledger) {
    let is_timed = crate::units::parse::duty_cycle(&fact.text).is_ok() && !fact.is_in_decibels();
    let is_written = is_stated && (is_timed || duty_share(&fact.text).is_err());
    keys.put(
        "duty_cycle",
        &if is_written { fact.text.clone() } else { format!("{} %", trimmed(share.percent(), 4)) },
        fact.place,
    );
    ledger.used(fact, "duty_cycle");
}

/// Also a bare fraction, a bare percentage or crest factor, and a factor in dB.
pub fn duty_share(text: &str) -> Result<Ratio, ParseError> {
    let decibels = parse::change(text).ok().map(|change| Decibels::from_db(-change.db().abs()).factor());
    let bare = text.replace(',', ".").parse::<f64>().ok().filter(|number| *number > 0.0 && *number <= 100.0);
    let bare = bare
        .map(|number| Ratio::new(if number <= 1.0 { number } else { (number / 100.0).max(1.0 / number) }));
    let share = decibels.map(|share| whole_slots(share).unwrap_or(share)).or(bare);
    share.map_or_else(|| parse::duty_cycle(text), Ok)
}

//! A level or a gain moved by some decibels, in the unit and the form in which it was written.

use super::owners::{self, Owner};
use crate::diagnostic::Diagnostic;
use crate::input::{fold, is_absent};
use crate::units::parse::{self, normalise, split_number};
use crate::units::print::trimmed;
use crate::units::{Decibels, Power, Ratio};
use serde_json::Value;

/// What rounding to six digits can leave.
const SLACK: Decibels = Decibels::from_db(0.001);

/// Reads the greatest value that a text allows, against any fixed reference.
pub type Reading = fn(&str) -> Option<Ratio>;

pub fn level(text: &str) -> Option<Ratio> {
    let top = |nominal: Ratio, tolerance: Option<Decibels>| nominal * tolerance.unwrap_or_default().factor();
    let plain = parse::per_hertz(text).map_or_else(|| text.to_owned(), |(level, _)| level);
    let power = parse::power_with_tolerance(&plain)
        .map(|power| top(power.nominal / Power::from_mw(1.0), power.tolerance));
    power
        .or_else(|_| {
            parse::field_reading(text).map(|field| top(field.nominal.level.factor(), field.tolerance))
        })
        .ok()
}

pub fn gain(text: &str) -> Option<Ratio> {
    parse::gain(text).ok().map(|gain| gain.decibels().factor())
}

/// `text` with its first `count` numbers changed.
fn renumbered(text: &str, count: usize, change: &dyn Fn(f64) -> f64) -> Option<String> {
    if count == 0 {
        return Some(text.to_owned());
    }
    let (number, rest) = split_number(text)?;
    let value = change(number.replace(',', ".").replace(' ', "").parse().ok()?);
    // Between the ends of a range, the first dash is no sign.
    let dash =
        rest.find(['~', '-', '±']).filter(|_| count > 1).map_or(0, |at| rest.ceil_char_boundary(at + 1));
    let next = rest[dash..].find(|c: char| c.is_ascii_digit() || c == '-').map_or(rest.len(), |at| dash + at);
    let value = trimmed(if value.abs() < 1e-9 { 0.0 } else { value }, 6);
    Some(format!("{value}{}{}", &rest[..next], renumbered(&rest[next..], count - 1, change)?))
}

/// Each way to move the numbers is tried, and the one that the loader reads as meant is taken.
fn moved_text(text: &str, by: Decibels, read: Reading) -> Option<String> {
    let (wanted, text) = (read(text)? * by.factor(), normalise(text));
    let (add, scale) = (|value| value + by.db(), |value| value * by.factor().get());
    let ways: [&dyn Fn(f64) -> f64; 2] = [&add, &scale];
    let mut tries =
        [2, 1].into_iter().flat_map(|count| ways.map(|way| renumbered(&text, count, way))).flatten();
    tries.find(|moved| read(moved).is_some_and(|found| (found / wanted).decibels().db().abs() < SLACK.db()))
}

/// Moves every figure in `value`. `max` stays.
pub fn moved(value: &mut Value, by: Decibels, read: Reading) -> Result<(), Diagnostic> {
    match value {
        Value::Array(items) => items.iter_mut().try_for_each(|item| moved(item, by, read)),
        Value::Object(entries) => entries.values_mut().try_for_each(|item| moved(item, by, read)),
        Value::String(text) if !is_absent(text) && fold(text) != "max" => {
            *text = moved_text(text, by, read).ok_or_else(|| {
                Diagnostic::error("not-editable", format!("`{text}` cannot be rewritten"))
                    .with_hint("change it by hand")
            })?;
            Ok(())
        }
        _ => Ok(()),
    }
}

/// Moves the gain of the worst of these antennas. One that is weak enough already is not made weaker.
pub fn moved_antennas(antennas: &mut Value, by: Decibels) -> Result<(), Diagnostic> {
    let net = |antenna: &Owner| {
        let loss = owners::stated(antenna, "cable_loss")
            .map_or(Some(Decibels::default()), |loss| parse::loss(loss.as_str()?).ok())?;
        Some(gain(owners::text(antenna, "gain")?)?.decibels().db() - loss.db())
    };
    // Gains by band or by chain have no one order, and all move alike.
    let nets: Option<Vec<f64>> = owners::items(Some(antennas)).map(net).collect();
    let most = nets.and_then(|nets| nets.into_iter().reduce(f64::max)).filter(|_| by.db() < 0.0);
    owners::items_mut(Some(antennas)).try_for_each(|antenna| {
        let own = most
            .zip(net(antenna))
            .map_or(by, |(most, net)| Decibels::from_db((most + by.db() - net).min(0.0)));
        antenna.get_mut("gain").filter(|_| own.db() != 0.0).map_or(Ok(()), |value| moved(value, own, gain))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_figure_keeps_its_unit_and_its_tolerance() {
        for (text, expected) in [
            ("20 dBm", "10 dBm"),
            ("10 dBm", "0 dBm"),
            ("5 ± 1 dBm", "-5 ± 1 dBm"),
            ("3,5dbm", "-6.5dbm"),
            ("80 mW ± 25 %", "8 mW ± 25 %"),
            ("100 ± 20 mW", "10 ± 2 mW"),
            ("15~17 dBm", "5~7 dBm"),
            ("5-7 dBm", "-5--3 dBm"),
            ("1 to 2 W", "0.1 to 0.2 W"),
            ("10 dBm +1/-2 dB", "0 dBm +1/-2 dB"),
            ("-41.3 dBm/MHz", "-51.3 dBm/MHz"),
            ("8 dBm/3 kHz", "-2 dBm/3 kHz"),
            ("96.7 dBuV/m @ 3 m", "86.7 dBuV/m @ 3 m"),
        ] {
            assert_eq!(
                moved_text(text, Decibels::from_db(-10.0), level).as_deref(),
                Some(expected),
                "{text}"
            );
        }
        assert_eq!(moved_text("2 numeric", Decibels::from_db(10.0), gain).as_deref(), Some("20 numeric"));
        assert_eq!(moved_text("0 dBd", Decibels::from_db(-1.5), gain).as_deref(), Some("-1.5 dBd"));
    }
}

//! A duty cycle from text: a share, a ratio, decibels, a timing, or a product of those.

use super::normalise;
use crate::units::error::{ParseError, Parsed};
use crate::units::kind::{TIME, Term, missing_unit};
use crate::units::number::clean;
use crate::units::print::exact;
use crate::units::{Decibels, DutyCycle, LONGEST_WINDOW, Ratio, Time};

const EXAMPLE: &str = "`25 %`, `1/8`, `-9 dB`, `2.5 ms / 15 ms` or `3 x 376 us / 100 ms`";

/// A duty cycle as its share of the busiest 6 minutes, where no rule set is at hand.
pub fn duty_cycle(text: &str) -> Parsed<Ratio> {
    duty(text).map(|duty| duty.busiest(LONGEST_WINDOW))
}

pub fn duty(text: &str) -> Parsed<DutyCycle> {
    let text = normalise(text);
    let (mut count, mut product) = (None, DutyCycle::Share(Ratio::ONE));
    for item in text.split(['x', 'X', '×', '*']) {
        match Term::split(item, EXAMPLE).ok().filter(|term| term.unit.is_empty() && item != text) {
            Some(term) if count.is_none() => count = Some(term.value()?),
            _ => product = times(product, in_range(factor(item.trim())?)?)?,
        }
    }
    match (count, product) {
        (None, _) => in_range(product),
        (Some(count), DutyCycle::Timed { .. }) if count >= 1.0 => in_range(times(product, share(count))?),
        _ => Err(ParseError::new("has a factor with no unit", format!("write it like {EXAMPLE}"))),
    }
}

fn share(fraction: f64) -> DutyCycle {
    DutyCycle::Share(Ratio::new(clean(fraction)))
}

fn in_range(duty: DutyCycle) -> Parsed<DutyCycle> {
    let error = || ParseError::new("is out of range", "a duty cycle is above 0 and at most 100 %");
    (1e-12..=1.0).contains(&duty.mean().get()).then_some(duty).ok_or_else(error)
}

/// The bursts of one period are taken as one, which no window can hold less of.
fn times(a: DutyCycle, b: DutyCycle) -> Parsed<DutyCycle> {
    use DutyCycle::{Share, Timed};
    match (a, b) {
        (Share(a), Share(b)) => Ok(share(a.get() * b.get())),
        (Timed { on, period }, Share(factor)) | (Share(factor), Timed { on, period }) => {
            Ok(Timed { on: on * factor, period })
        }
        _ => Err(ParseError::new("has two timings", "give the shorter one as a percentage")),
    }
}

fn factor(text: &str) -> Parsed<DutyCycle> {
    let bare = text.trim_start_matches(['<', '≤', '≦', '>', '≥', '≧', '=', ' ']);
    let stated = match bare.split_once(['/', ':']) {
        Some((on, period)) => quotient(on, period, bare)?,
        None => single(bare)?,
    };
    // A lower bound allows any share up to the whole.
    Ok(if text.starts_with(['>', '≥', '≧']) { in_range(stated).map(|_| share(1.0))? } else { stated })
}

fn quotient(on: &str, period: &str, whole: &str) -> Parsed<DutyCycle> {
    let on = Term::split(on, EXAMPLE)?;
    let period = Term::split(period, EXAMPLE).unwrap_or(Term { number: "1", unit: period.trim() });
    if on.unit.is_empty() && period.unit.is_empty() {
        return Ok(share(on.value()? / period.value()?));
    }
    let [on, period] = [TIME.convert(&on.or_unit(period.unit), whole)?, TIME.convert(&period, whole)?];
    Ok(DutyCycle::Timed { on: Time::from_seconds(on), period: Time::from_seconds(period) })
}

fn single(text: &str) -> Parsed<DutyCycle> {
    let term = Term::split(text, EXAMPLE)?;
    match (&*term.unit_key(), term.value()?) {
        ("%", percent) => Ok(share(percent / 100.0)),
        ("db", db) if db <= 0.0 => Ok(share(Decibels::from_db(db).factor().get())),
        ("db", db) => Err(ParseError::new(
            "is above 100 %",
            format!("write `-{} dB` if the average is that far under the burst", exact(db)),
        )),
        ("", share) if share > 0.0 && share <= 1.0 => {
            let percent = exact(share * 100.0);
            let hint = format!("write `{percent} %` if it is a fraction of the time, or else `{text} %`");
            Err(ParseError { hint, ..missing_unit(text, "%") })
        }
        ("", _) => Err(missing_unit(text, "%")),
        _ => Err(ParseError::new("is not a duty cycle", format!("write it like {EXAMPLE}"))),
    }
}

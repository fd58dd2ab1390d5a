//! Quantities from text. A value that could mean two things is refused.

mod duty;

pub use super::error::ParseError;
pub use duty::{duty, duty_cycle};

use super::error::Parsed;
use super::kind::{CHANGE, DISTANCE, FIELD, FREQUENCY, GAIN, LOSS, POWER, TOLERANCE, Term, missing_unit};
pub use super::number::{normalise, split as split_number};
use super::{
    Band, Decibels, Density, Distance, ElectricField, Exposure, FieldReading, Frequency, Gain, MagneticField,
    Power, Ratio, Sar, SarMass,
};

/// Splits `text` into a nominal value and the upward part of a tolerance after it, if any.
fn split_tolerance<'a>(text: &'a str, example: &str) -> Parsed<(Term<'a>, Option<Term<'a>>)> {
    let term = Term::split(text, example)?;
    let Some(at) = term.unit.find(['±', '+']) else { return Ok((term, None)) };
    let nominal = Term { number: term.number, unit: term.unit[..at].trim_end_matches([' ', '(']) };
    Ok((nominal, Some(upward_part(&term.unit[at..])?)))
}

/// Reads `±1 dB`, `+/-1 dB`, `+1/-2 dB` or `1 dB`.
fn upward_part(text: &str) -> Parsed<Term<'_>> {
    let signs = ["±", "+/-", "+ / -", "+-"];
    let text = signs.iter().find_map(|sign| text.strip_prefix(sign)).unwrap_or(text);
    let term = Term::split(text.trim_end_matches(')'), TOLERANCE.example)?;
    let is_downward = |(_, rest): &(&str, &str)| !rest.starts_with(char::is_alphabetic);
    let Some((unit, downward)) = term.unit.split_once('/').filter(is_downward) else { return Ok(term) };
    let downward = Term::split(downward, TOLERANCE.example)?;
    let upward = Term { number: term.number, unit: unit.trim() };
    match (upward.value()?, downward.value()?) {
        (up, down) if up >= 0.0 && down <= 0.0 => Ok(upward.or_unit(downward.unit)),
        (down, up) if up >= 0.0 && down <= 0.0 => Ok(downward.or_unit(upward.unit)),
        _ => Err(ParseError::new("has no clear upward tolerance", "write it like `+1/-2 dB`")),
    }
}

/// A value with the upward tolerance written beside it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Toleranced<T> {
    pub nominal: T,
    pub tolerance: Option<Decibels>,
}

pub fn power(text: &str) -> Parsed<Power> {
    POWER.read(&normalise(text)).map(Power::from_mw)
}

/// A tune-up range such as `15~17 dBm`, as its middle and the step from there to its top.
fn power_range(text: &str) -> Option<Parsed<Toleranced<Power>>> {
    let first = Term::split(text, POWER.example).ok().filter(|first| !first.unit.contains(['±', '/']))?;
    let (unit, second) = ["~", "...", "to", "-"].iter().find_map(|dash| first.unit.split_once(dash))?;
    let second =
        Term::split(second, POWER.example).ok().filter(|_| !unit.contains('+'))?.or_unit(unit.trim());
    let first = Term { unit: unit.trim(), ..first }.or_unit(second.unit);
    let ends = POWER.convert(&first, text).and_then(|first| Ok((first, POWER.convert(&second, text)?)));
    Some(ends.and_then(|(low, high)| {
        let (low, high) = (Power::from_mw(low), Power::from_mw(high));
        let half = (high / low).sqrt();
        let range = Toleranced { nominal: low * half, tolerance: Some(half.decibels()) };
        (low <= high)
            .then_some(range)
            .ok_or_else(|| ParseError::new("is a reversed range", "put the lower power first"))
    }))
}

/// A power such as `11 ± 1 dBm`, `100 mW +20 %` or `10~12 dBm`.
pub fn power_with_tolerance(text: &str) -> Parsed<Toleranced<Power>> {
    let text = normalise(text);
    if let Some(range) = power_range(&text) {
        return range;
    }
    let (nominal, spread) = split_tolerance(&text, POWER.example)?;
    let Some(spread) = spread else {
        let nominal = Power::from_mw(POWER.convert(&nominal, &text)?);
        return Ok(Toleranced { nominal, tolerance: None });
    };
    let relative = |term: &Term| matches!(&*term.unit_key(), "db" | "%");
    let nominal = if relative(&spread) { nominal } else { nominal.or_unit(spread.unit) };
    let power = Power::from_mw(POWER.convert(&nominal, nominal.number)?);
    let spread = spread.or_unit(nominal.unit);
    let tolerance = match &*spread.unit_key() {
        "db" | "dbm" | "%" => TOLERANCE.convert(&spread, &text)?,
        "dbw" => TOLERANCE.convert(&Term { unit: "dB", ..spread }, &text)?,
        _ if spread.value()? == 0.0 => 0.0,
        _ => Ratio::new(1.0 + POWER.convert(&spread, &text)? / power.mw()).decibels().db(),
    };
    Ok(Toleranced { nominal: power, tolerance: Some(Decibels::from_db(tolerance)) })
}

pub fn tolerance(text: &str) -> Parsed<Decibels> {
    let text = normalise(text);
    TOLERANCE.convert(&upward_part(&text)?, &text).map(Decibels::from_db)
}

pub fn gain(text: &str) -> Parsed<Gain> {
    GAIN.read(&normalise(text)).map(Gain::from_dbi)
}

pub fn loss(text: &str) -> Parsed<Decibels> {
    LOSS.read(&normalise(text)).map(Decibels::from_db)
}

pub fn change(text: &str) -> Parsed<Decibels> {
    CHANGE.read(&normalise(text)).map(Decibels::from_db)
}

pub fn distance(text: &str) -> Parsed<Distance> {
    let text = normalise(text);
    let bare = text.trim_start_matches(['<', '≤', '≦', '>', '≥', '≧', '=', ' ']);
    let distance = Distance::from_cm(DISTANCE.read(bare)?);
    // The rules compute anything closer than 5 mm at 5 mm. No other upper bound is a safe value.
    if text.starts_with(['<', '≤', '≦']) && distance > Distance::from_mm(5.0) {
        return Err(ParseError::new("is an upper bound", "give the least distance to the body"));
    }
    Ok(distance)
}

/// One frequency, a range, or several of either separated by `;`, `/` or a comma and a space.
pub fn bands(text: &str) -> Parsed<Vec<Band>> {
    let text = normalise(text);
    let list = text.to_lowercase().replace(", ", ";").replace("hz,", "hz;");
    let mut unit = "";
    let mut bands = Vec::new();
    // From the back, because one unit at the end serves the whole list.
    for item in list.rsplit([';', '/']) {
        let first = Term::split(item, FREQUENCY.example)?;
        let dash = ["-", "~", "to", "..."].iter().find_map(|dash| first.unit.split_once(dash));
        let (low, high) = match dash {
            Some((unit, high)) => (unit.trim(), Term::split(high, FREQUENCY.example)?),
            None => (first.unit, Term { ..first }),
        };
        let high = high.or_unit(low).or_unit(unit);
        let low = Term { number: first.number, unit: low }.or_unit(high.unit);
        unit = high.unit;
        let band = Band { low: frequency_of(&low, &text)?, high: frequency_of(&high, &text)? };
        if band.low > band.high {
            return Err(ParseError::new("is a reversed range", "put the lower frequency first"));
        }
        bands.push(band);
    }
    bands.reverse();
    Ok(bands)
}

fn frequency_of(term: &Term, whole: &str) -> Parsed<Frequency> {
    if term.unit.is_empty() && term.value().is_ok_and(|value| value < 6.5) {
        return Err(missing_unit(whole, "GHz"));
    }
    let frequency = FREQUENCY.convert(term, whole)?;
    match term.number.split_once(',') {
        Some((first, second)) if first.len() >= 3 && second.len() >= 3 && !second.contains('.') => {
            Err(ParseError::new(
                "is ambiguous: the comma may be a decimal mark or separate two frequencies",
                format!("write `{first}.{second}` or `{first}; {second}`"),
            ))
        }
        _ => Ok(Frequency::from_mhz(frequency)),
    }
}

/// The width of a channel, such as `499.2 MHz`.
pub fn bandwidth(text: &str) -> Parsed<Frequency> {
    FREQUENCY.read(&normalise(text)).map(Frequency::from_mhz)
}

/// `-41.3 dBm/MHz` or `8 ± 1 dBm / 3 kHz`, as the text of the level and the width that holds it.
pub fn per_hertz(text: &str) -> Option<(String, Frequency)> {
    let text = normalise(text);
    let end = text.to_ascii_lowercase().find("hz")? + 2;
    let (level, width) = text[..end].rsplit_once('/')?;
    let width = bandwidth(width).or_else(|_| bandwidth(&format!("1 {width}"))).ok()?;
    Some((format!("{level}{}", &text[end..]), width))
}

/// `96.7 dBuV/m @ 3 m`, with an optional tolerance on the level.
pub fn field_reading(text: &str) -> Parsed<Toleranced<FieldReading>> {
    let text = normalise(text);
    let lower = text.to_lowercase();
    let (level, range) = lower.split_once('@').or_else(|| lower.split_once("at ")).ok_or_else(|| {
        let hint = format!("write it like {}", FIELD.example);
        ParseError { lacks_unit: true, ..ParseError::new("has no measuring distance", hint) }
    })?;
    let (nominal, spread) = split_tolerance(level.trim(), FIELD.example)?;
    let (nominal, spread) = match spread {
        Some(spread) if matches!(&*spread.unit_key(), "dbuv/m" | "dbua/m") => {
            (nominal.or_unit(spread.unit), Some(Term { unit: "dB", ..spread }))
        }
        Some(spread) if spread.unit == "%" => {
            return Err(ParseError::new("is ambiguous: percent of field or of power", "give it in dB"));
        }
        spread => (nominal, spread),
    };
    let level = Decibels::from_db(FIELD.convert(&nominal, nominal.number)?);
    let distance = Distance::from_cm(DISTANCE.read(range.trim())?);
    if distance < Distance::from_mm(1.0) {
        return Err(ParseError::new("is out of range", "the measuring distance is at least 1 mm"));
    }
    let tolerance = spread.map(|spread| TOLERANCE.convert(&spread, &text)).transpose()?;
    Ok(Toleranced { nominal: FieldReading { level, distance }, tolerance: tolerance.map(Decibels::from_db) })
}

/// An existing result, with the mass that a SAR names: `1.2 W/kg (10 g)`, `1.2 W/kg 1g` or `1-g SAR: 1.2 W/kg`.
pub fn exposure_with_mass(text: &str) -> Parsed<(Exposure, Option<SarMass>)> {
    const FILLERS: [&str; 14] =
        ["averaged", "over", "sar", "for", "at", " ", "(", ")", "[", "]", ",", "@", ":", "-"];
    let text = normalise(text);
    let lower = text.to_lowercase();
    let Some(end) = ["w/kg", "mw/g"].iter().find_map(|unit| Some(lower.find(unit)? + unit.len())) else {
        return Ok((exposure(&text)?, None));
    };
    let (before, figure) = lower[..end].rsplit_once([':', '=']).unwrap_or(("", &lower[..end]));
    let words =
        FILLERS.iter().fold(format!("{before}{}", &lower[end..]), |rest, word| rest.replace(word, ""));
    let mass = match words.trim_start_matches('/') {
        "" => None,
        "1g" | "1gram" => Some(SarMass::OneGram),
        "10g" | "10gram" | "10grams" => Some(SarMass::TenGrams),
        _ => return Err(ParseError::new("names no mass of 1 g or 10 g", "write it like `1.2 W/kg (10 g)`")),
    };
    Ok((exposure(figure.trim())?, mass))
}

/// SAR, power density or field strength.
pub fn exposure(text: &str) -> Parsed<Exposure> {
    const EXAMPLE: &str = "`0.42 W/kg`, `0.05 mW/cm2`, `12 V/m` or `0.3 A/m`";
    let text = normalise(text);
    let term = Term::split(&text, EXAMPLE)?;
    let value = term.value()?;
    if !(1e-30..1e12).contains(&value) {
        return Err(ParseError::new("is out of range", "a result is above 0"));
    }
    Ok(match &*term.unit_key() {
        "w/kg" | "mw/g" => Exposure::Sar(Sar::from_w_kg(value)),
        "mw/cm2" => Exposure::Density(Density::from_mw_cm2(value)),
        "w/m2" => Exposure::Density(Density::from_w_m2(value)),
        "v/m" => Exposure::Electric(ElectricField::from_v_m(value)),
        "a/m" => Exposure::Magnetic(MagneticField::from_a_m(value)),
        "ut" => Exposure::Magnetic(MagneticField::from_microtesla(value)),
        "" => return Err(missing_unit(&text, "W/kg")),
        _ => return Err(ParseError::new("is not an exposure result", format!("write it like {EXAMPLE}"))),
    })
}

/// `7 W ERP` or `33 dBm EIRP`, as EIRP.
pub fn radiated_limit(text: &str) -> Parsed<Power> {
    let text = normalise(text);
    let (level, kind) = text.rsplit_once(' ').unwrap_or((&text, ""));
    match &*kind.to_lowercase().replace(['.', '(', ')'], "") {
        "eirp" => power(level),
        "erp" => power(level).map(Power::erp_to_eirp),
        _ => Err(ParseError::new("says neither ERP nor EIRP", "write it like `7 W ERP` or `2 W EIRP`")),
    }
}

#[cfg(test)]
mod tests;

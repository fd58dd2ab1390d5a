//! A column that is passed over must not tell of more exposure than the ones that are evaluated.

use super::columns::{Column, Use};
use super::heading::Meaning;
use crate::diagnostic::Diagnostic;
use crate::input::reader::quoted;
use crate::input::sheet::Cell;
use crate::units::{Decibels, Power, Ratio, parse};

/// A printed figure may be this much above another through rounding alone.
const ROUNDING: Decibels = Decibels::from_db(0.25);

/// A cell of such a column, and its value with the unit.
pub struct Spare<'a> {
    pub value: String,
    pub cell: &'a Cell,
    pub column: &'a Column,
}

/// Whether `column` is compared too, though it is no conducted power.
pub fn applies_to(column: &Column) -> bool {
    match column.meaning {
        // Which radiated level counts is decided row by row.
        Some(Meaning::Key("eirp" | "erp")) => true,
        Some(Meaning::Key("gain" | "distance" | "tolerance")) => matches!(column.used, Use::Unused(_)),
        _ => false,
    }
}

fn top(text: &str, tolerance: Option<Decibels>) -> Option<Power> {
    let level = parse::power_with_tolerance(text).ok()?;
    Some(level.nominal + level.tolerance.or(tolerance).unwrap_or_default())
}

/// `values` gives what is evaluated under a key, and `level` is the key of the row's level.
pub fn mismatches<'a>(
    values: &dyn Fn(&str) -> Vec<&'a str>,
    level: Option<&str>,
    spares: &[Spare],
) -> Vec<Diagnostic> {
    let only = |key| <[&str; 1]>::try_from(values(key)).ok().map(|[value]| value);
    let tolerance = only("tolerance").and_then(|text| parse::tolerance(text).ok());
    let total =
        |key, tolerance| values(key).into_iter().map(|text| top(text, tolerance)).sum::<Option<Power>>();
    let stated = level.and_then(|key| total(key, tolerance));
    let power = stated
        .filter(|_| level == Some("power"))
        .map(|power| power.max(total("measured", None).unwrap_or_default()));
    // The gain of an array is more than that of its antenna.
    let gain = only("gain").filter(|_| values("mimo").is_empty()).and_then(|text| parse::gain(text).ok());
    let eirp = match level {
        Some("power") => power.zip(gain).map(|(power, gain)| power + gain.decibels()),
        Some("erp") => stated.map(Power::erp_to_eirp),
        _ => stated,
    };
    let listed_tolerance =
        spares.iter().find(|spare| spare.column.meaning == Some(Meaning::Key("tolerance")));
    let listed_tolerance = listed_tolerance.and_then(|spare| parse::tolerance(&spare.value).ok());
    let excess = |Spare { value, column, .. }: &Spare| -> Option<(Ratio, &str)> {
        Some(match column.meaning? {
            Meaning::Key("tolerance") => return None,
            Meaning::Key("eirp") => (top(value, None)? / eirp?, "is above the EIRP"),
            Meaning::Key("erp") => (top(value, None)?.erp_to_eirp() / eirp?, "is above the ERP"),
            Meaning::Key("gain") => {
                (parse::gain(value).ok()?.numeric() / gain?.numeric(), "is above the gain")
            }
            Meaning::Key("distance") => (
                parse::distance(only("distance")?).ok()? / parse::distance(value).ok()?,
                "is below the distance",
            ),
            Meaning::Target if listed_tolerance.is_some() && column.heading.has("target nominal") => {
                (top(value, listed_tolerance)? / power?, "with its tolerance is above the power")
            }
            _ => (top(value, None)? / power?, "is above the power"),
        })
    };
    let warning = |spare: &Spare| {
        let (_, problem) = excess(spare).filter(|(excess, _)| *excess > ROUNDING.factor())?;
        let message = format!("{} {problem} that is evaluated for this row", quoted(&spare.cell.text));
        let hint = "correct the row, or say which column to use under `columns`";
        Some(Diagnostic::warning("column-mismatch", message).with_hint(hint).at(&spare.cell.place))
    };
    spares.iter().filter_map(warning).collect()
}

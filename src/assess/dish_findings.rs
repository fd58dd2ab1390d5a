//! A dish whose figures do not go together, and an antenna that looks like a dish. Each comes with its hint.

use super::{Row, Source};
use crate::diagnostic::Diagnostic;
use crate::rules::Method;
use crate::rules::aperture::{EFFICIENCY_AGREEMENT as AGREEMENT, FAR_FIELD_START, efficiency_of};
use crate::units::print::{exact, fixed, trimmed};
use crate::units::{Gain, Ratio};

/// Real reflectors do better. A diameter that is too large hides the near field.
const POOR: Ratio = Ratio::new(0.25);
const TYPICAL: Ratio = Ratio::new(0.65);
const HIGH_GAIN: Gain = Gain::from_dbi(20.0);

pub fn efficiency(source: &Source) -> Option<(Diagnostic, String)> {
    let (dish, gain) = source.dish.zip(source.gain_numeric)?;
    let ends = source.bands.iter().flat_map(|band| [band.low, band.high]);
    let implied = ends.map(|end| efficiency_of(gain, dish.diameter, end.wavelength()));
    let (lowest, highest) = (implied.clone().reduce(Ratio::min)?, implied.reduce(Ratio::max)?);
    let percent = |share: Ratio| format!("{} %", trimmed(share.percent(), 3));
    let is_apart = |stated: &Ratio| *stated > highest * AGREEMENT || *stated * AGREEMENT < lowest;
    let (problem, hint) = match dish.efficiency.filter(is_apart) {
        _ if highest > Ratio::ONE => ("which no dish reaches".to_owned(), ""),
        Some(stated) => (format!("but {} is stated", percent(stated)), "the higher is used; "),
        None if highest < POOR => ("which is very low".to_owned(), ""),
        None => return None,
    };
    let message = format!(
        "the gain of {} implies an aperture efficiency of {}, {problem}",
        source.label,
        percent(highest)
    );
    Some((
        Diagnostic::warning("dish-efficiency", message),
        format!("{hint}check the diameter, gain and frequency"),
    ))
}

/// The far-field formula overstates the beam there, and says nothing of the feed or the reflector.
pub fn undeclared(row: &Row) -> Option<(Diagnostic, String)> {
    let source = &row.source;
    let gain = source.gain_dbi.filter(|gain| *gain >= HIGH_GAIN && source.dish.is_none())?;
    let wavelength = row.frequency_mhz.wavelength();
    let diameter = wavelength * (efficiency_of(gain.numeric(), wavelength, wavelength) / TYPICAL).sqrt();
    let far_field = diameter * (diameter / wavelength) * FAR_FIELD_START;
    let is_far_field_result =
        matches!(row.method, Method::Mpe | Method::ErpThreshold | Method::EirpExemption);
    (is_far_field_result && !row.portable && source.distance_cm < far_field).then_some(())?;
    let message = format!(
        "{} is judged at {} m, but with {} dBi its far field starts at about {} m",
        source.label,
        exact(source.distance_cm.m()),
        fixed(gain.dbi(), 1),
        trimmed(far_field.m(), 2)
    );
    let hint = format!(
        "if it is a reflector, add its size, like `dish: {{diameter: {} m}}`, to have its near field calculated",
        trimmed(diameter.m(), 2)
    );
    Some((Diagnostic::note("consider-dish", message), hint))
}

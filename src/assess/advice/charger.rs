//! What would make a charger pass. Its fields are measured, so each change calls for new readings.

use crate::assess::remedy::{Kind, Remedy};
use crate::assess::result::Row;
use crate::rules::KdbConditions;
use crate::rules::charger::MOST_COIL_POWER;
use crate::units::print::{exact, up};
use crate::units::{Decibels, Ratio};

/// Half of a limit is itself too much, so a reduction must go just beyond it.
const BEYOND: Decibels = Decibels::from_db(1e-4);

fn evaluation(text: impl Into<String>) -> Remedy {
    Remedy::new(Kind::Evaluation, None, text)
}

fn lowered(headroom: Ratio) -> Remedy {
    let less = up(headroom.inverse().decibels().db() + BEYOND.db(), 2);
    let text =
        format!("lower the fields by {less} dB, with less coil current or more shielding, and measure again");
    Remedy::new(Kind::Power, Some(format!("-{less} dB")), text)
}

fn unnamed(row: &Row) -> Vec<Remedy> {
    let Some(result) = &row.charger else {
        let has_readings = row.source.charger.is_some_and(|survey| {
            survey.at_contact.electric.is_some() || survey.at_contact.magnetic.is_some()
        });
        return vec![evaluation(match has_readings {
            true => "have a lab judge this charger, whose frequency has no field limits here",
            false => "measure E and H on the top and all four sides, and list them under `readings`",
        })];
    };
    let applied = &result.applied;
    let is_too_strong = applied.headroom().within_limit();
    let is_rest_met = applied.conditions.is_none_or(|met| KdbConditions { fields: true, ..met }.are_met());
    if let Some(lacking) = result.lacking.as_ref().filter(|_| is_rest_met && !is_too_strong) {
        return vec![evaluation(format!("measure {lacking}, and add that to `readings`"))];
    }
    let mut remedies =
        Vec::from_iter((is_rest_met && applied.fields.is_complete).then(|| lowered(applied.headroom())));
    let Some(met) = applied.conditions else {
        let text = "have a lab assess the basic restrictions, by measurement or simulation";
        return remedies.into_iter().chain([evaluation(text)]).collect();
    };
    if (KdbConditions { coil_power: true, ..met }).are_met() {
        let less = row.source.coil_power_mw.map(|power| up((power / MOST_COIL_POWER).decibels().db(), 2));
        let text = format!("limit each coil to {} W", exact(MOST_COIL_POWER.watts()));
        remedies.push(Remedy::new(Kind::Power, less.map(|less| format!("-{less} dB")), text));
    }
    remedies.push(evaluation(match applied.exceeds {
        true => "have SAR measured or simulated, and send the FCC an inquiry with it",
        false => "send the FCC an inquiry under KDB 680106, with the readings",
    }));
    remedies
}

pub fn remedies(row: &Row) -> Vec<Remedy> {
    unnamed(row).into_iter().map(|remedy| remedy.for_source(&row.source)).collect()
}

//! What would make a sum pass.

use super::trial::Trial;
use crate::assess::choice::Entry;
use crate::assess::reach::printed;
use crate::assess::remedy::{Kind, Remedy};
use crate::assess::result::{Group, Member, Row};
use crate::distinct::distinct_names;
use crate::rules::{Case, Method};
use crate::units::print::up;
use crate::units::{Distance, Ratio, Unit};

/// A radio that adds less than this to a sum is left as it is, where changing the others is enough.
const SLIGHT: Ratio = Ratio::new(0.02);

pub fn adds_much(member: &Member) -> bool {
    member.ratio.is_none_or(|ratio| ratio >= SLIGHT)
}

fn lower_power(group: &Group) -> Option<Remedy> {
    // Unsquared field ratios fall only with the root of the power.
    let is_unsquared =
        |member: &Member| matches!(member.unit, Unit::VoltPerM | Unit::AmperePerM) && !member.squared;
    let less = up(-group.margin_db?.db() * if group.members.iter().any(is_unsquared) { 2.0 } else { 1.0 }, 2);
    let has_result =
        group.members.iter().any(|member| matches!(member.method, Method::Evaluated | Method::Charger));
    let again = if has_result { ", and evaluate again" } else { "" };
    let text = format!("lower the power of every radio by {less} dB{again}");
    Some(Remedy::new(Kind::Power, Some(format!("-{less} dB")), text))
}

pub fn remedies(group: &Group, rows: &[Row], trial: Option<&Trial>) -> Vec<Remedy> {
    let mut remedies = Vec::from_iter(lower_power(group));
    // A member that is already farther stays there, where another method may hold for it.
    let holds = |&at: &Distance| {
        let moved = |entry: &Entry| Case { distance: entry.case.distance.max(at), ..entry.case };
        group.members.iter().all(|member| rows[member.row].source.distance_cm <= at)
            || trial.is_some_and(|trial| trial.passes_by(trial.choice, moved))
    };
    if let Some(distance) = group.advised_distance_cm.map(printed).filter(holds) {
        let distance = format!("{} cm", up(distance.cm(), 1));
        let text = format!("keep every antenna at least {distance} from the body");
        remedies.push(Remedy::new(Kind::Distance, Some(distance), text));
    }
    if group.members.iter().all(|member| member.method == Method::OneMilliwatt) {
        let text = "keep each radio at 1 mW or less with the antennas 2 cm apart, and state that under `antenna_spacing`";
        remedies.push(Remedy::new(Kind::AntennaSpacing, Some("2 cm".to_owned()), text));
    }
    if group.members.iter().all(|member| rows[member.row].pass) {
        remedies.push(Remedy::new(Kind::NotTogether, None, "keep these radios from transmitting together"));
    }
    let all = distinct_names(group.members.iter().map(|member| &*member.radio));
    let mut remedies: Vec<_> = remedies.into_iter().map(|remedy| remedy.for_radios(&all)).collect();
    if let Some(trial) = trial {
        let chief = distinct_names(
            group.members.iter().filter(|member| adds_much(member)).map(|member| &*member.radio),
        );
        remedies.extend(trial.antennas(&all));
        remedies.extend(trial.duty_cycle(&chief).or_else(|| trial.duty_cycle(&all)));
    }
    remedies.push(match group.members.iter().find(|member| member.ratio.is_none()) {
        // The charger's own advice names the readings that it lacks.
        Some(member) if member.method == Method::Charger => return remedies,
        Some(member) => {
            let text = format!("have {} evaluated, and enter the result under `evaluated`", member.label);
            Remedy::new(Kind::Evaluation, None, text).for_source(&rows[member.row].source)
        }
        None => Remedy::new(Kind::Evaluation, None, "have the combined exposure evaluated by a lab")
            .for_radios(&all),
    });
    remedies
}

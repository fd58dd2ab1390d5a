//! What would make a failing source, group or device pass.

mod charger;
mod device;
mod group;
mod source;
mod trial;

use super::choice::Entry;
use super::remedy::{Advice, Remedy};
use super::result::{Group, Row};
use super::scope::Scope;
use crate::input::Device;
use crate::units::Distance;

/// About how many modes of failing groups are searched for an antenna or a duty cycle, so that a device of
/// very many groups stays quick.
const GROUP_BUDGET: usize = 2000;

/// Gives each failing row and group its advice, and returns that for all of them at once.
pub fn advise(
    device: &Device,
    scope: &Scope,
    entries: &[Entry],
    rows: &mut [Row],
    groups: &mut [Group],
) -> Advice {
    if rows.iter().all(|row| row.pass) && groups.iter().all(|group| group.pass) {
        return Advice::default();
    }
    let route = device::other_route(device, scope.choice);
    let with_route = |remedies: Vec<Remedy>| route.iter().cloned().chain(remedies).collect::<Vec<_>>();
    let mut farthest = None;
    for (row, entry) in rows.iter_mut().zip(entries).filter(|(row, _)| !row.pass) {
        let passing = source::farther(entry, scope.choice);
        farthest = passing.into_iter().chain(farthest).reduce(Distance::max);
        let own = match entry.mode.charger {
            Some(_) => charger::remedies(row),
            None => source::remedies(entry, scope.choice, passing),
        };
        row.advice = Advice::new(with_route(own));
    }
    let mut searched = 0;
    for (group, members) in groups.iter_mut().zip(&scope.groups).filter(|(group, _)| !group.pass) {
        let trial = (searched < GROUP_BUDGET).then(|| trial::Trial::of_group(entries, members, scope.choice));
        searched += members.iter().map(Vec::len).sum::<usize>();
        let mut remedies = with_route(group::remedies(group, rows, trial.as_ref()));
        let of_members = || group.members.iter().flat_map(|member| rows[member.row].advice.remedies());
        remedies.retain(|remedy| !of_members().any(|said| remedy.repeats(said)));
        group.advice = Advice::new(remedies);
    }
    Advice::new(with_route(device::remedies(scope, entries, rows, groups, farthest)))
}

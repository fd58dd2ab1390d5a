//! The greatest gain at which a mode passes alone, in its groups and within its service's limit.

use super::choice::{Entry, some_method_passes};
use super::prepared::Prepared;
use super::scope::Scope;
use super::sum;
use crate::diagnostic::Diagnostic;
use crate::input::{Device, Mode};
use crate::rules::Case;
use crate::units::{Gain, Ratio};

/// Gains are tried in hundredths of a dB, as they are printed, between these.
const LOWEST: i32 = -6000;
const HIGHEST: i32 = 6000;

/// What a search for the greatest gain found.
#[derive(Clone, Copy)]
pub enum Greatest {
    Gain(Gain),
    /// The methods that pass do not look at the gain.
    Unbounded,
    NonePasses,
}

fn gain(hundredths: i32) -> Gain {
    Gain::from_dbi(f64::from(hundredths) / 100.0)
}

/// The greatest of `LOWEST..=highest` that passes.
fn search(highest: i32, passes: impl Fn(Gain) -> bool) -> Option<i32> {
    let (mut passing, mut fails) = (LOWEST, highest + 1);
    if passes(gain(highest)) {
        return Some(highest);
    }
    passes(gain(LOWEST)).then_some(())?;
    while fails - passing > 1 {
        let middle = i32::midpoint(passing, fails);
        *(if passes(gain(middle)) { &mut passing } else { &mut fails }) = middle;
    }
    Some(passing)
}

/// One rule set's modes as they stand, and the mode that adds most for each member of each group.
struct Standing<'a> {
    scope: &'a Scope<'a>,
    entries: Vec<Entry<'a>>,
    leaders: Vec<Vec<Vec<usize>>>,
}

impl<'a> Standing<'a> {
    fn new(scope: &'a Scope<'a>) -> Self {
        let mut entries = scope.entries(|case| case);
        entries.iter_mut().for_each(|entry| entry.lower_term(false));
        let leaders = scope.groups.iter().map(|members| sum::leaders(&entries, members)).collect();
        Self { scope, entries, leaders }
    }

    fn case(&self, at: usize, gain: Gain) -> Case {
        let (case, loss) = (self.entries[at].case, self.entries[at].mode.cable_loss.unwrap_or_default());
        let at_0_dbi = case.eirp.or(case.conducted.map(|power| power - loss));
        Case { eirp: at_0_dbi.map(|eirp| eirp + gain.decibels()), ..case }
    }

    fn passes_with(&self, at: usize, gain: Gain, others: &[usize]) -> bool {
        let entry = |at: usize, case| {
            Entry::new(self.entries[at].mode, self.entries[at].source, self.scope.choice, case)
        };
        let others = others.iter().map(|&other| entry(other, self.entries[other].case));
        let mut entries: Vec<Entry> = others.chain([entry(at, self.case(at, gain))]).collect();
        let members: Vec<Vec<usize>> = (0..entries.len()).map(|at| vec![at]).collect();
        sum::settle(&mut entries, &members);
        sum::passes(&entries, &members)
    }

    /// A group that fails whatever this gain sets it no bound. Its own result shows that.
    fn greatest(&self, at: usize, highest: i32) -> Option<i32> {
        let alone = search(highest, |gain| {
            some_method_passes(self.entries[at].mode, self.scope.choice, &self.case(at, gain))
        })?;
        let groups = self.scope.groups.iter().zip(&self.leaders);
        Some(groups.fold(alone, |highest, (members, leaders)| {
            let Some(own) = members.iter().position(|modes| modes.contains(&at)) else { return highest };
            let others: Vec<usize> = [&leaders[..own], &leaders[own + 1..]].concat().concat();
            search(highest, |gain| self.passes_with(at, gain, &others)).unwrap_or(highest)
        }))
    }
}

/// For each mode that `is_wanted`, by its number in the device, the gain that passes under every rule set.
/// Such a mode must have no gain, or 0 dBi for each chain.
pub fn greatest_gains(device: &Device, is_wanted: impl Fn(&Mode) -> bool) -> Vec<(usize, Greatest)> {
    let prepared = Prepared::new(device);
    let standings: Vec<Standing> = prepared.scopes.iter().map(Standing::new).collect();
    let greatest = |number: usize| {
        let source = &prepared.sources[number];
        let by_service =
            source.service_gain_dbi.map(|limit| limit.dbi() - source.gain_dbi.unwrap_or_default().dbi());
        let highest =
            by_service.map_or(HIGHEST, |dbi| ((dbi * 100.0 + 1e-6).floor() as i32).clamp(LOWEST, HIGHEST));
        let mut own = standings
            .iter()
            .filter_map(|standing| Some((standing, standing.scope.numbers.binary_search(&number).ok()?)));
        match own.try_fold(highest, |highest, (standing, at)| standing.greatest(at, highest)) {
            Some(HIGHEST) => Greatest::Unbounded,
            Some(hundredths) => Greatest::Gain(gain(hundredths)),
            None => Greatest::NonePasses,
        }
    };
    device
        .modes()
        .enumerate()
        .filter(|(_, mode)| is_wanted(mode))
        .map(|(number, _)| (number, greatest(number)))
        .collect()
}

/// Gives each mode with `gain: max` its gain.
pub fn fill_in(device: &mut Device) -> Result<(), Vec<Diagnostic>> {
    if !device.modes().any(|mode| mode.gain_is_open) {
        return Ok(());
    }
    let found = greatest_gains(device, |mode| mode.gain_is_open);
    let is_assessed = |mode: &Mode| device.rules.iter().any(|choice| mode.is_for(choice.rules.market));
    let mut modes: Vec<&mut Mode> = device.radios.iter_mut().flat_map(|radio| &mut radio.modes).collect();
    let mut errors = Vec::new();
    for (number, greatest) in found {
        let mode = &mut *modes[number];
        match greatest {
            Greatest::Gain(gain) => mode.gains.fill(gain),
            Greatest::Unbounded if !is_assessed(mode) => mode.gains.clear(),
            Greatest::Unbounded => errors.push(
                Diagnostic::error(
                    "bad-value",
                    format!("`{}` passes by a method that sets the gain no limit", mode.name),
                )
                .with_hint("state the gain, add `service_limit`, or choose the method `mpe`")
                .at(&mode.places.gain),
            ),
            Greatest::NonePasses => device.findings.push(
                Diagnostic::warning(
                    "no-gain-passes",
                    format!("`{}` does not pass at any gain, and is shown with 0 dBi", mode.name),
                )
                .with_hint("lower the power, or keep a greater distance")
                .at(&mode.places.gain),
            ),
        }
        (mode.gain_is_open, mode.gain_is_greatest) = (false, matches!(greatest, Greatest::Gain(_)));
    }
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

/// The error for a mode that lacks its gain, with the greatest that it could have.
pub fn missing_gain(label: &str, mode: &Mode, greatest: Option<Greatest>) -> Diagnostic {
    let hint = match greatest {
        Some(Greatest::Gain(gain)) if gain.numeric() > Ratio::new(1e-3) => format!(
            "add the antenna's peak gain, like `gain: 2 dBi`; or write `gain: max` for the greatest that passes, {} dBi",
            crate::units::print::fixed(gain.dbi(), 2)
        ),
        _ => "add the antenna's peak gain, like `gain: 2 dBi`".to_owned(),
    };
    Diagnostic::error("missing-key", format!("`{label}` has a `power` but no `gain`"))
        .with_hint(hint)
        .at(&mode.places.level)
}

//! Some sources and their sums, judged again after a change. What is advised from here has been seen to pass.

use crate::assess::choice::{Entry, some_method_passes};
use crate::assess::remedy::{Kind, Remedy, listed};
use crate::assess::scope::Scope;
use crate::assess::sum::{self, Radios};
use crate::assess::worst::Judged;
use crate::distinct::distinct_names;
use crate::input::{LevelKind, RuleChoice};
use crate::rules::Case;
use crate::units::print::trimmed;
use crate::units::{Decibels, Gain, Ratio};
use rustc_hash::FxHashSet;
use std::collections::{HashMap, HashSet};

/// How many antennas are tried.
const MOST_ANTENNAS: usize = 32;
/// With fewer modes than this, a search gains nothing from a guess.
const MANY_MODES: usize = 40;

pub struct Trial<'a> {
    pub entries: Vec<&'a Entry<'a>>,
    /// As positions in `entries`.
    groups: Vec<Vec<Vec<usize>>>,
    pub choice: &'a RuleChoice,
}

/// The least of `1..=last` that passes, where `last` does.
pub fn least(last: u32, passes: impl Fn(u32) -> bool) -> Option<u32> {
    let (mut fails, mut passing) = (0, passes(last).then_some(last)?);
    while passing - fails > 1 {
        let middle = u32::midpoint(fails, passing);
        *(if passes(middle) { &mut passing } else { &mut fails }) = middle;
    }
    Some(passing)
}

/// A declared radiated level and an existing result stay what they are, whatever the antenna.
/// A dish of lower gain is a smaller one, whose near field is denser.
pub fn follows_gain(entry: &Entry) -> bool {
    entry.source.level == Some(LevelKind::Power) && !entry.mode.is_evaluated() && entry.mode.dish.is_none()
}

pub fn results<'a>(entry: &'a Entry) -> impl Iterator<Item = &'a Judged> {
    entry.attempts.iter().filter_map(|attempt| attempt.outcome.as_ref().ok())
}

/// The factor on its power with which a source alone just passes, by its best method.
pub fn headroom(entry: &Entry) -> Option<Ratio> {
    results(entry).map(|judged| judged.headroom(&entry.case)).reduce(Ratio::max)
}

pub fn scaled(case: Case, factor: Ratio) -> Case {
    let scale = |power: Option<_>| power.map(|power| power * factor);
    Case { conducted: scale(case.conducted), eirp: scale(case.eirp), ..case }
}

fn net_gain(entry: &Entry, antenna: &str) -> Option<Gain> {
    entry.mode.alternatives().filter(|(name, _)| *name == antenna).map(|(_, gain)| gain).reduce(Gain::max)
}

/// A mode that does not list `antenna` keeps its worst.
fn with_antenna(entry: &Entry, antenna: &str) -> Case {
    let changed = net_gain(entry, antenna).filter(|_| follows_gain(entry)).zip(entry.case.conducted);
    Case { eirp: changed.map(|(gain, power)| power + gain.decibels()).or(entry.case.eirp), ..entry.case }
}

impl<'a> Trial<'a> {
    pub fn of_source(entry: &'a Entry, choice: &'a RuleChoice) -> Self {
        Self { entries: vec![entry], groups: Vec::new(), choice }
    }

    pub fn of_group(entries: &'a [Entry], members: &Radios, choice: &'a RuleChoice) -> Self {
        let entries = members.iter().flatten().map(|&at| &entries[at]).collect();
        Self { entries, groups: vec![sum::packed(members)], choice }
    }

    pub fn of_device(entries: &'a [Entry], scope: &'a Scope) -> Self {
        Self { entries: entries.iter().collect(), groups: scope.groups.clone(), choice: scope.choice }
    }

    pub fn passes_by(&self, choice: &RuleChoice, change: impl Fn(&Entry) -> Case) -> bool {
        // Only a sum depends on which of the passing methods is chosen.
        if self.groups.is_empty() && self.entries.iter().all(|entry| entry.mode.has_distance) {
            return self.entries.iter().all(|entry| some_method_passes(entry.mode, choice, &change(entry)));
        }
        let passing = |entry: &&'a Entry<'a>| {
            Some(Entry::new(entry.mode, entry.source, choice, change(entry))).filter(|entry| {
                entry.chosen().passes()
                    && (entry.mode.has_distance || !entry.chosen().rule.method.uses_distance())
            })
        };
        let Some(mut entries) = self.entries.iter().map(passing).collect::<Option<Vec<_>>>() else {
            return false;
        };
        self.groups.iter().for_each(|members| sum::settle(&mut entries, members));
        self.groups.iter().all(|members| sum::passes(&entries, members))
    }

    /// Whether everything passes with each calculated mode of `radios` changed.
    pub fn passes_with(&self, radios: &[&str], change: impl Fn(&Entry) -> Case) -> bool {
        let radios: FxHashSet<&str> = radios.iter().copied().collect();
        let is_changed = |entry: &Entry| !entry.mode.is_evaluated() && radios.contains(&*entry.source.radio);
        self.passes_by(self.choice, |entry| if is_changed(entry) { change(entry) } else { entry.case })
    }

    /// Of each radio, only the modes that fare worst by some method.
    fn of_worst_modes(&self) -> Self {
        let mut worst = HashMap::new();
        for (at, entry) in self.entries.iter().enumerate() {
            for attempt in &entry.attempts {
                let Ok(judged) = &attempt.outcome else { continue };
                let kind =
                    (&*entry.source.radio, entry.chosen().rule.method as u8, attempt.rule.method as u8);
                let so_far = worst.entry(kind).or_insert((judged.worst.ratio, at));
                *so_far = if judged.worst.ratio > so_far.0 { (judged.worst.ratio, at) } else { *so_far };
            }
        }
        let mut kept: Vec<usize> = worst.into_values().map(|(_, at)| at).collect();
        kept.sort_unstable();
        kept.dedup();
        let among_kept =
            |modes: &Vec<usize>| modes.iter().filter_map(|at| kept.binary_search(at).ok()).collect();
        Self {
            entries: kept.iter().map(|&at| self.entries[at]).collect(),
            groups: self.groups.iter().map(|members| members.iter().map(among_kept).collect()).collect(),
            choice: self.choice,
        }
    }

    /// The least of `1..=last` that passes. All modes are judged only to confirm a guess: the one given, or
    /// the answer of the few modes that decide it.
    fn least(&self, last: u32, guess: Option<u32>, passes: impl Fn(&Self, u32) -> bool) -> Option<u32> {
        let worst = (self.entries.len() >= MANY_MODES).then(|| self.of_worst_modes());
        let guess =
            guess.or_else(|| least(last, |step| worst.as_ref().is_some_and(|worst| passes(worst, step))));
        let is_right = |&step: &u32| passes(self, step) && (step == 1 || !passes(self, step - 1));
        guess.filter(is_right).or_else(|| least(last, |step| passes(self, step)))
    }

    /// Those of `radios` with a mode that `is_wanted`.
    pub fn having<'r>(&self, radios: &[&'r str], is_wanted: impl Fn(&Entry) -> bool) -> Vec<&'r str> {
        let wanted = self.entries.iter().filter(|entry| is_wanted(entry));
        let wanted: HashSet<&str> = wanted.map(|entry| &*entry.source.radio).collect();
        radios.iter().copied().filter(|radio| wanted.contains(radio)).collect()
    }

    /// ` of A and B`, and nothing where there is no other radio to tell them from.
    pub fn whose(&self, preposition: &str, radios: &[&str]) -> String {
        let is_alone = self.entries.windows(2).all(|pair| pair[0].source.radio == pair[1].source.radio);
        if is_alone { String::new() } else { format!(" {preposition} {}", listed(radios, "and")) }
    }

    fn antennas_of(&self, radios: &[&str]) -> Vec<&'a str> {
        let own =
            self.entries.iter().filter(|entry| follows_gain(entry) && radios.contains(&&*entry.source.radio));
        let mut names = distinct_names(own.flat_map(|entry| entry.mode.alternatives()).map(|(name, _)| name));
        names.truncate(MOST_ANTENNAS);
        names
    }

    /// The antenna of `radio` whose highest gain is lowest.
    fn weakest_antenna(&self, radio: &str) -> Option<&'a str> {
        let highest = |name: &str| {
            let own = self.entries.iter().filter(|entry| entry.source.radio == radio);
            own.filter_map(|entry| net_gain(entry, name)).map(Gain::dbi).fold(f64::MIN, f64::max)
        };
        self.antennas_of(&[radio]).into_iter().min_by(|a, b| highest(a).total_cmp(&highest(b)))
    }

    /// The listed antennas that pass; or, where no one name is enough, the weakest of each radio.
    pub fn antennas(&self, radios: &[&str]) -> Option<Remedy> {
        let mut radios = self.having(radios, |entry| follows_gain(entry) && entry.mode.antennas.len() > 1);
        radios.truncate(MOST_ANTENNAS);
        let mut names = self.antennas_of(&radios);
        names.retain(|name| self.passes_with(&radios, |entry| with_antenna(entry, name)));
        let is_one_each = names.is_empty();
        let text = if is_one_each {
            names = radios.iter().map(|radio| self.weakest_antenna(radio)).collect::<Option<_>>()?;
            let chosen = || radios.iter().zip(&names);
            let fitted = |entry: &Entry| {
                let own = chosen().find(|(radio, _)| **radio == entry.source.radio);
                own.map_or(entry.case, |(_, name)| with_antenna(entry, name))
            };
            (radios.len() > 1 && self.passes_with(&radios, fitted)).then_some(())?;
            let pairs: Vec<_> = chosen().map(|(radio, name)| format!("`{name}` for {radio}")).collect();
            format!("use only the antennas {}", pairs.join(", "))
        } else {
            radios = self.having(&radios, |entry| names.iter().any(|name| net_gain(entry, name).is_some()));
            // Two that pass each on every radio can still fail as a mixed pair, in different bands.
            let worst = |entry: &Entry, names: &[&str]| {
                let cases = names.iter().map(|name| with_antenna(entry, name));
                cases.reduce(|a, b| if b.eirp > a.eirp { b } else { a }).unwrap_or(entry.case)
            };
            while names.len() > 1 && !self.passes_with(&radios, |entry| worst(entry, &names)) {
                names.pop();
            }
            format!("use only the antenna `{}`{}", names.join("` or `"), self.whose("for", &radios))
        };
        let antennas = names.into_iter().map(str::to_owned).collect();
        Some(Remedy { antennas, is_one_each, ..Remedy::new(Kind::Antenna, None, text).for_radios(&radios) })
    }

    /// The greatest duty cycle, of three digits and at least 0.1 %, to which `radios` can be held.
    pub fn duty_cycle(&self, radios: &[&str]) -> Option<Remedy> {
        const PER_DECADE: u32 = 900;
        // 99.9 % down to 10.0 %, then 9.99 % down to 1.00 %, then 0.999 % down to 0.100 %.
        let cap = |step: u32| {
            let (decade, within) = ((step - 1) / PER_DECADE, (step - 1) % PER_DECADE);
            Ratio::new(f64::from(999 - within) / f64::from(1000 * 10_u32.pow(decade)))
        };
        let held = |entry: &Entry, cap: Ratio| {
            let duty = entry.source.duty_cycle.min(cap);
            Case { duty_cycle: Some(duty), ..scaled(entry.case, duty / entry.source.duty_cycle) }
        };
        let guess = match self.entries[..] {
            [only] => headroom(only)
                .and_then(|room| least(3 * PER_DECADE, |step| cap(step) <= only.source.duty_cycle * room)),
            _ => None,
        };
        let passes = |trial: &Self, step| trial.passes_with(radios, |entry| held(entry, cap(step)));
        let step = self.least(3 * PER_DECADE, guess, passes)?;
        let radios =
            self.having(radios, |entry| !entry.mode.is_evaluated() && entry.source.duty_cycle > cap(step));
        let share = format!("{} %", trimmed(cap(step).percent(), 3));
        let text = format!(
            "limit the duty cycle{} to {share}, which must be inherent in the source, not a matter of use",
            self.whose("of", &radios)
        );
        Some(Remedy::new(Kind::DutyCycle, Some(share), text).for_radios(&radios))
    }

    /// The least reduction, in hundredths of a dB up to 60 dB, with which `radios` pass.
    pub fn reduction(&self, radios: &[&str], lowered: impl Fn(&Entry, Ratio) -> Case) -> Option<Decibels> {
        let db = |step: u32| f64::from(step) / 100.0;
        let passes = |trial: &Self, step| {
            trial.passes_with(radios, |entry| lowered(entry, Decibels::from_db(-db(step)).factor()))
        };
        self.least(6000, None, passes).map(|step| Decibels::from_db(db(step)))
    }
}

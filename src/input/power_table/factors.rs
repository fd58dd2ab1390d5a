//! What acts on a row's level: tolerance, gain, loss, duty cycle and distance. Of rivals, the worst holds.

use super::chains;
use super::duty::{duty_share, is_same, put_share, whole_slots};
use super::keys::{Defaults, Keys};
use super::ledger::{Ledger, how_to_ignore, is_more};
use super::readings::{Reading, value};
use super::row::{Antennas, Fact, Row};
use crate::diagnostic::Diagnostic;
use crate::input::keys::MIMO_KINDS;
use crate::rules::Trace;
use crate::rules::mimo::Mimo;
use crate::tables::{Chain, Level, Origin, Role, Word};
use crate::units::parse::{self, ParseError};
use crate::units::print::{exact, round_half_up};
use crate::units::{Decibels, Distance, Gain, Power, Ratio};

/// The factor by which a text acts on exposure.
type Weigh = fn(&str) -> Result<Ratio, ParseError>;

/// A value that holds for a row: from one of its figures, or else from the radio.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub fact: Option<&'a Fact<'a>>,
    pub factor: Ratio,
}

const TOLERANCE: Weigh = |text| parse::tolerance(text).map(Decibels::factor);
const GAIN: Weigh = |text| parse::gain(text).map(Gain::numeric);
const LOSS: Weigh = |text| parse::loss(text.trim_start_matches('-')).map(|loss| loss.factor().inverse());
const NEARNESS: Weigh = |text| {
    parse::distance(text)
        .map(|distance| (Distance::from_m(1.0) / distance.max(Distance::from_mm(0.001))).squared())
};

/// The worst of `facts` and the radio's own. A cell replaces the radio's; anything else can only make it worse.
fn settle<'a>(
    mut facts: Vec<&'a Fact<'a>>,
    key: &str,
    weigh: Weigh,
    defaults: &Defaults,
    ledger: &mut Ledger,
) -> Option<Setting<'a>> {
    facts.sort_by_key(|fact| {
        (fact.origin, !fact.is_mapped(), !fact.words.has(Word::Directional), !fact.is_in_decibels())
    });
    let of_radio = defaults.texts(key).into_iter().filter_map(|text| weigh(text).ok()).reduce(Ratio::max);
    let replaces = |fact: &&&Fact| {
        fact.origin <= Origin::Continued && fact.role != Role::TestDistance || of_radio.is_none()
    };
    let mut setting = match facts.first().filter(replaces) {
        // One that cannot be read is passed on, so that its error is reported.
        Some(first) if weigh(&first.text).is_err() && first.origin != Origin::Note => {
            return Some(Setting { fact: Some(first), factor: Ratio::ONE });
        }
        Some(first) => weigh(&first.text).ok().map(|factor| Setting { fact: Some(first), factor }),
        None => of_radio.map(|factor| Setting { fact: None, factor }),
    };
    for fact in facts {
        let factor = match weigh(&fact.text) {
            Ok(factor) => factor,
            Err(error) => {
                ledger.unread(fact, &error.problem, &error.hint);
                continue;
            }
        };
        let is_repeated = matches!(fact.origin, Origin::Continued | Origin::Above);
        if is_repeated && of_radio.map_or(fact.origin == Origin::Above, |radio| !is_same(radio, factor)) {
            let warning = Diagnostic::warning(
                "cell-repeated",
                format!("an empty `{key}` below this one may or may not repeat it, and the worse is taken"),
            );
            ledger.add(warning.with_hint("repeat the value, or write / for the radio's own").at(fact.place));
            setting = setting.map(|old| {
                of_radio.filter(|radio| *radio > factor).map_or(old, |factor| Setting { fact: None, factor })
            });
        }
        let is_sibling = |old: &Fact| {
            old.origin == fact.origin
                && (old.origin == Origin::Note
                    || old.chain != fact.chain
                    || label(old) != label(fact)
                    || old.heading_place == fact.heading_place && old.place != fact.place)
        };
        match setting {
            Some(old) if (is_repeated || old.fact.is_some_and(is_sibling)) && factor > old.factor => {}
            Some(old) if !is_more(factor / old.factor, &fact.text) => continue,
            Some(_) => ledger.mismatch(fact, &format!("the `{key}` that its row has otherwise")),
            None => {}
        }
        setting = Some(Setting { fact: Some(fact), factor });
    }
    setting
}

/// What tells a column from its neighbours of the same quantity, such as its channel.
fn label<'a>(fact: &Fact<'a>) -> Option<&'a str> {
    fact.column.map(|(_, column)| column.heading.rest.as_str())
}

fn put(setting: Option<Setting>, key: &'static str, keys: &mut Keys, ledger: &mut Ledger) {
    if let Some(fact) = setting.and_then(|setting| setting.fact) {
        keys.put(
            key,
            if key == "cable_loss" { fact.text.trim_start_matches('-') } else { &fact.text },
            fact.place,
        );
        ledger.used(fact, key);
    }
}

fn in_decibels(factor: Ratio, unit: &str) -> String {
    format!("{} {unit}", exact(round_half_up(factor.decibels().db(), 3)))
}

/// How the row's chains relate, if its words or its radio say.
fn mimo(row: &Row, defaults: &Defaults, keys: &mut Keys) -> Option<Mimo> {
    const KINDS: [(Word, Mimo); 3] = [
        (Word::Correlated, Mimo::Correlated),
        (Word::Uncorrelated, Mimo::Uncorrelated),
        (Word::Cdd, Mimo::Cdd),
    ];
    let kind = |words: crate::tables::Words| KINDS.iter().position(|(word, _)| words.has(*word));
    let own = kind(row.described().words).filter(|_| row.antennas != Antennas::OneAtATime);
    let has_array = chains::count(row).is_some()
        && row.facts.iter().filter(|fact| matches!(fact.chain, Some(Chain::One(_)))).count() > 1;
    let is_directional = row.with(Role::Gain).any(|gain| gain.words.has(Word::Directional))
        || row.with(Role::ArrayGain).next().is_some();
    let own = own.filter(|_| (has_array || defaults.texts("gain").len() > 1) && !is_directional);
    own.into_iter().for_each(|at| keys.put("mimo", MIMO_KINDS[at], row.place));
    own.or(kind(crate::tables::Words::in_text(keys.text("mimo").or(defaults.text("mimo"))?)))
        .map(|at| KINDS[at].1)
}

/// Puts the gain into `keys`, and gives that of all antennas together.
fn gain<'a>(
    row: &'a Row<'a>,
    mimo: Option<Mimo>,
    defaults: &Defaults,
    keys: &mut Keys,
    ledger: &mut Ledger,
) -> Option<Ratio> {
    let is_directional = |fact: &&Fact| fact.words.has(Word::Directional) || fact.chain == Some(Chain::All);
    let is_alone =
        row.antennas == Antennas::OneAtATime && row.with(Role::Gain).any(|fact| !is_directional(&fact));
    let facts: Vec<&Fact> = row.with(Role::Gain).filter(|fact| !(is_alone && is_directional(fact))).collect();
    let has_directional = facts.iter().any(is_directional);
    let listed: Vec<&Fact> = facts
        .iter()
        .copied()
        .filter(|fact| {
            matches!(fact.chain, Some(Chain::One(_))) && fact.is_in_decibels() == facts[0].is_in_decibels()
        })
        .collect();
    let setting = settle(facts, "gain", GAIN, defaults, ledger)?;
    let array = row
        .with(Role::ArrayGain)
        .filter(|_| row.antennas != Antennas::OneAtATime)
        .filter_map(|fact| Some((fact, parse::change(&fact.text).ok()?.factor())));
    if let Some((fact, factor)) = array
        .reduce(|a, b| if b.1 > a.1 { b } else { a })
        .filter(|(_, factor)| !has_directional && *factor > Ratio::ONE)
    {
        keys.put("gain", &in_decibels(setting.factor * factor, "dBi"), fact.place);
        [Some(fact), setting.fact].into_iter().flatten().for_each(|fact| ledger.used(fact, "gain"));
        return Some(setting.factor * factor);
    }
    let is_list = mimo.is_some()
        && listed.len() > 1
        && setting.fact.is_some_and(|fact| fact.chain.is_some())
        && !has_directional
        && row.antennas != Antennas::OneAtATime;
    match is_list {
        true => listed
            .iter()
            .for_each(|fact| put(Some(Setting { fact: Some(fact), ..setting }), "gain", keys, ledger)),
        false => put(Some(setting), "gain", keys, ledger),
    }
    let texts = if setting.fact.is_some() { keys.texts("gain") } else { defaults.texts("gain") };
    let gains: Vec<Gain> = texts.into_iter().filter_map(|text| parse::gain(text).ok()).collect();
    let gains = if gains.len() == 1 { gains.repeat(chains::count(row).unwrap_or(1)) } else { gains };
    Some(
        mimo.filter(|_| gains.len() > 1)
            .map_or(setting.factor, |mimo| mimo.directional_gain(&gains, &mut Trace::off()).numeric()),
    )
}

fn distance<'a>(row: &'a Row<'a>, defaults: &Defaults, keys: &mut Keys, ledger: &mut Ledger) {
    let is_radiated =
        row.facts.iter().any(|fact| matches!(fact.role, Role::Level(level, _) if level != Level::Conducted));
    let has_field = row.facts.iter().any(|fact| matches!(fact.role, Role::Level(Level::Field, _)));
    let has_result = row
        .facts
        .iter()
        .any(|fact| matches!(fact.role, Role::Sar | Role::Other("evaluated" | "measured_sar")));
    let is_of_test_site = |fact: &Fact| {
        let is_far = parse::distance(&fact.text).is_ok_and(|distance| distance >= Distance::from_m(1.0));
        !fact.is_mapped()
            && is_far
            && (has_field
                || is_radiated && (fact.role == Role::TestDistance || ["3 m", "10 m"].contains(&&*fact.text)))
    };
    let facts = row.facts.iter().filter(|fact| matches!(fact.role, Role::Distance | Role::TestDistance));
    let (of_site, facts): (Vec<&Fact>, Vec<&Fact>) = facts.partition(|fact| is_of_test_site(fact));
    of_site.into_iter().for_each(|fact| ledger.reconciled(fact, "it is the distance of the measurement"));
    let setting = settle(facts.clone(), "distance", NEARNESS, defaults, ledger);
    let is_farther = |fact: &&Fact| {
        NEARNESS(&fact.text).is_ok_and(|own| setting.is_some_and(|setting| !is_same(own, setting.factor)))
    };
    match facts
        .into_iter()
        .filter(|fact| fact.role == Role::TestDistance && fact.origin != Origin::Note)
        .find(is_farther)
    {
        // A result holds for the distance at which it was obtained, and for no nearer one.
        Some(fact) if has_result => {
            ledger.doubt(
                fact,
                "is farther than the separation, and its results hold only from there",
                "state that separation, or measure nearer",
            );
            put(Some(Setting { fact: Some(fact), factor: Ratio::ONE }), "distance", keys, ledger);
        }
        Some(fact) => {
            let heading = fact.column.map_or("", |(_, column)| &column.heading.text);
            let hint = format!(
                "if it is the separation, write `columns: {{{heading:?}: distance}}`; if not, {}",
                how_to_ignore(fact)
            );
            ledger.doubt(fact, "is farther than the separation, which is evaluated", hint);
            put(setting, "distance", keys, ledger);
        }
        None => put(setting, "distance", keys, ledger),
    }
}

pub struct Factors<'a> {
    pub tolerance: Option<Setting<'a>>,
    pub duty: Option<Setting<'a>>,
    /// The EIRP for each unit of conducted power, if the gain is known.
    pub radiation: Option<Ratio>,
    /// The gain is worked out from the number of chains, so their total will not do.
    pub prefers_chains: bool,
    /// The row is of a mode with time slots.
    pub has_slots: bool,
    /// Figures in dB that may have to be added to a measurement.
    corrections: Vec<(&'a Fact<'a>, Decibels)>,
    has_gain: bool,
}

/// The figures that were, or should be, added to an instrument's reading.
fn corrections<'a>(row: &'a Row<'a>) -> Vec<(&'a Fact<'a>, Decibels)> {
    let levels: Vec<(&Fact, Power)> = row
        .facts
        .iter()
        .filter(|fact| matches!(fact.role, Role::Level(Level::Conducted, _)))
        .filter_map(|fact| Some((fact, value(fact).ok()?.nominal)))
        .collect();
    // A step down to a time-averaged level, or to the antenna, is no correction.
    let steps = |size: Decibels, upward: bool| {
        let pairs = levels
            .iter()
            .enumerate()
            .flat_map(|(at, first)| levels[at + 1..].iter().map(move |second| second.1 / first.1));
        pairs.into_iter().any(|step| is_same(if upward { step } else { step.inverse() }, size.factor()))
    };
    let is_raw = levels.iter().any(|(fact, _)| fact.words.has(Word::Reading));
    let is_declared =
        levels.iter().any(|(fact, _)| matches!(fact.role, Role::Level(_, stage) if stage.is_declared()));
    let correction = |fact: &'a Fact<'a>| {
        let size = parse::change(&fact.text)
            .ok()
            .filter(|size| size.db() > 0.0 && !fact.is_mapped() && fact.origin != Origin::Note)?;
        let counts_slots =
            whole_slots(size.factor().inverse()).is_some() && row.described().words.has(Word::Slot);
        let is_one = match fact.role {
            Role::Offset => true,
            Role::Duty => !counts_slots && !steps(size, false),
            Role::Loss => is_raw || !is_declared && steps(size, true),
            _ => false,
        };
        is_one.then_some((fact, size))
    };
    row.facts.iter().filter_map(correction).collect()
}

impl<'a> Factors<'a> {
    /// Puts the gain, the loss and the distance into `keys`. The rest waits for the level.
    pub fn settle(row: &'a Row<'a>, defaults: &Defaults, keys: &mut Keys, ledger: &mut Ledger) -> Self {
        let corrections = corrections(row);
        let is_correction = |fact: &Fact| corrections.iter().any(|(other, _)| std::ptr::eq(*other, fact));
        // Only a cell lowers the exposure. A note may tell of the test bench.
        let lowering = |role| {
            row.with(role)
                .filter(|fact| fact.origin == Origin::Cell && !is_correction(fact))
                .collect::<Vec<_>>()
        };
        let mimo = mimo(row, defaults, keys);
        let gain = gain(row, mimo, defaults, keys, ledger);
        let loss = settle(lowering(Role::Loss), "cable_loss", LOSS, defaults, ledger);
        put(loss, "cable_loss", keys, ledger);
        distance(row, defaults, keys, ledger);
        let is_corrected = corrections.iter().any(|(fact, _)| fact.role == Role::Duty);
        let mut duties = lowering(Role::Duty);
        if is_corrected {
            duties.drain(..).for_each(|fact| ledger.reconciled(fact, "the power is corrected to 100 %"));
        } else if !duties.is_empty() || defaults.has("duty_cycle") {
            duties.extend(row.with(Role::Duty).filter(|fact| fact.origin != Origin::Cell));
        }
        let per_antenna =
            row.with(Role::Gain).filter(|fact| matches!(fact.chain, Some(Chain::One(_)))).count() > 1;
        let is_directional = row
            .with(Role::Gain)
            .any(|fact| fact.words.has(Word::Directional) || fact.chain == Some(Chain::All));
        Self {
            tolerance: settle(row.with(Role::Tolerance).collect(), "tolerance", TOLERANCE, defaults, ledger),
            duty: settle(duties, "duty_cycle", duty_share, defaults, ledger),
            radiation: gain.map(|gain| gain * loss.map_or(Ratio::ONE, |loss| loss.factor)),
            prefers_chains: (mimo.is_some() || per_antenna)
                && !is_directional
                && row.with(Role::ArrayGain).next().is_none(),
            has_gain: gain.is_some(),
            has_slots: row.described().words.has(Word::Slot),
            corrections,
        }
    }

    /// Drops a reading that another corrects. Gives what is left to add, which is said to be in doubt.
    pub fn correction(&self, readings: &mut Vec<Reading>, ledger: &mut Ledger) -> Option<Decibels> {
        let sum = self.corrections.iter().map(|(_, size)| size.factor()).reduce(|a, b| a * b)?;
        let all = readings.clone();
        let is_corrected = |raw: &Reading| {
            let steps = all
                .iter()
                .filter(|other| !other.stage.is_declared())
                .filter_map(|other| Some(other.power()? / raw.power()?));
            !raw.stage.is_declared() && steps.into_iter().any(|step| step > Ratio::ONE && is_same(step, sum))
        };
        readings.retain(|reading| !is_corrected(reading));
        let measured = readings
            .iter()
            .filter(|reading| !reading.stage.is_declared())
            .filter_map(Reading::power)
            .reduce(Power::max);
        let declared = readings.first().filter(|first| first.stage.is_declared()).and_then(Reading::power);
        let is_covered =
            measured.zip(declared).is_some_and(|(measured, declared)| measured * sum <= declared);
        let is_in = readings.len() < all.len()
            || is_covered && self.corrections.iter().all(|(fact, _)| fact.role != Role::Offset);
        for (fact, _) in &self.corrections {
            match is_in {
                true => ledger.reconciled(fact, "the power includes it"),
                false => {
                    let heading = fact.column.map_or("", |(_, column)| &column.heading.text);
                    let key = if fact.role == Role::Loss {
                        "cable_loss"
                    } else if fact.role == Role::Duty {
                        "duty_cycle"
                    } else {
                        "tolerance"
                    };
                    let hint = format!(
                        "say what it is, like `columns: {{{heading:?}: {key}}}`; or {}",
                        how_to_ignore(fact)
                    );
                    ledger.doubt(fact, "may be a correction, and is added to the power", hint);
                    ledger.used(fact, "tolerance");
                }
            }
        }
        (!is_in).then(|| sum.decibels())
    }

    /// The tolerance of `chosen`, which is `tolerance` unless it has its own, with any correction on top.
    pub fn put_tolerance(
        &self,
        chosen: &Reading,
        tolerance: Decibels,
        correction: Option<Decibels>,
        keys: &mut Keys,
        ledger: &mut Ledger,
    ) {
        let stated = self.tolerance.and_then(|setting| Some((setting.fact?, setting.factor)));
        let own = value(chosen.lead).ok().and_then(|level| level.tolerance).map(Decibels::factor);
        let wider = stated.filter(|(fact, factor)| own.is_some_and(|own| is_more(*factor / own, &fact.text)));
        wider.into_iter().for_each(|(fact, _)| ledger.mismatch(fact, "the tolerance of its row's level"));
        let is_unreadable = stated.is_some_and(|(fact, _)| TOLERANCE(&fact.text).is_err());
        if wider.is_none() && correction.is_none() {
            return match stated {
                Some((fact, factor)) if tolerance.db() == 0.0 && (factor > Ratio::ONE || own.is_some()) => {
                    ledger.reconciled(fact, "the power includes it")
                }
                Some(_) if own.is_none() || is_unreadable => put(self.tolerance, "tolerance", keys, ledger),
                _ => {}
            };
        }
        let widest = wider.map(|(_, factor)| factor).or(own).unwrap_or(tolerance.factor());
        if own.is_some() && chosen.level != Level::Field {
            let nominal = |text: &str| {
                parse::power_with_tolerance(text)
                    .map_or(text.to_owned(), |level| in_decibels(level.nominal / Power::from_mw(1.0), "dBm"))
            };
            keys.rewrite(&["power", "eirp", "erp"], nominal);
        }
        keys.put(
            "tolerance",
            &in_decibels(widest * correction.unwrap_or_default().factor(), "dB"),
            chosen.lead.place,
        );
    }

    /// For a row whose level is its radio's.
    pub fn put_alone(&self, keys: &mut Keys, ledger: &mut Ledger) {
        put(self.tolerance, "tolerance", keys, ledger);
        if let Some((fact, share)) = self.duty.and_then(|duty| Some((duty.fact?, duty.factor))) {
            put_share(fact, share, true, keys, ledger);
        }
    }

    /// Where nothing states the gain, a radiated level beside a conducted one does.
    pub fn put_implied_gain(
        &self,
        readings: &[Reading],
        chosen: &Reading,
        duty: Ratio,
        keys: &mut Keys,
        ledger: &mut Ledger,
    ) {
        if self.has_gain || !chosen.is_conducted() {
            return;
        }
        let conducted = readings
            .iter()
            .filter(|reading| reading.is_conducted())
            .filter_map(Reading::power)
            .reduce(Power::min);
        let radiated = readings
            .iter()
            .filter(|reading| !reading.is_conducted())
            .filter_map(|reading| Some((reading.lead, reading.power()?)));
        if let Some(((fact, eirp), conducted)) =
            radiated.reduce(|a, b| if b.1 > a.1 { b } else { a }).zip(conducted)
        {
            if duty < Ratio::ONE {
                ledger.doubt(
                    fact,
                    "gives the gain, and is taken to have the duty cycle in it",
                    "state the gain",
                );
            }
            keys.put("gain", &in_decibels(eirp / conducted / duty, "dBi"), fact.place);
            ledger.used(fact, "gain");
        }
    }
}

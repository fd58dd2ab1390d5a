//! A row's levels as readings of its power: one for each column, or for each set of chains or channels.

use super::chains;
use super::keys::Defaults;
use super::ledger::Ledger;
use super::row::{Antennas, Fact, Row};
use crate::tables::{Chain, Level, Origin, Role, Stage, Word, Words};
use crate::units::parse::{self, ParseError, Toleranced};
use crate::units::{Decibels, Power};

/// The words that make two levels of one stage different quantities.
const QUALIFIERS: &[Word] = &[Word::Peak, Word::Average, Word::TimeAveraged, Word::Siso, Word::Reading];

#[derive(Clone)]
pub struct Reading<'a> {
    pub level: Level,
    pub stage: Stage,
    pub lead: &'a Fact<'a>,
    /// One for each chain that is on.
    pub parts: Vec<&'a Fact<'a>>,
}

/// A level as a power: conducted, or else EIRP.
pub fn value(fact: &Fact) -> Result<Toleranced<Power>, ParseError> {
    let radiated = |level: Toleranced<Power>| Toleranced { nominal: level.nominal.erp_to_eirp(), ..level };
    match fact.role {
        Role::Level(Level::Field, _) => parse::field_reading(&fact.text)
            .map(|field| Toleranced { nominal: field.nominal.eirp(), tolerance: field.tolerance }),
        Role::Level(Level::Erp, _) => parse::power_with_tolerance(&fact.text).map(radiated),
        _ => parse::power_with_tolerance(&fact.text),
    }
}

pub fn top(fact: &Fact, tolerance: Decibels) -> Option<Power> {
    value(fact).ok().map(|level| level.nominal + level.tolerance.unwrap_or(tolerance))
}

impl<'a> Reading<'a> {
    /// All chains at the top of their own tolerance, or else of this one.
    pub fn with(&self, tolerance: Decibels) -> Option<Power> {
        self.parts.iter().map(|part| top(part, tolerance)).sum()
    }

    pub fn power(&self) -> Option<Power> {
        self.with(Decibels::default())
    }

    pub fn says(&self, word: Word) -> bool {
        self.lead.words.has(word)
    }

    pub fn is_time_averaged(&self) -> bool {
        self.says(Word::TimeAveraged)
    }

    pub fn is_conducted(&self) -> bool {
        self.level == Level::Conducted
    }

    pub fn has_own_tolerance(&self) -> bool {
        self.parts.iter().any(|part| value(part).is_ok_and(|level| level.tolerance.is_some()))
    }

    pub fn position(&self) -> usize {
        self.lead.column.map_or(usize::MAX, |(number, _)| number)
    }

    fn new(parts: Vec<&'a Fact<'a>>) -> Option<Self> {
        let lead = *parts.first()?;
        let Role::Level(level, stage) = lead.role else { return None };
        Some(Self { level, stage, lead, parts })
    }
}

/// The highest of `facts`, or one that cannot be read, so that it is not passed over.
fn highest<'a>(facts: impl Iterator<Item = &'a Fact<'a>>) -> Option<&'a Fact<'a>> {
    let size = |fact: &Fact| top(fact, Decibels::default()).map_or(f64::INFINITY, Power::mw);
    facts.reduce(|best, next| if size(next) > size(best) { next } else { best })
}

/// Sorts the levels into series, each of one quantity, whose members differ in their chain or their channel.
fn series<'a>(row: &'a Row<'a>) -> Vec<Vec<&'a Fact<'a>>> {
    let kind = |fact: &Fact| {
        (
            fact.role,
            fact.words.only(QUALIFIERS),
            fact.is_in_decibels(),
            fact.origin == Origin::Note,
            fact.is_mapped(),
        )
    };
    let label = |fact: &'a Fact<'a>| {
        let heading = fact.column.map(|(_, column)| &column.heading);
        (
            &fact.chain,
            heading.map(|heading| (&heading.rest, &heading.figures, heading.words.only(&[Word::Name]))),
        )
    };
    let mut all: Vec<Vec<&Fact>> = Vec::new();
    for fact in row.facts.iter().filter(|fact| matches!(fact.role, Role::Level(..))) {
        let fits = |series: &&mut Vec<&'a Fact<'a>>| {
            kind(series[0]) == kind(fact) && series.iter().all(|member| label(member) != label(fact))
        };
        match all.iter_mut().find(fits) {
            Some(series) => series.push(fact),
            None => all.push(vec![fact]),
        }
    }
    all
}

/// How many times a level that is stated for one chain counts.
fn repeats(fact: &Fact, row: &Row, defaults: &Defaults, ledger: &mut Ledger) -> usize {
    let is_conducted = matches!(fact.role, Role::Level(Level::Conducted, _));
    let is_counted =
        row.with(Role::ChainCount).any(|count| count.text.parse::<u8>().is_ok_and(|count| count > 1));
    if row.antennas == Antennas::OneAtATime || fact.words.has(Word::Total) || !is_conducted {
        return 1;
    }
    let count = chains::count(row).or(Some(defaults.texts("gain").len()).filter(|count| *count > 1));
    let is_per_chain = fact.words.has(Word::PerChain)
        || matches!(fact.chain, Some(Chain::One(_))) && row.antennas == Antennas::Together && count.is_some();
    match (is_per_chain, count) {
        (true, None) => {
            ledger.doubt(
                fact,
                "is for one chain, and two are assumed",
                "write their number in the mode's name, like 4TX, or SISO",
            );
            2
        }
        (true, Some(count)) => count,
        (false, Some(count)) if is_counted && fact.chain.is_none() && !fact.is_mapped() => {
            ledger.doubt(
                fact,
                "may be for one chain or for all, and is taken for one",
                "write Total or Per chain in its heading",
            );
            count
        }
        (false, _) => 1,
    }
}

/// Every reading of the row's power.
pub fn readings<'a>(row: &'a Row<'a>, defaults: &Defaults, ledger: &mut Ledger) -> Vec<Reading<'a>> {
    let mut readings = Vec::new();
    for series in series(row) {
        let of = |chain: Option<&Chain>| {
            highest(series.iter().copied().filter(|fact| fact.chain.as_ref() == chain))
        };
        let mut chains: Vec<&Fact> = Vec::new();
        for fact in series.iter().filter(|fact| matches!(fact.chain, Some(Chain::One(_)))) {
            chains.extend(
                of(fact.chain.as_ref()).filter(|_| chains.iter().all(|known| known.chain != fact.chain)),
            );
        }
        let are_added =
            row.antennas == Antennas::Together && chains.len() > 1 && !chains[0].words.has(Word::Siso);
        let (total, plain) = (of(Some(&Chain::All)), of(None));
        let mut alone = |fact: &'a Fact<'a>| {
            vec![fact; if fact.words.has(Word::Siso) { 1 } else { repeats(fact, row, defaults, ledger) }]
        };
        let chains = match highest(chains.iter().copied()) {
            Some(fact) if !are_added && total.is_none() => alone(fact),
            Some(fact) if !are_added => vec![fact],
            _ => chains,
        };
        let sets = [plain.map(alone).unwrap_or_default(), total.into_iter().collect(), chains];

        readings.extend(sets.into_iter().filter_map(Reading::new));
    }
    readings
}

/// A declared level under the sum of the chains that were measured is that of one chain.
pub fn spread_over_chains(readings: &mut [Reading], tolerance: Decibels) {
    let summed = readings
        .iter()
        .filter(|reading| reading.parts.len() > 1 && reading.is_conducted() && !reading.stage.is_declared());
    let Some((count, sum, qualifiers)) =
        summed.filter_map(|reading| Some((reading.parts.len(), reading.power()?, reading.lead.words))).next()
    else {
        return;
    };
    let is_alike = |words: Words| {
        words.only(&[Word::TimeAveraged, Word::Peak]) == qualifiers.only(&[Word::TimeAveraged, Word::Peak])
    };
    for reading in readings.iter_mut().filter(|reading| reading.stage.is_declared() && reading.is_conducted())
    {
        let tolerance = if reading.stage == Stage::Maximum { Decibels::default() } else { tolerance };
        let is_under = reading
            .with(tolerance)
            .is_some_and(|power| super::ledger::is_more(sum / power, &reading.lead.text));
        if reading.parts.len() == 1
            && reading.lead.chain.is_none()
            && is_under
            && is_alike(reading.lead.words)
        {
            reading.parts = vec![reading.lead; count];
        }
    }
}

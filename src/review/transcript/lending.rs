//! Where a source finds the inputs that it lacks: in another table's row for it, or in the prose of its
//! section and its radio.

use super::label::{Role, Stage};
use super::measure::{Kind, Measure};
use super::mention::{Id, Mention};
use super::outline::Outline;
use super::source::{Borrowed, Origin, Reading, Source, Standing};
use super::topic::Topic;
use crate::tables::Word;
use std::collections::HashMap;

/// Stands for every power and field strength.
const LEVEL: Role = Role::Power(Stage::Plain);
/// What may be borrowed, each with the words that declare it for the whole device.
const LENT: [(Role, &[Word]); 8] = [
    (Role::Frequency, &[Word::Frequency, Word::Band, Word::Channel]),
    (Role::Distance, &[Word::Distance, Word::Link, Word::Filler]),
    (Role::Gain, &[Word::Gain, Word::Antenna]),
    (Role::Tolerance, &[Word::Tolerance, Word::TuneUp]),
    (Role::Duty, &[Word::Duty]),
    (Role::Loss, &[Word::Loss]),
    (Role::Limit, &[]),
    (LEVEL, &[Word::Power, Word::Eirp, Word::Erp, Word::TuneUp]),
];
/// How many figures of a role are looked at on each side of a source, and how many are kept.
const REACH: usize = 60;
const MOST_LENT: usize = 16;

fn class(role: Role) -> Role {
    if role.is_level() { LEVEL } else { role }
}

pub struct Lender<'a> {
    mentions: &'a [Mention],
    outline: &'a Outline,
    supplied: &'a [Id],
    /// By role, each with the part that it stands in.
    offers: HashMap<Role, Vec<(usize, Id, std::rc::Rc<Topic>)>>,
    /// The parts that hold results.
    results: Vec<usize>,
    /// The rows of tables, each with its part.
    rows: Vec<(usize, Source)>,
    by_name: HashMap<String, Vec<usize>>,
}

impl<'a> Lender<'a> {
    pub fn new(
        parts: &[Vec<Reading>],
        mentions: &'a [Mention],
        outline: &'a Outline,
        supplied: &'a [Id],
    ) -> Self {
        let (offers, by_name) = (HashMap::new(), HashMap::new());
        let mut lender =
            Self { mentions, outline, supplied, offers, results: Vec::new(), rows: Vec::new(), by_name };
        for (part, readings) in parts.iter().enumerate() {
            let sources = || readings.iter().flat_map(|reading| &reading.sources);
            if sources().any(|source| lender.has_result(source)) {
                lender.results.push(part);
            }
            let sure = readings.iter().take(1).filter(|reading| reading.standing == Standing::Sure);
            sure.flat_map(|reading| &reading.sources).for_each(|source| lender.offer(part, source));
        }
        lender
    }

    fn figures(&self, source: &Source) -> impl Iterator<Item = &'a Mention> {
        let mentions = self.mentions;
        source.figures.iter().map(move |&id| &mentions[id])
    }

    fn has_result(&self, source: &Source) -> bool {
        let has_level = self.figures(source).any(|mention| mention.role.is_level());
        self.figures(source).any(|mention| match mention.role {
            Role::Limit => {
                has_level && mention.kind() == Kind::Power && mention.stated && !mention.is_service_limit()
            }
            role => matches!(role, Role::Value | Role::LeastDistance | Role::Ratio),
        })
    }

    fn topic(&self, source: &Source) -> Topic {
        let frequencies = self.figures(source).filter(|mention| mention.role == Role::Frequency);
        let mut topic = Topic::new(&source.name(), frequencies.map(Mention::band).collect());
        if let Some(result) =
            self.figures(source).find(|mention| !source.is_row && mention.role == Role::Value)
        {
            topic.families.clone_from(&result.topic.families);
        }
        topic
    }

    /// A row of results keeps its inputs to itself, but for its distance.
    fn offer(&mut self, part: usize, source: &Source) {
        let is_closed = source.is_row && self.has_result(source);
        let of_row = (source.is_row && !is_closed).then(|| std::rc::Rc::new(self.topic(source)));
        for (at, &id) in source.figures.iter().enumerate() {
            let mention = &self.mentions[id];
            let measures_field =
                mention.unit == Measure::M && at > 0 && self.mentions[id - 1].role == Role::FieldStrength;
            if (!is_closed || mention.role == Role::Distance) && !measures_field {
                let topic = of_row.clone().unwrap_or_else(|| mention.topic.clone());
                self.offers.entry(class(mention.role)).or_default().push((part, id, topic));
            }
        }
        if source.is_row {
            self.by_name.entry(source.key()).or_default().push(self.rows.len());
            self.rows.push((part, source.clone()));
        }
    }

    /// The rows of the nearest earlier table that are for the same source: by name, or else by frequency.
    fn linked(&self, part: usize, source: &Source) -> Vec<&Source> {
        let band = |source: &Source| {
            self.figures(source).find(|mention| mention.role == Role::Frequency).map(Mention::band)
        };
        let earlier = self.rows.partition_point(|(own, _)| *own < part);
        let named =
            self.by_name.get(&source.key()).filter(|_| !source.name().is_empty()).into_iter().flatten();
        let named = named.rev().skip_while(|&&at| at >= earlier).take(REACH).map(|&at| &self.rows[at]);
        let named = named.filter(|(_, row)| {
            band(row).zip(band(source)).is_none_or(|(a, b)| a.contains(b.low) || b.contains(a.low))
        });
        let is_akin = |row: &Source| self.topic(row).kinship(&self.topic(source)).is_some();
        let alike = self.rows[..earlier].iter().rev().take(4 * REACH);
        let alike =
            alike.filter(|(_, row)| band(source).is_some() && band(row) == band(source) && is_akin(row));
        let mut rows: Vec<&(usize, Source)> = named.collect();
        if rows.is_empty() {
            rows = alike.collect();
        }
        rows.retain(|(_, row)| {
            self.figures(row).any(|mention| mention.role.is_level() || mention.role == Role::Gain)
        });
        rows.iter().take_while(|(own, _)| *own == rows[0].0).take(MOST_LENT).map(|(_, row)| row).collect()
    }

    fn origin(
        &self,
        part: usize,
        source: &Source,
        (other, id): (usize, Id),
        declaring: &[Word],
    ) -> Option<Origin> {
        let mention = &self.mentions[id];
        let section = |mention: &Mention| self.outline.at(mention.line()).section;
        let is_in_section =
            self.figures(source).next().is_some_and(|first| section(first) == section(mention));
        let is_declared =
            mention.label.has(declaring) || mention.in_table || !mention.topic.families.is_empty();
        let between = self.results.partition_point(|&at| at < other.max(part))
            - self.results.partition_point(|&at| at <= other.min(part));
        let is_adjacent = between == 0 && self.results.binary_search(&other).is_err();
        match (is_in_section, is_adjacent) {
            (true, true) => Some(if other < part { Origin::Before } else { Origin::After }),
            (true, false) => Some(Origin::Declared),
            (false, _) => is_declared.then_some(Origin::Declared),
        }
    }

    fn in_prose(&self, part: usize, source: &Source, (role, declaring): (Role, &[Word])) -> Vec<Borrowed> {
        let Some(offers) = self.offers.get(&role) else { return Vec::new() };
        let before = &offers[..offers.partition_point(|offer| offer.0 < part)];
        let after = &offers[offers.partition_point(|offer| offer.0 <= part)..];
        let (topic, mut found) = (self.topic(source), Vec::new());
        for (other, id, about) in before.iter().rev().take(REACH).chain(after.iter().take(REACH)) {
            let kinship = about.kinship(&topic).or((role == Role::Distance).then_some(0));
            let origin = self.origin(part, source, (*other, *id), declaring);
            found
                .extend(kinship.zip(origin).map(|(kinship, origin)| (kinship, Borrowed { id: *id, origin })));
        }
        // A figure for this very technology outranks one that names none, unless that stands right beside it.
        let closest = found
            .iter()
            .map(|(kinship, _)| *kinship)
            .max()
            .filter(|_| role != Role::Distance && role != LEVEL);
        found.retain(|(kinship, lent)| {
            closest.is_none_or(|closest| *kinship == closest) || lent.origin < Origin::Declared
        });
        found.sort_by_key(|(kinship, lent)| (lent.origin, std::cmp::Reverse(*kinship)));
        let mut kept: Vec<Borrowed> = Vec::new();
        for (_, lent) in found {
            let (new, same) = (&self.mentions[lent.id], |a: &Mention, b: &Mention| {
                a.printed() == b.printed() && a.unit == b.unit
            });
            if kept.len() < MOST_LENT
                && (role == LEVEL || !kept.iter().any(|old| same(&self.mentions[old.id], new)))
            {
                kept.push(lent);
            }
        }
        kept
    }

    pub fn lend(&self, part: usize, source: &mut Source) {
        let linked =
            if source.is_row && !self.outline.is_ours { self.linked(part, source) } else { Vec::new() };
        let mut borrowed = Vec::new();
        for (role, declaring) in LENT {
            let is_wanted = |id: &Id| class(self.mentions[*id].role) == role;
            let has_own = source.figures.iter().any(is_wanted);
            // A table of powers may lead to the next, which then starts from its last column.
            let rows = linked.iter().filter(|row| !has_own || role == LEVEL && !self.has_result(row));
            let lent = |origin| move |id| Borrowed { id, origin };
            let count = borrowed.len();
            borrowed.extend(
                rows.flat_map(|row| row.figures.iter().copied().filter(is_wanted)).map(lent(Origin::Linked)),
            );
            // Prose is full of distances, and a passage's own may not be the separation.
            // The power of a worked line should be one that was stated before it.
            let is_put_in = role == LEVEL
                && self.figures(source).all(|mention| !mention.role.is_level() || mention.given);
            if borrowed.len() == count
                && (!has_own || (role == Role::Distance || is_put_in) && !source.is_row)
            {
                borrowed.extend(self.supplied.iter().copied().filter(is_wanted).map(lent(Origin::Supplied)));
                if borrowed.len() == count && !self.outline.is_ours {
                    borrowed.extend(self.in_prose(part, source, (role, declaring)));
                }
            }
        }
        source.borrowed = borrowed;
    }
}

//! What a report's lines say besides figures: their sections, the rules that they cite, and their verdict.

use super::measure::Measure;
use super::mention::Mention;
use super::source::Verdict;
use crate::review::read::{Block, Document, Piece};
use crate::rules::{
    Body, Conditions, IsedDistance, Method, Options, Population, RULE_SETS, RuleSet, SarExclusionPower,
};
use crate::tables::{Word, Words};

/// This many lines after the last word on exposure, a report is on something else.
const EXPOSURE_REACH: usize = 120;

/// The FCC's three thresholds on power, each with what a report that uses it is bound to say.
const THRESHOLDS: [(Method, Word); 3] = [
    (Method::SarExclusion, Word::SarExclusion),
    (Method::SarThreshold, Word::SarThreshold),
    (Method::ErpThreshold, Word::ErpThreshold),
];

#[derive(Debug, Clone, Copy, Default)]
pub struct Place {
    pub words: Words,
    pub section: usize,
    /// Its section is on another test, or on uncertainty.
    pub is_foreign: bool,
    /// Nothing near it speaks of exposure, though the report does elsewhere.
    pub is_remote: bool,
}

#[derive(Debug, Default)]
pub struct Outline {
    /// One for each line.
    places: Vec<Place>,
    pub words: Words,
    /// It was written by this program, which rounds for print only.
    pub is_ours: bool,
    /// Each line that cites a rule set. Another lab's report cites all of a market's at once.
    citations: Vec<(usize, &'static RuleSet)>,
    /// Every rule set that is cited, or all if none is. An edition that is named comes before its fellows.
    cited: Vec<&'static RuleSet>,
    /// Each line at which a report of ours on both populations turns to one.
    chapters: Vec<(usize, Population)>,
    /// The options that a report of ours notes.
    interpolates: bool,
    compares_higher_power: bool,
    pub may_reflect_fully: bool,
}

const CHAPTERS: [(&str, Population); 2] = [
    ("this chapter is for the general", Population::General),
    ("this chapter is for workers", Population::Occupational),
];

/// In lower case, with one space for each run of marks, and one at each end.
fn spaced(text: &str) -> String {
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.fold(" ".to_owned(), |all, word| all + &word.to_lowercase() + " ")
}

fn has_phrase(spaced: &str, phrases: &[&str]) -> bool {
    let is_whole = |(at, phrase): (usize, &str)| {
        spaced[..at].ends_with(' ') && spaced[at + phrase.len()..].starts_with(' ')
    };
    phrases.iter().any(|phrase| spaced.match_indices(phrase).any(is_whole))
}

/// Text keeps no styles, but a heading there still has its number.
fn is_heading(piece: &Piece) -> bool {
    let Some((number, title)) = piece.text.split_once(' ') else { return piece.is_heading };
    let is_numbered = number.len() < 8 && number.chars().all(|c| c.is_ascii_digit() || c == '.');
    let is_title = title.len() < 70
        && title.trim().starts_with(char::is_uppercase)
        && !title.contains([':', '='])
        && !title.ends_with('.');
    piece.is_heading || is_numbered && is_title
}

fn places(document: &Document) -> Vec<Place> {
    let mut starts = vec![false; document.lines.len()];
    for block in &document.blocks {
        if let Block::Prose(piece) = block {
            starts.get_mut(piece.line).into_iter().for_each(|start| *start = is_heading(piece));
        }
    }
    // What stands behind an empty tick box is not said.
    let ticked = |text: &str| {
        text.split('☐')
            .enumerate()
            .map(
                |(at, part)| {
                    if at == 0 { part } else { part.find(['☒', '☑']).map_or("", |from| &part[from..]) }
                },
            )
            .collect::<String>()
    };
    let words: Vec<Words> = document.lines.iter().map(|line| Words::in_report(&ticked(&line.text))).collect();
    let is_long = words.len() > 2 * EXPOSURE_REACH && words.iter().any(|words| words.has(Word::Exposure));
    let (mut place, mut since) = (Place::default(), EXPOSURE_REACH);
    let next = |(words, starts): (Words, bool)| {
        since = if words.has(Word::Exposure) { 0 } else { since + 1 };
        let is_foreign = since > 0 && if starts { words.has(Word::OtherTest) } else { place.is_foreign };
        place = Place {
            words,
            section: place.section + usize::from(starts),
            is_foreign,
            is_remote: is_long && since > EXPOSURE_REACH,
        };
        place
    };
    words.into_iter().zip(starts).map(next).collect()
}

impl Outline {
    pub fn new(document: &Document) -> Self {
        let lines: Vec<String> = document
            .lines
            .iter()
            .map(|line| spaced(&line.text.replace("IC:", "")).replace(" fcc id ", " "))
            .collect();
        let text = lines.concat().replace("  ", " ");
        let (is_ours, titles) =
            (text.contains("calculated with rfexpo"), RULE_SETS.map(|rules| spaced(rules.title)));
        let mut citations = Vec::new();
        for (at, line) in lines.iter().enumerate() {
            let cites = |(rules, title): &(&RuleSet, &String)| {
                if is_ours { line.contains(*title) } else { has_phrase(line, rules.cited.market) }
            };
            citations
                .extend(RULE_SETS.into_iter().zip(&titles).rev().filter(cites).map(|(rules, _)| (at, rules)));
        }
        let is_cited = |rules: &&RuleSet| {
            citations.is_empty() || citations.iter().any(|(_, cited)| cited.id == rules.id)
        };
        let mut cited: Vec<&RuleSet> = RULE_SETS.into_iter().filter(is_cited).collect();
        let market = |rules: &RuleSet| RULE_SETS.iter().position(|first| first.is_akin(rules));
        cited.sort_by_key(|rules| (market(rules), !has_phrase(&text, rules.cited.edition)));
        let mut places = places(document);
        places
            .iter_mut()
            .filter(|_| is_ours)
            .for_each(|place| (place.is_foreign, place.is_remote) = (false, false));
        let mut words = places.iter().fold(Words::default(), |all, place| all.and(place.words));
        if is_ours && !text.contains("occupational controlled") {
            words = words.without(&[Word::Occupational]);
        }
        let chapter = |(at, line): (usize, &String)| {
            CHAPTERS
                .iter()
                .find(|(phrase, _)| is_ours && line.contains(phrase))
                .map(|&(_, population)| (at, population))
        };
        let chapters = lines.iter().enumerate().filter_map(chapter).collect();
        let interpolates = text.contains("interpolated between its distance");
        Self {
            places,
            words,
            is_ours,
            citations,
            cited,
            chapters,
            interpolates,
            may_reflect_fully: text.contains("or 4 below"),
            compares_higher_power: text.contains("applied to the higher of"),
        }
    }

    pub fn at(&self, line: usize) -> Place {
        self.places.get(line).copied().unwrap_or_default()
    }

    pub fn says(&self, word: Word) -> bool {
        self.words.has(word)
    }

    /// The lines that have `word`.
    pub fn lines_with(&self, word: Word) -> impl DoubleEndedIterator<Item = (usize, Words)> {
        self.places.iter().map(|place| place.words).enumerate().filter(move |(_, words)| words.has(word))
    }

    pub fn cites(&self, rules: &RuleSet) -> bool {
        self.citations.iter().any(|(_, cited)| cited.id == rules.id)
    }

    /// A threshold is ruled out where the text has no sign of it, and has of another.
    pub fn may_use(&self, method: Method) -> bool {
        let is_named =
            |wanted: Method| THRESHOLDS.iter().any(|(own, sign)| *own == wanted && self.says(*sign));
        // A report may cite the newer rules as a whole, and then use either of their thresholds.
        let is_implied =
            self.cited.first().is_some_and(|rules| self.cites(rules) && rules.method(method).is_some())
                && !is_named(Method::SarThreshold)
                && !is_named(Method::ErpThreshold);
        self.is_ours
            || THRESHOLDS.iter().all(|(own, _)| *own != method)
            || THRESHOLDS.iter().all(|(own, _)| !is_named(*own))
            || is_named(method)
            || is_implied
    }

    /// The rule sets that a figure may be under, the likeliest first.
    pub fn rule_sets(&self, mention: &Mention) -> Vec<&'static RuleSet> {
        let before =
            self.citations[..self.citations.partition_point(|&(line, _)| line <= mention.line())].last();
        let is_named = |rules: &&RuleSet| {
            mention.in_table && rules.cited.market.iter().any(|word| mention.label.says(word))
        };
        let named: Vec<&RuleSet> =
            self.cited.iter().copied().chain(RULE_SETS).filter(is_named).take(2).collect();
        let mut sets = self.cited.clone();
        match before {
            Some(&(_, rules)) if self.is_ours => return vec![rules],
            _ if !named.is_empty() => return named,
            // Only the ICNIRP family of rules is in the habit of V/m.
            None if mention.unit == Measure::V_M => {
                sets.sort_by_key(|rules| rules.method(Method::LowPower).is_none())
            }
            _ => sets.sort_by_key(|rules| before.is_some_and(|(_, cited)| !cited.is_akin(rules))),
        }
        sets
    }

    /// Whether the chapter of `mention`, if it is for one population of two, is for this one.
    pub fn may_be_for(&self, mention: &Mention, population: Population) -> bool {
        self.chapters
            .iter()
            .rfind(|(line, _)| *line <= mention.line())
            .is_none_or(|(_, own)| *own == population)
    }

    /// Whether the text puts workers' limits to use, and does not only quote them beside the public's.
    pub fn is_for_workers(&self) -> bool {
        let applies = |(_, words): (usize, Words)| !words.has_any(&[Word::Public, Word::LimitSign]);
        self.says(Word::Occupational)
            && (self.is_ours || !self.says(Word::Public) || self.lines_with(Word::Occupational).any(applies))
    }

    /// Every reading of the exposure that the document leaves open.
    pub fn variants(&self) -> Vec<(Conditions, Body)> {
        let workers = self.says(Word::Occupational) || !self.chapters.is_empty();
        let populations = [
            (Population::General, !(self.is_ours && workers && self.chapters.is_empty())),
            (Population::Occupational, workers),
        ];
        let between = self.interpolates;
        let distances = [
            (IsedDistance::Column, !(self.is_ours && between)),
            (IsedDistance::Interpolate, between || !self.is_ours),
        ];
        let bodies = [
            (Body::HeadBody, true),
            (Body::Extremity, self.says(Word::Extremity) || self.says(Word::OnALimb)),
        ];
        let sar_exclusion_power =
            if self.compares_higher_power { SarExclusionPower::Higher } else { SarExclusionPower::Conducted };
        let mut variants = Vec::new();
        for (population, _) in populations.into_iter().filter(|open| open.1) {
            for (ised_distance, _) in distances.into_iter().filter(|open| open.1) {
                let options = Options { ised_distance, sar_exclusion_power, ..Options::default() };
                let conditions = Conditions { population, options, ..Conditions::default() };
                variants.extend(bodies.iter().filter(|open| open.1).map(|(body, _)| (conditions, *body)));
            }
        }
        variants
    }

    /// The verdict on the whole device, from the prose after line `from`. A word of failure outweighs any other.
    pub fn conclusion(&self, document: &Document, from: usize) -> Option<Verdict> {
        let prose = || {
            let pieces = document
                .blocks
                .iter()
                .filter_map(|block| if let Block::Prose(piece) = block { Some(piece) } else { None });
            pieces.filter(move |piece| {
                piece.line >= from && !self.at(piece.line).is_foreign && !self.at(piece.line).is_remote
            })
        };
        let says =
            |words: Words, word| words.has(word) && !words.has_any(&[Word::Condition, Word::Averaging]);
        let with = |word| prose().find(|piece| says(self.at(piece.line).words, word));
        let (piece, passes) =
            with(Word::Fails).map(|piece| (piece, false)).or(with(Word::Passes).map(|piece| (piece, true)))?;
        let text = if passes { "pass" } else { "does not pass" };
        Some(Verdict { passes, text: text.to_owned(), spot: piece.spot(0..piece.text.len()) })
    }
}

//! The text of a heading, taken apart: its words, its unit, its chain, and what is left.

use super::cell::Dimension;
use super::figures::figures;
use super::vocabulary::Word;
use super::words::{Phrase, Words, phrases};

/// Words that tell one column from its neighbour of the same quantity.
const DISTINGUISHING: &[Word] =
    &[Word::Band, Word::Channel, Word::Low, Word::Middle, Word::High, Word::Slot, Word::OneChain];
/// No product has more.
const MOST_CHAINS: usize = 64;

/// Which of a radio's antennas a figure is for.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Chain {
    One(String),
    All,
}

#[derive(Debug, Clone, Default)]
pub struct Heading {
    pub text: String,
    /// The text of each row of the header, from the top.
    pub tiers: Vec<String>,
    pub words: Words,
    /// As it may follow a number.
    pub unit: Option<String>,
    /// Its own figures, such as the 3 m of "Field strength at 3 m".
    pub figures: Vec<String>,
    pub chain: Option<Chain>,
    /// The number of chains that it names, as "2TX" does.
    pub chains: Option<usize>,
    /// What is left without the words of the quantity, such as "band 2" or "qpsk".
    pub rest: String,
    /// Every word of it is in the vocabulary.
    pub is_known: bool,
}

/// Takes the unit out of `text`: from brackets, after a slash or an underscore, or as a word of its own.
fn take_unit(text: &str) -> (String, Option<String>) {
    let (mut words, mut unit) = (Vec::new(), None);
    for (index, group) in text.split(['(', ')', '[', ']', '【', '】']).enumerate() {
        if index % 2 == 1 && Dimension::of(group.trim()).is_some() {
            unit = Some(group.trim());
            continue;
        }
        let parts: Vec<&str> =
            group.split([' ', '_', ',', '@', '=', ':', '\n']).filter(|part| !part.is_empty()).collect();
        for (at, part) in parts.iter().enumerate() {
            let mut tails = [("", *part)]
                .into_iter()
                .chain(part.rmatch_indices('/').map(|(at, _)| (&part[..at], &part[at + 1..])));
            // A lone letter is a unit only at the end: "W" also stands for "with".
            let is_unit =
                |tail: &str| tail != "in" && (tail.len() > 1 || tail == "%" || at + 1 == parts.len());
            match tails.find(|(_, tail)| is_unit(tail) && Dimension::of(tail).is_some()) {
                Some((name, tail)) => {
                    unit = Some(tail);
                    words.push(name);
                }
                None => words.push(part),
            }
        }
    }
    (words.join(" "), unit.map(str::to_owned))
}

/// Takes out the phrases that name a chain, as "Ant 1", "Chain A", "Aux" or "Ant 1+2" do.
fn take_chain(phrases: &mut Vec<Phrase>) -> Option<Chain> {
    let is_id = |phrase: &Phrase| {
        phrase.number().is_some_and(|id| id < 20) || matches!(&*phrase.text, "a" | "b" | "c" | "d")
    };
    let is_noun = |phrase: &Phrase| phrase.words.has_any(&[Word::Antenna, Word::Chain]);
    let numbered = phrases.windows(2).position(|pair| is_noun(&pair[0]) && is_id(&pair[1]));
    let last_of_gain = phrases
        .len()
        .checked_sub(2)
        .filter(|&at| phrases[at].words.has(Word::Gain) && is_id(&phrases[at + 1]));
    if let Some(at) =
        numbered.or(last_of_gain).filter(|_| !phrases.iter().any(|phrase| phrase.words.has(Word::Slot)))
    {
        let id = phrases.remove(at + 1).text;
        let is_sum = phrases.get(at + 1).is_some_and(|next| next.text == "+");
        phrases.retain(|phrase| !is_sum || phrase.text != "+" && !is_id(phrase));
        return Some(if is_sum { Chain::All } else { Chain::One(id) });
    }
    let named = |word| phrases.iter().find(|phrase| phrase.words.has(word)).map(|phrase| phrase.text.clone());
    match (named(Word::Main), named(Word::Auxiliary)) {
        (Some(_), Some(_)) => Some(Chain::All),
        (main, auxiliary) => main.or(auxiliary).map(Chain::One),
    }
}

/// The 2 of "2TX", "2x2", "2T2R" or "2 chains". With GSM, "2TX" counts time slots.
fn count_chains(phrases: &[Phrase]) -> Option<usize> {
    let counts = |at: usize| {
        let (number, next) = (phrases[at].number()?, phrases.get(at + 1)?);
        let is_array = matches!(&*next.text, "x" | "t") && phrases.get(at + 2)?.number().is_some();
        let is_counted = next.words.has(Word::ChainCount) || matches!(&*next.text, "tx" | "antennas");
        (is_array || is_counted).then_some(number).filter(|number| (1..=MOST_CHAINS).contains(number))
    };
    (0..phrases.len()).find_map(counts).filter(|_| !phrases.iter().any(|phrase| phrase.words.has(Word::Slot)))
}

impl Heading {
    pub fn new(text: &str) -> Self {
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let (mut bare, mut own_figures) = (text.clone(), Vec::new());
        for (range, _) in figures(&text).into_iter().rev().filter(|(_, unit)| unit.is_some()) {
            own_figures.insert(0, text[range.clone()].trim().to_owned());
            bare.replace_range(range, " ");
        }
        let (bare, unit) = take_unit(&bare);
        let mut phrases = phrases(&bare);
        let chains = count_chains(&phrases);
        let chain = take_chain(&mut phrases);
        // A lone letter may end a name, as in 802.11g or Band V.
        for at in 1..phrases.len() {
            let before = &phrases[at - 1];
            if (before.number().is_some() || before.words.has(Word::Band)) && phrases[at].text.len() == 1 {
                phrases[at].words = Words::default();
            }
        }
        let is_rest = |phrase: &&Phrase| phrase.words.is_empty() || phrase.words.has_any(DISTINGUISHING);
        let rest: Vec<&str> = phrases.iter().filter(is_rest).map(|phrase| &*phrase.text).collect();
        Self {
            words: phrases.iter().fold(Words::default(), |all, phrase| all.and(phrase.words)),
            is_known: phrases.iter().all(|phrase| !phrase.words.is_empty()),
            rest: rest.join(" "),
            tiers: vec![text.clone()],
            figures: own_figures,
            text,
            unit,
            chain,
            chains,
        }
    }

    /// The heading that `tiers` make from the top down. The lowest unit holds.
    pub(super) fn stacked(tiers: &[String]) -> Self {
        let parts: Vec<Self> = tiers.iter().map(|tier| Self::new(tier)).collect();
        let whole = Self::new(&tiers.join(" "));
        Self {
            unit: parts.iter().rev().find_map(|part| part.unit.clone()),
            figures: parts.iter().flat_map(|part| part.figures.clone()).collect(),
            tiers: parts.into_iter().map(|part| part.text).collect(),
            ..whole
        }
    }

    pub fn dimension(&self) -> Option<Dimension> {
        Dimension::of(self.unit.as_deref()?)
    }

    /// Its first own figure of this dimension.
    pub fn figure(&self, dimension: Dimension) -> Option<&str> {
        self.figures.iter().map(String::as_str).find(|figure| Dimension::in_figure(figure) == Some(dimension))
    }

    /// Whether anything in it is known.
    pub(super) fn says_something(&self) -> bool {
        !self.words.is_empty() || self.unit.is_some() || self.chain.is_some()
    }
}

//! A text as the words of the vocabulary that it holds.

use super::vocabulary::{OF_REPORTS, VOCABULARY, Word};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::sync::LazyLock;

/// The most tokens in a phrase. Each Chinese character is one.
const LONGEST_PHRASE: usize = 8;
/// Shorter words differ from each other by one letter too often.
const SHORTEST_RESPELT: usize = 6;

/// A set of words.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Words(u128);

impl Words {
    pub const fn of(words: &[Word]) -> Self {
        match words {
            [] => Self(0),
            [first, rest @ ..] => Self(1 << *first as u8 | Self::of(rest).0),
        }
    }

    pub fn in_text(text: &str) -> Self {
        phrases(text).iter().fold(Self::default(), |all, phrase| all.and(phrase.words))
    }

    /// With the words that only reports have.
    pub fn in_report(text: &str) -> Self {
        let (tokens, mut all) = (tokens(text), Self::default());
        each_phrase(&tokens, &KNOWN, |_, words| all = all.and(words));
        let (mut at, mut joined) = (0, String::new());
        while at < tokens.len() {
            let (mut here, mut length) = (Self::default(), 1);
            joined.clear();
            for (token, count) in tokens[at..].iter().zip(1..=LONGEST_PHRASE) {
                joined.push_str(token);
                match KNOWN_IN_REPORTS.get(&joined) {
                    Some(words) if words.has(Word::Idiom) => (here, length) = (*words, count),
                    Some(words) => here = here.and(*words),
                    None => {}
                }
            }
            (all, at) = (all.and(here), at + length);
        }
        all
    }

    pub fn has(self, word: Word) -> bool {
        self.has_any(&[word])
    }

    pub fn has_any(self, words: &[Word]) -> bool {
        self.0 & Self::of(words).0 != 0
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn only(self, words: &[Word]) -> Self {
        Self(self.0 & Self::of(words).0)
    }

    pub fn without(self, words: &[Word]) -> Self {
        Self(self.0 & !Self::of(words).0)
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }
}

/// A known phrase, or one token that is in none.
#[derive(Debug, Clone)]
pub struct Phrase {
    /// In lower case, without spaces.
    pub text: String,
    pub words: Words,
}

impl Phrase {
    pub fn number(&self) -> Option<usize> {
        self.text.parse().ok()
    }
}

fn is_ideographic(c: char) -> bool {
    c >= '\u{2E80}'
}

/// Runs of letters, runs of digits, single ideographs, and `+`. A capital after two small letters starts a run.
fn tokens(text: &str) -> Vec<String> {
    let mut tokens: Vec<String> = Vec::new();
    let (mut before, mut last) = (' ', ' ');
    for c in text.chars() {
        let is_letter = |c: char| c.is_alphabetic() && !is_ideographic(c);
        let is_hump = c.is_uppercase() && last.is_lowercase() && before.is_lowercase();
        let goes_on =
            is_letter(c) && is_letter(last) && !is_hump || c.is_ascii_digit() && last.is_ascii_digit();
        match tokens.last_mut() {
            Some(token) if goes_on => token.extend(c.to_lowercase()),
            _ if c.is_alphanumeric() || c == '+' => tokens.push(c.to_lowercase().collect()),
            _ => {}
        }
        (before, last) = (last, c);
    }
    tokens
}

type Known = LazyLock<FxHashMap<String, Words>>;

static KNOWN: Known = LazyLock::new(|| index(VOCABULARY));
static KNOWN_IN_REPORTS: Known = LazyLock::new(|| index(OF_REPORTS));

fn index(vocabulary: &[(Word, &str)]) -> FxHashMap<String, Words> {
    let mut known = FxHashMap::<String, Words>::default();
    for (word, list) in vocabulary {
        for phrase in list.split(',') {
            let words = known.entry(phrase.chars().filter(|c| c.is_alphanumeric()).collect()).or_default();
            *words = words.and(Words::of(&[*word]));
        }
    }
    known
}

/// The phrases of `text` in order, the longest first at each place.
pub fn phrases(text: &str) -> Vec<Phrase> {
    let mut phrases = Vec::new();
    each_phrase(&tokens(text), &KNOWN, |text, words| phrases.push(Phrase { text: text.to_owned(), words }));
    phrases
}

fn each_phrase(tokens: &[String], known: &Known, mut found: impl FnMut(&str, Words)) {
    let (mut at, mut joined) = (0, String::new());
    while let Some(first) = tokens.get(at) {
        let mut longest = None;
        joined.clear();
        for (token, count) in tokens[at..].iter().zip(1..=LONGEST_PHRASE) {
            joined.push_str(token);
            longest = known.get_key_value(&joined).map(|found| (found, count)).or(longest);
        }
        let ((text, words), count) = longest.unwrap_or(((first, &Words(0)), 1));
        found(text, *words);
        at += count;
    }
}

/// The known word that is one slip of the pen from `word`, which is long and not known itself.
pub fn respelt(word: &str) -> Option<&'static str> {
    static SINGLE: LazyLock<BTreeSet<&str>> = LazyLock::new(|| {
        let words = VOCABULARY.iter().chain(OF_REPORTS).flat_map(|(_, list)| list.split([',', ' ']));
        words.filter(|word| word.len() >= SHORTEST_RESPELT).collect()
    });
    let first = word.get(..1).filter(|_| word.len() >= SHORTEST_RESPELT && !SINGLE.contains(word))?;
    let mut alike = SINGLE.iter().copied().filter(|known| known.starts_with(first));
    alike.find(|known| known.len().abs_diff(word.len()) < 2 && strsim::osa_distance(known, word) == 1)
}

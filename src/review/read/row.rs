//! One line of a table that has no rules or separators.

use super::word::Word;

pub type Extent = (f32, f32);

#[derive(Debug, Default)]
pub struct Row {
    pub words: Vec<Word>,
    pub line: usize,
    pub is_heading: bool,
    /// How far it stands below the line above, in ems. Plain text does not say.
    pub drop: Option<f32>,
    pub rule_above: Option<Extent>,
}

impl Row {
    /// Runs of words with wide gaps between them. A range or a tolerance stays whole.
    pub fn phrases(&self) -> Vec<&[Word]> {
        let joins = |word: &Word| matches!(&*word.text, "~" | "±");
        // In a tight table, one space is all that parts two figures. A name may end in a whole number.
        let is_number = |word: &Word| {
            word.text.len() < 12
                && word
                    .text
                    .trim_start_matches(['-', '<'])
                    .split(['.', ','])
                    .all(|part| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit()))
        };
        let is_tight = |phrase: &[Word]| {
            phrase.len() > 1
                && phrase.iter().all(is_number)
                && phrase.iter().any(|word| word.text.contains(['.', ',']) || word.text.len() > 3)
        };
        let phrases = self.words.chunk_by(|a, b| !b.apart || joins(a) || joins(b));
        phrases
            .flat_map(|phrase| {
                phrase.chunks(
                    if is_tight(phrase) && self.words.iter().filter(|word| word.apart).count() > 2 {
                        1
                    } else {
                        phrase.len()
                    },
                )
            })
            .collect()
    }
}

//! Words with their places, and the lines that they form.

use super::outline::Outline;
use std::ops::Range;

/// A word, with y running down the page. In plain text a character is one wide.
#[derive(Debug, Clone, Default)]
pub struct Word {
    pub text: String,
    pub left: f32,
    pub right: f32,
    pub baseline: f32,
    pub size: f32,
    pub is_bold: bool,
    /// More than one space lies before it.
    pub apart: bool,
    /// An index into the document's lines.
    pub line: usize,
    pub outline: Option<Outline>,
}

impl Word {
    /// Its middle, across and down.
    pub fn centre(&self) -> (f32, f32) {
        ((self.left + self.right) / 2.0, self.baseline - 0.3 * self.size)
    }
}

pub fn joined(words: &[Word]) -> String {
    words.iter().map(|word| word.text.as_str()).collect::<Vec<_>>().join(" ")
}

/// Notes which of a line's words have a wide gap before them.
pub fn mark_gaps(line: &mut [Word]) {
    let mut right = f32::MIN;
    for word in line {
        word.apart = word.left - std::mem::replace(&mut right, word.right) > 0.75 * word.size;
    }
}

/// Puts `words` in reading order, and gives the range of each line.
pub fn into_lines(words: &mut Vec<Word>) -> Vec<Range<usize>> {
    words.sort_by(|a, b| a.baseline.total_cmp(&b.baseline));
    let (mut ordered, mut lines) = (Vec::with_capacity(words.len()), Vec::new());
    let mut rest = std::mem::take(words).into_iter().peekable();
    while let Some(first) = rest.next() {
        let (top, size) = (first.baseline, first.size);
        let mut line = vec![first];
        line.extend(std::iter::from_fn(|| {
            rest.next_if(|word| word.baseline - top < 0.48 * size.max(word.size))
        }));
        line.sort_by(|a, b| a.left.total_cmp(&b.left));
        // Some writers make bold by drawing a word twice.
        line.dedup_by(|b, a| a.text == b.text && b.left - a.left < 1.0);
        // Others draw the parts of one word out of order.
        line.dedup_by(|b, a| {
            let touches = (b.left - a.right).abs() < 0.12 * a.size;
            if touches {
                let raised = b.size < 0.88 * a.size && a.baseline - b.baseline > 0.15 * a.size;
                a.text += &if raised { format!("^({})", b.text) } else { b.text.clone() };
                a.right = b.right;
                a.outline = a.outline.zip(b.outline).map(|(a, b)| a.through(b));
            }
            touches
        });
        mark_gaps(&mut line);
        lines.push(ordered.len()..ordered.len() + line.len());
        ordered.extend(line);
    }
    *words = ordered;
    lines
}

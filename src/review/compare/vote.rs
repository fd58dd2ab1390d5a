//! One reading for a whole table: of the ways to a column's figures, the one that most rows bear out.

use crate::review::transcript::Role;
use std::collections::HashMap;

/// What a way takes for granted that the report leaves open.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
pub struct Key {
    /// One bit for each of the row's own inputs that it applies.
    pub steps: u16,
    pub has_gain: bool,
    /// A gain is read in the second unit that its heading allows.
    pub has_other_unit: bool,
    /// The bits of a factor for the ground.
    pub reflection: u64,
    /// An input that the report does not state, with the bits of its value.
    pub assumed: Option<(Role, u64)>,
}

#[derive(Debug, Default)]
pub struct Votes {
    /// By column, how many different figures it holds.
    pub figures: HashMap<usize, usize>,
    /// By column and reading, how many different figures that gives.
    pub fits: HashMap<(usize, Key), usize>,
    /// Values to try for an input that is not stated.
    pub guesses: Vec<(Role, f64)>,
    /// The rows are still voting, so that any way may be taken.
    pub is_open: bool,
}

impl Votes {
    pub fn count(&self, column: usize, key: Key) -> usize {
        self.fits.get(&(column, key)).copied().unwrap_or(0)
    }

    /// Whether at least two rows, and most, follow this reading.
    pub fn is_established(&self, column: usize, key: Key) -> bool {
        let count = self.count(column, key);
        count > 1 && 2 * count > self.figures.get(&column).copied().unwrap_or(0)
    }

    pub fn is_unanimous(&self, column: usize, key: Key) -> bool {
        self.figures.get(&column) == Some(&self.count(column, key))
    }
}

/// A way from a source's inputs to one of its figures.
pub trait Way {
    fn key(&self) -> Key;
    fn gives(&self) -> crate::review::span::Span;
    /// It rests on a value that was solved for, and is no usual one.
    fn is_solved(&self) -> bool;
}

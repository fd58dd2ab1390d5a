//! One transmitter in one mode, as a row or a passage gives it, and the readings that a table allows.

use super::mention::Id;
use crate::review::read::Spot;

#[derive(Debug, Clone, Default)]
pub struct Source {
    /// The sub-heading or caption that it stands under.
    pub radio: String,
    /// Its name as printed, which may be empty.
    pub mode: String,
    /// Its own inputs and claims, in order.
    pub figures: Vec<Id>,
    /// Inputs that it lacks and that stand elsewhere, the likeliest first.
    pub borrowed: Vec<Borrowed>,
    pub verdict: Option<Verdict>,
    pub is_row: bool,
}

impl Source {
    pub fn name(&self) -> String {
        format!("{} {}", self.radio, self.mode).trim().to_owned()
    }

    /// Its name without the spaces that wrapping may have put in.
    pub fn key(&self) -> String {
        key(&self.name())
    }
}

/// What a name is known by: its letters and digits, in lower case.
pub fn key(name: &str) -> String {
    name.chars().filter(|c| !c.is_whitespace() && *c != ',').flat_map(char::to_lowercase).collect()
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Borrowed {
    pub id: Id,
    pub origin: Origin,
}

/// From the nearest to the farthest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    /// A row for the same source in another table.
    Linked,
    /// The reviewer gave it.
    Supplied,
    /// The text between it and the result before it.
    Before,
    /// The text of its section between it and the next result.
    After,
    /// The rest of its section, or the description of the device.
    Declared,
}

/// What a row, or the whole report, says of itself.
#[derive(Debug, Clone)]
pub struct Verdict {
    pub passes: bool,
    pub text: String,
    pub spot: Spot,
}

/// One way to understand a table. A passage of prose has one, of one source.
#[derive(Debug, Clone)]
pub struct Reading {
    pub sources: Vec<Source>,
    pub standing: Standing,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    /// The headings settle it.
    Sure,
    /// It stands only if its arithmetic bears it out.
    Guessed,
    /// The same, with the result under the limit's heading.
    Swapped,
}

impl Reading {
    pub fn new(sources: Vec<Source>, is_sure: bool) -> Self {
        Self { sources, standing: if is_sure { Standing::Sure } else { Standing::Guessed } }
    }
}

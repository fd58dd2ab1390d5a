//! The parts of a transcript.

use super::{Id, Mention};
use crate::rules::{Body, Method, Population, RuleSet};

/// An index into [`Transcript::sources`].
pub type SourceId = usize;

#[derive(Debug, Default)]
pub struct Transcript {
    /// Every figure that was found, in the order of the document.
    pub mentions: Vec<Mention>,
    pub sources: Vec<Source>,
    /// In the order of the document.
    pub claims: Vec<Claim>,
    /// Figures of a result table or a concluding sentence that are neither an input nor a claim, with why.
    pub unread: Vec<(Id, &'static str)>,
    /// Radios that the report describes, by name and line, whether or not it assesses them.
    pub described: Vec<(String, usize)>,
    /// It was written by this program, which rounds for print only.
    pub is_ours: bool,
    pub is_measured_sar: bool,
}

/// One transmitter in one mode, as one row or one passage gives it.
#[derive(Debug, Clone, Default)]
pub struct Source {
    pub radio: String,
    /// Its name as printed, which may be empty.
    pub mode: String,
    pub line: usize,
    /// The table that it is a row of.
    pub table: Option<usize>,
    /// An earlier source that is the same transmitter, as under another market's rules or in a table of margins.
    pub same_as: Option<SourceId>,
    /// What it is worked out from. Of one role there is one, but for powers and the gains of several chains.
    pub inputs: Vec<Input>,
    /// Values that its section gives for it, and that its own figures replace or leave out.
    pub stated_elsewhere: Vec<Id>,
    /// Why its figures cannot be told apart for certain. They may then match, but never differ.
    pub doubt: Option<&'static str>,
    pub context: Context,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Input {
    pub id: Id,
    pub origin: Origin,
    /// It is the only figure that can be meant. One that is not may confirm a claim, but not refute it.
    pub is_certain: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    /// Its own row or passage, or a heading over it.
    Own,
    /// The reviewer gave it.
    Supplied,
    /// A row for the same source in another table.
    Linked,
    /// The prose of its section and its radio.
    Prose,
}

/// What the text around a source says of the rules and of the use.
#[derive(Debug, Clone, Default)]
pub struct Context {
    /// The rule sets that it may be judged by, the likeliest first.
    pub rules: Vec<&'static RuleSet>,
    /// The methods that the text names.
    pub methods: Vec<Method>,
    /// `None` where the text is silent, or speaks of both.
    pub population: Option<Population>,
    pub body: Option<Body>,
    pub ground_reflection: bool,
    /// The text orders the rounding of KDB 447498 D01.
    pub orders_rounding: bool,
}

#[derive(Debug, Clone)]
pub enum Claim {
    /// A figure that follows from a source's inputs. Its role says which: a converted or derived power or gain,
    /// a result, a limit, a ratio, a margin, a least distance, a greatest gain or power.
    Derived {
        id: Id,
        source: SourceId,
    },
    /// A figure that follows from its own worked expression, or restates `of` in another unit, and has no source.
    Arithmetic {
        id: Id,
        of: Option<Id>,
    },
    Sum(Sum),
    /// The text says that `left` is under `right`, or else above it.
    Comparison {
        left: Id,
        right: Id,
        says_under: bool,
        source: Option<SourceId>,
    },
    /// A concluding sentence gives the result, or the highest result, of these sources.
    Conclusion {
        id: Id,
        sources: Vec<SourceId>,
    },
    /// A verdict on one source, on the sum with this total, or else on the whole device.
    Verdict {
        passes: bool,
        text: String,
        line: usize,
        source: Option<SourceId>,
        sum: Option<Id>,
    },
    /// A row of a quoted table of limits: the headings and the cells.
    QuotedLimit {
        headings: Vec<String>,
        cells: Vec<String>,
        line: usize,
        context: Context,
    },
}

/// Sources that are on together.
#[derive(Debug, Clone)]
pub struct Sum {
    /// Its mention has the worked expression, if there is one.
    pub total: Id,
    /// Empty where the report gives the total alone.
    pub terms: Vec<Term>,
    /// The sources that it may add: those above it, in its section.
    pub candidates: Vec<SourceId>,
    /// What the total is compared with.
    pub bound: Option<Id>,
}

/// A ratio, or a value over its limit.
#[derive(Debug, Clone, Copy)]
pub struct Term {
    pub value: Id,
    pub limit: Option<Id>,
    pub is_squared: bool,
    /// The source that it names, or whose printed result it repeats.
    pub source: Option<SourceId>,
}

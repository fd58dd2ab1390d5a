//! A document's figures, each with its unit and its likely role. Nothing is recomputed here.

use super::mention::{Id, Mention};
use super::token::{DecimalMark, lex};
use super::{cell, grid, stream};
use crate::review::read::{Block, Document, Piece};

/// What a row says of itself.
#[derive(Debug, Clone)]
pub struct Verdict {
    pub passes: bool,
    pub text: String,
    pub line: usize,
}

impl Verdict {
    pub(super) fn read(piece: &Piece) -> Option<Self> {
        let text: String =
            piece.text.chars().take(30).filter(|c| c.is_alphabetic()).flat_map(char::to_lowercase).collect();
        let passes = match &*text {
            "pass" | "passed" | "complies" | "compiles" | "comply" | "compliant" | "compliance"
            | "exempt" | "exempted" | "ok" => true,
            "fail" | "failed" | "exceeds" | "evaluationrequired" | "noncompliant" => false,
            _ => return None,
        };
        Some(Self { passes, text: piece.text.clone(), line: piece.line })
    }
}

/// One source in a table.
#[derive(Debug, Clone, Default)]
pub struct Record {
    pub label: String,
    pub ids: Vec<Id>,
    pub verdict: Option<Verdict>,
}

impl Record {
    /// Whether it adds up the rows above it.
    pub fn is_total(&self) -> bool {
        let first_word = self.label.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
        matches!(&*first_word.to_lowercase(), "total" | "sum" | "σ")
    }
}

/// One way to understand a table.
#[derive(Debug)]
pub struct Reading {
    pub records: Vec<Record>,
    /// The headings settle it. Otherwise it stands only if its arithmetic bears it out.
    pub sure: bool,
}

#[derive(Debug)]
pub enum Item {
    Statement(Id),
    Table(Vec<Reading>),
}

#[derive(Debug, Default)]
pub struct Scan {
    pub mentions: Vec<Mention>,
    pub items: Vec<Item>,
    /// The rows of tables that quote a rule's limits.
    pub limit_rows: Vec<Vec<Piece>>,
    /// Gains in cells that list several, as factors.
    pub listed_gains: Vec<f64>,
    pub(super) mark: DecimalMark,
}

impl Scan {
    pub fn new(document: &Document) -> Self {
        let mut scan =
            Self { mark: DecimalMark::of(document.lines.iter().map(|line| &*line.text)), ..Self::default() };
        let (mut tables, mut prose) = (grid::Tables::default(), Vec::new());
        for block in &document.blocks {
            match block {
                Block::Prose(piece) => prose.push(piece.clone()),
                Block::Table(grid) => tables.read(grid, &mut scan, &mut prose),
            }
        }
        scan.flush(&mut prose);
        scan
    }

    pub(super) fn add(&mut self, mention: Mention) -> Id {
        self.mentions.push(mention);
        self.mentions.len() - 1
    }

    /// Reads the lines of prose that have gathered.
    pub(super) fn flush(&mut self, prose: &mut Vec<Piece>) {
        stream::read(&lex(prose.iter().map(|piece| (&*piece.text, piece.line)), self.mark), self);
        prose.clear();
    }
}

/// Whether `text` is a figure and nothing else.
pub fn is_figure(text: &str) -> bool {
    text.len() < 60
        && text.contains(|c: char| c.is_ascii_digit())
        && cell::Cell::whole(&lex([(text, 0)], DecimalMark::Point)).is_some()
}

/// Whether `text` has a unit that follows no number, as a heading does.
pub fn names_a_unit(text: &str) -> bool {
    lex([(text, 0)], DecimalMark::Point).iter().any(|token| token.unit().is_some())
}

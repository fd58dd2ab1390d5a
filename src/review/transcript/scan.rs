//! A document's figures in order, each with its unit and its role.

use super::mention::{Id, Mention};
use super::source::Reading;
use super::token::{DecimalMark, Run, lex};
use super::{grid, stream};
use crate::review::read::{Block, Document, Piece};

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
    pub quoted: Vec<Vec<Piece>>,
    pub mark: DecimalMark,
}

impl Scan {
    pub fn new(document: &Document, blocks: &[Block]) -> Self {
        let mark = DecimalMark::of(document.lines.iter().map(|line| &*line.text));
        let (mut scan, mut tables) = (Self { mark, ..Self::default() }, grid::Tables::default());
        for block in blocks {
            match block {
                Block::Prose(piece) => tables.prose.push((piece.clone(), "\n")),
                Block::Table(grid) => tables.read(grid, &mut scan),
            }
        }
        scan.read_prose(&mut tables.prose);
        scan
    }

    pub(super) fn add(&mut self, mention: Mention) -> Id {
        self.mentions.push(mention);
        self.mentions.len() - 1
    }

    /// Reads the text that has gathered.
    pub(super) fn read_prose(&mut self, prose: &mut Vec<(Piece, &'static str)>) {
        let runs: Vec<Run> = prose.iter().map(|(piece, gap)| (piece, *gap)).collect();
        stream::read(&lex(&runs, self.mark), self);
        prose.clear();
    }
}

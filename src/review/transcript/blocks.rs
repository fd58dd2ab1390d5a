//! A document's blocks in turn, each to the reader of tables or of prose.

use super::grid;
use super::scan::Scan;
use super::token::DecimalMark;
use crate::review::read::{Block, Document};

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
}

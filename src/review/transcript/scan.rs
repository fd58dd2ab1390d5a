//! A document's figures in order, each with its unit and its role.

use super::mention::{Id, Mention};
use super::source::Reading;
use super::token::DecimalMark;
use crate::review::read::Piece;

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
    pub(super) fn add(&mut self, mention: Mention) -> Id {
        self.mentions.push(mention);
        self.mentions.len() - 1
    }
}

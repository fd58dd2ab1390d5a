//! A table's record with the place of each figure.

use crate::diagnostic::Place;
use crate::tables::{Chain, Column, Heading, Mention, Origin, Role, Table, Word, Words};
use std::rc::Rc;

/// A figure, and where it came from.
#[derive(Clone)]
pub struct Fact<'a> {
    pub role: Role,
    pub text: String,
    pub words: Words,
    pub chain: Option<Chain>,
    pub origin: Origin,
    /// Its cell has no unit of its own.
    pub is_bare: bool,
    pub place: &'a Place,
    pub heading_place: &'a Place,
    /// Its column, with the number of that in the ledger.
    pub column: Option<(usize, &'a Column)>,
    /// The title or footnote that mentions it.
    pub note: Option<Rc<str>>,
}

impl<'a> Fact<'a> {
    pub fn mentioned(mention: &Mention, place: &'a Place) -> Self {
        let Mention { role, words, .. } = *mention;
        let (text, origin) = (mention.text.clone(), Origin::Note);
        Self {
            role,
            text,
            words,
            chain: None,
            origin,
            is_bare: false,
            place,
            heading_place: place,
            column: None,
            note: None,
        }
    }

    /// The user said what its column is.
    pub fn is_mapped(&self) -> bool {
        self.origin != Origin::Note && self.column.is_some_and(|(_, column)| column.is_named)
    }

    pub fn is_in_decibels(&self) -> bool {
        self.text.to_lowercase().contains("db")
    }
}

/// Whether the antennas of a row transmit at the same time.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum Antennas {
    #[default]
    Unknown,
    OneAtATime,
    Together,
}

#[derive(Clone)]
pub struct Row<'a> {
    pub table: &'a Table,
    pub place: &'a Place,
    pub facts: Vec<Fact<'a>>,
    /// What may name its band if its own names do not: its table's title, then its sheet's name.
    pub context: Vec<&'a str>,
    pub antennas: Antennas,
}

impl<'a> Row<'a> {
    pub fn with(&self, role: Role) -> impl Iterator<Item = &Fact<'a>> + Clone {
        self.facts.iter().filter(move |fact| fact.role == role)
    }

    pub fn names(&self) -> impl Iterator<Item = &Fact<'a>> {
        self.facts.iter().filter(|fact| matches!(fact.role, Role::Name | Role::Channel))
    }

    pub fn name(&self) -> String {
        self.names().map(|fact| fact.text.as_str()).collect::<Vec<_>>().join(" ")
    }

    /// Its names, and what its other texts say of its antennas.
    pub fn described(&self) -> Heading {
        let texts =
            self.facts.iter().filter(|fact| fact.role.is_text() && fact.role != Role::Channel).map(|fact| {
                match fact.role {
                    Role::ChainCount if Words::in_text(&fact.text).has(Word::Yes) => "MIMO".to_owned(),
                    Role::ChainCount if fact.text.parse::<u8>().is_ok() => format!("{} chains", fact.text),
                    _ => fact.text.clone(),
                }
            });
        Heading::new(&texts.collect::<Vec<_>>().join(", "))
    }
}

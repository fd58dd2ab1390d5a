//! What became of each column, and the warnings about a table's figures.

use super::row::Fact;
use crate::diagnostic::{Diagnostic, Severity};
use crate::input::limits::MAX_PROBLEMS;
use crate::input::reader::quoted;
use crate::tables::{Column, Role};
use crate::units::{Decibels, Ratio};

/// In order from the least use to the most.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Use {
    Unused(&'static str),
    Reconciled(&'static str),
    Key(&'static str),
}

pub const CHECKED: &str = "it is only checked against what is evaluated";

#[derive(Default)]
pub struct Ledger {
    pub diagnostics: Vec<Diagnostic>,
    pub columns: Vec<(String, Use)>,
}

/// Whether `text` tells of more exposure, by the factor `excess`, than its own rounding explains.
pub fn is_more(excess: Ratio, text: &str) -> bool {
    const OF_OTHERS: Decibels = Decibels::from_db(0.1);
    const AT_MOST: Decibels = Decibels::from_db(0.25);
    let digits = text
        .trim_start_matches(|c: char| !c.is_ascii_digit())
        .split(|c: char| !c.is_ascii_digit() && !".,".contains(c))
        .next();
    let digits = digits.unwrap_or_default().replace(',', ".");
    let half_step =
        0.5 * libm::pow(0.1, digits.split_once('.').map_or(0, |(_, fraction)| fraction.len()) as f64);
    let own = match text.to_lowercase().contains("db") {
        true => Decibels::from_db(half_step),
        false => Ratio::new(1.0 + half_step / digits.parse().unwrap_or(1.0)).decibels(),
    };
    excess > (own.factor() * OF_OTHERS.factor()).min(AT_MOST.factor())
}

/// How to keep `fact` from being read.
pub fn how_to_ignore(fact: &Fact) -> String {
    match (fact.column, &fact.note) {
        (Some((_, column)), _) if !column.heading.text.is_empty() => {
            format!("write `columns: {{{:?}: ignore}}`", column.heading.text)
        }
        (_, Some(note)) => {
            format!("write `columns: {{{:?}: ignore}}`", note.chars().take(30).collect::<String>().trim())
        }
        _ => "remove it".to_owned(),
    }
}

impl Ledger {
    /// Enters a table's columns, and gives the number of the first.
    pub fn open(&mut self, columns: &[Column]) -> usize {
        let unused = |column: &Column| match column.role {
            _ if column.is_empty => "it is empty",
            Role::Aside if column.is_named => "`columns` says so",
            Role::Spectral => "the power of its row is used",
            Role::Aside => "it cannot bear on exposure",
            Role::Limit | Role::Result | Role::Remark => "it is a limit, a result or a remark",
            Role::Unknown => "it is not understood",
            _ => CHECKED,
        };
        self.columns
            .extend(columns.iter().map(|column| (column.heading.text.clone(), Use::Unused(unused(column)))));
        self.columns.len() - columns.len()
    }

    fn enter(&mut self, fact: &Fact, new: Use) {
        if let Some((_, old)) = fact.column.and_then(|(number, _)| self.columns.get_mut(number)) {
            *old = new.max(*old);
        }
    }

    pub fn used(&mut self, fact: &Fact, key: &'static str) {
        self.enter(fact, Use::Key(key));
    }

    pub fn reconciled(&mut self, fact: &Fact, how: &'static str) {
        self.enter(fact, Use::Reconciled(how));
    }

    pub fn add(&mut self, diagnostic: Diagnostic) {
        let has_room = self.diagnostics.len() < MAX_PROBLEMS && !self.diagnostics.contains(&diagnostic);
        let is_first_error = || self.diagnostics.iter().all(|known| known.severity != Severity::Error);
        if has_room || diagnostic.severity == Severity::Error && is_first_error() {
            self.diagnostics.push(diagnostic);
        }
    }

    /// `fact` means more exposure than the figure that it should agree with, and is evaluated.
    pub fn mismatch(&mut self, fact: &Fact, than: &str) {
        let message = format!("{} means more exposure than {than}, and is evaluated", quoted(&fact.text));
        let hint = format!("correct one of the two; if this figure does not apply, {}", how_to_ignore(fact));
        self.add(Diagnostic::warning("column-mismatch", message).with_hint(hint).at(fact.place));
    }

    /// Two readings stand, and the worse is evaluated. It is said once for a column.
    pub fn doubt(&mut self, fact: &Fact, message: &str, hint: impl Into<String>) {
        let subject = fact.column.map_or_else(
            || quoted(&fact.text),
            |(_, column)| format!("the column {}", quoted(&column.heading.text)),
        );
        let warning = Diagnostic::warning("doubtful-reading", format!("{subject} {message}"));
        self.add(warning.with_hint(hint).at(fact.heading_place));
    }

    pub fn unread(&mut self, fact: &Fact, why: &str, hint: &str) {
        let warning =
            Diagnostic::warning("figure-unread", format!("{} is not used: it {why}", quoted(&fact.text)));
        self.add(warning.with_hint(format!("{hint}; or {}", how_to_ignore(fact))).at(fact.place));
    }
}

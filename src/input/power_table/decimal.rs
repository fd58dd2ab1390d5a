//! Numbers that one table writes one way and another otherwise: decimal marks, and fractions for percentages.

use super::duty::duty_share;
use super::ledger::Ledger;
use super::row::{Fact, Row};
use crate::diagnostic::Diagnostic;
use crate::input::reader::quoted;
use crate::tables::{Role, Table};

#[derive(Clone, Copy, PartialEq)]
pub enum Decimals {
    Point,
    Comma,
    /// No number shows the mark, and semicolons between the cells suggest the comma.
    Doubtful,
}

fn numbers(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_digit() && c != ',' && c != '.')
}

/// Whether `text` has a number such as `2.402`, which may group thousands where commas mark decimals.
fn may_group(text: &str) -> bool {
    numbers(text).filter_map(|number| number.split_once('.')).any(|(whole, rest)| {
        (1..=3).contains(&whole.len()) && !whole.starts_with('0') && rest.len() == 3 && !rest.contains(',')
    })
}

fn is_quantity(role: Role) -> bool {
    role.is_input() || matches!(role, Role::Frequency | Role::Other(_))
}

impl Decimals {
    /// The mark that the table has shown, by a number such as `3,5`.
    pub fn of(table: &Table, delimiter: Option<char>) -> Self {
        let shows = |mark: char| {
            let figures = table
                .records
                .iter()
                .flat_map(|record| &record.figures)
                .filter(|figure| is_quantity(figure.role));
            figures
                .flat_map(|figure| numbers(&figure.text))
                .filter_map(|number| number.rsplit_once(mark))
                .any(|(whole, fraction)| {
                    !whole.is_empty()
                        && (matches!(fraction.len(), 1 | 2) || whole == "0")
                        && !fraction.contains([',', '.'])
                })
        };
        match (shows(','), shows('.')) {
            (true, false) => Self::Comma,
            (false, false) if delimiter == Some(';') => Self::Doubtful,
            _ => Self::Point,
        }
    }

    /// Gives `fact` a point where the table shows that its comma is one, and refuses a point that may group.
    pub fn settle(self, fact: &mut Fact, ledger: &mut Ledger) {
        let has_unit = |unit: &str| fact.text.to_lowercase().ends_with(unit);
        if self == Self::Point || !is_quantity(fact.role) {
            return;
        }
        if (self == Self::Comma || has_unit("mw")) && may_group(&fact.text) && !fact.is_in_decibels() {
            let message = format!(
                "{} is ambiguous: in a table like this, the point may separate thousands",
                quoted(&fact.text)
            );
            ledger.add(
                Diagnostic::error("bad-value", message).with_hint("write it without a point").at(fact.place),
            );
        }
        let is_single = fact.text.matches([',', '.']).count() == 1 && !fact.text.contains(", ");
        if self == Self::Comma && is_single && !has_unit("mhz") {
            fact.text = fact.text.replace(',', ".");
        }
    }
}

/// A percent column whose bare numbers never pass 1 may hold fractions, which are a hundred times as large.
pub fn read_fractions(rows: &mut [Row], ledger: &mut Ledger) {
    let is_bare = |fact: &&mut Fact| fact.role == Role::Duty && fact.is_bare && fact.text.ends_with('%');
    let bare: Vec<&mut Fact> = rows.iter_mut().flat_map(|row| &mut row.facts).filter(is_bare).collect();
    let is_small = |fact: &&mut Fact| duty_share(&fact.text).is_ok_and(|share| share.get() <= 0.01);
    if let Some(first) = bare.first().filter(|_| bare.iter().all(is_small)) {
        let message = "the duty cycles in this percent column look like fractions, and are read as such";
        let hint = "write % in each cell, such as 98 % for the fraction 0.98";
        ledger.add(Diagnostic::warning("implausible", message).with_hint(hint).at(first.place));
        bare.into_iter().for_each(|fact| fact.text = fact.text.trim_end_matches(['%', ' ']).to_owned());
    }
}

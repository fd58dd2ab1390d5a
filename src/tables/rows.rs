//! What kind of row each row of a grid is, judged by itself.

use super::cell::{Cell, Dimension, Merged, is_blank, is_figure, is_footnote};
use super::heading::Heading;
use super::role::{Naming, Role};
use super::vocabulary::Word;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kind {
    Blank,
    /// One text: a title, a sub-heading or a footnote.
    Line,
    /// Texts, of which one names a quantity.
    Headings,
    /// Other texts.
    Texts,
    /// The name of a quantity, then its figures from the column `from` on.
    Labelled {
        role: Role,
        from: usize,
    },
    Data,
}

impl Kind {
    /// A row that gives the channels or frequencies of the columns below it.
    pub fn is_axis(self) -> bool {
        matches!(self, Self::Labelled { role: Role::Channel | Role::Frequency | Role::Name, .. })
    }
}

pub fn own_cells(row: &[Cell]) -> impl Iterator<Item = &Cell> + Clone {
    row.iter().filter(|cell| cell.is_own())
}

/// A row's cells as one line.
pub fn as_line(row: &[Cell]) -> Option<Cell> {
    let texts: Vec<&str> = own_cells(row).map(|cell| cell.text.as_str()).collect();
    // A colon lets a figure take its unit from the label before it, and the next label starts a clause.
    let join = |at: usize| {
        if is_figure(texts[at]) {
            ": "
        } else if is_figure(texts[at - 1]) && Dimension::of(texts[at]).is_none() {
            "; "
        } else {
            " "
        }
    };
    let text = (0..texts.len()).flat_map(|at| [if at == 0 { "" } else { join(at) }, texts[at]]).collect();
    Some(Cell { text, ..own_cells(row).next()?.clone() })
}

fn names_a_quantity(heading: &Heading, naming: Naming) -> bool {
    let role = naming(heading).map_or(Role::of(heading.words, heading.dimension()), |(role, _)| role);
    let is_short = heading.text.split(' ').count() < 16;
    (role.is_input() || matches!(role, Role::Frequency | Role::Other(_))) && is_short
}

/// Whether at least half of a row's texts are headings.
pub fn is_mostly_known(row: &[Cell], naming: Naming) -> bool {
    let is_known = |cell: &&Cell| {
        let heading = Heading::new(&cell.text);
        heading.says_something() || naming(&heading).is_some()
    };
    2 * own_cells(row).filter(is_known).count() >= own_cells(row).count()
}

/// The label that stands before the figures of `row`, with any unit in a cell of its own.
pub fn label(row: &[Cell], from: usize) -> Heading {
    let mut texts =
        row[..from].iter().rev().filter(|cell| cell.merged != Merged::Left && !is_blank(&cell.text));
    let last = texts.next().map(|cell| cell.text.clone()).unwrap_or_default();
    match texts.next() {
        Some(name) if Dimension::of(last.trim_matches(['(', ')', '[', ']'])).is_some() => {
            Heading::stacked(&[name.text.clone(), last])
        }
        _ => Heading::new(&last),
    }
}

fn labelled(row: &[Cell], naming: Naming) -> Option<Kind> {
    let from = row.iter().position(|cell| is_figure(&cell.text))?;
    let heading = label(row, from);
    let dimension = heading.dimension().or(Dimension::in_figure(&row[from].text));
    let role = naming(&heading).map_or(Role::of(heading.words, dimension), |(role, _)| role);
    let by_words = Role::of(heading.words, None);
    // "Low channel", "Ant 1" and "High power" name a row, and not the figures in it.
    let is_a_name = heading.words.has_any(&[Word::Low, Word::Middle, Word::High]) && role != Role::Frequency
        || heading.words.has_any(&[Word::OneChain, Word::Slot]) && by_words.identifies()
        || by_words.identifies() && by_words != role
        || matches!(by_words, Role::Unknown | Role::Antenna | Role::Remark | Role::Radio);
    let is_label = match heading.unit {
        Some(_) => by_words != Role::Unknown || !heading.words.has_any(&[Word::Total, Word::Maximum]),
        None => heading.is_known && !is_a_name || naming(&heading).is_some(),
    };
    is_label.then_some(Kind::Labelled { role, from })
}

pub fn kind(row: &[Cell], naming: Naming) -> Kind {
    let mut own = own_cells(row);
    let Some(first) = own.next() else { return Kind::Blank };
    let goes_on = row.iter().any(|cell| cell.merged == Merged::Above && !cell.text.is_empty());
    let spans = row.iter().any(|cell| cell.merged == Merged::Left);
    if own.next().is_none() && !goes_on && (spans || !is_figure(&first.text)) {
        return Kind::Line;
    }
    let mut figures = own_cells(row).filter(|cell| is_figure(&cell.text)).peekable();
    let has_heading = |unit_needed: bool| {
        let headings =
            own_cells(row).filter(|cell| !is_figure(&cell.text)).map(|cell| Heading::new(&cell.text));
        headings
            .filter(|heading| heading.unit.is_some() || !unit_needed)
            .any(|heading| names_a_quantity(&heading, naming))
    };
    if figures.peek().is_none() {
        let is_note = is_footnote(&first.text) && own_cells(row).count() == 2 && first.text != "#";
        return if is_note {
            Kind::Line
        } else if has_heading(false) {
            Kind::Headings
        } else {
            Kind::Texts
        };
    }
    let are_frequencies = figures.all(|cell| Dimension::in_figure(&cell.text) == Some(Dimension::Frequency));
    let names_rows = || {
        Role::of(Heading::new(&first.text).words, None) == Role::Name && Heading::new(&first.text).is_known
    };
    match labelled(row, naming) {
        Some(kind) => kind,
        None if are_frequencies && (names_rows() || has_heading(true)) => Kind::Headings,
        None => Kind::Data,
    }
}

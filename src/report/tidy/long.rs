//! What keeps a long table short: rows under their radio, and notes in place of columns.

use super::table::{Line, Table};
use crate::notation::{ALL_ROWS, ONE_ROW};

/// A shorter table is left as it is written, and a shorter chapter has no summary.
pub const FEWEST_ROWS: usize = 6;
/// Ends the heading of a column that a note may replace.
const FOLDS: &str = " {~}";
/// Divides the parts of a name. No user's text holds it, since that is escaped.
const DIVIDER: &str = " {/} ";

/// A row's first cell, as the `grouped` filter writes it.
#[derive(Clone, Copy)]
pub struct Name<'a> {
    pub whole: &'a str,
    /// The radio, and the name under it.
    under: Option<(&'a str, &'a str)>,
}

impl<'a> Name<'a> {
    pub fn cell(whole: &str, radio: &str, short: &str) -> String {
        [whole, radio, short].join(DIVIDER)
    }

    pub fn of(cell: &'a str) -> Self {
        let (whole, rest) = cell.split_once(DIVIDER).unwrap_or((cell, ""));
        Self { whole, under: rest.split_once(DIVIDER) }
    }
}

/// A radio with one row needs no group. Those come first, where no group seems to own them.
pub fn grouped<'a, 'b>(rows: &'b [Vec<&'a str>]) -> Vec<Line<'a, 'b>> {
    let under = |row: &[&'a str]| Name::of(row[0]).under.filter(|_| rows.len() >= FEWEST_ROWS);
    let radio = |row: &[&'a str]| under(row).map(|(radio, _)| radio);
    let (mut lines, mut groups) = (Vec::new(), Vec::new());
    for own in rows.chunk_by(|a, b| radio(a).is_some() && radio(a) == radio(b)) {
        match radio(&own[0]).filter(|_| own.len() > 1) {
            Some(radio) => {
                groups.push(Line::Group(radio));
                groups.extend(own.iter().filter_map(|row| Some(Line::Row(under(row)?.1, row))));
            }
            None => lines.push(Line::Row(Name::of(own[0][0]).whole, &own[0])),
        }
    }
    lines.append(&mut groups);
    lines
}

/// `Distance (cm)` and `30` as `distance = 30 cm`.
fn item(heading: &str, cell: &str) -> String {
    let (name, unit) =
        heading.strip_suffix(')').and_then(|rest| rest.rsplit_once(" (")).unwrap_or((heading, ""));
    let mut letters = name.chars();
    let (first, rest) = (letters.next().unwrap_or_default(), letters.as_str());
    let first = if rest.starts_with(char::is_lowercase) { first.to_ascii_lowercase() } else { first };
    format!("{first}{rest} = {cell} {unit}").trim_end().to_owned()
}

/// Empties each marked column that is the same in all rows, or that one row fills, and gives the notes for them.
pub fn fold(table: &mut Table) -> Vec<String> {
    // By the row that they are about; `None` is all rows.
    let mut notes = std::collections::BTreeMap::<Option<usize>, Vec<String>>::new();
    for column in 0..table.header.len() {
        let Some(heading) = table.header[column].strip_suffix(FOLDS) else { continue };
        table.header[column] = heading;
        let cells: Vec<(usize, &str)> = table
            .rows
            .iter()
            .map(|row| row[column])
            .enumerate()
            .filter(|(_, cell)| !cell.is_empty())
            .collect();
        let (row, cell) = match cells[..] {
            _ if column == 0 || table.rows.len() < FEWEST_ROWS => continue,
            [(row, cell)] => (Some(row), cell),
            [(_, cell), ..] if cells.len() == table.rows.len() && cells.iter().all(|own| own.1 == cell) => {
                (None, cell)
            }
            _ => continue,
        };
        notes.entry(row).or_default().push(item(heading, cell));
        table.rows.iter_mut().for_each(|row| row[column] = "");
    }
    let lead = |row: Option<usize>| {
        row.map_or(ALL_ROWS.to_owned(), |row| ONE_ROW.join(Name::of(table.rows[row][0]).whole))
    };
    notes.into_iter().map(|(row, items)| format!("{} {}.", lead(row), items.join("; "))).collect()
}

//! A sheet's header: where it is, and which column gives each key of a mode.

use super::heading::{Heading, Meaning};
use crate::diagnostic::Place;
use crate::input::node::{fold, is_absent};
use crate::input::sheet::{Cell, Sheet};
use crate::units::parse::normalise;

const TALLEST_HEADER: usize = 3;
/// How many rows of titles may stand above the header.
const LONGEST_PREAMBLE: usize = 40;

/// What is done with a column.
#[derive(Debug, Clone, PartialEq)]
pub enum Use {
    Key(&'static str),
    /// A further conducted power, which must not be above the one that is evaluated.
    CrossCheck,
    Unused(&'static str),
    /// Why it cannot be used without a word under `columns`.
    Unclear(String),
}

#[derive(Debug, Clone)]
pub struct Column {
    pub heading: Heading,
    pub place: Place,
    pub meaning: Option<Meaning>,
    /// The user gave its meaning.
    pub mapped: bool,
    pub used: Use,
}

/// A heading as the user names it under `columns`, its meaning, and a unit that it lacks.
pub type Mapping = (String, Meaning, Option<String>);

pub fn same_heading(name: &str, heading: &Heading) -> bool {
    let bare = heading.text.split(['(', '[']).next().unwrap_or_default();
    [&*heading.text, bare].iter().any(|text| fold(text).replace('_', "") == fold(name).replace('_', ""))
}

pub fn starts_with_number(text: &str) -> bool {
    normalise(text)
        .trim_start_matches(['<', '≤', '>', '≥', '=', '±', '+', '-', '/', '.', ' '])
        .starts_with(|c: char| c.is_ascii_digit())
}

fn columns(header: &[Vec<Cell>], mappings: &[Mapping]) -> Vec<Column> {
    let text = |depth: usize, at: usize| header[depth].get(at).map_or("", |cell| cell.text.as_str());
    let column = |at: usize| {
        let mut parts: Vec<&str> = Vec::new();
        for depth in 0..header.len() {
            // A CSV leaves the rest of a merged heading empty. Below it stand units or sub-headings.
            let spans = |at: usize| {
                text(depth, at).is_empty()
                    && (depth + 1..header.len()).any(|below| !text(below, at).is_empty())
            };
            let owner = (0..=at).rev().find(|&left| !spans(left)).filter(|&left| {
                left == at || (depth + 1..header.len()).any(|below| !text(below, left).is_empty())
            });
            parts.extend(
                owner
                    .map(|left| text(depth, left))
                    .filter(|part| !part.is_empty() && parts.last() != Some(part)),
            );
        }
        let own: Vec<&str> =
            (0..header.len()).map(|depth| text(depth, at)).filter(|part| !part.is_empty()).collect();
        let mut heading = Heading::new(&parts.join(" "));
        if own.len() < parts.len() && heading.meaning().is_none() {
            heading = Heading::new(&own.join(" "));
        }
        let mapping = mappings.iter().find(|(name, ..)| same_heading(name, &heading));
        heading.unit = mapping.and_then(|mapping| mapping.2.clone()).or(heading.unit);
        let cell = header.iter().filter_map(|row| row.get(at)).min_by_key(|cell| cell.text.is_empty())?;
        Some(Column {
            meaning: mapping.map(|mapping| mapping.1).or(heading.meaning()),
            heading,
            place: cell.place.clone(),
            mapped: mapping.is_some(),
            used: Use::Unused("it is empty"),
        })
    };
    (0..header.iter().map(Vec::len).max().unwrap_or(0)).filter_map(column).collect()
}

fn understood(columns: &[Column]) -> usize {
    columns.iter().filter(|column| column.meaning.is_some_and(|meaning| meaning != Meaning::Ignored)).count()
}

/// The columns, and the index of the first row below them.
pub fn header(sheet: &Sheet, mappings: &[Mapping]) -> Option<(Vec<Column>, usize)> {
    let rows = &sheet.rows;
    let is_title = |row: &[Cell]| {
        row.iter().filter(|cell| !cell.text.is_empty() && cell.merged == crate::tables::Merged::No).count()
            == 1
            && !row[0].text.is_empty()
            && row.iter().all(|cell| cell.text.is_empty() || cell.text == row[0].text)
    };
    let has_figure = |row: &[Cell]| row.iter().any(|cell| starts_with_number(&cell.text)) && !is_title(row);
    let mut candidates =
        (1..rows.len().min(LONGEST_PREAMBLE)).filter(|&first| has_figure(&rows[first])).filter_map(|first| {
            let end = (1..=first).rev().find(|&end| !is_title(&rows[end - 1]) || end == 1)?;
            let heights = (1..=TALLEST_HEADER.min(end)).take_while(|&height| {
                height == 1 || !is_title(&rows[end - height]) && !has_figure(&rows[end - height])
            });
            let best = heights
                .map(|height| columns(&rows[end - height..end], mappings))
                .max_by_key(|columns| understood(columns))?;
            Some((best, end))
        });
    let is_quantity = |column: &Column| {
        !matches!(
            column.meaning,
            None | Some(Meaning::Ignored | Meaning::Radio | Meaning::Key("name" | "antenna"))
        )
    };
    let first = candidates.clone().next().filter(|(columns, _)| columns.len() > 1);
    candidates
        .find(|(columns, _)| {
            columns.iter().any(is_quantity) && (understood(columns) > 1 || columns.len() == 1)
        })
        .or(first)
}

/// Gives `key` to the best of `rivals`. The others must be the same quantity in another unit.
fn choose(columns: &mut [Column], rivals: &[usize], key: &'static str, spare: &Use) {
    let Some(&best) =
        rivals.iter().min_by_key(|&&at| (!columns[at].mapped, !columns[at].heading.is_level(), at))
    else {
        return;
    };
    let (heading, mapped) = (columns[best].heading.clone(), columns[best].mapped);
    for &at in rivals {
        let column = &mut columns[at];
        let lists = column.mapped && matches!(key, "power" | "gain" | "measured" | "frequency");
        column.used = match () {
            () if at == best || lists => Use::Key(key),
            () if mapped != column.mapped
                || column
                    .heading
                    .unit
                    .as_ref()
                    .zip(heading.unit.as_ref())
                    .is_some_and(|(a, b)| !a.eq_ignore_ascii_case(b)) =>
            {
                spare.clone()
            }
            () => Use::Unclear(format!("and `{}` both give `{key}`", heading.text)),
        };
    }
}

/// Decides the use of each column. `radio_has_level` makes a lone measured power a measurement only.
pub fn assign(columns: &mut [Column], rows: &[Vec<Cell>], radio_has_level: bool) {
    let cells = |at: usize| {
        rows.iter()
            .filter_map(move |row| row.get(at))
            .map(|cell| normalise(&cell.text))
            .filter(|text| !is_absent(text))
    };
    let has_own_tolerance =
        |at: usize| cells(at).any(|text| text.find('±').or(text.find("+/")).is_some_and(|at| at > 0));
    for (at, column) in columns.iter_mut().enumerate() {
        column.meaning = match column.meaning {
            _ if cells(at).next().is_none() => None,
            Some(Meaning::Key("tolerance")) if has_own_tolerance(at) && !column.mapped => {
                Some(Meaning::Target)
            }
            None => {
                column.used = Use::Unclear("is not a heading that is known".to_owned());
                None
            }
            meaning => meaning,
        };
    }
    let with = |columns: &[Column], meaning: Meaning| -> Vec<usize> {
        (0..columns.len()).filter(|&at| columns[at].meaning == Some(meaning)).collect()
    };
    let ranks = [Meaning::Key("power"), Meaning::Maximum, Meaning::Target, Meaning::Output]
        .map(|meaning| with(columns, meaning));
    let (top, mut measured) =
        (ranks.iter().position(|rank| !rank.is_empty()), with(columns, Meaning::Key("measured")));
    ranks.iter().flatten().for_each(|&at| columns[at].used = Use::CrossCheck);
    let radiated = ["eirp", "erp", "field_strength"].map(|key| (key, with(columns, Meaning::Key(key))));
    let mut has_level = top.is_some();
    match top {
        Some(top) => choose(columns, &ranks[top], "power", &Use::CrossCheck),
        None if !radio_has_level && radiated.iter().all(|(_, rivals)| rivals.is_empty()) => {
            choose(columns, &std::mem::take(&mut measured), "power", &Use::CrossCheck)
        }
        None => {}
    }
    if measured.is_empty() && top.is_some_and(|top| top < 3) {
        measured
            .extend(ranks[3].iter().find(|&&at| ranks[..3].iter().flatten().all(|&declared| at < declared)));
    }
    choose(columns, &measured, "measured", &Use::CrossCheck);
    for (key, rivals) in radiated {
        choose(columns, &rivals, key, &Use::Unused("another column gives it"));
        // Beside another level, it counts only in rows that have none.
        if has_level
            && rivals.iter().all(|&at| {
                rows.iter().all(|row| {
                    row.get(at).is_none_or(|cell| is_absent(&cell.text)) || level_in(row, columns, at)
                })
            })
        {
            rivals
                .iter()
                .for_each(|&at| columns[at].used = Use::Unused("it follows from the power and the gain"));
        }
        has_level |= !rivals.is_empty();
    }
    for key in [
        "frequency",
        "gain",
        "tolerance",
        "duty_cycle",
        "cable_loss",
        "distance",
        "body",
        "mimo",
        "evaluated",
        "service_limit",
    ] {
        choose(columns, &with(columns, Meaning::Key(key)), key, &Use::Unused("another column gives it"));
    }
    let power = (0..columns.len())
        .find(|&at| columns[at].used == Use::Key("power"))
        .map(|at| (at, columns[at].clone()));
    let includes_tolerance = power.as_ref().is_some_and(|(at, power)| {
        let has_base = ranks[2..].iter().any(|rank| !rank.is_empty()) || !measured.is_empty();
        !power.mapped
            && (has_own_tolerance(*at)
                || power.meaning == Some(Meaning::Maximum)
                    && (has_base || power.heading.has("including incl included with")))
    });
    let edges = [Meaning::LowFrequency, Meaning::HighFrequency].map(|edge| with(columns, edge).len());
    for column in columns.iter_mut() {
        column.used = match column.meaning {
            Some(Meaning::Key("tolerance")) if includes_tolerance && !column.mapped => {
                Use::Unused("the power includes it")
            }
            Some(Meaning::Key("duty_cycle"))
                if power.as_ref().is_some_and(|(_, power)| power.heading.is_time_averaged()) =>
            {
                Use::Unused("the power is already averaged")
            }
            Some(Meaning::Key(key @ ("name" | "antenna"))) => Use::Key(key),
            Some(Meaning::LowFrequency | Meaning::HighFrequency) if edges == [1, 1] => Use::Key("frequency"),
            Some(Meaning::LowFrequency | Meaning::HighFrequency) => {
                Use::Unclear("is one edge of a band, and needs one column for the other".to_owned())
            }
            Some(Meaning::Radio) => Use::Key("radio"),
            Some(Meaning::Ignored) => {
                Use::Unused(if column.mapped { "`columns` says so" } else { "it is a result or a remark" })
            }
            _ => continue,
        };
    }
}

/// Whether `row` has a level in some column other than `except`.
fn level_in(row: &[Cell], columns: &[Column], except: usize) -> bool {
    let is_level = |at: usize| at != except && matches!(columns[at].used, Use::Key("power" | "eirp" | "erp"));
    row.iter().take(columns.len()).enumerate().any(|(at, cell)| is_level(at) && !is_absent(&cell.text))
}

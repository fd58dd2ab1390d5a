//! A table of field readings around a charger, cell by cell.
//!
//! Labs put the positions down a column or across the header, and the limits in rows or in columns. So each cell
//! is known by its heading and by the label of its row together.

use super::cell::{Cell, Merged, Spot, is_blank, with_unit};
use super::readings_kinds::{FieldUnit, Part};
use super::readings_words::Label;
use crate::units::Distance;
use crate::units::parse::{self, normalise};

/// One cell that is no heading and no label.
#[derive(Debug, Clone)]
pub struct Entry {
    pub spot: Spot,
    /// Without its unit.
    pub text: String,
    pub part: Part,
    pub unit: Option<FieldUnit>,
    /// Its row is a limit, a ratio or the like, so that it speaks of its column.
    pub is_of_column: bool,
    /// The row of its header, which tells one table of a sheet from the next.
    pub table: usize,
    /// `top`, `front`, `back`, `left`, `right` or `bottom`; or else as written.
    pub position: String,
    pub mode: String,
    pub distance: Option<(String, Spot)>,
    pub frequency: Option<(String, Spot)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Holds {
    Positions,
    Distances,
    Frequencies,
    Modes,
    Count,
    Figures,
}

struct Column {
    heading: String,
    label: Label,
    holds: Holds,
}

impl Column {
    fn new(heading: String) -> Self {
        let label = Label::new(&heading);
        let holds = match () {
            () if label.heads_distances() => Holds::Distances,
            () if label.heads_positions() => Holds::Positions,
            () if label.heads_frequencies() => Holds::Frequencies,
            () if label.heads_modes() => Holds::Modes,
            () if label.heads_a_count() => Holds::Count,
            () => Holds::Figures,
        };
        Self { heading, label, holds }
    }

    fn is_a_position(&self) -> bool {
        self.holds == Holds::Figures && self.label.is_a_position()
    }
}

/// A figure as its number and its own unit.
fn figure(text: &str) -> Option<(&str, Option<FieldUnit>)> {
    let end = text.find(|c: char| !c.is_ascii_digit() && !"<>.,+-eE ".contains(c)).unwrap_or(text.len());
    let (number, unit) = (text[..end].trim(), Label::new(&text[end..]).unit());
    let is_number = number.contains(|c: char| c.is_ascii_digit()) && !number.starts_with(['e', 'E']);
    (is_number && (end == text.len() || unit.is_some() && text.len() - end < 6)).then_some((number, unit))
}

struct Table {
    row: usize,
    columns: Vec<Column>,
    /// The lines above the header, and the last sub-heading below it.
    titles: [Label; 2],
    sub_heading: String,
    /// A mode is often named in its first row only.
    last_mode: String,
    has_positions_across: bool,
}

impl Table {
    fn new(header: &[&[Cell]], title: &str) -> Self {
        let heading = |column: usize| {
            let mut parts: Vec<&str> =
                header.iter().filter_map(|row| Some(&*row.get(column)?.text)).collect();
            parts.dedup();
            Column::new(parts.join(" ").trim().to_owned())
        };
        let width = header.iter().map(|row| row.len()).max().unwrap_or(0);
        let columns: Vec<Column> = (0..width).map(heading).collect();
        let has_positions_down = columns.iter().any(|column| column.holds == Holds::Positions);
        let across = columns.iter().filter(|column| column.is_a_position()).count();
        Self {
            row: header.first().and_then(|row| row.first()).map_or(0, |cell| cell.spot.row),
            has_positions_across: across >= if has_positions_down { 3 } else { 2 },
            columns,
            titles: [Label::default(), Label::new(title)],
            sub_heading: String::new(),
            last_mode: String::new(),
        }
    }

    fn is_of_readings(&self) -> bool {
        self.has_positions_across || self.columns.iter().any(|column| column.holds == Holds::Positions)
    }

    fn cells<'a>(&'a self, row: &'a [Cell], holds: Holds) -> impl Iterator<Item = (&'a Cell, &'a Column)> {
        row.iter()
            .zip(&self.columns)
            .filter(move |(cell, column)| column.holds == holds && !is_blank(&cell.text))
    }

    fn stated(&self, row: &[Cell], holds: Holds) -> Option<(String, Spot)> {
        let (cell, column) = self.cells(row, holds).next()?;
        Some((with_unit(&cell.text, column.label.plain_unit()).trim().to_owned(), cell.spot))
    }

    /// Whether the text of a cell under `column` names its row.
    fn is_label(&self, cell: &Cell, column: &Column) -> bool {
        let has_figures = column.label.unit().is_some() || column.label.part().is_some();
        let has_other_unit =
            cell.text.starts_with(|c: char| c.is_ascii_digit()) && Label::new(&cell.text).has_other_unit();
        match column.holds {
            Holds::Figures => {
                figure(&cell.text).is_none() && !has_other_unit && !has_figures && !column.is_a_position()
            }
            Holds::Positions | Holds::Modes => true,
            _ => !cell.text.contains(|c: char| c.is_ascii_digit()) || cell.text.contains('%'),
        }
    }

    /// The unit of readings whose own heading has none.
    fn shared_unit(&self, label: &Label) -> Option<FieldUnit> {
        let headings = || self.columns.iter().map(|column| &column.label);
        let of_readings = headings().filter(|heading| heading.part().is_none());
        let mut nearest = [label].into_iter().chain(&self.titles).chain(of_readings).chain(headings());
        nearest.find(|label| label.unit().is_some() || label.has_other_unit())?.unit()
    }

    fn mode(&mut self, row: &[Cell], labels: &[&str]) -> String {
        let named: Vec<&str> = self.cells(row, Holds::Modes).map(|(cell, _)| &*cell.text).collect();
        let is_mode = |text: &&str| {
            let label = Label::new(text);
            let is_field = label.names_a_field() || matches!(*text, "E" | "H" | "B");
            !is_field && label.part().is_none() && label.distance().is_none()
        };
        let has_column = self.columns.iter().any(|column| column.holds == Holds::Modes);
        let own = if has_column {
            &named
        } else if self.has_positions_across {
            labels
        } else {
            &[]
        };
        if !own.is_empty() || !has_column {
            self.last_mode = own.iter().copied().filter(is_mode).collect::<Vec<_>>().join(", ");
        }
        let parts = [&*self.sub_heading, &*self.last_mode];
        parts.into_iter().filter(|part| !part.is_empty()).filter(is_mode).collect::<Vec<_>>().join(", ")
    }

    fn entries(&mut self, row: &[Cell]) -> Vec<Entry> {
        let is_own = |cell: &Cell| !is_blank(&cell.text) && cell.merged != Merged::Left;
        let labels = row
            .iter()
            .zip(&self.columns)
            .filter(|(cell, column)| is_own(cell) && self.is_label(cell, column));
        let labels: Vec<&str> = labels.map(|(cell, _)| &*cell.text).collect();
        let label = Label::new(&labels.join(" "));
        let written = self.cells(row, Holds::Positions).next().map(|(cell, _)| cell.text.clone());
        let side = written.as_deref().and_then(|text| Label::new(text).side());
        // Where positions run across, a row of maxima holds the readings themselves.
        let of_row = labels.iter().rev().find_map(|text| Label::new(text).part());
        let of_row =
            of_row.filter(|part| side.is_none() && !(self.has_positions_across && *part == Part::Highest));
        let mode = if of_row.is_none() { self.mode(row, &labels) } else { String::new() };
        let outside = Column::new(String::new());
        let mut entries = Vec::new();
        for (at, cell) in row.iter().enumerate().filter(|(_, cell)| !is_blank(&cell.text)) {
            let column = self.columns.get(at).unwrap_or(&outside);
            let is_repeat =
                cell.merged == Merged::Left && (of_row.is_none() || labels.contains(&&*cell.text));
            if column.holds != Holds::Figures || is_repeat || self.is_label(cell, column) {
                continue;
            }
            let (text, own_unit) =
                figure(&cell.text).map_or((&*cell.text, None), |(text, unit)| (text, unit));
            let is_position = self.has_positions_across && column.is_a_position();
            let of_column = column.label.part().filter(|part| match part {
                Part::Highest => self.has_positions_across && !is_position,
                Part::Verdict => figure(&cell.text).is_none(),
                _ => true,
            });
            let takes_shared = is_position
                || of_column.is_some() && self.has_positions_across
                || column.label.part() == Some(Part::Verdict) && of_column.is_none();
            let unit = own_unit.or(column.label.unit()).or_else(|| {
                (takes_shared && !column.label.has_other_unit()).then(|| self.shared_unit(&label))?
            });
            let is_field = unit.is_some() || is_position || column.label.names_a_field();
            // A row or a column of results may hold readings as well as verdicts.
            let of_row = of_row.filter(|part| *part != Part::Verdict || figure(&cell.text).is_none());
            let part = of_row.or(of_column).unwrap_or(if is_field { Part::Reading } else { Part::Unknown });
            let position = match is_position {
                true => column.label.side().map_or_else(|| column.heading.clone(), str::to_owned),
                false => side.map(str::to_owned).or(written.clone()).unwrap_or_default(),
            };
            let named = |label: &Label| Some((label.distance()?, cell.spot));
            // Of two distances the farther shows less, and one that cannot be read must come to light.
            let reach =
                |(text, _): &(String, Spot)| parse::distance(text).map_or(f64::INFINITY, Distance::cm);
            let stated = named(&column.label).into_iter().chain(self.stated(row, Holds::Distances));
            let distance = stated
                .max_by(|a, b| reach(a).total_cmp(&reach(b)))
                .or_else(|| [&label].into_iter().chain(&self.titles).find_map(named));
            entries.push(Entry {
                spot: cell.spot,
                text: text.to_owned(),
                part: if self.is_of_readings() { part } else { Part::Unknown },
                unit,
                is_of_column: of_row.is_some(),
                table: self.row,
                position,
                mode: mode.clone(),
                distance,
                frequency: self.stated(row, Holds::Frequencies),
            });
        }
        entries
    }
}

fn own_cells(row: &[Cell]) -> impl Iterator<Item = &Cell> {
    row.iter().filter(|cell| !is_blank(&cell.text) && cell.merged != Merged::Left)
}

/// Whether a row under a table opens another.
fn is_header(row: &[Cell]) -> bool {
    let is_heading = |cell: &&Cell| {
        let column = Column::new(cell.text.clone());
        column.holds != Holds::Figures || column.is_a_position() || column.label.names_a_field()
    };
    let has_number = own_cells(row)
        .any(|cell| cell.text.starts_with(|c: char| c.is_ascii_digit()) && !cell.text.contains('%'));
    !has_number && own_cells(row).filter(is_heading).count() > 1
}

/// Every figure and verdict of `grid`, in order. `title` is what stands above it.
pub fn read(grid: &[Vec<Cell>], title: &str) -> Vec<Entry> {
    let plain = |cell: &Cell| Cell { text: normalise(&cell.text.replace('\n', " ")), ..cell.clone() };
    let grid: Vec<Vec<Cell>> = grid.iter().map(|row| row.iter().map(plain).collect()).collect();
    let (mut header, mut table, mut entries) = (Vec::<&[Cell]>::new(), None::<Table>, Vec::new());
    let mut title = title.to_owned();
    for row in &grid {
        let has_figures = own_cells(row).any(|cell| figure(&cell.text).is_some());
        let is_data = |cell: &Cell| cell.text.starts_with(|c: char| c.is_ascii_digit() || c == '<');
        let is_body = has_figures
            || !header.is_empty()
                && !is_header(row)
                && own_cells(row).any(is_data)
                && own_cells(row).any(|cell| Label::new(&cell.text).side().is_some());
        match (&own_cells(row).collect::<Vec<_>>()[..], &mut table) {
            ([], _) => {}
            ([only], Some(table)) if !has_figures && Label::new(&only.text).side().is_none() => {
                (table.titles[0], table.sub_heading) = (Label::new(&only.text), only.text.clone());
                title = only.text.clone();
            }
            ([only], None) if !has_figures && header.is_empty() => title = format!("{title} {}", only.text),
            (_, None) if !is_body => header.push(row),
            (_, Some(_)) if !has_figures && is_header(row) => (header, table) = (vec![&row[..]], None),
            (_, table) => {
                entries.extend(table.get_or_insert_with(|| Table::new(&header, &title)).entries(row))
            }
        }
    }
    entries
}

//! What the readers of all workbook formats fill in, within the limits on size, and its turning into sheets.

use super::formula::{self, Operand};
use super::number_format::NumberFormat;
use super::position::{Position, cell_name};
use super::rich_text::RichText;
use super::{Cell, Concealment, Refusal, Sheet, separate};
use crate::diagnostic::{Place, SourceText};
use crate::input::limits::{MAX_CELLS, MAX_COLUMNS, MAX_ROWS, MAX_UNPACKED_BYTES};
use crate::tables::Merged;
use std::rc::Rc;
use std::sync::Arc;

/// What a sheet counts as, so that their number is bounded too.
const CELLS_PER_SHEET: usize = MAX_CELLS / 200;
/// Characters parsed and cells looked up, for all formulas of a workbook.
const FORMULA_STEPS: usize = 5_000_000;

#[derive(Debug, Clone, Default)]
pub struct Style {
    pub format: Rc<NumberFormat>,
    pub is_struck: bool,
}

#[derive(Debug, Clone, Default)]
pub enum Value {
    #[default]
    Empty,
    Number(f64),
    Text(RichText),
    /// To be worked out. `saved` stands if it cannot be.
    Formula {
        text: String,
        saved: Option<f64>,
    },
}

impl Value {
    /// A formula with the number saved for it. Writers that do not calculate save none, or 0, and may mark the
    /// workbook as `is_stale`.
    pub fn formula(text: String, saved: Option<f64>, is_stale: bool) -> Self {
        match saved {
            Some(number) if number != 0.0 && !is_stale => Self::Number(number),
            _ => Self::Formula { text, saved: saved.filter(|number| *number != 0.0 || !is_stale) },
        }
    }

    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Empty) || matches!(self, Self::Text(rich) if rich.text.trim().is_empty())
    }

    fn bytes(&self) -> usize {
        match self {
            Self::Text(RichText { text, .. }) | Self::Formula { text, .. } => text.len(),
            Self::Empty | Self::Number(_) => 0,
        }
    }
}

#[derive(Debug, Clone, Default)]
struct Entry {
    value: Value,
    style: Option<Style>,
    merged: Merged,
    comment: Option<String>,
}

impl Entry {
    fn text(&self) -> String {
        let show = |number| match &self.style {
            Some(style) => style.format.show(number),
            None => NumberFormat::default().show(number),
        };
        match &self.value {
            Value::Empty => String::new(),
            Value::Number(number) | Value::Formula { saved: Some(number), .. } => show(*number),
            Value::Text(rich) => rich.text.trim().to_owned(),
            Value::Formula { text, .. } => format!("={text}"),
        }
    }

    fn is_struck(&self) -> bool {
        self.style.as_ref().is_some_and(|style| style.is_struck)
            || matches!(&self.value, Value::Text(rich) if rich.is_struck)
    }
}

#[derive(Default)]
struct Grid {
    name: String,
    is_hidden: bool,
    rows: Vec<Vec<Entry>>,
    hidden_rows: Vec<bool>,
    hidden_columns: Vec<bool>,
    merges: Vec<(Position, Position)>,
}

fn mark(flags: &mut Vec<bool>, first: u32, last: u32, limit: usize) {
    let end = (last as usize).saturating_add(1).min(limit);
    flags.resize(flags.len().max(end), false);
    flags[(first as usize).min(end)..end].fill(true);
}

impl Grid {
    fn get(&self, (row, column): Position) -> Option<&Entry> {
        self.rows.get(row as usize)?.get(column as usize)
    }

    fn filled_rows(&self) -> impl Iterator<Item = (u32, &Vec<Entry>)> {
        (0..).zip(&self.rows).filter(|(_, entries)| !entries.is_empty())
    }

    /// Goes round again while that helps, since a formula may use a later one.
    fn calculate(&mut self, steps: &mut usize) {
        let entries = self.filled_rows().flat_map(|(row, entries)| {
            entries.iter().zip(0..).map(move |(entry, column)| ((row, column), entry))
        });
        let mut open: Vec<(Position, String)> = entries
            .filter_map(|(at, entry)| match &entry.value {
                Value::Formula { text, .. } => Some((at, text.clone())),
                _ => None,
            })
            .collect();
        let mut before = usize::MAX;
        while open.len() < before && *steps > 0 {
            before = open.len();
            open.retain(|(at, text)| {
                *steps = steps.saturating_sub(text.len() + 1);
                let mut operand = |at| {
                    *steps = steps.saturating_sub(1);
                    match self.get(at).map(|entry| &entry.value) {
                        _ if *steps == 0 => Operand::Unknown,
                        Some(Value::Number(number)) => Operand::Number(*number),
                        None | Some(Value::Empty) => Operand::Empty,
                        Some(_) => Operand::Unknown,
                    }
                };
                let Some(number) = formula::evaluate(text, &mut operand) else { return true };
                if let Some(entry) =
                    self.rows.get_mut(at.0 as usize).and_then(|row| row.get_mut(at.1 as usize))
                {
                    entry.value = Value::Number(number);
                }
                false
            });
        }
    }

    fn concealment(&self, (row, column): Position, entry: &Entry) -> Option<Concealment> {
        let is_set = |flags: &[bool], index: u32| flags.get(index as usize) == Some(&true);
        let is_hidden = is_set(&self.hidden_rows, row) || is_set(&self.hidden_columns, column);
        is_hidden.then_some(Concealment::Hidden).or(entry.is_struck().then_some(Concealment::StruckOut))
    }

    /// The sheet is written as lines of text too, so that a diagnostic can quote its row.
    fn into_sheet(self, file: &str) -> Sheet {
        let (mut lines, mut line, mut texts) = (String::new(), 0, Vec::new());
        for (row, entries) in self.filled_rows() {
            lines.extend((line..row).map(|_| '\n'));
            line = row;
            let mut offset = 1;
            for text in entries.iter().map(Entry::text) {
                let width = text.chars().count();
                lines.extend(text.chars().take(80).map(|c| if c.is_control() { ' ' } else { c }));
                lines.push_str(" | ");
                texts.push((text, offset, width));
                offset += width.min(80) + 3;
            }
        }
        let source = Arc::new(SourceText { name: file.to_owned(), text: lines });
        let (mut rows, mut texts, mut next) = (Vec::new(), texts.into_iter(), 0);
        for (row, entries) in self.filled_rows() {
            if row > next {
                separate(&mut rows);
            }
            next = row + 1;
            let cells =
                entries.iter().zip(0..).zip(&mut texts).map(|((entry, column), (text, offset, width))| {
                    Cell {
                        text,
                        place: Place::new(&source, row as usize + 1, offset, width).in_cell(format!(
                            "{}!{}",
                            self.name,
                            cell_name((row, column))
                        )),
                        merged: entry.merged,
                        concealed: self.concealment((row, column), entry),
                        comment: entry.comment.clone(),
                    }
                });
            rows.push(cells.collect());
        }
        Sheet { name: Some(self.name), is_hidden: self.is_hidden, rows, delimiter: None }
    }
}

/// A workbook being read, one sheet after another.
pub struct Book<'a> {
    wanted: &'a dyn Fn(&str, usize, bool) -> bool,
    names: Vec<String>,
    done: Vec<Grid>,
    open: Grid,
    cells: usize,
    bytes: usize,
    formula_steps: usize,
}

impl<'a> Book<'a> {
    pub fn new(wanted: &'a dyn Fn(&str, usize, bool) -> bool) -> Self {
        Self {
            wanted,
            names: Vec::new(),
            done: Vec::new(),
            open: Grid::default(),
            cells: 0,
            bytes: 0,
            formula_steps: FORMULA_STEPS,
        }
    }

    fn spend(&mut self, cells: usize, bytes: usize) -> Result<(), Refusal> {
        (self.cells, self.bytes) = (self.cells + cells, self.bytes + bytes);
        if self.bytes > MAX_UNPACKED_BYTES {
            return Err(Refusal::TooManyBytes);
        }
        if self.cells > MAX_CELLS { Err(Refusal::TooManyCells) } else { Ok(()) }
    }

    /// Lists a sheet, and says whether to fill it in and call `end_sheet`.
    pub fn start_sheet(&mut self, name: &str, is_hidden: bool) -> Result<bool, Refusal> {
        // Every cell's place repeats it.
        let name: String = name.chars().take(100).collect();
        self.names.push(name.clone());
        let is_wanted = (self.wanted)(&name, self.names.len(), !is_hidden);
        self.spend(if is_wanted { CELLS_PER_SHEET } else { 1 }, 0)?;
        self.open = Grid { name, is_hidden, ..Grid::default() };
        Ok(is_wanted)
    }

    fn entry(&mut self, (row, column): Position, bytes: usize) -> Result<&mut Entry, Refusal> {
        let width = column as usize + 1;
        if row as usize >= MAX_ROWS || width > MAX_COLUMNS {
            return Err(Refusal::TooManyCells);
        }
        if let Some(added) = (row as usize + 1).checked_sub(self.open.rows.len()) {
            self.spend(0, added * size_of::<Vec<Entry>>())?;
            self.open.rows.resize_with(row as usize + 1, Vec::new);
        }
        let old = self.open.rows[row as usize].len();
        // Writing a cell again is work too.
        self.spend(width.saturating_sub(old), bytes + 16)?;
        let entries = &mut self.open.rows[row as usize];
        entries.resize_with(old.max(width), Entry::default);
        Ok(&mut entries[width - 1])
    }

    pub fn set(&mut self, at: Position, value: Value, style: Option<&Style>) -> Result<(), Refusal> {
        if !value.is_empty() {
            let entry = self.entry(at, value.bytes())?;
            (entry.value, entry.style) = (value, style.cloned());
        }
        Ok(())
    }

    pub fn comment(&mut self, at: Position, text: &str) -> Result<(), Refusal> {
        if !text.trim().is_empty() {
            self.entry(at, text.len())?.comment = Some(text.trim().to_owned());
        }
        Ok(())
    }

    pub fn hide_rows(&mut self, first: u32, last: u32) {
        mark(&mut self.open.hidden_rows, first, last, MAX_ROWS);
    }

    pub fn hide_columns(&mut self, first: u32, last: u32) {
        mark(&mut self.open.hidden_columns, first, last, MAX_COLUMNS);
    }

    pub fn merge(&mut self, first: Position, last: Position) -> Result<(), Refusal> {
        self.open.merges.push((first, last));
        if self.open.merges.len() > MAX_CELLS { Err(Refusal::TooManyCells) } else { Ok(()) }
    }

    /// Repeats each merged cell in its parts, as far as the sheet has rows.
    pub fn end_sheet(&mut self) -> Result<(), Refusal> {
        self.open.calculate(&mut self.formula_steps);
        let (last_row, mut area) = (self.open.rows.len().saturating_sub(1) as u32, 0);
        for (first, last) in std::mem::take(&mut self.open.merges) {
            let origin = self.open.get(first).filter(|entry| !entry.value.is_empty());
            let Some((value, style)) = origin.map(|entry| (entry.value.clone(), entry.style.clone())) else {
                continue;
            };
            self.spend(0, value.bytes())?;
            let (rows, columns) =
                (first.0..=last.0.min(last_row), first.1..=last.1.min(MAX_COLUMNS as u32 - 1));
            area += rows.clone().count() * columns.clone().count().max(1);
            if area > 2 * MAX_CELLS {
                return Err(Refusal::TooManyCells);
            }
            for at in rows.flat_map(|row| columns.clone().map(move |column| (row, column))).skip(1) {
                let part = self.entry(at, value.bytes())?;
                (part.value, part.style) = (value.clone(), style.clone());
                part.merged = if at.0 == first.0 { Merged::Left } else { Merged::Above };
            }
        }
        self.done.push(std::mem::take(&mut self.open));
        Ok(())
    }

    pub fn into_sheets(self, file: &str) -> (Vec<String>, Vec<Sheet>) {
        (self.names, self.done.into_iter().map(|grid| grid.into_sheet(file)).collect())
    }
}

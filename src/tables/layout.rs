//! Where the tables of a grid are: their headers, bodies, titles and footnotes, upright or transposed.

use super::cell::{Cell, Grid, Merged, is_figure, is_footnote};
use super::heading::Heading;
use super::role::{Naming, Role};
use super::rows::{self, Kind, as_line, is_mostly_known, own_cells};
use std::ops::Range;

const TALLEST_HEADER: usize = 6;

pub type Row = (Kind, Vec<Cell>);

/// A table's cells, upright.
#[derive(Debug, Default)]
pub struct Block {
    pub header: Vec<Row>,
    pub body: Vec<Row>,
    pub title: Option<String>,
    pub notes: Vec<Cell>,
    pub is_transposed: bool,
}

#[derive(Default)]
pub struct Found {
    pub blocks: Vec<Block>,
    pub notes: Vec<Cell>,
    pub headless: Vec<Cell>,
}

/// The parts of a grid between columns that are empty from top to bottom.
pub fn side_by_side(grid: &Grid) -> Vec<Grid> {
    let width = grid.iter().map(Vec::len).max().unwrap_or(0);
    let is_used = |at: &usize| grid.iter().any(|row| row.get(*at).is_some_and(Cell::is_own));
    let used: Vec<usize> = (0..width).filter(is_used).collect();
    let runs: Vec<&[usize]> = used.chunk_by(|a, b| a + 1 == *b).collect();
    let part = |run: &&[usize]| {
        grid.iter().map(|row| run.iter().filter_map(|&at| row.get(at).cloned()).collect()).collect()
    };
    if runs.len() > 1 { runs.iter().map(part).collect() } else { Vec::new() }
}

struct Scan<'a> {
    grid: &'a Grid,
    kinds: Vec<Kind>,
    naming: Naming<'a>,
}

impl Scan<'_> {
    fn rows(&self, range: Range<usize>) -> impl Iterator<Item = Row> {
        range.map(|at| (self.kinds[at], self.grid[at].clone()))
    }

    fn first_column(&self, at: usize) -> usize {
        self.grid[at].iter().position(|cell| !cell.text.is_empty()).unwrap_or(0)
    }

    /// The kind of the first row from `at` on that is more than a line.
    fn next_kind(&self, at: usize) -> Option<Kind> {
        self.kinds.iter().skip(at).take(20).copied().find(|kind| !matches!(kind, Kind::Blank | Kind::Line))
    }

    /// Whether the row `at` is a further row of the header that starts at `top`.
    fn continues_header(&self, top: usize, at: usize) -> bool {
        let (Some(row), above) = (self.grid.get(at), &self.grid[at - 1]) else { return false };
        let start = self.first_column(top).min(self.first_column(at));
        let has_own_start = |row: &[Cell]| row.get(start).is_some_and(Cell::is_own);
        let is_spanned = |column: usize| {
            let is_gap = |column: usize| {
                above.get(column).is_none_or(|cell| cell.merged == Merged::Left || cell.text.is_empty())
            };
            is_gap(column) || is_gap(column + 1) && row.get(column + 1).is_some_and(Cell::is_own)
        };
        let is_tied = row.iter().any(|cell| cell.merged == Merged::Above);
        let subdivides =
            !has_own_start(row) && (0..row.len()).all(|column| !row[column].is_own() || is_spanned(column));
        match self.kinds[at] {
            Kind::Blank => false,
            Kind::Line => self.first_column(at) > start && is_mostly_known(row, self.naming),
            Kind::Labelled { .. } if self.kinds[at].is_axis() => true,
            Kind::Data | Kind::Labelled { .. } => is_tied || subdivides && self.kinds[at - 1] != Kind::Data,
            Kind::Headings | Kind::Texts if is_tied || !has_own_start(row) => true,
            Kind::Headings | Kind::Texts if !has_own_start(above) => true,
            // Two full rows make one header only if both read as headings, and the upper reaches as far.
            Kind::Headings | Kind::Texts => {
                let is_unit = Heading::new(&row[start].text).words.is_empty()
                    && Heading::new(&row[start].text).unit.is_some();
                let reaches = above.len() >= row.len() || own_cells(above).count() < above.len();
                is_unit || reaches && is_mostly_known(above, self.naming) && is_mostly_known(row, self.naming)
            }
        }
    }

    /// The end of the header that starts at `top`, if rows of figures follow it.
    fn header(&self, top: usize, in_table: bool) -> Option<usize> {
        let lone = |at: usize| {
            self.grid.get(at).filter(|row| own_cells(row).count() == 1).map(|_| self.first_column(at))
        };
        let is_over_a_column = self.kinds[top] == Kind::Line && !in_table && lone(top + 1) == lone(top);
        if is_over_a_column && self.kinds.get(top + 1) == Some(&Kind::Data) {
            return Heading::new(&as_line(&self.grid[top])?.text).says_something().then_some(top + 1);
        }
        let is_indented =
            || self.grid.get(top + 1).is_some_and(|_| self.first_column(top) > self.first_column(top + 1));
        match self.kinds[top] {
            Kind::Blank | Kind::Data => return None,
            Kind::Line if !is_indented() => return None,
            kind @ Kind::Labelled { .. } if !kind.is_axis() => return None,
            _ => {}
        }
        let end = (top + 1..top + TALLEST_HEADER)
            .find(|&at| !self.continues_header(top, at))
            .unwrap_or(top + TALLEST_HEADER);
        let names_quantities =
            self.kinds[top..end].iter().any(|kind| *kind == Kind::Headings || kind.is_axis());
        let starts_as_a_header =
            || own_cells(&self.grid[top]).next().is_some_and(|cell| Heading::new(&cell.text).is_known);
        let has_body = match self.next_kind(end)? {
            Kind::Data => true,
            Kind::Labelled { .. } | Kind::Texts => {
                self.kinds[top..end].contains(&Kind::Headings) && own_cells(&self.grid[top]).count() > 2
            }
            _ => false,
        };
        let has_more_than_a_line = self.kinds[top..end].iter().any(|kind| *kind != Kind::Line);
        (has_body && has_more_than_a_line && (names_quantities || !in_table || starts_as_a_header()))
            .then_some(end)
    }

    /// The end of the transposed table that starts at `top`: one whose rows are mostly labelled, and hold a level.
    fn transposed(&self, top: usize) -> Option<usize> {
        if !matches!(self.kinds[top], Kind::Texts | Kind::Headings | Kind::Labelled { .. }) {
            return None;
        }
        let is_input =
            |at: usize| matches!(self.kinds[at], Kind::Labelled { role, .. } if !role.identifies());
        let label = |at: usize| own_cells(&self.grid[at]).next().map(|cell| &cell.text);
        let (mut end, mut labelled, mut unlabelled) = (top, 0, 0);
        for at in top..self.kinds.len().min(top + 200) {
            let follows_a_gap = at > end;
            match self.kinds[at] {
                Kind::Line if !follows_a_gap && self.first_column(at) > self.first_column(top) => {}
                Kind::Blank | Kind::Line => continue,
                _ if follows_a_gap && !is_input(at)
                    || at > top && label(at) == label(top) && !is_input(at) =>
                {
                    break;
                }
                Kind::Headings if at > top && self.next_kind(at + 1) == Some(Kind::Data) => break,
                Kind::Labelled { .. } => labelled += 1,
                Kind::Data if self.first_column(at) <= self.first_column(top) => unlabelled += 1,
                _ => {}
            }
            end = at + 1;
        }
        let has = |wanted: fn(Role) -> bool| {
            self.kinds[top..end]
                .iter()
                .any(|kind| matches!(kind, Kind::Labelled { role, .. } if wanted(*role)))
        };
        let has_names = has(Role::identifies) || !matches!(self.kinds[top], Kind::Labelled { .. });
        let names_columns = self.kinds[top] == Kind::Headings && unlabelled > 0;
        (has(Role::is_level) && has_names && labelled > unlabelled && !names_columns).then_some(end)
    }

    /// The rows `range` turned upright, with the lines among them as notes.
    fn turned(&self, range: Range<usize>) -> Block {
        let from = |kind: &Kind| if let Kind::Labelled { from, .. } = kind { Some(*from) } else { None };
        let labels = self.kinds[range.clone()].iter().filter_map(from).min().unwrap_or(1);
        let (lines, rows): (Vec<Row>, Vec<Row>) = self.rows(range).partition(|(kind, row)| {
            *kind == Kind::Blank || *kind == Kind::Line && row.iter().take(labels).any(Cell::is_own)
        });
        let column = |at: usize| -> Vec<Cell> {
            let turn = |(_, row): &Row| {
                let cell = row.get(at).cloned().unwrap_or(Cell { spot: row[0].spot, ..Cell::default() });
                let merged = match cell.merged {
                    Merged::No => Merged::No,
                    Merged::Left => Merged::Above,
                    Merged::Above => Merged::Left,
                };
                Cell { merged, ..cell }
            };
            rows.iter().map(turn).collect()
        };
        let width = rows.iter().map(|(_, row)| row.len()).max().unwrap_or(0);
        let has_figure = |row: &Vec<Cell>| row.iter().any(|cell| is_figure(&cell.text));
        let (body, asides): (Vec<_>, Vec<_>) = (labels..width).map(column).partition(has_figure);
        // A column of units may also stand to the right of the figures.
        let (units, asides): (Vec<_>, Vec<_>) = asides.into_iter().partition(|row| {
            2 * own_cells(row).filter(|cell| super::Dimension::of(&cell.text).is_some()).count()
                >= own_cells(row).count()
        });
        Block {
            header: (0..labels).map(column).chain(units).map(|row| (Kind::Headings, row)).collect(),
            body: body.into_iter().map(|row| (Kind::Data, row)).collect(),
            notes: lines
                .iter()
                .filter_map(|(_, row)| as_line(row))
                .chain(asides.into_iter().flatten().filter(Cell::is_own))
                .collect(),
            is_transposed: true,
            title: None,
        }
    }

    /// The table that starts at `at`, and the row after what it has taken.
    fn block(&self, at: usize, running: Option<&Block>) -> Option<(Block, usize)> {
        if let Some(end) = self.transposed(at) {
            return Some((self.turned(at..end), end));
        }
        let end = self.header(at, running.is_some())?;
        // Further channels under the same headings.
        let is_axis_only = self.kinds[at..end].iter().all(|kind| kind.is_axis());
        let above = running.filter(|_| is_axis_only).map_or(&[][..], |block| &block.header);
        if !above.is_empty() && !above.iter().any(|(kind, _)| kind.is_axis() || *kind == Kind::Data) {
            return None;
        }
        let kept = above.iter().filter(|(kind, _)| !kind.is_axis() && *kind != Kind::Data).cloned();
        let title = running.filter(|_| is_axis_only).and_then(|block| block.title.clone());
        Some((Block { header: kept.chain(self.rows(at..end)).collect(), title, ..Block::default() }, end))
    }
}

impl Found {
    /// Shares out the rows between two tables: footnotes to the one above, titles to the one below.
    fn share(&mut self, between: Vec<Row>, mut next: Option<&mut Block>) {
        let mut is_title = self.blocks.is_empty();
        let has_gap = between.iter().any(|(kind, _)| *kind == Kind::Blank);
        for (kind, row) in between {
            is_title |= kind == Kind::Blank;
            let Some(line) = as_line(&row) else { continue };
            let is_footnote = is_footnote(&line.text) && !self.blocks.is_empty();
            match (
                next.as_deref_mut().filter(|_| (is_title || !has_gap) && !is_footnote),
                self.blocks.last_mut(),
            ) {
                (Some(next), _) => {
                    if kind == Kind::Line
                        && !super::mentions(&line.text).iter().any(|found| found.role.is_input())
                    {
                        next.title = Some(line.text.clone());
                    }
                    next.notes.push(line);
                }
                (None, Some(above)) if !is_title && !above.is_transposed => above.body.push((kind, row)),
                (None, Some(above)) => above.notes.push(line),
                (None, None) => self.notes.push(line),
            }
        }
    }
}

pub fn find(grid: &Grid, naming: Naming) -> Found {
    let scan = Scan { grid, kinds: grid.iter().map(|row| rows::kind(row, naming)).collect(), naming };
    let (mut found, mut between, mut at) = (Found::default(), Vec::new(), 0);
    while at < grid.len() {
        let running = found.blocks.last().filter(|block| !block.is_transposed);
        if let Some((mut block, end)) = scan.block(at, running) {
            found.share(std::mem::take(&mut between), Some(&mut block));
            found.blocks.push(block);
            at = end;
            continue;
        }
        between.extend(scan.rows(at..at + 1));
        if scan.kinds[at] == Kind::Data {
            match found.blocks.last_mut().filter(|block| !block.is_transposed) {
                Some(block) => block.body.append(&mut between),
                None if own_cells(&grid[at]).filter(|cell| is_figure(&cell.text)).count() > 1 => {
                    found.headless.extend(own_cells(&grid[at]).next().cloned());
                }
                None => {}
            }
        }
        at += 1;
    }
    found.share(between, None);
    found
}

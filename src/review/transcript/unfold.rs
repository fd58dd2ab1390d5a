//! A large device's report of ours, put back into plain tables in the order in which they are worked.

use super::source::key;
use crate::notation::{ALL_ROWS, ONE_ROW};
use crate::review::read::{Block, Grid, Piece};
use crate::rules::RULE_SETS;
use crate::tables::Merged;

/// A note that wraps onto more lines than this is none of ours.
const MOST_LINES: usize = 4;

/// A column that a note stands for.
struct Folded {
    /// The key of the one row that fills it; `None` for all.
    row: Option<String>,
    heading: Piece,
    cell: Piece,
}

/// The columns of the note that `blocks` start with, and how many blocks it takes.
fn note(blocks: &[Block]) -> Option<(Vec<Folded>, usize)> {
    let lines: Vec<&Piece> = blocks
        .iter()
        .take(MOST_LINES)
        .map_while(|block| if let Block::Prose(piece) = block { Some(piece) } else { None })
        .collect();
    lines.first().filter(|line| line.text.starts_with(ONE_ROW[0]))?;
    let count =
        lines.iter().position(|line| line.text.ends_with('.') && line.text.contains(char::is_alphabetic))?
            + 1;
    let text = lines[..count].iter().map(|line| &*line.text).collect::<Vec<_>>().join(" ");
    let (row, items) = match text.strip_prefix(ALL_ROWS) {
        Some(items) => (None, items),
        None => {
            text[ONE_ROW[0].len()..].split_once(ONE_ROW[1]).map(|(name, items)| (Some(key(name)), items))?
        }
    };
    let (mut start, mut columns) = (text.len() - items.len(), Vec::new());
    for item in items.strip_suffix('.')?.split(';') {
        if let Some((heading, value)) = item.split_once(" = ") {
            let cell = part(&lines, start + item.len() - value.len(), value.len())?;
            // The unit goes where a column has it.
            let (cell, heading) = match cell.text.split_once(' ') {
                Some((number, unit)) if number.parse::<f64>().is_ok() && !unit.contains(' ') => {
                    (cell.part(0..number.len())?, format!("{heading} ({unit})"))
                }
                _ => (cell, heading.to_owned()),
            };
            columns.push(Folded { row: row.clone(), heading: Piece::new(heading.trim(), cell.line), cell });
        }
        start += item.len() + 1;
    }
    Some((columns, count)).filter(|(columns, _)| !columns.is_empty())
}

/// Of `lines` joined by spaces, the `length` bytes from `start`, as far as the end of their line.
fn part(lines: &[&Piece], start: usize, length: usize) -> Option<Piece> {
    let (line, rest) = lines.split_first()?;
    match start.checked_sub(line.text.len() + 1) {
        Some(start) => part(rest, start, length),
        None => line.part(start..line.text.len().min(start + length)),
    }
}

fn insert(grid: &mut Grid, folded: &Folded) {
    let Some((header, rows)) = grid.split_first_mut() else { return };
    // The inputs of a row follow its name and its frequencies.
    let at = header.iter().rposition(|cell| cell.text.ends_with("(MHz)")).unwrap_or(0) + 1;
    header.insert(at.min(header.len()), folded.heading.clone());
    let mut radio = String::new();
    for row in rows.iter_mut().filter(|row| row.len() >= at) {
        let is_group = row[1..].iter().all(|cell| cell.text.is_empty() || cell.merged == Merged::Left);
        let name = key(&row[0].text);
        let cell = match &folded.row {
            _ if is_group => {
                radio = name;
                row.last().filter(|_| row.len() > 1).cloned().unwrap_or_default()
            }
            Some(only) if *only != name && *only != format!("{radio}{name}") => Piece::new("-", row[0].line),
            _ => folded.cell.clone(),
        };
        row.insert(at, cell);
    }
}

fn headings(grid: &Grid) -> Vec<String> {
    grid.iter().take(1).flatten().map(|cell| key(&cell.text)).collect()
}

/// How a heading starts in a table whose rows are antennas, or repeat two chapters side by side.
const NO_SOURCES: [&str; 2] = ["max.antennagain(dbi)", "public:"];

fn has_no_sources(block: &Block) -> bool {
    let is_sign = |heading: &String| NO_SOURCES.iter().any(|sign| heading.starts_with(sign));
    matches!(block, Block::Table(grid) if headings(grid).iter().any(is_sign))
}

/// Each chapter's summary, moved behind the results that it repeats.
fn with_summaries_last(blocks: Vec<Block>) -> Vec<Block> {
    let (mut out, mut summary) = (Vec::new(), Vec::new());
    for block in blocks {
        match &block {
            Block::Table(grid) if headings(grid).iter().any(|heading| heading == "shareofthelimit(%)") => {
                summary.push(block)
            }
            Block::Prose(piece)
                if RULE_SETS.iter().any(|rules| piece.text.contains(&format!(": {}", rules.title))) =>
            {
                out.extend(summary.drain(..).chain([block]));
            }
            _ => out.push(block),
        }
    }
    out.append(&mut summary);
    out
}

/// The blocks with each note made columns, and without the tables that list no sources.
pub fn unfolded(blocks: &[Block]) -> Vec<Block> {
    let (mut out, mut at) = (Vec::new(), 0);
    while let Some(block) = blocks.get(at) {
        let is_blank = |block: &Block| matches!(block, Block::Prose(piece) if piece.text.is_empty());
        let after_table = matches!(out.iter().rfind(|block| !is_blank(block)), Some(Block::Table(_)));
        let Some((columns, count)) = after_table.then(|| note(&blocks[at..])).flatten() else {
            out.extend((!has_no_sources(block)).then(|| block.clone()));
            at += 1;
            continue;
        };
        // A table that runs over several pages may be several grids with one header.
        let mut header = None;
        for block in out.iter_mut().rev().filter(|block| !is_blank(block)) {
            match block {
                Block::Table(grid) if *header.get_or_insert_with(|| headings(grid)) == headings(grid) => {
                    columns.iter().rev().for_each(|column| insert(grid, column));
                }
                _ => break,
            }
        }
        at += count;
    }
    with_summaries_last(out)
}

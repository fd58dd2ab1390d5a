//! Tables on a PDF page, from the rules that enclose their words.

use super::glyphs::Placed;
use super::shape::is_figure;
use super::{Grid, MAX_COLUMNS, Merged, Piece, plain::plain};
use hayro_interpret::kurbo::Rect;
use std::collections::BTreeMap;

/// Rules that end within this many points of each other meet.
const REACH: f32 = 2.5;
const MOST_CELLS: usize = 4000;

/// A rule at `at` on one axis, running `from`..`to` on the other.
#[derive(Clone, Copy)]
struct Rule {
    at: f32,
    from: f32,
    to: f32,
}

/// Sorted by position, with the pieces of each line joined.
fn joined(mut rules: Vec<Rule>) -> Vec<Rule> {
    rules.sort_by(|a, b| a.at.total_cmp(&b.at));
    let mut lines: Vec<Rule> = Vec::new();
    for level in rules.chunk_by_mut(|a, b| b.at - a.at < 1.0) {
        let (at, first) = (level[0].at, lines.len());
        level.sort_by(|a, b| a.from.total_cmp(&b.from));
        for rule in level {
            match lines[first..].last_mut() {
                Some(last) if rule.from <= last.to + REACH => last.to = last.to.max(rule.to),
                _ => lines.push(Rule { at, ..*rule }),
            }
        }
    }
    lines
}

/// The nearest rule on each side of `at` that covers `from`..`to`.
fn enclosing(rules: &[Rule], at: f32, from: f32, to: f32) -> (Option<Rule>, Option<Rule>) {
    let (before, after) = rules.split_at(rules.partition_point(|rule| rule.at < at));
    let covers = |rule: &&Rule| rule.from <= from && to <= rule.to;
    (before.iter().rev().take(300).find(covers).copied(), after.iter().take(300).find(covers).copied())
}

/// Top, left, bottom and right, in whole points.
type Bounds = [i32; 4];

fn bounds(word: &Placed, across: &[Rule], down: &[Rule]) -> Option<Bounds> {
    let (x, y) = ((word.left + word.right) / 2.0, word.baseline - 0.3 * word.size);
    let (left, right) = enclosing(down, x, y, y);
    left.or(right)?;
    let (from, to) = (left.map_or(x, |rule| rule.at + REACH), right.map_or(x, |rule| rule.at - REACH));
    let (top, bottom) = enclosing(across, y, from, to);
    let (top, bottom) = (top?, bottom?);
    // A table may be open at its sides.
    let sides = [left.map_or(top.from, |rule| rule.at), right.map_or(top.to, |rule| rule.at)];
    Some([top.at, sides[0], bottom.at, sides[1]].map(|edge| edge.clamp(-1e6, 1e6).round() as i32))
}

fn within(inner: (i32, i32), outer: (i32, i32)) -> bool {
    outer.0 - 2 <= inner.0 && inner.1 <= outer.1 + 2
}

/// The stretches that hold no smaller one: a table's true rows, or its true columns.
fn finest(mut stretches: Vec<(i32, i32)>) -> Vec<(i32, i32)> {
    stretches.sort_unstable_by_key(|&(from, to)| (to - from, from));
    stretches.dedup();
    let mut kept: Vec<(i32, i32)> = Vec::new();
    for stretch in stretches {
        if kept.iter().all(|other| other.1.min(stretch.1) - other.0.max(stretch.0) <= 2) {
            kept.push(stretch);
        }
    }
    kept.sort_unstable();
    kept
}

/// A table with the indexes of its words.
pub struct Table {
    pub grid: Grid,
    pub words: Vec<usize>,
}

/// `words` are in reading order, and `lines` has the line of each.
pub fn tables(words: &[Placed], lines: &[usize], rules: &[Rect]) -> Vec<Table> {
    let rule = |at: f64, from: f64, to: f64| Rule { at: at as f32, from: from as f32, to: to as f32 };
    let (flat, tall): (Vec<&Rect>, Vec<&Rect>) = rules.iter().partition(|area| area.width() > area.height());
    let across = joined(flat.iter().map(|area| rule(area.center().y, area.x0, area.x1)).collect());
    let down = joined(tall.iter().map(|area| rule(area.center().x, area.y0, area.y1)).collect());
    let mut cells: BTreeMap<Bounds, Vec<usize>> = BTreeMap::new();
    for (index, word) in words.iter().enumerate() {
        if let Some(bounds) = bounds(word, &across, &down) {
            cells.entry(bounds).or_default().push(index);
        }
    }
    if cells.len() > MOST_CELLS {
        return Vec::new();
    }
    // A box that holds other boxes is a frame, and its words are prose.
    let is_frame = |outer: &Bounds| {
        let mut below = cells
            .range([outer[0] + 3, i32::MIN, 0, 0]..)
            .map(|(inner, _)| inner)
            .take_while(|inner| inner[0] < outer[2] - 2);
        below.any(|inner| within((inner[1], inner[3]), (outer[1], outer[3])))
    };
    let mut groups: Vec<Vec<(Bounds, &[usize])>> = Vec::new();
    let mut bottom = i32::MIN;
    for (&bounds, members) in cells.iter().filter(|(bounds, _)| !is_frame(bounds)) {
        match groups.last_mut() {
            Some(group) if bounds[0] <= bottom.saturating_add(3) => group.push((bounds, members)),
            _ => groups.push(vec![(bounds, members)]),
        }
        bottom = bottom.max(bounds[2]);
    }
    groups.iter().filter_map(|cells| table(cells, words, lines)).collect()
}

/// A cell's words, line by line. The lines of the page may cut across those of one cell.
fn cell_lines(members: &[usize], words: &[Placed]) -> Vec<String> {
    let mut own: Vec<Placed> = members.iter().map(|&index| words[index].clone()).collect();
    let lines = super::pdf::into_lines(&mut own);
    lines
        .into_iter()
        .map(|line| own[line].iter().map(|word| word.text.as_str()).collect::<Vec<_>>().join(" "))
        .collect()
}

fn table(cells: &[(Bounds, &[usize])], words: &[Placed], lines: &[usize]) -> Option<Table> {
    let rows = finest(cells.iter().map(|(bounds, _)| (bounds[0], bounds[2])).collect());
    let columns = finest(cells.iter().map(|(bounds, _)| (bounds[1], bounds[3])).collect());
    if !(2..=MAX_COLUMNS).contains(&columns.len()) {
        return None;
    }
    let mut grid: Grid = vec![vec![Piece::default(); columns.len()]; rows.len()];
    let mut stacked = vec![0; rows.len()];
    for (bounds, members) in cells {
        let text = cell_lines(members, words);
        let piece = Piece::new(&text.join(" "), lines[members[0]]);
        let is_stack =
            text.len() > 1 && text.iter().all(|line| !line.starts_with('(') && is_figure(&plain(line)));
        let covered = |stretches: &[(i32, i32)], own: (i32, i32)| -> Vec<usize> {
            (0..stretches.len())
                .filter(|&at| (own.0..=own.1).contains(&((stretches[at].0 + stretches[at].1) / 2)))
                .collect()
        };
        let own_columns = covered(&columns, (bounds[1], bounds[3]));
        for (down, row) in covered(&rows, (bounds[0], bounds[2])).into_iter().enumerate() {
            stacked[row] += usize::from(is_stack);
            for (across, &column) in own_columns.iter().enumerate() {
                let merged = if across > 0 {
                    Merged::Left
                } else if down > 0 {
                    Merged::Above
                } else {
                    Merged::No
                };
                grid[row][column] = piece.merged(merged);
            }
        }
    }
    // Several rows of figures with no rule between them are read by their alignment.
    let words = cells.iter().flat_map(|(_, members)| members.iter().copied()).collect();
    stacked.iter().all(|&count| count < 3).then_some(Table { grid, words })
}

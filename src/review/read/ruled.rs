//! Tables on a PDF's pages, from the rules that enclose their words.

use super::rules::{Bounds, Rules};
use super::shape::{is_figure, is_stack, was_cut};
use super::word::{Word, into_lines, joined};
use super::{Grid, MAX_COLUMNS, Merged, Piece, plain::plain};
use std::collections::BTreeMap;

const MOST_CELLS: usize = 4000;
/// Edges this many points apart are one.
const SLACK: i32 = 3;

type Stretch = (i32, i32);

struct Cell {
    bounds: Bounds,
    lines: Vec<Vec<Word>>,
}

/// Its cells that hold text, in reading order.
pub struct Table {
    cells: Vec<Cell>,
}

/// Each table with the indexes of its words.
pub fn tables(words: &[Word], rules: &Rules) -> Vec<(Table, Vec<usize>)> {
    let mut cells: BTreeMap<Bounds, Vec<usize>> = BTreeMap::new();
    for (index, word) in words.iter().enumerate() {
        let (x, y) = word.centre();
        if let Some(bounds) = rules.cell_at(x, y) {
            cells.entry(bounds).or_default().push(index);
        }
    }
    if cells.len() > MOST_CELLS {
        return Vec::new();
    }
    // A box that holds other boxes is a frame, and its words are prose.
    let is_frame = |outer: &Bounds| {
        let below = cells
            .range(Bounds { top: outer.top + SLACK, left: i32::MIN, ..*outer }..)
            .map(|(inner, _)| inner);
        below
            .take_while(|inner| inner.top < outer.bottom - 2)
            .any(|inner| outer.left - 2 <= inner.left && inner.right <= outer.right + 2)
    };
    let mut groups: Vec<(Table, Vec<usize>)> = Vec::new();
    let mut bottom = i32::MIN;
    for (&bounds, members) in cells.iter().filter(|(bounds, _)| !is_frame(bounds)) {
        // A row with nothing in it does not end a table.
        let goes_on = |gap: i32| {
            gap < 40
                && rules.cell_at(bounds.left as f32 + 3.0, (bottom + gap / 2) as f32).is_some_and(|empty| {
                    (empty.left - bounds.left).abs() <= SLACK
                        && empty.top <= bottom + SLACK
                        && empty.bottom >= bounds.top - SLACK
                })
        };
        if groups.is_empty() || bounds.top > bottom + SLACK + 1 && !goes_on(bounds.top - bottom) {
            groups.push((Table { cells: Vec::new() }, Vec::new()));
        }
        if let Some((table, indexes)) = groups.last_mut() {
            // The lines of the page may cut across those of one cell.
            let mut own: Vec<Word> = members.iter().map(|&index| words[index].clone()).collect();
            let lines = into_lines(&mut own).into_iter().map(|line| own[line].to_vec()).collect();
            table.cells.push(Cell { bounds, lines });
            indexes.extend(members);
        }
        bottom = bottom.max(bounds.bottom);
    }
    groups.retain(|(table, _)| (2..=MAX_COLUMNS).contains(&table.columns().len()));
    for (table, _) in &mut groups {
        table.level();
        table.unstack();
    }
    groups
}

/// The stretches that hold no smaller one: a table's true rows, or its true columns.
fn finest(mut stretches: Vec<Stretch>) -> Vec<Stretch> {
    stretches.sort_unstable_by_key(|&(from, to)| (to - from, from));
    stretches.dedup();
    let mut kept: Vec<Stretch> = Vec::new();
    for &stretch in &stretches {
        if kept.iter().all(|other| other.1.min(stretch.1) - other.0.max(stretch.0) <= 2) {
            kept.push(stretch);
        }
    }
    kept.sort_unstable();
    if stretches.iter().all(|&stretch| !covered(&kept, stretch).is_empty()) {
        return kept;
    }
    // Where the rows are cut differently, every edge is needed, or a cell would be left out.
    let mut edges: Vec<i32> = stretches.iter().flat_map(|&(from, to)| [from, to]).collect();
    edges.sort_unstable();
    edges.dedup_by(|later, earlier| *later - *earlier <= 2);
    edges.windows(2).map(|pair| (pair[0], pair[1])).collect()
}

/// Those of the sorted `stretches` whose middles lie in `own`.
fn covered(stretches: &[Stretch], own: Stretch) -> std::ops::Range<usize> {
    let before = |edge: i32| stretches.partition_point(|(from, to)| from + to < 2 * edge);
    before(own.0)..before(own.1)
}

impl Cell {
    fn texts(&self) -> Vec<String> {
        self.lines.iter().map(|line| plain(&joined(line))).collect()
    }

    /// Its text, however that wraps.
    fn letters(&self) -> String {
        self.lines.iter().flatten().map(|word| word.text.as_str()).collect()
    }

    fn piece(&self) -> Piece {
        let room = (self.bounds.right - self.bounds.left) as f32;
        let is_cut = |above: &[Word], next: &Word| match above {
            [only] => only.right - only.left + only.size + 12.0 > room && was_cut(&only.text, &next.text),
            _ => false,
        };
        let aboves = std::iter::once(&[][..]).chain(self.lines.iter().map(Vec::as_slice));
        Piece::of_parts(self.lines.iter().zip(aboves).flat_map(|(line, above)| {
            line.iter().enumerate().map(move |(index, word)| (word, index == 0 && is_cut(above, word)))
        }))
    }

    /// Its lines as cells of their own, parted at the heights `cuts`.
    fn cut(self, cuts: &[i32]) -> Vec<Self> {
        let mut parts: Vec<Self> = Vec::new();
        for line in self.lines {
            let row = cuts.partition_point(|&cut| (cut as f32) < line[0].centre().1);
            let top = row.checked_sub(1).map_or(self.bounds.top, |above| cuts[above]);
            let bottom = cuts.get(row).copied().unwrap_or(self.bounds.bottom);
            match parts.last_mut().filter(|part| part.bounds.top == top) {
                Some(part) => part.lines.push(line),
                None => parts.push(Self { bounds: Bounds { top, bottom, ..self.bounds }, lines: vec![line] }),
            }
        }
        parts
    }
}

/// The heights at which a ruled row falls into several rows of figures that have no rule between them.
fn cuts(row: &[Cell]) -> Vec<i32> {
    let stacks: Vec<&Cell> =
        row.iter().filter(|cell| cell.lines.len() > 1 && is_stack(&cell.texts())).collect();
    let tallest = stacks.iter().max_by_key(|cell| cell.lines.len());
    let Some(tallest) = tallest.filter(|cell| stacks.len() > 1 && stacks.len() + cell.lines.len() > 4) else {
        return Vec::new();
    };
    let between = |pair: &[Vec<Word>]| ((pair[0][0].centre().1 + pair[1][0].centre().1) / 2.0).round() as i32;
    tallest.lines.windows(2).map(between).collect()
}

impl Table {
    fn columns(&self) -> Vec<Stretch> {
        finest(self.cells.iter().map(|cell| (cell.bounds.left, cell.bounds.right)).collect())
    }

    /// Where rules are doubled or uneven, the cells of one row start and end a point apart.
    fn level(&mut self) {
        let mut edges: Vec<i32> =
            self.cells.iter().flat_map(|cell| [cell.bounds.top, cell.bounds.bottom]).collect();
        edges.sort_unstable();
        edges.dedup_by(|later, earlier| *later - *earlier <= 2);
        for edge in self.cells.iter_mut().flat_map(|cell| [&mut cell.bounds.top, &mut cell.bounds.bottom]) {
            *edge = edges[edges.partition_point(|level| level <= edge).saturating_sub(1)];
        }
    }

    fn unstack(&mut self) {
        let mut rows: BTreeMap<Stretch, Vec<Cell>> = BTreeMap::new();
        for cell in self.cells.drain(..) {
            rows.entry((cell.bounds.top, cell.bounds.bottom)).or_default().push(cell);
        }
        for row in rows.into_values() {
            let cuts = cuts(&row);
            for cell in row {
                let count = cell.lines.len();
                match !cuts.is_empty() && count > 1 && (count > cuts.len() || is_stack(&cell.texts())) {
                    true => self.cells.extend(cell.cut(&cuts)),
                    false => self.cells.push(cell),
                }
            }
        }
        self.cells.sort_by_key(|cell| cell.bounds);
    }

    /// Leaves out a boxed letterhead that touches the table's top. Its cells are not the table's columns.
    pub fn drop_running(&mut self, is_running: impl Fn(&Word) -> bool) {
        let count = self.cells.iter().take_while(|cell| cell.lines.iter().flatten().all(&is_running)).count();
        let (head, rest) = self.cells.split_at(count);
        let Some(top) = rest.first().map(|cell| cell.bounds.top) else { return };
        let is_column =
            |cell: &Cell| rest.iter().any(|other| (other.bounds.left - cell.bounds.left).abs() <= SLACK);
        if head.iter().all(|cell| cell.bounds.bottom <= top + SLACK) && !head.iter().all(is_column) {
            self.cells.drain(..count);
        }
    }

    /// Gives back to the last row the ends of its cells, where `next` opens with nothing else.
    fn take_remnants(&mut self, next: &mut Vec<Cell>, bottom: i32) {
        let count = next.iter().take_while(|cell| cell.bounds.top <= next[0].bounds.top + SLACK).count();
        let above = |cell: &Cell| {
            let is_above = |other: &Cell| {
                other.bounds.bottom >= bottom - SLACK
                    && (other.bounds.left - cell.bounds.left).abs()
                        + (other.bounds.right - cell.bounds.right).abs()
                        <= 2 * SLACK
            };
            self.cells
                .iter()
                .rposition(is_above)
                .filter(|&at| self.cells[at].lines.len() > 1 && !is_figure(&cell.texts().join(" ")))
        };
        let starts: Option<Vec<usize>> = next[..count].iter().map(above).collect();
        if let Some(starts) = starts.filter(|_| 2 * count <= self.columns().len()) {
            starts
                .into_iter()
                .zip(next.drain(..count))
                .for_each(|(start, end)| self.cells[start].lines.extend(end.lines));
        }
    }

    /// Whether a cell holds a whole table that has no rules of its own.
    pub fn is_layout(&self) -> bool {
        let is_row = |line: &&Vec<Word>| {
            line.iter().filter(|word| word.apart && is_figure(&plain(&word.text))).count() > 2
        };
        self.cells.iter().any(|cell| cell.lines.iter().filter(is_row).count() > 1)
    }

    /// The cells above the first row that holds a figure.
    fn heading(&self) -> &[Cell] {
        let first = self.cells.iter().find(|cell| is_figure(&cell.texts().join(" ")));
        let top = first.map_or(i32::MAX, |cell| cell.bounds.top - SLACK);
        &self.cells[..self.cells.partition_point(|cell| cell.bounds.top < top)]
    }

    /// How many of its cells repeat the heading of `earlier`, if it goes on from there on a new page.
    fn continues(&self, earlier: &Self) -> Option<usize> {
        let (ours, theirs) = (self.columns(), earlier.columns());
        let is_among = |column: &&Stretch| {
            theirs.iter().any(|other| {
                (other.1 - other.0 - column.1 + column.0).abs() <= SLACK
                    && (other.0 - column.0).abs() <= SLACK
            })
        };
        if ours.iter().filter(is_among).count() < ours.len().max(theirs.len().div_ceil(2)) {
            return None;
        }
        let (heading, earlier_heading) = (self.heading(), earlier.heading());
        let same =
            heading.iter().zip(earlier_heading).take_while(|(a, b)| a.letters() == b.letters()).count();
        // Only whole rows are repeated.
        let top = self.cells.get(same).map_or(i32::MAX, |cell| cell.bounds.top);
        let repeated = heading[..same].partition_point(|cell| cell.bounds.top < top - SLACK);
        let rest = &heading[repeated..];
        // What is left may be a sub-heading, or the end of a row that the page break cut.
        let is_new_heading = rest.len() > 1 && 2 * rest.len() > ours.len();
        let has_no_figures_yet = earlier_heading.len() == earlier.cells.len();
        (!is_new_heading || has_no_figures_yet).then_some(repeated)
    }

    /// Adds the rows of `next`, which opens the next page and has `rules`, or gives it back if it is a new table.
    pub fn extend(&mut self, mut next: Self, rules: &Rules) -> Option<Self> {
        let Some(repeated) = next.continues(self).filter(|_| self.cells.len() < 10 * MOST_CELLS) else {
            return Some(next);
        };
        next.cells.drain(..repeated);
        let bottom = self.cells.iter().map(|cell| cell.bounds.bottom).max()?;
        self.take_remnants(&mut next.cells, bottom);
        let top = next.cells.first()?.bounds.top;
        let last_row = self.cells.last()?.bounds.top;
        let second_row = next.cells.iter().map(|cell| cell.bounds.bottom).min()?;
        // A cell merged over the break has its text on one side only.
        for cell in self.cells.iter_mut().filter(|cell| cell.bounds.bottom >= bottom - SLACK) {
            let middle = (cell.bounds.left + cell.bounds.right) / 2;
            let holds_middle = |other: &Cell| (other.bounds.left..other.bounds.right).contains(&middle);
            let is_empty =
                !next.cells.iter().take_while(|other| other.bounds.top <= top + SLACK).any(holds_middle);
            let below = rules.cell_at(middle as f32, (top + SLACK + 1) as f32).filter(|_| is_empty);
            if let Some(below) =
                below.filter(|below| cell.bounds.top < last_row - SLACK || below.bottom > second_row + SLACK)
            {
                cell.bounds.bottom = bottom + below.bottom - top;
            }
        }
        for mut cell in next.cells {
            cell.bounds.top += bottom - top;
            cell.bounds.bottom += bottom - top;
            self.cells.push(cell);
        }
        None
    }

    pub fn grid(&self) -> Grid {
        let rows = finest(self.cells.iter().map(|cell| (cell.bounds.top, cell.bounds.bottom)).collect());
        let columns = self.columns();
        let mut grid: Grid = vec![vec![Piece::default(); columns.len()]; rows.len()];
        for cell in &self.cells {
            let (piece, bounds) = (cell.piece(), cell.bounds);
            for (down, row) in covered(&rows, (bounds.top, bounds.bottom)).enumerate() {
                for (across, column) in covered(&columns, (bounds.left, bounds.right)).enumerate() {
                    grid[row][column] = piece.merged(match (across, down) {
                        (0, 0) => Merged::No,
                        (0, _) => Merged::Above,
                        _ => Merged::Left,
                    });
                }
            }
        }
        for row in &mut grid {
            let own = row.iter().filter(|piece| !piece.text.is_empty()).map(|piece| piece.line).max();
            row.iter_mut()
                .filter(|piece| piece.text.is_empty())
                .for_each(|piece| piece.line = own.unwrap_or(0));
        }
        grid
    }
}

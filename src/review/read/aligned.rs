//! Tables that have no rules or separators, found by how their figures line up.

use super::shape::{is_figure, names_a_unit};
use super::{Block, Document, Grid, MAX_COLUMNS, Piece, plain::plain};

/// How many lines a heading may wrap over.
const TALLEST_HEADER: usize = 10;
/// How many lines without figures may stand between two rows.
const LONGEST_GAP: usize = 3;

#[derive(Debug, Clone)]
pub struct Word {
    pub text: String,
    pub left: f32,
    pub right: f32,
    /// More than one space lies before it.
    pub apart: bool,
}

#[derive(Debug)]
pub struct Row {
    pub words: Vec<Word>,
    pub line: usize,
    pub is_heading: bool,
}

type Extent = (f32, f32);

fn extent(words: &[Word]) -> Extent {
    (words.first().map_or(0.0, |word| word.left), words.last().map_or(0.0, |word| word.right))
}

pub fn joined(words: &[Word]) -> String {
    words.iter().map(|word| word.text.as_str()).collect::<Vec<_>>().join(" ")
}

fn overlap(a: Extent, b: Extent) -> f32 {
    a.1.min(b.1) - a.0.max(b.0)
}

impl Row {
    /// Runs of words with wide gaps between them. A range or a tolerance stays whole.
    fn phrases(&self) -> Vec<&[Word]> {
        let joins = |word: &Word| matches!(&*word.text, "~" | "±");
        // In a tight table, one space is all that parts two figures. A name may end in a whole number.
        let is_number = |word: &Word| {
            word.text.len() < 12
                && word
                    .text
                    .trim_start_matches(['-', '<'])
                    .split(['.', ','])
                    .all(|part| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit()))
        };
        let is_tight = |phrase: &[Word]| {
            phrase.len() > 1
                && phrase.iter().all(is_number)
                && phrase.iter().any(|word| word.text.contains(['.', ',']) || word.text.len() > 3)
        };
        let phrases = self.words.chunk_by(|a, b| !b.apart || joins(a) || joins(b));
        phrases
            .flat_map(|phrase| {
                phrase.chunks(
                    if is_tight(phrase) && self.words.iter().filter(|word| word.apart).count() > 2 {
                        1
                    } else {
                        phrase.len()
                    },
                )
            })
            .collect()
    }

    fn is_data(&self) -> bool {
        let phrases = self.phrases();
        if !(2..=MAX_COLUMNS).contains(&phrases.len()) {
            return false;
        }
        let figures = phrases.iter().filter(|phrase| is_figure(&plain(&joined(phrase)))).count();
        let is_total = figures == 1 && phrases.len() == 2 && matches!(&*joined(phrases[0]), "Total" | "Sum");
        figures >= 2 && 2 * figures >= phrases.len() || is_total
    }

    fn reads_as_prose(&self, columns: &[Extent]) -> bool {
        match self.phrases()[..] {
            [only] => {
                let spanned = columns.iter().filter(|&&column| overlap(column, extent(only)) > 0.0).count();
                let units = only.iter().filter(|word| names_a_unit(&plain(&word.text))).count();
                let small_words = only
                    .iter()
                    .filter(|word| {
                        ["the", "to", "for", "of", "is", "and", "in", "are"].contains(&&*word.text)
                    })
                    .count();
                small_words > 1
                    || only.iter().any(|word| word.text.ends_with(':') || word.text.contains('='))
                    || units < 2
                        && (only.len() > 5 || spanned > 2 || joined(only).ends_with('.') && only.len() > 2)
            }
            ref phrases => phrases.iter().any(|phrase| phrase.len() > 12 || joined(phrase).ends_with(':')),
        }
    }
}

/// From left to right, with those that overlap joined.
fn merged(mut extents: Vec<Extent>) -> Vec<Extent> {
    extents.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut columns: Vec<Extent> = Vec::new();
    for (left, right) in extents {
        match columns.last_mut() {
            Some(last) if left < last.1 => last.1 = last.1.max(right),
            _ => columns.push((left, right)),
        }
    }
    columns
}

fn nearest(columns: &[Extent], words: &[Word]) -> usize {
    let (left, right) = extent(words);
    // Overlap decides, and between two columns that it does not touch, the nearer middle.
    let closeness = |column: &Extent| match overlap(*column, (left, right)) {
        shared if shared > 0.0 => shared,
        _ => -(column.0 + column.1 - left - right).abs(),
    };
    (0..columns.len()).max_by(|&a, &b| closeness(&columns[a]).total_cmp(&closeness(&columns[b]))).unwrap_or(0)
}

fn cells(row: &Row, columns: &[Extent]) -> Vec<String> {
    // Headings are often not quite over their figures, but as many of them are.
    if row.phrases().len() == columns.len() {
        return row.phrases().into_iter().map(|phrase| format!(" {}", joined(phrase))).collect();
    }
    let mut cells = vec![String::new(); columns.len()];
    for phrase in row.phrases() {
        let spanned = columns.iter().filter(|&&column| overlap(column, extent(phrase)) > 0.0).count();
        for part in phrase.chunks(if spanned > 1 { 1 } else { phrase.len() }) {
            let cell = &mut cells[nearest(columns, part)];
            *cell = format!("{cell} {}", joined(part));
        }
    }
    cells
}

/// Where each column's heading stands. Its unit shows that, and the units come in the columns' order.
fn heading_places(header: &[Row], columns: &[Extent], first: &Row) -> Vec<Extent> {
    let is_unit = |word: &&Word| word.text.contains(['(', '[']) && names_a_unit(&plain(&word.text));
    let units = merged(
        header
            .iter()
            .flat_map(|row| &row.words)
            .filter(is_unit)
            .map(|word| (word.left, word.right))
            .collect(),
    );
    let apart = |a: Extent, b: Extent| (-overlap(a, b)).max(0.0) + 0.1 * (a.0 + a.1 - b.0 - b.1).abs();
    // For each count of units placed so far, the cheapest way and the places that it gives.
    let mut best: Vec<Option<(f32, Vec<Extent>)>> = vec![None; units.len() + 1];
    best[0] = Some((0.0, Vec::new()));
    for (&column, cell) in columns.iter().zip(cells(first, columns)) {
        let takes_unit = cell.is_empty()
            || cell.contains(|c: char| c.is_ascii_digit()) && is_figure(&plain(&cell))
            || cell.trim().chars().count() == 1;
        for count in (0..=units.len()).rev() {
            let extend = |from: &Option<(f32, Vec<Extent>)>, place: Extent| {
                from.as_ref()
                    .map(|(cost, places)| (cost + apart(place, column), [&places[..], &[place]].concat()))
            };
            let taken =
                count.checked_sub(1).filter(|_| takes_unit).and_then(|last| extend(&best[last], units[last]));
            best[count] =
                taken.into_iter().chain(extend(&best[count], column)).min_by(|a, b| a.0.total_cmp(&b.0));
        }
    }
    best.pop().flatten().map_or_else(|| columns.to_vec(), |(_, places)| places)
}

/// The table whose figures are in `body`, and how many of the rows `above` are its header.
fn table(above: &[Row], body: &[Row]) -> Option<(Grid, usize)> {
    let data: Vec<&Row> = body.iter().filter(|row| row.is_data()).collect();
    let mut columns = merged(data.iter().flat_map(|row| row.phrases()).map(extent).collect());
    // Where figures wander into the next column, the fullest row still shows how many there are.
    if let Some(fullest) = data
        .iter()
        .map(|row| row.phrases())
        .max_by_key(Vec::len)
        .filter(|fullest| fullest.len() > columns.len())
    {
        columns = fullest.into_iter().map(extent).collect();
    }
    if !(2..=MAX_COLUMNS).contains(&columns.len()) {
        return None;
    }
    let (mut height, mut blanks) = (0, 0);
    for (count, row) in above.iter().rev().take(TALLEST_HEADER).enumerate() {
        blanks = if row.words.is_empty() { blanks + 1 } else { 0 };
        if row.is_data() || row.reads_as_prose(&columns) || blanks > 2 || blanks > 0 && height > 1 {
            break;
        }
        height = if blanks == 0 { count + 1 } else { height };
    }
    let header = &above[above.len() - height..];
    let mut headings = vec![String::new(); columns.len()];
    let places = heading_places(header, &columns, data.first()?);
    for row in header {
        headings.iter_mut().zip(cells(row, &places)).for_each(|(heading, part)| *heading += &part);
    }
    let pieces =
        |cells: Vec<String>, line| cells.iter().map(|cell| Piece::new(cell, line)).collect::<Vec<_>>();
    let mut grid: Grid = header.first().map(|first| pieces(headings, first.line)).into_iter().collect();
    for row in body.iter().filter(|row| !row.words.is_empty()) {
        grid.push(pieces(
            if row.is_data() { cells(row, &columns) } else { vec![joined(&row.words)] },
            row.line,
        ));
    }
    let headed = height > 0 && grid[0].iter().any(|heading| names_a_unit(&heading.text));
    let labelled = grid.iter().filter(|row| row.len() > 1 && names_a_unit(&row[0].text)).count() > 1;
    // Without a header, a wide table may go on from the page before.
    (headed || labelled || columns.len() > 3).then_some((grid, height))
}

/// Adds `rows` to the document, as tables where they form one and as prose elsewhere.
pub fn arrange(rows: Vec<Row>, document: &mut Document) {
    let data: Vec<bool> = rows.iter().map(Row::is_data).collect();
    let (mut written, mut next) = (0, 0);
    let prose = |rows: &[Row], document: &mut Document| {
        let piece =
            |row: &Row| Piece { is_heading: row.is_heading, ..Piece::new(&joined(&row.words), row.line) };
        document.blocks.extend(rows.iter().map(piece).map(Block::Prose));
    };
    while let Some(start) = (next..rows.len()).find(|&index| data[index]) {
        next = start + 1;
        while let Some(gap) = data[next..].iter().take(LONGEST_GAP + 1).position(|&is_data| is_data) {
            let is_header = |row: &Row| row.phrases().len() > 2;
            if rows[next..next + gap].iter().any(is_header) {
                break;
            }
            next += gap + 1;
        }
        if let Some((grid, height)) = table(&rows[written..start], &rows[start..next]) {
            prose(&rows[written..start - height], document);
            document.blocks.push(Block::Table(grid));
            written = next;
        }
    }
    prose(&rows[written..], document);
}

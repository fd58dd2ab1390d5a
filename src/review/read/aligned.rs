//! Tables that have no rules or separators, found by how their figures line up.

use super::columns::{cells, extent, headings, merged, spanned};
use super::row::{Extent, Row};
use super::shape::{is_figure, names_a_unit};
use super::word::{Word, joined};
use super::{Block, Document, Grid, MAX_COLUMNS, Merged, Piece, plain::plain};
use std::ops::Range;

/// How many lines a heading may wrap over.
const TALLEST_HEADER: usize = 10;
/// How many lines without figures may stand between two rows.
const LONGEST_GAP: usize = 3;
/// The most ems from one line of a cell to the next.
const LEADING: f32 = 1.4;

impl Row {
    /// Whether a rule above it runs across all of `columns`.
    fn is_ruled(&self, columns: &[Extent]) -> bool {
        let middle = |column: &Extent| (column.0 + column.1) / 2.0;
        self.rule_above
            .is_some_and(|(from, to)| columns.iter().all(|column| (from..to).contains(&middle(column))))
    }

    fn is_data(&self) -> bool {
        let phrases = self.phrases();
        if !(2..=MAX_COLUMNS).contains(&phrases.len()) {
            return false;
        }
        let figures = phrases.iter().filter(|phrase| is_figure(&plain(&joined(phrase)))).count();
        let is_total = figures == 1 && phrases.len() == 2 && matches!(&*joined(phrases[0]), "Total" | "Sum");
        figures >= 2 && 2 * figures >= phrases.len() || figures > 3 || is_total
    }

    fn reads_as_prose(&self, columns: &[Extent]) -> bool {
        match self.phrases()[..] {
            [only] => {
                let spanned = spanned(columns, only);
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

/// The lines of `body` in groups that no rule or wide gap parts: each is a row, or rows that share a cell.
fn bands<'a>(body: &'a [Row], columns: &[Extent], is_ruled: bool) -> Vec<&'a [Row]> {
    let pitch = body
        .windows(2)
        .filter(|pair| pair.iter().all(Row::is_data))
        .filter_map(|pair| pair[1].drop)
        .reduce(f32::min);
    // The lines of one cell stand closer than rows do.
    let leading = pitch.map_or(LEADING, |pitch| (0.92 * pitch).min(LEADING));
    let is_close = |row: &Row| row.drop.is_some_and(|drop| drop < if is_ruled { 3.0 } else { leading });
    body.chunk_by(|_, next| is_close(next) && !next.is_ruled(columns)).collect()
}

/// A band's rows. Its lines without figures are the wrapped parts of their cells.
fn rows_of(band: &[Row], columns: &[Extent], shares_cells: bool) -> Grid {
    let is_wrapped = |row: &Row| row.phrases().iter().all(|phrase| spanned(columns, phrase) < 2);
    let data = band.iter().filter(|row| row.is_data()).count();
    let alone = |row: &Row| match row.is_data() {
        true => cells(row, columns).iter().map(|words| Piece::of_words(words, row.line)).collect(),
        false => vec![Piece::of_words(&row.words, row.line)],
    };
    if data == 0 || data > 1 && !shares_cells || !band.iter().all(|row| row.is_data() || is_wrapped(row)) {
        return band.iter().filter(|row| !row.words.is_empty()).map(alone).collect();
    }
    let lines: Vec<(&Row, Vec<Vec<Word>>)> = band.iter().map(|row| (row, cells(row, columns))).collect();
    let mut grid: Grid = vec![Vec::new(); data];
    for column in 0..columns.len() {
        let own = lines.iter().filter(|(row, cells)| row.is_data() && !cells[column].is_empty()).count();
        // Rules inside a band pass by the cells that its rows share.
        let is_shared = match band[1..].iter().any(|row| row.rule_above.is_some()) {
            true => !band[1..].iter().any(|row| row.is_ruled(&columns[column..=column])),
            false => own < 2,
        };
        let (mut parts, mut at) = (vec![Vec::new(); data], None);
        for (row, cells) in &lines {
            at = if row.is_data() { Some(at.map_or(0, |at| at + 1)) } else { at };
            parts[at.filter(|_| !is_shared).unwrap_or(0)].extend_from_slice(&cells[column]);
        }
        let first = Piece::of_words(&parts[0], band[0].line);
        for (index, (row, words)) in grid.iter_mut().zip(&parts).enumerate() {
            let is_shared = index > 0 && is_shared && !first.text.is_empty();
            row.push(if is_shared {
                first.merged(Merged::Above)
            } else {
                Piece::of_words(words, band[0].line)
            });
        }
    }
    grid
}

/// Whether only the middle row has something in the first column, as where its label stands for all.
fn is_centred(data: &[&Row], columns: &[Extent]) -> bool {
    data.iter().enumerate().all(|(index, row)| cells(row, columns)[0].is_empty() != (index == data.len() / 2))
}

fn columns_of(data: &[&Row]) -> Vec<Extent> {
    let columns = merged(data.iter().flat_map(|row| row.phrases()).map(extent).collect());
    // Where figures wander into the next column, the fullest row still shows how many there are.
    let fullest = data.iter().map(|row| row.phrases()).max_by_key(Vec::len);
    fullest
        .filter(|fullest| fullest.len() > columns.len())
        .map_or(columns, |fullest| fullest.into_iter().map(extent).collect())
}

/// How many of the rows `above` a table are its header.
fn header_height(above: &[Row], columns: &[Extent]) -> usize {
    let (mut height, mut blanks) = (0, 0);
    for (count, row) in above.iter().rev().take(TALLEST_HEADER).enumerate() {
        blanks = if row.words.is_empty() { blanks + 1 } else { 0 };
        let is_too_wide = row.words.len() > 4 * MAX_COLUMNS;
        if is_too_wide
            || row.is_data()
            || row.reads_as_prose(columns)
            || blanks > 2
            || blanks > 0 && height > 1
        {
            break;
        }
        height = if blanks == 0 { count + 1 } else { height };
        // A caption stands off from the table, or above its top rule.
        let is_caption = |row: &Row| row.phrases().len() < 2;
        let stands_off = row.is_ruled(columns) || row.drop.is_some_and(|drop| drop > 1.9);
        if stands_off
            && !is_caption(row)
            && above
                .iter()
                .rev()
                .nth(count + 1)
                .is_some_and(|next| is_caption(next) && !next.is_ruled(columns))
        {
            break;
        }
    }
    height
}

/// How many of `rows`, in the order given, are wrapped parts of the row of figures that they stand next to.
/// `gaps` has, for each, the lower of it and its neighbour.
fn overhang<'a>(
    rows: impl Iterator<Item = &'a Row>,
    gaps: impl Iterator<Item = &'a Row>,
    columns: &[Extent],
) -> usize {
    let is_part = |(row, gap): &(&Row, &Row)| {
        let phrases = row.phrases();
        !gap.is_ruled(columns)
            && gap.drop.is_some_and(|drop| drop < LEADING)
            && !row.is_data()
            && 2 * phrases.len() <= columns.len()
            && phrases.iter().all(|phrase| spanned(columns, phrase) == 1 && !joined(phrase).ends_with(':'))
    };
    rows.zip(gaps).take(LONGEST_GAP).take_while(is_part).count()
}

/// The table whose figures are in `rows[start..end]`, and the rows that it takes up with its header.
fn table(rows: &[Row], start: usize, end: usize) -> Option<(Grid, Range<usize>)> {
    let data: Vec<&Row> = rows[start..end].iter().filter(|row| row.is_data()).collect();
    let columns = &Some(columns_of(&data)).filter(|columns| (2..=MAX_COLUMNS).contains(&columns.len()))?;
    // A name that wraps around the middle of its row starts above the figures, by half a line.
    let mut lead = overhang(rows[..start].iter().rev(), rows[..=start].iter().rev(), columns);
    if lead > 0 && rows[start].drop.is_some_and(|drop| drop > 0.9) && !rows[start - lead].is_ruled(columns) {
        lead = 0;
    }
    // Between the rule under the header and the first figures, a line by itself is a sub-heading.
    if let [.., header, line] = &rows[..start - lead] {
        lead += usize::from(
            line.is_ruled(columns)
                && line.phrases().len() == 1
                && header.phrases().len() > 1
                && !header.is_data()
                && !names_a_unit(&plain(&joined(&line.words))),
        );
    }
    let (start, end) = (start - lead, end + overhang(rows[end..].iter(), rows[end..].iter(), columns));
    let height = header_height(&rows[..start], columns);
    let mut grid = headings(&rows[start - height..start], columns, data.first()?);
    let headed = grid.iter().flatten().any(|heading| names_a_unit(&heading.text));
    let shares_cells = rows[start + 1..end].iter().any(|row| row.rule_above.is_some())
        || rows[start].is_ruled(columns) && data.len() % 2 == 1 && is_centred(&data, columns);
    let bands = bands(&rows[start..end], columns, shares_cells);
    grid.extend(bands.iter().flat_map(|band| rows_of(band, columns, shares_cells)));
    let labelled = grid.iter().filter(|row| row.len() > 1 && names_a_unit(&row[0].text)).count() > 1;
    (headed || labelled || columns.len() > 3).then_some((grid, start - height..end))
}

/// Where the run of rows of figures that begins at `start` ends.
fn end_of_figures(rows: &[Row], data: &[bool], start: usize) -> usize {
    let mut end = start + 1;
    while let Some(gap) = data[end..].iter().take(LONGEST_GAP + 1).position(|&is_data| is_data) {
        let (next, width) = (&rows[end + gap], rows[end - 1].phrases().len());
        let is_header =
            |row: &Row| row.phrases().len() > if row.drop.is_some() { (width / 2).max(2) } else { 2 };
        let is_sentence = |row: &Row| row.drop.is_some() && row.words.len() > 9;
        let is_other_table = next.drop.is_some() && gap > 0 && next.phrases().len().abs_diff(width) > 2;
        if is_other_table || rows[end..end + gap].iter().any(|row| is_header(row) || is_sentence(row)) {
            break;
        }
        end += gap + 1;
    }
    end
}

/// Adds `grid` to the document, or its rows to the table before it if it repeats that one's heading on a new page.
fn add_table(mut grid: Grid, document: &mut Document) {
    let page = |row: &[Piece]| document.lines.get(row.first()?.line)?.page;
    if let Some(Block::Table(earlier)) = document.blocks.last_mut() {
        let is_same = |(a, b): &(&Vec<Piece>, &Vec<Piece>)| {
            a.iter().map(|piece| &piece.text).eq(b.iter().map(|piece| &piece.text))
        };
        let repeated = grid.iter().zip(&*earlier).take(2).take_while(is_same).count();
        if repeated > 0 && earlier.last().map(|row| page(row)) != grid.first().map(|row| page(row)) {
            earlier.extend(grid.drain(repeated..));
            return;
        }
    }
    document.blocks.push(Block::Table(grid));
}

/// Adds `rows` to the document, as tables where they form one and as prose elsewhere.
pub fn arrange(rows: Vec<Row>, document: &mut Document) {
    let data: Vec<bool> = rows.iter().map(Row::is_data).collect();
    let (mut written, mut next) = (0, 0);
    let prose = |row: &Row| {
        Block::Prose(Piece { is_heading: row.is_heading, ..Piece::of_words(&row.words, row.line) })
    };
    while let Some(start) = (next..rows.len()).find(|&index| data[index]) {
        next = end_of_figures(&rows, &data, start);
        if let Some((grid, taken)) = table(&rows[written..], start - written, next - written) {
            document.blocks.extend(rows[written..written + taken.start].iter().map(prose));
            add_table(grid, document);
            written += taken.end;
            next = written;
        }
    }
    document.blocks.extend(rows[written..].iter().map(prose));
}

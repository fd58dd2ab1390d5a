//! A charger's tables of field readings. They hold no power or gain, so they are set aside before the scan.

use super::token::{DecimalMark, Printed, lex};
use crate::review::read::{Block, Document, Grid, Merged, Piece, Spot};
use crate::tables::readings::{self, Entry};
use crate::tables::{self, Cell, Part};
use crate::units::{Band, parse};

const SIGNS: [&str; 7] =
    ["680106", "wireless charg", "wireless power", "wpt", "charging pad", "inductive charg", "qi charg"];
/// More statements of a frequency than this are not tried.
const MOST_BANDS: usize = 8;
/// A table with more figures than this is left to the scan.
const MOST_CELLS: usize = 20_000;

#[derive(Debug, Clone)]
pub struct FieldCell {
    pub entry: Entry,
    pub number: Option<Printed>,
    pub merged: Merged,
    pub spot: Spot,
}

impl FieldCell {
    /// In V/m or A/m, if it is a reading.
    pub fn strength(&self) -> Option<f64> {
        (self.entry.part == Part::Reading).then_some(self.entry.unit?.to_base(self.number.as_ref()?.value))
    }
}

#[derive(Debug, Clone)]
pub struct FieldTable {
    pub caption: String,
    pub line: usize,
    pub cells: Vec<FieldCell>,
    /// Each statement of the charger's frequencies, the likeliest first.
    pub bands: Vec<Vec<Band>>,
}

/// Every frequency or range up to 30 MHz in `text`.
fn low_bands(text: &str) -> Vec<Band> {
    let text = parse::normalise(text).to_lowercase();
    let ends = text.match_indices("hz").map(|(at, _)| at + 2).take(2 * MOST_BANDS);
    let mut bands: Vec<Band> = Vec::new();
    for end in ends {
        // The longest text before the unit that is a frequency.
        let is_start = |&at: &usize| {
            text.is_char_boundary(at) && !text[..at].ends_with(|c: char| c.is_alphanumeric() || c == '.')
        };
        let starts = (end.saturating_sub(28)..end).filter(is_start);
        let found = starts.into_iter().find_map(|at| parse::bands(&text[at..end]).ok());
        bands.extend(found.into_iter().flatten().filter(|band| band.high.mhz() <= 30.0));
    }
    bands
}

/// The frequencies that the text gives the device, and not those of a rule that it quotes.
fn declared_bands(document: &Document) -> Vec<Vec<Band>> {
    let is_of_a_rule = |text: &str| ["limit", "than", "below", "<"].iter().any(|word| text.contains(word));
    let lines = document.lines.iter().map(|line| line.text.to_lowercase()).filter(|text| !is_of_a_rule(text));
    let mut found: Vec<Vec<Band>> =
        lines.map(|text| low_bands(&text)).filter(|bands| !bands.is_empty()).take(MOST_BANDS).collect();
    // NFC is the other radio that a charger may have down here.
    found.sort_by_key(|bands| bands[0].low.mhz() >= 1.0);
    found
}

fn cells(grid: &Grid, title: &str, mark: DecimalMark) -> Option<Vec<FieldCell>> {
    let row = |(row, pieces): (usize, &Vec<Piece>)| {
        let cell = |(column, piece): (usize, &Piece)| Cell {
            text: piece.text.clone(),
            merged: piece.merged,
            spot: tables::Spot { row, column },
        };
        pieces.iter().enumerate().map(cell).collect()
    };
    let entries = readings::read(&grid.iter().enumerate().map(row).collect::<Vec<_>>(), title);
    let is_reading = |entry: &Entry| entry.part == Part::Reading && entry.unit.is_some();
    (entries.iter().any(is_reading) && entries.len() <= MOST_CELLS).then_some(())?;
    let cell = |entry: Entry| {
        let piece = grid.get(entry.spot.row)?.get(entry.spot.column)?;
        let number = lex(&[(piece, "\n")], mark).iter().find_map(|token| token.number().cloned());
        let spot = number.as_ref().map_or_else(|| piece.spot(0..piece.text.len()), |number| number.spot);
        Some(FieldCell { entry, number, merged: piece.merged, spot })
    };
    Some(entries.into_iter().filter_map(cell).collect())
}

fn is_blank(block: &Block) -> bool {
    matches!(block, Block::Prose(piece) if piece.text.trim().is_empty())
}

/// `first` with the rest of it that follows on other pages, and how many blocks that rest takes.
fn joined(first: &Grid, following: &[Block]) -> (Grid, usize) {
    let header =
        |grid: &Grid| grid.iter().take(1).flatten().map(|cell| cell.text.clone()).collect::<Vec<_>>();
    let (mut whole, mut taken) = (first.clone(), 0);
    for (at, block) in following.iter().enumerate().filter(|(_, block)| !is_blank(block)) {
        match block {
            Block::Table(grid) if header(grid) == header(first) => whole.extend(grid.iter().skip(1).cloned()),
            _ => break,
        }
        taken = at + 1;
    }
    (whole, taken)
}

/// The other blocks, and the tables of readings. `None` for a report that is on no charger.
pub fn set_aside(document: &Document, blocks: &[Block]) -> Option<(Vec<Block>, Vec<FieldTable>)> {
    let mut lines = document.lines.iter().map(|line| line.text.to_lowercase());
    lines.any(|line| SIGNS.iter().any(|sign| line.contains(sign))).then_some(())?;
    let mark = DecimalMark::of(document.lines.iter().map(|line| &*line.text));
    let (declared, mut rest, mut found, mut at) = (declared_bands(document), Vec::new(), Vec::new(), 0);
    while let Some(block) = blocks.get(at) {
        let Block::Table(grid) = block else {
            rest.push(block.clone());
            at += 1;
            continue;
        };
        let above = blocks[..at].iter().rev().filter(|block| !is_blank(block)).take(2);
        let above =
            above.map_while(|block| if let Block::Prose(piece) = block { Some(&*piece.text) } else { None });
        let above: Vec<&str> = above.collect();
        let (whole, taken) = joined(grid, &blocks[at + 1..]);
        let title = above.first().copied().unwrap_or_default();
        // A caption may wrap.
        let caption = match above[..] {
            [last, first] if first.starts_with("Table ") && !last.starts_with("Table ") => {
                format!("{first} {last}")
            }
            _ => title.to_owned(),
        };
        match cells(&whole, title, mark) {
            Some(cells) => {
                let in_rows =
                    cells.iter().filter_map(|cell| parse::bands(&cell.entry.frequency.as_ref()?.0).ok());
                let mut in_rows: Vec<Band> = in_rows.flatten().collect();
                in_rows.dedup();
                in_rows.truncate(MOST_BANDS);
                let own = [in_rows, low_bands(&caption)].into_iter().filter(|bands| !bands.is_empty());
                let line = cells.first().map_or(0, |cell| cell.spot.line);
                found.push(FieldTable { bands: own.chain(declared.clone()).collect(), caption, line, cells });
            }
            None => rest.extend_from_slice(&blocks[at..=at + taken]),
        }
        at += 1 + taken;
    }
    Some((rest, found))
}

//! One page of a PDF: its text in each direction, and what on it could not be read.

use super::glyphs::{Marks, upright};
use super::rules::{Bounds, Rules};
use super::word::{Word, into_lines};
use super::{Area, Unread};
use hayro_interpret::kurbo::{Point, Rect};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// The share of a page's height, at its head and its foot, that a letterhead may take.
pub const LETTERHEAD: f32 = 0.16;
/// With fewer letters than this between its head and its foot, a page has only captions.
const LITTLE_TEXT: usize = 200;

/// The text that runs in one direction, turned upright.
pub struct Layer {
    pub words: Vec<Word>,
    pub lines: Vec<Range<usize>>,
    pub rules: Rules,
    /// In quarter turns.
    pub turn: u8,
    /// The page, turned with it.
    pub sheet: Rect,
}

pub struct Page {
    pub layers: Vec<Layer>,
    pub unread: Vec<Unread>,
    pub has_picture: bool,
}

/// The size that most letters have.
pub fn body_size<'a>(words: impl Iterator<Item = &'a Word>) -> f32 {
    let mut letters = [0; 80];
    words.for_each(|word| letters[((2.0 * word.size).round() as usize).min(79)] += word.text.len());
    (0..80).max_by_key(|&half_points| letters[half_points]).unwrap_or(0) as f32 / 2.0
}

impl Page {
    pub fn new(mut marks: Marks, area: Rect, number: u32) -> Self {
        marks.close();
        let unread = unread(&marks, area, number);
        let body = body_size(marks.words.iter().flatten());
        // A watermark would pull the lines that it crosses into one.
        marks.words.iter_mut().for_each(|words| words.retain(|word| word.size < 3.5 * body.max(8.0)));
        let rules =
            |turn| Rules::new(marks.rules.iter().map(|&rule| upright(turn).transform_rect_bbox(rule)));
        let mut layers: Vec<Layer> = (0..)
            .zip(marks.words)
            .filter(|(_, words)| !words.is_empty())
            .map(|(turn, mut words)| Layer {
                lines: into_lines(&mut words),
                words,
                rules: rules(turn),
                turn,
                sheet: upright(turn).transform_rect_bbox(area),
            })
            .collect();
        if let Some(main) = (0..layers.len()).rev().max_by_key(|&index| layers[index].words.len()) {
            let mut main = layers.remove(main);
            layers.iter_mut().filter(|layer| layer.turn != 0).for_each(|layer| main.adopt_labels(layer));
            layers.push(main);
            layers.sort_by_key(|layer| layer.turn);
        }
        Self { layers, unread, has_picture: !marks.pictures.is_empty() }
    }

    pub fn words(&self) -> impl Iterator<Item = &Word> {
        self.layers.iter().flat_map(|layer| &layer.words)
    }
}

impl Layer {
    /// Takes from `turned` the labels that stand on end in this layer's cells.
    fn adopt_labels(&mut self, turned: &mut Self) {
        let ours: BTreeSet<Bounds> =
            self.words.iter().map(Word::centre).filter_map(|(x, y)| self.rules.cell_at(x, y)).collect();
        let is_in_table = |cell: &Bounds| {
            let meet = |a: i32, b: i32| (a - b).abs() < 4;
            let heads = |other: &Bounds| meet(other.left, cell.left) && meet(other.top, cell.bottom);
            let leads = |other: &Bounds| meet(other.top, cell.top) && meet(other.left, cell.right);
            ours.iter().take(2000).any(|other| heads(other) || leads(other))
        };
        let into_ours = upright(self.turn) * upright(turned.turn).inverse();
        let (mut kept, mut cells) = (Vec::new(), BTreeMap::<_, Vec<Word>>::new());
        for word in std::mem::take(&mut turned.words) {
            let (x, y) = word.centre();
            let centre = into_ours * Point::new(x.into(), y.into());
            match self.rules.cell_at(centre.x as f32, centre.y as f32) {
                Some(cell) if is_in_table(&cell) => cells.entry(cell).or_default().push(word),
                _ => kept.push(word),
            }
        }
        for (cell, words) in cells {
            // Set small in the middle of its cell, the label keeps the order of its words.
            let (middle, baseline) =
                ((cell.left + cell.right) as f32 / 2.0, (cell.top + cell.bottom) as f32 / 2.0);
            let step = 4.0 / words.len() as f32;
            self.words.extend(words.into_iter().enumerate().map(|(index, word)| {
                let left = middle + step * index as f32;
                Word { left, right: left, baseline, size: step, ..word }
            }));
        }
        turned.lines = into_lines(&mut kept);
        turned.words = kept;
        self.lines = into_lines(&mut self.words);
    }
}

/// Where the page's words stand, with the letters of each, and its head and foot left out.
fn body_letters(marks: &Marks, body: Rect) -> Vec<(Point, usize)> {
    let placed = (0..).zip(&marks.words).flat_map(|(turn, words)| {
        let onto_page = upright(turn).inverse();
        words.iter().map(move |word| {
            let (x, y) = word.centre();
            (onto_page * Point::new(x.into(), y.into()), word.text.chars().count())
        })
    });
    placed.filter(|(centre, _)| body.contains(*centre)).collect()
}

fn unread(marks: &Marks, page: Rect, number: u32) -> Vec<Unread> {
    let body = page.inflate(0.0, -f64::from(LETTERHEAD - 0.04) * page.height());
    let words = body_letters(marks, body);
    let letters_in = |area: Rect| -> usize {
        words.iter().filter(|(centre, _)| area.contains(*centre)).map(|(_, letters)| letters).sum()
    };
    let named = |area: Rect, reason| {
        let area = marks.onto_pdf.transform_rect_bbox(area.intersect(page));
        let area = Some(Area::Box([area.x0, area.y0, area.x1, area.y1].map(|edge| edge as f32)));
        Unread { page: Some(number), line: None, area, reason }
    };
    let letters = letters_in(body);
    let pictures: Vec<Rect> =
        marks.pictures.iter().copied().filter(|area| body.contains(area.center())).collect();
    let covered = pictures.iter().map(|area| area.intersect(page).area()).sum::<f64>() / page.area();
    let all_pictures = pictures.iter().copied().reduce(|a, b| a.union(b)).unwrap_or(page);
    // Text over a picture is a page on stationery, or a scan whose text was recognised.
    let is_bare = |area: Rect| letters_in(area) < 20;
    match () {
        () if marks.nameless_glyphs > 20 && 4 * marks.nameless_glyphs > letters => {
            vec![named(body, "its font does not say which letters it draws")]
        }
        () if covered > 0.5 && letters < LITTLE_TEXT && is_bare(all_pictures) => {
            vec![named(all_pictures, "the page is a scan or a picture, not text")]
        }
        () if covered > 0.1 && letters < LITTLE_TEXT && is_bare(all_pictures) => {
            vec![named(all_pictures, "a large picture, which may hold a table")]
        }
        () if marks.curved_shapes > 300 && letters < LITTLE_TEXT => {
            vec![named(body, "the page is drawn as shapes, not text")]
        }
        // Beside text, only a picture with a table's proportions: photographs are squarer, signatures smaller.
        () => pictures
            .into_iter()
            .filter(|area| area.width() > 0.68 * page.width().min(page.height()) && area.height() > 36.0)
            .filter(|area| area.width() > 2.2 * area.height() && is_bare(*area))
            .take(8)
            .map(|area| named(area, "a wide picture, which may hold a table"))
            .collect(),
    }
}

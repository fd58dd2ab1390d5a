//! The headers and footers that repeat from page to page.

use super::page::{LETTERHEAD, Layer, Page};
use super::shape::{is_figure, names_a_unit};
use super::word::{Word, joined};
use std::collections::HashMap;

/// The share of a page's height, at its head and its foot, where only running text stands.
const MARGIN: f32 = 0.09;

/// On how many pages each line near an edge stands, and the first of them.
pub struct Running(HashMap<String, (usize, usize)>);

/// How far down its page a line stands, from 0 to 1.
fn share(line: &[Word], layer: &Layer) -> f32 {
    line.first().map_or(0.5, |word| (word.baseline - layer.sheet.y0 as f32) / layer.sheet.height() as f32)
}

fn depth(line: &[Word], layer: &Layer) -> f32 {
    0.5 - (share(line, layer) - 0.5).abs()
}

/// What a line near an edge has in common with its repeats. A table's heading repeats too, and is not running text.
fn key(line: &[Word], layer: &Layer) -> Option<String> {
    let depth = Some(depth(line, layer)).filter(|&depth| depth < LETTERHEAD)?;
    let count = |test: fn(&Word) -> bool| line.iter().filter(|word| test(word)).count();
    let is_row = count(|word| word.text.contains('.') && is_figure(&word.text)) > 2;
    let is_table_heading = count(|word| word.apart) > 3 || count(|word| names_a_unit(&word.text)) > 1;
    let text = joined(line);
    let may_count_pages = depth < MARGIN || text.to_lowercase().contains("page");
    let key = text.chars().filter(|c| if may_count_pages { c.is_alphabetic() } else { !c.is_whitespace() });
    (!is_row && !is_table_heading)
        .then(|| key.collect())
        .filter(|key: &String| !key.is_empty() || line.len() < 4)
}

impl Running {
    pub fn new(pages: &[Page]) -> Self {
        let mut seen: HashMap<String, (usize, usize)> = HashMap::new();
        for (index, page) in pages.iter().enumerate() {
            let Some(layer) = page.layers.first() else { continue };
            let mut keys: Vec<String> =
                layer.lines.iter().filter_map(|line| key(&layer.words[line.clone()], layer)).collect();
            keys.sort_unstable();
            keys.dedup();
            keys.into_iter().for_each(|key| seen.entry(key).or_insert((0, index)).0 += 1);
        }
        seen.retain(|_, (count, _)| *count > 3 || *count > 1 && 2 * *count >= pages.len());
        Self(seen)
    }

    /// Whether each line of `layer`, on the page `index`, is running text.
    pub fn lines(&self, layer: &Layer, index: usize) -> Vec<bool> {
        let words = |line: usize| &layer.words[layer.lines[line].clone()];
        let first_page = |line: usize| Some(self.0.get(&key(words(line), layer)?)?.1);
        let in_margin = |line: usize| depth(words(line), layer) < MARGIN;
        let count = layer.lines.len();
        let mut running: Vec<bool> =
            (0..count).map(|line| in_margin(line) && first_page(line).is_some()).collect();
        // Further in, it must reach to the edge. A head is kept once, in case it says something that matters.
        let reaches = |line: &usize| in_margin(*line) || first_page(*line).is_some();
        for line in (0..count).take_while(reaches) {
            running[line] |= first_page(line).is_some_and(|first| first < index);
        }
        for line in (0..count).rev().take_while(reaches).filter(|&line| share(words(line), layer) > 0.5) {
            running[line] |= first_page(line).is_some();
        }
        running
    }
}

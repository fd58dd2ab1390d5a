//! What a report states: its sources with their inputs and claims, each with its place. It judges nothing.
//!
//! `scan` finds the figures of tables and prose, `passage` gathers those of prose into sources, and `lending`
//! gives each source the inputs that stand elsewhere.

mod blocks;
mod body;
mod cell;
mod column;
mod expression;
mod grid;
mod infer;
mod label;
mod lending;
mod measure;
mod mention;
mod outline;
mod passage;
mod prose;
mod readings;
mod repair;
mod row;
mod scan;
mod sense;
mod side_by_side;
mod source;
mod stream;
mod token;
mod topic;
mod unfold;
mod working;

pub use expression::{Expression, Shape};
pub use label::{Role, Stage};
pub use measure::{DIPOLE, Kind, Measure};
pub use mention::{Id, Mention};
pub use outline::Outline;
pub use readings::{FieldCell, FieldTable};
pub use row::is_total;
pub use source::{Borrowed, Origin, Reading, Source, Standing, Verdict, key};
pub use token::{DecimalMark, Printed, Token, lex};
pub use topic::Topic;

use super::read::{Block, Document, Piece};
use crate::tables::{Merged, Word, Words};
use crate::units::{Band, Distance, Gain, print::exact};
use std::collections::HashMap;

/// Inputs that the reviewer knows, and that the report omits.
#[derive(Debug, Clone, Default)]
pub struct Supplied {
    pub distance: Option<Distance>,
    pub gain: Option<Gain>,
    pub bands: Vec<Band>,
}

impl Supplied {
    fn mentions(&self) -> Vec<Mention> {
        let spot = super::read::Spot { line: usize::MAX / 2, area: None };
        let printed = |value: f64| Printed { text: exact(value), value, spot, ..Printed::default() };
        let mention = |value, unit, role| Mention {
            given: true,
            ..Mention::new(&printed(value), unit, role, &Default::default())
        };
        let bands = self.bands.iter().map(|band| Mention {
            upper: (band.high > band.low).then(|| printed(band.high.mhz())),
            ..mention(band.low.mhz(), Measure::MHZ, Role::Frequency)
        });
        let distance = self.distance.map(|distance| mention(distance.cm(), Measure::CM, Role::Distance));
        bands
            .chain(distance)
            .chain(self.gain.map(|gain| mention(gain.dbi(), Measure::DBI, Role::Gain)))
            .collect()
    }
}

#[derive(Debug)]
pub struct Transcript<'a> {
    pub document: &'a Document,
    pub outline: Outline,
    /// Every figure that was found, in the order of the document, and then those that were supplied.
    pub mentions: Vec<Mention>,
    /// The readings of each table and each passage, the likeliest first.
    pub parts: Vec<Vec<Reading>>,
    /// The rows of tables that quote a rule's limits.
    pub quoted: Vec<Vec<Piece>>,
    pub field_tables: Vec<FieldTable>,
    /// The part and the place in it of each row, by the key of its name.
    by_name: HashMap<String, Vec<(usize, usize)>>,
}

impl<'a> Transcript<'a> {
    pub fn new(document: &'a Document, supplied: &Supplied) -> Self {
        let outline = Outline::new(document);
        let unfolded = outline.is_ours.then(|| unfold::unfolded(&document.blocks));
        let blocks = unfolded.as_ref().unwrap_or(&document.blocks);
        let (rest, mut field_tables) = readings::set_aside(document, blocks).unzip();
        let mut scan = scan::Scan::new(document, rest.as_ref().unwrap_or(blocks));
        for table in field_tables.iter_mut().flatten().filter(|_| !supplied.bands.is_empty()) {
            table.bands.insert(0, supplied.bands.clone());
        }
        let field_tables = field_tables.unwrap_or_default();
        let supplied: Vec<Id> = supplied.mentions().into_iter().map(|mention| scan.add(mention)).collect();
        let mut parts = passage::parts(scan.items, &scan.mentions, &outline);
        name_by_captions(&mut parts, &scan.mentions, document);
        let lender = lending::Lender::new(&parts, &scan.mentions, &outline, &supplied);
        for (part, readings) in parts.iter_mut().enumerate() {
            readings
                .iter_mut()
                .flat_map(|reading| &mut reading.sources)
                .for_each(|source| lender.lend(part, source));
        }
        let mut by_name: HashMap<String, Vec<(usize, usize)>> = HashMap::new();
        for (part, reading) in
            parts.iter().enumerate().filter_map(|(part, readings)| Some((part, readings.first()?)))
        {
            reading
                .sources
                .iter()
                .enumerate()
                .for_each(|(at, source)| by_name.entry(source.key()).or_default().push((part, at)));
        }
        Self { document, outline, mentions: scan.mentions, parts, quoted: scan.quoted, field_tables, by_name }
    }

    /// The first few rows whose name has this key.
    pub fn named(&self, key: &str) -> impl Iterator<Item = &Source> {
        self.by_name
            .get(key)
            .into_iter()
            .flatten()
            .take(16)
            .map(|&(part, at)| &self.parts[part][0].sources[at])
    }

    /// The text beside the first label that is only `word`, such as the name of the product.
    pub fn field(&self, word: Word) -> Option<String> {
        let value = |label: &str, value: &str| {
            let is_label = label.split_whitespace().count() <= 2 && Words::in_report(label).has(word);
            Some(value.trim_matches([' ', ':', '*']).to_owned()).filter(|value| is_label && !value.is_empty())
        };
        self.document.blocks.iter().find_map(|block| match block {
            Block::Prose(piece) => piece.text.split_once(':').and_then(|(label, rest)| value(label, rest)),
            Block::Table(grid) => grid.iter().take(40).find_map(|row| {
                let mut filled = row
                    .iter()
                    .filter(|piece| piece.merged != Merged::Left && !piece.text.trim_matches(':').is_empty());
                value(&filled.next()?.text, &filled.next()?.text).filter(|_| filled.next().is_none())
            }),
        })
    }
}

/// A source that names no technology takes that of a short line right above its table or passage.
fn name_by_captions(parts: &mut [Vec<Reading>], mentions: &[Mention], document: &Document) {
    const LONGEST_CAPTION: usize = 40;
    let families = |text: &str| Topic::new(text, Vec::new()).families;
    let prose: Vec<&Piece> = document
        .blocks
        .iter()
        .filter_map(|block| if let Block::Prose(piece) = block { Some(piece) } else { None })
        .collect();
    let mut taken = 0;
    for sources in parts.iter_mut().filter_map(|readings| Some(&mut readings.first_mut()?.sources)) {
        let lines = || sources.iter().flat_map(|source| &source.figures).map(|&id| mentions[id].line());
        let (Some(first), Some(last)) = (lines().min(), lines().max()) else { continue };
        let above = prose[..prose.partition_point(|piece| piece.line < first)]
            .iter()
            .rev()
            .filter(|piece| !piece.text.is_empty());
        let caption = above.take(1).find(|piece| piece.line >= taken && piece.text.len() <= LONGEST_CAPTION);
        taken = last;
        let Some(caption) =
            caption.filter(|piece| families(&piece.text).windows(2).all(|pair| pair[0] == pair[1]))
        else {
            continue;
        };
        for source in sources
            .iter_mut()
            .filter(|source| families(&source.name()).is_empty() && !families(&caption.text).is_empty())
        {
            source.radio = format!("{} {}", caption.text.trim_matches([':', '#', ' ']), source.radio)
                .trim_end()
                .to_owned();
        }
    }
}

//! The document tree that every format is drawn from. It knows nothing about radio.

use crate::stationery::Stationery;
use chrono::NaiveDate;
use std::sync::Arc;

pub type Colour = [u8; 3];

#[derive(Debug, Clone, Default)]
pub struct Document {
    pub setup: PageSetup,
    pub blocks: Vec<Block>,
}

/// What surrounds the text.
#[derive(Debug, Clone, Default)]
pub struct PageSetup {
    pub title: String,
    pub author: String,
    pub date: Option<NaiveDate>,
    /// Width and height in points.
    pub paper: (f32, f32),
    /// Top, bottom, left and right, where the lab has set them. The header and footer lie inside them.
    pub margins: [Option<f32>; 4],
    /// Drawn under a PDF's pages, in place of the header.
    pub stationery: Option<Arc<Stationery>>,
    pub draft: bool,
    pub accent: Colour,
    pub logo: Option<Image>,
    pub header_left: String,
    pub header_right: String,
    pub footer: String,
    pub producer: String,
    /// Hex digits that identify the content.
    pub digest: String,
    /// Regular, bold, italic and bold italic, where they replace the built-in faces.
    pub fonts: [Option<Arc<[u8]>>; 4],
    pub attachments: Vec<(String, Arc<[u8]>)>,
}

impl PageSetup {
    /// The lab's margins, with `defaults` for those that it has not set.
    pub fn margins_or(&self, defaults: [f32; 4]) -> [f32; 4] {
        std::array::from_fn(|side| self.margins[side].unwrap_or(defaults[side]))
    }
}

/// A PNG, or an RGB or grey JPEG.
#[derive(Debug, Clone, PartialEq)]
pub struct Image {
    pub bytes: Arc<[u8]>,
    pub pixels: (u32, u32),
}

impl Image {
    pub fn is_png(&self) -> bool {
        self.bytes.starts_with(b"\x89PNG")
    }

    pub fn data_uri(&self) -> String {
        use base64::Engine;
        let kind = if self.is_png() { "png" } else { "jpeg" };
        format!("data:image/{kind};base64,{}", base64::engine::general_purpose::STANDARD.encode(&self.bytes))
    }

    /// The largest size with this picture's proportions that fits the box.
    pub fn fitted(&self, width: f32, height: f32) -> (f32, f32) {
        let (x, y) = (self.pixels.0.max(1) as f32, self.pixels.1.max(1) as f32);
        let scale = (width / x).min(height / y);
        (x * scale, y * scale)
    }
}

#[derive(Debug, Clone, PartialEq)]
pub enum Block {
    Heading(Heading),
    Paragraph(Vec<Inline>),
    Centred(Vec<Inline>),
    List {
        start: Option<u64>,
        items: Vec<Vec<Block>>,
    },
    Table(Table),
    /// A table of names and percentages, drawn as bars against a line at 100.
    Chart(Table),
    /// A table of numbers. Each further column is drawn against the first, on logarithmic scales.
    Plot(Table),
    /// A display formula in TeX.
    Math(String),
    Callout {
        warning: bool,
        blocks: Vec<Block>,
    },
    Figure {
        image: Image,
        caption: Vec<Inline>,
    },
    /// A page of its own.
    Cover(Vec<Block>),
    Contents(Vec<Heading>),
    Rule,
    PageBreak,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Heading {
    /// From 1, which is the title.
    pub level: u8,
    pub text: Vec<Inline>,
    /// Its position among all headings.
    pub anchor: usize,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Table {
    pub caption: Vec<Inline>,
    pub alignments: Vec<Align>,
    /// Empty where the first column labels the rows instead.
    pub header: Vec<Vec<Inline>>,
    pub rows: Vec<Vec<Vec<Inline>>>,
}

/// One bar of a chart.
pub struct Bar<'a> {
    pub label: &'a [Inline],
    pub text: String,
    /// From 0 to 1 of the chart's width.
    pub length: f32,
    pub over: bool,
}

impl Table {
    /// Whether `row` names the rows under it: its first cell is wholly bold, and the others are empty.
    pub fn is_group_row(&self, row: &[Vec<Inline>]) -> bool {
        let Some((name, others)) = row.split_first() else { return false };
        let blank = |inline: &Inline| matches!(inline, Inline::Text(text, _) if text.trim().is_empty());
        let bold = |inline: &Inline| matches!(inline, Inline::Text(_, style) if style.bold);
        self.header.len() > 1
            && others.iter().flatten().all(blank)
            && !name.iter().all(blank)
            && name.iter().all(|inline| bold(inline) || blank(inline) || *inline == Inline::Break)
    }

    /// The rows as bars, and where on the same scale 100 lies.
    pub fn bars(&self) -> (Vec<Bar<'_>>, f32) {
        let figure = |row: &[Vec<Inline>]| row.get(1).map(|cell| plain_text(cell)).unwrap_or_default();
        let value = |text: &str| text.parse::<f64>().ok().filter(|value| *value >= 0.0);
        let scale = self.rows.iter().filter_map(|row| value(&figure(row))).fold(100.0, f64::max).min(200.0);
        let bars = self.rows.iter().map(|row| {
            let percent = value(&figure(row));
            Bar {
                label: row.first().map_or(&[], Vec::as_slice),
                text: figure(row) + if percent.is_some() { " %" } else { "" },
                length: (percent.unwrap_or(0.0) / scale).min(1.0) as f32,
                over: percent.is_none_or(|percent| percent > 100.0),
            }
        });
        (bars.collect(), (100.0 / scale) as f32)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Align {
    Left,
    Centre,
    Right,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Inline {
    Text(String, Style),
    Math(String),
    Image(Image),
    Break,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Style {
    pub bold: bool,
    pub italic: bool,
    pub script: Script,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Script {
    #[default]
    Normal,
    Sub,
    Super,
}

pub fn plain_text(inlines: &[Inline]) -> String {
    let text = |inline| match inline {
        &Inline::Text(ref text, _) | &Inline::Math(ref text) => text.as_str(),
        Inline::Break => " ",
        Inline::Image(_) => "",
    };
    inlines.iter().map(text).collect()
}

/// Text in the plain style, with its line breaks.
pub fn inlines_of(text: &str) -> Vec<Inline> {
    let lines =
        text.lines().flat_map(|line| [Inline::Break, Inline::Text(line.to_owned(), Style::default())]);
    lines.skip(1).collect()
}

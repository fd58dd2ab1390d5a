//! Blocks of the tree to slabs, with their spacing and what must stay together.

use super::flow::{Flow, TextStyle};
use super::fonts::Fonts;
use super::formula::Formula;
use super::marks::{Area, Bookmark, Mark, Slab};
use crate::diagnostic::Diagnostic;
use crate::render::{GRID, MUTED, WARNING, keep, tint};
use crate::report::tree::{Align, Block, Heading, Image, Inline, PageSetup, Table, inlines_of, plain_text};

pub const BODY: TextStyle = TextStyle::new(9.5);
const SMALL: TextStyle = TextStyle::new(8.5);
const GAP: f32 = 6.0;
const INDENT: f32 = 16.0;
/// A lead-in or a list of symbols with more lines than this may be split.
const MOST_KEPT_LINES: usize = 7;

pub struct Typesetter<'a, 'f> {
    pub fonts: &'a mut Fonts<'f>,
    pub setup: &'a PageSetup,
    pub bookmarks: Vec<Bookmark>,
}

fn spaced(mut slabs: Vec<Slab>, space: f32) -> Vec<Slab> {
    if let Some(first) = slabs.first_mut() {
        first.space_before = first.space_before.max(space);
    }
    slabs
}

fn kept_with_next(mut slabs: Vec<Slab>) -> Vec<Slab> {
    slabs.iter_mut().for_each(|slab| slab.keep_with_next = true);
    slabs
}

fn page_break() -> Slab {
    Slab { starts_page: true, ..Slab::default() }
}

impl Typesetter<'_, '_> {
    /// Lines of text, with no single line left alone on a page.
    pub fn text(
        &mut self,
        inlines: &[Inline],
        bold: bool,
        width: f32,
        style: TextStyle,
    ) -> Result<Vec<Slab>, Diagnostic> {
        let mut lines = Flow::new(inlines, bold, self.fonts)?.lines(width, style);
        if let Some(last_but_one) = lines.len().checked_sub(2) {
            lines[0].keep_with_next = true;
            lines[last_but_one].keep_with_next = true;
        }
        Ok(lines)
    }

    pub fn blocks(&mut self, blocks: &[Block], width: f32) -> Result<Vec<Slab>, Diagnostic> {
        let mut slabs = Vec::new();
        for (index, block) in blocks.iter().enumerate() {
            let mut own = self.block(block, width)?;
            let introduces = keep::with_next(blocks, index);
            let explains = index > 0
                && matches!(blocks[index - 1], Block::Math(_))
                && keep::with_next(blocks, index - 1);
            let stays_whole = (introduces || explains) && own.len() <= MOST_KEPT_LINES;
            if let Some((last, others)) = own.split_last_mut() {
                last.keep_with_next |= introduces;
                others.iter_mut().for_each(|slab| slab.keep_with_next |= stays_whole);
            }
            let after_table = index > 0 && matches!(blocks[index - 1], Block::Table(_) | Block::Chart(_));
            // The end mark is not left alone on the last page.
            if let (Block::Centred(_), Some(last)) = (block, slabs.last_mut()) {
                let last: &mut Slab = last;
                last.keep_with_next = true;
            }
            slabs.extend(spaced(own, if after_table { GAP + 1.0 } else { GAP }));
        }
        Ok(slabs)
    }

    fn block(&mut self, block: &Block, width: f32) -> Result<Vec<Slab>, Diagnostic> {
        Ok(match block {
            Block::Heading(heading) => self.heading(heading, width, 1.0)?,
            Block::Paragraph(text) => self.text(text, false, width, BODY)?,
            Block::Centred(text) => spaced(
                self.text(text, false, width, TextStyle { align: Align::Centre, colour: MUTED, ..SMALL })?,
                18.0,
            ),
            Block::List { start, items } => self.list(*start, items, width)?,
            Block::Table(table) => self.captioned(table, width, Self::table)?,
            Block::Chart(table) => self.captioned(table, width, Self::chart)?,
            Block::Plot(table) => self.captioned(table, width, Self::plot)?,
            Block::Math(tex) => {
                let formula = Formula::new(tex, true, self.fonts)?;
                let size = BODY.size.min(width / formula.width);
                let marks = formula
                    .marks(size, (width - formula.width * size) / 2.0, formula.ascent * size + 1.0)
                    .collect();
                vec![Slab {
                    height: (formula.ascent + formula.descent) * size + 2.0,
                    marks,
                    ..Slab::default()
                }]
            }
            Block::Callout { warning, blocks } => self.callout(*warning, blocks, width)?,
            Block::Figure { image, caption } => {
                let caption =
                    self.text(caption, false, width, TextStyle { align: Align::Centre, ..SMALL })?;
                spaced([vec![picture(image, width, (width, 260.0))], spaced(caption, 4.0)].concat(), 10.0)
            }
            Block::Cover(blocks) => self.cover(blocks, width)?,
            Block::Contents(headings) => self.contents(headings, width)?,
            Block::Rule => vec![Slab {
                height: 1.0,
                marks: vec![Mark::Fill(Area::new(0.0, 0.0, width, 0.5), GRID)],
                ..Slab::default()
            }],
            Block::PageBreak => vec![page_break()],
        })
    }

    fn heading(&mut self, heading: &Heading, width: f32, scale: f32) -> Result<Vec<Slab>, Diagnostic> {
        let (size, space) = match heading.level {
            1 => (19.0, 8.0),
            2 => (12.5, 16.0),
            3 => (10.5, 12.0),
            _ => (9.5, 9.0),
        };
        let style = TextStyle { colour: self.setup.accent, leading: 1.25, ..TextStyle::new(size * scale) };
        let mut lines = kept_with_next(self.text(&heading.text, true, width, style)?);
        if let Some(first) = lines.first_mut() {
            first.anchor = Some(heading.anchor);
        }
        let bookmark = Bookmark { level: heading.level, title: plain_text(&heading.text), page: 0, y: 0.0 };
        self.bookmarks.resize(heading.anchor + 1, bookmark);
        Ok(spaced(lines, space))
    }

    fn captioned(
        &mut self,
        table: &Table,
        width: f32,
        body: fn(&mut Self, &Table, f32) -> Result<Vec<Slab>, Diagnostic>,
    ) -> Result<Vec<Slab>, Diagnostic> {
        let mut slabs = spaced(kept_with_next(self.text(&table.caption, false, width, SMALL)?), 9.0);
        slabs.extend(spaced(body(self, table, width)?, 3.0));
        Ok(slabs)
    }

    fn list(
        &mut self,
        start: Option<u64>,
        items: &[Vec<Block>],
        width: f32,
    ) -> Result<Vec<Slab>, Diagnostic> {
        let mut slabs = Vec::new();
        for (item, offset) in items.iter().zip(0..) {
            let marker = start.map_or("•".to_owned(), |start| format!("{}.", start.saturating_add(offset)));
            let marker = Flow::new(&inlines_of(&marker), false, self.fonts)?;
            let indent = INDENT.max(marker.natural_width() * BODY.size + 5.0);
            let mut own = self.blocks(item, width - indent)?;
            own.iter_mut().for_each(|slab| slab.shift(indent, 0.0));
            if let Some(first) = own.first_mut() {
                first.space_before = 2.0;
                first.marks.splice(
                    0..0,
                    Slab::stacked(marker.lines(indent - 4.9, TextStyle { align: Align::Right, ..BODY }))
                        .marks,
                );
            }
            slabs.extend(own);
        }
        Ok(slabs)
    }

    fn callout(&mut self, warning: bool, blocks: &[Block], width: f32) -> Result<Vec<Slab>, Diagnostic> {
        const PADDING: f32 = 7.0;
        let colour = if warning { WARNING } else { self.setup.accent };
        let mut slabs = self.blocks(blocks, width - 20.0)?;
        let count = slabs.len();
        for (index, slab) in slabs.iter_mut().enumerate() {
            // The space between slabs moves inside them, so that the background has no gaps.
            let above = if index == 0 { PADDING } else { slab.space_before };
            slab.shift(12.0, above);
            slab.height += above + if index + 1 == count { PADDING } else { 0.0 };
            slab.space_before = 0.0;
            slab.keep_with_next |= count <= 12 && index + 1 < count;
            let strip = |width, colour| Mark::Fill(Area::new(0.0, 0.0, width, slab.height + 0.2), colour);
            slab.marks.splice(0..0, [strip(width, tint(colour, 9)), strip(3.0, colour)]);
        }
        Ok(spaced(slabs, 9.0))
    }

    fn cover(&mut self, blocks: &[Block], width: f32) -> Result<Vec<Slab>, Diagnostic> {
        let mut slabs = vec![page_break(), Slab { height: 50.0, ..Slab::default() }];
        // Stationery has the lab's logo already.
        let logo = self.setup.logo.as_ref().filter(|_| self.setup.stationery.is_none());
        slabs.extend(logo.map(|logo| picture(logo, 0.0, (200.0, 64.0))));
        for block in blocks {
            slabs.extend(match block {
                Block::Heading(heading) => {
                    let rule = Slab {
                        height: 2.0,
                        marks: vec![Mark::Fill(Area::new(0.0, 0.0, width, 2.0), self.setup.accent)],
                        space_before: 10.0,
                        ..Slab::default()
                    };
                    spaced([self.heading(heading, width, 1.5)?, vec![rule]].concat(), 30.0)
                }
                other => spaced(self.block(other, width)?, 20.0),
            });
        }
        slabs.push(page_break());
        Ok(slabs)
    }

    fn contents(&mut self, headings: &[Heading], width: f32) -> Result<Vec<Slab>, Diagnostic> {
        let mut slabs = Vec::new();
        for heading in headings {
            let (top_level, indent) = (heading.level == 2, if heading.level == 2 { 0.0 } else { 12.0 });
            let mut entry =
                Slab::stacked(self.text(&heading.text, top_level, width - indent - 30.0, SMALL)?);
            entry.shift(indent, 0.0);
            entry
                .marks
                .push(Mark::Fill(Area::new(indent, entry.height, width - indent, 0.25), tint(GRID, 50)));
            entry.marks.push(Mark::Reference(Area::new(0.0, 0.0, width, entry.height), heading.anchor));
            slabs.push(Slab { space_before: if top_level { 3.5 } else { 1.0 }, ..entry });
        }
        Ok(slabs)
    }
}

/// A picture fitted to `bounds`, centred in `width` if that is wider.
fn picture(image: &Image, width: f32, bounds: (f32, f32)) -> Slab {
    let (own_width, height) = image.fitted(bounds.0, bounds.1);
    let area = Area::new(((width - own_width) / 2.0).max(0.0), 0.0, own_width, height);
    Slab { height, marks: vec![Mark::Picture(area, image.clone())], keep_with_next: true, ..Slab::default() }
}

//! Slabs onto pages, with the header, footer and page numbers around them.

use super::blocks::Typesetter;
use super::flow::{Flow, TextStyle};
use super::fonts::Fonts;
use super::marks::{Area, Bookmark, LaidOut, Mark, Slab};
use super::table::RULE;
use crate::diagnostic::Diagnostic;
use crate::render::{GRID, MUTED, WARNING, tint};
use crate::report::tree::{Align, Document, inlines_of};
use std::rc::Rc;

pub const MARGIN: f32 = 48.0;
pub const EDGE: f32 = 32.0;
const FURNITURE: TextStyle = TextStyle { colour: MUTED, leading: 1.3, ..TextStyle::new(8.0) };
/// A header or footer of more lines than this is refused.
const MOST_FURNITURE_LINES: usize = 10;
const PAGE_NUMBER_WIDTH: f32 = 80.0;

struct Pager {
    pages: Vec<Vec<Mark>>,
    bookmarks: Vec<Bookmark>,
    top: f32,
    bottom: f32,
    y: f32,
    /// The vertical rules of the table being set, and where on this page they start.
    uprights: Option<(Rc<[f32]>, f32)>,
    /// Its rules on this page, not yet drawn.
    rules: Vec<Area>,
}

impl Pager {
    fn add(&mut self, marks: impl IntoIterator<Item = Mark>) {
        if let Some(page) = self.pages.last_mut() {
            page.extend(marks);
        }
    }

    /// Ends the vertical rules that run down to here.
    fn close_uprights(&mut self) {
        let Some((edges, top)) = self.uprights.take() else { return };
        let (left, right, height) = (edges[0], edges[edges.len() - 1], self.y - top);
        let upright =
            |x: &f32| Area::new(MARGIN + (x - RULE / 2.0).clamp(left, right - RULE), top, RULE, height);
        self.rules.extend(edges.iter().map(upright));
    }

    fn rule_across(&mut self, y: f32) {
        let Some((edges, _)) = &self.uprights else { return };
        self.rules.push(Area::new(MARGIN + edges[0], y, edges[edges.len() - 1] - edges[0], RULE));
    }

    /// Draws the open table's rules, last so that no shading covers them.
    fn close_table(&mut self) {
        self.close_uprights();
        let rules = std::mem::take(&mut self.rules);
        self.add(rules.into_iter().map(|area| Mark::Fill(area, GRID)));
    }

    fn new_page(&mut self) {
        if self.y > self.top {
            self.close_table();
            self.pages.push(Vec::new());
            self.y = self.top;
        }
    }

    fn place(&mut self, slab: Slab) {
        if slab.uprights.is_none() || slab.space_before > 0.0 {
            self.close_table();
        }
        if self.y > self.top {
            self.y += slab.space_before;
        }
        let open = self.uprights.as_ref().map(|(edges, _)| edges);
        if open != slab.uprights.as_ref() {
            let starts_table = open.is_none();
            self.close_uprights();
            self.uprights = slab.uprights.map(|edges| (edges, self.y));
            if starts_table {
                self.rule_across(self.y);
            }
        }
        if slab.ruled_below {
            self.rule_across(self.y + slab.height - RULE);
        }
        if let Some(bookmark) = slab.anchor.and_then(|anchor| self.bookmarks.get_mut(anchor)) {
            (bookmark.page, bookmark.y) = (self.pages.len() - 1, self.y);
        }
        let y = self.y;
        self.add(slab.marks.into_iter().map(|mark| mark.moved(MARGIN, y)));
        self.y += slab.height;
    }

    fn fill(&mut self, slabs: Vec<Slab>) {
        // The height from each slab to the end of what must stay with it.
        let mut needed = vec![0.0; slabs.len() + 1];
        for (index, slab) in slabs.iter().enumerate().rev() {
            needed[index] =
                slab.space_before + slab.height + if slab.keep_with_next { needed[index + 1] } else { 0.0 };
        }
        let mut in_chain = false;
        for (slab, needed) in slabs.into_iter().zip(needed) {
            // A chain too long for any page starts where there is fair room, and breaks where it must.
            let room = self.bottom - self.top;
            let wanted = if needed > room { room / 3.0 } else { needed };
            let own = slab.space_before + slab.height;
            if slab.starts_page || self.y + if in_chain { own } else { wanted.max(own) } > self.bottom {
                self.new_page();
                if let Some(header) = &slab.header {
                    self.place(Slab::clone(header));
                }
            }
            in_chain = slab.keep_with_next;
            self.place(slab);
        }
        self.close_table();
        if self.pages.len() > 1 {
            self.pages.pop_if(|page| page.is_empty());
        }
    }
}

impl Typesetter<'_, '_> {
    /// A column of header or footer text at `x`.
    fn furniture(
        &mut self,
        text: &str,
        bold: bool,
        x: f32,
        width: f32,
        style: TextStyle,
    ) -> Result<Slab, Diagnostic> {
        let lines = self.text(&inlines_of(text), bold, width, style)?;
        if lines.len() > MOST_FURNITURE_LINES {
            let start: String = text.chars().take(30).collect();
            let error = Diagnostic::error(
                "too-large",
                format!("`{start}…` is too long for the head or foot of a page"),
            );
            return Err(error.with_hint(format!("keep it within {MOST_FURNITURE_LINES} lines")));
        }
        let mut slab = Slab::stacked(lines);
        slab.shift(x, 0.0);
        Ok(slab)
    }

    fn header(&mut self, width: f32) -> Result<Slab, Diagnostic> {
        let setup = self.setup;
        let logo = setup.logo.as_ref().map(|logo| {
            let (width, height) = logo.fitted(110.0, 26.0);
            (
                width + 8.0,
                Slab {
                    height,
                    marks: vec![Mark::Picture(Area::new(0.0, 0.0, width, height), logo.clone())],
                    ..Slab::default()
                },
            )
        });
        let (indent, logo) = logo.unwrap_or_default();
        let left = self.furniture(
            &setup.header_left,
            true,
            indent,
            0.56 * width - indent,
            TextStyle { colour: setup.accent, ..FURNITURE },
        )?;
        let right = self.furniture(
            &setup.header_right,
            false,
            0.58 * width,
            0.42 * width,
            TextStyle { align: Align::Right, ..FURNITURE },
        )?;
        let height = logo.height.max(left.height).max(right.height);
        let centred = |part: Slab| {
            part.marks.into_iter().map(move |mark| mark.moved(0.0, (height - part.height) / 2.0))
        };
        let mut marks: Vec<Mark> = [logo, left, right].into_iter().flat_map(centred).collect();
        marks.push(Mark::Fill(Area::new(0.0, height + 4.0, width, 0.9), setup.accent));
        Ok(Slab { height: height + 5.0, marks, ..Slab::default() })
    }

    fn footer(&mut self, width: f32) -> Result<Slab, Diagnostic> {
        let mut footer = self.furniture(
            &self.setup.footer,
            false,
            0.0,
            width - PAGE_NUMBER_WIDTH - 50.0,
            TextStyle { size: 7.0, ..FURNITURE },
        )?;
        if self.setup.draft {
            let style = TextStyle { colour: WARNING, align: Align::Right, ..FURNITURE };
            footer
                .marks
                .extend(self.furniture("DRAFT", true, width - PAGE_NUMBER_WIDTH - 45.0, 45.0, style)?.marks);
        }
        footer.shift(0.0, 4.0);
        footer.marks.push(Mark::Fill(Area::new(0.0, 0.0, width, RULE), GRID));
        Ok(Slab { height: footer.height.max(11.0) + 4.0, ..footer })
    }

    fn watermark(&mut self) -> Result<Vec<Mark>, Diagnostic> {
        let style = TextStyle { colour: tint(MUTED, 13), ..TextStyle::new(120.0) };
        let (x, y) = (self.setup.paper.0 / 2.0 - 135.0, self.setup.paper.1 / 2.0 + 150.0);
        let marks =
            Slab::stacked(Flow::new(&inlines_of("DRAFT"), true, self.fonts)?.lines(1000.0, style)).marks;
        let turned = |mark| {
            if let Mark::Text(run) = mark {
                Some(Mark::Watermark(super::marks::Run { x, y, ..run }))
            } else {
                None
            }
        };
        Ok(marks.into_iter().filter_map(turned).collect())
    }
}

pub fn lay_out(document: &Document, fonts: &mut Fonts) -> Result<LaidOut, Diagnostic> {
    let setup = &document.setup;
    let width = setup.paper.0 - 2.0 * MARGIN;
    let mut typesetter = Typesetter { fonts, setup, bookmarks: Vec::new() };
    let (header, footer) = (typesetter.header(width)?, typesetter.footer(width)?);
    let watermark = if setup.draft { typesetter.watermark()? } else { Vec::new() };
    let slabs = typesetter.blocks(&document.blocks, width)?;
    let (top, footer_top) = (EDGE + header.height + 14.0, setup.paper.1 - EDGE - footer.height);
    let bookmarks = std::mem::take(&mut typesetter.bookmarks);
    let mut pager = Pager {
        pages: vec![Vec::new()],
        bookmarks,
        top,
        bottom: footer_top - 10.0,
        y: top,
        uprights: None,
        rules: Vec::new(),
    };
    pager.fill(slabs);
    let (count, right) = (pager.pages.len(), TextStyle { align: Align::Right, ..FURNITURE });
    let mut number_at = |text: &str, y: f32, style: TextStyle| {
        let slab = typesetter.furniture(
            text,
            false,
            MARGIN + width - PAGE_NUMBER_WIDTH,
            PAGE_NUMBER_WIDTH,
            style,
        )?;
        Ok::<_, Diagnostic>(slab.marks.into_iter().map(move |mark| mark.moved(0.0, y)))
    };
    let mut pages = Vec::with_capacity(count);
    for (body, number) in pager.pages.into_iter().zip(1..) {
        let mut page = watermark.clone();
        page.extend(header.marks.iter().map(|mark| mark.clone().moved(MARGIN, EDGE)));
        for mark in body {
            if let Mark::Reference(area, anchor) = &mark {
                let target = pager.bookmarks.get(*anchor).map_or(0, |bookmark| bookmark.page + 1);
                page.extend(number_at(
                    &target.to_string(),
                    area.y,
                    TextStyle { align: Align::Right, ..TextStyle::new(8.5) },
                )?);
            }
            page.push(mark);
        }
        page.extend(footer.marks.iter().map(|mark| mark.clone().moved(MARGIN, footer_top)));
        page.extend(number_at(&format!("Page {number} of {count}"), footer_top + 4.0, right)?);
        pages.push(page);
    }
    Ok(LaidOut { pages, bookmarks: pager.bookmarks })
}

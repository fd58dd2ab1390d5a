//! Slabs onto pages, with the header, footer and page numbers around them.

use super::blocks::Typesetter;
use super::flow::TextStyle;
use super::fonts::Fonts;
use super::furniture::{FURNITURE, PAGE_NUMBER_WIDTH, frame};
use super::marks::{Area, Bookmark, LaidOut, Mark, Slab};
use super::table::RULE;
use crate::diagnostic::Diagnostic;
use crate::render::GRID;
use crate::report::tree::{Align, Document};
use std::rc::Rc;

struct Pager {
    pages: Vec<Vec<Mark>>,
    bookmarks: Vec<Bookmark>,
    left: f32,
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
            |x: &f32| Area::new(self.left + (x - RULE / 2.0).clamp(left, right - RULE), top, RULE, height);
        self.rules.extend(edges.iter().map(upright));
    }

    fn rule_across(&mut self, y: f32) {
        let Some((edges, _)) = &self.uprights else { return };
        self.rules.push(Area::new(self.left + edges[0], y, edges[edges.len() - 1] - edges[0], RULE));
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
        let (x, y) = (self.left, self.y);
        self.add(slab.marks.into_iter().map(|mark| mark.moved(x, y)));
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

pub fn lay_out(document: &Document, fonts: &mut Fonts) -> Result<LaidOut, Diagnostic> {
    let setup = &document.setup;
    let frame = frame(setup);
    let width = frame.width;
    let mut typesetter = Typesetter { fonts, setup, bookmarks: Vec::new() };
    let header = if setup.stationery.is_some() { Slab::default() } else { typesetter.header(width)? };
    let footer = typesetter.footer(width)?;
    let watermark = if setup.draft { typesetter.watermark()? } else { Vec::new() };
    let slabs = typesetter.blocks(&document.blocks, width)?;
    let (top, footer_top) = (frame.y + header.height, frame.y + frame.height - footer.height);
    let bookmarks = std::mem::take(&mut typesetter.bookmarks);
    let mut pager = Pager {
        pages: vec![Vec::new()],
        bookmarks,
        left: frame.x,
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
            frame.x + width - PAGE_NUMBER_WIDTH,
            PAGE_NUMBER_WIDTH,
            style,
        )?;
        Ok::<_, Diagnostic>(slab.marks.into_iter().map(move |mark| mark.moved(0.0, y)))
    };
    let mut pages = Vec::with_capacity(count);
    for (body, number) in pager.pages.into_iter().zip(1..) {
        let mut page = watermark.clone();
        page.extend(header.marks.iter().map(|mark| mark.clone().moved(frame.x, frame.y)));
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
        page.extend(footer.marks.iter().map(|mark| mark.clone().moved(frame.x, footer_top)));
        page.extend(number_at(&format!("Page {number} of {count}"), footer_top + 4.0, right)?);
        pages.push(page);
    }
    Ok(LaidOut { pages, bookmarks: pager.bookmarks })
}

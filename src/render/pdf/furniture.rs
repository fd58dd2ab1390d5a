//! What every page carries besides the text: its margins, header, footer and watermark.

use super::blocks::Typesetter;
use super::flow::{Flow, TextStyle};
use super::marks::{Area, Mark, Run, Slab};
use super::table::RULE;
use crate::diagnostic::Diagnostic;
use crate::render::{GRID, MUTED, WARNING, tint};
use crate::report::tree::{Align, PageSetup, inlines_of};

/// Top, bottom, left and right.
const MARGINS: [f32; 4] = [32.0, 32.0, 48.0, 48.0];
/// 35 mm and 25 mm clear most banners.
const STATIONERY_MARGINS: [f32; 4] = [99.2, 70.9, 48.0, 48.0];
pub const FURNITURE: TextStyle = TextStyle { colour: MUTED, leading: 1.3, ..TextStyle::new(8.0) };
const SMALLEST_TYPE: f32 = 6.5;
/// A header or footer of more lines than this is refused.
const MOST_FURNITURE_LINES: usize = 10;
pub const PAGE_NUMBER_WIDTH: f32 = 80.0;

/// The part of the paper inside the margins, which holds the header and footer too.
pub fn frame(setup: &PageSetup) -> Area {
    let defaults = if setup.stationery.is_some() { STATIONERY_MARGINS } else { MARGINS };
    let [top, bottom, left, right] = setup.margins_or(defaults);
    Area::new(left, top, setup.paper.0 - left - right, setup.paper.1 - top - bottom)
}

impl Typesetter<'_, '_> {
    /// A column of header or footer text at `x`.
    pub fn furniture(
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

    /// The width of `text` in em, where no line of it wraps.
    fn natural_width(&mut self, text: &str, bold: bool) -> Result<f32, Diagnostic> {
        Ok(Flow::new(&inlines_of(text), bold, self.fonts)?.natural_width())
    }

    /// The identifiers' width and type size. A long number takes room from the lab's name, then shrinks.
    fn identifiers_fit(&mut self, room: f32) -> Result<(f32, f32), Diagnostic> {
        let name = self.natural_width(&self.setup.header_left, true)? * FURNITURE.size;
        let identifiers = self.natural_width(&self.setup.header_right, false)?.max(1.0);
        let width = (identifiers * FURNITURE.size).min(room - name.min(0.35 * room));
        Ok((width, (width / identifiers).clamp(SMALLEST_TYPE, FURNITURE.size)))
    }

    /// With the space under it.
    pub fn header(&mut self, width: f32) -> Result<Slab, Diagnostic> {
        let setup = self.setup;
        let logo = setup.logo.as_ref().map(|logo| {
            let (width, height) = logo.fitted((0.23 * width).min(110.0), 26.0);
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
        let room = width - indent - 10.0;
        let (right_width, size) = self.identifiers_fit(room)?;
        let left = self.furniture(
            &setup.header_left,
            true,
            indent,
            room - right_width,
            TextStyle { colour: setup.accent, ..FURNITURE },
        )?;
        let right = self.furniture(
            &setup.header_right,
            false,
            width - right_width,
            right_width,
            TextStyle { align: Align::Right, size, ..FURNITURE },
        )?;
        let height = logo.height.max(left.height).max(right.height);
        let centred = |part: Slab| {
            part.marks.into_iter().map(move |mark| mark.moved(0.0, (height - part.height) / 2.0))
        };
        let mut marks: Vec<Mark> = [logo, left, right].into_iter().flat_map(centred).collect();
        marks.push(Mark::Fill(Area::new(0.0, height + 4.0, width, 0.9), setup.accent));
        Ok(Slab { height: height + 19.0, marks, ..Slab::default() })
    }

    pub fn footer(&mut self, width: f32) -> Result<Slab, Diagnostic> {
        let (setup, room) = (self.setup, width - PAGE_NUMBER_WIDTH - 50.0);
        let mut parts = Vec::new();
        // Stationery takes the header's place, and every page must still name its report.
        if setup.stationery.is_some() {
            parts.push(self.furniture(
                &setup.header_right.replace('\n', " · "),
                false,
                0.0,
                room,
                FURNITURE,
            )?);
        }
        parts.push(self.furniture(&setup.footer, false, 0.0, room, TextStyle { size: 7.0, ..FURNITURE })?);
        let mut footer = Slab::stacked(parts);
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

    pub fn watermark(&mut self) -> Result<Vec<Mark>, Diagnostic> {
        let style = TextStyle { colour: tint(MUTED, 13), ..TextStyle::new(120.0) };
        let (x, y) = (self.setup.paper.0 / 2.0 - 135.0, self.setup.paper.1 / 2.0 + 150.0);
        let marks =
            Slab::stacked(Flow::new(&inlines_of("DRAFT"), true, self.fonts)?.lines(1000.0, style)).marks;
        let turned = |mark| {
            if let Mark::Text(run) = mark { Some(Mark::Watermark(Run { x, y, ..run })) } else { None }
        };
        Ok(marks.into_iter().filter_map(turned).collect())
    }
}

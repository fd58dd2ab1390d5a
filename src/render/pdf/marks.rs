//! What layout produces. Lengths are in points, from the top left.

use super::fonts::FaceId;
use crate::report::tree::{Colour, Image};
use std::rc::Rc;

pub type Point = (f32, f32);

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Area {
    pub x: f32,
    pub y: f32,
    pub width: f32,
    pub height: f32,
}

impl Area {
    pub fn new(x: f32, y: f32, width: f32, height: f32) -> Self {
        Self { x, y, width, height }
    }
}

/// Characters of one face and size. `y` is their baseline.
#[derive(Debug, Clone)]
pub struct Run {
    pub x: f32,
    pub y: f32,
    pub size: f32,
    pub face: FaceId,
    pub colour: Colour,
    pub text: String,
}

#[derive(Debug, Clone)]
pub enum Mark {
    Text(Run),
    /// Text at an angle, under everything else.
    Watermark(Run),
    Fill(Area, Colour),
    /// Closed outlines. A point marked `true` is a control point of a cubic curve.
    Shape(Vec<Vec<(Point, bool)>>, Colour),
    Picture(Area, Image),
    /// A link to the heading with this anchor. The heading's page number is set at its right end.
    Reference(Area, usize),
}

impl Mark {
    pub fn moved(mut self, dx: f32, dy: f32) -> Self {
        match &mut self {
            Self::Text(Run { x, y, .. })
            | Self::Watermark(Run { x, y, .. })
            | Self::Fill(Area { x, y, .. }, _)
            | Self::Picture(Area { x, y, .. }, _)
            | Self::Reference(Area { x, y, .. }, _) => (*x, *y) = (*x + dx, *y + dy),
            Self::Shape(rings, _) => {
                rings.iter_mut().flatten().for_each(|((x, y), _)| (*x, *y) = (*x + dx, *y + dy))
            }
        }
        self
    }
}

/// A strip across the page that is never split: a line, a formula, a table row.
#[derive(Debug, Clone, Default)]
pub struct Slab {
    pub height: f32,
    pub marks: Vec<Mark>,
    /// Dropped at the top of a page.
    pub space_before: f32,
    pub keep_with_next: bool,
    pub starts_page: bool,
    /// The heading that starts here.
    pub anchor: Option<usize>,
    /// Where a table's vertical rules run. Those of adjacent rows are joined into one.
    pub uprights: Option<Rc<[f32]>>,
    /// Whether a table's row ends here.
    pub ruled_below: bool,
    /// A table's header, drawn again if this slab opens a page.
    pub header: Option<Rc<Slab>>,
}

impl Slab {
    pub fn shift(&mut self, dx: f32, dy: f32) {
        self.marks = std::mem::take(&mut self.marks).into_iter().map(|mark| mark.moved(dx, dy)).collect();
        if dx != 0.0 {
            self.uprights = self.uprights.as_ref().map(|rules| rules.iter().map(|x| x + dx).collect());
            if let Some(header) = &mut self.header {
                Rc::make_mut(header).shift(dx, 0.0);
            }
        }
    }

    /// Several slabs as one.
    pub fn stacked(slabs: Vec<Slab>) -> Self {
        slabs.into_iter().fold(Self::default(), |mut stack, slab| {
            stack.marks.extend(slab.marks.into_iter().map(|mark| mark.moved(0.0, stack.height)));
            stack.height += slab.height;
            stack
        })
    }
}

/// A heading, where it landed.
#[derive(Debug, Clone)]
pub struct Bookmark {
    pub level: u8,
    pub title: String,
    /// From 0.
    pub page: usize,
    pub y: f32,
}

#[derive(Debug, Default)]
pub struct LaidOut {
    pub pages: Vec<Vec<Mark>>,
    /// By anchor.
    pub bookmarks: Vec<Bookmark>,
}

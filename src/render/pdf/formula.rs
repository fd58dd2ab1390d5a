//! TeX to marks, through ratex.

use super::fonts::Fonts;
use super::marks::{Area, Mark, Point, Run};
use super::recent::Recent;
use crate::diagnostic::Diagnostic;
use crate::render::{INK, bad_formula};
use ratex_layout::{LayoutOptions, layout, to_display_list};
use ratex_types::display_item::{DisplayItem, DisplayList};
use ratex_types::math_style::MathStyle;
use ratex_types::path_command::PathCommand;
use std::rc::Rc;

/// The math faces look smaller than the text face at the same size.
const ENLARGEMENT: f32 = 1.12;

thread_local! {
    static SET: Recent<(String, bool), Rc<DisplayList>> = const { Recent::new() };
}

fn set(tex: &str, display: bool) -> Result<Rc<DisplayList>, Diagnostic> {
    let nodes = ratex_parser::parse(tex).map_err(|error| bad_formula(tex, error))?;
    let style = if display { MathStyle::Display } else { MathStyle::Text };
    Ok(Rc::new(to_display_list(&layout(&nodes, &LayoutOptions { style, ..LayoutOptions::default() }))))
}

/// A typeset formula at a size of 1, with its baseline at y = 0.
#[derive(Debug, Clone)]
pub struct Formula {
    pub width: f32,
    pub ascent: f32,
    pub descent: f32,
    marks: Vec<Mark>,
}

impl Formula {
    pub fn new(tex: &str, display: bool, fonts: &mut Fonts) -> Result<Self, Diagnostic> {
        let list = SET.with(|recent| recent.get(&(tex.to_owned(), display), || set(tex, display)))?;
        let length = |em: f64| em as f32 * ENLARGEMENT;
        let point = |x: f64, y: f64| (length(x), length(y - list.height));
        let fill = |x, y, width, height| {
            Mark::Fill(Area::new(point(x, y).0, point(x, y).1, length(width), length(height)), INK)
        };
        let mut marks = Vec::with_capacity(list.items.len());
        for item in &list.items {
            marks.push(match item {
                DisplayItem::GlyphPath { x, y, scale, font, char_code, .. } => {
                    let c = match ratex_font::FontId::parse(font) {
                        Some(font) => ratex_font::katex_ttf_glyph_char(font, *char_code),
                        None => char::from_u32(*char_code).unwrap_or(char::REPLACEMENT_CHARACTER),
                    };
                    let face = match fonts.math(font).filter(|&face| fonts.face(face).advance(c).is_some()) {
                        Some(face) => face,
                        None => fonts.pick(c, false, false)?.0,
                    };
                    let (x, y) = point(*x, *y);
                    Mark::Text(Run { x, y, size: length(*scale), face, colour: INK, text: c.to_string() })
                }
                DisplayItem::Line { x, y, width, thickness, .. } => {
                    fill(*x, y - thickness / 2.0, *width, *thickness)
                }
                DisplayItem::Rect { x, y, width, height, .. } => fill(*x, *y, *width, *height),
                DisplayItem::Path { x, y, commands, .. } => {
                    Mark::Shape(outlines(commands, |dx, dy| point(x + dx, y + dy)), INK)
                }
            });
        }
        Ok(Self {
            width: length(list.width),
            ascent: length(list.height),
            descent: length(list.depth),
            marks,
        })
    }

    /// The marks at `size`, starting at `x` on `baseline`.
    pub fn marks(&self, size: f32, x: f32, baseline: f32) -> impl Iterator<Item = Mark> {
        self.marks.iter().cloned().map(move |mut mark| {
            match &mut mark {
                Mark::Text(run) => (run.x, run.y, run.size) = (run.x * size, run.y * size, run.size * size),
                Mark::Fill(area, _) => {
                    *area = Area::new(area.x * size, area.y * size, area.width * size, area.height * size)
                }
                Mark::Shape(rings, _) => {
                    rings.iter_mut().flatten().for_each(|((x, y), _)| (*x, *y) = (*x * size, *y * size))
                }
                _ => {}
            }
            mark.moved(x, baseline)
        })
    }
}

fn outlines(commands: &[PathCommand], point: impl Fn(f64, f64) -> Point) -> Vec<Vec<(Point, bool)>> {
    let mut rings: Vec<Vec<(Point, bool)>> = Vec::new();
    for command in commands {
        if matches!(command, PathCommand::MoveTo { .. }) {
            rings.push(Vec::new());
        }
        let Some(ring) = rings.last_mut() else { continue };
        match *command {
            PathCommand::MoveTo { x, y } | PathCommand::LineTo { x, y } => ring.push((point(x, y), false)),
            PathCommand::CubicTo { x1, y1, x2, y2, x, y } => {
                ring.extend([(point(x1, y1), true), (point(x2, y2), true), (point(x, y), false)]);
            }
            PathCommand::QuadTo { x1, y1, x, y } => {
                let (control, end) = (point(x1, y1), point(x, y));
                let towards =
                    |from: Point| ((from.0 + 2.0 * control.0) / 3.0, (from.1 + 2.0 * control.1) / 3.0);
                let start = ring.last().map_or(control, |last| last.0);
                ring.extend([(towards(start), true), (towards(end), true), (end, false)]);
            }
            PathCommand::Close => {}
        }
    }
    rings
}

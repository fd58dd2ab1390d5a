//! What a PDF page draws: words, straight rules and pictures, with their positions.

use super::outline::Outline;
use super::plain::dingbat;
use super::word::Word;
use crate::stationery;
use hayro_interpret::font::{Glyph, GlyphRun};
use hayro_interpret::hayro_cmap::BfString;
use hayro_interpret::hayro_syntax::object::Dict;
use hayro_interpret::kurbo::{Affine, BezPath, PathEl, Point, Rect};
use hayro_interpret::{BlendMode, ClipPath, Device, DrawMode, DrawProps, Image, ImageDrawProps, SoftMask};

/// More of either on one page is a drawing, not a report.
const MOST_MARKS: usize = 40_000;
const MOST_PICTURES: usize = 2000;
/// A filled shape thinner than this is a rule.
const THICKEST_RULE: f64 = 2.6;

/// What the page has drawn so far.
#[derive(Default)]
pub struct Marks {
    /// By their direction in quarter turns, each turned upright.
    pub words: [Vec<Word>; 4],
    pub rules: Vec<Rect>,
    pub pictures: Vec<Rect>,
    /// Text that was turned into outlines leaves hundreds.
    pub curved_shapes: usize,
    pub nameless_glyphs: usize,
    /// From the page as it is shown to the PDF's own coordinates.
    pub onto_pdf: Affine,
    /// The direction of the last word, if it may still grow.
    open: Option<u8>,
    raised: bool,
    /// How many marked sequences deep in the stationery of one of our reports. None of it is the report.
    in_stationery: usize,
}

/// What a font's name says of its glyphs.
#[derive(Default)]
struct Face {
    is_bold: bool,
    name: String,
}

impl Face {
    fn of(glyph: &Glyph) -> Option<Self> {
        let Glyph::Outline(outline) = glyph else { return None };
        let font = outline.font_data()?;
        let name = font.postscript_name.unwrap_or_default();
        Some(Self { is_bold: name.contains("Bold") || font.weight.is_some_and(|weight| weight >= 600), name })
    }
}

impl Marks {
    pub fn new(onto_pdf: Affine) -> Self {
        Self { onto_pdf, ..Self::default() }
    }

    pub fn close(&mut self) {
        let last = self.open.take().and_then(|turn| self.words[usize::from(turn)].last_mut());
        if let (true, Some(word)) = (std::mem::take(&mut self.raised), last) {
            word.text.push(')');
        }
    }

    fn add(&mut self, glyph: Word, turn: u8) {
        let (is_open, was_raised) = (self.open == Some(turn), self.raised);
        if let Some(word) = self.words[usize::from(turn)].last_mut().filter(|_| is_open) {
            let (gap, rise) =
                ((glyph.left - word.right) / word.size, (word.baseline - glyph.baseline) / word.size);
            let smaller = glyph.size < 0.88 * word.size;
            let on_line = rise.abs() < 0.12 || smaller && (-0.4..0.7).contains(&rise);
            if on_line && (-0.5..0.17).contains(&gap) {
                self.raised = smaller && rise >= 0.15;
                word.text += [["", "^("], [")", ""]][usize::from(was_raised)][usize::from(self.raised)];
                word.text += &glyph.text;
                word.right = glyph.right;
                word.outline = word.outline.zip(glyph.outline).map(|(word, glyph)| word.through(glyph));
                return;
            }
        }
        self.close();
        self.open = Some(turn);
        self.words[usize::from(turn)].push(glyph);
    }

    /// Adds a glyph that `transform` takes from glyph space, which has 1000 units to the em, onto the page.
    fn add_glyph(&mut self, text: String, transform: Affine, advance: f64, is_bold: bool) {
        let [across_x, across_y, up_x, up_y, ..] = transform.as_coeffs();
        let slanted = across_x.abs().min(across_y.abs()) > 0.1 * across_x.abs().max(across_y.abs());
        let turn = match across_x.abs() >= across_y.abs() {
            true => 2 * u8::from(across_x < 0.0),
            false => 1 + 2 * u8::from(across_y < 0.0),
        };
        if text.trim().is_empty() || slanted || self.words[usize::from(turn)].len() >= MOST_MARKS {
            return self.close();
        }
        let at = |x| upright(turn) * (transform * Point::new(x, 0.0));
        let (start, end, size) = (at(0.0), at(advance), 1000.0 * up_x.abs().max(up_y.abs()));
        if !((size as f32).is_normal() && start.x.abs() + start.y.abs() + end.x.abs() + size < 1e6) {
            return;
        }
        let onto_pdf = self.onto_pdf * upright((4 - turn) % 4);
        let corner = |x, y| {
            let point = onto_pdf * Point::new(x, y);
            [point.x as f32, point.y as f32]
        };
        let outline = Some(Outline {
            start: corner(start.x, start.y + 0.22 * size),
            end: corner(end.x, start.y - 0.85 * size),
            runs_across: onto_pdf.as_coeffs()[0].abs() > onto_pdf.as_coeffs()[1].abs(),
        });
        let [left, right, baseline, size] = [start.x, end.x, start.y, size].map(|length| length as f32);
        self.add(Word { text, left, right, baseline, size, is_bold, outline, ..Word::default() }, turn);
    }

    fn add_rule(&mut self, area: Rect) {
        let (thickness, length) = (area.width().min(area.height()), area.width().max(area.height()));
        if thickness < THICKEST_RULE && length > THICKEST_RULE && self.rules.len() < MOST_MARKS {
            self.rules.push(area);
        }
    }
}

impl<'a> Device<'a> for Marks {
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        if self.in_stationery > 0 {
            return;
        }
        let face = run.glyphs().first().and_then(|glyph| Face::of(glyph)).unwrap_or_default();
        let is_bold = face.is_bold || matches!(mode, DrawMode::FillAndStroke(..));
        for glyph in run.glyphs() {
            let text = match glyph.as_unicode() {
                Some(BfString::Char(c)) => dingbat(&face.name, c).unwrap_or(c).to_string(),
                Some(BfString::String(text)) => text,
                None => {
                    self.nameless_glyphs += 1;
                    char::REPLACEMENT_CHARACTER.to_string()
                }
            };
            let advance = match &**glyph {
                Glyph::Outline(outline) => outline.advance_width(),
                Glyph::Type3(drawn) => drawn.advance_width().filter(|width| (100.0..2000.0).contains(width)),
            };
            self.add_glyph(
                text,
                props.transform * glyph.transform(),
                advance.unwrap_or(550.0).into(),
                is_bold,
            );
        }
    }

    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        // A reviewer's highlights are not the table's rules.
        if props.blend_mode == BlendMode::Multiply || self.in_stationery > 0 {
            return;
        }
        let stroked = matches!(mode, DrawMode::Stroke(_) | DrawMode::FillAndStroke(..));
        for shape in path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))) {
            self.curved_shapes += usize::from(shape.iter().any(|part| matches!(part, PathEl::CurveTo(..))));
            let first = shape.first().and_then(PathEl::end_point);
            let corners = shape.iter().filter_map(|element| element.end_point().or(first));
            let corners: Vec<Point> =
                corners.map(|corner| props.transform * corner).filter(|corner| corner.is_finite()).collect();
            let sides = corners.windows(2).map(|ends| Rect::from_points(ends[0], ends[1]));
            if stroked {
                sides.for_each(|side| self.add_rule(side));
            } else if let Some(bounds) = sides.reduce(|a, b| a.union(b)) {
                self.add_rule(bounds);
            }
        }
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        if self.in_stationery > 0 {
            return;
        }
        let pixels = Rect::new(0.0, 0.0, image.width().into(), image.height().into());
        let area = props.transform.transform_rect_bbox(pixels);
        // Some writers draw a rule as a picture.
        self.add_rule(area);
        if area.is_finite() && self.pictures.len() < MOST_PICTURES {
            self.pictures.push(area);
        }
    }

    fn begin_marked_content(&mut self, tag: &[u8], _: Option<&Dict<'_>>) {
        self.in_stationery += usize::from(self.in_stationery > 0 || tag == stationery::TAG.as_bytes());
    }

    fn end_marked_content(&mut self) {
        self.in_stationery = self.in_stationery.saturating_sub(1);
    }

    fn push_clip_path(&mut self, _: &ClipPath) {}
    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}
    fn pop_clip(&mut self) {}
    fn pop_transparency_group(&mut self) {}
}

/// Turns text that runs in direction `turn` so that it runs left to right.
pub fn upright(turn: u8) -> Affine {
    let (cos, sin) = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)][usize::from(turn % 4)];
    Affine::new([cos, -sin, sin, cos, 0.0, 0.0])
}

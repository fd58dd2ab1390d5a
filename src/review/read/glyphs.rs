//! What a PDF page draws: words and straight rules, with their positions.

use hayro_interpret::font::{Glyph, GlyphRun};
use hayro_interpret::hayro_cmap::BfString;
use hayro_interpret::kurbo::{Affine, BezPath, PathEl, Point, Rect};
use hayro_interpret::{BlendMode, ClipPath, Device, DrawMode, DrawProps, Image, ImageDrawProps, SoftMask};

/// More of either on one page is a drawing, not a report.
const MOST_MARKS: usize = 40_000;
/// A filled shape thinner than this is a rule.
const THICKEST_RULE: f64 = 2.6;

/// A word, with y running down the page.
#[derive(Debug, Clone)]
pub struct Placed {
    pub text: String,
    pub left: f32,
    pub right: f32,
    pub baseline: f32,
    pub size: f32,
    /// Its direction, in quarter turns.
    turn: u8,
}

/// What the page has drawn so far.
#[derive(Default)]
pub struct Marks {
    words: Vec<Placed>,
    rules: Vec<Rect>,
    /// The last word may still grow.
    open: bool,
    raised: bool,
    pub has_picture: bool,
}

/// Turns text that runs in direction `turn` so that it runs left to right.
fn upright(turn: u8) -> Affine {
    let (cos, sin) = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)][usize::from(turn % 4)];
    Affine::new([cos, -sin, sin, cos, 0.0, 0.0])
}

impl Marks {
    fn close(&mut self) {
        if let (true, Some(word)) = (std::mem::take(&mut self.raised), self.words.last_mut()) {
            word.text.push(')');
        }
        self.open = false;
    }

    fn add(&mut self, glyph: Placed) {
        let (open, was_raised) = (self.open, self.raised);
        if let Some(word) = self.words.last_mut().filter(|word| open && word.turn == glyph.turn) {
            let (gap, rise) =
                ((glyph.left - word.right) / word.size, (word.baseline - glyph.baseline) / word.size);
            let smaller = glyph.size < 0.88 * word.size;
            let on_line = rise.abs() < 0.12 || smaller && (-0.4..0.7).contains(&rise);
            if on_line && (-0.5..0.17).contains(&gap) {
                self.raised = smaller && rise >= 0.15;
                word.text += [["", "^("], [")", ""]][usize::from(was_raised)][usize::from(self.raised)];
                word.text += &glyph.text;
                word.right = glyph.right;
                return;
            }
        }
        self.close();
        self.open = true;
        self.words.push(glyph);
    }

    fn add_rule(&mut self, area: Rect) {
        let (thickness, length) = (area.width().min(area.height()), area.width().max(area.height()));
        if thickness < THICKEST_RULE && length > THICKEST_RULE && self.rules.len() < MOST_MARKS {
            self.rules.push(area);
        }
    }

    /// The words that run in the page's main direction, and the rules, both turned upright.
    pub fn finish(mut self) -> (Vec<Placed>, Vec<Rect>) {
        self.close();
        let count = |turn: &u8| self.words.iter().filter(|word| word.turn == *turn).count();
        let turn = (0..4).rev().max_by_key(count).unwrap_or(0);
        self.words.retain(|word| word.turn == turn);
        (self.words, self.rules.iter().map(|&rule| upright(turn).transform_rect_bbox(rule)).collect())
    }
}

impl<'a> Device<'a> for Marks {
    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, _: &DrawMode) {
        for glyph in run.glyphs() {
            let text = match glyph.as_unicode() {
                Some(BfString::Char(c)) => c.to_string(),
                Some(BfString::String(text)) => text,
                None => char::REPLACEMENT_CHARACTER.to_string(),
            };
            let transform = props.transform * glyph.transform();
            let [across_x, across_y, up_x, up_y, ..] = transform.as_coeffs();
            let slanted = across_x.abs().min(across_y.abs()) > 0.1 * across_x.abs().max(across_y.abs());
            if text.trim().is_empty() || slanted || self.words.len() >= MOST_MARKS {
                self.close();
                continue;
            }
            let turn = match across_x.abs() >= across_y.abs() {
                true => 2 * u8::from(across_x < 0.0),
                false => 1 + 2 * u8::from(across_y < 0.0),
            };
            let advance = match &**glyph {
                Glyph::Outline(outline) => outline.advance_width(),
                Glyph::Type3(_) => None,
            };
            // Glyph space has 1000 units to the em.
            let at = |x: f32| upright(turn) * transform * Point::new(f64::from(x), 0.0);
            let (start, end) = (at(0.0), at(advance.unwrap_or(550.0)));
            let size = (1000.0 * up_x.abs().max(up_y.abs())) as f32;
            if size.is_normal() && start.is_finite() && end.is_finite() {
                let (left, right, baseline) = (start.x as f32, end.x as f32, start.y as f32);
                self.add(Placed { text, left, right, baseline, size, turn });
            }
        }
    }

    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        let stroked = matches!(mode, DrawMode::Stroke(_) | DrawMode::FillAndStroke(..));
        for shape in path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))) {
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

    fn draw_image(&mut self, _: Image<'a, '_>, _: ImageDrawProps<'a>) {
        self.has_picture = true;
    }

    fn push_clip_path(&mut self, _: &ClipPath) {}
    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}
    fn pop_clip(&mut self) {}
    fn pop_transparency_group(&mut self) {}
}

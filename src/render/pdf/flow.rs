//! Measured text, and its breaking into lines. Widths are in em, so one measuring serves any size.

use super::fonts::{FaceId, Fonts};
use super::formula::Formula;
use super::marks::{Area, Mark, Run, Slab};
use crate::diagnostic::Diagnostic;
use crate::render::INK;
use crate::report::tree::{Align, Colour, Image, Inline, Script};
use std::ops::Range;

const SCRIPT_SIZE: f32 = 0.72;
const ASCENT: f32 = 0.86;
const DESCENT: f32 = 0.24;
/// Stands in the text for a formula or a picture.
const OBJECT: char = '\u{FFFC}';

/// A no-break space is drawn as a plain one, which every font has and a search for "20 cm" finds.
fn drawn(c: char) -> char {
    if c == '\u{A0}' { ' ' } else { c }
}

#[derive(Debug, Clone, Copy)]
pub struct TextStyle {
    pub size: f32,
    /// The line's height in em.
    pub leading: f32,
    pub colour: Colour,
    pub align: Align,
}

impl TextStyle {
    pub const fn new(size: f32) -> Self {
        Self { size, leading: 1.42, colour: INK, align: Align::Left }
    }
}

#[derive(Debug, Clone, Copy)]
struct Glyph {
    c: char,
    /// For `OBJECT`, its index among the objects.
    face: FaceId,
    width: f32,
    script: Script,
    may_break_after: bool,
}

#[derive(Debug)]
enum Object {
    Formula(Formula),
    Picture(Image, f32, f32),
}

#[derive(Debug, Default)]
pub struct Flow {
    glyphs: Vec<Glyph>,
    objects: Vec<Object>,
}

fn is_blank(glyph: &Glyph) -> bool {
    matches!(glyph.c, ' ' | '\n')
}

fn trimmed(glyphs: &[Glyph]) -> &[Glyph] {
    &glyphs[..glyphs.iter().rposition(|glyph| !is_blank(glyph)).map_or(0, |last| last + 1)]
}

fn width_of(glyphs: &[Glyph]) -> f32 {
    trimmed(glyphs).iter().map(|glyph| glyph.width).sum()
}

impl Flow {
    pub fn new(inlines: &[Inline], bold: bool, fonts: &mut Fonts) -> Result<Self, Diagnostic> {
        let mut flow = Self::default();
        for inline in inlines {
            match inline {
                Inline::Text(text, style) => {
                    let scale = if style.script == Script::Normal { 1.0 } else { SCRIPT_SIZE };
                    flow.glyphs.reserve(text.len());
                    // Joiners and variation selectors have no picture of their own.
                    for c in text
                        .chars()
                        .filter(|c| !matches!(c, '\u{200C}' | '\u{200D}' | '\u{FE00}'..='\u{FE0F}' | &OBJECT))
                    {
                        let c = if c.is_control() { ' ' } else { c };
                        let (face, width) = fonts.pick(drawn(c), bold || style.bold, style.italic)?;
                        flow.glyphs.push(Glyph {
                            c,
                            face,
                            width: width * scale,
                            script: style.script,
                            may_break_after: c == ' ',
                        });
                    }
                }
                Inline::Break => flow.glyphs.push(Glyph {
                    c: '\n',
                    face: 0,
                    width: 0.0,
                    script: Script::Normal,
                    may_break_after: true,
                }),
                Inline::Math(tex) => {
                    let formula = Formula::new(tex, false, fonts)?;
                    flow.push_object(formula.width, Object::Formula(formula));
                }
                Inline::Image(image) => {
                    let (width, height) = image.fitted(13.0, 4.0);
                    flow.push_object(width, Object::Picture(image.clone(), width, height));
                }
            }
        }
        flow.allow_east_asian_breaks();
        Ok(flow)
    }

    fn push_object(&mut self, width: f32, object: Object) {
        let face = FaceId::try_from(self.objects.len()).unwrap_or(FaceId::MAX);
        self.glyphs.push(Glyph { c: OBJECT, face, width, script: Script::Normal, may_break_after: false });
        self.objects.push(object);
    }

    /// Other text breaks at spaces only, which keeps `mW/cm²` and `2402–2480` whole.
    fn allow_east_asian_breaks(&mut self) {
        let is_wide = |glyph: &Glyph| glyph.c >= '\u{2E80}' && glyph.c != OBJECT;
        if !self.glyphs.iter().any(is_wide) {
            return;
        }
        let text: String = self.glyphs.iter().map(|glyph| glyph.c).collect();
        let mut breaks = unicode_linebreak::linebreaks(&text).map(|(at, _)| at).peekable();
        for (index, (at, c)) in text.char_indices().enumerate() {
            let allowed = breaks.next_if_eq(&(at + c.len_utf8())).is_some();
            self.glyphs[index].may_break_after |= allowed && self.glyphs[index..].iter().take(2).any(is_wide);
        }
    }

    /// The width of the widest word.
    pub fn least_width(&self) -> f32 {
        self.glyphs.split_inclusive(|glyph| glyph.may_break_after).map(width_of).fold(0.0, f32::max)
    }

    /// The width at which no line wraps.
    pub fn natural_width(&self) -> f32 {
        self.glyphs.split(|glyph| glyph.c == '\n').map(width_of).fold(0.0, f32::max)
    }

    /// The width of the longest line, where lines may be `width` wide.
    pub fn wrapped_width(&self, width: f32) -> f32 {
        let natural = self.natural_width();
        if natural <= width {
            return natural;
        }
        self.line_ranges(width).map(|range| width_of(&self.glyphs[range])).fold(0.0, f32::max)
    }

    /// Fills each line. A word wider than the line is broken where the line ends.
    fn line_ranges(&self, width: f32) -> impl Iterator<Item = Range<usize>> {
        let mut start = 0;
        std::iter::from_fn(move || {
            (start < self.glyphs.len()).then_some(())?;
            let (mut used, mut last_break, mut end) = (0.0, None, self.glyphs.len());
            for (at, glyph) in self.glyphs.iter().enumerate().skip(start) {
                used += glyph.width;
                if glyph.c == '\n' {
                    end = at + 1;
                    break;
                } else if used > width + 1e-3 && !is_blank(glyph) && at > start {
                    end = last_break.unwrap_or(at);
                    break;
                } else if glyph.may_break_after {
                    last_break = Some(at + 1);
                }
            }
            Some(std::mem::replace(&mut start, end)..end)
        })
    }

    /// One slab for each line, in a column of `width` points.
    pub fn lines(&self, width: f32, style: TextStyle) -> Vec<Slab> {
        let ranges = self.line_ranges(width / style.size);
        ranges.map(|range| self.line(trimmed(&self.glyphs[range]), width, style)).collect()
    }

    fn object(&self, glyph: &Glyph) -> Option<&Object> {
        self.objects.get(usize::from(glyph.face)).filter(|_| glyph.c == OBJECT)
    }

    fn line(&self, glyphs: &[Glyph], width: f32, style: TextStyle) -> Slab {
        let natural = width_of(glyphs);
        // Only a formula or a picture that cannot be broken is ever too wide. It shrinks to fit.
        let size = if natural * style.size > width + 0.05 { width / natural } else { style.size };
        let half_gap = (style.leading - ASCENT - DESCENT) / 2.0;
        let extent = |(ascent, descent): (f32, f32), glyph| match self.object(glyph) {
            Some(Object::Formula(formula)) => (ascent.max(formula.ascent), descent.max(formula.descent)),
            Some(Object::Picture(_, _, height)) => (ascent.max(*height), descent),
            None => (ascent, descent),
        };
        let (ascent, descent) = glyphs.iter().fold((ASCENT + half_gap, DESCENT + half_gap), extent);
        let baseline = ascent * style.size;
        let mut x = match style.align {
            Align::Left => 0.0,
            Align::Centre => (width - natural * size) / 2.0,
            Align::Right => width - natural * size,
        };
        let mut marks = Vec::new();
        for run in
            glyphs.chunk_by(|a, b| a.face == b.face && a.script == b.script && a.c != OBJECT && b.c != OBJECT)
        {
            let first = &run[0];
            match self.object(first) {
                Some(Object::Formula(formula)) => marks.extend(formula.marks(size, x, baseline)),
                Some(Object::Picture(image, width, height)) => {
                    marks.push(Mark::Picture(
                        Area::new(x, baseline - height * size, width * size, height * size),
                        image.clone(),
                    ));
                }
                None => {
                    let (scale, rise) = match first.script {
                        Script::Normal => (1.0, 0.0),
                        Script::Sub => (SCRIPT_SIZE, -0.16),
                        Script::Super => (SCRIPT_SIZE, 0.34),
                    };
                    let text = run.iter().map(|glyph| drawn(glyph.c)).collect();
                    marks.push(Mark::Text(Run {
                        x,
                        y: baseline - rise * size,
                        size: size * scale,
                        face: first.face,
                        colour: style.colour,
                        text,
                    }));
                }
            }
            x += run.iter().map(|glyph| glyph.width).sum::<f32>() * size;
        }
        Slab { height: (ascent + descent) * style.size, marks, ..Slab::default() }
    }
}

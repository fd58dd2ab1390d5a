//! A PDF's pages as pictures, for the web page.

use crate::review::read::pdf_size;
use base64::Engine;
use hayro_interpret::hayro_syntax::{Pdf, page::Page};
use hayro_interpret::kurbo::{Affine, Rect};
use hayro_interpret::{InterpreterSettings, TransformExt};
use hayro_svg::{RenderCache, SvgRenderSettings};
use std::collections::BTreeMap;

/// Beyond these, a page is shown as its text.
const MOST_PAGES: usize = 40;
const MOST_PAGE_BYTES: usize = 6 << 20;
const MOST_BYTES: usize = 24 << 20;

pub struct Picture {
    /// As an image of its own, the drawing can run nothing and shares no ids with another.
    pub url: String,
    pub width: f32,
    pub height: f32,
    onto_picture: Affine,
}

impl Picture {
    fn new<'a>(page: &'a Page<'a>, cache: &RenderCache<'a>) -> Self {
        let settings = SvgRenderSettings { bg_color: [255; 4] };
        let svg = hayro_svg::convert(page, cache, &InterpreterSettings::default(), &settings);
        let url =
            format!("data:image/svg+xml;base64,{}", base64::engine::general_purpose::STANDARD.encode(svg));
        let (width, height) = page.render_dimensions();
        Self { url, width, height, onto_picture: page.initial_transform(true).to_kurbo() }
    }

    /// Where a box of the PDF lies on the picture, as CSS.
    pub fn place(&self, edges: [f32; 4]) -> String {
        let [left, bottom, right, top] = edges.map(f64::from);
        let area =
            self.onto_picture.transform_rect_bbox(Rect::new(left, bottom, right, top).inflate(1.5, 1.0));
        let (across, down) = (100.0 / f64::from(self.width), 100.0 / f64::from(self.height));
        let (left, top, width, height) =
            (area.x0 * across, area.y0 * down, area.width() * across, area.height() * down);
        format!("left:{left:.2}%;top:{top:.2}%;width:{width:.2}%;height:{height:.2}%")
    }
}

/// As many of the pages `numbers` as fit, taken in the order given.
pub fn draw(original: &[u8], numbers: &[u32]) -> BTreeMap<u32, Picture> {
    let draw = || {
        let pdf = Pdf::new(original.to_vec()).ok().filter(|_| !pdf_size::is_too_large(original, true))?;
        let (cache, mut pictures, mut bytes) = (RenderCache::new(), BTreeMap::new(), 0);
        for &number in numbers.iter().take(MOST_PAGES) {
            let picture = Picture::new(pdf.pages().get((number as usize).checked_sub(1)?)?, &cache);
            bytes += picture.url.len();
            pictures.extend((picture.url.len() <= MOST_PAGE_BYTES).then_some((number, picture)));
            if bytes > MOST_BYTES {
                break;
            }
        }
        Some(pictures)
    };
    // The renderer is not ours, and someone else's file must not bring the program down.
    std::panic::catch_unwind(draw).ok().flatten().unwrap_or_default()
}

//! A plot as marks.

use super::blocks::Typesetter;
use super::flow::TextStyle;
use super::marks::{Mark, Slab};
use crate::diagnostic::Diagnostic;
use crate::render::plot::{HEIGHT, LABEL_HEIGHT, Plot, Stroke, TYPE_SIZE};
use crate::report::tree::{Table, inlines_of};

fn outline(stroke: &Stroke) -> Vec<((f32, f32), bool)> {
    let [(x0, y0), (x1, y1)] = stroke.ends;
    let scale = stroke.width / 2.0 / libm::hypotf(x1 - x0, y1 - y0).max(0.01);
    let (dx, dy) = ((y0 - y1) * scale, (x1 - x0) * scale);
    let corners = [(x0 + dx, y0 + dy), (x1 + dx, y1 + dy), (x1 - dx, y1 - dy), (x0 - dx, y0 - dy)];
    corners.map(|corner| (corner, false)).to_vec()
}

impl Typesetter<'_, '_> {
    pub(super) fn plot(&mut self, table: &Table, width: f32) -> Result<Vec<Slab>, Diagnostic> {
        let plot = Plot::new(table, width, self.setup.accent);
        let mut marks: Vec<Mark> =
            plot.strokes.iter().map(|stroke| Mark::Shape(vec![outline(stroke)], stroke.colour)).collect();
        for label in &plot.labels {
            let style = TextStyle {
                align: label.align,
                leading: LABEL_HEIGHT / TYPE_SIZE,
                ..TextStyle::new(TYPE_SIZE)
            };
            let text = Slab::stacked(self.text(&inlines_of(&label.text), false, label.width, style)?);
            marks.extend(text.marks.into_iter().map(|mark| mark.moved(label.corner.0, label.corner.1)));
        }
        Ok(vec![Slab { height: HEIGHT, marks, ..Slab::default() }])
    }
}

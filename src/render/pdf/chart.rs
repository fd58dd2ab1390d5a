//! A bar chart against a limit line. A bar over the limit is hatched, so it shows in greyscale too.

use super::blocks::Typesetter;
use super::flow::{Flow, TextStyle};
use super::marks::{Area, Mark, Slab};
use crate::diagnostic::Diagnostic;
use crate::render::{INK, WARNING, tint};
use crate::report::tree::{Align, Table, inlines_of};
use std::rc::Rc;

const STYLE: TextStyle = TextStyle { leading: 1.25, ..TextStyle::new(8.0) };
const BAR_HEIGHT: f32 = 7.0;
const FIGURE_WIDTH: f32 = 62.0;

fn hatching(bar: Area) -> Mark {
    let starts =
        (0..).map(|n| bar.x + n as f32 * 4.0).take_while(|x| x + bar.height + 1.2 <= bar.x + bar.width);
    let (top, bottom) = (bar.y, bar.y + bar.height);
    let stripe = |x: f32| {
        [(x, bottom), (x + 1.2, bottom), (x + 1.2 + bar.height, top), (x + bar.height, top)]
            .map(|point| (point, false))
            .to_vec()
    };
    Mark::Shape(starts.map(stripe).collect(), [255; 3])
}

impl Typesetter<'_, '_> {
    pub(super) fn chart(&mut self, table: &Table, width: f32) -> Result<Vec<Slab>, Diagnostic> {
        let (bars, limit) = table.bars();
        let labels =
            bars.iter().map(|bar| Flow::new(bar.label, false, self.fonts)).collect::<Result<Vec<_>, _>>()?;
        let label_width = labels
            .iter()
            .map(|label| label.natural_width() * STYLE.size)
            .fold(20.0, f32::max)
            .min(0.38 * width);
        let (left, span) = (label_width + 8.0, width - label_width - 8.0 - FIGURE_WIDTH);
        let limit_x = left + limit * span;
        let mut axis = Slab::stacked(self.text(
            &inlines_of("Limit"),
            false,
            40.0,
            TextStyle { align: Align::Centre, ..STYLE },
        )?);
        axis.shift(limit_x - 20.0, 0.0);
        axis.keep_with_next = true;
        let header = Some(Rc::new(axis.clone()));
        let mut slabs = vec![axis];
        for (index, (bar, label)) in bars.iter().zip(&labels).enumerate() {
            let mut lines = label.lines(label_width, STYLE);
            lines.resize_with(lines.len().max(1), || Slab {
                height: STYLE.size * STYLE.leading,
                ..Slab::default()
            });
            let area = Area::new(left, 1.5, (bar.length * span).max(0.6), BAR_HEIGHT);
            let figure = Slab::stacked(self.text(
                &inlines_of(&bar.text),
                bar.over,
                FIGURE_WIDTH,
                TextStyle { align: Align::Right, ..STYLE },
            )?);
            let marks = &mut lines[0].marks;
            marks.push(Mark::Fill(Area { width: limit * span, ..area }, tint(self.setup.accent, 9)));
            marks.push(Mark::Fill(area, if bar.over { WARNING } else { self.setup.accent }));
            marks.extend(bar.over.then(|| hatching(area)));
            marks.extend(figure.marks.into_iter().map(|mark| mark.moved(width - FIGURE_WIDTH, 0.0)));
            let last = lines.len() - 1;
            for (number, mut line) in lines.into_iter().enumerate() {
                line.height += if number == last { 2.5 } else { 0.0 };
                line.marks.push(Mark::Fill(Area::new(limit_x - 0.4, 0.0, 0.8, line.height), INK));
                let keep_with_next = number < last || bars.len() <= 12 && index + 1 < bars.len();
                slabs.push(Slab { header: header.clone(), keep_with_next, ..line });
            }
        }
        Ok(slabs)
    }
}

//! A plot as strokes and labels, which each format draws in its own way. Lengths are in points, from the top left.

use super::{GRID, INK, MUTED, WARNING, tint};
use crate::report::tree::{Align, Colour, Table, plain_text};
use crate::units::print;

pub type Point = (f32, f32);

pub const HEIGHT: f32 = 190.0;
pub const TYPE_SIZE: f32 = 8.0;
pub const LABEL_HEIGHT: f32 = 11.0;
const LEFT: f32 = 44.0;
const TOP: f32 = 6.0;
const BOTTOM: f32 = HEIGHT - 27.0;
const KEY_WIDTH: f32 = 124.0;
const MOST_DECADES: f64 = 7.0;
const MOST_SERIES: usize = 8;
/// The lengths of a dash and of the gap after it, which tell the series apart in greyscale too.
const DASHES: [(f32, f32); 3] = [(7.0, 3.0), (2.0, 2.5), (12.0, 4.0)];

pub struct Stroke {
    pub ends: [Point; 2],
    pub width: f32,
    pub colour: Colour,
}

/// One line of text in a box `LABEL_HEIGHT` high.
pub struct Label {
    pub text: String,
    pub corner: Point,
    pub width: f32,
    pub align: Align,
}

#[derive(Default)]
pub struct Plot {
    pub strokes: Vec<Stroke>,
    pub labels: Vec<Label>,
}

/// A span of logarithms, laid between two positions.
struct Scale {
    span: (f64, f64),
    ends: (f32, f32),
}

impl Scale {
    /// `margin`, in decades, keeps a line off the frame.
    fn new(logarithms: impl Iterator<Item = f64> + Clone, margin: f64, ends: (f32, f32)) -> Self {
        let low = logarithms.clone().reduce(f64::min).unwrap_or(0.0) - margin;
        let high = logarithms.reduce(f64::max).unwrap_or(0.0) + margin;
        // One decade always holds a tick.
        Self { span: (low, high.max(low + 1.0)), ends }
    }

    fn at(&self, logarithm: f64) -> f32 {
        let share = (logarithm - self.span.0) / (self.span.1 - self.span.0);
        self.ends.0 + (self.ends.1 - self.ends.0) * share as f32
    }

    /// Each line of the grid, with its number if there is room for that.
    fn ticks(&self) -> impl Iterator<Item = (f32, Option<String>)> {
        let (low, high) = self.span;
        let step = ((high - low) / MOST_DECADES).ceil() as usize;
        let multiples =
            move |decade| (1..if step > 1 { 2 } else { 10 }).map(move |multiple| (decade, multiple));
        let decades = (low.floor() as i32..=high.floor() as i32).step_by(step);
        decades.flat_map(multiples).filter_map(move |(decade, multiple): (i32, i32)| {
            let logarithm = f64::from(decade) + libm::log10(multiple.into());
            let is_named = multiple == 1 || high - low < 3.0 && matches!(multiple, 2 | 5);
            let name = is_named.then(|| print::trimmed(libm::pow(10.0, logarithm), 1));
            (low..=high).contains(&logarithm).then(|| (self.at(logarithm), name))
        })
    }
}

impl Plot {
    /// A cell that is no positive number is left out, and a series of one point is drawn as a cross.
    pub fn new(table: &Table, width: f32, accent: Colour) -> Self {
        let logarithm = |row: &Vec<Vec<_>>, column: usize| {
            let number = plain_text(row.get(column)?).trim().parse::<f64>().ok()?;
            Some(libm::log10(number)).filter(|logarithm| logarithm.is_finite())
        };
        let points =
            |column| table.rows.iter().filter_map(move |row| logarithm(row, 0).zip(logarithm(row, column)));
        let series: Vec<Vec<(f64, f64)>> =
            (1..table.header.len()).take(MOST_SERIES).map(|column| points(column).collect()).collect();
        let right = (width - KEY_WIDTH).max(LEFT + 40.0);
        let x = Scale::new(series.iter().flatten().map(|point| point.0), 0.0, (LEFT, right));
        let y = Scale::new(series.iter().flatten().map(|point| point.1), 0.2, (BOTTOM, TOP));
        let mut plot = Self::default();
        plot.axes(&x, &y);
        let title = table.header.first().map(|title| plain_text(title)).unwrap_or_default();
        plot.label(title, (LEFT, HEIGHT - LABEL_HEIGHT), right - LEFT, Align::Centre);
        for (index, (points, name)) in series.iter().zip(table.header.iter().skip(1)).enumerate() {
            let level = TOP + 8.0 + 14.0 * index as f32;
            let placed: Vec<Point> = points.iter().map(|point| (x.at(point.0), y.at(point.1))).collect();
            let sample = [(right + 10.0, level), (right + 32.0, level)];
            match placed[..] {
                [only] => [only, (right + 21.0, level)].into_iter().for_each(|at| plot.cross(at)),
                _ if index == 0 => {
                    [&placed[..], &sample].iter().for_each(|line| plot.solid(line, 1.6, accent))
                }
                _ => {
                    [&placed[..], &sample].iter().for_each(|line| plot.dashed(line, DASHES[(index - 1) % 3]))
                }
            }
            let corner = (right + 37.0, level - LABEL_HEIGHT / 2.0);
            plot.label(plain_text(name), corner, KEY_WIDTH - 37.0, Align::Left);
        }
        plot
    }

    fn label(&mut self, text: String, corner: Point, width: f32, align: Align) {
        self.labels.push(Label { text, corner, width, align });
    }

    fn axes(&mut self, x: &Scale, y: &Scale) {
        let right = x.ends.1;
        let shade = |name: &Option<String>| tint(GRID, if name.is_some() { 70 } else { 25 });
        for (at, name) in y.ticks() {
            self.solid(&[(LEFT, at), (right, at)], 0.4, shade(&name));
            let corner = (0.0, (at - LABEL_HEIGHT / 2.0).max(0.0));
            name.into_iter().for_each(|name| self.label(name, corner, LEFT - 4.0, Align::Right));
        }
        for (at, name) in x.ticks() {
            self.solid(&[(at, TOP), (at, BOTTOM)], 0.4, shade(&name));
            name.into_iter()
                .for_each(|name| self.label(name, (at - 20.0, BOTTOM + 3.0), 40.0, Align::Centre));
        }
        self.solid(&[(LEFT, TOP), (LEFT, BOTTOM), (right, BOTTOM), (right, TOP), (LEFT, TOP)], 0.6, MUTED);
    }

    fn solid(&mut self, line: &[Point], width: f32, colour: Colour) {
        self.strokes.extend(line.windows(2).map(|pair| Stroke { ends: [pair[0], pair[1]], width, colour }));
    }

    fn dashed(&mut self, line: &[Point], (dash, gap): (f32, f32)) {
        // How far into this segment its first dash starts. The pattern runs on over a bend.
        let mut start = 0.0_f32;
        for pair in line.windows(2) {
            let (from, step) = (pair[0], (pair[1].0 - pair[0].0, pair[1].1 - pair[0].1));
            let length = libm::hypotf(step.0, step.1).max(0.01);
            let at = |along: f32| {
                let share = along.clamp(0.0, length) / length;
                (from.0 + step.0 * share, from.1 + step.1 * share)
            };
            while start < length {
                if start + dash > 0.0 {
                    self.solid(&[at(start), at(start + dash)], 1.0, WARNING);
                }
                start += dash + gap;
            }
            start -= length + dash + gap;
        }
    }

    fn cross(&mut self, (x, y): Point) {
        for rise in [3.5, -3.5] {
            self.solid(&[(x - 3.5, y - rise), (x + 3.5, y + rise)], 1.4, INK);
        }
    }
}

//! Ruled tables: columns sized to their content, in the largest type that fits.

use super::blocks::Typesetter;
use super::flow::{Flow, TextStyle};
use super::marks::{Area, Mark, Slab};
use crate::diagnostic::Diagnostic;
use crate::render::columns::{self, ROOMY_SIDE, SIDE};
use crate::render::{GROUP_SHADE, tint};
use crate::report::tree::{Align, Colour, Inline, Table};
use std::rc::Rc;

pub const RULE: f32 = 0.4;
/// Padding above and below, in em.
const ABOVE: f32 = 0.24;
/// A taller row may go on to the next page.
const TALLEST_WHOLE_ROW: f32 = 160.0;
/// A table within either of these is never split.
const SHORT_ROWS: usize = 10;
const SHORT_HEIGHT: f32 = 220.0;

struct Grid {
    /// The x of each vertical rule.
    edges: Rc<[f32]>,
    size: f32,
    /// Each column's alignment and padding.
    columns: Vec<(Align, f32)>,
}

impl Grid {
    /// A grid padded to suit `rows`.
    fn new(widths: &[f32], size: f32, alignments: &[Align], rows: &[Vec<Flow>]) -> Self {
        let ends = widths.iter().scan(0.0, |x, column| {
            *x += column;
            Some(*x)
        });
        let padded = |(column, (&align, &width)): (usize, (&Align, &f32))| {
            (align, padding(rows.iter().filter_map(|row| row.get(column)), width, size))
        };
        let columns = alignments.iter().zip(widths).enumerate().map(padded).collect();
        Self { edges: [0.0].into_iter().chain(ends).collect(), size, columns }
    }

    /// One slab, or one for each line where the row is very tall. The first `shaded` cells get `shade`.
    fn row(&self, cells: &[Flow], shaded: usize, shade: Colour) -> Vec<Slab> {
        let columns = cells.iter().zip(&self.columns).zip(self.edges.windows(2)).map(
            |((cell, &(align, side)), edges)| {
                (
                    edges[0] + side,
                    cell.lines(
                        edges[1] - edges[0] - 2.0 * side,
                        TextStyle { leading: 1.25, align, ..TextStyle::new(self.size) },
                    ),
                )
            },
        );
        let columns: Vec<(f32, Vec<Slab>)> = columns.collect();
        let height = |lines: &[Slab]| lines.iter().map(|line| line.height).sum::<f32>();
        let tallest = columns.iter().map(|(_, lines)| height(lines)).fold(1.25 * self.size, f32::max);
        let mut slabs = Vec::with_capacity(1);
        if tallest <= TALLEST_WHOLE_ROW {
            let count = columns.iter().flat_map(|(_, lines)| lines).map(|line| line.marks.len()).sum();
            let mut slab = Slab { height: tallest, marks: Vec::with_capacity(count), ..Slab::default() };
            for (x, lines) in columns {
                let mut y = (tallest - height(&lines)) / 2.0;
                for line in lines {
                    slab.marks.extend(line.marks.into_iter().map(|mark| mark.moved(x, y)));
                    y += line.height;
                }
            }
            slabs.push(slab);
        } else {
            for (x, lines) in columns {
                slabs.resize_with(slabs.len().max(lines.len()), Slab::default);
                for (slab, line) in slabs.iter_mut().zip(lines) {
                    slab.height = slab.height.max(line.height);
                    slab.marks.extend(line.marks.into_iter().map(|mark| mark.moved(x, 0.0)));
                }
            }
        }
        let last = slabs.len() - 1;
        for (index, slab) in slabs.iter_mut().enumerate() {
            if index == 0 {
                slab.shift(0.0, ABOVE * self.size);
                slab.height += ABOVE * self.size;
            }
            if index == last {
                slab.height += ABOVE * self.size;
                slab.ruled_below = true;
            }
            if shaded > 0 {
                slab.marks.insert(0, Mark::Fill(Area::new(0.0, 0.0, self.edges[shaded], slab.height), shade));
            }
            slab.uprights = Some(self.edges.clone());
        }
        slabs
    }
}

impl Typesetter<'_, '_> {
    pub(super) fn table(&mut self, table: &Table, width: f32) -> Result<Vec<Slab>, Diagnostic> {
        let mut measure = |cells: &[Vec<Inline>], bold| {
            let mut flows = Vec::with_capacity(cells.len());
            for cell in cells {
                flows.push(Flow::new(cell, bold, self.fonts)?);
            }
            Ok::<_, Diagnostic>(flows)
        };
        let header = measure(&table.header, true)?;
        let (mut rows, mut group_names) = (Vec::new(), Vec::new());
        for row in &table.rows {
            // A group's name spans the table, so it has no say in any column's width.
            let (name, cells) =
                if table.is_group_row(row) { (&row[..1], &[][..]) } else { (&[][..], &row[..]) };
            group_names.push(measure(name, false)?);
            rows.push(measure(cells, false)?);
        }
        let (columns, labelled) = (table.alignments.len(), header.is_empty());
        if columns == 0 {
            return Ok(Vec::new());
        }
        let (size, widths) =
            columns::fit(&header, &rows, columns, width, |cell| (cell.least_width(), cell.natural_width()));
        let grid = Grid::new(&widths, size, &table.alignments, &rows);
        let spanning = Grid {
            edges: Rc::new([0.0, grid.edges[columns]]),
            size,
            columns: vec![(Align::Left, grid.columns[0].1)],
        };
        let shade = tint(self.setup.accent, 9);
        // A heading that fills its column does not push the figures under it against the rule.
        let heading = Grid::new(&widths, size, &table.alignments, std::slice::from_ref(&header));
        let mut slabs = if labelled { Vec::new() } else { heading.row(&header, columns, shade) };
        let repeated = match &mut slabs[..] {
            [header] => {
                header.keep_with_next = true;
                Some(Rc::new(header.clone()))
            }
            _ => None,
        };
        let set = |(row, group_name): (&Vec<Flow>, &Vec<Flow>)| match group_name.is_empty() {
            true => (grid.row(row, usize::from(labelled), shade), false),
            false => (spanning.row(group_name, 1, GROUP_SHADE), true),
        };
        let body = kept_together(rows.iter().zip(&group_names).map(set).collect());
        slabs.extend(body.map(|slab| Slab { header: repeated.clone(), ..slab }));
        Ok(slabs)
    }
}

/// A short table stays whole. A long one leaves no row alone at either end, and no group's name
/// without its first row. Each row comes with whether it is such a name.
fn kept_together(rows: Vec<(Vec<Slab>, bool)>) -> impl Iterator<Item = Slab> {
    let height: f32 = rows.iter().flat_map(|(parts, _)| parts).map(|slab| slab.height).sum();
    let (count, short) = (rows.len(), rows.len() <= SHORT_ROWS || height <= SHORT_HEIGHT);
    rows.into_iter().enumerate().flat_map(move |(index, (parts, is_group))| {
        let keep_with_next =
            parts.len() == 1 && index + 1 < count && (short || is_group || index == 0 || index + 2 == count);
        parts.into_iter().map(move |slab| Slab { keep_with_next, ..slab })
    })
}

/// The padding of a column `width` wide: as much as it can spare without wrapping one more word.
fn padding<'a>(cells: impl Iterator<Item = &'a Flow>, width: f32, size: f32) -> f32 {
    let used = cells.map(|cell| cell.wrapped_width(width / size - 2.0 * SIDE)).fold(0.0, f32::max);
    (((width / size - used) / 2.0).clamp(SIDE, ROOMY_SIDE) * size).min(width / 4.0)
}

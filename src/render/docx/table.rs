//! Tables, and charts as tables with a column of drawn bars.

use super::body::{KEEP_NEXT, Part, paragraph, twips};
use crate::diagnostic::Diagnostic;
use crate::render::columns::{self, ROOMY_SIDE, SIDE};
use crate::render::{GROUP_SHADE, hex, tint};
use crate::report::tree::{Align, Colour, Inline, Table, inlines_of, plain_text};

/// A table of at most this many rows stays on one page.
const SHORT_ROWS: usize = 16;
/// A row with a longer cell may break over pages.
const SHORT_CELL_BYTES: usize = 200;
/// The shares of a chart's width that its names, figures and bars take.
const CHART_COLUMNS: [f32; 3] = [0.42, 0.14, 0.44];
const CHART_TYPE_SIZE: f32 = 8.5;
/// Both margins of a cell and its rules, in points.
const CELL_PADDING: f32 = 2.0 * ROOMY_SIDE * CHART_TYPE_SIZE + 2.0;

type Row = [Vec<Inline>];

/// Word sets the text, in a font that is not known here, so widths are estimated. In em.
pub fn estimate(text: &str) -> f32 {
    let width = |c: char| match c {
        ' ' | '\u{a0}' | '.' | ',' | '(' | ')' | '/' | '-' | 'i' | 'l' | 't' | 'f' | 'r' | '²' => 0.36,
        'm' | 'W' | 'M' | '%' | '\u{2E80}'.. => 0.95,
        'A'..='Z' => 0.72,
        _ => 0.6,
    };
    // With room for the wider face that stands in where the named one is not installed.
    1.14 * text.chars().map(width).sum::<f32>()
}

/// A cell's widest word and its whole width.
fn measure(cell: &[Inline]) -> (f32, f32) {
    if cell.iter().any(|inline| matches!(inline, Inline::Image(_))) {
        return (14.0, 14.0);
    }
    let text = plain_text(cell);
    (text.split(' ').map(estimate).fold(0.0, f32::max), estimate(&text))
}

/// A long table leaves no single row at the foot or the head of a page.
fn stays_with_next(table: &Table, index: usize) -> bool {
    let rows = &table.rows;
    let after = rows.len() - index - 1;
    after > 0 && (rows.len() <= SHORT_ROWS || index == 0 || after == 1 || table.is_group_row(&rows[index]))
}

fn shading(colour: Colour) -> String {
    format!("<w:shd w:val=\"clear\" w:color=\"auto\" w:fill=\"{}\"/>", hex(colour))
}

/// A table of these column widths around `rows`, with `padding` points to each side of a cell.
pub fn grid(style: &str, widths: &[f32], padding: f32, rows: &str) -> String {
    let columns: String =
        widths.iter().map(|&width| format!("<w:gridCol w:w=\"{}\"/>", twips(width))).collect();
    let side = format!("w:w=\"{}\" w:type=\"dxa\"", twips(padding));
    format!(
        "<w:tbl><w:tblPr><w:tblStyle w:val=\"{style}\"/><w:tblW w:w=\"{}\" w:type=\"dxa\"/><w:tblLayout w:type=\"fixed\"/>\
         <w:tblCellMar><w:left {side}/><w:right {side}/></w:tblCellMar></w:tblPr><w:tblGrid>{columns}</w:tblGrid>{rows}</w:tbl>",
        twips(widths.iter().sum())
    )
}

pub fn cell(width: f32, properties: &str, content: &str) -> String {
    format!(
        "<w:tc><w:tcPr><w:tcW w:w=\"{}\" w:type=\"dxa\"/>{properties}<w:vAlign w:val=\"center\"/></w:tcPr>{content}</w:tc>",
        twips(width)
    )
}

/// What the rows of one table share.
struct Layout<'a> {
    table: &'a Table,
    widths: Vec<f32>,
    type_size: f32,
    /// For each row of a chart, the drawing in its last cell.
    bars: Vec<String>,
}

impl Layout<'_> {
    /// As much as every column can spare without breaking a word.
    fn padding(&self) -> f32 {
        let body = self.table.rows.iter().filter(|row| !self.table.is_group_row(row));
        let cells = body.chain([&self.table.header]).flat_map(|row| row.iter().zip(&self.widths));
        let spare = cells.map(|(cell, width)| (width / self.type_size - measure(cell).0) / 2.0);
        spare.fold(ROOMY_SIDE, f32::min).max(SIDE) * self.type_size
    }
}

impl Part<'_> {
    pub(super) fn table(&mut self, table: &Table) -> Result<String, Diagnostic> {
        let header: Vec<&[Inline]> = table.header.iter().map(Vec::as_slice).collect();
        let in_columns = table.rows.iter().filter(|row| !table.is_group_row(row));
        let rows: Vec<Vec<&[Inline]>> =
            in_columns.map(|row| row.iter().map(Vec::as_slice).collect()).collect();
        let (type_size, widths) =
            columns::fit(&header, &rows, table.alignments.len(), self.width, |cell| measure(cell));
        self.rows(&Layout { table, widths, type_size, bars: Vec::new() })
    }

    /// The names and figures stay text, so that they can be searched and audited.
    pub(super) fn chart(&mut self, table: &Table) -> Result<String, Diagnostic> {
        let (widths, (bars, limit)) = (CHART_COLUMNS.map(|share| share * self.width), table.bars());
        let draw = |bar| self.drawings.bar(bar, limit, widths[2] - CELL_PADDING, self.setup.accent);
        let bars = bars.iter().map(draw).collect();
        let with = |row: &Row, last: &str| {
            vec![
                row.first().cloned().unwrap_or_default(),
                row.get(1).cloned().unwrap_or_default(),
                inlines_of(last),
            ]
        };
        let table = &Table {
            alignments: vec![Align::Left, Align::Right, Align::Left],
            header: with(&table.header, "Against the limit"),
            rows: table.rows.iter().map(|row| with(row, "")).collect(),
            ..table.clone()
        };
        self.rows(&Layout { table, widths: widths.to_vec(), type_size: CHART_TYPE_SIZE, bars })
    }

    fn rows(&mut self, layout: &Layout) -> Result<String, Diagnostic> {
        let table = layout.table;
        let caption = if table.caption.is_empty() {
            String::new()
        } else {
            self.text("TableCaption", true, &table.caption)?
        };
        let mut rows = if table.header.is_empty() { String::new() } else { self.row(layout, None)? };
        for index in 0..table.rows.len() {
            rows += &self.row(layout, Some(index))?;
        }
        Ok(caption + &grid("ReportTable", &layout.widths, layout.padding(), &rows))
    }

    /// The row at `index`, or else the header.
    fn row(&mut self, layout: &Layout, index: Option<usize>) -> Result<String, Diagnostic> {
        let Layout { table, widths, type_size, bars } = layout;
        let row = index.map_or(&table.header, |index| &table.rows[index]);
        let keep = if index.is_none_or(|index| stays_with_next(table, index)) { KEEP_NEXT } else { "" };
        let size = format!("<w:sz w:val=\"{}\"/>", type_size * 2.0);
        let (heading_shade, group_shade) = (shading(tint(self.setup.accent, 9)), shading(GROUP_SHADE));
        if index.is_some() && table.is_group_row(row) {
            let text = paragraph("TableText", keep, &self.runs(&row[0], &size)?);
            let across = format!("<w:gridSpan w:val=\"{}\"/>{group_shade}", widths.len());
            return Ok(format!(
                "<w:tr><w:trPr><w:cantSplit/></w:trPr>{}</w:tr>",
                cell(self.width, &across, &text)
            ));
        }
        let is_short = row.iter().all(|cell| plain_text(cell).len() < SHORT_CELL_BYTES);
        let whole = if is_short { "<w:cantSplit/>" } else { "" };
        let (style, repeated) =
            if index.is_none() { ("TableHeading", "<w:tblHeader/>") } else { ("TableText", "") };
        let mut cells = String::new();
        for (column, ((content, align), &width)) in row.iter().zip(&table.alignments).zip(widths).enumerate()
        {
            let runs = match index.and_then(|index| bars.get(index)).filter(|_| column + 1 == widths.len()) {
                Some(bar) => format!("<w:r>{bar}</w:r>"),
                None => self.runs(content, &size)?,
            };
            let align = match align {
                Align::Left => "",
                Align::Centre => "<w:jc w:val=\"center\"/>",
                Align::Right => "<w:jc w:val=\"right\"/>",
            };
            let is_heading = index.is_none() || table.header.is_empty() && column == 0;
            let shade = if is_heading { &*heading_shade } else { "" };
            cells += &cell(width, shade, &paragraph(style, &format!("{keep}{align}"), &runs));
        }
        Ok(format!("<w:tr><w:trPr>{whole}{repeated}</w:trPr>{cells}</w:tr>"))
    }
}

//! Blocks of the tree as WordprocessingML.

use super::equation;
use crate::diagnostic::Diagnostic;
use crate::markup::escape;
use crate::render::{WARNING, columns, hex, tint};
use crate::report::tree::{
    Align, Block, Heading, Image, Inline, PageSetup, Script, Style, Table, inlines_of, plain_text,
};
use std::fmt::Write;

/// The characters of a full-width bar in a chart.
const BAR_CELLS: f32 = 30.0;

pub fn twips(points: f32) -> u32 {
    (points * 20.0).round() as u32
}

pub fn paragraph(style: &str, properties: &str, runs: &str) -> String {
    format!("<w:p><w:pPr><w:pStyle w:val=\"{style}\"/>{properties}</w:pPr>{runs}</w:p>")
}

/// A field that Word computes, with the text shown until it has.
pub fn field(instruction: &str, shown: &str) -> String {
    format!("<w:fldSimple w:instr=\" {instruction} \"><w:r><w:t>{shown}</w:t></w:r></w:fldSimple>")
}

/// The document's text, with the pictures and lists that it has used so far.
pub struct Part<'a> {
    setup: &'a PageSetup,
    width: f32,
    pub images: Vec<Image>,
    pub has_contents: bool,
    /// For each list, where its numbers start, and how deep it is.
    lists: Vec<(Option<u64>, usize)>,
    /// Paragraph properties that the next paragraph takes, such as its bullet.
    pending: String,
}

/// Word sets the text, in a font that is not known here, so widths are estimated. In em.
fn estimate(text: &str) -> f32 {
    let width = |c: char| match c {
        ' ' | '.' | ',' | '(' | ')' | '/' | '-' | 'i' | 'l' | 't' | 'f' | 'r' | '²' => 0.36,
        'm' | 'W' | 'M' | '%' | '\u{2E80}'.. => 0.95,
        'A'..='Z' => 0.72,
        _ => 0.6,
    };
    // With room for the wider face that stands in where the named one is not installed.
    1.14 * text.chars().map(width).sum::<f32>()
}

impl<'a> Part<'a> {
    pub fn new(setup: &'a PageSetup, width: f32) -> Self {
        Self {
            setup,
            width,
            images: Vec::new(),
            has_contents: false,
            lists: Vec::new(),
            pending: String::new(),
        }
    }

    pub fn numbering(&self) -> String {
        let (mut definitions, mut instances) = (String::new(), String::new());
        for ((start, depth), id) in self.lists.iter().zip(1..) {
            let (format, marker) = if start.is_some() { ("decimal", "%1.") } else { ("bullet", "•") };
            let _ = write!(
                definitions,
                "<w:abstractNum w:abstractNumId=\"{id}\"><w:lvl w:ilvl=\"0\"><w:start w:val=\"{}\"/><w:numFmt w:val=\"{format}\"/>\
                 <w:lvlText w:val=\"{marker}\"/><w:pPr><w:ind w:left=\"{}\" w:hanging=\"280\"/></w:pPr></w:lvl></w:abstractNum>",
                start.unwrap_or(1),
                360 * (depth + 1)
            );
            let _ = write!(instances, "<w:num w:numId=\"{id}\"><w:abstractNumId w:val=\"{id}\"/></w:num>");
        }
        definitions + &instances
    }

    pub fn picture(&mut self, image: &Image, bounds: (f32, f32)) -> String {
        let (index, (width, height)) = (self.images.len(), image.fitted(bounds.0, bounds.1));
        self.images.push(image.clone());
        let (size, id) =
            (format!("cx=\"{:.0}\" cy=\"{:.0}\"", width * 12_700.0, height * 12_700.0), index + 1);
        format!(
            "<w:r><w:drawing><wp:inline><wp:extent {size}/><wp:docPr id=\"{id}\" name=\"Picture {id}\"/><a:graphic>\
             <a:graphicData uri=\"http://schemas.openxmlformats.org/drawingml/2006/picture\"><pic:pic>\
             <pic:nvPicPr><pic:cNvPr id=\"{id}\" name=\"Picture {id}\"/><pic:cNvPicPr/></pic:nvPicPr>\
             <pic:blipFill><a:blip r:embed=\"image{index}\"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>\
             <pic:spPr><a:xfrm><a:off x=\"0\" y=\"0\"/><a:ext {size}/></a:xfrm><a:prstGeom prst=\"rect\"><a:avLst/></a:prstGeom></pic:spPr>\
             </pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
        )
    }

    /// `properties` are a colour or a size, which Word wants between the weight and the script.
    pub fn runs(&mut self, inlines: &[Inline], properties: &str) -> Result<String, Diagnostic> {
        let mut out = String::new();
        for inline in inlines {
            out += &match inline {
                Inline::Text(text, Style { bold, italic, script }) => {
                    let script = match script {
                        Script::Normal => "",
                        Script::Sub => "<w:vertAlign w:val=\"subscript\"/>",
                        Script::Super => "<w:vertAlign w:val=\"superscript\"/>",
                    };
                    let (bold, italic) =
                        (if *bold { "<w:b/>" } else { "" }, if *italic { "<w:i/>" } else { "" });
                    format!(
                        "<w:r><w:rPr>{bold}{italic}{properties}{script}</w:rPr><w:t xml:space=\"preserve\">{}</w:t></w:r>",
                        escape(text)
                    )
                }
                Inline::Math(tex) => equation::convert(tex)?,
                Inline::Image(image) => self.picture(image, (110.0, 34.0)),
                Inline::Break => "<w:r><w:br/></w:r>".to_owned(),
            };
        }
        Ok(out)
    }

    fn text(&mut self, style: &str, inlines: &[Inline]) -> Result<String, Diagnostic> {
        let runs = self.runs(inlines, "")?;
        Ok(paragraph(style, &std::mem::take(&mut self.pending), &runs))
    }

    /// `style` is that of plain paragraphs, and `depth` that of lists.
    pub fn blocks(&mut self, blocks: &[Block], style: &str, depth: usize) -> Result<String, Diagnostic> {
        const PAGE_BREAK: &str = "<w:p><w:r><w:br w:type=\"page\"/></w:r></w:p>";
        let mut out = String::new();
        for block in blocks {
            out += &match block {
                Block::Heading(heading) => self.heading(heading, "Title")?,
                Block::Paragraph(text) => self.text(style, text)?,
                Block::Centred(text) => self.text("EndMark", text)?,
                Block::List { start, items } => {
                    self.lists.push((*start, depth));
                    let bullet = format!(
                        "<w:numPr><w:ilvl w:val=\"0\"/><w:numId w:val=\"{}\"/></w:numPr>",
                        self.lists.len()
                    );
                    let mut item = |blocks: &Vec<Block>| {
                        self.pending.clone_from(&bullet);
                        self.blocks(blocks, "ListParagraph", depth + 1)
                    };
                    items.iter().map(&mut item).collect::<Result<_, _>>()?
                }
                Block::Table(table) => self.table(table, &[])?,
                Block::Chart(table) => self.chart(table)?,
                Block::Math(tex) => paragraph(
                    style,
                    "<w:jc w:val=\"center\"/>",
                    &format!("<m:oMathPara>{}</m:oMathPara>", equation::convert(tex)?),
                ),
                Block::Callout { warning, blocks } => {
                    self.blocks(blocks, if *warning { "Warning" } else { "Callout" }, depth)?
                }
                Block::Figure { image, caption } => {
                    paragraph("Figure", "<w:keepNext/>", &self.picture(image, (self.width, 260.0)))
                        + &self.text("Figure", caption)?
                }
                Block::Cover(blocks) => match &blocks[..] {
                    [Block::Heading(title), rest @ ..] => {
                        self.heading(title, "CoverTitle")? + &self.blocks(rest, style, depth)? + PAGE_BREAK
                    }
                    all => self.blocks(all, style, depth)? + PAGE_BREAK,
                },
                Block::Contents(headings) => self.contents(headings)?,
                Block::Rule => paragraph(
                    style,
                    "<w:pBdr><w:bottom w:val=\"single\" w:sz=\"4\" w:space=\"1\" w:color=\"auto\"/></w:pBdr>",
                    "",
                ),
                Block::PageBreak => PAGE_BREAK.to_owned(),
            };
        }
        Ok(out)
    }

    fn heading(&mut self, heading: &Heading, title_style: &str) -> Result<String, Diagnostic> {
        let style = if heading.level == 1 {
            title_style.to_owned()
        } else {
            format!("Heading{}", heading.level.min(4) - 1)
        };
        let (id, runs) = (heading.anchor, self.runs(&heading.text, "")?);
        Ok(paragraph(
            &style,
            "",
            &format!(
                "<w:bookmarkStart w:id=\"{id}\" w:name=\"_Toc{id}\"/>{runs}<w:bookmarkEnd w:id=\"{id}\"/>"
            ),
        ))
    }

    fn contents(&mut self, headings: &[Heading]) -> Result<String, Diagnostic> {
        self.has_contents = true;
        let mut entry = |heading: &Heading| {
            let (id, runs) = (heading.anchor, self.runs(&heading.text, "")?);
            let link = format!("<w:hyperlink w:anchor=\"_Toc{id}\">{runs}<w:r><w:tab/></w:r></w:hyperlink>");
            Ok(paragraph(
                &format!("TOC{}", heading.level - 1),
                "",
                &(link + &field(&format!("PAGEREF _Toc{id} \\h"), "–")),
            ))
        };
        headings.iter().map(&mut entry).collect()
    }

    /// The table with a column of bars, drawn in block characters so that it stays editable.
    fn chart(&mut self, table: &Table) -> Result<String, Diagnostic> {
        let (mut drawn, (bars, limit)) = (table.clone(), table.bars());
        let cells = |length: f32| (length * BAR_CELLS).ceil() as usize;
        drawn.alignments.push(Align::Left);
        drawn.header.push(inlines_of("Against the limit"));
        for (row, bar) in drawn.rows.iter_mut().zip(&bars) {
            row.push(inlines_of(
                &("█".repeat(cells(bar.length))
                    + &"░".repeat(cells(limit).saturating_sub(cells(bar.length)))),
            ));
        }
        let colours: Vec<_> =
            bars.iter().map(|bar| hex(if bar.over { WARNING } else { self.setup.accent })).collect();
        self.table(&drawn, &colours)
    }

    /// `last_colours` has, for each row, the colour of its last cell, if that is not the default.
    fn table(&mut self, table: &Table, last_colours: &[String]) -> Result<String, Diagnostic> {
        let (size, widths) =
            columns::fit(&table.header, &table.rows, table.alignments.len(), self.width, |cell| {
                if cell.iter().any(|inline| matches!(inline, Inline::Image(_))) {
                    return (14.0, 14.0);
                }
                let text = plain_text(cell);
                (text.split(' ').map(estimate).fold(0.0, f32::max), estimate(&text))
            });
        let mut out =
            if table.caption.is_empty() { String::new() } else { self.text("Caption", &table.caption)? };
        let grid: String =
            widths.iter().map(|&width| format!("<w:gridCol w:w=\"{}\"/>", twips(width))).collect();
        let _ = write!(
            out,
            "<w:tbl><w:tblPr><w:tblStyle w:val=\"ReportTable\"/><w:tblW w:w=\"{}\" w:type=\"dxa\"/><w:tblLayout w:type=\"fixed\"/></w:tblPr><w:tblGrid>{grid}</w:tblGrid>",
            twips(self.width)
        );
        let (labelled, size) = (table.header.is_empty(), format!("<w:sz w:val=\"{}\"/>", size * 2.0));
        let shade = format!(
            "<w:shd w:val=\"clear\" w:color=\"auto\" w:fill=\"{}\"/>",
            hex(tint(self.setup.accent, 9))
        );
        let rows = table.rows.iter().enumerate().map(|(index, row)| (Some(index), row));
        for (index, row) in (!labelled).then_some((None, &table.header)).into_iter().chain(rows) {
            let short = row.iter().all(|cell| plain_text(cell).len() < 200);
            let (whole, repeated) = (
                if short { "<w:cantSplit/>" } else { "" },
                if index.is_none() { "<w:tblHeader/>" } else { "" },
            );
            let _ = write!(out, "<w:tr><w:trPr>{whole}{repeated}</w:trPr>");
            for (column, ((cell, align), &width)) in
                row.iter().zip(&table.alignments).zip(&widths).enumerate()
            {
                let colour =
                    index.and_then(|index| last_colours.get(index)).filter(|_| column + 1 == widths.len());
                let runs = self.runs(
                    cell,
                    &(colour.map(|colour| format!("<w:color w:val=\"{colour}\"/>")).unwrap_or_default()
                        + &size),
                )?;
                let align = match align {
                    Align::Left => "",
                    Align::Centre => "<w:jc w:val=\"center\"/>",
                    Align::Right => "<w:jc w:val=\"right\"/>",
                };
                let shade = if index.is_none() || labelled && column == 0 { &*shade } else { "" };
                let text =
                    paragraph(if index.is_none() { "TableHeading" } else { "TableText" }, align, &runs);
                let _ = write!(
                    out,
                    "<w:tc><w:tcPr><w:tcW w:w=\"{}\" w:type=\"dxa\"/>{shade}<w:vAlign w:val=\"center\"/></w:tcPr>{text}</w:tc>",
                    twips(width)
                );
            }
            out += "</w:tr>";
        }
        Ok(out + "</w:tbl>")
    }
}

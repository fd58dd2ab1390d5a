//! Blocks of the tree as WordprocessingML.

use super::drawing::{Drawings, INLINE_BOUNDS};
use super::equation;
use crate::diagnostic::Diagnostic;
use crate::markup::escape;
use crate::render::keep;
use crate::report::tree::{Block, Heading, Inline, PageSetup, Script, Style};
use std::fmt::Write;

pub const KEEP_NEXT: &str = "<w:keepNext/>";
pub const PAGE_BREAK: &str = "<w:r><w:br w:type=\"page\"/></w:r>";
/// Only Word knows where its pages end, and it prompts if a file asks it to update fields on opening.
/// This stands for the first page number until the fields are updated, which LibreOffice does unasked.
const HOW_TO_FILL: &str = "for page numbers, press Ctrl+A and then F9";
/// A heading has its number in its text, so it takes none from a template's style.
const UNNUMBERED: &str = "<w:numPr><w:ilvl w:val=\"0\"/><w:numId w:val=\"0\"/></w:numPr>";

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

/// The numbers after which ours start, so that none is also a template's.
#[derive(Clone, Copy, Default)]
pub struct Offsets {
    pub bookmarks: usize,
    pub lists: usize,
}

/// The document's text, with the drawings and lists that it has used so far.
pub struct Part<'a> {
    pub setup: &'a PageSetup,
    pub width: f32,
    pub drawings: Drawings,
    offsets: Offsets,
    /// For each list, where its numbers start, and how deep it is.
    lists: Vec<(Option<u64>, usize)>,
    /// Paragraph properties that the next paragraph takes, such as its bullet.
    pending: String,
}

/// Where a block stands among others.
#[derive(Clone, Copy)]
struct Setting<'a> {
    /// The style of plain paragraphs.
    style: &'a str,
    list_depth: usize,
    keep_with_next: bool,
}

impl<'a> Part<'a> {
    pub fn new(setup: &'a PageSetup, width: f32, drawings: Drawings, offsets: Offsets) -> Self {
        Self { setup, width, drawings, offsets, lists: Vec::new(), pending: String::new() }
    }

    /// The definitions of the lists and their instances, which Word wants after all definitions.
    pub fn numbering(&self) -> [String; 2] {
        let (mut definitions, mut instances) = (String::new(), String::new());
        for ((start, depth), id) in self.lists.iter().zip(self.offsets.lists + 1..) {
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
        [definitions, instances]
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
                Inline::Image(image) => format!("<w:r>{}</w:r>", self.drawings.picture(image, INLINE_BOUNDS)),
                Inline::Break => "<w:r><w:br/></w:r>".to_owned(),
            };
        }
        Ok(out)
    }

    pub(super) fn text(&mut self, style: &str, keep: bool, inlines: &[Inline]) -> Result<String, Diagnostic> {
        let (runs, keep) = (self.runs(inlines, "")?, if keep { "<w:keepNext/><w:keepLines/>" } else { "" });
        Ok(paragraph(style, &format!("{keep}{}", std::mem::take(&mut self.pending)), &runs))
    }

    pub fn body(&mut self, blocks: &[Block]) -> Result<String, Diagnostic> {
        self.blocks(blocks, Setting { style: "ReportText", list_depth: 0, keep_with_next: false })
    }

    fn blocks(&mut self, blocks: &[Block], setting: Setting) -> Result<String, Diagnostic> {
        let mut out = String::new();
        for (index, block) in blocks.iter().enumerate() {
            let keep_with_next = match blocks.get(index + 1) {
                None => setting.keep_with_next,
                // The end mark never stands on a page alone.
                Some(Block::Centred(_)) => true,
                Some(_) => keep::with_next(blocks, index),
            };
            let follows_formula = matches!(blocks[..index].last(), Some(Block::Math(_)));
            let content = self.block(block, Setting { keep_with_next, ..setting }, follows_formula)?;
            // Word joins tables that touch.
            if out.ends_with("</w:tbl>") && content.starts_with("<w:tbl>") {
                out += &paragraph("TableText", "", "");
            }
            out += &content;
        }
        Ok(out)
    }

    fn block(
        &mut self,
        block: &Block,
        setting: Setting,
        follows_formula: bool,
    ) -> Result<String, Diagnostic> {
        let Setting { style, keep_with_next, .. } = setting;
        let page_break = || paragraph("Anchor", "", PAGE_BREAK);
        Ok(match block {
            Block::Heading(heading) => self.heading(heading, "Title")?,
            Block::Paragraph(text) => self.text(style, keep_with_next, text)?,
            Block::Centred(text) => self.text("EndMark", false, text)?,
            Block::List { start, items } => self.list(*start, items, setting, follows_formula)?,
            Block::Table(table) => self.table(table)?,
            Block::Chart(table) => self.chart(table)?,
            Block::Plot(table) => {
                let plot = crate::render::plot::Plot::new(table, self.width, self.setup.accent);
                let drawing = self.drawings.plot(&plot, self.width);
                self.text("Caption", true, &table.caption)?
                    + &paragraph("Figure", "", &format!("<w:r>{drawing}</w:r>"))
            }
            Block::Math(tex) => paragraph(
                style,
                &format!("{}<w:jc w:val=\"center\"/>", if keep_with_next { KEEP_NEXT } else { "" }),
                &format!("<m:oMathPara>{}</m:oMathPara>", equation::convert(tex)?),
            ),
            Block::Callout { warning, blocks } => self
                .blocks(blocks, Setting { style: if *warning { "Warning" } else { "Callout" }, ..setting })?,
            Block::Figure { image, caption } => {
                let picture = self.drawings.picture(image, (self.width, 260.0));
                paragraph("Figure", KEEP_NEXT, &format!("<w:r>{picture}</w:r>"))
                    + &self.text("Figure", false, caption)?
            }
            Block::Cover(blocks) => match &blocks[..] {
                [Block::Heading(title), rest @ ..] => {
                    self.heading(title, "CoverTitle")? + &self.blocks(rest, setting)? + &page_break()
                }
                all => self.blocks(all, setting)? + &page_break(),
            },
            Block::Contents(headings) => self.contents(headings)?,
            Block::Rule => paragraph(
                style,
                "<w:pBdr><w:bottom w:val=\"single\" w:sz=\"4\" w:space=\"1\" w:color=\"auto\"/></w:pBdr>",
                "",
            ),
            Block::PageBreak => page_break(),
        })
    }

    /// A list of a formula's symbols stays in `one_piece`.
    fn list(
        &mut self,
        start: Option<u64>,
        items: &[Vec<Block>],
        setting: Setting,
        one_piece: bool,
    ) -> Result<String, Diagnostic> {
        self.lists.push((start, setting.list_depth));
        let (id, mut out) = (self.offsets.lists + self.lists.len(), String::new());
        for (index, item) in items.iter().enumerate() {
            self.pending = format!("<w:numPr><w:ilvl w:val=\"0\"/><w:numId w:val=\"{id}\"/></w:numPr>");
            let keep_with_next = one_piece && index + 1 < items.len();
            let list_depth = setting.list_depth + 1;
            out += &self.blocks(item, Setting { style: "ListParagraph", list_depth, keep_with_next })?;
        }
        self.pending.clear();
        Ok(out)
    }

    fn heading(&mut self, heading: &Heading, title_style: &str) -> Result<String, Diagnostic> {
        let style = if heading.level == 1 {
            title_style.to_owned()
        } else {
            format!("Heading{}", heading.level.min(4) - 1)
        };
        let (id, runs) = (self.offsets.bookmarks + heading.anchor, self.runs(&heading.text, "")?);
        Ok(paragraph(
            &style,
            &format!("{KEEP_NEXT}{UNNUMBERED}"),
            &format!(
                "<w:bookmarkStart w:id=\"{id}\" w:name=\"_Ref{id}\"/>{runs}<w:bookmarkEnd w:id=\"{id}\"/>"
            ),
        ))
    }

    fn contents(&mut self, headings: &[Heading]) -> Result<String, Diagnostic> {
        let tab = format!(
            "<w:tabs><w:tab w:val=\"right\" w:leader=\"dot\" w:pos=\"{}\"/></w:tabs>",
            twips(self.width)
        );
        let entry = |(index, heading): (usize, &Heading)| {
            let (id, runs) = (self.offsets.bookmarks + heading.anchor, self.runs(&heading.text, "")?);
            let link = format!("<w:hyperlink w:anchor=\"_Ref{id}\">{runs}<w:r><w:tab/></w:r></w:hyperlink>");
            let page = field(&format!("PAGEREF _Ref{id} \\h"), if index == 0 { HOW_TO_FILL } else { "–" });
            Ok(paragraph(if heading.level > 2 { "Contents2" } else { "Contents1" }, &tab, &(link + &page)))
        };
        headings.iter().enumerate().map(entry).collect()
    }
}

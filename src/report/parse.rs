//! Markdown to the document tree.
//!
//! What Markdown has no syntax for is a comment on a line of its own, such as `<!-- pagebreak -->`.

use super::tree::{Align, Block, Heading, Image, Inline, Script, Style, Table};
use crate::diagnostic::Diagnostic;
use pulldown_cmark::{Alignment, BlockQuoteKind, BrokenLink, Event, Options, Parser, Tag, TagEnd};
use std::iter::Peekable;

const MAX_NESTING: usize = 12;

struct Builder<'a, Events: Iterator> {
    events: Peekable<Events>,
    pictures: &'a [(String, Image)],
    headings: Vec<Heading>,
    problem: Option<Diagnostic>,
}

/// `pictures` are what `![caption][label]` may refer to.
pub fn parse(markdown: &str, pictures: &[(String, Image)]) -> Result<Vec<Block>, Diagnostic> {
    let options = Options::ENABLE_TABLES | Options::ENABLE_MATH | Options::ENABLE_GFM;
    let known = |link: BrokenLink<'_>| {
        let (label, _) = pictures.iter().find(|(label, _)| **label == *link.reference)?;
        Some((label.clone().into(), "".into()))
    };
    let events = Parser::new_with_broken_link_callback(markdown, options, Some(known)).peekable();
    let mut builder = Builder { events, pictures, headings: Vec::new(), problem: None };
    let mut blocks = builder.blocks(0);
    // The contents list what follows them.
    for block in &mut blocks {
        if let Block::Contents(listed) = block {
            *listed = builder
                .headings
                .iter()
                .skip(listed.len())
                .filter(|heading| matches!(heading.level, 2 | 3))
                .cloned()
                .collect();
        }
    }
    builder.problem.map_or(Ok(blocks), Err)
}

fn is_inline(event: &Event) -> bool {
    match event {
        Event::Start(tag) => {
            matches!(tag, Tag::Emphasis | Tag::Strong | Tag::Link { .. } | Tag::Image { .. })
        }
        Event::End(tag) => matches!(tag, TagEnd::Emphasis | TagEnd::Strong | TagEnd::Link | TagEnd::Image),
        Event::Rule | Event::Html(_) => false,
        _ => true,
    }
}

impl<'e, Events: Iterator<Item = Event<'e>>> Builder<'_, Events> {
    fn refuse(&mut self, message: String, hint: &str) {
        self.problem.get_or_insert_with(|| Diagnostic::error("template", message).with_hint(hint));
    }

    /// Blocks up to the end of the enclosing one.
    fn blocks(&mut self, depth: usize) -> Vec<Block> {
        let (mut blocks, mut directive, mut cover_start) = (Vec::new(), String::new(), None);
        if depth > MAX_NESTING {
            self.refuse(
                "lists and quotations are nested too deeply".to_owned(),
                "flatten them in the template",
            );
            self.events.by_ref().for_each(drop);
        }
        while let Some(next) = self.events.peek() {
            if is_inline(next) {
                self.paragraph(false, &mut blocks);
                continue;
            }
            let before = std::mem::take(&mut directive);
            match self.events.next() {
                Some(Event::Start(Tag::Paragraph)) => {
                    self.paragraph(before == "centre", &mut blocks);
                    self.events.next();
                }
                Some(Event::Start(Tag::Heading { level, .. })) => {
                    let heading = Heading {
                        level: level as u8,
                        text: self.closed_inlines(),
                        anchor: self.headings.len(),
                    };
                    self.headings.push(heading.clone());
                    blocks.push(Block::Heading(heading));
                }
                Some(Event::Start(Tag::List(start))) => {
                    let mut items = Vec::new();
                    while let Some(Event::Start(Tag::Item)) = self.events.next() {
                        items.push(self.blocks(depth + 1));
                    }
                    blocks.push(if before == "contents" {
                        Block::Contents(self.headings.clone())
                    } else {
                        Block::List { start, items }
                    });
                }
                Some(Event::Start(Tag::Table(alignments))) => {
                    let table = Table { caption: take_caption(&mut blocks), ..self.table(&alignments) };
                    blocks.push(match &*before {
                        "chart" => Block::Chart(table),
                        "plot" => Block::Plot(table),
                        _ => Block::Table(table),
                    });
                }
                Some(Event::Start(Tag::BlockQuote(kind))) => {
                    let warning = matches!(kind, Some(BlockQuoteKind::Warning | BlockQuoteKind::Caution));
                    blocks.push(Block::Callout { warning, blocks: self.blocks(depth + 1) });
                }
                Some(Event::Start(Tag::HtmlBlock)) => {
                    directive = self.comment();
                    match (directive.as_str(), cover_start) {
                        ("cover", _) => cover_start = Some(blocks.len()),
                        ("pagebreak", Some(start)) => {
                            let cover = blocks.split_off(start);
                            blocks.push(Block::Cover(cover));
                            cover_start = None;
                        }
                        ("pagebreak", None) => blocks.push(Block::PageBreak),
                        _ => {}
                    }
                }
                Some(Event::Start(_)) => blocks.extend(self.blocks(depth + 1)),
                Some(Event::Rule) => blocks.push(Block::Rule),
                _ => break,
            }
        }
        blocks
    }

    /// The text of a block of HTML, which must be a comment.
    fn comment(&mut self) -> String {
        let mut html = String::new();
        while let Some(Event::Html(line) | Event::Text(line)) = self.events.next() {
            html.push_str(&line);
        }
        let comment = html.trim().strip_prefix("<!--").and_then(|rest| rest.strip_suffix("-->"));
        if comment.is_none() {
            self.refuse(
                format!("a template holds the HTML `{}`", html.trim()),
                "use Markdown; of HTML only <sub>, <sup>, <br> and comments reach every format",
            );
        }
        comment.unwrap_or_default().trim().to_owned()
    }

    fn table(&mut self, alignments: &[Alignment]) -> Table {
        let align = |alignment: &Alignment| match alignment {
            Alignment::Center => Align::Centre,
            Alignment::Right => Align::Right,
            _ => Align::Left,
        };
        let mut table = Table { alignments: alignments.iter().map(align).collect(), ..Table::default() };
        while let Some(Event::Start(tag)) = self.events.next() {
            let mut cells = Vec::with_capacity(alignments.len());
            while let Some(Event::Start(Tag::TableCell)) = self.events.next() {
                cells.push(self.closed_inlines());
            }
            match tag {
                Tag::TableHead if cells.iter().all(Vec::is_empty) => {}
                Tag::TableHead => table.header = cells,
                _ => table.rows.push(cells),
            }
        }
        table
    }

    fn closed_inlines(&mut self) -> Vec<Inline> {
        let mut inlines = self.inlines();
        while let Some(Event::DisplayMath(tex)) = self.events.next() {
            inlines.push(Inline::Math(tex.into_string()));
            inlines.extend(self.inlines());
        }
        inlines
    }

    /// A paragraph, split around its display formulas. A picture at its start makes it a figure.
    fn paragraph(&mut self, centred: bool, blocks: &mut Vec<Block>) {
        loop {
            let mut inlines = self.inlines();
            let blank = inlines
                .iter()
                .all(|inline| matches!(inline, Inline::Text(text, _) if text.trim().is_empty()));
            match inlines.first().cloned() {
                Some(Inline::Image(image)) => {
                    blocks.push(Block::Figure { image, caption: inlines.split_off(1) })
                }
                _ if blank => {}
                _ if centred => blocks.push(Block::Centred(inlines)),
                _ => blocks.push(Block::Paragraph(inlines)),
            }
            match self.events.next_if(|event| matches!(event, Event::DisplayMath(_))) {
                Some(Event::DisplayMath(tex)) => blocks.push(Block::Math(tex.trim().to_owned())),
                _ => return,
            }
        }
    }

    /// Inlines up to the next block boundary or display formula.
    fn inlines(&mut self) -> Vec<Inline> {
        let (mut inlines, mut style, mut in_picture) = (Vec::new(), Style::default(), false);
        while let Some(event) =
            self.events.next_if(|event| is_inline(event) && !matches!(event, Event::DisplayMath(_)))
        {
            let mut push = |text: &str, style: Style| match inlines.last_mut() {
                Some(Inline::Text(last, last_style)) if *last_style == style => last.push_str(text),
                // Most cells hold one text, and a first `push` would make room for four.
                None => inlines = vec![Inline::Text(text.to_owned(), style)],
                _ => inlines.push(Inline::Text(text.to_owned(), style)),
            };
            match event {
                Event::End(TagEnd::Image) => in_picture = false,
                _ if in_picture => {}
                Event::Text(text) if !text.contains([' ', '\n']) => push(&text, style),
                Event::Text(text) | Event::Code(text) => {
                    push(&crate::notation::with_units_held(&text.replace('\n', " ")), style)
                }
                Event::SoftBreak => push(" ", style),
                Event::HardBreak => inlines.push(Inline::Break),
                Event::InlineMath(tex) => inlines.push(Inline::Math(tex.into_string())),
                Event::Start(Tag::Strong) | Event::End(TagEnd::Strong) => {
                    style.bold = matches!(event, Event::Start(_))
                }
                Event::Start(Tag::Emphasis) | Event::End(TagEnd::Emphasis) => {
                    style.italic = matches!(event, Event::Start(_))
                }
                Event::Start(Tag::Image { dest_url, .. }) => {
                    in_picture = true;
                    match self.pictures.iter().find(|(label, _)| **label == *dest_url) {
                        Some((_, image)) => inlines.push(Inline::Image(image.clone())),
                        None => self.refuse(
                            format!("a template shows the picture `{dest_url}`"),
                            "list it under `report.figures`",
                        ),
                    }
                }
                Event::InlineHtml(html) => match &*html {
                    "<sub>" => style.script = Script::Sub,
                    "<sup>" => style.script = Script::Super,
                    "</sub>" | "</sup>" => style.script = Script::Normal,
                    "<br>" | "<br/>" | "<br />" => inlines.push(Inline::Break),
                    comment if comment.starts_with("<!--") => {}
                    other => push(other, style),
                },
                _ => {}
            }
        }
        inlines
    }
}

/// A paragraph right before a table is its caption if it opens with a bold "Table", "Chart" or "Plot".
fn take_caption(blocks: &mut Vec<Block>) -> Vec<Inline> {
    let is_caption = |block: &mut Block| {
        matches!(block, Block::Paragraph(inlines) if matches!(inlines.first(),
            Some(Inline::Text(text, style)) if style.bold && ["Table", "Chart", "Plot"].iter().any(|kind| text.starts_with(kind))))
    };
    match blocks.pop_if(is_caption) {
        Some(Block::Paragraph(inlines)) => inlines,
        _ => Vec::new(),
    }
}

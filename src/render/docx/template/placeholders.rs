//! Finds placeholders in a paragraph's text, however Word has split it into runs, and fills them in.

use crate::markup::escape;
use crate::render::docx::drawing::{Drawings, INLINE_BOUNDS};
use crate::render::docx::xml::{self, Edit, Fault};
use crate::report::tree::{Inline, plain_text};
use roxmltree::{Document, Node};
use std::ops::Range;

/// The XML comment that marks where `{{ body }}` stood. No value can print one.
pub const BODY_MARK: &str = "rfexpo:body";
const MAX_PLACEHOLDER_BYTES: usize = 500;

pub struct Filler<'a> {
    pub value: &'a mut dyn FnMut(&str) -> Vec<Inline>,
    pub drawings: Drawings,
}

fn excerpt(text: &str) -> String {
    text.chars().take(40).collect()
}

/// The range of each placeholder with its braces, and what is between them.
fn find(text: &str) -> Result<Vec<(Range<usize>, &str)>, Fault> {
    if let Some(start) = text.find("{%") {
        let hint = "a Word template takes values only; for a choice, write {{ \"DRAFT\" if report.draft else \"\" }}";
        return Err(Fault::new(format!("has the tag `{}`", excerpt(&text[start..])), hint));
    }
    let (mut found, mut done) = (Vec::new(), 0);
    while let Some(start) = text[done..].find("{{").map(|start| done + start) {
        let inside = text[start + 2..].split_once("}}").map(|(inside, _)| inside);
        let Some(inside) =
            inside.filter(|inside| !inside.contains("{{") && inside.len() <= MAX_PLACEHOLDER_BYTES)
        else {
            let problem = format!("has the placeholder `{}`, which is not closed", excerpt(&text[start..]));
            return Err(Fault::new(problem, "end it with }} in the same paragraph"));
        };
        done = start + inside.len() + 4;
        found.push((start..done, inside.trim()));
    }
    Ok(found)
}

fn text_element(text: &str) -> String {
    if text.is_empty() {
        String::new()
    } else {
        format!("<w:t xml:space=\"preserve\">{}</w:t>", escape(text))
    }
}

/// A paragraph's pieces of text, without those of the text boxes that are anchored in it.
fn pieces<'a, 'b>(paragraph: Node<'a, 'b>) -> Vec<Node<'a, 'b>> {
    let within = |node| if xml::is(node, "t") { vec![node] } else { pieces(node) };
    paragraph.children().filter(|&node| !xml::is(node, "p")).flat_map(within).collect()
}

/// Word would put a bound content control's stored value back on opening.
fn unbind(piece: Node) -> impl Iterator<Item = Edit> {
    let controls = piece.ancestors().filter_map(|node| xml::child(node, "sdtPr"));
    let bindings = controls.flat_map(|properties| properties.children());
    bindings
        .filter(|node| matches!(node.tag_name().name(), "dataBinding" | "showingPlcHdr"))
        .map(|node| (node.range(), String::new()))
}

impl Filler<'_> {
    /// The edits that fill in a part's paragraphs. Only the main part may hold `{{ body }}`.
    pub fn paragraphs(&mut self, tree: &Document, is_main: bool) -> Result<Vec<Edit>, Fault> {
        let mut edits = Vec::new();
        for paragraph in tree.descendants().filter(|&node| xml::is(node, "p")) {
            edits.extend(self.paragraph(paragraph, is_main)?);
        }
        if !edits.is_empty() {
            edits.push(xml::declare_prefixes(tree)?);
        }
        Ok(edits)
    }

    /// The edits that fill in the file's title, author and other properties.
    pub fn properties(&mut self, tree: &Document) -> Result<Vec<Edit>, Fault> {
        let mut edits = Vec::new();
        for node in tree.descendants().filter(Node::is_text) {
            let text = node.text().unwrap_or_default();
            let mut fill = |(range, inside)| (range, plain_text(&(self.value)(inside)));
            let values: Vec<Edit> = find(text)?.into_iter().map(&mut fill).collect();
            if !values.is_empty() {
                edits.push((node.range(), escape(&xml::edited(text, values))));
            }
        }
        Ok(edits)
    }

    /// A value goes into the run where its placeholder starts, and so takes that run's formatting.
    fn paragraph(&mut self, paragraph: Node, is_main: bool) -> Result<Vec<Edit>, Fault> {
        let pieces = pieces(paragraph);
        let text: String = pieces.iter().filter_map(Node::text).collect();
        let (found, mut edits, mut end) = (find(&text)?, Vec::new(), 0);
        for piece in pieces {
            let start = end;
            end += piece.text().map_or(0, str::len);
            let ahead = &found[found.partition_point(|(range, _)| range.end <= start)..];
            let (mut content, mut done) = (String::new(), start);
            for (range, inside) in ahead.iter().take_while(|(range, _)| range.start < end) {
                if range.start >= start {
                    content += &text_element(&text[done..range.start]);
                    content += &match *inside {
                        "body" => body_mark(paragraph, is_main, text.trim().len() == range.len())?,
                        _ => self.run_content(inside),
                    };
                }
                done = range.end.min(end);
            }
            if done > start {
                edits.push((piece.range(), content + &text_element(&text[done..end])));
                edits.extend(unbind(piece));
            }
        }
        Ok(edits)
    }

    fn run_content(&mut self, expression: &str) -> String {
        let content = |inline: &Inline| match inline {
            Inline::Text(text, _) | Inline::Math(text) => text_element(text),
            Inline::Image(image) => self.drawings.picture(image, INLINE_BOUNDS),
            Inline::Break => "<w:br/>".to_owned(),
        };
        (self.value)(expression).iter().map(content).collect()
    }
}

fn body_mark(paragraph: Node, is_main: bool, is_alone: bool) -> Result<String, Fault> {
    let hint = "give it a paragraph of its own in the main text";
    if !is_main || paragraph.ancestors().any(|node| xml::is(node, "txbxContent")) {
        return Err(Fault::new("has `{{ body }}` in a header, a footer, a note or a text box", hint));
    }
    if !is_alone {
        return Err(Fault::new("has other text in the paragraph of `{{ body }}`", hint));
    }
    Ok(format!("<!--{BODY_MARK}-->"))
}

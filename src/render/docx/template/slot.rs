//! The paragraph that the report replaces, and the room that it has.

use super::merge::StyleIds;
use super::placeholders::BODY_MARK;
use crate::render::docx::body::{KEEP_NEXT, PAGE_BREAK, paragraph};
use crate::render::docx::xml::{self, Edit, Fault, attribute, child, is};
use roxmltree::{Document, Node};

/// Word's page, margins and gap between columns where a file states none, in points.
const PAGE_WIDTH: f32 = 612.0;
const MARGIN: f32 = 72.0;
const COLUMN_GAP: f32 = 36.0;
const CELL_MARGINS: f32 = 11.0;
const WIDTHS: (f32, f32) = (100.0, 1584.0);

#[derive(Clone, Copy)]
pub struct Slot<'a, 'b> {
    paragraph: Node<'a, 'b>,
    /// Where in the XML the placeholder stood.
    at: usize,
}

pub fn find<'a, 'b>(tree: &'a Document<'b>) -> Result<Slot<'a, 'b>, Fault> {
    let marks = tree.descendants().filter(|node| node.is_comment() && node.text() == Some(BODY_MARK));
    let mut slots = marks.filter_map(|mark| {
        Some(Slot { paragraph: mark.ancestors().find(|&node| is(node, "p"))?, at: mark.range().start })
    });
    match (slots.next(), slots.next()) {
        (Some(slot), None) => Ok(slot),
        (None, _) => Err(Fault::new(
            "has no `{{ body }}`",
            "type it in a paragraph of its own, where the evaluation goes",
        )),
        _ => Err(Fault::new("has `{{ body }}` more than once", "keep the one where the evaluation goes")),
    }
}

fn number(node: Option<Node>, name: &str) -> Option<f32> {
    attribute(node?, name)?.parse().ok().filter(|number: &f32| number.is_finite())
}

fn points(node: Option<Node>, name: &str) -> Option<f32> {
    number(node, name).map(|twips| twips / 20.0)
}

/// The width of the text there, in points.
pub fn width(slot: Slot) -> f32 {
    // A section's properties stand at its end.
    let start = slot.paragraph.range().start;
    let section = slot
        .paragraph
        .document()
        .descendants()
        .find(|&node| is(node, "sectPr") && node.range().start > start);
    let [size, margins, columns] = ["pgSz", "pgMar", "cols"].map(|name| child(section?, name));
    let [left, right] = ["left", "right"].map(|side| points(margins, side).unwrap_or(MARGIN));
    let page =
        points(size, "w").unwrap_or(PAGE_WIDTH) - left - right - points(margins, "gutter").unwrap_or(0.0);
    let count = number(columns, "num").unwrap_or(1.0).max(1.0);
    let column = (page - (count - 1.0) * points(columns, "space").unwrap_or(COLUMN_GAP)) / count;
    let cell = slot.paragraph.ancestors().find_map(|node| child(child(node, "tcPr")?, "tcW"));
    let room = match cell.and_then(|cell| attribute(cell, "type")) {
        Some("dxa") => points(cell, "w").map(|width| width - CELL_MARGINS),
        Some("pct") => number(cell, "w").map(|fiftieths| column * fiftieths / 5000.0 - CELL_MARGINS),
        _ => None,
    };
    room.unwrap_or(column).max(WIDTHS.0).min(WIDTHS.1)
}

/// Puts `body` in the paragraph's place. Its breaks, bookmarks and drawings stay, before or after.
pub fn filled(slot: Slot, body: &str, ids: &StyleIds) -> Edit {
    let properties = child(slot.paragraph, "pPr");
    let property = |name| child(properties?, name);
    let breaks: Vec<usize> = (slot.paragraph.descendants())
        .filter(|&node| is(node, "br") && attribute(node, "type") == Some("page"))
        .map(|node| node.range().start)
        .collect();
    let starts_page = breaks.iter().any(|&at| at < slot.at)
        || property("pageBreakBefore")
            .is_some_and(|node| !matches!(attribute(node, "val"), Some("0" | "false" | "off")));
    let anchored = anchored(slot.paragraph);
    let anchor = |properties: &str, runs: &str| paragraph(ids.of("Anchor"), properties, runs);
    let mut out = String::new();
    if starts_page || !anchored.is_empty() {
        out +=
            &anchor(&[KEEP_NEXT, if starts_page { "<w:pageBreakBefore/>" } else { "" }].concat(), &anchored);
    }
    out += &ids.applied(body);
    let (section, ends_page) = (property("sectPr").map(xml::source), breaks.iter().any(|&at| at > slot.at));
    // A table may neither end a cell nor touch the next table.
    if section.is_some() || ends_page || !out.ends_with("</w:p>") {
        out += &anchor(section.unwrap_or_default(), if ends_page { PAGE_BREAK } else { "" });
    }
    (slot.paragraph.range(), out)
}

/// The bookmarks and drawings under `parent`.
fn anchored(parent: Node) -> String {
    let kept = |node: Node| match node.tag_name().name() {
        "bookmarkStart" | "bookmarkEnd" => xml::source(node).to_owned(),
        "drawing" | "pict" | "AlternateContent" => format!("<w:r>{}</w:r>", xml::source(node)),
        _ => anchored(node),
    };
    parent.children().map(kept).collect()
}

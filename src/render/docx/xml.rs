//! Reading a part's XML, and changing it in place so that all else stays as its author saved it.

use quick_xml::events::Event;
use roxmltree::{Document, Node};
use std::ops::Range;

pub const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";
pub const WORD: &str = "http://schemas.openxmlformats.org/wordprocessingml/2006/main";
const NAMESPACES: [(&str, &str); 9] = [
    ("w", WORD),
    ("r", "http://schemas.openxmlformats.org/officeDocument/2006/relationships"),
    ("m", "http://schemas.openxmlformats.org/officeDocument/2006/math"),
    ("wp", "http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing"),
    ("a", "http://schemas.openxmlformats.org/drawingml/2006/main"),
    ("pic", "http://schemas.openxmlformats.org/drawingml/2006/picture"),
    ("mc", "http://schemas.openxmlformats.org/markup-compatibility/2006"),
    ("wpg", "http://schemas.microsoft.com/office/word/2010/wordprocessingGroup"),
    ("wps", "http://schemas.microsoft.com/office/word/2010/wordprocessingShape"),
];
const MAX_DEPTH: usize = 100;
const MAX_NODES: u32 = 1_000_000;

/// Why a file cannot be used. The problem continues a sentence that starts with the file's name.
pub struct Fault {
    pub problem: String,
    pub hint: &'static str,
}

impl Fault {
    pub fn new(problem: impl Into<String>, hint: &'static str) -> Self {
        Self { problem: problem.into(), hint }
    }

    pub fn damaged() -> Self {
        Self::new("is damaged, or is not a Word file", "open it in Word and save it as DOCX")
    }
}

/// A range of the XML, and what takes its place.
pub type Edit = (Range<usize>, String);

fn declaration((prefix, uri): &(&str, &str)) -> String {
    format!(" xmlns:{prefix}=\"{uri}\"")
}

/// A whole part.
pub fn part(root: &str, content: &str) -> String {
    let namespaces: String = NAMESPACES.iter().map(declaration).collect();
    format!("{DECLARATION}<w:{root}{namespaces}>{content}</w:{root}>")
}

pub fn parse(xml: &str) -> Result<Document<'_>, Fault> {
    // The parser recurses, so nesting is counted before it runs.
    let (mut reader, mut depth) = (quick_xml::Reader::from_str(xml), 0_usize);
    loop {
        match reader.read_event().map_err(|_| Fault::damaged())? {
            Event::Start(_) if depth == MAX_DEPTH => return Err(Fault::damaged()),
            Event::Start(_) => depth += 1,
            Event::End(_) => depth = depth.saturating_sub(1),
            Event::Eof => break,
            _ => {}
        }
    }
    let options = roxmltree::ParsingOptions { nodes_limit: MAX_NODES, ..Default::default() };
    Document::parse_with_options(xml, options).map_err(|_| Fault::damaged())
}

pub fn is(node: Node, name: &str) -> bool {
    node.has_tag_name((WORD, name))
}

pub fn child<'a, 'b>(node: Node<'a, 'b>, name: &str) -> Option<Node<'a, 'b>> {
    node.children().find(|&child| is(child, name))
}

pub fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.attribute((WORD, name))
}

pub fn source<'b>(node: Node<'_, 'b>) -> &'b str {
    &node.document().input_text()[node.range()]
}

/// The element's name with its prefix.
fn written_name<'b>(element: Node<'_, 'b>) -> &'b str {
    source(element).split(['<', ' ', '\t', '\r', '\n', '/', '>']).nth(1).unwrap_or_default()
}

/// Makes `content` the last child of `element`.
pub fn append(element: Node, content: &str) -> Edit {
    let (Range { start, end }, text) = (element.range(), source(element));
    if text.ends_with("/>") {
        return (end - 2..end, format!(">{content}</{}>", written_name(element)));
    }
    let at = start + text.rfind('<').unwrap_or_default();
    (at..at, content.to_owned())
}

pub fn insert_before(node: Node, content: &str) -> Edit {
    (node.range().start..node.range().start, content.to_owned())
}

/// Declares the prefixes that our XML uses, where the part does not.
pub fn declare_prefixes(tree: &Document) -> Result<Edit, Fault> {
    let (root, mut missing) = (tree.root_element(), String::new());
    for namespace @ (prefix, uri) in &NAMESPACES {
        match root.lookup_namespace_uri(Some(prefix)) {
            None => missing += &declaration(namespace),
            Some(bound) if bound == *uri => {}
            Some(_) => return Err(Fault::damaged()),
        }
    }
    let at = root.range().start + 1 + written_name(root).len();
    Ok((at..at, missing))
}

/// An edit inside the range of another is left out.
pub fn edited(xml: &str, mut edits: Vec<Edit>) -> String {
    edits.sort_by_key(|(range, _)| range.start);
    let (mut out, mut done) = (String::with_capacity(xml.len()), 0);
    for (range, content) in edits {
        if let Some(kept) = xml.get(done..range.start) {
            out.extend([kept, &content]);
            done = range.end;
        }
    }
    out + xml.get(done..).unwrap_or_default()
}

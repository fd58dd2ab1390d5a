//! Adds our styles and lists to a template's, under ids that it does not use.

use crate::markup::escape;
use crate::render::docx::package::Package;
use crate::render::docx::xml::{self, Fault, attribute, child, is};
use roxmltree::Node;
use std::collections::{BTreeMap, BTreeSet};

/// More than a report has drawings or headings.
const BLOCK: usize = 100_000;
/// What stands before a style's id in our XML.
const STYLE_REFERENCES: [&str; 4] = ["Style w:val=", "basedOn w:val=", "next w:val=", "styleId="];

fn last_number(text: &str) -> Option<usize> {
    text.rsplit(|c: char| !c.is_ascii_digit()).find(|digits| !digits.is_empty())?.parse().ok()
}

/// The start of a block of numbers that name none of the template's drawings, bookmarks, links or files.
pub fn free_numbers(package: &Package, texts: &[String]) -> Result<usize, Fault> {
    let paths = || package.parts.iter().map(|(path, _)| path);
    let mut used: BTreeSet<usize> = paths().filter_map(|path| last_number(path)).collect();
    for path in texts.iter().chain(paths().filter(|path| path.ends_with(".rels"))) {
        let tree = xml::parse(package.text(path)?)?;
        let attributes = tree.descendants().flat_map(|node| node.attributes());
        let names = attributes.filter(|attribute| matches!(attribute.name(), "id" | "Id" | "name"));
        used.extend(names.filter_map(|attribute| last_number(attribute.value())));
    }
    let mut starts = (1..=used.len() + 1).map(|block| block * BLOCK);
    starts.find(|&start| used.range(start..start + BLOCK).next().is_none()).ok_or_else(Fault::damaged)
}

/// The part of this `kind` beside `main`, which is added if the template has none.
fn required(package: &mut Package, main: &str, kind: &str) -> Result<String, Fault> {
    match package.related(main, &[kind])?.pop() {
        Some(path) => Ok(path),
        None => package.add_beside(main, &format!("report-{kind}"), kind, xml::part(kind, "")),
    }
}

/// The highest number that the template gives a list or its definition.
pub fn last_list(package: &Package, main: &str) -> Result<usize, Fault> {
    let Some(path) = package.related(main, &["numbering"])?.pop() else { return Ok(0) };
    let tree = xml::parse(package.text(&path)?)?;
    let id = |node| attribute(node, "numId").or(attribute(node, "abstractNumId"))?.parse::<u32>().ok();
    Ok(tree.root_element().children().filter_map(id).max().unwrap_or(0) as usize)
}

pub fn lists(package: &mut Package, main: &str, [definitions, instances]: [String; 2]) -> Result<(), Fault> {
    let path = required(package, main, "numbering")?;
    package.edit(&path, |tree| {
        // Between the template's definitions and its instances, ours are both in their place.
        let (root, ours) = (tree.root_element(), definitions + &instances);
        let edit = match child(root, "num").or(child(root, "numIdMacAtCleanup")) {
            Some(next) => xml::insert_before(next, &ours),
            None => xml::append(root, &ours),
        };
        Ok(vec![xml::declare_prefixes(tree)?, edit])
    })
}

/// For each of our style ids, the id in the filled file.
#[derive(Default)]
pub struct StyleIds(BTreeMap<String, String>);

impl StyleIds {
    pub fn of<'a>(&'a self, id: &'a str) -> &'a str {
        self.0.get(id).map_or(id, String::as_str)
    }

    /// `ours` with those ids. Its text holds no bare quote, so only attributes change.
    pub fn applied(&self, ours: &str) -> String {
        let befores = [""].into_iter().chain(ours.split('"'));
        let pieces = befores.zip(ours.split('"')).map(|(before, piece)| {
            if STYLE_REFERENCES.iter().any(|name| before.ends_with(name)) { self.of(piece) } else { piece }
        });
        pieces.collect::<Vec<_>>().join("\"")
    }
}

fn style_id<'a>(style: Node<'a, '_>) -> &'a str {
    attribute(style, "styleId").unwrap_or_default()
}

/// Ids differ with the language of Word, so styles are matched by kind and name.
fn is_same(ours: Node, theirs: Node) -> bool {
    let name = |style| child(style, "name").and_then(|name| attribute(name, "val")).map(str::to_lowercase);
    let is_default = |style| matches!(attribute(style, "default"), Some("1" | "true"));
    attribute(ours, "type") == attribute(theirs, "type")
        && (name(ours) == name(theirs) || is_default(ours) && is_default(theirs))
}

/// Adds those of `our_styles` that the template lacks. A style that it has is used as it is.
pub fn styles(package: &mut Package, main: &str, our_styles: &str) -> Result<StyleIds, Fault> {
    let (path, ours, mut ids) =
        (required(package, main, "styles")?, xml::parse(our_styles)?, StyleIds::default());
    package.edit(&path, |tree| {
        let theirs: Vec<Node> = tree.root_element().children().filter(|&node| is(node, "style")).collect();
        let taken: BTreeSet<String> = theirs.iter().map(|&style| style_id(style).to_lowercase()).collect();
        let mut added = String::new();
        for style in ours.root_element().children().filter(|&node| is(node, "style")) {
            let mut id = style_id(style).to_owned();
            if let Some(&same) = theirs.iter().find(|&&other| is_same(style, other)) {
                id = escape(style_id(same));
            } else {
                added += xml::source(style);
                while taken.contains(&id.to_lowercase()) {
                    id.push('0');
                }
            }
            ids.0.insert(style_id(style).to_owned(), id);
        }
        Ok(vec![xml::declare_prefixes(tree)?, xml::append(tree.root_element(), &ids.applied(&added))])
    })?;
    Ok(ids)
}

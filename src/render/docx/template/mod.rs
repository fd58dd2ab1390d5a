//! A lab's own Word file with its placeholders filled in, and the report in place of `{{ body }}`.

mod merge;
mod placeholders;
mod slot;

use super::body::{Offsets, Part};
use super::drawing::Drawings;
use super::package::{CONTENT_TYPES, Package};
use super::xml::{self, Fault};
use super::{styles, unwritable};
use crate::diagnostic::Diagnostic;
use crate::report::tree::{Document, Inline};
use placeholders::Filler;

/// The parts beside the document that hold text.
const TEXT_PARTS: [&str; 4] = ["header", "footer", "footnotes", "endnotes"];

pub struct Template<'a> {
    /// What errors call it.
    pub name: &'a str,
    pub parts: &'a [(String, Vec<u8>)],
}

/// A template whose values are filled in, and which waits for the report.
struct Prepared {
    package: Package,
    main: String,
    /// Of the text where the report goes, in points.
    width: f32,
    offsets: Offsets,
}

impl Template<'_> {
    /// `value` gives what a placeholder prints, from the text between its braces.
    pub fn fill(
        &self,
        document: &Document,
        value: &mut dyn FnMut(&str) -> Vec<Inline>,
    ) -> Result<Vec<u8>, Diagnostic> {
        let named = |Fault { problem, hint }| {
            Diagnostic::error("template", format!("`{}` {problem}", self.name)).with_hint(hint)
        };
        let (prepared, drawings) = prepare(Package { parts: self.parts.to_vec() }, value).map_err(named)?;
        let mut part = Part::new(&document.setup, prepared.width, drawings, prepared.offsets);
        let body = part.body(&document.blocks)?;
        prepared.finish(part, &body).map_err(named)?.pack().map_err(unwritable)
    }
}

fn main_part(package: &Package) -> Result<String, Fault> {
    let main = package.related("", &["officeDocument"])?.pop().ok_or_else(Fault::damaged)?;
    let tree = xml::parse(package.text(&main)?)?;
    match tree.root_element() {
        root if root.tag_name().name() != "document" => Err(Fault::damaged()),
        root if !xml::is(root, "document") => {
            Err(Fault::new("is in the Strict Open XML format", "save it as an ordinary Word document"))
        }
        _ if package.text(CONTENT_TYPES)?.contains("macroEnabled.main") => {
            Err(Fault::new("has macros", "save it as DOCX, which leaves them out"))
        }
        _ => Ok(main),
    }
}

fn prepare(
    mut package: Package,
    value: &mut dyn FnMut(&str) -> Vec<Inline>,
) -> Result<(Prepared, Drawings), Fault> {
    let main = main_part(&package)?;
    let mut texts = package.related(&main, &TEXT_PARTS)?;
    texts.retain(|path| !path.eq_ignore_ascii_case(&main));
    texts.push(main.clone());
    let free = merge::free_numbers(&package, &texts)?;
    let mut filler = Filler { value, drawings: Drawings::numbered_after(free) };
    for path in &texts {
        package.edit(path, |tree| filler.paragraphs(tree, *path == main))?;
        package.add_pictures(path, filler.drawings.take_pictures())?;
    }
    for path in package.related("", &["core-properties"])? {
        package.edit(&path, |tree| filler.properties(tree))?;
    }
    let width = slot::width(slot::find(&xml::parse(package.text(&main)?)?)?);
    let offsets = Offsets { bookmarks: free, lists: merge::last_list(&package, &main)? };
    Ok((Prepared { package, main, width, offsets }, filler.drawings))
}

impl Prepared {
    fn finish(self, mut part: Part, body: &str) -> Result<Package, Fault> {
        let Self { mut package, main, width, .. } = self;
        let ids = merge::styles(&mut package, &main, &styles::part(part.setup, width))?;
        merge::lists(&mut package, &main, part.numbering())?;
        package.edit(&main, |tree| Ok(vec![slot::filled(slot::find(tree)?, body, &ids)]))?;
        package.add_pictures(&main, part.drawings.take_pictures())?;
        // Word would prompt on opening.
        for path in package.related(&main, &["settings"])? {
            package.edit(&path, |tree| {
                let update = xml::child(tree.root_element(), "updateFields");
                Ok(update.map(|node| (node.range(), String::new())).into_iter().collect())
            })?;
        }
        // A DOTX differs from a DOCX in this alone.
        let types = package.text(CONTENT_TYPES)?.replace(".template.main+xml", ".document.main+xml");
        package.set(CONTENT_TYPES, types);
        Ok(package)
    }
}

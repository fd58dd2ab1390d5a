//! The parts of a Word file, with their content types and relationships.

use super::xml::{self, DECLARATION, Edit, Fault};
use crate::report::tree::Image;
use roxmltree::Document;
use std::io::{Cursor, Write};
use zip::write::SimpleFileOptions;

pub const CONTENT_TYPES: &str = "[Content_Types].xml";
pub const WORD_TYPE: &str = "application/vnd.openxmlformats-officedocument.wordprocessingml";
pub const SCHEMAS: &str = "http://schemas.openxmlformats.org/package/2006";
const OFFICE_RELATIONSHIPS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

pub struct Package {
    pub parts: Vec<(String, Vec<u8>)>,
}

/// The folder with its slash, and the file.
fn split(path: &str) -> (&str, &str) {
    path.split_at(path.rfind('/').map_or(0, |slash| slash + 1))
}

fn relationships_of(part: &str) -> String {
    let (folder, file) = split(part);
    format!("{folder}_rels/{file}.rels")
}

fn resolved(source: &str, target: &str) -> String {
    let folder = if target.starts_with('/') { "" } else { split(source).0 };
    let mut steps = Vec::new();
    for step in folder.split('/').chain(target.split('/')) {
        match step {
            "" | "." => {}
            ".." => drop(steps.pop()),
            _ => steps.push(step),
        }
    }
    steps.join("/")
}

impl Package {
    pub fn empty() -> Self {
        let types = format!(
            "{DECLARATION}<Types xmlns=\"{SCHEMAS}/content-types\">\
             <Default Extension=\"rels\" ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>\
             <Default Extension=\"xml\" ContentType=\"application/xml\"/></Types>"
        );
        Self { parts: vec![(CONTENT_TYPES.to_owned(), types.into_bytes())] }
    }

    fn position(&self, path: &str) -> Option<usize> {
        self.parts.iter().position(|(name, _)| name.eq_ignore_ascii_case(path))
    }

    pub fn text(&self, path: &str) -> Result<&str, Fault> {
        let text = self.position(path).and_then(|index| str::from_utf8(&self.parts[index].1).ok());
        text.map(|text| text.trim_start_matches('\u{feff}')).ok_or_else(Fault::damaged)
    }

    pub fn set(&mut self, path: &str, content: impl Into<Vec<u8>>) {
        match self.position(path) {
            Some(index) => self.parts[index].1 = content.into(),
            None => self.parts.push((path.to_owned(), content.into())),
        }
    }

    pub fn edit(
        &mut self,
        path: &str,
        edits: impl FnOnce(&Document) -> Result<Vec<Edit>, Fault>,
    ) -> Result<(), Fault> {
        let text = self.text(path)?;
        let edited = xml::edited(text, edits(&xml::parse(text)?)?);
        self.set(path, edited);
        Ok(())
    }

    fn append(&mut self, path: &str, content: &str) -> Result<(), Fault> {
        self.edit(path, |tree| Ok(vec![xml::append(tree.root_element(), content)]))
    }

    /// The parts that `source` relates to as one of `kinds`. The package itself has the empty path.
    pub fn related(&self, source: &str, kinds: &[&str]) -> Result<Vec<String>, Fault> {
        let path = relationships_of(source);
        if self.position(&path).is_none() {
            return Ok(Vec::new());
        }
        let tree = xml::parse(self.text(&path)?)?;
        let wanted = tree.root_element().children().filter(|link| {
            let kind = link.attribute("Type").and_then(|url| url.rsplit('/').next());
            kind.is_some_and(|kind| kinds.contains(&kind))
        });
        let mut paths: Vec<_> =
            wanted.filter_map(|link| Some(resolved(source, link.attribute("Target")?))).collect();
        paths.sort();
        paths.dedup_by(|a, b| a.eq_ignore_ascii_case(b));
        Ok(paths)
    }

    /// Adds a part at `target`, which is relative to `source`, and returns its path.
    pub fn add(&mut self, source: &str, link: Link, content: impl Into<Vec<u8>>) -> Result<String, Fault> {
        let Link { id, kind, target, content_type } = link;
        let (path, relationships) = (resolved(source, target), relationships_of(source));
        if self.position(&relationships).is_none() {
            self.set(
                &relationships,
                format!("{DECLARATION}<Relationships xmlns=\"{SCHEMAS}/relationships\"/>"),
            );
        }
        let kind =
            if kind.contains('/') { kind.to_owned() } else { format!("{OFFICE_RELATIONSHIPS}/{kind}") };
        self.append(
            &relationships,
            &format!("<Relationship Id=\"{id}\" Type=\"{kind}\" Target=\"{target}\"/>"),
        )?;
        let name = crate::markup::escape(&path);
        self.append(
            CONTENT_TYPES,
            &format!("<Override PartName=\"/{name}\" ContentType=\"{content_type}\"/>"),
        )?;
        self.set(&path, content);
        Ok(path)
    }

    /// Adds styles, a header or the like beside the document `main`. Its `stem` is its id too.
    pub fn add_beside(
        &mut self,
        main: &str,
        stem: &str,
        kind: &str,
        content: String,
    ) -> Result<String, Fault> {
        let (target, content_type) = (&format!("{stem}.xml"), &format!("{WORD_TYPE}.{kind}+xml"));
        self.add(main, Link { id: stem, kind, target, content_type }, content)
    }

    /// Adds the pictures that `source` shows, each with the number of its drawing.
    pub fn add_pictures(&mut self, source: &str, pictures: Vec<(usize, Image)>) -> Result<(), Fault> {
        for (number, image) in pictures {
            let ending = if image.is_png() { "png" } else { "jpeg" };
            let link = Link {
                id: &format!("image{number}"),
                kind: "image",
                target: &format!("media/image{number}.{ending}"),
                content_type: &format!("image/{ending}"),
            };
            self.add(source, link, &*image.bytes)?;
        }
        Ok(())
    }

    pub fn pack(&self) -> zip::result::ZipResult<Vec<u8>> {
        let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
        // A fixed time and system, for the same bytes everywhere.
        let options = SimpleFileOptions::default()
            .last_modified_time(zip::DateTime::default())
            .system(zip::System::Unix);
        for (name, bytes) in &self.parts {
            archive.start_file(name, options.compression_method(zip::CompressionMethod::Deflated))?;
            archive.write_all(bytes)?;
        }
        Ok(archive.finish()?.into_inner())
    }
}

/// How one part refers to another.
pub struct Link<'a> {
    pub id: &'a str,
    /// A URL, or its last word if it is among those of office documents.
    pub kind: &'a str,
    pub target: &'a str,
    pub content_type: &'a str,
}

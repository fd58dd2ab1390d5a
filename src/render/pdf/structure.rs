//! What a PDF holds besides its pages' drawing: pictures, links, bookmarks, attachments, metadata.
//!
//! printpdf would re-encode the pictures, flatten the bookmarks and pick a random file id.

use super::marks::{Bookmark, LaidOut, Mark};
use super::recent::Recent;
use super::underlay;
use crate::diagnostic::Diagnostic;
use crate::report::tree::{Image, PageSetup};
use flate2::Compression;
use lopdf::{Dictionary, Document, Object, ObjectId, Stream, StringFormat, dictionary, text_string};
use std::collections::BTreeSet;
use std::io::Write;

type Failure = Box<dyn std::error::Error>;

/// Above the size of a font's subset. Longer streams would fill the memory.
const MOST_KEPT_BYTES: usize = 32 << 10;

thread_local! {
    static COMPRESSED: Recent<Vec<u8>, Vec<u8>> = const { Recent::new() };
}

pub fn image_name(index: usize) -> String {
    format!("Im{index}")
}

pub fn finish(
    pdf: Document,
    laid_out: &LaidOut,
    images: &[&Image],
    setup: &PageSetup,
) -> Result<Vec<u8>, Diagnostic> {
    let pages = pdf.page_iter().collect();
    Assembly { pdf, pages, setup }
        .finish(laid_out, images)
        .map_err(|error| Diagnostic::error("pdf", format!("the PDF cannot be written: {error}")))
}

struct Assembly<'a> {
    pdf: Document,
    pages: Vec<ObjectId>,
    setup: &'a PageSetup,
}

impl Assembly<'_> {
    fn finish(mut self, laid_out: &LaidOut, images: &[&Image]) -> Result<Vec<u8>, Failure> {
        self.add_images(images)?;
        self.add_links(laid_out)?;
        self.add_attachments()?;
        self.add_metadata()?;
        if !laid_out.bookmarks.is_empty() {
            let root = self.pdf.new_object_id();
            let outlines = self.outline_level(&laid_out.bookmarks, root);
            self.pdf.set_object(root, outlines);
            self.pdf.catalog_mut()?.set("Outlines", root);
        }
        self.compress()?;
        let mut bytes = Vec::new();
        self.pdf.save_to(&mut bytes)?;
        Ok(bytes)
    }

    fn compress(&mut self) -> Result<(), Failure> {
        let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), Compression::new(2));
        // Pages differ from report to report, and would push the fonts out of what is kept.
        let drawings: BTreeSet<_> =
            self.pages.iter().flat_map(|&page| self.pdf.get_page_contents(page)).collect();
        for (id, object) in &mut self.pdf.objects {
            if let Object::Stream(stream) = object
                && !stream.dict.has(b"Filter")
            {
                let content = &stream.content[..];
                let mut compress = || encoder.write_all(content).and_then(|()| encoder.reset(Vec::new()));
                let compressed = match content.len() <= MOST_KEPT_BYTES && !drawings.contains(id) {
                    true => COMPRESSED.with(|recent| recent.get(content, compress)),
                    false => compress(),
                };
                stream.set_content(compressed?);
                stream.dict.set("Filter", "FlateDecode");
            }
        }
        Ok(())
    }

    fn add_images(&mut self, images: &[&Image]) -> Result<(), Failure> {
        let mut named = match &self.setup.stationery {
            Some(stationery) => underlay::add(&mut self.pdf, stationery, self.setup.paper)?,
            None => Dictionary::new(),
        };
        for (index, image) in images.iter().enumerate() {
            let stream = self.image_stream(image)?;
            named.set(image_name(index), self.pdf.add_object(stream));
        }
        // All pages share one dictionary of pictures.
        let page = self.pdf.get_dictionary(*self.pages.first().ok_or("no page")?)?;
        let shared = self.pdf.get_dict_in_dict(page, b"Resources")?.get(b"XObject")?.as_reference()?;
        self.pdf.set_object(shared, named);
        Ok(())
    }

    fn image_stream(&mut self, image: &Image) -> Result<Stream, Failure> {
        let describe = |colours: &str| {
            dictionary! {
                "Type" => "XObject", "Subtype" => "Image", "Width" => image.pixels.0, "Height" => image.pixels.1,
                "BitsPerComponent" => 8, "ColorSpace" => colours,
            }
        };
        if !image.is_png() {
            let decoder = image::codecs::jpeg::JpegDecoder::new(std::io::Cursor::new(&*image.bytes))?;
            let coloured = image::ImageDecoder::color_type(&decoder).has_color();
            let mut dictionary = describe(if coloured { "DeviceRGB" } else { "DeviceGray" });
            dictionary.set("Filter", "DCTDecode");
            return Ok(Stream::new(dictionary, image.bytes.to_vec()));
        }
        let decoded = image::load_from_memory(&image.bytes)?;
        let mut dictionary = describe("DeviceRGB");
        if decoded.color().has_alpha() {
            let alpha = decoded.to_luma_alpha8().pixels().map(|pixel| pixel[1]).collect();
            dictionary.set("SMask", self.pdf.add_object(Stream::new(describe("DeviceGray"), alpha)));
        }
        Ok(Stream::new(dictionary, decoded.into_rgb8().into_raw()))
    }

    fn destination(&self, bookmark: &Bookmark) -> Object {
        let page = self.pages.get(bookmark.page).map_or(Object::Null, |&page| page.into());
        vec![page, "XYZ".into(), Object::Null, (self.setup.paper.1 - bookmark.y + 4.0).into(), Object::Null]
            .into()
    }

    fn add_links(&mut self, laid_out: &LaidOut) -> Result<(), Failure> {
        for (marks, page) in laid_out.pages.iter().zip(self.pages.clone()) {
            let mut links: Vec<Object> = Vec::new();
            for mark in marks {
                let Mark::Reference(area, anchor) = mark else { continue };
                let Some(bookmark) = laid_out.bookmarks.get(*anchor) else { continue };
                let top = self.setup.paper.1 - area.y;
                let link = dictionary! {
                    "Type" => "Annot", "Subtype" => "Link", "Border" => vec![0.into(), 0.into(), 0.into()],
                    "Rect" => [area.x, top - area.height, area.x + area.width, top].map(Object::from).to_vec(),
                    "Dest" => self.destination(bookmark),
                };
                links.push(self.pdf.add_object(link).into());
            }
            let page = self.pdf.get_dictionary_mut(page)?;
            page.set("Annots", links);
            // printpdf rounds the paper to whole points.
            for name in ["MediaBox", "CropBox", "TrimBox"] {
                page.set(name, [0.0, 0.0, self.setup.paper.0, self.setup.paper.1].map(Object::from).to_vec());
            }
        }
        Ok(())
    }

    /// Writes `bookmarks` as the descendants of `parent`, and returns the keys that `parent` needs.
    fn outline_level(&mut self, bookmarks: &[Bookmark], parent: ObjectId) -> Dictionary {
        let mut families = Vec::new();
        let mut rest = bookmarks;
        while let Some((head, tail)) = rest.split_first() {
            // The title stands beside the chapters, not above them.
            let (children, next) =
                tail.split_at(tail.iter().take_while(|other| other.level > head.level.max(2)).count());
            families.push((self.pdf.new_object_id(), head, children));
            rest = next;
        }
        for (index, &(id, head, children)) in families.iter().enumerate() {
            let mut item = self.outline_level(children, id);
            item.set("Title", text_string(&head.title));
            item.set("Parent", parent);
            item.set("Dest", self.destination(head));
            for (key, neighbour) in [("Prev", index.wrapping_sub(1)), ("Next", index + 1)] {
                families.get(neighbour).into_iter().for_each(|family| item.set(key, family.0));
            }
            self.pdf.set_object(id, item);
        }
        match (families.first(), families.last()) {
            (Some(first), Some(last)) => {
                dictionary! { "First" => first.0, "Last" => last.0, "Count" => bookmarks.len() as i64 }
            }
            _ => Dictionary::new(),
        }
    }

    fn add_attachments(&mut self) -> Result<(), Failure> {
        let (mut names, mut associated) = (Vec::new(), Vec::new());
        for (index, (name, bytes)) in self.setup.attachments.iter().enumerate() {
            let file =
                self.pdf.add_object(Stream::new(dictionary! { "Type" => "EmbeddedFile" }, bytes.to_vec()));
            let specification = self.pdf.add_object(dictionary! {
                "Type" => "Filespec", "F" => text_string(name), "UF" => text_string(name),
                "EF" => dictionary! { "F" => file }, "AFRelationship" => "Source",
            });
            // A name tree is sorted by key, and these keys keep the files in their order.
            names.extend([Object::string_literal(format!("rfexpo-input-{index:04}")), specification.into()]);
            associated.push(specification.into());
        }
        if !names.is_empty() {
            let catalog = self.pdf.catalog_mut()?;
            catalog.set("Names", dictionary! { "EmbeddedFiles" => dictionary! { "Names" => names } });
            catalog.set("AF", Object::Array(associated));
        }
        Ok(())
    }

    fn add_metadata(&mut self) -> Result<(), Failure> {
        let setup = self.setup;
        let mut info =
            dictionary! { "Title" => text_string(&setup.title), "Producer" => text_string(&setup.producer) };
        if !setup.author.is_empty() {
            info.set("Author", text_string(&setup.author));
        }
        if let Some(date) = setup.date {
            info.set("CreationDate", Object::string_literal(date.format("D:%Y%m%d120000Z").to_string()));
        }
        let info_id = self.pdf.trailer.get(b"Info")?.as_reference()?;
        self.pdf.set_object(info_id, info);
        let id = Object::String(setup.digest.bytes().take(32).collect(), StringFormat::Literal);
        self.pdf.trailer.set("ID", vec![id.clone(), id]);
        self.pdf.version = "1.7".to_owned();
        let catalog = self.pdf.catalog_mut()?;
        catalog.set("Lang", Object::string_literal("en"));
        catalog.set("ViewerPreferences", dictionary! { "DisplayDocTitle" => true });
        Ok(())
    }
}

//! A lab's own paper: the first and last page of a PDF, as forms that another PDF can draw.

use lopdf::{Dictionary, Document, LoadOptions, Object, ObjectId, Stream, dictionary};
use std::collections::HashMap;
use std::io::Read;

/// Marks the stationery in a report's pages, so that a review can pass over it.
pub const TAG: &str = "RfexpoStationery";

const MAX_CONTENT_BYTES: usize = 32 << 20;
/// How much of all the packed streams is unpacked to look for damage.
const MAX_CHECKED_BYTES: u64 = 128 << 20;
const MAX_ANCESTORS: usize = 64;
/// These draw nothing, and can hold an editor's whole working file.
const PRIVATE_KEYS: [&[u8]; 4] = [b"Metadata", b"PieceInfo", b"StructParent", b"StructParents"];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Problem {
    Encrypted,
    Damaged,
}

impl From<lopdf::Error> for Problem {
    fn from(_: lopdf::Error) -> Self {
        Self::Damaged
    }
}

/// One page, as a form that draws it upright from the origin.
#[derive(Debug, Clone)]
pub struct Sheet {
    form: Object,
    /// Width and height in points.
    pub size: (f32, f32),
}

#[derive(Debug)]
pub struct Stationery {
    /// For a report's first page, and for the rest.
    pub sheets: [Sheet; 2],
    /// Which layers are hidden, or null.
    layers: Object,
    /// All that the above refer to. A reference's number is an index into this.
    objects: Vec<Object>,
}

impl Stationery {
    pub fn read(bytes: &[u8]) -> Result<Self, Problem> {
        // The parser is not ours, and a bad file must not bring the program down.
        std::panic::catch_unwind(|| Self::from_pdf(&open(bytes)?)).unwrap_or(Err(Problem::Damaged))
    }

    fn from_pdf(pdf: &Document) -> Result<Self, Problem> {
        let pages: Vec<ObjectId> = pdf.page_iter().collect();
        let (&first, &last) = pages.first().zip(pages.last()).ok_or(Problem::Damaged)?;
        let mut copier =
            Copier { pdf, numbers: HashMap::new(), wanted: Vec::new(), unchecked: MAX_CHECKED_BYTES };
        let sheets = [copier.sheet(first)?, copier.sheet(last)?];
        let layers = copier.renumbered(pdf.catalog()?.get(b"OCProperties").unwrap_or(&Object::Null));
        Ok(Self { sheets, layers, objects: copier.objects()? })
    }

    /// Adds the stationery's objects to `pdf`, and returns the form of each sheet.
    pub fn add_to(&self, pdf: &mut Document) -> lopdf::Result<[ObjectId; 2]> {
        let ids: Vec<ObjectId> = self.objects.iter().map(|_| pdf.new_object_id()).collect();
        let moved = |object: &Object| {
            with_references(object, &mut |(index, _)| {
                ids.get(index as usize).map_or(Object::Null, |&id| id.into())
            })
        };
        pdf.objects.extend(ids.iter().copied().zip(self.objects.iter().map(moved)));
        if self.layers != Object::Null {
            pdf.catalog_mut()?.set("OCProperties", moved(&self.layers));
        }
        Ok(self.sheets.each_ref().map(|sheet| pdf.add_object(moved(&sheet.form))))
    }
}

fn open(bytes: &[u8]) -> Result<Document, Problem> {
    let has = |bytes: &[u8], word: &str| memchr::memmem::find(bytes, word.as_bytes()).is_some();
    match Document::load_mem_with_options(bytes, LoadOptions::with_max_decompressed_size(MAX_CONTENT_BYTES)) {
        Ok(pdf) if pdf.is_encrypted() || pdf.was_encrypted() => Err(Problem::Encrypted),
        // The parser mends a cut-off file as best it can, and would hide what is lost.
        Ok(pdf) if has(&bytes[bytes.len().saturating_sub(4096)..], "%%EOF") => Ok(pdf),
        Err(_) if has(bytes, "/Encrypt") => Err(Problem::Encrypted),
        _ => Err(Problem::Damaged),
    }
}

/// A copy of `object` without private keys, and with each reference replaced.
fn with_references(object: &Object, replace: &mut dyn FnMut(ObjectId) -> Object) -> Object {
    let mut entries = |dictionary: &Dictionary, is_stream: bool| -> Dictionary {
        let is_kept = |key: &[u8]| !(PRIVATE_KEYS.contains(&key) || is_stream && key == b"Length");
        let kept = dictionary.iter().filter(|(key, _)| is_kept(key));
        kept.map(|(key, value)| (key.clone(), with_references(value, replace))).collect()
    };
    match object {
        Object::Dictionary(dictionary) => entries(dictionary, false).into(),
        Object::Stream(stream) => Stream::new(entries(&stream.dict, true), stream.content.clone()).into(),
        Object::Array(items) => {
            Object::Array(items.iter().map(|item| with_references(item, replace)).collect())
        }
        Object::Reference(id) => replace(*id),
        other => other.clone(),
    }
}

/// Takes pages out of a PDF, with only the objects that they need.
struct Copier<'a> {
    pdf: &'a Document,
    numbers: HashMap<ObjectId, u32>,
    /// The objects referred to so far, by their new number.
    wanted: Vec<ObjectId>,
    /// What is left of `MAX_CHECKED_BYTES`.
    unchecked: u64,
}

impl<'a> Copier<'a> {
    fn renumbered(&mut self, object: &Object) -> Object {
        with_references(object, &mut |id| {
            let number = self.numbers.entry(id).or_insert_with(|| {
                self.wanted.push(id);
                self.wanted.len() as u32 - 1
            });
            Object::Reference((*number, 0))
        })
    }

    fn objects(mut self) -> Result<Vec<Object>, Problem> {
        let mut objects = Vec::new();
        while let Some(id) = self.wanted.get(objects.len()) {
            let object = self.pdf.objects.get(id).ok_or(Problem::Damaged)?;
            if let Object::Stream(stream) = object {
                self.check(stream)?;
            }
            // A reference back to a page would bring the whole file along.
            let is_page = matches!(object.type_name(), Ok(b"Page" | b"Pages" | b"Catalog"));
            objects.push(if is_page { Object::Null } else { self.renumbered(object) });
        }
        Ok(objects)
    }

    /// The parser keeps what it can of a damaged stream, and says nothing.
    fn check(&mut self, stream: &Stream) -> Result<(), Problem> {
        let is_packed =
            stream.filters().is_ok_and(|filters| filters.first().is_some_and(|name| *name == b"FlateDecode"));
        if is_packed && !stream.content.is_empty() {
            let mut unpacked = flate2::bufread::ZlibDecoder::new(&stream.content[..]).take(self.unchecked);
            self.unchecked -=
                std::io::copy(&mut unpacked, &mut std::io::sink()).map_err(|_| Problem::Damaged)?;
        }
        Ok(())
    }

    /// A page's own value for `key`, or else its nearest ancestor's.
    fn inherited(&self, page: &'a Dictionary, key: &[u8]) -> Option<&'a Object> {
        let pdf = self.pdf;
        let line = std::iter::successors(Some(page), |node| pdf.get_dict_in_dict(node, b"Parent").ok());
        line.take(MAX_ANCESTORS).find_map(|node| node.get_deref(key, pdf).ok())
    }

    /// Left, bottom, right and top, whichever corners the file gives.
    fn page_box(&self, page: &'a Dictionary, key: &[u8]) -> Option<[f32; 4]> {
        let numbers = self.inherited(page, key)?.as_array().ok()?.iter();
        let numbers: Option<Vec<f32>> =
            numbers.map(|number| self.pdf.dereference(number).ok()?.1.as_float().ok()).collect();
        let [x0, y0, x1, y1] = numbers?.try_into().ok()?;
        Some([x0.min(x1), y0.min(y1), x0.max(x1), y0.max(y1)])
    }

    fn content(&mut self, page: ObjectId) -> Result<Vec<u8>, Problem> {
        let mut content = Vec::new();
        for id in self.pdf.get_page_contents(page) {
            let stream = self.pdf.get_object(id)?.as_stream()?;
            self.check(stream)?;
            content.extend(
                stream.get_plain_content_with_limit(MAX_CONTENT_BYTES.saturating_sub(content.len()))?,
            );
            content.push(b'\n');
        }
        Ok(content)
    }

    fn sheet(&mut self, id: ObjectId) -> Result<Sheet, Problem> {
        let page = self.pdf.get_dictionary(id)?;
        let media = self.page_box(page, b"MediaBox").ok_or(Problem::Damaged)?;
        let crop = self.page_box(page, b"CropBox").unwrap_or(media);
        let (left, bottom) = (media[0].max(crop[0]), media[1].max(crop[1]));
        let (right, top) = (media[2].min(crop[2]), media[3].min(crop[3]));
        let (width, height) = (right - left, top - bottom);
        if ![width, height].iter().all(|side| (1.0..1e6).contains(side)) {
            return Err(Problem::Damaged);
        }
        let clockwise = self.inherited(page, b"Rotate").and_then(|angle| angle.as_float().ok());
        let (matrix, size) = match (clockwise.unwrap_or(0.0) as i64).rem_euclid(360) {
            90 => ([0.0, -1.0, 1.0, 0.0, -bottom, right], (height, width)),
            180 => ([-1.0, 0.0, 0.0, -1.0, right, top], (width, height)),
            270 => ([0.0, 1.0, -1.0, 0.0, top, -left], (height, width)),
            _ => ([1.0, 0.0, 0.0, 1.0, -left, -bottom], (width, height)),
        };
        let mut form = dictionary! {
            "Type" => "XObject", "Subtype" => "Form", "Matrix" => matrix.map(Object::from).to_vec(),
            "BBox" => [left, bottom, right, top].map(Object::from).to_vec(),
            "Resources" => self.inherited(page, b"Resources").cloned().unwrap_or_else(|| Dictionary::new().into()),
        };
        if let Ok(group) = page.get(b"Group") {
            form.set("Group", group.clone());
        }
        let form = Stream::new(form, self.content(id)?).into();
        Ok(Sheet { form: self.renumbered(&form), size })
    }
}

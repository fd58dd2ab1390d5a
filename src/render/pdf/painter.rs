//! Marks to PDF. This is the only file that uses printpdf.

use super::face::Face;
use super::fonts::{FaceId, Fonts};
use super::marks::{LaidOut, Mark, Run};
use super::recent::Recent;
use super::structure;
use crate::diagnostic::Diagnostic;
use crate::report::tree::{Colour, Image, PageSetup};

use printpdf::{
    FontId, LinePoint, Op, PaintMode, ParsedFont, PdfDocument, PdfFont, PdfFontHandle, PdfPage,
    PdfSaveOptions, Point, Polygon, PolygonRing, Pt, TextItem, TextMatrix, WindingOrder, XObjectId,
    XObjectTransform,
};
use rustc_hash::{FxHashMap, FxHashSet};
use sha2::{Digest, Sha256};

/// The width in em of the outline that makes a regular face bold.
const THICKENING: f32 = 0.035;

/// printpdf embeds only the characters that it encodes itself, and would take a quarter of a report's time to
/// encode all text. So it gets each once, at the start of the first page, and that is then cut out up to this mark.
const END_OF_SPECIMENS: &str = "%specimens";

/// A face's identity, and the characters that it is cut down to.
type Cut = ((usize, u32), Vec<char>);

thread_local! {
    static SUBSETS: Recent<Cut, ParsedFont> = const { Recent::new() };
}

pub fn paint(laid_out: &LaidOut, fonts: &Fonts, setup: &PageSetup) -> Result<Vec<u8>, Diagnostic> {
    let mut pdf = PdfDocument::new(&setup.title);
    let mut used = vec![FxHashSet::default(); fonts.faces.len()];
    let mut glyphs = vec![Glyphs::default(); fonts.faces.len()];
    let mut specimens = vec![Op::StartTextSection];
    for mark in laid_out.pages.iter().flatten() {
        if let Mark::Text(run) | Mark::Watermark(run) = mark {
            used[usize::from(run.face)].extend(run.text.chars());
        }
    }
    for ((face, characters), id) in
        fonts.faces.iter().zip(used).zip(0..).filter(|((_, characters), _)| !characters.is_empty())
    {
        let mut characters: Vec<char> = characters.into_iter().collect();
        characters.sort_unstable();
        let cut = || subset(face, &characters);
        let font = match fonts.identity(face) {
            Some(identity) => SUBSETS.with(|recent| recent.get(&(identity, characters.clone()), cut))?,
            None => cut()?,
        };
        let digits = |&c: &char| Some((c, hex_digits(font.lookup_glyph_index(c.into())?)));
        glyphs[usize::from(id)] = characters.iter().filter_map(digits).collect();
        specimens.extend(shown(id, 1.0, String::from_iter(characters)));
        // Own ids, since printpdf's come from a counter that the whole process shares.
        pdf.resources.fonts.map.insert(font_id(id), PdfFont::new(font));
    }
    specimens
        .extend([Op::EndTextSection, Op::Unknown { key: END_OF_SPECIMENS.to_owned(), value: Vec::new() }]);
    let mut images = Vec::new();
    for marks in &laid_out.pages {
        let mut painter =
            Painter { ops: std::mem::take(&mut specimens), height: setup.paper.1, ..Painter::default() };
        painter.page(marks, fonts, &mut images, &glyphs);
        pdf.pages.push(PdfPage::new(Pt(setup.paper.0).into(), Pt(setup.paper.1).into(), painter.ops));
    }
    // `secure` would drop the operators that `Painter` writes out itself.
    let options =
        PdfSaveOptions { optimize: false, subset_fonts: false, secure: false, image_optimization: None };
    let mut pdf = pdf.to_lopdf_document(&options, &mut Vec::new());
    remove_specimens(&mut pdf)
        .ok_or_else(|| Diagnostic::error("pdf", "the PDF's first page cannot be written"))?;
    structure::finish(pdf, laid_out, &images, setup)
}

fn remove_specimens(pdf: &mut lopdf::Document) -> Option<()> {
    let content = *pdf.get_page_contents(pdf.page_iter().next()?).first()?;
    let stream = pdf.get_object_mut(content).and_then(lopdf::Object::as_stream_mut).ok()?;
    let end = memchr::memmem::find(&stream.content, END_OF_SPECIMENS.as_bytes())? + END_OF_SPECIMENS.len();
    stream.set_content(stream.content[end..].to_vec());
    Some(())
}

/// `text` as printpdf encodes it.
fn shown(face: FaceId, size: f32, text: String) -> [Op; 2] {
    let font = PdfFontHandle::External(font_id(face));
    [Op::SetFont { font, size: points(size) }, Op::ShowText { items: vec![TextItem::Text(text)] }]
}

fn font_id(face: FaceId) -> FontId {
    FontId(format!("T{face}"))
}

/// The face cut down to `characters`. With its layout engine off, printpdf would embed it whole.
fn subset(face: &Face, characters: &[char]) -> Result<ParsedFont, Diagnostic> {
    let names =
        face.tables.names().into_iter().filter(|name| name.name_id == ttf_parser::name_id::POST_SCRIPT_NAME);
    let name = names.filter_map(|name| name.to_string()).next().unwrap_or_else(|| "Font".to_owned());
    let unusable = || {
        Diagnostic::error("wrong-file", format!("the font {name} cannot be embedded"))
            .with_hint("name another under `lab.font`")
    };
    let mut remapper = subsetter::GlyphRemapper::new();
    let glyphs = characters
        .iter()
        .filter_map(|&c| Some((u32::from(c), remapper.remap(face.tables.glyph_index(c)?.0))))
        .collect();
    let program = subsetter::subset(face.data, face.index, &remapper).map_err(|_| unusable())?;
    let mut font = ParsedFont::from_bytes(&program, 0, &mut Vec::new()).ok_or_else(unusable)?;
    let tag: String = Sha256::digest(String::from_iter(characters))[..6]
        .iter()
        .map(|byte| char::from(b'A' + byte % 26))
        .collect();
    font.font_name = Some(format!("{tag}+{name}"));
    font.codepoint_to_glyph = glyphs;
    Ok(font)
}

/// Hundredths of a point are finer than any printer, and keep the file small.
fn points(length: f32) -> Pt {
    Pt((length * 100.0).round() / 100.0)
}

/// Formatting a float would take several times as long.
fn push_decimal(out: &mut String, Pt(length): Pt) {
    let hundredths = (length.abs() * 100.0).round() as u32;
    out.extend((length < 0.0).then_some('-'));
    let (mut digits, mut count, mut rest) = ([0; 10], 0, hundredths);
    while rest > 0 || count < 3 {
        digits[count] = b'0' + (rest % 10) as u8;
        (count, rest) = (count + 1, rest / 10);
    }
    out.extend(
        digits[2..count].iter().rev().chain(&[b'.', digits[1], digits[0]]).map(|&digit| char::from(digit)),
    );
}

/// The glyph of each character of one face.
type Glyphs = FxHashMap<char, [char; 4]>;

fn hex_digits(glyph: u16) -> [char; 4] {
    [12, 8, 4, 0].map(|shift| char::from(b"0123456789ABCDEF"[usize::from(glyph >> shift & 15)]))
}

#[derive(Default)]
struct Painter {
    ops: Vec<Op>,
    /// Those of one mark, kept for their room. The commonest are written here, which is faster than printpdf.
    operators: String,
    height: f32,
    colour: Option<Colour>,
    /// The colour and type size for which text is being thickened.
    outline: Option<(Colour, f32)>,
}

impl Painter {
    fn point(&self, x: f32, y: f32) -> Point {
        Point { x: points(x), y: points(self.height - y) }
    }

    fn use_colour(&mut self, colour: Colour) {
        if self.colour.replace(colour) != Some(colour) {
            let [r, g, b] = colour.map(|channel| (u32::from(channel) * 2000 / 255).div_ceil(2));
            let [r, g, b] = [r, g, b].map(|thousandths| (thousandths / 1000, thousandths % 1000));
            self.operators = format!("{}.{:03} {}.{:03} {}.{:03} rg\n", r.0, r.1, g.0, g.1, b.0, b.1);
            self.write_operators();
        }
    }

    fn use_outline(&mut self, outline: Option<(Colour, f32)>) {
        if std::mem::replace(&mut self.outline, outline) == outline {
            return;
        }
        let key = outline.map_or("0 Tr\n".to_owned(), |(colour, size)| {
            let [r, g, b] = colour.map(|channel| f32::from(channel) / 255.0);
            format!("2 Tr 1 j {:.2} w {r:.3} {g:.3} {b:.3} RG\n", THICKENING * size)
        });
        self.ops.push(Op::Unknown { key, value: Vec::new() });
    }

    /// All graphics, then all text as one object in reading order.
    fn page<'a>(&mut self, marks: &'a [Mark], fonts: &Fonts, images: &mut Vec<&'a Image>, glyphs: &[Glyphs]) {
        marks.iter().for_each(|mark| self.graphic(mark, images));
        self.ops.push(Op::StartTextSection);
        let (mut font, mut cursor) = (None, (0.0, 0.0));
        for mark in marks {
            let Mark::Text(run) = mark else { continue };
            self.use_colour(run.colour);
            self.use_outline(fonts.face(run.face).thickened.then_some((run.colour, run.size)));
            if font.replace((run.face, run.size)) != Some((run.face, run.size)) {
                self.use_font(run);
            }
            let Point { x: Pt(x), y: Pt(y) } = self.point(run.x, run.y);
            let step = Point { x: points(x - cursor.0), y: points(y - cursor.1) };
            self.text(step, &run.text, &glyphs[usize::from(run.face)]);
            cursor = (x, y);
        }
        self.ops.push(Op::EndTextSection);
    }

    fn text(&mut self, step: Point, text: &str, glyphs: &Glyphs) {
        let operators = &mut self.operators;
        operators.clear();
        push_decimal(operators, step.x);
        operators.push(' ');
        push_decimal(operators, step.y);
        operators.push_str(" Td<");
        text.chars().for_each(|c| operators.extend(glyphs.get(&c).unwrap_or(&['0'; 4])));
        operators.push_str(">Tj\n");
        self.write_operators();
    }

    fn write_operators(&mut self) {
        match self.ops.last_mut() {
            Some(Op::Unknown { key, .. }) => key.push_str(&self.operators),
            _ => self.ops.push(Op::Unknown { key: self.operators.clone(), value: Vec::new() }),
        }
    }

    fn use_font(&mut self, run: &Run) {
        self.operators = format!("/{} ", font_id(run.face).0);
        push_decimal(&mut self.operators, points(run.size));
        self.operators.push_str(" Tf\n");
        self.write_operators();
    }

    fn graphic<'a>(&mut self, mark: &'a Mark, images: &mut Vec<&'a Image>) {
        match mark {
            Mark::Text(_) | Mark::Reference(..) => {}
            Mark::Watermark(run) => {
                self.use_colour(run.colour);
                self.ops.push(Op::StartTextSection);
                let matrix = TextMatrix::Raw([0.8, 0.6, -0.6, 0.8, run.x, self.height - run.y]);
                let [font, text] = shown(run.face, run.size, run.text.clone());
                self.ops.extend([font, Op::SetTextMatrix { matrix }, text, Op::EndTextSection]);
            }
            Mark::Fill(area, colour) => {
                self.use_colour(*colour);
                let Point { x, y } = self.point(area.x, area.y + area.height);
                self.operators.clear();
                for length in [x, y, points(area.width), points(area.height)] {
                    push_decimal(&mut self.operators, length);
                    self.operators.push(' ');
                }
                self.operators.push_str("re f\n");
                self.write_operators();
            }
            Mark::Shape(rings, _) if rings.is_empty() => {}
            Mark::Shape(rings, colour) => {
                self.use_colour(*colour);
                let ring = |ring: &Vec<((f32, f32), bool)>| PolygonRing {
                    points: ring
                        .iter()
                        .map(|&((x, y), bezier)| LinePoint { p: self.point(x, y), bezier })
                        .collect(),
                };
                let polygon = Polygon {
                    rings: rings.iter().map(ring).collect(),
                    mode: PaintMode::Fill,
                    winding_order: WindingOrder::NonZero,
                };
                self.ops.push(Op::DrawPolygon { polygon });
            }
            Mark::Picture(area, image) => {
                let index = images.iter().position(|known| *known == image).unwrap_or_else(|| {
                    images.push(image);
                    images.len() - 1
                });
                let corner = self.point(area.x, area.y + area.height);
                let transform = XObjectTransform {
                    translate_x: Some(corner.x),
                    translate_y: Some(corner.y),
                    scale_x: Some(area.width),
                    scale_y: Some(area.height),
                    no_auto_scale: true,
                    ..XObjectTransform::default()
                };
                self.ops.push(Op::UseXobject { id: XObjectId(structure::image_name(index)), transform });
            }
        }
    }
}

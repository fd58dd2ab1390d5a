//! The faces of one document, and which of them draws each character.

use super::face::Face;
use super::system_fonts;
use crate::diagnostic::Diagnostic;
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::sync::Arc;

/// A browser shows a page none of the computer's fonts.
const MISSING_HINT: &str = match cfg!(target_family = "wasm") {
    true => "drop a font that has it, such as Noto Sans CJK, on the page, and name it under `lab.font`",
    false => "install a font that has it, such as Noto Sans CJK, or name one under `lab.font`",
};

pub type FaceId = u16;

pub struct Fonts<'a> {
    pub faces: Vec<Face<'a>>,
    own: &'a [Option<Arc<[u8]>>; 4],
    /// For regular, bold, italic and bold italic, the faces to try in turn.
    styles: [Vec<FaceId>; 4],
    from_system: Vec<FaceId>,
    for_math: FxHashMap<String, Option<FaceId>>,
    picked: FxHashMap<(char, u8), (FaceId, f32)>,
}

fn missing(c: char, problem: &str, hint: &str) -> Diagnostic {
    Diagnostic::error("missing-glyph", format!("{problem} the character `{c}` (U+{:04X})", u32::from(c)))
        .with_hint(hint)
}

impl<'a> Fonts<'a> {
    pub fn new(own: &'a [Option<Arc<[u8]>>; 4]) -> Result<Self, Diagnostic> {
        let mut fonts = Self {
            faces: Vec::new(),
            own,
            styles: Default::default(),
            from_system: Vec::new(),
            for_math: FxHashMap::default(),
            picked: FxHashMap::default(),
        };
        let text =
            [notosans::REGULAR_TTF, notosans::BOLD_TTF, notosans::ITALIC_TTF, notosans::BOLD_ITALIC_TTF];
        for (style, built_in) in text.into_iter().enumerate() {
            // A lab with one face keeps it for every style. Bold is then that face, thickened.
            let nearest =
                [style, style & 1, style & 2, 0].into_iter().find_map(|at| Some((at, own[at].as_deref()?)));
            let preferred = nearest.map(|(at, data)| (data, style & 1 > at & 1));
            let others = [built_in, dejavu::sans::regular()].into_iter().chain(own[0].as_deref());
            for (data, thickened) in preferred.into_iter().chain(others.map(|data| (data, false))) {
                let face = fonts
                    .add(data, 0, thickened)
                    .ok_or_else(|| Diagnostic::error("wrong-file", "a font cannot be read"))?;
                fonts.styles[style].push(face);
            }
        }
        Ok(fonts)
    }

    fn add(&mut self, data: &'a [u8], index: u32, thickened: bool) -> Option<FaceId> {
        let is_same =
            |face: &Face| std::ptr::eq(face.data, data) && (face.index, face.thickened) == (index, thickened);
        let known = self.faces.iter().position(is_same);
        if known.is_none() {
            self.faces.push(Face { thickened, ..Face::parse(data, index)? });
        }
        FaceId::try_from(known.unwrap_or(self.faces.len() - 1)).ok()
    }

    pub fn face(&self, id: FaceId) -> &Face<'a> {
        &self.faces[usize::from(id)]
    }

    /// What tells `face` from every other for as long as the program runs. None for a lab's font, whose
    /// memory is freed and may then hold another.
    pub fn identity(&self, face: &Face) -> Option<(usize, u32)> {
        let is_own = self.own.iter().flatten().any(|own| std::ptr::eq(&**own, face.data));
        (!is_own).then(|| (face.data.as_ptr().addr(), face.index))
    }

    /// The face that draws `c`, and its width in em.
    pub fn pick(&mut self, c: char, bold: bool, italic: bool) -> Result<(FaceId, f32), Diagnostic> {
        let style = u8::from(bold) + 2 * u8::from(italic);
        if let Some(&picked) = self.picked.get(&(c, style)) {
            return Ok(picked);
        }
        // Hebrew, Arabic and the Indic scripts need reordering and shaping, and would come out wrong.
        if matches!(c, '\u{590}'..='\u{DFF}' | '\u{FB1D}'..='\u{FDFF}' | '\u{FE70}'..='\u{FEFC}') {
            return Err(missing(
                c,
                "a PDF cannot yet be set in the script of",
                "write the name in Latin letters, or use `--format docx,html`",
            ));
        }
        let mut candidates = self.styles[usize::from(style)].iter().chain(&self.from_system);
        let picked = match candidates.find_map(|&id| Some((id, self.face(id).advance(c)?))) {
            Some(picked) => picked,
            None => self.pick_from_system(c).ok_or_else(|| missing(c, "no font has", MISSING_HINT))?,
        };
        self.picked.insert((c, style), picked);
        Ok(picked)
    }

    fn pick_from_system(&mut self, c: char) -> Option<(FaceId, f32)> {
        let (data, index) = system_fonts::with_character(c)?;
        let id = self.add(data, index, false)?;
        self.from_system.push(id);
        Some((id, self.face(id).advance(c)?))
    }

    /// The KaTeX face of this name, such as `Main-Regular`.
    pub fn math(&mut self, name: &str) -> Option<FaceId> {
        if let Some(&known) = self.for_math.get(name) {
            return known;
        }
        let id = match ratex_katex_fonts::ttf_bytes(&format!("KaTeX_{name}.ttf")) {
            Some(Cow::Borrowed(data)) => self.add(data, 0, false),
            _ => None,
        };
        self.for_math.insert(name.to_owned(), id);
        id
    }
}

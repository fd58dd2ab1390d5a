//! One face of a font file.

pub struct Face<'a> {
    pub data: &'a [u8],
    pub index: u32,
    pub tables: ttf_parser::Face<'a>,
    /// Drawn with an outline, to stand in for a bold face.
    pub thickened: bool,
}

impl<'a> Face<'a> {
    pub fn parse(data: &'a [u8], index: u32) -> Option<Self> {
        Some(Self { data, index, tables: ttf_parser::Face::parse(data, index).ok()?, thickened: false })
    }

    /// The character's width in em, if this face has it.
    pub fn advance(&self, c: char) -> Option<f32> {
        let glyph = self.tables.glyph_index(c).filter(|glyph| glyph.0 != 0)?;
        Some(f32::from(self.tables.glyph_hor_advance(glyph)?) / f32::from(self.tables.units_per_em()))
    }
}

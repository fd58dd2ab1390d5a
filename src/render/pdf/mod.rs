//! PDF in two stages: layout turns the tree into positioned marks, and the painter writes them.

mod blocks;
mod chart;
mod face;
mod flow;
mod fonts;
mod formula;
mod furniture;
mod marks;
mod pages;
mod painter;
mod plot;
mod recent;
mod structure;
mod system_fonts;
mod table;
#[cfg(test)]
mod tests;
mod underlay;

use crate::diagnostic::Diagnostic;
use crate::report::tree::Document;

pub fn render(document: &Document) -> Result<Vec<u8>, Diagnostic> {
    let mut fonts = fonts::Fonts::new(&document.setup.fonts)?;
    let laid_out = pages::lay_out(document, &mut fonts)?;
    painter::paint(&laid_out, &fonts, &document.setup)
}

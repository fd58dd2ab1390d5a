//! The document tree as HTML, PDF and DOCX. Nothing here knows about radio.

mod columns;
pub mod docx;
pub mod html;
mod keep;
mod mathml;
pub mod pdf;
mod plot;

use crate::diagnostic::Diagnostic;
use crate::report::tree::Colour;

const INK: Colour = [0x1a, 0x1a, 0x1a];
const MUTED: Colour = [0x55, 0x5b, 0x63];
const GRID: Colour = [0xa9, 0xb0, 0xb8];
/// Behind a row that names the rows under it.
const GROUP_SHADE: Colour = [0xf3, 0xf4, 0xf6];
const WARNING: Colour = [0xa3, 0x1d, 0x1d];

/// `colour` thinned with white to `percent` of its strength.
fn tint(colour: Colour, percent: u16) -> Colour {
    colour.map(|channel| 255 - (u16::from(255 - channel) * percent / 100) as u8)
}

fn hex(colour: Colour) -> String {
    format!("{:02x}{:02x}{:02x}", colour[0], colour[1], colour[2])
}

fn bad_formula(tex: &str, problem: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error("template", format!("the formula `{tex}` cannot be typeset: {problem}"))
        .with_hint("correct its TeX in the template")
}

//! Our styles, in the lab's colour and font.

use super::body::twips;
use super::xml;
use crate::markup::escape;
use crate::render::{GRID, MUTED, WARNING, hex, tint};
use crate::report::tree::PageSetup;

fn family(font: &[u8]) -> Option<String> {
    let names = ttf_parser::Face::parse(font, 0).ok()?.names();
    names
        .into_iter()
        .filter(|name| name.name_id == ttf_parser::name_id::FAMILY)
        .find_map(|name| name.to_string())
}

/// The whole part, for text that is `width` points wide.
pub fn part(setup: &PageSetup, width: f32) -> String {
    let own_font = setup.fonts[0].as_deref().and_then(family);
    let values = [
        ("{accent}", hex(setup.accent)),
        ("{tint}", hex(tint(setup.accent, 9))),
        ("{warning}", hex(WARNING)),
        ("{warning-tint}", hex(tint(WARNING, 9))),
        ("{muted}", hex(MUTED)),
        ("{grid}", hex(GRID)),
        ("{width}", twips(width).to_string()),
        ("{font}", escape(own_font.as_deref().unwrap_or("Arial"))),
    ];
    let blank = include_str!("styles.xml").replace(['\r', '\n'], "");
    xml::part("styles", &values.iter().fold(blank, |styles, (name, value)| styles.replace(name, value)))
}

//! The text that Word shows for a paragraph, with its equations.

use super::plain::dingbat;
use crate::units::symbol_font;
use roxmltree::Node;
use std::collections::HashSet;

/// Follows raised text, so that the next raised run can join it.
const RAISED_END: &str = ")\u{200B}";

pub fn named<'a, 'b>(node: Node<'a, 'b>, name: &'static str) -> impl Iterator<Item = Node<'a, 'b>> {
    node.children().filter(move |child| child.tag_name().name() == name)
}

pub fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.attributes().find(|attribute| attribute.name() == name).map(|attribute| attribute.value())
}

/// The value of a run's or a cell's property, which is empty where it is merely present.
pub fn property<'a>(node: Node<'a, '_>, group: &'static str, name: &'static str) -> Option<&'a str> {
    let found = named(node, group).flat_map(|properties| named(properties, name)).next()?;
    Some(attribute(found, "val").unwrap_or_default())
}

pub fn is_on(value: Option<&str>) -> bool {
    value.is_some_and(|value| !matches!(value, "0" | "false" | "off"))
}

/// The ids of the styles that matter to a reader.
#[derive(Default)]
pub struct Styles {
    headings: HashSet<String>,
    hidden: HashSet<String>,
}

fn has_outline_level(node: Node) -> bool {
    property(node, "pPr", "outlineLvl").is_some_and(|level| level != "9")
}

/// A character of `font` as it is seen.
fn shown(font: &str, c: char) -> char {
    let symbol = char::from_u32(0xF000 | u32::from(c)).filter(|_| font == "Symbol" && u32::from(c) < 0x100);
    dingbat(font, c).or(symbol.map(symbol_font::shown_char)).unwrap_or(c)
}

impl Styles {
    pub fn new(tree: &roxmltree::Document) -> Self {
        let mut styles = Self::default();
        for style in named(tree.root_element(), "style") {
            let id = attribute(style, "styleId").unwrap_or_default();
            let value = |name| named(style, name).find_map(|node| attribute(node, "val")).unwrap_or_default();
            let name = value("name").to_lowercase();
            if name.starts_with("heading") || name == "title" || has_outline_level(style) {
                styles.headings.insert(id.to_owned());
            }
            if is_on(property(style, "rPr", "vanish")) {
                styles.hidden.insert(id.to_owned());
            }
        }
        styles
    }

    pub fn is_heading(&self, paragraph: Node) -> bool {
        let style = property(paragraph, "pPr", "pStyle").unwrap_or_default();
        style.starts_with("Heading") || self.headings.contains(style) || has_outline_level(paragraph)
    }

    /// Whether Word leaves `node` off the page: it is hidden, deleted, or the spare copy of a drawing.
    pub fn hides(&self, node: Node) -> bool {
        match node.tag_name().name() {
            "del" | "moveFrom" | "Fallback" | "pPr" | "rPr" | "sdtPr" => true,
            "tr" => property(node, "trPr", "del").is_some() || is_on(property(node, "trPr", "hidden")),
            "r" => match property(node, "rPr", "vanish") {
                None if self.hidden.is_empty() => false,
                None => {
                    let inherited = node.ancestors().find_map(|above| property(above, "pPr", "pStyle"));
                    property(node, "rPr", "rStyle")
                        .into_iter()
                        .chain(inherited)
                        .any(|style| self.hidden.contains(style))
                }
                stated => is_on(stated),
            },
            _ => false,
        }
    }

    fn write(&self, node: Node, out: &mut String) {
        let (before, after) = match node.tag_name().name() {
            _ if self.hides(node) => return,
            "txbxContent" => return,
            "t" => {
                let fonts = node
                    .parent()
                    .into_iter()
                    .flat_map(|run| named(run, "rPr"))
                    .flat_map(|style| named(style, "rFonts"));
                let font = fonts.filter_map(|fonts| attribute(fonts, "ascii")).next().unwrap_or_default();
                return out.extend(node.text().unwrap_or_default().chars().map(|c| shown(font, c)));
            }
            "sym" => {
                let code = attribute(node, "char")
                    .and_then(|code| char::from_u32(u32::from_str_radix(code, 16).ok()?));
                return out.extend(code.map(|c| shown(attribute(node, "font").unwrap_or_default(), c)));
            }
            "br" | "cr" => ("\n", ""),
            "tab" => (" ", ""),
            "noBreakHyphen" => ("-", ""),
            "r" if property(node, "rPr", "vertAlign") == Some("superscript") => ("^(", RAISED_END),
            "sup" if node.has_children() => ("^(", RAISED_END),
            "num" => ("(", ")/"),
            "den" | "d" => ("(", ")"),
            "rad" => ("√(", ")"),
            "fName" => ("", " "),
            "e" if node.parent().is_some_and(|parent| parent.tag_name().name() == "eqArr") => ("", "\n"),
            _ => ("", ""),
        };
        // Word splits raised text into runs at will.
        match before == "^(" && out.ends_with(RAISED_END) {
            true => out.truncate(out.len() - RAISED_END.len()),
            false => out.push_str(before),
        }
        node.children().for_each(|child| self.write(child, out));
        out.push_str(after);
    }

    /// The lines of a paragraph, without the text boxes that are anchored in it.
    pub fn text(&self, paragraph: Node) -> String {
        let mut out = String::new();
        self.write(paragraph, &mut out);
        out.replace('\u{200B}', "").replace("^()", "").replace("^( )", " ").trim().to_owned()
    }
}

//! The runs of text in shared strings, inline strings and comments.

use super::within;
use crate::input::limits::MAX_CELLS;
use crate::input::sheet::Refusal;
use crate::input::sheet::grid::Book;
use crate::input::sheet::position::position;
use crate::input::sheet::rich_text::{Font, RichText};
use crate::input::sheet::xml::{Item, walk};

/// Sheets that are not read have strings too.
const MAX_STRINGS: usize = 4 * MAX_CELLS;

/// `_x000D_` stands for a character that XML cannot hold.
fn unescaped(text: &str) -> String {
    let mut pieces = text.split("_x");
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let code = piece.get(..5).and_then(|code| u32::from_str_radix(code.strip_suffix('_')?, 16).ok());
        match code.and_then(char::from_u32) {
            Some(c) => plain.extend([c].into_iter().chain(piece[5..].chars())),
            None => plain.extend(["_x", piece]),
        }
    }
    plain
}

#[derive(Default)]
pub struct Runs {
    text: RichText,
    font: Font,
    is_in_text: bool,
    is_phonetic: bool,
}

impl Runs {
    pub fn visit(&mut self, item: Item) {
        match item {
            Item::Close("r") => self.font = Font::default(),
            Item::Open("strike", tag) => self.font.is_struck = tag.flag("val").unwrap_or(true),
            Item::Open("vertAlign", tag) => self.font.is_raised = tag.text("val") == "superscript",
            Item::Open("rPh", _) => self.is_phonetic = true,
            Item::Close("rPh") => self.is_phonetic = false,
            Item::Open("t", _) => self.is_in_text = !self.is_phonetic,
            Item::Close("t") => self.is_in_text = false,
            Item::Text(text) if self.is_in_text => self.text.push(&unescaped(text), self.font),
            _ => {}
        }
    }

    pub fn take(&mut self) -> RichText {
        std::mem::take(self).text
    }
}

pub fn shared(xml: &str) -> Result<Vec<RichText>, Refusal> {
    let (mut strings, mut runs) = (Vec::new(), Runs::default());
    walk(xml, |item| {
        match item {
            Item::Close("si") => strings.push(runs.take()),
            item => runs.visit(item),
        }
        within(strings.len(), MAX_STRINGS)
    })?;
    Ok(strings)
}

pub fn comments(xml: &str, book: &mut Book) -> Result<(), Refusal> {
    let (mut at, mut runs) = (None, Runs::default());
    walk(xml, |item| {
        match item {
            Item::Open("comment", tag) => at = position(&tag.text("ref")),
            Item::Close("comment") => {
                let text = runs.take().text;
                // Excel puts a notice for older versions before a threaded comment.
                let threaded =
                    text.strip_prefix("[Threaded comment]").and_then(|rest| rest.split_once("Comment:"));
                book.comment(at.ok_or(Refusal::Damaged)?, threaded.map_or(&text, |(_, own)| own))?;
            }
            item => runs.visit(item),
        }
        Ok(())
    })
}

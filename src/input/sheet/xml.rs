//! XML as a stream of tags and text, by local names. No tree is built, so memory stays small.

use super::Refusal;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use std::borrow::Cow;
use std::str::FromStr;

const MAX_DEPTH: usize = 256;

#[derive(Clone, Copy)]
pub struct Tag<'a>(&'a BytesStart<'a>);

#[derive(Clone, Copy)]
pub enum Item<'a> {
    Open(&'a str, Tag<'a>),
    Close(&'a str),
    Text(&'a str),
}

fn local(name: &str) -> &str {
    name.bytes().position(|byte| byte == b':').map_or(name, |colon| &name[colon + 1..])
}

impl<'a> Tag<'a> {
    pub fn get(self, name: &str) -> Option<Cow<'a, str>> {
        let mut attributes = self.0.attributes();
        let found =
            attributes.with_checks(false).map_while(Result::ok).find(|own| local(own.key.0) == name)?;
        found.normalized_value(XmlVersion::Explicit1_0).ok()
    }

    /// Empty if it is missing.
    pub fn text(self, name: &str) -> String {
        self.get(name).unwrap_or_default().into_owned()
    }

    pub fn number<T: FromStr>(self, name: &str) -> Option<T> {
        self.get(name)?.trim().parse().ok()
    }

    pub fn flag(self, name: &str) -> Option<bool> {
        self.get(name).map(|value| matches!(&*value, "1" | "true"))
    }
}

pub fn walk(xml: &str, mut visit: impl FnMut(Item) -> Result<(), Refusal>) -> Result<(), Refusal> {
    let (mut reader, mut depth) = (Reader::from_str(xml), 0_usize);
    reader.config_mut().check_end_names = false;
    loop {
        match reader.read_event().map_err(|_| Refusal::Damaged)? {
            Event::Start(_) if depth == MAX_DEPTH => return Err(Refusal::Damaged),
            Event::Start(tag) => {
                depth += 1;
                visit(Item::Open(local(tag.name().0), Tag(&tag)))?;
            }
            Event::Empty(tag) => {
                let name = local(tag.name().0);
                visit(Item::Open(name, Tag(&tag)))?;
                visit(Item::Close(name))?;
            }
            Event::End(tag) => {
                depth = depth.saturating_sub(1);
                visit(Item::Close(local(tag.name().0)))?;
            }
            Event::Text(text) => visit(Item::Text(&text.xml10_content()))?,
            Event::CData(text) => visit(Item::Text(&text.xml10_content()))?,
            Event::GeneralRef(name) => {
                let reference = format!("&{};", name.xml10_content());
                visit(Item::Text(&quick_xml::escape::unescape(&reference).map_err(|_| Refusal::Damaged)?))?;
            }
            // A part that breaks off has lost rows.
            Event::Eof => return if depth == 0 { Ok(()) } else { Err(Refusal::Damaged) },
            _ => {}
        }
    }
}

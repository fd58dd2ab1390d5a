//! XLSX and XLSM workbooks (ECMA-376): their parts, and what the sheets share.

mod strings;
mod worksheet;

use super::Refusal;
use super::archive::Archive;
use super::grid::{Book, Style};
use super::number_format::NumberFormat;
use super::rich_text::RichText;
use super::xml::{Item, walk};
use crate::input::limits::MAX_CELLS;
use std::collections::HashMap;
use std::rc::Rc;

/// Far above Excel's own limits on formats and on styles.
const MAX_FORMATS: usize = 10_000;
const MAX_LISTED: usize = MAX_CELLS;

struct Shared {
    strings: Vec<RichText>,
    styles: Vec<Style>,
    /// The saved results of formulas may be out of date.
    is_stale: bool,
}

/// A part's links to others: by id, their kind and path.
struct Links(HashMap<String, (String, String)>);

impl Links {
    fn of(archive: &mut Archive, part: &str) -> Result<Self, Refusal> {
        let (folder, name) = part.rsplit_once('/').unwrap_or(("", part));
        let mut links = HashMap::new();
        walk(&archive.text(&format!("{folder}/_rels/{name}.rels"))?, |item| {
            if let Item::Open("Relationship", tag) = item {
                let kind = tag.text("Type").rsplit('/').next().unwrap_or_default().to_owned();
                links.insert(tag.text("Id"), (kind, resolved(folder, &tag.text("Target"))));
            }
            within(links.len(), MAX_LISTED)
        })?;
        Ok(Self(links))
    }

    fn path(&self, kind: &str) -> Option<&str> {
        self.0.values().filter(|link| link.0 == kind).map(|link| link.1.as_str()).min()
    }
}

fn within(count: usize, limit: usize) -> Result<(), Refusal> {
    if count > limit { Err(Refusal::TooManyCells) } else { Ok(()) }
}

fn resolved(folder: &str, target: &str) -> String {
    let is_whole = target.starts_with('/') || target.starts_with("xl/");
    let mut steps = Vec::new();
    for step in folder.split('/').filter(|_| !is_whole).chain(target.split('/')) {
        match step {
            "" | "." => {}
            ".." => drop(steps.pop()),
            step => steps.push(step),
        }
    }
    steps.join("/")
}

fn styles(xml: &str) -> Result<Vec<Style>, Refusal> {
    let (mut formats, mut struck, mut styles) = (HashMap::new(), Vec::new(), Vec::new());
    let mut list = String::new();
    walk(xml, |item| {
        match (item, list.as_str()) {
            (Item::Open(name @ ("numFmts" | "fonts" | "cellXfs"), _), _) => name.clone_into(&mut list),
            (Item::Close(name), _) if name == list => list.clear(),
            (Item::Open("numFmt", tag), "numFmts") => {
                let format = Rc::new(NumberFormat::parse(&tag.text("formatCode")));
                formats.insert(tag.number("numFmtId").unwrap_or(u32::MAX), format);
            }
            (Item::Open("font", _), "fonts") => struck.push(false),
            (Item::Open("strike", tag), "fonts") => {
                struck.pop();
                struck.push(tag.flag("val").unwrap_or(true));
            }
            (Item::Open("xf", tag), "cellXfs") => {
                let id = tag.number("numFmtId").unwrap_or(0);
                let format = formats.entry(id).or_insert_with(|| Rc::new(NumberFormat::built_in(id))).clone();
                let font: usize = tag.number("fontId").unwrap_or(0);
                styles.push(Style { format, is_struck: struck.get(font) == Some(&true) });
            }
            _ => {}
        }
        within(formats.len(), MAX_FORMATS).and(within(styles.len(), MAX_LISTED))
    })?;
    Ok(styles)
}

pub fn read(archive: &mut Archive, book: &mut Book) -> Result<(), Refusal> {
    let main = Links::of(archive, "")?.path("officeDocument").unwrap_or("xl/workbook.xml").to_owned();
    let (mut sheets, mut is_stale) = (Vec::new(), false);
    walk(&archive.text(&main)?, |item| {
        match item {
            Item::Open("sheet", tag) => {
                let is_hidden = tag.get("state").is_some_and(|state| state != "visible");
                sheets.push((tag.text("name"), tag.text("id"), is_hidden));
            }
            Item::Open("calcPr", tag) => {
                is_stale = tag.flag("fullCalcOnLoad") == Some(true) || tag.flag("calcOnSave") == Some(false);
            }
            _ => {}
        }
        within(sheets.len(), MAX_LISTED)
    })?;
    if sheets.is_empty() {
        return Err(Refusal::Damaged);
    }
    let links = Links::of(archive, &main)?;
    let folder = main.rsplit_once('/').map_or("", |(folder, _)| folder);
    let mut part = |kind: &str| archive.text(links.path(kind).unwrap_or(&format!("{folder}/{kind}.xml")));
    let shared = Shared {
        strings: strings::shared(&part("sharedStrings")?)?,
        styles: styles(&part("styles")?)?,
        is_stale,
    };
    for (name, id, is_hidden) in sheets {
        let link = links.0.get(&id);
        if !book.start_sheet(&name, is_hidden)? || link.is_some_and(|(kind, _)| kind == "chartsheet") {
            continue;
        }
        let (_, path) = link.filter(|(_, path)| archive.has(path)).ok_or(Refusal::Damaged)?;
        worksheet::read(&archive.text(path)?, &shared, book)?;
        if let Some(comments) = Links::of(archive, path)?.path("comments") {
            strings::comments(&archive.text(comments)?, book)?;
        }
        book.end_sheet()?;
    }
    Ok(())
}

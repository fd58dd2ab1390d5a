//! Reviews as one web page: the faults, then the original with our marks on it.

use super::html_text::{Marker, linked};
use super::pictures::{self, Picture};
use super::remark::{Kind, Remark};
use crate::markup::escape;
use crate::review::Review;
use crate::review::read::{Area, Document, Piece};
use std::collections::BTreeMap;

const KEY: &str = "<p class=\"key\"><span class=\"Differs\">differs</span> <span class=\"Finding\">finding</span> \
    <span class=\"Note\">note</span> <span class=\"Unread\">not checked</span> <span class=\"Match\">matches</span> \
    Point at a mark to see our figure.</p>\n";

fn place(remark: &Remark, prefix: &str) -> String {
    match (remark.position.to_string(), remark.number) {
        (place, Some(number)) if !place.is_empty() => format!(" <a href=\"#{prefix}at{number}\">{place}</a>"),
        _ => String::new(),
    }
}

fn card(remark: &Remark, prefix: &str) -> String {
    let detail = |(label, text): &(&str, String)| {
        format!("<dt>{label}</dt><dd class=\"{label}-text\">{}</dd>", escape(text))
    };
    let number = remark.number.unwrap_or_default();
    format!(
        "<article class=\"{:?}\" id=\"{prefix}on{number}\"><h3><b>{number}</b> {}{}</h3>\n<dl>{}</dl></article>\n",
        remark.kind,
        escape(&remark.title),
        place(remark, prefix),
        remark.details.iter().map(detail).collect::<String>()
    )
}

/// A remark in one line.
fn item(remark: &Remark, prefix: &str) -> String {
    let number = remark.number.unwrap_or_default();
    let details = remark.details.iter().filter(|(label, _)| matches!(*label, "Printed" | "Ours" | "Why"));
    let details: Vec<String> =
        details.map(|(label, text)| format!("{}: {text}", label.to_lowercase())).collect();
    format!(
        "<li class=\"{:?}\" id=\"{prefix}on{number}\"><b>{number}</b> {} <span>({})</span>{}</li>\n",
        remark.kind,
        escape(&remark.title),
        escape(&details.join("; ")),
        place(remark, prefix)
    )
}

fn sheet(picture: &Picture, page: u32, remarks: &[&Remark], prefix: &str) -> String {
    let mark = |remark: &&Remark| {
        let Some(Area::Box(edges)) = remark.position.area else { return None };
        let mark = format!("<mark class=\"{:?}\"></mark>", remark.kind);
        Some(linked(remark, prefix, &format!(" style=\"{}\"", picture.place(edges)), &mark) + "\n")
    };
    let Picture { url, width, height, .. } = picture;
    let marks: String = remarks.iter().rev().filter_map(mark).collect();
    format!(
        "<div class=\"sheet\"><img alt=\"Page {page} of the original\" width=\"{width:.0}\" height=\"{height:.0}\" src=\"{url}\">\n{marks}</div>\n"
    )
}

/// The pages that have marks. One that is too large to draw is shown as its lines.
fn pages(document: &Document, pdf: &[u8], remarks: &[Remark], prefix: &str) -> String {
    let (mut by_page, mut gravest_first) = (BTreeMap::<u32, Vec<&Remark>>::new(), Vec::new());
    for (page, remark) in remarks.iter().filter_map(|remark| Some((remark.position.page?, remark))) {
        gravest_first.extend((!by_page.contains_key(&page)).then_some(page));
        by_page.entry(page).or_default().push(remark);
    }
    let pictures = pictures::draw(pdf, &gravest_first);
    let shown = |(&page, remarks): (&u32, &Vec<&Remark>)| {
        let body =
            pictures.get(&page).map(|picture| sheet(picture, page, remarks, prefix)).unwrap_or_else(|| {
                let mut marker = Marker::new(remarks.iter().copied(), prefix);
                let lines = document.lines.iter().enumerate().filter(|(_, line)| line.page == Some(page));
                let lines: String =
                    lines.map(|(index, line)| marker.text(&Piece::new(&line.text, index)) + "\n").collect();
                format!("<pre class=\"text\">{lines}</pre>\n")
            });
        format!("<figure><figcaption>Page {page}</figcaption>\n{body}</figure>\n")
    };
    by_page.iter().map(shown).collect()
}

fn original(document: &Document, remarks: &[Remark], prefix: &str) -> String {
    let (heading, body) = match &document.pdf {
        Some(pdf) => ("The pages with marks", pages(document, pdf, remarks, prefix)),
        None => {
            let mut marker = Marker::new(remarks.iter(), prefix);
            let blocks: String = document.blocks.iter().map(|block| marker.block(block)).collect();
            ("The original, as it was read", format!("<div class=\"text\">\n{blocks}</div>\n"))
        }
    };
    if body.is_empty() {
        body
    } else {
        format!("<div class=\"original\"><h2>{heading}</h2>\n{KEY}{body}</div>\n")
    }
}

impl Review {
    fn section(&self, prefix: &str) -> String {
        let remarks = self.remarks();
        let each = |kinds: &[Kind], show: fn(&Remark, &str) -> String| -> String {
            remarks
                .iter()
                .filter(|remark| kinds.contains(&remark.kind))
                .map(|remark| show(remark, prefix))
                .collect()
        };
        let list = |items: String| if items.is_empty() { items } else { format!("<ul>\n{items}</ul>\n") };
        let parts = [
            ("Faults", each(&[Kind::Differs, Kind::Finding], card)),
            (
                "Assumed, since the report does not say",
                list(self.assumptions().iter().map(|text| format!("<li>{}</li>\n", escape(text))).collect()),
            ),
            ("Notes", each(&[Kind::Note], card)),
            ("Not checked", list(each(&[Kind::Unread], item))),
        ];
        let parts: String = parts
            .iter()
            .filter(|(_, body)| !body.is_empty())
            .map(|(heading, body)| format!("<h2>{heading}</h2>\n{body}"))
            .collect();
        let kind = match (self.agrees(), self.complete()) {
            (false, _) => Kind::Differs,
            (true, false) => Kind::Unread,
            (true, true) => Kind::Match,
        };
        format!(
            "<section><h1>{}</h1>\n<p class=\"verdict {kind:?}\"><strong>{}.</strong> {}.</p>\n<div class=\"sides\"><div class=\"remarks\">\n{parts}</div>\n{}</div></section>\n",
            escape(&self.file),
            self.headline(),
            self.tally(),
            self.document.as_ref().map(|document| original(document, &remarks, prefix)).unwrap_or_default()
        )
    }

    /// One self-contained web page with each of `reviews`: its faults, and the original with our marks on it.
    pub fn html_page(reviews: &[Self]) -> String {
        let sections: String =
            reviews.iter().zip(1..).map(|(review, number)| review.section(&format!("r{number}-"))).collect();
        format!(
            "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>RF exposure review</title>\n<style>\n{}</style>\n{sections}</html>\n",
            include_str!("review.css")
        )
    }
}

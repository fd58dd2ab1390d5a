//! Layout on random content: it loses nothing, overlaps nothing and stays inside the margins.

use super::fonts::Fonts;
use super::marks::{Area, LaidOut, Mark, Run};
use super::pages::{EDGE, MARGIN, lay_out};
use crate::render::INK;
use crate::report::tree::{
    Align, Block, Document, Heading, Inline, PageSetup, Style, Table, inlines_of, plain_text,
};
use proptest::collection::vec;
use proptest::prelude::*;

const PAPER: (f32, f32) = (595.0, 842.0);

fn document(blocks: Vec<Block>) -> Document {
    Document { setup: PageSetup { paper: PAPER, ..PageSetup::default() }, blocks }
}

fn runs(page: &[Mark]) -> impl Iterator<Item = &Run> {
    page.iter().filter_map(|mark| if let Mark::Text(run) = mark { Some(run) } else { None })
}

fn laid_out(document: &Document) -> (LaidOut, Fonts<'_>) {
    let mut fonts = Fonts::new(&document.setup.fonts).unwrap();
    (lay_out(document, &mut fonts).unwrap(), fonts)
}

fn text() -> impl Strategy<Value = String> {
    prop_oneof![30 => "[a-z0-9λ≤]{0,8}( [a-z]{1,9}){0,2}", 2 => "[a-z]{40,120}", 1 => "([a-z]{1,9} ){100,250}"]
}

/// Table headings are in capitals and nothing else is, since they alone may be repeated.
fn table() -> impl Strategy<Value = Block> {
    (1..14usize).prop_flat_map(|columns| {
        (vec("[A-Z]{1,9}( [A-Z]{1,6}){0,2}", columns), vec(vec(text(), columns), 1..14)).prop_map(
            move |(header, rows)| {
                let cells = |row: &Vec<String>| row.iter().map(|cell| inlines_of(cell)).collect();
                let alignments =
                    [Align::Left, Align::Right, Align::Centre].into_iter().cycle().take(columns).collect();
                Block::Table(Table {
                    caption: Vec::new(),
                    alignments,
                    header: cells(&header),
                    rows: rows.iter().map(cells).collect(),
                })
            },
        )
    })
}

fn block() -> impl Strategy<Value = Block> {
    let paragraph = || text().prop_map(|text| Block::Paragraph(inlines_of(&text)));
    prop_oneof![
        paragraph(),
        table(),
        vec(vec(paragraph(), 1..3), 1..5).prop_map(|items| Block::List { start: None, items }),
        vec(paragraph(), 1..3).prop_map(|blocks| Block::Callout { warning: false, blocks }),
    ]
}

fn content(block: &Block) -> String {
    match block {
        Block::Paragraph(text) => plain_text(text),
        Block::Table(table) => table.rows.iter().flatten().map(|cell| plain_text(cell)).collect(),
        Block::List { items, .. } => items.iter().flatten().map(content).collect(),
        Block::Callout { blocks, .. } => blocks.iter().map(content).collect(),
        _ => String::new(),
    }
}

fn sorted(text: impl Iterator<Item = char>) -> Vec<char> {
    let mut characters: Vec<char> =
        text.filter(|&c| !c.is_ascii_uppercase() && !matches!(c, ' ' | '•')).collect();
    characters.sort_unstable();
    characters
}

proptest! {
    #![proptest_config(crate::testing::seeded(40))]

    #[test]
    fn nothing_is_lost_overlaps_or_leaves_the_margins(blocks in vec(block(), 1..6)) {
        let document = document(blocks);
        let (laid_out, fonts) = laid_out(&document);
        let body = laid_out.pages.iter().flat_map(|page| runs(page)).filter(|run| run.colour == INK);
        let expected: String = document.blocks.iter().map(content).collect();
        prop_assert_eq!(sorted(body.flat_map(|run| run.text.chars())), sorted(expected.chars()));
        for page in &laid_out.pages {
            let width = |run: &Run| run.text.chars().filter_map(|c| fonts.face(run.face).advance(c)).sum::<f32>() * run.size;
            let boxes: Vec<Area> = runs(page).map(|run| Area::new(run.x, run.y - 0.8 * run.size, width(run), run.size)).collect();
            for (index, a) in boxes.iter().enumerate() {
                prop_assert!(a.x >= MARGIN - 0.1 && a.x + a.width <= PAPER.0 - MARGIN + 0.1, "{a:?}");
                prop_assert!(a.y >= EDGE - 0.1 && a.y + a.height <= PAPER.1 - EDGE + 0.1, "{a:?}");
                let overlaps = |b: &&Area| a.x + 0.1 < b.x + b.width && b.x + 0.1 < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
                prop_assert_eq!(boxes[..index].iter().find(overlaps), None, "{:?}", a);
            }
        }
    }
}

#[test]
fn a_heading_is_never_the_last_line_of_a_page() {
    for lines_before in 30..45 {
        let mut blocks = vec![Block::Paragraph(inlines_of("filler")); lines_before];
        blocks.push(Block::Heading(Heading { level: 2, text: inlines_of("Heading"), anchor: 0 }));
        blocks.push(Block::Paragraph(inlines_of("follows")));
        let document = document(blocks);
        let pages = laid_out(&document).0.pages;
        let page_of = |text: &str| pages.iter().position(|page| runs(page).any(|run| run.text == text));
        assert_eq!(page_of("Heading"), page_of("follows"));
    }
}

#[test]
fn every_page_of_a_long_table_has_its_header_and_number() {
    let table = Table {
        caption: Vec::new(),
        alignments: vec![Align::Left],
        header: vec![inlines_of("Header")],
        rows: vec![vec![inlines_of("row")]; 120],
    };
    let document = document(vec![Block::Table(table)]);
    let pages = laid_out(&document).0.pages;
    assert_eq!(pages.len(), 3);
    for (page, number) in pages.iter().zip(1..) {
        assert_eq!(runs(page).filter(|run| run.text == "Header").count(), 1);
        assert!(runs(page).any(|run| run.text == format!("Page {number} of 3")));
    }
}

fn page_of(pages: &[Vec<Mark>], text: &str) -> usize {
    pages.iter().position(|page| runs(page).any(|run| run.text == text)).unwrap()
}

#[test]
fn a_group_row_spans_its_table_and_never_ends_a_page() {
    const NAME: &str = "A radio whose name is much wider than the column of the modes under it";
    for rows_before in 45..60 {
        let mut rows = vec![vec![inlines_of("row"), inlines_of("value")]; rows_before];
        rows.push(vec![vec![Inline::Text(NAME.into(), Style { bold: true, ..Style::default() })], vec![]]);
        rows.extend(vec![vec![inlines_of("member"), inlines_of("value")]; 5]);
        let header = vec![inlines_of("Mode"), inlines_of("Mode")];
        let table = Table { caption: Vec::new(), alignments: vec![Align::Left; 2], header, rows };
        let pages = laid_out(&document(vec![Block::Table(table)])).0.pages;
        assert_eq!(page_of(&pages, NAME), page_of(&pages, "member"));
        assert!(runs(&pages[0]).any(|run| run.text == "value" && run.x < PAPER.0 / 2.0 + 10.0));
    }
}

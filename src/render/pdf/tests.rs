//! Layout on random content: it loses nothing, overlaps nothing and stays inside the margins.

use super::fonts::Fonts;
use super::marks::{Area, LaidOut, Mark, Run};
use super::pages::lay_out;
use crate::render::{GRID, INK, tint};
use crate::report::tree::{
    Align, Block, Document, Heading, Inline, PageSetup, Style, Table, inlines_of, plain_text,
};
use proptest::collection::vec;
use proptest::prelude::*;

const PAPER: (f32, f32) = (595.0, 842.0);
const MARGIN: f32 = 48.0;
const EDGE: f32 = 32.0;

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
        assert!(runs(&pages[0]).any(|run| run.text == "value" && run.x < PAPER.0 / 2.0 + 20.0));
    }
}

/// Wherever on a page `blocks` start, the texts `first` and `last` share a page.
fn assert_kept_together(blocks: &[Block], first: &str, last: &str) {
    for lines_before in 24..39 {
        let filler = vec![Block::Paragraph(inlines_of("filler")); lines_before];
        let pages = laid_out(&document([&filler, blocks].concat())).0.pages;
        assert_eq!(page_of(&pages, first), page_of(&pages, last), "after {lines_before} lines");
    }
}

#[test]
fn a_formula_stays_with_its_lead_in_and_its_symbols() {
    let paragraph = |text| Block::Paragraph(inlines_of(text));
    let items = ["power", "gain", "distance"].map(|symbol| vec![paragraph(symbol)]).to_vec();
    let blocks =
        [paragraph("It is predicted by"), Block::Math("S = P G".into()), Block::List { start: None, items }];
    assert_kept_together(&blocks, "It is predicted by", "distance");
}

#[test]
fn a_short_table_stays_whole_and_with_the_sentence_that_points_at_it() {
    let rows = (1..=12).map(|number| vec![inlines_of(&format!("row {number}"))]).collect();
    let table = Table { alignments: vec![Align::Left], rows, ..Table::default() };
    for sentence in ["It is at most the limit below.", "These apply:"] {
        let blocks = [Block::Paragraph(inlines_of(sentence)), Block::Table(table.clone())];
        assert_kept_together(&blocks, sentence, "row 12");
    }
}

#[test]
fn a_table_keeps_its_note() {
    let table =
        Table { alignments: vec![Align::Left], rows: vec![vec![inlines_of("row")]], ..Table::default() };
    assert_kept_together(&[Block::Table(table), Block::Paragraph(inlines_of("note"))], "row", "note");
}

#[test]
fn a_long_table_shrinks_before_its_rows_wrap() {
    const NAME: &str = "Example mode with a long name";
    let row: Vec<_> = [NAME].into_iter().chain(["0.0012345"; 9]).map(inlines_of).collect();
    let has_whole_name = |count| {
        let (header, rows) = (vec![inlines_of("A"); 10], vec![row.clone(); count]);
        let table = Table { caption: Vec::new(), alignments: vec![Align::Left; 10], header, rows };
        runs(&laid_out(&document(vec![Block::Table(table)])).0.pages[0]).any(|run| run.text == NAME)
    };
    assert!(has_whole_name(30) && !has_whole_name(5));
}

#[test]
fn the_text_header_and_footer_keep_inside_the_labs_margins() {
    let mut document = document(vec![Block::Paragraph(inlines_of(&"word ".repeat(900)))]);
    document.setup.margins = [120.0, 90.0, 100.0, 150.0].map(Some);
    document.setup.header_right = "Report No. EX-1".into();
    let (laid_out, fonts) = laid_out(&document);
    for run in laid_out.pages.iter().flat_map(|page| runs(page)) {
        let width = run.text.chars().filter_map(|c| fonts.face(run.face).advance(c)).sum::<f32>() * run.size;
        assert!(run.x >= 100.0 && run.x + width <= PAPER.0 - 149.9, "{run:?}");
        assert!(run.y - run.size >= 119.0 && run.y <= PAPER.1 - 90.0, "{run:?}");
    }
}

#[test]
fn on_stationery_every_page_has_the_report_number_and_no_header() {
    let paper = b"%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj\n\
        3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]>>endobj\ntrailer<</Root 1 0 R/Size 4>>\n%%EOF";
    let mut document = document(vec![Block::Paragraph(inlines_of("filler")); 40]);
    document.setup.stationery = Some(crate::stationery::Stationery::read(paper).unwrap().into());
    (document.setup.header_left, document.setup.header_right) =
        ("Example Lab".into(), "Report No. EX-1".into());
    let pages = laid_out(&document).0.pages;
    assert_eq!(pages.len(), 2);
    for (page, number) in pages.iter().zip(["Page 1 of 2", "Page 2 of 2"]) {
        let others: Vec<&str> = runs(page).map(|run| &*run.text).filter(|&text| text != "filler").collect();
        assert_eq!(others, ["Report No. EX-1", number]);
    }
}

#[test]
fn a_line_never_breaks_at_a_no_break_space() {
    let text = "at 20\u{A0}cm or 2.5\u{A0}mm ".repeat(90);
    let pages = laid_out(&document(vec![Block::Paragraph(inlines_of(&text))])).0.pages;
    let whole = |run: &Run| run.text.matches("20 cm").count() + run.text.matches("2.5 mm").count();
    assert_eq!(runs(&pages[0]).map(whole).sum::<usize>(), 180);
}

#[test]
fn a_long_report_number_stays_on_one_line() {
    let mut document = document(Vec::new());
    document.setup.header_left = "Example Compliance Laboratories (Northern Division) Limited".into();
    document.setup.header_right = format!("Report No. {}RF", "EXAMPLE-2026-".repeat(5));
    assert_eq!(page_of(&laid_out(&document).0.pages, &document.setup.header_right), 0);
}

#[test]
fn rules_are_drawn_over_the_shading_of_labels() {
    let rows = vec![vec![inlines_of("label"), inlines_of("value")]; 3];
    let table = Table { alignments: vec![Align::Left; 2], rows, ..Table::default() };
    let pages = laid_out(&document(vec![Block::Table(table)])).0.pages;
    let last_shade =
        pages[0].iter().rposition(|mark| matches!(mark, Mark::Fill(_, colour) if *colour == tint([0; 3], 9)));
    let first_rule = pages[0].iter().position(|mark| matches!(mark, Mark::Fill(_, GRID)));
    assert!(last_shade.unwrap() < first_rule.unwrap());
}

#[test]
fn a_labs_only_font_serves_bold_too() {
    let mut document =
        document(vec![Block::Heading(Heading { level: 2, text: inlines_of("Bold"), anchor: 0 })]);
    document.setup.fonts[0] = Some(dejavu::serif::regular().into());
    let (laid_out, fonts) = laid_out(&document);
    let face = |text: &str| fonts.face(runs(&laid_out.pages[0]).find(|run| run.text == text).unwrap().face);
    assert!(face("Bold").data == dejavu::serif::regular() && face("Bold").thickened);
    assert!(!face("Page 1 of 1").thickened);
}

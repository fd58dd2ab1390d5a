//! HTML: its blocks as prose, and its tables with their merged cells.

use super::{Block, Document, Grid, MAX_COLUMNS, Merged, Piece};
use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

const UNSEEN: [&[u8]; 5] = [b"script", b"style", b"title", b"svg", b"annotation"];
const INLINE: [&[u8]; 14] = [
    b"a", b"b", b"i", b"u", b"em", b"strong", b"span", b"sub", b"font", b"small", b"code", b"img", b"mark",
    b"math",
];

/// A cell with the columns and rows that it covers.
struct Cell {
    text: String,
    columns: usize,
    rows: usize,
}

struct Reader<'a> {
    document: &'a mut Document,
    text: String,
    /// The line of the source on which the present text or row began.
    start: usize,
    grid: Grid,
    row: Vec<Cell>,
    in_cell: bool,
    in_heading: bool,
    /// For each column, how many more rows the cell above covers.
    covered: [usize; MAX_COLUMNS],
}

fn collapsed(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

impl Reader<'_> {
    fn end_text(&mut self) {
        let text = collapsed(&std::mem::take(&mut self.text));
        match self.row.last_mut().filter(|_| self.in_cell) {
            Some(cell) => cell.text = format!("{} {text}", cell.text),
            None if text.is_empty() => {}
            None => {
                let line = self.document.add_line(None, self.start, &text);
                self.document.add_prose(&text, line, self.in_heading);
            }
        }
    }

    fn end_row(&mut self) {
        self.in_cell = false;
        if self.row.is_empty() {
            return;
        }
        let shown: Vec<&str> = self.row.iter().map(|cell| cell.text.trim()).collect();
        let line = self.document.add_line(None, self.start, &shown.join(" | "));
        let (mut cells, mut pieces) = (self.row.drain(..), Vec::new());
        while pieces.len() < MAX_COLUMNS {
            let column = pieces.len();
            let above = self.grid.last().and_then(|row| row.get(column)).filter(|_| self.covered[column] > 0);
            if let Some(above) = above {
                self.covered[column] -= 1;
                pieces.push(above.merged(Merged::Above));
                continue;
            }
            let Some(cell) = cells.next() else { break };
            let (piece, width) = (Piece::new(&cell.text, line), cell.columns.min(MAX_COLUMNS - column));
            self.covered[column..column + width].fill(cell.rows - 1);
            pieces.extend(
                (0..width).map(|part| piece.merged(if part == 0 { Merged::No } else { Merged::Left })),
            );
        }
        self.grid.push(pieces);
    }

    fn end_table(&mut self) {
        self.end_row();
        self.covered.fill(0);
        if !self.grid.is_empty() {
            self.document.blocks.push(Block::Table(std::mem::take(&mut self.grid)));
        }
    }

    fn open(&mut self, tag: &StartTag<usize>) {
        self.boundary(&tag.name);
        self.in_heading |= matches!(tag.name[..], [b'h', b'1'..=b'6']);
        if matches!(&tag.name[..], b"td" | b"th") {
            let span = |name: &[u8]| {
                let value = tag.attributes.get(name).and_then(|value| std::str::from_utf8(value).ok());
                value.and_then(|value| value.trim().parse().ok()).unwrap_or(1_usize).clamp(1, 1000)
            };
            self.row.push(Cell { text: String::new(), columns: span(b"colspan"), rows: span(b"rowspan") });
            self.in_cell = true;
        }
    }

    /// A tag, opening or closing, that is not inline.
    fn boundary(&mut self, name: &[u8]) {
        self.end_text();
        self.in_heading &= name == b"br";
        match name {
            b"table" => self.end_table(),
            b"tr" => self.end_row(),
            b"td" | b"th" => self.in_cell = false,
            _ => {}
        }
    }
}

fn is_inline(name: &[u8]) -> bool {
    INLINE.contains(&name) || name.starts_with(b"m") && name != b"main"
}

/// `first_line` is where `content` starts in its file.
pub fn read(content: &str, first_line: usize, document: &mut Document) {
    let mut emitter = DefaultEmitter::<usize>::new_with_span();
    emitter.naively_switch_states(true);
    let mut reader = Reader {
        document,
        text: String::new(),
        start: first_line,
        grid: Vec::new(),
        row: Vec::new(),
        in_cell: false,
        in_heading: false,
        covered: [0; MAX_COLUMNS],
    };
    let breaks: Vec<usize> = content.match_indices('\n').map(|(at, _)| at).collect();
    let mut unseen = 0_usize;
    for token in Tokenizer::new_with_emitter(content, emitter).flatten() {
        match token {
            Token::StartTag(tag) if UNSEEN.contains(&&tag.name[..]) => {
                unseen += usize::from(!tag.self_closing)
            }
            Token::EndTag(tag) if UNSEEN.contains(&&tag.name[..]) => unseen = unseen.saturating_sub(1),
            _ if unseen > 0 => {}
            Token::String(text) => {
                if reader.text.trim().is_empty() && reader.row.iter().all(|cell| cell.text.trim().is_empty())
                {
                    reader.start = first_line + breaks.partition_point(|&at| at < text.span.start);
                }
                reader.text += &String::from_utf8_lossy(&text.value);
            }
            Token::StartTag(tag) if &tag.name[..] == b"sup" => reader.text += "^(",
            Token::EndTag(tag) if &tag.name[..] == b"sup" => reader.text.push(')'),
            Token::StartTag(tag) if !is_inline(&tag.name) => {
                reader.open(&tag);
            }
            Token::EndTag(tag) if !is_inline(&tag.name) => reader.boundary(&tag.name),
            _ => {}
        }
    }
    reader.boundary(b"table");
}

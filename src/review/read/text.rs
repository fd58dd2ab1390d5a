//! Markdown and plain text, with tables that are piped, tabbed, in HTML or in fixed-width columns.

use super::aligned;
use super::plain::unmarked;
use super::row::Row;
use super::word::Word;
use super::{Block, Document, MAX_COLUMNS, Piece, html};

/// No prose is this long. It is a picture's data.
const LONGEST_LINE: usize = 100_000;

pub fn read(content: &str, document: &mut Document) {
    let lines: Vec<&str> = content.lines().collect();
    document.has_pages = content.contains('\u{c}');
    let (mut page, mut index, mut loose) = (1, 0, Vec::new());
    while let Some(&line) = lines.get(index) {
        let html_rows = line.trim_start().starts_with("<table").then(|| {
            lines[index..]
                .iter()
                .position(|line| line.contains("</table>"))
                .map_or(lines.len() - index, |last| last + 1)
        });
        let delimited = lines[index..].iter().take_while(|line| cells(line).is_some()).count();
        if html_rows.is_some() || delimited > 0 {
            aligned::arrange(std::mem::take(&mut loose), document);
        }
        if let Some(count) = html_rows {
            html::read(&lines[index..index + count].join("\n"), index + 1, document);
            index += count;
        } else if delimited > 0 {
            let mut grid = Vec::new();
            for (offset, line) in lines[index..index + delimited].iter().enumerate() {
                let at = document.add_line(Some(page), index + offset + 1, line);
                let row = cells(line).unwrap_or_default();
                if !line.contains("--") || !line.chars().all(|c| "-:|+= \t".contains(c)) {
                    grid.push(
                        row.iter().take(MAX_COLUMNS).map(|cell| Piece::new(&unmarked(cell), at)).collect(),
                    );
                }
            }
            document.blocks.push(Block::Table(grid));
            index += delimited;
        } else {
            page += line.matches('\u{c}').count() as u32;
            let line = if line.len() > LONGEST_LINE || line.contains("]: data:") { "" } else { line };
            index += 1;
            let at = document.add_line(Some(page), index, line);
            let is_heading = line.starts_with('#') && line.trim_start_matches('#').starts_with(' ');
            loose.push(Row { words: words(&unmarked(line), at), line: at, is_heading, ..Row::default() });
        }
    }
    aligned::arrange(loose, document);
}

/// The cells of a line with pipes or tabs between them.
fn cells(line: &str) -> Option<Vec<String>> {
    let line = line.trim_matches(' ');
    // A pair of bars may be an absolute value, as in |E|.
    let piped = line.starts_with("| ")
        || line.contains(" | ")
        || line.contains("-|")
        || line.matches('|').count() > 4;
    if piped {
        let hidden = line.replace("\\|", "\0");
        let inner =
            hidden.strip_prefix('|').map_or(&*hidden, |inner| inner.strip_suffix('|').unwrap_or(inner));
        return Some(inner.split('|').map(|cell| cell.replace('\0', "|")).collect());
    }
    line.trim_start().contains('\t').then(|| line.split('\t').map(str::to_owned).collect())
}

fn words(line: &str, index: usize) -> Vec<Word> {
    let mut words: Vec<Word> = Vec::new();
    let (mut column, mut spaces) = (0.0, 2);
    for c in line.chars() {
        let width = unicode_width::UnicodeWidthChar::width(c).unwrap_or(0) as f32;
        match words.last_mut() {
            _ if c.is_whitespace() => spaces += 1,
            Some(word) if spaces == 0 => {
                word.text.push(c);
                word.right = column + width;
            }
            _ => {
                let (text, left, right, apart) = (c.into(), column, column + width, spaces > 1);
                words.push(Word { text, left, right, apart, size: 2.0, line: index, ..Word::default() });
                spaces = 0;
            }
        }
        column += width;
    }
    words
}

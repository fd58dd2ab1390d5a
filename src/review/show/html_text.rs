//! A document's prose and grids as HTML, with our marks in them.

use super::remark::Remark;
use crate::markup::escape;
use crate::review::read::{Area, Block, Grid, Merged, Piece};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// Finds the remarks that fall in a piece. Each is marked once.
pub struct Marker<'a> {
    by_line: BTreeMap<usize, Vec<&'a Remark>>,
    /// Starts each id, since a page may hold several reviews.
    prefix: &'a str,
}

/// `mark` as a link to the remark, if that is listed.
pub fn linked(remark: &Remark, prefix: &str, attributes: &str, mark: &str) -> String {
    let title = escape(&remark.text());
    match remark.number {
        Some(number) => format!(
            "<a class=\"at {:?}\" id=\"{prefix}at{number}\" href=\"#{prefix}on{number}\" data-number=\"{number}\" title=\"{title}\"{attributes}>{mark}</a>",
            remark.kind
        ),
        None => format!("<span class=\"at\" title=\"{title}\"{attributes}>{mark}</span>"),
    }
}

/// Where `printed` stands in `text` as a figure of its own.
fn find_whole(text: &str, printed: &str) -> Option<Range<usize>> {
    let is_whole = |at: &usize| {
        !text[..*at].ends_with(|c: char| c.is_ascii_digit() || c == '.')
            && !text[at + printed.len()..]
                .trim_start_matches(['.', ','])
                .starts_with(|c: char| c.is_ascii_digit())
    };
    text.match_indices(printed).map(|(at, _)| at).find(is_whole).map(|at| at..at + printed.len())
}

/// The bytes of `piece` that `remark` is about.
fn bytes_of(remark: &Remark, piece: &Piece) -> Option<Range<usize>> {
    let range = match (remark.position.area, piece.offset, &remark.printed) {
        (Some(Area::Bytes { start, end }), Some(offset), _) => {
            start.checked_sub(offset)?..end.checked_sub(offset)?
        }
        (.., Some(printed)) => find_whole(&piece.text, printed)?,
        _ => 0..piece.text.len(),
    };
    piece.text.get(range.clone()).filter(|text| !text.is_empty()).map(|_| range)
}

impl<'a> Marker<'a> {
    pub fn new(remarks: impl Iterator<Item = &'a Remark>, prefix: &'a str) -> Self {
        let mut by_line: BTreeMap<usize, Vec<&Remark>> = BTreeMap::new();
        for (line, remark) in remarks.filter_map(|remark| Some((remark.position.index?, remark))) {
            by_line.entry(line).or_default().push(remark);
        }
        Self { by_line, prefix }
    }

    pub fn text(&mut self, piece: &Piece) -> String {
        let mut marks: Vec<(Range<usize>, &Remark)> = Vec::new();
        for line in piece.lines().collect::<BTreeSet<_>>() {
            let Some(remarks) = self.by_line.get_mut(&line) else { continue };
            remarks
                .retain(|remark| bytes_of(remark, piece).map(|range| marks.push((range, remark))).is_none());
        }
        // Where marks overlap, the narrowest shows, and the others leave their numbers.
        marks.sort_by_key(|(range, remark)| (range.end, std::cmp::Reverse(range.start), remark.kind));
        let (mut out, mut done) = (String::new(), 0);
        for (range, remark) in marks {
            let start = range.start.max(done);
            let mark = match &piece.text[start..range.end] {
                "" => String::new(),
                text => format!("<mark class=\"{:?}\">{}</mark>", remark.kind, escape(text)),
            };
            out += &(escape(&piece.text[done..start]) + &linked(remark, self.prefix, "", &mark));
            done = range.end;
        }
        raised(&(out + &escape(&piece.text[done..])))
    }

    fn table(&mut self, grid: &Grid) -> String {
        let width = grid.iter().map(Vec::len).max().unwrap_or(1);
        let mut out = String::from("<div class=\"wide\"><table>\n");
        for (index, row) in grid.iter().enumerate() {
            out += "<tr>";
            for (column, piece) in row.iter().enumerate().filter(|(_, piece)| piece.merged == Merged::No) {
                let across =
                    row[column + 1..].iter().take_while(|piece| piece.merged == Merged::Left).count();
                let is_part =
                    |row: &&Vec<Piece>| row.get(column).is_some_and(|piece| piece.merged == Merged::Above);
                let down = grid[index + 1..].iter().take_while(is_part).count();
                let spans =
                    [("colspan", if row.len() == 1 { width } else { across + 1 }), ("rowspan", down + 1)];
                let spans: String = spans
                    .iter()
                    .filter(|(_, count)| *count > 1)
                    .map(|(name, count)| format!(" {name}=\"{count}\""))
                    .collect();
                out += &format!("<td{spans}>{}</td>", self.text(piece));
            }
            out += "</tr>\n";
        }
        out + "</table></div>\n"
    }

    pub fn block(&mut self, block: &Block) -> String {
        match block {
            Block::Prose(piece) if piece.text.is_empty() => String::new(),
            Block::Prose(piece) if piece.is_heading => {
                format!("<h3>{}</h3>\n", self.text(piece).trim_start_matches(['#', ' ']))
            }
            Block::Prose(piece) => format!("<p>{}</p>\n", self.text(piece)),
            Block::Table(grid) => self.table(grid),
        }
    }
}

/// The commonest raised text, as the original shows it.
fn raised(html: &str) -> String {
    html.replace("^(2)", "²").replace("^(3)", "³")
}

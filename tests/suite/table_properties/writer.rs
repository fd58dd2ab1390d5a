//! A device laid out as a grid of cells, and a grid saved as a file.

use super::columns::{Column, Content, chain_name, columns};
use super::device::{Device, Figure, Kind, Raise, Scope};
use super::style::{self, Chains, Format, Gain, Layout, Power, Style};
use crate::workbooks::oversized::xlsx;

#[derive(Debug, Clone, PartialEq)]
enum Cell {
    Text(String),
    MergedLeft,
    MergedUp,
}

type Grid = Vec<Vec<Cell>>;

pub struct Table {
    grid: Grid,
    /// Each figure that it prints.
    pub figures: Vec<Figure>,
}

struct Writer<'a> {
    device: &'a Device,
    style: &'a Style,
    raise: Option<Raise>,
    figures: Vec<Figure>,
}

fn joined(parts: &[&str]) -> Cell {
    Cell::Text(parts.iter().copied().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" "))
}

impl Writer<'_> {
    fn figure(&mut self, kind: Kind, scope: Scope) -> String {
        let figure = Figure(kind, scope);
        self.figures.push(figure);
        let db = self.raise.filter(|raise| raise.0 == figure).map_or(0.0, |raise| raise.1);
        self.style.number(self.device.value(figure, db))
    }

    fn cell(&mut self, column: &Column, row: Scope, count: usize) -> Cell {
        let (style, mode) = (self.style, row.mode.unwrap());
        let scope = Scope { spot: column.spot.or(row.spot), chain: column.chain.or(row.chain), ..row };
        let spot = self.device.spots[scope.spot.unwrap_or(0)];
        let opens_mode = row.spot.unwrap_or(0) == 0 && (row.chain == Some(0) || !self.has_chain_rows());
        // A text file would lose which rows a merged figure holds for.
        let merges_figures = style.merges_modes && style.format == Format::Xlsx;
        Cell::Text(match column.content {
            Content::Mode if style.merges_modes && !opens_mode => return Cell::MergedUp,
            Content::Mode => self.device.modes[mode].name.to_owned(),
            Content::Chain => chain_name(style, row.chain),
            Content::Channel => spot.channel.to_string(),
            Content::Mhz => style.number(spot.mhz),
            Content::ChannelAndMhz => format!("{}/{}", spot.channel, style.number(spot.mhz)),
            Content::Band => {
                format!("{}{}{}", spot.band.0, ["-", "~", " – "][style.variant % 3], spot.band.1)
            }
            Content::BandLow => spot.band.0.to_string(),
            Content::BandHigh => spot.band.1.to_string(),
            Content::Figure(kind @ (Kind::Gain | Kind::Duty | Kind::Distance)) if merges_figures => {
                if !opens_mode {
                    return Cell::MergedUp;
                }
                self.figure(kind, Scope { mode: row.mode, ..Scope::default() })
            }
            Content::Figure(kind) => self.figure(kind, scope),
            Content::Pair(left, sign, right) => self.figure(left, scope) + sign + &self.figure(right, scope),
            Content::Texts(texts) => texts[count % texts.len()].to_owned(),
        })
    }

    fn has_chain_rows(&self) -> bool {
        self.device.chains > 1 && self.style.has_chain_rows()
    }

    fn rows_of(&mut self, mode: usize, columns: &[Column]) -> Grid {
        let spots: Vec<_> = match self.style.layout {
            Layout::Across => vec![None],
            _ => (0..self.device.spots.len()).map(Some).collect(),
        };
        let chains: &[_] = match (self.has_chain_rows(), self.style.chains) {
            (false, _) => &[None],
            (true, Chains::RowsAndTotal | Chains::ColumnsAndTotal) => &[Some(0), Some(1), None],
            (true, _) => &[Some(0), Some(1)],
        };
        let scopes = spots.into_iter().flat_map(|spot| chains.iter().map(move |&chain| (spot, chain)));
        let row = |(count, (spot, chain))| {
            let scope = Scope { mode: Some(mode), spot, chain };
            columns.iter().map(|column| self.cell(column, scope, count + mode)).collect()
        };
        scopes.enumerate().map(row).collect()
    }

    fn header(&self, columns: &[Column]) -> Grid {
        let is_stacked = matches!(self.style.layout, Layout::Stacked | Layout::Across);
        let (mut upper, mut lower) = (Vec::new(), Vec::new());
        for (at, column) in columns.iter().enumerate() {
            let (heading, part, unit) = (&column.heading, &column.part, self.style.unit(column.unit));
            let is_shared =
                at > 0 && (&columns[at - 1].heading, columns[at - 1].unit) == (heading, column.unit);
            let (above, below) = match (is_stacked, part.is_empty()) {
                _ if column.continues => (Cell::MergedLeft, Cell::MergedLeft),
                (false, _) => (joined(&[heading, part, &unit]), Cell::MergedUp),
                (true, true) if unit.is_empty() => (joined(&[heading]), Cell::MergedUp),
                (true, true) => (joined(&[heading]), joined(&[&unit])),
                (true, false) if is_shared => (Cell::MergedLeft, joined(&[part])),
                (true, false) => (joined(&[heading, &unit]), joined(&[part])),
            };
            upper.push(above);
            lower.push(below);
        }
        if is_stacked { vec![upper, lower] } else { vec![upper] }
    }

    /// A line of `opening` words and the figures that hold for the whole table, if there are any.
    fn remark(&mut self, opening: style::Words, has_gain: bool, has_tolerance: bool) -> Option<Vec<Cell>> {
        let kinds = [(has_gain, Kind::Gain, ""), (has_tolerance, Kind::Tolerance, "±")];
        let stated = kinds.into_iter().filter(|(is_here, ..)| *is_here).map(|(_, kind, sign)| {
            let (words, unit) = style::heading(kind);
            let link = [" ", " = ", ": "][self.style.variant % 3];
            format!("{}{link}{sign}{} {unit}", self.style.say(words), self.figure(kind, Scope::default()))
        });
        let stated = stated.collect::<Vec<_>>().join(", ");
        (!stated.is_empty()).then(|| vec![Cell::Text(format!("{}: {stated}", self.style.say(opening)))])
    }

    fn body(&mut self) -> Grid {
        let mut columns = columns(self.style, self.device);
        let mut grid =
            if self.style.layout == Layout::TablePerMode { Vec::new() } else { self.header(&columns) };
        for (at, mode) in self.device.modes.iter().enumerate() {
            let mut name = vec![Cell::MergedLeft; columns.len()];
            name[0] = joined(&[mode.name]);
            match self.style.layout {
                Layout::SubHeadings => grid.push(name),
                Layout::TablePerMode => {
                    // Each table has its own order of columns.
                    if at > 0 && columns.last().is_some_and(|last| last.part.is_empty() && !last.continues) {
                        columns.rotate_right(1);
                    }
                    grid.extend([Vec::new(), name]);
                    grid.extend(self.header(&columns));
                }
                _ => {}
            }
            grid.extend(self.rows_of(at, &columns));
        }
        if self.style.layout == Layout::Transposed { transposed(&grid) } else { grid }
    }
}

fn transposed(grid: &Grid) -> Grid {
    let turned = |cell: &Cell| match cell {
        Cell::MergedLeft => Cell::MergedUp,
        Cell::MergedUp => Cell::MergedLeft,
        Cell::Text(_) => cell.clone(),
    };
    (0..grid[0].len()).map(|at| grid.iter().map(|row| turned(&row[at])).collect()).collect()
}

impl Table {
    pub fn new(device: &Device, style: &Style, raise: Option<Raise>) -> Self {
        let mut writer = Writer { device, style, raise, figures: Vec::new() };
        let title =
            writer.remark(style::TITLE, style.gain == Gain::Title, style.power == Power::ToleranceInTitle);
        let footnote = writer.remark(
            style::NOTE,
            style.gain == Gain::Footnote,
            style.power == Power::ToleranceInFootnote,
        );
        let grid = title.into_iter().chain(writer.body()).chain(footnote).collect();
        Self { grid, figures: writer.figures }
    }

    /// With `marks` for the merged cells.
    pub fn delimited(&self, delimiter: &str, marks: [&str; 2]) -> String {
        let width = self.grid.iter().map(Vec::len).max().unwrap();
        let text = |cell: Option<&Cell>| match cell {
            Some(Cell::Text(text)) if text.contains(delimiter) => format!("\"{text}\""),
            Some(Cell::Text(text)) => text.clone(),
            Some(Cell::MergedLeft) => marks[0].to_owned(),
            Some(Cell::MergedUp) => marks[1].to_owned(),
            None => String::new(),
        };
        let line =
            |row: &Vec<Cell>| (0..width).map(|at| text(row.get(at))).collect::<Vec<_>>().join(delimiter);
        self.grid.iter().map(|row| line(row) + "\n").collect()
    }

    fn workbook(&self) -> Vec<u8> {
        let name = |row: usize, column: usize| {
            let letter = |at: usize| char::from(b'A' + (at % 26) as u8);
            let first = (column / 26).checked_sub(1).map(letter);
            format!("{}{}{}", String::from_iter(first), letter(column), row + 1)
        };
        let (mut rows, mut merges) = (String::new(), String::new());
        for (y, row) in self.grid.iter().enumerate() {
            rows += &format!("<row r='{}'>", y + 1);
            for (x, cell) in row.iter().enumerate() {
                let (Cell::Text(text), at) = (cell, name(y, x)) else { continue };
                rows += &match text.parse::<f64>() {
                    Ok(_) => format!("<c r='{at}'><v>{text}</v></c>"),
                    Err(_) => format!("<c r='{at}' t='inlineStr'><is><t>{text}</t></is></c>"),
                };
                let right = row[x + 1..].iter().take_while(|cell| **cell == Cell::MergedLeft).count();
                let down =
                    self.grid[y + 1..].iter().take_while(|row| row.get(x) == Some(&Cell::MergedUp)).count();
                if right + down > 0 {
                    merges += &format!("<mergeCell ref='{at}:{}'/>", name(y + down, x + right));
                }
            }
            rows += "</row>";
        }
        xlsx(&rows, &format!("<mergeCells>{merges}</mergeCells>"), "")
    }

    /// A name and the content.
    pub fn file(&self, format: Format) -> (&'static str, Vec<u8>) {
        let text = |delimiter| self.delimited(delimiter, ["", ""]).into_bytes();
        match format {
            Format::Comma => ("t.csv", text(",")),
            Format::Semicolon => ("t.csv", text(";")),
            Format::Tab => ("t.tsv", text("\t")),
            Format::Xlsx => ("t.xlsx", self.workbook()),
        }
    }
}

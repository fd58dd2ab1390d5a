//! ODS workbooks (OpenDocument).

mod styles;

use super::Refusal;
use super::archive::Archive;
use super::grid::{Book, Style, Value};
use super::number_format::{DATE, NumberFormat};
use super::position::Position;
use super::rich_text::{Font, RichText};
use super::xml::{Item, Tag, walk};
use crate::input::limits::MAX_COLUMNS;
use std::rc::Rc;
use styles::Styles;

pub const CONTENT: &str = "content.xml";

/// `of:=SUM([.A1:.B1];2)` as `SUM(A1:B1,2)`.
fn plain_formula(formula: &str) -> String {
    let body = formula.split_once('=').map_or(formula, |(_, body)| body);
    body.replace("[.", "").replace(":.", ":").replace(['[', ']'], "").replace(';', ",")
}

fn count(tag: Tag, name: &str) -> u32 {
    tag.number::<u64>(name).map_or(1, |count| u32::try_from(count).unwrap_or(u32::MAX).max(1))
}

fn is_hidden(tag: Tag) -> bool {
    tag.get("visibility").is_some_and(|visibility| visibility != "visible")
}

/// A cell, or a run of equal ones.
#[derive(Default)]
struct Run {
    column: u32,
    repeats: u32,
    /// The further rows and columns that it is merged with.
    span: Position,
    /// Empty where the paragraphs give the value.
    value: Value,
    style: Option<Style>,
    text: RichText,
    comment: RichText,
}

impl Run {
    fn new(tag: Tag, column: u32, mut style: Option<Style>) -> Self {
        let kind = tag.text("value-type");
        let number = tag.number("value").filter(|number: &f64| number.is_finite() && kind != "string");
        let value = match (kind.as_str(), tag.get("formula")) {
            ("date" | "time", _) => Value::Text(RichText::plain(DATE)),
            ("boolean", _) => Value::Text(RichText::plain(tag.text("boolean-value"))),
            ("string", _) => Value::Text(RichText::plain(tag.text("string-value"))),
            (_, Some(formula)) => Value::formula(plain_formula(&formula), number, false),
            _ => number.map_or(Value::Empty, Value::Number),
        };
        if kind == "percentage" && !style.as_ref().is_some_and(|style| style.format.show(1.0).contains('%')) {
            style.get_or_insert_default().format = Rc::new(NumberFormat::parse("0%"));
        }
        let span = (count(tag, "number-rows-spanned") - 1, count(tag, "number-columns-spanned") - 1);
        Self { column, repeats: count(tag, "number-columns-repeated"), span, value, style, ..Self::default() }
    }

    fn is_told_by_its_paragraphs(&self) -> bool {
        match &self.value {
            // A formula that gave the empty text is saved with no value, but with a paragraph.
            Value::Formula { text, saved: None } => text.contains("\"\"") && self.text.text == "\n",
            Value::Text(_) if self.text.is_struck => true,
            value => value.is_empty(),
        }
    }

    fn write(&self, row: u32, book: &mut Book) -> Result<(), Refusal> {
        for column in (0..self.repeats).map(|offset| self.column.saturating_add(offset)) {
            book.set((row, column), self.value.clone(), self.style.as_ref())?;
            book.comment((row, column), &self.comment.text)?;
            if self.span != (0, 0) {
                book.merge(
                    (row, column),
                    (row.saturating_add(self.span.0), column.saturating_add(self.span.1)),
                )?;
            }
        }
        Ok(())
    }
}

/// The sheet being read.
#[derive(Default)]
struct Table {
    at: Position,
    row_repeats: u32,
    row_style: Option<String>,
    columns_listed: u32,
    column_styles: Vec<Rc<str>>,
    /// Those of the open row that hold something.
    runs: Vec<Run>,
    cell: Option<Run>,
    /// One for each open paragraph and span.
    fonts: Vec<Font>,
    is_in_comment: bool,
}

impl Table {
    fn list_columns(&mut self, tag: Tag, book: &mut Book) {
        let first = self.columns_listed;
        self.columns_listed = first.saturating_add(count(tag, "number-columns-repeated"));
        let style = tag.text("default-cell-style-name").into();
        self.column_styles.resize((self.columns_listed as usize).min(MAX_COLUMNS), style);
        if is_hidden(tag) {
            book.hide_columns(first, self.columns_listed - 1);
        }
    }

    fn end_cell(&mut self) -> Result<(), Refusal> {
        let Some(mut run) = self.cell.take() else { return Ok(()) };
        self.at.1 = self.at.1.saturating_add(run.repeats);
        if run.is_told_by_its_paragraphs() {
            run.value = Value::Text(std::mem::take(&mut run.text));
        }
        if !run.value.is_empty() || !run.comment.text.trim().is_empty() {
            self.runs.push(run);
        }
        if self.runs.len() > MAX_COLUMNS { Err(Refusal::TooManyCells) } else { Ok(()) }
    }

    /// Empty rows repeat to the end of the sheet, and cost nothing. The book limits the others.
    fn end_row(&mut self, book: &mut Book) -> Result<(), Refusal> {
        for run in self.runs.drain(..) {
            (0..self.row_repeats).try_for_each(|offset| run.write(self.at.0.saturating_add(offset), book))?;
        }
        self.at = (self.at.0.saturating_add(self.row_repeats), 0);
        Ok(())
    }

    fn push_text(&mut self, text: &str, font: Font) {
        if let Some(run) = &mut self.cell {
            if self.is_in_comment { &mut run.comment } else { &mut run.text }.push(text, font);
        }
    }

    fn visit(&mut self, item: Item, styles: &Styles, book: &mut Book) -> Result<(), Refusal> {
        match (item, self.fonts.last().copied()) {
            (Item::Open("table-column", tag), _) => self.list_columns(tag, book),
            (Item::Open("table-row", tag), _) => {
                self.row_repeats = count(tag, "number-rows-repeated");
                self.row_style = tag.get("default-cell-style-name").map(Into::into);
                if is_hidden(tag) {
                    book.hide_rows(self.at.0, self.at.0.saturating_add(self.row_repeats - 1));
                }
            }
            (Item::Close("table-row"), _) => self.end_row(book)?,
            (Item::Open("table-cell" | "covered-table-cell", tag), _) => {
                let (own, column) = (tag.get("style-name"), self.column_styles.get(self.at.1 as usize));
                let name = own.as_deref().or(self.row_style.as_deref()).or(column.map(|name| &**name));
                self.cell = Some(Run::new(tag, self.at.1, name.and_then(|name| styles.of_cell(name))));
            }
            (Item::Close("table-cell" | "covered-table-cell"), _) => self.end_cell()?,
            (Item::Open("annotation", _), _) => self.is_in_comment = true,
            (Item::Close("annotation"), _) => self.is_in_comment = false,
            (Item::Open("p" | "h", _), _) => self.fonts.push(Font::default()),
            (Item::Open("span", tag), outer) => {
                let own = styles.get(&tag.text("style-name")).map(|style| style.font);
                self.fonts.push(own.filter(|font| *font != Font::default()).or(outer).unwrap_or_default());
            }
            (Item::Close(name @ ("p" | "h" | "span")), _) => {
                self.fonts.pop();
                self.push_text(if name == "span" { "" } else { "\n" }, Font::default());
            }
            (Item::Open("s" | "tab", _), Some(font)) => self.push_text(" ", font),
            (Item::Open("line-break", _), Some(font)) => self.push_text("\n", font),
            (Item::Text(text), Some(font)) => self.push_text(text, font),
            _ => {}
        }
        Ok(())
    }
}

pub fn read(archive: &mut Archive, book: &mut Book) -> Result<(), Refusal> {
    let (mut styles, mut table, mut is_spreadsheet) = (Styles::default(), None::<Table>, false);
    walk(&archive.text("styles.xml")?, |item| styles.visit(item))?;
    // A chart or a link may hold a table of its own.
    let mut depth = 0_usize;
    walk(&archive.text(CONTENT)?, |item| {
        match item {
            Item::Open("spreadsheet", _) => is_spreadsheet = true,
            _ if !is_spreadsheet => styles.visit(item)?,
            Item::Open("table", tag) if depth == 0 => {
                let is_hidden = styles.get(&tag.text("style-name")).is_some_and(|style| style.is_hidden);
                (depth, table) = (1, book.start_sheet(&tag.text("name"), is_hidden)?.then(Table::default));
            }
            Item::Open("table" | "dde-links", _) => depth += 1,
            Item::Close("table" | "dde-links") => {
                depth = depth.saturating_sub(1);
                table.take_if(|_| depth == 0).map_or(Ok(()), |_| book.end_sheet())?;
            }
            _ if depth == 1 => table.as_mut().map_or(Ok(()), |table| table.visit(item, &styles, book))?,
            _ => {}
        }
        Ok(())
    })?;
    if is_spreadsheet { Ok(()) } else { Err(Refusal::Damaged) }
}

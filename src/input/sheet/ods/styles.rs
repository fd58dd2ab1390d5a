//! What the named styles of an ODS workbook say of number formats, fonts and hidden sheets.

use crate::input::limits::MAX_CELLS;
use crate::input::sheet::Refusal;
use crate::input::sheet::grid::Style;
use crate::input::sheet::number_format::NumberFormat;
use crate::input::sheet::rich_text::Font;
use crate::input::sheet::xml::{Item, Tag};
use std::collections::HashMap;
use std::rc::Rc;

const MAX_STYLES: usize = MAX_CELLS / 6;

#[derive(Clone, Default)]
pub struct Named {
    format: String,
    pub font: Font,
    pub is_hidden: bool,
}

/// A data style, as the sections of a format code.
#[derive(Default)]
struct DataStyle {
    name: String,
    conditional: String,
    own: String,
    is_percent: bool,
    is_in_text: bool,
}

#[derive(Default)]
pub struct Styles {
    named: HashMap<String, Named>,
    formats: HashMap<String, (String, Rc<NumberFormat>)>,
    open: Option<(String, Named)>,
    open_data: Option<DataStyle>,
}

impl Styles {
    pub fn get(&self, name: &str) -> Option<&Named> {
        self.named.get(name)
    }

    pub fn of_cell(&self, name: &str) -> Option<Style> {
        let named = self.get(name)?;
        let format = self.formats.get(&named.format).map(|(_, format)| format.clone()).unwrap_or_default();
        Some(Style { format, is_struck: named.font.is_struck })
    }

    fn start(&mut self, tag: Tag) {
        let mut style = self.get(&tag.text("parent-style-name")).cloned().unwrap_or_default();
        if let Some(format) = tag.get("data-style-name") {
            style.format = format.chars().take(100).collect();
        }
        self.open = Some((tag.text("name"), style));
    }

    fn visit_data(&mut self, item: Item) {
        let Some(data) = &mut self.open_data else { return };
        match item {
            Item::Open("number" | "scientific-number" | "fraction", tag) => {
                let factor = tag.number("display-factor").unwrap_or(1_u64).max(1);
                data.own.extend(["0", &",".repeat(factor.ilog10() as usize / 3)]);
            }
            Item::Open("text", _) => data.is_in_text = true,
            Item::Close("text") => data.is_in_text = false,
            Item::Text(text) if data.is_in_text => {
                for c in text.chars() {
                    data.own.extend((c != '%' || !data.is_percent).then_some('\\').into_iter().chain([c]));
                }
            }
            Item::Open("map", tag) if data.conditional.len() < 255 => {
                if let Some((code, _)) = self.formats.get(&tag.text("apply-style-name")) {
                    let condition = tag.text("condition").replace("value()", "");
                    data.conditional += &format!("[{condition}]{code};");
                }
            }
            Item::Close("number-style" | "percentage-style") => {
                let code: String = data.conditional.chars().chain(data.own.chars()).take(255).collect();
                let format = Rc::new(NumberFormat::parse(&code));
                self.formats.insert(std::mem::take(&mut data.name), (code, format));
                self.open_data = None;
            }
            _ => {}
        }
    }

    pub fn visit(&mut self, item: Item) -> Result<(), Refusal> {
        match (item, &mut self.open) {
            (Item::Open(kind @ ("number-style" | "percentage-style"), tag), _) => {
                let is_percent = kind == "percentage-style";
                self.open_data =
                    Some(DataStyle { name: tag.text("name"), is_percent, ..DataStyle::default() });
            }
            (Item::Open("style", tag), _) => self.start(tag),
            (Item::Close("style"), open) => self.named.extend(open.take()),
            (Item::Open("table-properties", tag), Some((_, style))) => {
                style.is_hidden = tag.flag("display") == Some(false)
            }
            (Item::Open("text-properties", tag), Some((_, style))) => {
                // LibreOffice gives a span the type alone.
                let lines = ["text-line-through-style", "text-line-through-type"].map(|name| tag.get(name));
                if lines.iter().any(Option::is_some) {
                    style.font.is_struck = lines.iter().flatten().any(|line| *line != "none");
                }
                let position = tag.text("text-position");
                let height = position.split('%').next().and_then(|height| height.parse::<f64>().ok());
                style.font.is_raised =
                    position.starts_with("super") || height.is_some_and(|height| height > 0.0);
            }
            _ => self.visit_data(item),
        }
        if self.named.len() + self.formats.len() > MAX_STYLES { Err(Refusal::TooManyCells) } else { Ok(()) }
    }
}

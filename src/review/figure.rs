//! What a review says of one printed figure, and of a fault that is not arithmetic.

use super::read::{Area, Document, Spot, Unread};
use super::transcript::Mention;
use crate::diagnostic::Severity;
use serde::{Serialize, Serializer};

/// Why a figure of a `diff` is unread.
pub const ONLY_ORIGINAL: &str = "it is in the original only";
pub const ONLY_INPUT: &str = "it is in the input only";

/// In the order in which a reader wants them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Differs,
    Unread,
    Match,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Computed {
    Number(f64),
    Word(String),
}

#[derive(Debug, Clone, Copy, Default, Serialize)]
pub struct Position {
    pub page: Option<u32>,
    pub line: Option<u32>,
    #[serde(rename = "box", serialize_with = "box_only")]
    pub area: Option<Area>,
    /// An index into the document's lines.
    #[serde(skip)]
    pub index: Option<usize>,
    /// A text of one page is not worth a page number.
    #[serde(skip)]
    has_pages: bool,
}

fn box_only<S: Serializer>(area: &Option<Area>, serializer: S) -> Result<S::Ok, S::Error> {
    match area {
        Some(Area::Box(edges)) => {
            edges.map(|edge| (f64::from(edge) * 100.0).round() / 100.0).serialize(serializer)
        }
        _ => serializer.serialize_none(),
    }
}

impl Position {
    pub fn new(document: &Document, spot: Spot) -> Self {
        document.lines.get(spot.line).map_or_else(Self::default, |line| Self {
            page: line.page,
            line: Some(line.number),
            area: spot.area,
            index: Some(spot.line),
            has_pages: document.has_pages,
        })
    }
}

impl std::fmt::Display for Position {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match (self.page.filter(|_| self.has_pages), self.line) {
            (Some(page), Some(line)) => write!(f, "page {page}, line {line}"),
            (Some(page), None) => write!(f, "page {page}"),
            (None, Some(line)) => write!(f, "line {line}"),
            _ => Ok(()),
        }
    }
}

#[derive(Debug, Clone, Serialize)]
pub struct Figure {
    pub radio: Option<String>,
    pub mode: Option<String>,
    pub rules: Option<String>,
    pub method: Option<String>,
    /// The printed figures that it was recomputed from, by quantity.
    pub inputs: serde_json::Map<String, serde_json::Value>,
    pub quantity: &'static str,
    pub printed: Option<String>,
    pub computed: Option<Computed>,
    pub unit: String,
    pub status: Status,
    pub cause: Option<String>,
    pub verdict_changes: Option<bool>,
    /// The inputs that the report does not state, and that were taken because they fit.
    pub assumed: serde_json::Map<String, serde_json::Value>,
    /// Our formula with its numbers, for a figure that differs.
    pub working: Option<String>,
    #[serde(flatten)]
    pub position: Position,
}

impl Figure {
    pub fn new(quantity: &'static str, status: Status) -> Self {
        Self {
            radio: None,
            mode: None,
            rules: None,
            method: None,
            inputs: serde_json::Map::new(),
            quantity,
            printed: None,
            computed: None,
            unit: String::new(),
            status,
            cause: None,
            verdict_changes: None,
            assumed: serde_json::Map::new(),
            working: None,
            position: Position::default(),
        }
    }

    /// `computed` is in the base unit.
    pub fn of(mention: &Mention, document: &Document, status: Status, computed: Option<f64>) -> Self {
        let offset = mention.base() - mention.unit.to_base(mention.number.value);
        let computed =
            computed.map(|base| mention.unit.express(base - offset)).filter(|number| number.is_finite());
        Self {
            printed: Some(mention.printed()),
            computed: computed.map(Computed::Number),
            unit: mention.unit.symbol.replace('²', "2"),
            position: Position::new(document, mention.spot()),
            ..Self::new(mention.quantity(), status)
        }
    }

    pub fn of_unread(document: &Document, unread: &Unread) -> Self {
        let (page, area) = (unread.page, unread.area);
        let position = match unread.line {
            Some(line) => Position::new(document, Spot { line, area }),
            None => Position { page, area, has_pages: true, ..Position::default() },
        };
        Self { cause: Some(unread.reason.to_owned()), position, ..Self::new("page", Status::Unread) }
    }

    /// Whether a report concludes from it, as it does not from a conversion or a limit.
    pub fn is_result(&self) -> bool {
        matches!(self.quantity, "value" | "sum" | "min_distance" | "max_gain")
    }

    /// The name of its source, as a report would give it.
    pub fn source(&self) -> String {
        match (&self.radio, &self.mode) {
            (Some(radio), Some(mode)) if radio != mode && !mode.starts_with(&format!("{radio} ")) => {
                format!("{radio}, {mode}")
            }
            (radio, mode) => mode.as_ref().or(radio.as_ref()).cloned().unwrap_or_default(),
        }
    }
}

#[derive(Debug, Clone, Serialize)]
pub struct Finding {
    pub code: &'static str,
    pub severity: Severity,
    pub message: String,
    pub hint: &'static str,
    #[serde(flatten)]
    pub position: Position,
}

impl Finding {
    pub fn is_note(&self) -> bool {
        self.severity == Severity::Note
    }
}

//! A figure found in a document, with what it is taken to be.

use super::expression::Worked;
use super::label::{Label, Role, Stage};
use super::measure::{Kind, Measure};
use super::token::Printed;
use super::topic::Topic;
use crate::review::read::Spot;
use crate::review::span::Span;
use crate::tables::Word;
use crate::units::Band;
use std::rc::Rc;

/// Headings that beside inputs name the separation, and among margins a result. Under the first that is the
/// advised distance. Under the second, which format 1's templates have, it may be the formula's own.
pub(super) const LEAST_DISTANCE: [&str; 2] = ["min separation distance", "min distance"];
/// The edges of the rules' own ranges, in MHz, which most reports quote.
const QUOTED_EDGES: [f64; 15] = [
    0.1, 0.3, 1.34, 10.0, 20.0, 30.0, 48.0, 100.0, 300.0, 1000.0, 1500.0, 6000.0, 10_000.0, 100_000.0,
    300_000.0,
];

/// The plateau of the SAR-based threshold, in mW, which reports quote as an ERP.
const QUOTED_ERP: f64 = 3060.0;

/// A mention's position in `Transcript::mentions`, which is its order in the document.
pub type Id = usize;

#[derive(Debug, Clone)]
pub struct Mention {
    pub number: Printed,
    pub unit: Measure,
    /// A second unit that the label allows, as where a gain may be in dBi or numeric.
    pub or_unit: Option<Measure>,
    pub role: Role,
    pub label: Rc<Label>,
    pub topic: Rc<Topic>,
    /// Its place in its row, the same for every row of a table.
    pub column: usize,
    /// The top of a range.
    pub upper: Option<Printed>,
    /// The expression that it is given as the result of.
    pub worked: Option<Rc<Worked>>,
    pub in_table: bool,
    /// It is set out as a figure, in a table or after `=` or a label, and not mentioned in passing.
    pub stated: bool,
    /// It restates the mention before it in another unit.
    pub restates: bool,
    /// It is an operand, or is repeated from a merged cell or a heading: an input, never a result.
    pub given: bool,
    /// The text says that something is under it, or else above it.
    pub says_under: Option<bool>,
}

impl Mention {
    pub fn new(number: &Printed, unit: Measure, role: Role, label: &Rc<Label>) -> Self {
        let mut mention = Self {
            number: number.clone(),
            unit,
            or_unit: None,
            role,
            label: label.clone(),
            topic: Rc::default(),
            column: 0,
            upper: None,
            worked: None,
            in_table: false,
            stated: false,
            restates: false,
            given: false,
            says_under: None,
        };
        // A dash before a figure that cannot be negative is punctuation.
        if !unit.is_level() && number.value < 0.0 && role != Role::Step {
            mention.number.value = -number.value;
        }
        // No report here means terahertz.
        if unit == Measure::GHZ && number.value > 330.0 {
            mention.unit = Measure::MHZ;
        }
        mention
    }

    pub fn spot(&self) -> Spot {
        self.number.spot
    }

    pub fn line(&self) -> usize {
        self.number.spot.line
    }

    /// Whether a figure in prose merely quotes a rule.
    pub fn is_quoted(&self) -> bool {
        match self.role {
            _ if self.in_table || self.given => false,
            Role::Frequency => {
                self.band().high.mhz() > 2.6 * self.base()
                    || QUOTED_EDGES.contains(&self.band().low.mhz())
                    || self.says_under.is_some() && self.upper.is_none()
            }
            Role::Power(_) => self.unit == Measure::MW && self.number.value == QUOTED_ERP,
            Role::Distance => self.says_under == Some(true) && self.base() > 0.5 && self.base() < 20.0,
            Role::Gain => {
                self.number.value == 2.15 && !self.stated
                    || self.label.is_empty() && (self.number.value == 2.15 || self.unit.symbol == "dBd")
                    || self.label.ends_with(&[Word::Above])
                    || self.says_under == Some(false)
            }
            _ => false,
        }
    }

    /// A limit in whole watts or whole dBm is more likely the radio service's than a threshold.
    pub fn is_service_limit(&self) -> bool {
        let is_round =
            self.unit.is_level() && self.number.value.fract() == 0.0 || (self.base() / 125.0).fract() == 0.0;
        is_round && !self.label.has(&[Word::Exemption])
    }

    /// A frequency such as 5 GHz may only be the name of a band.
    pub fn is_vague(&self) -> bool {
        self.unit == Measure::GHZ && self.upper.is_none() && self.number.digits() < 3
    }

    pub fn kind(&self) -> Kind {
        self.unit.kind
    }

    pub fn stage(&self) -> Option<Stage> {
        if let Role::Power(stage) = self.role { Some(stage) } else { None }
    }

    /// Its value in the base unit. A tolerance, loss or duty cycle is the factor that it stands for.
    pub fn base(&self) -> f64 {
        self.to_base(Span::exact(self.number.value)).mid
    }

    pub fn to_base(&self, printed: Span) -> Span {
        let offset = if self.role == Role::Tolerance && !self.unit.is_level() { 1.0 } else { 0.0 };
        printed.map(|value| offset + self.unit.to_base(value))
    }

    /// The values, in its own unit, that round to it.
    pub fn rounding(&self) -> Span {
        Span::around(self.number.value, self.number.half)
    }

    pub fn band(&self) -> Band {
        let low = self.base();
        let high =
            self.upper.as_ref().map_or(low, |upper| upper.unit.unwrap_or(self.unit).to_base(upper.value));
        let clean = |mhz: f64| (mhz * 1e9).round() / 1e9;
        Band::mhz(clean(low), clean(high.max(low)))
    }

    /// A least distance that is also one at which its method may be used, as our table of margins gives it.
    pub fn is_advised_distance(&self) -> bool {
        self.role == Role::LeastDistance && self.in_table && self.label.is(LEAST_DISTANCE[0])
    }

    /// As printed, with the top of a range.
    pub fn printed(&self) -> String {
        match &self.upper {
            Some(upper) => format!("{}-{}", self.number.text, upper.text),
            None => self.number.text.clone(),
        }
    }

    pub fn with_unit(&self) -> String {
        format!("{} {}", self.printed(), self.unit.symbol).trim_end().to_owned()
    }

    /// What JSON calls this kind of figure.
    pub fn quantity(&self) -> &'static str {
        match self.role {
            Role::Frequency => "frequency",
            Role::Distance => "distance",
            Role::Gain => "gain",
            Role::Tolerance => "tolerance",
            Role::Duty => "duty_cycle",
            Role::Loss => "cable_loss",
            Role::Offset => "offset",
            Role::Chains => "chains",
            Role::FieldStrength => "field_strength",
            Role::Power(Stage::Measured) => "measured",
            Role::Power(Stage::TuneUp) => "tune_up",
            Role::Power(Stage::Average) => "conducted",
            Role::Power(Stage::Eirp) => "eirp",
            Role::Power(Stage::Erp) => "erp",
            Role::Power(_) => "power",
            Role::Value => "value",
            Role::Limit | Role::Bound => "limit",
            Role::Ratio => "ratio",
            Role::Sum => "sum",
            Role::Margin => "margin",
            Role::LeastDistance => "min_distance",
            Role::GreatestGain => "max_gain",
            Role::GreatestPower => "max_power",
            Role::Step => "step",
            Role::Unknown => "other",
        }
    }
}

//! A figure found in a document, with what it is taken to be.

use super::expression::Worked;
use super::label::{Label, Role, Stage};
use super::measure::{Kind, Measure};
use super::token::Printed;
use crate::review::span::Span;
use crate::units::Band;
use std::rc::Rc;

/// The heading "Min. distance". Beside inputs it names the separation, and among margins a result.
pub(super) const ADVISED_DISTANCE: &str = "mindistance";

/// A mention's position in `Scan::mentions`, which is its order in the document.
pub type Id = usize;

#[derive(Debug, Clone)]
pub struct Mention {
    pub number: Printed,
    pub unit: Measure,
    /// A second unit that the label allows, as where a gain may be in dBi or numeric.
    pub or_unit: Option<Measure>,
    pub role: Role,
    pub label: Rc<Label>,
    pub line: usize,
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
    /// It follows a sign such as `<`.
    pub bound: bool,
}

impl Mention {
    pub fn new(number: &Printed, unit: Measure, role: Role, label: &Rc<Label>, line: usize) -> Self {
        let mut mention = Self {
            number: number.clone(),
            unit,
            or_unit: None,
            role,
            label: label.clone(),
            line,
            upper: None,
            worked: None,
            in_table: false,
            stated: false,
            restates: false,
            given: false,
            bound: false,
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
        self.role == Role::LeastDistance && self.in_table && self.label.is(ADVISED_DISTANCE)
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
            Role::Limit => "limit",
            Role::Ratio => "ratio",
            Role::Sum => "sum",
            Role::Margin => "margin",
            Role::LeastDistance => "min_distance",
            Role::GreatestGain => "max_gain",
            Role::GreatestPower => "max_power",
            Role::Step => "step",
        }
    }
}

//! What a report states of one dish.

use crate::review::read::Spot;
use crate::review::span::Span;
use crate::review::transcript::{Measure, Printed};
use crate::rules::aperture::Region;
use crate::rules::{Conditions, DEFAULT_RULES, Population, RuleSet};
use crate::units::Band;

#[derive(Debug, Clone)]
pub struct Number {
    pub printed: Printed,
    pub unit: Measure,
}

impl Number {
    pub fn base(&self) -> f64 {
        self.unit.to_base(self.printed.value)
    }

    /// What it may have been rounded from, in the base unit.
    pub fn rounding(&self) -> Span {
        Span::around(self.printed.value, self.printed.half).map(|value| self.unit.to_base(value))
    }

    /// The same for an input, where a whole number or a single digit is as declared.
    pub fn as_input(&self) -> Span {
        let is_declared = self.printed.is_whole() || self.printed.digits() < 2 && !self.unit.is_level();
        if is_declared { Span::exact(self.base()) } else { self.rounding() }
    }

    pub fn with_unit(&self) -> String {
        format!("{} {}", self.printed.value, self.unit.symbol).trim_end().to_owned()
    }
}

/// What a printed figure claims to be.
#[derive(Debug, Clone, PartialEq)]
pub enum What {
    /// The density at the separation distance.
    OnAxis,
    Limit,
    Ratio,
    Highest(Region),
    Edge(Region),
    LimitFor(Population),
    DistanceFor(Population),
    Margin,
    LeastDistance,
    GreatestPower,
    FeedPower,
    Wavelength,
    NumericGain,
    /// A line of the worked calculation, by its name.
    Step(String),
    /// A density of no region that we know.
    Unplaced,
}

/// Words that say that a limit is met, or that it is not.
#[derive(Debug, Clone)]
pub struct Said {
    /// With none, it is the verdict at the separation distance.
    pub about: Option<(Region, Population)>,
    pub passes: bool,
    pub text: String,
    pub spot: Spot,
}

#[derive(Debug, Clone)]
pub struct Station {
    pub name: String,
    pub is_ours: bool,
    pub rules: &'static RuleSet,
    pub conditions: Conditions,
    /// Our own reports give ranges, and a filing gives `frequency`.
    pub bands: Vec<Band>,
    pub frequency: Option<Number>,
    pub diameter: Option<Number>,
    pub feed_diameter: Option<Number>,
    pub gain: Option<Number>,
    pub efficiency: Option<Number>,
    /// Before `duty_cycle` and `loss`.
    pub power: Option<Number>,
    pub duty_cycle: Option<Number>,
    pub loss: Option<Number>,
    pub distance: Option<Number>,
    pub claims: Vec<(What, Number)>,
    pub verdicts: Vec<Said>,
}

impl Station {
    pub fn new(name: String) -> Self {
        Self {
            name,
            is_ours: false,
            rules: DEFAULT_RULES,
            conditions: Conditions::default(),
            bands: Vec::new(),
            frequency: None,
            diameter: None,
            feed_diameter: None,
            gain: None,
            efficiency: None,
            power: None,
            duty_cycle: None,
            loss: None,
            distance: None,
            claims: Vec::new(),
            verdicts: Vec::new(),
        }
    }

    pub fn claimed(&self, what: &What) -> Option<&Number> {
        self.claims.iter().find(|(own, _)| own == what).map(|(_, number)| number)
    }

    /// As an item of a device file's `radios`. What is needed and was not found is a comment.
    pub fn as_radio(&self) -> String {
        let stated = |number: &Option<Number>| number.as_ref().map(Number::with_unit);
        let bands: Vec<String> = self.bands.iter().map(|band| format!("{band} MHz")).collect();
        let frequency = if bands.is_empty() { stated(&self.frequency) } else { Some(bands.join("; ")) };
        let needed = [
            ("frequency", frequency),
            ("power", stated(&self.power)),
            ("gain", stated(&self.gain)),
            ("distance", stated(&self.distance)),
        ];
        let mut out = format!("  - name: {}\n", serde_json::Value::from(&*self.name));
        out.extend(needed.map(|(key, value)| match value {
            Some(value) => format!("    {key}: {value}\n"),
            None => format!("    # {key}: not found in the report\n"),
        }));
        let line = |(key, number): (&str, _)| Some(format!("    {key}: {}\n", stated(number)?));
        out.extend(
            [("duty_cycle", &self.duty_cycle), ("cable_loss", &self.loss)].into_iter().filter_map(line),
        );
        out += "    dish:\n";
        let dish = [
            ("  diameter", &self.diameter),
            ("  efficiency", &self.efficiency),
            ("  feed_diameter", &self.feed_diameter),
        ];
        out.extend(dish.into_iter().filter_map(line));
        out
    }
}

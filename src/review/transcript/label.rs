//! What a figure is, from its unit and the words of its heading or label.

use super::measure::{Kind, Measure};
use super::token::{self, Token};
use crate::tables::Word::{self, *};
use crate::tables::{Words, respelt};

/// How far a power has come on its way from the test bench to the comparison.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Stage {
    Measured,
    /// The label does not say.
    Plain,
    Nominal,
    TuneUp,
    Average,
    Eirp,
    Erp,
    Compared,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    Frequency,
    Distance,
    Gain,
    Tolerance,
    Duty,
    Loss,
    /// Something else in dB, such as an array's gain.
    Offset,
    Chains,
    FieldStrength,
    Power(Stage),
    Value,
    Limit,
    Ratio,
    Sum,
    /// What a ratio or a sum is compared with.
    Bound,
    Margin,
    LeastDistance,
    GreatestGain,
    GreatestPower,
    /// A step of a worked calculation, of which only the arithmetic can be checked.
    Step,
    Unknown,
}

impl Role {
    /// It says where a source just passes.
    pub fn is_margin(self) -> bool {
        matches!(self, Self::Margin | Self::LeastDistance | Self::GreatestGain | Self::GreatestPower)
    }

    /// What an input is called in a sentence.
    pub fn words(self) -> &'static str {
        match self {
            Self::Frequency => "frequency",
            Self::Distance => "distance",
            Self::Gain => "gain",
            Self::Tolerance => "tolerance",
            Self::Duty => "duty cycle",
            Self::Loss => "loss",
            Self::Offset => "correction",
            Self::Chains => "chains",
            Self::Limit => "limit",
            _ => "power",
        }
    }

    pub fn is_level(self) -> bool {
        matches!(self, Self::Power(_) | Self::FieldStrength)
    }

    pub fn is_input(self) -> bool {
        use Role::*;
        self.is_level()
            || matches!(self, Frequency | Distance | Gain | Tolerance | Duty | Loss | Offset | Chains)
    }
}

/// Stands for any power, until its words say which.
const POWER: Option<Role> = Some(Role::Power(Stage::Plain));
const ANY: &[Word] = &[];
const A_LIMIT: &[Word] = &[LimitSign];

/// The first line holds whose kind fits, and of whose words the label has one. `None` has no part in exposure.
#[rustfmt::skip]
const ROLES: &[(Kind, &[Word], Option<Role>)] = &[
    (Kind::Frequency, ANY, Some(Role::Frequency)),
    (Kind::Distance, &[Size, Rounded], None),
    (Kind::Distance, &[Solved], Some(Role::LeastDistance)),
    (Kind::Distance, ANY, Some(Role::Distance)),
    (Kind::Gain, &[Allowed], Some(Role::GreatestGain)),
    (Kind::Gain, &[ArrayGain], Some(Role::Offset)),
    (Kind::Gain, ANY, Some(Role::Gain)),
    (Kind::Power, A_LIMIT, Some(Role::Limit)),
    (Kind::Power, &[Allowed], Some(Role::GreatestPower)),
    (Kind::Power, ANY, POWER),
    (Kind::Factor, &[Margin], Some(Role::Margin)),
    (Kind::Factor, &[Tolerance, TuneUp], Some(Role::Tolerance)),
    (Kind::Factor, &[Duty], Some(Role::Duty)),
    (Kind::Factor, &[Loss], Some(Role::Loss)),
    (Kind::Factor, &[Uncertainty], None),
    (Kind::Factor, ANY, Some(Role::Offset)),
    (Kind::Density, &[LimitSign, Public, Occupational], Some(Role::Limit)),
    (Kind::Density, ANY, Some(Role::Value)),
    (Kind::Bare, &[Duty], Some(Role::Duty)),
    (Kind::Bare, &[ChainCount], Some(Role::Chains)),
    (Kind::Bare, &[Margin, Uncertainty], None),
];

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Label {
    /// In lower case.
    text: String,
    pub words: Words,
    first: Words,
    last: Words,
    /// The last of the words that say where a power holds.
    side: Words,
}

impl Label {
    pub fn new<'a>(words: impl IntoIterator<Item = &'a str>) -> Self {
        let spelt: Vec<&str> =
            words.into_iter().map(|word| respelt(&word.to_lowercase()).unwrap_or(word)).collect();
        let (text, each) = (spelt.join(" "), || spelt.iter().map(|word| Words::in_report(word)));
        let mut sides = each().map(|words| words.only(&[Conducted, Eirp, Erp]));
        let words = Words::in_report(&text);
        let side = sides.rfind(|side| !side.is_empty()).filter(|side| words.has(Eirp) || !side.has(Eirp));
        Self {
            words,
            first: each().next().unwrap_or_default(),
            last: each().next_back().unwrap_or_default(),
            side: side.unwrap_or(words.only(&[Eirp, Erp])),
            text: text.to_lowercase(),
        }
    }

    pub fn of<'a>(tokens: impl IntoIterator<Item = &'a Token>) -> Self {
        Self::new(tokens.into_iter().filter_map(|token| match &token.kind {
            token::Kind::Word(_, written) => Some(&**written),
            _ => None,
        }))
    }

    pub fn has(&self, any: &[Word]) -> bool {
        self.words.has_any(any)
    }

    pub fn ends_with(&self, any: &[Word]) -> bool {
        self.last.has_any(any)
    }

    pub fn is(&self, text: &str) -> bool {
        self.text == text
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    pub fn says(&self, word: &str) -> bool {
        self.text.split(' ').any(|own| own == word)
    }

    pub fn names_a_limit(&self) -> bool {
        self.has(A_LIMIT)
    }

    /// The unit that a heading implies without naming one, and another that it may mean. `value` is under it.
    pub fn implied_unit(&self, value: f64) -> (Measure, Option<Measure>) {
        let is_frequency = self.has(&[Frequency]) && !self.has(&[Calculated, Value, Density, LimitSign]);
        let is_distance = self.has(&[Distance]) && !self.has(&[Calculated, Value, Power, LimitSign]);
        match () {
            () if is_frequency && value < 6.5 => (Measure::GHZ, None),
            () if is_frequency || self.has(&[Channel]) && value >= 300.0 => (Measure::MHZ, None),
            () if self.has(&[Gain]) && self.has(&[Numeric]) => (Measure::NUMERIC, None),
            () if self.has(&[Gain]) && value <= 0.0 => (Measure::DBI, None),
            () if self.has(&[Gain]) && !self.has(&[Sar]) => (Measure::NUMERIC, Some(Measure::DBI)),
            () if is_distance && value == 20.0 => (Measure::CM, None),
            () if is_distance && value == 5.0 => (Measure::MM, None),
            () if self.has(&[Duty]) && value > 1.0 => (Measure::PERCENT, None),
            () if self.has(&[Loss]) || self.has(&[Tolerance]) && !self.has(&[Power]) => (Measure::DB, None),
            () => (Measure::BARE, None),
        }
    }

    fn stage(&self) -> Stage {
        let is_top = self.has(&[Maximum, Including, TuneUp, Tolerance]);
        match () {
            () if self.has(&[Compared]) => Stage::Compared,
            () if self.side.has(Erp) => Stage::Erp,
            () if self.side.has(Eirp) => Stage::Eirp,
            () if self.has(&[Target]) && !is_top => Stage::Nominal,
            () if self.has(&[TuneUp, Target, Tolerance]) => Stage::TuneUp,
            () if self.has(&[Average, TimeAveraged, Duty]) => Stage::Average,
            () if self.has(&[Measured, Reading]) => Stage::Measured,
            () => Stage::Plain,
        }
    }

    /// `None` for a figure that has no part in an exposure calculation.
    pub fn role(&self, unit: Measure) -> Option<Role> {
        let kind = match unit.kind {
            Kind::Electric if unit.is_level() => {
                return (!self.names_a_limit()).then_some(Role::FieldStrength);
            }
            Kind::Frequency if self.ends_with(&[Bandwidth, Distance, Tolerance]) => return None,
            Kind::Electric | Kind::Magnetic | Kind::Sar => Kind::Density,
            kind => kind,
        };
        match ROLES.iter().find(|(own, any, _)| *own == kind && (any.is_empty() || self.has(any))) {
            Some((.., POWER)) => Some(Role::Power(self.stage())),
            Some((.., role)) => *role,
            None if kind == Kind::Bare => self.bare_role(unit == Measure::PERCENT),
            None => None,
        }
    }

    fn bare_role(&self, is_percent: bool) -> Option<Role> {
        let is_ratio = self.has(&[Ratio]) || is_percent && self.has(&[Limit, Density]);
        let is_limit = self.ends_with(A_LIMIT) && !is_percent && !self.first.has_any(&[Ratio, Maximum])
            || self.first.has_any(A_LIMIT);
        Some(match () {
            () if is_percent && (self.has(&[Tolerance]) || self.says("additional")) => Role::Tolerance,
            () if is_limit && (is_ratio || self.has(&[Sum])) && !is_percent => Role::Bound,
            () if self.has(&[Sum]) || self.has(&[Total]) && (is_ratio || !self.has(&[Power, Gain])) => {
                Role::Sum
            }
            () if is_ratio => Role::Ratio,
            () if is_percent => return None,
            () if self.has(&[Calculated]) && !self.says("limit") => Role::Value,
            () if self.names_a_limit() => Role::Limit,
            () if self.has(&[Result, Density]) || self.has(&[Value]) && !self.has(&[Power, Aside]) => {
                Role::Value
            }
            () if self.ends_with(&[Sar]) => Role::Value,
            () => return None,
        })
    }
}

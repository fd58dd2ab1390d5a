//! How much rounding a figure is allowed.

use crate::review::span::Span;
use crate::review::transcript::{Measure, Mention, Printed, Role, Stage, Worked};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Allowance {
    /// A lab's report: inputs may be rounded, constants too, and a result may be cut off.
    Lab,
    /// A report of ours, which rounds for print only.
    Own,
    /// Each printed figure is carried forward just as it stands, with π as 3.14 at worst.
    Carried,
}

/// A limit may be rounded by this share at most, so that 1 never stands for 0.55.
const COARSEST_LIMIT: f64 = 0.12;

impl Allowance {
    fn slack(self) -> f64 {
        match self {
            Self::Lab => 0.0025,
            Self::Own => 1e-7,
            Self::Carried => 0.0006,
        }
    }

    /// The values, in the base unit, that an input may stand for.
    pub fn input(self, mention: &Mention) -> Span {
        let is_declared = matches!(mention.role, Role::Frequency | Role::Distance)
            || mention.number.is_whole() && mention.number.digits() < 3
            || mention.unit == Measure::PERCENT && mention.number.is_whole()
            || self == Self::Lab
                && mention.stage() == Some(Stage::TuneUp)
                && mention.unit == Measure::DBM
                && (2.0 * mention.number.value).fract() == 0.0;
        mention.to_base(if is_declared || self == Self::Carried {
            Span::exact(mention.number.value)
        } else {
            mention.rounding()
        })
    }

    /// Whether `computed`, in the base unit, may have been printed as `mention`.
    pub fn accepts(self, computed: Span, mention: &Mention) -> bool {
        let Printed { value, mut half, .. } = mention.number;
        if mention.role == Role::Limit && !mention.unit.is_level() {
            half = half.min(COARSEST_LIMIT * value);
        }
        let cut_off = self == Self::Lab && mention.number.digits() > 1;
        let (below, above) = match mention.role {
            Role::LeastDistance => (2.0, if cut_off { 2.0 } else { 1.0 }),
            Role::Margin | Role::GreatestGain | Role::GreatestPower => (1.0, 2.0),
            _ if cut_off && value < 0.0 => (2.0, 1.0),
            _ => (1.0, if cut_off { 2.0 } else { 1.0 }),
        };
        let printed = Span { low: value - below * half, mid: value, high: value + above * half };
        // A limit is not worked from rounded inputs.
        let slack =
            if mention.role == Role::Limit { self.slack().min(Self::Carried.slack()) } else { self.slack() };
        computed.widened(slack).meets(mention.to_base(printed))
    }

    /// The value of a worked expression. `replace` may put another value for an operand.
    pub fn evaluate(self, worked: &Worked, replace: &dyn Fn(&Printed) -> Option<f64>) -> Span {
        let operand = |number: &Printed, in_power: bool| {
            let fourth_digit = 5e-4 * libm::pow(10.0, libm::log10(number.value.abs()).floor());
            let half = match self {
                Self::Carried => 0.0,
                _ if in_power && number.is_whole() && number.value < 100.0 => 0.0,
                // We print four digits, or three decimals of a level, and drop the zeros at the end.
                Self::Own => {
                    fourth_digit.max(if number.value.abs() >= 0.1 && (!in_power || number.digits() > 2) {
                        number.half.min(5e-4)
                    } else {
                        0.0
                    })
                }
                Self::Lab
                    if number.is_whole()
                        || [3.0, 7.5].contains(&number.value) && number.digits() < 3
                        || number.digits() < 2 && number.value >= 0.1
                        || in_power && number.value < 1.0 && number.digits() < 3 =>
                {
                    0.0
                }
                Self::Lab => number.half,
            };
            replace(number).map_or(Span::around(number.value, half), Span::exact)
        };
        worked.expression.value(&operand).widened(if self == Self::Own { 5e-4 } else { 0.0 })
    }
}

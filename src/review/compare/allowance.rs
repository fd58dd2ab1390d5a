//! How much rounding a figure is allowed.

use crate::review::span::Span;
use crate::review::transcript::{Expression, Kind, Measure, Mention, Printed, Role, Shape, Stage};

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

    /// What the working of `mention` gives, in the base unit, and whether that is what is printed.
    pub fn worked(self, mention: &Mention) -> Option<(Span, bool)> {
        let worked = mention.worked.as_ref()?;
        let result = self.evaluate(&worked.expression);
        // A lab may work in W for a result in mW, or give a share for a result in percent.
        let scales: &[f64] = match mention.kind() {
            _ if self == Self::Own || mention.unit.is_level() => &[1.0],
            Kind::Power => &[1.0, 1e3, 1e-3],
            Kind::Density => &[1.0, 0.1, 10.0],
            Kind::Bare if mention.unit == Measure::PERCENT => &[100.0, 1.0],
            _ => &[1.0],
        };
        let is_in_dbm = matches!(worked.shape, Shape::Levels)
            && mention.kind() == Kind::Power
            && !mention.unit.is_level();
        let in_dbm = is_in_dbm.then(|| result.map(|dbm| Measure::DBM.to_base(dbm)));
        let mut all =
            in_dbm.into_iter().chain(scales.iter().map(|scale| mention.to_base(result.scaled(*scale))));
        let holding = all.clone().find(|&span| self.accepts(span, mention));
        Some((holding.or(all.next())?, holding.is_some()))
    }

    pub fn evaluate(self, expression: &Expression) -> Span {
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
            Span::around(number.value, half)
        };
        expression.value(&operand).widened(if self == Self::Own { 5e-4 } else { 0.0 })
    }
}

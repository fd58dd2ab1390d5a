//! The usual slips, and which of them would give a printed figure.

use crate::review::span::Span;
use crate::review::transcript::{DIPOLE, Mention};
use crate::units::print::exact;

pub const LENIENT_EDGE: &str = "the lenient band edge was used";
pub const OTHER_BAND: &str = "another band's limit was used";
pub const LOWER_POWER: &str = "the lower of conducted and radiated power was used";
pub const OUTSIDE_RANGE: &str = "the formula was used outside its range";
pub const UNSQUARED_FIELDS: &str = "fields were added unsquared";
pub const NO_TOLERANCE: &str = "the tolerance was left out";
pub const NO_GAIN: &str = "the antenna gain was left out";
pub const HALVED_DECIBELS: &str = "dB were converted with /20";
pub const CARRIED: &str = "it follows from a figure that differs";

/// What a slip would have multiplied the power by.
#[derive(Debug, Clone, Default)]
pub struct Suspects(Vec<(f64, &'static str)>);

impl Suspects {
    pub fn add(&mut self, factor: f64, cause: &'static str) {
        if factor.is_finite() && factor > 0.0 && (factor - 1.0).abs() > 1e-4 {
            self.0.push((factor, cause));
        }
    }

    /// The slips that an antenna gain, as a factor, invites.
    pub fn gain(&mut self, gain: f64) {
        self.add(1.0 / gain, NO_GAIN);
        self.add(1.0 / libm::sqrt(gain), HALVED_DECIBELS);
        self.add(10.0 * libm::log10(gain) / gain, "the gain in dBi was used as a numeric gain");
    }

    pub fn radiated(&mut self) {
        self.add(1.0 / DIPOLE, "ERP was used for EIRP");
    }

    pub fn power(&mut self, milliwatts: f64) {
        self.add(1.0 / libm::sqrt(milliwatts), HALVED_DECIBELS);
        self.add(10.0 * libm::log10(milliwatts).abs() / milliwatts, "the power in dBm was used as mW");
    }

    pub fn distance(&mut self, cm: f64) {
        [cm, cm / 100.0].into_iter().for_each(|factor| self.add(factor, "the distance was not squared"));
    }

    /// The one slip that gives `printed` in place of `right`, which grows with power to this `exponent`.
    pub fn explain(&self, printed: &Mention, right: Span, exponent: f64) -> Option<String> {
        let gives = |factor: f64| {
            right
                .scaled(factor)
                .widened(0.004)
                .map(|base| printed.unit.express(base))
                .meets(printed.rounding())
        };
        let fitting = self.0.iter().filter(|(factor, _)| gives(libm::pow(*factor, exponent)));
        let mut causes: Vec<String> = fitting.map(|(_, cause)| (*cause).to_owned()).collect();
        // That an earlier figure is wrong is known, and no guess.
        if causes.iter().any(|cause| cause == CARRIED) {
            return Some(CARRIED.to_owned());
        }
        let scaled = || {
            let power = [1_i32, -1, 2, -2, 3, -3, 4, -4, 6, -6]
                .into_iter()
                .find(|&power| gives(libm::pow(10.0, f64::from(power))))?;
            let size = format!(
                "{} times too {}",
                exact(libm::pow(10.0, f64::from(power.abs()))),
                if power > 0 { "high" } else { "low" }
            );
            Some(match (printed.unit.symbol, power) {
                ("mW/cm²", 1) => format!("a figure in W/m² is printed as mW/cm²: {size}"),
                ("W/m²", -1) => format!("a figure in mW/cm² is printed as W/m²: {size}"),
                _ => format!("a power of ten: {size}"),
            })
        };
        causes.extend(scaled());
        causes.extend(transposed(printed, right).then(|| "digits are transposed".to_owned()));
        causes.first().filter(|first| causes.iter().all(|cause| cause == *first)).cloned()
    }
}

fn transposed(printed: &Mention, right: Span) -> bool {
    let step = 2.0 * printed.number.half;
    let digits = format!("0{:.0}", (printed.number.value / step).abs()).into_bytes();
    let right = right.map(|base| printed.unit.express(base).abs());
    (1..digits.len()).filter(|&at| digits.len() > 2 && digits[at] != digits[at - 1] && at > 1).any(|at| {
        let mut swapped = digits.clone();
        swapped.swap(at, at - 1);
        let number = String::from_utf8_lossy(&swapped).parse::<f64>();
        number.is_ok_and(|number| right.meets(Span::around(number * step, step / 2.0)))
    })
}

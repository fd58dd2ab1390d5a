//! What a rule answers: a value against a limit with its working, or a refusal.

use super::{ChargerFields, Unconfirmed};
use crate::units::{Amount, Band, Distance, ElectricField, Frequency, Power, Ratio, Unit, print};
use serde::Serialize;
use std::borrow::Cow;

pub type Outcome = Result<Comparison, Refusal>;

/// Why a method gives no value. It is worded only on demand, since a search meets thousands that nobody reads.
#[derive(Debug, Clone, PartialEq)]
pub enum Refusal {
    /// The case is outside the method's range, for this reason.
    Outside(&'static str),
    OutsideBand(Band),
    FartherThan(Distance),
    /// Closer than this, which is λ/2π.
    NearField(Distance),
    NeedsGain,
}

impl Refusal {
    pub(super) fn outside(reason: &'static str) -> Self {
        Self::Outside(reason)
    }

    pub fn reason(&self) -> Cow<'static, str> {
        match *self {
            Self::Outside(reason) => reason.into(),
            Self::OutsideBand(band) => {
                format!("it covers {} to {} only", spoken(band.low), spoken(band.high)).into()
            }
            Self::FartherThan(most) => {
                format!("it covers distances up to {} cm only", print::exact(most.cm())).into()
            }
            Self::NearField(least) => {
                format!("it needs a distance of at least λ/2π = {} cm", print::up(least.cm(), 1)).into()
            }
            Self::NeedsGain => "it needs the antenna gain".into(),
        }
    }
}

fn spoken(frequency: Frequency) -> String {
    match frequency.mhz() {
        mhz if mhz < 1.0 => format!("{} kHz", print::exact(mhz * 1000.0)),
        mhz if mhz < 1000.0 => format!("{} MHz", print::exact(mhz)),
        _ => format!("{} GHz", print::exact(frequency.ghz())),
    }
}

/// Something about a result that its reader must be told.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Remark {
    /// A distance under 5 mm was computed at 5 mm.
    DistanceRaised,
    /// The far-field formula was used close to the antenna.
    NearField,
    /// The RSS-102 table was extended from 5800 to 6000 MHz.
    TableExtended,
    /// The result covers the electric or the magnetic field, not both.
    OneField,
}

/// What a term of a simultaneous sum stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Basis {
    /// A power against its exemption threshold.
    Threshold,
    /// SAR estimated from the power.
    EstimatedSar,
    /// SAR that the rule assigns whatever the power.
    AssignedSar,
    /// A calculated or measured exposure against its limit.
    Exposure,
}

/// A source's contribution to a simultaneous sum.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Term {
    pub value: Amount,
    pub limit: Amount,
    /// Field strengths add as squares.
    pub squared: bool,
    pub basis: Basis,
    /// The general-population limit, where a sum with exemption fractions must use that one.
    pub public_limit: Option<Amount>,
    pub unconfirmed: Option<&'static Unconfirmed>,
}

impl Term {
    pub(super) fn new(value: impl Into<Amount>, limit: impl Into<Amount>, basis: Basis) -> Self {
        let (value, limit) = (value.into(), limit.into());
        Self { value, limit, squared: false, basis, public_limit: None, unconfirmed: None }
    }

    pub(super) fn squared(self) -> Self {
        Self { squared: true, ..self }
    }

    pub(super) fn resting_on(self, unconfirmed: Option<&'static Unconfirmed>) -> Self {
        Self { unconfirmed, ..self }
    }

    pub fn ratio(&self) -> Ratio {
        let share = self.value.share_of(self.limit);
        if self.squared { share.squared() } else { share }
    }

    /// The factor on the power that changes this term by `factor`. An unsquared field goes with its root.
    pub fn power_factor(&self, factor: Ratio) -> Ratio {
        let is_field = matches!(self.value.unit, Unit::VoltPerM | Unit::AmperePerM);
        if is_field && !self.squared { factor.squared() } else { factor }
    }

    /// The term with its numbers, such as `29.72/768`.
    pub fn written_out(&self) -> String {
        let fraction = format!("{}/{}", self.value.beside(self.limit), self.limit.beside(self.value));
        if self.squared { format!("({fraction})²") } else { fraction }
    }
}

/// One method's result at one frequency.
#[derive(Debug, Clone, PartialEq)]
pub struct Comparison {
    pub value: Amount,
    pub limit: Amount,
    /// The share of the limit, in terms of power. For a charger it is that of the field.
    pub ratio: Ratio,
    /// The value without the rounding that the rule orders.
    pub unrounded: Option<Amount>,
    /// The branch of the method taken, such as step `a`.
    pub variant: &'static str,
    /// The power that the method was applied to.
    pub power: Option<Power>,
    /// The distance used, where it is not the declared one.
    pub applied_distance: Option<Distance>,
    /// The factor on the EIRP for a reflection.
    pub reflection: Ratio,
    pub field: Option<ElectricField>,
    pub field_limit: Option<ElectricField>,
    /// The greatest conducted power that passes, where the method looks at it.
    pub max_conducted: Option<Power>,
    /// The greatest EIRP that passes, where the method looks at it.
    pub max_eirp: Option<Power>,
    /// Where the formula just passes.
    pub min_distance: Option<Distance>,
    /// The method may not be used closer than this.
    pub valid_from: Distance,
    pub term: Option<Term>,
    pub charger: Option<ChargerFields>,
    pub unconfirmed: Vec<&'static Unconfirmed>,
    pub remarks: Vec<Remark>,
}

impl Comparison {
    pub(super) fn new(value: impl Into<Amount>, limit: impl Into<Amount>) -> Self {
        let (value, limit) = (value.into(), limit.into());
        Self {
            value,
            limit,
            ratio: value.share_of(limit),
            unrounded: None,
            variant: "",
            power: None,
            applied_distance: None,
            reflection: Ratio::ONE,
            field: None,
            field_limit: None,
            max_conducted: None,
            max_eirp: None,
            min_distance: None,
            valid_from: Distance::default(),
            term: None,
            charger: None,
            unconfirmed: Vec::new(),
            remarks: Vec::new(),
        }
    }

    /// A power against a threshold, which enters a sum as the same fraction.
    pub(super) fn of_power(power: Power, threshold: Power) -> Self {
        let term = Some(Term::new(power, threshold, Basis::Threshold));
        Self { power: Some(power), term, ..Self::new(power, threshold) }
    }

    /// Records that `used` stood in for the `declared` distance, if it is the larger.
    pub(super) fn raised_to(mut self, used: Distance, declared: Distance) -> Self {
        if used > declared {
            self.applied_distance = Some(used);
            self.remarks.push(Remark::DistanceRaised);
        }
        self
    }

    pub fn passes(&self) -> bool {
        self.ratio.within_limit() && self.charger.is_none_or(|charger| charger.is_in_order())
    }
}

/// One line of a worked calculation. In `formula` and `numbers`, `_` lowers and `^` raises what follows.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Step {
    pub name: &'static str,
    pub formula: String,
    pub numbers: String,
    pub result: Amount,
    pub unit: Unit,
    /// The result with its unit, as a report prints it.
    pub printed: String,
    pub citation: &'static str,
}

/// Collects steps. A search tries many cases, and skips the writing with `Trace::off`.
#[derive(Debug, Default)]
pub struct Trace {
    steps: Option<Vec<Step>>,
    citation: &'static str,
}

impl Trace {
    pub fn off() -> Self {
        Self::default()
    }

    pub fn on() -> Self {
        Self { steps: Some(Vec::new()), citation: "" }
    }

    /// Sets the citation of the steps that follow.
    pub fn cite(&mut self, citation: &'static str) {
        self.citation = citation;
    }

    /// `working` gives the formula, and the same with its numbers put in.
    pub fn step<F: Into<String>>(
        &mut self,
        name: &'static str,
        result: impl Into<Amount>,
        working: impl FnOnce() -> (F, String),
    ) {
        if let Some(steps) = &mut self.steps {
            let (result, (formula, numbers)) = (result.into(), working());
            let (formula, citation) = (formula.into(), self.citation);
            steps.push(Step {
                name,
                formula,
                numbers,
                result,
                unit: result.unit,
                printed: result.to_string(),
                citation,
            });
        }
    }

    /// The step that takes the higher of the conducted power and a radiated one.
    pub(super) fn higher_power(
        &mut self,
        higher: Power,
        conducted: Option<Power>,
        name: &str,
        radiated: Option<Power>,
    ) {
        self.step("Power compared", higher, || {
            let [conducted, radiated] =
                [conducted, radiated].map(|power| shown(power.unwrap_or_default().mw()));
            (format!("P = max(P_avg, {name})"), format!("max({conducted}, {radiated})"))
        });
    }

    pub fn into_steps(self) -> Vec<Step> {
        self.steps.unwrap_or_default()
    }
}

/// A computed number as a step shows it.
pub(super) fn shown(number: f64) -> String {
    print::trimmed(number, 4)
}

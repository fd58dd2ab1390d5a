//! Which of a mode's existing results is judged, and its scaling to the tune-up power.

use crate::input::{ExistingResult, Mode};
use crate::rules::Trace;
use crate::units::print::trimmed;
use crate::units::{Exposure, Power, Ratio, Sar, SarMass};
use serde::Serialize;

/// An existing result as the rules take it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize)]
pub struct Existing {
    #[serde(skip)]
    pub exposure: Option<Exposure>,
    pub sar_mass: Option<SarMass>,
    pub measured_sar_w_kg: Option<Sar>,
    /// Absent where a measured SAR lacks either power to scale by.
    pub sar_scaling: Option<Ratio>,
}

/// Tune-up over measured power, never below 1. Either chain may have caused the peak, so the worst counts.
pub fn sar_scaling(mode: &Mode, tune_up: Option<Power>, measured: Option<Power>) -> Option<Ratio> {
    let chains = mode.level.iter().map(|level| &level.chains);
    let paired = chains.filter(|chains| chains.len() > 1 && chains.len() == mode.measured.len());
    let by_chain = paired
        .flatten()
        .zip(&mode.measured)
        .map(|(&(nominal, tolerance), &measured)| (nominal + tolerance.unwrap_or_default()) / measured);
    Some(by_chain.fold((tune_up? / measured?).max(Ratio::ONE), Ratio::max))
}

impl Existing {
    fn new(result: &ExistingResult, scaling: Option<Ratio>) -> Self {
        let as_given = Self { exposure: Some(result.exposure), sar_mass: result.mass, ..Self::default() };
        match result.exposure {
            Exposure::Sar(sar) if result.as_measured => Self {
                exposure: Some(Exposure::Sar(sar * scaling.unwrap_or(Ratio::ONE))),
                measured_sar_w_kg: Some(sar),
                sar_scaling: scaling,
                ..as_given
            },
            _ => as_given,
        }
    }

    /// The highest result that fits a limit over `mass`, or else the highest of the others.
    pub fn fitting(mode: &Mode, scaling: Option<Ratio>, mass: SarMass) -> Self {
        let rank = |result: &Self| (result.sar_mass.is_none_or(|own| own == mass), result.sar());
        let results = mode.results.iter().map(|result| Self::new(result, scaling));
        results.reduce(|a, b| if rank(&b) > rank(&a) { b } else { a }).unwrap_or_default()
    }

    fn sar(&self) -> Option<Sar> {
        if let Some(Exposure::Sar(sar)) = self.exposure { Some(sar) } else { None }
    }

    pub fn trace(&self, trace: &mut Trace) {
        if let Some(((measured, scaling), scaled)) =
            self.measured_sar_w_kg.zip(self.sar_scaling).zip(self.sar())
        {
            trace.step("SAR at tune-up power", scaled, || {
                let numbers = format!("{} × {}", trimmed(measured.w_kg(), 4), trimmed(scaling.get(), 4));
                ("SAR_measured × max(1, P_tune / P_measured)", numbers)
            });
        }
    }
}

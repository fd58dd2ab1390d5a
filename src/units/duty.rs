//! The share of time that a source transmits.

use super::number::clean;
use super::{Ratio, Time};

/// No product's exposure is averaged over longer than this.
pub const LONGEST_WINDOW: Time = Time::from_seconds(360.0);

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum DutyCycle {
    /// The same share of any averaging window.
    Share(Ratio),
    /// One burst in every period.
    Timed { on: Time, period: Time },
}

impl DutyCycle {
    /// The share in the long run.
    pub fn mean(self) -> Ratio {
        match self {
            Self::Share(share) => share,
            Self::Timed { on, period } => Ratio::new(clean((on / period).get())),
        }
    }

    /// The share of the busiest window, which is one that starts with a burst.
    pub fn busiest(self, window: Time) -> Ratio {
        let Self::Timed { on, period } = self else { return self.mean() };
        let whole = (window / period).get().floor();
        let rest = window.seconds() - whole * period.seconds();
        let share = (whole * on.seconds() + rest.clamp(0.0, on.seconds())) / window.seconds();
        Ratio::new(clean(share)).max(self.mean()).min(Ratio::ONE)
    }

    /// The length of window, within these bounds, that holds the greatest share.
    pub fn worst_window(self, shortest: Time, longest: Time) -> Time {
        let Self::Timed { on, period } = self else { return shortest };
        // The share peaks where a window ends with a burst, and each peak is lower than the last.
        let periods = ((shortest.seconds() - on.seconds()) / period.seconds()).ceil().max(0.0);
        let peak = Time::from_seconds(periods * period.seconds() + on.seconds()).min(longest);
        if self.busiest(peak) > self.busiest(shortest) { peak } else { shortest }
    }
}

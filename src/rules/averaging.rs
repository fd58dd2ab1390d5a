//! The time over which a rule set averages exposure.

use super::table::Law;
use crate::units::{Band, DutyCycle, Frequency, LONGEST_WINDOW, Time};

#[derive(Debug, Clone, Copy)]
pub enum Averaging {
    /// At every frequency. A rule's 30 minutes are not open to a product, whose use nobody controls.
    SixMinutes,
    /// Six minutes up to `above`, and then a number of minutes that falls with the frequency.
    Shortening { above: Frequency, minutes: Law, frequency_unit: Frequency },
}

impl Averaging {
    fn window(self, frequency: Frequency) -> Time {
        let minutes = match self {
            Self::Shortening { above, minutes, frequency_unit } if frequency > above => {
                minutes.at(Frequency::from_mhz(frequency.mhz() / frequency_unit.mhz()))
            }
            _ => None,
        };
        minutes.map_or(LONGEST_WINDOW, |minutes| Time::from_seconds(minutes * 60.0).min(LONGEST_WINDOW))
    }

    /// Of the windows at all these frequencies, the one of which `duty` fills the most.
    pub fn worst_window(self, duty: DutyCycle, bands: &[Band]) -> Time {
        let windows =
            bands.iter().map(|band| duty.worst_window(self.window(band.high), self.window(band.low)));
        windows.reduce(|a, b| if duty.busiest(b) > duty.busiest(a) { b } else { a }).unwrap_or(LONGEST_WINDOW)
    }
}

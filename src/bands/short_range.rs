//! The bands and channels of Wi-Fi, Bluetooth, IEEE 802.15.4 and NFC.

use super::at_khz;
use crate::units::Band;

pub const ISM: Band = Band::mhz(2400.0, 2500.0);
pub const SUB_GHZ: Band = Band::mhz(750.0, 930.0);
pub const BLUETOOTH: Band = Band::mhz(2402.0, 2480.0);
pub const IEEE_802_15_4: Band = Band::mhz(2405.0, 2480.0);
pub const NFC: Band = Band::mhz(13.56, 13.56);

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct WifiBand {
    pub range: Band,
    /// With the channels that straddle its edges.
    pub reach: Band,
}

const fn wifi(range: (f64, f64), reach: (f64, f64)) -> WifiBand {
    WifiBand { range: Band::mhz(range.0, range.1), reach: Band::mhz(reach.0, reach.1) }
}

pub const GHZ_2: WifiBand = wifi((2412.0, 2484.0), (2400.0, 2500.0));
pub const GHZ_5: WifiBand = wifi((5150.0, 5895.0), (4900.0, 6000.0));
pub const GHZ_6: WifiBand = wifi((5925.0, 7125.0), (5925.0, 7125.0));
const U_NII_1: WifiBand = wifi((5150.0, 5250.0), (5150.0, 5250.0));
const U_NII_2A: WifiBand = wifi((5250.0, 5350.0), (5250.0, 5350.0));
const U_NII_2C: WifiBand = wifi((5470.0, 5725.0), (5470.0, 5730.0));
const U_NII_3: WifiBand = wifi((5725.0, 5850.0), (5710.0, 5850.0));

/// The bands of 47 CFR 15.407.
pub const U_NII: [(&str, WifiBand); 11] = [
    ("1", U_NII_1),
    ("2", wifi((5250.0, 5725.0), (5250.0, 5730.0))),
    ("2a", U_NII_2A),
    ("2c", U_NII_2C),
    ("2e", U_NII_2C),
    ("3", U_NII_3),
    ("4", wifi((5850.0, 5895.0), (5815.0, 5925.0))),
    ("5", wifi((5925.0, 6425.0), (5925.0, 6425.0))),
    ("6", wifi((6425.0, 6525.0), (6425.0, 6525.0))),
    ("7", wifi((6525.0, 6875.0), (6525.0, 6875.0))),
    ("8", wifi((6875.0, 7125.0), (6865.0, 7125.0))),
];

/// Labs count "Band 1" to "Band 4" otherwise than U-NII does.
pub const COUNTED: [(&str, WifiBand); 3] = [("2", U_NII_2A), ("3", U_NII_2C), ("4", U_NII_3)];

/// By the figure before "G" or "GHz".
pub const BY_GHZ: [(&str, WifiBand); 10] = [
    ("2.4", GHZ_2),
    ("2.45", GHZ_2),
    ("5", GHZ_5),
    ("5.1", U_NII_1),
    ("5.2", U_NII_1),
    ("5.3", U_NII_2A),
    ("5.5", U_NII_2C),
    ("5.6", U_NII_2C),
    ("5.8", U_NII_3),
    ("6", GHZ_6),
];

/// By the letters after "802.11", the longer first. None for those that lie elsewhere.
pub const AMENDMENTS: [(&str, &[WifiBand]); 14] = [
    ("ac", &[GHZ_5]),
    ("ax", &[GHZ_2, GHZ_5, GHZ_6]),
    ("be", &[GHZ_2, GHZ_5, GHZ_6]),
    ("ad", &[]),
    ("af", &[]),
    ("ah", &[]),
    ("ay", &[]),
    ("a", &[GHZ_5]),
    ("b", &[GHZ_2]),
    ("g", &[GHZ_2]),
    ("n", &[GHZ_2, GHZ_5]),
    ("j", &[]),
    ("p", &[]),
    ("y", &[]),
];

fn at_mhz(mhz: u32) -> Band {
    at_khz(f64::from(mhz) * 1e3)
}

/// IEEE 802.11, annex E. The centre at 6 GHz comes last.
pub fn wifi_channel(number: u32) -> Vec<Band> {
    let is_odd = number % 2 == 1;
    let lower = match number {
        1..=13 => Some(2407 + 5 * number),
        14 => Some(2484),
        32..=68 | 96..=144 if !is_odd => Some(5000 + 5 * number),
        149..=177 if is_odd => Some(5000 + 5 * number),
        _ => None,
    };
    let upper = match number {
        2 => Some(5935),
        1..=233 if is_odd => Some(5950 + 5 * number),
        _ => None,
    };
    lower.into_iter().chain(upper).map(at_mhz).collect()
}

/// Bluetooth Core Specification, volume 2, part A, 2.
pub fn classic_channel(number: u32) -> Vec<Band> {
    (number <= 78).then(|| at_mhz(2402 + number)).into_iter().collect()
}

/// Volume 6, part A, 2. Labs count by frequency, but 37 and 38 also name two of the advertising channels.
pub fn low_energy_channel(number: u32) -> Vec<Band> {
    let advertising = [(37, 2402), (38, 2426)].into_iter().filter(|own| own.0 == number).map(|own| own.1);
    advertising.chain((number <= 39).then(|| 2402 + 2 * number)).map(at_mhz).collect()
}

/// IEEE 802.15.4, channel page 0.
pub fn ieee_802_15_4_channel(number: u32) -> Vec<Band> {
    match number {
        0 => vec![at_khz(868_300.0)],
        1..=10 => vec![at_mhz(904 + 2 * number)],
        11..=26 => vec![at_mhz(2350 + 5 * number)],
        _ => Vec::new(),
    }
}

//! A known device, the figures that a lab would print about it, and its ratio by separate arithmetic.

use proptest::prelude::*;
use proptest::sample::{select, subsequence};

/// A channel, and the band around it.
#[derive(Debug, Clone, Copy)]
pub struct Spot {
    pub channel: u32,
    pub mhz: f64,
    pub band: (f64, f64),
}

const fn spot(channel: u32, mhz: f64, low: f64, high: f64) -> Spot {
    Spot { channel, mhz, band: (low, high) }
}

const WIFI_2: [Spot; 3] =
    [spot(1, 2412., 2412., 2422.), spot(6, 2437., 2427., 2447.), spot(11, 2462., 2452., 2462.)];
const WIFI_5: [Spot; 3] =
    [spot(36, 5180., 5180., 5240.), spot(100, 5500., 5500., 5700.), spot(149, 5745., 5745., 5825.)];
const LTE: [Spot; 3] =
    [spot(23095, 707.5, 699., 716.), spot(20525, 836.5, 824., 849.), spot(18900, 1880., 1850., 1910.)];

/// Names of modes, their channels, and the number of chains.
const FAMILIES: [([&str; 3], [Spot; 3], usize); 5] = [
    (["802.11b", "802.11g", "802.11n HT20"], WIFI_2, 1),
    (["802.11a", "802.11ac VHT20", "802.11ax HE20"], WIFI_5, 1),
    (["QPSK", "16QAM", "64QAM"], LTE, 1),
    (["802.11n HT20 MIMO", "802.11ax HE20 MIMO", "802.11be EHT20 MIMO"], WIFI_2, 2),
    (["802.11n HT20 MIMO", "802.11ac VHT20 MIMO", "802.11ax HE20 MIMO"], WIFI_5, 2),
];

#[derive(Debug, Clone)]
pub struct Mode {
    pub name: &'static str,
    pub dbi: f64,
    pub percent: f64,
    pub cm: f64,
    /// By spot and chain: the target in dBm, and how far under the maximum it was measured.
    levels: [[(f64, f64); 2]; 3],
}

#[derive(Debug, Clone)]
pub struct Device {
    pub modes: Vec<Mode>,
    pub spots: Vec<Spot>,
    pub chains: usize,
    pub tolerance: f64,
    pub uses_whole_bands: bool,
}

pub fn devices() -> impl Strategy<Value = Device> {
    let tenths = |range: std::ops::Range<i32>| range.prop_map(|count| f64::from(count) / 10.0);
    let level = ((20..50).prop_map(|halves| f64::from(halves) / 2.0), tenths(1..20));
    let levels = prop::array::uniform3(prop::array::uniform2(level));
    let mode =
        (tenths(-20..80), select(&[100., 98., 50., 25., 12.5][..]), select(&[40., 50., 80.][..]), levels);
    let picks = subsequence(vec![0, 1, 2], 1..=3);
    (select(&FAMILIES[..]), picks, prop::collection::vec(mode, 1..=3), select(&[1., 1.5, 2.][..])).prop_map(
        |((names, spots, chains), picks, modes, tolerance)| Device {
            modes: (modes.into_iter().zip(names))
                .map(|((dbi, percent, cm, levels), name)| Mode { name, dbi, percent, cm, levels })
                .collect(),
            spots: picks.into_iter().map(|at| spots[at]).collect(),
            chains,
            tolerance,
            uses_whole_bands: false,
        },
    )
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Minimum,
    Target,
    Maximum,
    MaximumMw,
    Measured,
    EirpDbm,
    Tolerance,
    Gain,
    Duty,
    Distance,
}

/// What a figure is about. `None` is every mode, every spot, or the chains together.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Scope {
    pub mode: Option<usize>,
    pub spot: Option<usize>,
    pub chain: Option<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Figure(pub Kind, pub Scope);

/// One figure, printed so many dB toward more exposure.
#[derive(Debug, Clone, Copy)]
pub struct Raise(pub Figure, pub f64);

fn linear(db: f64) -> f64 {
    libm::pow(10.0, db / 10.0)
}

impl Device {
    fn chains_in(&self, scope: Scope) -> impl Iterator<Item = usize> {
        (0..self.chains).filter(move |chain| scope.chain.is_none_or(|only| only == *chain))
    }

    /// In the unit that it is printed in.
    pub fn value(&self, Figure(kind, scope): Figure, raised_db: f64) -> f64 {
        let mode = &self.modes[scope.mode.unwrap_or(0)];
        let level = |offset: &dyn Fn(f64) -> f64| {
            let levels = self.chains_in(scope).map(|chain| mode.levels[scope.spot.unwrap_or(0)][chain]);
            10.0 * libm::log10(levels.map(|(target, under)| linear(target + offset(under))).sum()) + raised_db
        };
        match kind {
            Kind::Minimum => level(&|_| -self.tolerance),
            Kind::Target => level(&|_| 0.0),
            Kind::Maximum => level(&|_| self.tolerance),
            Kind::MaximumMw => linear(level(&|_| self.tolerance)),
            Kind::Measured => level(&|under| self.tolerance - under),
            Kind::EirpDbm => level(&|_| self.tolerance) + mode.dbi,
            Kind::Tolerance => self.tolerance + raised_db,
            Kind::Gain => mode.dbi + raised_db,
            Kind::Duty => (mode.percent * linear(raised_db)).min(100.0),
            Kind::Distance => mode.cm / linear(raised_db / 2.0),
        }
    }

    /// Against the general population's limit of 47 CFR 1.1310, believing the raised figure.
    fn ratio(&self, mode: usize, spot: usize, raise: Option<Raise>) -> f64 {
        let whole = Scope { mode: Some(mode), spot: Some(spot), chain: None };
        let raise = raise.filter(|Raise(Figure(_, scope), _)| {
            scope.mode.is_none_or(|only| only == mode) && scope.spot.is_none_or(|only| only == spot)
        });
        let plain = |kind, scope| self.value(Figure(kind, scope), 0.0);
        let mut mw = plain(Kind::MaximumMw, whole);
        if let Some(Raise(Figure(kind, scope), db)) = raise {
            let part = Scope { chain: scope.chain, ..whole };
            let raised = self.value(Figure(kind, part), db);
            let factor = match kind {
                Kind::Minimum | Kind::Measured => linear(raised - plain(Kind::Maximum, part)).max(1.0),
                Kind::Duty => raised / plain(kind, part),
                _ => linear(db),
            };
            mw += plain(Kind::MaximumMw, part) * (factor - 1.0);
        }
        let (Mode { dbi, percent, cm, .. }, spot) = (&self.modes[mode], self.spots[spot]);
        let mhz = if self.uses_whole_bands { spot.band.0 } else { spot.mhz };
        let density = mw * linear(*dbi) * percent / 100.0 / (4.0 * std::f64::consts::PI * cm * cm);
        density / (mhz / 1500.0).min(1.0)
    }

    pub fn highest_ratio(&self, raise: Option<Raise>) -> f64 {
        let pairs =
            (0..self.modes.len()).flat_map(|mode| (0..self.spots.len()).map(move |spot| (mode, spot)));
        pairs.map(|(mode, spot)| self.ratio(mode, spot, raise)).fold(0.0, f64::max)
    }
}

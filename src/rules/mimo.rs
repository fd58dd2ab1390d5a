//! KDB 662911 D01: the directional gain of several antennas.

use super::comparison::shown;
use super::{Trace, Unconfirmed};
use crate::units::print::exact;
use crate::units::{Amount, Decibels, Gain, Ratio, Unit};
use serde::Serialize;

pub static CDD_ARRAY_GAIN: Unconfirmed = Unconfirmed {
    id: "mimo-cdd",
    what: "the array gain of more than four antennas with cyclic delay diversity",
    clause: "KDB 662911 D01 v02r01",
};

/// How the signals of several chains relate.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Mimo {
    Correlated,
    Uncorrelated,
    /// Cyclic delay diversity.
    Cdd,
}

/// Up to this many antennas, cyclic delay diversity adds no array gain.
const FREE_CDD_CHAINS: usize = 4;

impl Mimo {
    pub fn unconfirmed(self, chains: usize) -> Option<&'static Unconfirmed> {
        (self == Self::Cdd && chains > FREE_CDD_CHAINS).then_some(&CDD_ARRAY_GAIN)
    }

    /// The gain to add to the total power of all chains.
    pub fn directional_gain(self, antennas: &[Gain], trace: &mut Trace) -> Gain {
        let count = Ratio::new(antennas.len() as f64);
        let terms = |term: fn(Ratio) -> Ratio| antennas.iter().map(move |gain| term(gain.numeric()));
        let written = |term| terms(term).map(|term| shown(term.get())).collect::<Vec<_>>().join(" + ");
        let highest = antennas.iter().copied().reduce(Gain::max).unwrap_or_default();
        let array =
            if antennas.len() > FREE_CDD_CHAINS { count.sqrt().decibels().db().min(3.0) } else { 0.0 };
        let gain = match self {
            Self::Correlated => Gain::from_numeric(terms(Ratio::sqrt).sum::<Ratio>().squared() / count),
            Self::Uncorrelated => Gain::from_numeric(terms(|gain| gain).sum::<Ratio>() / count),
            Self::Cdd => highest + Decibels::from_db(array),
        };
        trace.cite("KDB 662911 D01");
        trace.step("Directional gain", Amount::new(gain.dbi(), Unit::Dbi), || match self {
            Self::Correlated => (
                "G = 10 × log((Σ √g_i)² / N)",
                format!("10 × log(({})² / {})", written(Ratio::sqrt), antennas.len()),
            ),
            Self::Uncorrelated => (
                "G = 10 × log(Σ g_i / N)",
                format!("10 × log(({}) / {})", written(|gain| gain), antennas.len()),
            ),
            Self::Cdd => ("G = G_max + G_array", format!("{} + {}", exact(highest.dbi()), shown(array))),
        });
        gain
    }
}

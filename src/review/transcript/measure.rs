//! The units that reports print, and their conversion to one base unit for each kind of quantity.

use crate::units::{Decibels, Ratio, Unit};

/// What a unit measures. The base units are mW, a linear factor, cm, MHz, W/m², V/m, A/m and W/kg.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    Power,
    Gain,
    Factor,
    Distance,
    Frequency,
    Density,
    Electric,
    Magnetic,
    Sar,
    Time,
    Bare,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Scale {
    Linear(f64),
    /// Decibels of power above this many base units.
    Level(f64),
    /// dBµV/m.
    FieldLevel,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Measure {
    pub kind: Kind,
    pub symbol: &'static str,
    scale: Scale,
}

const fn linear(kind: Kind, symbol: &'static str, factor: f64) -> Measure {
    Measure { kind, symbol, scale: Scale::Linear(factor) }
}

const fn level(kind: Kind, symbol: &'static str, reference: f64) -> Measure {
    Measure { kind, symbol, scale: Scale::Level(reference) }
}

/// The gain of a half-wave dipole, as a factor.
pub const DIPOLE: f64 = 1.640_589_773_199_539;

impl Measure {
    pub const BARE: Self = linear(Kind::Bare, "", 1.0);
    pub const PERCENT: Self = linear(Kind::Bare, "%", 0.01);
    pub const DB: Self = level(Kind::Factor, "dB", 1.0);
    pub const DBM: Self = level(Kind::Power, "dBm", 1.0);
    pub const MW: Self = linear(Kind::Power, "mW", 1.0);
    pub const W: Self = linear(Kind::Power, "W", 1e3);
    pub const DBI: Self = level(Kind::Gain, "dBi", 1.0);
    pub const NUMERIC: Self = linear(Kind::Gain, "numeric", 1.0);
    pub const MM: Self = linear(Kind::Distance, "mm", 0.1);
    pub const CM: Self = linear(Kind::Distance, "cm", 1.0);
    pub const M: Self = linear(Kind::Distance, "m", 100.0);
    pub const INCH: Self = linear(Kind::Distance, "in", 2.54);
    pub const MHZ: Self = linear(Kind::Frequency, "MHz", 1.0);
    pub const GHZ: Self = linear(Kind::Frequency, "GHz", 1e3);
    pub const MW_CM2: Self = linear(Kind::Density, "mW/cm²", 10.0);
    pub const W_M2: Self = linear(Kind::Density, "W/m²", 1.0);
    pub const V_M: Self = linear(Kind::Electric, "V/m", 1.0);
    const A_M: Self = linear(Kind::Magnetic, "A/m", 1.0);
    const W_KG: Self = linear(Kind::Sar, "W/kg", 1.0);

    pub fn is_level(self) -> bool {
        !matches!(self.scale, Scale::Linear(_))
    }

    pub fn to_base(self, value: f64) -> f64 {
        match self.scale {
            Scale::Linear(factor) => value * factor,
            Scale::Level(reference) => reference * Decibels::from_db(value).factor().get(),
            Scale::FieldLevel => Decibels::from_db(value / 2.0 - 60.0).factor().get(),
        }
    }

    pub fn express(self, base: f64) -> f64 {
        match self.scale {
            Scale::Linear(factor) => base / factor,
            Scale::Level(reference) => Ratio::new(base / reference).decibels().db(),
            Scale::FieldLevel => 2.0 * Ratio::new(base).decibels().db() + 120.0,
        }
    }
}

impl From<Unit> for Measure {
    fn from(unit: Unit) -> Self {
        match unit {
            Unit::None => Self::BARE,
            Unit::Milliwatt => Self::MW,
            Unit::Watt => Self::W,
            Unit::Dbm => Self::DBM,
            Unit::Dbi => Self::DBI,
            Unit::MilliwattPerCm2 => Self::MW_CM2,
            Unit::WattPerM2 => Self::W_M2,
            Unit::WattPerKg => Self::W_KG,
            Unit::VoltPerM => Self::V_M,
            Unit::AmperePerM => Self::A_M,
            Unit::Metre => Self::M,
        }
    }
}

/// Spellings in lower case. One that starts another comes after it.
const SPELLINGS: &[(&[&str], Measure)] = &[
    (&["dbuv/m", "db(uv/m)"], Measure { kind: Kind::Electric, symbol: "dBµV/m", scale: Scale::FieldLevel }),
    (&["mw/cm", "mw/sqcm", "mw/sq.cm"], Measure::MW_CM2),
    (&["mw cm-2", "mwcm-2", "mw.cm-2", "mw×cm-2", "mw cm^(-2)", "mw×cm^(-2)"], Measure::MW_CM2),
    (&["w m-2", "wm-2", "w.m-2", "w×m-2", "w m^(-2)", "wm^(-2)", "w×m^(-2)"], Measure::W_M2),
    (&["uw/cm"], linear(Kind::Density, "µW/cm²", 0.01)),
    (&["w/cm"], linear(Kind::Density, "W/cm²", 1e4)),
    (&["mw/m"], linear(Kind::Density, "mW/m²", 1e-3)),
    (&["w/m"], Measure::W_M2),
    (&["w/kg", "mw/g"], Measure::W_KG),
    (&["mv/m"], linear(Kind::Electric, "mV/m", 1e-3)),
    (&["uv/m"], linear(Kind::Electric, "µV/m", 1e-6)),
    (&["v/m"], Measure::V_M),
    (&["a/m"], Measure::A_M),
    (&["dbm", "db m"], Measure::DBM),
    (&["dbw"], level(Kind::Power, "dBW", 1e3)),
    // OCR loses the first letter of dBi.
    (&["dbi", "dbic", "db i", "bi"], Measure::DBI),
    (&["dbd"], level(Kind::Gain, "dBd", DIPOLE)),
    (&["db"], Measure::DB),
    (&["mw", "milliwatts", "milliwatt", "mwatts"], Measure::MW),
    (&["uw"], linear(Kind::Power, "µW", 1e-3)),
    (&["kw"], linear(Kind::Power, "kW", 1e6)),
    (&["watts", "watt", "w"], Measure::W),
    (&["numerical", "numeric", "linear"], Measure::NUMERIC),
    (&["mhz"], Measure::MHZ),
    (&["ghz"], Measure::GHZ),
    (&["khz"], linear(Kind::Frequency, "kHz", 1e-3)),
    (&["mm", "millimeters", "millimetres"], Measure::MM),
    (&["cm", "centimeters", "centimetres", "centimeter"], Measure::CM),
    (&["meters", "metres", "meter", "metre", "m"], Measure::M),
    (&["feet", "ft"], linear(Kind::Distance, "ft", 30.48)),
    (&["inches", "inch"], Measure::INCH),
    (&["ms", "us", "minutes"], linear(Kind::Time, "", 1.0)),
    (&["%"], Measure::PERCENT),
];

/// How many characters of `text` spell `spelling`. Only one with a slash may hold spaces.
fn spelt(text: &[char], spelling: &str) -> Option<usize> {
    let mut at = 0;
    for wanted in spelling.chars() {
        if at > 0 && text.get(at)?.is_whitespace() && spelling.contains('/') {
            at += text[at..].iter().take(3).take_while(|c| c.is_whitespace()).count();
        }
        let c = *text.get(at)?;
        (c.to_ascii_lowercase() == wanted || c == 'μ' && wanted == 'u').then_some(())?;
        at += 1;
    }
    Some(at)
}

/// The square after a density's unit, however it survived.
fn square(text: &[char]) -> usize {
    let gap = text.iter().take(3).take_while(|c| c.is_whitespace()).count();
    let written = ["^(2)", "^2", "2", "sq"].iter().find_map(|square| spelt(&text[gap..], square));
    let goes_on = |at: usize| matches!(text.get(at..), Some(['0'..='9', ..] | ['.' | ',', '0'..='9', ..]));
    written.map(|length| gap + length).filter(|&end| !goes_on(end)).unwrap_or(0)
}

/// The unit at the start of `text`, and its length.
pub fn unit_at(text: &[char]) -> Option<(Measure, usize)> {
    let first = text.first()?.to_ascii_lowercase();
    SPELLINGS.iter().find_map(|(spellings, measure)| {
        spellings.iter().filter(|spelling| spelling.starts_with(first) || first == 'μ').find_map(|spelling| {
            let mut length = spelt(text, spelling)?;
            if measure.kind == Kind::Density {
                length += square(&text[length..]);
            }
            // A capital M is mega, as in 1M bps.
            let ends =
                *spelling == "%" || !text.get(length).is_some_and(|c| c.is_ascii_alphabetic() && *c != 'x');
            (ends && (*spelling != "m" || text[0] == 'm')).then_some((*measure, length))
        })
    })
}

//! Each kind of quantity: its units, their spellings, and its range.

use super::error::{ParseError, Parsed};
use super::number::{self, Scale, clean};
use super::{ElectricField, Gain, Power, Ratio};

/// A unit's spellings in lower case, and its conversion to the stored unit.
type Unit = (&'static [&'static str], fn(f64) -> f64);

pub struct Kind {
    name: &'static str,
    pub example: &'static str,
    likely_unit: &'static str,
    units: &'static [Unit],
    /// Bounds on the stored value, far beyond real use, that keep all later arithmetic finite.
    range: (f64, f64),
    range_hint: &'static str,
}

pub const POWER: Kind = Kind {
    name: "power",
    example: "`11 dBm`, `12.6 mW` or `0.5 W`",
    likely_unit: "dBm",
    units: &[
        (&["dbm", "dbmw"], |x| Power::from_dbm(x).mw()),
        (&["dbw"], |x| Power::from_dbm(x + 30.0).mw()),
        (&["mw", "milliwatt", "milliwatts"], |x| x),
        (&["w", "watt", "watts"], |x| clean(x * 1e3)),
        (&["kw"], |x| clean(x * 1e6)),
        (&["uw"], |x| clean(x * 1e-3)),
        (&["nw"], |x| clean(x * 1e-6)),
    ],
    range: (1e-20, 1e15),
    range_hint: "a power is above 0 mW and between -200 and 150 dBm",
};

pub const GAIN: Kind = Kind {
    name: "gain",
    example: "`2 dBi`, `0 dBd` or `1.58 numeric`",
    likely_unit: "dBi",
    units: &[
        (&["dbi"], |x| x),
        (&["dbd"], |x| Gain::from_dbd(x).dbi()),
        (&["numeric", "linear"], |x| Gain::from_numeric(Ratio::new(x)).dbi()),
    ],
    range: (-120.0, 120.0),
    range_hint: "a gain is between -120 and 120 dBi, and a numeric gain is above 0",
};

pub const LOSS: Kind = Kind {
    name: "loss",
    example: "`0.5 dB`",
    likely_unit: "dB",
    units: &[(&["db"], |x| x)],
    range: (0.0, 120.0),
    range_hint: "write a loss as a positive figure, up to 120 dB",
};

pub const CHANGE: Kind = Kind {
    name: "change of level",
    example: "`-3 dB`",
    likely_unit: "dB",
    units: &[(&["db"], |x| x)],
    range: (-120.0, 120.0),
    range_hint: "a change is between -120 and 120 dB",
};

pub const TOLERANCE: Kind = Kind {
    name: "tolerance",
    example: "`1 dB`, `+1/-2 dB` or `20 %`",
    likely_unit: "dB",
    units: &[(&["db", "dbm"], |x| x), (&["%"], |x| Ratio::new(1.0 + x / 100.0).decibels().db())],
    range: (0.0, 60.0),
    range_hint: "give the upward tolerance, from 0 to 60 dB",
};

pub const FREQUENCY: Kind = Kind {
    name: "frequency",
    example: "`2440 MHz` or `2402-2480 MHz`",
    likely_unit: "MHz",
    units: &[
        (&["mhz"], |x| x),
        (&["ghz"], |x| clean(x * 1e3)),
        (&["khz"], |x| clean(x * 1e-3)),
        (&["hz"], |x| clean(x * 1e-6)),
    ],
    range: (1e-6, 1e8),
    range_hint: "a frequency is between 1 Hz and 100 THz",
};

pub const DISTANCE: Kind = Kind {
    name: "distance",
    example: "`20 cm`, `5 mm` or `0.2 m`",
    likely_unit: "cm",
    units: &[
        (&["cm", "centimeter", "centimeters", "centimetre", "centimetres"], |x| x),
        (&["mm", "millimeter", "millimeters", "millimetre", "millimetres"], |x| clean(x / 10.0)),
        (&["m", "meter", "meters", "metre", "metres"], |x| clean(x * 100.0)),
        (&["in", "inch", "inches", "\"", "′′", "”"], |x| clean(x * 2.54)),
        (&["ft", "foot", "feet", "'", "′", "’"], |x| clean(x * 30.48)),
    ],
    range: (0.0, 1e8),
    range_hint: "a distance is between 0 and 1000 km",
};

pub const FIELD: Kind = Kind {
    name: "field strength",
    example: "`96.7 dBuV/m @ 3 m`",
    likely_unit: "dBuV/m",
    units: &[
        (&["dbuv/m"], |x| x),
        // 20 log(377 Ω), as labs round it.
        (&["dbua/m"], |x| clean(x + 51.5)),
        (&["v/m"], |x| ElectricField::from_v_m(x).dbuv_m().db()),
        (&["mv/m"], |x| ElectricField::from_v_m(x * 1e-3).dbuv_m().db()),
        (&["uv/m"], |x| ElectricField::from_v_m(x * 1e-6).dbuv_m().db()),
    ],
    range: (-60.0, 240.0),
    range_hint: "a field strength is between -60 and 240 dBµV/m",
};

pub const TIME: Kind = Kind {
    name: "time",
    example: "`2.5 ms / 15 ms`",
    likely_unit: "ms",
    units: &[
        (&["s", "sec", "second", "seconds"], |x| x),
        (&["ms"], |x| x * 1e-3),
        (&["us"], |x| x * 1e-6),
        (&["ns"], |x| x * 1e-9),
        (&["min", "minute", "minutes"], |x| x * 60.0),
        (&["h", "hr", "hour", "hours"], |x| x * 3600.0),
        (&["day", "days"], |x| x * 86_400.0),
    ],
    range: (1e-15, 1e9),
    range_hint: "a time is above 0",
};

/// A number and the unit after it, neither yet interpreted.
pub struct Term<'a> {
    pub number: &'a str,
    pub unit: &'a str,
}

impl<'a> Term<'a> {
    pub fn split(text: &'a str, example: &str) -> Parsed<Self> {
        let (number, unit) = number::split(text).ok_or_else(|| {
            ParseError::new("does not start with a number", format!("write it like {example}"))
        })?;
        Ok(Self { number, unit: unit.trim() })
    }

    pub fn or_unit(self, unit: &'a str) -> Self {
        if self.unit.is_empty() { Self { unit, ..self } } else { self }
    }

    pub fn unit_key(&self) -> String {
        let unit = self.unit.to_lowercase().replace('μ', "u");
        unit.replace([' ', '^', '(', ')', '[', ']'], "")
    }

    pub fn value(&self) -> Parsed<f64> {
        let logarithmic = self.unit_key().starts_with("db");
        number::value(self.number, if logarithmic { Scale::Logarithmic } else { Scale::Linear })
    }
}

pub fn missing_unit(whole: &str, unit: &str) -> ParseError {
    ParseError {
        lacks_unit: true,
        ..ParseError::new("has no unit", format!("write `{whole} {unit}` if that is what you mean"))
    }
}

impl Kind {
    /// `whole` is the text that a hint about a missing unit repeats.
    pub fn convert(&self, term: &Term, whole: &str) -> Parsed<f64> {
        if term.unit.is_empty() {
            return Err(missing_unit(whole, self.likely_unit));
        }
        if term.unit == "MW" {
            return Err(ParseError::new("is ambiguous: MW means megawatts", "write `mW` or `kW`"));
        }
        let key = term.unit_key();
        let Some((_, convert)) = self.units.iter().find(|(names, _)| names.contains(&&*key)) else {
            let problem = format!("is not a {}: `{}` is not one of its units", self.name, term.unit);
            return Err(ParseError::new(problem, format!("write it like {}", self.example)));
        };
        let value = convert(term.value()?);
        if (self.range.0..=self.range.1).contains(&value) {
            Ok(value)
        } else {
            Err(ParseError::new("is out of range", self.range_hint))
        }
    }

    pub fn read(&self, text: &str) -> Parsed<f64> {
        self.convert(&Term::split(text, self.example)?, text)
    }
}

//! What a figure is, from its unit and the words of its heading or label.

use super::measure::{Kind, Measure};
use super::token::Token;

/// How far a power has come on its way from the test bench to the comparison.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Stage {
    Measured,
    /// The label does not say.
    Plain,
    Nominal,
    TuneUp,
    Average,
    Eirp,
    Erp,
    Compared,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    Frequency,
    Distance,
    Gain,
    Tolerance,
    Duty,
    Loss,
    /// Something else in dB, such as an array's gain.
    Offset,
    Chains,
    FieldStrength,
    Power(Stage),
    Value,
    Limit,
    Ratio,
    Sum,
    Margin,
    LeastDistance,
    GreatestGain,
    GreatestPower,
    /// A step of a worked calculation, of which only the arithmetic can be checked.
    Step,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Label {
    words: Vec<String>,
    /// The words run together, since a narrow column breaks them anywhere.
    squashed: String,
}

const LIMIT: &[&str] =
    &["limit", "threshold", "requir", "referencelevel", "exemptionlevel", "exclusionlevel", "criteri"];

impl Label {
    pub fn new<'a>(words: impl IntoIterator<Item = &'a str>) -> Self {
        let words: Vec<String> = words.into_iter().map(str::to_owned).collect();
        Self { squashed: words.concat(), words }
    }

    pub fn of(tokens: &[Token]) -> Self {
        Self::new(tokens.iter().filter_map(Token::word))
    }

    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.words.iter().map(String::as_str)
    }

    pub fn has(&self, parts: &[&str]) -> bool {
        parts.iter().any(|part| self.squashed.contains(part))
    }

    pub fn is(&self, squashed: &str) -> bool {
        self.squashed == squashed
    }

    pub fn has_word(&self, wanted: &[&str]) -> bool {
        self.words.iter().any(|word| wanted.contains(&&**word))
    }

    pub fn ends_with(&self, wanted: &[&str]) -> bool {
        self.words.last().is_some_and(|word| wanted.contains(&&**word))
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    pub fn names_a_limit(&self) -> bool {
        self.has(LIMIT)
            || self.has_word(&["pth", "th", "erpth", "smax", "pmax", "slim", "elim", "sref", "eref", "href"])
                && !self.has(&["power"])
    }

    /// The unit that a heading implies without naming one. `value` is a figure under it.
    pub fn implied_unit(&self, value: f64) -> (Measure, Option<Measure>) {
        match () {
            () if self.has(&["freq"]) && value < 6.5 => (Measure::GHZ, None),
            () if self.has(&["freq"]) || self.has(&["channel"]) && value >= 300.0 => (Measure::MHZ, None),
            () if self.has(&["gain"]) && self.has(&["meric", "line", "ratio"]) => (Measure::NUMERIC, None),
            () if self.has(&["gain"]) && value <= 0.0 => (Measure::DBI, None),
            () if self.has(&["gain"]) || self.ends_with(&["g"]) => (Measure::NUMERIC, Some(Measure::DBI)),
            () if self.has(&["distance"]) && value == 20.0 => (Measure::CM, None),
            () if self.has(&["distance"]) && value == 5.0 => (Measure::MM, None),
            () if self.has(&["duty"]) && value > 1.0 => (Measure::PERCENT, None),
            () if self.has(&["loss"]) || self.has(&["tolerance"]) && !self.has(&["power"]) => {
                (Measure::DB, None)
            }
            () => (Measure::BARE, None),
        }
    }

    fn stage(&self) -> Stage {
        let last = |wanted: fn(&str) -> bool| self.words.iter().rposition(|word| wanted(word));
        let erp = last(|word| word == "erp" || word == "maxerp");
        let eirp =
            last(|word| word.contains("eirp")).or(last(|word| word == "radiated").filter(|_| erp.is_none()));
        let conducted = last(|word| word.starts_with("conduct"));
        match () {
            () if self.has(&["compared"]) || erp.max(eirp).is_some() && self.has(&["greater", "higher"]) => {
                Stage::Compared
            }
            () if erp > eirp.max(conducted) || self.has(&["effectiveradiated"]) && !self.has(&["eirp"]) => {
                Stage::Erp
            }
            () if eirp > conducted => Stage::Eirp,
            () if self.has(&["tune", "target", "tolerance"]) => Stage::TuneUp,
            () if self.has(&["nominal"]) => Stage::Nominal,
            () if self.has(&["averag", "duty"]) => Stage::Average,
            () if self.has(&["measured", "reading"]) => Stage::Measured,
            () => Stage::Plain,
        }
    }

    /// `None` for a figure that has no part in an exposure calculation.
    pub fn role(&self, unit: Measure) -> Option<Role> {
        let greatest = self.has(&["greatest", "allow", "permitted", "permissiblegain", "permissibleantenna"]);
        Some(match unit.kind {
            Kind::Frequency
                if self.has(&["bandwidth", "spacing", "separation", "deviation"])
                    || self.has_word(&["bw"]) =>
            {
                return None;
            }
            Kind::Frequency => Role::Frequency,
            Kind::Distance
                if self.has(&[
                    "diameter",
                    "length",
                    "lambda",
                    "λ",
                    "height",
                    "size",
                    "dimension",
                    "spacing",
                    "recommended",
                ]) =>
            {
                return None;
            }
            Kind::Distance
                if self.has(&[
                    "safe",
                    "boundary",
                    "leastdistance",
                    "compliancedistance",
                    "mpedistance",
                    "calculateddistance",
                    "solving",
                    "yields",
                    "reached",
                    "distancetolimit",
                ]) =>
            {
                Role::LeastDistance
            }
            Kind::Distance => Role::Distance,
            Kind::Gain if self.has(&["otherradios"]) => return None,
            Kind::Gain if greatest => Role::GreatestGain,
            Kind::Gain => Role::Gain,
            Kind::Power if self.names_a_limit() => Role::Limit,
            Kind::Power if greatest => Role::GreatestPower,
            Kind::Power => Role::Power(self.stage()),
            Kind::Factor if self.has(&["margin"]) => Role::Margin,
            Kind::Factor if self.has(&["toleran", "tune", "accuracy", "variation"]) => Role::Tolerance,
            Kind::Factor if self.has(&["loss", "attenuation"]) => Role::Loss,
            Kind::Factor if self.has(&["uncertainty"]) => return None,
            Kind::Factor => Role::Offset,
            Kind::Electric if unit.is_level() => (!self.names_a_limit()).then_some(Role::FieldStrength)?,
            Kind::Density | Kind::Electric | Kind::Magnetic | Kind::Sar
                if self.names_a_limit() || self.has(&["population", "occupational"]) =>
            {
                Role::Limit
            }
            Kind::Density | Kind::Electric | Kind::Magnetic | Kind::Sar => Role::Value,
            Kind::Time => return None,
            Kind::Bare => return self.bare_role(unit == Measure::PERCENT),
        })
    }

    fn bare_role(&self, percent: bool) -> Option<Role> {
        let ratio = self.has_word(&["ratio", "ratios", "fraction", "share", "quotient"])
            || self.squashed == "ratio"
            || percent && self.has(&["limit", "mpe"]);
        Some(match () {
            () if self.has(&["duty"]) => Role::Duty,
            () if self.has(&["toleran", "additional"]) && percent => Role::Tolerance,
            () if self.has(&["numberofantennas", "chains", "numberoftx"]) => Role::Chains,
            () if self.has(&["margin", "highest"]) => return None,
            () if !self.has(&["limit"])
                && (self.has_word(&["sum", "σ", "ter"])
                    || self.squashed == "total"
                    || self.has(&["total", "simultan", "combined"])
                        && (ratio || self.has(&["mpe", "result"]))) =>
            {
                Role::Sum
            }
            () if ratio
                && (percent || !self.ends_with(&["limit"]) && !self.squashed.starts_with("limit")) =>
            {
                Role::Ratio
            }
            () if percent => return None,
            () if self.has(&["calc"]) && !self.ends_with(&["limit"]) => Role::Value,
            () if self.names_a_limit() => Role::Limit,
            () if self.has(&["result", "value", "answer", "exclusion", "density", "mpe"])
                || self.ends_with(&["sar"]) =>
            {
                Role::Value
            }
            () => return None,
        })
    }
}

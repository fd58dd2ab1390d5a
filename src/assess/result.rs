//! The results, as JSON and the templates see them. Numbers are unrounded.

use super::charger::ChargerResult;
use super::dish::{Around, Controlled};
use super::remedy::Advice;
use super::source::Source;
use super::working::{self, Working};
use crate::rules::{Basis, Conditions, Limits, Method, Population, Remark, Unconfirmed};
use crate::units::{Amount, Decibels, Distance, ElectricField, Frequency, Gain, Power, Ratio, Unit};
use serde::Serialize;
use std::sync::Arc;

/// In order from best to worst.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Exempt,
    Compliant,
    #[default]
    EvaluationRequired,
    Exceeds,
}

impl Verdict {
    pub fn of(passes: bool, by_exemption: bool) -> Self {
        match (passes, by_exemption) {
            (true, true) => Self::Exempt,
            (true, false) => Self::Compliant,
            (false, true) => Self::EvaluationRequired,
            (false, false) => Self::Exceeds,
        }
    }

    pub fn passes(self) -> bool {
        self <= Self::Compliant
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::Exempt => "exempt",
            Self::Compliant => "compliant",
            Self::EvaluationRequired => "evaluation required",
            Self::Exceeds => "exceeds the limit",
        }
    }
}

/// A device under one rule set.
#[derive(Debug, Clone, Serialize)]
pub struct Assessment {
    pub rules: &'static str,
    pub market: &'static str,
    pub market_code: &'static str,
    /// The sources that are for other markets.
    pub left_out: Vec<String>,
    pub title: &'static str,
    pub population: Population,
    /// What follows the market's name, where there is an assessment for each population.
    pub qualifier: &'static str,
    #[serde(skip)]
    pub conditions: Conditions,
    /// What the conclusion says is met, or not.
    pub requirement: &'static str,
    pub verdict: Verdict,
    pub pass: bool,
    /// The largest ratio of any row or sum; absent where one of them has none.
    pub highest_ratio: Option<Ratio>,
    /// The index of the row with the highest ratio, or of one with no value.
    pub worst_row: usize,
    /// The same for each radio.
    pub worst_rows: Vec<usize>,
    pub rows: Vec<Row>,
    pub simultaneous: Vec<Group>,
    /// The regions around its dishes that are not shown to be within the public's limit.
    pub controlled_regions: Vec<Controlled>,
    /// The methods and the units of the terms of all sums, each once.
    pub summed_methods: Vec<Method>,
    pub summed_units: Vec<Unit>,
    /// What would make every row and group pass at once.
    #[serde(flatten)]
    pub advice: Advice,
    pub methods: Vec<MethodUse>,
    pub unused_methods: Vec<UnusedMethod>,
    pub standards: Vec<Citation>,
}

/// A document that a chapter lists: one of the rule set's, or of the lab's.
#[derive(Debug, Clone, Serialize)]
pub struct Citation {
    pub name: String,
    pub subject: String,
}

/// A method that at least one row is judged by.
#[derive(Debug, Clone, Serialize)]
pub struct MethodUse {
    pub id: Method,
    pub title: &'static str,
    pub citation: &'static str,
    #[serde(flatten)]
    pub limits: Limits,
    /// The index of the row with the highest ratio, which a report works through.
    pub worked_row: Option<usize>,
    pub variants: Vec<&'static str>,
}

/// Why `auto` passed over a method for some sources.
#[derive(Debug, Clone, Serialize)]
pub struct UnusedMethod {
    pub id: Method,
    pub title: &'static str,
    pub reason: String,
    pub labels: Vec<String>,
    pub for_all: bool,
}

/// One source under one rule set.
#[derive(Debug, Clone, Serialize)]
pub struct Row {
    #[serde(flatten)]
    pub source: Arc<Source>,
    pub method: Method,
    pub variant: &'static str,
    pub verdict: Verdict,
    pub pass: bool,
    /// Why there is no value, or why a charger does not pass.
    pub reason: Option<String>,
    pub portable: bool,
    pub frequency_mhz: Frequency,
    pub applied_distance_cm: Distance,
    pub compared_mw: Option<Power>,
    pub value: Option<Amount>,
    pub unrounded_value: Option<Amount>,
    pub limit: Option<Amount>,
    pub unit: Unit,
    pub ratio: Option<Ratio>,
    pub e_v_m: Option<ElectricField>,
    pub e_limit_v_m: Option<ElectricField>,
    pub charger: Option<Box<ChargerResult>>,
    #[serde(flatten)]
    pub margins: Margins,
    #[serde(flatten)]
    pub around: Around,
    pub remarks: Vec<Remark>,
    #[serde(flatten)]
    pub advice: Advice,
    #[serde(rename = "steps", serialize_with = "working::serialize")]
    pub working: Option<Working>,
    #[serde(skip)]
    pub unconfirmed: Vec<&'static Unconfirmed>,
}

/// Where a row's method just passes, changing one thing at a time.
#[derive(Debug, Clone, Copy, Default, Serialize)]
pub struct Margins {
    pub margin_db: Option<Decibels>,
    pub min_distance_cm: Option<Distance>,
    /// `min_distance_cm`, but no closer than the method may be used, and with no failing distance beyond it.
    pub advised_distance_cm: Option<Distance>,
    /// λ/2π, where that and not the limit sets `advised_distance_cm`.
    pub near_field_cm: Option<Distance>,
    pub max_gain_dbi: Option<Gain>,
    /// The greatest gain that also leaves room for the radios that are on at the same time.
    pub max_shared_gain_dbi: Option<Gain>,
    pub max_power_dbm: Option<Decibels>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Procedure {
    #[default]
    Sum,
    /// All sources together stay under 1 mW.
    OneMilliwattTotal,
    /// Each source is at most 1 mW, and the antennas are 2 cm apart.
    OneMilliwattSpaced,
}

/// Radios that transmit together.
#[derive(Debug, Clone, Default, Serialize)]
pub struct Group {
    pub name: String,
    pub members: Vec<Member>,
    pub procedure: Procedure,
    pub citation: &'static str,
    pub sum: Option<Ratio>,
    pub total_mw: Option<Power>,
    pub verdict: Verdict,
    pub pass: bool,
    pub reason: Option<String>,
    pub margin_db: Option<Decibels>,
    pub min_distance_cm: Option<Distance>,
    pub advised_distance_cm: Option<Distance>,
    #[serde(flatten)]
    pub advice: Advice,
}

/// A radio's worst mode in a group.
#[derive(Debug, Clone, Serialize)]
pub struct Member {
    pub radio: String,
    pub mode: String,
    pub label: String,
    pub row: usize,
    pub method: Method,
    pub conducted_mw: Option<Power>,
    pub basis: Option<Basis>,
    pub value: Option<Amount>,
    pub limit: Option<Amount>,
    pub unit: Unit,
    pub squared: bool,
    pub term: Option<String>,
    pub ratio: Option<Ratio>,
    #[serde(skip)]
    pub unconfirmed: Option<&'static Unconfirmed>,
}

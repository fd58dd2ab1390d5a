//! The rule texts as pure functions and tables, each with its citation, range and provenance.
//!
//! A rule judges one source at one frequency. Choosing the frequency and the method is left to
//! `assess`. A rule's own file holds its ranges and formulas; its `working` adds steps, margins and print.

pub mod aperture;
mod au_s1;
mod averaging;
mod case;
pub mod charger;
mod charger_fields;
mod comparison;
mod conditions;
mod dish;
mod eu_1999;
mod evaluated;
mod far_field;
mod fcc_d01;
mod fcc_d04;
mod fcc_limits;
mod ised;
mod ised_tables;
mod jp_2017;
mod market;
mod method;
pub mod mimo;
mod nz_1999;
pub mod survey;
mod table;
#[cfg(test)]
mod tests;
mod uk_2017;

pub use averaging::Averaging;
pub use case::Case;
pub use charger_fields::{ChargerFields, KdbConditions, SHARE_OF_LIMIT};
pub use comparison::{Basis, Comparison, Outcome, Refusal, Remark, Step, Term, Trace};
pub use conditions::{
    Body, Conditions, IsedDistance, MOBILE_DISTANCE, Options, Population, SarExclusionPower,
};
pub use dish::Dish;
pub use far_field::GROUND_REFLECTION;
pub use fcc_d01::{estimate_divisors, exclusion_threshold, exclusion_value};
pub use fcc_d04::{ANTENNA_SPACING, ONE_MILLIWATT};
pub use market::{Identifier, Market, market, markets};
pub use method::Method;
pub use table::Limits;

use crate::units::{Distance, Frequency};
use chrono::NaiveDate;

/// Every rule set, those of one market side by side. A name pins an edition for ever.
pub static RULE_SETS: [&RuleSet; 9] = [
    &fcc_d04::RULES,
    &fcc_d01::RULES,
    &ised::ISSUE_5,
    &ised::ISSUE_6,
    &eu_1999::RULES,
    &uk_2017::RULES,
    &au_s1::RULES,
    &nz_1999::RULES,
    &jp_2017::RULES,
];

/// The rule set used where a file names none.
pub static DEFAULT_RULES: &RuleSet = &fcc_d04::RULES;

pub fn rule_set(id: &str) -> Option<&'static RuleSet> {
    RULE_SETS.into_iter().find(|rules| rules.id == id)
}

/// The rule sets that have `method`.
pub fn rule_sets_with(method: Method) -> impl Iterator<Item = &'static RuleSet> {
    RULE_SETS.into_iter().filter(move |rules| rules.method(method).is_some())
}

/// Every value whose source text could not be checked.
pub fn unconfirmed() -> impl Iterator<Item = &'static Unconfirmed> {
    RULE_SETS
        .into_iter()
        .flat_map(|rules| rules.unconfirmed)
        .copied()
        .chain([&mimo::CDD_ARRAY_GAIN, &aperture::OFF_THE_AXIS])
}

/// A table or factor that was not checked against the text it comes from.
#[derive(Debug, PartialEq, Eq)]
pub struct Unconfirmed {
    /// What a lab lists under `confirmed` once it has checked.
    pub id: &'static str,
    pub what: &'static str,
    pub clause: &'static str,
}

/// A document that a report cites.
#[derive(Debug)]
pub struct Standard {
    pub name: &'static str,
    pub subject: &'static str,
    /// The methods that call for it; empty for all.
    pub methods: &'static [Method],
}

/// One method as one rule set words it.
#[derive(Debug)]
pub struct MethodRule {
    pub method: Method,
    pub title: &'static str,
    pub citation: &'static str,
    pub apply: fn(&Case, &mut Trace) -> Outcome,
    /// Every frequency, besides a range's ends, where the result can be at its worst.
    pub breaks: fn(&Case) -> Vec<Frequency>,
    /// The tables and constants that `apply` uses, for printing.
    pub limits: fn(&Conditions) -> Limits,
}

/// How other labs' reports name a rule set: phrases in lower case, with a space for each mark.
#[derive(Debug)]
pub struct Cited {
    pub market: &'static [&'static str],
    /// What tells it from the market's other rule sets.
    pub edition: &'static [&'static str],
}

/// One edition of one market's rules.
#[derive(Debug)]
pub struct RuleSet {
    pub id: &'static str,
    pub market: &'static Market,
    pub title: &'static str,
    pub cited: Cited,
    /// The template of its chapter in a report.
    pub chapter: &'static str,
    /// What a conclusion says that a device meets, if not the title: for a mobile, and for a portable.
    pub requirement: Option<[&'static str; 2]>,
    /// The last day on which the market took new filings by it.
    pub last_day: Option<NaiveDate>,
    pub standards: &'static [Standard],
    /// The calculations, exemptions first.
    pub methods: &'static [MethodRule],
    pub evaluated: MethodRule,
    pub averaging: Averaging,
    /// Its masses say which of several SAR results fits.
    pub sar: &'static evaluated::SarLimits,
    /// Each distance, in order, at which a method ends or weakens, so that a pass closer in may not carry over.
    pub handovers: &'static [Distance],
    pub sum_citation: &'static str,
    pub unconfirmed: &'static [&'static Unconfirmed],
}

impl RuleSet {
    pub fn method(&'static self, method: Method) -> Option<&'static MethodRule> {
        self.methods.iter().chain([&self.evaluated]).find(|rule| rule.method == method)
    }

    /// The other rule sets by which a filing in this market may be made.
    pub fn other_routes(&self) -> impl Iterator<Item = &'static Self> {
        RULE_SETS
            .into_iter()
            .filter(|other| other.last_day.is_none() && other.market == self.market && other.id != self.id)
    }

    /// Whether reports cite the two alike, as they do two editions, or two markets with the same limits.
    pub fn is_akin(&self, other: &Self) -> bool {
        self.cited.market == other.cited.market
    }
}

fn frequencies(mhz: &[f64]) -> Vec<Frequency> {
    mhz.iter().copied().map(Frequency::from_mhz).collect()
}

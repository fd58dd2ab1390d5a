//! 47 CFR 1.1310: the FCC's limits, which both of its procedures share. Read in the rule's own text.

use super::evaluated::{self, SarLimits};
use super::market::{Identifier, Market, is_capital_or_digit};
use super::table::Law::{Blank, Fixed, FrequencyOver, Over};
use super::table::{Edges, FieldRow, FieldTable};
use super::{
    Case, Comparison, Conditions, Method, MethodRule, Outcome, Population, Standard, Term, Trace, charger,
    far_field,
};
use crate::units::{Band, SarMass, Unit};

pub static UNITED_STATES: Market = Market {
    in_prose: "the United States",
    identifier: Some(Identifier {
        key: "fcc_id",
        name: "an FCC ID",
        is_valid: is_fcc_id,
        pattern: "it is a grantee code of 3 or 5 characters without 0 or 1, then up to 14 capitals, digits or single hyphens",
    }),
    no_mixing: Some("one filing may not mix KDB 447498 D01 and D04"),
    ..Market::new("us", "United States", &["usa", "fcc"])
};

pub const REQUIREMENT: [&str; 2] =
    ["47 CFR 1.1307(b), 1.1310 and 2.1091", "47 CFR 1.1307(b), 1.1310 and 2.1093"];

/// A grantee code of three or five characters without 0 and 1, then a product code (47 CFR 2.926).
fn is_fcc_id(id: &str) -> bool {
    let length = if id.starts_with(|c: char| c.is_ascii_digit()) { 5 } else { 3 };
    id.split_at_checked(length).is_some_and(|(grantee, product)| {
        grantee.chars().all(|c| is_capital_or_digit(c) && !matches!(c, '0' | '1'))
            && !product.contains("--")
            && (1..=14).contains(&product.len())
            && product.chars().all(|c| is_capital_or_digit(c) || c == '-')
    })
}

static GENERAL: FieldTable = FieldTable {
    title: "47 CFR 1.1310(e)(1) Table 1: general population, uncontrolled exposure",
    density_unit: Unit::MilliwattPerCm2,
    flux_density: false,
    edges: Edges::Stricter,
    averaging: "at most 30 minutes. Below 30 MHz, S is the plane-wave equivalent",
    rows: &[
        FieldRow(0.3, 1.34, Fixed(614.0), Fixed(1.63), Fixed(100.0)),
        FieldRow(1.34, 30.0, Over(824.0, 1.0), Over(2.19, 1.0), Over(180.0, 2.0)),
        FieldRow(30.0, 300.0, Fixed(27.5), Fixed(0.073), Fixed(0.2)),
        FieldRow(300.0, 1500.0, Blank, Blank, FrequencyOver(1500.0)),
        FieldRow(1500.0, 100_000.0, Blank, Blank, Fixed(1.0)),
    ],
};

static OCCUPATIONAL: FieldTable = FieldTable {
    title: "47 CFR 1.1310(e)(1) Table 1: occupational, controlled exposure",
    averaging: "at most 6 minutes. Below 30 MHz, S is the plane-wave equivalent",
    rows: &[
        FieldRow(0.3, 3.0, Fixed(614.0), Fixed(1.63), Fixed(100.0)),
        FieldRow(3.0, 30.0, Over(1842.0, 1.0), Over(4.89, 1.0), Over(900.0, 2.0)),
        FieldRow(30.0, 300.0, Fixed(61.4), Fixed(0.163), Fixed(1.0)),
        FieldRow(300.0, 1500.0, Blank, Blank, FrequencyOver(300.0)),
        FieldRow(1500.0, 100_000.0, Blank, Blank, Fixed(5.0)),
    ],
    ..GENERAL
};

pub static SAR: SarLimits = SarLimits {
    title: "47 CFR 1.1310(b), (c): peak spatial-average SAR",
    band: Band::mhz(0.1, 6000.0),
    head_body: [1.6, 8.0],
    extremity: [4.0, 20.0],
    masses: [SarMass::OneGram, SarMass::TenGrams],
};

pub const CITED: &[&str] =
    &["fcc", "kdb", "cfr", "oet", "447498", "kdb447498", "1 1307", "1 1310", "2 1091", "2 1093"];

pub const LIMITS_STANDARD: Standard =
    Standard { name: "47 CFR 1.1310", subject: "Limits on exposure to radio frequency energy", methods: &[] };

pub const OET_65: Standard = Standard {
    name: "OET Bulletin 65, edition 97-01",
    subject: "Prediction of power density",
    methods: &[Method::Mpe, Method::Aperture],
};

fn table(conditions: &Conditions) -> &'static FieldTable {
    if conditions.population == Population::Occupational { &OCCUPATIONAL } else { &GENERAL }
}

pub const MPE: MethodRule = MethodRule {
    method: Method::Mpe,
    title: "Maximum permissible exposure (MPE)",
    citation: "47 CFR 1.1310(e)(1)",
    apply: |case, trace| {
        with_public_limit(case, trace, |case, trace| {
            far_field::by_density(case, table(&case.conditions), trace)
        })
    },
    breaks: |_| [far_field::breaks(&GENERAL), OCCUPATIONAL.breaks()].concat(),
    limits: |conditions| far_field::limits(table(conditions)),
};

pub const CHARGER: MethodRule = MethodRule {
    method: Method::Charger,
    title: "Measured fields of a wireless charger",
    citation: charger::KDB_680106.name,
    apply: |case, trace| charger::by_kdb(case, [table(&case.conditions), &GENERAL], trace),
    breaks: |_| [charger::kdb_breaks(&GENERAL), OCCUPATIONAL.breaks()].concat(),
    limits: |conditions| charger::kdb_limits(table(conditions)),
};

pub const EVALUATED: MethodRule = MethodRule {
    method: Method::Evaluated,
    title: evaluated::TITLE,
    citation: "47 CFR 1.1310",
    apply: |case, trace| {
        with_public_limit(case, trace, |case, _| evaluated::compare(case, &SAR, table(&case.conditions)))
    },
    breaks: |_| [evaluated::breaks(&SAR, &GENERAL), OCCUPATIONAL.breaks()].concat(),
    limits: |conditions| evaluated::limits(&SAR, table(conditions), conditions.population),
};

/// The exemptions are written for the general population, so a sum with them takes that limit too.
fn with_public_limit(case: &Case, trace: &mut Trace, apply: fn(&Case, &mut Trace) -> Outcome) -> Outcome {
    let comparison = apply(case, trace)?;
    if !case.is_occupational() {
        return Ok(comparison);
    }
    let public =
        Case { conditions: Conditions { population: Population::General, ..case.conditions }, ..*case };
    let public_limit = Some(apply(&public, &mut Trace::off())?.limit);
    Ok(Comparison { term: comparison.term.map(|term| Term { public_limit, ..term }), ..comparison })
}

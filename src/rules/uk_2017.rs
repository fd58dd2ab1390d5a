//! The Radio Equipment Regulations 2017: the United Kingdom.
//!
//! The regulations set no figures. Filings apply the EU's, through the same EN methods.

use super::{Cited, Market, Method, MethodRule, RuleSet, Standard, eu_1999};

pub static RULES: RuleSet = RuleSet {
    id: "uk-2017",
    market: &Market {
        in_prose: "the United Kingdom",
        ..Market::new("uk", "United Kingdom", &["gb", "ukca"])
    },
    title: "Radio Equipment Regulations 2017",
    chapter: include_str!("../../templates/rules/uk-2017.md"),
    cited: Cited { edition: &["ukca", "2017 1206"], ..eu_1999::RULES.cited },
    standards: &[
        Standard {
            name: "S.I. 2017/1206, regulation 6(1)(a)",
            subject: "Health and safety of radio equipment",
            methods: &[],
        },
        Standard {
            name: "EN 62479",
            subject: "Assessment of low-power equipment",
            methods: &[Method::LowPower],
        },
        Standard {
            name: "EN 62311",
            subject: "Assessment against exposure restrictions, with the limits printed below",
            methods: &[],
        },
    ],
    methods: &[
        MethodRule { citation: "EN 62479, 4.2 and Annex A", ..eu_1999::LOW_POWER },
        MethodRule { citation: "EN 62311", ..eu_1999::MPE },
        MethodRule { citation: "EN 62311", ..eu_1999::CHARGER },
        super::aperture::method!(RULES),
    ],
    evaluated: MethodRule { citation: "EN 62311", ..eu_1999::RULES.evaluated },
    sum_citation: "EN 62311",
    ..eu_1999::RULES
};

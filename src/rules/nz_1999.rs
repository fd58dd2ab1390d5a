//! NZS 2772.1:1999, which adopts ICNIRP 1998, by AS/NZS 2772.2: New Zealand.
//!
//! The standard's own tables were not seen. No low-power exclusion is confirmed, so there is none here.

use super::table::Law::{Blank, Fixed, FrequencyOver, Over, Times};
use super::table::{FieldRow, FieldTable};
use super::{
    Cited, Conditions, Market, Method, MethodRule, Population, RuleSet, Standard, eu_1999, evaluated,
    far_field,
};

pub static RULES: RuleSet = RuleSet {
    id: "nz-1999",
    market: &Market::new("nz", "New Zealand", &[]),
    title: "NZS 2772.1:1999",
    chapter: include_str!("../../templates/rules/nz-1999.md"),
    cited: Cited { market: &["2772 1 1999"], edition: &[] },
    requirement: None,
    last_day: None,
    standards: &[
        Standard { name: "NZS 2772.1:1999", subject: "Limits from 3 kHz to 300 GHz", methods: &[] },
        Standard { name: "AS/NZS 2772.2:2016", subject: "Measurement and computation", methods: &[] },
    ],
    methods: &[
        MethodRule {
            method: Method::Mpe,
            title: "Far-field calculation",
            citation: "NZS 2772.1:1999; AS/NZS 2772.2",
            // ICNIRP 1998 has no separate level for workers' nerve stimulation, so the EU's stricter one is kept.
            apply: |case, trace| eu_1999::with_peak_limits(case, levels(&case.conditions), trace),
            breaks: |case| far_field::breaks(levels(&case.conditions)),
            limits: |conditions| far_field::limits_with_field(levels(conditions)),
        },
        super::charger::by_reference_levels!("NZS 2772.1:1999", levels),
        super::aperture::method!(RULES),
    ],
    evaluated: evaluated::method!("NZS 2772.1:1999", |_| RULES.sar, levels),
    averaging: eu_1999::RULES.averaging,
    sar: eu_1999::RULES.sar,
    handovers: &[],
    sum_citation: "NZS 2772.1:1999",
    unconfirmed: &[],
};

static PUBLIC: FieldTable = FieldTable {
    title: "Reference levels for the general public, as in ICNIRP 1998 Table 7",
    ..eu_1999::PUBLIC
};

static OCCUPATIONAL: FieldTable = FieldTable {
    title: "Reference levels for occupational exposure, as in ICNIRP 1998 Table 6",
    rows: &[
        FieldRow(0.003, 0.065, Fixed(610.0), Fixed(24.4), Blank),
        FieldRow(0.065, 1.0, Fixed(610.0), Over(1.6, 1.0), Blank),
        FieldRow(1.0, 10.0, Over(610.0, 1.0), Over(1.6, 1.0), Blank),
        FieldRow(10.0, 400.0, Fixed(61.0), Fixed(0.16), Fixed(10.0)),
        FieldRow(400.0, 2000.0, Times(3.0, 0.5), Times(0.008, 0.5), FrequencyOver(40.0)),
        FieldRow(2000.0, 300_000.0, Fixed(137.0), Fixed(0.36), Fixed(50.0)),
    ],
    ..PUBLIC
};

fn levels(conditions: &Conditions) -> &'static FieldTable {
    if conditions.population == Population::Occupational { &OCCUPATIONAL } else { &PUBLIC }
}

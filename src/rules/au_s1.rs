//! ARPANSA RPS S-1, which adopts ICNIRP 2020, by AS/NZS 2772.2: Australia.
//!
//! Only the whole-body levels are tested: at one duty cycle they are stricter than the local ones.

use super::eu_1999::SAR_TO_6_GHZ;
use super::table::Law::{Blank, Fixed, FrequencyOver, Over, Times};
use super::table::{Edges, FieldRow, FieldTable, Limits, PrintedTable};
use super::{
    Averaging, Case, Comparison, Conditions, Market, Method, MethodRule, Outcome, Population, Refusal,
    RuleSet, Standard, Trace, Unconfirmed, evaluated, far_field,
};
use crate::units::print::exact;
use crate::units::{Band, Power, Unit};

pub static RULES: RuleSet = RuleSet {
    id: "au-s1",
    market: &Market::new("au", "Australia", &["acma"]),
    title: "ARPANSA RPS S-1",
    cited: super::Cited { market: &["arpansa", "rps", "as nzs"], edition: &[] },
    chapter: include_str!("../../templates/rules/au-s1.md"),
    requirement: None,
    last_day: None,
    standards: &[
        Standard {
            name: "Radiocommunications Equipment (General) Rules 2021",
            subject: "Schedule 4: electromagnetic energy",
            methods: &[],
        },
        Standard {
            name: "ARPANSA RPS S-1 (Rev. 1)",
            subject: "Limits from 100 kHz to 300 GHz",
            methods: &[],
        },
        Standard {
            name: "AS/NZS 2772.2:2016",
            subject: "Measurement and computation",
            methods: &[Method::Mpe, Method::Aperture, Method::Charger, Method::Evaluated],
        },
    ],
    methods: &[
        MethodRule {
            method: Method::LowPower,
            title: "Low-power exclusion",
            citation: "ARPANSA advisory note to RPS S-1",
            apply: low_power,
            breaks: |_| LOW_POWER.iter().map(|(band, _)| band.high).collect(),
            limits: low_power_limits,
        },
        MethodRule {
            method: Method::Mpe,
            title: "Far-field calculation",
            citation: "RPS S-1 Table 4; AS/NZS 2772.2",
            apply: mpe,
            breaks: |case| far_field::breaks(levels(&case.conditions)),
            limits: |conditions| far_field::limits_with_field(levels(conditions)),
        },
        super::charger::by_reference_levels!("RPS S-1", levels),
        super::aperture::method!(RULES),
    ],
    evaluated: evaluated::method!("RPS S-1", |_| &SAR_TO_6_GHZ, levels),
    averaging: Averaging::SixMinutes,
    sar: &SAR_TO_6_GHZ,
    handovers: &[],
    sum_citation: "RPS S-1",
    unconfirmed: &[&PUBLIC_LOW_POWER],
};

static PUBLIC_LOW_POWER: Unconfirmed = Unconfirmed {
    id: "au-low-power-public",
    what: "the low-power levels for the general public",
    clause: "ARPANSA's advisory note to RPS S-1",
};

static PUBLIC: FieldTable = FieldTable {
    title: "RPS S-1 Table 4: whole-body reference levels for the general public",
    density_unit: Unit::WattPerM2,
    flux_density: false,
    edges: Edges::RowBelow,
    averaging: "30 minutes. The first row is the peak field of Table 7",
    rows: &[
        FieldRow(0.1, 10.0, Fixed(83.0), Fixed(21.0), Blank),
        FieldRow(0.1, 30.0, Over(300.0, 0.7), Over(2.2, 1.0), Blank),
        FieldRow(30.0, 400.0, Fixed(27.7), Fixed(0.073), Fixed(2.0)),
        FieldRow(400.0, 2000.0, Times(1.375, 0.5), Times(0.0037, 0.5), FrequencyOver(200.0)),
        FieldRow(2000.0, 300_000.0, Blank, Blank, Fixed(10.0)),
    ],
};

static OCCUPATIONAL: FieldTable = FieldTable {
    title: "RPS S-1 Table 4: whole-body reference levels for occupational exposure",
    rows: &[
        FieldRow(0.1, 10.0, Fixed(170.0), Fixed(80.0), Blank),
        FieldRow(0.1, 30.0, Over(660.0, 0.7), Over(4.9, 1.0), Blank),
        FieldRow(30.0, 400.0, Fixed(61.0), Fixed(0.16), Fixed(10.0)),
        FieldRow(400.0, 2000.0, Times(3.0, 0.5), Times(0.008, 0.5), FrequencyOver(40.0)),
        FieldRow(2000.0, 300_000.0, Blank, Blank, Fixed(50.0)),
    ],
    ..PUBLIC
};

/// Levels in mW as [general, occupational]. A row includes its upper edge.
const LOW_POWER: [(Band, [f64; 2]); 3] = [
    (Band::mhz(0.1, 6000.0), [20.0, 100.0]),
    (Band::mhz(6000.0, 30_000.0), [8.0, 40.0]),
    (Band::mhz(30_000.0, 300_000.0), [4.0, 20.0]),
];

fn levels(conditions: &Conditions) -> &'static FieldTable {
    if conditions.population == Population::Occupational { &OCCUPATIONAL } else { &PUBLIC }
}

fn level(tiers: [f64; 2], conditions: &Conditions) -> Power {
    Power::from_mw(tiers[usize::from(conditions.population == Population::Occupational)])
}

fn low_power(case: &Case, trace: &mut Trace) -> Outcome {
    let row = LOW_POWER.iter().find(|(band, _)| band.contains(case.frequency));
    let (_, tiers) = row.ok_or_else(|| Refusal::outside("it covers 100 kHz to 300 GHz only"))?;
    let level = level(*tiers, &case.conditions);
    trace.step("Threshold", level, || ("P_max", exact(level.mw())));
    Ok(Comparison {
        variant: "antenna",
        max_conducted: Some(level),
        unconfirmed: if case.is_occupational() { Vec::new() } else { vec![&PUBLIC_LOW_POWER] },
        ..Comparison::of_power(case.conducted()?, level)
    })
}

fn low_power_limits(conditions: &Conditions) -> Limits {
    let rows =
        LOW_POWER.iter().map(|(band, tiers)| vec![band.to_string(), exact(level(*tiers, conditions).mw())]);
    Limits::table(PrintedTable::new(
        "RPS S-1 advisory note: low-power exclusion levels",
        &["Frequency range (MHz)", "P_max (mW)"],
        rows.collect(),
        "Each range includes its upper edge.",
    ))
}

fn mpe(case: &Case, trace: &mut Trace) -> Outcome {
    if case.frequency.mhz() <= 30.0 {
        return Err(Refusal::outside("up to 30 MHz the electric and magnetic fields must both be measured"));
    }
    far_field::by_density_and_field(case, levels(&case.conditions), far_field::GROUND_REFLECTION, trace)
}

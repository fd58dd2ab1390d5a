//! RSS-102 Issue 5 and Issue 6: Canada.
//!
//! The standard's own text was not available. What no filing confirms is marked `Unconfirmed`.

mod working;

use super::ised_tables::{self as tables, COLUMNS_MM, EIRP_THRESHOLDS, Grid, ROWS_MHZ};
use super::market::{Identifier, Market, is_capital_or_digit};
use super::table::{FieldTable, Law};
use super::{
    Basis, Body, Case, Comparison, Conditions, IsedDistance, MOBILE_DISTANCE, Method, MethodRule, Outcome,
    Population, Refusal, RuleSet, Standard, Term, Trace, Unconfirmed, evaluated, far_field, frequencies,
};
use crate::units::{Band, Exposure, Frequency, Power, Ratio};

static CANADA: Market = Market {
    identifier: Some(Identifier {
        key: "ised_id",
        name: "an ISED certification number",
        is_valid: is_ised_id,
        pattern: "it is a company number, a hyphen, and up to 11 capitals or digits, like 12345-GW2",
    }),
    needs_french: true,
    ..Market::new("ca", "Canada", &["ised", "ic"])
};

fn is_ised_id(id: &str) -> bool {
    id.split_once('-').is_some_and(|(company, product)| {
        company.starts_with(|c: char| c.is_ascii_digit())
            && (2..=6).contains(&company.len())
            && (1..=11).contains(&product.len())
            && company.chars().chain(product.chars()).all(is_capital_or_digit)
    })
}

/// What differs between the two issues.
pub struct Edition {
    grid: &'static Grid,
    grid_title: &'static str,
    grid_source: Option<&'static Unconfirmed>,
    levels_source: Option<&'static Unconfirmed>,
    ipd_source: Option<&'static Unconfirmed>,
}

static FIFTH: Edition = Edition {
    grid: &tables::TABLE_1,
    grid_title: "RSS-102 Issue 5 Table 1: exemption limits in mW",
    grid_source: None,
    levels_source: None,
    ipd_source: None,
};

static SIXTH: Edition = Edition {
    grid: &tables::TABLE_11,
    grid_title: "RSS-102 Issue 6 Table 11: exemption limits in mW",
    grid_source: Some(&TABLE_11),
    levels_source: Some(&REFERENCE_LEVELS),
    ipd_source: Some(&IPD),
};

macro_rules! unconfirmed {
    ($($name:ident = $id:literal, $what:literal, $clause:literal;)*) => {
        $(static $name: Unconfirmed = Unconfirmed { id: $id, what: $what, clause: $clause };)*
    };
}

unconfirmed! {
    TABLE_11 = "ised-6-table-11", "the SAR exemption limits", "RSS-102 Issue 6, 6.3 Table 11";
    REFERENCE_LEVELS = "ised-6-reference-levels", "the reference levels", "RSS-102 Issue 6, Tables 5 to 8";
    IPD = "ised-6-ipd", "the 1 mW exemption from 6 to 30 GHz", "RSS-102 Issue 6, 6.5";
    INTERPOLATION = "ised-interpolation", "interpolation in the exemption table", "RSS-102 Issue 5, 2.5.1 or Issue 6, 6.3";
    FACTORS = "ised-factors", "the factors for limb-worn and controlled use", "RSS-102 Issue 5, 2.5.1 or Issue 6, 6.3";
    ESTIMATED_SAR = "ised-estimated-sar", "the estimated SAR of an exempt transmitter", "RSS-102 Issue 6, 7.1.8 and 8, or ISED's notice for Issue 5";
    OTHER_LIMITS = "ised-limits", "the limb and controlled-use limits on SAR and field strength", "RSS-102, exposure limits";
}

const CITED: &[&str] = &["rss", "rss102", "ised", "ic", "canada", "safety code 6"];

macro_rules! issue {
    ($rules:ident, $edition:ident, $id:literal, $name:literal, [$sar:literal, $eirp:literal, $levels:literal, $sum:literal], $unconfirmed:expr, cited: $cited:literal, last_day: $last_day:expr) => {
        RuleSet {
            id: $id,
            market: &CANADA,
            title: concat!("ISED, ", $name),
            cited: super::Cited { market: CITED, edition: &[$cited] },
            chapter: include_str!(concat!("../../templates/rules/", $id, ".md")),
            requirement: None,
            last_day: $last_day,
            standards: &[Standard {
                name: $name,
                subject: "RF exposure compliance of radio apparatus",
                methods: &[],
            }],
            methods: &[
                MethodRule {
                    method: Method::SarExemption,
                    title: "Exemption within 20 cm",
                    citation: concat!($name, $sar),
                    apply: |case, trace| working::sar_exemption(&$edition, case, trace),
                    breaks: |_| frequencies(&[&ROWS_MHZ[..], &[IPD_BAND.low.mhz()]].concat()),
                    limits: |_| working::sar_exemption_limits(&$edition),
                },
                MethodRule {
                    method: Method::EirpExemption,
                    title: "Exemption by e.i.r.p.",
                    citation: concat!($name, $eirp),
                    apply: |case, trace| working::eirp_exemption(&$edition, case, trace),
                    breaks: |case| {
                        [frequencies(&EIRP_THRESHOLDS.map(|row| row.0)), levels(&case.conditions).breaks()]
                            .concat()
                    },
                    limits: |_| working::eirp_exemption_limits(),
                },
                MethodRule {
                    method: Method::Mpe,
                    title: "Power density against the reference levels",
                    citation: concat!($name, $levels),
                    apply: |case, trace| mpe(&$edition, case, trace),
                    breaks: |case| far_field::breaks(levels(&case.conditions)),
                    limits: |conditions| {
                        far_field::limits(levels(conditions)).noting("second_unit", "mW/cm²")
                    },
                },
                MethodRule {
                    apply: |case, trace| charger(&$edition, case, trace),
                    ..super::charger::by_reference_levels!(concat!($name, $levels), levels)
                },
                super::aperture::method!($rules),
            ],
            evaluated: MethodRule {
                method: Method::Evaluated,
                title: evaluated::TITLE,
                citation: $name,
                apply: |case, _| existing(&$edition, case),
                breaks: |case| evaluated::breaks(&tables::SAR, levels(&case.conditions)),
                limits: |conditions| {
                    evaluated::limits(&tables::SAR, levels(conditions), conditions.population)
                },
            },
            averaging: tables::AVERAGING,
            sar: &tables::SAR,
            handovers: &[MOBILE_DISTANCE],
            sum_citation: concat!($name, $sum),
            unconfirmed: $unconfirmed,
        }
    };
}

pub static ISSUE_5: RuleSet = issue!(
    ISSUE_5,
    FIFTH,
    "ised-5",
    "RSS-102 Issue 5",
    [", 2.5.1", ", 2.5.2", ", section 4", ""],
    &[&INTERPOLATION, &FACTORS, &ESTIMATED_SAR, &OTHER_LIMITS],
    cited: "issue 5",
    last_day: chrono::NaiveDate::from_ymd_opt(2024, 12, 15)
);

pub static ISSUE_6: RuleSet = issue!(
    ISSUE_6,
    SIXTH,
    "ised-6",
    "RSS-102 Issue 6",
    [", 6.3", ", 6.6", ", section 5", ", section 8"],
    &[&TABLE_11, &REFERENCE_LEVELS, &IPD],
    cited: "issue 6",
    last_day: None
);

const LIMB_FACTOR: f64 = 2.5;
const CONTROLLED_FACTOR: f64 = 5.0;
/// The share of the SAR limit that a transmitter at its threshold is taken to reach.
const SAR_AT_THRESHOLD: Ratio = Ratio::new(0.25);
const IPD_BAND: Band = Band::mhz(6000.0, 30_000.0);
const IPD_THRESHOLD: Power = Power::from_mw(1.0);
const IPD_SHARE: Ratio = Ratio::new(0.1);

fn levels(conditions: &Conditions) -> &'static FieldTable {
    if conditions.population == Population::Occupational {
        &tables::CONTROLLED
    } else {
        &tables::UNCONTROLLED
    }
}

fn require_no_nerve_stimulation(case: &Case) -> Result<(), Refusal> {
    if case.frequency.mhz() < 10.0 {
        return Err(Refusal::outside("below 10 MHz nerve stimulation must be assessed as well"));
    }
    Ok(())
}

/// Exactly 20 cm is the near side by the wording, and the far side for a device not declared portable.
fn near_side(case: &Case) -> Case {
    let on_the_line = case.conditions.declared_portable && case.distance == MOBILE_DISTANCE;
    let always_portable = case.conditions.always_portable || on_the_line;
    Case { conditions: Conditions { always_portable, ..case.conditions }, ..*case }
}

/// A straight line between two points of the table.
#[derive(Clone, Copy)]
struct Segment {
    from: (f64, f64),
    to: (f64, f64),
}

impl Segment {
    fn at(self, x: f64) -> f64 {
        self.from.1 + (x - self.from.0) * (self.to.1 - self.from.1) / (self.to.0 - self.from.0)
    }
}

/// One column's threshold at `mhz`, with the line that it was read from if it is no cell.
fn read_column(grid: &Grid, column: usize, mhz: f64) -> (f64, Option<Segment>) {
    let point = |row: usize| (ROWS_MHZ[row], f64::from(grid[row][column]));
    let last = ROWS_MHZ.len() - 1;
    let above = ROWS_MHZ.iter().position(|&row| row >= mhz).unwrap_or(last);
    if above == 0 || ROWS_MHZ[above] == mhz {
        return (point(above).1, None);
    }
    let segment = Segment { from: point(above - 1), to: point(above) };
    // Past the last row the line is extended only where it falls.
    if mhz > ROWS_MHZ[last] && segment.at(mhz) >= point(last).1 {
        return (point(last).1, None);
    }
    (segment.at(mhz), Some(segment))
}

/// The range of the exemption within 20 cm, and the power that it compares.
fn near_body_power(case: &Case) -> Result<Power, Refusal> {
    require_no_nerve_stimulation(case)?;
    case.require_within(MOBILE_DISTANCE)?;
    case.require_band(Band { low: Frequency::from_mhz(10.0), high: IPD_BAND.high })?;
    // For a mobile, 20 cm stands for any distance beyond, where this exemption ends.
    if !near_side(case).is_portable() {
        return Err(Refusal::outside("it is not open to a mobile or fixed device"));
    }
    Ok(case.conducted()?.max(case.eirp()?))
}

struct Tabulated {
    cell: f64,
    between_rows: Option<Segment>,
    between_columns: Option<Segment>,
    value: f64,
    factor: f64,
    threshold: Power,
}

/// The threshold up to 6 GHz: the table's value in mW, times the factor for the use.
fn tabulated(grid: &Grid, case: &Case) -> Tabulated {
    let (mhz, mm) = (case.frequency.mhz(), case.distance.mm());
    let column = COLUMNS_MM.iter().rposition(|&column| column <= mm).unwrap_or(0);
    let (cell, between_rows) = read_column(grid, column, mhz);
    let interpolate = case.conditions.options.ised_distance == IsedDistance::Interpolate;
    let point = |column: usize| (COLUMNS_MM[column], read_column(grid, column, mhz).0);
    let between_columns = (interpolate && mm > COLUMNS_MM[column] && column + 1 < COLUMNS_MM.len())
        .then(|| Segment { from: point(column), to: point(column + 1) });
    let value = between_columns.map_or(cell, |segment| segment.at(mm));
    let factor = match (case.is_occupational(), case.body) {
        (true, _) => CONTROLLED_FACTOR,
        (false, Body::Extremity) => LIMB_FACTOR,
        (false, Body::HeadBody) => 1.0,
    };
    Tabulated {
        cell,
        between_rows,
        between_columns,
        value,
        factor,
        threshold: Power::from_mw(value * factor),
    }
}

/// What a source at `share` of its threshold adds to a sum.
fn estimated_sar(case: &Case, share: Ratio) -> Term {
    // The controlled factor stands for the head and trunk limit, also on a limb.
    let body = if case.is_occupational() { Body::HeadBody } else { case.body };
    let limit = tables::SAR.limit(case.conditions.population, body);
    Term::new(limit * SAR_AT_THRESHOLD * share, limit, Basis::EstimatedSar)
}

/// The threshold on the e.i.r.p. from 20 cm, and the row that gave it.
fn eirp_threshold(case: &Case) -> Result<(Power, Law), Refusal> {
    require_no_nerve_stimulation(case)?;
    if near_side(case).is_portable() {
        return Err(Refusal::outside("it is for a device kept 20 cm or more from people"));
    }
    let row = EIRP_THRESHOLDS.into_iter().rfind(|(from, _)| *from <= case.frequency.mhz());
    row.and_then(|(_, law)| Some((Power::from_watts(law.at(case.frequency)?), law)))
        .ok_or_else(|| Refusal::outside("there is no threshold at this frequency"))
}

fn mpe(edition: &Edition, case: &Case, trace: &mut Trace) -> Outcome {
    let comparison = far_field::by_density(&near_side(case), levels(&case.conditions), trace)?;
    Ok(Comparison { unconfirmed: edition.levels_source.into_iter().collect(), ..comparison })
}

/// The exemption of small coils from nerve stimulation is not applied.
fn charger(edition: &Edition, case: &Case, trace: &mut Trace) -> Outcome {
    let comparison = super::charger::by_levels_at_contact(case, levels(&case.conditions), trace)?;
    let sources = [edition.levels_source, case.is_occupational().then_some(&OTHER_LIMITS)];
    Ok(Comparison { unconfirmed: sources.into_iter().flatten().collect(), ..comparison })
}

fn existing(edition: &Edition, case: &Case) -> Outcome {
    let comparison = evaluated::compare(&near_side(case), &tables::SAR, levels(&case.conditions))?;
    let sources = match case.evaluated {
        Some(Exposure::Sar(_)) => {
            [(case.is_occupational() || case.body == Body::Extremity).then_some(&OTHER_LIMITS), None]
        }
        Some(Exposure::Density(_)) => [edition.levels_source, None],
        _ => [edition.levels_source, case.is_occupational().then_some(&OTHER_LIMITS)],
    };
    let comparison = Comparison { unconfirmed: sources.into_iter().flatten().collect(), ..comparison };
    evaluated::with_stimulation(case, comparison)
}

//! Reference cases run through the whole program, for a lab's software validation record.

mod cases;

use crate::assess::assess;
use crate::input::Loader;
use crate::units::print;
use serde::Serialize;
use serde_json::Value;
use std::fmt::Write;

#[derive(Debug, Clone, Serialize)]
struct Outcome {
    case: String,
    source: &'static str,
    quantity: &'static str,
    expected: &'static str,
    /// A number or a word; null if there is none.
    obtained: Value,
    pass: bool,
}

/// The record of a [`selftest`], as ISO/IEC 17025, 7.11 asks a lab to keep.
#[derive(Debug, Clone, Serialize)]
pub struct Validation {
    version: &'static str,
    pass: bool,
    cases: Vec<Outcome>,
}

impl Validation {
    /// Whether every case gave its expected figure.
    pub fn passes(&self) -> bool {
        self.pass
    }

    /// The record as JSON.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).unwrap_or_default() + "\n"
    }

    /// The record as a Markdown document.
    pub fn to_markdown(&self) -> String {
        let agreeing = self.cases.iter().filter(|outcome| outcome.pass).count();
        let mut out = format!(
            "# Validation record: rfexpo {}\n\n{agreeing} of {} reference cases agree. A case agrees when the figure obtained, \
             rounded to the digits of the expected one, is equal to it.\n\n\
             | Case | Source | Quantity | Expected | Obtained | Result |\n|:--|:--|:--|--:|--:|:--|\n",
            self.version,
            self.cases.len()
        );
        for Outcome { case, source, quantity, expected, obtained, pass } in &self.cases {
            let word = || obtained.as_str().unwrap_or("none").to_owned();
            let obtained = obtained.as_f64().map_or_else(word, |figure| print::trimmed(figure, 7));
            let result = if *pass { "agrees" } else { "**differs**" };
            let _ = writeln!(out, "| {case} | {source} | {quantity} | {expected} | {obtained} | {result} |");
        }
        out
    }
}

fn run(
    source: &'static str,
    settings: &str,
    radios: &str,
    quantity: &'static str,
    expected: &'static str,
) -> Outcome {
    let yaml = format!("{{device: {{name: Case}}, simultaneous: all, {settings}, radios: [{radios}]}}");
    let evaluation = Loader::load_bundle(vec![
        ("case".into(), yaml.into_bytes()),
        ("table.csv".into(), cases::TABLE.into()),
    ])
    .and_then(assess);
    let result =
        evaluation.ok().and_then(|evaluation| serde_json::to_value(evaluation.assessments.first()?).ok());
    let obtained = result.map(|result| obtained(&result, quantity)).unwrap_or_default();
    let decimals = expected.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let case = format!("{}; {radios}", settings.trim_start_matches("rules: "))
        .replace("name: Radio, ", "")
        .replace(['{', '}'], "");
    Outcome {
        case,
        source,
        quantity,
        expected,
        pass: obtained == expected
            || obtained.as_f64().is_some_and(|figure| print::fixed(figure, decimals) == expected),
        obtained,
    }
}

fn obtained(assessment: &Value, quantity: &str) -> Value {
    let field = |name: &str| assessment["rows"][0][name].as_f64();
    // For step a), the power at which the unrounded value reaches the limit.
    let threshold = || {
        Some(
            field("limit")?
                * field("unrounded_value").map_or(Some(1.0), |value| Some(field("conducted_mw")? / value))?,
        )
    };
    match quantity {
        "sum" => assessment["simultaneous"][0]["sum"].clone(),
        "threshold_mw" => threshold().into(),
        "verdict" | "highest_ratio" => assessment[quantity].clone(),
        _ => assessment["rows"][0][quantity].clone(),
    }
}

/// Runs the reference cases that are built into the library.
pub fn selftest() -> Validation {
    let mut outcomes = Vec::new();
    for grid in &cases::GRIDS {
        for (mhz, cells) in grid.rows {
            let distances = (grid.columns.0..).step_by(grid.columns.1);
            for (cell, mm) in cells.split(' ').zip(distances).filter(|(cell, _)| *cell != "-") {
                let radio = format!(
                    "{{name: Radio, frequency: {mhz} MHz, power: 1 mW, gain: 0 dBi, distance: {mm} mm}}"
                );
                outcomes.push(run(
                    grid.source,
                    &format!("rules: {{{}}}", grid.rules),
                    &radio,
                    "threshold_mw",
                    cell,
                ));
            }
        }
    }
    let single = |[source, settings, keys, quantity, expected]: [&'static str; 5]| {
        run(source, settings, &format!("{{name: Radio, {keys}}}"), quantity, expected)
    };
    outcomes.extend(cases::SINGLE.iter().copied().map(single));
    outcomes.extend(
        cases::SUMS
            .iter()
            .map(|[source, settings, radios, expected]| run(source, settings, radios, "sum", expected)),
    );
    outcomes.extend(cases::DECISIONS.iter().map(|[source, settings, radios, quantity, expected]| {
        run(source, settings, radios, quantity, expected)
    }));
    Validation {
        version: env!("CARGO_PKG_VERSION"),
        pass: outcomes.iter().all(|outcome| outcome.pass),
        cases: outcomes,
    }
}

//! The results as plain text for a terminal.

use super::failures::failures;
use crate::assess::{Assessment, Evaluation, Group};
use crate::input::TableReading;
use crate::rules::SHARE_OF_LIMIT;
use crate::text_table::TextTable;
use crate::units::print::{against, down, exact, trimmed, up};
use crate::units::{Amount, Ratio};
use std::fmt::Write;

impl Evaluation {
    /// The results as `check` prints them, with what would make a failing source pass.
    pub fn summary(&self) -> String {
        self.describe(false)
    }

    /// The summary, with each step of each calculation and its citation.
    pub fn explanation(&self) -> String {
        self.describe(true)
    }

    fn describe(&self, explain: bool) -> String {
        let mut out: String = self.device.tables.iter().map(columns).collect();
        for assessment in &self.assessments {
            let _ = writeln!(
                out,
                "{}{} ({}): {}\n",
                assessment.market,
                assessment.qualifier,
                assessment.rules,
                assessment.verdict.words()
            );
            out += &results(assessment);
            out += &conditions(assessment);
            assessment.simultaneous.iter().for_each(|group| out += &sum(group));
            out += &failures(assessment);
            if explain {
                out += &explained(assessment);
            }
            out.push('\n');
        }
        let verdict = if self.passes() { "PASS" } else { "DOES NOT PASS" };
        out + &format!("{verdict}: {}\n", self.device.product.name)
    }
}

fn columns(table: &TableReading) -> String {
    let mut lines = TextTable::new(&["Column", "Read as"], 0..0);
    for column in &table.columns {
        lines.push([
            Some(column.heading.clone()),
            Some(column.key.map_or_else(|| format!("not used: {}", column.remark), str::to_owned)),
        ]);
    }
    let mut keys: Vec<&str> = Vec::new();
    for key in table.modes.iter().flat_map(|mode| mode.keys.keys()) {
        keys.extend((!keys.contains(&key.as_str())).then_some(key.as_str()));
    }
    let mut modes = TextTable::new(&[&["Row"], &keys[..]].concat(), 0..0);
    for mode in &table.modes {
        let values = keys.iter().map(|key| Some(mode.keys.get(*key)?.as_str()?.to_owned()));
        modes.push([Some(mode.at.clone())].into_iter().chain(values));
    }
    let sheet = table.sheet.as_ref().map(|sheet| format!(", sheet {sheet}")).unwrap_or_default();
    let turned = if table.transposed { ", one in each column" } else { "" };
    format!("Modes of {} from {}{sheet}{turned}:\n\n{lines}\n{modes}\n", table.radio, table.file)
}

fn ratio(ratio: Ratio) -> String {
    against(ratio.get(), 1.0, 3)
}

fn results(assessment: &Assessment) -> String {
    let headings = [
        "Source",
        "Method",
        "MHz",
        "Value",
        "Limit",
        "Ratio",
        "Margin",
        "Keep away",
        "Max gain",
        "Max power",
        "Verdict",
    ];
    let mut table = TextTable::new(&headings, 2..10);
    for row in &assessment.rows {
        let pair = |a: Option<Amount>, b: Option<Amount>| {
            Some(format!("{} {}", a?.beside(b?), row.unit.symbol()).trim_end().to_owned())
        };
        let unrounded = row.unrounded_value.map(|value| format!(" ({value})")).unwrap_or_default();
        let margins = &row.margins;
        table.push([
            Some(row.source.label.clone()),
            Some(row.method.id().to_owned()),
            Some(exact(row.frequency_mhz.mhz())),
            pair(row.value, row.limit).map(|value| value + &unrounded),
            pair(row.limit, row.value),
            row.ratio.map(ratio),
            margins.margin_db.map(|margin| format!("{} dB", down(margin.db(), 2))),
            margins.advised_distance_cm.map(|distance| format!("{} cm", up(distance.cm(), 1))),
            margins.max_gain_dbi.map(|gain| format!("{} dBi", down(gain.dbi(), 2))),
            margins.max_power_dbm.map(|power| format!("{} dBm", down(power.db(), 2))),
            Some(row.verdict.words().to_owned()),
        ]);
    }
    table.to_string()
}

/// What a row's figures rest on, where the table does not show it.
fn conditions(assessment: &Assessment) -> String {
    let mut lines = Vec::new();
    for row in &assessment.rows {
        let (source, label) = (&row.source, &row.source.label);
        if let Some(timing) = source.timing.filter(|_| source.existing.exposure.is_none()) {
            let (share, window) =
                (trimmed(source.duty_cycle.percent(), 4), trimmed(timing.window_s.seconds(), 4));
            lines.push(format!("{label}: the duty cycle is {share} % in the busiest {window} s"));
        }
        if let Some((sar, scaling)) = source.existing.measured_sar_w_kg.zip(source.existing.sar_scaling) {
            let (sar, scaling) = (Amount::from(sar), Amount::from(scaling));
            lines.push(format!("{label}: the measured {sar} is scaled by {scaling} to the tune-up power"));
        }
        if let Some(half) =
            row.charger.as_ref().and_then(|charger| charger.applied.conditions).map(|_| SHARE_OF_LIMIT)
        {
            lines.push(format!(
                "{label}: the ratio is of the field, and the margin is to {} % of its limit",
                half.percent()
            ));
        }
        if let Some(beam) = &row.around.beam {
            let [public, workers] = [beam.public, beam.workers].map(|reach| match reach.distance_m.number {
                0.0 => "everywhere".to_owned(),
                metres => format!("from {} m", up(metres, 1)),
            });
            lines.push(format!(
                "{label} alone: the axis meets the public's limit {public}, and the workers' {workers}"
            ));
        }
        if let Some(distance) = row.margins.near_field_cm {
            lines.push(format!(
                "{label}: the far-field formula holds from λ/2π = {} cm",
                up(distance.cm(), 1)
            ));
        }
    }
    if !assessment.controlled_regions.is_empty() {
        let names: Vec<_> = assessment.controlled_regions.iter().map(|own| own.region.name()).collect();
        lines.push(format!("Access must be controlled: {}", names.join(", ").to_lowercase()));
    }
    if assessment.rows.iter().any(|row| row.source.mimo.is_some() || row.source.chains > 1) {
        lines.push(
            "For several antennas, the gain is the directional gain and the power that of all chains"
                .to_owned(),
        );
    }
    let lines: String = lines.iter().map(|line| format!("  {line}\n")).collect();
    if lines.is_empty() { lines } else { format!("\n{lines}") }
}

fn sum(group: &Group) -> String {
    let terms: Vec<String> = group.members.iter().filter_map(|member| member.ratio.map(ratio)).collect();
    let working = match (group.sum, group.total_mw) {
        (Some(sum), _) => {
            format!("{} = {} {} 1", terms.join(" + "), ratio(sum), if group.pass { "≤" } else { ">" })
        }
        (None, Some(total)) => format!("each at most 1 mW, {} in all", Amount::from(total)),
        (None, None) => group.reason.clone().unwrap_or_default(),
    };
    format!("\n  Together, {}: {working}: {}\n", group.name, group.verdict.words())
}

fn explained(assessment: &Assessment) -> String {
    let mut out = String::new();
    for row in &assessment.rows {
        let Some(working) = &row.working else { continue };
        let _ = writeln!(
            out,
            "\n  {} at {} MHz, by {}:",
            row.source.label,
            exact(row.frequency_mhz.mhz()),
            row.method.id()
        );
        for step in working.steps() {
            let _ = writeln!(
                out,
                "    {}: {} = {} = {}  [{}]",
                step.name, step.formula, step.numbers, step.printed, step.citation
            );
        }
    }
    for group in assessment.simultaneous.iter().filter(|group| group.sum.is_some()) {
        let terms: Vec<&str> = group.members.iter().filter_map(|member| member.term.as_deref()).collect();
        let sum = group.sum.map(ratio).unwrap_or_default();
        let _ = writeln!(out, "\n  {}: {} = {sum}  [{}]", group.name, terms.join(" + "), group.citation);
    }
    for unused in &assessment.unused_methods {
        let sources =
            if unused.for_all { String::new() } else { format!(" for {}", unused.labels.join("; ")) };
        let _ = write!(out, "\n  {} is not used{sources}: {}", unused.id.id(), unused.reason);
    }
    if assessment.unused_methods.is_empty() { out } else { out + "\n" }
}

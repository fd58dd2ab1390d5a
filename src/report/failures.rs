//! For a terminal: what fails under one rule set, and the ways to a pass, each said once.

use crate::assess::{Advice, Assessment, RemedyKind, Row};
use crate::units::print::up;
use std::collections::{HashMap, HashSet};

fn why(row: &Row) -> String {
    match (&row.reason, row.margins.margin_db) {
        (Some(reason), _) if row.value.is_some() => reason.clone(),
        (Some(reason), _) => format!("{} gives no result: {reason}", row.method.id()),
        (None, margin) => format!("is {} dB over", up(-margin.unwrap_or_default().db(), 2)),
    }
}

/// Of the modes of a radio that fail for one reason, the worst and how many they are.
fn worst_failures(assessment: &Assessment) -> Vec<(&Row, usize)> {
    let (mut worst, mut positions) = (Vec::<(&Row, usize)>::new(), HashMap::new());
    for row in assessment.rows.iter().filter(|row| !row.pass) {
        let position = *positions.entry((&row.source.radio, &row.reason)).or_insert(worst.len());
        match worst.get_mut(position) {
            Some(known) => *known = (if row.ratio > known.0.ratio { row } else { known.0 }, known.1 + 1),
            None => worst.push((row, 1)),
        }
    }
    worst
}

fn choices(goal: &str, advice: &Advice) -> String {
    let lines: String = advice.sentences().iter().map(|line| format!("    - {line}\n")).collect();
    if lines.is_empty() { lines } else { format!("  {goal}, do one of these:\n{lines}") }
}

pub fn failures(assessment: &Assessment) -> String {
    if assessment.pass {
        return String::new();
    }
    let worst = worst_failures(assessment);
    let mut out = String::from("\n");
    for (row, count) in &worst {
        let others = match count - 1 {
            0 => String::new(),
            1 => format!("; 1 more mode of {} does not pass", row.source.radio),
            more => format!("; {more} more modes of {} do not pass", row.source.radio),
        };
        out += &format!("  {}: {}{others}\n", row.source.label, why(row));
    }
    // Where no one change is enough, what helps each source is still worth knowing.
    let is_stuck = assessment.advice.remedies().iter().all(|remedy| remedy.kind == RemedyKind::Evaluation);
    let mut said = HashSet::from([assessment.advice.sentences()]);
    for (row, _) in worst.iter().filter(|(row, _)| is_stuck && row.advice.remedies().len() > 1) {
        if said.insert(row.advice.sentences()) {
            out += &choices(&format!("For {} to pass alone", row.source.label), &row.advice);
        }
    }
    out + &choices("For the device to pass", &assessment.advice)
}

//! The results at a glance: each market's verdict, each share of a limit, and the ratio against distance.

use super::prepared::Prepared;
use super::scope::Scope;
use super::{Advice, Assessment, Evaluation, Verdict, WhatIf};
use crate::diagnostic::Error;
use crate::rules::{Case, Conditions, MOBILE_DISTANCE};
use crate::units::print::{against, down, exact, up};
use crate::units::{Decibels, Distance, Ratio};
use serde::Serialize;

/// The plot starts where the rules stop telling distances apart.
const CONTACT: Distance = Distance::from_mm(5.0);
/// About how many sources are judged for all curves together, so that a large device stays quick.
const CURVE_BUDGET: usize = 8000;

#[derive(Serialize)]
struct Outlook<'a> {
    changed: bool,
    pass: bool,
    radios: Vec<&'a str>,
    /// The nearest antenna's.
    distance_cm: Distance,
    markets: Vec<Market<'a>>,
    notes: Vec<&'static str>,
}

#[derive(Serialize)]
struct Market<'a> {
    rules: &'static str,
    market: String,
    pass: bool,
    verdict: &'static str,
    margin: Option<String>,
    #[serde(flatten)]
    advice: &'a Advice,
    bars: Vec<Bar<'a>>,
    curve: Vec<(Distance, Option<Ratio>)>,
}

/// A source, or a group of them, against its limit.
#[derive(Serialize)]
struct Bar<'a> {
    label: String,
    pass: bool,
    ratio: Option<Ratio>,
    printed: String,
    reason: Option<&'a str>,
    #[serde(flatten)]
    advice: &'a Advice,
}

fn printed(ratio: Option<Ratio>, verdict: Verdict) -> String {
    ratio.map_or(verdict.words().to_owned(), |ratio| format!("{} %", against(ratio.percent(), 100.0, 3)))
}

fn bars(assessment: &Assessment) -> Vec<Bar<'_>> {
    let sources = assessment.rows.iter().map(|row| Bar {
        label: row.source.label.clone(),
        pass: row.pass,
        ratio: row.ratio,
        printed: printed(row.ratio, row.verdict),
        reason: row.reason.as_deref(),
        advice: &row.advice,
    });
    let groups = assessment.simultaneous.iter().map(|group| {
        let ratio = group.sum.filter(|_| group.total_mw.is_none());
        Bar {
            label: format!("Together: {}", group.name),
            pass: group.pass,
            ratio,
            printed: printed(ratio, group.verdict),
            reason: group.reason.as_deref(),
            advice: &group.advice,
        }
    });
    sources.chain(groups).collect()
}

/// The least margin of any source or sum, in words.
fn margin(assessment: &Assessment) -> Option<String> {
    let is_whole = assessment.highest_ratio.is_some();
    let of_rows = assessment.rows.iter().filter_map(|row| row.margins.margin_db);
    let of_sums = assessment.simultaneous.iter().filter_map(|group| group.margin_db);
    let least = of_rows.chain(of_sums).reduce(Decibels::min)?.db();
    // A charger can miss a condition that no margin measures.
    (assessment.pass || least <= 0.0).then_some(())?;
    match (assessment.pass, is_whole) {
        (true, true) => Some(format!("{} dB to spare", down(least.max(0.0), 1))),
        (true, false) => None,
        (false, true) => Some(format!("{} dB over", up(-least, 1))),
        (false, false) => Some(format!("at least {} dB over", down(-least, 1))),
    }
}

/// Evenly spaced on a logarithmic scale, with the present distance and both sides of the step at 20 cm.
fn distances(present: Distance, count: usize) -> Vec<Distance> {
    let farthest = (present * Ratio::new(10.0)).max(Distance::from_m(1.0));
    let step = (farthest / CONTACT).decibels().db() / count as f64;
    let spaced = (0..=count).map(|index| CONTACT * Decibels::from_db(step * index as f64).factor());
    let marked = [present.max(CONTACT), MOBILE_DISTANCE * Ratio::new(0.9999), MOBILE_DISTANCE];
    let mut all: Vec<Distance> = spaced.chain(marked).collect();
    all.sort_by(|a, b| a.cm().total_cmp(&b.cm()));
    all.dedup_by_key(|distance| exact(distance.cm()));
    all
}

/// The highest ratio with every antenna at `distance`; none where a source or a sum has no value.
fn highest_ratio(scope: &Scope, distance: Distance) -> Option<Ratio> {
    let always_portable = scope.conditions.declared_portable && distance >= MOBILE_DISTANCE;
    let (entries, groups) = scope.judge(|case| Case {
        distance,
        evaluated: case.evaluated.filter(|_| distance >= case.distance),
        conditions: Conditions { always_portable, ..case.conditions },
        ..case
    });
    let of_sources = entries.iter().map(|entry| entry.judged().map(|judged| judged.worst.ratio));
    let of_sums = groups.iter().filter(|group| group.total_mw.is_none()).map(|group| group.sum);
    let highest =
        of_sources.chain(of_sums).try_fold(Ratio::default(), |highest, ratio| Some(highest.max(ratio?)))?;
    let passes = entries.iter().all(|entry| entry.chosen().passes()) && groups.iter().all(|group| group.pass);
    // A point under the limit line must be a pass.
    (passes || !highest.under_limit()).then_some(highest)
}

impl Evaluation {
    /// What a dashboard shows of the device after `what_if`, as JSON: for each market the verdict, each
    /// source's and group's share of its limit, and the highest share against distance.
    ///
    /// It is no evaluation, so that no report can be written of values that are in no file.
    ///
    /// # Errors
    /// A source lacks the antenna gain that it needs after the change.
    pub fn outlook(&self, what_if: &WhatIf) -> Result<String, Error> {
        let (device, notes) = what_if.apply(&self.device);
        let changed = what_if.changes_something().then(|| super::assess(device)).transpose()?;
        let evaluation = changed.as_ref().unwrap_or(self);
        let (device, present) = (&evaluation.device, evaluation.usage.nearest_cm);
        let prepared = Prepared::new(device);
        let count = CURVE_BUDGET / (device.modes().count() * device.rules.len()).max(1);
        let distances = distances(present, count.clamp(6, 90));
        let markets = evaluation.assessments.iter().zip(&prepared.scopes).map(|(assessment, scope)| Market {
            rules: assessment.rules,
            market: format!("{}{}", assessment.market, assessment.qualifier),
            pass: assessment.pass,
            verdict: assessment.verdict.words(),
            margin: margin(assessment),
            advice: &assessment.advice,
            bars: bars(assessment),
            curve: distances.iter().map(|&at| (at, highest_ratio(scope, at))).collect(),
        });
        let outlook = Outlook {
            changed: changed.is_some(),
            pass: evaluation.passes(),
            radios: device.radios.iter().map(|radio| &*radio.name).collect(),
            distance_cm: present,
            markets: markets.collect(),
            notes,
        };
        Ok(serde_json::to_string(&outlook).unwrap_or_default())
    }
}

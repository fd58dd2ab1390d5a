//! Which of our rows each of the original's sources is. Names and inputs decide, never results.

use crate::assess::{Evaluation, Row};
use crate::review::compare::Comparison;
use crate::review::compare::sheet::Sheet;
use crate::review::transcript::{Mention, Role, key};
use crate::rules::{RuleSet, rule_set};
use crate::units::{Distance, Ratio};
use std::collections::{BTreeMap, HashMap};

/// Above this cost, two sources are not the same.
const STRANGERS: f64 = 60.0;
/// In a long table, a row's partner is sought this far from its place.
const WINDOW: usize = 300;

/// An assessment and one of its rows, by index.
pub type Partner = (usize, usize);

fn figures<'a>(sheet: &Sheet, audit: &Comparison<'a>) -> impl Iterator<Item = &'a Mention> {
    sheet.source.figures.iter().map(|&id| audit.mention(id))
}

/// The assessment under the same rules as `sheet`.
fn assessment(sheet: &Sheet, audit: &Comparison, evaluation: &Evaluation) -> Option<usize> {
    let outline = &audit.transcript.outline;
    let possible =
        outline.rule_sets(figures(sheet, audit).max_by_key(|mention| mention.role == Role::Limit)?);
    let own =
        sheet.rule.as_ref().map(|rule| rule.rules).or(possible.first().copied().filter(|_| {
            audit.is_ours() && sheet.source.figures.iter().any(|id| audit.checks.contains_key(id))
        }));
    let fit = |index: &usize| {
        let ours = &evaluation.assessments[*index];
        let has_method = sheet
            .method
            .is_none_or(|method| rule_set(ours.rules).is_some_and(|rules| rules.method(method).is_some()));
        let is_akin = |rules: &RuleSet| rule_set(ours.rules).is_some_and(|own| own.is_akin(rules));
        let rank = possible.iter().position(|rules| is_akin(rules)).unwrap_or(usize::MAX);
        (
            own.map(is_akin),
            has_method,
            own.map(|rules| rules.id == ours.rules),
            std::cmp::Reverse(rank),
            figures(sheet, audit).all(|mention| outline.may_be_for(mention, ours.population)),
            sheet.rule.as_ref().map(|rule| rule.case.conditions.population == ours.population),
        )
    };
    let best = (0..evaluation.assessments.len()).rev().max_by_key(fit)?;
    let (is_market, _, is_edition, ..) = fit(&best);
    let is_other = if audit.is_ours() {
        is_edition == Some(false)
    } else {
        is_market == Some(false) && own.is_some_and(|rules| outline.cites(rules))
    };
    (!is_other).then_some(best)
}

fn name_cost(sheet: &Sheet, row: &Row) -> f64 {
    let (name, source) = (sheet.source.key(), &row.source);
    let [label, mode, radio] = [&source.label, &source.mode, &source.radio].map(|name| key(name));
    let overlaps = |other: &&String| name.contains(*other) || other.contains(&name);
    match () {
        () if name.is_empty() => 0.0,
        () if [&label, &mode, &(radio.clone() + &mode)].contains(&&name) => -50.0,
        () => -12.0 * [&mode, &radio].into_iter().filter(overlaps).count() as f64,
    }
}

fn cost(sheet: &Sheet, audit: &Comparison, row: &Row) -> f64 {
    let source = &row.source;
    let overlaps = |band: crate::units::Band| {
        source.bands.iter().any(|ours| {
            ours.low.mhz() <= 1.005 * band.high.mhz() && band.low.mhz() <= 1.005 * ours.high.mhz()
        })
    };
    let frequency = match sheet.band.filter(|band| band.id.is_some()).map(|band| band.value) {
        None => 20.0,
        Some(band) if source.bands.contains(&band) => -5.0,
        Some(band) if overlaps(band) => 0.0,
        Some(_) => 100.0,
    };
    let apart_db = |a: f64, b: f64| Ratio::new(a / b).decibels().db().abs().min(10.0);
    let ours = [source.measured_mw, source.tune_up_mw, source.conducted_mw, source.eirp_mw, source.erp_mw]
        .into_iter()
        .flatten();
    let ours = ours.map(|power| power.mw()).chain(source.nominal_dbm.map(|level| level.factor().get()));
    let powers = figures(sheet, audit).filter(|mention| mention.stage().is_some());
    let powers =
        powers.map(|mention| ours.clone().map(|ours| apart_db(ours, mention.base())).fold(10.0, f64::min));
    let gain = figures(sheet, audit).find(|mention| mention.role == Role::Gain).zip(source.gain_numeric);
    let nearest = Distance::from_mm(5.0);
    let is_elsewhere =
        sheet.distance.is_some_and(|printed| printed.value.max(nearest) != source.distance_cm.max(nearest));
    frequency
        + name_cost(sheet, row)
        + powers.take(3).sum::<f64>()
        + gain.map_or(0.0, |(printed, ours)| apart_db(printed.base(), ours.get()))
        + 3.0 * f64::from(is_elsewhere)
}

/// Every pair of a member and a row that may be one source, the likeliest first.
fn options(members: &[usize], rows: &[Row], audit: &Comparison) -> Vec<(f64, usize, usize)> {
    let mut by_name: HashMap<String, Vec<usize>> = HashMap::new();
    rows.iter()
        .enumerate()
        .for_each(|(index, row)| by_name.entry(key(&row.source.label)).or_default().push(index));
    let mut options = Vec::new();
    for (place, &member) in members.iter().enumerate() {
        let sheet = &audit.sheets[member];
        let named = by_name
            .get(&sheet.source.key())
            .filter(|named| rows.len() > WINDOW && named.len() < WINDOW)
            .cloned();
        let most = match () {
            () if members.len() == 1 && rows.len() == 1 && sheet.is_source() => f64::INFINITY,
            () if !sheet.is_source() && (sheet.band.is_none() || audit.is_ours()) => 0.0,
            () => STRANGERS,
        };
        let near =
            named.unwrap_or_else(|| (place.saturating_sub(WINDOW)..rows.len().min(place + WINDOW)).collect());
        let costs = near
            .into_iter()
            .map(|row| (cost(sheet, audit, &rows[row]) + 1e-3 * place.abs_diff(row) as f64, member, row));
        options.extend(costs.filter(|(cost, ..)| *cost < most));
    }
    options.sort_by(|a, b| a.0.total_cmp(&b.0));
    options
}

/// For each sheet, its partner if it has one.
pub fn pair(audit: &Comparison, evaluation: &Evaluation) -> Vec<Option<Partner>> {
    // Rows with the same columns are of one table, though a page break or a caption may part them.
    let mut tables: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (index, sheet) in audit.sheets.iter().enumerate() {
        let tells = |mention: &Mention| {
            mention.worked.is_none()
                && !matches!(
                    mention.role,
                    Role::Frequency | Role::Limit | Role::Distance | Role::Sum | Role::Bound
                )
        };
        let is_listed = sheet.is_source() || sheet.source.is_row && figures(sheet, audit).any(tells);
        let columns = figures(sheet, audit).filter(|mention| {
            matches!(mention.role, Role::Value | Role::Limit | Role::Ratio | Role::Margin | Role::Power(_))
        });
        let shape: Vec<_> = columns.map(|mention| (mention.quantity(), mention.unit.symbol)).collect();
        if let Some(assessment) = assessment(sheet, audit, evaluation).filter(|_| is_listed) {
            tables.entry((assessment, shape)).or_default().push(index);
        }
    }
    let mut partners = vec![None; audit.sheets.len()];
    for ((assessment, _), members) in tables {
        let rows = &evaluation.assessments[assessment].rows;
        let (options, mut taken, mut best) =
            (options(&members, rows, audit), vec![None; rows.len()], HashMap::new());
        // First one to one. What is left are further channels of a mode that has its partner.
        for &(cost, member, row) in &options {
            let least = *best.entry(member).or_insert(cost);
            if partners[member].is_none() && taken[row].is_none() && cost < least + 10.0 {
                (partners[member], taken[row]) = (Some((assessment, row)), Some(member));
            }
        }
        for &(_, member, row) in &options {
            let (name, source) = (|member: usize| audit.sheets[member].source.key(), &rows[row].source);
            let is_free = |other: String| {
                other == name(member) || other != key(&source.mode) && other != key(&source.radio)
            };
            if partners[member].is_none() && taken[row].map(name).is_none_or(is_free) {
                partners[member] = Some((assessment, row));
            }
        }
    }
    partners
}

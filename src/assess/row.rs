//! A chosen method's result as a row: its values and margins.

use super::charger;
use super::choice::Entry;
use super::remedy::Advice;
use super::result::{Margins, Row, Verdict};
use super::source::Source;
use super::working::Working;
use super::worst::{Judged, least_distance};
use crate::rules::{Method, Step};
use crate::units::{Gain, Ratio, Unit};
use std::sync::Arc;

/// What the other radios of a source's fullest group leave of the sum.
#[derive(Clone, Copy)]
pub struct Share {
    pub left: Ratio,
    pub beside_exemptions: bool,
}

/// `declared` holds the steps from the declared level to the tune-up power.
pub fn row(entry: &Entry, source: Arc<Source>, declared: &[Step], share: Option<Share>) -> Row {
    let (attempt, judged) = (entry.chosen(), entry.judged());
    let worst = judged.map(|judged| &judged.worst);
    let method = attempt.rule.method;
    let verdict =
        worst.map_or(Verdict::EvaluationRequired, |worst| Verdict::of(worst.passes(), method.is_exemption()));
    let lowest = || entry.mode.bands.iter().map(|band| band.low).reduce(|a, b| a.min(b)).unwrap_or_default();
    Row {
        source: source.clone(),
        method,
        variant: worst.map_or("", |worst| worst.variant),
        verdict,
        pass: verdict.passes(),
        reason: attempt.outcome.as_ref().err().map(|refusal| refusal.reason().into_owned()),
        portable: entry.case.is_portable(),
        frequency_mhz: judged.map_or_else(lowest, |judged| judged.frequency),
        applied_distance_cm: worst.and_then(|worst| worst.applied_distance).unwrap_or(entry.case.distance),
        compared_mw: worst.and_then(|worst| worst.power),
        value: worst.map(|worst| worst.value),
        unrounded_value: worst.and_then(|worst| worst.unrounded),
        limit: worst.map(|worst| worst.limit),
        unit: worst.map_or(Unit::None, |worst| worst.value.unit),
        ratio: worst.map(|worst| worst.ratio),
        e_v_m: worst.and_then(|worst| worst.field),
        e_limit_v_m: worst.and_then(|worst| worst.field_limit),
        charger: None,
        margins: judged.map(|judged| margins(entry, judged, share)).unwrap_or_default(),
        around: super::dish::Around::of(entry),
        remarks: worst.map(|worst| worst.remarks.clone()).unwrap_or_default(),
        advice: Advice::default(),
        working: judged.cloned().map(|judged| Working {
            rule: attempt.rule,
            case: entry.case,
            judged,
            source,
            declared: declared.to_vec(),
            is_worked: false,
        }),
        unconfirmed: worst.map(|worst| worst.unconfirmed.clone()).unwrap_or_default(),
    }
}

/// The greatest gain at which the result stays within `part` of what the method allows.
pub fn greatest_gain(entry: &Entry, judged: &Judged, part: Ratio) -> Option<Gain> {
    // A dish has the gain of its size, and another size needs another calculation.
    let conducted = entry.case.conducted.filter(|_| entry.case.dish.is_none())?;
    if judged.worst.max_conducted.is_some_and(|bound| !(conducted / (bound * part)).within_limit()) {
        return None;
    }
    let by_exposure = judged.worst.max_eirp.zip(entry.case.eirp).zip(entry.source.gain_dbi);
    let by_exposure = by_exposure.map(|((bound, eirp), gain)| gain + (bound * part / eirp).decibels());
    by_exposure.into_iter().chain(entry.source.service_gain_dbi).reduce(Gain::min)
}

fn margins(entry: &Entry, judged: &Judged, share: Option<Share>) -> Margins {
    let (rule, headroom) = (entry.chosen().rule, judged.headroom(&entry.case));
    let advised = least_distance(rule, &entry.case, &entry.mode.bands, judged);
    let term = if share.is_some_and(|share| share.beside_exemptions) {
        judged.public_term
    } else {
        judged.worst.term
    };
    let part = share
        .map(|share| share.left)
        .filter(|left| left.get() > 0.0)
        .zip(term)
        .map(|(left, term)| (term.power_factor(left / term.ratio()) / headroom).min(Ratio::ONE));
    let calculated = rule.method != Method::Evaluated;
    Margins {
        margin_db: Some(headroom.decibels()),
        min_distance_cm: if rule.method == Method::Mpe { judged.worst.min_distance } else { advised },
        advised_distance_cm: advised.map(|distance| entry.advisable(distance)),
        near_field_cm: None,
        max_gain_dbi: greatest_gain(entry, judged, Ratio::ONE).filter(|_| calculated),
        max_shared_gain_dbi: part.filter(|_| calculated).and_then(|part| greatest_gain(entry, judged, part)),
        max_power_dbm: entry.source.tune_up_mw.filter(|_| calculated).map(|power| (power * headroom).level()),
    }
}

/// `row` with what is particular to a charger, if it is one's.
pub fn with_charger(entry: &Entry, row: Row) -> Row {
    let applied = entry.judged().and_then(|judged| judged.worst.charger);
    let Some((charger, applied)) = entry.mode.charger.as_deref().zip(applied) else { return row };
    let (result, headroom) = (charger::result(entry, charger, applied), applied.headroom());
    // Room under a limit is no margin while something else stands in the way.
    let margin_db = (row.pass || headroom.within_limit()).then(|| headroom.decibels());
    Row {
        verdict: if row.pass || applied.exceeds { row.verdict } else { Verdict::EvaluationRequired },
        reason: (!row.pass).then(|| charger::reason(&result)),
        margins: Margins { margin_db, ..Margins::default() },
        charger: Some(Box::new(result)),
        ..row
    }
}

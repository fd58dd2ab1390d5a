//! Dish antennas under review. Their regions fit no far-field sheet, so they are read and checked apart.
//!
//! `own` and `filing` read stations out of a report, and `check` holds each against a `model` of it.

mod check;
mod filing;
mod model;
mod own;
mod station;

use super::figure::{Computed, Figure, Finding, ONLY_INPUT, ONLY_ORIGINAL, Status};
use super::read::Document;
use super::transcript::key;
use crate::assess::{Assessment, Evaluation, Row};
use crate::rules::Method;
use crate::units::print;
use model::Model;
use station::Station;
use std::borrow::Cow;

pub struct Dishes<'a> {
    stations: Vec<Station>,
    /// The document without what was read here.
    pub rest: Cow<'a, Document>,
}

/// What a ratio of 1 is printed as.
fn scale(figure: &Figure) -> f64 {
    if figure.unit == "%" { 100.0 } else { 1.0 }
}

fn dish_rows(evaluation: &Evaluation) -> impl Iterator<Item = (&Assessment, &Row)> {
    let rows = evaluation.assessments.iter().flat_map(|each| each.rows.iter().map(move |row| (each, row)));
    rows.filter(|(_, row)| row.method == Method::Aperture && row.value.is_some())
}

/// Our own report names its rows. A filing's dish is the one nearest to it in size and frequency.
fn partner<'a>(station: &Station, evaluation: &'a Evaluation) -> Option<(&'a Assessment, &'a Row)> {
    if station.is_ours {
        return dish_rows(evaluation).find(|(assessment, row)| {
            assessment.rules == station.rules.id
                && key(&row.source.label) == key(&station.name)
                && assessment.population == station.conditions.population
        });
    }
    let apart = |(assessment, row): &(&Assessment, &Row)| {
        let by = |stated: &Option<station::Number>, ours: f64| {
            stated.as_ref().map_or(0.0, |stated| libm::log(stated.base() / ours).abs())
        };
        by(&station.diameter, row.source.dish.map_or(1.0, |dish| dish.diameter.cm()))
            + by(&station.frequency, row.frequency_mhz.mhz())
            + if assessment.market == station.rules.market.name { 0.0 } else { 1e-3 }
    };
    dish_rows(evaluation).min_by(|a, b| apart(a).total_cmp(&apart(b)))
}

impl<'a> Dishes<'a> {
    pub fn read(document: &'a Document) -> Self {
        match own::read(document).or_else(|| filing::read(document)) {
            Some((stations, rest)) => Self { stations, rest: Cow::Owned(rest) },
            None => Self { stations: Vec::new(), rest: Cow::Borrowed(document) },
        }
    }

    /// Each figure against the report's own inputs. Of `others`, a ratio that repeats a dish's is settled with it.
    pub fn audit<'f>(&self, others: impl Iterator<Item = &'f mut Figure>) -> Vec<Figure> {
        let of = |station| check::claims(station, Model::as_stated(station).as_ref(), &self.rest);
        let figures: Vec<Figure> = self.stations.iter().flat_map(of).collect();
        for other in others.filter(|other| other.quantity == "ratio" && other.status == Status::Unread) {
            let share = |figure: &Figure| {
                let number: f64 = figure.printed.as_ref()?.parse().ok()?;
                Some(print::exact(number / scale(figure)))
            };
            let is_repeated = |own: &&Figure| own.quantity == "ratio" && share(own) == share(other);
            if let Some(own) = figures.iter().find(is_repeated)
                && let Some(Computed::Number(right)) = own.computed
            {
                other.computed = Some(Computed::Number(right * scale(other) / scale(own)));
                (other.status, other.cause) = (own.status, own.cause.clone());
            }
        }
        figures
    }

    pub fn findings(&self) -> Vec<Finding> {
        self.stations.iter().flat_map(|station| check::findings(station, &self.rest)).collect()
    }

    /// Each input and figure against `evaluation`, and then the dishes that the report lacks.
    pub fn diff(&self, evaluation: &Evaluation) -> Vec<Figure> {
        let (mut figures, mut paired) = (Vec::new(), Vec::<&Row>::new());
        for station in &self.stations {
            let partner = partner(station, evaluation);
            let model = partner.and_then(|(assessment, row)| Model::of_row(station, assessment, row));
            paired.extend(partner.map(|(_, row)| row));
            figures.extend(model.iter().flat_map(|model| check::inputs(station, model, &self.rest)));
            figures.extend(check::claims(station, model.as_ref(), &self.rest).into_iter().map(|figure| {
                let only_there = partner.is_none().then(|| ONLY_ORIGINAL.to_owned());
                Figure { cause: only_there.or(figure.cause.clone()), ..figure }
            }));
        }
        let lacking =
            dish_rows(evaluation).filter(|(_, row)| !paired.iter().any(|own| std::ptr::eq(*own, *row)));
        figures.extend(lacking.map(|(assessment, row)| Figure {
            mode: Some(row.source.label.clone()),
            rules: Some(assessment.rules.to_owned()),
            method: Some(row.method.id().to_owned()),
            computed: row.value.map(|value| Computed::Number(value.number)),
            unit: row.unit.key().to_owned(),
            cause: Some(ONLY_INPUT.to_owned()),
            ..Figure::new("value", Status::Unread)
        }));
        figures
    }

    /// `draft` with a radio for each dish. Every chapter of a report of ours repeats its dishes.
    pub fn added_to(&self, draft: &str) -> String {
        let (mut radios, mut names) = (String::from("\nradios:\n"), Vec::new());
        for station in &self.stations {
            if !names.contains(&&station.name) {
                names.push(&station.name);
                radios += &station.as_radio();
            }
        }
        let mut draft = draft.replacen("\nradios:\n", &radios, 1);
        for rules in self.stations.iter().map(|station| station.rules.id) {
            if !draft.contains(&format!("\n  {rules}:")) {
                draft = draft.replacen("\nradios:\n", &format!("\n  {rules}: auto\nradios:\n"), 1);
            }
        }
        let is_reflected = self.stations.iter().any(|station| station.conditions.options.ground_reflection);
        if is_reflected && !draft.contains("ground_reflection") {
            let options = if draft.contains("\noptions:\n") { "\noptions:\n" } else { "\nrules:\n" };
            let rest = options.trim_start_matches("\noptions:").trim_start();
            draft = draft.replacen(options, &format!("\noptions:\n  ground_reflection: true\n{rest}"), 1);
        }
        draft
    }
}

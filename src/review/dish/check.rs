//! A station's printed figures against our model of it, and the faults that are not arithmetic.

use super::model::{LAB_SLACK, Model};
use super::station::{Number, Said, Station, What};
use crate::diagnostic::Severity;
use crate::review::figure::{Computed, Figure, Finding, Position, Status};
use crate::review::read::Document;
use crate::review::span::Span;
use crate::rules::Case;
use crate::rules::aperture::{Beam, EFFICIENCY_AGREEMENT, OFF_AXIS, Region};
use crate::units::print::trimmed;

const AGREEMENT: f64 = EFFICIENCY_AGREEMENT.get();

fn quantity(what: &What) -> &'static str {
    match what {
        What::OnAxis | What::Highest(_) | What::Unplaced => "value",
        What::Limit | What::LimitFor(_) => "limit",
        What::Ratio => "ratio",
        What::Edge(_) => "distance",
        What::DistanceFor(_) | What::LeastDistance => "min_distance",
        What::Margin => "margin",
        What::GreatestPower => "max_power",
        What::FeedPower => "power",
        What::Wavelength => "wavelength",
        What::NumericGain => "gain",
        What::Step(_) => "step",
    }
}

fn agrees(station: &Station, quantity: &str, right: Span, number: &Number) -> bool {
    // Distances are rounded up and margins down, and a lab may cut any figure off.
    let (below, above) = match quantity {
        "min_distance" => (2.0, 1.0),
        "margin" | "max_power" => (1.0, 2.0),
        _ => (1.0, if station.is_ours { 1.0 } else { 2.0 }),
    };
    let (value, half) = (number.printed.value, number.printed.half);
    let printed = Span { low: value - below * half, mid: value, high: value + above * half };
    let slack = if station.is_ours { 1e-7 } else { LAB_SLACK };
    right.widened(slack).meets(printed.map(|value| number.unit.to_base(value)))
}

fn blank(station: &Station, region: Option<Region>, quantity: &'static str, status: Status) -> Figure {
    Figure {
        radio: Some(station.name.clone()),
        mode: region.map(|region| region.name().to_lowercase()),
        rules: Some(station.rules.id.to_owned()),
        method: Some("aperture".to_owned()),
        ..Figure::new(quantity, status)
    }
}

fn figure(blank: Figure, number: &Number, right: Option<Span>, document: &Document) -> Figure {
    Figure {
        printed: Some(number.printed.text.clone()),
        computed: right.map(|right| Computed::Number(number.unit.express(right.mid))),
        unit: number.unit.symbol.replace('²', "2"),
        position: Position::new(document, number.printed.spot),
        ..blank
    }
}

/// The other formulas that filings use for a figure, each with its name.
fn alternatives(what: &What, model: &Model) -> Vec<(Option<Span>, &'static str)> {
    let scaled = |region, factor| model.figure(&What::Highest(region)).map(|span| span.scaled(factor));
    let as_stated = |factor: f64| {
        let near_field = |case: &Case| {
            let beam = Beam::of(case).ok().filter(|_| model.is_of_filing)?;
            Some((beam.near_field() * (beam.dish.efficiency? / beam.efficiency())).w_m2() * factor)
        };
        (model.span(near_field), "the stated efficiency")
    };
    match *what {
        What::Highest(region @ (Region::Feed | Region::Surface)) => vec![(scaled(region, 0.5), "2P/A")],
        What::Highest(Region::Ground) => vec![
            (scaled(Region::Surface, 0.01), "1 % of 4P/A"),
            (scaled(Region::Surface, 0.005), "1 % of 2P/A"),
        ],
        What::Highest(Region::NearField | Region::Transition) => vec![as_stated(1.0)],
        What::Highest(Region::OffAxis) => {
            vec![
                as_stated(OFF_AXIS.get()),
                (scaled(Region::FarField, OFF_AXIS.get()), "1 % of the far field"),
            ]
        }
        What::Edge(Region::Transition) => vec![(model.figure(&What::Edge(Region::FarField)), "its far end")],
        _ => Vec::new(),
    }
}

fn claim(
    station: &Station,
    what: &What,
    number: &Number,
    model: Option<&Model>,
    document: &Document,
) -> Figure {
    let region = if let What::Highest(region) | What::Edge(region) = what { Some(*region) } else { None };
    let with = |status, right, cause: Option<&str>| Figure {
        cause: cause.map(str::to_owned),
        ..figure(blank(station, region, quantity(what), status), number, right, document)
    };
    if quantity(what) == "value" && number.base() < 0.0 {
        return with(Status::Differs, None, Some("a power density cannot be negative"));
    }
    let Some((model, right)) = model.and_then(|model| Some((model, model.figure(what)?))) else {
        let cause = match what {
            What::Unplaced => "its region was not found",
            _ if model.is_some() && region == Some(Region::Feed) => "the size of the feed was not found",
            _ => "the dish's diameter, frequency, gain and power were not all found",
        };
        return with(Status::Unread, None, Some(cause));
    };
    let fits = |right: Span| agrees(station, quantity(what), right, number);
    if fits(right) {
        return with(Status::Match, Some(right), None);
    }
    let others = if station.is_ours { Vec::new() } else { alternatives(what, model) };
    if let Some((span, name)) = others.into_iter().find(|(span, _)| span.is_some_and(fits)) {
        return with(Status::Match, span, Some(&format!("it is worked with {name}")));
    }
    // These also hold at points and angles that a filing chooses.
    let is_elsewhere = match what {
        What::Highest(Region::Transition) => (0.4 * right.low..right.high).contains(&number.base()),
        _ => matches!(what, What::Highest(Region::OffAxis) | What::Edge(Region::Transition)),
    };
    if is_elsewhere && !station.is_ours {
        return with(Status::Unread, None, Some("it may be for a distance or an angle that was not read"));
    }
    let wavelength = station.claimed(&What::Wavelength).zip(model.figure(&What::Wavelength));
    let has_slipped =
        wavelength.is_some_and(|(printed, right)| !agrees(station, "wavelength", right, printed));
    let cause = match what {
        What::Wavelength => Some("it is not the wavelength of the frequency"),
        What::Edge(_) | What::Highest(Region::FarField) if has_slipped => {
            Some("it follows from the wrong wavelength")
        }
        _ => None,
    };
    with(Status::Differs, Some(right), cause)
}

fn verdict(station: &Station, said: &Said, model: &Model, document: &Document) -> Option<Figure> {
    let share = model.share(said.about)?;
    let is_halved = !station.is_ours && matches!(said.about, Some((Region::Feed | Region::Surface, _)));
    let holds =
        if said.passes { share.low <= if is_halved { 2.0 } else { 1.0 + 1e-9 } } else { share.high > 1.0 };
    let status = if holds { Status::Match } else { Status::Differs };
    Some(Figure {
        printed: Some(said.text.clone()),
        computed: Some(Computed::Word(
            if said.passes == holds { "pass" } else { "does not pass" }.to_owned(),
        )),
        verdict_changes: (!holds).then_some(true),
        position: Position::new(document, said.spot),
        ..blank(station, said.about.map(|(region, _)| region), "verdict", status)
    })
}

pub fn claims(station: &Station, model: Option<&Model>, document: &Document) -> Vec<Figure> {
    // The steps from a declared level to the tune-up power are no part of a dish's model.
    let is_modelled = |what: &What| {
        !matches!(what, What::Step(_)) || model.is_some_and(|model| model.figure(what).is_some())
    };
    let claims = station.claims.iter().filter(|(what, _)| is_modelled(what));
    let verdicts = station.verdicts.iter().filter_map(|said| verdict(station, said, model?, document));
    claims.map(|(what, number)| claim(station, what, number, model, document)).chain(verdicts).collect()
}

/// The printed inputs against those of a device file.
pub fn inputs(station: &Station, model: &Model, document: &Document) -> Vec<Figure> {
    let Some(beam) = model.cases.first().and_then(|case| Beam::of(case).ok()) else { return Vec::new() };
    let case = model.cases[0];
    let tune_up = case.conducted.zip(case.duty_cycle).map(|(power, duty)| power * duty.inverse());
    let is_at_feed = !station.is_ours && station.loss.is_none();
    let pairs = [
        ("diameter", &station.diameter, Some(beam.dish.diameter.cm())),
        ("feed_diameter", &station.feed_diameter, beam.dish.feed_diameter.map(|feed| feed.cm())),
        ("gain", &station.gain, Some(beam.gain.get())),
        ("efficiency", &station.efficiency, beam.dish.efficiency.map(|stated| stated.get())),
        (
            "power",
            &station.power,
            if is_at_feed { Some(beam.power) } else { tune_up }.map(|power| power.mw()),
        ),
        ("distance", &station.distance, Some(case.distance.cm())),
    ];
    let compared = |(quantity, number, ours): (&'static str, &Option<Number>, Option<f64>)| {
        let (number, right) = (number.as_ref()?, Span::exact(ours?));
        let status = if agrees(station, quantity, right, number) { Status::Match } else { Status::Differs };
        Some(figure(blank(station, None, quantity, status), number, Some(right), document))
    };
    pairs.into_iter().filter_map(compared).collect()
}

pub fn findings(station: &Station, document: &Document) -> Vec<Finding> {
    let mut found = Vec::new();
    let mut find = |code, severity, number: &Number, message, hint| {
        found.push(Finding {
            code,
            severity,
            message,
            hint,
            position: Position::new(document, number.printed.spot),
        });
    };
    if let Some(power) = station.power.as_ref().filter(|power| power.base() <= 0.0) {
        let message = format!("a power of {} is not possible", power.with_unit());
        find(
            "impossible-power",
            Severity::Warning,
            power,
            message,
            "it may be a level in dBW, or one for each 4 kHz",
        );
    }
    let highest = |region| station.claimed(&What::Highest(region));
    if let Some((near, far)) = highest(Region::NearField).zip(highest(Region::FarField))
        && near.base() > 0.0
        && far.rounding().low > near.rounding().high
    {
        let message =
            format!("the far field's {} is above the near field's {}", far.with_unit(), near.with_unit());
        let hint =
            "a beam starts its far field at 0.43 of its near field's density, so one of the two is wrong";
        find("far-above-near", Severity::Warning, far, message, hint);
    }
    // Our own reports use the higher of the two.
    let model = Model::as_stated(station).filter(|model| model.is_of_filing);
    let implied =
        model.and_then(|model| model.span(|case| Some(Beam::of(case).ok()?.efficiency_from_gain().get())));
    if let Some((stated, implied)) = station.efficiency.as_ref().zip(implied) {
        let message = format!(
            "the efficiency is given as {}, but the gain implies {}",
            stated.with_unit(),
            trimmed(implied.mid, 2)
        );
        if implied.low > stated.base() * AGREEMENT {
            find(
                "dish-efficiency",
                Severity::Warning,
                stated,
                message,
                "the near field is denser than the report says",
            );
        } else if implied.high * AGREEMENT < stated.base() {
            find(
                "dish-efficiency",
                Severity::Note,
                stated,
                message,
                "the stated figure errs toward more exposure",
            );
        }
    }
    found
}

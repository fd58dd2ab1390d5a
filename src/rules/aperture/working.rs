//! The method `aperture`: a dish's axis against the limit that a rule set's `mpe` applies, with its working.

use crate::rules::aperture::{self, Beam, OFF_THE_AXIS, Region};
use crate::rules::comparison::shown;
use crate::rules::{
    Basis, Case, Comparison, Conditions, Limits, MOBILE_DISTANCE, Method, Options, Outcome, Population,
    Refusal, RuleSet, Term, Trace,
};
use crate::units::print::exact;
use crate::units::{Amount, Density, Frequency, Power, Ratio, Unit};

/// The method for the rule set with this name, as an item of its `methods`.
macro_rules! method {
    ($rules:ident) => {
        $crate::rules::MethodRule {
            method: $crate::rules::Method::Aperture,
            title: "Dish antenna",
            citation: "OET Bulletin 65, section 2",
            apply: |case, trace| $crate::rules::aperture::working::apply(&$rules, case, trace),
            breaks: |case| $crate::rules::aperture::working::breaks(&$rules, case),
            limits: |conditions| $crate::rules::aperture::working::limits(&$rules, conditions),
        }
    };
}
pub(in crate::rules) use method;

/// What `mpe` says of a faint source. Its `limit` is lowered to the greatest density that passes all of the
/// rule set's tests, such as those on the electric field and on pulses.
fn allowed(rules: &'static RuleSet, case: &Case) -> Outcome {
    let mpe = rules.method(Method::Mpe).ok_or_else(|| Refusal::outside("there is no limit on density"))?;
    let options = Options { ground_reflection: false, ..case.conditions.options };
    let faint = Case {
        eirp: Some(Power::from_mw(1e-12)),
        conditions: Conditions { options, ..case.conditions },
        ..*case
    };
    let found = (mpe.apply)(&faint, &mut Trace::off())?;
    let greatest =
        found.max_eirp.map(|eirp| Amount::density(eirp.density_at(case.distance), found.limit.unit));
    let limit =
        greatest.filter(|greatest| greatest.share_of(found.limit).under_limit()).unwrap_or(found.limit);
    Ok(Comparison { limit, ..found })
}

pub fn apply(rules: &'static RuleSet, case: &Case, trace: &mut Trace) -> Outcome {
    let beam = Beam::of(case)?;
    let Comparison { limit, term, mut unconfirmed, .. } = allowed(rules, case)?;
    let (region, density) = beam.on_axis(case.distance);
    let value = Amount::density(density, limit.unit);
    trace_beam(&beam, case, trace);
    trace_density(&beam, case, region, limit.unit, trace);
    trace.step("Limit", limit, || ("S_limit", shown(limit.number)));
    unconfirmed.push(&OFF_THE_AXIS);
    let public_limit = term.and_then(|term| term.public_limit);
    // There is no bound on the EIRP, and so none on the gain: a smaller dish has the denser near field.
    Ok(Comparison {
        variant: match region {
            Region::NearField => "near-field",
            Region::Transition => "transition",
            _ => "far-field",
        },
        power: Some(beam.power),
        max_conducted: case.conducted.map(|power| power * value.share_of(limit).inverse()),
        min_distance: limit.as_density().map(|limit| beam.distance_to(limit)),
        valid_from: case.frequency.near_field().max(MOBILE_DISTANCE),
        term: Some(Term { public_limit, ..Term::new(value, limit, Basis::Exposure) }),
        unconfirmed,
        ..Comparison::new(value, limit)
    })
}

pub fn breaks(rules: &'static RuleSet, case: &Case) -> Vec<Frequency> {
    let of_limits = rules.method(Method::Mpe).map(|mpe| (mpe.breaks)(case)).unwrap_or_default();
    [of_limits, aperture::edge_frequencies(case)].concat()
}

/// The tables of both populations, since a report on a dish shows both limits.
pub fn limits(rules: &'static RuleSet, conditions: &Conditions) -> Limits {
    let of = |population| {
        let conditions = Conditions { population, ..*conditions };
        rules.method(Method::Mpe).map(|mpe| (mpe.limits)(&conditions)).unwrap_or_default()
    };
    let mut limits = of(Population::General);
    limits.tables.extend(of(Population::Occupational).tables);
    limits.tables.dedup_by(|a, b| a.title == b.title);
    limits.with(&[
        ("far_field_start", aperture::FAR_FIELD_START.get()),
        ("surface_peak", aperture::SURFACE_PEAK.get()),
        ("off_axis_divisor", aperture::OFF_AXIS.inverse().get()),
    ])
}

fn trace_beam(beam: &Beam, case: &Case, trace: &mut Trace) {
    let (d, wavelength) = (|| exact(beam.dish.diameter.m()), || shown(beam.wavelength.m()));
    trace.step("Power at the feed", Amount::new(beam.power.watts(), Unit::Watt), || {
        let port = shown(case.conducted.unwrap_or_default().watts());
        ("P = P_avg / L", format!("{port} / {}", shown(beam.dish.loss.factor().get())))
    });
    trace.step("Wavelength", beam.wavelength, || {
        ("λ = c / f", format!("299.79 / {}", exact(case.frequency.mhz())))
    });
    trace.step("Efficiency", beam.efficiency(), || {
        let numbers = format!("{} × {}² / (π² × {}²)", shown(beam.gain.get()), wavelength(), d());
        match beam.dish.efficiency {
            Some(stated) => {
                ("η = max(stated, G × λ² / (π² × D²))", format!("max({}, {numbers})", shown(stated.get())))
            }
            None => ("η = G × λ² / (π² × D²)", numbers),
        }
    });
    trace.step("End of the near field", beam.near_field_end(), || {
        ("R_nf = D² / (4 × λ)", format!("{}² / (4 × {})", d(), wavelength()))
    });
    trace.step("Start of the far field", beam.far_field_start(), || {
        let factor = exact(aperture::FAR_FIELD_START.get());
        (format!("R_ff = {factor} × D² / λ"), format!("{factor} × {}² / {}", d(), wavelength()))
    });
}

fn trace_density(beam: &Beam, case: &Case, region: Region, unit: Unit, trace: &mut Trace) {
    let in_unit = |density: Density| Amount::density(density, unit);
    // Watts and metres give W/m².
    let working = |symbol: &str, formula: &str, numbers: String| {
        let (f, factor) = match beam.reflection > Ratio::ONE {
            true => ("F × ", format!("{} × ", exact(beam.reflection.get()))),
            false => ("", String::new()),
        };
        let tenth = if unit == Unit::MilliwattPerCm2 { " / 10" } else { "" };
        (format!("{symbol} = {f}{formula}{tenth}"), format!("{factor}{numbers}{tenth}"))
    };
    let power = || shown(beam.power.watts());
    let near = |symbol| {
        let (efficiency, d) = (shown(beam.efficiency().get()), exact(beam.dish.diameter.m()));
        working(symbol, "16 × η × P / (π × D²)", format!("16 × {efficiency} × {} / (π × {d}²)", power()))
    };
    let far = |symbol: &str, metres: String| {
        let numbers = format!("{} × {} / (4π × {metres}²)", power(), shown(beam.gain.get()));
        working("S", &format!("P × G / (4π × {symbol}²)"), numbers)
    };
    let (density, start) = (beam.on_axis(case.distance).1, beam.far_field_start());
    let is_tapered = region == Region::Transition && density > beam.far_field(start);
    if is_tapered {
        trace.step("Near-field density", in_unit(beam.near_field()), || near("S_nf"));
    }
    trace.step("Power density", in_unit(density), || match region {
        Region::NearField => near("S"),
        _ if is_tapered => {
            let (peak, end) = (shown(in_unit(beam.near_field()).number), shown(beam.near_field_end().m()));
            ("S = S_nf × R_nf / R".to_owned(), format!("{peak} × {end} / {}", exact(case.distance.m())))
        }
        Region::Transition => far("R_ff", shown(start.m())),
        _ => far("R", exact(case.distance.m())),
    });
}

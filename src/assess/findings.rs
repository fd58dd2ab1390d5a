//! The slips of real filings, found in the input and in the results.

use super::prepared::Prepared;
use super::scope::Scope;
use super::usage::Usage;
use super::{Assessment, ChargerResult, Source, completeness, dish_findings};
use crate::bands;
use crate::diagnostic::{Diagnostic, Place};
use crate::input::{Category, Device, LevelKind, Mode};
use crate::rules::{MOBILE_DISTANCE, Remark, Unconfirmed};
use crate::units::print::{down, exact, fixed, up};
use crate::units::{Band, Decibels, Ratio};
use std::collections::HashSet;

const THIN_MARGIN: Decibels = Decibels::from_db(0.5);

/// Findings, each code at most once for a place.
#[derive(Default)]
struct Found {
    findings: Vec<Diagnostic>,
    seen: HashSet<(&'static str, String)>,
}

impl Found {
    fn add(&mut self, place: &Place, finding: Diagnostic, hint: impl Into<String>) {
        if self.seen.insert((finding.code, place.to_string())) {
            self.findings.push(finding.with_hint(hint).at(place));
        }
    }

    fn unconfirmed(&mut self, device: &Device, place: &Place, value: &'static Unconfirmed) {
        if !device.lab.confirmed.contains(&value.id)
            && self.seen.insert(("unconfirmed-rule", value.id.to_owned()))
        {
            let message =
                format!("the verdict rests on {}, not yet checked against the source text", value.what);
            let hint = format!(
                "compare with {}, then list `{}` under the lab's `confirmed`",
                value.clause, value.id
            );
            self.findings.push(Diagnostic::warning("unconfirmed-rule", message).with_hint(hint).at(place));
        }
    }
}

pub fn find(
    device: &Device,
    prepared: &Prepared,
    assessments: &[Assessment],
    usage: &Usage,
) -> Vec<Diagnostic> {
    let mut found = Found { findings: device.findings.clone(), ..Found::default() };
    let sources = &prepared.sources;
    in_device(device, &mut found);
    in_usage(device, usage, &mut found);
    for (mode, source) in device.modes().zip(sources) {
        in_mode(device, mode, source, &mut found);
        unscaled_sar(mode, source, &mut found);
        in_frequency(mode, source, &mut found);
        implausible_figures(mode, source, &mut found);
        if let Some((finding, hint)) = dish_findings::efficiency(source) {
            found.add(&mode.places.dish, finding, hint);
        }
    }
    let mut untoleranced = device
        .modes()
        .zip(sources)
        .filter(|(mode, source)| !mode.is_evaluated() && source.tolerance_db.is_none());
    if let Some((mode, source)) = untoleranced.next() {
        let others = match untoleranced.count() {
            0 => String::new(),
            count => format!(", nor for {count} more"),
        };
        let note = Diagnostic::note(
            "no-tolerance",
            format!("no tune-up tolerance is given for {}{others}", source.label),
        );
        found.add(
            &mode.places.level,
            note,
            "the level is taken as the maximum; if it is nominal, write it like `10 ± 1 dBm`",
        );
    }
    for (scope, assessment) in prepared.scopes.iter().zip(assessments) {
        in_results(device, scope, assessment, &mut found);
    }
    found.findings.extend(completeness::missing(device));
    found.findings.sort_by_key(|finding| finding.severity);
    found.findings
}

fn in_device(device: &Device, found: &mut Found) {
    let places = &device.places;
    if device.simultaneous.is_none() && device.radios.len() > 1 {
        let warning = Diagnostic::warning(
            "simultaneous-undeclared",
            "`simultaneous` is not given, so all radios are taken as on together",
        );
        found.add(
            &places.simultaneous,
            warning,
            "list the radios that can be on together, or write `simultaneous: all` or `none`",
        );
    }
    if device.product.category == Some(Category::Portable)
        && device.modes().all(|mode| mode.distance >= MOBILE_DISTANCE)
    {
        let warning = Diagnostic::warning(
            "category-distance",
            "the device is declared portable, but no distance is under 20 cm",
        );
        found.add(
            &places.category,
            warning,
            "it is judged as portable; give its real distance to the body, or declare it mobile",
        );
    }
    for (at, choice) in device.rules.iter().enumerate() {
        let rules = choice.rules;
        let is_second = device.rules[..at].iter().any(|earlier| earlier.rules.market == rules.market);
        if let Some(why) = rules.market.no_mixing.filter(|_| is_second) {
            let message = format!("two rule sets for {} are in one document", rules.market.in_prose);
            found.add(
                &choice.place,
                Diagnostic::warning("mixed-fcc-rules", message),
                format!("{why}; pick one with `--rules`"),
            );
        }
        if let Some(last_day) = rules.last_day.filter(|&day| device.report.date > Some(day)) {
            let message = format!("{} is not accepted after {}", rules.title, last_day.format("%-d %B %Y"));
            let newer: Vec<_> = rules.other_routes().map(|other| other.id).collect();
            let hint = format!("use `{}`, or give an old report its own `report.date`", newer.join("` or `"));
            found.add(&choice.place, Diagnostic::warning("superseded-rules", message), hint);
        }
    }
}

fn in_usage(device: &Device, usage: &Usage, found: &mut Found) {
    if !usage.alone.is_empty() {
        let message = format!("in no group, and so taken to transmit alone: {}", usage.alone.join(", "));
        let hint =
            "the report states that condition; add a radio to `simultaneous` if it can be on with another";
        found.add(&device.places.simultaneous, Diagnostic::note("radio-alone", message), hint);
    }
    if let Some((distance, mode)) = usage.holds_below_cm.zip(device.modes().next()) {
        let message = format!(
            "the device passes as declared, but is not shown to pass at every distance from {} cm",
            down(distance.cm(), 1)
        );
        let hint = "other methods apply there, so the report limits its statement; check the device at that distance too";
        found.add(&mode.places.distance, Diagnostic::note("close-use-only", message), hint);
    }
}

fn in_mode(device: &Device, mode: &Mode, source: &Source, found: &mut Found) {
    let (places, label) = (&mode.places, &source.label);
    if source.measured_is_higher {
        let message = format!("the measured power of {label} is above its tune-up maximum");
        let hint = "the measured power is evaluated; raise the declared power or its tolerance";
        found.add(&places.measured, Diagnostic::warning("measured-above-tune-up", message), hint);
    }
    if mode.distance < MOBILE_DISTANCE
        && device.product.category.is_some_and(|category| category != Category::Portable)
    {
        let message = format!(
            "at {} cm the device is portable, whatever its declared category",
            exact(mode.distance.cm())
        );
        let hint = "write `category: portable`, or keep 20 cm or more";
        found.add(&places.distance, Diagnostic::warning("category-distance", message), hint);
    }
    if source.gain_assumed && !mode.is_evaluated() {
        let message = format!("{label} has a radiated level and no gain, so 0 dBi is assumed");
        let hint = "add `gain`: with a gain under 0 dBi, the conducted power is above the EIRP";
        found.add(&places.level, Diagnostic::warning("gain-assumed", message), hint);
    }
    let chains = source.chains.max(mode.measured.len());
    if chains > 1 && mode.gains.len() == 1 {
        let message =
            format!("{label} has {chains} chains and one gain, which is taken as their directional gain");
        let hint = "if it is the gain of each antenna, add `mimo: correlated`, `uncorrelated` or `cdd`";
        found.add(&places.gain, Diagnostic::warning("mimo-undeclared", message), hint);
    }
    if let Some((allowed, _)) = source
        .service_gain_dbi
        .zip(source.gain_dbi)
        .filter(|(allowed, gain)| gain.dbi() > allowed.dbi() + 1e-9)
    {
        let warning =
            Diagnostic::warning("service-limit", format!("{label} radiates more than its `service_limit`"));
        found.add(
            &places.level,
            warning,
            format!("lower the power, or the gain to {} dBi", down(allowed.dbi(), 2)),
        );
    }
    if let Some(value) = mode.mimo.and_then(|mimo| mimo.unconfirmed(mode.gains.len())) {
        found.unconfirmed(device, &places.gain, value);
    }
}

fn in_frequency(mode: &Mode, source: &Source, found: &mut Found) {
    let ranges = bands::implied(&source.radio, &source.mode);
    for &band in &mode.bands {
        if bands::fits(&ranges, band) {
            continue;
        }
        let scaled = |factor: f64| Band::mhz(band.low.mhz() * factor, band.high.mhz() * factor);
        let slipped = [1e3, 1e-3].into_iter().any(|factor| bands::fits(&ranges, scaled(factor)));
        if slipped || band.high.ghz() > 330.0 || bands::fits(&[Band::mhz(2.4, 2.4835)], band) {
            let warning =
                Diagnostic::warning("implausible", format!("{band} MHz is unlikely for {}", source.label));
            found.add(&mode.places.frequency, warning, "check the unit: kHz, MHz or GHz");
        } else if let Some(expected) = ranges.first() {
            let warning = Diagnostic::warning(
                "band-mismatch",
                format!("the name {} does not go with {band} MHz", source.label),
            );
            found.add(
                &mode.places.frequency,
                warning,
                format!("the name suggests {expected} MHz; check whether two rows were swapped"),
            );
        }
    }
}

fn unscaled_sar(mode: &Mode, source: &Source, found: &mut Found) {
    let lacking = match (source.tune_up_mw, source.measured_mw) {
        (Some(_), Some(_)) => return,
        (Some(_), None) => "`measured`",
        (None, Some(_)) => "`power`",
        (None, None) => "`power` and `measured`",
    };
    if mode.results.iter().any(|result| result.as_measured) {
        let message = format!("the measured SAR of {} is not scaled to the tune-up power", source.label);
        let hint = format!("add {lacking}; or, if it is scaled already, give it under `evaluated`");
        found.add(&mode.places.level, Diagnostic::warning("sar-unscaled", message), hint);
    }
}

fn implausible_figures(mode: &Mode, source: &Source, found: &mut Found) {
    let mut doubt = |place, figure: String, hint| {
        found.add(
            place,
            Diagnostic::warning("implausible", format!("{figure} is unlikely for {}", source.label)),
            hint,
        );
    };
    let most_dbm = if source.level == Some(LevelKind::Power) { 63.0 } else { 85.0 };
    // An earth station has kilowatts at its feed, and its gain is checked against its size.
    let most_dbm = most_dbm
        + source.dish.map_or(0.0, |_| if source.level == Some(LevelKind::Power) { 10.0 } else { 45.0 });
    if let Some(level) = source.nominal_dbm.filter(|level| !(-90.0..=most_dbm).contains(&level.db())) {
        doubt(
            &mode.places.level,
            format!("a level of {} dBm", fixed(level.db(), 1)),
            "check the unit: dBm, mW, W or dBµV/m",
        );
    }
    if let Some(tolerance) = source.tolerance_db.filter(|tolerance| tolerance.db() > 6.01) {
        doubt(
            &mode.places.level,
            format!("a tolerance of {} dB", fixed(tolerance.db(), 1)),
            "check the unit: dB or %",
        );
    }
    if let Some(gain) =
        source.gain_dbi.filter(|gain| source.dish.is_none() && !(-60.0..=65.0).contains(&gain.dbi()))
    {
        doubt(
            &mode.places.gain,
            format!("a gain of {} dBi", fixed(gain.dbi(), 1)),
            "check the unit: dBi or numeric",
        );
    }
    if mode.distance.m() >= 5.0 && source.eirp_mw.is_some_and(|eirp| eirp.watts() < 4.0) {
        doubt(
            &mode.places.distance,
            format!("a distance of {} m", exact(mode.distance.m())),
            "check the unit: mm, cm or m",
        );
    }
}

fn of_charger(label: &str, charger: &ChargerResult) -> Vec<(Diagnostic, &'static str)> {
    let lacking = charger.lacking.as_ref().map(|lacking| {
        let message = format!("{label} has no reading of {lacking}");
        let hint = "each mode needs both fields on the top and all four sides; a reading from farther away does not do";
        (Diagnostic::warning("readings-lacking", message), hint)
    });
    let closer = charger.readings.iter().find(|reading| !reading.counted && !reading.ratio.within_limit());
    let closer = closer.map(|reading| {
        let at = exact(reading.distance_cm.cm());
        let message =
            format!("{label} is above a limit at {at} cm, which is closer than the distance assessed");
        (Diagnostic::note("closer-reading", message), "if people come that close, lower `distance`")
    });
    lacking.into_iter().chain(closer).collect()
}

fn in_results(device: &Device, scope: &Scope, assessment: &Assessment, found: &mut Found) {
    let (choice, rules) = (scope.choice, assessment.rules);
    let thin = |margin: Option<Decibels>, what: &str| {
        let margin = margin.filter(|&margin| margin < THIN_MARGIN)?;
        Some(Diagnostic::note(
            "low-margin",
            format!("{what} passes {rules} by only {} dB", down(margin.db().max(0.0), 2)),
        ))
    };
    let averaged = |what: &str| {
        Diagnostic::note("duty-cycle", format!("{what} passes {rules} only because of the duty cycle"))
    };
    let thin_hint = "a small change of power or antenna would need a new evaluation";
    let duty_hint = "it must be inherent in the source, not a matter of how the device is used";
    for (mode, row) in scope.modes.iter().zip(&assessment.rows) {
        let label = &row.source.label;
        row.unconfirmed.iter().for_each(|value| found.unconfirmed(device, &choice.place, value));
        if row.remarks.contains(&Remark::NearField) {
            let lowest = mode.bands.iter().map(|band| band.low).fold(row.frequency_mhz, |a, b| a.min(b));
            let message = format!(
                "{label} is evaluated in the near field, where the far-field formula is only an estimate"
            );
            let hint = format!(
                "λ/2π is {} cm and λ/4 is {} cm; keep farther away, or measure the fields",
                up(lowest.near_field().cm(), 1),
                up(lowest.wavelength().cm() / 4.0, 1)
            );
            found.add(&mode.places.distance, Diagnostic::warning("near-field", message), hint);
        }
        for (finding, hint) in row.charger.iter().flat_map(|charger| of_charger(label, charger)) {
            found.add(&mode.places.level, finding, hint);
        }
        if let Some((finding, hint)) = dish_findings::undeclared(row) {
            found.add(&mode.places.gain, finding, hint);
        }
        if let Some(note) = thin(row.margins.margin_db, label).filter(|_| row.pass) {
            found.add(&mode.places.level, note, thin_hint);
        }
        let continuous =
            row.margins.margin_db.map(|margin| (margin.factor() * row.source.duty_cycle).inverse());
        if row.pass && !mode.is_evaluated() && continuous.is_some_and(|ratio| !ratio.within_limit()) {
            found.add(&mode.places.duty_cycle, averaged(label), duty_hint);
        }
    }
    for group in &assessment.simultaneous {
        group
            .members
            .iter()
            .filter_map(|member| member.unconfirmed)
            .for_each(|value| found.unconfirmed(device, &choice.place, value));
        if let Some(note) = thin(group.margin_db, &group.name).filter(|_| group.pass) {
            found.add(&device.places.simultaneous, note, thin_hint);
        }
        let continuous = group
            .members
            .iter()
            .filter_map(|member| Some(member.ratio? / assessment.rows.get(member.row)?.source.duty_cycle));
        if group.pass && !continuous.sum::<Ratio>().within_limit() {
            found.add(&device.places.simultaneous, averaged(&group.name), duty_hint);
        }
    }
}

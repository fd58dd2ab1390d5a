//! From a mode's declared level to the time-averaged powers that the rules take.

use super::existing::{Existing, sar_scaling};
use crate::input::{Level, LevelKind, Mode, Radio, Spectral};
use crate::rules::mimo::Mimo;
use crate::rules::survey::Survey;
use crate::rules::{Body, Case, Conditions, Dish, RuleSet, Trace};
use crate::units::print::{exact, trimmed};
use crate::units::{
    Amount, Band, Decibels, Distance, DutyCycle, FieldReading, Gain, LONGEST_WINDOW, Power, Ratio, Time, Unit,
};
use serde::Serialize;

/// One mode of one radio, with every power worked out. `under` fits it to a rule set.
#[derive(Debug, Clone, Serialize)]
pub struct Source {
    pub radio: String,
    pub mode: String,
    /// The shortest name that tells this source from the others.
    pub label: String,
    /// Its name in a list under its radio's.
    pub short_label: String,
    pub bands: Vec<Band>,
    pub band_text: String,
    pub distance_cm: Distance,
    pub body: Body,
    pub antenna: Option<String>,
    pub dish: Option<Dish>,
    pub level: Option<LevelKind>,
    pub field_strength: Option<FieldReading>,
    pub spectral: Option<Spectral>,
    pub chains: usize,
    /// The declared level of all chains, without its tolerance.
    pub nominal_dbm: Option<Decibels>,
    pub tolerance_db: Option<Decibels>,
    pub measured_dbm: Option<Decibels>,
    pub measured_mw: Option<Power>,
    pub measured_is_higher: bool,
    /// The greatest conducted power while transmitting.
    pub tune_up_dbm: Option<Decibels>,
    pub tune_up_mw: Option<Power>,
    /// The share of the busiest averaging window.
    pub duty_cycle: Ratio,
    pub timing: Option<Timing>,
    #[serde(skip)]
    pub declared_duty: Option<DutyCycle>,
    #[serde(flatten)]
    pub existing: Existing,
    pub conducted_dbm: Option<Decibels>,
    pub conducted_mw: Option<Power>,
    pub antenna_gains_dbi: Vec<Gain>,
    pub mimo: Option<Mimo>,
    pub gain_dbi: Option<Gain>,
    pub gain_dbd: Option<Decibels>,
    pub gain_numeric: Option<Ratio>,
    pub gain_assumed: bool,
    pub cable_loss_db: Option<Decibels>,
    pub eirp_dbm: Option<Decibels>,
    pub eirp_mw: Option<Power>,
    pub erp_dbm: Option<Decibels>,
    pub erp_mw: Option<Power>,
    /// The greatest gain that keeps the radio service's limit.
    pub service_gain_dbi: Option<Gain>,
    pub coil_power_mw: Option<Power>,
    pub coils: Option<u32>,
    #[serde(skip)]
    pub charger: Option<Survey>,
}

/// A duty cycle whose busiest window holds more than its share in the long run.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Timing {
    pub on_s: Time,
    pub period_s: Time,
    pub window_s: Time,
}

impl Timing {
    /// A smaller excess does not show in the four digits that are printed.
    const NOTICEABLE: Ratio = Ratio::new(1.0001);

    fn of(duty: DutyCycle, window_s: Time) -> Option<Self> {
        let DutyCycle::Timed { on, period } = duty else { return None };
        (duty.busiest(window_s) / duty.mean() > Self::NOTICEABLE).then_some(Self {
            on_s: on,
            period_s: period,
            window_s,
        })
    }

    fn trace(self, share: Ratio, trace: &mut Trace) {
        trace.step("Duty cycle in the busiest window", share, || {
            let [t, period, window] =
                [self.on_s, self.period_s, self.window_s].map(|time| trimmed(time.seconds(), 5));
            let n = (self.window_s / self.period_s).get().floor();
            (
                "(n × t + min(t, W - n × T)) / W",
                format!("({n} × {t} + min({t}, {window} - {n} × {period})) / {window}"),
            )
        });
    }
}

fn in_dbm(power: Power) -> Amount {
    Amount::new(power.dbm(), Unit::Dbm)
}

fn decibels(value: f64) -> String {
    trimmed(crate::units::print::round_half_up(value, 3), 6)
}

/// `+ 1.5` or `- 1.5`, and nothing for zero loss.
fn added(value: f64) -> String {
    format!(" {} {}", if value < 0.0 { '-' } else { '+' }, decibels(value.abs()))
}

/// The declared level at the top of its tolerance, all chains together.
fn declared_maximum(level: &Level, trace: &mut Trace) -> Power {
    let top = |&(nominal, tolerance): &(Power, Option<Decibels>)| nominal + tolerance.unwrap_or_default();
    let maximum: Power = level.chains.iter().map(top).sum();
    if let (Some(field), [(eirp, _)]) = (level.field, &level.chains[..]) {
        trace.step("EIRP from field strength", in_dbm(*eirp), || {
            let numbers =
                format!("{} + 20 × log({}) - 104.77", decibels(field.level.db()), exact(field.distance.m()));
            ("E + 20 × log(d) - 104.77", numbers)
        });
    }
    if let (Some(spectral), [(nominal, _)]) = (level.spectral, &level.chains[..]) {
        trace.step("Level over the bandwidth", in_dbm(*nominal), || {
            let (density, width) = (decibels(spectral.dbm_mhz.db()), exact(spectral.bandwidth_mhz.mhz()));
            ("PSD + 10 × log(B)", format!("{density} + 10 × log({width})"))
        });
    }
    match level.chains[..] {
        [(nominal, Some(tolerance))] => trace.step("Power with tolerance", in_dbm(maximum), || {
            ("target + tolerance", decibels(nominal.dbm()) + &added(tolerance.db()))
        }),
        [_, _, ..] => trace.step("Power of all chains", maximum, || {
            let chains: Vec<_> = level.chains.iter().map(|chain| trimmed(top(chain).mw(), 4)).collect();
            ("Σ P_i", chains.join(" + "))
        }),
        _ => {}
    }
    maximum
}

/// The conducted power at the port that a declared level stands for.
fn port_power(level: &Level, gain: Gain, loss: Decibels, trace: &mut Trace) -> Power {
    let maximum = declared_maximum(level, trace);
    if level.kind == LevelKind::Power {
        return maximum;
    }
    let eirp = if level.kind == LevelKind::Erp { maximum.erp_to_eirp() } else { maximum };
    let conducted = eirp - gain.decibels() + loss;
    trace.step("Conducted power", in_dbm(conducted), || {
        let (symbol, dipole) = match level.kind {
            LevelKind::Erp => ("ERP + 2.15", added(Decibels::DIPOLE.db())),
            _ => ("EIRP", String::new()),
        };
        let (loss_symbol, loss) =
            if loss.db() > 0.0 { (" + L", added(loss.db())) } else { ("", String::new()) };
        (
            format!("{symbol} - G{loss_symbol}"),
            format!("{}{dipole}{}{loss}", decibels(maximum.dbm()), added(-gain.dbi())),
        )
    });
    conducted
}

/// The higher of declared and measured power on each chain, summed. A weak chain excuses no strong one.
fn chain_by_chain(level: &Level, measured: &[Power]) -> Option<Power> {
    let higher = |(&(nominal, tolerance), &measured): (&(Power, Option<Decibels>), &Power)| {
        measured.max(nominal + tolerance.unwrap_or_default())
    };
    (measured.len() > 1 && measured.len() == level.chains.len())
        .then(|| level.chains.iter().zip(measured).map(higher).sum())
}

/// A mode's name in full, and under its radio's. Neither says the radio's name twice.
fn labels(radio: &str, mode: &str, only_radio: bool) -> (String, String) {
    let is_radio = |text: &str| text.eq_ignore_ascii_case(radio);
    let is_gap = |c: char| matches!(c, ' ' | ',' | ':');
    let after = mode
        .split_at_checked(radio.len())
        .filter(|(start, rest)| is_radio(start) && rest.starts_with(is_gap));
    let before = mode
        .split_at_checked(mode.len().saturating_sub(radio.len()))
        .filter(|(rest, end)| is_radio(end) && rest.ends_with(is_gap));
    let short =
        after.map(|(_, rest)| rest).or(before.map(|(rest, _)| rest)).map(|rest| rest.trim_matches(is_gap));
    let short = short.filter(|short| !short.is_empty()).unwrap_or(mode);
    let whole = if only_radio || is_radio(mode) || after.is_some() {
        mode.to_owned()
    } else {
        format!("{radio}, {short}")
    };
    (whole, short.to_owned())
}

impl Source {
    pub fn new(radio: &Radio, mode: &Mode, only_radio: bool, trace: &mut Trace) -> Self {
        let level = mode.level.as_ref();
        let gain_assumed = mode.gains.is_empty() && level.is_some_and(|level| level.kind != LevelKind::Power);
        let gain = match mode.mimo {
            Some(mimo) => Some(mimo.directional_gain(&mode.gains, trace)),
            None => mode.gains.first().copied().or(gain_assumed.then(Gain::default)),
        };
        trace.cite("");
        let loss = mode.cable_loss.unwrap_or_default();
        let duty_cycle = mode.duty_cycle.map_or(Ratio::ONE, |duty| duty.busiest(LONGEST_WINDOW));
        let declared = level.map(|level| port_power(level, gain.unwrap_or_default(), loss, trace));
        let measured = (!mode.measured.is_empty()).then(|| mode.measured.iter().copied().sum::<Power>());
        let higher = level
            .and_then(|level| chain_by_chain(level, &mode.measured))
            .or(measured)
            .filter(|&measured| declared.is_some_and(|top| !(measured / top).within_limit()));
        let tune_up = higher.or(declared);
        let conducted = tune_up.map(|power| power * duty_cycle);
        let eirp = conducted.zip(gain).map(|(power, gain)| power + gain.decibels() - loss);
        let nominal = level.map(|level| level.chains.iter().map(|chain| chain.0).sum::<Power>());
        let toleranced = level.filter(|level| level.chains.iter().any(|chain| chain.1.is_some()));
        let (label, short_label) = labels(&radio.name, &mode.name, only_radio);
        Self {
            radio: radio.name.clone(),
            mode: mode.name.clone(),
            label,
            short_label,
            bands: mode.bands.clone(),
            band_text: mode.bands.iter().map(Band::to_string).collect::<Vec<_>>().join("; "),
            distance_cm: mode.distance,
            body: mode.body,
            antenna: mode.antenna.clone(),
            dish: mode.dish.filter(|_| !mode.is_evaluated()).map(|dish| Dish { loss, ..dish }),
            level: level.map(|level| level.kind),
            field_strength: level.and_then(|level| level.field),
            spectral: level.and_then(|level| level.spectral),
            chains: level.map_or(0, |level| level.chains.len()),
            nominal_dbm: nominal.map(Power::level),
            tolerance_db: toleranced
                .zip(nominal)
                .map(|(level, nominal)| (declared_maximum(level, &mut Trace::off()) / nominal).decibels()),
            measured_dbm: measured.map(Power::level),
            measured_mw: measured,
            measured_is_higher: higher.is_some(),
            tune_up_dbm: tune_up.map(Power::level),
            tune_up_mw: tune_up,
            duty_cycle,
            timing: None,
            declared_duty: mode.duty_cycle,
            existing: Existing::default(),
            conducted_dbm: conducted.map(Power::level),
            conducted_mw: conducted,
            antenna_gains_dbi: mode.gains.clone(),
            mimo: mode.mimo,
            gain_dbi: gain,
            gain_dbd: gain.map(|gain| Decibels::from_db(gain.dbd())),
            gain_numeric: gain.map(Gain::numeric),
            gain_assumed,
            cable_loss_db: mode.cable_loss,
            eirp_dbm: eirp.map(Power::level),
            eirp_mw: eirp,
            erp_dbm: eirp.map(|eirp| eirp.eirp_to_erp().level()),
            erp_mw: eirp.map(Power::eirp_to_erp),
            service_gain_dbi: mode
                .service_limit
                .zip(tune_up)
                .map(|(limit, power)| Gain::from_numeric(limit / power) + loss),
            coil_power_mw: mode.charger.as_ref().map(|charger| charger.coil_power),
            coils: mode.charger.as_ref().map(|charger| charger.coils),
            charger: None,
        }
    }

    /// This source with the averaging window and the SAR mass of `rules`, where they change anything.
    pub fn under(&self, mode: &Mode, rules: &RuleSet) -> Option<Self> {
        let window = mode.duty_cycle.map(|duty| (duty, rules.averaging.worst_window(duty, &mode.bands)));
        let duty_cycle = window.map_or(Ratio::ONE, |(duty, window)| duty.busiest(window));
        let timing = window.and_then(|(duty, window)| Timing::of(duty, window));
        if duty_cycle == self.duty_cycle && timing.is_none() && !mode.is_evaluated() {
            return None;
        }
        let scaling = sar_scaling(mode, self.tune_up_mw, self.measured_mw);
        let conducted = self.tune_up_mw.map(|power| power * duty_cycle);
        let eirp = self.eirp_mw.map(|eirp| eirp * (duty_cycle / self.duty_cycle));
        Some(Self {
            duty_cycle,
            timing,
            existing: Existing::fitting(mode, scaling, rules.sar.mass(self.body)),
            conducted_dbm: conducted.map(Power::level),
            conducted_mw: conducted,
            eirp_dbm: eirp.map(Power::level),
            eirp_mw: eirp,
            erp_dbm: eirp.map(|eirp| eirp.eirp_to_erp().level()),
            erp_mw: eirp.map(Power::eirp_to_erp),
            ..self.clone()
        })
    }

    /// The steps from the tune-up power to the conducted power, and on to EIRP and ERP if asked.
    pub fn trace_powers(&self, with_eirp: bool, with_erp: bool, trace: &mut Trace) {
        let (Some(tune_up), Some(conducted)) = (self.tune_up_mw, self.conducted_mw) else { return };
        let name = if self.measured_is_higher { "Measured power" } else { "Tune-up power" };
        let formula =
            if self.duty_cycle < Ratio::ONE { "P_tune = 10^(dBm/10)" } else { "P_avg = 10^(dBm/10)" };
        trace.step(name, tune_up, || (formula, format!("10^({}/10)", decibels(tune_up.dbm()))));
        if let Some(timing) = self.timing {
            timing.trace(self.duty_cycle, trace);
        }
        if self.duty_cycle < Ratio::ONE {
            trace.step("Time-averaged power", conducted, || {
                (
                    "P_avg = P_tune × duty cycle",
                    format!("{} × {}", trimmed(tune_up.mw(), 4), trimmed(self.duty_cycle.get(), 4)),
                )
            });
        }
        let (Some(gain), Some(eirp), true) = (self.gain_numeric, self.eirp_mw, with_eirp) else { return };
        trace.step("EIRP", eirp, || {
            let numbers = format!("{} × {}", trimmed(conducted.mw(), 4), trimmed(gain.get(), 4));
            match self.cable_loss_db {
                Some(loss) => {
                    ("EIRP = P_avg × G / L", format!("{numbers} / {}", trimmed(loss.factor().get(), 4)))
                }
                None => ("EIRP = P_avg × G", numbers),
            }
        });
        if with_erp {
            trace.step("ERP", eirp.eirp_to_erp(), || {
                ("ERP = EIRP / 10^0.215", format!("{} / 10^0.215", trimmed(eirp.mw(), 4)))
            });
        }
    }

    /// The same source at another distance. An existing result holds no closer than it was obtained.
    pub fn at(&self, distance_cm: Distance) -> Self {
        match self.existing.exposure {
            Some(_) if distance_cm >= self.distance_cm => self.clone(),
            _ => Self { distance_cm, existing: Existing::default(), ..self.clone() },
        }
    }

    /// This source as the rules see it. The frequency is set for each point tried.
    pub fn case(&self, conditions: Conditions) -> Case {
        Case {
            distance: self.distance_cm,
            body: self.body,
            conducted: self.conducted_mw,
            eirp: self.eirp_mw,
            duty_cycle: Some(self.duty_cycle),
            dish: self.dish,
            evaluated: self.existing.exposure,
            sar_mass: self.existing.sar_mass,
            charger: self.charger,
            conditions,
            ..Case::default()
        }
    }
}

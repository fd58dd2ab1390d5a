//! The device that a report describes: the inputs that its results were checked from, by radio and mode.

use super::Comparison;
use super::level::{Factor, Form, Level};
use super::sheet::{Sheet, Stated};
use crate::bands;
use crate::review::transcript::{Borrowed, Id, Role};
use crate::rules::{Body, Method, Population, RuleSet};
use crate::units::print::{exact, round_half_up};
use crate::units::{Band, Ratio};

/// Channels this close are of one band.
const SAME_BAND: f64 = 1.15;

/// One key of a mode, in the words of a device file.
#[derive(Debug, Clone)]
pub struct Key {
    pub name: &'static str,
    /// Absent where the report does not give it, and nothing fits.
    pub value: Option<String>,
    /// The figures that state it. With none, it is only assumed.
    pub from: Vec<Id>,
}

#[derive(Debug, Clone)]
pub struct Mode {
    pub name: String,
    pub keys: Vec<Key>,
}

#[derive(Debug, Clone)]
pub struct Radio {
    pub name: String,
    pub modes: Vec<Mode>,
    sheets: Vec<usize>,
}

#[derive(Debug, Default)]
pub struct Device {
    /// Each with its one method, if it has only one.
    pub rules: Vec<(&'static RuleSet, Option<Method>)>,
    pub radios: Vec<Radio>,
    /// The radios of each sum, where the terms of all are known.
    pub groups: Option<Vec<Vec<usize>>>,
    pub population: Population,
    pub has_reflection: bool,
    /// The SAR test exclusion is applied to the EIRP.
    pub compares_eirp: bool,
}

fn decibels(factor: f64, unit: &str) -> Option<String> {
    Some(format!("{} {unit}", exact(round_half_up(Ratio::new(factor).decibels().db(), 4))))
}

fn level_keys(level: &Level) -> Vec<Key> {
    let adds =
        |factor: &&Factor| factor.role != Role::Gain && (factor.value > 1.0 || factor.role == Role::Offset);
    let from = level
        .roots
        .iter()
        .copied()
        .chain(level.factors.iter().filter(adds).filter_map(|factor| factor.id))
        .collect();
    let name = match level.start.1 {
        Form::Conducted => "power",
        Form::Eirp => "eirp",
        Form::Erp => "erp",
    };
    let key = |name, factor: Factor, value| Key { name, value, from: factor.id.into_iter().collect() };
    let lessening = |role| level.factor(role).filter(|factor| factor.value < 1.0);
    let mut keys = vec![Key { name, value: decibels(level.top(), "dBm"), from }];
    keys.extend(lessening(Role::Duty).map(|duty| {
        key("duty_cycle", duty, Some(format!("{} %", exact(round_half_up(100.0 * duty.value, 5)))))
    }));
    keys.extend(lessening(Role::Loss).map(|loss| key("cable_loss", loss, decibels(1.0 / loss.value, "dB"))));
    keys.extend(level.factor(Role::Gain).map(|gain| key("gain", gain, decibels(gain.value, "dBi"))));
    keys
}

impl Comparison<'_> {
    fn mode(&self, sheet: &Sheet, used: &Level) -> Mode {
        // Of several ranges that the text gives for its radio, the widest is the safe one.
        let lent = sheet.source.borrowed.iter().filter(|lent| {
            self.mention(lent.id).role == Role::Frequency && sheet.method == Some(Method::Mpe)
        });
        let widen = |band: Stated<Band>, lent: &Borrowed| match self.mention(lent.id).band() {
            value if value.contains(band.value.low) && value.contains(band.value.high) => {
                Stated { value, id: Some(lent.id) }
            }
            _ => band,
        };
        let band = sheet.band.filter(|band| band.id.is_some()).map(|band| lent.fold(band, widen));
        let value = band.map(|band| format!("{} MHz", band.value.to_string().replace('–', "-")));
        let mut keys =
            vec![Key { name: "frequency", value, from: band.and_then(|band| band.id).into_iter().collect() }];
        keys.extend(level_keys(used));
        let needs_gain = !matches!(sheet.method, Some(Method::SarExclusion | Method::OneMilliwatt));
        if needs_gain && !used.is_radiated() {
            keys.push(Key { name: "gain", value: None, from: Vec::new() });
        }
        if sheet.distance.is_some() || sheet.method.is_some_and(Method::uses_distance) {
            let value =
                sheet.distance.map(|distance| format!("{} cm", exact(round_half_up(distance.value.cm(), 6))));
            keys.push(Key {
                name: "distance",
                value,
                from: sheet.distance.and_then(|distance| distance.id).into_iter().collect(),
            });
        }
        if sheet.rule.as_ref().is_some_and(|rule| rule.case.body == Body::Extremity) {
            keys.push(Key {
                name: "body",
                value: Some("extremity".to_owned()),
                from: sheet.limits.iter().take(1).map(|limit| limit.id).collect(),
            });
        }
        Mode { name: sheet.source.mode.clone(), keys }
    }

    /// Whether two sources are modes of one radio: they have one name or technology and one band, and no sum adds them.
    fn is_one_radio(&self, a: usize, b: usize) -> bool {
        let (first, second) = (&self.sheets[a], &self.sheets[b]);
        let family = |sheet: &Sheet| bands::families(&sheet.source.name()).first().copied();
        let is_one_band = first.band.zip(second.band).is_none_or(|(a, b)| {
            a.value.low.mhz().max(b.value.low.mhz()) < SAME_BAND * a.value.low.mhz().min(b.value.low.mhz())
        });
        first.source.radio == second.source.radio
            && family(first) == family(second)
            && (is_one_band || family(first) == Some(bands::Technology::Cellular))
            && !self.sums.iter().any(|sum| sum.members.contains(&a) && sum.members.contains(&b))
    }

    fn radio_name(&self, sheet: &Sheet, taken: &[Radio]) -> String {
        let source = sheet.source;
        let family = bands::families(&source.name()).first().map(|family| family.radio());
        let names = [&*source.radio, family.unwrap_or_default(), &source.mode, "Radio"];
        let stem = names.into_iter().find(|name| !name.is_empty()).unwrap_or_default();
        let numbered = (2..).map(|number| format!("{stem} {number}"));
        [stem.to_owned()]
            .into_iter()
            .chain(numbered)
            .find(|name| taken.iter().all(|radio| radio.name != *name))
            .unwrap_or_default()
    }

    fn rule_set(&self, sheet: &Sheet, method: Method) -> Option<&'static RuleSet> {
        let cited = self.transcript.outline.rule_sets(self.mention(*sheet.source.figures.last()?));
        let is_of_market =
            |rules: &&RuleSet| sheet.rule.as_ref().is_none_or(|rule| rule.rules.market == rules.market);
        let by_threshold = sheet.rule.as_ref().map(|rule| rule.rules).filter(|_| method.is_exemption());
        by_threshold
            .into_iter()
            .chain(cited)
            .chain(crate::rules::RULE_SETS)
            .filter(is_of_market)
            .find(|rules| rules.method(method).is_some())
    }

    pub fn device(&self) -> Device {
        let mut device = Device::default();
        for (at, sheet) in self.sheets.iter().enumerate().filter(|(_, sheet)| sheet.is_source()) {
            let (Some(used), Some(method)) = (&sheet.used, sheet.method) else { continue };
            match self
                .rule_set(sheet, method)
                .map(|rules| (rules, device.rules.iter_mut().find(|(known, _)| known.id == rules.id)))
            {
                Some((_, Some((_, only)))) => *only = only.filter(|only| *only == method),
                Some((rules, None)) => device.rules.push((rules, Some(method))),
                None => {}
            }
            device.has_reflection |= sheet.is_reflected;
            device.compares_eirp |= method == Method::SarExclusion
                && used.factor(Role::Gain).is_some_and(|gain| gain.value > 1.0)
                && sheet.results.first().is_some_and(|result| self.mention(result.id).stage().is_none());
            if sheet
                .rule
                .as_ref()
                .is_some_and(|rule| rule.case.conditions.population == Population::Occupational)
            {
                device.population = Population::Occupational;
            }
            let mode = self.mode(sheet, used);
            let is_repeat = |other: &Mode| {
                other.name == mode.name
                    && other.keys.iter().map(|key| &key.value).eq(mode.keys.iter().map(|key| &key.value))
            };
            let own = device.radios.iter().rposition(|radio| {
                radio.sheets.iter().rev().take(20).all(|&other| self.is_one_radio(other, at))
            });
            if own.is_none() {
                device.radios.push(Radio {
                    name: self.radio_name(sheet, &device.radios),
                    modes: Vec::new(),
                    sheets: Vec::new(),
                });
            }
            let last = device.radios.len() - 1;
            let radio = &mut device.radios[own.unwrap_or(last)];
            radio.sheets.push(at);
            if !radio.modes.iter().rev().take(200).any(is_repeat) {
                radio.modes.push(mode);
            }
        }
        let radio_of = |sheet: &usize| device.radios.iter().position(|radio| radio.sheets.contains(sheet));
        let group = |sum: &super::totals::Sum| {
            sum.members.iter().map(radio_of).collect::<Option<Vec<usize>>>().filter(|group| group.len() > 1)
        };
        device.groups =
            self.sums.iter().map(group).collect::<Option<Vec<_>>>().filter(|groups| !groups.is_empty());
        device
    }
}

//! One mode, from its own keys and those that it takes from its radio.

use super::antennas::{self, Antenna, Feed, Fitted, asks_for_greatest};
use super::device::{ExistingResult, Mode, ModePlaces};
use super::frequency::{self, Stated};
use super::inherited::Inherited;
use super::keys;
use super::level::LevelKind;
use super::limits::MAX_LIST;
use super::node::{Node, fold};
use super::reader::{Fields, Reader};
use crate::diagnostic::{Diagnostic, Place};
use crate::rules::mimo::Mimo;
use crate::rules::{Body, Market};
use crate::units::parse::{self, ParseError};
use crate::units::{Band, Exposure, Gain};
use std::sync::Arc;

pub fn missing_distance(place: &Place) -> Diagnostic {
    let error = Diagnostic::error("missing-key", "this mode has no `distance`, and its method needs one");
    error.with_hint("add it under `exposure`, like `distance: 20 cm`").at(place)
}

impl Reader {
    /// Every item under a key that holds one value or a list; `None` if any is bad.
    pub(super) fn each<T>(
        &mut self,
        node: Option<&Node>,
        parse: fn(&str) -> Result<T, ParseError>,
    ) -> Option<Vec<T>> {
        let Some(node) = node else { return Some(Vec::new()) };
        if node.items().is_empty() || node.items().len() > MAX_LIST {
            self.error(
                "bad-value",
                &node.place,
                format!("a list here has 1 to {MAX_LIST} items"),
                "give a value, or a range",
            );
            return None;
        }
        let values: Vec<_> = node.items().iter().map(|item| self.parsed(Some(item), parse)).collect();
        values.into_iter().collect()
    }

    /// The frequencies as stated, or else as the band or the names give them.
    fn bands(&mut self, fields: &Inherited) -> Option<Vec<Band>> {
        let radio_name = fields.radio.get("name").and_then(Node::text).unwrap_or_default();
        let is_radio = std::ptr::eq(fields.own, fields.radio);
        let mut stated = |node: Option<&Node>| match node {
            Some(_) => self.each(node, parse::bands).map(|lists| Some(lists.concat())),
            None => Some(None),
        };
        let own = stated(fields.own.get("frequency"))?;
        let radio = if own.is_some() { None } else { stated(fields.radio.get("frequency"))? };
        let radio_band = fields.radio.get("band").filter(|_| !is_radio && own.is_none() && radio.is_none());
        let radio = match radio_band {
            Some(node) => Some(self.named_bands(Stated::default(), radio_name, Some(node), fields)?),
            None => radio,
        };
        let name = fields.own.get("band").or(fields.own.get("name"));
        self.named_bands(Stated { own, radio }, radio_name, name, fields)
    }

    fn named_bands(
        &mut self,
        stated: Stated,
        radio: &str,
        name: Option<&Node>,
        fields: &Inherited,
    ) -> Option<Vec<Band>> {
        let place = name.map_or(fields.own.place, |node| &node.place);
        let text = name.and_then(|node| self.scalar(node)).unwrap_or_default();
        let (bands, warning) = frequency::resolve(stated, radio, text, place);
        warning.into_iter().for_each(|warning| self.report(warning));
        if bands.is_empty() && !fields.has_unknown() {
            let hint = "add it like `frequency: 2402-2480 MHz`, or name the band like `band: LTE Band 2`";
            self.error("missing-key", fields.own.place, "this mode has no `frequency`", hint);
        }
        (!bands.is_empty()).then_some(bands)
    }

    fn markets(&mut self, fields: &Inherited) -> Vec<&'static Market> {
        let of = |fields: &Fields<'_>| [fields.get("markets").cloned(), fields.get("rules").cloned()];
        let nodes = Some(of(fields.own))
            .filter(|own| own.iter().any(Option::is_some))
            .unwrap_or_else(|| of(fields.radio));
        nodes.iter().flat_map(|node| self.named_markets(node.as_ref())).collect()
    }

    /// The antennas to choose among, and those of them that stand under `antennas`.
    fn candidates(&mut self, fields: &Inherited) -> (Arc<[Antenna]>, Arc<[Antenna]>) {
        let is_radio = std::ptr::eq(fields.own, fields.radio);
        let own = fields.own.get("antennas").filter(|_| !is_radio);
        let listed = own.map_or_else(|| fields.antennas.clone(), |node| self.antennas(node));
        let Some(gain) = (if own.is_some() { fields.own.get("gain") } else { fields.get("gain") }) else {
            return (listed.clone(), listed);
        };
        let name = self.text(fields.get("antenna"));
        let plain = self.plain_antenna(gain, name);
        if fields.get("antennas").is_some()
            && (own.is_some() || is_radio || fields.own.get("gain").is_none() || asks_for_greatest(gain))
        {
            self.error(
                "conflict",
                &gain.place,
                "`gain` and `antennas` both give the gain",
                "keep one of the two",
            );
        } else if !listed.is_empty() {
            let warning = Diagnostic::warning(
                "key-unused",
                "this `gain` does not replace the radio's `antennas`: the worst of all is evaluated",
            );
            self.report(warning.with_hint("give the mode `antennas` of its own").at(&gain.place));
        }
        (listed.iter().cloned().chain(plain).collect(), listed)
    }

    /// The mode, or where its gain changes with frequency, one for each gain.
    pub(super) fn modes(&mut self, fields: &Inherited) -> Vec<Mode> {
        let mode = self.mode(fields);
        let (candidates, antennas) = self.candidates(fields);
        let Some(mode) = mode else { return Vec::new() };
        self.require_cover(&candidates, &mode.bands, &mode.name, fields.own.place);
        self.check_dish(fields, &mode, candidates.len());
        let is_radiated = mode.level.as_ref().is_some_and(|level| level.kind != LevelKind::Power);
        if mode.gain_is_open && (is_radiated || mode.is_evaluated()) {
            self.error(
                "conflict",
                &mode.places.gain,
                "`gain: max` needs a conducted `power`, and no existing result",
                "state the gain",
            );
        }
        let fitted = antennas::worst(&candidates, &mode.bands, mode.feed, is_radiated);
        let is_whole = fitted.len() == 1;
        let with = |Fitted { bands, antenna, gains }: Fitted| {
            let gains = self.gains(fields, &mode, gains.to_vec(), &antenna.place);
            Mode {
                bands: if is_whole { mode.bands.clone() } else { bands },
                mimo: mode.feed.mimo.filter(|_| gains.len() > 1),
                gains,
                antenna: antenna.name.clone(),
                antennas: antennas.clone(),
                cable_loss: antenna.cable_loss.or(mode.cable_loss),
                places: ModePlaces { gain: antenna.place.clone(), ..mode.places.clone() },
                ..mode.clone()
            }
        };
        if fitted.is_empty() { vec![mode] } else { fitted.into_iter().map(with).collect() }
    }

    /// The mode without its gain.
    fn mode(&mut self, fields: &Inherited) -> Option<Mode> {
        let bands = self.bands(fields);
        let distance = self.parsed(fields.get("distance"), parse::distance);
        let (level, level_node) = self.level(fields, bands.as_deref().unwrap_or_default()).unzip();
        let kinds = [Mimo::Correlated, Mimo::Uncorrelated, Mimo::Cdd, Mimo::Correlated];
        let mimo = self.choice(fields.get("mimo"), keys::MIMO_KINDS, kinds);
        let measured = self.each(fields.get("measured"), parse::power).unwrap_or_default();
        self.warn_of_displaced_keys(fields);
        let name = self.text(fields.own.get("name").or(fields.get("band")));
        let place = |key| fields.get(key).map_or(fields.own.place, |node| &node.place).clone();
        let cable_loss = self.parsed(fields.get("cable_loss"), parse::loss);
        let chains = level.as_ref().map_or(0, |level| level.chains.len()).max(measured.len());
        let gain_is_open =
            fields.get("gain").is_some_and(asks_for_greatest) && fields.own.get("antennas").is_none();
        Some(Mode {
            level,
            measured,
            mimo: None,
            gains: Vec::new(),
            gain_is_open,
            gain_is_greatest: false,
            antennas: Arc::default(),
            feed: Feed { mimo, chains, cable_loss },
            dish: self.dish(fields),
            markets: self.markets(fields),
            antenna: self.text(fields.get("antenna")),
            cable_loss,
            duty_cycle: self.parsed(fields.get("duty_cycle"), parse::duty),
            body: self
                .choice(fields.get("body"), keys::BODIES, [Body::HeadBody, Body::Extremity])
                .unwrap_or_default(),
            results: self.results(fields),
            charger: None,
            service_limit: self.parsed(fields.get("service_limit"), parse::radiated_limit),
            places: ModePlaces {
                frequency: place(if fields.get("frequency").is_some() { "frequency" } else { "band" }),
                level: level_node.or(fields.result()).map_or(fields.own.place, |node| &node.place).clone(),
                measured: place("measured"),
                gain: place("gain"),
                dish: place("dish"),
                duty_cycle: place("duty_cycle"),
                distance: place("distance"),
            },
            name: name.or_else(|| Some(format!("{} MHz", bands.as_ref()?.first()?)))?,
            bands: bands?,
            distance: distance.unwrap_or_default(),
            has_distance: distance.is_some(),
        })
    }

    fn results(&mut self, fields: &Inherited) -> Vec<ExistingResult> {
        let mut results = Vec::new();
        let (evaluated, measured) = (fields.evaluated(), fields.get("measured_sar"));
        for (node, as_measured) in [(evaluated, false), (measured, true)] {
            let values = self.each(node, parse::exposure_with_mass).unwrap_or_default();
            let must_be_sar = measured.is_some() || values.len() > 1;
            let has_other = values.iter().any(|(exposure, _)| !matches!(exposure, Exposure::Sar(_)));
            if let Some(node) = node.filter(|_| must_be_sar && has_other) {
                let hint = "give a field or a power density under `evaluated`, in a mode of its own";
                self.error("bad-value", &node.place, "only SAR, in W/kg, can stand here", hint);
            }
            results.extend(values.into_iter().map(|(exposure, mass)| ExistingResult {
                exposure,
                mass,
                as_measured,
            }));
        }
        results
    }

    /// Correlated signals add gain, so a radio's `mimo` matters to each mode that shows only one antenna.
    pub(super) fn settle_mimo(&mut self, radio: &Fields, modes: &mut [Mode]) {
        let Some(node) = radio.get("mimo") else { return };
        if node.text().is_none_or(|text| !matches!(&*fold(text), "correlated" | "beamforming")) {
            return;
        }
        // Where no mode shows its chains, the key can only mean that all of them have several.
        let means_all = modes.iter().all(|mode| mode.mimo.is_none());
        let is_conducted =
            |mode: &Mode| mode.level.as_ref().is_some_and(|level| level.kind == LevelKind::Power);
        for mode in modes
            .iter_mut()
            .filter(|mode| mode.gains.len() == 1 && is_conducted(mode) && !mode.is_evaluated())
        {
            let (taken, place) =
                if means_all { ("two antennas", &node.place) } else { ("one antenna", &mode.places.level) };
            if means_all {
                (mode.gains, mode.mimo) = (mode.gains.repeat(2), Some(Mimo::Correlated));
            }
            let message = format!(
                "the radio has `mimo`, and a mode with one level and one gain is taken to use {taken}"
            );
            let hint = "list a gain for each antenna, or move `mimo` to the modes that use several";
            self.report(Diagnostic::warning("mimo-chains", message).with_hint(hint).at(place));
        }
    }

    /// One gain, or one for each antenna of an array.
    fn gains(&mut self, fields: &Inherited, mode: &Mode, gains: Vec<Gain>, place: &Place) -> Vec<Gain> {
        let (level, measured) = (mode.level.as_ref(), mode.measured.len());
        let chains = level.map_or(0, |level| level.chains.len());
        let is_conducted = level.is_some_and(|level| level.kind == LevelKind::Power);
        match (&gains[..], fields.get("mimo")) {
            ([_, _, ..], None) if !fields.has_unknown() => {
                let hint = "add `mimo: correlated`, `uncorrelated` or `cdd`; correlated is the safe choice";
                self.error("missing-key", place, "a list of gains needs `mimo`", hint);
            }
            ([_, _, ..], _) if chains > 1 && chains != gains.len() => {
                let message = format!("there are {} gains for {chains} chains", gains.len());
                self.error("conflict", place, message, "give one gain for each level under `power`");
            }
            (&[gain], Some(_)) if chains > 1 => return vec![gain; chains],
            (&[gain], Some(_)) if measured > 1 && is_conducted => return vec![gain; measured],
            ([_], Some(mimo))
                if chains == 1 && fields.own.get("mimo").is_some() && fields.result().is_none() =>
            {
                let hint = "list one gain for each antenna, or remove `mimo` if this is the directional gain";
                self.error(
                    "conflict",
                    &mimo.place,
                    "`mimo` is given for a single gain and a single level",
                    hint,
                );
            }
            _ => {}
        }
        gains
    }
}

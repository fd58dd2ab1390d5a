//! Reads a mode's level from the keys that state it.

use super::inherited::Inherited;
use super::level::{LEVELS, Level, LevelKind, Spectral, over_bandwidth, widest};
use super::node::Node;
use super::reader::Reader;
use crate::diagnostic::Diagnostic;
use crate::units::parse::{self, Toleranced};
use crate::units::print::exact;
use crate::units::{Band, FieldReading, Frequency, Power, Ratio};

/// One value under a key of `LEVELS`.
#[derive(Clone, Copy)]
struct Stated<'a> {
    kind: LevelKind,
    node: &'a Node,
    level: Toleranced<Power>,
    field: Option<FieldReading>,
    spectral: Option<Spectral>,
}

impl Stated<'_> {
    fn highest_eirp(&self) -> Power {
        let top = self.level.nominal + self.level.tolerance.unwrap_or_default();
        if self.kind == LevelKind::Erp { top.erp_to_eirp() } else { top }
    }
}

fn per_hertz(text: &str) -> Result<(Toleranced<Power>, Option<Frequency>), parse::ParseError> {
    let (text, width) =
        parse::per_hertz(text).map_or((text.to_owned(), None), |found| (found.0, Some(found.1)));
    Ok((parse::power_with_tolerance(&text)?, width))
}

impl Reader {
    fn bandwidth(&mut self, fields: &Inherited, bands: &[Band], level: &Node) -> Option<Frequency> {
        if let Some(node) = fields.get("bandwidth") {
            return self.parsed(Some(node), parse::bandwidth);
        }
        let hint = "add the widest channel's, like `bandwidth: 160 MHz`";
        let diagnostic = match widest(bands) {
            Some(width) => Diagnostic::note(
                "bandwidth-assumed",
                format!("this level is taken to fill the whole frequency range, {} MHz", exact(width.mhz())),
            ),
            None => Diagnostic::error("missing-key", "a level for each MHz needs a `bandwidth`"),
        };
        self.report(diagnostic.with_hint(hint).at(&level.place));
        widest(bands)
    }

    fn stated<'a>(
        &mut self,
        fields: &Inherited,
        bands: &[Band],
        kind: LevelKind,
        node: &'a Node,
    ) -> Option<Vec<Stated<'a>>> {
        let plain = |level| Stated { kind, node, level, field: None, spectral: None };
        if kind == LevelKind::FieldStrength {
            let stated = |Toleranced { nominal, tolerance }: Toleranced<FieldReading>| Stated {
                field: Some(nominal),
                ..plain(Toleranced { nominal: nominal.eirp(), tolerance })
            };
            return Some(self.each(Some(node), parse::field_reading)?.into_iter().map(stated).collect());
        }
        let levels = self.each(Some(node), per_hertz)?;
        let stated = |(level, width): (Toleranced<Power>, Option<Frequency>)| {
            let Some(width) = width else { return Some(plain(level)) };
            let bandwidth_mhz = self.bandwidth(fields, bands, node)?.max(width);
            let dbm_mhz = (level.nominal * Ratio::new(1.0 / width.mhz())).level();
            let nominal = over_bandwidth(level.nominal, width, bandwidth_mhz);
            Some(Stated {
                spectral: Some(Spectral { dbm_mhz, bandwidth_mhz }),
                ..plain(Toleranced { nominal, ..level })
            })
        };
        levels.into_iter().map(stated).collect()
    }

    /// Levels under `power` are chains. Radiated ones are readings of one emission, of which the highest counts,
    /// unless `mimo` says that they are chains too.
    fn counted<'a>(&mut self, fields: &Inherited<'a>, bands: &[Band]) -> Option<Vec<Stated<'a>>> {
        let owner = fields.level_fields();
        let keys: Vec<_> =
            LEVELS.iter().filter_map(|&(key, kind)| Some((key, kind, owner.get(key)?))).collect();
        if let [(key, LevelKind::Power, _), (other, _, second), ..] = keys[..] {
            let message = format!("`{key}` and `{other}` both give the level");
            self.error("conflict", &second.place, message, "keep one of the two");
        }
        let is_measured = fields.result().or(fields.radio.get("charger")).is_some();
        if keys.is_empty() && !is_measured && !fields.has_unknown() {
            let hint = "add one of `power`, `eirp`, `erp`, `field_strength`, `evaluated` or `measured_sar`";
            self.error("missing-key", fields.own.place, "this mode has no power", hint);
        }
        let mut sets = Vec::new();
        for (_, kind, node) in keys {
            let stated = self.stated(fields, bands, kind, node)?;
            if kind == LevelKind::Power || fields.get("mimo").is_some() {
                sets.push(stated);
            } else {
                sets.extend(stated.into_iter().map(|one| vec![one]));
            }
        }
        let total = |set: &[Stated]| set.iter().map(Stated::highest_eirp).sum::<Power>();
        sets.into_iter().reduce(|best, next| if total(&next) > total(&best) { next } else { best })
    }

    pub(super) fn level<'a>(&mut self, fields: &Inherited<'a>, bands: &[Band]) -> Option<(Level, &'a Node)> {
        let tolerance = self.parsed(fields.get("tolerance"), parse::tolerance);
        let stated = self.counted(fields, bands)?;
        let Stated { kind, node, field, spectral, .. } = *stated.first()?;
        let (field, spectral) = if stated.len() == 1 { (field, spectral) } else { (None, None) };
        let chains: Vec<_> = stated.iter().map(|stated| stated.level).collect();
        if let Some(twice) =
            fields.get("tolerance").filter(|_| chains.iter().any(|chain| chain.tolerance.is_some()))
        {
            let key = LEVELS.iter().find(|level| level.1 == kind).map_or("", |level| level.0);
            let message =
                format!("`tolerance` is given, and `{key}` on line {} has one too", node.place.line());
            self.error("conflict", &twice.place, message, "keep either `tolerance` or the ± part");
        }
        if tolerance.is_none() && chains.iter().all(|chain| chain.tolerance.is_none()) {
            self.warn_of_lost_tolerance(fields, node);
        }
        let chains = chains.iter().map(|chain| (chain.nominal, chain.tolerance.or(tolerance))).collect();
        Some((Level { kind, chains, field, spectral }, node))
    }

    /// A mode's own level replaces its radio's whole, which is easy to overlook where that has a ± part.
    fn warn_of_lost_tolerance(&mut self, fields: &Inherited, own: &Node) {
        let defaults = LEVELS.iter().filter_map(|(key, _)| fields.radio.get(key)).flat_map(Node::items);
        let has_tolerance = |text: &str| {
            per_hertz(text).is_ok_and(|(level, _)| level.tolerance.is_some())
                || parse::field_reading(text).is_ok_and(|level| level.tolerance.is_some())
        };
        if defaults.filter_map(Node::text).any(has_tolerance) {
            let warning = Diagnostic::warning(
                "tolerance-dropped",
                "this level does not take the ± part of its radio's level",
            );
            self.report(
                warning
                    .with_hint("give it a ± part of its own, or put `tolerance` on the radio")
                    .at(&own.place),
            );
        }
    }

    /// A key of the radio that the mode neither takes nor replaces with the same key.
    pub(super) fn warn_of_displaced_keys(&mut self, fields: &Inherited) {
        let Some((own, _)) = LEVELS.iter().find(|(key, _)| fields.own.get(key).is_some()) else { return };
        let result = fields.own.get("measured_sar").is_none().then_some("evaluated");
        for key in LEVELS.iter().map(|(key, _)| *key).chain(result) {
            if let (Some(node), None) = (fields.radio.get(key), fields.own.get(key)) {
                let message = format!("the radio's `{key}` is not used for a mode with its own `{own}`");
                let hint = format!("move `{key}` to the modes that it holds for");
                self.report(Diagnostic::warning("key-unused", message).with_hint(hint).at(&node.place));
            }
        }
    }
}

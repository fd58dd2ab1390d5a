//! A mode's antennas: the alternatives, each one's gain by frequency, and which is worst where.

use super::keys;
use super::limits::MAX_LIST;
use super::node::{Node, Value, fold};
use super::reader::{Reader, present, quoted};
use crate::diagnostic::Place;
use crate::rules::Trace;
use crate::rules::mimo::Mimo;
use crate::units::{Band, Decibels, Frequency, Gain, parse};
use std::sync::Arc;

const EVERYWHERE: Band = Band::mhz(0.0, f64::MAX);

#[derive(Debug, Clone)]
pub struct Antenna {
    pub name: Option<String>,
    /// Each range with one gain, or one for each chain.
    pub gains: Vec<(Band, Vec<Gain>)>,
    pub cable_loss: Option<Decibels>,
    pub place: Place,
}

/// How a mode drives an antenna.
#[derive(Debug, Clone, Copy)]
pub struct Feed {
    pub mimo: Option<Mimo>,
    pub chains: usize,
    /// For an antenna that states none.
    pub cable_loss: Option<Decibels>,
}

impl Feed {
    /// The gain of all chains together, less the loss.
    pub fn net_gain(self, antenna: &Antenna, gains: &[Gain]) -> Gain {
        let first = gains.first().copied().unwrap_or_default();
        let gain = match (self.mimo, gains.len()) {
            (Some(mimo), 1) => mimo.directional_gain(&vec![first; self.chains.max(1)], &mut Trace::off()),
            (Some(mimo), _) => mimo.directional_gain(gains, &mut Trace::off()),
            (None, _) => first,
        };
        gain + Decibels::from_db(-antenna.cable_loss.or(self.cable_loss).unwrap_or_default().db())
    }
}

/// Some of a mode's frequencies, with the antenna that is worst there.
pub struct Fitted<'a> {
    pub bands: Vec<Band>,
    pub antenna: &'a Antenna,
    pub gains: &'a [Gain],
}

impl Antenna {
    pub fn gains_in(&self, band: Band) -> impl Iterator<Item = &[Gain]> {
        self.ranges_in(band).map(|(_, gains)| gains)
    }

    /// The ranges that reach into `band`, with their gains. One that only touches a range's end does not.
    pub fn ranges_in(&self, band: Band) -> impl Iterator<Item = (Band, &[Gain])> {
        let reaches = move |range: Band| match band.low < band.high {
            true => range.low < band.high && band.low < range.high,
            false => range.contains(band.low),
        };
        self.gains.iter().filter(move |(range, _)| reaches(*range)).map(|(range, gains)| (*range, &gains[..]))
    }

    /// The first frequency of `band` that no range covers.
    fn gap_in(&self, band: Band) -> Option<Frequency> {
        let mut covered = None;
        loop {
            let from = covered.unwrap_or(band.low);
            let reach = self
                .gains
                .iter()
                .filter(|(range, _)| range.contains(from))
                .map(|(range, _)| range.high)
                .reduce(Frequency::max);
            match reach {
                Some(reach) if reach >= band.high => return None,
                Some(reach) if covered != Some(reach) => covered = Some(reach),
                _ => return Some(from),
            }
        }
    }
}

/// `band` cut at each end of a range that lies inside it.
fn pieces(band: Band, antennas: &[Antenna]) -> Vec<Band> {
    let ends =
        antennas.iter().flat_map(|antenna| &antenna.gains).flat_map(|(range, _)| [range.low, range.high]);
    let mut cuts: Vec<Frequency> = ends.filter(|&end| band.low < end && end < band.high).collect();
    cuts.sort_by(|a, b| a.mhz().total_cmp(&b.mhz()));
    cuts.dedup();
    let lows = [band.low].into_iter().chain(cuts.iter().copied());
    lows.zip(cuts.iter().copied().chain([band.high])).map(|(low, high)| Band { low, high }).collect()
}

/// The worst antenna at each of `bands`: that of the highest net gain, or the lowest behind a radiated level.
pub fn worst<'a>(antennas: &'a [Antenna], bands: &[Band], feed: Feed, is_radiated: bool) -> Vec<Fitted<'a>> {
    let mut fitted: Vec<Fitted> = Vec::new();
    for piece in bands.iter().flat_map(|band| pieces(*band, antennas)) {
        let all = antennas.iter().flat_map(|antenna| {
            antenna.gains_in(piece).map(move |gains| (feed.net_gain(antenna, gains), antenna, gains))
        });
        let Some((_, antenna, gains)) =
            all.reduce(|a, b| if a.0 != b.0 && (b.0 > a.0) != is_radiated { b } else { a })
        else {
            continue;
        };
        match fitted.iter_mut().find(|known| std::ptr::eq(known.antenna, antenna) && known.gains == gains) {
            Some(Fitted { bands, .. }) => match bands.last_mut().filter(|last| last.high == piece.low) {
                Some(last) => last.high = piece.high,
                None => bands.push(piece),
            },
            None => fitted.push(Fitted { bands: vec![piece], antenna, gains }),
        }
    }
    fitted
}

/// Whether `gain` asks for the greatest that passes.
pub fn asks_for_greatest(gain: &Node) -> bool {
    gain.text().is_some_and(|text| matches!(&*fold(text), "max" | "maximum"))
}

impl Reader {
    /// One gain, a list of them, or ranges with either.
    fn gains_by_range(&mut self, node: &Node) -> Option<Vec<(Band, Vec<Gain>)>> {
        let Value::Map(entries) = &node.value else {
            return Some(vec![(EVERYWHERE, self.each(Some(node), parse::gain)?)]);
        };
        if !(1..=MAX_LIST).contains(&entries.len()) {
            self.error(
                "bad-value",
                &node.place,
                format!("a gain has 1 to {MAX_LIST} ranges"),
                "write it like `{617-960 MHz: 2 dBi}`",
            );
            return None;
        }
        let read = |(range, gains): &(Node, Node)| {
            self.parsed(Some(range), parse::bands).zip(self.each(Some(gains), parse::gain))
        };
        let ranges: Option<Vec<_>> = entries.iter().map(read).collect::<Vec<_>>().into_iter().collect();
        Some(
            ranges?
                .into_iter()
                .flat_map(|(bands, gains)| bands.into_iter().map(move |band| (band, gains.clone())))
                .collect(),
        )
    }

    /// The antenna that a plain `gain` stands for.
    pub(super) fn plain_antenna(&mut self, gain: &Node, name: Option<String>) -> Option<Antenna> {
        let gains = if asks_for_greatest(gain) {
            vec![(EVERYWHERE, vec![Gain::default()])]
        } else {
            self.gains_by_range(gain)?
        };
        Some(Antenna { name, gains, cable_loss: None, place: gain.place.clone() })
    }

    pub(super) fn antennas(&mut self, node: &Node) -> Arc<[Antenna]> {
        if !(1..=MAX_LIST).contains(&present(Some(node)).count()) {
            let hint = "list each like `- {name: Dipole, gain: 2 dBi}`";
            self.error("bad-value", &node.place, format!("`antennas` has 1 to {MAX_LIST} items"), hint);
            return Arc::default();
        }
        let antenna = |(item, number): (&Node, usize)| {
            let fields = self.section(item, &keys::ANTENNA);
            let name = self.text(fields.get("name")).or(Some(format!("Antenna {number}")));
            let cable_loss = self.parsed(fields.get("cable_loss"), parse::loss);
            let gain = fields.get("gain")?;
            Some(Antenna { name, gains: self.gains_by_range(gain)?, cable_loss, place: gain.place.clone() })
        };
        present(Some(node)).zip(1..).filter_map(antenna).collect()
    }

    /// An unknown gain is no 0 dBi, so each antenna must have one for all of a mode's frequencies.
    pub(super) fn require_cover(&mut self, antennas: &[Antenna], bands: &[Band], mode: &str, place: &Place) {
        for antenna in antennas {
            if let Some(band) = bands.iter().find(|band| antenna.gap_in(**band).is_some()) {
                let whose = antenna
                    .name
                    .as_ref()
                    .map_or("`gain`".to_owned(), |name| format!("the antenna {}", quoted(name)));
                let message =
                    format!("{whose} has no gain for all of {band} MHz, where {} transmits", quoted(mode));
                let hint = format!(
                    "add a range for it on line {}, or give this mode `antennas` of its own",
                    antenna.place.line()
                );
                self.error("missing-key", place, message, hint);
            }
        }
    }
}

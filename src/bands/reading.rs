//! From the names of a mode and its radio to the frequencies on which it transmits.

use super::cellular::{self, Channel};
use super::name::{Name, Technology};
use super::short_range::{self as short, GHZ_2, GHZ_5, GHZ_6, WifiBand};
use crate::distinct::distinct;
use crate::units::Band;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    /// The mode uses every band.
    Sure,
    /// It uses some of them.
    Several,
    /// A channel and a band's name disagree.
    Contradictory,
    /// Not even the technology is known.
    Guess,
}

#[derive(Debug)]
pub struct Reading {
    pub bands: Vec<Band>,
    pub certainty: Certainty,
    /// Where else a stated frequency would agree with the names: a downlink, or a less likely channel.
    pub elsewhere: Vec<Band>,
}

/// What the names say of one technology's bands, before any channel.
#[derive(Default)]
struct Named {
    bands: Vec<Band>,
    /// Where the channels of those bands can be. Empty if anywhere.
    reach: Vec<Band>,
    is_choice: bool,
}

fn holds(outer: Band, inner: Band) -> bool {
    outer.contains(inner.low) && outer.contains(inner.high)
}

/// The mode's, or else the radio's. A family gives way to its members where either name has one.
fn technologies(radio: &Name, mode: &Name) -> Vec<Technology> {
    let own = if mode.technologies.is_empty() { &radio.technologies } else { &mode.technologies };
    let members = |family: Technology| {
        let of = |name: &Name| -> Vec<Technology> {
            let all = name.technologies.iter().chain(&name.narrowing).copied();
            all.filter(|member| *member != family && member.family() == family).collect()
        };
        [of(mode), of(radio)].into_iter().find(|members| !members.is_empty()).unwrap_or(vec![family])
    };
    distinct(own.iter().flat_map(|technology| members(*technology)))
}

fn cellular_bands(radio: &Name, mode: &Name) -> Named {
    let numbers = |name: &Name| distinct(name.numbers.iter().chain(&name.gsm).copied());
    let is_radios = numbers(mode).is_empty();
    let numbers = numbers(if is_radios { radio } else { mode });
    Named {
        bands: numbers.iter().copied().filter_map(cellular::uplink).collect(),
        reach: numbers.iter().copied().flat_map(cellular::reach).collect(),
        is_choice: is_radios && numbers.len() > 1,
    }
}

/// "5G Band 1" is the narrower of the two.
fn wifi_labels(name: &Name) -> Vec<WifiBand> {
    let counted = name.counted.iter().filter(|_| name.u_nii.is_empty());
    let all =
        distinct(name.u_nii.iter().chain(counted).chain(name.by_ghz.iter().map(|(band, _)| band)).copied());
    let is_wider = |band: &WifiBand| {
        [GHZ_5, GHZ_6].contains(band)
            && all.iter().any(|other| other != band && holds(band.range, other.range))
    };
    all.iter().copied().filter(|band| !is_wider(band)).collect()
}

fn wifi_bands(radio: &Name, mode: &Name) -> Named {
    let (own, context) = (wifi_labels(mode), wifi_labels(radio));
    let possible = mode.amendments.as_ref().or(radio.amendments.as_ref().filter(|_| context.is_empty()));
    let bands = match possible {
        _ if !own.is_empty() => own.clone(),
        Some(possible) => {
            let fitting =
                context.iter().filter(|band| possible.iter().any(|wide| holds(wide.range, band.range)));
            Some(fitting.copied().collect::<Vec<_>>())
                .filter(|bands| !bands.is_empty())
                .unwrap_or(distinct(possible.clone()))
        }
        None if context.is_empty() => vec![GHZ_2, GHZ_5, GHZ_6],
        None => context,
    };
    Named {
        is_choice: own.is_empty() && bands.len() > 1,
        // The reach of 5 GHz runs into the first channels of 6 GHz.
        reach: bands.iter().map(|band| if *band == GHZ_5 { band.range } else { band.reach }).collect(),
        bands: bands.iter().map(|band| band.range).collect(),
    }
}

fn named(technology: Technology, radio: &Name, mode: &Name) -> Named {
    let only = |band| Named { bands: vec![band], ..Named::default() };
    match technology.family() {
        Technology::Cellular => cellular_bands(radio, mode),
        Technology::Wifi => wifi_bands(radio, mode),
        Technology::Bluetooth => only(short::BLUETOOTH),
        Technology::Ieee802154 => only(short::IEEE_802_15_4),
        Technology::Nfc => only(short::NFC),
        _ => Named::default(),
    }
}

fn centres(technology: Technology, number: u32) -> Vec<Channel> {
    let plain = |centres: Vec<Band>| centres.into_iter().map(|centre| (centre, None)).collect();
    let any = |members: &[Technology]| members.iter().flat_map(|member| centres(*member, number)).collect();
    distinct::<Channel>(match technology {
        Technology::Cellular => any(&[Technology::Gsm, Technology::Wcdma, Technology::Lte, Technology::Nr]),
        Technology::Gsm => cellular::gsm(number),
        Technology::Wcdma => cellular::wcdma(number),
        Technology::Lte => cellular::lte(number),
        Technology::Nr => cellular::nr(number),
        Technology::Wifi => plain(short::wifi_channel(number)),
        Technology::Bluetooth => any(&[Technology::Classic, Technology::LowEnergy]),
        Technology::Classic => plain(short::classic_channel(number)),
        Technology::LowEnergy => plain(short::low_energy_channel(number)),
        Technology::Ieee802154 => plain(short::ieee_802_15_4_channel(number)),
        Technology::Lora | Technology::Nfc | Technology::Uwb => Vec::new(),
    })
}

impl Reading {
    fn new(bands: Vec<Band>, certainty: Certainty) -> Self {
        Self { bands, certainty, elsewhere: Vec::new() }
    }

    fn join(self, other: Self) -> Self {
        Self {
            bands: distinct([self.bands, other.bands].concat()),
            certainty: self.certainty.max(other.certainty),
            elsewhere: [self.elsewhere, other.elsewhere].concat(),
        }
    }

    /// `is_unlikely` centres count only where there are no others.
    fn of_channel(all: &[Channel], named: &Named, is_unlikely: impl Fn(Band) -> bool) -> Self {
        let is_named =
            |centre: Band| named.reach.is_empty() || named.reach.iter().any(|band| holds(*band, centre));
        let fitting: Vec<Channel> = all.iter().copied().filter(|(centre, _)| is_named(*centre)).collect();
        let pool = if fitting.is_empty() { all } else { &fitting };
        let has_likely = pool.iter().any(|(centre, _)| !is_unlikely(*centre));
        let (unlikely, likely): (Vec<Channel>, Vec<Channel>) =
            pool.iter().partition(|(centre, _)| has_likely && is_unlikely(*centre));
        let mut bands: Vec<Band> =
            likely.iter().flat_map(|(centre, uplink)| [Some(*centre), *uplink]).flatten().collect();
        // A channel in the named band's downlink may stand for the pair.
        let is_downlink = !named.reach.is_empty()
            && !bands.iter().any(|band| named.bands.iter().any(|own| near(*own, *band)));
        if fitting.is_empty() || is_downlink {
            bands.extend(&named.bands);
        }
        let certainty = match bands.len() {
            _ if fitting.is_empty() => Certainty::Contradictory,
            1 => Certainty::Sure,
            _ => Certainty::Several,
        };
        Self { bands, certainty, elsewhere: unlikely.iter().map(|(centre, _)| *centre).collect() }
    }
}

/// Within the band, or in a channel that straddles its edge.
fn near(band: Band, centre: Band) -> bool {
    const STRADDLE: f64 = 0.007;
    holds(Band::mhz(band.low.mhz() * (1.0 - STRADDLE), band.high.mhz() * (1.0 + STRADDLE)), centre)
}

fn read_as(technology: Technology, radio: &Name, mode: &Name) -> Option<Reading> {
    let named = named(technology, radio, mode);
    let is_wifi = technology == Technology::Wifi;
    if is_wifi && named.bands.is_empty() {
        return None;
    }
    let names_6_ghz =
        [radio, mode].into_iter().flat_map(wifi_labels).any(|band| holds(GHZ_6.range, band.range));
    let is_unlikely = |centre| is_wifi && !names_6_ghz && holds(GHZ_6.range, centre);
    let numbers = if mode.channels.is_empty() { &radio.channels } else { &mode.channels };
    let mut reading = None::<Reading>;
    for &number in numbers {
        let all = centres(technology, number);
        // "18900/1880" is a channel with its frequency.
        let is_frequency = reading
            .iter()
            .flat_map(|own| &own.bands)
            .any(|band| (band.low.mhz() - f64::from(number)).abs() < 1.0);
        if !all.is_empty() && !is_frequency {
            reading = reading
                .into_iter()
                .chain([Reading::of_channel(&all, &named, is_unlikely)])
                .reduce(Reading::join);
        }
    }
    reading.or_else(|| {
        let certainty =
            if named.is_choice || !numbers.is_empty() { Certainty::Several } else { Certainty::Sure };
        let elsewhere = match technology.family() {
            Technology::Cellular => named
                .reach
                .into_iter()
                .filter(|link| !named.bands.iter().any(|up| holds(*link, *up)))
                .collect(),
            Technology::Ieee802154 => vec![short::SUB_GHZ],
            _ => Vec::new(),
        };
        (!named.bands.is_empty()).then_some(Reading { bands: named.bands, certainty, elsewhere })
    })
}

pub fn read(radio: &Name, mode: &Name) -> Option<Reading> {
    let technologies = technologies(radio, mode);
    if technologies.is_empty() {
        let counted = mode.counted.iter().map(|band| band.range);
        let bands: Vec<Band> = cellular_bands(radio, mode).bands.into_iter().chain(counted).collect();
        return (!bands.is_empty()).then(|| Reading::new(bands, Certainty::Guess));
    }
    // One technology whose frequency is unknown leaves the whole unknown.
    let readings: Option<Vec<Reading>> =
        technologies.iter().map(|technology| read_as(*technology, radio, mode)).collect();
    let readings = readings?;
    let agree = readings.windows(2).all(|pair| pair[0].bands == pair[1].bands);
    let certainty = if agree { Certainty::Sure } else { Certainty::Several };
    Some(readings.into_iter().fold(Reading::new(Vec::new(), certainty), Reading::join))
}

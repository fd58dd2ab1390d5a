//! The bands and channels of GSM, WCDMA, LTE and NR.

use super::at_khz;
use super::operating_bands::{ALLOCATIONS, ARFCN, BANDS, EARFCN, NR_ARFCN, UARFCN};
use crate::units::Band;

/// Uplink and downlink.
fn links(number: u32) -> [Option<Band>; 2] {
    BANDS.iter().find(|band| band.0 == number).map_or([None; 2], |band| [band.1, band.2])
}

pub fn uplink(number: u32) -> Option<Band> {
    links(number)[0]
}

/// Uplink and downlink as widely as people write them.
pub fn reach(number: u32) -> Vec<Band> {
    let rounded = |band: Band| Band::mhz(band.low.mhz().floor(), band.high.mhz().ceil());
    match ALLOCATIONS.iter().find(|band| band.0 == number) {
        Some((_, links)) => links.to_vec(),
        None => links(number).into_iter().flatten().map(rounded).collect(),
    }
}

/// A channel's centre, with the uplink that goes with it if it is a downlink's.
pub type Channel = (Band, Option<Band>);

/// `centre` is given each band's entry for a link, and that link. An uplink's channel comes first.
fn channels<T: Copy>(table: &[(u32, T, T)], centre: impl Fn(T, Band) -> Option<Band>) -> Vec<Channel> {
    let up = table.iter().filter_map(|&(number, up, _)| Some((centre(up, uplink(number)?)?, None)));
    let down = table
        .iter()
        .filter_map(|&(number, _, down)| Some((centre(down, links(number)[1]?)?, uplink(number))));
    Some(up.collect::<Vec<_>>()).filter(|up| !up.is_empty()).unwrap_or_else(|| down.collect())
}

pub fn lte(earfcn: u32) -> Vec<Channel> {
    channels(EARFCN, |first, link| {
        let centre = at_khz((link.low.mhz() * 1e3).round() + 100.0 * f64::from(earfcn.checked_sub(first)?));
        (centre.low < link.high).then_some(centre)
    })
}

pub fn wcdma(uarfcn: u32) -> Vec<Channel> {
    const EDGE_TO_CENTRE_MHZ: f64 = 2.3;
    channels(UARFCN, |offset, link| {
        let centre = at_khz(f64::from(offset) * 1e3 + 200.0 * f64::from(uarfcn));
        let inner = Band::mhz(link.low.mhz() + EDGE_TO_CENTRE_MHZ, link.high.mhz() - EDGE_TO_CENTRE_MHZ);
        inner.contains(centre.low).then_some(centre)
    })
}

pub fn gsm(arfcn: u32) -> Vec<Channel> {
    let runs = ARFCN.iter().filter(|(first, last, _)| (*first..=*last).contains(&arfcn));
    runs.map(|(first, _, khz)| (at_khz(f64::from(khz + 200 * (arfcn - first))), None)).collect()
}

pub fn nr(arfcn: u32) -> Vec<Channel> {
    let runs = NR_ARFCN.iter().filter(|(first, last, ..)| (*first..=*last).contains(&arfcn));
    let centres = runs.map(|(first, _, khz, step)| at_khz(f64::from(khz + step * (arfcn - first))));
    let is_in_use = |centre: &Band| {
        BANDS.iter().flat_map(|band| [band.1, band.2]).flatten().any(|link| link.contains(centre.low))
    };
    centres.filter(is_in_use).map(|centre| (centre, None)).collect()
}

//! A mode's frequencies, from what is stated and what its names say.

use crate::bands;
use crate::diagnostic::{Diagnostic, Place};
use crate::units::Band;

/// The frequencies given on a mode, and on its radio.
#[derive(Debug, Clone, Default)]
pub struct Stated {
    pub own: Option<Vec<Band>>,
    pub radio: Option<Vec<Band>>,
}

fn listed(bands: &[Band]) -> String {
    format!("{} MHz", bands.iter().map(Band::to_string).collect::<Vec<_>>().join(", "))
}

/// The frequencies to evaluate, which are none if nothing is known.
pub fn resolve(
    stated: Stated,
    radio_name: &str,
    band_or_mode_name: &str,
    place: &Place,
) -> (Vec<Band>, Option<Diagnostic>) {
    let name = if band_or_mode_name.is_empty() { radio_name } else { band_or_mode_name };
    let warning = |code, message: String| {
        Diagnostic::warning(code, message).with_hint("give the mode its own `frequency`").at(place)
    };
    match (stated.own, stated.radio) {
        (Some(own), _) => (own, None),
        (None, Some(radio)) => {
            let named = bands::left_out(radio_name, band_or_mode_name, &radio);
            let mismatch = (!named.is_empty()).then(|| {
                let (named, radio) = (listed(&named), listed(&radio));
                warning(
                    "band-mismatch",
                    format!("`{name}` means {named}, but its radio has {radio}; both are evaluated"),
                )
            });
            ([radio, named].concat(), mismatch)
        }
        (None, None) => {
            let Some(found) = bands::transmit(radio_name, band_or_mode_name) else {
                return (Vec::new(), None);
            };
            let doubt = found.is_ambiguous.then(|| {
                warning(
                    "band-ambiguous",
                    format!(
                        "`{name}` leaves its frequency in doubt; it is evaluated at {}",
                        listed(&found.bands)
                    ),
                )
            });
            (found.bands, doubt)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostic::SourceText;
    use std::sync::Arc;

    const LOW_WIFI: Band = Band::mhz(2412.0, 2462.0);

    fn resolved(own: &[Band], shared: &[Band], radio: &str, mode: &str) -> (String, &'static str) {
        let place = Place::new(&Arc::new(SourceText { name: "d.yaml".into(), text: String::new() }), 1, 1, 1);
        let given = |bands: &[Band]| (!bands.is_empty()).then(|| bands.to_vec());
        let (bands, warning) = resolve(Stated { own: given(own), radio: given(shared) }, radio, mode, &place);
        (listed(&bands).replace(" MHz", ""), warning.map_or("", |warning| warning.code))
    }

    #[test]
    fn a_modes_own_frequency_wins() {
        assert_eq!(
            resolved(&[Band::mhz(5180.0, 5180.0)], &[LOW_WIFI], "Wi-Fi", "CH 149"),
            ("5180".into(), "")
        );
    }

    #[test]
    fn the_radios_frequency_stands_where_the_name_allows_it() {
        let channels = [2402.0, 2440.0, 2480.0].map(|mhz| Band::mhz(mhz, mhz));
        for (shared, radio, mode) in [
            (&[LOW_WIFI][..], "Wi-Fi", "802.11n HT20"),
            (&[LOW_WIFI], "Wi-Fi", "802.11b CH 6"),
            (&[LOW_WIFI], "Transmitter", "Band 1"),
            (&[Band::mhz(5955.0, 7115.0)], "Wi-Fi", "CH 1"),
            (&[Band::mhz(2110.0, 2170.0)], "Base station", "LTE Band 1"),
            (&[Band::mhz(902.0, 928.0)], "Zigbee", "O-QPSK"),
            (&channels, "BLE", "CH 10"),
        ] {
            assert_eq!(
                resolved(&[], shared, radio, mode),
                (listed(shared).replace(" MHz", ""), ""),
                "{mode}"
            );
        }
    }

    #[test]
    fn a_name_that_contradicts_the_radio_is_evaluated_too() {
        for (mode, added) in [
            ("802.11a channel 149", "5745"),
            ("802.11a", "5150–5895"),
            ("802.11b CH 149", "5745"),
            ("CH 13", "2472"),
        ] {
            assert_eq!(
                resolved(&[], &[LOW_WIFI], "Wi-Fi", mode),
                (format!("2412–2462, {added}"), "band-mismatch")
            );
        }
    }

    #[test]
    fn a_name_gives_a_missing_frequency() {
        assert_eq!(resolved(&[], &[], "LTE", "Band 12"), ("699–716".into(), ""));
        assert_eq!(resolved(&[], &[], "GSM", "CH 600"), ("1727.8, 1867.8".into(), "band-ambiguous"));
        assert_eq!(resolved(&[], &[], "LoRa", "SF7"), (String::new(), ""));
    }
}

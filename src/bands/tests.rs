use super::*;

fn agrees(radio: &str, mode: &str, mhz: f64) -> bool {
    let ranges = implied(radio, mode);
    ranges.is_empty() || fits(&ranges, Band::mhz(mhz, mhz))
}

#[test]
fn a_name_that_contradicts_its_frequency_is_seen() {
    assert!(!agrees("Modem", "LTE Cat M/NB Band 4", 824.0));
    assert!(!agrees("LTE", "B5", 1710.0));
    assert!(!agrees("Modem", "WCDMA Band V", 1852.4));
    assert!(!agrees("Wi-Fi", "U-NII-3", 5180.0));
    assert!(!agrees("Wi-Fi", "UNII-2A", 5500.0));
    assert!(!agrees("Bluetooth", "GFSK", 5180.0));
}

#[test]
fn ordinary_names_pass() {
    assert!(agrees("LTE", "Band 2/25", 1914.0));
    assert!(agrees("Base station", "LTE Band 66", 2150.0));
    assert!(agrees("Wi-Fi", "Band 1", 5180.0));
    assert!(agrees("Wi-Fi/BT", "802.11n HT20", 5745.0));
    assert!(agrees("Wi-Fi", "U-NII-1/3", 5745.0));
    assert!(agrees("5G NR", "n77", 3700.0));
}

fn found(radio: &str, mode: &str) -> String {
    transmit(radio, mode).map_or(String::new(), |found| {
        let bands: Vec<String> = found.bands.iter().map(Band::to_string).collect();
        bands.join(" ") + if found.is_ambiguous { "?" } else { "" }
    })
}

fn assert_found(cases: &[(&str, &str, &str)]) {
    let wrong =
        cases.iter().map(|case| (case, found(case.0, case.1))).filter(|(case, found)| case.2 != found);
    assert_eq!(wrong.collect::<Vec<_>>(), []);
}

/// The low, middle and high test channels of each standard.
#[test]
fn channels_have_their_published_centres() {
    assert_found(&[
        ("WWAN", "LTE Band 2 ch18900", "1880"),
        ("LTE", "EARFCN 23095", "707.5"),
        ("LTE", "B66 CH 132322", "1745"),
        ("LTE", "Band 41 CH 40620", "2593"),
        ("LTE", "CH 18900/1880", "1880"),
        ("NR", "n78 CH 636666", "3549.99"),
        ("NR", "n71 ARFCN 136100", "680.5"),
        ("NR", "n261 ch 2077915", "27924.96"),
        ("WCDMA", "Band II CH 9262", "1852.4"),
        ("WCDMA", "Band IV CH 1413", "1732.6"),
        ("UMTS", "CH 4233", "846.6"),
        ("UMTS", "CH 2712", "882.4"),
        ("GSM", "CH 128", "824.2"),
        ("GSM", "CH 975", "880.2"),
        ("PCS1900", "GPRS CH 661", "1880"),
        ("GSM", "DCS 1800 CH 885", "1784.8"),
        ("Radio", "802.11a channel 149", "5745"),
        ("WLAN 2.4G", "802.11a channel 149", "5745"),
        ("Wi-Fi", "channel 1", "2412"),
        ("Wi-Fi", "11b CH 1/6/11", "2412 2437 2462"),
        ("Wi-Fi", "Ch.14", "2484"),
        ("Wi-Fi 6 GHz", "802.11ax CH1", "5955"),
        ("Wi-Fi", "U-NII-3 CH144", "5720"),
        ("Wi-Fi", "CH 233", "7115"),
        ("BLE", "CH 39", "2480"),
        ("Bluetooth", "EDR CH 39", "2441"),
        ("Bluetooth", "LE 信道19", "2440"),
        ("Zigbee", "CH 26", "2480"),
        ("802.15.4", "CH 1", "906"),
    ]);
}

#[test]
fn names_give_their_uplinks() {
    assert_found(&[
        ("Modem", "LTE Band 12", "699–716"),
        ("LTE", "Band 2/5, 10 MHz", "1850–1910 824–849"),
        ("LTE Band 13", "QPSK", "777–787"),
        ("5G", "n77", "3300–4200"),
        ("5G NR", "n260", "37000–40000"),
        ("Modem", "WCDMA Band XIX", "830–845"),
        ("Modem", "EDGE 850", "824–849"),
        ("Wi-Fi", "5G Band 4", "5725–5850"),
        ("Wi-Fi", "5.2G/5.8G", "5150–5250 5725–5850"),
        ("Radio", "U-NII-2A/2C", "5250–5350 5470–5725"),
        ("Radio", "UNII 5-8", "5925–7125"),
        ("WLAN 5 GHz", "802.11n HT20", "5150–5895"),
        ("Wi-Fi/BT", "802.11b 11 Mbps", "2412–2484"),
        ("Bluetooth", "GFSK", "2402–2480"),
        ("NFC", "", "13.56"),
    ]);
}

#[test]
fn doubt_gives_every_reading() {
    assert_found(&[
        ("GSM", "channel 600", "1727.8 1867.8?"),
        ("Radio", "802.11n", "2412–2484 5150–5895?"),
        ("Radio", "Band 1", "1920–1980 5150–5250?"),
        ("Bluetooth", "CH 39", "2441 2480?"),
        ("Radio", "802.11b channel 149", "5745 2412–2484?"),
        ("LTE", "Band 5 CH 18900", "1880 824–849?"),
        ("LTE", "Band 2 CH 900", "1960 1850–1910?"),
        ("LTE", "Band 2 CH 999999", "1850–1910?"),
    ]);
}

#[test]
fn too_little_gives_nothing() {
    assert_found(&[
        ("LoRa", "CH 3", ""),
        ("LTE", "QPSK", ""),
        ("LTE", "Band 29", ""),
        ("LoRa + BLE", "SF7", ""),
        ("Radio", "CH 39", ""),
        ("Wi-Fi", "802.11ah channel 1", ""),
    ]);
}

//! The frequencies that a name such as "LTE Band 4" or "U-NII-3" implies.

use crate::units::{Band, Frequency};

/// 3GPP band number, uplink and downlink in MHz.
#[rustfmt::skip]
const CELLULAR: [(u16, [u16; 4]); 39] = [
    (1, [1920, 1980, 2110, 2170]), (2, [1850, 1910, 1930, 1990]), (3, [1710, 1785, 1805, 1880]),
    (4, [1710, 1755, 2110, 2155]), (5, [824, 849, 869, 894]), (7, [2500, 2570, 2620, 2690]),
    (8, [880, 915, 925, 960]), (11, [1427, 1448, 1475, 1496]), (12, [698, 716, 728, 746]),
    (13, [776, 788, 746, 757]), (14, [788, 798, 758, 768]), (17, [704, 716, 734, 746]),
    (18, [815, 830, 860, 875]), (19, [830, 845, 875, 890]), (20, [832, 862, 791, 821]),
    (21, [1447, 1463, 1495, 1511]), (24, [1626, 1661, 1525, 1559]), (25, [1850, 1915, 1930, 1995]),
    (26, [814, 849, 859, 894]), (27, [807, 824, 852, 869]), (28, [703, 748, 758, 803]),
    (30, [2305, 2315, 2350, 2360]), (31, [452, 458, 462, 468]), (34, [2010, 2025, 2010, 2025]),
    (38, [2570, 2620, 2570, 2620]), (39, [1880, 1920, 1880, 1920]), (40, [2300, 2400, 2300, 2400]),
    (41, [2496, 2690, 2496, 2690]), (42, [3400, 3600, 3400, 3600]), (43, [3600, 3800, 3600, 3800]),
    (48, [3550, 3700, 3550, 3700]), (53, [2483, 2495, 2483, 2495]), (66, [1710, 1780, 2110, 2200]),
    (70, [1695, 1710, 1995, 2020]), (71, [663, 698, 617, 652]), (77, [3300, 4200, 3300, 4200]),
    (78, [3300, 3800, 3300, 3800]), (79, [4400, 5000, 4400, 5000]), (85, [698, 716, 728, 746]),
];

const U_NII: [(&str, Band); 11] = [
    ("1", Band::mhz(5150.0, 5250.0)),
    ("2", Band::mhz(5250.0, 5730.0)),
    ("2a", Band::mhz(5250.0, 5350.0)),
    ("2c", Band::mhz(5470.0, 5730.0)),
    ("2e", Band::mhz(5470.0, 5730.0)),
    ("3", Band::mhz(5710.0, 5850.0)),
    ("4", Band::mhz(5815.0, 5925.0)),
    ("5", Band::mhz(5925.0, 6425.0)),
    ("6", Band::mhz(6425.0, 6525.0)),
    ("7", Band::mhz(6525.0, 6875.0)),
    ("8", Band::mhz(6865.0, 7125.0)),
];

const ISM: Band = Band::mhz(2400.0, 2500.0);
const SUB_GHZ: Band = Band::mhz(750.0, 930.0);
const CELLULAR_WORDS: [&str; 11] =
    ["lte", "nr", "wcdma", "umts", "hspa", "cat", "nb", "emtc", "fdd", "tdd", "cellular"];
const WIFI_WORDS: [&str; 3] = ["wifi", "wlan", "wi"];

/// Lower-case runs of letters, and of digits with their point.
fn words(name: &str) -> Vec<String> {
    let name = crate::units::parse::normalise(name).to_lowercase();
    let class = |c: &char| u8::from(c.is_alphabetic()) + 2 * u8::from(c.is_ascii_digit() || *c == '.');
    let characters: Vec<char> = name.chars().collect();
    let runs = characters.chunk_by(|a, b| class(a) == class(b));
    runs.map(|run| run.iter().collect::<String>().trim().to_owned())
        .filter(|run| !matches!(&**run, "" | "-" | "_"))
        .collect()
}

fn cellular(number: &str) -> Option<[Band; 2]> {
    let roman =
        ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii"].iter().position(|numeral| *numeral == number);
    let number = roman.map_or_else(|| number.parse().ok(), |index| Some(index as u16 + 1))?;
    let edges = CELLULAR.iter().find(|(band, _)| *band == number)?.1.map(f64::from);
    Some([Band::mhz(edges[0], edges[1]), Band::mhz(edges[2], edges[3])])
}

/// The ranges that a band number in `name` stands for.
fn numbered(name: &[String], is_cellular: bool) -> Vec<Band> {
    let mut ranges = Vec::new();
    for (at, word) in name.iter().enumerate() {
        let rest = &name[at + 1..];
        // Band 2/25, or U-NII-1 & 3.
        let listed = rest
            .iter()
            .enumerate()
            .take_while(|(n, word)| n % 2 == 0 || matches!(word.as_str(), "/" | "&" | "+" | ","))
            .step_by(2);
        match word.as_str() {
            "nii" | "unii" => {
                let lettered = rest
                    .get(..2)
                    .map(<[String]>::concat)
                    .filter(|id| U_NII.iter().any(|(name, _)| name == id));
                let ids: Vec<String> =
                    lettered.map_or_else(|| listed.map(|(_, id)| id.clone()).collect(), |id| vec![id]);
                ranges.extend(
                    U_NII.iter().filter(|(name, _)| ids.iter().any(|id| id == name)).map(|(_, band)| *band),
                );
                if rest.iter().skip(2).any(|word| word == "/") {
                    ranges.push(Band::mhz(5150.0, 7125.0));
                }
            }
            "band" | "bands" | "b" | "n" if is_cellular => {
                ranges.extend(listed.filter_map(|(_, number)| cellular(number)).flatten())
            }
            "gsm" | "gprs" | "egprs" | "pcs" | "dcs" => {
                let band = |mhz: &str| {
                    [("850", "5"), ("900", "8"), ("1800", "3"), ("1900", "2")]
                        .into_iter()
                        .find(|(name, _)| *name == mhz)
                };
                ranges.extend(listed.filter_map(|(_, mhz)| cellular(band(mhz)?.1)).flatten());
            }
            "2.4" if rest.first().is_some_and(|unit| unit == "g" || unit == "ghz") => ranges.push(ISM),
            "5" if rest.first().is_some_and(|unit| unit == "ghz") => ranges.push(Band::mhz(4900.0, 6000.0)),
            _ => {}
        }
    }
    ranges
}

/// The ranges that a technology in `name` can use.
fn technologies(name: &[String]) -> Vec<Band> {
    let ranges = |word: &String| match word.as_str() {
        "bluetooth" | "ble" | "bt" => vec![ISM],
        "zigbee" | "thread" => vec![ISM, SUB_GHZ],
        "wifi" | "wlan" | "wi" | "802.11" => {
            vec![ISM, SUB_GHZ, Band::mhz(3650.0, 7125.0), Band::mhz(45_000.0, 71_000.0)]
        }
        "lora" | "lorawan" => vec![Band::mhz(137.0, 1020.0), ISM],
        "nfc" => vec![Band::mhz(13.0, 14.0)],
        "uwb" => vec![Band::mhz(3100.0, 10_600.0)],
        word if CELLULAR_WORDS.contains(&word) => vec![Band::mhz(400.0, 71_000.0)],
        _ => Vec::new(),
    };
    name.iter().flat_map(ranges).collect()
}

/// Where a mode with these names can transmit. Empty where the names say nothing.
pub fn implied(radio: &str, mode: &str) -> Vec<Band> {
    let (radio, mode) = (words(radio), words(mode));
    let says = |list: &[&str]| radio.iter().chain(&mode).any(|word| list.contains(&word.as_str()));
    let is_cellular = says(&CELLULAR_WORDS) && !says(&WIFI_WORDS);
    let mut ranges = numbered(&mode, is_cellular);
    if ranges.is_empty() {
        ranges = technologies(&mode);
    }
    if ranges.is_empty() {
        ranges = numbered(&radio, is_cellular);
    }
    if ranges.is_empty() { technologies(&radio) } else { ranges }
}

/// Whether the middle of `band` lies in one of `ranges`.
pub fn fits(ranges: &[Band], band: Band) -> bool {
    let middle = Frequency::from_mhz(f64::midpoint(band.low.mhz(), band.high.mhz()));
    ranges.iter().any(|range| range.contains(middle) || band.low < range.low && range.high < band.high)
}

#[cfg(test)]
mod tests {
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
}

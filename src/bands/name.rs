//! What the words of a radio's or a mode's name say.

use super::operating_bands::GSM;
use super::short_range::{AMENDMENTS, BY_GHZ, COUNTED, U_NII, WifiBand};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Technology {
    /// Any of the next four.
    Cellular,
    Gsm,
    Wcdma,
    Lte,
    Nr,
    Wifi,
    /// Either of the next two.
    Bluetooth,
    Classic,
    LowEnergy,
    Ieee802154,
    Lora,
    Nfc,
    Uwb,
}

impl Technology {
    pub fn family(self) -> Self {
        match self {
            Self::Gsm | Self::Wcdma | Self::Lte | Self::Nr => Self::Cellular,
            Self::Classic | Self::LowEnergy => Self::Bluetooth,
            other => other,
        }
    }

    /// What a radio of its family is called.
    pub fn radio(self) -> &'static str {
        match self {
            Self::Cellular | Self::Gsm | Self::Wcdma | Self::Lte | Self::Nr => "WWAN",
            Self::Wifi => "Wi-Fi",
            Self::Bluetooth | Self::Classic | Self::LowEnergy => "Bluetooth",
            Self::Ieee802154 => "802.15.4",
            Self::Lora => "LoRa",
            Self::Nfc => "NFC",
            Self::Uwb => "UWB",
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Word {
    Names(Technology),
    /// Belongs to a technology without naming it.
    Suggests(Technology),
    /// Means something only beside the name of its family.
    Narrows(Technology),
    /// Stands before the name of a GSM band.
    Gsm,
    Ieee80211,
    UNii,
    Band,
    /// Stands before a 3GPP band's number, among much else.
    BandLetter,
    Channel,
    Gigahertz,
    /// The number before it is no band and no channel.
    Unit,
    And,
    To,
}

const WORDS: &[(Word, &[&str])] = {
    use Technology as T;
    &[
        (Word::Names(T::Cellular), &["cellular", "fdd", "tdd", "cat", "nb", "emtc"]),
        (Word::Suggests(T::Cellular), &["wwan"]),
        (Word::Names(T::Wcdma), &["wcdma", "umts", "hspa"]),
        (Word::Suggests(T::Wcdma), &["hsdpa", "hsupa"]),
        (Word::Names(T::Lte), &["lte"]),
        (Word::Names(T::Nr), &["nr"]),
        (Word::Gsm, &["gsm", "egsm", "gprs", "egprs", "pcs", "dcs"]),
        (Word::Narrows(T::Gsm), &["edge"]),
        (Word::Names(T::Wifi), &["wifi", "wlan", "wi"]),
        (Word::Suggests(T::Wifi), &["ht", "vht", "eht"]),
        (Word::Ieee80211, &["802.11", "11"]),
        (Word::UNii, &["nii", "unii"]),
        (Word::Names(T::Bluetooth), &["bluetooth", "bt", "蓝牙", "藍牙"]),
        (Word::Names(T::LowEnergy), &["ble", "btle"]),
        (Word::Narrows(T::LowEnergy), &["le", "energy"]),
        (Word::Suggests(T::Classic), &["edr"]),
        (Word::Narrows(T::Classic), &["br", "bdr", "classic", "dh", "dqpsk", "dpsk"]),
        (Word::Names(T::Ieee802154), &["zigbee", "thread", "802.15.4"]),
        (Word::Names(T::Lora), &["lora", "lorawan"]),
        (Word::Names(T::Nfc), &["nfc"]),
        (Word::Names(T::Uwb), &["uwb"]),
        (Word::Band, &["band", "bands", "bande", "banda", "频段", "頻段"]),
        (Word::BandLetter, &["b", "n"]),
        (
            Word::Channel,
            &[
                "ch", "chan", "channel", "channels", "arfcn", "earfcn", "uarfcn", "kanal", "canal", "信道",
                "頻道",
            ],
        ),
        (Word::Gigahertz, &["g", "ghz"]),
        (Word::Unit, &["m", "mhz", "khz", "mbps", "rb", "qam", "tx", "x", "dbm"]),
        (Word::And, &["/", "&", "+", ",", ";", "and"]),
        (Word::To, &["-", "~", "to"]),
    ]
};

#[rustfmt::skip]
const NUMERALS: [&str; 26] = [
    "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii", "xiii", "xiv", "xv", "xvi",
    "xvii", "xviii", "xix", "xx", "xxi", "xxii", "xxiii", "xxiv", "xxv", "xxvi",
];
/// Far more than a real name has.
const LONGEST_NAME: usize = 300;

fn lookup<T: Copy>(table: &[(&str, T)], id: &str) -> Option<T> {
    table.iter().find(|entry| entry.0 == id).map(|entry| entry.1)
}

fn meaning(word: Option<&String>) -> Option<Word> {
    let word = word?.as_str();
    WORDS.iter().find(|(_, words)| words.contains(&word)).map(|(meaning, _)| *meaning)
}

/// Lower-case runs of letters, of digits with their point, and of signs. A dash stays only between figures.
fn words(name: &str) -> Vec<String> {
    let name = crate::units::parse::normalise(name).to_lowercase();
    let class = |c: &char| u8::from(c.is_alphabetic()) + 2 * u8::from(c.is_ascii_digit() || *c == '.');
    let characters: Vec<char> = name.chars().take(LONGEST_NAME).collect();
    let runs = characters.chunk_by(|a, b| class(a) == class(b)).map(String::from_iter);
    let runs: Vec<String> = runs.map(|run| run.trim_matches([' ', '.', '_', ':', '#']).to_owned()).collect();
    let is_figure = |at: usize| runs.get(at).is_some_and(|run| run.parse::<u32>().is_ok());
    let is_kept = |at: usize| {
        !runs[at].is_empty() && (runs[at] != "-" || at > 0 && is_figure(at - 1) && is_figure(at + 1))
    };
    (0..runs.len()).filter(|at| is_kept(*at)).map(|at| runs[at].clone()).collect()
}

/// One of a list such as `2/25` or `1, 2A`.
struct Listed {
    number: u32,
    /// With its letter.
    id: String,
    ends_range: bool,
}

fn list(mut rest: &[String]) -> Vec<Listed> {
    let (mut items, mut ends_range) = (Vec::new(), false);
    while let Some((word, after)) = rest.split_first() {
        let numeral =
            || NUMERALS.iter().zip(1..).find(|(numeral, _)| *numeral == word).map(|(_, number)| number);
        let is_quantity = matches!(meaning(after.first()), Some(Word::Unit | Word::Gigahertz));
        let Some(number) = word.parse().ok().or_else(numeral).filter(|_| !is_quantity) else { break };
        let lettered =
            after.first().map(|letter| format!("{number}{letter}")).filter(|id| lookup(&U_NII, id).is_some());
        rest = &after[usize::from(lettered.is_some())..];
        items.push(Listed { number, id: lettered.unwrap_or_else(|| number.to_string()), ends_range });
        match meaning(rest.first()) {
            Some(sign @ (Word::And | Word::To)) => (rest, ends_range) = (&rest[1..], sign == Word::To),
            _ => break,
        }
    }
    items
}

fn wifi_bands(items: &[Listed], band: impl Fn(&str) -> Option<WifiBand>) -> Vec<WifiBand> {
    let mut bands = Vec::<WifiBand>::new();
    for (item, mut band) in items.iter().filter_map(|item| Some((item, band(&item.id)?))) {
        if let Some(first) = bands.pop_if(|first| item.ends_range && first.range.low < band.range.low) {
            (band.range.low, band.reach.low) = (first.range.low, first.reach.low);
        }
        bands.push(band);
    }
    bands
}

/// The bands of `abgn`, `ac` and the like, if it is all amendments.
fn amendments(mut letters: &str) -> Option<Vec<WifiBand>> {
    let mut bands = Vec::new();
    while !letters.is_empty() {
        let (name, own) = AMENDMENTS.iter().find(|(name, _)| letters.starts_with(name))?;
        bands.extend(*own);
        letters = &letters[name.len()..];
    }
    Some(bands)
}

#[derive(Debug, Default)]
pub struct Name {
    /// Those that it names outright.
    pub named: Vec<Technology>,
    /// Those, and those that it suggests.
    pub technologies: Vec<Technology>,
    pub narrowing: Vec<Technology>,
    /// After "Band", if these are 3GPP's numbers.
    pub numbers: Vec<u32>,
    /// The 3GPP bands that GSM's names stand for.
    pub gsm: Vec<u32>,
    /// After "Band", if these are Wi-Fi's.
    pub counted: Vec<WifiBand>,
    pub u_nii: Vec<WifiBand>,
    /// Each with whether it can mean only a frequency, as "5G" cannot.
    pub by_ghz: Vec<(WifiBand, bool)>,
    /// Where its 802.11 amendments can work.
    pub amendments: Option<Vec<WifiBand>>,
    pub channels: Vec<u32>,
}

impl Name {
    pub fn parse(text: &str) -> Self {
        let (words, mut name, mut at) = (words(text), Self::default(), 0);
        while at < words.len() {
            at += 1 + name.take(&words[at], &words[at + 1..]);
        }
        name.technologies.extend(&name.named);
        name
    }

    /// Takes in `word`, and says how many of the `rest` have no meaning of their own.
    fn take(&mut self, word: &String, rest: &[String]) -> usize {
        let numbers = || list(rest).into_iter().map(|item| item.number);
        let gsm = || numbers().filter_map(|name| GSM.iter().find(|band| band.0 == name)).map(|band| band.1);
        match meaning(Some(word)) {
            Some(Word::Names(technology)) => self.named.push(technology),
            Some(Word::Suggests(technology)) => self.technologies.push(technology),
            Some(Word::Narrows(Technology::Gsm)) if gsm().next().is_none() => {}
            Some(Word::Gsm | Word::Narrows(Technology::Gsm)) => {
                self.technologies.push(Technology::Gsm);
                self.gsm.extend(gsm());
            }
            Some(Word::Narrows(technology)) => self.narrowing.push(technology),
            Some(Word::Ieee80211) => return self.take_amendments(word != "11", rest),
            Some(Word::UNii) => {
                self.technologies.push(Technology::Wifi);
                self.u_nii.extend(wifi_bands(&list(rest), |id| lookup(&U_NII, id)));
            }
            Some(kind @ (Word::Band | Word::BandLetter)) => {
                self.numbers.extend(numbers());
                if kind == Word::Band || word == "b" && numbers().all(|number| number <= 4) {
                    self.counted
                        .extend(wifi_bands(&list(rest), |id| lookup(&COUNTED, id).or(lookup(&U_NII, id))));
                }
                // "n20" and "n40" are also 802.11n with its bandwidth.
                self.technologies
                    .extend((word == "n" && numbers().any(|number| number > 40)).then_some(Technology::Nr));
                return numbers().count().min(1);
            }
            Some(Word::Channel) => {
                self.channels.extend(numbers());
                return numbers().count().min(1);
            }
            _ => self.take_gigahertz(word, rest),
        }
        0
    }

    /// Also the first figures of "2.4/5 GHz".
    fn take_gigahertz(&mut self, figure: &str, rest: &[String]) {
        let Some(band) = lookup(&BY_GHZ, figure) else { return };
        let is_listed =
            |word: &&String| meaning(Some(word)) == Some(Word::And) || lookup(&BY_GHZ, word).is_some();
        let shares_unit = meaning(rest.first()) == Some(Word::And);
        let unit = rest.iter().find(|word| !(shares_unit && is_listed(word)));
        if meaning(unit) == Some(Word::Gigahertz) {
            self.by_ghz.push((band, figure.contains('.') || unit.is_some_and(|unit| unit == "ghz")));
        }
    }

    fn take_amendments(&mut self, is_in_full: bool, rest: &[String]) -> usize {
        let mut taken = 0;
        while let Some(bands) = rest.get(taken).and_then(|letters| amendments(letters)) {
            self.amendments.get_or_insert_default().extend(bands);
            taken += 1;
            if meaning(rest.get(taken)) != Some(Word::And) {
                break;
            }
            taken += 1;
        }
        if is_in_full {
            self.named.push(Technology::Wifi);
        } else if taken > 0 {
            self.technologies.push(Technology::Wifi);
        }
        taken
    }
}

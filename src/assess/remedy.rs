//! One change that gives a pass, in words and as data.

use crate::assess::Source;
use serde::ser::{Serialize, SerializeStruct, Serializer};

/// In order from the easiest change to the hardest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Rules,
    Method,
    Antenna,
    Distance,
    DutyCycle,
    Power,
    Gain,
    AntennaSpacing,
    NotTogether,
    Evaluation,
}

#[derive(Debug, Clone, PartialEq, serde::Serialize)]
pub struct Remedy {
    pub kind: Kind,
    /// The radios to change; none for the device as a whole.
    pub radios: Vec<String>,
    /// Absent for every mode of the radios.
    pub mode: Option<String>,
    /// As a file or a what-if takes it: `fcc-d01`, `25 cm`, `12.5 %`, `-3.01 dB`.
    pub value: Option<String>,
    /// The antennas that may stay listed.
    pub antennas: Vec<String>,
    /// Each of `antennas` is for the radio at its position alone.
    #[serde(skip)]
    pub is_one_each: bool,
    pub text: String,
}

impl Remedy {
    pub fn new(kind: Kind, value: Option<String>, text: impl Into<String>) -> Self {
        Self {
            kind,
            radios: Vec::new(),
            mode: None,
            value,
            antennas: Vec::new(),
            is_one_each: false,
            text: text.into(),
        }
    }

    pub fn for_source(self, source: &Source) -> Self {
        Self { radios: vec![source.radio.clone()], mode: Some(source.mode.clone()), ..self }
    }

    pub fn for_radios(self, radios: &[&str]) -> Self {
        Self { radios: radios.iter().map(|&radio| radio.to_owned()).collect(), ..self }
    }

    /// Whether a reader of `other` learns nothing from this.
    pub fn repeats(&self, other: &Self) -> bool {
        let is_the_same_source = self.radios == other.radios && self.mode == other.mode;
        (self.kind, &self.value, &self.antennas) == (other.kind, &other.value, &other.antennas)
            && (self.kind != Kind::Evaluation || is_the_same_source)
    }
}

/// Alternatives, the easiest first.
#[derive(Debug, Clone, Default)]
pub struct Advice(Vec<Remedy>);

impl Advice {
    pub fn new(mut remedies: Vec<Remedy>) -> Self {
        remedies.sort_by_key(|remedy| remedy.kind);
        Self(remedies)
    }

    pub fn remedies(&self) -> &[Remedy] {
        &self.0
    }

    pub fn sentences(&self) -> Vec<&str> {
        self.0.iter().map(|remedy| &*remedy.text).collect()
    }
}

impl Serialize for Advice {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Advice", 2)?;
        fields.serialize_field("advice", &self.sentences())?;
        fields.serialize_field("remedies", &self.0)?;
        fields.end()
    }
}

/// `A, B and C`, with the rest of a long list counted.
pub fn listed(names: &[&str], conjunction: &str) -> String {
    const SHOWN: usize = 6;
    match names {
        [] => String::new(),
        [only] => (*only).to_owned(),
        _ if names.len() > SHOWN + 1 => {
            format!("{} {conjunction} {} more", names[..SHOWN].join(", "), names.len() - SHOWN)
        }
        [first @ .., last] => format!("{} {conjunction} {last}", first.join(", ")),
    }
}

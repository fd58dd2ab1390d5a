//! A validated device: what the input says, as types.

use super::antennas::{Antenna, Feed};
use super::files::{FileKind, InputFile};
use super::filing::LabStandard;
use super::level::Level;
use super::picture::Picture;
use super::product::Product;
use super::table_reading::TableReading;
use crate::diagnostic::{Diagnostic, Place};
use crate::rules::mimo::Mimo;
use crate::rules::survey::Charger;
use crate::rules::{Body, Dish, Market, Method, Options, Population, RuleSet};
use crate::stationery::Stationery;
use crate::units::{Band, Decibels, Distance, DutyCycle, Exposure, Gain, Power, SarMass};
use chrono::NaiveDate;
use serde::Serialize;
use sha2::{Digest, Sha256};
use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

/// A radio device with its report's details, read from an input file by [`load`](crate::load).
#[derive(Debug, Clone)]
pub struct Device {
    pub(crate) report: ReportInfo,
    pub(crate) lab: Lab,
    pub(crate) applicant: Party,
    pub(crate) manufacturer: Party,
    pub(crate) factories: Vec<Party>,
    pub(crate) product: Product,
    pub(crate) exposed: Exposed,
    /// Where workers may be, if that is not where the public may.
    pub(crate) occupational_distance: Option<Distance>,
    pub(crate) options: Options,
    pub(crate) rules: Vec<RuleChoice>,
    pub(crate) radios: Vec<Radio>,
    /// `None` where the file is silent.
    pub(crate) simultaneous: Option<Vec<Vec<Member>>>,
    pub(crate) notes: Vec<String>,
    pub(crate) files: Vec<InputFile>,
    pub(crate) tables: Vec<TableReading>,
    /// Warnings and notes from reading the files.
    pub(crate) findings: Vec<Diagnostic>,
    pub(crate) places: Places,
}

impl Device {
    /// Every file that was read: the input, its lab file, tables, pictures and fonts.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().map(|file| file.path.as_path())
    }

    /// SHA-256 over the length and bytes of each input file, in hex.
    pub(crate) fn digest(&self) -> String {
        let mut hasher = Sha256::new();
        // A signature is left out so that the attached inputs, which never hold one, give the same digest.
        for file in self.files.iter().filter(|file| file.kind != FileKind::Signature) {
            hasher.update((file.bytes.len() as u64).to_be_bytes());
            hasher.update(&file.bytes);
        }
        format!("{:x}", hasher.finalize())
    }

    /// What can be on together. Where the file is silent, every radio can.
    pub(crate) fn groups(&self) -> Cow<'_, [Vec<Member>]> {
        self.simultaneous.as_deref().map_or_else(|| all_together(&self.radios).into(), Cow::from)
    }

    /// The number under this key of `device`, and where it stands.
    pub(crate) fn identifier(&self, key: &str) -> Option<(&str, &Place)> {
        match key {
            "fcc_id" => Some((self.product.fcc_id.as_deref()?, &self.places.fcc_id)),
            "ised_id" => Some((self.product.ised_id.as_deref()?, &self.places.ised_id)),
            _ => None,
        }
    }

    pub(crate) fn modes(&self) -> impl Iterator<Item = &Mode> {
        self.radios.iter().flat_map(|radio| &radio.modes)
    }
}

/// Whose exposure is assessed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Exposed {
    #[default]
    General,
    Occupational,
    Both,
}

impl Exposed {
    pub fn populations(self) -> &'static [Population] {
        match self {
            Self::General => &[Population::General],
            Self::Occupational => &[Population::Occupational],
            Self::Both => &[Population::General, Population::Occupational],
        }
    }
}

/// Where findings about the device as a whole point.
#[derive(Debug, Clone)]
pub struct Places {
    pub report: Place,
    pub lab: Place,
    pub device: Place,
    pub applicant: Place,
    pub category: Place,
    pub fcc_id: Place,
    pub ised_id: Place,
    pub simultaneous: Place,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Layout {
    #[default]
    Exhibit,
    Full,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Paper {
    #[default]
    A4,
    Letter,
}

#[derive(Debug, Clone, Serialize)]
pub struct ReportInfo {
    pub number: Option<String>,
    /// Empty where all markets share `number`.
    #[serde(skip)]
    pub numbers: Vec<(&'static Market, String)>,
    pub omit: Vec<&'static str>,
    #[serde(skip)]
    pub standards: Vec<LabStandard>,
    pub title: String,
    pub date: Option<NaiveDate>,
    pub layout: Layout,
    pub draft: bool,
    pub paper: Paper,
    pub replaces: Option<String>,
    pub revisions: Vec<Revision>,
    pub received: Option<NaiveDate>,
    pub performed: Option<String>,
    pub location: Option<String>,
    pub deviations: Option<String>,
    pub uncertainty: Option<String>,
    pub signatories: Signatories,
    pub figures: Vec<Figure>,
    pub chart: bool,
    pub manual_statement: bool,
    pub embed_source: bool,
}

#[derive(Debug, Clone, Serialize)]
pub struct Revision {
    pub version: Option<String>,
    pub date: Option<NaiveDate>,
    pub change: Option<String>,
    pub author: Option<String>,
}

#[derive(Debug, Clone, Serialize)]
pub struct Figure {
    pub picture: Picture,
    pub caption: String,
}

#[derive(Debug, Clone, Default, Serialize)]
pub struct Signatories {
    pub prepared: Signatory,
    pub reviewed: Signatory,
    pub approved: Signatory,
}

impl Signatories {
    pub fn all(&self) -> [&Signatory; 3] {
        [&self.prepared, &self.reviewed, &self.approved]
    }
}

#[derive(Debug, Clone, Default, Serialize)]
pub struct Signatory {
    pub name: Option<String>,
    pub title: Option<String>,
    pub signature: Option<Picture>,
}

#[derive(Debug, Clone, Default, Serialize)]
pub struct Party {
    pub name: Option<String>,
    pub address: Option<String>,
    pub contact: Option<String>,
}

#[derive(Debug, Clone, Default, Serialize)]
pub struct Lab {
    #[serde(flatten)]
    pub party: Party,
    pub accreditation: Option<String>,
    pub footer: Option<String>,
    #[serde(skip)]
    pub logo: Option<Picture>,
    #[serde(skip)]
    pub accent: Option<[u8; 3]>,
    #[serde(skip)]
    pub signatories: Signatories,
    /// Regular, bold, italic and bold italic.
    #[serde(skip)]
    pub fonts: [Option<Arc<[u8]>>; 4],
    #[serde(skip)]
    pub stationery: Option<Arc<Stationery>>,
    /// Top, bottom, left and right, in points.
    #[serde(skip)]
    pub page_margins: [Option<f32>; 4],
    #[serde(skip)]
    pub paper: Option<Paper>,
    #[serde(skip)]
    pub layout: Option<Layout>,
    #[serde(skip)]
    pub confirmed: Vec<&'static str>,
    #[serde(skip)]
    pub word_template: Option<Arc<super::WordTemplate>>,
}

#[derive(Debug, Clone)]
pub struct RuleChoice {
    pub rules: &'static RuleSet,
    /// `None` is `auto`.
    pub method: Option<Method>,
    pub place: Place,
}

impl RuleChoice {
    pub fn by_any_method(&self) -> Self {
        Self { method: None, ..self.clone() }
    }
}

#[derive(Debug, Clone)]
pub struct Radio {
    pub name: String,
    pub modes: Vec<Mode>,
}

#[derive(Debug, Clone)]
pub struct Mode {
    pub name: String,
    pub bands: Vec<Band>,
    /// Absent only beside an existing result.
    pub level: Option<Level>,
    /// The whole, or one level for each chain.
    pub measured: Vec<Power>,
    /// One gain, or with `mimo` one for each antenna.
    pub gains: Vec<Gain>,
    /// It is `gain: max`, and `gains` are 0 dBi until that is worked out.
    pub gain_is_open: bool,
    pub gain_is_greatest: bool,
    /// Those listed under `antennas`, of which `gains`, `antenna` and `cable_loss` are the worst one's.
    pub antennas: Arc<[Antenna]>,
    pub feed: Feed,
    pub dish: Option<Dish>,
    /// Empty for all.
    pub markets: Vec<&'static Market>,
    pub mimo: Option<Mimo>,
    pub antenna: Option<String>,
    pub cable_loss: Option<Decibels>,
    pub duty_cycle: Option<DutyCycle>,
    pub distance: Distance,
    /// Without one, `distance` stands in for print, and only a method that needs none is used.
    pub has_distance: bool,
    pub body: Body,
    /// From `evaluated` and `measured_sar`. Only SAR can have several.
    pub results: Vec<ExistingResult>,
    pub charger: Option<Arc<Charger>>,
    /// As EIRP.
    pub service_limit: Option<Power>,
    pub places: ModePlaces,
}

impl Mode {
    pub fn is_for(&self, market: &Market) -> bool {
        self.markets.is_empty() || self.markets.contains(&market)
    }

    /// Each listed antenna, with its highest gain at the mode's frequencies, less its cable loss.
    pub fn alternatives(&self) -> impl Iterator<Item = (&str, Gain)> {
        self.antennas.iter().filter_map(|antenna| {
            let gains = self.bands.iter().flat_map(|band| antenna.gains_in(*band));
            Some((
                antenna.name.as_deref()?,
                gains.map(|gains| self.feed.net_gain(antenna, gains)).reduce(Gain::max)?,
            ))
        })
    }

    /// An existing result, or a charger's readings, stand in for the calculation.
    pub fn is_evaluated(&self) -> bool {
        !self.results.is_empty() || self.charger.is_some()
    }
}

#[derive(Debug, Clone, Copy)]
pub struct ExistingResult {
    pub exposure: Exposure,
    pub mass: Option<SarMass>,
    /// It was obtained at the measured power, and is yet to be scaled.
    pub as_measured: bool,
}

#[derive(Debug, Clone)]
pub struct ModePlaces {
    pub dish: Place,
    pub frequency: Place,
    pub level: Place,
    pub measured: Place,
    pub gain: Place,
    pub duty_cycle: Place,
    pub distance: Place,
}

/// A radio or one mode of it, in a group.
#[derive(Debug, Clone)]
pub struct Member {
    pub name: String,
    /// Its modes, by their number among all of the device.
    pub modes: Vec<usize>,
}

pub fn whole_radios(radios: &[Radio]) -> Vec<Member> {
    let member = |end: &mut usize, radio: &Radio| {
        *end += radio.modes.len();
        Some(Member { name: radio.name.clone(), modes: (*end - radio.modes.len()..*end).collect() })
    };
    radios.iter().scan(0, member).collect()
}

pub fn all_together(radios: &[Radio]) -> Vec<Vec<Member>> {
    if radios.len() > 1 { vec![whole_radios(radios)] } else { Vec::new() }
}

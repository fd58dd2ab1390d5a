//! Files to a validated device. The only module that knows YAML and spreadsheets.

mod antennas;
mod charger;
mod charger_table;
mod comments;
mod date;
mod device;
mod dish;
mod document;
mod edit;
mod encoding;
mod files;
mod filing;
mod frequency;
mod groups;
mod inherited;
mod keys;
mod lab;
mod level;
mod limits;
mod mode;
mod node;
mod one_market;
mod page;
mod picture;
mod power_table;
mod product;
mod radios;
mod reader;
mod rows;
mod schema;
mod sheet;
mod stated_level;
mod table_reading;
mod word_template;
mod yaml;

pub use device::Device;
pub(crate) use device::Exposed;
pub(crate) use device::Member;
pub(crate) use device::{ExistingResult, Lab, Layout, Mode, Party, Radio, ReportInfo, RuleChoice};
pub(crate) use edit::Editable;
pub(crate) use encoding::decode;
pub(crate) use files::{FileKind, InputFile, read_limited};
pub(crate) use level::{LEVELS, Level, LevelKind, Spectral};
pub(crate) use mode::missing_distance;
pub(crate) use node::{fold, is_absent};
pub(crate) use picture::Picture;
pub(crate) use product::{Category, Product};
pub(crate) use radios::name_key;
pub(crate) use rows::modes_in_table;
pub use schema::{device_schema, lab_schema};
pub(crate) use table_reading::TableReading;
pub(crate) use word_template::WordTemplate;

use crate::diagnostic::{Diagnostic, Error, Place, SourceText};
use crate::units::parse::ParseError;
use chrono::NaiveDate;
use files::{Bundle, Confinement, Files};
use node::{Node, Value};
use reader::Reader;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Reads a device file, and the lab file, tables and pictures that it names.
///
/// # Errors
/// Every problem in those files, each with its place and a hint.
pub fn load(path: impl AsRef<Path>) -> Result<Device, Error> {
    Loader::new().load(path)
}

/// Whether `path` is a lab file, or JSON that is no input, so that a batch can pass over it.
///
/// A damaged device file is not one: it must be reported, not skipped.
pub fn is_companion_file(path: impl AsRef<Path>) -> bool {
    let path = path.as_ref();
    let source =
        files::read_limited(path, limits::MAX_FILE_BYTES).and_then(|bytes| encoding::decode(path, &bytes));
    let Ok((source, _)) = source else { return false };
    let is_json = files::ending(path) == "json";
    if !is_json && source.text.lines().any(|line| line.starts_with("radios:")) {
        return false;
    }
    let Ok(Node { value: Value::Map(entries), .. }) = yaml::parse(&source) else { return false };
    let names: Vec<String> =
        entries.iter().map(|(key, _)| node::fold(key.text().unwrap_or_default())).collect();
    let has = |name: &str| names.iter().any(|key| key == name);
    let is_lab = keys::LAB.keys().any(|key| key.name != "format" && has(key.name));
    has("assessments") || !has("radios") && !has("device") && (is_lab || is_json)
}

/// Reads device files with settings other than the defaults of [`load`].
#[derive(Debug, Clone, Default)]
pub struct Loader {
    rules: Option<String>,
    default_date: Option<NaiveDate>,
    confinement: Option<Confinement>,
    bundle: Option<Bundle>,
    figures_only: bool,
}

impl Loader {
    /// A loader with the default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Replaces the file's rule sets with a list such as `fcc-d04,ised-6:mpe`.
    ///
    /// A set named without a method keeps the method that the file gives it.
    #[must_use]
    pub fn with_rules(self, rules: &str) -> Self {
        Self { rules: Some(rules.to_owned()), ..self }
    }

    /// The date of a report whose file gives none. Without it, such a report is undated.
    #[must_use]
    pub fn with_default_date(self, year: i32, month: u32, day: u32) -> Self {
        Self { default_date: NaiveDate::from_ymd_opt(year, month, day), ..self }
    }

    /// Lets an input pull in only these files, and files inside these folders.
    #[must_use]
    pub fn confined_to(self, places: &[PathBuf]) -> Self {
        let allowed = places.iter().filter_map(|place| place.canonicalize().ok()).collect();
        Self { confinement: Some(Confinement { allowed }), ..self }
    }

    /// Takes the files that an input names from `files`, and none from the disk.
    ///
    /// A name that is not among them as it stands is looked up without its folder, in any letter case.
    #[must_use]
    pub fn with_files(self, files: impl IntoIterator<Item = (String, Arc<[u8]>)>) -> Self {
        Self { bundle: Some(files.into_iter().collect()), ..self }
    }

    /// Reads the file at `path`.
    ///
    /// # Errors
    /// As for [`load`].
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Device, Error> {
        self.load_bytes(&path, &files::read_limited(path.as_ref(), limits::MAX_FILE_BYTES)?)
    }

    /// Reads `bytes` as if they were the file at `path`.
    ///
    /// # Errors
    /// As for [`load`].
    pub fn load_bytes(&self, path: impl AsRef<Path>, bytes: &[u8]) -> Result<Device, Error> {
        self.read(path.as_ref(), bytes)
    }

    /// The text of the file at `path` with these `bytes`, as it is read: decoded, and with `\n` line ends.
    ///
    /// # Errors
    /// The bytes are not text.
    pub fn text(path: impl AsRef<Path>, bytes: &[u8]) -> Result<String, Error> {
        Ok(encoding::decode(path.as_ref(), bytes)?.0.text.clone())
    }

    /// Reads a device file and the files that it names from memory alone. The device file is the first.
    pub(crate) fn load_bundle(mut bundle: Vec<(String, Vec<u8>)>) -> Result<Device, Error> {
        let (name, bytes) = bundle.first_mut().map(std::mem::take).unwrap_or_default();
        let others = bundle.into_iter().skip(1).map(|(name, bytes)| (name, bytes.into()));
        Self { figures_only: true, ..Self::new().with_files(others) }.read(Path::new(&name), &bytes)
    }

    fn read(&self, path: &Path, bytes: &[u8]) -> Result<Device, Error> {
        if bytes.len() > limits::MAX_FILE_BYTES {
            return Err(files::too_large(path, limits::MAX_FILE_BYTES).into());
        }
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let file = InputFile { kind: FileKind::Device, path: path.to_owned(), name, bytes: bytes.into() };
        let files = Files {
            read: vec![file.clone()],
            named: Vec::new(),
            confinement: self.confinement.clone(),
            bundle: self.bundle.clone(),
            figures_only: self.figures_only,
        };
        let mut reader = Reader { diagnostics: Vec::new(), files, tables: Vec::new() };
        let folder = path.parent().unwrap_or(Path::new(""));
        let mut device = reader.yaml(&file).and_then(|root| reader.device(&root, folder));
        if let (Some(device), Some(rules)) = (&mut device, &self.rules) {
            device.rules = replaced_rules(&mut reader, rules, &device.rules);
        }
        let order = |diagnostic: &Diagnostic| {
            diagnostic.place.as_ref().map(|place| {
                (
                    place.file() != path.to_string_lossy(),
                    place.file().to_owned(),
                    place.line(),
                    place.column(),
                )
            })
        };
        reader.diagnostics.sort_by_cached_key(order);
        match device {
            Some(mut device) if !reader.has_errors() => {
                device.report.date = device.report.date.or(self.default_date);
                Ok(Device {
                    files: reader.files.read,
                    findings: reader.diagnostics,
                    tables: reader.tables,
                    ..device
                })
            }
            _ => Err(Error { diagnostics: reader.diagnostics, files: reader.files.named }),
        }
    }
}

fn replaced_rules(reader: &mut Reader, list: &str, in_file: &[RuleChoice]) -> Vec<RuleChoice> {
    let source = Arc::new(SourceText { name: "--rules".to_owned(), text: list.to_owned() });
    let node = |text: &str| Node {
        value: Value::Text(text.into()),
        place: Place::new(&source, 1, 1, list.chars().count()),
    };
    let mut choices: Vec<RuleChoice> = Vec::new();
    for item in list.split(',') {
        let (set, method) =
            item.split_once([':', '=']).map_or((item, None), |(set, method)| (set, Some(node(method))));
        reader.add_rules(&mut choices, &node(set), method.as_ref());
        if let (Some(added), None) = (choices.last_mut(), method)
            && let Some(stated) = in_file.iter().find(|stated| stated.rules.id == added.rules.id)
        {
            *added = stated.clone();
        }
    }
    choices
}

/// A quantity that was typed outside any file, such as after a flag.
pub(crate) fn parsed<T>(text: &str, parse: fn(&str) -> Result<T, ParseError>) -> Result<T, Diagnostic> {
    parse(text).map_err(|error| {
        Diagnostic::error("bad-value", format!("`{text}` {}", error.problem)).with_hint(error.hint)
    })
}

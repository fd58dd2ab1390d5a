//! The files that the page works on, wherever they are kept.

use rfexpo::{Diagnostic, Error, Evaluation, Loader, Templates};
use serde::Serialize;
use sha2::{Digest, Sha256};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

/// The files that the page takes, by their endings.
pub const KINDS: [(&str, &[&str]); 6] = [
    ("yaml", &["yaml", "yml", "json"]),
    ("table", &["csv", "tsv", "xlsx", "xlsm", "xls", "ods"]),
    ("picture", &["png", "jpg", "jpeg"]),
    ("font", &["ttf", "otf", "ttc"]),
    ("word", &["docx", "dotx"]),
    ("pdf", &["pdf"]),
];

/// A folder, or the browser's memory. It is given only plain names, and the name that it started with.
pub trait Store: Send + Sync {
    /// Where a file is, for messages and for the files that it names.
    fn path(&self, name: &str) -> PathBuf;
    fn read(&self, name: &str) -> Option<Vec<u8>>;
    fn is_taken(&self, name: &str) -> bool;
    fn write(&self, name: &str, bytes: Vec<u8>) -> Result<(), Diagnostic>;
    fn names(&self) -> Vec<String>;
    /// One that dates a report today.
    fn loader(&self) -> Result<Loader, Diagnostic>;
    fn templates(&self) -> Result<Templates, Error>;
    /// A text that changes whenever one of the files `named` or a template does.
    fn stamp(&self, named: &BTreeSet<PathBuf>) -> String;
}

pub struct Workspace<S> {
    pub store: S,
    /// The file that a call means if it names none.
    opened: OnceLock<String>,
    /// Every file that any text from the page has named.
    watched: Mutex<BTreeSet<PathBuf>>,
    writing: Mutex<()>,
}

/// A file as it is stored.
#[derive(Serialize)]
pub struct Saved {
    name: String,
    text: String,
    version: Option<String>,
}

/// Two values that change when a device file does, and when a file that it uses does.
#[derive(Serialize)]
pub struct Versions {
    version: Option<String>,
    others: String,
}

/// Nothing is saved if the stored file is not the one that the new one was made from.
#[derive(Serialize)]
pub struct Saving {
    saved: bool,
    version: Option<String>,
}

fn version(bytes: impl AsRef<[u8]>) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn named_files(loaded: &Result<rfexpo::Device, Error>) -> Vec<PathBuf> {
    match loaded {
        Ok(device) => device.files().skip(1).map(Path::to_owned).collect(),
        Err(error) => error.files.clone(),
    }
}

/// The kind of file that `name` is, if it is a plain name with no folder.
pub fn kind_of(name: &str) -> Option<&'static str> {
    let is_plain =
        !name.starts_with('.') && !name.contains(|c: char| c.is_control() || r#"/\:*?"<>|"#.contains(c));
    let ending = name.rsplit_once('.').filter(|_| is_plain)?.1.to_lowercase();
    KINDS.iter().find(|(_, endings)| endings.contains(&&*ending)).map(|(kind, _)| *kind)
}

fn bad_name(name: &str) -> Diagnostic {
    let error = Diagnostic::error("file-name", format!("`{name}` will not do as a name"));
    error.with_hint("give one like `device.yaml`, with no folder")
}

/// What saving `text` stores. A report's digest is of these bytes, so a download equals a build.
fn encode(path: &Path, text: &str, stored: Option<Vec<u8>>) -> Vec<u8> {
    let stored = stored.unwrap_or_default();
    if Loader::text(path, &stored).is_ok_and(|saved| saved == text) {
        return stored;
    }
    // Other encodings become UTF-8, which Windows programs recognise by its mark.
    let is_plain = std::str::from_utf8(&stored).is_ok_and(|saved| !saved.starts_with('\u{feff}'));
    let line_end = if stored.contains(&b'\r') { "\r\n" } else { "\n" };
    format!("{}{}", if is_plain { "" } else { "\u{feff}" }, text.replace('\n', line_end)).into_bytes()
}

impl<S: Store> Workspace<S> {
    pub fn new(store: S, opened: Option<String>) -> Self {
        let opened = opened.map(OnceLock::from).unwrap_or_default();
        Self { store, opened, watched: Mutex::default(), writing: Mutex::default() }
    }

    /// The device file that a call is about.
    pub fn name<'a>(&'a self, asked: Option<&'a str>) -> Result<&'a str, Diagnostic> {
        let opened = self.opened.get().map(String::as_str);
        let name = asked.or(opened).ok_or_else(|| Diagnostic::error("usage", "no file is open"))?;
        (Some(name) == opened || kind_of(name) == Some("yaml")).then_some(name).ok_or_else(|| bad_name(name))
    }

    pub fn saved(&self, asked: Option<&str>) -> Result<Option<Saved>, Error> {
        if asked.is_none() && self.opened.get().is_none() {
            return Ok(None);
        }
        let name = self.name(asked)?;
        let bytes = self.store.read(name);
        let text = Loader::text(self.store.path(name), bytes.as_deref().unwrap_or_default())?;
        Ok(Some(Saved { name: name.to_owned(), text, version: bytes.map(version) }))
    }

    /// The page polls this, because file events are not reliable on shared drives.
    pub fn versions(&self, asked: Option<&str>) -> Versions {
        Versions {
            version: self.name(asked).ok().and_then(|name| self.store.read(name)).map(version),
            others: version(self.store.stamp(&lock(&self.watched))),
        }
    }

    /// What saving `text` as `name` would store.
    pub fn bytes(&self, name: &str, text: &str) -> Vec<u8> {
        encode(&self.store.path(name), text, self.store.read(name))
    }

    /// Evaluates `text` as if it were saved as `name`.
    pub fn evaluate(&self, name: &str, text: &str) -> Result<Evaluation, Error> {
        let loaded = self.store.loader()?.load_bytes(self.store.path(name), &self.bytes(name, text));
        let named = named_files(&loaded);
        lock(&self.watched).extend(named.iter().cloned());
        rfexpo::assess(loaded?).map_err(|mut error| {
            error.files = named;
            error
        })
    }

    /// Stores what `make` gives if the file still has the version `base`, or holds those bytes already.
    fn replace(
        &self,
        name: &str,
        base: Option<String>,
        make: impl FnOnce(Option<Vec<u8>>) -> Vec<u8>,
    ) -> Result<Saving, Error> {
        let _writing = lock(&self.writing);
        let stored = self.store.read(name);
        let found = stored.as_ref().map(version);
        let bytes = make(stored);
        let made = Some(version(&bytes));
        if found != base && found != made {
            return Ok(Saving { saved: false, version: found });
        } else if found != made {
            self.store.write(name, bytes)?;
        }
        Ok(Saving { saved: true, version: made })
    }

    pub fn save(&self, name: &str, text: &str, base: Option<String>) -> Result<Saving, Error> {
        self.replace(name, base, |stored| encode(&self.store.path(name), text, stored))
    }

    /// Puts a dropped file beside the device file.
    pub fn add(&self, name: &str, bytes: Vec<u8>, base: Option<String>) -> Result<Saving, Error> {
        kind_of(name).ok_or_else(|| bad_name(name))?;
        self.replace(name, base, |_| bytes)
    }

    /// Writes a new, usable device file, which calls then mean if they name none.
    pub fn create(&self, name: &str, text: &str) -> Result<(), Error> {
        let _writing = lock(&self.writing);
        let refuse =
            |message: String, hint: &str| Err(Diagnostic::error("file-name", message).with_hint(hint).into());
        if self.opened.get().is_some() {
            return refuse("a file is already open".into(), "reload the page to see it");
        } else if self.store.is_taken(self.name(Some(name))?) {
            return refuse(format!("{name} already exists"), "choose another name");
        }
        self.evaluate(name, text)?;
        self.store.write(name, text.into())?;
        self.opened.get_or_init(|| name.to_owned());
        Ok(())
    }
}

//! The open file, the files around it, and what the page may do to them.

use rfexpo::{Diagnostic, Error, Evaluation, Loader, Templates};
use serde::Serialize;
use sha2::{Digest, Sha256};
use std::collections::BTreeSet;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

/// What the command lends the page: its clock, and its way to write a file whole.
pub struct Host {
    pub dated: fn(Loader) -> Result<Loader, Diagnostic>,
    pub write: fn(PathBuf, Vec<u8>) -> Result<(), Diagnostic>,
}

struct OpenFile {
    /// As it was named, since the paths in it are relative to this.
    path: PathBuf,
    /// Where it led at the start. Saving replaces this file, and so keeps a link to it.
    real: PathBuf,
}

pub struct Workspace {
    host: Host,
    loader: Loader,
    templates: Option<PathBuf>,
    /// Empty until the form has written one.
    file: OnceLock<OpenFile>,
    /// Every file that any text from the page has named.
    watched: Mutex<BTreeSet<PathBuf>>,
    writing: Mutex<()>,
}

/// The open file as it is on disk.
#[derive(Serialize)]
pub struct Saved {
    name: String,
    text: String,
    version: Option<String>,
}

/// Two values that change when the open file does, and when a file that it uses does.
#[derive(Serialize)]
pub struct Versions {
    version: Option<String>,
    others: String,
}

pub enum Saving {
    Done {
        version: String,
    },
    /// The file on disk is not the one that the text was edited from.
    Conflict {
        version: Option<String>,
    },
}

fn version(bytes: impl AsRef<[u8]>) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn named_files(loaded: &Result<rfexpo::Device, Error>) -> Vec<PathBuf> {
    match loaded {
        Ok(device) => device.files().skip(1).map(Path::to_owned).collect(),
        Err(error) => error.files.clone(),
    }
}

impl OpenFile {
    fn new(path: PathBuf) -> Result<Self, Diagnostic> {
        let real = path.canonicalize().ok().filter(|real| real.is_file()).ok_or_else(|| {
            Diagnostic::error("unreadable", format!("cannot read {}: there is no such file", path.display()))
                .with_hint("check its name, or run `rfexpo serve` alone to describe a new device")
        })?;
        Ok(Self { path, real })
    }

    /// None if it is gone, or if a link to some other file has taken its place.
    fn bytes(&self) -> Option<Vec<u8>> {
        self.real.canonicalize().ok().filter(|real| *real == self.real && real.is_file())?;
        let (file, mut bytes) = (std::fs::File::open(&self.real).ok()?, Vec::new());
        file.take(super::guard::MAX_REQUEST_BYTES as u64).read_to_end(&mut bytes).ok()?;
        Some(bytes)
    }

    /// What saving `text` puts on disk. A report's digest is of these bytes, so a download equals a build.
    fn encode(&self, text: &str, on_disk: Option<Vec<u8>>) -> Vec<u8> {
        let on_disk = on_disk.unwrap_or_default();
        if Loader::text(&self.path, &on_disk).is_ok_and(|saved| saved == text) {
            return on_disk;
        }
        // Other encodings become UTF-8, which Windows programs recognise by its mark.
        let is_plain = std::str::from_utf8(&on_disk).is_ok_and(|saved| !saved.starts_with('\u{feff}'));
        let line_end = if on_disk.contains(&b'\r') { "\r\n" } else { "\n" };
        format!("{}{}", if is_plain { "" } else { "\u{feff}" }, text.replace('\n', line_end)).into_bytes()
    }
}

impl Workspace {
    /// From here on, only the file's folder and the files that it names now can be read.
    pub fn open(
        host: Host,
        loader: Loader,
        input: Option<PathBuf>,
        templates: Option<PathBuf>,
    ) -> Result<Self, Error> {
        let (file, mut allowed) = (OnceLock::new(), vec![PathBuf::from(".")]);
        if let Some(open) = input.map(OpenFile::new).transpose()? {
            let loaded = loader.load(&open.path);
            // A fault at a place in the text can be mended in the page. A file that gives no text cannot.
            let is_textless = |problem: &Diagnostic| {
                problem.place.is_none() && ["unreadable", "too-large", "encoding"].contains(&problem.code)
            };
            if let Err(error) = &loaded
                && error.files.is_empty()
                && error.diagnostics.iter().any(is_textless)
            {
                return Err(error.clone());
            }
            allowed = named_files(&loaded);
            allowed.retain(|path| path.is_file());
            allowed.push(open.path.with_file_name("."));
            file.get_or_init(|| open);
        }
        if let Some(folder) = templates.as_ref().filter(|folder| !folder.is_dir()) {
            Templates::from_folder(folder)?;
        }
        let loader = loader.confined_to(&allowed);
        Ok(Self { host, loader, templates, file, watched: Mutex::default(), writing: Mutex::default() })
    }

    fn file(&self) -> Result<&OpenFile, Diagnostic> {
        self.file.get().ok_or_else(|| Diagnostic::error("usage", "no file is open"))
    }

    pub fn saved(&self) -> Result<Option<Saved>, Error> {
        let Some(file) = self.file.get() else { return Ok(None) };
        let bytes = file.bytes();
        let text = Loader::text(&file.path, bytes.as_deref().unwrap_or_default())?;
        Ok(Some(Saved { name: file.path.display().to_string(), text, version: bytes.map(version) }))
    }

    /// The page polls this, because file events are not reliable on shared drives.
    pub fn versions(&self) -> Versions {
        let templates = self.templates.iter().flat_map(|folder| {
            walkdir::WalkDir::new(folder).max_depth(2).sort_by_file_name().into_iter().flatten()
        });
        let mut paths: Vec<PathBuf> = templates.map(walkdir::DirEntry::into_path).collect();
        paths.extend(lock(&self.watched).iter().cloned());
        let stamp = |path: &PathBuf| {
            let about = path.metadata().ok().filter(std::fs::Metadata::is_file)?;
            Some(format!("{path:?} {} {:?}\n", about.len(), about.modified().ok()))
        };
        Versions {
            version: self.file.get().and_then(OpenFile::bytes).map(version),
            others: version(paths.iter().filter_map(stamp).collect::<String>()),
        }
    }

    fn load(&self, path: &Path, bytes: &[u8]) -> Result<Evaluation, Error> {
        let loaded = (self.host.dated)(self.loader.clone())?.load_bytes(path, bytes);
        lock(&self.watched).extend(named_files(&loaded));
        rfexpo::assess(loaded?)
    }

    /// Evaluates `text` as if it were saved.
    pub fn evaluate(&self, text: &str) -> Result<Evaluation, Error> {
        let file = self.file()?;
        self.load(&file.path, &file.encode(text, file.bytes()))
    }

    pub fn templates(&self) -> Result<Templates, Error> {
        self.templates.as_ref().map_or_else(Templates::built_in, Templates::from_folder)
    }

    /// Saves `text` if the file on disk still has the version `base`.
    pub fn save(&self, text: &str, base: Option<String>) -> Result<Saving, Error> {
        let (file, _writing) = (self.file()?, lock(&self.writing));
        let on_disk = file.bytes();
        let found = on_disk.as_ref().map(version);
        if found != base {
            return Ok(Saving::Conflict { version: found });
        }
        let bytes = file.encode(text, on_disk);
        let version = version(&bytes);
        (self.host.write)(file.real.clone(), bytes)?;
        Ok(Saving::Done { version })
    }

    /// Writes a new device file called `name` in the current folder, and opens it.
    pub fn create(&self, name: &str, text: &str) -> Result<(), Error> {
        let _writing = lock(&self.writing);
        let refuse =
            |message: String, hint: &str| Err(Diagnostic::error("file-name", message).with_hint(hint).into());
        let is_plain = |stem: &str| {
            stem.starts_with(char::is_alphanumeric)
                && stem.chars().all(|c| c.is_alphanumeric() || " -_.".contains(c))
        };
        let path = PathBuf::from(name);
        if self.file.get().is_some() {
            return refuse("a file is already open".into(), "reload the page to see it");
        } else if !name.strip_suffix(".yaml").or(name.strip_suffix(".yml")).is_some_and(is_plain) {
            return refuse(
                format!("`{name}` will not do as a name"),
                "give one like `device.yaml`, with no folder",
            );
        } else if path.symlink_metadata().is_ok() {
            return refuse(format!("{name} already exists"), "choose another name");
        }
        self.load(&path, text.as_bytes())?;
        (self.host.write)(path.clone(), text.into())?;
        let open = OpenFile::new(path)?;
        self.file.get_or_init(|| open);
        Ok(())
    }
}

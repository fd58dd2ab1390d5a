//! The files behind an input: which kinds a key may name, how large, and a record of each.

use super::limits::{MAX_FILE_BYTES, MAX_FONT_BYTES, MAX_TOTAL_BYTES};
use crate::diagnostic::Diagnostic;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FileKind {
    Device,
    Lab,
    Table,
    WordTemplate,
    Picture,
    Signature,
    Font,
    Stationery,
}

impl FileKind {
    fn endings(self) -> &'static [&'static str] {
        match self {
            Self::Device | Self::Lab => &["yaml", "yml", "json"],
            Self::Table => &["csv", "tsv", "xlsx", "xlsm", "xls", "ods"],
            Self::WordTemplate => &["docx", "dotx"],
            Self::Picture | Self::Signature => &["png", "jpg", "jpeg"],
            Self::Font => &["ttf", "otf", "ttc"],
            Self::Stationery => &["pdf"],
        }
    }
}

#[derive(Debug, Clone)]
pub struct InputFile {
    pub kind: FileKind,
    pub path: PathBuf,
    /// The path as the naming file has it.
    pub name: String,
    pub bytes: Arc<[u8]>,
}

/// The only places from which an input may pull in files.
#[derive(Debug, Clone)]
pub struct Confinement {
    /// Canonical paths of folders and of single files.
    pub allowed: Vec<PathBuf>,
}

impl Confinement {
    /// A missing file counts as its nearest folder, so a refusal does not tell which files exist.
    fn allows(&self, path: &Path) -> bool {
        let real = path.ancestors().chain([Path::new(".")]).find_map(|place| place.canonicalize().ok());
        real.is_some_and(|real| self.allowed.iter().any(|place| real.starts_with(place)))
    }
}

/// Files by name, which stand in for the disk.
pub type Bundle = Arc<[(String, Arc<[u8]>)]>;

#[derive(Debug, Default)]
pub struct Files {
    pub read: Vec<InputFile>,
    /// Every permitted file that a key named, whether or not it could be read.
    pub named: Vec<PathBuf>,
    pub confinement: Option<Confinement>,
    pub bundle: Option<Bundle>,
    /// The input came attached to a report, which never holds its pictures, fonts or Word template.
    pub figures_only: bool,
}

pub fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn unreadable(path: &Path, error: &std::io::Error) -> Diagnostic {
    let (reason, hint) = match error.kind() {
        std::io::ErrorKind::NotFound => ("there is no such file".to_owned(), "check its name and folder"),
        _ => (error.to_string(), "check that you may read it, and that no other program has locked it"),
    };
    Diagnostic::error("unreadable", format!("cannot read {}: {reason}", path.display())).with_hint(hint)
}

pub fn too_large(name: &Path, limit: usize) -> Diagnostic {
    Diagnostic::error("too-large", format!("{} is larger than {} MB", name.display(), limit >> 20))
        .with_hint("make it smaller, or split it")
}

/// Reads a file of at most `limit` bytes.
pub fn read_limited(path: &Path, limit: usize) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::with_capacity(8192);
    std::fs::File::open(path)
        .and_then(|file| file.take(limit as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| unreadable(path, &error))?;
    if bytes.len() > limit { Err(too_large(path, limit)) } else { Ok(bytes) }
}

fn refusal(path: &Path, problem: &str, hint: impl Into<String>) -> Diagnostic {
    Diagnostic::error("wrong-file", format!("{} {problem}", path.display())).with_hint(hint)
}

fn require_kind(path: &Path, real: &Path, kind: FileKind) -> Result<(), Diagnostic> {
    kind.endings().contains(&&*ending(real)).then_some(()).ok_or_else(|| {
        let hint = format!("name a .{} file", kind.endings().join(" or ."));
        refusal(path, "is not the kind of file that this key takes", hint)
    })
}

impl Files {
    /// Reads the file that a key in a file in `folder` names.
    pub fn open(&mut self, folder: &Path, name: &str, kind: FileKind) -> Result<InputFile, Diagnostic> {
        let name = name.replace('\\', "/");
        let path = folder.join(&name);
        require_kind(&path, &path, kind)?;
        if let Some(known) = self.read.iter().find(|file| file.path == path && file.kind == kind) {
            return Ok(known.clone());
        }
        let limit = if kind == FileKind::Font { MAX_FONT_BYTES } else { MAX_FILE_BYTES };
        let bytes = match self.bundle.clone() {
            Some(bundle) => self.take_from(&bundle, &name, &path)?,
            None => {
                self.require_on_disk(&name, &path, kind)?;
                read_limited(&path, limit)?.into()
            }
        };
        if bytes.len() > limit {
            return Err(too_large(&path, limit));
        }
        if self.read.iter().map(|file| file.bytes.len()).sum::<usize>() + bytes.len() > MAX_TOTAL_BYTES {
            return Err(too_large(Path::new("the input with all its files"), MAX_TOTAL_BYTES));
        }
        let file = InputFile { kind, path, name, bytes };
        self.read.push(file.clone());
        Ok(file)
    }

    /// A browser gives files without their folders, so the last part of a name is enough.
    fn take_from(&mut self, bundle: &Bundle, name: &str, path: &Path) -> Result<Arc<[u8]>, Diagnostic> {
        self.named.push(path.to_owned());
        let last = name.rsplit('/').next().unwrap_or(name).to_lowercase();
        let exact = bundle.iter().find(|(own, _)| own == name);
        let (_, bytes) = exact
            .or_else(|| bundle.iter().find(|(own, _)| own.to_lowercase() == last))
            .ok_or_else(|| refusal(path, "is not at hand", "add that file too"))?;
        let spelt = |name: &str| name.trim_start_matches("./").to_lowercase();
        match self
            .read
            .iter()
            .find(|file| Arc::ptr_eq(&file.bytes, bytes) && spelt(&file.name) != spelt(name))
        {
            Some(other) => {
                let problem = format!("cannot be told from {} without its folder", other.name);
                Err(refusal(path, &problem, "give the two files different names"))
            }
            None => Ok(bytes.clone()),
        }
    }

    fn require_on_disk(&mut self, name: &str, path: &Path, kind: FileKind) -> Result<(), Diagnostic> {
        if name.starts_with("//") {
            return Err(refusal(
                path,
                "is on another computer",
                "copy it beside the input, or use a drive letter",
            ));
        }
        if self.confinement.as_ref().is_some_and(|places| !places.allows(path)) {
            return Err(refusal(
                path,
                "is outside the open file's folder",
                "move it there, or save and start again",
            ));
        }
        self.named.push(path.to_owned());
        let real = path.canonicalize().map_err(|error| unreadable(path, &error))?;
        require_kind(path, &real, kind)?;
        let odd = || refusal(path, "is not an ordinary file", "name a file, not a folder or a device");
        real.is_file().then_some(()).ok_or_else(odd)
    }
}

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

#[derive(Debug, Default)]
pub struct Files {
    pub read: Vec<InputFile>,
    /// Every permitted file that a key named, whether or not it could be read.
    pub named: Vec<PathBuf>,
    pub confinement: Option<Confinement>,
    /// Files by name, which stand in for the disk.
    pub bundle: Option<Vec<(String, Vec<u8>)>>,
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

impl Files {
    /// Reads the file that a key in a file in `folder` names.
    pub fn open(&mut self, folder: &Path, name: &str, kind: FileKind) -> Result<InputFile, Diagnostic> {
        let name = name.replace('\\', "/");
        let path = folder.join(&name);
        let refuse = |problem: &str, hint: String| {
            Diagnostic::error("wrong-file", format!("{} {problem}", path.display())).with_hint(hint)
        };
        let check_kind = |path: &Path| match kind.endings().contains(&&*ending(path)) {
            true => Ok(()),
            false => Err(refuse(
                "is not the kind of file that this key takes",
                format!("name a .{} file", kind.endings().join(" or .")),
            )),
        };
        check_kind(&path)?;
        if let Some(bundle) = &self.bundle {
            let found = bundle.iter().find(|(own, bytes)| *own == name && bytes.len() <= MAX_FILE_BYTES);
            let (_, bytes) = found
                .ok_or_else(|| refuse("is not at hand", "open the device file from its folder".into()))?;
            return Ok(InputFile { kind, bytes: bytes[..].into(), path, name });
        }
        if name.starts_with("//") {
            return Err(refuse(
                "is on another computer",
                "copy it beside the input, or use a drive letter".into(),
            ));
        }
        if self.confinement.as_ref().is_some_and(|places| !places.allows(&path)) {
            return Err(refuse(
                "is outside the open file's folder",
                "move it there, or save and start again".into(),
            ));
        }
        self.named.push(path.clone());
        let real = path.canonicalize().map_err(|error| unreadable(&path, &error))?;
        check_kind(&real)?;
        if !real.is_file() {
            return Err(refuse("is not an ordinary file", "name a file, not a folder or a device".into()));
        }
        if let Some(known) = self.read.iter().find(|file| file.path == path && file.kind == kind) {
            return Ok(known.clone());
        }
        let bytes =
            read_limited(&path, if kind == FileKind::Font { MAX_FONT_BYTES } else { MAX_FILE_BYTES })?;
        if self.read.iter().map(|file| file.bytes.len()).sum::<usize>() + bytes.len() > MAX_TOTAL_BYTES {
            return Err(too_large(Path::new("the input with all its files"), MAX_TOTAL_BYTES));
        }
        let file = InputFile { kind, path, name, bytes: bytes.into() };
        self.read.push(file.clone());
        Ok(file)
    }
}

//! The files of `serve`: the one that it was started with, and those in its folder.

use super::calls::workspace::{Store, Workspace, named_files};
use rfexpo::{Diagnostic, Error, Loader, Templates};
use std::collections::BTreeSet;
use std::io::Read;
use std::path::PathBuf;

/// What the command lends the page: its clock, and its way to write a file whole.
pub struct Host {
    pub dated: fn(Loader) -> Result<Loader, Diagnostic>,
    pub write: fn(PathBuf, Vec<u8>) -> Result<(), Diagnostic>,
}

struct FirstFile {
    /// As it was named, since the paths in it are relative to this.
    path: PathBuf,
    /// Where it led at the start. Saving replaces this file, and so keeps a link to it.
    real: PathBuf,
}

pub struct Folder {
    host: Host,
    loader: Loader,
    templates: Option<PathBuf>,
    first: Option<FirstFile>,
}

impl FirstFile {
    fn new(path: PathBuf) -> Result<Self, Diagnostic> {
        let real = path.canonicalize().ok().filter(|real| real.is_file()).ok_or_else(|| {
            Diagnostic::error("unreadable", format!("cannot read {}: there is no such file", path.display()))
                .with_hint("check its name, or run `rfexpo serve` alone to describe a new device")
        })?;
        Ok(Self { path, real })
    }

    fn name(&self) -> String {
        self.path.display().to_string()
    }

    /// The files that it names now.
    fn others(&self, loader: &Loader) -> Result<Vec<PathBuf>, Error> {
        let loaded = loader.load(&self.path);
        // A fault at a place in the text can be mended in the page. A file that gives no text cannot.
        let is_textless = |problem: &Diagnostic| {
            problem.place.is_none() && ["unreadable", "too-large", "encoding"].contains(&problem.code)
        };
        match &loaded {
            Err(error) if error.files.is_empty() && error.diagnostics.iter().any(is_textless) => {
                Err(error.clone())
            }
            _ => Ok(named_files(&loaded).into_iter().filter(|path| path.is_file()).collect()),
        }
    }
}

impl Folder {
    /// From here on, only the file's folder and the files that it names now can be read.
    pub fn open(
        host: Host,
        loader: Loader,
        input: Option<PathBuf>,
        templates: Option<PathBuf>,
    ) -> Result<Workspace<Self>, Error> {
        let first = input.map(FirstFile::new).transpose()?;
        let mut allowed = first.as_ref().map(|first| first.others(&loader)).transpose()?.unwrap_or_default();
        if let Some(folder) = templates.as_ref().filter(|folder| !folder.is_dir()) {
            Templates::from_folder(folder)?;
        }
        let (opened, mut folder) =
            (first.as_ref().map(FirstFile::name), Self { host, loader, templates, first });
        allowed.push(folder.path("."));
        folder.loader = folder.loader.confined_to(&allowed);
        Ok(Workspace::new(folder, opened))
    }

    fn first_named(&self, name: &str) -> Option<&FirstFile> {
        self.first.as_ref().filter(|first| first.name() == name)
    }

    /// None where a link or a folder stands in the file's place, so that nothing outside is reached.
    fn real(&self, name: &str) -> Option<PathBuf> {
        let real = self.first_named(name).map_or_else(|| self.path(name), |first| first.real.clone());
        let is_moved = self.first_named(name).is_some() && real.canonicalize().is_ok_and(|now| now != real);
        (!is_moved && real.symlink_metadata().map_or(true, |about| about.is_file())).then_some(real)
    }
}

impl Store for Folder {
    fn path(&self, name: &str) -> PathBuf {
        match &self.first {
            Some(first) if first.name() == name => first.path.clone(),
            Some(first) => first.path.with_file_name(name),
            None => name.into(),
        }
    }

    fn read(&self, name: &str) -> Option<Vec<u8>> {
        let (file, mut bytes) = (std::fs::File::open(self.real(name)?).ok()?, Vec::new());
        file.take(super::guard::MAX_REQUEST_BYTES as u64).read_to_end(&mut bytes).ok()?;
        Some(bytes)
    }

    fn is_taken(&self, name: &str) -> bool {
        self.path(name).symlink_metadata().is_ok()
    }

    fn write(&self, name: &str, bytes: Vec<u8>) -> Result<(), Diagnostic> {
        let odd = || {
            Diagnostic::error("unwritable", format!("{name} is not an ordinary file"))
                .with_hint("choose another name")
        };
        (self.host.write)(self.real(name).ok_or_else(odd)?, bytes)
    }

    fn names(&self) -> Vec<String> {
        let entries = std::fs::read_dir(self.path(".")).into_iter().flatten().flatten();
        let files = entries.filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_file()));
        files
            .filter_map(|entry| entry.file_name().into_string().ok())
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect()
    }

    fn loader(&self) -> Result<Loader, Diagnostic> {
        (self.host.dated)(self.loader.clone())
    }

    fn templates(&self) -> Result<Templates, Error> {
        self.templates.as_ref().map_or_else(Templates::built_in, Templates::from_folder)
    }

    fn stamp(&self, named: &BTreeSet<PathBuf>) -> String {
        let templates = self.templates.iter().flat_map(|folder| {
            walkdir::WalkDir::new(folder).max_depth(2).sort_by_file_name().into_iter().flatten()
        });
        let stamp = |path: PathBuf| {
            let about = path.metadata().ok().filter(std::fs::Metadata::is_file)?;
            Some(format!("{path:?} {} {:?}\n", about.len(), about.modified().ok()))
        };
        templates.map(walkdir::DirEntry::into_path).chain(named.iter().cloned()).filter_map(stamp).collect()
    }
}

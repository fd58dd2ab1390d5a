//! Writing files whole or not at all.

use rfexpo::Diagnostic;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

pub fn unwritable(path: &Path, error: &io::Error) -> Diagnostic {
    let hint = match error.kind() {
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => {
            "free some space on the disk"
        }
        ErrorKind::AlreadyExists | ErrorKind::NotADirectory | ErrorKind::IsADirectory => {
            "something else has that name: move it, or choose another"
        }
        _ => "close the file if a viewer has it open, and check that you may write there",
    };
    Diagnostic::error("unwritable", format!("cannot write {}: {error}", path.display())).with_hint(hint)
}

pub fn refuse_to_overwrite(
    output: &Path,
    inputs: impl IntoIterator<Item = impl AsRef<Path>>,
) -> Result<(), Diagnostic> {
    if output.exists()
        && inputs.into_iter().any(|input| same_file::is_same_file(input, output).unwrap_or(false))
    {
        let error = Diagnostic::error(
            "overwrite",
            format!("{} is an input, and would be overwritten", output.display()),
        );
        return Err(error.with_hint("choose another place for the output"));
    }
    Ok(())
}

/// Two outputs of one command may not be the same file.
pub fn refuse_shared<const N: usize>(outputs: [&Option<PathBuf>; N]) -> Result<(), Diagnostic> {
    let paths: Vec<PathBuf> =
        outputs.into_iter().flatten().filter_map(|path| std::path::absolute(path).ok()).collect();
    match paths.iter().enumerate().find(|(index, path)| paths[..*index].contains(path)) {
        Some((_, path)) => {
            Err(Diagnostic::error("usage", format!("{} is named for two outputs", path.display()))
                .with_hint("give each a file of its own"))
        }
        None => Ok(()),
    }
}

pub fn refuse_existing(path: &Path) -> Result<(), Diagnostic> {
    if path.symlink_metadata().is_ok() {
        let error = Diagnostic::error("overwrite", format!("{} already exists", path.display()));
        return Err(error.with_hint("choose another name, or remove it first"));
    }
    Ok(())
}

fn stage(path: &Path, bytes: &[u8]) -> io::Result<tempfile::TempPath> {
    // Opening the old file shows now, before anything is replaced, whether it is locked.
    let permissions = match std::fs::OpenOptions::new().write(true).open(path) {
        Ok(old) => Some(old.metadata()?.permissions()),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    std::fs::create_dir_all(folder)?;
    let create = |path: &Path| std::fs::File::create_new(path);
    let mut staged = tempfile::Builder::new().prefix(".rfexpo").make_in(folder, create)?;
    // A private file stays private. Some shared drives have no permissions to set.
    let _ = permissions.map(|permissions| staged.as_file().set_permissions(permissions));
    staged.as_file_mut().write_all(bytes)?;
    Ok(staged.into_temp_path())
}

/// Writes every file beside its place first, so that a failure leaves the earlier ones as they were.
pub fn write_all(files: &[(PathBuf, Vec<u8>)]) -> Result<(), Diagnostic> {
    let staged =
        files.iter().map(|(path, bytes)| stage(path, bytes).map_err(|error| unwritable(path, &error)));
    for (staged, (path, _)) in staged.collect::<Result<Vec<_>, _>>()?.into_iter().zip(files) {
        staged.persist(path).map_err(|failure| unwritable(path, &failure.error))?;
    }
    Ok(())
}

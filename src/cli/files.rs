//! Writing files whole or not at all.

use rfexpo::Diagnostic;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// What Windows answers when another program holds a file: a sharing violation, a lock violation, or a mapped file.
const HELD: [i32; 3] = [32, 33, 1224];
const ACCESS_DENIED: i32 = 5;

#[derive(Clone, Copy, PartialEq)]
enum Step {
    Writing,
    Renaming,
}

/// By the rename, the file and its folder have proved writable, so a denial means that the file is open.
fn is_held(windows_code: i32, step: Step) -> bool {
    HELD.contains(&windows_code) || (windows_code, step) == (ACCESS_DENIED, Step::Renaming)
}

fn failed(path: &Path, error: &io::Error, step: Step) -> Diagnostic {
    if cfg!(windows) && error.raw_os_error().is_some_and(|code| is_held(code, step)) {
        let message = format!("cannot write {}: it is open in another program", path.display());
        return Diagnostic::error("unwritable", message)
            .with_hint("close it in the PDF viewer, Word or Explorer's preview pane, and try again");
    }
    unwritable(path, error)
}

pub fn unwritable(path: &Path, error: &io::Error) -> Diagnostic {
    let hint = match error.kind() {
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => {
            "free some space on the disk"
        }
        ErrorKind::AlreadyExists | ErrorKind::NotADirectory | ErrorKind::IsADirectory => {
            "something else has that name: move it, or choose another"
        }
        _ => "check that you may write there, and that the file is not read-only or open in a viewer",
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

/// Asks for the rights that replacing the file needs, and changes nothing.
fn open_to_replace(path: &Path) -> io::Result<std::fs::File> {
    let mut options = std::fs::OpenOptions::new();
    // Some viewers let others write to their file, but not replace it.
    #[cfg(windows)]
    {
        const GENERIC_WRITE: u32 = 0x4000_0000;
        const DELETE: u32 = 0x0001_0000;
        std::os::windows::fs::OpenOptionsExt::access_mode(&mut options, GENERIC_WRITE | DELETE);
    }
    options.write(true).open(path)
}

fn stage(path: &Path, bytes: &[u8]) -> io::Result<tempfile::TempPath> {
    // Opening the old file shows now, before anything is replaced, whether it is locked.
    let permissions = match open_to_replace(path) {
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
    let staged = files
        .iter()
        .map(|(path, bytes)| stage(path, bytes).map_err(|error| failed(path, &error, Step::Writing)));
    for (staged, (path, _)) in staged.collect::<Result<Vec<_>, _>>()?.into_iter().zip(files) {
        staged.persist(path).map_err(|failure| failed(path, &failure.error, Step::Renaming))?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_in_a_viewer_is_told_from_a_forbidden_one() {
        assert!([32, 33, 1224].into_iter().all(|code| is_held(code, Step::Writing)));
        assert!(is_held(ACCESS_DENIED, Step::Renaming));
        assert!(!is_held(ACCESS_DENIED, Step::Writing));
    }

    #[test]
    fn the_codes_of_windows_mean_nothing_elsewhere() {
        let problem = failed(Path::new("a.pdf"), &io::Error::from_raw_os_error(32), Step::Writing);
        assert_eq!(problem.message.contains("open in another program"), cfg!(windows));
    }
}

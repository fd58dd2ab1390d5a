//! Many files in one run: finding them, and working on all cores with results in a stable order.

use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;
use rfexpo::Diagnostic;
use std::path::{Path, PathBuf};

/// Results are printed after this many files, so memory does not grow with the batch.
const CHUNK: usize = 256;

/// A file to work on.
pub struct Job {
    pub path: PathBuf,
    /// Its path below the folder that was named; or its name, if it was named itself.
    pub relative: PathBuf,
    pub found_in_folder: bool,
}

/// The named files, and in the named folders those with one of `endings`, in order of name.
pub fn find(inputs: &[PathBuf], endings: &[&str]) -> Result<Vec<Job>, Diagnostic> {
    let mut jobs = Vec::new();
    for input in inputs {
        if !input.is_dir() {
            let relative = input.file_name().unwrap_or_default().into();
            jobs.push(Job { path: input.clone(), relative, found_in_folder: false });
            continue;
        }
        let before = jobs.len();
        // Hidden files, and the lock files of Office, are no input.
        let visible = |entry: &walkdir::DirEntry| {
            entry.depth() == 0 || !entry.file_name().to_string_lossy().starts_with(['.', '~'])
        };
        for entry in walkdir::WalkDir::new(input).sort_by_file_name().into_iter().filter_entry(visible) {
            let entry = entry
                .map_err(|error| Diagnostic::error("unreadable", format!("cannot read a folder: {error}")))?;
            if has_ending(entry.path(), endings) && entry.path().is_file() {
                let relative = entry.path().strip_prefix(input).unwrap_or(entry.path()).to_owned();
                jobs.push(Job { path: entry.into_path(), relative, found_in_folder: true });
            }
        }
        if jobs.len() == before {
            let error = Diagnostic::error("unreadable", format!("{} holds no input", input.display()));
            return Err(error.with_hint(format!("its files must end in .{}", endings.join(", ."))));
        }
    }
    Ok(jobs)
}

pub fn has_ending(path: &Path, endings: &[&str]) -> bool {
    path.extension().is_some_and(|ending| endings.iter().any(|wanted| ending.eq_ignore_ascii_case(wanted)))
}

/// Runs `work` on every job, and hands the results to `finish` in the jobs' order.
pub fn run<J: Sync, T: Send>(
    jobs: &[J],
    work: impl Fn(&J) -> T + Sync,
    mut finish: impl FnMut(&J, T) -> Result<(), Diagnostic>,
) -> Result<(), Diagnostic> {
    if let [only] = jobs {
        return finish(only, work(only));
    }
    // The bar draws on a terminal only.
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len}, {eta} left")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let progress = ProgressBar::new(jobs.len() as u64).with_style(style);
    for chunk in jobs.chunks(CHUNK) {
        let results: Vec<T> =
            chunk.par_iter().with_max_len(1).map(&work).inspect(|_| progress.inc(1)).collect();
        progress.suspend(|| chunk.iter().zip(results).try_for_each(|(job, result)| finish(job, result)))?;
    }
    progress.finish_and_clear();
    Ok(())
}

//! From a path on the command line to an evaluation, or to a report for review.

use chrono::Datelike;
use rfexpo::{Diagnostic, Error, Evaluation, Loader, Original};
use std::io::Read;
use std::path::Path;

/// Enough to let the library refuse an input that is too large.
const MOST_STDIN_BYTES: u64 = 129 << 20;

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn read_stdin() -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::new();
    let read = std::io::stdin().lock().take(MOST_STDIN_BYTES).read_to_end(&mut bytes);
    read.map(|_| bytes)
        .map_err(|error| Diagnostic::error("unreadable", format!("cannot read standard input: {error}")))
}

/// Has `loader` date an undated report by `SOURCE_DATE_EPOCH`, or else today.
pub fn dated(loader: Loader) -> Result<Loader, Diagnostic> {
    let date = match std::env::var("SOURCE_DATE_EPOCH").ok().filter(|seconds| !seconds.is_empty()) {
        None => chrono::Local::now().date_naive(),
        Some(seconds) => {
            let time =
                seconds.trim().parse().ok().and_then(|seconds| chrono::DateTime::from_timestamp(seconds, 0));
            let error = || {
                Diagnostic::error("bad-value", format!("SOURCE_DATE_EPOCH is `{seconds}`"))
                    .with_hint("set it to whole seconds since 1970")
            };
            time.ok_or_else(error)?.date_naive()
        }
    };
    Ok(loader.with_default_date(date.year(), date.month(), date.day()))
}

pub fn loader(rules: &[String]) -> Result<Loader, Diagnostic> {
    let loader = dated(Loader::new())?;
    Ok(if rules.is_empty() { loader } else { loader.with_rules(&rules.join(",")) })
}

pub fn evaluate(loader: &Loader, path: &Path) -> Result<Evaluation, Error> {
    rfexpo::assess(if is_stdin(path) {
        loader.load_bytes("stdin", &read_stdin()?)?
    } else {
        loader.load(path)?
    })
}

pub fn original(path: &Path) -> Result<Original, Error> {
    if is_stdin(path) { Original::from_bytes("stdin", &read_stdin()?) } else { Original::open(path) }
}

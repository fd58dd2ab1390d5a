//! An existing report, opened for review.

use crate::assess::{Evaluation, assess};
use crate::diagnostic::{Diagnostic, Error};
use crate::input::{self, Loader, parsed};
use crate::review::read::{self, Document};
use crate::review::{Review, Supplied};
use crate::units::parse;
use serde_json::Value;
use std::path::Path;

#[derive(Debug)]
enum Content {
    /// A report, with the evaluation of the inputs that are attached to it.
    Report(Document, Option<Box<Evaluation>>),
    /// Results of ours, from a device file or from their JSON.
    Results(Value),
}

/// A report that someone wrote, as PDF, Word, HTML, Markdown or text; or an earlier device file or JSON of ours.
#[derive(Debug)]
pub struct Original {
    name: String,
    content: Content,
    supplied: Supplied,
}

impl Original {
    /// Reads the file at `path`.
    ///
    /// # Errors
    /// The file cannot be read, or is a scanned, encrypted or damaged PDF.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let bytes = input::read_limited(path, read::MAX_BYTES)?;
        Self::read(&path.display().to_string(), &bytes, |bytes| Loader::new().load_bytes(path, bytes))
    }

    /// Reads `bytes` as a file called `name`. No other file is opened.
    ///
    /// # Errors
    /// As for [`Original::open`].
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Self, Error> {
        Self::read(name, bytes, |bytes| Loader::load_bundle(vec![(name.to_owned(), bytes.to_vec())]))
    }

    fn read(
        name: &str,
        bytes: &[u8],
        load: impl FnOnce(&[u8]) -> Result<input::Device, Error>,
    ) -> Result<Self, Error> {
        let content = match read::binary(name, bytes) {
            Some(document) => {
                let (document, attached) = (document?, read::attached_inputs(bytes));
                let source = (!attached.is_empty())
                    .then(|| Loader::load_bundle(attached).and_then(assess).ok())
                    .flatten();
                Content::Report(document, source.map(Box::new))
            }
            None => {
                let (source, _) = input::decode(Path::new(name), bytes)?;
                let results = || {
                    serde_json::from_str::<Value>(&source.text)
                        .ok()
                        .filter(|json| json["assessments"].is_array())
                };
                match Path::new(name).extension().map(|ending| ending.to_ascii_lowercase()) {
                    Some(ending) if ending == "json" || ending == "yaml" || ending == "yml" => {
                        Content::Results(match results() {
                            Some(results) => results,
                            None => serde_json::to_value(assess(load(bytes)?)?.view()).unwrap_or_default(),
                        })
                    }
                    _ => Content::Report(read::textual(name, &source.text)?, None),
                }
            }
        };
        Ok(Self { name: name.to_owned(), content, supplied: Supplied::default() })
    }

    /// Supplies the distance, such as `20 cm`, for results that are given none.
    ///
    /// # Errors
    /// `text` is not a distance.
    pub fn with_distance(mut self, text: &str) -> Result<Self, Error> {
        self.supplied.distance = Some(parsed(text, parse::distance)?);
        Ok(self)
    }

    /// Supplies the antenna gain, such as `2 dBi`, for results that are given none.
    ///
    /// # Errors
    /// `text` is not a gain.
    pub fn with_gain(mut self, text: &str) -> Result<Self, Error> {
        self.supplied.gain = Some(parsed(text, parse::gain)?);
        Ok(self)
    }

    /// Supplies the frequency or range, such as `2402-2480 MHz`, for results that are given none.
    ///
    /// # Errors
    /// `text` is not a frequency.
    pub fn with_frequency(mut self, text: &str) -> Result<Self, Error> {
        self.supplied.bands = parsed(text, parse::bands)?;
        Ok(self)
    }
}

/// Recomputes a report from its own figures. One with its source attached is compared with that too.
///
/// # Errors
/// `original` is a measured SAR report, or is no report but a device file.
pub fn audit(original: &Original) -> Result<Review, Error> {
    match &original.content {
        Content::Report(document, source) => {
            Ok(Review::audit(&original.name, document, &original.supplied, source.as_deref())?)
        }
        Content::Results(_) => {
            let error = Diagnostic::error("wrong-file", format!("{} is not a report", original.name));
            Err(error.with_hint("use `check` on a device file, or `diff` to compare two").into())
        }
    }
}

/// Compares the figures of `original` with those of `evaluation`.
///
/// # Errors
/// `original` is a measured SAR report.
pub fn diff(evaluation: &Evaluation, original: &Original) -> Result<Review, Error> {
    Ok(match &original.content {
        Content::Report(document, _) => Review::diff(&original.name, document, evaluation)?,
        Content::Results(earlier) => Review::revision(&original.name, earlier, evaluation),
    })
}

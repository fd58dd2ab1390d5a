//! RF exposure evaluation reports from a lab's YAML, and checks of reports that others wrote.
//!
//! Data moves one way: [`load`] reads a [`Device`], [`assess`] gives its [`Evaluation`], and
//! [`render`] writes that as a file.
//!
//! ```
//! let device = rfexpo::load("fixtures/as-filed/erp-threshold.yaml")?;
//! let evaluation = rfexpo::assess(device)?;
//! assert!(evaluation.passes());
//!
//! let pdf = rfexpo::render(&evaluation, rfexpo::Format::Pdf)?;
//! assert!(pdf.starts_with(b"%PDF"));
//!
//! // Our own report agrees with itself, and with its input.
//! let original = rfexpo::Original::from_bytes("report.pdf", &pdf)?;
//! assert!(rfexpo::audit(&original)?.agrees());
//! assert!(rfexpo::diff(&evaluation, &original)?.agrees());
//! # Ok::<(), rfexpo::Error>(())
//! ```
//!
//! [`audit`] recomputes an [`Original`] from its own figures, and [`diff`] compares one with an
//! evaluation. [`Loader`] and [`Report`] are `load` and `render` with settings. Results in detail are
//! JSON, from [`Evaluation::to_json`] and [`Review::to_json`]. A [`Draft`] edits a device file and keeps its comments.
//!
//! With `default-features = false`, neither the command nor its server is compiled.

#![warn(missing_docs)]

mod assess;
mod bands;
mod diagnostic;
mod distinct;
mod draft;
mod input;
mod markup;
mod notation;
mod original;
mod output;
mod render;
mod report;
mod review;
mod rules;
mod stationery;
mod tables;
#[cfg(test)]
mod testing;
mod text_table;
mod units;
mod validation;
mod word_template;

pub use assess::{Evaluation, WhatIf, assess};
pub use diagnostic::{Diagnostic, Error, Place, Severity};
pub use draft::Draft;
pub use input::{Device, Loader, device_schema, is_companion_file, lab_schema, load};
pub use original::{Original, audit, diff};
pub use output::{Format, Rendered, Report, render};
pub use report::Templates;
pub use review::Review;
pub use validation::{Validation, selftest};
pub use word_template::starter_word_template;

/// The name of each market, with the id of the rule set that a new filing there takes. The default comes first.
pub fn markets() -> impl Iterator<Item = (&'static str, &'static str)> {
    rules::markets().filter_map(|market| {
        let mut own = rules::RULE_SETS.into_iter().filter(|rules| rules.market == market);
        Some((market.name, own.find(|rules| rules.last_day.is_none())?.id))
    })
}

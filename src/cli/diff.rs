//! `rfexpo diff`

use super::{Outcome, Status, files, source, terminal};
use rfexpo::Review;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  rfexpo diff device.yaml filed.pdf --html changes.html\n  rfexpo diff device.yaml earlier.yaml"
)]
pub struct Arguments {
    /// A device file, or - for standard input
    input: PathBuf,
    /// A report as PDF, DOCX, HTML, Markdown or text; or an earlier device file, or its JSON
    original: PathBuf,
    /// Print every figure as JSON
    #[arg(long)]
    json: bool,
    /// Write a page with the original's lines beside our figures
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let evaluation = source::evaluate(&source::loader(&[])?, &arguments.input)?;
    let review = rfexpo::diff(&evaluation, &source::original(&arguments.original)?)?;
    if let Some(path) = &arguments.html {
        files::refuse_to_overwrite(path, evaluation.device().files().chain([&*arguments.original]))?;
        files::write_all(&[(path.clone(), Review::html_page(std::slice::from_ref(&review)).into_bytes())])?;
    }
    terminal::print(&if arguments.json { review.to_json() } else { review.summary() })?;
    Ok(Status::of_review(&review, &arguments.original))
}

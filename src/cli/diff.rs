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
    /// Write a web page with the faults, and the original with our marks on it
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Write the original PDF with each figure highlighted, and a comment on each fault
    #[arg(long, value_name = "FILE")]
    pdf: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let evaluation = source::evaluate(&source::loader(&[])?, &arguments.input)?;
    let review = rfexpo::diff(&evaluation, &source::original(&arguments.original)?)?;
    files::refuse_shared([&arguments.html, &arguments.pdf])?;
    for path in arguments.html.iter().chain(&arguments.pdf) {
        files::refuse_to_overwrite(path, evaluation.device().files().chain([&*arguments.original]))?;
    }
    let page = |path| (path, Review::html_page(std::slice::from_ref(&review)).into_bytes());
    let marked =
        arguments.pdf.clone().map(|path| review.marked_pdf().map(|bytes| (path, bytes))).transpose()?;
    files::write_all(&arguments.html.clone().map(page).into_iter().chain(marked).collect::<Vec<_>>())?;
    terminal::print(&if arguments.json { review.to_json() } else { review.summary() })?;
    Ok(Status::of_review(&review, &arguments.original))
}

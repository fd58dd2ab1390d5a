//! `rfexpo selftest`

use super::{Outcome, Status, files, terminal};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  rfexpo selftest -o validation.md")]
pub struct Arguments {
    /// Write the record to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Give the record as JSON, not Markdown
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let validation = rfexpo::selftest();
    let record = if arguments.json { validation.to_json() } else { validation.to_markdown() };
    match &arguments.output {
        Some(path) => files::write_all(&[(path.clone(), record.into_bytes())])?,
        None => terminal::print(&record)?,
    }
    Ok(if validation.passes() { Status::Pass } else { Status::Fail })
}

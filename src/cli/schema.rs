//! `rfexpo schema`

use super::{Outcome, Status, terminal};

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  rfexpo schema > rfexpo.schema.json\n\nThen start a device file with:\n  # yaml-language-server: $schema=rfexpo.schema.json"
)]
pub struct Arguments {
    /// Print the schema of a lab file
    #[arg(long)]
    lab: bool,
}

pub fn run(arguments: &Arguments) -> Outcome {
    terminal::print(&if arguments.lab { rfexpo::lab_schema() } else { rfexpo::device_schema() })?;
    Ok(Status::Pass)
}

//! `rfexpo completions`

use super::{Outcome, Status, terminal};
use clap::CommandFactory;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  rfexpo completions bash >> ~/.bashrc\n  rfexpo completions powershell >> $PROFILE"
)]
pub struct Arguments {
    shell: clap_complete::Shell,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut super::Arguments::command(), "rfexpo", &mut script);
    terminal::print(&String::from_utf8_lossy(&script))?;
    Ok(Status::Pass)
}

//! The `rfexpo` command.

mod cli;
mod preview;

fn main() -> std::process::ExitCode {
    cli::run()
}

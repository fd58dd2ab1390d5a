//! The `rfexpo` command.

mod cli;
#[cfg(feature = "serve")]
mod preview;

fn main() -> std::process::ExitCode {
    cli::run()
}

//! `rfexpo serve`

use super::{Outcome, Status, files, source, terminal};
use crate::preview::{Folder, Host, Server};
use std::path::PathBuf;

#[derive(clap::Args, Default)]
#[command(
    after_help = "Examples:\n  rfexpo serve\n  rfexpo serve device.yaml --port 8080 --templates wording"
)]
pub struct Arguments {
    /// A device file. Without one, a form writes it in the current folder
    input: Option<PathBuf>,
    /// The port on 127.0.0.1 [default: any free one]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Use these rule sets, such as fcc-d04,ised-6:mpe, in place of the file's
    #[arg(long, value_name = "SET")]
    rules: Vec<String>,
    /// A folder of templates that replace the built-in ones of the same name
    #[arg(long, value_name = "DIR")]
    templates: Option<PathBuf>,
}

impl Arguments {
    pub fn for_file(input: Option<PathBuf>) -> Self {
        Self { input, ..Self::default() }
    }
}

pub fn run(arguments: Arguments) -> Outcome {
    run_and_announce(arguments, |_| terminal::tell("Open this address in a browser. Press Ctrl+C to stop."))
}

/// `announce` gets the address, once it is printed.
pub fn run_and_announce(arguments: Arguments, announce: impl FnOnce(String)) -> Outcome {
    let host = Host { dated: source::dated, write: |path, bytes| files::write_all(&[(path, bytes)]) };
    let workspace =
        Folder::open(host, source::loader(&arguments.rules)?, arguments.input, arguments.templates)?;
    let server = Server::bind(arguments.port.unwrap_or(0))?;
    terminal::print(&format!("{}\n", server.url()))?;
    announce(server.url());
    server.run(workspace)?;
    Ok(Status::Pass)
}

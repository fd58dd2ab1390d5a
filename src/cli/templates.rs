//! `rfexpo templates`

use super::{Outcome, Status, files, terminal};
use rfexpo::Templates;
use std::path::PathBuf;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Copy the built-in templates into a folder, to edit and use with --templates
    #[command(
        after_help = "Example:\n  rfexpo templates export wording\n  rfexpo build device.yaml --templates wording"
    )]
    Export {
        /// The folder to write to. No file in it is replaced
        dir: PathBuf,
    },
}

pub fn run(Command::Export { dir }: &Command) -> Outcome {
    let templates: Vec<_> =
        Templates::built_in_files().map(|(name, text)| (dir.join(name), text.as_bytes().to_vec())).collect();
    templates.iter().try_for_each(|(path, _)| files::refuse_existing(path))?;
    files::write_all(&templates)?;
    let (count, dir) = (templates.len(), dir.display());
    terminal::print(&format!(
        "Wrote {count} templates to {dir}. Delete those that you leave unchanged, so that they get later corrections.\n"
    ))?;
    Ok(Status::Pass)
}

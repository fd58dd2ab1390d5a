//! `rfexpo init`

use super::{Outcome, Status, files, source, terminal};
use clap::ValueEnum;
use std::path::PathBuf;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Kind {
    /// Used within 20 cm of the body
    Portable,
    /// Kept 20 cm or more from people
    Mobile,
    /// Several radios, some on together
    MultiRadio,
    /// A lab's letterhead, shared by its reports
    Lab,
}

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  rfexpo init\n  rfexpo init earbuds.yaml --kind portable\n  rfexpo init --kind lab"
)]
pub struct Arguments {
    /// The file to write, or - for standard output [default: device.yaml, or lab.yaml]
    file: Option<PathBuf>,
    /// What the starter describes [default: mobile]
    #[arg(long)]
    kind: Option<Kind>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    // `rfexpo init portable` means the kind, not a file without an ending.
    let named = arguments.file.as_ref().and_then(|file| Kind::from_str(file.to_str()?, true).ok());
    let kind = arguments.kind.or(named).unwrap_or(Kind::Mobile);
    let starter = match kind {
        Kind::Portable => include_str!("starters/portable.yaml"),
        Kind::Mobile => include_str!("starters/mobile.yaml"),
        Kind::MultiRadio => include_str!("starters/multi-radio.yaml"),
        Kind::Lab => include_str!("starters/lab.yaml"),
    };
    let default = if kind == Kind::Lab { "lab.yaml" } else { "device.yaml" };
    let path = match arguments.file.as_ref().filter(|_| named.is_none()) {
        Some(file) if source::is_stdin(file) => return Ok(terminal::print(starter).map(|()| Status::Pass)?),
        Some(folder) if folder.is_dir() => folder.join(default),
        Some(file) => file.clone(),
        None => default.into(),
    };
    files::refuse_existing(&path)?;
    files::write_all(&[(path.clone(), starter.into())])?;
    let name = path.display();
    terminal::print(&match kind {
        Kind::Lab => format!("Wrote {name}. Edit it, and name it in each device file as `lab: {name}`.\n"),
        _ => format!("Wrote {name}. Edit it, then run: rfexpo build {name}\n"),
    })?;
    Ok(Status::Pass)
}

//! `rfexpo init`

use super::{Outcome, Status, files, source, terminal};
use clap::ValueEnum;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Kind {
    /// Used within 20 cm of the body
    Portable,
    /// Kept 20 cm or more from people
    Mobile,
    /// Several radios, some on together
    MultiRadio,
    /// A wireless charger, with its measured fields
    Charger,
    /// An earth station, or another reflector antenna
    Dish,
    /// A lab's letterhead, shared by its reports. With a FILE that ends in .docx, a Word template
    Lab,
}

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  rfexpo init\n  rfexpo init earbuds.yaml --kind portable\n  rfexpo init --kind lab\n  rfexpo init letterhead.docx --kind lab"
)]
pub struct Arguments {
    /// The file to write, or - for standard output [default: device.yaml, or lab.yaml]
    file: Option<PathBuf>,
    /// What the starter describes [default: mobile]
    #[arg(long)]
    kind: Option<Kind>,
}

fn write_word_template(path: &Path, kind: Option<Kind>) -> Outcome {
    let name = path.display();
    if kind.is_some_and(|kind| kind != Kind::Lab) {
        let error =
            rfexpo::Diagnostic::error("usage", format!("{name} is a Word file, and a device file is YAML"));
        return Err(error.with_hint("name a .yaml file, or use --kind lab for a Word template").into());
    }
    files::refuse_existing(path)?;
    files::write_all(&[(path.to_owned(), rfexpo::starter_word_template()?)])?;
    terminal::print(&format!(
        "Wrote {name}. Edit it in Word, and name it in the lab file as `word_template: {name}`.\n"
    ))?;
    Ok(Status::Pass)
}

pub fn run(arguments: &Arguments) -> Outcome {
    let is_word = |file: &&Path| file.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("docx"));
    if let Some(path) = arguments.file.as_deref().filter(is_word) {
        return write_word_template(path, arguments.kind);
    }
    // `rfexpo init portable` means the kind, not a file without an ending.
    let named = arguments.file.as_ref().and_then(|file| Kind::from_str(file.to_str()?, true).ok());
    let kind = arguments.kind.or(named).unwrap_or(Kind::Mobile);
    let starter = match kind {
        Kind::Portable => include_str!("starters/portable.yaml"),
        Kind::Mobile => include_str!("starters/mobile.yaml"),
        Kind::MultiRadio => include_str!("starters/multi-radio.yaml"),
        Kind::Charger => include_str!("starters/charger.yaml"),
        Kind::Dish => include_str!("starters/dish.yaml"),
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

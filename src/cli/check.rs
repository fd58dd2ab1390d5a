//! `rfexpo check`

use super::{Outcome, Status, source, terminal};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  rfexpo check device.yaml --explain\n  rfexpo check device.yaml --rules ised-6,eu-1999 --json"
)]
pub struct Arguments {
    /// A device file, or - for standard input
    input: PathBuf,
    /// Print every value as JSON
    #[arg(long)]
    json: bool,
    /// Print each step with its numbers and citation
    #[arg(long)]
    explain: bool,
    /// Use these rule sets, such as fcc-d04,ised-6:mpe, in place of the file's
    #[arg(long, value_name = "SET")]
    rules: Vec<String>,
    /// Exit with 1 on a warning
    #[arg(long)]
    strict: bool,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let evaluation = source::evaluate(&source::loader(&arguments.rules)?, &arguments.input)?;
    terminal::report(evaluation.findings());
    terminal::print(&match (arguments.json, arguments.explain) {
        (true, _) => evaluation.to_json(),
        (false, true) => evaluation.explanation(),
        (false, false) => evaluation.summary(),
    })?;
    Ok(Status::of(&evaluation, evaluation.findings(), arguments.strict))
}

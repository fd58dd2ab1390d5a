//! `rfexpo audit`

use super::batch::{self, Job};
use super::{Outcome, Status, files, source, terminal};
use rfexpo::{Diagnostic, Error, Original, Review};
use serde_json::json;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  rfexpo audit filed.pdf --html review.html\n  rfexpo audit filed.pdf --distance \"20 cm\" --emit device.yaml\n  rfexpo audit archive --json"
)]
pub struct Arguments {
    /// Reports as PDF, DOCX, HTML, Markdown or text; folders of them; or - for standard input
    #[arg(required = true)]
    original: Vec<PathBuf>,
    /// Print every figure as JSON
    #[arg(long)]
    json: bool,
    /// Write a page with each original's lines beside our figures
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Write a draft device file from the inputs of one report
    #[arg(long, value_name = "FILE")]
    emit: Option<PathBuf>,
    /// The distance, where a report omits it, such as "20 cm"
    #[arg(long)]
    distance: Option<String>,
    /// The antenna gain, where a report omits it, such as "2 dBi"
    #[arg(long, allow_hyphen_values = true)]
    gain: Option<String>,
    /// The frequency or range, where a report omits it, such as "2402-2480 MHz"
    #[arg(long)]
    frequency: Option<String>,
}

impl Arguments {
    fn supply(&self, original: Original) -> Result<Original, Error> {
        type Setter = fn(Original, &str) -> Result<Original, Error>;
        let inputs: [(&Option<String>, Setter); 3] = [
            (&self.distance, Original::with_distance),
            (&self.gain, Original::with_gain),
            (&self.frequency, Original::with_frequency),
        ];
        inputs
            .iter()
            .filter_map(|(text, set)| Some((text.as_ref()?, set)))
            .try_fold(original, |original, (text, set)| set(original, text))
    }

    /// Usage that is wrong is refused before any report is read.
    fn check(&self, jobs: &[Job]) -> Result<(), Error> {
        self.supply(Original::from_bytes("", b"")?)?;
        self.html
            .iter()
            .try_for_each(|path| files::refuse_to_overwrite(path, jobs.iter().map(|job| &job.path)))?;
        if self.emit.is_some() && (jobs.len() > 1 || self.emit == self.html) {
            return Err(Diagnostic::error("usage", "--emit takes one report, and a file of its own")
                .with_hint("audit each report by itself")
                .into());
        }
        Ok(self.emit.iter().try_for_each(|path| files::refuse_existing(path))?)
    }
}

pub fn run(arguments: &Arguments) -> Outcome {
    let jobs = batch::find(&arguments.original, &["pdf", "docx", "html", "htm", "md", "txt"])?;
    arguments.check(&jobs)?;
    let (mut counts, mut kept, mut separator) = ([0; 3], Vec::new(), "");
    if arguments.json {
        terminal::print("{\"reports\": [\n")?;
    }
    let audit = |job: &Job| rfexpo::audit(&arguments.supply(source::original(&job.path)?)?);
    batch::run(&jobs, audit, |job, outcome: Result<Review, Error>| {
        let text = match &outcome {
            Ok(review) if arguments.json => review.to_json(),
            Ok(review) => review.summary(),
            Err(error) if arguments.json => json!({"file": job.path.display().to_string(), "agrees": false, "complete": false, "figures": [], "findings": error.diagnostics}).to_string() + "\n",
            Err(_) if jobs.len() > 1 => format!("{}\n\nUNUSABLE\n", job.path.display()),
            Err(_) => String::new(),
        };
        terminal::print(&format!(
            "{}{text}",
            std::mem::replace(&mut separator, if arguments.json { "," } else { "\n" })
        ))?;
        let status = outcome
            .as_ref()
            .map(|review| Status::of_review(review, &job.path))
            .inspect_err(|error| terminal::report(&error.diagnostics));
        counts[status.unwrap_or(Status::Unusable) as usize] += 1;
        kept.extend(outcome.ok().filter(|_| arguments.html.is_some() || arguments.emit.is_some()));
        Ok(())
    })?;
    let [agree, differ, unusable] = counts;
    if arguments.json {
        terminal::print(&format!(
            "], \"summary\": {}}}\n",
            json!({"agree": agree, "differ": differ, "unusable": unusable})
        ))?;
    } else if jobs.len() > 1 {
        terminal::print(&format!(
            "\n{agree} agree, {differ} have faults, {unusable} could not be checked\n"
        ))?;
    }
    let page = arguments
        .html
        .clone()
        .filter(|_| !kept.is_empty())
        .map(|path| (path, Review::html_page(&kept).into_bytes()));
    let draft = arguments
        .emit
        .clone()
        .zip(kept.first().filter(|review| review.checked() > 0).and_then(Review::draft))
        .map(|(path, draft)| (path, draft.into()));
    files::write_all(&page.into_iter().chain(draft).collect::<Vec<_>>())?;
    Ok(if unusable > 0 {
        Status::Unusable
    } else if differ > 0 {
        Status::Fail
    } else {
        Status::Pass
    })
}

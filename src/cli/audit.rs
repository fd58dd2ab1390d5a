//! `rfexpo audit`

use super::batch::{self, Job};
use super::{Outcome, Status, files, source, terminal};
use rfexpo::{Diagnostic, Error, Original, Review};
use serde_json::json;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  rfexpo audit filed.pdf --pdf marked.pdf --html review.html\n  rfexpo audit filed.pdf --distance \"20 cm\" --emit device.yaml\n  rfexpo audit archive --json"
)]
pub struct Arguments {
    /// Reports as PDF, DOCX, HTML, Markdown or text; folders of them; or - for standard input
    #[arg(required = true)]
    original: Vec<PathBuf>,
    /// Print every figure as JSON
    #[arg(long)]
    json: bool,
    /// Write a web page with the faults, and each original with our marks on it
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Write the original PDF with each figure highlighted, and a comment on each fault
    #[arg(long, value_name = "FILE")]
    pdf: Option<PathBuf>,
    /// Exit with 1 unless every figure was checked and every page read
    #[arg(long)]
    strict: bool,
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
        for path in self.html.iter().chain(&self.pdf) {
            files::refuse_to_overwrite(path, jobs.iter().map(|job| &job.path))?;
        }
        let mut single = [("--emit", &self.emit), ("--pdf", &self.pdf)].into_iter();
        if let Some((flag, _)) = single.find(|(_, path)| path.is_some() && jobs.len() > 1) {
            let error = Diagnostic::error("usage", format!("{flag} takes one report"));
            return Err(error.with_hint("audit each report by itself").into());
        }
        files::refuse_shared([&self.html, &self.pdf, &self.emit])?;
        Ok(self.emit.iter().try_for_each(|path| files::refuse_existing(path))?)
    }

    fn write_files(&self, reviews: &[Review]) -> Result<(), Error> {
        let Some(first) = reviews.first() else { return Ok(()) };
        let page = self.html.clone().map(|path| (path, Review::html_page(reviews).into_bytes()));
        let marked =
            self.pdf.clone().map(|path| first.marked_pdf().map(|bytes| (path, bytes))).transpose()?;
        let draft = first.draft().filter(|_| first.checked() > 0).map(Vec::from);
        Ok(files::write_all(
            &[page, marked, self.emit.clone().zip(draft)].into_iter().flatten().collect::<Vec<_>>(),
        )?)
    }
}

/// What follows the last report. `incomplete` of those that agree have something unread.
fn closing([agree, differ, unusable]: [usize; 3], incomplete: usize, as_json: bool) -> String {
    let unread =
        if incomplete > 0 { format!(" ({incomplete} only as far as checked)") } else { String::new() };
    match agree + differ + unusable {
        _ if as_json => {
            format!("], \"summary\": {}}}\n", json!({"agree": agree, "differ": differ, "unusable": unusable}))
        }
        0 | 1 => String::new(),
        _ => format!("\n{agree} agree{unread}, {differ} have faults, {unusable} could not be checked\n"),
    }
}

pub fn run(arguments: &Arguments) -> Outcome {
    let jobs = batch::find(&arguments.original, &["pdf", "docx", "html", "htm", "md", "txt"])?;
    arguments.check(&jobs)?;
    let (mut counts, mut kept, mut separator) = ([0; 3], Vec::new(), "");
    let (mut incomplete, keeps) =
        (0, arguments.html.is_some() || arguments.pdf.is_some() || arguments.emit.is_some());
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
        incomplete += usize::from(outcome.as_ref().is_ok_and(|review| review.agrees() && !review.complete()));
        kept.extend(outcome.ok().filter(|_| keeps));
        Ok(())
    })?;
    terminal::print(&closing(counts, incomplete, arguments.json))?;
    let [_, differ, unusable] = counts;
    arguments.write_files(&kept)?;
    Ok(if unusable > 0 {
        Status::Unusable
    } else if differ > 0 || arguments.strict && incomplete > 0 {
        Status::Fail
    } else {
        Status::Pass
    })
}

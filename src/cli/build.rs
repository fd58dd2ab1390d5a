//! `rfexpo build`

use super::batch::{self, Job};
use super::{Outcome, Status, files, source, terminal};
use rfexpo::{Diagnostic, Error, Evaluation, Format, Loader, Report, Templates};
use serde_json::json;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  rfexpo build device.yaml\n  rfexpo build archive -o reports --format pdf,docx --rules ised-6"
)]
pub struct Arguments {
    /// Device files, folders of them, or - for standard input
    #[arg(required = true)]
    input: Vec<PathBuf>,
    /// The folder to write to
    #[arg(short, long, value_name = "DIR", default_value = "out")]
    output: PathBuf,
    /// Any of pdf, html, md, docx and json
    #[arg(long, value_delimiter = ',', default_value = "pdf,html,md", value_parser = format)]
    format: Vec<Format>,
    /// Use these rule sets, such as fcc-d04,ised-6:mpe, in place of each file's
    #[arg(long, value_name = "SET")]
    rules: Vec<String>,
    /// A folder of templates that replace the built-in ones of the same name
    #[arg(long, value_name = "DIR")]
    templates: Option<PathBuf>,
    /// Write one document for each market, as STEM.MARKET.EXT
    #[arg(long)]
    per_market: bool,
    /// Exit with 1 on a warning
    #[arg(long)]
    strict: bool,
    /// Print the summary as JSON
    #[arg(long)]
    json: bool,
}

fn format(name: &str) -> Result<Format, &'static str> {
    Format::from_extension(name.trim()).ok_or("use pdf, html, md, docx or json")
}

struct Built {
    status: Status,
    passes: Option<bool>,
    outputs: Vec<PathBuf>,
    diagnostics: Vec<Diagnostic>,
}

struct Builder<'a> {
    arguments: &'a Arguments,
    loader: Loader,
    templates: Templates,
    jobs: &'a [Job],
    /// The inputs that would write to each output, without regard to letter case.
    claims: HashMap<String, Vec<&'a Path>>,
}

fn claim(job: &Job) -> String {
    job.relative.with_extension("").to_string_lossy().to_lowercase()
}

impl Builder<'_> {
    fn build(&self, job: &Job) -> Result<Built, Error> {
        if let Some(other) =
            self.claims.get(&claim(job)).and_then(|inputs| inputs.iter().find(|&&input| input != job.path))
        {
            let message =
                format!("{} and {} would write the same report", job.path.display(), other.display());
            return Err(Diagnostic::error("overwrite", message)
                .with_hint("rename one, or build them into different folders")
                .into());
        }
        let evaluation = source::evaluate(&self.loader, &job.path)?;
        let markets = if self.arguments.per_market { evaluation.per_market()? } else { Vec::new() };
        let mut filings: Vec<_> = markets.iter().map(|(code, filing)| (format!("{code}."), filing)).collect();
        filings.extend(markets.is_empty().then(|| (String::new(), &evaluation)));
        let name = if source::is_stdin(&job.path) { Path::new("stdin") } else { &job.relative };
        let (mut diagnostics, mut written) = (evaluation.findings().to_vec(), Vec::new());
        for (market, filing) in &filings {
            let report = Report::new(filing, &self.templates)?;
            for &format in &self.arguments.format {
                let path = self
                    .arguments
                    .output
                    .join(name)
                    .with_extension(format!("{market}{}", format.extension()));
                if written.iter().all(|(earlier, _)| *earlier != path) {
                    self.protect_inputs(&path, format, filing)?;
                    let rendered = report.render(format)?;
                    diagnostics.extend(rendered.warnings);
                    written.push((path, rendered.bytes));
                }
            }
        }
        files::write_all(&written)?;
        let worst =
            filings.iter().map(|&(_, filing)| filing).find(|filing| !filing.passes()).unwrap_or(&evaluation);
        Ok(Built {
            status: Status::of(worst, &diagnostics, self.arguments.strict),
            passes: Some(worst.passes()),
            outputs: written.into_iter().map(|(path, _)| path).collect(),
            diagnostics,
        })
    }

    fn protect_inputs(&self, path: &Path, format: Format, evaluation: &Evaluation) -> Result<(), Error> {
        // Of the batch's other inputs, only a JSON file can have the name of an output.
        let others = self
            .jobs
            .iter()
            .filter(|other| format == Format::Json && other.path.file_name() == path.file_name());
        files::refuse_to_overwrite(
            path,
            evaluation.device().files().chain(others.map(|other| &*other.path)),
        )?;
        Ok(files::refuse_to_overwrite(path, self.templates.files())?)
    }
}

pub fn run(arguments: &Arguments) -> Outcome {
    let mut jobs = batch::find(&arguments.input, &["yaml", "yml", "json"])?;
    let (found, mut seen) = (jobs.len(), std::collections::HashSet::new());
    jobs.retain(|job| {
        seen.insert(job.path.clone())
            && (found == 1 && !job.found_in_folder || !rfexpo::is_companion_file(&job.path))
    });
    if jobs.is_empty() {
        return Err(Diagnostic::error("unreadable", "none of these files describes a device")
            .with_hint("a device file has `device` and `radios`")
            .into());
    }
    let mut claims: HashMap<String, Vec<&Path>> = HashMap::new();
    jobs.iter().for_each(|job| claims.entry(claim(job)).or_default().push(&job.path));
    let templates = arguments.templates.as_ref().map_or_else(Templates::built_in, Templates::from_folder)?;
    let builder =
        Builder { arguments, loader: source::loader(&arguments.rules)?, templates, jobs: &jobs, claims };
    let failed = |error: Error| Built {
        status: Status::Unusable,
        passes: None,
        outputs: Vec::new(),
        diagnostics: error.diagnostics,
    };
    let (mut worst, mut counts, mut records) = (Status::Pass, [0; 3], Vec::new());
    batch::run(
        &jobs,
        |job| builder.build(job).unwrap_or_else(failed),
        |job, built| {
            terminal::report(&built.diagnostics);
            worst = worst.max(built.status);
            counts[built.status as usize] += 1;
            let outputs: Vec<String> = built.outputs.iter().map(|path| path.display().to_string()).collect();
            let input = job.path.display().to_string();
            if arguments.json {
                let record = json!({"file": input, "exit_code": built.status as u8, "pass": built.passes, "outputs": outputs, "findings": built.diagnostics});
                records.push(record.to_string());
                return Ok(());
            }
            terminal::print(&match (built.passes, built.status) {
                (None, _) if jobs.len() == 1 => String::new(),
                (None, _) => format!("{input}: unusable, nothing written\n"),
                (Some(false), _) => format!("{input}: DOES NOT PASS -> {}\n", outputs.join(", ")),
                (Some(true), Status::Pass) => format!("{input}: pass -> {}\n", outputs.join(", ")),
                (Some(true), _) => format!("{input}: pass, with warnings -> {}\n", outputs.join(", ")),
            })
        },
    )?;
    let ([passed, failed, unusable], skipped) = (counts, found - jobs.len());
    if arguments.json {
        let totals = json!({"pass": passed, "fail": failed, "unusable": unusable, "skipped": skipped});
        terminal::print(&format!("{{\"reports\": [\n{}\n], \"summary\": {totals}}}\n", records.join(",\n")))?;
    } else if found > 1 {
        terminal::print(&format!(
            "{passed} pass, {failed} do not, {unusable} unusable, {skipped} skipped as no device file\n"
        ))?;
    }
    Ok(worst)
}

//! The commands. This is the only place that touches the terminal and the clock.

mod audit;
mod batch;
mod build;
mod check;
mod completions;
#[cfg(feature = "serve")]
mod desktop;
mod diff;
mod files;
mod init;
mod licenses;
mod schema;
mod selftest;
#[cfg(feature = "serve")]
mod serve;
mod source;
mod templates;
mod terminal;
#[cfg(all(windows, feature = "serve"))]
mod windows;

use clap::{Parser, Subcommand};
use rfexpo::{Diagnostic, Error, Evaluation, Review, Severity};
use std::path::Path;
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
rfexpo init                          write a starter, device.yaml
  rfexpo check device.yaml             see whether it passes, and by how much
  rfexpo build device.yaml             write out/device.pdf, .html and .md
  rfexpo serve                         describe a device in the browser, and see its report
  rfexpo audit filed.pdf               recompute someone's report from its own figures
  rfexpo diff device.yaml filed.pdf    compare a report with what the device file gives

Exit codes:
  0  passes, or agrees
  1  does not pass, or differs; or a warning under --strict
  2  unusable input or usage";

/// RF exposure evaluation reports from a lab's YAML, and checks of reports that others wrote.
#[derive(Parser)]
#[command(name = "rfexpo", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Write the report of each device file, or of every one in a folder
    Build(build::Arguments),
    /// Print a device's results and findings, and write nothing
    Check(check::Arguments),
    /// Compare an existing report with what a device file gives
    Diff(diff::Arguments),
    /// Recompute existing reports from their own figures
    Audit(audit::Arguments),
    /// Edit a device file in the browser, beside its live report
    #[cfg(feature = "serve")]
    Serve(serve::Arguments),
    /// Write a commented starter file
    Init(init::Arguments),
    /// Print the JSON Schema of a device file, for editors
    Schema(schema::Arguments),
    /// Work with the templates that word a report
    #[command(subcommand)]
    Templates(templates::Command),
    /// Run the built-in reference cases, and print a validation record
    Selftest(selftest::Arguments),
    /// Print a completion script for a shell
    Completions(completions::Arguments),
    /// Print the licence notices of the fonts built into this program
    Licenses,
}

/// How a command ended, from best to worst. The number is the exit code.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Pass = 0,
    Fail = 1,
    Unusable = 2,
}

impl Status {
    /// Checking nothing is never a clean result, so it is reported as unusable input.
    fn of_review(review: &Review, path: &Path) -> Self {
        if review.results_checked() == 0 {
            let what = if review.checked() == 0 { "figure" } else { "result" };
            let error = Diagnostic::error(
                "nothing-checked",
                format!("no {what} in {} could be checked", path.display()),
            );
            terminal::report(&[
                error.with_hint("it needs a calculation with its inputs; see what is listed as unread")
            ]);
            return Self::Unusable;
        }
        if review.agrees() { Self::Pass } else { Self::Fail }
    }

    fn of(evaluation: &Evaluation, findings: &[Diagnostic], strict: bool) -> Self {
        let warned = findings.iter().any(|finding| finding.severity == Severity::Warning);
        if evaluation.passes() && !(strict && warned) { Self::Pass } else { Self::Fail }
    }
}

type Outcome = Result<Status, Error>;

pub fn run() -> ExitCode {
    #[cfg(feature = "serve")]
    if let Some(start) = desktop::Start::detect() {
        // The server runs until it is stopped, so only an error ends here.
        let code = finish(start.run());
        start.wait_for_reader();
        return code;
    }
    finish(match Arguments::parse().command {
        Command::Build(arguments) => build::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Diff(arguments) => diff::run(&arguments),
        Command::Audit(arguments) => audit::run(&arguments),
        #[cfg(feature = "serve")]
        Command::Serve(arguments) => serve::run(arguments),
        Command::Init(arguments) => init::run(&arguments),
        Command::Schema(arguments) => schema::run(&arguments),
        Command::Completions(arguments) => completions::run(&arguments),
        Command::Licenses => licenses::run(),
        Command::Templates(command) => templates::run(&command),
        Command::Selftest(arguments) => selftest::run(&arguments),
    })
}

fn finish(outcome: Outcome) -> ExitCode {
    let status = outcome.unwrap_or_else(|error| {
        terminal::report(&error.diagnostics);
        Status::Unusable
    });
    ExitCode::from(status as u8)
}

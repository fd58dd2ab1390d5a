//! The `typst` command on the text and tables of our own reports, which `pandoc` translates before any clock starts.

use crate::measure::Bench;
use std::io::{BufRead, BufReader, Lines};
use std::process::{Child, ChildStderr, Command, Stdio};

/// Pages like ours. Without the last line, a table that is longer than a page would be cut off.
const SETUP: &str = r#"#set page("a4", margin: (x: 48pt, y: 56pt), numbering: "1 of 1")
#set text(9.5pt)
#show figure.where(kind: table): set block(breakable: true)
"#;

/// As a user would run it, and spared the search for fonts and the tags that our PDF lacks.
pub const FLAGS: [&str; 2] = ["", "--ignore-system-fonts --no-pdf-tags "];

pub struct Typst<'a> {
    bench: &'a Bench,
    pub flags: &'static str,
    pub version: String,
}

fn printed(command: &mut Command) -> Option<String> {
    let output = command.output().ok().filter(|output| output.status.success())?;
    String::from_utf8(output.stdout).ok()
}

impl<'a> Typst<'a> {
    /// None unless both programs are on the path.
    pub fn find(bench: &'a Bench) -> Option<Self> {
        let version = |program| printed(Command::new(program).arg("--version"));
        version("pandoc")?;
        Some(Self { bench, flags: "", version: version("typst")?.trim().to_owned() })
    }

    /// The Markdown file `name` in typst's markup.
    pub fn translated(&self, name: &str) -> String {
        let mut pandoc = Command::new("pandoc");
        pandoc.args(["--from=gfm+tex_math_dollars", "--to=typst"]).arg(self.bench.path(name));
        SETUP.to_owned() + &printed(&mut pandoc).unwrap()
    }

    /// Typst has all cores.
    fn command(&self, verb: &str, name: &str, markup: &str) -> Command {
        self.bench.write(name, markup);
        self.bench.program("typst", &format!("{verb} {}{name}", self.flags))
    }

    /// A whole process that sets `markup` as a PDF.
    pub fn cold(&self, markup: &str) -> Command {
        self.command("compile", "cold.typ", markup)
    }

    /// A process that has set `markup`, and keeps its fonts and caches for the next report.
    pub fn warm(&self, markup: &str) -> Warm<'a> {
        let mut process = self.command("watch", Warm::FILE, markup).stderr(Stdio::piped()).spawn().unwrap();
        let log = BufReader::new(process.stderr.take().unwrap()).lines();
        let mut warm = Warm { bench: self.bench, process, log };
        warm.next_time();
        warm
    }
}

pub struct Warm<'a> {
    bench: &'a Bench,
    process: Child,
    log: Lines<BufReader<ChildStderr>>,
}

impl Warm<'_> {
    const FILE: &'static str = "warm.typ";

    /// The time for `markup` in ms, by typst's own clock, which leaves out its wait for the file to settle.
    pub fn set(&mut self, markup: &str) -> f64 {
        // Typst starts to watch only after it has logged its time, and would miss an earlier change.
        std::thread::sleep(std::time::Duration::from_millis(200));
        self.bench.write(Self::FILE, markup);
        self.next_time()
    }

    /// From a line such as `[12:00:00] compiled successfully in 81.20 ms`.
    fn next_time(&mut self) -> f64 {
        let line = self.log.by_ref().map(Result::unwrap).find(|line| line.contains("] compiled ")).unwrap();
        let ms = match line.split_whitespace().collect::<Vec<_>>()[..] {
            [.., "in", number, "ms"] => number.parse().ok(),
            [.., "in", number, "s"] => number.parse().ok().map(|seconds: f64| seconds * 1e3),
            _ => None,
        };
        assert!(ms.is_some(), "typst says: {line}");
        ms.unwrap()
    }
}

impl Drop for Warm<'_> {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

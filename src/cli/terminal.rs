//! Results to standard output, and diagnostics to standard error.

use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError, MietteSpanContents, SourceCode,
    SourceSpan, SpanContents,
};
use rfexpo::{Diagnostic, Place, Severity};
use std::fmt;
use std::io::{ErrorKind, IsTerminal, Write};

/// More findings than this for one file are counted, not shown. JSON has them all.
const MOST_SHOWN: usize = 200;
/// How much of a long line is quoted.
const SNIPPET_WIDTH: usize = 140;

/// Prints a result. A reader that has gone away is no error.
pub fn print(text: &str) -> Result<(), Diagnostic> {
    let mut out = std::io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Diagnostic::error("unwritable", format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Says something that is neither a result nor a diagnostic.
#[cfg(feature = "serve")]
pub fn tell(text: &str) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

pub fn report(diagnostics: &[Diagnostic]) {
    let coloured =
        std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    // A Windows console prints colour codes as text until it is asked not to.
    #[cfg(windows)]
    let coloured = coloured && anstyle_query::windows::enable_ansi_colors() == Some(true);
    let theme = if coloured { GraphicalTheme::unicode() } else { GraphicalTheme::none() };
    let handler = GraphicalReportHandler::new_themed(theme)
        .with_context_lines(0)
        .with_wrap_lines(false)
        .with_links(false);
    let mut text = String::new();
    for diagnostic in diagnostics.iter().take(MOST_SHOWN) {
        // A note is not worth a quotation.
        if diagnostic.severity == Severity::Note
            || handler.render_report(&mut text, &Shown::new(diagnostic)).is_err()
        {
            text += &format!("{}: {}: {diagnostic}", severity(diagnostic), diagnostic.code)
                .replace(char::is_control, " ");
        }
        text.push('\n');
    }
    if let Some(more @ 1..) = diagnostics.len().checked_sub(MOST_SHOWN) {
        text += &format!("and {more} more\n");
    }
    // There is nowhere left to report a failure to.
    let _ = std::io::stderr().write_all(text.as_bytes());
}

fn severity(diagnostic: &Diagnostic) -> String {
    format!("{:?}", diagnostic.severity).to_lowercase()
}

/// A diagnostic as miette wants it.
#[derive(Debug)]
struct Shown<'a> {
    diagnostic: &'a Diagnostic,
    line: Option<Line<'a>>,
}

/// The one line that a diagnostic quotes.
#[derive(Debug)]
struct Line<'a> {
    place: &'a Place,
    text: String,
    marked: SourceSpan,
}

impl<'a> Shown<'a> {
    fn new(diagnostic: &'a Diagnostic) -> Self {
        let line = diagnostic.place.as_ref().map(|place| {
            let skipped =
                if place.column() > SNIPPET_WIDTH - 20 { place.column() - SNIPPET_WIDTH / 2 } else { 0 };
            let shown = place.snippet().unwrap_or_default().chars().skip(skipped).take(SNIPPET_WIDTH);
            let mut text: String = shown.map(|c| if c.is_control() { ' ' } else { c }).collect();
            if text.is_empty() {
                text.push(' ');
            }
            let offset =
                |characters: usize| text.char_indices().nth(characters).map_or(text.len(), |(at, _)| at);
            let (start, end) =
                (offset(place.column() - 1 - skipped), offset(place.column() - 1 - skipped + place.width()));
            Line { place, marked: (start..end).into(), text }
        });
        Self { diagnostic, line }
    }
}

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.diagnostic.message)
    }
}

impl std::error::Error for Shown<'_> {}

impl miette::Diagnostic for Shown<'_> {
    fn code(&self) -> Option<Box<dyn fmt::Display + '_>> {
        Some(Box::new(format!("{}: {}", severity(self.diagnostic), self.diagnostic.code)))
    }

    fn severity(&self) -> Option<miette::Severity> {
        Some(match self.diagnostic.severity {
            Severity::Error => miette::Severity::Error,
            Severity::Warning => miette::Severity::Warning,
            _ => miette::Severity::Advice,
        })
    }

    fn help(&self) -> Option<Box<dyn fmt::Display + '_>> {
        (!self.diagnostic.hint.is_empty()).then(|| Box::new(&self.diagnostic.hint) as _)
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.line.as_ref().map(|line| line as _)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let line = self.line.as_ref()?;
        Some(Box::new(std::iter::once(LabeledSpan::new_with_span(
            line.place.cell().map(str::to_owned),
            line.marked,
        ))))
    }
}

impl SourceCode for Line<'_> {
    fn read_span<'a>(
        &'a self,
        _: &SourceSpan,
        _: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let (name, whole) = (self.place.file().to_owned(), (0..self.text.len()).into());
        let (line, column) = (self.place.line() - 1, self.place.column() - 1);
        Ok(Box::new(MietteSpanContents::new_named(name, self.text.as_bytes(), whole, line, column, 1)))
    }
}

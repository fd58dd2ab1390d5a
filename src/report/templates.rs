//! The templates: built in, or with some replaced by a lab's own.

use super::context::{self, Extent};
use super::needs::Needs;
use super::{dialect, filters};
use crate::assess::Evaluation;
use crate::diagnostic::{Diagnostic, Error, Place, SourceText, nearest};
use crate::rules::RULE_SETS;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, OnceLock};
use tera::{ErrorKind, Tera, TeraResult};

macro_rules! embedded {
    ($($name:literal,)*) => { &[$(($name, include_str!(concat!("../../templates/", $name))),)*] };
}

const SHARED: &[(&str, &str)] = embedded![
    "exhibit.md",
    "full.md",
    "methods/aperture.md",
    "methods/charger.md",
    "methods/eirp-exemption.md",
    "methods/erp-threshold.md",
    "methods/evaluated.md",
    "methods/low-power.md",
    "methods/mpe.md",
    "methods/one-milliwatt.md",
    "methods/sar-exclusion.md",
    "methods/sar-exemption.md",
    "methods/sar-threshold.md",
    "parts/chapter.md",
    "parts/chart.md",
    "parts/conclusion.md",
    "parts/device.md",
    "parts/dish-access.md",
    "parts/end.md",
    "parts/ised-cover-sheet.md",
    "parts/limits.md",
    "parts/manual.md",
    "parts/margins.md",
    "parts/notes.md",
    "parts/parties.md",
    "parts/populations.md",
    "parts/ratio-sum.md",
    "parts/simultaneous.md",
    "parts/summary.md",
    "parts/verdict.md",
    "parts/worked-row.md",
];

static CHAPTERS: LazyLock<Vec<(String, &str)>> = LazyLock::new(|| {
    let mut chapters: Vec<_> =
        RULE_SETS.iter().map(|rules| (format!("rules/{}.md", rules.id), rules.chapter)).collect();
    chapters.sort();
    chapters
});

static BUILT_IN: LazyLock<Vec<(&str, &str)>> = LazyLock::new(|| {
    SHARED.iter().copied().chain(CHAPTERS.iter().map(|(name, text)| (&**name, *text))).collect()
});

const MAX_TEMPLATE_BYTES: u64 = 1 << 20;

/// The templates that word a report. Load them once, and use them for any number of reports.
#[derive(Debug)]
pub struct Templates {
    /// All templates. The built-in ones are compiled only when a report needs more than `first` has.
    all: OnceLock<TeraResult<Tera>>,
    /// What the first report needs. Compiling the rest would take longer than wording it.
    first: OnceLock<(Needs, TeraResult<Tera>)>,
    /// A lab's own templates: the name that others include, and the file.
    own: Vec<(String, Arc<SourceText>)>,
}

impl Templates {
    /// The templates built into the library.
    ///
    /// # Errors
    /// None in a released version.
    pub fn built_in() -> Result<Self, Error> {
        Ok(Self::with(Vec::new()))
    }

    /// The built-in templates, each replaced by the file of the same name in `folder` if there is one.
    ///
    /// # Errors
    /// The folder cannot be read, or a template in it is not valid.
    pub fn from_folder(folder: impl AsRef<Path>) -> Result<Self, Error> {
        let folder = folder.as_ref();
        let mut own = Vec::new();
        read_folder(folder, "", &mut own)?;
        own.sort_by(|a, b| a.0.cmp(&b.0));
        let included = |name: &str| own.iter().any(|(_, source)| source.text.contains(name));
        let names = || BUILT_IN.iter().map(|(name, _)| *name);
        // A file under the wrong name would silently change nothing.
        if let Some((name, source)) =
            own.iter().find(|(name, _)| !names().any(|known| known == name) && !included(name))
        {
            let likely =
                names().find(|known| known.ends_with(&format!("/{name}"))).or_else(|| nearest(name, names()));
            let hint = likely.map_or("`rfexpo templates export` shows the names".to_owned(), |name| {
                format!("did you mean `{name}`?")
            });
            let error =
                Diagnostic::error("template", format!("`{name}` replaces no template, and none includes it"));
            return Err(error.with_hint(hint).at(&Place::new(source, 1, 1, 1)).into());
        }
        let templates = Self::with(own);
        templates.all().as_ref().map_err(|error| templates.explain(error))?;
        Ok(templates)
    }

    /// The name and text of each built-in template, for a lab to copy and edit.
    pub fn built_in_files() -> impl Iterator<Item = (&'static str, &'static str)> {
        BUILT_IN.iter().copied()
    }

    /// The files that were read from a folder.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.own.iter().map(|(_, source)| PathBuf::from(&source.name))
    }

    fn with(own: Vec<(String, Arc<SourceText>)>) -> Self {
        Self { all: OnceLock::new(), first: OnceLock::new(), own }
    }

    fn compile(&self, built_in: &[(&str, &str)], needs: &Needs) -> TeraResult<Tera> {
        let mut tera = Tera::default();
        tera.autoescape_on([".md"]);
        tera.set_escape_fn(|text, out| out.write_all(filters::escape(text).as_bytes()));
        filters::register(&mut tera);
        let kept = built_in.iter().filter(|(name, _)| self.own.iter().all(|(replaced, _)| replaced != name));
        let sources = kept
            .map(|(name, text)| (*name, dialect::without_tag_lines(text)))
            .chain(self.own.iter().map(|(name, source)| {
                (&**name, dialect::without_tag_lines(&dialect::with_strict_conditions(&source.text)))
            }))
            .chain(needs.dispatchers());
        tera.add_raw_templates(sources)?;
        Ok(tera)
    }

    fn all(&self) -> &TeraResult<Tera> {
        self.all.get_or_init(|| self.compile(&BUILT_IN, &Needs::of_any_report()))
    }

    fn enough_for(&self, needs: &Needs) -> &TeraResult<Tera> {
        let (had, first) =
            self.first.get_or_init(|| (needs.clone(), self.compile(&needs.among(&BUILT_IN), needs)));
        if had == needs { first } else { self.all() }
    }

    pub(super) fn render(&self, layout: &'static str, evaluation: &Evaluation) -> Result<String, Diagnostic> {
        let (tera, extent) = match self.own.is_empty() {
            true => (self.enough_for(&Needs::of(layout, evaluation)), Extent::ForBuiltIn),
            false => (self.all(), Extent::Whole),
        };
        let tera = tera.as_ref().map_err(|error| self.explain(error))?;
        let text = context::of(evaluation, extent).and_then(|context| tera.render(layout, &context));
        text.map_err(|error| self.explain(&error))
    }

    fn explain(&self, error: &tera::Error) -> Diagnostic {
        let hint = "docs/templates.md lists the variables and filters";
        let text = error.to_string();
        let (message, name, line) = match error.kind() {
            ErrorKind::SyntaxError(report) | ErrorKind::RenderingError(report) => {
                (report.message(), report.filename(), report.span().start_line)
            }
            // An unknown filter or include comes as a finished report: a message, then `--> name:line:column`.
            _ => {
                let mut place = text.split_once("--> ").map_or("", |(_, place)| place).split(':');
                let message = text.lines().next().unwrap_or_default().trim_start_matches("error: ");
                (
                    message,
                    place.next().unwrap_or_default(),
                    place.next().and_then(|line| line.parse().ok()).unwrap_or(1),
                )
            }
        };
        let built_in = || {
            let (name, text) = BUILT_IN.iter().find(|(known, _)| *known == name)?;
            Some(Arc::new(SourceText { name: format!("built-in {name}"), text: (*text).to_owned() }))
        };
        let diagnostic = Diagnostic::error("template", message).with_hint(hint);
        match self.own.iter().find(|(own, _)| own == name).map(|(_, source)| source.clone()).or_else(built_in)
        {
            Some(source) => {
                let width =
                    source.text.lines().nth(line.saturating_sub(1)).map_or(1, |line| line.chars().count());
                diagnostic.at(&Place::new(&source, line, 1, width))
            }
            None => diagnostic,
        }
    }
}

fn read_folder(
    folder: &Path,
    prefix: &str,
    own: &mut Vec<(String, Arc<SourceText>)>,
) -> Result<(), Diagnostic> {
    let unreadable = |path: &Path, error: std::io::Error| {
        Diagnostic::error("unreadable", format!("cannot read {}: {error}", path.display()))
            .with_hint("templates are UTF-8 files in a folder")
    };
    for entry in std::fs::read_dir(folder).map_err(|error| unreadable(folder, error))? {
        let path = entry.map_err(|error| unreadable(folder, error))?.path();
        let file_name = path.file_name().unwrap_or_default().to_string_lossy();
        let name = format!("{prefix}{file_name}");
        if file_name.starts_with('.') || file_name.eq_ignore_ascii_case("readme.md") {
            continue;
        } else if path.is_dir() && prefix.is_empty() {
            read_folder(&path, &format!("{name}/"), own)?;
        } else if path.is_file() && path.extension().is_some_and(|ending| ending == "md") {
            let mut text = String::new();
            std::fs::File::open(&path)
                .and_then(|file| {
                    std::io::Read::read_to_string(
                        &mut std::io::Read::take(file, MAX_TEMPLATE_BYTES + 1),
                        &mut text,
                    )
                })
                .map_err(|error| unreadable(&path, error))?;
            if text.len() as u64 > MAX_TEMPLATE_BYTES {
                return Err(Diagnostic::error(
                    "too-large",
                    format!("{} is larger than 1 MB", path.display()),
                )
                .with_hint("split it"));
            }
            let text = text.trim_start_matches('\u{feff}').to_owned();
            own.push((name, Arc::new(SourceText { name: path.display().to_string(), text })));
        }
    }
    Ok(())
}

//! `POST /file`: a few answers as a new device file. It is there for programs; the page edits a `rfexpo::Draft`.

use rfexpo::{Diagnostic, Severity};
use serde::Deserialize;
use serde_json::{Value, json};

#[derive(Deserialize)]
pub struct Answers {
    pub file: String,
    name: String,
    model: String,
    fcc_id: String,
    ised_id: String,
    applicant: String,
    distance: String,
    portable: bool,
    extremity: bool,
    rules: Vec<String>,
    radios: Vec<Radio>,
    together: bool,
}

#[derive(Deserialize)]
struct Radio {
    name: String,
    frequency: String,
    power: String,
    power_unit: String,
    tolerance: String,
    gain: String,
    /// Another band of the radio above it: only one of them is on at a time.
    alternative: bool,
}

/// A device file, with the form's field behind each line.
#[derive(Default)]
pub struct Written {
    pub text: String,
    fields: Vec<String>,
}

/// `text` as a YAML value, in quotes unless it is plainly safe without.
fn scalar(text: &str) -> String {
    let text = text.trim().replace(|c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'), " ");
    let start = text.strip_prefix(['-', '+']).unwrap_or(&text);
    let is_plain = start.starts_with(char::is_alphanumeric)
        && text.chars().all(|c| c.is_alphanumeric() || " .,-+/()±".contains(c))
        && !text.eq_ignore_ascii_case("null");
    if is_plain { text } else { Value::from(text).to_string() }
}

/// The form shows the unit beside the field, but one that was typed in it stands.
fn with_unit(number: &str, unit: &str) -> String {
    let number = number.trim();
    if number.ends_with(|c: char| c.is_numeric() || c == '.') {
        format!("{number} {unit}")
    } else {
        number.to_owned()
    }
}

/// A name for a radio with these bands, and for each band: `LTE` and `Band 2` for `LTE Band 2`.
fn names<'a>(bands: &[(usize, &'a Radio)]) -> (String, Vec<&'a str>) {
    let whole: Vec<&str> = bands.iter().map(|(_, band)| band.name.trim()).collect();
    let (mut first, rest): (Vec<&str>, Vec<&str>) =
        whole.iter().filter_map(|name| name.split_once(' ')).unzip();
    first.dedup();
    match first[..] {
        [shared] if rest.len() == whole.len() => (shared.trim_end_matches(',').to_owned(), rest),
        _ => (whole.join(" / "), whole),
    }
}

impl Written {
    fn line(&mut self, field: &str, line: &str) {
        self.text.extend([line, "\n"]);
        self.fields.push(field.to_owned());
    }

    fn section(&mut self, field: &str, line: &str) {
        self.line("", "");
        self.line(field, line);
    }

    fn entry(&mut self, field: &str, key: &str, value: &str, comment: &str) {
        let line = format!("{key}: {}", scalar(value));
        self.line(field, &if comment.is_empty() { line } else { format!("{line:<31} # {comment}") });
    }

    fn optional(&mut self, field: &str, key: &str, value: &str) {
        if !value.trim().is_empty() {
            self.entry(field, key, value, "");
        }
    }

    fn band(&mut self, index: usize, radio: &Radio, name: &str, indent: &str) {
        let entries = [
            ("- ", "name", name.to_owned(), ""),
            ("  ", "frequency", with_unit(&radio.frequency, "MHz"), ""),
            ("  ", "power", with_unit(&radio.power, &radio.power_unit), "conducted, at the antenna port"),
            ("  ", "tolerance", with_unit(&radio.tolerance, "dB"), "added to the power"),
            ("  ", "gain", with_unit(&radio.gain, "dBi"), "the antenna's peak gain"),
        ];
        for (mark, key, value, comment) in entries {
            // A tolerance that was typed with the power replaces the one that the form offers.
            if key != "tolerance"
                || !value.is_empty() && !radio.power.contains('±') && !radio.power.contains("+/")
            {
                self.entry(&format!("{key}-{index}"), &format!("{indent}{mark}{key}"), &value, comment);
            }
        }
    }

    /// The errors among `diagnostics`, each with the field to correct.
    pub fn by_field(&self, diagnostics: &[Diagnostic]) -> Vec<Value> {
        let errors = diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error);
        let field = |error: &Diagnostic| match &error.place {
            Some(place) => self.fields.get(place.line() - 1).map_or("", String::as_str),
            None => "file",
        };
        errors
            .map(|error| json!({"field": field(error), "message": error.message, "hint": error.hint}))
            .collect()
    }
}

impl Answers {
    pub fn draft(&self) -> Written {
        let mut draft = Written::default();
        draft.line("", "format: 1");
        if !self.applicant.trim().is_empty() {
            draft.section("applicant", "applicant:");
            draft.entry("applicant", "  name", &self.applicant, "");
        }
        draft.section("name", "device:");
        draft.entry("name", "  name", &self.name, "");
        draft.optional("model", "  model", &self.model);
        draft.optional("fcc_id", "  fcc_id", &self.fcc_id);
        draft.optional("ised_id", "  ised_id", &self.ised_id);
        draft.entry(
            "use",
            "  category",
            if self.portable { "portable" } else { "mobile" },
            "mobile from 20 cm",
        );
        draft.section("distance", "exposure:");
        draft.entry("distance", "  distance", &self.distance, "from any antenna to any person");
        if self.extremity {
            draft.entry("distance", "  body", "extremity", "hands, wrists, feet and ankles only");
        }
        let rules: Vec<String> = self.rules.iter().map(|id| scalar(id)).collect();
        draft.section("rules", &format!("rules: [{}]", rules.join(", ")));
        draft.section("", "radios:");
        let numbered: Vec<_> = self.radios.iter().enumerate().collect();
        let radios: Vec<_> = numbered.chunk_by(|_, (_, next)| next.alternative).collect();
        for bands in &radios {
            match bands {
                [] => {}
                [(index, only)] => draft.band(*index, only, &only.name, "  "),
                [(first, _), ..] => {
                    let (radio, modes) = names(bands);
                    draft.entry(&format!("name-{first}"), "  - name", &radio, "");
                    draft.line("", &format!("{:<31} # one is on at a time", "    modes:"));
                    for ((index, band), mode) in bands.iter().zip(modes) {
                        draft.band(*index, band, mode, "      ");
                    }
                }
            }
        }
        if radios.len() > 1 {
            draft.line("", "");
            let together = if self.together { "all" } else { "none" };
            draft.entry("", "simultaneous", together, "which radios can be on together");
        }
        draft
    }
}

//! Our own reports under review: clean as they stand, and never with a figure altered.

use crate::properties::{radio, setting};
use crate::support::{audit, diff, evaluate, evaluate_file, figures, fixtures, json, seeded, text};
use proptest::prelude::*;
use rfexpo::{Evaluation, Format};
use serde_json::Value;

pub const FORMATS: [Format; 4] = [Format::Markdown, Format::Html, Format::Pdf, Format::Docx];

pub fn faults(review: &Value) -> Vec<&Value> {
    let unsound = review["figures"].as_array().unwrap().iter().filter(|figure| figure["status"] != "match");
    unsound.chain(review["findings"].as_array().unwrap()).collect()
}

pub fn assert_clean(evaluation: &Evaluation, format: Format, context: &str) {
    let (name, bytes) =
        (format!("report.{}", format.extension()), rfexpo::render(evaluation, format).unwrap());
    let results = json(evaluation);
    let count = |list: &str, key: &str| {
        let items = results["assessments"]
            .as_array()
            .unwrap()
            .iter()
            .flat_map(|assessment| assessment[list].as_array().unwrap());
        items.filter(|item| item[key].is_number() && item["method"] != "evaluated").count()
    };
    if count("rows", "value") == 0 {
        return;
    }
    for review in [audit(&name, &bytes), diff(evaluation, &name, &bytes)] {
        assert!(faults(&review).is_empty(), "{name}: {}\n{context}", faults(&review)[0]);
        for (quantity, expected) in [
            ("value", count("rows", "value")),
            ("limit", count("rows", "value")),
            ("ratio", count("rows", "value")),
            ("sum", count("simultaneous", "sum")),
        ] {
            assert!(
                figures(&review, "match").iter().filter(|figure| figure["quantity"] == quantity).count()
                    >= expected,
                "{name}: {quantity}\n{context}"
            );
        }
    }
}

#[test]
fn every_fixture_is_clean_in_every_format_with_every_result_checked() {
    for path in fixtures() {
        let evaluation = evaluate_file(&path);
        FORMATS.into_iter().for_each(|format| assert_clean(&evaluation, format, &path.display().to_string()));
    }
}

/// The byte range of each result in the tables of results, the worked rows and the sums.
fn printed_results(markdown: &str) -> Vec<std::ops::Range<usize>> {
    const RESULTS: [&str; 10] = [
        "MPE ratio",
        "Power density",
        "Power compared",
        "E-field (",
        "ERP (W)",
        "EIRP (W)",
        "Value, ",
        "Limit",
        "Threshold",
        "Ratio",
    ];
    let (mut found, mut headings) = (Vec::new(), Vec::<&str>::new());
    let range = |part: &str| {
        part.as_ptr() as usize - markdown.as_ptr() as usize
            ..part.as_ptr() as usize - markdown.as_ptr() as usize + part.len()
    };
    for line in markdown.lines() {
        let cells: Vec<&str> = line.split('|').map(str::trim).collect();
        if line.starts_with("Sum of ratios") {
            found.extend(line.rsplit(" = ").next().and_then(|rest| rest.split(' ').next()).map(range));
        } else if !line.starts_with('|') || matches!(cells[1], "Source" | "Step") {
            headings = cells;
        } else {
            let is_result =
                |heading: &str| RESULTS.iter().any(|start| heading.starts_with(start)) || heading == "Result";
            let numbers = cells
                .iter()
                .zip(&headings)
                .filter(|(_, heading)| is_result(heading))
                .filter_map(|(cell, _)| cell.split(' ').next());
            found.extend(numbers.filter(|number| number.parse::<f64>().is_ok()).map(range));
        }
    }
    found
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn any_report_is_clean(setting in setting(), radios in prop::collection::vec(radio(), 1..4), format in 0..12_usize, full: bool) {
        let yaml = setting.yaml(&radios) + if full { "report: {layout: full}" } else { "" };
        assert_clean(&evaluate(&yaml), *FORMATS.get(format).unwrap_or(&Format::Markdown), &yaml);
    }

    #[test]
    fn an_altered_result_is_caught(setting in setting(), radios in prop::collection::vec(radio(), 1..3), pick: prop::sample::Index, share in 0.005..0.6_f64, up: bool) {
        let evaluation = evaluate(&setting.yaml(&radios));
        let mut markdown = text(&evaluation, Format::Markdown);
        let results = printed_results(&markdown);
        prop_assume!(!results.is_empty());
        let place = pick.get(&results).clone();
        let (number, decimals) = (markdown[place.clone()].parse::<f64>().unwrap(), markdown[place.clone()].split('.').nth(1).map_or(0, str::len));
        // Half a percent covers the rounding of the printed inputs, and two digits the figure's own.
        let change = (share * number.abs()).max(2.0 / 10_f64.powi(decimals as i32));
        let altered = format!("{:.decimals$}", if up || change >= number { number + change } else { number - change });
        markdown.replace_range(place.clone(), &altered);
        let line = markdown[..place.start].lines().count();
        for review in [audit("report.md", markdown.as_bytes()), diff(&evaluation, "report.md", markdown.as_bytes())] {
            let caught = figures(&review, "differs").iter().any(|figure| figure["printed"] == altered && figure["line"] == line);
            prop_assert!(caught, "{number} as {altered} in {}\n{}", markdown.lines().nth(line - 1).unwrap(), setting.yaml(&radios));
        }
    }
}

#[test]
fn a_pdf_is_checked_against_its_attached_source() {
    let yaml = |dbi| {
        format!(
            "report: {{embed_source: true}}\nrules: {{fcc-d04: mpe}}\nradios: [{{name: BLE, frequency: 2440 MHz, power: 4 dBm, gain: {dbi} dBi, distance: 20 cm}}]\ndevice: {{name: Example}}"
        )
    };
    let pdf = rfexpo::render(&evaluate(&yaml(2)), Format::Pdf).unwrap();
    assert!(faults(&audit("report.pdf", &pdf)).is_empty());

    let mut tampered = lopdf::Document::load_mem(&pdf).unwrap();
    let attached = tampered
        .objects
        .values_mut()
        .filter_map(|object| object.as_stream_mut().ok())
        .find(|stream| stream.dict.has_type(b"EmbeddedFile"));
    attached.unwrap().set_plain_content(yaml(5).into_bytes());
    let mut bytes = Vec::new();
    tampered.save_to(&mut bytes).unwrap();
    assert!(
        figures(&audit("report.pdf", &bytes), "differs")
            .iter()
            .any(|figure| figure["quantity"] == "gain" && figure["printed"] == "2.00")
    );
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn a_mutated_file_gives_a_review_or_an_error(format in 0..4_usize, edits in prop::collection::vec(any::<(prop::sample::Index, u8)>(), 1..30), cut: Option<prop::sample::Index>) {
        static FILES: std::sync::LazyLock<[Vec<u8>; 4]> = std::sync::LazyLock::new(|| {
            FORMATS.map(|format| rfexpo::render(&evaluate_file(&crate::support::fixture("as-filed/erp-threshold.yaml")), format).unwrap())
        });
        let mut bytes = FILES[format].clone();
        for (at, byte) in edits {
            *at.get_mut(&mut bytes) = if format < 2 { b"0123456789.,|-/()=^ \n<eE"[usize::from(byte) % 24] } else { byte };
        }
        bytes.truncate(cut.map_or(usize::MAX, |cut| cut.index(bytes.len())));
        match rfexpo::Original::from_bytes(&format!("report.{}", FORMATS[format].extension()), &bytes).and_then(|original| rfexpo::audit(&original)) {
            Ok(review) => prop_assert!(review.checked() > 0 || !review.agrees()),
            Err(error) => prop_assert!(!error.diagnostics[0].hint.is_empty()),
        }
    }
}

/// The status that `audit` and `diff` give the least distance, once `right` is printed as `printed`.
fn least_distance_status(evaluation: &Evaluation, right: &str, printed: &str) -> [Value; 2] {
    let markdown = text(evaluation, Format::Markdown);
    let (before, margins) = markdown.split_once("Min. separation distance (cm)").unwrap();
    let cell = |number| format!(" {number} |");
    assert!(margins.lines().nth(2).unwrap().contains(&cell(right)), "{margins}");
    let altered =
        format!("{before}Min. separation distance (cm){}", margins.replacen(&cell(right), &cell(printed), 1));
    [audit("report.md", altered.as_bytes()), diff(evaluation, "report.md", altered.as_bytes())].map(
        |review| {
            let mut all = review["figures"].as_array().unwrap().iter();
            let found =
                all.find(|figure| figure["quantity"] == "min_distance" && figure["printed"] == printed);
            found.map_or(Value::Null, |figure| figure["status"].clone())
        },
    )
}

#[test]
fn a_least_distance_is_checked_with_its_floors() {
    for (rules, keys, right, wrong) in [
        // √(10 000 mW / 4π) = 28.21 cm
        ("fcc-d04: mpe", "frequency: 2440 MHz, eirp: 10 W, distance: 50 cm", "28.3", "25.0"),
        // The limit is met at 8.92 cm, where a source is no longer mobile.
        ("fcc-d04: mpe", "frequency: 2440 MHz, eirp: 1 W, distance: 50 cm", "20.0", "9.0"),
        ("fcc-d04: sar-threshold", "frequency: 2440 MHz, eirp: 1 W, distance: 30 cm", "20.0", "15.0"),
        // λ/2π is 1363.24 cm at 3.5 MHz, and 1192.84 cm at the worst frequency.
        ("fcc-d04: mpe", "frequency: 3.5-4 MHz, eirp: 100 W, distance: 15 m", "1363.3", "1192.9"),
        // √(100 mW / 4π) = 2.82 cm, which a portable may use above 6 GHz.
        ("fcc-d04: mpe", "frequency: 60 GHz, eirp: 100 mW, distance: 5 cm", "2.9", "2.0"),
    ] {
        let evaluation = evaluate(&format!(
            "device: {{name: Example}}\nrules: {{{rules}}}\nradios: [{{name: Link, {keys}}}]"
        ));
        assert_eq!(least_distance_status(&evaluation, right, right), ["match", "match"], "{keys}");
        assert_eq!(least_distance_status(&evaluation, right, wrong), ["differs", "differs"], "{keys}");
    }
}

#[test]
fn each_rule_set_is_reviewed_with_its_own_averaging_window() {
    // A sixth of 6 minutes, but 30 s of the EU's 42.6 s.
    let yaml = "device: {name: Example}\nrules: [fcc-d04: mpe, eu-1999]\nradios:\n\
        - {name: Radar, frequency: 77 GHz, eirp: 33 dBm, duty_cycle: 30 s / 3 min, distance: 20 cm}";
    FORMATS.into_iter().for_each(|format| assert_clean(&evaluate(yaml), format, yaml));
}

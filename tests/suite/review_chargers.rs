//! Reports on chargers under review: ours, and tables as labs write them.

use crate::chargers::{Pad, around, pad};
use crate::review_own::{FORMATS, assert_clean, faults};
use crate::support::{audit, diff, evaluate, figures, text};
use rfexpo::Format;
use serde_json::Value;

const DOWN: &str = "\
| Test position | Distance (cm) | E-field (V/m) | Limit (V/m) | H-field (A/m) | Limit (A/m) | 50% Limit (A/m) | Result |
|---|---|---|---|---|---|---|---|
| Top | 20 | 2.10 | 614 | 0.312 | 1.63 | 0.815 | Pass |
| Front | 20 | 1.00 | 614 | 0.010 | 1.63 | 0.815 | Pass |
| Rear | 20 | 1.00 | 614 | 0.010 | 1.63 | 0.815 | Pass |
";

const ACROSS: &str = "\
H-field strength (A/m)

| Battery | Position A | Position B | Position C | Position D | Position E | Max. | 50% Limit | Limit |
|---|---|---|---|---|---|---|---|---|
| 1% | 0.21 | 0.18 | 0.25 | 0.19 | 0.41 | 0.41 | 0.815 | 1.63 |
| 99% | 0.11 | 0.12 | 0.15 | 0.13 | 0.22 | 0.22 | 0.815 | 1.63 |
";

const IN_ROWS: &str = "\
Magnetic field (µT)

| | Front | Back | Left | Right | Above |
|---|---|---|---|---|---|
| Maximum | 0.20 | 0.21 | 0.22 | 0.23 | 0.512 |
| Limit | 2.048 | 2.048 | 2.048 | 2.048 | 2.048 |
| Margin | 1.848 | 1.838 | 1.828 | 1.818 | 1.536 |
| % of limit | 9.8 | 10.3 | 10.7 | 11.2 | 25.0 |
";

fn report(table: &str) -> String {
    format!(
        "# RF exposure\n\nWireless charger, by FCC KDB 680106 D01.\n\nOperating frequency: 110-205 kHz\n\n{table}\n\
         The device complies with the RF exposure limits.\n"
    )
}

fn audited(table: &str) -> Value {
    audit("lab.md", report(table).as_bytes())
}

#[test]
fn a_right_table_agrees_in_each_layout() {
    for table in [DOWN, ACROSS, IN_ROWS] {
        let review = audited(table);
        assert!(faults(&review).is_empty(), "{}\n{table}", faults(&review)[0]);
        assert!(review["agrees"] == true && review["complete"] == true, "{table}");
    }
}

#[test]
fn each_slip_is_caught() {
    for (table, quantity, printed, cause) in [
        (DOWN.replace("H-field (A/m)", "H-field (uT)"), "limit", "1.63", "µT"),
        (IN_ROWS.replace("2.048", "1.63"), "limit", "1.63", "µT"),
        (ACROSS.replace("1.63", "2.05"), "limit", "2.05", "µT"),
        (IN_ROWS.replace("25.0", "31.4"), "ratio", "31.4", "µT"),
        (DOWN.replace("614", "824"), "limit", "824", "not the limit"),
        (DOWN.replace("0.815", "1.153"), "limit", "1.153", "not 50 %"),
        (ACROSS.replace("50%", "70%").replace("0.815", "1.141"), "limit", "1.141", "not 50 %"),
        (DOWN.replace("0.312", "0.815"), "verdict", "Pass", ""),
        (ACROSS.replace("0.25", "0.52"), "value", "0.41", ""),
        (ACROSS.replace("0.41", "1.71"), "verdict", "pass", ""),
    ] {
        let review = audited(&table);
        let caught = figures(&review, "differs").into_iter().any(|figure| {
            figure["quantity"] == quantity
                && figure["printed"] == printed
                && figure["cause"].as_str().unwrap_or_default().contains(cause)
        });
        assert!(caught && review["agrees"] == false, "{table}\n{:#?}", faults(&review));
    }
    assert_eq!(audited(&DOWN.replace("0.312", "0.814"))["agrees"], true);
}

#[test]
fn a_diff_compares_each_reading() {
    let compared = |top| diff(&evaluate(&pad(top).yaml()), "lab.md", report(DOWN).as_bytes());
    assert_eq!(compared("e: 2.1 V/m, h: 0.312 A/m")["agrees"], true);
    let review = compared("e: 2.1 V/m, h: 0.321 A/m");
    assert_eq!(
        figures(&review, "differs").iter().map(|figure| &figure["printed"]).collect::<Vec<_>>(),
        ["0.312"]
    );
}

#[test]
fn our_reports_are_clean_whatever_their_verdict() {
    let long = |at: usize| {
        around("20 cm", "e: 2 V/m, h: 0.3 uT")
            .into_iter()
            .map(move |reading| reading.replacen('{', &format!("{{mode: Load {at}, "), 1))
    };
    for pad in [
        pad("e: 2 V/m, h: 0.81499 A/m"),
        pad("e: 2 V/m, h: 0.815 A/m"),
        pad("e: 700 V/m, h: 0.2 A/m"),
        pad("h: 0.2 A/m"),
        Pad {
            rules: "uk-2017, nz-1999, jp-2017",
            exposure: "distance: 20 cm, population: both",
            ..pad("e: 2 V/m, h: 6 A/m")
        },
        Pad {
            coil_power: "25 W",
            more: "report: {layout: full, chart: true}",
            ..pad("e: 2 V/m, h: 0.2 A/m")
        },
        Pad {
            frequency: "[87-205 kHz, 360 kHz]",
            rules: "fcc-d01, eu-1999, ised-5",
            ..pad("e: 2 V/m, h: 3 A/m")
        },
        Pad {
            rules: "eu-1999, au-s1",
            exposure: "distance: 20 cm, population: occupational",
            ..pad("e: 2 V/m, h: 6 A/m")
        },
        Pad { readings: (1..14).flat_map(long).collect(), more: "report: {embed_source: true}", ..pad("") },
    ] {
        let evaluation = evaluate(&pad.yaml());
        FORMATS.into_iter().for_each(|format| assert_clean(&evaluation, format, &pad.yaml()));
    }
}

#[test]
fn an_altered_figure_of_ours_is_caught() {
    let evaluation = evaluate(&pad("e: 2 V/m, h: 0.2 A/m").yaml());
    let markdown = text(&evaluation, Format::Markdown);
    for (label, from, to) in [
        ("| Top", "0.2513", "0.2531"),
        ("| **Highest", "0.2000", "0.1000"),
        ("| **Limit", "1.630", "1.730"),
        ("| **50 %", "307.0", "370.0"),
        ("| **Ratio", "0.123", "0.015"),
        ("| Pad", "12.20", "14.20"),
        ("| **Result", "Under half", "Not under half"),
    ] {
        let line = markdown.lines().find(|line| line.starts_with(label) && line.contains(from)).unwrap();
        let altered = markdown.replace(line, &line.replacen(from, to, 1));
        for review in
            [audit("report.md", altered.as_bytes()), diff(&evaluation, "report.md", altered.as_bytes())]
        {
            assert!(figures(&review, "differs").iter().any(|figure| figure["printed"] == to), "{label}");
        }
    }
}

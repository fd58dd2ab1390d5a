//! Power tables, as labs save them.

use crate::support::{assert_close, folder_with, json, seeded};
use proptest::prelude::*;
use rfexpo::{Error, Evaluation};
use serde_json::Value;
use std::io::Write;

fn read(name: &str, bytes: &[u8], keys: &str) -> Result<Evaluation, Error> {
    let yaml = format!(
        "device: {{name: Example}}\nexposure: {{distance: 20 cm}}\nrules: {{fcc-d04: mpe}}\nradios:\n- {{name: Wi-Fi, modes: {name}, {keys}}}"
    );
    let folder = folder_with(&[("device.yaml", &yaml)]);
    std::fs::write(folder.path().join(name), bytes).unwrap();
    rfexpo::load(folder.path().join("device.yaml")).and_then(rfexpo::assess)
}

fn rows(outcome: Result<Evaluation, Error>) -> Vec<Value> {
    json(&outcome.unwrap_or_else(|error| panic!("{error}")))["assessments"][0]["rows"]
        .as_array()
        .unwrap()
        .clone()
}

/// Every table here has 20 dBm into 3 dBi, and then 17.5 dBm into 3 dBi for half the time.
#[track_caller]
fn assert_expected(outcome: Result<Evaluation, Error>) {
    let rows = rows(outcome);
    assert_eq!(
        rows.iter().map(|row| row["band_text"].as_str().unwrap()).collect::<Vec<_>>(),
        ["2412–2462", "5180"]
    );
    assert_close(&rows[0]["eirp_mw"], 199.53);
    assert_close(&rows[1]["eirp_mw"], 56.10);
}

#[test]
fn every_way_to_write_a_table_gives_the_same_modes() {
    for (table, keys) in [
        (
            "name,frequency,power,gain,duty_cycle\nA,2412-2462 MHz,20 dBm,3 dBi,\nB,5.18 GHz,17.5 dBm,3 dBi,1/2",
            "",
        ),
        (
            "sep=;\r\nPower table;;;;\r\nProject;X-1;;;\r\n;;;;\r\nMode;Frequency (MHz);Tune-up power (dBm);Gain (dBi);Duty cycle (%)\r\nA;2412-2462;20,0;3,00;100\r\n;;;;\r\nB;5180;17,5;3;50\r\nNote: declared values;;;;",
            "",
        ),
        (
            "Mode\tFrequency (MHz)\tAntenna Gain\t\tTune up conducted power\t\tERP\t\tDuty\tLimit (W)\n\t\t(dBi)\t(dBd)\t(dBm)\t(W)\t(dBm)\t(W)\t(%)\nWLAN\t2412~2462\t3\t0.85\t20\t0.100\t20.85\t0.122\t100\t0.768\n\t5180\t3\t0.85\t17.5\t0.056\t15.34\t0.034\t50\t0.768",
            "",
        ),
        (
            "Radio,Prediction,Output,Duty\n,Frequency,Power,Cycle\n,(MHz),(dBm),(%)\nWi-Fi,2412-2462,20,100\n,5180,17.5,50",
            "gain: 3 dBi",
        ),
        (
            "Freq. (MHz),Output Power (dBm),Target power W/ tolerance (dBm),Max tune up power tolerance (dBm),Duty cycle\n2412-2462,18.2,19±1,20,100%\n5180,16.1,16.5±1,17.5,50%",
            "gain: 3 dBi",
        ),
        (
            "Channel (MHz),Measured power (dBm),Tune-up tolerance (dB),Duty (%)\n2412-2462,19,± 1,N/A\n5180,16,1.5,50",
            "gain: 3 dBi",
        ),
        (
            "Channel (MHz),Measured power (dBm),Tolerance (dB),Max power including tolerance (mW),Duty (%)\n2412-2462,19,1,100,/\n5180,16,1.5,56.234,50",
            "gain: 3 dBi",
        ),
        (
            "Low frequency (GHz),High frequency (GHz),Time-averaged power (mW),Duty cycle (%)\n2.412,2.462,100,100\n5.18,5.18,28.117,50",
            "gain: 3 dBi",
        ),
        (
            "Band,Frequenz,Kette 1,Kette 2,Temperatur\nA,2412-2462,50,50,25\nB,5180,14.06,14.06,25",
            "gain: 3 dBi, columns: {Frequenz: frequency (MHz), Kette 1: power (mW), Kette 2: power (mW), Temperatur: ignore}",
        ),
        ("Frequency (MHz),Power (dBm),EIRP (mW)\n2412-2462,20,199.5\n5180,,56.1", "gain: 3 dBi"),
    ] {
        assert_expected(read("t.csv", table.as_bytes(), keys));
    }
}

#[test]
fn what_could_be_misread_is_refused_at_its_cell() {
    for (table, line, words) in [
        ("Frequency (MHz),Power\n2412,20", 2, "`20` has no unit"),
        ("Frequency (MHz),Power (dBm)\n2412,20\n\n2437,20,5", 4, "`5` is under no heading"),
        ("Frequency (MHz);Power (mW)\n2412;1,500", 2, "ambiguous"),
        ("Frequency (MHz);Power (mW)\n2.412;1,5", 2, "ambiguous"),
        ("Frequency (MHz),Power (dBm)\n2412,#REF!", 2, "`#REF!`"),
        ("Radio,Frequency (MHz),Power (dBm)\nWi-Fi,2412,20\nLTE,700,24", 3, "no radio named `LTE`"),
    ] {
        let error = read("t.csv", table.as_bytes(), "gain: 0 dBi").unwrap_err();
        let [only] = &error.diagnostics[..] else { panic!("{error}") };
        let place = only.place.as_ref().unwrap();
        assert!(
            only.message.contains(words) && place.file().ends_with("t.csv") && place.line() == line,
            "{error}"
        );
    }
}

#[test]
fn a_doubtful_reading_gets_a_warning() {
    for (table, code) in [
        ("Frequency (MHz),Power (dBm),Power (mW)\n2412,20,200", "column-mismatch"),
        ("Frequency (MHz),Power (dBm),Power (dBm)\n2412,20,23", "doubtful-reading"),
        ("Mode,Frequency (MHz),Power (dBm),Gain (dBi)\nA,2412,20,5\n,2437,20,", "cell-repeated"),
        ("Mode,Frequency (MHz),Power (dBm)\nA,2412,20\nB,,", "row-skipped"),
    ] {
        assert!(
            read("t.csv", table.as_bytes(), "gain: 0 dBi")
                .unwrap()
                .findings()
                .iter()
                .any(|finding| finding.code == code),
            "{code}"
        );
    }
}

/// Each sheet's cells are parted by `|`. `%` formats a number as percent, `=` makes a formula, and `^` merges upward.
fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let mut add = |name: &str, xml: String| {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(xml.as_bytes()).unwrap();
    };
    let (mut listed, mut links) = (String::new(), String::new());
    for ((name, table), number) in sheets.iter().zip(1..) {
        let (mut data, mut merges) = (String::new(), String::new());
        for (line, row) in table.lines().zip(1..) {
            data += &format!("<row r=\"{row}\">");
            for (text, column) in line.split('|').zip('A'..) {
                data += &match text {
                    "^" => {
                        merges += &format!("<mergeCell ref=\"{column}{}:{column}{row}\"/>", row - 1);
                        continue;
                    }
                    _ if text.starts_with('%') => {
                        format!("<c r=\"{column}{row}\" s=\"1\"><v>{}</v></c>", &text[1..])
                    }
                    _ if text.starts_with('=') => format!("<c r=\"{column}{row}\"><f>{}</f></c>", &text[1..]),
                    _ if text.parse::<f64>().is_ok() => format!("<c r=\"{column}{row}\"><v>{text}</v></c>"),
                    _ => format!("<c r=\"{column}{row}\" t=\"inlineStr\"><is><t>{text}</t></is></c>"),
                };
            }
            data += "</row>";
        }
        add(
            &format!("xl/worksheets/sheet{number}.xml"),
            format!("<worksheet><sheetData>{data}</sheetData><mergeCells>{merges}</mergeCells></worksheet>"),
        );
        listed += &format!("<sheet name=\"{name}\" sheetId=\"{number}\" r:id=\"s{number}\"/>");
        links += &format!(
            "<Relationship Id=\"s{number}\" Type=\"{OFFICE}/worksheet\" Target=\"worksheets/sheet{number}.xml\"/>"
        );
    }
    const OFFICE: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    add(
        "_rels/.rels",
        format!(
            "<Relationships><Relationship Id=\"w\" Type=\"{OFFICE}/officeDocument\" Target=\"xl/workbook.xml\"/></Relationships>"
        ),
    );
    add("xl/workbook.xml", format!("<workbook xmlns:r=\"{OFFICE}\"><sheets>{listed}</sheets></workbook>"));
    add("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>"));
    add("xl/styles.xml", "<styleSheet><cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"9\" applyNumberFormat=\"1\"/></cellXfs></styleSheet>".to_owned());
    zip.finish().unwrap().into_inner()
}

const SHEET: &str = "Powers\n\nMode|Frequency (MHz)|Power (dBm)|Gain (dBi)|Duty cycle (%)\nWLAN|2412-2462| 20 |3|100\n^|5180|17.5|^|%0.5";

#[test]
fn a_workbook_has_merged_cells_percentages_and_a_choice_of_sheet() {
    assert_expected(read("t.xlsx", &workbook(&[("Cover", "Project|X-1"), ("WLAN", SHEET)]), ""));
    let two = workbook(&[("Old", &SHEET.replace("17.5", "10")), ("New", SHEET)]);
    assert!(read("t.xlsx", &two, "").unwrap().findings()[0].hint.contains("one of: Old, New"));
    ["sheet: new", "sheet: 2"].into_iter().for_each(|choice| assert_expected(read("t.xlsx", &two, choice)));
    assert!(read("t.xlsx", &two, "sheet: Neu").unwrap_err().to_string().contains("did you mean `New`"));
    assert!(read("t.xlsx", &two, "sheet: New").unwrap().summary().contains("Gain (dBi)       gain"));
}

#[test]
fn a_formula_that_was_never_calculated_is_no_empty_cell() {
    let error = read("t.xlsx", &workbook(&[("WLAN", &SHEET.replace("|3|", "|=SQRT(9)|"))]), "gain: 0 dBi")
        .unwrap_err();
    assert_eq!(error.diagnostics[0].place.as_ref().unwrap().cell(), Some("WLAN!D4"));
}

#[test]
fn a_table_past_a_limit_is_refused() {
    let padded = workbook(&[("WLAN", &" ".repeat(65 << 20))]);
    let long = format!("Frequency (MHz),Power (dBm)\n{}", "2412,20\n".repeat(20_001));
    for (name, bytes) in
        [("t.xlsx", padded), ("t.csv", long.into_bytes()), ("t.csv", "1,".repeat(300).into_bytes())]
    {
        assert_eq!(read(name, &bytes, "gain: 0 dBi").unwrap_err().diagnostics[0].code, "too-large");
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_table_gives_the_figures_that_were_put_in(
        figures in prop::collection::vec((300..6000_u32, -200..300_i32, -50..90_i32), 1..5),
        order in Just([0, 1, 2, 3]).prop_shuffle(),
        (delimiter, decimal) in prop::sample::select(&[(",", "."), (";", ","), (";", "."), ("\t", ","), ("\t", ".")][..]),
        title in prop::sample::select(&["", "Power table\n", "Rev. 2, 2026\n\n"][..]),
        quote in prop::sample::select(&["", "\""][..]),
    ) {
        let line = |cells: [String; 4]| order.map(|at| format!("{quote}{}{quote}", cells[at])).join(delimiter) + "\r\n";
        let tenths = |value: i32| format!("{:.1}", f64::from(value) / 10.0).replace('.', decimal);
        let body: String = figures.iter().map(|&(mhz, dbm, dbi)| line(["802.11b".into(), mhz.to_string(), tenths(dbm), tenths(dbi)])).collect();
        let table = title.to_owned() + &line(["Mode", "Frequency [MHz]", "Power/dBm", "gain_dBi"].map(String::from)) + &body;
        let rows = rows(read("t.csv", table.as_bytes(), ""));
        prop_assert_eq!(rows.len(), figures.len());
        for (row, (mhz, dbm, dbi)) in rows.iter().zip(figures) {
            assert_close(&row["frequency_mhz"], mhz.into());
            prop_assert!((row["eirp_dbm"].as_f64().unwrap() - f64::from(dbm + dbi) / 10.0).abs() < 1e-9);
        }
    }

    #[test]
    fn a_mangled_table_gives_modes_or_a_hint(edits in prop::collection::vec((any::<prop::sample::Index>(), "[-,;\t\n\"()/±.0-9µ²é%]{0,3}|dBm|Power|Low freq"), 1..8), as_workbook: bool) {
        let mut table: Vec<String> = SHEET.chars().map(String::from).collect();
        edits.into_iter().for_each(|(at, text)| *at.get_mut(&mut table) = text);
        let table = table.concat();
        let outcome = if as_workbook { read("t.xlsx", &workbook(&[("A", &table.replace("\n^", "\n"))]), "") } else { read("t.csv", table.replace('|', ",").as_bytes(), "") };
        match outcome {
            Ok(evaluation) => prop_assert!(json(&evaluation)["assessments"][0]["rows"][0]["tune_up_mw"].is_number()),
            Err(error) => prop_assert!(error.diagnostics.iter().all(|problem| !problem.hint.is_empty() && problem.place.is_some())),
        }
    }
}

/// The codes of the errors and warnings for a table whose radio has `keys`.
fn complaints(table: &str, keys: &str) -> Vec<&'static str> {
    let diagnostics = match read("t.csv", table.as_bytes(), keys) {
        Ok(evaluation) => evaluation.findings().to_vec(),
        Err(error) => error.diagnostics,
    };
    diagnostics
        .iter()
        .filter(|found| found.severity != rfexpo::Severity::Note)
        .map(|found| found.code)
        .collect()
}

#[test]
fn no_figure_that_means_more_exposure_is_dropped_in_silence() {
    let start = "Mode,Frequency (MHz),Gain (dBi)";
    for (headings, agreeing, higher) in [
        ("Power (dBm),EIRP (dBm)", "30,32", "30,42"),
        ("EIRP (dBm),ERP (dBm)", "10,7.85", "10,10"),
        ("Power (dBm),Gain (numeric)", "30,1.58", "30,15.8"),
        ("Power (dBm),Distance (cm),Distance (mm)", "30,20,200", "30,20,5"),
        ("Target power (dBm),Tolerance (dB),Max tune-up power (dBm)", "27,3,30", "30,3,30"),
    ] {
        let of = |cells| complaints(&format!("{start},{headings}\nA,2440,2,{cells}\n"), "");
        assert_eq!((of(agreeing), of(higher)), (vec![], vec!["column-mismatch"]), "{headings}");
    }
    let header = format!("{start},Power (dBm),Remark");
    for (table, codes) in [
        (format!("{header}\nA,2440,2,10,\"whip\nB,2440,2,40,\n"), &["bad-value"][..]),
        (format!("{header}\nA,2440,2,10,\"whip\nB,2440,2,40,5\"\nC,2440,2,10,\n"), &["bad-value"]),
        (format!("{header}\nA,2440,2,10,\"two\nlines\"\n"), &[]),
        (format!("A,2440,2,40,x\n{header}\nB,2440,2,10,\n"), &["row-skipped"]),
        ("Mode;Frequency (MHz);Gain (dBi);Power (mW)\nA;2440;2;8.000\n".to_owned(), &["bad-value"]),
    ] {
        assert_eq!(complaints(&table, ""), codes, "{table}");
    }
}

#[test]
fn a_time_averaged_power_takes_no_duty_cycle_from_its_radio() {
    let table = "Mode,Frequency (MHz),Gain (dBi),Time-averaged power (mW)\nA,2440,2,100\n";
    let evaluation = read("t.csv", table.as_bytes(), "duty_cycle: 10 %").unwrap();
    assert_eq!(json(&evaluation)["assessments"][0]["rows"][0]["conducted_mw"], 100.0);
}

#[test]
fn duty_cycles_that_may_be_fractions_get_a_warning() {
    for (first, second, codes) in [
        ("0.98", "1", &["implausible"][..]),
        ("0,98", "N/A", &["implausible"]),
        ("0.98", "50 %", &["implausible"]),
        ("0.98", "50", &[]),
        ("0.98 %", "1/200", &[]),
    ] {
        let header = "Mode;Frequency (MHz);Gain (dBi);Power (dBm);Duty cycle (%)";
        let table = format!("{header}\nA;2440;2;10;{first}\nB;2440;2;10;{second}\n");
        assert_eq!(complaints(&table, ""), codes, "{first}, {second}");
    }
}

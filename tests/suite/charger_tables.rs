//! A charger's readings from a table.

use crate::support::{assert_close, folder_with, json, seeded};
use proptest::prelude::*;
use serde_json::Value;

const DEVICE: &str = "lab: {confirmed: [fcc-charger-conditions]}\ndevice: {name: Example}\nexposure: {distance: 20 cm}\nradios:\n\
    - {name: Pad, frequency: 110-205 kHz, charger: {coil_power: 15 W, readings: fields.csv}}";

const DOWN: &str = "Position,Distance (cm),E (V/m),H (A/m)\nTop,20,2,0.3\nFront,20,1,0.1\nRear,20,1,0.1\n\
    Left,20,1,0.1\nRight,20,1,0.1\n";

fn read(table: &str) -> Result<Value, rfexpo::Error> {
    let folder = folder_with(&[("device.yaml", DEVICE), ("fields.csv", table)]);
    Ok(json(&rfexpo::assess(rfexpo::load(folder.path().join("device.yaml"))?)?))
}

#[test]
fn every_usual_layout_gives_the_same_result() {
    let sides =
        |cells: &str| ["Front", "Back", "Left", "Right"].map(|side| format!("{side}{cells}\n")).concat();
    for table in [
        DOWN.to_owned(),
        format!("{DOWN}Maximum,,2,0.3\nLimit,,614,1.63\n50 % of limit,,307,0.815\nResult,,Pass,Pass\n"),
        DOWN.replace(',', ";").replace('.', ","),
        format!("Position,Distance,E,H\nTop,200 mm,2 V/m,0.377 uT\n{}", sides(",15 cm,1 V/m,0.1 A/m")),
        format!(
            "Fields at 20 cm\nTest position,Freq. (kHz),E-field (V/m),B (µT),H-field (A/m),Limit (A/m),Result\n\
             Top,128,2,0.37,0.3,1.63,Pass\n{}",
            sides(",128,1,0.12,0.1,1.63,Pass")
        ),
        "E-field (V/m) at 20 cm\nLoad,Top,Front,Back,Left,Right,Limit\n1 % battery,2,1,1,1,1,614\n99 % battery,1,1,1,1,1,614\n\n\
         H-field (A/m) at 20 cm\nLoad,Top,Front,Back,Left,Right,Limit\n1 % battery,0.3,0.1,0.1,0.1,0.1,1.63\n99 % battery,0.2,0.1,0.1,0.1,0.1,1.63\n"
            .to_owned(),
        "Field,Top (20 cm),Front (15 cm),Back (15 cm),Left (15 cm),Right (15 cm)\nE (V/m),2,1,1,1,1\nH (A/m),0.3,0.1,0.1,0.1,0.1\n"
            .to_owned(),
    ] {
        let results = read(&table).unwrap_or_else(|error| panic!("{error}\n{table}"));
        let charger = &results["assessments"][0]["rows"][0]["charger"];
        assert_eq!(results["pass"], true, "{table}\n{charger}");
        assert_close(&charger["electric"]["value"], 2.0);
        assert_close(&charger["magnetic"]["value"], 0.3);
        assert!(results["findings"].as_array().unwrap().iter().all(|found| found["severity"] == "note"), "{table}");
    }
}

#[test]
fn no_figure_is_dropped_in_silence() {
    for (table, words) in [
        (format!("{DOWN}Maximum,,2,0.9\n"), "above every reading"),
        (format!("{DOWN}Corner,20,1,0.9\n"), "is not one of"),
        (format!("{DOWN},20,1,0.9\n"), "needs `position`"),
        (format!("{DOWN}Top,,1,0.9\n"), "needs `distance`"),
        (format!("{DOWN}Top,20,1,overload\n"), "does not start with a number"),
        (DOWN.replace("H (A/m)", "Hx (A/m)"), "one axis"),
        (DOWN.replace("A/m", "mA/m"), "has no unit"),
        (DOWN.replace("H (A/m)", "H at current limit (A/m)"), "may be a reading or a limit"),
        (
            "Position,Frequency (kHz),Distance (cm),H (A/m)\nTop,360,20,0.1\n".to_owned(),
            "outside the charger's",
        ),
        ("Mode,Power (dBm)\nBLE,4\n".to_owned(), "no readings were found"),
    ] {
        let error = read(&table).err().unwrap_or_else(|| panic!("{table}"));
        assert!(error.diagnostics.iter().any(|found| found.message.contains(words)), "{table}\n{error}");
    }
    let across = "Fields at 20 cm\nItem,Top,Front,Back,Left,Right\nE,1 V/m,1 V/m,1 V/m,1 V/m,1 V/m\n\
        H,0.1 A/m,0.1 A/m,0.1 A/m,0.1 A/m,0.1 A/m\n";
    assert_eq!(read(across).unwrap()["pass"], true);
    for table in [
        format!("{across}Result,0.9 A/m\n"),
        format!("{across}Reference,0.9 A/m\n"),
        DOWN.replace("H (A/m)", "H at 20 cm (A/m)").replace("Top,20", "Top,30"),
    ] {
        assert_eq!(read(&table).unwrap()["pass"], false, "{table}");
    }
    let stray = read(&DOWN.replace("Top,20,2,0.3", "Top,20,2,0.3,0.9")).unwrap();
    assert_eq!(stray["findings"][0]["code"], "figure-unread");
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_damaged_table_gives_a_result_or_an_error_with_a_hint(edits in prop::collection::vec(any::<(prop::sample::Index, prop::sample::Index)>(), 1..8)) {
        let mut table: Vec<char> = format!("{DOWN}Limit,,614,1.63\n").chars().collect();
        for (at, pick) in edits {
            *at.get_mut(&mut table) = *pick.get(&['0', '9', ',', '\n', 'µ', '%', '"', '-', 'e', ' ', '/', 'İ']);
        }
        match read(&String::from_iter(table)) {
            Ok(results) => prop_assert!(results["pass"] == false || results["assessments"][0]["rows"][0]["ratio"].as_f64() < Some(0.5)),
            Err(error) => prop_assert!(error.diagnostics.iter().all(|found| !found.hint.is_empty())),
        }
    }
}

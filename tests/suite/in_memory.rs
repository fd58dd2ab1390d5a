//! Files that are handed to the loader count as they do on a disk.

use crate::support::{PASSING, fixture};
use rfexpo::{Format, Loader};
use std::sync::Arc;

const TABLE: &str = "Mode,Frequency (MHz),Power (dBm)\nSF7,915,20\n";

#[test]
fn a_device_with_a_table_a_lab_file_and_a_logo_gives_the_same_pdf() {
    let read = |name: &str| Arc::<[u8]>::from(std::fs::read(fixture(&format!("devices/{name}"))).unwrap());
    let files = ["access-point.csv", "lab.yaml", "logo.png"].map(|name| (name.to_owned(), read(name)));
    let text = [&read("access-point.yaml")[..], b"lab: lab.yaml\n"].concat();
    let loader = Loader::new().with_default_date(2026, 1, 2);
    let on_disk = loader.load_bytes(fixture("devices/access-point.yaml"), &text).unwrap();
    let in_memory = loader.with_files(files).load_bytes("access-point.yaml", &text).unwrap();
    assert_eq!(in_memory.files().count(), 4);
    let pdf = |device| rfexpo::render(&rfexpo::assess(device).unwrap(), Format::Pdf).unwrap();
    assert!(pdf(in_memory) == pdf(on_disk));
}

#[test]
fn no_kind_of_file_is_passed_over() {
    for named in ["logo: a.png", "font: a.ttf", "stationery: a.pdf", "word_template: a.docx"] {
        let text = format!("{PASSING}\nlab: {{name: Example Lab, {named}}}");
        let error = Loader::new().with_files([]).load_bytes("d.yaml", text.as_bytes()).unwrap_err();
        assert!(error.to_string().contains("is not at hand"), "{error}");
    }
}

#[test]
fn two_files_of_one_name_are_not_taken_for_each_other() {
    let text = "device: {name: A}\nradios: [{name: A, gain: 0 dBi, modes: a/powers.csv}, {name: B, gain: 0 dBi, modes: b/powers.csv}]";
    let loader = Loader::new().with_files([("powers.csv".to_owned(), TABLE.as_bytes().into())]);
    assert!(
        loader
            .load_bytes("d.yaml", text.as_bytes())
            .unwrap_err()
            .to_string()
            .contains("cannot be told from a/powers.csv")
    );
}

#[test]
fn a_pdf_does_not_depend_on_those_written_before_it() {
    let pdf = |font: &[u8]| {
        let text = format!("{PASSING}\nlab: {{name: Example Lab, font: own.ttf}}");
        let loader = Loader::new().with_files([("own.ttf".to_owned(), font.into())]);
        rfexpo::render(
            &rfexpo::assess(loader.load_bytes("d.yaml", text.as_bytes()).unwrap()).unwrap(),
            Format::Pdf,
        )
        .unwrap()
    };
    for font in [notosans::REGULAR_TTF, notosans::ITALIC_TTF, notosans::REGULAR_TTF] {
        assert!(pdf(font) == std::thread::spawn(move || pdf(font)).join().unwrap());
    }
}

//! Each stage of one report, inside one process.

use crate::measure::{Bench, MODES, Target, device, gateway, show, time};
use rfexpo::{Format, Loader, Original, Report, Templates, WhatIf};

const RUNS: usize = 201;

pub fn stages(_: &Bench) {
    let stage = |name: &str, ms| show(name, ms, "ms", Target::None);
    let text = device(MODES, 0);
    let load = || Loader::new().load_bytes("device.yaml", text.as_bytes()).unwrap();
    let (loaded, templates) = (load(), Templates::built_in().unwrap());
    let evaluation = rfexpo::assess(loaded.clone()).unwrap();
    let report = Report::new(&evaluation, &templates).unwrap();
    stage("read the input", time(RUNS, load));
    stage("assess", time(RUNS, || rfexpo::assess(loaded.clone()).unwrap()));
    let first = || Report::new(&evaluation, &Templates::built_in().unwrap()).unwrap();
    stage(
        "word the report, and parse it to a tree",
        time(RUNS, || Report::new(&evaluation, &templates).unwrap()),
    );
    stage("  the same, with templates to compile", time(RUNS, first));
    for format in [Format::Pdf, Format::Html, Format::Docx, Format::Json] {
        stage(&format!("write {}", format.extension()), time(RUNS, || report.render(format).unwrap()));
    }
    let pdf = report.render(Format::Pdf).unwrap().bytes;
    let read = || Original::from_bytes("report.pdf", &pdf).unwrap();
    let original = read();
    stage("read that PDF", time(21, read));
    stage("audit it", time(21, || rfexpo::audit(&original).unwrap()));
    stage("diff it", time(21, || rfexpo::diff(&evaluation, &original).unwrap()));
}

/// What an editor does after each change to a large device.
pub fn edit(_: &Bench) {
    let templates = Templates::built_in().unwrap();
    let devices =
        [("passing", "20 cm", 12.0), ("failing at 20 cm", "20 cm", 31.0), ("failing at 5 mm", "5 mm", 15.0)];
    for (name, distance, dbm) in devices {
        let text = gateway(distance, dbm);
        let assess =
            || rfexpo::assess(Loader::new().load_bytes("device.yaml", text.as_bytes()).unwrap()).unwrap();
        let evaluation = assess();
        assert_eq!(evaluation.passes(), name == "passing");
        let html = || Report::new(&evaluation, &templates).unwrap().render(Format::Html).unwrap();
        println!("  500 modes in four markets, {name}");
        show("  read and assess", time(11, assess), "ms", Target::None);
        show("  outlook", time(11, || evaluation.outlook(&WhatIf::default()).unwrap()), "ms", Target::None);
        show("  word the report, and write HTML", time(11, html), "ms", Target::None);
    }
}

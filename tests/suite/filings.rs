//! One filing for each market, and the parts that a lab adds or leaves out.

use crate::support::{audit, diff, evaluate, figures, json, text};
use rfexpo::Format;

const TWO_MARKETS: &str = "
report:
  number: {us: RF-14A, ca: RF-14B}
  layout: full
  standards:
    - {name: LAB-PROC-7, subject: The laboratory's procedure}
    - {name: IEEE C95.3-2021, subject: Measurement practice., markets: us}
device:
  name: Example Gateway
  fcc_id: 2ABCD-GW2
  ised_id: 12345-GW2
  contains: [{fcc_id: 2ABCD-MOD, ised_id: 12345-MOD}]
  details: {Contains FCC ID: 2ABCD-OLD, Supply: 12 V}
exposure: {distance: 20 cm}
rules: [fcc-d04: mpe, ised-6: mpe]
radios:
  - {name: Telemetry, markets: us, frequency: 915 MHz, power: 20 dBm, gain: 0 dBi}
  - name: WLAN
    gain: [0 dBi, 0 dBi]
    mimo: uncorrelated
    modes:
      - {name: Outdoor, markets: ca, frequency: 5745 MHz, power: 23 dBm}
      - {name: Indoor, frequency: 2437 MHz, power: 20 dBm}
  - {name: Beacon, frequency: 2440 MHz, power: 10 dBm, gain: 0 dBi}
simultaneous: [[Telemetry, WLAN/Indoor], [WLAN, Beacon]]
";

#[test]
fn each_filing_names_its_own_market_alone() {
    let us = [
        "RF-14A",
        "FCC",
        "2ABCD-GW2",
        "2ABCD-MOD",
        "2ABCD-OLD",
        "Telemetry",
        "United States",
        "C95.3",
        "KDB",
    ];
    let ca =
        ["RF-14B", "ISED", "12345-GW2", "12345-MOD", "RSS-102", "Outdoor", "Canada", "Cet appareil", "CNR"];
    let filings = evaluate(TWO_MARKETS).per_market().unwrap();
    assert_eq!(filings.iter().map(|(code, _)| *code).collect::<Vec<_>>(), ["us", "ca"]);
    for ((_, filing), (own, other)) in filings.iter().zip([(us, ca), (ca, us)]) {
        let markdown = text(filing, Format::Markdown);
        own.iter().chain(&["LAB-PROC-7", "12 V"]).for_each(|word| assert!(markdown.contains(word), "{word}"));
        other.iter().for_each(|word| assert!(!markdown.contains(word), "{word}"));
    }
}

#[test]
fn a_filing_has_the_sums_of_the_whole_report() {
    let whole = evaluate(TWO_MARKETS);
    for ((_, filing), at) in whole.per_market().unwrap().iter().zip(0..) {
        let sums = |assessment: &serde_json::Value| -> Vec<_> {
            let groups = assessment["simultaneous"].as_array().unwrap().iter();
            groups.map(|group| (group["name"].clone(), group["sum"].clone())).collect()
        };
        assert_eq!(sums(&json(filing)["assessments"][0]), sums(&json(&whole)["assessments"][at]));
        assert_eq!(sums(&json(filing)["assessments"][0]).len(), 2 - at);
    }
    assert_eq!(json(&whole)["report"]["number"], "RF-14A / RF-14B");
}

#[test]
fn a_market_without_a_number_is_named() {
    let evaluation = evaluate(&TWO_MARKETS.replace(", ca: RF-14B", ""));
    assert!(evaluation.findings().iter().any(|finding| finding.message.contains("has none for `ca`")));
    assert!(!text(&evaluation.per_market().unwrap()[1].1, Format::Markdown).contains("RF-14A"));
}

#[test]
fn each_optional_part_can_be_left_out_alone() {
    let parts = [
        ("margins", "Margin (dB)"),
        ("worked-example", "Worked calculation"),
        ("methods-not-used", "Methods not used"),
    ];
    for (omitted, _) in parts {
        let yaml =
            TWO_MARKETS.replace(": mpe", "").replace("  layout:", &format!("  omit: [{omitted}]\n  layout:"));
        let markdown = text(&evaluate(&yaml), Format::Markdown);
        for (part, sign) in parts {
            assert_eq!(markdown.contains(sign), part != omitted, "{part} without {omitted}");
        }
        assert!(markdown.contains("**Chart 1.**"));
    }
}

/// Eight bands of one radio, and a beacon with a cable.
fn large() -> rfexpo::Evaluation {
    let modes: String =
        (1..=8).map(|n| format!("    - {{name: LTE Band {n}, frequency: {n}00-{n}50 MHz}}\n")).collect();
    evaluate(&format!(
        "report: {{layout: full}}\ndevice: {{name: Example}}\nexposure: {{distance: 30 cm}}\nrules: [fcc-d04: mpe]
simultaneous: all\nradios:
  - name: LTE\n    power: 23 dBm\n    gain: 2 dBi\n    modes:\n{modes}\
\x20 - {{name: Beacon, frequency: 2440 MHz, power: -30 dBm, gain: 0 dBi, cable_loss: 1.5 dB}}"
    ))
}

#[test]
fn a_large_device_is_grouped_summed_up_first_and_in_the_fields_words() {
    let markdown = text(&large(), Format::Markdown);
    let at = |wanted: &str| markdown.find(wanted).unwrap_or_else(|| panic!("{wanted}\n{markdown}"));
    assert!(at("**Chart 1.**") < at("Results of the far-field") && !markdown.contains("**Chart 2.**"));
    assert!(at("The worst case of each radio") < at("Results of the far-field"));
    // 10^-3.15 mW over 4π × 30² cm².
    for wanted in [
        "| **LTE** ",
        "For all sources: distance = 30 cm.",
        "For Beacon only: cable loss = 1.50 dB.",
        "6.260e-8",
    ] {
        at(wanted);
    }
    for outsider in
        ["LTE, LTE", "Numbers put in", "reatest", "ominal", "on together", "Evaluated}", "common distance"]
    {
        assert!(!markdown.contains(outsider), "{outsider}");
    }
}

#[test]
fn a_figure_in_a_note_or_in_the_summary_is_reviewed() {
    let (evaluation, markdown) = (large(), text(&large(), Format::Markdown));
    // 10^2.5 mW over 4π × 30² cm² is 14.0 % of 0.2 mW/cm².
    for (right, wrong) in [
        ("distance = 30 cm", "distance = 35 cm"),
        ("loss = 1.50 dB", "loss = 2.50 dB"),
        (" 14.0 | 47", " 12.0 | 47"),
    ] {
        let altered = markdown.replace(right, wrong);
        assert_ne!(altered, markdown, "{right}");
        for review in
            [audit("report.md", altered.as_bytes()), diff(&evaluation, "report.md", altered.as_bytes())]
        {
            assert!(!figures(&review, "differs").is_empty(), "{wrong}");
        }
    }
}

#[test]
fn a_filing_that_passes_agrees_with_an_input_that_fails_elsewhere() {
    let whole = evaluate(&TWO_MARKETS.replace("power: 23 dBm", "power: 43 dBm"));
    let us = &whole.per_market().unwrap()[0].1;
    assert!(us.passes() && !whole.passes());
    let review = diff(&whole, "report.md", text(us, Format::Markdown).as_bytes());
    assert_eq!(figures(&review, "differs"), Vec::<&serde_json::Value>::new());
}

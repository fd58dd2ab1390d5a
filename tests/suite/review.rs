//! Other labs' reports, in the shapes that they come in. Expected values are separate arithmetic.

use crate::support::{PASSING, audit, diff, evaluate, figures, folder_with, run, text};
use rfexpo::Format;
use serde_json::Value;

fn printed(review: &Value, status: &str, quantities: &[&str]) -> Vec<String> {
    let wanted = figures(review, status)
        .into_iter()
        .filter(|figure| quantities.iter().any(|quantity| figure["quantity"] == *quantity));
    wanted.map(|figure| figure["printed"].as_str().unwrap_or_default().to_owned()).collect()
}

fn codes(review: &Value) -> Vec<&str> {
    review["findings"].as_array().unwrap().iter().map(|finding| finding["code"].as_str().unwrap()).collect()
}

/// Each has a right result and, after it, a wrong one.
const SHAPES: [(&str, &str, &str, &str); 11] = [
    (
        "fixed width",
        "          Output    Antenna    Power\nMode      power     gain       density at 20 cm\n          (dBm)     (dBi)      (mW/cm2)\nA         20.00     3.00       0.0397\nB         23.00     3.00       0.0992\n",
        "0.0397",
        "0.0992",
    ),
    (
        "merged cells",
        "<table><tr><th rowspan=2>Mode<th colspan=2>Power<th rowspan=2>Gain (dBi)<th rowspan=2>S (mW/cm<sup>2</sup>)<tr><th>(dBm)<th>(mW)<tr><td>A<td>20<td>100<td rowspan=2>3<td>0.0397<tr><td>B<td>23<td>199.5<td>0.0992</table>\nThe distance is 20 cm.",
        "0.0397",
        "0.0992",
    ),
    (
        "one line",
        "Mode Frequency (MHz) Gain (dBi) Power (mW) Distance (cm) Power Density (mW/cm2) Limit (mW/cm2) 802.11b 2412 2.0 50.12 20 0.0158 1.0 LTE Band 12 699-716 1.0 251.19 20 0.0929 0.466",
        "0.0158",
        "0.0929",
    ),
    (
        "one cell to a line",
        "Gain\n(dBi)\nPower\n(W)\nSafe distance\n(m)\n10\n1\n0.29\n20\n1\n0.63\nThe limit is 10 W/m\n2\n",
        "0.29",
        "0.63",
    ),
    (
        "across",
        "Power (dBm) 20 23\nGain (dBi) 3 3\nFrequency (MHz) 2412 5180\nPower density (W/m2) @ 20 cm 0.397 0.992\n",
        "0.397",
        "0.992",
    ),
    (
        "labels",
        "Output power: 20,00 (dBm)\nAntenna gain: 3 (dBi)\nDistance: 20 (cm)\nPower density: 0,039694 (mW/cm^2)\n\nOutput power: 23,00 (dBm)\nPower density: 0,099 (mW/cm^2)",
        "0,039694",
        "0,099",
    ),
    (
        "worked lines",
        "(2.0 ㎽ / 5 ㎜) x √2.402 = 0.62 < 3.0\n[(4mW)/(5mm)]·[√2.48(GHz)] = 1.62 < 3.0",
        "0.62",
        "1.62",
    ),
    (
        "lost signs",
        "S = (100*2) / (4 * 202 * π) = 0.0398 mW/cm2\nS = (300*2) / (4 * 202 * π) = 0.219 mW/cm2",
        "0.0398",
        "0.219",
    ),
    (
        "TeX",
        "$S = \\frac{100 \\times 2}{4\\pi \\cdot 20^{2}} = 0.0398\\text{ mW/cm}^2$\n\n$S = \\frac{300 \\times 2}{4\\pi \\cdot 20^{2}} = 0.219\\text{ mW/cm}^2$",
        "0.0398",
        "0.219",
    ),
    (
        "fields",
        "EN 62311, at a distance of 20 cm\nf (MHz)\tEIRP (W)\tE (V/m)\tLimit (V/m)\n2440\t0.1\t8.66\t61\n2440\t0.4\t7.32\t61\n",
        "8.66",
        "7.32",
    ),
    (
        "sums",
        "The sum of ratios: 0.2/1 + 0.1/0.5 = 0.40 < 1\nWith LTE: 0.2/1 + 0.3/0.5 = 0.50 < 1",
        "0.40",
        "0.50",
    ),
];

#[test]
fn each_shape_of_report_is_read() {
    for (shape, report, right, wrong) in SHAPES {
        let (review, results) = (audit("report.txt", report.as_bytes()), ["value", "min_distance", "sum"]);
        assert_eq!(
            (printed(&review, "match", &results), printed(&review, "differs", &results)),
            (vec![right.to_owned()], vec![wrong.to_owned()]),
            "{shape}"
        );
    }
}

/// 20 dBm + 1 dB into 6 dBi is 501.2 mW, which gives 0.0997 mW/cm² at 20 cm.
fn row(frequency: &str, density: &str, limit: &str) -> String {
    format!(
        "FCC\n| Mode | Frequency (MHz) | Power (dBm) | Tolerance (dB) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |\n|--|\n\
         | LoRa | {frequency} | 20.00 | 1.00 | 6.00 | 20 | {density} | {limit} |\n"
    )
}

const LORA: &str = "rules: {fcc-d01: mpe}\nradios: [{name: LoRa, frequency: 902-928 MHz, power: 20 ± 1 dBm, gain: 6 dBi, distance: 20 cm}]";

#[test]
fn both_commands_name_the_cause_and_its_effect() {
    for (density, limit, cause, verdict_changes) in [
        ("0.0250", "0.601", "gain was left out", false),
        ("0.0500", "0.601", "/20", false),
        ("0.0608", "0.601", "ERP was used for EIRP", false),
        ("0.997", "0.601", "W/m² is printed as mW/cm²", true),
        ("0.000997", "0.601", "power of ten", false),
        ("0.0792", "0.601", "tolerance was left out", false),
        ("1.994", "0.601", "not squared", true),
        ("0.0979", "0.601", "transposed", false),
        ("0.0997", "0.619", "lenient band edge", false),
        ("0.0997", "1.000", "another band's limit", false),
    ] {
        let report = row("902-928", density, limit);
        for review in [audit("a.md", report.as_bytes()), diff(&evaluate(LORA), "a.md", report.as_bytes())] {
            let fault = figures(&review, "differs")
                .into_iter()
                .find(|figure| figure["quantity"] != "frequency")
                .unwrap_or_else(|| panic!("{cause}"));
            assert!(fault["cause"].as_str().is_some_and(|named| named.contains(cause)), "{cause}: {fault}");
            assert_eq!(
                (&fault["verdict_changes"], &fault["line"]),
                (&verdict_changes.into(), &4.into()),
                "{cause}"
            );
        }
    }
}

#[test]
fn a_power_or_a_formula_that_the_rule_does_not_allow_is_named() {
    let heading =
        "Frequency (MHz) | Conducted power (dBm) | Gain (dBi) | EIRP (mW) | Distance (mm) | Result | Limit\n";
    for (cells, input, code, cause) in [
        (
            "2250 | 10.00 | -3.01 | 5.00 | 5 | 1.50 | 3.0",
            "5 mm",
            "lower-power",
            "lower of conducted and radiated",
        ),
        ("2250 | 10.00 | 0.00 | 10.0 | 100 | 0.15 | 3.0", "100 mm", "outside-range", "outside its range"),
    ] {
        let report = format!("{heading}{cells}");
        assert_eq!(codes(&audit("a.txt", report.as_bytes())), [code]);
        let gain = cells.split(" | ").nth(2).unwrap();
        let device = evaluate(&format!(
            "rules: [fcc-d01]\nradios: [{{name: A, frequency: 2250 MHz, power: 10 dBm, gain: {gain} dBi, distance: {input}}}]"
        ));
        let review = diff(&device, "a.txt", report.as_bytes());
        assert!(
            figures(&review, "differs")
                .iter()
                .any(|figure| figure["quantity"] == "value"
                    && figure["cause"].as_str().unwrap().contains(cause)),
            "{review}"
        );
    }
}

#[test]
fn fields_that_are_added_unsquared_are_named() {
    let report = "EN 62311\nMode | f (MHz) | EIRP (W) | Distance (m) | E (V/m) | Limit (V/m)\nA | 2440 | 0.1 | 0.2 | 8.66 | 61\nB | 5500 | 0.4 | 0.2 | 17.32 | 61\n\nSum: 8.66/61 + 17.32/61 = 0.426 < 1";
    let device = evaluate(
        "rules: {eu-1999: mpe}\nexposure: {distance: 20 cm}\nradios: [{name: A, frequency: 2440 MHz, eirp: 0.1 W}, {name: B, frequency: 5500 MHz, eirp: 0.4 W}]",
    );
    for review in [audit("a.txt", report.as_bytes()), diff(&device, "a.txt", report.as_bytes())] {
        let [fault] = figures(&review, "differs")[..] else { panic!("{review}") };
        assert_eq!(fault["cause"], "fields were added unsquared");
        crate::support::assert_close(&fault["computed"], 375.0 / 3721.0);
    }
}

#[test]
fn a_report_that_contradicts_itself_has_a_finding() {
    let right = row("902", "0.0997", "0.601");
    assert_eq!(codes(&audit("a.md", format!("The antenna gain is 6 dBi.\n{right}").as_bytes())), [""; 0]);
    for text in [
        "The antenna gain is 8 dBi.",
        "The tolerance is ±2 dB.",
        "Conducted output power: 30 dBm",
        "The separation distance is 10 cm.",
    ] {
        assert_eq!(codes(&audit("a.md", format!("{text}\n{right}").as_bytes())), ["contradiction"], "{text}");
    }
    let over = "f (MHz) | EIRP (mW) | R (cm) | S (mW/cm2) | Limit (mW/cm2) | Result\n2440 | 6000 | 20 | 1.194 | 1.0 | Pass";
    assert_eq!(codes(&audit("a.txt", over.as_bytes())), ["false-pass"]);
}

const TWO: &str = "rules: {fcc-d04: erp-threshold}\nexposure: {distance: 20 cm}\nradios:\n- {name: BT, frequency: 2440 MHz, power: 12 dBm, gain: 2.15 dBi}\n- {name: Wi-Fi, frequency: 2440 MHz, power: 18 dBm, gain: 2.15 dBi}\n";

#[test]
fn diff_pairs_rows_and_allows_for_rounding_and_no_more() {
    let review = |rows: &str| {
        diff(
            &evaluate(TWO),
            "a.txt",
            format!("Mode | Power (dBm) | ERP (W) | Distance (m) | Limit (W) | Ratio\n{rows}").as_bytes(),
        )
    };
    let differing = |rows: &str| printed(&review(rows), "differs", &["value", "ratio", "sum"]);
    // 0.016/0.768 is 0.02083, where the unrounded power gives 0.02064.
    assert_eq!(
        differing(
            "Wi-Fi | 18 | 0.063 | 0.2 | 0.768 | 0.0822\nBT | 12 | 0.016 | 0.2 | 0.768 | 0.02083\n\n0.016/0.768 + 0.063/0.768 = 0.1029 < 1"
        ),
        [""; 0]
    );
    assert_eq!(differing("BT | 12 | 0.016 | 0.2 | 0.768 | 0.02074"), ["0.02074"]);
    assert_eq!(
        differing("BT | 12 | 0.063 | 0.2 | 0.768 | 0.0206\nWi-Fi | 18 | 0.016 | 0.2 | 0.768 | 0.0822"),
        ["0.063", "0.016"]
    );

    let one_sided = review("BT | 12 | 0.016 | 0.2 | 0.768 | 0.0206");
    let unread: Vec<_> = figures(&one_sided, "unread")
        .iter()
        .map(|figure| (figure["radio"].clone(), figure["quantity"].clone()))
        .collect();
    assert_eq!(unread, [("BT + Wi-Fi".into(), "sum".into()), ("Wi-Fi".into(), "value".into())]);
}

#[test]
fn diff_shows_what_a_revision_changed() {
    let (earlier, now) = (evaluate(TWO), evaluate(&TWO.replace("18 dBm", "19 dBm")));
    let yaml = format!("{TWO}device: {{name: Example}}");
    for (name, content) in
        [("a.yaml", yaml), ("a.json", earlier.to_json()), ("a.html", text(&earlier, Format::Html))]
    {
        assert!(figures(&diff(&earlier, name, content.as_bytes()), "differs").is_empty(), "{name}");
        let review = diff(&now, name, content.as_bytes());
        let changed = figures(&review, "differs");
        assert!(
            ["tune_up", "value", "sum"]
                .iter()
                .all(|quantity| changed.iter().any(|figure| figure["quantity"] == *quantity)),
            "{name}"
        );
        assert!(changed.iter().all(|figure| figure["radio"] != "BT"), "{name}");
    }
}

#[test]
fn a_missing_input_is_never_invented_and_can_be_supplied() {
    let folder =
        folder_with(&[("a.txt", "Mode | Power (mW) | Power density (mW/cm2)\nBLE | 100 | 0.0397\n")]);
    let bare = run(folder.path(), "audit a.txt");
    assert!(
        bare.code == 2 && bare.stdout.contains("--gain") && bare.stderr.contains("no figure"),
        "{}",
        bare.stdout
    );
    assert!(run(folder.path(), "audit a.txt --gain 3dBi").stdout.contains("--distance"));
    assert_eq!(run(folder.path(), "audit a.txt --gain -3dBi --distance 20cm").code, 1);
    assert_eq!(
        run(
            folder.path(),
            "audit a.txt --gain 3dBi --distance 20cm --frequency 2440MHz --emit a.yaml --html a.html"
        )
        .code,
        0
    );

    let draft: Value = serde_json::from_str(&run(folder.path(), "check a.yaml --json").stdout).unwrap();
    crate::support::assert_close(&draft["assessments"][0]["rows"][0]["value"], 0.039_694);
    assert!(
        std::fs::read_to_string(folder.path().join("a.html"))
            .unwrap()
            .contains("<mark class=\"Match\">0.0397</mark>")
    );
    assert_eq!(run(folder.path(), "audit a.txt --gain 3dBi --distance 20cm --emit a.yaml").code, 2);
    assert_eq!(run(folder.path(), "audit a.txt --html a.txt").code, 2);
}

#[test]
fn a_batch_goes_on_past_a_bad_file_and_exits_with_the_worst_code() {
    let (right, wrong) = (row("902", "0.0997", "0.601"), row("902", "0.0250", "0.601"));
    let folder = folder_with(&[("in/a.md", &right), ("in/b.pdf", "not a PDF"), ("in/c/d.md", &wrong)]);
    let batch = run(folder.path(), "audit in --json");
    let json: Value = serde_json::from_str(&batch.stdout).unwrap();
    assert_eq!(
        (batch.code, &json["summary"]),
        (2, &serde_json::json!({"agree": 1, "differ": 1, "unusable": 1}))
    );
    assert_eq!(json["reports"][1]["findings"][0]["code"], "damaged");
    assert_eq!(run(folder.path(), "audit in/a.md in/c").code, 1);
}

#[test]
fn a_file_that_cannot_be_checked_says_why() {
    let pdf = rfexpo::render(&evaluate(PASSING), Format::Pdf).unwrap();
    let edited = |edit: &dyn Fn(&mut lopdf::Document)| {
        let (mut document, mut bytes) = (lopdf::Document::load_mem(&pdf).unwrap(), Vec::new());
        edit(&mut document);
        document.save_to(&mut bytes).unwrap();
        bytes
    };
    let blank = edited(&|document| {
        document
            .get_pages()
            .into_values()
            .for_each(|page| document.change_page_content(page, b"0 0 9 9 re f".to_vec()).unwrap())
    });
    let locked = edited(&|document| {
        let version = lopdf::EncryptionVersion::V2 {
            document,
            owner_password: "a",
            user_password: "b",
            key_length: 128,
            permissions: lopdf::Permissions::all(),
        };
        let state = lopdf::EncryptionState::try_from(version).unwrap();
        document.encrypt(&state).unwrap();
    });
    let measured =
        b"SAR test report\nMeasured with the probe in a flat phantom.\nMeasured SAR 0.82 W/kg".to_vec();
    for (name, bytes, code) in [
        ("a.pdf", blank, "scanned"),
        ("a.pdf", locked, "encrypted"),
        ("a.pdf", pdf[..pdf.len() / 2].to_vec(), "damaged"),
        ("a.txt", measured, "measured-sar"),
    ] {
        let outcome =
            rfexpo::Original::from_bytes(name, &bytes).and_then(|original| rfexpo::audit(&original));
        assert_eq!(outcome.unwrap_err().diagnostics[0].code, code);
    }
}

//! Pairs of reports that differ in one figure: the right one agrees, and the slip is named.
//!
//! 22 dBm into 3 dBi gives 0.0629 mW/cm² at 20 cm, and 12 dBm gives 0.0063.

use crate::support::{audit, figures};

const MPE: &str = "FCC\n| Mode | Frequency (MHz) | Power (dBm) | Gain (dBi) | Distance (cm) | S (mW/cm²) | Limit (mW/cm²) | Ratio |\n\
    | WLAN | 2412 | 22 | 3 | 20 | 0.0629 | 1 | 0.0629 |\n| BT | 2402 | 12 | 3 | 20 | 0.0063 | 1 | 0.0063 |\n";

/// `?` in `report` stands for the figure.
#[track_caller]
fn assert_told_apart(report: &str, right: &str, wrong: &str) {
    for (figure, status) in [(right, "match"), (wrong, "differs")] {
        let review = audit("report.md", report.replace('?', figure).as_bytes());
        assert!(figures(&review, status).iter().any(|found| found["printed"] == figure), "{review:#}");
        assert_eq!(review["agrees"], status == "match", "{review:#}");
    }
}

#[test]
fn a_sum_is_checked_against_the_rows_however_it_is_given() {
    for sum in [
        "\nSum of MPE ratios = ? < 1",
        "\nThe total exposure ratio is ?, which is less than 1.",
        "\nSimultaneous transmission (WLAN + BT): ? < 1.0",
        "| Total | | | | | | | ? |",
    ] {
        assert_told_apart(&format!("{MPE}{sum}"), "0.0692", "0.0492");
    }
    let miscopied = audit("report.md", format!("{MPE}\nWLAN + BT = 0.0429 + 0.0063 = 0.0492 < 1").as_bytes());
    assert_eq!(figures(&miscopied, "differs")[0]["cause"], "a term is not the one in its row");
}

#[test]
fn a_threshold_of_another_method_is_no_match() {
    // At 2480 MHz and 5 mm: 3060 × (0.5/20)^1.905 = 2.72 mW, and 3 × 5/√2.48 = 9.53 mW.
    let table = "| Frequency (MHz) | Distance (mm) | Power (mW) | Threshold (mW) |\n| 2480 | 5 | 2.00 | ? |";
    assert_told_apart(&format!("The SAR-based exemption of KDB 447498 D04\n{table}"), "2.72", "9.53");
    assert_told_apart(&format!("The SAR test exclusion of KDB 447498 D01\n{table}"), "9.53", "2.72");
    // 19.2 × 0.2² = 0.768 W.
    let erp = "FCC, MPE-based exemption\n| Frequency (MHz) | R (m) | ERP (W) | Threshold ERP (W) |\n| 2412 | 0.2 | 0.5 | ? |";
    assert_told_apart(erp, "0.768", "3.06");
}

#[test]
fn a_step_that_a_row_lists_is_not_left_out() {
    let heading =
        |columns| format!("FCC, at a distance of 20 cm\n| Mode | {columns} | Gain (dBi) | S (mW/cm²) |\n");
    let target = heading("Target power (dBm) | Tolerance (dB)");
    assert_told_apart(&format!("{target}| A | 20 | ±2 | 3 | ? |"), "0.0629", "0.0397");
    let duty = heading("Power (dBm) | Duty cycle (%)");
    assert_told_apart(
        &format!("{duty}| A | 32 | 10 | 3 | 0.0629 |\n| B | 22 | 10 | 3 | ? |"),
        "0.0063",
        "0.063",
    );
    let chains = heading("Chain 0 (dBm) | Chain 1 (dBm) | Total power (dBm)");
    assert_told_apart(&format!("{chains}| A | 19.0 | 19.0 | ? | 3 | 0.063 |"), "22.01", "19.00");
}

#[test]
fn other_headings_and_layouts_are_read() {
    let exclusion =
        "KDB 447498 D01\n| f (GHz) | Pmax (mW) | d (mm) | Result | Limit |\n| 2.25 | 8 | 5 | ? | 3.0 |";
    assert_told_apart(exclusion, "2.4", "1.4");
    // 8/5 × √2.25 / 7.5 = 0.32 W/kg.
    let estimate =
        "KDB 447498 D01\n| f (GHz) | Power (mW) | d (mm) | Estimated SAR (W/kg) |\n| 2.25 | 8 | 5 | ? |";
    assert_told_apart(estimate, "0.320", "0.128");
    // 1000 mW over 4π × 20.32² is 0.193 mW/cm², which is 7.15 dB under 1.
    let inches =
        "FCC\n| Frequency (MHz) | EIRP (mW) | Distance (in) | S (mW/cm²) | Limit (mW/cm²) | Margin (dB) |\n";
    assert_told_apart(&format!("{inches}| 2412 | 1000 | 8 | 0.193 | 1 | ? |"), "7.15", "17.5");
    // 699/1500 = 0.466.
    let named = "FCC\n| Band | EIRP (mW) | Distance (cm) | S (mW/cm²) | Limit (mW/cm²) |\n| LTE Band 12 | 316.2 | 20 | 0.0629 | ? |";
    assert_told_apart(named, "0.466", "1.000");
    // 832/200 = 4.16 W/m².
    let reference = "EN 62311, at a distance of 0.25 m\n| f (MHz) | EIRP (W) | S (W/m²) | Sref (W/m²) |\n| 832 | 0.398 | 0.507 | ? |";
    assert_told_apart(reference, "4.16", "10.0");
    let across = "| Item | A | B | Unit |\n| EIRP | 316.2 | 31.62 | mW |\n| Distance | 20 | 20 | cm |\n| Power density | 0.0629 | ? | mW/cm² |";
    assert_told_apart(across, "0.0063", "0.0036");
    let by_columns =
        "FCC\nEIRP (mW)\n\nDistance (cm)\n\n316.2\n31.62\n\n20\n20\n\nPower density\n(mW/cm2)\n0.0629\n?\n";
    assert_told_apart(by_columns, "0.0063", "0.0036");
    let list = "| Item | Value |\n| EIRP | 316.2 mW |\n| Distance | 20 cm |\n| Power density | ? mW/cm² |";
    assert_told_apart(list, "0.0629", "0.0269");
    assert_told_apart(
        "The EIRP is 19 dBm + 3 dBi = 22 dBm, or ? W.\nAt 20 cm, S = 0.0315 mW/cm2",
        "0.158",
        "0.079",
    );
}

#[test]
fn prose_that_claims_an_exemption_above_its_threshold_is_a_finding() {
    let report = "RSS-102 Issue 5\nFrequency: 2450 MHz\nDistance: 5 mm\nOutput power: ? mW\nExemption limit: 4 mW\nThe device is exempt.";
    assert_eq!(audit("a.txt", report.replace('?', "3.2").as_bytes())["agrees"], true);
    assert_eq!(audit("a.txt", report.replace('?', "6.3").as_bytes())["findings"][0]["code"], "false-pass");
}

#[test]
fn a_result_straight_after_another_is_no_panic() {
    let review = audit("a.txt", b"5.825\n13\nd (mm)\n5\n6.3\n7.5\n7.5\n");
    assert!(figures(&review, "differs").is_empty());
}

#[test]
fn sources_side_by_side_keep_their_own_inputs() {
    let antennas = "FCC, at 20 cm\n| Mode | ANT 1 | | | ANT 2 | | |\n\
        | | Power (dBm) | Gain (dBi) | S (mW/cm²) | Power (dBm) | Gain (dBi) | S (mW/cm²) |\n| A | 22 | 3 | 0.0629 | 10 | 5 | ? |";
    assert_told_apart(antennas, "0.0063", "0.0040");
    // 8 mW × √2.25 is 12, over 5 mm and over 10 mm.
    let edges = "KDB 447498 D01\n| f (GHz) | Power (mW) | Distance (mm) | | Calculated value | |\n\
        | | | Rear | Edge | Rear | Edge |\n| 2.25 | 8 | 5 | 10 | 2.4 | ? |";
    assert_told_apart(edges, "1.2", "0.8");
    let estimate = "KDB 447498 D01\n| f (GHz) | Power (mW) | d (mm) | Exclusion value | Estimated SAR (W/kg) |\n| 2.25 | 8 | 5 | ? | 0.32 |";
    assert_told_apart(estimate, "2.40", "1.40");
}

#[test]
fn a_quoted_grid_of_thresholds_is_passed_over() {
    let grid = "KDB 447498 D01\n| MHz | 5 | 10 | 15 | 20 | mm |\n| 1900 | 11 | 22 | 33 | 44 | Threshold (mW) |\n\
        | 2450 | 10 | 19 | 29 | 38 | |\n| 3600 | 8 | 16 | 24 | 32 | |\n\n";
    assert_told_apart(
        &format!("{grid}Power: 2 mW\nThreshold = 3.0 * 5 / sqrt(2.480) = ? mW"),
        "9.53",
        "9.68",
    );
}

#[test]
fn inputs_and_results_in_odd_places_are_found() {
    let named = "KDB 447498 D01, at 5 mm\n| Channel | Power (mW) | Calculated value | Threshold |\n| High (2250MHz) | 8 | ? | 3.0 |";
    assert_told_apart(named, "2.40", "1.40");
    assert_told_apart("EIRP = 316.2 mW\nThe power density at 20 cm = ? mW cm-2", "0.0629", "0.0315");
    assert_told_apart(
        &format!(
            "{MPE}\n| Ratio | | Total | Limit of ratio |\n| WLAN | BT | | |\n| 0.0629 | 0.0063 | ? | 1 |"
        ),
        "0.0692",
        "0.0492",
    );
}

//! Each finding, with the input that raises it and the line that it points to.

use crate::support::evaluate;
use rfexpo::Severity::{Note, Warning};

const CLEAN: &str = "\
report: {date: 2026-12-21}
applicant: Example Ltd
device: {name: Example, fcc_id: 2ABCD-X1, ised_id: 12345-X1, category: mobile}
rules: {fcc-d04: mpe}
radios:
  - name: Wi-Fi
    frequency: 2440 MHz
    power: 20 ± 1 dBm
    gain: 2 dBi
    distance: 20 cm
";

#[test]
fn a_complete_file_has_no_finding() {
    assert_eq!(evaluate(CLEAN).findings(), []);
}

#[test]
fn each_slip_is_found_at_its_line() {
    for (from, to, code, severity, line) in [
        ("gain: 2 dBi", "gain: 2 dBi\n    measured: 21.1 dBm", "measured-above-tune-up", Warning, 10),
        ("20 cm", "19 cm", "category-distance", Warning, 10),
        ("mobile", "portable", "category-distance", Warning, 3),
        ("2440 MHz", "150 MHz", "near-field", Warning, 10),
        ("fcc-d04: mpe", "ised-6: mpe", "unconfirmed-rule", Warning, 4),
        ("power: 20 ± 1 dBm\n    gain: 2 dBi", "eirp: 20 ± 1 dBm", "gain-assumed", Warning, 8),
        (
            "20 cm\n",
            "20 cm\n  - {name: B, frequency: 915 MHz, eirp: 1 mW, distance: 1 m}\n",
            "simultaneous-undeclared",
            Warning,
            6,
        ),
        ("20 cm\n", "20 cm\n    modes: [{power: 19 dBm}]\n", "tolerance-dropped", Warning, 11),
        ("Wi-Fi", "U-NII-3", "band-mismatch", Warning, 7),
        ("Wi-Fi", "LTE Band 4", "band-mismatch", Warning, 7),
        ("fcc-d04: mpe", "ised-5: mpe", "superseded-rules", Warning, 4),
        ("2ABCD-X1", "2AB0D-X1", "identifier", Warning, 3),
        ("12345-X1", "12345X1", "identifier", Warning, 3),
        ("2440 MHz", "2.4 MHz", "implausible", Warning, 7),
        ("20 ± 1 dBm", "100 dBm", "implausible", Warning, 8),
        ("20 cm", "20 m", "implausible", Warning, 10),
        ("fcc-d04: mpe", "fcc-d04: mpe, fcc-d01: mpe", "mixed-fcc-rules", Warning, 4),
        ("20 ± 1 dBm", "[17 ± 1 dBm, 17 ± 1 dBm]", "mimo-undeclared", Warning, 9),
        ("gain: 2 dBi", "gain: 2 dBi\n    service_limit: 100 mW EIRP", "service-limit", Warning, 8),
        ("2026-12-21", "2026-12-21, layout: full", "incomplete-report", Warning, 1),
        ("20 ± 1 dBm", "33.8 ± 1 dBm", "low-margin", Note, 8),
        ("20 ± 1 dBm", "20 dBm", "no-tolerance", Note, 8),
        ("20 ± 1 dBm", "36 ± 1 dBm\n    duty_cycle: 10 %", "duty-cycle", Note, 9),
        ("applicant: Example Ltd", "", "missing-applicant", Note, 1),
        ("fcc_id: 2ABCD-X1, ", "", "missing-identifier", Note, 3),
    ] {
        let evaluation = evaluate(&CLEAN.replace(from, to));
        let finding = evaluation
            .findings()
            .iter()
            .find(|finding| finding.code == code)
            .unwrap_or_else(|| panic!("no {code} for {to}"));
        assert_eq!((finding.severity, finding.place.as_ref().unwrap().line()), (severity, line), "{code}");
        assert!(!finding.hint.is_empty(), "{code}");
    }
}

#[test]
fn a_lab_can_confirm_a_rule_value() {
    let yaml = CLEAN.replace("fcc-d04: mpe", "ised-6: mpe") + "lab: {confirmed: [ised-6-reference-levels]}";
    assert_eq!(evaluate(&yaml).findings(), []);
}

#[test]
fn issue_5_is_current_up_to_its_last_day() {
    assert_eq!(
        evaluate(&CLEAN.replace("fcc-d04", "ised-5").replace("2026-12-21", "2024-12-15")).findings(),
        []
    );
}

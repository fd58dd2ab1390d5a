//! Each table on both sides of each edge. Expected values are written out from the rule texts.

use super::*;
use crate::units::{Distance, ElectricField, Exposure, MagneticField, Power};
use Population::{General, Occupational};

fn case(population: Population, mhz: f64, cm: f64) -> Case {
    let power = Some(Power::from_mw(1.0));
    let conditions = Conditions { population, ..Conditions::default() };
    Case {
        frequency: Frequency::from_mhz(mhz),
        distance: Distance::from_cm(cm),
        conducted: power,
        eirp: power,
        conditions,
        ..Case::default()
    }
}

fn apply(rules: &str, method: Method, case: &Case) -> Outcome {
    (rule_set(rules).unwrap().method(method).unwrap().apply)(case, &mut Trace::off())
}

/// A limit of zero stands for "the method gives no value here".
#[track_caller]
fn assert_limits(rules: &str, method: Method, base: Case, expected: &[(f64, f64)]) {
    for &(mhz, limit) in expected {
        let outcome = apply(rules, method, &Case { frequency: Frequency::from_mhz(mhz), ..base });
        let actual = outcome.map_or(0.0, |comparison| comparison.limit.number);
        assert!(
            (actual - limit).abs() <= 2e-4 * limit,
            "{rules} {method:?} at {mhz} MHz: {actual}, not {limit}"
        );
    }
}

fn far(population: Population) -> Case {
    case(population, 1.0, 1e6)
}

fn electric(population: Population) -> Case {
    Case { evaluated: Some(Exposure::Electric(ElectricField::from_v_m(1.0))), ..far(population) }
}

fn magnetic(population: Population) -> Case {
    Case { evaluated: Some(Exposure::Magnetic(MagneticField::from_a_m(1.0))), ..far(population) }
}

#[test]
fn fcc_mpe_limits() {
    let general = [
        (0.29, 0.0),
        (0.3, 100.0),
        (1.34, 100.0),
        (1.35, 98.765),
        (29.0, 0.21403),
        (31.0, 0.2),
        (299.0, 0.2),
        (303.0, 0.202),
        (1485.0, 0.99),
        (1501.0, 1.0),
        (1e5, 1.0),
        (100_001.0, 0.0),
    ];
    assert_limits("fcc-d04", Method::Mpe, far(General), &general);
    let workers = [
        (0.29, 0.0),
        (2.9, 100.0),
        (3.1, 93.652),
        (29.0, 1.0702),
        (31.0, 1.0),
        (299.0, 1.0),
        (303.0, 1.01),
        (1497.0, 4.99),
        (1501.0, 5.0),
        (100_001.0, 0.0),
    ];
    assert_limits("fcc-d01", Method::Mpe, far(Occupational), &workers);
    assert_limits(
        "fcc-d04",
        Method::Evaluated,
        electric(General),
        &[(1.34, 614.0), (2.0, 412.0), (30.0, 27.467), (31.0, 27.5), (2000.0, 61.4)],
    );
    assert_limits(
        "fcc-d04",
        Method::Evaluated,
        magnetic(Occupational),
        &[(2.9, 1.63), (10.0, 0.489), (31.0, 0.163)],
    );
}

#[test]
fn mpe_is_closed_to_a_portable_up_to_6_ghz() {
    for rules in RULE_SETS {
        assert!(apply(rules.id, Method::Mpe, &case(General, 6000.0, 19.99)).is_err(), "{}", rules.id);
        assert!(apply(rules.id, Method::Mpe, &case(General, 6001.0, 19.99)).is_ok(), "{}", rules.id);
        assert!(apply(rules.id, Method::Mpe, &case(General, 6000.0, 20.0)).is_ok(), "{}", rules.id);
        assert!(apply(rules.id, Method::Mpe, &case(General, 60_000.0, 0.0)).is_err(), "{}", rules.id);
    }
}

#[test]
fn fcc_exemption_thresholds() {
    assert_limits(
        "fcc-d04",
        Method::OneMilliwatt,
        far(General),
        &[(0.09, 0.0), (0.1, 1.0), (1e5, 1.0), (100_001.0, 0.0)],
    );
    let at_40_cm =
        [(299.0, 0.0), (300.0, 612.0), (1499.0, 3057.96), (1501.0, 3060.0), (6000.0, 3060.0), (6001.0, 0.0)];
    assert_limits("fcc-d04", Method::SarThreshold, case(General, 1.0, 40.0), &at_40_cm);
    for (cm, limit) in [(0.1, 2.7438), (0.5, 2.7438), (19.9, 3030.96), (20.1, 3060.0), (40.1, 0.0)] {
        assert_limits("fcc-d04", Method::SarThreshold, case(General, 1.0, cm), &[(2450.0, limit)]);
    }
    assert_limits(
        "fcc-d04",
        Method::SarThreshold,
        Case { body: Body::Extremity, ..case(General, 1.0, 0.5) },
        &[(2450.0, 6.8595)],
    );
    // At 1 km, R² is a million, and the threshold in mW is 1e9 times the table's coefficient.
    let per_square_metre = [
        (0.29, 0.0),
        (0.3, 1920.0),
        (1.34, 1920.0),
        (1.35, 1893.0),
        (29.0, 4.1023),
        (30.0, 3.83),
        (300.0, 3.83),
        (301.0, 3.8528),
        (1490.0, 19.072),
        (1501.0, 19.2),
        (1e5, 19.2),
        (100_001.0, 0.0),
    ];
    assert_limits(
        "fcc-d04",
        Method::ErpThreshold,
        case(General, 1.0, 1e5),
        &per_square_metre.map(|(mhz, watts)| (mhz, watts * 1e9)),
    );
    assert_limits("fcc-d04", Method::ErpThreshold, case(General, 1.0, 20.0), &[(238.0, 0.0), (239.0, 153.2)]);
}

#[test]
fn sar_exclusion_steps() {
    assert_limits(
        "fcc-d01",
        Method::SarExclusion,
        case(General, 1.0, 5.0),
        &[(99.0, 238.21), (100.0, 3.0), (6000.0, 3.0), (6001.0, 0.0)],
    );
    assert_limits(
        "fcc-d01",
        Method::SarExclusion,
        case(General, 1.0, 6.0),
        &[(10.0, 962.02), (100.0, 481.01), (1490.0, 222.22), (1510.0, 222.07)],
    );
    assert_limits("fcc-d01", Method::SarExclusion, case(General, 1.0, 19.7), &[(1000.0, 1130.0)]);
    assert_limits("fcc-d01", Method::SarExclusion, case(General, 1.0, 20.0), &[(99.0, 0.0), (1000.0, 0.0)]);
    assert_limits(
        "fcc-d01",
        Method::SarExclusion,
        Case { body: Body::Extremity, ..case(General, 1.0, 6.0) },
        &[(1000.0, 441.67)],
    );
    // 9.49 mW rounds to 9 and gives 2.8; 9.5 mW rounds to 10 and gives 3.1.
    for (mw, value) in [(9.49, 2.8), (9.5, 3.1), (0.4, 0.0)] {
        let case = Case { conducted: Some(Power::from_mw(mw)), ..case(General, 2480.0, 0.3) };
        assert_eq!(apply("fcc-d01", Method::SarExclusion, &case).unwrap().value.number, value);
    }
}

#[test]
fn ised_exemption_tables() {
    let sums = |grid: &ised_tables::Grid| grid.map(|row| row.iter().sum::<u16>());
    assert_eq!(sums(&ised_tables::TABLE_1), [2080, 1324, 735, 1353, 1031, 1006, 505]);
    assert_eq!(sums(&ised_tables::TABLE_11), [2075, 1492, 1143, 1128, 955, 674, 473]);
    let at_5_mm = [
        (9.9, 0.0),
        (10.0, 71.0),
        (299.0, 71.0),
        (315.0, 69.1),
        (450.0, 52.0),
        (5800.0, 1.0),
        (6000.0, 0.91304),
        (6001.0, 1.0),
        (30_000.0, 1.0),
        (30_001.0, 0.0),
    ];
    assert_limits("ised-5", Method::SarExemption, case(General, 1.0, 0.5), &at_5_mm);
    let columns = [3.0, 7.0, 16.0, 32.0, 56.0, 89.0, 128.0, 170.0, 209.0, 245.0];
    for (index, limit) in columns.into_iter().enumerate() {
        let cm = 0.5 * (index + 1) as f64;
        assert_limits("ised-6", Method::SarExemption, case(General, 1.0, cm), &[(2450.0, limit)]);
        assert_limits(
            "ised-6",
            Method::SarExemption,
            case(General, 1.0, cm - 0.01),
            &[(2450.0, columns[index.saturating_sub(1)])],
        );
    }
    assert_limits("ised-6", Method::SarExemption, case(General, 1.0, 20.1), &[(2450.0, 0.0)]);
    for (population, limit) in [(General, 7.5), (Occupational, 15.0)] {
        assert_limits(
            "ised-6",
            Method::SarExemption,
            Case { body: Body::Extremity, ..case(population, 1.0, 0.5) },
            &[(2450.0, limit)],
        );
    }
    let beyond = [
        (9.9, 0.0),
        (19.9, 1000.0),
        (20.0, 1004.0),
        (47.9, 648.75),
        (48.0, 600.0),
        (299.9, 600.0),
        (300.0, 645.86),
        (5999.0, 5002.8),
        (6000.0, 5000.0),
    ];
    assert_limits("ised-6", Method::EirpExemption, case(General, 1.0, 20.0), &beyond);
    assert_limits("ised-6", Method::EirpExemption, case(General, 1.0, 19.9), &[(2450.0, 0.0)]);
}

#[test]
fn ised_reference_levels() {
    let public = [
        (9.9, 0.0),
        (10.0, 2.0),
        (19.0, 2.0),
        (25.0, 1.7888),
        (47.0, 1.3046),
        (49.0, 1.291),
        (299.0, 1.291),
        (310.0, 1.3205),
        (5900.0, 9.8886),
        (6001.0, 10.0),
        (149e3, 10.0),
        (2e5, 13.34),
        (300_001.0, 0.0),
    ];
    assert_limits("ised-6", Method::Mpe, far(General), &public);
    let controlled = [
        (9.9, 0.0),
        (19.0, 10.0),
        (25.0, 8.944),
        (47.0, 6.5231),
        (49.0, 6.455),
        (99.0, 6.455),
        (121.0, 7.1005),
        (5929.0, 49.704),
        (6001.0, 50.0),
        (149e3, 50.0),
        (2e5, 66.6),
    ];
    assert_limits("ised-5", Method::Mpe, far(Occupational), &controlled);
    assert_limits(
        "ised-5",
        Method::Evaluated,
        electric(General),
        &[(0.002, 0.0), (1.0, 83.0), (4.0, 43.5), (10.1, 27.46)],
    );
    assert_limits(
        "ised-5",
        Method::Evaluated,
        magnetic(General),
        &[(0.09, 90.0), (0.1, 7.3), (10.1, 0.0728)],
    );
}

#[test]
fn european_levels() {
    let public = [
        (9.0, 2.2308),
        (10.0, 2.0),
        (399.0, 2.0),
        (410.0, 2.05),
        (1990.0, 9.95),
        (2001.0, 10.0),
        (3e5, 10.0),
        (300_001.0, 0.0),
    ];
    assert_limits("eu-1999", Method::Mpe, far(General), &public);
    assert_limits(
        "eu-1999",
        Method::Evaluated,
        electric(General),
        &[
            (0.9, 87.0),
            (4.0, 43.5),
            (11.0, 28.0),
            (399.0, 28.0),
            (400.0, 27.5),
            (1990.0, 61.338),
            (2000.0, 61.0),
        ],
    );
    assert_limits(
        "eu-1999",
        Method::Evaluated,
        magnetic(General),
        &[(0.14, 5.0), (0.16, 4.5625), (11.0, 0.073), (900.0, 0.111)],
    );
    let workers = [
        (0.9, 170.0),
        (5.0, 122.0),
        (10.0, 61.0),
        (399.0, 61.0),
        (400.0, 60.0),
        (1999.0, 134.13),
        (2000.0, 140.0),
    ];
    assert_limits("eu-1999", Method::Evaluated, electric(Occupational), &workers);
    assert_limits("eu-1999", Method::Mpe, far(Occupational), &[(5999.0, 51.989), (6000.0, 50.0)]);
    assert_limits("eu-1999", Method::Mpe, case(General, 1.0, 20.0), &[(238.0, 0.0), (239.0, 2.0)]);
    let limb = |population| Case { body: Body::Extremity, ..far(population) };
    assert_limits(
        "eu-1999",
        Method::LowPower,
        limb(General),
        &[(9.9, 0.0), (10.0, 40.0), (1e4, 40.0), (10_001.0, 20.0), (300_001.0, 0.0)],
    );
    assert_limits("eu-1999", Method::LowPower, limb(Occupational), &[(1e4, 200.0), (10_001.0, 100.0)]);
}

#[test]
fn a_european_pulse_is_held_to_a_thousand_times_the_limit() {
    // 2.5 W at 20 cm is half the limit on average.
    let pulsed = |duty| Case {
        eirp: Some(Power::from_watts(2.5)),
        duty_cycle: Some(crate::units::Ratio::new(duty)),
        ..case(General, 9000.0, 20.0)
    };
    assert!(apply("eu-1999", Method::Mpe, &pulsed(0.001)).unwrap().passes());
    assert!(apply("eu-1999", Method::Mpe, &pulsed(0.0004)).is_err());
}

#[test]
fn australian_levels() {
    assert_limits(
        "au-s1",
        Method::Mpe,
        far(General),
        &[
            (30.0, 0.0),
            (30.1, 2.0),
            (400.0, 2.0),
            (410.0, 2.05),
            (1990.0, 9.95),
            (2001.0, 10.0),
            (300_001.0, 0.0),
        ],
    );
    assert_limits(
        "au-s1",
        Method::Mpe,
        far(Occupational),
        &[(30.1, 10.0), (400.0, 10.0), (410.0, 10.25), (1990.0, 49.75), (2001.0, 50.0)],
    );
    assert_limits(
        "au-s1",
        Method::Evaluated,
        electric(General),
        &[(6.2, 83.0), (6.3, 82.715), (30.0, 27.742), (400.0, 27.7), (401.0, 27.534)],
    );
    let low_power = [
        (0.09, 0.0),
        (0.1, 20.0),
        (6000.0, 20.0),
        (6001.0, 8.0),
        (30_000.0, 8.0),
        (30_001.0, 4.0),
        (300_001.0, 0.0),
    ];
    assert_limits("au-s1", Method::LowPower, far(General), &low_power);
    assert_limits(
        "au-s1",
        Method::LowPower,
        far(Occupational),
        &low_power.map(|(mhz, level)| (mhz, 5.0 * level)),
    );
}

#[test]
fn identifiers_follow_their_patterns() {
    let [is_fcc_id, is_ised_id] =
        ["us", "ca"].map(|code| super::market(code).unwrap().identifier.as_ref().unwrap().is_valid);
    assert!(["2ABCD-GW2", "XYZ123", "2ABCDABCDEFGHIJKLMN"].into_iter().all(is_fcc_id));
    assert!(
        !["2AB0D-GW2", "1ABCD-X", "2abcd-x", "2ABCD", "2ABCD-BCDEFGHIJKLMNO", "ÄB", "2ABCD-A--B"]
            .into_iter()
            .any(is_fcc_id)
    );
    assert!(["109AB-99FT4092", "20560-WIZFI250"].into_iter().all(is_ised_id));
    assert!(!["12345GW2", "A2345-GW2", "12345-ABCDEFGHIJKL"].into_iter().any(is_ised_id));
}

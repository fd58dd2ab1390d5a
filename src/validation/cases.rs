//! Reference cases. Every expected figure is published, printed in a filing, or worked out separately.

/// A published table of thresholds in mW.
pub struct Grid {
    pub source: &'static str,
    pub rules: &'static str,
    /// The first column's distance, and the step to the next, in mm.
    pub columns: (usize, usize),
    /// A frequency in MHz with its cells. `-` is a cell that could not be read.
    pub rows: &'static [(u32, &'static str)],
}

pub const GRIDS: [Grid; 3] = [
    Grid {
        source: "FCC 19-126, Table 1",
        rules: "fcc-d04: sar-threshold",
        columns: (5, 5),
        rows: &[(300, "39 65 88 110"), (450, "22 44 67 89"), (835, "9.2 25 44 66")],
    },
    Grid {
        source: "KDB 447498 D01, Appendix A",
        rules: "fcc-d01: sar-exclusion",
        columns: (5, 5),
        rows: &[
            (150, "39 77 116 155 194 232 271 310 349 387"),
            (300, "27 55 82 110 137 164 192 219 246 274"),
            (450, "22 45 67 89 112 134 157 179 201 224"),
            (835, "16 33 - 66 82 98 115"),
            (900, "16 32 47 63 79"),
            (1500, "12 24 37 49"),
            (1900, "11 22 33 44 54"),
            (2450, "10 19 29 38 48 57 67 77 86 96"),
            (3600, "8 16 24 32 40"),
            (5200, "7 13 20 26 33"),
            (5400, "6 13 19 26 32"),
            (5800, "6 12 19 25 31"),
        ],
    },
    Grid {
        source: "KDB 447498 D01, Appendix B",
        rules: "fcc-d01: sar-exclusion",
        columns: (50, 10),
        rows: &[(2450, "96 196 296 396 496 596 696 796 896 996 1096 1196 1296 1396 1496")],
    },
];

const FORMULA: &str = "The rule's formula, worked separately";
const D04_B: &str = "rules: {fcc-d04: sar-threshold}";
const D04_C: &str = "rules: {fcc-d04: erp-threshold}";
const D04_MPE: &str = "rules: {fcc-d04: mpe}";
const DISH: &str = "rules: {fcc-d04: aperture}";
const D01: &str = "rules: {fcc-d01: sar-exclusion}";
const ISED_5_NEAR: &str = "rules: {ised-5: sar-exemption}";
const ISED_6_NEAR: &str = "rules: {ised-6: sar-exemption}";
const ISED_EIRP: &str = "rules: {ised-6: eirp-exemption}";
const ISED_MPE: &str = "rules: {ised-5: mpe}";
const ISED_CONTROLLED: &str = "rules: {ised-5: mpe}, exposure: {population: occupational}";
const EU: &str = "rules: {eu-1999: mpe}";
const AU: &str = "rules: {au-s1: mpe}";
const UK: &str = "rules: {uk-2017: mpe}";
const JP: &str = "rules: {jp-2017: mpe}";

const PAD: &str = "frequency: 127.8 kHz, distance: 20 cm, charger: {coil_power: 7.5 W, readings: [{position: top, distance: 0 cm, h: 1 uT}]}";

/// Source, the file's settings, one radio's keys, a field of its result, and the expected figure.
#[rustfmt::skip]
pub const SINGLE: &[[&str; 5]] = &[
    ["47 CFR 1.1310, Table 1", "rules: [fcc-d04]", "frequency: 360 kHz, distance: 20 cm, charger: {coil_power: 15 W, readings: [{position: top, distance: 20 cm, e: 1 V/m}]}", "limit", "614"],
    ["47 CFR 1.1310, Table 1", "rules: [fcc-d01]", "frequency: 6.78 MHz, distance: 20 cm, charger: {coil_power: 15 W, readings: [{position: top, distance: 20 cm, h: 0.1 A/m}]}", "limit", "0.3230"],
    ["KDB 680106 D01, as labs quote it", "rules: [fcc-d04]", PAD, "limit", "1.63"],
    [FORMULA, "rules: [fcc-d04]", PAD, "value", "0.79577"],
    [FORMULA, "rules: [fcc-d04]", PAD, "ratio", "0.4882"],
    [FORMULA, "rules: [ised-5]", PAD, "limit", "5.71205"],
    [FORMULA, "rules: [eu-1999]", "frequency: 110-205 kHz, distance: 20 cm, charger: {coil_power: 15 W, readings: [{position: top, distance: 20 cm, h: 1 A/m}]}", "limit", "3.56098"],
    ["FCC file SES-LIC-20100806-01013", DISH, "frequency: 14208.2 MHz, power: 174.19 W, gain: 44.1 dBi, dish: {diameter: 1.35 m, efficiency: 0.65}, distance: 20 m", "value", "31.64"],
    ["FCC file SES-LIC-20180501-00417", DISH, "frequency: 14250 MHz, power: 87.1 W, gain: 43.2 dBi, dish: 1.2 m, distance: 41.069 m", "value", "8.586"],
    ["FCC file SES-MOD-20110214-00152", DISH, "frequency: 14208 MHz, power: 180.43 W, gain: 45.9 dBi, dish: 1.5 m, distance: 63.981 m", "value", "13.646"],
    [FORMULA, DISH, "frequency: 14208.2 MHz, power: 573.97 W, gain: 54.43 dBi, dish: {diameter: 4.6 m, efficiency: 0.698}, distance: 400 m", "value", "6.044"],
    ["FCC ID 2BLZK-MODULE1", D04_B, "frequency: 2402 MHz, power: 4 dBm, gain: 2.39 dBi, distance: 0.5 cm", "limit", "2.788"],
    [FORMULA, D04_B, "frequency: 2402-2480 MHz, power: 4 dBm, gain: 2.39 dBi, distance: 0.5 cm", "limit", "2.7172"],
    [FORMULA, D04_B, "frequency: 915 MHz, power: 1 mW, gain: 0 dBi, distance: 10 cm", "limit", "672.13"],
    [FORMULA, D04_B, "frequency: 900 MHz, power: 1 mW, gain: 0 dBi, distance: 30 cm", "limit", "1836"],
    ["47 CFR 1.1307(b)(3)(i)(C), Table 1", D04_C, "frequency: 2402 MHz, power: 1 mW, gain: 0 dBi, distance: 0.2 m", "limit", "768"],
    ["47 CFR 1.1307(b)(3)(i)(C), Table 1", D04_C, "frequency: 444 MHz, power: 1 mW, gain: 0 dBi, distance: 1 m", "limit", "5683.2"],
    ["FCC ID ZNFHBSS80", D01, "frequency: 2480 MHz, power: 3.16 mW, distance: 5 mm", "value", "0.9"],
    [FORMULA, D01, "frequency: 2450 MHz, power: 1 mW, distance: 100 mm", "limit", "595.83"],
    [FORMULA, D01, "frequency: 835 MHz, power: 1 mW, distance: 100 mm", "limit", "442.49"],
    [FORMULA, D01, "frequency: 13.56 MHz, power: 1 mW, distance: 5 mm", "limit", "442.97"],
    ["FCC ID XXMJN5189M16", D04_MPE, "frequency: 2405 MHz, power: 20.37 dBm, gain: 2 dBi, distance: 20 cm", "value", "0.034334"],
    ["FCC ID XXMJN5189M16", D04_MPE, "frequency: 2405 MHz, power: 20.37 dBm, gain: 2 dBi, distance: 20 cm", "max_gain_dbi", "16.6427"],
    ["FCC ID RI7UC864G", D04_MPE, "frequency: 824 MHz, power: 32.13 dBm, duty_cycle: 1/4, gain: 3 dBi, distance: 20 cm", "value", "0.162058"],
    ["FCC ID RI7UC864G", D04_MPE, "frequency: 824 MHz, power: 408.263 mW, gain: 3 dBi, distance: 20 cm", "limit", "0.549333"],
    ["FCC ID RI7UC864G", D04_MPE, "frequency: 824 MHz, power: 408.263 mW, gain: 3 dBi, distance: 20 cm", "max_gain_dbi", "8.3017"],
    [FORMULA, "rules: {fcc-d04: mpe}, options: {ground_reflection: true}", "frequency: 14 MHz, power: 1500 W, gain: 2.2 dBi, distance: 100 ft", "value", "0.0546"],
    ["FCC ID PY316200344", D04_MPE, "frequency: 5180 MHz, power: 1 mW, mimo: correlated, gain: [1.41 dBi, 1.41 dBi, 1.41 dBi, 0.86 dBi], distance: 20 cm", "gain_dbi", "7.30"],
    [FORMULA, D04_MPE, "frequency: 915 MHz, field_strength: 95.2288 dBuV/m @ 3 m, distance: 20 cm", "eirp_mw", "1.0000"],
    [FORMULA, ISED_5_NEAR, "frequency: 13.56 MHz, power: 1 mW, gain: 0 dBi, distance: 5 mm", "limit", "71"],
    [FORMULA, ISED_6_NEAR, "frequency: 13.56 MHz, power: 1 mW, gain: 0 dBi, distance: 5 mm", "limit", "45"],
    [FORMULA, ISED_5_NEAR, "frequency: 433.92 MHz, power: 1 mW, gain: 0 dBi, distance: 5 mm", "limit", "54.037"],
    [FORMULA, ISED_6_NEAR, "frequency: 433.92 MHz, power: 1 mW, gain: 0 dBi, distance: 5 mm", "limit", "33.394"],
    [FORMULA, ISED_5_NEAR, "frequency: 915 MHz, power: 1 mW, gain: 0 dBi, distance: 5 mm", "limit", "16.249"],
    [FORMULA, ISED_6_NEAR, "frequency: 915 MHz, power: 1 mW, gain: 0 dBi, distance: 5 mm", "limit", "19.873"],
    [FORMULA, ISED_5_NEAR, "frequency: 2402 MHz, power: 1 mW, gain: 0 dBi, distance: 5 mm", "limit", "4.262"],
    [FORMULA, ISED_6_NEAR, "frequency: 2402 MHz, power: 1 mW, gain: 0 dBi, distance: 5 mm", "limit", "3.262"],
    [FORMULA, ISED_5_NEAR, "frequency: 2480 MHz, power: 1 mW, gain: 0 dBi, distance: 5 mm", "limit", "3.943"],
    [FORMULA, ISED_6_NEAR, "frequency: 2480 MHz, power: 1 mW, gain: 0 dBi, distance: 5 mm", "limit", "2.971"],
    [FORMULA, ISED_5_NEAR, "frequency: 2480 MHz, power: 1 mW, gain: 0 dBi, distance: 50 mm", "limit", "308.457"],
    [FORMULA, ISED_6_NEAR, "frequency: 2480 MHz, power: 1 mW, gain: 0 dBi, distance: 50 mm", "limit", "242.514"],
    [FORMULA, ISED_5_NEAR, "frequency: 5180 MHz, power: 1 mW, gain: 0 dBi, distance: 5 mm", "limit", "1.270"],
    [FORMULA, ISED_6_NEAR, "frequency: 5180 MHz, power: 1 mW, gain: 0 dBi, distance: 5 mm", "limit", "1.270"],
    [FORMULA, ISED_5_NEAR, "frequency: 2450 MHz, power: 1 mW, gain: 0 dBi, distance: 12 mm", "limit", "7.000"],
    [FORMULA, ISED_6_NEAR, "frequency: 2450 MHz, power: 1 mW, gain: 0 dBi, distance: 12 mm", "limit", "7.000"],
    [FORMULA, "rules: {ised-6: sar-exemption}, options: {ised_distance: interpolate}", "frequency: 2450 MHz, power: 1 mW, gain: 0 dBi, distance: 12 mm", "limit", "10.6"],
    [FORMULA, "rules: {ised-5: sar-exemption}, options: {ised_distance: interpolate}", "frequency: 2405 MHz, power: 4.3 mW, gain: 0 dBi, distance: 6.69 mm", "limit", "5.259"],
    [FORMULA, ISED_EIRP, "frequency: 27.12 MHz, power: 1 mW, gain: 0 dBi, distance: 25 cm", "limit", "862.2"],
    [FORMULA, ISED_EIRP, "frequency: 433.92 MHz, power: 1 mW, gain: 0 dBi, distance: 25 cm", "limit", "831.1"],
    [FORMULA, ISED_EIRP, "frequency: 902 MHz, power: 1 mW, gain: 0 dBi, distance: 25 cm", "limit", "1370.4"],
    [FORMULA, ISED_EIRP, "frequency: 2402 MHz, power: 1 mW, gain: 0 dBi, distance: 25 cm", "limit", "2676.42"],
    [FORMULA, ISED_EIRP, "frequency: 2480 MHz, power: 1 mW, gain: 0 dBi, distance: 25 cm", "limit", "2735.5"],
    [FORMULA, ISED_EIRP, "frequency: 5180 MHz, power: 1 mW, gain: 0 dBi, distance: 25 cm", "limit", "4525.27"],
    [FORMULA, ISED_EIRP, "frequency: 5700 MHz, power: 1 mW, gain: 0 dBi, distance: 25 cm", "limit", "4830.99"],
    [FORMULA, ISED_MPE, "frequency: 763 MHz, power: 1 mW, gain: 0 dBi, distance: 20 cm", "limit", "2.444"],
    [FORMULA, ISED_CONTROLLED, "frequency: 763 MHz, power: 1 mW, gain: 0 dBi, distance: 20 cm", "limit", "17.83"],
    [FORMULA, ISED_MPE, "frequency: 806 MHz, power: 1 mW, gain: 0 dBi, distance: 20 cm", "limit", "2.537"],
    [FORMULA, ISED_CONTROLLED, "frequency: 806 MHz, power: 1 mW, gain: 0 dBi, distance: 20 cm", "limit", "18.33"],
    [FORMULA, ISED_MPE, "frequency: 2402 MHz, power: 1 mW, gain: 0 dBi, distance: 20 cm", "limit", "5.351"],
    [FORMULA, ISED_CONTROLLED, "frequency: 2402 MHz, power: 1 mW, gain: 0 dBi, distance: 20 cm", "limit", "31.64"],
    [FORMULA, ISED_MPE, "frequency: 5150 MHz, power: 1 mW, gain: 0 dBi, distance: 20 cm", "limit", "9.011"],
    [FORMULA, ISED_CONTROLLED, "frequency: 5150 MHz, power: 1 mW, gain: 0 dBi, distance: 20 cm", "limit", "46.32"],
    [FORMULA, ISED_CONTROLLED, "frequency: 420 MHz, power: 100 W, gain: 15 dBi, distance: 5 m", "min_distance_cm", "436.1"],
    [FORMULA, ISED_CONTROLLED, "frequency: 1710 MHz, power: 100 W, gain: 17.6 dBi, distance: 5 m", "min_distance_cm", "414.2"],
    ["Health Canada's example for Safety Code 6", ISED_MPE, "frequency: 1200 MHz, eirp: 50 W, distance: 2 m", "min_distance_cm", "109"],
    [FORMULA, ISED_MPE, "frequency: 2437 MHz, power: 15.9 ± 1 dBm, gain: 2 dBi, distance: 20 cm", "value", "0.154"],
    [FORMULA, ISED_MPE, "frequency: 150 MHz, power: 30 W, gain: 6.3 numeric, distance: 5 m", "min_distance_cm", "341.3"],
    ["EN 62479, Annex A", "rules: {eu-1999: low-power}", "frequency: 2440 MHz, power: 1 mW, gain: 0 dBi, distance: 5 mm", "limit", "20"],
    [FORMULA, EU, "frequency: 433.92 MHz, power: 1 mW, gain: 0 dBi, distance: 20 cm", "e_limit_v_m", "28.642"],
    [FORMULA, EU, "frequency: 433.92 MHz, power: 1 mW, gain: 0 dBi, distance: 20 cm", "limit", "2.1696"],
    [FORMULA, EU, "frequency: 1800 MHz, power: 1 mW, gain: 0 dBi, distance: 20 cm", "e_limit_v_m", "58.336"],
    [FORMULA, EU, "frequency: 703 MHz, eirp: 27.5 dBm, distance: 20 cm", "e_v_m", "20.54"],
    [FORMULA, EU, "frequency: 2412 MHz, power: 15.89 dBm, gain: 1.5 dBi, distance: 20 cm", "e_v_m", "6.4125"],
    [FORMULA, EU, "frequency: 2440 MHz, eirp: 100 mW, distance: 20 cm", "value", "0.19894"],
    [FORMULA, EU, "frequency: 2440 MHz, eirp: 100 mW, distance: 20 cm", "ratio", "0.02016"],
    [FORMULA, "rules: {eu-1999: mpe}, exposure: {population: occupational}", "frequency: 868 MHz, power: 1 mW, gain: 0 dBi, distance: 20 cm", "e_limit_v_m", "88.39"],
    ["Ofcom's calculator example", "rules: {eu-1999: mpe}, options: {ground_reflection: true}", "frequency: 450 MHz, eirp: 200 W, duty_cycle: 2 min / 6 min, distance: 3 m", "min_distance_cm", "246"],
    [FORMULA, AU, "frequency: 3000 MHz, power: 400 W, gain: 5 dBi, distance: 4 m", "min_distance_cm", "317.27"],
    [FORMULA, AU, "frequency: 13.56 MHz, evaluated: 1 V/m, distance: 4 m", "limit", "48.366"],
    [FORMULA, AU, "frequency: 13.56 MHz, evaluated: 0.1 A/m, distance: 4 m", "limit", "0.16224"],
    ["JianYan report JYTSZB-R12-2100659", UK, "frequency: 2440 MHz, power: 13.17 dBm, gain: 2 dBi, distance: 20 cm", "e_v_m", "4.97"],
    ["JianYan report JYTSZB-R12-2100659", UK, "frequency: 868.1 MHz, power: 9.99 dBm, gain: 3 dBi, distance: 20 cm", "e_limit_v_m", "40.51"],
    [FORMULA, "rules: {nz-1999: mpe}, exposure: {population: occupational}", "frequency: 900 MHz, eirp: 1 W, distance: 1 m", "limit", "22.5"],
    ["MIC Notice 309 of 2017, Table 1", JP, "frequency: 920 MHz, eirp: 1 W, distance: 1 m", "limit", "0.6133"],
    ["MIC Notice 309 of 2017, Table 1", JP, "frequency: 920 MHz, eirp: 1 W, distance: 1 m", "e_limit_v_m", "48.075"],
    ["MPT Notice 300 of 1999", "rules: {jp-2017: mpe}, options: {ground_reflection: true}", "frequency: 50 MHz, eirp: 10 W, distance: 5 m", "value", "0.012732"],
    ["ARPANSA's advisory note to RPS S-1", "rules: {au-s1: low-power}, exposure: {population: occupational}", "frequency: 28000 MHz, power: 1 mW, distance: 5 mm", "limit", "40"],
];

/// Source, the file's settings, radios that are on together, and the expected sum.
pub const SUMS: &[[&str; 4]] = &[
    [
        FORMULA,
        D04_MPE,
        "{name: A, frequency: 699 MHz, power: 24 dBm, gain: 3.5 dBi, distance: 20 cm}, \
        {name: B, frequency: 902.3 MHz, power: 18.73 dBm, gain: 3.5 dBi, distance: 20 cm}, \
        {name: C, frequency: 2480 MHz, power: 7.9 dBm, gain: 0.41 dBi, distance: 20 cm}",
        "0.2967",
    ],
    [
        FORMULA,
        D04_C,
        "{name: A, frequency: 2402 MHz, power: 12 dBm, gain: 4.88 dBi, distance: 20 cm}, \
        {name: B, frequency: 2412 MHz, power: 18 dBm, gain: 4.88 dBi, distance: 20 cm}",
        "0.193",
    ],
    [
        FORMULA,
        ISED_6_NEAR,
        "{name: A, frequency: 2450 MHz, power: 2 mW, gain: 0 dBi, distance: 5 mm}, \
        {name: B, frequency: 2450 MHz, evaluated: 0.8 W/kg, distance: 5 mm}",
        "0.667",
    ],
    [
        FORMULA,
        EU,
        "{name: A, frequency: 2440 MHz, evaluated: 1.61 V/m, distance: 20 cm}, \
        {name: B, frequency: 2440 MHz, evaluated: 2.68 V/m, distance: 20 cm}",
        "0.0026",
    ],
];

/// The power table that a case may name as `table.csv`.
pub const TABLE: &str =
    "Mode,Frequency (MHz),Target power (dBm),Tolerance (dB)\nb,2412,17,1\ng,2437,19,1\nn,2462,15,1\n";

/// Source, the file's settings, its radios, what is looked at, and what is expected.
#[rustfmt::skip]
pub const DECISIONS: &[[&str; 5]] = &[
    // 1 mW/cm² at 20 cm is an EIRP of 5026.5 mW.
    [FORMULA, D04_MPE, "{name: Radio, frequency: 2450 MHz, eirp: 5026 mW, distance: 20 cm}", "verdict", "compliant"],
    [FORMULA, D04_MPE, "{name: Radio, frequency: 2450 MHz, eirp: 5027 mW, distance: 20 cm}", "verdict", "exceeds"],
    // The threshold is 2.744 mW.
    [FORMULA, D04_B, "{name: Radio, frequency: 2450 MHz, power: 2.7 mW, gain: 0 dBi, distance: 5 mm}", "verdict", "exempt"],
    [FORMULA, D04_B, "{name: Radio, frequency: 2450 MHz, power: 2.8 mW, gain: 0 dBi, distance: 5 mm}", "verdict", "evaluation-required"],
    // Each is 0.597 of its limit.
    [FORMULA, D04_MPE, "{name: A, frequency: 2450 MHz, eirp: 3 W, distance: 20 cm}, {name: B, frequency: 5500 MHz, eirp: 3 W, distance: 20 cm}", "verdict", "exceeds"],
    // Above 6 GHz and beyond 40 cm only option C is open, up to 19.2 W ERP at 1 m.
    [FORMULA, "rules: fcc-d04", "{name: Radio, frequency: 24 GHz, eirp: 30 W, distance: 1 m}", "method", "erp-threshold"],
    [FORMULA, "rules: fcc-d04", "{name: Radio, frequency: 24 GHz, eirp: 33 W, distance: 1 m}", "method", "mpe"],
    [FORMULA, "rules: fcc-d04", "{name: Radio, frequency: 2450 MHz, power: 2 mW, gain: 0 dBi, distance: 5 mm}", "method", "sar-threshold"],
    [FORMULA, "rules: eu-1999", "{name: Radio, frequency: 2450 MHz, eirp: 21 mW, distance: 20 cm}", "method", "mpe"],
    // The table's highest row is 100 mW.
    [FORMULA, D04_MPE, "{name: Radio, modes: table.csv, gain: 0 dBi, distance: 20 cm}", "highest_ratio", "0.019894"],
];

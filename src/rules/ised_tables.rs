//! The tables of RSS-102 Issue 5 and Issue 6. `ised` records which of them are unconfirmed.

use super::Averaging;
use super::evaluated::SarLimits;
use super::table::Law::{self, Blank, Fixed, Over, Times};
use super::table::{Edges, FieldRow, FieldTable};
use crate::units::{Band, Frequency, SarMass, Unit};

pub const ROWS_MHZ: [f64; 7] = [300.0, 450.0, 835.0, 1900.0, 2450.0, 3500.0, 5800.0];
pub const COLUMNS_MM: [f64; 10] = [5.0, 10.0, 15.0, 20.0, 25.0, 30.0, 35.0, 40.0, 45.0, 50.0];

/// SAR exemption thresholds in mW, by `ROWS_MHZ` and `COLUMNS_MM`.
pub type Grid = [[u16; 10]; 7];

pub static TABLE_1: Grid = [
    [71, 101, 132, 162, 193, 223, 254, 284, 315, 345],
    [52, 70, 88, 106, 123, 141, 159, 177, 195, 213],
    [17, 30, 42, 55, 67, 80, 92, 105, 117, 130],
    [7, 10, 18, 34, 60, 99, 153, 225, 316, 431],
    [4, 7, 15, 30, 52, 83, 123, 173, 235, 309],
    [2, 6, 16, 32, 55, 86, 124, 170, 225, 290],
    [1, 6, 15, 27, 41, 56, 71, 85, 97, 106],
];

pub static TABLE_11: Grid = [
    [45, 116, 139, 163, 189, 216, 246, 280, 319, 362],
    [32, 71, 87, 104, 124, 147, 175, 208, 248, 296],
    [21, 32, 41, 54, 72, 96, 129, 172, 228, 298],
    [6, 10, 18, 33, 57, 92, 138, 194, 257, 323],
    [3, 7, 16, 32, 56, 89, 128, 170, 209, 245],
    [2, 6, 15, 29, 50, 72, 94, 114, 134, 158],
    [1, 5, 13, 23, 32, 41, 54, 74, 102, 128],
];

/// E.i.r.p. thresholds in W beyond 20 cm. Each row starts at its frequency in MHz, inclusive.
pub const EIRP_THRESHOLDS: [(f64, Law); 5] = [
    (0.0, Fixed(1.0)),
    (20.0, Over(4.49, 0.5)),
    (48.0, Fixed(0.6)),
    (300.0, Times(0.0131, 0.6834)),
    (6000.0, Fixed(5.0)),
];

#[expect(clippy::approx_constant, reason = "3.142 is the table's own coefficient, and not π")]
pub static UNCONTROLLED: FieldTable = FieldTable {
    title: "RSS-102 reference levels: general public, uncontrolled environment",
    density_unit: Unit::WattPerM2,
    flux_density: false,
    edges: Edges::Stricter,
    averaging: "6 minutes up to 15 GHz and 616000/f^1.2 minutes above. The first row is instantaneous",
    rows: &[
        FieldRow(0.003, 10.0, Fixed(83.0), Fixed(90.0), Blank),
        FieldRow(0.1, 10.0, Blank, Over(0.73, 1.0), Blank),
        FieldRow(1.1, 10.0, Over(87.0, 0.5), Blank, Blank),
        FieldRow(10.0, 20.0, Fixed(27.46), Fixed(0.0728), Fixed(2.0)),
        FieldRow(20.0, 48.0, Over(58.07, 0.25), Over(0.1540, 0.25), Over(8.944, 0.5)),
        FieldRow(48.0, 300.0, Fixed(22.06), Fixed(0.05852), Fixed(1.291)),
        FieldRow(300.0, 6000.0, Times(3.142, 0.3417), Times(0.008335, 0.3417), Times(0.02619, 0.6834)),
        FieldRow(6000.0, 150_000.0, Fixed(61.4), Fixed(0.163), Fixed(10.0)),
        FieldRow(150_000.0, 300_000.0, Times(0.158, 0.5), Times(4.21e-4, 0.5), Times(6.67e-5, 1.0)),
    ],
};

pub static CONTROLLED: FieldTable = FieldTable {
    title: "RSS-102 reference levels: controlled environment",
    rows: &[
        FieldRow(0.003, 10.0, Fixed(170.0), Fixed(180.0), Blank),
        FieldRow(0.1, 10.0, Blank, Over(1.6, 1.0), Blank),
        FieldRow(1.29, 10.0, Over(193.0, 0.5), Blank, Blank),
        FieldRow(10.0, 20.0, Fixed(61.4), Fixed(0.163), Fixed(10.0)),
        FieldRow(20.0, 48.0, Over(129.8, 0.25), Over(0.3444, 0.25), Over(44.72, 0.5)),
        FieldRow(48.0, 100.0, Fixed(49.33), Fixed(0.1309), Fixed(6.455)),
        FieldRow(100.0, 6000.0, Times(15.60, 0.25), Times(0.04138, 0.25), Times(0.6455, 0.5)),
        FieldRow(6000.0, 150_000.0, Fixed(137.0), Fixed(0.364), Fixed(50.0)),
        FieldRow(150_000.0, 300_000.0, Times(0.354, 0.5), Times(9.40e-4, 0.5), Times(3.33e-4, 1.0)),
    ],
    ..UNCONTROLLED
};

pub const AVERAGING: Averaging = Averaging::Shortening {
    above: Frequency::from_mhz(15_000.0),
    minutes: Over(616_000.0, 1.2),
    frequency_unit: Frequency::from_mhz(1.0),
};

pub static SAR: SarLimits = SarLimits {
    title: "RSS-102: limits on local SAR",
    // Below 10 MHz a SAR result leaves nerve stimulation unanswered.
    band: Band::mhz(10.0, 6000.0),
    head_body: [1.6, 8.0],
    extremity: [4.0, 20.0],
    masses: [SarMass::OneGram, SarMass::TenGrams],
};

//! The keys of a wireless charger and of its readings.

use super::Shape::{self, AnyOf, Choice, List, Text};
use super::{Section, key};
use crate::rules::survey::Position;

pub static CHARGER: Section = Section::new(
    "`charger`",
    &["coil_power"],
    &[
        key("coil_power", Text, "The most that one coil delivers, such as 15 W."),
        key("coils", Text, "How many coils it has. Default: 1."),
        key(
            "readings",
            AnyOf(&[Text, List(&Shape::Section(&READING))]),
            "The measured fields; or a CSV or TSV file, or a workbook.",
        ),
    ],
);

pub static READING: Section = Section::new(
    "a reading",
    &["position", "distance"],
    &[
        key(
            "position",
            Choice(&Position::NAMES),
            "Where the probe stood: top, front, back, left, right or bottom.",
        ),
        key("distance", Text, "From the charger's surface to the probe's centre, such as 20 cm."),
        key("e", Text, "The electric field, in V/m."),
        key("h", Text, "The magnetic field, in A/m or µT."),
        key("mode", Text, "The state of charger and client, such as a load."),
    ],
);

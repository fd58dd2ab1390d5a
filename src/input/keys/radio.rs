//! The keys of a radio and of its modes.

use super::Shape::{self, AnyOf, Choice, FreeRows, List, Named, Text};
use super::{BODIES, Key, MIMO_KINDS, Section, TEXT_OR_LIST, key};

const GAIN: Shape = AnyOf(&[Text, List(&Text), Named(&TEXT_OR_LIST)]);

pub static ANTENNA: Section = Section::new(
    "an antenna",
    &["gain"],
    &[
        key("name", Text, "Its type or part number."),
        key(
            "gain",
            GAIN,
            "One gain; a list with one for each chain; or ranges such as 617-960 MHz, each with either.",
        ),
        key("cable_loss", Text, "Loss between port and this antenna, in dB."),
    ],
);

pub static DISH: Section = Section::new(
    "`dish`",
    &["diameter"],
    &[
        key("diameter", Text, "The reflector's diameter, such as 1.2 m."),
        key("efficiency", Text, "The aperture efficiency, such as 65 %. That of the gain is used if higher."),
        key("feed_diameter", Text, "The diameter of the feed horn or the subreflector."),
    ],
);

static DISH_FORMS: [Shape; 2] = [Text, Shape::Section(&DISH)];
const A_DISH: Shape = AnyOf(&DISH_FORMS);

static AN_ANTENNA: Shape = Shape::Section(&ANTENNA);

const MODE_KEYS: &[Key] = &[
    key("frequency", TEXT_OR_LIST, "One frequency, a range such as 2402-2480 MHz, or a list of either."),
    key("band", Text, "A band or channel, such as LTE Band 2, that gives the frequency. Default: the name."),
    key("markets", TEXT_OR_LIST, "Where it is used: us, ca, eu, uk, au, nz or jp. Default: everywhere."),
    key("rules", TEXT_OR_LIST, "The same as markets, by the names of their rule sets."),
    key("power", TEXT_OR_LIST, "Conducted power, such as 11 ± 1 dBm. A list has one level for each chain."),
    key("eirp", TEXT_OR_LIST, "Radiated power against an isotropic antenna. Of a list, the highest counts."),
    key("erp", TEXT_OR_LIST, "Radiated power against a dipole."),
    key(
        "field_strength",
        TEXT_OR_LIST,
        "A field with its measuring distance: 96.7 dBuV/m @ 3 m, or 12 dBuA/m @ 10 m.",
    ),
    key("bandwidth", Text, "The width that a level in dBm/MHz fills. Default: the whole frequency range."),
    key("tolerance", Text, "Added to the level: 1 dB or 20 %."),
    key("measured", TEXT_OR_LIST, "Measured conducted power. It is evaluated if above the tune-up maximum."),
    key(
        "gain",
        GAIN,
        "Antenna gain in dBi, dBd or numeric; a list with one for each chain; ranges, each with either; or max, for the greatest that passes.",
    ),
    key("antennas", List(&AN_ANTENNA), "Alternative antennas. The worst is evaluated."),
    key("dish", A_DISH, "A reflector antenna, or just its diameter. It is judged by the method aperture."),
    key("mimo", Choice(&MIMO_KINDS), "How the signals of several chains relate."),
    key("antenna", Text, "The antenna's type or part number."),
    key("cable_loss", Text, "Loss between port and antenna, in dB."),
    key(
        "duty_cycle",
        Text,
        "Source-based duty cycle: 25 %, 1/8, -9 dB, 2.5 ms / 15 ms, or a product of those.",
    ),
    key("distance", Text, "Replaces the distance under exposure."),
    key("body", Choice(&BODIES), "Replaces the body under exposure."),
    key(
        "evaluated",
        TEXT_OR_LIST,
        "An existing result, such as 0.42 W/kg (1 g), used in place of a calculation.",
    ),
    key("measured_sar", TEXT_OR_LIST, "SAR at the measured power. It is scaled up to the tune-up power."),
    key("service_limit", Text, "The radio service's limit, such as 7 W ERP. It caps the greatest gain."),
];

pub static RADIO: Section = Section {
    inherited: MODE_KEYS,
    ..Section::new(
        "a radio",
        &["name"],
        &[
            key("name", Text, "The radio's name."),
            key(
                "modes",
                AnyOf(&[Text, List(&Shape::Section(&MODE))]),
                "Its modes, of which one is on at a time; or a CSV or TSV file, or a workbook.",
            ),
            key("sheet", Text, "The name or number of the workbook's sheet that holds the modes."),
            key("columns", FreeRows, "Headings of the table, each with the key that it gives, or ignore."),
            key(
                "charger",
                Shape::Section(&super::CHARGER),
                "Makes it a wireless charger, judged by measured fields.",
            ),
        ],
    )
};

pub static MODE: Section = Section {
    inherited: MODE_KEYS,
    ..Section::new("a mode", &[], &[key("name", Text, "The mode's name. Default: its frequency.")])
};

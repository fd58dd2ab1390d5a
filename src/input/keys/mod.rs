//! Every key of input format 1, with its shape and meaning. The parser accepts these and no others.

mod charger;
mod radio;

pub use charger::{CHARGER, READING};
pub use radio::{ANTENNA, DISH, MODE, RADIO};

/// The format that this version reads.
pub const FORMAT: u32 = 1;

/// What may stand after a key.
#[derive(Debug)]
pub enum Shape {
    Text,
    Integer,
    Flag,
    Choice(&'static [&'static str]),
    Section(&'static Section),
    List(&'static Shape),
    /// Names of the user's choosing, each with text.
    FreeRows,
    /// Names of the user's choosing, each with such a value.
    Named(&'static Shape),
    /// Rule sets, with or without their methods.
    Rules,
    AnyOf(&'static [Shape]),
}

#[derive(Debug)]
pub struct Key {
    pub name: &'static str,
    pub shape: Shape,
    pub meaning: &'static str,
}

#[derive(Debug)]
pub struct Section {
    pub name: &'static str,
    pub own: &'static [Key],
    pub inherited: &'static [Key],
    pub required: &'static [&'static str],
}

impl Section {
    const fn new(name: &'static str, required: &'static [&'static str], own: &'static [Key]) -> Self {
        Self { name, own, inherited: &[], required }
    }

    pub fn keys(&self) -> impl Iterator<Item = &'static Key> + use<> {
        self.own.iter().chain(self.inherited)
    }
}

const fn key(name: &'static str, shape: Shape, meaning: &'static str) -> Key {
    Key { name, shape, meaning }
}

use Shape::{AnyOf, Choice, Flag, FreeRows, Integer, List, Rules, Text};

const TEXT_OR_LIST: Shape = AnyOf(&[Text, List(&Text)]);

pub const LAYOUTS: [&str; 2] = ["exhibit", "full"];
pub const OPTIONAL_PARTS: [&str; 3] = ["margins", "worked-example", "methods-not-used"];
pub const STATUSES: [&str; 2] = ["final", "draft"];
pub const PAPERS: [&str; 2] = ["a4", "letter"];
pub const CATEGORIES: [&str; 3] = ["portable", "mobile", "fixed"];
pub const POPULATIONS: [&str; 3] = ["general", "occupational", "both"];
pub const BODIES: [&str; 2] = ["head-body", "extremity"];
pub const MIMO_KINDS: [&str; 4] = ["correlated", "uncorrelated", "cdd", "beamforming"];
pub const EXCLUSION_POWERS: [&str; 2] = ["conducted", "higher"];
pub const ISED_DISTANCES: [&str; 2] = ["column", "interpolate"];
pub const TOGETHER: [&str; 2] = ["all", "none"];

pub static FILE: Section = Section::new(
    "the file",
    &["device", "radios"],
    &[
        key("format", Integer, "The version of this format: 1."),
        key("report", Shape::Section(&REPORT), "The document's number, date and layout."),
        key("lab", AnyOf(&[Text, Shape::Section(&LAB)]), "The lab file's path, or its keys in place."),
        key("applicant", A_PARTY, "Who applies for the approval."),
        key("manufacturer", A_PARTY, "Who makes the device."),
        key("factory", AnyOf(&[A_PARTY, List(&A_PARTY)]), "Where it is made: one factory, or a list."),
        key("device", Shape::Section(&DEVICE), "The equipment evaluated."),
        key("exposure", Shape::Section(&EXPOSURE), "How close people come, and who they are."),
        key("rules", Rules, "Rule sets, each with a method or auto. Default: fcc-d04."),
        key("options", Shape::Section(&OPTIONS), "Choices that the rules leave open."),
        key("radios", List(&Shape::Section(&RADIO)), "The transmitters."),
        key(
            "simultaneous",
            AnyOf(&[Choice(&TOGETHER), List(&TEXT_OR_LIST)]),
            "Lists of radios, or of Radio/Mode, that can be on together; or all; or none.",
        ),
        key("notes", TEXT_OR_LIST, "Remarks, printed as typed."),
    ],
);

pub static REPORT: Section = Section::new(
    "`report`",
    &[],
    &[
        key(
            "number",
            AnyOf(&[Text, Shape::Named(&Text)]),
            "The report's identifier, printed on every page; or one for each market.",
        ),
        key("title", Text, "Replaces the title RF Exposure Evaluation."),
        key("date", Text, "The date of issue, such as 2026-12-21."),
        key("layout", Choice(&LAYOUTS), "A short exhibit, or an accredited lab's full report."),
        key("status", Choice(&STATUSES), "A draft is marked on every page."),
        key("paper", Choice(&PAPERS), "The page size."),
        key("replaces", Text, "The number of the report that this one replaces."),
        key("revisions", List(&Shape::Section(&REVISION)), "The revision history, oldest first."),
        key("received", Text, "The date on which the lab received the item or its data."),
        key("performed", Text, "The date or dates of the work, printed as typed."),
        key("location", Text, "Where the work was done. Default: the lab's address."),
        key("deviations", Text, "Departures from the method."),
        key("uncertainty", Text, "A statement of measurement uncertainty."),
        key(
            "signatories",
            Shape::Section(&SIGNATORIES),
            "Signatories that replace the lab's for this report.",
        ),
        key("figures", List(&Shape::Section(&FIGURE)), "Pictures, such as the antenna's location."),
        key("chart", Flag, "Draws each share of a limit as a bar. Default: on in the full layout."),
        key(
            "manual_statement",
            Flag,
            "Adds the wording for the user manual. Default: on in the full layout.",
        ),
        key("omit", AnyOf(&[Choice(&OPTIONAL_PARTS), List(&Choice(&OPTIONAL_PARTS))]), "Parts to leave out."),
        key("standards", List(&Shape::Section(&STANDARD)), "Further standards that the lab cites."),
        key("embed_source", Flag, "Attaches the input files to the PDF. Default: off."),
    ],
);

pub static REVISION: Section = Section::new(
    "a revision",
    &["version", "change"],
    &[
        key("version", Text, "The revision's name."),
        key("date", Text, "Its date."),
        key("change", Text, "What changed."),
        key("author", Text, "Who changed it."),
    ],
);

pub static STANDARD: Section = Section::new(
    "a standard",
    &["name", "subject"],
    &[
        key("name", Text, "Its number and edition."),
        key("subject", Text, "What it is about."),
        key("markets", TEXT_OR_LIST, "The markets whose chapters cite it. Default: all."),
    ],
);

pub static FIGURE: Section = Section::new(
    "a figure",
    &["file", "caption"],
    &[key("file", Text, "A PNG or JPEG file."), key("caption", Text, "Printed under the picture.")],
);

pub static LAB: Section = Section::new(
    "the lab",
    &[],
    &[
        key("format", Integer, "The version of this format: 1."),
        key("name", Text, "The lab's name."),
        key("address", Text, "Its address."),
        key("contact", Text, "Its telephone, email or web address."),
        key("accreditation", Text, "Its accreditation body and number."),
        key("logo", Text, "A PNG or JPEG file for the head of each page."),
        key("accent", Text, "The colour of headings and rules, such as \"#1f4e79\"."),
        key("footer", Text, "Text for the foot of each page."),
        key("signatories", Shape::Section(&SIGNATORIES), "Who prepares, reviews and approves reports."),
        key("font", AnyOf(&[Text, Shape::Section(&FONT)]), "A TTF or OTF file, or one for each style."),
        key("stationery", Text, "A PDF to draw under the report's pages, in place of their header."),
        key("page_margins", Shape::Section(&PAGE_MARGINS), "How much of each edge of the page stays clear."),
        key("paper", Choice(&PAPERS), "The default page size."),
        key("layout", Choice(&LAYOUTS), "The default layout."),
        key(
            "word_template",
            Text,
            "A DOCX file with placeholders, whose paragraph {{ body }} takes the report.",
        ),
        key("confirmed", TEXT_OR_LIST, "Ids of unconfirmed rule values that the lab has checked."),
    ],
);

pub static PAGE_MARGINS: Section = Section::new(
    "`page_margins`",
    &[],
    &[
        key("top", Text, "The top margin, such as 35 mm."),
        key("bottom", Text, "The bottom margin."),
        key("left", Text, "The left margin."),
        key("right", Text, "The right margin."),
    ],
);

pub static SIGNATORIES: Section = Section::new(
    "`signatories`",
    &[],
    &[
        key("prepared", AnyOf(&[Text, Shape::Section(&SIGNATORY)]), "Who prepared the report."),
        key("reviewed", AnyOf(&[Text, Shape::Section(&SIGNATORY)]), "Who reviewed it."),
        key("approved", AnyOf(&[Text, Shape::Section(&SIGNATORY)]), "Who approved it."),
    ],
);

pub static SIGNATORY: Section = Section::new(
    "a signatory",
    &["name"],
    &[
        key("name", Text, "The person's name."),
        key("title", Text, "Their function."),
        key("signature", Text, "A PNG or JPEG file. Without it, a line is left blank."),
    ],
);

pub static FONT: Section = Section::new(
    "`font`",
    &["regular"],
    &[
        key("regular", Text, "The upright face."),
        key("bold", Text, "The bold face."),
        key("italic", Text, "The italic face."),
        key("bold_italic", Text, "The bold italic face."),
    ],
);

const A_PARTY: Shape = AnyOf(&[Text, Shape::Section(&PARTY)]);

pub static PARTY: Section = Section::new(
    "a company",
    &[],
    &[
        key("name", Text, "The company's name."),
        key("address", Text, "Its address."),
        key("contact", Text, "A person, telephone or email."),
    ],
);

pub static DEVICE: Section = Section::new(
    "`device`",
    &["name"],
    &[
        key("name", Text, "What the product is."),
        key("model", TEXT_OR_LIST, "Its model number, or a list of them."),
        key("brand", Text, "Its trade name."),
        key("serial", Text, "The sample's serial number."),
        key("fcc_id", Text, "Its FCC ID."),
        key("ised_id", Text, "Its ISED certification number."),
        key("pmn", Text, "ISED product marketing name."),
        key("hvin", Text, "ISED hardware version identification number."),
        key("fvin", Text, "ISED firmware version identification number."),
        key("hmn", Text, "ISED host marketing name."),
        key(
            "contains",
            AnyOf(&[A_MODULE, List(&A_MODULE)]),
            "Approved modules in it, or just their FCC IDs.",
        ),
        key("category", Choice(&CATEGORIES), "How it is used. Default: follows from the distance."),
        key("details", FreeRows, "Further rows, printed in order."),
    ],
);

const A_MODULE: Shape = AnyOf(&[Text, Shape::Section(&MODULE)]);

pub static MODULE: Section = Section::new(
    "a module",
    &[],
    &[
        key("fcc_id", Text, "Its FCC ID."),
        key("ised_id", Text, "Its ISED certification number."),
        key("name", Text, "What it is, or its model number."),
    ],
);

pub static EXPOSURE: Section = Section::new(
    "`exposure`",
    &[],
    &[
        key("distance", Text, "The least distance from antenna to body, such as 20 cm."),
        key("population", Choice(&POPULATIONS), "Who is exposed. Default: general."),
        key(
            "occupational_distance",
            Text,
            "With population: both, how close workers come. Default: as the public.",
        ),
        key("body", Choice(&BODIES), "Which part of the body. Default: head-body."),
    ],
);

pub static OPTIONS: Section = Section::new(
    "`options`",
    &[],
    &[
        key(
            "sar_exclusion_power",
            Choice(&EXCLUSION_POWERS),
            "Conducted power, or the higher of that and EIRP.",
        ),
        key("ground_reflection", Flag, "Multiplies far-field power density by 2.56."),
        key(
            "ised_distance",
            Choice(&ISED_DISTANCES),
            "Takes the column of the smaller distance, or interpolates.",
        ),
        key("antenna_spacing", Text, "The least distance between two antennas, such as 2 cm."),
    ],
);

//! What a figure is, from its unit first, then its words, then the figures themselves.

use super::cell::{Dimension, is_figure};
use super::heading::Heading;
use super::vocabulary::Word::{self, *};
use super::words::Words;

/// Where a level holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Conducted,
    Eirp,
    Erp,
    Field,
}

impl Level {
    /// That of a power with these words.
    pub fn of(words: Words) -> Self {
        let named = [(Conducted, Self::Conducted), (Erp, Self::Erp), (Eirp, Self::Eirp)];
        named.into_iter().find(|(word, _)| words.has(*word)).map_or(Self::Conducted, |(_, level)| level)
    }
}

/// How much a level promises, from the most to the least.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// The top of the tune-up range.
    Maximum,
    /// Declared, and either the top or the middle of the range.
    TuneUp,
    /// Declared, before its tolerance.
    Target,
    /// The heading does not say.
    Output,
    Measured,
    /// The bottom of the tune-up range.
    Minimum,
}

impl Stage {
    pub fn is_declared(self) -> bool {
        self <= Self::Target
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Name,
    Radio,
    Antenna,
    Channel,
    Frequency,
    Level(Level, Stage),
    /// Power in a unit of bandwidth.
    Spectral,
    Tolerance,
    Gain,
    /// What an array adds to the gain of one antenna.
    ArrayGain,
    Loss,
    Duty,
    /// Something in dB that has no known name.
    Offset,
    Distance,
    /// The distance of a measurement, which need not be that of use.
    TestDistance,
    ChainCount,
    Sar,
    Limit,
    Result,
    Remark,
    /// It cannot bear on exposure.
    Aside,
    Unknown,
    /// The caller's own, by its name.
    Other(&'static str),
}

/// Stands for any level, until its words say which.
const LEVEL: Role = Role::Level(Level::Conducted, Stage::Output);
const DECLARED: &[Word] = &[TuneUp, Target];
const OF_A_LEVEL: &[Word] = &[Power, Conducted, Eirp, Erp, Field, TuneUp, Target, Measured];
const ANY: &[Word] = &[];

/// The first line holds whose dimension fits, and of whose words the heading has one.
#[rustfmt::skip]
const ROLES: &[(Option<Dimension>, &[Word], Role)] = &[
    (Some(Dimension::Power), &[TuneUp, Target, Tolerance], LEVEL),
    (Some(Dimension::Power), &[Limit], Role::Limit),
    (Some(Dimension::Power), &[Power, Conducted, Eirp, Erp, Measured], LEVEL),
    (Some(Dimension::Power), &[Aside, Downlink], Role::Aside),
    (Some(Dimension::Power), ANY, LEVEL),
    (Some(Dimension::Spectral), &[Limit], Role::Limit),
    (Some(Dimension::Spectral), &[Downlink], Role::Aside),
    (Some(Dimension::Spectral), ANY, Role::Spectral),
    (Some(Dimension::Gain), &[ArrayGain], Role::ArrayGain),
    (Some(Dimension::Gain), &[Duty], Role::Duty),
    (Some(Dimension::Gain), &[Gain, Antenna], Role::Gain),
    (Some(Dimension::Gain), &[Loss, Power, Result], Role::Aside),
    (Some(Dimension::Gain), ANY, Role::Gain),
    (Some(Dimension::Decibel), &[Duty, TimeAveraged], Role::Duty),
    (Some(Dimension::Decibel), &[Tolerance], Role::Tolerance),
    (Some(Dimension::Decibel), &[Loss], Role::Loss),
    (Some(Dimension::Decibel), &[ArrayGain], Role::ArrayGain),
    (Some(Dimension::Decibel), &[Gain], Role::Gain),
    (Some(Dimension::Decibel), &[Aside, Result, Limit], Role::Aside),
    (Some(Dimension::Decibel), &[TuneUp], Role::Tolerance),
    (Some(Dimension::Decibel), ANY, Role::Offset),
    (Some(Dimension::Frequency), &[Bandwidth], Role::Name),
    (Some(Dimension::Frequency), &[Tolerance, Result, Limit], Role::Aside),
    (Some(Dimension::Frequency), &[Frequency, Channel, Band, Uplink, Downlink, Low, High, Chain], Role::Frequency),
    (Some(Dimension::Frequency), &[Aside], Role::Aside),
    (Some(Dimension::Frequency), ANY, Role::Frequency),
    (Some(Dimension::Distance), &[Result, Limit], Role::Result),
    (Some(Dimension::Distance), &[Test, Measured, Field], Role::TestDistance),
    (Some(Dimension::Distance), &[Distance], Role::Distance),
    (Some(Dimension::Distance), &[Aside, Bandwidth, Antenna], Role::Aside),
    (Some(Dimension::Distance), ANY, Role::TestDistance),
    (Some(Dimension::Percent), &[Duty], Role::Duty),
    (Some(Dimension::Percent), &[Tolerance, TuneUp], Role::Tolerance),
    (Some(Dimension::Percent), &[Result, Limit, Aside, Bandwidth], Role::Result),
    (Some(Dimension::Percent), ANY, Role::Unknown),
    (Some(Dimension::Field), &[Limit], Role::Limit),
    (Some(Dimension::Field), ANY, Role::Level(Level::Field, Stage::Output)),
    (Some(Dimension::Sar), &[Limit], Role::Limit),
    (Some(Dimension::Sar), &[Measured, Reported], Role::Sar),
    (Some(Dimension::Sar), &[Result], Role::Result),
    (Some(Dimension::Sar), ANY, Role::Sar),
    (Some(Dimension::Exposure), &[Limit], Role::Limit),
    (Some(Dimension::Exposure), ANY, Role::Result),
    (None, &[Duty], Role::Duty),
    (None, &[ArrayGain], Role::ArrayGain),
    (None, &[Gain], Role::Gain),
    (None, &[Loss], Role::Loss),
    (None, &[Tolerance], Role::Tolerance),
    (None, &[ChainCount], Role::ChainCount),
    (None, &[Bandwidth], Role::Name),
    (None, &[Frequency], Role::Frequency),
    (None, &[Channel], Role::Channel),
    (None, &[Aside], Role::Aside),
    (None, DECLARED, LEVEL),
    (None, &[Limit], Role::Limit),
    (None, &[Power, Conducted, Eirp, Erp, Field], LEVEL),
    (None, &[Result], Role::Result),
    (None, &[Sar], Role::Sar),
    (None, &[Distance], Role::Distance),
    (None, &[Measured], LEVEL),
    (None, &[Remark], Role::Remark),
    (None, &[Name, Band, Slot], Role::Name),
    (None, &[Antenna, Chain], Role::Antenna),
    (None, &[Mimo, Siso], Role::ChainCount),
    (None, &[Radio], Role::Radio),
    (None, &[Number], Role::Aside),
];

fn level(words: Words, dimension: Option<Dimension>) -> Role {
    let level = match () {
        () if dimension == Some(Dimension::Field) || dimension.is_none() && words.has(Field) => Level::Field,
        () => Level::of(words),
    };
    let is_top =
        words.has_any(&[Maximum, Limit]) || words.has(Including) && words.has_any(&[Tolerance, TuneUp]);
    let stage = match () {
        () if words.has(Minimum) && !is_top => Stage::Minimum,
        () if words.has_any(&[TuneUp, Tolerance]) && is_top && !words.has(Target) => Stage::Maximum,
        () if words.has(Target) => Stage::Target,
        () if words.has_any(&[TuneUp, Tolerance]) => Stage::TuneUp,
        () if words.has(Measured) => Stage::Measured,
        () => Stage::Output,
    };
    Role::Level(level, stage)
}

/// A tolerance is a few dB. Anything else under that word is the level that it gives.
fn is_a_level(figure: &str) -> bool {
    let number = figure.split(|c: char| !c.is_ascii_digit() && c != '.').next().unwrap_or_default();
    let has_more = |signs: &[&str]| signs.iter().any(|sign| figure.find(sign).is_some_and(|at| at > 0));
    let is_span = has_more(&["~"]) && !figure.contains('+');
    has_more(&["±", "+/"])
        || is_span
        || !figure.contains('%') && number.parse().is_ok_and(|size: f64| size > 6.0)
}

impl Role {
    pub(super) fn of(words: Words, dimension: Option<Dimension>) -> Self {
        let fits =
            |(own, any, _): &&(_, &[Word], _)| *own == dimension && (any.is_empty() || words.has_any(any));
        match ROLES.iter().find(fits).map_or(Self::Unknown, |line| line.2) {
            Self::Level(..) => level(words, dimension),
            role => role,
        }
    }

    /// The role of a column with these figures and texts, none of them blank.
    pub(super) fn of_column(heading: &Heading, cells: &[&str]) -> Self {
        let figures: Vec<&str> = cells.iter().copied().filter(|cell| is_figure(cell)).collect();
        let lowest =
            heading.tiers.iter().rev().map(|tier| Heading::new(tier)).find(|tier| !tier.words.is_empty());
        let lowest = lowest.unwrap_or_default();
        let own_unit = figures.iter().find_map(|figure| Dimension::in_figure(figure));
        let dimension = heading.dimension().or(own_unit);
        let by_lowest = Self::of(lowest.words, lowest.dimension().or(own_unit));
        let by_words = Self::of(heading.words, None);
        let role = match Self::of(heading.words, dimension) {
            // Figures do not make a column of names or remarks anything else: "2.4 GHz", "20 MHz".
            _ if heading.unit.is_none() && matches!(by_words, Self::Name | Self::Remark | Self::Antenna) => {
                by_words
            }
            // An upper heading tells of its columns, but does not make a tolerance or a gain a power.
            Self::Level(..)
                if matches!(by_lowest, Self::Tolerance | Self::Gain | Self::Duty | Self::Loss) =>
            {
                by_lowest
            }
            Self::Level(_, stage) if lowest.words.has_any(&[Eirp, Erp]) => {
                match level(lowest.words, dimension) {
                    Self::Level(level, _) => Self::Level(level, stage),
                    role => role,
                }
            }
            role => role,
        };
        let has_digit = |cell: &&str| cell.contains(|c: char| c.is_ascii_digit());
        match role {
            Self::Tolerance if holds_levels(&figures, dimension) => level(heading.words, dimension),
            Self::Level(..)
                if heading.words.has(Tolerance) && is_tolerance_column(heading.words, &figures) =>
            {
                Self::Tolerance
            }
            Self::Level(..) | Self::Frequency | Self::Distance
                if dimension.is_none() && figures.is_empty() =>
            {
                if role == Self::Frequency || heading.words.has(Name) || !cells.iter().any(has_digit) {
                    Self::Name
                } else {
                    role
                }
            }
            Self::Unknown | Self::Aside if heading.text.is_empty() && figures.is_empty() => Self::Name,
            Self::Unknown if figures.is_empty() => Self::Remark,
            Self::Sar if dimension.is_none() && figures.is_empty() => Self::Result,
            Self::Unknown if heading.text == "#" || counts_rows(&figures) => Self::Aside,
            role => role,
        }
    }

    /// The role of a figure in running text, where a unit without a word says less than over a column.
    pub(super) fn of_mention(words: Words, figure: &str) -> Self {
        let dimension = Dimension::in_figure(figure);
        let is_spread = figure.starts_with('±') || figure.starts_with("+/-") || figure.contains("/-");
        let of_a_level =
            matches!(dimension, Some(Dimension::Decibel | Dimension::Power | Dimension::Percent));
        match Self::of(words, dimension) {
            _ if is_spread
                && (!of_a_level || words.has_any(&[Aside, Frequency]) && !words.has(Tolerance)) =>
            {
                Self::Aside
            }
            _ if is_spread && !is_a_level(figure) => Self::Tolerance,
            Self::Level(..) if words.has(Tolerance) && is_tolerance_column(words, &[figure]) => {
                Self::Tolerance
            }
            Self::Level(..) if words.has(Aside) && !words.has_any(&[TuneUp, Target, Maximum, Eirp, Erp]) => {
                Self::Aside
            }
            Self::Result if dimension == Some(Dimension::Distance) && !words.has(Limit) => Self::Distance,
            Self::TestDistance if !words.has_any(&[Test, Measured, Field]) => Self::Distance,
            role => role,
        }
    }

    /// It tells one row from another.
    pub fn identifies(self) -> bool {
        matches!(self, Self::Name | Self::Radio | Self::Antenna | Self::Channel | Self::Frequency)
    }

    /// It is a quantity that an exposure is worked out from, other than the frequency.
    pub fn is_input(self) -> bool {
        use Role::*;
        matches!(
            self,
            Level(..) | Tolerance | Gain | ArrayGain | Loss | Duty | Offset | Distance | TestDistance | Sar
        )
    }

    /// It says how strongly a source radiates.
    pub fn is_level(self) -> bool {
        matches!(self, Self::Level(..) | Self::Sar)
    }

    /// Its cells are text, in which a figure is only mentioned.
    pub fn is_text(self) -> bool {
        matches!(
            self,
            Self::Name | Self::Radio | Self::Antenna | Self::Channel | Self::Remark | Self::ChainCount
        )
    }
}

/// In dB, only a figure with its own ± is a level. A large one among small ones is a large tolerance.
fn holds_levels(figures: &[&str], dimension: Option<Dimension>) -> bool {
    let has_nominal = |figure: &&str| figure.find('±').is_some_and(|at| at > 0);
    let may_be_bare = matches!(dimension, None | Some(Dimension::Power));
    figures.iter().any(has_nominal)
        || may_be_bare && !figures.is_empty() && figures.iter().all(|figure| is_a_level(figure))
}

/// "Tune-up tolerance (dBm)" over 1 or ±1 is a tolerance, whatever its unit.
fn is_tolerance_column(words: Words, figures: &[&str]) -> bool {
    let is_spread = |figure: &&str| figure.starts_with(['±', '+']);
    let names_a_level =
        words.has_any(&[Maximum, Including, Limit]) || words.without(&[TuneUp]).has_any(OF_A_LEVEL);
    let is_small = |figure: &&str| !is_a_level(figure) && !figure.starts_with('-');
    figures.iter().any(is_small) && (!names_a_level || figures.iter().all(is_spread))
}

/// Whether the figures are 1, 2, 3 and so on.
fn counts_rows(figures: &[&str]) -> bool {
    figures.len() > 1 && figures.iter().zip(1..).all(|(figure, number)| figure.parse() == Ok(number))
}

/// Gives a heading its role, and perhaps a unit, in place of what it says.
pub type Naming<'a> = &'a dyn Fn(&Heading) -> Option<(Role, Option<String>)>;

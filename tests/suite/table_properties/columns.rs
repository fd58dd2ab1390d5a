//! The columns of a table in a given style.

use super::device::{Device, Kind};
use super::style::{self, Chains, Extra, Frequency, Gain, Layout, Power, Style, Words};

#[derive(Debug, Clone, Copy)]
pub enum Content {
    Mode,
    Chain,
    Channel,
    Mhz,
    ChannelAndMhz,
    Band,
    BandLow,
    BandHigh,
    Figure(Kind),
    /// Two figures with a sign between them.
    Pair(Kind, &'static str, Kind),
    /// Texts that the rows take in turn.
    Texts(&'static [&'static str]),
}

#[derive(Debug, Clone)]
pub struct Column {
    /// Neighbours with the same heading share it, and are told apart by `part`.
    pub heading: String,
    pub part: String,
    pub unit: &'static str,
    pub content: Content,
    pub spot: Option<usize>,
    pub chain: Option<usize>,
    /// It is the second or third cell of a range under one heading.
    pub continues: bool,
}

impl Column {
    pub fn is_level(&self) -> bool {
        matches!(self.unit, "dBm" | "mW") && !matches!(self.content, Content::Texts(_))
    }
}

fn column(style: &Style, words: Words, unit: &'static str, content: Content) -> Column {
    let heading = style.say(words);
    Column { heading, part: String::new(), unit, content, spot: None, chain: None, continues: false }
}

fn figure(style: &Style, kind: Kind) -> Column {
    let (words, unit) = style::heading(kind);
    column(style, words, unit, Content::Figure(kind))
}

fn range_in_two(style: &Style, first: Column, high: Content) -> Vec<Column> {
    let second = Column { part: style.say(style::HIGH), content: high, ..first.clone() };
    vec![Column { part: style.say(style::LOW), ..first }, second]
}

fn range_in_three(first: Column, high: Content) -> Vec<Column> {
    let next = |content| Column { content, continues: true, ..first.clone() };
    vec![first.clone(), next(Content::Texts(&["~"])), next(high)]
}

fn frequency(style: &Style) -> Vec<Column> {
    let single = column(style, style::FREQUENCY, "MHz", Content::Mhz);
    let range = |content| column(style, style::RANGE, "MHz", content);
    match style.frequency {
        Frequency::Single => vec![single],
        Frequency::BesideChannel => vec![column(style, style::CHANNEL, "", Content::Channel), single],
        Frequency::WithChannel => {
            let heading = format!("{}/{}", style.say(style::CHANNEL), single.heading);
            vec![Column { heading, content: Content::ChannelAndMhz, ..single }]
        }
        Frequency::RangeInOne => vec![range(Content::Band)],
        Frequency::RangeInTwo => range_in_two(style, range(Content::BandLow), Content::BandHigh),
        Frequency::RangeInThree => range_in_three(range(Content::BandLow), Content::BandHigh),
    }
}

fn power(style: &Style, is_spread: bool) -> Vec<Column> {
    let figures = |kinds: &[Kind]| kinds.iter().map(|kind| figure(style, *kind)).collect();
    let pair =
        |left, sign, right| vec![column(style, style::TUNE_UP, "dBm", Content::Pair(left, sign, right))];
    let (low, high) = (figure(style, Kind::Minimum), Content::Figure(Kind::Maximum));
    match style.power {
        Power::Maximum => figures(&[Kind::Maximum]),
        Power::Milliwatts => figures(&[Kind::MaximumMw]),
        Power::TargetAndTolerance => figures(&[Kind::Target, Kind::Tolerance]),
        Power::TargetAndMaximum => figures(&[Kind::Target, Kind::Tolerance, Kind::Maximum]),
        Power::ToleranceInTitle | Power::ToleranceInFootnote => figures(&[Kind::Target]),
        Power::PlusMinus => pair(Kind::Target, "±", Kind::Tolerance),
        Power::RangeInTwo if !is_spread => range_in_two(style, low, high),
        Power::RangeInThree if !is_spread => range_in_three(low, high),
        Power::RangeInOne | Power::RangeInTwo | Power::RangeInThree => {
            pair(Kind::Minimum, "~", Kind::Maximum)
        }
    }
}

fn extra(style: &Style, extra: Extra) -> Option<Column> {
    let texts = |words, unit, texts| column(style, words, unit, Content::Texts(texts));
    Some(match extra {
        Extra::Milliwatts if style.power == Power::Milliwatts => return None,
        Extra::Milliwatts => figure(style, Kind::MaximumMw),
        Extra::Measured => figure(style, Kind::Measured),
        Extra::Duty => figure(style, Kind::Duty),
        Extra::Distance => figure(style, Kind::Distance),
        Extra::Eirp => figure(style, Kind::EirpDbm),
        Extra::ResourceBlocks => texts((&["RB size", "RB Allocation"], "RB数量"), "", &["1", "25", "50"]),
        Extra::Designator => texts((&["Emission designator"], "发射标识"), "", &["17M8D1D", "9M00G7D"]),
        Extra::Plot => texts((&["Plot No.", "Plot #"], "图号"), "", &["1", "2", "3", "14", "27"]),
        Extra::Limit => texts((&["Limit", "FCC Limit"], "限值"), "dBm", &["33"]),
        Extra::Verdict => texts((&["Verdict", "Result", "Pass/Fail"], "结论"), "", &["PASS"]),
    })
}

pub fn chain_name(style: &Style, chain: Option<usize>) -> String {
    let numbered = |chain| format!("{} {}", style.say(style::ANTENNA), chain + style.variant % 2);
    chain.map_or_else(|| style.say(style::TOTAL), numbered)
}

fn spot_name(style: &Style, device: &Device, at: usize) -> String {
    let spot = device.spots[at];
    match style.frequency {
        Frequency::Single => format!("{} MHz", style.number(spot.mhz)),
        Frequency::BesideChannel => format!("CH{} ({} MHz)", spot.channel, style.number(spot.mhz)),
        Frequency::WithChannel => format!("{}/{} MHz", spot.channel, style.number(spot.mhz)),
        _ => format!("{}-{} MHz", spot.band.0, spot.band.1),
    }
}

/// A level's column for each spot or each chain, where those run across.
fn spread(style: &Style, device: &Device, level: Column) -> Vec<Column> {
    if style.layout == Layout::Across {
        let at_spot = |at| Column { part: spot_name(style, device, at), spot: Some(at), ..level.clone() };
        return (0..device.spots.len()).map(at_spot).collect();
    }
    let on_chain = |chain| Column { part: chain_name(style, chain), chain, ..level.clone() };
    match level.content {
        Content::Figure(Kind::EirpDbm) => vec![level],
        Content::Figure(_) if style.chains == Chains::ColumnsAndTotal => {
            [Some(0), Some(1), None].map(on_chain).into()
        }
        _ => [Some(0), Some(1)].map(on_chain).into(),
    }
}

pub fn columns(style: &Style, device: &Device) -> Vec<Column> {
    let is_spread = style.layout == Layout::Across || (device.chains > 1 && !style.has_chain_rows());
    let mut columns = Vec::new();
    if !matches!(style.layout, Layout::SubHeadings | Layout::TablePerMode) {
        columns.push(column(style, style::MODE, "", Content::Mode));
    }
    if style.layout != Layout::Across {
        columns.extend(frequency(style));
    }
    if device.chains > 1 && style.has_chain_rows() {
        columns.push(column(style, style::ANTENNA, "", Content::Chain));
    }
    let mut figures: Vec<Column> = style.extras.iter().filter_map(|which| extra(style, *which)).collect();
    if style.gain == Gain::Column {
        figures.insert(style.variant % (figures.len() + 1), figure(style, Kind::Gain));
    }
    let middle = figures.len() / 2;
    figures.splice(middle..middle, power(style, is_spread));
    for figure in figures {
        columns.extend(if is_spread && figure.is_level() {
            spread(style, device, figure)
        } else {
            vec![figure]
        });
    }
    columns
}

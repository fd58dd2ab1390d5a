//! The rows of a header to columns, each with its role and the channel or band that it is for.

use super::cell::{Cell, Dimension, Merged, Spot, is_blank, is_figure, with_unit};
use super::heading::{Chain, Heading};
use super::layout::{Block, Row};
use super::role::{Level, Naming, Role, Stage};
use super::rows::{self, Kind};
use super::vocabulary::Word;
use super::words::Words;
use crate::bands;
use crate::units::{Band, Frequency};

/// A bare number in this range, where a frequency is expected, is in MHz.
const BARE_MEGAHERTZ: Band = Band::mhz(300.0, 7200.0);
/// What a title or a footnote may say of all the levels of its table.
const OF_ALL_LEVELS: &[Word] = &[Word::TimeAveraged, Word::PerChain];

#[derive(Debug, Clone)]
pub struct Column {
    pub heading: Heading,
    pub role: Role,
    pub spot: Spot,
    /// Its role was given, and not read.
    pub is_named: bool,
    pub is_empty: bool,
    /// The bands, channels or frequencies that it alone is for, where they run across the columns.
    pub cases: Vec<(Role, String)>,
}

pub fn is_bare_megahertz(figure: &str) -> bool {
    let first = figure.split(|c: char| !c.is_ascii_digit()).next().unwrap_or_default();
    first.parse().is_ok_and(|mhz| BARE_MEGAHERTZ.contains(Frequency::from_mhz(mhz)))
}

/// The channel and the frequency of a cell such as `128/824.2`, `1 (2412)` or `2412 MHz (CH 1)`.
pub fn channel_and_frequency(text: &str, frequency_first: bool) -> Option<(String, String)> {
    let (first, second) = text.trim_end_matches(')').split_once(['/', '(', '\n', '@'])?;
    let (first, second) = (first.trim(), second.trim_matches([' ', '(']));
    let is_whole = |part: &str| {
        part.parse::<u32>().is_ok()
            || Words::in_text(part).has_any(&[Word::Channel, Word::Low, Word::Middle, Word::High])
    };
    let fits = |channel: &str, frequency: &str| {
        let is_frequency =
            is_bare_megahertz(frequency) || Dimension::in_figure(frequency) == Some(Dimension::Frequency);
        (is_whole(channel) && is_figure(frequency) && is_frequency)
            .then(|| (channel.to_owned(), frequency.to_owned()))
    };
    if frequency_first {
        fits(second, first).or(fits(first, second))
    } else {
        fits(first, second).or(fits(second, first))
    }
}

/// The text that a row of the header gives the column `at`.
fn tier(header: &[Row], depth: usize, at: usize, is_transposed: bool) -> String {
    let (kind, row) = &header[depth];
    let text = |depth: usize, at: usize| header[depth].1.get(at).map_or("", |cell| cell.text.as_str());
    if let (Kind::Labelled { role, from }, true) = (*kind, kind.is_axis()) {
        return match text(depth, at) {
            _ if at < from && role != Role::Name || rows::label(row, from).words.has(Word::Downlink) => {
                String::new()
            }
            figure if !is_figure(figure) || at < from => figure.to_owned(),
            figure if channel_and_frequency(figure, false).is_some() => figure.to_owned(),
            figure if role == Role::Channel => format!("channel {figure}"),
            figure if role == Role::Frequency => {
                with_unit(figure, rows::label(row, from).unit.as_deref().unwrap_or("MHz"))
            }
            figure if is_bare_megahertz(figure) => figure.to_owned(),
            figure => format!("{} {figure}", rows::label(row, from).text),
        };
    }
    // A CSV leaves the rest of a merged heading empty. Below it stand units or sub-headings.
    let has_below = |at: usize| (depth + 1..header.len()).any(|below| !text(below, at).is_empty());
    let has_above = |at: usize| (0..depth).any(|above| header[above].1.get(at).is_some_and(Cell::is_own));
    let is_unit = |at: usize| Heading::new(text(depth + 1, at)).words.is_empty();
    let was_merged = header.iter().flat_map(|(_, row)| row).any(|cell| cell.merged != Merged::No);
    let is_covered = |at: usize| {
        text(depth, at).is_empty() && has_below(at) && !has_above(at) && (!was_merged || is_unit(at))
    };
    let owner = (0..=at).rev().find(|&left| !is_covered(left)).filter(|&left| left == at || has_below(left));
    // The labels of a transposed table are not merged, but for the group that the first column names.
    let owner =
        owner.filter(|&left| left == at || !is_transposed || depth + 1 < header.len() && !is_unit(at));
    owner.map_or("", |left| text(depth, left)).to_owned()
}

/// What one row of a header says of the band, channel or frequency of a column of figures.
fn cases(tier: &str, words: Words) -> Vec<(Role, String)> {
    if let Some((channel, frequency)) = channel_and_frequency(tier, false) {
        return vec![(Role::Channel, channel), (Role::Frequency, with_unit(&frequency, "MHz"))];
    }
    let heading = Heading::new(tier);
    let frequency = heading.figure(Dimension::Frequency).filter(|_| !heading.words.has(Word::Bandwidth));
    let is_exact = |figure: &&str| is_bare_megahertz(figure) || figure.contains(['-', '~']);
    let channel = heading.rest.split(' ').find(|part| part.parse::<u32>().is_ok());
    let names_a_band = || !heading.rest.is_empty() && !bands::implied("", tier).is_empty();
    let found = match (frequency, channel) {
        (Some(figure), _) if is_exact(&figure) => (Role::Frequency, figure.to_owned()),
        (Some(figure), _) if figure.to_lowercase().ends_with("ghz") => (Role::Name, figure.to_owned()),
        (_, Some(number)) if heading.words.has(Word::Channel) => (Role::Channel, number.to_owned()),
        (_, Some(_))
            if is_figure(tier)
                && is_bare_megahertz(tier)
                && (words.has(Word::Frequency) || !words.has(Word::Channel)) =>
        {
            (Role::Frequency, with_unit(tier, "MHz"))
        }
        (_, Some(number)) if is_figure(tier) && words.has(Word::Channel) => {
            (Role::Channel, number.to_owned())
        }
        (_, Some(_)) if heading.words.has_any(&[Word::Band, Word::Slot]) => (Role::Name, without_unit(tier)),
        _ if names_a_band() => (Role::Name, without_unit(tier)),
        _ => return Vec::new(),
    };
    vec![found]
}

/// The words of a heading that are neither its unit nor those of its quantity.
fn without_unit(tier: &str) -> String {
    let is_kept = |part: &&str| {
        let heading = Heading::new(part);
        !heading.rest.is_empty() || !heading.figures.is_empty() || part.len() == 1
    };
    tier.split_whitespace().filter(is_kept).collect::<Vec<_>>().join(" ")
}

fn column(block: &Block, at: usize, naming: Naming) -> Column {
    let mut tiers: Vec<String> =
        (0..block.header.len()).map(|depth| tier(&block.header, depth, at, block.is_transposed)).collect();
    tiers.retain(|tier| !is_blank(tier) || tier == "#");
    tiers.dedup();
    let data = block.body.iter().filter(|(kind, _)| *kind == Kind::Data).filter_map(|(_, row)| row.get(at));
    let cells: Vec<&str> = data
        .clone()
        .map(|cell| cell.text.as_str())
        .filter(|text| !is_blank(text) && !matches!(*text, "to" | "±" | "+/-"))
        .collect();
    let mut heading = Heading::stacked(&tiers);
    let named = naming(&heading);
    let mut role = named.as_ref().map_or_else(|| Role::of_column(&heading, &cells), |(role, _)| *role);
    heading.unit = named.clone().and_then(|(_, unit)| unit).or(heading.unit);
    // Under a bare channel, band or chain, the title says what the figures are.
    let is_only_a_case =
        heading.words.without(&[Word::Channel, Word::Band, Word::Filler]).is_empty() || role == Role::Unknown;
    let has_figures = cells.iter().any(|cell| is_figure(cell));
    let is_exact = |(role, _): &(Role, String)| matches!(role, Role::Frequency | Role::Channel);
    let is_channel = tiers.iter().any(|tier| cases(tier, heading.words).iter().any(is_exact));
    let is_a_case = is_channel
        && !matches!(role, Role::Limit | Role::Result)
        && !(role.identifies() && cells.iter().all(|cell| is_bare_megahertz(cell)))
        || heading.chain.is_some()
        || heading.words.has_any(&[Word::Low, Word::Middle, Word::High])
            && matches!(role, Role::Unknown | Role::Channel)
        || heading.words.has_any(&[Word::Total, Word::Mimo]) && role == Role::Unknown
        || tiers.iter().any(|tier| !cases(tier, heading.words).is_empty())
            && (is_only_a_case || role.is_text());
    if named.is_none()
        && has_figures
        && is_a_case
        && (heading.unit.is_none() || is_channel && role.identifies())
        && !role.is_input()
    {
        let mut titles = block.notes.iter().rev().map(|note| Heading::new(&note.text));
        let title = titles.find(|title| title.unit.is_some()).unwrap_or_default();
        heading = Heading {
            words: heading.words.and(title.words.without(&[Word::Aside, Word::Limit])),
            unit: title.unit,
            ..heading
        };
        let dimension = heading.dimension().or(cells.iter().find_map(|cell| Dimension::in_figure(cell)));
        role = Role::of(heading.words, dimension.or(Some(Dimension::Power)));
    }
    let own = block.header.iter().rev().filter_map(|(_, row)| row.get(at)).find(|cell| !cell.text.is_empty());
    Column {
        cases: tiers.iter().filter(|_| role.is_input()).flat_map(|tier| cases(tier, heading.words)).collect(),
        spot: own.or(data.into_iter().next()).map(|cell| cell.spot).unwrap_or_default(),
        is_named: named.is_some(),
        is_empty: cells.is_empty(),
        heading,
        role,
    }
}

/// Tells "Low", "Middle" and "High" powers apart where each has a frequency or a channel of its own.
fn pair_positions(columns: &mut [Column]) {
    const POSITIONS: [(Word, &str); 3] = [(Word::Low, "low"), (Word::Middle, "middle"), (Word::High, "high")];
    for (word, name) in POSITIONS {
        let has = |wanted: fn(Role) -> bool, word| {
            columns.iter().any(|column| wanted(column.role) && column.heading.words.has(word))
        };
        if has(|role| matches!(role, Role::Frequency | Role::Channel), word)
            && has(Role::is_level, Word::Middle)
        {
            let own = columns.iter_mut().filter(|column| column.heading.words.has(word));
            own.for_each(|column| column.cases.push((Role::Name, name.to_owned())));
        }
    }
}

/// What columns take from their neighbours, and from the table's titles and footnotes.
fn complete(columns: &mut [Column], notes: &[Cell]) {
    let notes: Vec<Heading> = notes.iter().map(|note| Heading::new(&note.text)).collect();
    let levels = || {
        columns.iter().filter(|column| matches!(column.role, Role::Level(..))).map(|column| &column.heading)
    };
    let units = levels().chain(&notes).filter(|heading| heading.dimension() == Some(Dimension::Power));
    let units: Vec<String> = units.filter_map(|heading| heading.unit.clone()).collect();
    let shared_unit = units.first().filter(|first| units.iter().all(|unit| unit == *first)).cloned();
    let said = levels().fold(Words::default(), |all, heading| all.and(heading.words));
    let noted = notes.iter().fold(Words::default(), |all, note| all.and(note.words)).only(OF_ALL_LEVELS);
    // "Maximum" is the top of the range where "Nominal" stands beside it, under one heading or in the same words.
    let nominal = levels().find(|heading| heading.words.has(Word::Target)).cloned();
    let is_twin = |nominal: &Heading, other: &Heading| {
        other.words.without(&[Word::Maximum]) == nominal.words.without(&[Word::Target])
    };
    let has_chains = levels().any(|heading| heading.chain.is_some());
    let has_frequency = columns
        .iter()
        .any(|column| column.role == Role::Frequency && column.heading.words.has(Word::Frequency));
    for column in columns.iter_mut().filter(|column| !column.is_named) {
        let heading = &mut column.heading;
        match column.role {
            Role::Level(level, stage) => {
                let is_a_top = heading.words.has(Word::Maximum)
                    && nominal.as_ref().is_some_and(|nominal| is_twin(nominal, heading));
                column.role = Role::Level(
                    level,
                    if stage == Stage::Output && is_a_top { Stage::Maximum } else { stage },
                );
                heading.unit = heading.unit.take().or(shared_unit.clone().filter(|_| level != Level::Field));
                if !said.has_any(&[Word::TimeAveraged, Word::Burst]) {
                    heading.words = heading.words.and(noted.only(&[Word::TimeAveraged]));
                }
                heading.words = heading.words.and(noted.only(&[Word::PerChain]));
                if heading.chain.is_none()
                    && (heading.words.has(Word::Total) || has_chains && heading.words.has(Word::Mimo))
                {
                    heading.chain = Some(Chain::All);
                }
            }
            // "Band (GHz)" beside "Frequency (MHz)" is a name.
            Role::Frequency
                if has_frequency && heading.words.without(&[Word::Filler]) == Words::of(&[Word::Band]) =>
            {
                column.role = Role::Name;
            }
            _ => {}
        }
    }
}

pub fn columns(block: &Block, naming: Naming) -> Vec<Column> {
    let width = block.header.iter().map(|(_, row)| row.len()).max().unwrap_or(0);
    let mut columns: Vec<Column> = Vec::new();
    for at in 0..width {
        let own = column(block, at, naming);
        // Figures under no heading go on from the column before, as the two ends of a range do.
        let before = columns.last().filter(|before| {
            !before.role.is_text() && own.heading.text.is_empty() && (own.role != Role::Name || own.is_empty)
        });
        columns
            .push(before.map_or(own.clone(), |before| Column { is_empty: own.is_empty, ..before.clone() }));
    }
    if !columns.iter().any(|column| column.role == Role::Name)
        && let Some(first) = columns.iter_mut().find(|column| !column.is_empty && column.role != Role::Aside)
        && first.role == Role::Remark
        && !first.heading.words.has(Word::Remark)
    {
        first.role = Role::Name;
    }
    pair_positions(&mut columns);
    complete(&mut columns, &block.notes);
    columns
}

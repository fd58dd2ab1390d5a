//! The rows of a table to records: one for each row, or for each band or channel across it.

use super::Table;
use super::cell::{Cell, Dimension, Merged, Spot, is_blank, is_figure, is_footnote, with_unit};
use super::header::{self, Column, channel_and_frequency, is_bare_megahertz};
use super::heading::{Chain, Heading};
use super::layout::Block;
use super::mention::mentions;
use super::role::{Level, Naming, Role, Stage};
use super::rows::{self, Kind, as_line, own_cells};
use super::vocabulary::Word;
use super::words::Words;

/// How a figure came to be in a record.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    Cell,
    /// Its cell is empty, in a row that has no name of its own, and this stands above it.
    Continued,
    /// Its cell is empty, and this stands above it in a row of another name.
    Above,
    /// It is mentioned in a text.
    Note,
}

/// A named quantity, or a name.
#[derive(Debug, Clone)]
pub struct Figure {
    pub role: Role,
    /// With its unit, where it has one.
    pub text: String,
    /// Those of its heading or label.
    pub words: Words,
    pub chain: Option<Chain>,
    pub origin: Origin,
    pub spot: Spot,
    /// An index into the table's columns.
    pub column: Option<usize>,
}

#[derive(Debug, Clone, Default)]
pub struct Record {
    pub spot: Spot,
    /// The sub-heading that it stands under.
    pub section: Option<Cell>,
    pub figures: Vec<Figure>,
}

impl Figure {
    pub fn new(role: Role, text: &str, spot: Spot) -> Self {
        let (words, origin) = (Words::default(), Origin::Cell);
        Self { role, text: text.to_owned(), words, chain: None, origin, spot, column: None }
    }
}

/// The unit that a figure has under `heading`, where the heading states it or leaves no doubt.
fn unit_for<'a>(role: Role, heading: &'a Heading, figure: &str) -> Option<&'a str> {
    match (role, heading.dimension()) {
        (Role::Gain, Some(Dimension::Decibel)) => Some("dBi"),
        (Role::ArrayGain, _) | (Role::Tolerance | Role::Loss, None) => Some("dB"),
        (Role::Level(..), Some(Dimension::Decibel)) => Some("dBm"),
        (Role::Frequency, None) if is_bare_megahertz(figure) => Some("MHz"),
        (Role::Duty, Some(Dimension::Gain)) => None,
        _ => heading.unit.as_deref(),
    }
}

/// The several values of a cell such as `17; 18` or `2.1 / 3`, each for one chain.
fn parts(text: &str) -> Vec<&str> {
    let parts: Vec<&str> = text.split([';', '/', '\n']).map(str::trim).collect();
    let is_list = parts.iter().all(|part| is_figure(part)) && !text.contains("+/") && !text.contains("/-");
    if is_list && !text.contains("/+") { parts } else { text.split(';').map(str::trim).collect() }
}

/// A bound counts as its value: `≤ 17`, `17 max`.
fn without_bound(text: &str) -> String {
    let is_bound = |part: &&str| {
        !part.contains(|c: char| c.is_ascii_digit())
            && Words::in_text(part).has_any(&[Word::Maximum, Word::Peak])
    };
    let parts: Vec<&str> = text
        .trim_start_matches("<=")
        .trim_start_matches(['<', '≤', '≦', ' '])
        .split(' ')
        .filter(|part| !is_bound(part))
        .collect();
    if parts.is_empty() { text.to_owned() } else { parts.join(" ") }
}

/// The figures of one cell under `heading`.
fn figures(cell: &Cell, role: Role, heading: &Heading) -> Vec<Figure> {
    let figure = |role: Role, text: &str| {
        let is_completed = is_figure(text) || !role.is_text() && text.contains(char::is_numeric);
        let mut text = unit_for(role, heading, text)
            .filter(|_| is_completed)
            .map_or(text.to_owned(), |unit| with_unit(text, unit));
        if let (Role::Level(Level::Field, _), Some(at)) = (role, heading.figure(Dimension::Distance))
            && text.to_lowercase().ends_with("/m")
        {
            text = format!("{text} @ {at}");
        }
        Figure { words: heading.words, chain: heading.chain.clone(), ..Figure::new(role, &text, cell.spot) }
    };
    let text = cell.text.as_str();
    let is_pair = || {
        heading.words.has(Word::Channel) && (heading.text.contains(['/', '&']) || !text.contains('/'))
            || !is_figure(text)
    };
    let frequency_first = || {
        heading.text.split(['/', '(']).next().is_some_and(|start| !Words::in_text(start).has(Word::Channel))
    };
    match role {
        Role::Frequency | Role::Channel => {
            match channel_and_frequency(text, frequency_first()).filter(|_| is_pair()) {
                Some((channel, frequency)) => {
                    vec![Figure::new(Role::Channel, &channel, cell.spot), figure(Role::Frequency, &frequency)]
                }
                None => vec![figure(role, &text.replace('\n', "; "))],
            }
        }
        Role::Level(..)
            if text.starts_with('±')
                || text.starts_with("+/-")
                || text.starts_with('+')
                    && text.contains("/-")
                    && is_figure(text)
                    && !text[1..].contains(['±', '+']) =>
        {
            vec![Figure {
                words: heading.words,
                ..Figure::new(Role::Tolerance, &with_unit(text, "dB"), cell.spot)
            }]
        }
        Role::Level(..) | Role::Gain => {
            let text = without_bound(text);
            // "17 dBm (50 mW)" says one thing twice, and "3 dBi (PCB)" says something else too.
            let (text, aside) = text
                .split_once('(')
                .filter(|(first, aside)| is_figure(first) && !aside.starts_with(['±', '+']))
                .unwrap_or((&text, ""));
            let aside = aside.trim_end_matches(')');
            let (parts, twin) = (parts(text.trim()), is_figure(aside).then(|| figure(role, aside)));
            let part = |(part, number): (&&str, usize)| match parts.len() {
                1 => figure(role, part),
                _ => Figure { chain: Some(Chain::One(number.to_string())), ..figure(role, part) },
            };
            parts.iter().zip(1..).map(part).chain(twin).chain(mentioned(aside, cell.spot)).collect()
        }
        _ => vec![figure(role, &text.replace('\n', " "))],
    }
}

/// The figures that `text` mentions, and that may bear on exposure.
fn mentioned(text: &str, spot: Spot) -> impl Iterator<Item = Figure> + use<> {
    let found = mentions(text)
        .into_iter()
        .filter(|found| found.role.is_input() || matches!(found.role, Role::Frequency | Role::Unknown));
    found.map(move |found| Figure {
        words: found.words,
        origin: Origin::Note,
        ..Figure::new(found.role, &found.text, spot)
    })
}

/// Joins a range or a tolerance that takes three cells, such as `902`, `~` and `928`.
fn join_ranges(row: &mut [Cell], columns: &[Column]) {
    for at in 1..row.len().saturating_sub(1) {
        let heading =
            |at: usize| columns.get(at).map(|column| &column.heading.text).filter(|text| !text.is_empty());
        let is_sign = matches!(&*row[at].text, "~" | "±" | "+/-" | "to")
            || row[at].text == "-" && heading(at + 1).is_none_or(|text| Some(text) == heading(at - 1));
        if is_sign && is_figure(&row[at - 1].text) && is_figure(&row[at + 1].text) {
            let sign = std::mem::take(&mut row[at].text);
            if heading(at + 1).is_none_or(|text| Some(text) == heading(at - 1)) {
                let second = std::mem::take(&mut row[at + 1].text);
                row[at - 1].text += &format!(" {sign} {second}");
            }
        }
    }
}

/// Reads the rows of one table in order.
struct Walk<'a> {
    columns: &'a [Column],
    /// The last cell that each column had.
    above: Vec<Option<Cell>>,
    section: Option<Cell>,
}

impl Walk<'_> {
    /// How an empty cell of this column takes the one above. A CSV leaves the rest of a merged cell empty.
    fn carried(&self, at: usize, row: &[Cell]) -> Option<Origin> {
        let is_filled = |at: usize| row.get(at).is_some_and(|cell| !cell.text.is_empty());
        let names = || {
            (0..self.columns.len())
                .filter(|&at| self.columns[at].role == Role::Name && !self.columns[at].is_empty)
        };
        let goes_on = names().next().is_some_and(|first| !is_filled(first));
        match self.columns[at].role {
            Role::Radio => Some(Origin::Continued),
            Role::Name | Role::Antenna | Role::Channel | Role::Frequency | Role::ChainCount => {
                goes_on.then_some(Origin::Continued)
            }
            Role::Level(_, stage) => (goes_on
                && stage.is_declared()
                && self.columns[at].cases.is_empty()
                && self.columns[at].heading.chain.is_none())
            .then_some(Origin::Continued),
            Role::Gain | Role::Tolerance | Role::Distance => {
                Some(if goes_on { Origin::Continued } else { Origin::Above })
            }
            _ => None,
        }
    }

    fn figures(&mut self, row: &[Cell]) -> Vec<Figure> {
        let mut all = Vec::new();
        for (at, column) in self.columns.iter().enumerate() {
            let own = row.get(at).filter(|cell| !cell.text.is_empty());
            let origin = if own.is_some() { Some(Origin::Cell) } else { self.carried(at, row) };
            self.above[at] = own.cloned().or(self.above[at].take().filter(|_| origin.is_some()));
            let Some((cell, origin)) = self.above[at].as_ref().zip(origin) else { continue };
            let is_repeat = cell.merged == Merged::Left
                && at > 0
                && self.columns[at - 1].role == column.role
                && column.role.identifies();
            if is_blank(&cell.text) || is_repeat {
                continue;
            }
            let own = figures(cell, column.role, &column.heading).into_iter();
            all.extend(own.map(|figure| Figure {
                origin: figure.origin.max(origin),
                column: Some(at),
                ..figure
            }));
            if column.role.is_text()
                || !column.is_named
                    && !column.role.is_input()
                    && !column.role.identifies()
                    && !is_figure(&cell.text)
            {
                all.extend(mentioned(&cell.text, cell.spot));
            }
        }
        all
    }

    /// One record for each set of cases that no other includes. A column for no such set goes with all.
    fn records(&mut self, row: &[Cell]) -> Vec<Record> {
        let figures = self.figures(row);
        let spot = own_cells(row).next().map(|cell| cell.spot).unwrap_or_default();
        let record = |figures| Record { spot, section: self.section.clone(), figures };
        let cases_of = |figure: &Figure| figure.column.map_or(&[][..], |at| &self.columns[at].cases);
        let within = |a: &[(Role, String)], b: &[(Role, String)]| a.iter().all(|case| b.contains(case));
        let levels: Vec<&Figure> =
            figures.iter().filter(|figure| figure.role.is_level() && !cases_of(figure).is_empty()).collect();
        let leads = if self.columns.iter().any(|column| column.role.is_level()) {
            levels
        } else {
            figures.iter().collect()
        };
        let mut sets: Vec<&Figure> = Vec::new();
        for lead in leads.iter().filter(|lead| !cases_of(lead).is_empty()) {
            let is_included = |other: &&Figure| within(cases_of(lead), cases_of(other));
            if !sets.iter().any(is_included)
                && !leads
                    .iter()
                    .any(|other| is_included(other) && cases_of(other).len() > cases_of(lead).len())
            {
                sets.push(lead);
            }
        }
        let has_levels =
            |cases| self.columns.iter().any(|column| column.role.is_level() && within(cases, &column.cases));
        let for_set = |lead: &&Figure| {
            let spot = lead.column.map_or(spot, |at| self.columns[at].spot);
            let is_shared = |figure: &Figure| lead.role.is_level() && !has_levels(cases_of(figure));
            let own = figures
                .iter()
                .filter(|figure| within(cases_of(figure), cases_of(lead)) || is_shared(figure))
                .cloned();
            record(
                own.chain(cases_of(lead).iter().map(|(role, text)| Figure::new(*role, text, spot))).collect(),
            )
        };
        if sets.is_empty() { vec![record(figures.clone())] } else { sets.iter().map(for_set).collect() }
    }
}

/// Whether a lone text is sure to be a sub-heading, and not a row that was left unfilled.
fn is_sure_heading(block: &Block, at: usize, columns: &[Column]) -> bool {
    let row = &block.body[at].1;
    let column = row.iter().position(Cell::is_own).unwrap_or(0);
    let is_followed = block.body[at..].iter().any(|(kind, _)| *kind == Kind::Data);
    let next_is_nameless = block
        .body
        .get(at + 1)
        .is_some_and(|(_, next)| next.get(column).is_none_or(|cell| cell.text.is_empty()));
    let opens_with_one =
        block.body.iter().find(|(kind, _)| *kind != Kind::Blank).is_some_and(|(kind, _)| *kind == Kind::Line);
    row.iter().any(|cell| cell.merged == Merged::Left)
        || columns.get(column).is_none_or(|column| column.role != Role::Name)
        || is_followed && (next_is_nameless || opens_with_one)
}

/// Gives the figures of a labelled row, such as a gain for each band, to the records of their columns.
fn share_out(row: &[Cell], role: Role, from: usize, columns: &[Column], records: &mut [Record]) {
    let label = rows::label(row, from);
    for (at, cell) in row.iter().enumerate().skip(from).filter(|(_, cell)| !is_blank(&cell.text)) {
        let is_own = |record: &&mut Record| {
            columns.get(at).is_none_or(|column| column.cases.is_empty())
                || record.figures.iter().any(|figure| figure.column == Some(at))
        };
        for record in records.iter_mut().filter(is_own) {
            record.figures.extend(
                figures(cell, role, &label)
                    .into_iter()
                    .map(|figure| Figure { origin: Origin::Note, ..figure }),
            );
        }
    }
}

/// A row such as "Max power, 2412, 20" is a mode with that name.
fn as_data(block: &mut Block, naming: Naming) {
    let columns = header::columns(block, naming);
    for (kind, row) in &mut block.body {
        let under = |wanted: fn(Role) -> bool| {
            row.iter().zip(&columns).any(|(cell, column)| wanted(column.role) && !cell.text.is_empty())
        };
        let has_frequency = row
            .iter()
            .zip(&columns)
            .any(|(cell, column)| column.role == Role::Frequency && is_figure(&cell.text));
        let is_data = match *kind {
            Kind::Labelled { from, .. } => {
                has_frequency && own_cells(&row[from..]).count() > 1 && under(Role::is_input)
            }
            Kind::Texts | Kind::Headings => {
                under(Role::is_level) && !Heading::new(&row[0].text).words.has(Word::Aside)
            }
            _ => false,
        };
        let is_lone_name =
            *kind == Kind::Data && own_cells(row).count() == 1 && !under(|role| !role.is_text());
        *kind = if is_data {
            Kind::Data
        } else if is_lone_name {
            Kind::Line
        } else {
            *kind
        };
    }
}

pub fn table(mut block: Block, naming: Naming) -> Table {
    as_data(&mut block, naming);
    let is_note = |row: &[Cell]| {
        as_line(row).filter(|line| is_footnote(&line.text) || line.text.split(' ').count() > 12)
    };
    let last_data = block.body.iter().rposition(|(kind, _)| *kind == Kind::Data).unwrap_or(0);
    for (at, (kind, row)) in block.body.iter_mut().enumerate() {
        let states = |line: &Cell| {
            at > last_data
                && (line.text.split(' ').count() > 5
                    || line.text.ends_with(['.', '。'])
                    || !mentions(&line.text).is_empty())
        };
        let note = match *kind {
            Kind::Line => is_note(row).or(as_line(row).filter(states)),
            Kind::Labelled { role: Role::Level(_, Stage::Output | Stage::Measured), .. }
            | Kind::Texts
            | Kind::Headings => as_line(row),
            Kind::Labelled { role, .. } => as_line(row).filter(|_| !role.is_input()),
            _ => None,
        };
        *kind = if note.is_some() { Kind::Blank } else { *kind };
        block.notes.extend(note);
    }
    let columns = header::columns(&block, naming);
    let mut walk = Walk { columns: &columns, above: vec![None; columns.len()], section: None };
    let (mut records, mut strays, mut bare_names, mut shared) = (Vec::new(), Vec::new(), Vec::new(), 0);
    for at in 0..block.body.len() {
        match block.body[at].0 {
            Kind::Data => {
                let row = &mut block.body[at].1;
                join_ranges(row, &columns);
                let beyond = own_cells(row.get(columns.len()..).unwrap_or_default()).cloned();
                let (figures, texts): (Vec<_>, Vec<_>) = beyond.partition(|cell| is_figure(&cell.text));
                strays.extend(figures);
                block.notes.extend(texts);
                if at > 0 && matches!(block.body[at - 1].0, Kind::Labelled { .. }) {
                    shared = records.len();
                }
                records.extend(walk.records(&block.body[at].1));
            }
            Kind::Labelled { role, from } if shared < records.len() => {
                share_out(&block.body[at].1, role, from, &columns, &mut records[shared..]);
            }
            Kind::Labelled { .. } => block.notes.extend(as_line(&block.body[at].1)),
            Kind::Line => {
                walk.section = as_line(&block.body[at].1);
                walk.above.fill(None);
                bare_names.extend(walk.section.clone().filter(|_| !is_sure_heading(&block, at, &columns)));
            }
            _ => {}
        }
    }
    Table {
        title: block.title,
        is_transposed: block.is_transposed,
        columns,
        records,
        notes: block.notes,
        strays,
        bare_names,
    }
}

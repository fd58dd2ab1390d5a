//! The dishes of a report of ours, from the tables that `methods/aperture.md` writes.

use super::station::{Number, Said, Station, What};
use crate::review::read::{Block, Document, Grid, Merged, Piece};
use crate::review::transcript::{DecimalMark, Measure, key, lex};
use crate::rules::aperture::Region;
use crate::rules::{Conditions, DEFAULT_RULES, Population, RULE_SETS};
use crate::units::parse;

const OPENING: &str = "A dish complies if";
/// The limit tables before this are read as any others.
const FORMULAS: &str = "Close to a reflector";

fn prose(block: &Block) -> Option<&Piece> {
    if let Block::Prose(piece) = block { Some(piece) } else { None }
}

/// A row with the key of each cell's heading.
struct Row<'a> {
    headings: &'a [String],
    cells: &'a [Piece],
}

impl Row<'_> {
    fn cell(&self, heading: &str) -> Option<(&String, &Piece)> {
        self.headings.iter().zip(self.cells).find(|(own, _)| own.starts_with(heading))
    }

    /// The first number under `heading`, in `unit` unless it has its own.
    fn number(&self, heading: &str, unit: Measure) -> Option<Number> {
        let tokens = lex(&[(self.cell(heading)?.1, "")], DecimalMark::Point);
        let printed = tokens.iter().find_map(|token| token.number())?.clone();
        Some(Number { unit: printed.unit.unwrap_or(unit), printed })
    }

    fn density(&self, heading: &str) -> Option<Number> {
        let is_fcc_unit = self.cell(heading)?.0.contains("mw/");
        self.number(heading, if is_fcc_unit { Measure::MW_CM2 } else { Measure::W_M2 })
    }

    fn said(&self, heading: &str, passing: &str, about: Option<(Region, Population)>) -> Option<Said> {
        let (_, cell) = self.cell(heading)?;
        let spot = cell.spot(0..cell.text.len());
        Some(Said { about, passes: cell.text == passing, text: cell.text.clone(), spot })
    }
}

fn headings(grid: &Grid) -> Vec<String> {
    grid.iter().take(1).flatten().map(|cell| key(&cell.text)).collect()
}

fn claim<const N: usize>(station: &mut Station, claims: [(What, Option<Number>); N]) {
    station.claims.extend(claims.into_iter().filter_map(|(what, number)| Some((what, number?))));
}

/// One chapter's dishes, as far as they have been read.
struct Chapter {
    blank: Station,
    stations: Vec<Station>,
    /// The key of the prose since the last table.
    caption: String,
    /// The station that the present table of regions or steps is about.
    subject: Option<usize>,
}

impl Chapter {
    fn named(&mut self, name: &str) -> Option<&mut Station> {
        self.stations.iter_mut().find(|station| key(&station.name) == name)
    }

    fn table(&mut self, grid: &Grid) {
        let caption = std::mem::take(&mut self.caption);
        let is_about = |station: &Station| {
            ["regionof", "calculationfor"]
                .iter()
                .any(|lead| caption.contains(&format!("{lead}{}at", key(&station.name))))
        };
        self.subject = self.stations.iter().position(is_about).or(self.subject);
        let headings = headings(grid);
        for cells in grid.iter().skip(1).filter(|cells| !cells.is_empty()) {
            let (row, name) = (Row { headings: &headings, cells }, key(&cells[0].text));
            let subject = self.subject.and_then(|at| self.stations.get_mut(at));
            match (headings.first().map_or("", String::as_str), subject) {
                ("source", _) if row.cell("diameter").is_some() => self.dish(&row),
                ("source", _) => self.named(&name).into_iter().for_each(|station| results(station, &row)),
                ("region", Some(station)) => region(station, &row, &name),
                ("step", Some(station)) => {
                    claim(station, [(What::Step(name), row.number("result", Measure::BARE))])
                }
                _ => {}
            }
        }
    }

    fn dish(&mut self, row: &Row) {
        let mut station = Station {
            name: row.cells[0].text.clone(),
            bands: (row.cell("band").and_then(|(_, cell)| parse::bands(&format!("{} MHz", cell.text)).ok()))
                .unwrap_or_default(),
            diameter: row.number("diameter", Measure::M),
            feed_diameter: row.number("feeddiameter", Measure::M),
            gain: row.number("antennagain", Measure::DBI),
            efficiency: row.number("statedefficiency", Measure::BARE),
            power: row.number("max.tune-up", Measure::DBM),
            duty_cycle: row.number("dutycycle", Measure::PERCENT),
            loss: row.number("cableloss", Measure::DB),
            ..self.blank.clone()
        };
        claim(&mut station, [(What::FeedPower, row.number("poweratthefeed", Measure::W))]);
        self.stations.push(station);
    }

    /// Takes the dishes' rows out of a table of margins or of shares.
    fn take_margins(&mut self, grid: &mut Grid) {
        let (headings, mut radio) = (headings(grid), String::new());
        if !headings.iter().any(|heading| heading == "margin(db)" || heading.starts_with("shareofthelimit")) {
            return;
        }
        grid.retain(|cells| {
            let Some((first, others)) = cells.split_first() else { return true };
            if others.iter().all(|cell| cell.text.is_empty() || cell.merged == Merged::Left) {
                radio = key(&first.text);
                return true;
            }
            let (row, name) = (Row { headings: &headings, cells }, key(&first.text));
            let whole = format!("{radio}{name}");
            let name = if self.named(&whole).is_some() { whole } else { name };
            let Some(station) = self.named(&name) else { return true };
            let claims = [
                (What::Margin, row.number("margin", Measure::DB)),
                (What::LeastDistance, row.number("min.separation", Measure::CM)),
                (What::GreatestPower, row.number("max.tune-up", Measure::DBM)),
                (What::Ratio, row.number("shareofthelimit", Measure::PERCENT)),
            ];
            claim(station, claims);
            station.verdicts.extend(row.said("result", "Pass", None));
            false
        });
    }
}

fn results(station: &mut Station, row: &Row) {
    station.distance = station.distance.take().or(row.number("distance", Measure::M));
    station.verdicts.extend(row.said("result", "Pass", None));
    let claims = [
        (What::OnAxis, row.density("powerdensity")),
        (What::Limit, row.density("limit")),
        (What::Ratio, row.number("ratio", Measure::BARE)),
        (What::LimitFor(Population::General), row.density("publiclimit")),
        (What::DistanceFor(Population::General), row.number("publicdistance", Measure::M)),
        (What::LimitFor(Population::Occupational), row.density("workerlimit")),
        (What::DistanceFor(Population::Occupational), row.number("workerdistance", Measure::M)),
    ];
    claim(station, claims);
    for (heading, population) in
        [("publicdistance", Population::General), ("workerdistance", Population::Occupational)]
    {
        // "Any" says that the densest part of the axis is within the limit.
        let any = row.said(heading, "Any", Some((Region::NearField, population)));
        station.verdicts.extend(any.filter(|said| said.passes));
    }
}

fn region(station: &mut Station, row: &Row, name: &str) {
    let Some(region) = Region::ALL.into_iter().find(|region| key(region.name()) == name) else { return };
    let claims = [
        (What::Edge(region), row.number("extent", Measure::M)),
        (What::Highest(region), row.density("powerdensity")),
    ];
    claim(station, claims);
    for (heading, population) in
        [("publiclimit", Population::General), ("workerlimit", Population::Occupational)]
    {
        station.verdicts.extend(row.said(heading, "Within", Some((region, population))));
    }
}

/// The numbers of the headings that can follow one such as `3.2 Dish antenna`.
fn successors(heading: &str) -> Option<[String; 2]> {
    let (chapter, section) = heading.split(' ').find(|word| word.contains('.'))?.split_once('.')?;
    let (chapter, section): (u16, u16) = (chapter.parse().ok()?, section.parse().ok()?);
    Some([format!("{chapter}.{} ", u32::from(section) + 1), format!("{} ", u32::from(chapter) + 1)])
}

/// The blocks of the section that opens at `start`, up to the next heading.
fn section(blocks: &[Block], start: usize) -> &[Block] {
    let heading = blocks[..start].iter().rev().filter_map(prose).find(|piece| !piece.text.is_empty());
    let next = heading.and_then(|heading| successors(&heading.text));
    let ends = |piece: &Piece| match &next {
        Some(numbers) => numbers.iter().any(|number| {
            let title = piece.text.trim_start_matches(['#', ' ']).strip_prefix(number);
            title.is_some_and(|title| title.starts_with(char::is_uppercase))
        }),
        None => piece.is_heading,
    };
    let rest = &blocks[start..];
    &rest[..rest
        .iter()
        .skip(1)
        .position(|block| prose(block).is_some_and(ends))
        .map_or(rest.len(), |at| at + 1)]
}

/// The stations, and the document without them.
pub fn read(document: &Document) -> Option<(Vec<Station>, Document)> {
    let opens = |block: &Block| prose(block).is_some_and(|piece| piece.text.starts_with(OPENING));
    document.blocks.iter().any(opens).then_some(())?;
    let (mut chapters, mut rest, mut rules, mut at) = (Vec::<Chapter>::new(), Vec::new(), DEFAULT_RULES, 0);
    let mut lines = document.lines.clone();
    let titles = RULE_SETS.map(|rules| key(rules.title));
    while let Some(block) = document.blocks.get(at) {
        if !opens(block) {
            let text = prose(block).map(|piece| key(&piece.text)).unwrap_or_default();
            rules = titles.iter().position(|title| text.contains(title)).map_or(rules, |at| RULE_SETS[at]);
            let mut block = block.clone();
            let chapter = chapters.last_mut().filter(|chapter| chapter.blank.rules.id == rules.id);
            if let (Block::Table(grid), Some(chapter)) = (&mut block, chapter) {
                chapter.take_margins(grid);
            }
            rest.push(block);
            at += 1;
            continue;
        }
        let section = section(&document.blocks, at);
        let text: String = section.iter().filter_map(prose).map(|piece| key(&piece.text)).collect();
        let mut conditions = Conditions::default();
        conditions.options.ground_reflection = text.contains("groundreflectionfactor");
        if text.contains("atmostthelimitforworkers") {
            conditions.population = Population::Occupational;
        }
        let blank = Station { is_ours: true, rules, conditions, ..Station::new(String::new()) };
        let mut chapter = Chapter { blank, stations: Vec::new(), caption: String::new(), subject: None };
        let formulas =
            section.iter().position(|block| prose(block).is_some_and(|own| own.text.starts_with(FORMULAS)));
        let (limits, own) = section.split_at(formulas.unwrap_or(0));
        rest.extend_from_slice(limits);
        // The caption of the workers' table does not make the other sources occupational.
        for line in limits.iter().filter_map(prose).flat_map(Piece::lines) {
            lines.get_mut(line).into_iter().for_each(|line| line.text.clear());
        }
        for block in own {
            match block {
                Block::Prose(piece) => chapter.caption += &key(&piece.text),
                Block::Table(grid) => chapter.table(grid),
            }
        }
        chapters.push(chapter);
        at += section.len();
    }
    let stations = chapters.into_iter().flat_map(|chapter| chapter.stations).collect();
    Some((stations, Document { blocks: rest, lines, ..document.clone() }))
}

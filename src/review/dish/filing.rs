//! The dishes of an earth station's radiation hazard study: a list of inputs, then a density for each region.

use super::station::{Number, Said, Station, What};
use crate::review::read::{Block, Document, Merged, Piece};
use crate::review::transcript::{DecimalMark, Kind, Measure, Token, lex};
use crate::rules::Population;
use crate::rules::aperture::Region;

/// A figure belongs to a region that was named at most this many lines above it.
const REACH: usize = 8;

/// The first that a line has wins: "between the main reflector and the ground" is the ground.
const REGIONS: [(Region, &[&str]); 7] = [
    (Region::OffAxis, &["off axis", "off the axis", "off beam"]),
    (Region::Ground, &["ground"]),
    (Region::Feed, &["subreflector", "sub reflector", "feed"]),
    (Region::Surface, &["surface", "main reflector"]),
    (Region::Transition, &["transition"]),
    (Region::NearField, &["near field", "near zone", "nearfield", "fresnel", "rnf", "snf"]),
    (Region::FarField, &["far field", "far zone", "farfield", "rff", "sff"]),
];

/// A line of prose, or a row of a table.
struct Line<'a> {
    /// In lower case, with a space on each side of each.
    words: String,
    /// Each with the length of the `words` before it.
    numbers: Vec<(usize, Number)>,
    last: &'a Piece,
}

fn has(words: &str, phrases: &[&str]) -> bool {
    phrases.iter().any(|phrase| words.contains(&format!(" {phrase} ")))
}

impl<'a> Line<'a> {
    /// A bare number takes a unit that stands elsewhere on its line, or else that of its column.
    fn new(cells: &'a [Piece], columns: &[Option<Measure>], mark: DecimalMark) -> Option<Self> {
        let own =
            |cell: &Piece| if cell.merged == Merged::Left { Vec::new() } else { lex(&[(cell, "")], mark) };
        let tokens: Vec<Vec<Token>> = cells.iter().map(own).collect();
        let alone = |cell: &Piece| {
            unit_of(&Piece::new(&format!("({})", cell.text), 0), mark).filter(|_| cell.text.len() < 12)
        };
        let on_line = cells.iter().rev().find_map(alone).or(tokens.iter().flatten().find_map(Token::unit));
        let mut line = Self { words: " ".to_owned(), numbers: Vec::new(), last: cells.last()? };
        for (column, tokens) in tokens.iter().enumerate() {
            // The figures of a formula come before its last sign of equality.
            let result = tokens.iter().rposition(|token| token.is("=")).unwrap_or(0);
            let is_formula = tokens[result..].iter().any(|token| token.is("*^√π"));
            for (at, token) in tokens.iter().enumerate() {
                line.words.extend(token.word().map(|word| format!("{word} ")));
                let is_figure =
                    at >= result && !is_formula && (at > 0 || tokens.iter().all(|own| own.word().is_none()));
                if let Some(printed) =
                    token.number().filter(|printed| is_figure || printed.unit.is_some() && !is_formula)
                {
                    let unit = printed.unit.or(columns.get(column).copied().flatten()).or(on_line);
                    let number = Number { printed: printed.clone(), unit: unit.unwrap_or(Measure::BARE) };
                    line.numbers.push((line.words.len(), number));
                }
            }
        }
        Some(line)
    }

    fn has(&self, phrases: &[&str]) -> bool {
        has(&self.words, phrases)
    }

    /// The last number of a kind, unless the words before it make it a limit or the distance to one.
    fn last(&self, kind: Kind) -> Option<Number> {
        let is_limit =
            |before: usize| has(&self.words[..before], &["limit", "limits", "mpe", "safe", "permissible"]);
        let mut numbers = self.numbers.iter().rev();
        numbers
            .find(|(before, number)| number.unit.kind == kind && !is_limit(*before))
            .map(|own| own.1.clone())
    }

    fn region(&self) -> Option<Region> {
        REGIONS.iter().find(|(_, phrases)| self.has(phrases)).map(|(region, _)| *region)
    }

    fn population(&self) -> Option<Population> {
        match (
            self.has(&["uncontrolled", "general population", "public"]),
            self.has(&["controlled", "occupational"]),
        ) {
            (true, false) => Some(Population::General),
            (false, true) => Some(Population::Occupational),
            _ => None,
        }
    }

    /// A hazard that is admitted needs no check.
    fn claims_compliance(&self) -> bool {
        self.has(&["complies", "satisfies", "compliant"]) && !self.has(&["hazard", "not", "non", "exceeds"])
    }
}

fn unit_of(cell: &Piece, mark: DecimalMark) -> Option<Measure> {
    lex(&[(cell, "")], mark).iter().find_map(Token::unit)
}

#[derive(Default)]
struct Study {
    stations: Vec<Station>,
    /// The region last named, and how many lines ago.
    topic: Option<(Region, usize)>,
    population: Option<Population>,
    /// The inputs so far, which stand before the diameter as often as after it.
    open: Option<Station>,
    has_feed_power: bool,
}

fn has_densities(station: &Station) -> bool {
    station.claims.iter().any(|(what, _)| matches!(what, What::Highest(_)))
}

impl Study {
    fn station(&mut self) -> &mut Station {
        let name = || format!("Dish {}", self.stations.len() + 1);
        self.open.get_or_insert_with(|| Station::new(name()))
    }

    /// Another value after the results starts another station.
    fn set(&mut self, input: fn(&mut Station) -> &mut Option<Number>, value: Number) {
        let station = self.station();
        let is_another = input(station).as_ref().is_some_and(|own| !own.rounding().meets(value.rounding()));
        if is_another && has_densities(station) {
            self.stations.extend(self.open.take());
            self.has_feed_power = false;
        }
        input(self.station()).get_or_insert(value);
    }

    /// Whether the line gave an input. Of an input that is repeated, the first stands.
    fn input(&mut self, line: &Line) -> bool {
        let (length, bare) = (line.last(Kind::Distance), line.last(Kind::Bare));
        let of_feed = line.has(&["subreflector", "sub reflector", "feed", "flange", "horn"]);
        if line.last(Kind::Density).is_some() {
            return false;
        }
        // Further on, the word stands in the formulas of the regions.
        let names_wavelength = line.has(&["wavelength", "lambda", "λ"])
            && line.region().is_none()
            && self.station().claimed(&What::Wavelength).is_none()
            && (line.has(&["wavelength"]) || !line.has(&["d"]));
        if let Some(length) = length.clone().filter(|_| line.has(&["diameter"]) && line.words.len() < 60) {
            match of_feed {
                true => _ = self.station().feed_diameter.get_or_insert(length),
                false => self.set(|station| &mut station.diameter, length),
            }
        } else if let Some(length) = length.filter(|_| names_wavelength) {
            self.station().claims.push((What::Wavelength, length));
        } else if let Some(power) = line.last(Kind::Power).filter(|_| !line.has(&["eirp", "erp"])) {
            let is_better = (of_feed || line.has(&["antenna"])) && !self.has_feed_power;
            self.has_feed_power |= is_better;
            let station = self.station();
            if is_better {
                station.loss = None;
            }
            station.power = station.power.take().filter(|_| !is_better).or(Some(power));
        } else if let Some(loss) =
            line.last(Kind::Factor).filter(|_| line.has(&["loss"]) && !self.has_feed_power)
        {
            self.station().loss.get_or_insert(loss);
        } else if let Some(gain) = line.last(Kind::Gain).filter(|gain| gain.unit.is_level()) {
            self.set(|station| &mut station.gain, gain);
        } else if let Some(share) =
            bare.clone().filter(|share| line.has(&["efficiency"]) && share.base() <= 1.0)
        {
            self.station().efficiency.get_or_insert(share);
        } else if let Some(gain) =
            bare.or(line.last(Kind::Gain)).filter(|gain| line.has(&["gain"]) && gain.base() > 100.0)
        {
            self.station().claims.push((What::NumericGain, Number { unit: Measure::NUMERIC, ..gain }));
        } else if let Some(frequency) = line.last(Kind::Frequency).filter(|_| line.has(&["frequency"])) {
            self.set(|station| &mut station.frequency, frequency);
        } else {
            return false;
        }
        true
    }

    /// Whether the line gave anything.
    fn line(&mut self, line: &Line) -> bool {
        self.population = line.population().or(self.population);
        if self.input(line) {
            return true;
        }
        let aged = self.topic.map(|(region, age)| (region, age + usize::from(line.words.len() > 1)));
        self.topic = line.region().map(|region| (region, 0)).or(aged.filter(|(_, age)| *age <= REACH));
        let (region, population) = (self.topic.map(|(region, _)| region), self.population);
        let before = self.stations.last().map(|last| (last.diameter.clone(), last.feed_diameter.clone()));
        let station = self.station();
        // A second band is worked for the same reflector.
        if let Some(sizes) =
            before.filter(|_| station.diameter.is_none() && line.last(Kind::Density).is_some())
        {
            (station.diameter, station.feed_diameter) = sizes;
        }
        if station.diameter.is_none() {
            return false;
        }
        let count = station.claims.len();
        let on_axis = region.filter(|region| (Region::NearField..=Region::FarField).contains(region));
        station.claims.extend(on_axis.map(What::Edge).zip(line.last(Kind::Distance)));
        if let Some(density) =
            line.last(Kind::Density).filter(|_| line.region().is_some() || line.population().is_none())
        {
            station.claims.push((region.map_or(What::Unplaced, What::Highest), density));
            // Where the tier is not told, a region that meets the workers' limit may be said to comply.
            let about = region.map(|region| (region, population.unwrap_or(Population::Occupational)));
            let (text, spot) = ("complies".to_owned(), line.last.spot(0..line.last.text.len()));
            let is_said = about.is_some() && line.claims_compliance();
            station.verdicts.extend(is_said.then_some(Said { about, passes: true, text, spot }));
        }
        station.claims.len() > count
    }
}

/// The stations, and the document with only what stands before and after them.
pub fn read(document: &Document) -> Option<(Vec<Station>, Document)> {
    let says = |word: &str| document.lines.iter().any(|line| line.text.to_lowercase().contains(word));
    (says("diameter") && says("near")).then_some(())?;
    let mark = DecimalMark::of(document.lines.iter().map(|line| &*line.text));
    let (mut study, mut taken) = (Study::default(), None::<(usize, usize)>);
    for (at, block) in document.blocks.iter().enumerate() {
        let mut gave = false;
        match block {
            Block::Prose(piece) => {
                gave =
                    Line::new(std::slice::from_ref(piece), &[], mark).is_some_and(|line| study.line(&line));
            }
            Block::Table(grid) => {
                let mut columns = Vec::new();
                for row in grid {
                    let Some(line) = Line::new(row, &columns, mark) else { continue };
                    let units: Vec<_> = row.iter().map(|cell| unit_of(cell, mark)).collect();
                    if line.numbers.is_empty() && units.iter().skip(1).any(Option::is_some) {
                        columns = units;
                    }
                    gave |= study.line(&line);
                }
            }
        }
        taken = if gave { Some((taken.map_or(at, |(first, _)| first), at)) } else { taken };
    }
    let mut stations = study.stations;
    stations.extend(study.open);
    // Other reports name a diameter too, to show that their far-field formula holds.
    let gives = |station: &Station, region| station.claimed(&What::Highest(region)).is_some();
    let is_study = |station: &Station| {
        gives(station, Region::NearField)
            && (gives(station, Region::FarField) || gives(station, Region::Surface))
    };
    let (first, last) = taken.filter(|_| stations.iter().any(is_study))?;
    let blocks = [&document.blocks[..first], &document.blocks[last + 1..]].concat();
    Some((stations, Document { blocks, ..document.clone() }))
}

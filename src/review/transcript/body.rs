//! The rows under a header, as sources.

use super::cell::Cell;
use super::column::Column;
use super::expression::{Expression, Worked};
use super::label::{Label, Role};
use super::measure::Measure;
use super::mention::Mention;
use super::row::{Entry, is_total};
use super::scan::Scan;
use super::source::{Reading, Source, Standing, Verdict};
use super::token::{DecimalMark, Printed, Token, lex};
use super::{infer, prose};
use crate::review::read::Piece;
use crate::tables::{Merged, Word};
use std::rc::Rc;

/// A sub-heading with more tokens than this is a note.
const LONGEST_SUB_HEADING: usize = 24;

#[derive(Clone, Default)]
pub struct Slot<'a> {
    pub piece: Option<&'a Piece>,
    pub merged: Merged,
    pub tokens: Rc<[Token]>,
    pub cell: Option<Cell>,
}

impl<'a> Slot<'a> {
    pub fn new(piece: &'a Piece, mark: DecimalMark) -> Self {
        let tokens = lex(&[(piece, "")], mark);
        Self { piece: Some(piece), merged: piece.merged, cell: Cell::whole(&tokens), tokens: tokens.into() }
    }

    pub fn is_empty(&self) -> bool {
        self.tokens.is_empty() || self.merged == Merged::Left
    }

    fn text(&self) -> &str {
        self.piece.map_or("", |piece| &piece.text)
    }

    /// A verdict, or the answer to a heading that asks for one.
    fn verdict(&self, column: &Column) -> Option<Verdict> {
        let piece = self.piece.filter(|_| self.tokens.len() < 6 && self.cell.is_none())?;
        let said = Label::of(self.tokens.iter());
        let answer =
            (self.tokens.len() == 1 && said.has(&[Word::Yes, Word::No])).then(|| said.has(&[Word::Yes]));
        let passes = match answer {
            _ if said.has(&[Word::Fails]) => false,
            Some(yes) if column.label.has(&[Word::Required]) => !yes,
            Some(yes)
                if column.label.has(&[Word::Passes, Word::SarExclusion])
                    || column.label.says("exemption") =>
            {
                yes
            }
            _ => said.has(&[Word::Passes]).then_some(true)?,
        };
        Some(Verdict { passes, text: piece.text.clone(), spot: piece.spot(0..piece.text.len()) })
    }

    /// The frequencies in a name such as "High (2480 MHz)". The name of a band, such as 2.4 GHz, has none.
    fn frequencies_in_name(&self, column: &Column) -> impl Iterator<Item = Cell> {
        let is_exact =
            move |top: &Printed| top.value >= 300.0 && (top.unit.is_some() || self.text().contains('('));
        self.figures_within(column)
            .into_iter()
            .filter(move |cell| cell.upper.as_ref().or(cell.number.as_ref()).is_some_and(is_exact))
    }

    /// The figures of a cell that has words too, as "Ant 1: 2.5, Ant 2: 3.0" has.
    fn figures_within(&self, column: &Column) -> Vec<Cell> {
        let (mut cells, mut at) = (Vec::new(), 0);
        while at < self.tokens.len() {
            let found = Cell::read(&self.tokens[at..]).filter(|_| self.tokens[at].number().is_some());
            let is_a_name = at > 0
                && Label::of(&self.tokens[at - 1..at]).has(&[
                    Word::Antenna,
                    Word::Chain,
                    Word::Channel,
                    Word::Remark,
                ]);
            let fits = |cell: &Cell| {
                let unit = cell.upper.as_ref().or(cell.number.as_ref()).and_then(|number| number.unit);
                let is_precise =
                    cell.number.as_ref().is_some_and(|number| !number.is_whole() || number.value >= 300.0);
                unit.map_or(is_precise || !is_a_name && column.role() == Some(Role::Gain), |unit| {
                    column.has_kind(unit.kind)
                })
            };
            at += found.as_ref().map_or(1, |(_, length)| *length);
            cells.extend(found.map(|(cell, _)| cell).filter(fits));
        }
        cells
    }
}

pub struct Body<'a> {
    pub columns: &'a [Column],
    pub rows: &'a [Vec<Slot<'a>>],
    pub is_transposed: bool,
}

/// One row, or several that share one result.
#[derive(Default)]
struct Gathered<'a> {
    radio: String,
    names: Vec<String>,
    entries: Vec<Entry<'a>>,
    above: Vec<Mention>,
    verdict: Option<Verdict>,
}

impl<'a> Body<'a> {
    /// Whether a row is a sub-heading, a note, or a label with one figure.
    fn is_text(&self, row: &[Slot]) -> bool {
        let filled: Vec<&Slot> = row.iter().filter(|slot| !slot.is_empty()).collect();
        match filled[..] {
            [label, figure] if figure.cell.is_some() && label.cell.is_none() && self.columns.len() > 3 => {
                !is_total(label.text()) && Column::new(&label.tokens).role().is_some_and(Role::is_input)
            }
            [only] => {
                only.merged != Merged::Above
                    && (only.cell.is_none() || !row[0].is_empty() && self.columns.len() > 2)
            }
            _ => filled.iter().all(|slot| slot.cell.is_none()),
        }
    }

    /// The table's readings, and its rows that are prose.
    pub fn read(&self, scan: &mut Scan) -> (Vec<Reading>, Vec<&'a [Slot<'a>]>) {
        if let Some(working) = self.columns.iter().position(|column| column.label.has(&[Word::Working])) {
            let steps = self.rows.iter().filter_map(|row| step(row, working, scan)).collect();
            return (vec![Reading::new(steps, true)], Vec::new());
        }
        let named_frequency = Column::named("frequency", Measure::MHZ);
        let (rows, notes) = self.gather(&named_frequency, scan.mark);
        let mut sources = Vec::new();
        for mut row in rows {
            row.entries.sort_by_key(|entry| entry.place);
            let source = scan.row(row.names.join(" "), &row.entries, &row.above);
            sources.extend(
                Source { radio: row.radio, verdict: row.verdict, ..source }.side_by_side(&scan.mentions),
            );
        }
        let has_results = sources
            .iter()
            .flat_map(|source| &source.figures)
            .any(|&id| matches!(scan.mentions[id].role, Role::Value | Role::Ratio | Role::LeastDistance));
        let mut readings = vec![Reading::new(sources, true)];
        readings.extend(swapped(&readings[0], scan));
        if !has_results
            && self
                .columns
                .iter()
                .any(|column| column.label.has(&[Word::Calculated, Word::Density, Word::Exposure]))
        {
            let cells: Vec<Cell> = self.rows.iter().flatten().filter_map(|slot| slot.cell.clone()).collect();
            let words =
                self.columns.iter().fold(Default::default(), |all, column| column.label.words.and(all));
            readings.push(infer::by_arithmetic(&[&cells], words, scan));
        }
        (readings, notes)
    }

    fn gather<'b>(
        &'b self,
        named_frequency: &'b Column,
        mark: DecimalMark,
    ) -> (Vec<Gathered<'b>>, Vec<&'a [Slot<'a>]>) {
        let (mut rows, mut notes) = (Vec::<Gathered>::new(), Vec::new());
        let (mut above, mut heading) = (vec![None; self.columns.len()], Gathered::default());
        let last = self.rows.iter().rposition(|row| !self.is_text(row)).unwrap_or(0);
        for (at, row) in self.rows.iter().enumerate() {
            if self.is_text(row) {
                let tokens: Vec<Token> = row
                    .iter()
                    .filter(|slot| !slot.is_empty())
                    .flat_map(|slot| slot.tokens.to_vec())
                    .collect();
                let (inputs, is_plain) = prose::inputs(&tokens, mark);
                match at < last && is_plain && tokens.len() <= LONGEST_SUB_HEADING {
                    true => heading = sub_heading(row, inputs, heading),
                    false => notes.push(&row[..]),
                }
                continue;
            }
            let own = self.row(row, &mut above, named_frequency);
            let shares_result =
                own.entries.iter().any(|entry| entry.is_repeated && entry.column.role() == Some(Role::Value));
            match rows.last_mut().filter(|_| shares_result) {
                Some(first) => {
                    first.entries.extend(own.entries.into_iter().filter(|entry| !entry.is_repeated))
                }
                None => {
                    let radio = if own.radio.is_empty() { heading.radio.clone() } else { own.radio };
                    rows.push(Gathered { radio, above: heading.above.clone(), ..own })
                }
            }
        }
        (rows, notes)
    }

    /// `above` holds what an empty cell of each column repeats.
    fn row<'b>(
        &'b self,
        row: &'a [Slot<'a>],
        above: &mut [Option<&'a Slot<'a>>],
        named_frequency: &'b Column,
    ) -> Gathered<'b> {
        let lacks_frequency = self.columns.iter().all(|column| column.role() != Some(Role::Frequency));
        let first = row.iter().find(|slot| !slot.is_empty()).filter(|slot| slot.cell.is_none());
        let is_total = first.is_some_and(|slot| {
            is_total(slot.text()) || Label::of(slot.tokens.iter()).ends_with(&[Word::LimitSign])
        });
        let mut own = Gathered::default();
        for (place, (column, above)) in self.columns.iter().zip(above).enumerate() {
            let (role, filled) = (column.role(), row.get(place).filter(|slot| !slot.tokens.is_empty()));
            let carries = matches!(role, None | Some(Role::Gain | Role::Distance | Role::Frequency))
                || self.is_transposed && role.is_some_and(|role| role.is_input() || role == Role::Limit);
            *above = filled.or(above.filter(|_| carries && !is_total));
            let Some(slot) = above.filter(|slot| slot.merged != Merged::Left) else { continue };
            let is_repeated = filled.is_none() || slot.merged == Merged::Above;
            let entry = |column, cell| Entry { column, place, cell, is_repeated };
            let is_name =
                column.units.is_empty() && (own.entries.is_empty() || column.label.has(&[Word::Name]));
            let verdict = slot.verdict(column).filter(|_| !own.entries.is_empty());
            let is_name = is_name && verdict.is_none();
            own.verdict = own
                .verdict
                .take()
                .filter(|own| !own.passes || verdict.is_none())
                .or(verdict.filter(|_| !is_repeated));
            match &slot.cell {
                Some(cell) if role.is_some() || !column.mentions(cell).is_empty() => {
                    own.entries.push(entry(column, cell.clone()))
                }
                _ if is_name && slot.text().chars().any(char::is_alphanumeric) => {
                    let within = slot.frequencies_in_name(named_frequency).filter(|_| lacks_frequency);
                    own.entries.extend(within.map(|cell| entry(named_frequency, cell)));
                    let has_mode =
                        self.columns.get(place + 1).is_some_and(|next| next.label.has(&[Word::Name]));
                    match column.label.is("radio") && has_mode {
                        true => own.radio = slot.text().to_owned(),
                        false => own.names.push(slot.text().to_owned()),
                    }
                }
                _ if role.is_some() && (!column.units.is_empty() || slot.tokens[0].number().is_some()) => own
                    .entries
                    .extend(slot.figures_within(column).into_iter().map(|cell| entry(column, cell))),
                _ => {}
            }
        }
        // The name of a row of totals may stand in any column.
        own.names
            .extend(first.filter(|_| is_total && own.names.is_empty()).map(|slot| slot.text().to_owned()));
        own
    }
}

/// A sub-heading that names no technology, as "GFSK" does not, stands under the one before it.
fn sub_heading<'a>(row: &[Slot], inputs: Vec<Mention>, before: Gathered) -> Gathered<'a> {
    let text = row.iter().find(|slot| !slot.is_empty()).map_or("", Slot::text);
    let is_label = row.iter().filter(|slot| !slot.is_empty()).count() > 1 && !inputs.is_empty();
    let kept =
        before.above.into_iter().filter(|old| is_label && inputs.iter().all(|new| new.role != old.role));
    let above = kept.collect::<Vec<_>>().into_iter().chain(inputs).collect();
    Gathered { radio: if is_label { before.radio } else { text.to_owned() }, above, ..Gathered::default() }
}

/// The reading with result and limit the other way round, where each "limit" has more digits than its "result".
fn swapped(reading: &Reading, scan: &mut Scan) -> Option<Reading> {
    let pair = |source: &Source| {
        let of = |role| source.figures.iter().position(|&id| scan.mentions[id].role == role);
        let (value, limit) = (of(Role::Value)?, of(Role::Limit)?);
        let (a, b) = (&scan.mentions[source.figures[value]], &scan.mentions[source.figures[limit]]);
        (a.kind() == b.kind() && a.number.digits() < b.number.digits() && a.base() > b.base())
            .then_some((value, limit))
    };
    let pairs: Vec<(usize, usize)> = reading.sources.iter().map(pair).collect::<Option<_>>()?;
    let mut sources = reading.sources.clone();
    for (source, (value, limit)) in sources.iter_mut().zip(pairs) {
        for (at, role) in [(value, Role::Limit), (limit, Role::Value)] {
            source.figures[at] = scan.add(Mention { role, ..scan.mentions[source.figures[at]].clone() });
        }
    }
    Some(Reading { sources, standing: Standing::Swapped })
}

/// A row that gives an expression and, at its end, the result.
fn step(row: &[Slot], working: usize, scan: &mut Scan) -> Option<Source> {
    let last = row.iter().skip(working + 1).rfind(|slot| slot.cell.is_some())?;
    let number = last.cell.as_ref()?.number.as_ref()?;
    let worked = Worked::read(&row.get(working)?.tokens, number, true)?;
    let is_share = number.unit.is_none()
        && matches!(worked.expression, Expression::Product(_) | Expression::Power(..))
        && working == 1;
    let role = if is_share { Role::Ratio } else { Role::Step };
    let mention = Mention::new(number, number.unit.unwrap_or(Measure::BARE), role, &Rc::default());
    let id = scan.add(Mention { worked: Some(Rc::new(worked)), in_table: true, stated: true, ..mention });
    Some(Source { mode: row[0].text().to_owned(), figures: vec![id], is_row: true, ..Source::default() })
}

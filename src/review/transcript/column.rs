//! A table's cells as mentions, from the headings above them.

use super::cell::Cell;
use super::label::{Label, Role, Stage};
use super::measure::{Kind, Measure};
use super::mention::Mention;
use super::token::{Printed, Token};
use crate::tables::Word;
use std::rc::Rc;

/// Numbers under these words name a row.
const NAMING: &[Word] = &[
    Word::Name,
    Word::Band,
    Word::Channel,
    Word::Bandwidth,
    Word::Radio,
    Word::Antenna,
    Word::Chain,
    Word::Slot,
    Word::Number,
    Word::Remark,
    Word::Aside,
    Word::Size,
];

#[derive(Debug, Clone, Default)]
pub struct Column {
    pub label: Rc<Label>,
    pub units: Vec<Measure>,
    /// Inputs that the heading gives for every row, as in "Power density at 20 cm".
    pub given: Vec<Mention>,
}

impl Column {
    pub fn new(heading: &[Token]) -> Self {
        let is_quotient =
            heading.windows(2).any(|pair| pair[0].is("/") && Label::of(&pair[1..]).names_a_limit())
                && heading.iter().all(|token| token.unit().is_none_or(|unit| unit == Measure::PERCENT));
        let whole = Label::of(heading);
        let quotient =
            || Label::new(whole.has(&[Word::Sum, Word::Total]).then_some("sum").into_iter().chain(["ratio"]));
        let is_formula =
            heading.iter().any(|token| token.is("√")) && heading.iter().all(|token| token.unit().is_none());
        let label = Rc::new(match () {
            () if is_quotient => quotient(),
            () if is_formula => Label::new(["calculated"]),
            () => whole,
        });
        // In "Chain 0 (dBm)" the number is a name, and the unit is the column's.
        let numbered = heading.windows(2).find_map(|pair| {
            let is_port =
                Label::of(&pair[..1]).has(&[Word::Chain, Word::Antenna, Word::Ratio, Word::Density]);
            let number = pair[1].number().filter(|number| is_port && number.text.len() == 1)?;
            number.unit.filter(|_| heading.iter().all(|token| token.unit().is_none()))
        });
        let mut units: Vec<Measure> = heading.iter().filter_map(Token::unit).chain(numbered).collect();
        units.dedup();
        let last_word = heading.iter().rev().find_map(Token::word).filter(|_| units.is_empty());
        units.extend(
            [("w", Measure::W), ("m", Measure::M)]
                .iter()
                .filter(|unit| last_word == Some(unit.0))
                .map(|unit| unit.1),
        );
        let given = |token: &Token| {
            let number = token.number().filter(|_| numbered.is_none())?;
            let (unit, plain) = (number.unit?, Rc::new(Label::default()));
            let role = plain
                .role(unit)
                .filter(|role| matches!(role, Role::Distance | Role::Gain | Role::Power(_)))?;
            Some(Mention { given: true, in_table: true, ..Mention::new(number, unit, role, &plain) })
        };
        Self { given: heading.iter().filter_map(given).collect(), label, units }
    }

    pub fn named(word: &str, unit: Measure) -> Self {
        Self { label: Rc::new(Label::new([word])), units: vec![unit], given: Vec::new() }
    }

    /// The role of an ordinary figure in this column.
    pub fn role(&self) -> Option<Role> {
        self.label.role(self.unit(20.0).0)
    }

    pub fn has_kind(&self, kind: Kind) -> bool {
        self.units.iter().any(|unit| unit.kind == kind)
    }

    /// The unit of a figure that names none, and another that it may be in.
    fn unit(&self, value: f64) -> (Measure, Option<Measure>) {
        let label = &self.label;
        let is_gain = label.has(&[Word::Gain]) && !label.has(&[Word::ArrayGain, Word::Mimo]);
        let is_level =
            label.has(&[Word::Power, Word::Eirp, Word::Erp]) && !label.has(&[Word::Tolerance, Word::Loss]);
        match self.units.last().copied() {
            Some(Measure::DBI) if label.has(&[Word::Numeric]) || self.units[0] == Measure::NUMERIC => {
                (Measure::NUMERIC, Some(Measure::DBI))
            }
            Some(Measure::DB) if is_gain && !is_level => (Measure::DBI, None),
            Some(Measure::DB) if is_level && !label.has(&[Word::Margin, Word::Duty]) => (Measure::DBM, None),
            Some(Measure::NUMERIC) if !label.is_empty() && !is_gain && !label.has(&[Word::Antenna]) => {
                (Measure::BARE, None)
            }
            Some(unit) => (unit, None),
            None => label.implied_unit(value),
        }
    }

    fn mention(&self, number: &Printed, unit: Measure) -> Option<Mention> {
        let is_a_name = self.label.has(NAMING) || number.is_whole() || unit.kind != Kind::Bare;
        let role = self.label.role(unit).or((!is_a_name).then_some(Role::Unknown))?;
        Some(Mention { in_table: true, stated: true, ..Mention::new(number, unit, role, &self.label) })
    }

    /// The unit of a cell's first number, and another that it may be in.
    fn first_unit(&self, cell: &Cell, number: &Printed) -> (Measure, Option<Measure>) {
        let (unit, or_unit) = self.unit(number.value);
        if let Some(own) = number.unit.or(cell.upper.as_ref().and_then(|upper| upper.unit)) {
            return (own, None);
        }
        let is_declared = self.label.has(&[Word::Power, Word::TuneUp, Word::Target, Word::Tolerance]);
        match cell.second.as_ref().map(|second| second.unit) {
            // The heading's unit belongs to the figure in brackets, so this one is in the other.
            Some(Some(second)) if second == unit && unit.kind == Kind::Gain => {
                (if unit.is_level() { Measure::NUMERIC } else { Measure::DBI }, None)
            }
            Some(None) if self.units.len() > 1 => (self.units[self.units.len() - 2], None),
            _ if cell.tolerance.is_some() && is_declared && unit.kind != Kind::Power => (Measure::DBM, None),
            Some(_) => (unit, None),
            None => (unit, or_unit),
        }
    }

    fn first_mention(&self, cell: &Cell, number: &Printed) -> Option<Mention> {
        if let (Some(share), Some(Role::Duty)) = (cell.fraction(), self.role()) {
            return self.mention(&share, Measure::BARE);
        }
        let (unit, or_unit) = self.first_unit(cell, number);
        // A minus sign under a linear unit shows that the heading is not this figure's.
        let mut mention = self.mention(number, unit).filter(|_| number.value >= 0.0 || unit.is_level())?;
        (mention.or_unit, mention.says_under) = (or_unit, cell.bound.then_some(true));
        match (mention.role, &cell.upper) {
            (Role::Frequency, upper) => mention.upper = upper.clone(),
            (Role::Power(_) | Role::Gain, Some(upper)) => mention.number = upper.clone(),
            (_, Some(_)) => mention.role = Role::Unknown,
            _ => {}
        }
        let is_tolerance = self.label.ends_with(&[Word::Tolerance])
            && !self.label.has(&[Word::Power, Word::Maximum])
            && unit == Measure::DBM;
        match mention.stage() {
            Some(Stage::Plain | Stage::TuneUp | Stage::Average) if cell.tolerance.is_some() => {
                mention.role = Role::Power(Stage::Nominal)
            }
            Some(_) if is_tolerance && (0.0..=2.0).contains(&number.value) && cell.upper.is_none() => {
                (mention.role, mention.unit, mention.given) = (Role::Tolerance, Measure::DB, true)
            }
            _ => {}
        }
        Some(mention)
    }

    pub fn mentions(&self, cell: &Cell) -> Vec<Mention> {
        let first = cell.number.as_ref().and_then(|number| self.first_mention(cell, number));
        let is_power =
            first.as_ref().is_none_or(|first| first.kind() == Kind::Power && first.unit.is_level())
                && self.role() != Some(Role::Gain);
        let tolerance = cell.tolerance.as_ref().filter(|_| is_power).map(|tolerance| {
            let unit = tolerance.unit.filter(|&unit| unit == Measure::PERCENT).unwrap_or(Measure::DB);
            Mention {
                in_table: true,
                stated: true,
                ..Mention::new(tolerance, unit, Role::Tolerance, &self.label)
            }
        });
        let pair = first.as_ref().zip(cell.second.as_ref()).filter(|(first, _)| first.role != Role::Duty);
        let second = pair.and_then(|(first, second)| {
            let unit = second.unit.or(self.units.last().copied()).unwrap_or(first.unit);
            let role = if tolerance.is_some() { Role::Power(Stage::TuneUp) } else { first.role };
            let mention = self.mention(second, unit).filter(|_| unit.kind == first.kind())?;
            Some(Mention { role, restates: unit != first.unit, ..mention })
        });
        [first, tolerance, second].into_iter().flatten().collect()
    }
}

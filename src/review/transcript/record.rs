//! A table's row as mentions, from its cells and the columns above them.

use super::cell::Cell;
use super::label::{Label, Role, Stage};
use super::measure::{Kind, Measure};
use super::token::{Printed, Token};
use super::{Mention, Record, Scan};
use std::rc::Rc;

#[derive(Debug, Clone, Default)]
pub struct Column {
    pub label: Rc<Label>,
    pub units: Vec<Measure>,
    /// Inputs that the heading gives for every row, as in "Power density at 20 cm".
    pub given: Vec<Mention>,
}

impl Column {
    pub fn new(heading: &[Token]) -> Self {
        let is_quotient = heading.windows(2).any(|pair| pair[0].is("/") && pair[1].word() == Some("limit"))
            && heading.iter().all(|token| token.unit().is_none());
        let words = heading
            .iter()
            .filter_map(Token::word)
            .map(|word| if is_quotient && word == "limit" { "ratio" } else { word });
        let label = Rc::new(Label::new(words));
        // In "Chain 0 (dBm)" the number is a name, and the unit is the column's.
        let numbered = heading.windows(2).find_map(|pair| {
            let is_port = matches!(pair[0].word()?, "chain" | "ant" | "antenna" | "port" | "tx");
            let number = pair[1].number().filter(|number| is_port && number.text.len() == 1)?;
            number.unit.filter(|_| heading.iter().all(|token| token.unit().is_none()))
        });
        let mut units: Vec<Measure> = heading.iter().filter_map(Token::unit).chain(numbered).collect();
        units.dedup();
        if units.is_empty() {
            units.extend(
                [("w", Measure::W), ("m", Measure::M)]
                    .iter()
                    .filter(|(word, _)| label.ends_with(&[word]))
                    .map(|(_, unit)| *unit),
            );
        }
        let given = |token: &Token| {
            let number = token.number().filter(|_| numbered.is_none())?;
            let (unit, plain) = (number.unit?, Rc::new(Label::default()));
            let role = plain
                .role(unit)
                .filter(|role| matches!(role, Role::Distance | Role::Gain | Role::Power(_)))?;
            Some(Mention {
                given: true,
                in_table: true,
                ..Mention::new(number, unit, role, &plain, token.line)
            })
        };
        Self { given: heading.iter().filter_map(given).collect(), label, units }
    }

    pub fn named(word: &str, unit: Measure) -> Self {
        Self { label: Rc::new(Label::new([word])), units: vec![unit], given: Vec::new() }
    }

    /// The role of an ordinary figure in this column.
    pub fn role(&self) -> Option<Role> {
        self.label.role(self.units.last().copied().unwrap_or_else(|| self.label.implied_unit(20.0).0))
    }

    /// The unit of a figure that names none, and another that it may be in.
    fn unit(&self, value: f64) -> (Measure, Option<Measure>) {
        let is_gain = self.label.has(&["gain"]) && !self.label.has(&["array", "beam", "mimo"]);
        match self.units.last() {
            Some(&unit)
                if unit.kind == Kind::Gain && unit.is_level() && self.label.has(&["meric", "line"])
                    || self.units == [Measure::NUMERIC, Measure::DBI] =>
            {
                (Measure::NUMERIC, Some(Measure::DBI))
            }
            Some(&unit) if unit == Measure::DB && is_gain => (Measure::DBI, None),
            Some(&unit)
                if unit == Measure::DB
                    && self.label.has(&["power", "eirp"])
                    && !self.label.has(&["toleran"]) =>
            {
                (Measure::DBM, None)
            }
            Some(&unit)
                if unit == Measure::NUMERIC
                    && !self.label.is_empty()
                    && !is_gain
                    && !self.label.has_word(&["g", "ant", "antenna"]) =>
            {
                (Measure::BARE, None)
            }
            Some(&unit) => (unit, None),
            None => self.label.implied_unit(value),
        }
    }

    fn mention(&self, number: &Printed, unit: Measure, line: usize) -> Option<Mention> {
        let role = self.label.role(unit)?;
        Some(Mention { in_table: true, stated: true, ..Mention::new(number, unit, role, &self.label, line) })
    }

    fn first_mention(&self, cell: &Cell, number: &Printed) -> Option<Mention> {
        if let (true, Some(period), Some(Role::Duty)) = (cell.slashed, &cell.second, self.role()) {
            let share = Printed {
                value: number.value / period.value,
                half: 0.0,
                text: format!("{}/{}", number.text, period.text),
                unit: None,
            };
            return self.mention(&share, Measure::BARE, cell.line);
        }
        let (mut unit, or_unit) = self.unit(number.value);
        match cell.second.as_ref().map(|second| second.unit) {
            // The heading's unit belongs to the figure in brackets, so this one is in the other.
            Some(Some(second)) if second == unit && unit.kind == Kind::Gain => {
                unit = if unit.is_level() { Measure::NUMERIC } else { Measure::DBI }
            }
            Some(None) if self.units.len() > 1 => unit = self.units[self.units.len() - 2],
            _ => {}
        }
        let own = number.unit.or(cell.upper.as_ref().and_then(|upper| upper.unit));
        let mut mention = self.mention(number, own.unwrap_or(unit), cell.line)?;
        // A minus sign under a linear unit shows that the heading is not this figure's.
        if number.value < 0.0 && !mention.unit.is_level() {
            return None;
        }
        mention.or_unit = or_unit.filter(|_| own.is_none() && cell.second.is_none());
        mention.bound = cell.bound;
        match (mention.role, &cell.upper) {
            (Role::Frequency, upper) => mention.upper = upper.clone(),
            (Role::Power(_) | Role::Gain, Some(upper)) => mention.number = upper.clone(),
            (_, Some(_)) => return None,
            _ => {}
        }
        let is_tolerance = self.label.ends_with(&["tolerance"])
            && !self.label.has(&["power", "max"])
            && unit == Measure::DBM;
        match mention.stage() {
            Some(Stage::Plain | Stage::TuneUp) if cell.tolerance.is_some() => {
                mention.role = Role::Power(Stage::Nominal)
            }
            Some(_) if is_tolerance && (0.0..=2.0).contains(&number.value) => {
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
                ..Mention::new(tolerance, unit, Role::Tolerance, &self.label, cell.line)
            }
        });
        let second = first
            .as_ref()
            .zip(cell.second.as_ref())
            .filter(|(first, _)| first.role != Role::Duty)
            .and_then(|(first, second)| {
                let unit =
                    second.unit.or(self.units.last().copied()).filter(|unit| unit.kind == first.kind())?;
                let role = if tolerance.is_some() { Role::Power(Stage::TuneUp) } else { first.role };
                Some(Mention { role, restates: unit != first.unit, ..self.mention(second, unit, cell.line)? })
            });
        [first, tolerance, second].into_iter().flatten().collect()
    }
}

/// Settles the roles that headings leave open, since "Result" and "Limit" name different things.
fn settle(mentions: &mut Vec<Mention>) {
    let is_exposure = |mention: &Mention| {
        matches!(mention.kind(), Kind::Density | Kind::Electric | Kind::Magnetic)
            || mention.kind() == Kind::Sar && !mention.label.has(&["estimat"])
    };
    let find = |mentions: &[Mention], role: Role| {
        mentions.iter().rposition(|mention| mention.role == role && is_exposure(mention))
    };
    let is_numeric_threshold =
        |mention: &Mention| mention.unit == Measure::BARE && [3.0, 7.5].contains(&mention.number.value);
    let is_mobile = mentions.iter().any(|mention| mention.role == Role::Distance && mention.base() >= 20.0);
    let is_portable = !is_mobile && mentions.iter().any(|mention| mention.role == Role::Distance);
    let has_power = mentions.iter().any(|mention| mention.stage().is_some());
    for at in 0..mentions.len() {
        let (value, limit) = (find(mentions, Role::Value), find(mentions, Role::Limit));
        let unit_of = |at: Option<usize>| at.map(|at| mentions[at].unit);
        let power_limit = mentions
            .iter()
            .find(|mention| mention.role == Role::Limit && mention.kind() == Kind::Power)
            .map(|limit| limit.unit);
        let (this, before) = (&mentions[at], &mentions[..at]);
        let after_value =
            before.iter().any(|mention| mention.role == Role::Value && mention.unit == this.unit);
        let has_limit =
            mentions.iter().any(|mention| mention.role == Role::Limit && mention.kind() == this.kind());
        let is_round = this.number.value.fract() == 0.0
            || this.number.digits() <= 3
                && before.iter().any(|mention| mention.number.digits() > 3 && mention.unit == this.unit);
        let settled = match (this.role, this.unit == Measure::BARE) {
            (Role::Limit, true)
                if before.last().is_some_and(|last| matches!(last.role, Role::Ratio | Role::Sum))
                    && this.number.value == 1.0 =>
            {
                (Role::Step, this.unit)
            }
            (Role::Limit, true) if limit.is_none() && value.is_some() => {
                (Role::Limit, unit_of(value).unwrap_or(this.unit))
            }
            (Role::Value, true) if value.is_none() && limit.is_some() => {
                (Role::Value, unit_of(limit).unwrap_or(this.unit))
            }
            (Role::Value, true) if value.is_some() => (Role::Ratio, this.unit),
            (Role::Value, true)
                if this.label.has(&["density"])
                    || is_mobile
                        && this.number.value < 1.0
                        && !mentions.iter().any(is_numeric_threshold)
                        && power_limit.is_none() =>
            {
                (Role::Value, Measure::MW_CM2)
            }
            (Role::Value, true) if is_numeric_threshold(this) && after_value && !has_limit => {
                (Role::Limit, this.unit)
            }
            (Role::Limit, true)
                if !is_numeric_threshold(this)
                    && power_limit.is_none()
                    && mentions[at + 1..].iter().any(is_numeric_threshold) =>
            {
                (Role::Value, this.unit)
            }
            (Role::Value, false) if after_value && !has_limit && is_round && Some(at) == value => {
                (Role::Limit, this.unit)
            }
            // Pmax is a threshold only beside another power.
            (Role::Limit, false)
                if this.kind() == Kind::Power
                    && this.label.has_word(&["pmax"])
                    && !has_power
                    && mentions[at + 1..]
                        .iter()
                        .any(|later| matches!(later.role, Role::Value | Role::Limit)) =>
            {
                (Role::Power(Stage::Plain), this.unit)
            }
            (Role::GreatestPower, _) if has_power && is_portable && value.is_none() => {
                (Role::Limit, this.unit)
            }
            (role, _) => (role, this.unit),
        };
        (mentions[at].role, mentions[at].unit) = settled;
    }
    mentions.retain(|mention| mention.role != Role::Step);
    // A round density, with a distance after it and no limit, is the limit that the distance was solved for.
    if let (Some(density), None) = (find(mentions, Role::Value), find(mentions, Role::Limit))
        && mentions[density].kind() == Kind::Density
    {
        let is_round = (mentions[density].base() * 2.0).fract() == 0.0;
        let solved = mentions[density..]
            .iter_mut()
            .find(|mention| matches!(mention.role, Role::Distance | Role::LeastDistance) && !mention.given);
        if let Some(distance) = solved.filter(|_| is_round) {
            distance.role = Role::LeastDistance;
            (mentions[density].role, mentions[density].given) = (Role::Limit, true);
        }
    }
}

/// A row of margins holds no inputs, so its distance is one more bound.
fn settle_margins(mentions: &mut [Mention]) {
    if let [margin, distance, rest @ ..] = mentions
        && margin.role == Role::Margin
        && distance.role == Role::Distance
        && distance.label.is(super::mention::ADVISED_DISTANCE)
        && !rest.is_empty()
        && rest.iter().all(|mention| matches!(mention.role, Role::GreatestGain | Role::GreatestPower))
    {
        distance.role = Role::LeastDistance;
    }
}

impl Scan {
    /// `cells` pairs each figure with its column, and says whether it repeats the cell above.
    pub(super) fn record<'a>(
        &mut self,
        label: String,
        cells: impl IntoIterator<Item = (&'a Column, &'a Cell, bool)>,
    ) -> Record {
        let (mut given, mut own) = (Vec::new(), Vec::new());
        for (column, cell, repeated) in cells {
            given.extend(column.given.iter().cloned());
            own.extend(
                column
                    .mentions(cell)
                    .into_iter()
                    .map(|mention| Mention { given: mention.given || repeated, ..mention }),
            );
        }
        settle(&mut own);
        settle_margins(&mut own);
        given.retain(|given| !own.is_empty() && own.iter().all(|own| own.role != given.role));
        let mut record = Record { label, ..Record::default() };
        if record.is_total() && own.iter().all(|mention| mention.stage().is_none()) {
            let shares = own.iter_mut().filter(|mention| matches!(mention.role, Role::Ratio | Role::Value));
            shares.for_each(|mention| mention.role = Role::Sum);
        }
        record.ids = given.into_iter().chain(own).map(|mention| self.add(mention)).collect();
        record
    }
}

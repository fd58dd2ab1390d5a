//! A row's figures together, which settle what headings such as "Result" and "Limit" leave open.

use super::cell::Cell;
use super::column::Column;
use super::label::{Label, Role, Stage};
use super::measure::{Kind, Measure};
use super::mention::{LEAST_DISTANCE, Mention};
use super::scan::Scan;
use super::source::Source;
use crate::tables::Word;

/// A figure under its column.
#[derive(Clone)]
pub struct Entry<'a> {
    pub column: &'a Column,
    /// The column's place in its table.
    pub place: usize,
    pub cell: Cell,
    /// It stands once for several rows, and this is not the first.
    pub is_repeated: bool,
}

impl<'a> Entry<'a> {
    pub fn all<'b>(cells: impl IntoIterator<Item = (&'a Column, &'b Cell)>) -> Vec<Self> {
        let entry = |(place, (column, cell)): (usize, (_, &Cell))| Self {
            column,
            place,
            cell: cell.clone(),
            is_repeated: false,
        };
        cells.into_iter().enumerate().map(entry).collect()
    }
}

fn is_exposure(mention: &Mention) -> bool {
    matches!(mention.kind(), Kind::Density | Kind::Electric | Kind::Magnetic)
        || mention.kind() == Kind::Sar && !mention.label.has(&[Word::Estimated])
}

fn is_numeric_threshold(mention: &Mention) -> bool {
    mention.unit == Measure::BARE && [3.0, 7.5].contains(&mention.number.value)
}

/// One figure of a row, among the others.
struct Among<'a> {
    row: &'a [Mention],
    at: usize,
}

impl Among<'_> {
    fn any(&self, wanted: impl Fn(&Mention) -> bool) -> bool {
        self.row.iter().any(wanted)
    }

    fn exposure(&self, role: Role) -> Option<&Mention> {
        self.row.iter().rfind(|mention| mention.role == role && is_exposure(mention))
    }

    /// A figure with no unit takes one from its fellows.
    fn bare(&self) -> Option<(Role, Measure)> {
        let (this, before, after) = (&self.row[self.at], &self.row[..self.at], &self.row[self.at + 1..]);
        let (value, limit) = (self.exposure(Role::Value), self.exposure(Role::Limit));
        let has_threshold = self.any(|other| other.role == Role::Limit && other.kind() == Kind::Power);
        let is_mobile = self.any(|other| other.role == Role::Distance && other.base() >= 20.0);
        let is_density = !self.any(is_numeric_threshold)
            && !has_threshold
            && (this.label.has(&[Word::Density]) && self.any(|other| other.role.is_level())
                || is_mobile && this.number.value < 1.0);
        let is_sum_of_shares =
            after.iter().any(|later| later.role == Role::Sum) && !self.any(|other| other.role.is_level());
        let follows = |role: Role| before.last().is_some_and(|last| last.role == role);
        Some(match (this.role, value, limit) {
            (Role::Limit, ..) if follows(Role::Sum) || follows(Role::Ratio) && this.number.value == 1.0 => {
                (Role::Bound, this.unit)
            }
            (Role::Limit, Some(value), None) => (Role::Limit, value.unit),
            (Role::Value, None, Some(limit)) => (Role::Value, limit.unit),
            (Role::Value, Some(_), _) => (Role::Ratio, this.unit),
            (Role::Value | Role::Unknown, ..) if is_sum_of_shares => (Role::Ratio, this.unit),
            (Role::Value, ..) if is_density => (Role::Value, Measure::MW_CM2),
            (Role::Value, ..) if has_threshold && follows(Role::Limit) => (Role::Ratio, this.unit),
            (Role::Value, ..) if is_numeric_threshold(this) && follows(Role::Value) => {
                (Role::Limit, this.unit)
            }
            (Role::Limit | Role::Unknown, ..)
                if !is_numeric_threshold(this)
                    && !has_threshold
                    && after.first().is_some_and(is_numeric_threshold) =>
            {
                (Role::Value, this.unit)
            }
            _ => return None,
        })
    }

    fn with_unit(&self) -> Option<Role> {
        let (this, before, after) = (&self.row[self.at], &self.row[..self.at], &self.row[self.at + 1..]);
        let is_like = |other: &Mention| other.role == this.role && other.unit == this.unit;
        let is_round = this.number.value.fract() == 0.0
            || this.number.digits() <= 3
                && before.iter().any(|other| is_like(other) && other.number.digits() > 3);
        let has_limit = self.any(|other| other.role == Role::Limit && other.kind() == this.kind());
        let has_power = before.iter().any(|other| other.stage().is_some());
        let is_portable = self.any(|other| other.role == Role::Distance && other.base() < 20.0);
        let has_no_level = !self.any(|other| other.role.is_level());
        Some(match this.role {
            Role::Value
                if this.label.has(&[Word::Sum, Word::Total])
                    && (has_no_level || before.iter().any(is_like)) =>
            {
                Role::Sum
            }
            Role::Limit if before.last().is_some_and(|last| last.role == Role::Sum) && has_no_level => {
                Role::Bound
            }
            Role::Value
                if this.kind() == Kind::Electric
                    && after.iter().any(|later| later.stage().is_some())
                    && !has_power =>
            {
                Role::FieldStrength
            }
            Role::Value
                if before.iter().any(is_like) && !after.iter().any(is_like) && !has_limit && is_round =>
            {
                Role::Limit
            }
            // Pmax is a threshold only beside another power.
            Role::Power(Stage::Plain)
                if this.label.says("pmax") && has_power && !has_limit && is_round && after.is_empty() =>
            {
                Role::Limit
            }
            Role::GreatestPower
                if after.iter().any(|later| later.role == Role::Value)
                    && (has_no_level || before.last().is_some_and(|last| last.label == this.label)) =>
            {
                Role::Power(Stage::TuneUp)
            }
            Role::GreatestPower if has_power && is_portable && self.exposure(Role::Value).is_none() => {
                Role::Limit
            }
            _ => return None,
        })
    }
}

/// A round density, with a distance after it and no limit, is the limit that the distance was solved for.
fn settle_solved(row: &mut [Mention]) {
    let is_density = |mention: &Mention, role| mention.role == role && mention.kind() == Kind::Density;
    let density = row
        .iter()
        .rposition(|mention| is_density(mention, Role::Value) && (mention.base() * 2.0).fract() == 0.0);
    let Some(density) = density.filter(|_| !row.iter().any(|mention| is_density(mention, Role::Limit)))
    else {
        return;
    };
    let is_distance = |mention: &&mut Mention| {
        matches!(mention.role, Role::Distance | Role::LeastDistance) && !mention.given
    };
    if let Some(distance) = row[density..].iter_mut().find(is_distance) {
        distance.role = Role::LeastDistance;
        (row[density].role, row[density].stated) = (Role::Limit, false);
    }
}

/// A row of margins holds no inputs, so its distance is one more of them.
fn settle_margins(row: &mut [Mention]) {
    if let [margin, distance, rest @ ..] = row
        && margin.role == Role::Margin
        && LEAST_DISTANCE.iter().any(|heading| distance.label.is(heading))
        && rest.iter().all(|mention| mention.role.is_margin())
    {
        distance.role = Role::LeastDistance;
    }
}

fn settle(row: &mut [Mention], name: &str) {
    for at in 0..row.len() {
        let (among, unit) = (Among { row, at }, row[at].unit);
        let settled =
            if unit == Measure::BARE { among.bare() } else { among.with_unit().map(|role| (role, unit)) };
        (row[at].role, row[at].unit) = settled.unwrap_or((row[at].role, unit));
    }
    settle_solved(row);
    settle_margins(row);
    let is_bound = row.len() == 1 && Label::new(name.split_whitespace()).ends_with(&[Word::LimitSign]);
    row.iter_mut().filter(|_| is_bound).for_each(|mention| mention.role = Role::Bound);
    if is_total(name) && row.iter().all(|mention| mention.stage().is_none()) {
        for mention in row {
            mention.role = match mention.role {
                Role::Ratio | Role::Value => Role::Sum,
                Role::Limit => Role::Bound,
                role => role,
            };
        }
    }
}

/// Whether a row of this name adds up others.
pub fn is_total(name: &str) -> bool {
    Label::new(name.split(|c: char| !c.is_alphabetic()).take(1)).has(&[Word::Total, Word::Sum])
}

impl Scan {
    /// `above` are the inputs that a sub-heading gives.
    pub(super) fn row(&mut self, name: String, entries: &[Entry], above: &[Mention]) -> Source {
        let (mut given, mut own) = (Vec::new(), Vec::new());
        for entry in entries {
            given.extend(entry.column.given.iter().cloned());
            for (part, mention) in entry.column.mentions(&entry.cell).into_iter().enumerate() {
                let is_given = mention.given || entry.is_repeated && mention.role != Role::Limit;
                own.push(Mention { given: is_given, column: 4 * entry.place + part, ..mention });
            }
        }
        settle(&mut own, &name);
        given.extend_from_slice(above);
        given.retain(|given| {
            !own.is_empty() && own.iter().all(|own| own.role != given.role || own.given && own.stated)
        });
        let figures = given.into_iter().chain(own).map(|mention| self.add(mention)).collect();
        Source { mode: name, figures, is_row: true, ..Source::default() }
    }
}

//! What a figure in prose is, from the words and signs around it.

use super::cell::Cell;
use super::expression::{Shape, Worked};
use super::label::{Label, Role, Stage};
use super::measure::{Kind, Measure};
use super::mention::Mention;
use super::token::Token;
use crate::rules::MOBILE_DISTANCE;
use crate::tables::Word;
use std::rc::Rc;

/// The limits, in W/m² and V/m, that hold over whole bands. Prose quotes them without calling them limits.
const FLAT_LIMITS: [f64; 9] = [1.291, 2.0, 6.0, 10.0, 28.0, 50.0, 61.0, 61.4, 1000.0];
/// What EN 62479 calls Pmax, which elsewhere names a device's own power.
const LOW_POWER_MW: f64 = 20.0;
const NUMERIC_THRESHOLDS: [f64; 2] = [3.0, 7.5];

pub struct Around<'a> {
    pub label: &'a Rc<Label>,
    /// The unit that ends the label.
    pub heading: Option<Measure>,
    /// The token before the figure.
    pub lead: Option<&'a Token>,
    pub after: &'a [Token],
    /// The figure before it, and the tokens between the two.
    pub last: Option<(&'a Mention, &'a [Token])>,
    pub is_operand: bool,
    pub starts_line: bool,
}

/// Whether `tokens` only compare two figures, and if so whether the first is said to be under the second.
fn comparison(tokens: &[Token]) -> Option<bool> {
    const PADDING: &[Word] =
        &[Word::Link, Word::Under, Word::Above, Word::LimitSign, Word::Exemption, Word::Value, Word::Filler];
    let is_padding = |token: &Token| {
        token.word().map_or(token.number().is_none() && !token.is(".;"), |_| Label::of([token]).has(PADDING))
    };
    let (words, has) = (Label::of(tokens), |signs| tokens.iter().any(|token: &Token| token.is(signs)));
    let is_under = has("<≤") || words.has(&[Word::Under]);
    (tokens.len() < 16
        && (is_under || has(">≥") || words.has(&[Word::Above]))
        && tokens.iter().all(|token| token.word().is_some() || is_padding(token))
        && tokens.iter().filter(|token| !is_padding(token)).count() < 2)
        .then_some(is_under)
}

impl Around<'_> {
    fn leads(&self, signs: &str) -> bool {
        self.lead.is_some_and(|lead| lead.is(signs))
    }

    fn next_words(&self) -> Label {
        Label::of(self.after.iter().take(4).take_while(|token| token.word().is_some()))
    }

    /// "The limit at 915 MHz is" still names what comes next.
    pub fn is_aside(&self, cell: &Cell) -> bool {
        let unit = cell.upper.as_ref().or(cell.number.as_ref()).and_then(|number| number.unit);
        (self.leads("@(")
            || self.lead.is_some_and(|lead| matches!(lead.word(), Some("at" | "for" | "of" | "in"))))
            && unit.is_some_and(|unit| matches!(unit.kind, Kind::Frequency | Kind::Distance))
    }

    /// The bare number that the figure is compared with next.
    fn compared_with(&self) -> Option<f64> {
        let at = self.after.iter().take(16).position(|token| token.number().is_some())?;
        let is_beside = (at == 0 && self.label.has(&[Word::Calculated])).then_some(true);
        comparison(&self.after[..at])
            .or(is_beside)
            .and(self.after[at].number())
            .filter(|next| next.unit.is_none())
            .map(|next| next.value)
    }

    /// The last figure, if only brackets and the words for "that is" part it from this one.
    fn twin(&self) -> Option<&Mention> {
        let (last, between) = self.last.filter(|(_, between)| between.len() < 6)?;
        let restates = |token: &Token| {
            token.is("=(~/,.")
                || token.is_break()
                || token.unit().is_some()
                || matches!(token.word(), Some("ie" | "equal" | "equals" | "or"))
        };
        between.iter().all(restates).then_some(last)
    }

    pub fn tolerance(&self, cell: &Cell) -> Option<Mention> {
        let (tolerance, label) = (cell.tolerance.as_ref()?, self.label);
        let unit =
            match tolerance.unit.or(cell.number.as_ref().and_then(|number| number.unit)).or(self.heading)? {
                Measure::PERCENT if label.has(&[Word::Power, Word::Tolerance]) => Measure::PERCENT,
                unit if unit.is_level() && unit.kind != Kind::Gain && !label.has(&[Word::Gain]) => {
                    Measure::DB
                }
                _ => return None,
            };
        (!label.has(&[Word::Uncertainty])).then(|| Mention::new(tolerance, unit, Role::Tolerance, label))
    }

    pub fn mention(&self, cell: &Cell, worked: Option<Rc<Worked>>) -> Option<Mention> {
        let number = cell.number.as_ref()?;
        let own =
            number.unit.or(cell.upper.as_ref().or(cell.tolerance.as_ref()).and_then(|other| other.unit));
        let unit = match own {
            Some(Measure::DB) if cell.tolerance.is_some() => self.heading.unwrap_or(Measure::DBM),
            own => own.or(self.heading.filter(|_| !self.is_operand)).unwrap_or(Measure::BARE),
        };
        let ends_line = self.after.first().is_none_or(Token::is_break)
            && !self.label.ends_with(&[Word::Link])
            && self.lead.is_none_or(|lead| lead.word() != Some("at"));
        let compared = self.last.and_then(|(last, between)| Some((last, comparison(between)?)));
        let by_lead = comparison(self.lead.map_or(&[], std::slice::from_ref));
        let by_words = self
            .label
            .says("than")
            .then(|| self.label.has(&[Word::Under]))
            .filter(|_| self.label.ends_with(&[Word::Link]));
        let raw = Mention {
            stated: self.leads("=:") || ends_line,
            given: self.is_operand,
            says_under: compared.map(|(_, is_under)| is_under).or(by_lead).or(by_words),
            worked,
            ..Mention::new(number, unit, Role::Step, self.label)
        };
        let (unit, role) = self
            .by_working(&raw)
            .or_else(|| self.by_comparison(&raw, compared?.0))
            .or_else(|| self.by_words(&raw))?;
        let twin = self.twin().filter(|last| {
            last.kind() == unit.kind && last.unit != unit && !raw.given && raw.worked.is_none()
        });
        let role = match twin.map_or(role, |last| last.role) {
            Role::Power(Stage::Plain | Stage::TuneUp | Stage::Average) if cell.tolerance.is_some() => {
                Role::Power(Stage::Nominal)
            }
            // "A safe distance of 20 cm" is an input.
            Role::LeastDistance if raw.base() == MOBILE_DISTANCE.cm() => Role::Distance,
            role => role,
        };
        let number = cell.upper.as_ref().filter(|_| unit.kind != Kind::Frequency).unwrap_or(number);
        let is_open = unit == Measure::NUMERIC
            && own.or(self.heading).is_none()
            && !self.label.has(&[Word::Numeric])
            && twin.is_none();
        Some(Mention {
            or_unit: is_open.then_some(Measure::DBI),
            restates: twin.is_some(),
            upper: cell.upper.clone().filter(|_| unit.kind == Kind::Frequency),
            stated: if raw.says_under.is_some() && !role.is_input() {
                compared.is_some()
            } else {
                raw.stated
            },
            given: raw.given,
            says_under: raw.says_under,
            worked: raw.worked,
            ..Mention::new(number, unit, role, twin.map_or(self.label, |last| &last.label))
        })
    }

    fn by_working(&self, raw: &Mention) -> Option<(Measure, Role)> {
        let is_sum = || {
            self.compared_with().is_some()
                || raw.kind() != Kind::Bare
                || self.label.has(&[Word::Ratio, Word::Sum, Word::Total, Word::Density])
                || raw.number.value < 1.0
        };
        Some(match (&raw.worked.as_ref()?.shape, raw.kind()) {
            (Shape::Exclusion { .. }, _) => (Measure::BARE, Role::Value),
            (Shape::ExclusionThreshold { .. }, _) => (Measure::MW, Role::Limit),
            (Shape::Shares, Kind::Bare | Kind::Density | Kind::Sar) if is_sum() => (raw.unit, Role::Sum),
            (Shape::Density { .. }, Kind::Bare | Kind::Power) => (Measure::MW_CM2, Role::Value),
            (Shape::Density { .. }, Kind::Density) => (raw.unit, Role::Value),
            _ => return None,
        })
    }

    /// What `last` is compared with is its limit.
    fn by_comparison(&self, raw: &Mention, last: &Mention) -> Option<(Measure, Role)> {
        match (last.role, raw.kind()) {
            _ if raw.given => None,
            (Role::Sum | Role::Ratio, Kind::Bare | Kind::Density | Kind::Sar) => {
                Some((raw.unit, Role::Bound))
            }
            (Role::Value, Kind::Bare) => Some((last.unit, Role::Limit)),
            (Role::Value | Role::Power(_), kind) if kind == last.kind() => Some((raw.unit, Role::Limit)),
            _ => None,
        }
    }

    fn by_words(&self, raw: &Mention) -> Option<(Measure, Role)> {
        let (label, next) = (self.label, self.next_words());
        let is_called_a_limit = raw.says_under.is_some()
            || next.names_a_limit() && !next.has(&[Word::Under, Word::Link]) && !raw.stated;
        let names_result = label.ends_with(&[Word::Density, Word::Value, Word::Field]) && raw.stated;
        let role = match raw.kind() {
            Kind::Bare if raw.given || (raw.number.value - std::f64::consts::PI).abs() < 0.002 => {
                return None;
            }
            Kind::Bare
                if label.has(&[Word::Frequency])
                    && raw.number.value >= 300.0
                    && raw.number.value < 7200.0 =>
            {
                return Some((Measure::MHZ, Role::Frequency));
            }
            Kind::Electric if !raw.unit.is_level() && self.is_at_a_range() => Role::FieldStrength,
            Kind::Bare | Kind::Factor if raw.unit != Measure::PERCENT && self.is_gain(raw) => {
                let is_level = raw.unit == Measure::DB || raw.number.value <= 0.0;
                return Some((if is_level { Measure::DBI } else { Measure::NUMERIC }, Role::Gain));
            }
            Kind::Bare => self.bare(raw).or(raw.worked.as_ref().map(|_| Role::Step))?,
            Kind::Frequency if next.has(&[Word::Bandwidth]) => return None,
            Kind::Power if raw.given => Role::Power(Stage::Plain),
            Kind::Power | Kind::Density | Kind::Electric if is_called_a_limit && !raw.unit.is_level() => {
                Role::Limit
            }
            Kind::Power if !raw.stated && Label::of(self.after.first()).has(&[Word::Eirp, Word::Erp]) => {
                next.role(raw.unit)?
            }
            Kind::Power
                if label.says("pmax") && (label.has(&[Word::SarExclusion]) || raw.base() == LOW_POWER_MW) =>
            {
                Role::Limit
            }
            Kind::Density | Kind::Electric if !names_result && FLAT_LIMITS.contains(&raw.base()) => {
                Role::Limit
            }
            Kind::Density
                if names_result && label.says("s") && !label.has(&[Word::Public, Word::Occupational]) =>
            {
                Role::Value
            }
            _ => label.role(raw.unit).or(raw.worked.as_ref().map(|_| Role::Step))?,
        };
        Some((raw.unit, role))
    }

    fn bare(&self, raw: &Mention) -> Option<Role> {
        // A heading's number may follow a line that ends in a colon.
        let is_heading = self.starts_line && self.after.first().is_some_and(Token::is_capital);
        (raw.says_under.is_none() && !is_heading).then_some(())?;
        let (label, is_percent, bound) = (self.label, raw.unit == Measure::PERCENT, self.compared_with());
        let is_decimal = !raw.number.is_whole() && !NUMERIC_THRESHOLDS.contains(&raw.number.value);
        let is_set_out = is_decimal && (raw.stated || label.ends_with(&[Word::Link]));
        let is_of_shares = label.has(&[Word::Ratio, Word::Density]) || bound == Some(1.0);
        match label.role(raw.unit) {
            _ if is_percent && self.next_words().has(&[Word::Duty]) => Some(Role::Duty),
            Some(role @ (Role::Duty | Role::Tolerance)) => {
                Some(role).filter(|_| is_percent || raw.number.value <= 1.0)
            }
            Some(Role::Sum) if is_set_out && is_of_shares => Some(Role::Sum),
            _ if is_decimal && bound.is_some_and(|bound| NUMERIC_THRESHOLDS.contains(&bound)) => {
                Some(Role::Value)
            }
            Some(Role::Ratio)
                if is_set_out && raw.number.value < 100.0 && !label.has(&[Word::Power, Word::Gain]) =>
            {
                Some(Role::Ratio)
            }
            Some(Role::Value)
                if is_decimal && raw.stated && raw.number.value < 100.0 && !label.has(&[Word::Aside]) =>
            {
                Some(Role::Value)
            }
            _ => None,
        }
    }

    /// Whether a distance of metres follows, at which a field was measured.
    fn is_at_a_range(&self) -> bool {
        let next = self.after.iter().take(6).find_map(Token::number);
        next.is_some_and(|next| next.unit == Some(Measure::M) && next.value >= 1.0)
    }

    fn is_gain(&self, raw: &Mention) -> bool {
        let label = self.label;
        label.ends_with(&[Word::Gain])
            || raw.stated && label.says("gain") && !label.has(&[Word::Margin, Word::Loss])
            || raw.kind() == Kind::Bare
                && raw.stated
                && self.twin().is_some_and(|last| last.role == Role::Gain && last.unit.is_level())
    }
}

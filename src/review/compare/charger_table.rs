//! One table of charger readings: its maxima, limits, ratios and verdicts against its own readings.

use super::Comparison;
use crate::assess::ChargerResult;
use crate::review::figure::{Computed, Figure, ONLY_INPUT, ONLY_ORIGINAL, Position, Status};
use crate::review::span::Span;
use crate::review::transcript::{FieldCell, FieldTable, Printed, Verdict};
use crate::rules::survey::{self, Field};
use crate::rules::{ChargerFields, Method, RuleSet};
use crate::tables::{FieldUnit, Merged, Part};
use crate::units::{Band, Ratio, parse};

const MIXED_UNITS: &str = "a field in µT is compared with one in A/m";
/// Labs and limit tables take 1.25 µT for 1 A/m, which is 0.5 % short.
const FLUX_SLACK: f64 = 0.007;

/// What a table is held against.
#[derive(Clone, Copy)]
pub struct Basis<'a> {
    pub rules: &'static RuleSet,
    pub limits: ChargerFields,
    /// The frequencies that were taken, where the report names none.
    pub assumed: Option<Band>,
    /// In a diff, the readings of the input.
    pub ours: Option<&'a ChargerResult>,
}

pub struct TableCheck<'a> {
    audit: &'a Comparison<'a>,
    table: &'a FieldTable,
    basis: Basis<'a>,
    /// The share of a limit up to which this table lets a reading pass.
    allowed: Ratio,
    pub figures: Vec<Figure>,
    pub shares: Vec<Span>,
    /// Of the worse field, as a factor on the power.
    pub margin: Option<Span>,
    pub wrong_limits: usize,
    pub passes: Option<bool>,
}

/// A figure that is no reading, with the readings that it speaks of.
struct Claim<'a> {
    cell: &'a FieldCell,
    readings: Vec<&'a FieldCell>,
}

fn field(unit: FieldUnit) -> Field {
    if unit.is_electric() { Field::Electric } else { Field::Magnetic }
}

fn field_of(cell: &FieldCell) -> Option<Field> {
    cell.entry.unit.map(field)
}

/// What a reading may have been before it was rounded, in V/m or A/m.
fn span(cell: &FieldCell) -> Option<Span> {
    let (number, unit) = (cell.number.as_ref()?, cell.entry.unit?);
    Some(Span::around(number.value, number.half).map(|value| unit.to_base(value)))
}

fn highest<'a>(readings: impl Iterator<Item = &'a FieldCell>) -> Option<&'a FieldCell> {
    readings.reduce(|a, b| if b.strength() > a.strength() { b } else { a })
}

fn says_pass(text: &str) -> Option<bool> {
    let text = text.to_lowercase();
    let has = |words: &[&str]| words.iter().any(|word| text.contains(word));
    let fails = has(&["fail", "exceed", "above", "not ", "non", "required"]) || text == "no";
    (fails || has(&["pass", "compl", "under", "within", "below", "yes", "ok"])).then_some(!fails)
}

fn claims(table: &FieldTable) -> Vec<Claim<'_>> {
    let mut claims: Vec<Claim> = Vec::new();
    for cell in table.cells.iter().filter(|cell| !matches!(cell.entry.part, Part::Reading | Part::Axis)) {
        let (at, own) = (cell.entry.spot, &cell.entry);
        let is_meant = |other: &&FieldCell| {
            let spot = other.entry.spot;
            let is_in_line = match own.is_of_column {
                true => spot.column == at.column && other.entry.table == own.table,
                false => spot.row == at.row,
            };
            is_in_line
                && other.strength().is_some()
                && field_of(cell).is_none_or(|own| Some(own) == field_of(other))
        };
        let readings = table.cells.iter().filter(is_meant).collect();
        let is_start = |earlier: &&mut Claim| match cell.merged {
            Merged::No => false,
            Merged::Left => earlier.cell.entry.spot.row == at.row,
            Merged::Above => earlier.cell.entry.spot.column == at.column,
        };
        match claims.iter_mut().rev().take(64).find(is_start) {
            Some(start) => start.readings.extend::<Vec<_>>(readings),
            None => claims.push(Claim { cell, readings }),
        }
    }
    claims
}

impl Claim<'_> {
    /// Its own unit, or else that of the nearest reading before it.
    fn unit(&self) -> Option<FieldUnit> {
        let before = self.readings.iter().rfind(|reading| reading.entry.spot < self.cell.entry.spot);
        self.cell.entry.unit.or(before.or(self.readings.first())?.entry.unit)
    }
}

fn figure(audit: &Comparison, cell: &FieldCell, quantity: &'static str, status: Status) -> Figure {
    let entry = &cell.entry;
    let name = [&*entry.mode, if entry.is_of_column { "" } else { &entry.position }];
    let name = name.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ");
    Figure {
        mode: Some(name).filter(|name| !name.is_empty()),
        method: Some(Method::Charger.id().to_owned()),
        printed: Some(cell.number.as_ref().map_or(&entry.text, |number| &number.text).clone()),
        unit: entry.unit.map_or("", FieldUnit::symbol).to_owned(),
        position: Position::new(audit.transcript.document, cell.spot),
        ..Figure::new(quantity, status)
    }
}

impl<'a> TableCheck<'a> {
    pub fn run(audit: &'a Comparison<'a>, table: &'a FieldTable, basis: Basis<'a>) -> Self {
        let claims = claims(table);
        let has = |wanted: fn(Part) -> bool| claims.iter().any(|claim| wanted(claim.cell.entry.part));
        let has_share = has(|part| matches!(part, Part::ShareOfLimit { .. }));
        let mut check = Self {
            audit,
            table,
            basis,
            allowed: if has_share { basis.limits.allowed() } else { Ratio::ONE },
            figures: Vec::new(),
            shares: Vec::new(),
            margin: None,
            wrong_limits: 0,
            passes: None,
        };
        // A table of ours without limits lists readings that do not count.
        let is_judged = !audit.is_ours() || has(|part| part == Part::Limit);
        check.readings(is_judged && !has(|part| part == Part::Highest));
        claims.iter().for_each(|claim| check.claim(claim));
        if is_judged {
            let all: Vec<&FieldCell> = check.all_readings().collect();
            check.passes = check.all_pass(&all);
            check.shares = Field::BOTH.into_iter().filter_map(|field| check.ratio(&all, field)).collect();
            let worse = check.shares.iter().max_by(|a, b| a.mid.total_cmp(&b.mid));
            check.margin = worse.map(|share| share.scaled(check.allowed.inverse().get()).powf(-2.0));
            check.shares.extend(check.shares.clone().into_iter().map(|share| share.powf(2.0)));
        }
        check
    }

    /// The highest reading of each field, as results that could not be checked.
    pub fn unread(audit: &Comparison, table: &FieldTable, why: &str) -> Vec<Figure> {
        let of = |field| {
            highest(
                table.cells.iter().filter(|cell| cell.strength().is_some() && field_of(cell) == Some(field)),
            )
        };
        let unread =
            |cell| Figure { cause: Some(why.to_owned()), ..figure(audit, cell, "value", Status::Unread) };
        Field::BOTH.into_iter().filter_map(of).map(unread).collect()
    }

    fn all_readings(&self) -> impl Iterator<Item = &'a FieldCell> + use<'a> {
        self.table.cells.iter().filter(|cell| cell.strength().is_some())
    }

    fn accepts(&self, right: Span, printed: &Printed, unit: Option<FieldUnit>) -> bool {
        let (slack, cut_off) = match (self.audit.is_ours(), unit) {
            (true, _) => (1e-7, 1.0),
            (false, Some(FieldUnit::Microtesla)) => (FLUX_SLACK, 2.0),
            (false, _) => (0.0006, 2.0),
        };
        // 1 never stands for 1.63.
        let half =
            if printed.is_whole() { printed.half.min(0.12 * printed.value.abs()) } else { printed.half };
        right
            .widened(slack)
            .meets(Span { high: printed.value + cut_off * half, ..Span::around(printed.value, half) })
    }

    fn add(&mut self, figure: Figure) -> &mut Figure {
        let assumed = self.basis.assumed.map(|band| ("frequency".to_owned(), format!("{band} MHz").into()));
        let at = self.figures.len();
        let rules = Some(self.basis.rules.id.to_owned());
        self.figures.push(Figure { rules, assumed: assumed.into_iter().collect(), ..figure });
        &mut self.figures[at]
    }

    fn leave(&mut self, cell: &FieldCell, quantity: &'static str, why: &str) {
        self.add(figure(self.audit, cell, quantity, Status::Unread)).cause = Some(why.to_owned());
    }

    /// `right` is in `unit`, or is a plain number.
    fn judge(
        &mut self,
        cell: &FieldCell,
        quantity: &'static str,
        right: Span,
        unit: Option<FieldUnit>,
    ) -> &mut Figure {
        let holds = cell.number.as_ref().is_some_and(|printed| self.accepts(right, printed, unit));
        self.add(Figure {
            computed: Some(Computed::Number(right.mid)),
            unit: unit.map_or("", FieldUnit::symbol).to_owned(),
            ..figure(self.audit, cell, quantity, if holds { Status::Match } else { Status::Differs })
        })
    }

    fn judge_field(
        &mut self,
        cell: &FieldCell,
        quantity: &'static str,
        base: Span,
        unit: FieldUnit,
    ) -> &mut Figure {
        self.judge(cell, quantity, base.scaled(1.0 / unit.to_base(1.0)), Some(unit))
    }

    /// The input's reading that is nearest to `cell`, of those of its field, side and distance.
    fn in_input(ours: &ChargerResult, cell: &FieldCell) -> Option<f64> {
        let (entry, strength) = (&cell.entry, cell.strength()?);
        let distance = entry.distance.as_ref().and_then(|(text, _)| parse::distance(text).ok());
        let is_named = survey::Position::NAMES.contains(&&*entry.position);
        let fitting = ours.readings.iter().filter(|reading| {
            (!is_named || reading.position.name() == entry.position)
                && distance.is_none_or(|at| (at.cm() - reading.distance_cm.cm()).abs() < 1e-6)
        });
        let values = fitting.filter_map(|reading| match field_of(cell)? {
            Field::Electric => Some(reading.e_v_m?.v_m()),
            Field::Magnetic => Some(reading.h_a_m?.a_m()),
        });
        values.min_by(|a, b| (a - strength).abs().total_cmp(&(b - strength).abs()))
    }

    /// Readings are inputs. With `highest_is_result`, no cell repeats the one that is held against the limit.
    fn readings(&mut self, highest_is_result: bool) {
        let tops = Field::BOTH
            .map(|field| highest(self.all_readings().filter(|cell| field_of(cell) == Some(field))));
        let cells = &self.table.cells;
        for (at, cell) in cells.iter().enumerate().filter(|(_, cell)| cell.entry.part == Part::Reading) {
            let Some((own, unit)) = span(cell).zip(cell.entry.unit) else {
                self.leave(cell, "reading", "it is no number, or its unit was not understood");
                continue;
            };
            let is_result = highest_is_result && tops.iter().flatten().any(|top| std::ptr::eq(*top, cell));
            let quantity = if is_result { "value" } else { "reading" };
            // A probe gives one of the two, and the later column is the lab's conversion.
            let converted = cells[at.saturating_sub(2)..at].iter().rfind(|other| {
                other.strength().is_some()
                    && (other.entry.spot.row, &other.entry.position)
                        == (cell.entry.spot.row, &cell.entry.position)
                    && field_of(other) == field_of(cell)
                    && other.entry.unit != cell.entry.unit
            });
            match (self.basis.ours.map(|ours| Self::in_input(ours, cell)), converted.and_then(span)) {
                (Some(Some(input)), _) => _ = self.judge_field(cell, quantity, Span::exact(input), unit),
                (Some(None), _) => self.leave(cell, quantity, ONLY_ORIGINAL),
                (None, Some(other)) => {
                    let slack = if self.audit.is_ours() { 0.0 } else { FLUX_SLACK };
                    let figure = self.judge_field(cell, quantity, other.widened(slack), unit);
                    figure.cause = (figure.status == Status::Differs).then(|| "1 A/m is 1.257 µT".to_owned());
                }
                (None, None) if is_result => _ = self.judge_field(cell, quantity, own, unit),
                (None, None) => {}
            }
        }
    }

    /// The highest of `readings` for `field`. In a diff with a report of ours, that of the input.
    fn top(&self, readings: &[&FieldCell], field: Field) -> Option<Span> {
        let own = span(highest(readings.iter().copied().filter(|cell| field_of(cell) == Some(field)))?)?;
        let of_input =
            self.basis.ours.filter(|_| self.audit.is_ours()).and_then(|ours| ours.applied.highest(field));
        Some(of_input.map_or(own, |amount| Span::exact(amount.number)))
    }

    fn ratio(&self, readings: &[&FieldCell], field: Field) -> Option<Span> {
        Some(self.top(readings, field)?.scaled(1.0 / self.basis.limits.limit(field).number))
    }

    fn all_pass(&self, readings: &[&FieldCell]) -> Option<bool> {
        // Where H is given as well, a rounded flux density has nothing to add.
        let has_h = readings.iter().any(|cell| cell.entry.unit == Some(FieldUnit::AmperePerM));
        let is_repeat = |cell: &&FieldCell| {
            has_h && self.audit.is_ours() && cell.entry.unit == Some(FieldUnit::Microtesla)
        };
        let readings: Vec<&FieldCell> = readings.iter().copied().filter(|cell| !is_repeat(cell)).collect();
        let ratios = Field::BOTH.into_iter().filter_map(|field| self.ratio(&readings, field));
        let worst = Ratio::new(ratios.map(|ratio| ratio.mid).reduce(f64::max)?) / self.allowed;
        Some(if self.allowed < Ratio::ONE { worst.under_limit() } else { worst.within_limit() })
    }

    fn limit(&mut self, claim: &Claim, unit: FieldUnit, share: Ratio) {
        // The limit belongs in the unit of the readings that it stands beside.
        let units = || {
            claim.readings.iter().filter_map(|cell| cell.entry.unit).filter(|own| field(*own) == field(unit))
        };
        let is_mixed = units().next().is_some() && units().all(|own| own != unit);
        let right_unit = units().next().filter(|_| is_mixed).unwrap_or(unit);
        // No table may allow more than its rule does.
        let allowed = self.basis.limits.allowed();
        let share = if share < Ratio::ONE { share.min(allowed) } else { share };
        let whole = self.basis.limits.limit(field(unit)).number;
        let right = Span::exact(whole * share.get());
        let printed = claim.cell.number.as_ref();
        let is_as = |number: f64| {
            printed.is_some_and(|printed| {
                self.accepts(Span::exact(number), printed, Some(FieldUnit::Microtesla))
            })
        };
        let in_other_unit =
            [right.mid, right.mid / FieldUnit::Microtesla.to_base(1.0)].into_iter().any(is_as);
        let cause = match () {
            () if !unit.is_electric() && in_other_unit => MIXED_UNITS.to_owned(),
            () if share < Ratio::ONE => format!("it is not {} % of the limit", share.percent()),
            () => "it is not the limit for this frequency".to_owned(),
        };
        let top = self.top(&claim.readings, field(unit)).map(|top| top.mid / right_unit.to_base(1.0));
        let figure = self.judge_field(claim.cell, "limit", right, right_unit);
        if figure.status == Status::Differs {
            let right = right.mid / right_unit.to_base(1.0);
            figure.cause = Some(cause);
            figure.verdict_changes =
                top.zip(printed).map(|(top, printed)| (top <= printed.value) != (top <= right));
            self.wrong_limits += usize::from(unit.is_electric() || !in_other_unit);
        }
    }

    fn share(&mut self, claim: &Claim, unit: FieldUnit, in_percent: bool) {
        let in_percent = in_percent || claim.cell.entry.text.contains('%');
        let scale = |ratio: Span| ratio.scaled(if in_percent { 100.0 } else { 1.0 });
        let Some(own) = self.ratio(&claim.readings, field(unit)) else {
            return self.leave(claim.cell, "ratio", super::account::NO_TERMS);
        };
        // A lab may square it, as for a sum, or give one ratio for the worse field.
        let worse = Field::BOTH.into_iter().filter_map(|field| self.ratio(&claim.readings, field));
        let worse = worse.fold(own, |a, b| if b.mid > a.mid { b } else { a });
        let others = [worse, own.powf(2.0), worse.powf(2.0), own.scaled(self.allowed.inverse().get())];
        let fits = |ratio: &Span| {
            claim.cell.number.as_ref().is_some_and(|printed| self.accepts(scale(*ratio), printed, Some(unit)))
        };
        let right =
            others.into_iter().filter(|_| !self.audit.is_ours() && !fits(&own)).find(fits).unwrap_or(own);
        let is_mixed = !unit.is_electric() && fits(&own.scaled(1.0 / FieldUnit::Microtesla.to_base(1.0)));
        let slack = if unit == FieldUnit::Microtesla && !self.audit.is_ours() { FLUX_SLACK } else { 0.0 };
        let figure = self.judge(claim.cell, "ratio", scale(right).widened(slack), None);
        figure.unit = if in_percent { "%" } else { "" }.to_owned();
        figure.cause = (is_mixed && figure.status == Status::Differs).then(|| MIXED_UNITS.to_owned());
    }

    /// Labs give the room that is left in several ways, so one that fits none is not called wrong.
    fn margin(&mut self, claim: &Claim, unit: FieldUnit) {
        let limit = self.basis.limits.limit(field(unit)).number;
        let margins = self.top(&claim.readings, field(unit)).into_iter().flat_map(|top| {
            [limit, limit * self.allowed.get()].into_iter().flat_map(move |bound| {
                let left = top.map(|top| (bound - top) / unit.to_base(1.0));
                [left, left.scaled(-1.0), top.map(|top| Ratio::new(bound / top).squared().decibels().db())]
            })
        });
        let fits = |margin: &Span| {
            claim.cell.number.as_ref().is_some_and(|printed| self.accepts(*margin, printed, Some(unit)))
        };
        match margins.collect::<Vec<_>>().into_iter().find(fits) {
            Some(margin) => _ = self.judge(claim.cell, "margin", margin, Some(unit)),
            None => self.leave(claim.cell, "margin", "it is not clear what it is measured from"),
        }
    }

    fn verdict(&mut self, claim: &Claim) {
        let (cell, text) = (claim.cell, &claim.cell.entry.text);
        let Some((said, passes)) = says_pass(text).zip(self.all_pass(&claim.readings)) else {
            return self.leave(cell, "verdict", "its words or its readings were not understood");
        };
        let judged =
            self.audit.verdict(&Verdict { passes: said, text: text.clone(), spot: cell.spot }, passes);
        let named = figure(self.audit, cell, "verdict", judged.status);
        self.add(Figure { mode: named.mode, method: named.method, ..judged });
    }

    fn claim(&mut self, claim: &Claim) {
        let cell = claim.cell;
        match (cell.entry.part, claim.unit().filter(|_| cell.number.is_some())) {
            (Part::Verdict, _) => self.verdict(claim),
            (Part::Highest, Some(unit)) => match self.top(&claim.readings, field(unit)) {
                Some(top) => _ = self.judge_field(cell, "value", top, unit),
                None => self.leave(cell, "value", super::account::NO_TERMS),
            },
            (Part::Limit, Some(unit)) => self.limit(claim, unit, Ratio::ONE),
            (Part::ShareOfLimit { percent }, Some(unit)) => {
                self.limit(claim, unit, Ratio::new(percent / 100.0))
            }
            (Part::Ratio { in_percent }, Some(unit)) => self.share(claim, unit, in_percent),
            (Part::Margin, Some(unit)) => self.margin(claim, unit),
            _ if cell.number.is_some() => self.leave(cell, "other", "its column was not understood"),
            _ => {}
        }
    }

    /// The input's highest reading of each field that `tables` have no figure as high as.
    pub fn only_in_input(ours: &ChargerResult, tables: &[&FieldTable]) -> Vec<Figure> {
        let readings =
            || tables.iter().flat_map(|table| &table.cells).filter(|cell| cell.strength().is_some());
        let lacking = |field: Field| {
            let top = ours.applied.highest(field)?;
            let mut own = readings().filter(|cell| field_of(cell) == Some(field)).filter_map(span);
            (!own.any(|span| span.high * (1.0 + FLUX_SLACK) >= top.number)).then(|| Figure {
                computed: Some(Computed::Number(top.number)),
                unit: top.unit.key().to_owned(),
                cause: Some(ONLY_INPUT.to_owned()),
                ..Figure::new("value", Status::Unread)
            })
        };
        Field::BOTH.into_iter().filter_map(lacking).collect()
    }
}

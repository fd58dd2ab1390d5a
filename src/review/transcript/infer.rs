//! Columns found from the arithmetic between their numbers, where the headings are beyond reading.

use super::cell::Cell;
use super::column::Column;
use super::measure::Measure;
use super::row::Entry;
use super::scan::Scan;
use super::source::Reading;
use crate::review::span::Span;
use crate::tables::{Word, Words};
use crate::units::{Distance, Power};

/// How far before a result its inputs are sought.
const REACH: usize = 20;
const MOST_RESULTS: usize = 2000;

type Named<'a> = (Column, &'a Cell);

fn value(cell: &Cell) -> f64 {
    cell.number.as_ref().map_or(f64::NAN, |number| number.value)
}

/// Each cell in each of `units`, nearest the result first, where its value in the base unit is plausible.
fn readings<'a>(
    cells: &[&'a Cell],
    units: &[Measure],
    plausible: std::ops::RangeInclusive<f64>,
) -> Vec<(&'a Cell, Measure, f64)> {
    let all = cells
        .iter()
        .rev()
        .flat_map(|&cell| units.iter().map(move |&unit| (cell, unit, unit.to_base(value(cell)))));
    all.filter(|(cell, _, base)| plausible.contains(base) && cell.tolerance.is_none()).collect()
}

fn are_different(cells: &[&Cell]) -> bool {
    (1..cells.len()).all(|at| !cells[..at].iter().any(|&other| std::ptr::eq(other, cells[at])))
}

fn exclusion<'a>(inputs: &[&'a Cell], result: Span) -> Option<Vec<Named<'a>>> {
    let frequencies = readings(inputs, &[Measure::MHZ, Measure::GHZ], 300.0..=6000.0);
    let precise = |cell: &Cell| cell.number.as_ref().is_some_and(|number| number.digits() >= 3);
    for (distance, _, cm) in readings(inputs, &[Measure::MM], 0.5..=5.0)
        .into_iter()
        .filter(|(cell, ..)| value(cell).fract() == 0.0)
    {
        for (power, power_unit, mw) in readings(inputs, &[Measure::MW, Measure::DBM], 1e-6..=1e3) {
            let holds = |&&(cell, _, mhz): &&(&Cell, Measure, f64)| {
                precise(cell)
                    && are_different(&[distance, power, cell])
                    && result.meets(Span::exact(mw / (10.0 * cm) * libm::sqrt(mhz / 1e3)).widened(3e-4))
            };
            if let Some(&(frequency, unit, _)) = frequencies.iter().find(holds) {
                return Some(vec![
                    (Column::named("frequency", unit), frequency),
                    (Column::named("power", power_unit), power),
                    (Column::named("distance", Measure::MM), distance),
                ]);
            }
        }
    }
    None
}

/// The far-field density at 20 cm. A gain must enter if the words around the table name one.
fn density<'a>(inputs: &[&'a Cell], result: Span, words: Words) -> Option<Vec<Named<'a>>> {
    let holds = |eirp: f64| {
        result.meets(
            Span::exact(Power::from_mw(eirp).density_at(Distance::from_cm(20.0)).mw_cm2()).widened(6e-4),
        )
    };
    let inputs: Vec<&Cell> = inputs
        .iter()
        .copied()
        .filter(|cell| value(cell) != 20.0 || inputs.iter().filter(|cell| value(cell) == 20.0).count() > 1)
        .collect();
    let gains = readings(&inputs, &[Measure::DBI, Measure::NUMERIC], 0.05..=1000.0);
    readings(&inputs, &[Measure::MW, Measure::DBM], 1e-6..=1e5).into_iter().find_map(|(power, unit, mw)| {
        let with_gain =
            gains.iter().find(|(gain, _, factor)| are_different(&[power, gain]) && holds(mw * factor));
        match with_gain {
            Some(&(gain, gain_unit, _)) => {
                Some(vec![(Column::named("power", unit), power), (Column::named("gain", gain_unit), gain)])
            }
            None if holds(mw) && words.has(Word::Eirp) => Some(vec![(Column::named("eirp", unit), power)]),
            None => None,
        }
    })
}

/// A result is sought where a number is followed by a limit. One that nothing explains is left unread.
pub fn by_arithmetic(runs: &[&[Cell]], words: Words, scan: &mut Scan) -> Reading {
    let cells: Vec<&Cell> = runs.iter().copied().flatten().collect();
    let (mut records, mut row_start) = (Vec::new(), 0);
    for at in 1..cells.len().saturating_sub(1).min(MOST_RESULTS) {
        let Some(number) =
            cells[at].number.as_ref().filter(|number| !number.is_whole() && number.value > 0.0)
        else {
            continue;
        };
        let (result, limit) = (Span::around(number.value, number.half), value(cells[at + 1]));
        let (unit, inputs) = match limit {
            3.0 | 7.5 if number.value.fract() != 0.0 => {
                let own = exclusion(&cells[row_start.clamp(at.saturating_sub(REACH), at)..at], result);
                (
                    Measure::BARE,
                    own.or_else(|| {
                        exclusion(&cells[at.saturating_sub(REACH)..at], result)
                            .filter(|_| number.digits() > 2)
                    }),
                )
            }
            0.2..=1.0 if words.has(Word::Density) && number.value < limit => (
                Measure::MW_CM2,
                density(&cells[row_start.clamp(at.saturating_sub(REACH / 2), at)..at], result, words)
                    .filter(|_| number.digits() > 1),
            ),
            _ => continue,
        };
        if inputs.is_some()
            || limit.fract() == 0.0 && cells.get(at + 2).is_none_or(|next| ![1.0, 3.0].contains(&value(next)))
        {
            let mut named = inputs.unwrap_or_default();
            named.push((Column::named("result", unit), cells[at]));
            named.push((Column::named("limit", unit), cells[at + 1]));
            records.push(scan.row(
                String::new(),
                &Entry::all(named.iter().map(|(column, cell)| (column, *cell))),
                &[],
            ));
            row_start = at + 2;
        }
    }
    Reading::new(records, false)
}

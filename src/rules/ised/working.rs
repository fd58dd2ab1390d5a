//! The steps, margins, provenance and printed tables of RSS-102's exemptions.

use super::{
    CONTROLLED_FACTOR, ESTIMATED_SAR, Edition, FACTORS, INTERPOLATION, IPD_BAND, IPD_SHARE, IPD_THRESHOLD,
    LIMB_FACTOR, SAR_AT_THRESHOLD, Segment, Tabulated, eirp_threshold, estimated_sar, mpe, near_body_power,
    read_column, tabulated,
};
use crate::rules::comparison::shown;
use crate::rules::ised_tables::{COLUMNS_MM, EIRP_THRESHOLDS, ROWS_MHZ};
use crate::rules::table::{Limits, PrintedTable};
use crate::rules::{Basis, Case, Comparison, IsedDistance, MOBILE_DISTANCE, Outcome, Remark, Term, Trace};
use crate::units::print::exact;
use crate::units::{Amount, Distance, Power, Ratio, Unit};

impl Segment {
    fn written(self, x: f64) -> String {
        let [x, x1, x2] = [x, self.from.0, self.to.0].map(exact);
        let (y1, y2) = (shown(self.from.1), shown(self.to.1));
        format!("{y1} + ({x} - {x1}) × ({y2} - {y1}) / ({x2} - {x1})")
    }
}

pub fn sar_exemption(edition: &Edition, case: &Case, trace: &mut Trace) -> Outcome {
    let power = near_body_power(case)?;
    trace.higher_power(power, case.conducted, "EIRP", case.eirp);
    let comparison = if case.frequency > IPD_BAND.low {
        trace.step("Threshold", IPD_THRESHOLD, || ("P_th", exact(IPD_THRESHOLD.mw())));
        Comparison {
            variant: "ipd",
            term: Some(Term::new(power * IPD_SHARE, IPD_THRESHOLD, Basis::Threshold)),
            unconfirmed: edition.ipd_source.into_iter().collect(),
            ..Comparison::of_power(power, IPD_THRESHOLD)
        }
    } else {
        table_exemption(edition, case, power, trace)
    };
    let threshold = Some(Power::from_mw(comparison.limit.number));
    let term = comparison.term.filter(|_| comparison.passes());
    Ok(Comparison { max_conducted: threshold, max_eirp: threshold, term, ..comparison })
}

fn table_steps(case: &Case, found: &Tabulated, trace: &mut Trace) {
    let &Tabulated { cell, between_rows, between_columns, value, factor, threshold } = found;
    trace.step("Table value", Power::from_mw(cell), || match between_rows {
        Some(segment) => {
            ("P_1 + (f - f_1) × (P_2 - P_1) / (f_2 - f_1)", segment.written(case.frequency.mhz()))
        }
        None => ("P_table", shown(cell)),
    });
    if let Some(segment) = between_columns {
        trace.step("Between columns", Power::from_mw(value), || {
            ("P_1 + (d - d_1) × (P_2 - P_1) / (d_2 - d_1)", segment.written(case.distance.mm()))
        });
    }
    if factor > 1.0 {
        trace.step("Threshold", threshold, || {
            (format!("P_th = {factor} × P_table"), format!("{factor} × {}", shown(value)))
        });
    }
}

/// The least distance at which the table reaches `needed` mW.
fn least_distance(edition: &Edition, case: &Case, needed: f64) -> Option<Distance> {
    let point =
        |column: usize| (read_column(edition.grid, column, case.frequency.mhz()).0, COLUMNS_MM[column]);
    let column = (0..COLUMNS_MM.len()).find(|&column| Ratio::new(needed / point(column).0).within_limit())?;
    Some(Distance::from_mm(match case.conditions.options.ised_distance {
        IsedDistance::Interpolate if column > 0 => {
            Segment { from: point(column - 1), to: point(column) }.at(needed)
        }
        _ => COLUMNS_MM[column],
    }))
}

fn table_exemption(edition: &Edition, case: &Case, power: Power, trace: &mut Trace) -> Comparison {
    let found = tabulated(edition.grid, case);
    table_steps(case, &found, trace);
    let interpolated = found.between_rows.is_some() || found.between_columns.is_some();
    let sources = [
        edition.grid_source,
        interpolated.then_some(&INTERPOLATION),
        (found.factor > 1.0).then_some(&FACTORS),
    ];
    let is_extended = case.frequency.mhz() > ROWS_MHZ[ROWS_MHZ.len() - 1];
    Comparison {
        variant: "table",
        min_distance: least_distance(edition, case, power.mw() / found.factor),
        term: Some(estimated_sar(case, power / found.threshold).resting_on(Some(&ESTIMATED_SAR))),
        unconfirmed: sources.into_iter().flatten().collect(),
        remarks: is_extended.then_some(Remark::TableExtended).into_iter().collect(),
        ..Comparison::of_power(power, found.threshold)
    }
}

pub fn eirp_exemption(edition: &Edition, case: &Case, trace: &mut Trace) -> Outcome {
    let (threshold, law) = eirp_threshold(case)?;
    // No sum is given for this exemption, so co-located radios add their power densities.
    let density = mpe(edition, case, &mut Trace::off())?;
    trace.step("Threshold", Amount::new(threshold.watts(), Unit::Watt), || {
        law.working("EIRP_th", case.frequency)
    });
    let comparison = Comparison::of_power(case.eirp()?, threshold);
    Ok(Comparison {
        max_eirp: Some(threshold),
        min_distance: comparison.passes().then_some(MOBILE_DISTANCE),
        valid_from: MOBILE_DISTANCE,
        term: density.term.map(|term| term.resting_on(edition.levels_source)),
        ..comparison
    })
}

pub fn sar_exemption_limits(edition: &Edition) -> Limits {
    let bound = |first: bool, last: bool| {
        if first {
            "≤ "
        } else if last {
            "≥ "
        } else {
            ""
        }
    };
    let columns = COLUMNS_MM.iter().enumerate().map(|(n, mm)| format!("{}{mm} mm", bound(n == 0, n == 9)));
    let rows = edition.grid.iter().zip(ROWS_MHZ).enumerate().map(|(n, (cells, mhz))| {
        [format!("{}{mhz}", bound(n == 0, false))]
            .into_iter()
            .chain(cells.iter().map(u16::to_string))
            .collect()
    });
    let mut table = PrintedTable::new(edition.grid_title, &["Frequency (MHz)"], rows.collect(), "");
    table.headings.extend(columns);
    Limits::table(table).with(&[
        ("limb_factor", LIMB_FACTOR),
        ("controlled_factor", CONTROLLED_FACTOR),
        ("sar_at_threshold", SAR_AT_THRESHOLD.get()),
        ("ipd_threshold_mw", IPD_THRESHOLD.mw()),
        ("ipd_share", IPD_SHARE.get()),
    ])
}

pub fn eirp_exemption_limits() -> Limits {
    let rows = EIRP_THRESHOLDS.iter().enumerate().map(|(n, (from, law))| {
        let range = match EIRP_THRESHOLDS.get(n + 1) {
            Some((to, _)) if n == 0 => format!("f < {to}"),
            Some((to, _)) => format!("{from} ≤ f < {to}"),
            None => format!("f ≥ {from}"),
        };
        vec![range, law.written("f")]
    });
    Limits::table(PrintedTable::new(
        "RSS-102: exemption limits beyond 20 cm",
        &["Frequency range (MHz)", "Threshold e.i.r.p. (W)"],
        rows.collect(),
        "f is the frequency in MHz.",
    ))
}

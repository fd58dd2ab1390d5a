//! Limits that vary with frequency. One table serves the calculation and the printed page.

use crate::units::print::exact;
use crate::units::{Band, Density, ElectricField, Frequency, MagneticField, Unit};
use serde::Serialize;
use std::collections::BTreeMap;

/// One cell of a limit table, as a function of f in MHz.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Law {
    /// The table sets no limit here.
    Blank,
    Fixed(f64),
    /// c / f^n
    Over(f64, f64),
    /// c · f^n
    Times(f64, f64),
    /// f / c
    FrequencyOver(f64),
    /// √f / c
    RootOver(f64),
}

impl Law {
    pub fn at(self, frequency: Frequency) -> Option<f64> {
        let f = frequency.mhz();
        match self {
            Self::Blank => None,
            Self::Fixed(c) => Some(c),
            Self::Over(c, n) => Some(c / libm::pow(f, n)),
            Self::Times(c, n) => Some(c * libm::pow(f, n)),
            Self::FrequencyOver(c) => Some(f / c),
            Self::RootOver(c) => Some(libm::sqrt(f) / c),
        }
    }

    /// The lowest of several cells, with its law.
    pub fn lowest(laws: impl Iterator<Item = Self>, frequency: Frequency) -> Option<(f64, Self)> {
        laws.filter_map(|law| Some((law.at(frequency)?, law))).min_by(|a, b| a.0.total_cmp(&b.0))
    }

    /// The cell with `f` written for the frequency.
    pub fn written(self, f: &str) -> String {
        let raised = |n: f64| if n == 1.0 { f.to_owned() } else { format!("{f}^{}", exact(n)) };
        match self {
            Self::Blank => String::new(),
            Self::Fixed(c) => exact(c),
            Self::Over(c, n) => format!("{}/{}", exact(c), raised(n)),
            Self::Times(c, n) => format!("{} × {}", exact(c), raised(n)),
            Self::FrequencyOver(c) => format!("{f}/{}", exact(c)),
            Self::RootOver(c) => format!("√{f}/{}", exact(c)),
        }
    }

    /// The formula `symbol = …`, and the same with the frequency put in.
    pub fn working(self, symbol: &str, frequency: Frequency) -> (String, String) {
        match self {
            Self::Fixed(c) => (symbol.to_owned(), exact(c)),
            _ => (format!("{symbol} = {}", self.written("f")), self.written(&exact(frequency.mhz()))),
        }
    }
}

/// Which row owns a frequency that two rows share.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Edges {
    /// The text is silent, so the stricter row does.
    Stricter,
    RowBelow,
    RowAbove,
}

/// A range in MHz with its limits on E, H and S.
#[derive(Debug, Clone, Copy)]
pub struct FieldRow(pub f64, pub f64, pub Law, pub Law, pub Law);

/// Reference levels for one population. Where rows overlap, all of them apply.
#[derive(Debug)]
pub struct FieldTable {
    pub title: &'static str,
    pub density_unit: Unit,
    /// The magnetic column is B in µT, not H in A/m.
    pub flux_density: bool,
    pub edges: Edges,
    pub averaging: &'static str,
    pub rows: &'static [FieldRow],
}

impl FieldTable {
    pub fn band(&self) -> Band {
        let ends = || self.rows.iter().flat_map(|row| [row.0, row.1]);
        Band::mhz(ends().fold(f64::MAX, f64::min), ends().fold(0.0, f64::max))
    }

    pub fn breaks(&self) -> Vec<Frequency> {
        self.rows.iter().flat_map(|row| [row.0, row.1]).map(Frequency::from_mhz).collect()
    }

    fn strictest(&self, frequency: Frequency, column: fn(&FieldRow) -> Law) -> Option<(f64, Law)> {
        let f = frequency.mhz();
        let covers = |row: &&FieldRow| {
            let given_away = match self.edges {
                Edges::Stricter => false,
                Edges::RowBelow => f == row.0 && frequency > self.band().low,
                Edges::RowAbove => f == row.1 && frequency < self.band().high,
            };
            row.0 <= f && f <= row.1 && !given_away
        };
        Law::lowest(self.rows.iter().filter(covers).map(column), frequency)
    }

    pub fn electric(&self, frequency: Frequency) -> Option<(ElectricField, Law)> {
        self.strictest(frequency, |row| row.2).map(|(limit, law)| (ElectricField::from_v_m(limit), law))
    }

    pub fn magnetic(&self, frequency: Frequency) -> Option<MagneticField> {
        let unit = if self.flux_density { MagneticField::from_microtesla } else { MagneticField::from_a_m };
        self.strictest(frequency, |row| row.3).map(|(limit, _)| unit(limit))
    }

    /// The formula of the limit on H, and the same with the frequency put in.
    pub fn magnetic_working(&self, frequency: Frequency) -> Option<(String, String)> {
        let (_, law) = self.strictest(frequency, |row| row.3)?;
        if !self.flux_density {
            return Some(law.working("H_limit", frequency));
        }
        let flux = |f: &str| format!("({}) / (0.4 × π)", law.written(f));
        Some((format!("H_limit = {}", flux("f")), flux(&exact(frequency.mhz()))))
    }

    pub fn density(&self, frequency: Frequency) -> Option<(Density, Law)> {
        let unit = if self.density_unit == Unit::MilliwattPerCm2 {
            Density::from_mw_cm2
        } else {
            Density::from_w_m2
        };
        self.strictest(frequency, |row| row.4).map(|(limit, law)| (unit(limit), law))
    }

    pub fn printed(&self) -> PrintedTable {
        let magnetic = if self.flux_density { "Flux density B (µT)" } else { "Magnetic field H (A/m)" };
        let density = format!("Power density S ({})", self.density_unit.symbol());
        let cell = |law: Law| if law == Law::Blank { "–".to_owned() } else { law.written("f") };
        let row =
            |row: &FieldRow| vec![Band::mhz(row.0, row.1).to_string(), cell(row.2), cell(row.3), cell(row.4)];
        let headings = ["Frequency range (MHz)", "Electric field E (V/m)", magnetic, &density];
        let note = format!("f is the frequency in MHz. Averaging time: {}.", self.averaging);
        PrintedTable::new(self.title, &headings, self.rows.iter().map(row).collect(), &note)
    }

    /// The rows that reach into `band`, without the power density.
    pub fn printed_fields(&self, band: Band) -> PrintedTable {
        let mut table = self.printed();
        let mut rows = self.rows.iter();
        table.rows.retain(|_| rows.next().is_some_and(|row| row.0 < band.high.mhz()));
        table.rows.iter_mut().chain([&mut table.headings]).for_each(|cells| cells.truncate(3));
        let sentences = table.note.split_inclusive(". ").filter(|sentence| !sentence.contains(" S "));
        table.note = sentences.collect::<String>().trim_end().to_owned();
        table
    }
}

/// A limit table as a report prints it.
#[derive(Debug, Clone, Serialize)]
pub struct PrintedTable {
    pub title: String,
    pub headings: Vec<String>,
    pub rows: Vec<Vec<String>>,
    pub note: String,
}

impl PrintedTable {
    pub fn new(title: &str, headings: &[&str], rows: Vec<Vec<String>>, note: &str) -> Self {
        let headings = headings.iter().map(|&heading| heading.to_owned()).collect();
        Self { title: title.to_owned(), headings, rows, note: note.to_owned() }
    }
}

/// What a report prints of a method's limits, so that no template holds one.
#[derive(Debug, Clone, Default, Serialize)]
pub struct Limits {
    pub tables: Vec<PrintedTable>,
    pub constants: BTreeMap<&'static str, String>,
}

impl Limits {
    pub(super) fn table(table: PrintedTable) -> Self {
        Self { tables: vec![table], ..Self::default() }
    }

    pub(super) fn noting(mut self, name: &'static str, text: &str) -> Self {
        self.constants.insert(name, text.to_owned());
        self
    }

    pub(super) fn with(mut self, constants: &[(&'static str, f64)]) -> Self {
        self.constants.extend(constants.iter().map(|&(name, value)| (name, exact(value))));
        self
    }
}

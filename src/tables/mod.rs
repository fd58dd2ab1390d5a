//! A grid of cells to records of named quantities. It says what each figure is, and judges none.
//!
//! `layout` finds the tables in a grid, `header` names their columns, and `records` turns their rows into
//! figures. Every word that any of them knows is in `vocabulary`.

mod cell;
mod figures;
mod header;
mod heading;
mod layout;
mod mention;
pub mod readings;
mod readings_kinds;
mod readings_words;
mod records;
mod role;
mod rows;
mod vocabulary;
mod words;

pub use cell::{Cell, Dimension, Grid, Merged, Spot, without_mark};
pub use header::Column;
pub use heading::{Chain, Heading};
pub use mention::{Mention, mentions};
pub use readings_kinds::{FieldUnit, Part};
pub use records::{Figure, Origin, Record};
pub use role::Naming;
pub use role::{Level, Role, Stage};
pub use vocabulary::Word;
pub use words::{Words, respelt};

/// One table of a grid.
#[derive(Debug, Clone)]
pub struct Table {
    /// The line nearest above it.
    pub title: Option<String>,
    /// Its quantities run down the first column, and `columns` are its rows.
    pub is_transposed: bool,
    pub columns: Vec<Column>,
    pub records: Vec<Record>,
    /// Its titles and footnotes.
    pub notes: Vec<Cell>,
    /// Figures to the right of the last heading.
    pub strays: Vec<Cell>,
    /// Names with nothing beside them, which may be sub-headings or rows that were never filled in.
    pub bare_names: Vec<Cell>,
}

impl Table {
    pub fn has(&self, wanted: fn(Role) -> bool) -> bool {
        self.columns.iter().any(|column| wanted(column.role))
    }
}

/// All that a grid holds.
#[derive(Debug, Clone, Default)]
pub struct Contents {
    pub tables: Vec<Table>,
    /// The lines of a grid that has no table.
    pub notes: Vec<Cell>,
    /// The first cell of each row of figures that stands under no header.
    pub headless: Vec<Cell>,
}

/// Reads every table of `grid`. `naming` may give a column its role, whatever its heading says.
pub fn read(mut grid: Grid, naming: Naming) -> Contents {
    cell::remove_marks(&mut grid);
    let parts: Vec<Contents> =
        layout::side_by_side(&grid).iter().map(|part| read_part(part, naming)).collect();
    let stands_alone = |table: &Table| table.has(Role::identifies) && table.has(Role::is_input);
    if parts.len() < 2 || !parts.iter().all(|part| part.tables.iter().any(stands_alone) || part.is_prose()) {
        return read_part(&grid, naming);
    }
    let mut whole = Contents::default();
    for part in parts {
        whole.tables.extend(part.tables);
        whole.notes.extend(part.notes);
        whole.headless.extend(part.headless);
    }
    whole
}

/// A table's cells, upright, for a caller that reads its figures itself.
#[derive(Debug)]
pub struct Layout {
    pub is_transposed: bool,
    pub columns: Vec<Column>,
    pub header: Vec<Vec<Cell>>,
    /// With its sub-headings and footnotes.
    pub body: Vec<Vec<Cell>>,
}

/// Where the tables of `grid` are, and what their columns are called.
pub fn layouts(grid: &Grid) -> Vec<Layout> {
    let cells = |rows: Vec<layout::Row>| rows.into_iter().map(|(_, row)| row).collect();
    let layout = |block: layout::Block| Layout {
        is_transposed: block.is_transposed,
        columns: header::columns(&block, &|_| None),
        header: cells(block.header),
        body: cells(block.body),
    };
    layout::find(grid, &|_| None).blocks.into_iter().map(layout).collect()
}

impl Contents {
    fn is_prose(&self) -> bool {
        self.tables.is_empty() && self.headless.is_empty() && self.notes.len() < 2
    }
}

fn read_part(grid: &Grid, naming: Naming) -> Contents {
    let found = layout::find(grid, naming);
    let tables = found.blocks.into_iter().map(|block| records::table(block, naming)).collect();
    Contents { tables, notes: found.notes, headless: found.headless }
}

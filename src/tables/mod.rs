//! A grid of cells to records of named quantities.

/// Which part of a merged cell a cell is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Merged {
    #[default]
    No,
    /// It continues the cell to its left, in the region's first row.
    Left,
    /// Any part in a later row.
    Above,
}

//! Limits on the size of input, all far above real use.

pub const MAX_FILE_BYTES: usize = 16 << 20;
pub const MAX_FONT_BYTES: usize = 64 << 20;
pub const MAX_TOTAL_BYTES: usize = 128 << 20;
pub const MAX_MODES: usize = 20_000;
pub const MAX_DEPTH: usize = 64;
pub const MAX_NODES: usize = 500_000;
pub const MAX_EXPANDED_BYTES: usize = 32 << 20;
/// Frequencies, chains or antennas of one mode.
pub const MAX_LIST: usize = 256;
pub const MAX_GROUPS: usize = 1_000;
pub const MAX_TEXT_BYTES: usize = 20_000;
pub const MAX_PIXELS: u64 = 40_000_000;
/// Problems reported for one file.
pub const MAX_PROBLEMS: usize = 200;
/// A power table, and the workbook that it is in.
pub const MAX_ROWS: usize = 50_000;
pub const MAX_COLUMNS: usize = 200;
pub const MAX_CELLS: usize = 600_000;
pub const MAX_UNPACKED_BYTES: usize = 64 << 20;
pub const MAX_TABLES: usize = 50;

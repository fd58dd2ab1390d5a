//! The type size and column widths of a table on a page of fixed width.

const SIZES: [f32; 6] = [8.5, 8.0, 7.5, 7.0, 6.5, 6.0];
/// Padding to each side of a cell, in em.
pub const SIDE: f32 = 0.36;
/// The same, where the table has room for it.
pub const ROOMY_SIDE: f32 = 0.65;
/// A word wider than this many em is broken rather than given its width.
const LONGEST_WORD: f32 = 14.0;
/// A column of prose wants this many em before the type may stay large.
const COMFORTABLE: f32 = 9.0;
/// In a table with more rows than this, wrapped rows cost pages, so the type shrinks to avoid them.
const LONG_TABLE: usize = 20;
/// Beyond this many em a cell is prose, and may wrap.
const PROSE: f32 = 24.0;
/// The share of a two-column table that its labels take.
const LABELS: f32 = 0.32;

/// What a column needs, in em with its padding.
struct Need {
    least: f32,
    /// Enough to read well: in a long table, nine cells in ten on one line.
    comfortable: f32,
    /// Its body on one line. The heading may wrap.
    body: f32,
    /// Its heading on one line too.
    all: f32,
}

/// The largest type size that fits, and widths that add up to `width`, all in points.
///
/// `measure` gives a cell's widest word and its whole width, in em.
pub fn fit<Cell>(
    header: &[Cell],
    rows: &[Vec<Cell>],
    count: usize,
    width: f32,
    measure: impl Fn(&Cell) -> (f32, f32),
) -> (f32, Vec<f32>) {
    if header.is_empty() && count == 2 {
        return (SIZES[0], vec![LABELS * width, (1.0 - LABELS) * width]);
    }
    let need = |column: usize| {
        let heading = header.get(column).map_or((0.0, 0.0), &measure);
        let cells = rows.iter().filter_map(|row| row.get(column)).map(&measure);
        let (words, mut wholes): (Vec<f32>, Vec<f32>) = cells.unzip();
        wholes.sort_by(f32::total_cmp);
        let (word, whole) = (words.into_iter().fold(1.0, f32::max), wholes.last().copied().unwrap_or(0.0));
        let usual = if wholes.len() > LONG_TABLE { wholes[wholes.len() * 9 / 10] + 2.0 * SIDE } else { 0.0 };
        let least = word.max(heading.0).min(LONGEST_WORD);
        let [least, body, all] =
            [least, whole.max(least), whole.max(least).max(heading.1)].map(|width| width + 2.0 * SIDE);
        Need { least, comfortable: body.min(COMFORTABLE).max(least).max(usual.min(PROSE)), body, all }
    };
    let needs: Vec<Need> = (0..count).map(need).collect();
    let comfortable: f32 = needs.iter().map(|need| need.comfortable).sum();
    let least: f32 = needs.iter().map(|need| need.least).sum();
    // From 7 pt down, legibility counts for more than a wrapped name.
    let fits = |size: &f32| size * if *size > 7.0 { comfortable } else { least } <= width;
    let size = SIZES.into_iter().find(fits).unwrap_or(SIZES[SIZES.len() - 1]);
    (size, shared_out(&needs, width / size).into_iter().map(|em| em * size).collect())
}

/// Room goes first to whole words, then to unwrapped cells, then to padding, then to unwrapped headings.
fn shared_out(needs: &[Need], total: f32) -> Vec<f32> {
    const AIR: f32 = 2.0 * (ROOMY_SIDE - SIDE);
    let stages: [fn(&Need) -> f32; 8] = [
        |need| need.least.min(4.0),
        |need| need.least.min(6.5),
        |need| need.least,
        |need| need.comfortable,
        |need| need.body.min(PROSE),
        |need| need.body.min(PROSE) + AIR,
        |need| need.body + AIR,
        |need| need.all + AIR,
    ];
    let mut widths = vec![0.0; needs.len()];
    for stage in stages {
        let (used, wanted) = (widths.iter().sum::<f32>(), needs.iter().map(stage).sum::<f32>());
        let granted = if wanted > used { ((total - used) / (wanted - used)).clamp(0.0, 1.0) } else { 0.0 };
        widths.iter_mut().zip(needs).for_each(|(width, need)| *width += (stage(need) - *width) * granted);
    }
    let spare = (total - widths.iter().sum::<f32>()) / needs.len() as f32;
    widths.into_iter().map(|width| width + spare).collect()
}

//! Small groups of bars on a scale far below the bulk's. They are too few to show in the coarse cells
//! that hold them, so those would never be divided.

use super::sample::{Sample, Support, cell, fold};
use crate::cell::Cell;
use crate::histogram::{self, Bin};

/// A knot fills three cells on the diagonal, 2 to this power narrower than the median length.
const NARROW_BITS: u32 = 4;
/// Its surroundings are 2 to this power as wide.
const AROUND_BITS: u32 = 3;
/// It is so many times as dense as they are, ...
const CONTRAST: f64 = 16.0;
/// ... and they would put as many bars in its cells with less than this chance.
const CHANCE: f64 = 1e-5;
/// A group of more bars than this shows in the coarse cells.
const MOST: u64 = 256;
/// So does one with more than one bar in this many.
const MINORITY: u64 = 32;

/// Takes the knots out of a sample, each as a sample of its own.
pub(super) fn remove(sample: &mut Sample, median: u32, support: Support) -> Vec<Sample> {
    let Some(bits) = median.ilog2().checked_sub(NARROW_BITS) else { return Vec::new() };
    let level = sample.level - bits;
    if level < AROUND_BITS {
        return Vec::new();
    }
    let low = sample.cells().filter(|cell| cell.row() >> bits == 0);
    let mut columns = Vec::from_iter(low.map(|cell| cell.column() >> bits));
    columns.dedup();
    let axes = if support == Support::Line { 1 } else { 2 };
    let wider = f64::from(1 << (axes * AROUND_BITS)) - 1.0;
    let largest = MOST.min(histogram::total(&sample.bins) / MINORITY);
    let mut found = Vec::new();
    for column in columns {
        let Some(bars) = count(beside(sample, level, column), largest) else { continue };
        let around = beside(sample, level - AROUND_BITS, column >> AROUND_BITS);
        let most = bars + (bars as f64 * wider / CONTRAST) as u64;
        let Some(all) = count(around, most) else { continue };
        let expected = (all - bars + 1) as f64 / wider;
        let chance: f64 = (1..=bars).map(|k| expected / k as f64).product();
        // A clump in one diagram is noise.
        let mut folds = beside(sample, level, column).map(fold);
        if chance < CHANCE && folds.next().is_some_and(|first| folds.any(|fold| fold != first)) {
            found.push(column);
        }
    }
    // Knots whose cells overlap are one.
    let mut knots = Vec::new();
    for run in found.chunk_by(|a, b| b - a <= 2) {
        let columns = run[0].saturating_sub(1)..=run[run.len() - 1] + 1;
        let bins = sample.bins.extract_if(.., |bin| {
            let at = cell(bin, sample.level);
            at.row() >> bits == 0 && columns.contains(&(at.column() >> bits))
        });
        knots.push(Sample { level: sample.level, bins: bins.collect(), unit: sample.unit });
    }
    knots
}

/// The bins in a cell on the diagonal and the two beside it.
fn beside(sample: &Sample, level: u32, column: u32) -> impl Iterator<Item = &Bin> {
    let columns = column.saturating_sub(1)..(column + 2).min(1 << level);
    columns.flat_map(move |column| sample.inside(Cell::at(level, column, 0)))
}

/// The bars in some bins, unless there are more than `most`.
fn count<'a>(mut bins: impl Iterator<Item = &'a Bin>, most: u64) -> Option<u64> {
    bins.try_fold(0, |sum, bin| Some(sum + bin.count).filter(|&sum| sum <= most))
}

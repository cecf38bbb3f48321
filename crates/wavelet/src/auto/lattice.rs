//! Finds out whether births and deaths are evenly spaced, as the grey levels of images are, and
//! smooths them if so.
//!
//! On such a lattice every length (persistence) is a multiple of one step, and bars of equal length
//! lie two steps apart in b + d. The mass of each bar is spread evenly over the *brick* around it,
//! one step high and two wide. The bricks tile the plane, so the density has neither spikes nor a
//! moiré pattern.
//!
//! Only the histogram is at hand here, so a length is known by its *row* of cells, and a midpoint
//! by its column. [`lattice_steps`] decides whether the lengths fit a step.

use std::collections::{BTreeMap, BTreeSet};

use persiwave_core::Monitor;
use persiwave_core::support::lattice_steps;

use super::sample::{Sample, Support, cell, fold, moved};
use crate::Caveat;
use crate::cell::Cell;
use crate::histogram::{self, Bin};

/// With fewer distinct lengths or midpoints than these, the bars are treated as true point masses.
const LEAST_LENGTHS: usize = 3;
const LEAST_MIDPOINTS: usize = 16;
/// Only this many of the shortest distinct lengths are examined.
const LENGTHS: usize = 256;
/// The shortest bar may be up to this many steps long.
const FIRST_STEPS: u32 = 256;
/// The least step, in rows. A shorter one would fit any lengths.
const LEAST_STEP: f64 = 2.0;
/// How far, in rows, rounding to 32-bit floats may have moved a length.
const SLACK: f64 = 0.05;
/// A bar's position is known only to one cell of the histogram. Cells 2^`BLUR_BITS` times as wide
/// make that error negligible.
const BLUR_BITS: u32 = 3;
/// The count that stands for one bar after spreading, so that fractions of a bar are whole numbers.
const UNIT: f64 = 4096.0;
/// To allow for stray bars, a step is also fitted to just the commonest lengths, which together
/// hold this fraction of the bars.
const COMMON: f64 = 0.9;
/// How far, in steps, rounding to a few digits may have moved a length.
const ROUNDING: f64 = 0.2;
/// A candidate step replaces an earlier one only if it is over this many times as long.
const COARSER: f64 = 1.5;
/// Common lengths and ties are judged from a subsample of about this many bins, and under twice as
/// many.
const PROBES: usize = 2048;
/// Ties in fewer cells than this are taken for true point masses.
const LEAST_TIES: usize = 64;

/// Returns the step of the lattice, in rows, if the lengths lie on one and mostly repeat. If most
/// bars are tied but no step fits, the monitor gets a note.
pub(super) fn step(sample: &Sample, monitor: &Monitor) -> Option<f64> {
    let (rows, is_tied) = (common_rows(sample), is_tied(sample));
    let common = rows.as_ref().and_then(fitting_step);
    let rounded = rows.filter(|_| is_tied).and_then(|rows| rounded_step(&rows));
    // Stray or rounded values may also fit a finer lattice, such as that of their last digit, so a
    // clearly coarser step is preferred.
    let steps = [exact_step(sample), common, rounded].into_iter().flatten();
    let step = steps.reduce(|step, other| if other > COARSER * step { other } else { step });
    if is_tied && step.is_none() {
        monitor.note(&Caveat::Ties);
    }
    step
}

fn probes(sample: &Sample) -> impl Iterator<Item = &Bin> {
    sample.bins.iter().step_by((sample.bins.len() / PROBES).max(1))
}

/// The lowest of the rows that together hold most bars. Returns `None` if one of them holds a
/// single bar, or if they are too few to show a lattice.
fn common_rows(sample: &Sample) -> Option<BTreeSet<u32>> {
    let mut counts = BTreeMap::new();
    for bin in probes(sample) {
        *counts.entry(cell(bin, sample.level).row()).or_insert(0) += bin.count;
    }
    counts.remove(&0);
    let mut counts = Vec::from_iter(counts);
    counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    let mut wanted = COMMON * counts.iter().map(|&(_, count)| count as f64).sum::<f64>();
    let mut rows = BTreeSet::new();
    for (row, count) in counts {
        if wanted <= 0.0 && rows.len() >= LEAST_LENGTHS {
            break;
        }
        if count < 2 || row == 1 {
            return None;
        }
        rows.insert(row);
        wanted -= count as f64;
    }
    let cells = probes(sample).map(|bin| cell(bin, sample.level));
    let on = cells.filter(|cell| rows.contains(&cell.row()));
    let midpoints = BTreeSet::from_iter(on.map(Cell::column)).len();
    (rows.len() >= LEAST_LENGTHS && midpoints >= LEAST_MIDPOINTS)
        .then(|| rows.into_iter().take(LENGTHS).collect())
}

/// Whether most bars coincide with others, in many cells that are much fuller than their
/// neighbours. Copies of one diagram fall in the same fold and must not count as ties, so a tie has
/// to span two folds unless there is only one.
fn is_tied(sample: &Sample) -> bool {
    let is_one_fold = sample.bins.windows(2).all(|two| fold(&two[0]) == fold(&two[1]));
    let (mut cells, mut tied, mut all) = (BTreeSet::new(), 0, 0);
    for bin in probes(sample) {
        let at = cell(bin, sample.level);
        let own = sample.inside(at);
        if own.len() > 1 || (is_one_fold && bin.count > 1) {
            let around = sample.inside(at.ancestor(at.level.saturating_sub(BLUR_BITS)));
            if 2 * histogram::total(own) > histogram::total(around) {
                cells.insert(at.index);
                tied += bin.count;
            }
        }
        all += bin.count;
    }
    cells.len() >= LEAST_TIES && 2 * tied > all
}

/// The step of lengths that were rounded to a few digits. The lowest row is taken to be one step.
fn rounded_step(rows: &BTreeSet<u32>) -> Option<f64> {
    let lengths = || rows.iter().map(|&row| f64::from(row) + 0.5);
    let around = |step: f64| lengths().map(move |x| [x - ROUNDING * step, x + ROUNDING * step]);
    let [least, greatest] = lattice_steps(around(lengths().next()?), 1)?;
    // So wide a tolerance may leave a wide range of steps, so the one chosen is tested by itself.
    let step = least.midpoint(greatest);
    lattice_steps([[step; 2]].into_iter().chain(around(step)), 1)?;
    let multiples = BTreeSet::from_iter(lengths().map(|length| (length / step).round() as u32));
    (step >= LEAST_STEP && multiples.len() >= LEAST_LENGTHS).then_some(step)
}

/// The step that fits the shortest lengths with no exception, if there is one.
fn exact_step(sample: &Sample) -> Option<f64> {
    let (mut rows, mut last) = (BTreeSet::new(), u32::MAX);
    for row in sample.cells().map(Cell::row) {
        // Row 0 may hold rounding error, and is skipped. A bar in row 1 means that any step is too
        // short for the rows to show.
        if row == 1 {
            return None;
        }
        if 0 < row && row < last && rows.insert(row) && rows.len() > LENGTHS {
            last = rows.pop_last()?;
        }
    }
    let seen = sample.bins.iter().filter(|bin| cell(bin, sample.level).row() < last);
    let repeats = seen.map(|bin| bin.count).sum::<u64>() >= 2 * rows.len() as u64;
    let mut columns = BTreeSet::new();
    let mut midpoints = sample.cells().filter(|cell| columns.insert(cell.column()));
    if !repeats || rows.len() < LEAST_LENGTHS || midpoints.nth(LEAST_MIDPOINTS - 1).is_none() {
        return None;
    }
    fitting_step(&rows)
}

/// The longest step that has a multiple in each row.
fn fitting_step(rows: &BTreeSet<u32>) -> Option<f64> {
    let lengths = || rows.iter().map(|&row| [f64::from(row) - SLACK, f64::from(row + 1) + SLACK]);
    (1..=FIRST_STEPS).find_map(|first| {
        let [least, greatest] = lattice_steps(lengths(), first)?;
        (least >= LEAST_STEP).then(|| least.midpoint(greatest))
    })
}

/// Spreads each bar over its brick, and returns the histogram on coarser cells: one to two steps
/// wide, but no less than 2^`BLUR_BITS` of the old cells.
pub(super) fn share(sample: &Sample, step: f64, support: Support) -> Sample {
    let bits = ((step as u32).ilog2() + 1).max(BLUR_BITS).min(sample.level - 1);
    let (level, side) = (sample.level - bits, f64::from(bits).exp2());
    let parts = |at: u32, width: f64| {
        let [start, end] = [-0.5, 0.5].map(|half| (f64::from(at) + 0.5 + half * width) / side);
        (start.floor() as i64..end.ceil() as i64).map(move |i| {
            let overlap = end.min(i as f64 + 1.0) - start.max(i as f64);
            (i.clamp(0, (1 << level) - 1) as u32, overlap / (end - start))
        })
    };
    let width = if support == Support::Line { 1.0 } else { 2.0 * step };
    let mut bins = Vec::new();
    for bin in &sample.bins {
        let at = cell(bin, sample.level);
        for (row, up) in parts(at.row(), step) {
            // The brick of a bar born at 0 reaches into negative births. That part is put on the
            // line b = 0.
            let line = (row + (1 << level >> 1)).min((1 << level) - 1);
            let first = if support == Support::FromZero { line } else { 0 };
            bins.extend(parts(at.column(), width).map(|(column, across)| Bin {
                key: moved(bin, Cell::at(level, column.max(first), row)),
                count: (bin.count as f64 * up * across * UNIT).ceil() as u64,
            }));
        }
    }
    bins.sort_unstable_by_key(|bin| bin.key);
    Sample { level, bins, unit: UNIT }
}

//! Values on a lattice, as the grey levels of images are.
//!
//! Lengths are then multiples of a step, and bars of one length lie two steps apart in b + d. Each
//! bar is shared evenly over such a brick around it. The bricks tile the plane, so they leave
//! neither spikes nor a moiré on the cells.

use std::collections::{BTreeMap, BTreeSet};

use persiwave_core::Monitor;

use super::sample::{Sample, Support, cell, fold, moved};
use crate::Caveat;
use crate::cell::Cell;
use crate::histogram::{self, Bin};

/// Bars with fewer distinct lengths than this, or fewer distinct midpoints, stay the atoms that they are.
const LEAST_LENGTHS: usize = 3;
const LEAST_MIDPOINTS: usize = 16;
/// So many of the least lengths are looked at.
const LENGTHS: usize = 256;
/// The shortest bar may be this many steps long.
const FIRST_STEPS: u32 = 256;
/// Any rows fit a step of fewer rows than this.
const LEAST_STEP: f64 = 2.0;
/// How far, in rows, rounding to 32-bit floats may have moved a length.
const SLACK: f64 = 0.05;
/// A bar's place is known to one counted cell. Cells 2 to this power as wide hide that.
const BLUR_BITS: u32 = 3;
/// The count of one bar, once it is shared.
const UNIT: f64 = 4096.0;
/// If some bars are off the lattice, the commonest lengths decide that hold this share of all.
const COMMON: f64 = 0.9;
/// How far, in steps, rounding to a few digits may have moved a length.
const ROUNDING: f64 = 0.2;
/// A step this many times as long as another is that of another lattice.
const COARSER: f64 = 1.5;
/// Common lengths and ties are judged from so many bins, or up to twice as many.
const PROBES: usize = 2048;
/// Bars in fewer tied cells than this are taken for true atoms.
const LEAST_TIES: usize = 64;

/// The step of the lattice, in rows, if the lengths lie on one and mostly repeat. Ties that lie on
/// none get a note.
pub(super) fn step(sample: &Sample, monitor: &Monitor) -> Option<f64> {
    let (rows, is_tied) = (common_rows(sample), is_tied(sample));
    let common = rows.as_ref().and_then(fitting_step);
    let rounded = rows.filter(|_| is_tied).and_then(|rows| rounded_step(&rows));
    // Strays and rounded values may lie on a finer lattice, as that of their last digit.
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

/// The least of the rows that hold most bars, if each repeats and they are enough for a lattice.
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

/// Whether most bars tie with others, in many cells that stand out from those around them. Copies of
/// a diagram share a fold, so a tie must span two folds if there are two.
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

/// The step that has a multiple near each row, and its first near the lowest.
fn rounded_step(rows: &BTreeSet<u32>) -> Option<f64> {
    let lengths = || rows.iter().map(|&row| f64::from(row) + 0.5);
    let (mut step, mut sum, mut steps) = (lengths().next()?, 0.0, 0.0);
    for length in lengths() {
        (sum, steps) = (sum + length, steps + (length / step).round());
        step = sum / steps;
    }
    let is_near = |length: f64| (length / step - (length / step).round()).abs() <= ROUNDING;
    let multiples = BTreeSet::from_iter(lengths().map(|length| (length / step).round() as u32));
    (step >= LEAST_STEP && multiples.len() >= LEAST_LENGTHS && lengths().all(is_near))
        .then_some(step)
}

/// The step, if no bar is off the lattice.
fn exact_step(sample: &Sample) -> Option<f64> {
    let (mut rows, mut last) = (BTreeSet::new(), u32::MAX);
    for row in sample.cells().map(Cell::row) {
        // Rows 0 and 1 hold rounding error, or the bars of no lattice that the rows could show.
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
    (1..=FIRST_STEPS).find_map(|first| common_step(rows, first))
}

/// The step that has a multiple in each row, and its `first` in the lowest.
fn common_step(rows: &BTreeSet<u32>, first: u32) -> Option<f64> {
    let mut spans = rows.iter().map(|&row| (f64::from(row) - SLACK, f64::from(row + 1) + SLACK));
    let (start, end) = spans.next()?;
    let (mut least, mut most) = (start / f64::from(first), end / f64::from(first));
    for (start, end) in spans {
        let (fewest, steps) = ((start / most).ceil(), (end / least).floor());
        if fewest > steps {
            return None;
        }
        if fewest == steps {
            (least, most) = (least.max(start / steps), most.min(end / steps));
        }
    }
    (least >= LEAST_STEP).then(|| least.midpoint(most))
}

/// The sample shared over its bricks, on cells that are one to two steps wide.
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
            // The bricks of bars born at 0 reach before it. That part is put on the line b = 0.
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

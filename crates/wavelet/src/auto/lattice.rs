//! Values on a lattice, as the grey levels of images are.
//!
//! Lengths are then multiples of a step, and bars of one length lie two steps apart in b + d. Each
//! bar is shared evenly over such a brick around it. The bricks tile the plane, so they leave
//! neither spikes nor a moiré on the cells.

use std::collections::BTreeSet;

use super::sample::{Sample, Support, cell, moved};
use crate::cell::Cell;
use crate::histogram::Bin;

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

/// The step of the lattice, in rows, if the lengths lie on one and mostly repeat.
pub(super) fn step(sample: &Sample) -> Option<f64> {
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
    (1..=FIRST_STEPS).find_map(|first| common_step(&rows, first))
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
pub(super) fn share(sample: &Sample, step: f64, support: Support) -> (Sample, Support) {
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
            bins.extend(parts(at.column(), width).map(|(column, across)| Bin {
                key: moved(bin, Cell::at(level, column, row)),
                count: (bin.count as f64 * up * across * UNIT).ceil() as u64,
            }));
        }
    }
    bins.sort_unstable_by_key(|bin| bin.key);
    let shared = Sample { level, bins, unit: UNIT };
    // The bricks of bars born at 0 reach before it.
    let spills = support == Support::FromZero && Support::of(&shared) == Support::Square;
    (shared, if spills { Support::Square } else { support })
}

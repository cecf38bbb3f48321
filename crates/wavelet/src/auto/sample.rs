//! The counts as `auto` sees them.

use super::folds::{FOLD_BITS, FOLDS};
use super::patch::{Patch, SIDE, corner};
use crate::cell::Cell;
use crate::histogram::Bin;

/// Points on the cells of one level. Their keys end in a fold.
pub(super) struct Sample {
    pub level: u32,
    pub bins: Vec<Bin>,
    /// The count of one point: more than 1 if points were shared among cells.
    pub unit: f64,
}

/// Where in the square the estimate may have mass.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Support {
    Square,
    /// No point is born before 0.
    FromZero,
    /// Every point is born at 0, as in H0. That line crosses the cells aslant, so it is stood upright
    /// as column 0, and only the deaths are smoothed.
    Line,
}

/// The cell of a bin whose key ends in a fold.
#[inline]
pub(super) fn cell(bin: &Bin, level: u32) -> Cell {
    Cell { level, index: bin.key >> FOLD_BITS }
}

pub(super) fn fold(bin: &Bin) -> usize {
    bin.key as usize % FOLDS
}

/// The key of the same fold in another cell.
pub(super) fn moved(bin: &Bin, to: Cell) -> u64 {
    to.index << FOLD_BITS | bin.key & ((1 << FOLD_BITS) - 1)
}

/// By how many cells a cell lies beyond the line b = 0.
#[inline]
fn lateness(level: u32, column: u32, row: u32) -> i64 {
    i64::from(column) - i64::from(row) - (1 << level >> 1)
}

impl Sample {
    pub(super) fn cells(&self) -> impl Iterator<Item = Cell> {
        self.bins.iter().map(|bin| cell(bin, self.level))
    }

    /// The share of the points that each fold has.
    pub(super) fn fold_shares(&self) -> [f32; FOLDS] {
        let mut counts = [0; FOLDS];
        self.bins.iter().for_each(|bin| counts[fold(bin)] += bin.count);
        counts.map(|count| (count as f64 / counts.iter().sum::<u64>() as f64) as f32)
    }

    /// The bins in a cell of no finer a level.
    pub(super) fn inside(&self, cell: Cell) -> &[Bin] {
        self.with_prefix(cell.index, 2 * (self.level - cell.level))
    }

    /// The bins of the cells whose index is `prefix` followed by so many bits.
    pub(super) fn with_prefix(&self, prefix: u64, bits: u32) -> &[Bin] {
        let of = |bin: &Bin| bin.key >> FOLD_BITS >> bits;
        let from = &self.bins[self.bins.partition_point(|bin| of(bin) < prefix)..];
        &from[..from.partition_point(|bin| of(bin) == prefix)]
    }
}

impl Support {
    pub(super) fn of(sample: &Sample) -> Self {
        let late = || sample.cells().map(|cell| lateness(cell.level, cell.column(), cell.row()));
        if late().all(|by| by == 0) {
            Self::Line
        } else if late().all(|by| by >= 0) {
            Self::FromZero
        } else {
            Self::Square
        }
    }

    /// The sample as it is smoothed.
    pub(super) fn arrange(self, mut sample: Sample) -> Sample {
        if self == Self::Line {
            for bin in &mut sample.bins {
                bin.key = moved(bin, Cell::at(sample.level, 0, cell(bin, sample.level).row()));
            }
        }
        sample
    }

    /// The share of a cell that lies in it.
    #[inline]
    pub(super) fn share(self, level: u32, column: u32, row: u32) -> f32 {
        match self {
            _ if (column | row) >> level > 0 => 0.0,
            Self::Square => 1.0,
            Self::FromZero => 0.5 * (lateness(level, column, row).signum() + 1) as f32,
            // The line leaves the square halfway up.
            Self::Line => f32::from(column == 0 && 2 * row < 1 << level),
        }
    }

    /// The same for each cell of a patch.
    pub(super) fn shares(self, level: u32, place: u64) -> Patch {
        let [left, bottom] = corner(place);
        std::array::from_fn(|i| {
            self.share(level, left + (i % SIDE) as u32, bottom + (i / SIDE) as u32)
        })
    }
}

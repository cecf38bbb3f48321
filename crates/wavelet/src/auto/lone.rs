//! Bars with next to no others around them. No test could tell such a bar from noise, so smoothing
//! would carry it off.

use super::leaves::Leaves;
use super::sample::{Sample, Support, cell};
use crate::cell::{Cell, MAX_LEVEL};
use crate::histogram::{self, Bin};

/// A bar is lone if its cell and the eight around it hold no more other bars than this, ...
const COMPANY: u64 = 1;
/// ... not counting those in the nine cells that are 2 to this power narrower, ...
const TOGETHER_BITS: u32 = 3;
/// ... unless all together are a crowd of this many, which a test can see.
const CROWD: u64 = 16;
/// A bar is long if it outlives the median this many times. Its cell is then a quarter to a half as
/// wide as it is long. That of any other bar is wider than the shortest long bar.
const LONG: u32 = 6;
/// A long lone bar becomes a Gaussian whose standard deviation in d − b is its length over this.
/// Then 98% of it has both ends within a tenth of that length. Any other is spread by one median.
const SHARPNESS: f64 = 18.0;
/// The Gaussian is cut off at this many standard deviations, each of which spans two to four cells.
const REACH: f64 = 3.5;

pub(super) struct Lone {
    at: Cell,
    pub points: u64,
    /// In cells.
    deviation: f64,
}

/// Takes the lone bars out of a sample with this median length.
pub(super) fn remove(sample: &mut Sample, median: u32) -> Vec<Lone> {
    let long = LONG * median;
    // The last cell asked about at each level, since the next is usually the same.
    let mut known = [(u64::MAX, 0); MAX_LEVEL as usize + 1];
    let mut near = |at: Cell, bits: u32| {
        let cell = at.ancestor(at.level.saturating_sub(bits));
        let known = &mut known[cell.level as usize];
        if known.0 != cell.index {
            *known = (cell.index, bars_around(sample, cell));
        }
        known.1
    };
    let mut lone = Vec::new();
    for (bin, at) in sample.bins.iter().zip(sample.cells()) {
        let row = at.row();
        let bits = if row >= long { row.ilog2() - 1 } else { long.ilog2() + 1 };
        let around = near(at, bits);
        let is_lone =
            around < CROWD && around - near(at, bits.saturating_sub(TOGETHER_BITS)) <= COMPANY;
        if is_lone {
            let deviation = if row >= long { f64::from(row) / SHARPNESS } else { median.into() };
            lone.push(Lone { at, points: bin.count, deviation });
        }
    }
    if lone.len() == sample.bins.len() {
        // There is no bulk to tell features from noise, so all are taken for features.
        lone.iter_mut().for_each(|lone| lone.deviation = f64::from(lone.at.row() + 1) / SHARPNESS);
    }
    let mut taken = lone.iter().peekable();
    sample.bins.retain(|bin| taken.next_if(|lone| lone.at == cell(bin, sample.level)).is_none());
    lone
}

impl Lone {
    pub(super) fn spread(&self, support: Support) -> Leaves {
        let bits = ((self.deviation / 2.0) as u32).max(1).ilog2().min(self.at.level - 1);
        let (level, side) = (self.at.level - bits, f64::from(bits).exp2());
        let near = |at: u32| {
            let (middle, deviation) = ((f64::from(at) + 0.5) / side, self.deviation / side);
            let cells = (middle - REACH * deviation) as u32..=(middle + REACH * deviation) as u32;
            cells.map(move |i| (i, (f64::from(i) + 0.5 - middle) / deviation))
        };
        let mut leaves = Leaves::new(support, level, self.at.level);
        for (row, y) in near(self.at.row()) {
            for (column, x) in near(self.at.column()) {
                // This power has nearly the variance and the shape of the Gaussian, and no edge.
                let height = (1.0 - (x * x + y * y) / (REACH * REACH)).max(0.0).powi(5) as f32;
                let share = support.share(level, column, row);
                if share > 0.0 {
                    leaves.add_cell(Cell::at(level, column, row), height * share);
                }
            }
        }
        leaves
    }
}

/// The bars in a cell and the eight around it, counted no further than to a crowd.
fn bars_around(sample: &Sample, cell: Cell) -> u64 {
    let near = |at: u32| at.saturating_sub(1)..(at + 2).min(1 << cell.level);
    let cells = near(cell.row())
        .flat_map(|row| near(cell.column()).map(move |column| Cell::at(cell.level, column, row)));
    let bins = cells.flat_map(|cell| sample.inside(cell)).take(CROWD as usize);
    bins.map(|bin| bin.count).sum()
}

/// In rows: one more than the median row, rounded down to its first four bits.
pub(super) fn median_length(sample: &Sample) -> u32 {
    const DROPPED: u32 = f32::MANTISSA_DIGITS - 4;
    let mut counts = vec![0; 1 << (u32::BITS - DROPPED)];
    for (bin, cell) in sample.bins.iter().zip(sample.cells()) {
        counts[((cell.row() as f32).to_bits() >> DROPPED) as usize] += bin.count;
    }
    let rounded = Vec::from_iter((0..).zip(counts).map(|(key, count)| Bin { key, count }));
    let median = histogram::from_rank(&rounded, histogram::total(&rounded) / 2).first();
    median.map_or(0, |bin| f32::from_bits((bin.key as u32) << DROPPED) as u32) + 1
}

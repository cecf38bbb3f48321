//! The preset `auto`: noise-level thresholds on shifted grids, tuned by cross-validation.

mod blend;
mod tree;

use persiwave_core::Monitor;
use rayon::prelude::*;

use self::blend::Blend;
use self::tree::{Point, Tree};
use crate::cell::Cell;
use crate::estimate::{Fit, Origin};
use crate::haar::{self, Thresholds};
use crate::histogram::{self, Bin};
use crate::settings::Layout;
use crate::{Counts, Error, Estimate};

/// The weight of one point.
pub(crate) const UNIT: i64 = 1 << 16;
/// Points are counted at this level unless a finest level is given.
pub(crate) const COUNTING_LEVEL: u32 = 18;
/// A shifted tree spans four squares' widths, and its coordinates must fit in 31 bits.
pub(crate) const MAX_LEVEL: u32 = 28;
pub(crate) const FOLD_BITS: u32 = 2;
const FOLDS: usize = 1 << FOLD_BITS;

/// The shifts are the Fibonacci lattice (i, 5i)/13 modulo 1. Doubling permutes its points, so they
/// are spread as evenly over the cells of every level.
const SHIFTS: u64 = 13;
const GENERATOR: u64 = 5;
/// Each tree covers the points and their mirror image, which it meets at another shift.
pub(crate) const GRIDS: u64 = 2 * SHIFTS;

/// The thresholds that cross-validation chooses from, and where it starts.
const TAUS: [f64; 10] = [1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 5.0, 7.0, 10.0, 15.0];
const DEFAULT: usize = 3;

/// The median point lies at least 2 to this power of the finest cells from the diagonal.
const MEDIAN_BITS: u32 = 7;
/// A point is long-lived if it outlives the median this many times, ...
const LONG_LIFE: u32 = 3;
/// ... or is among this many that live longest.
const LONGEST: u64 = 16;
/// No long-lived point is spread over a cell wider than its distance to the diagonal over this.
const SHARPNESS: u32 = 8;

/// Appends a diagram's fold to the keys of its points. The fold is a hash of the points, so it does
/// not depend on how the data is ordered or split, and copies of a diagram share it.
pub(crate) fn append_fold(keys: &mut [u64]) {
    // The finalizer of SplitMix64 (Steele, Lea and Flood, 2014).
    let mix = |mut x: u64| {
        x = (x ^ x >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        x = (x ^ x >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        x ^ x >> 31
    };
    let hash = keys.iter().fold(0, |sum, &key| mix(key).wrapping_add(sum));
    let fold = mix(hash) % FOLDS as u64;
    for key in keys {
        *key = *key << FOLD_BITS | fold;
    }
}

pub(crate) fn estimate(counts: &Counts, monitor: &Monitor) -> Result<Estimate, Error> {
    let (settings, tally) = (counts.settings, counts.tally);
    let counted = settings.counting_level();
    let cure = "set a lower --finest-level or a higher --tau";
    let threads = rayon::current_num_threads().min(SHIFTS as usize);
    let bytes = counts.bins.len() as f64 * (64.0 + 32.0 * threads as f64);
    monitor.require(bytes, "the estimate", cure)?;

    let lifetimes = Lifetimes::of(&counts.bins, counted);
    let spare = lifetimes.median.max(1).ilog2().saturating_sub(MEDIAN_BITS);
    let level = settings.finest_level.unwrap_or(counted - spare);
    let points = points(&counts.bins, counted, level, &lifetimes);

    let least = settings.tau.unwrap_or(TAUS[0]);
    monitor.begin("Estimating", SHIFTS);
    let grow = |shift: u64| {
        let offset = [shift, shift * GENERATOR % SHIFTS].map(|i| ((i << level) / SHIFTS) as u32);
        let tree = Tree::new(&points, level, offset, least);
        monitor.require(tree.bytes() * SHIFTS as f64, "the estimate", cure)?;
        monitor.advance(1).map(|()| tree)
    };
    let trees: Result<Vec<Tree>, _> = (0..SHIFTS).into_par_iter().map(grow).collect();
    let trees = trees?;

    let chosen = match settings.tau {
        Some(_) => None,
        None => cross_validate(&trees, &counts.bins, counted, level, monitor)?,
    };
    let tau = settings.tau.or(chosen).unwrap_or(TAUS[DEFAULT]);
    let (blend, kept) = Blend::of(&trees, level, None, tau);
    let unthresholded = nonzero_coefficients(&counts.bins, counted, level);
    let fit = Fit {
        tau,
        cross_validated: chosen.is_some(),
        finest_level: level,
        covered: tally.points,
        kept: kept.div_ceil(GRIDS).min(unthresholded),
        unthresholded,
    };
    let tiles = blend.tiles(tally.points as i64 * UNIT);
    Ok(Estimate::new(settings, tally, Origin::Recorded(fit), tiles))
}

fn cell(bin: &Bin, level: u32) -> Cell {
    let index = bin.key >> FOLD_BITS;
    Cell { level, index }
}

fn fold(bin: &Bin) -> usize {
    bin.key as usize % FOLDS
}

/// Distances to the diagonal, in rows of the counting level.
struct Lifetimes {
    median: u32,
    /// The least that is long-lived.
    long: u32,
}

impl Lifetimes {
    fn of(bins: &[Bin], level: u32) -> Self {
        // The row of the point that has `rank` points below it, found bit by bit.
        let rows: Vec<u32> = bins.iter().map(|bin| cell(bin, level).row()).collect();
        let ranked = |rank: u64| {
            (0..level).rev().fold(0, |row, bit| {
                let (next, pairs) = (row | 1 << bit, rows.iter().zip(bins));
                let below = pairs.map(|(&row, bin)| bin.count * u64::from(row < next));
                if below.sum::<u64>() <= rank {
                    next
                } else {
                    row
                }
            })
        };
        let total = histogram::total(bins);
        let median = ranked(total / 2);
        let long = (LONG_LIFE * (median + 1)).min(ranked(total.saturating_sub(LONGEST)));
        Self { median, long }
    }

    /// The widest cell over which a point in this row may be spread.
    fn widest(&self, row: u32) -> u32 {
        if row >= self.long {
            row.max(self.median) / SHARPNESS
        } else {
            u32::MAX
        }
    }
}

/// The occupied cells of the finest level.
fn points(bins: &[Bin], counted: u32, level: u32, lifetimes: &Lifetimes) -> Vec<Point> {
    let finest = |bin: &Bin| cell(bin, counted).ancestor(level);
    let point = |run: &[Bin]| {
        let mut point = Point {
            at: [finest(&run[0]).column(), finest(&run[0]).row()],
            counts: [0.0; FOLDS],
            widest: u32::MAX,
        };
        for bin in run {
            point.counts[fold(bin)] += bin.count as f32;
            let widest = lifetimes.widest(cell(bin, counted).row()) >> (counted - level);
            point.widest = point.widest.min(widest);
        }
        point
    };
    let runs = bins.chunk_by(|a, b| finest(a) == finest(b));
    runs.map(point).collect()
}

/// Walks from the default threshold while the held-out L² risk falls. It needs points in every fold.
fn cross_validate(
    trees: &[Tree],
    bins: &[Bin],
    counted: u32,
    level: u32,
    monitor: &Monitor,
) -> Result<Option<f64>, Error> {
    let mut held_out: [Vec<(Cell, f64)>; FOLDS] = Default::default();
    for bin in bins {
        held_out[fold(bin)].push((cell(bin, counted), bin.count as f64));
    }
    if held_out.iter().any(Vec::is_empty) {
        return Ok(None);
    }
    let risk = |choice: usize| -> Result<f64, Error> {
        let one = |fold: usize| {
            monitor.check()?;
            let (blend, _) = Blend::of(trees, level, Some(fold), TAUS[choice]);
            Ok(blend.risk(&held_out[fold]))
        };
        let risks: Result<Vec<f64>, Error> = (0..FOLDS).into_par_iter().map(one).collect();
        Ok(risks?.iter().sum())
    };
    let (mut best, mut least) = (DEFAULT, risk(DEFAULT)?);
    for direction in [1, -1] {
        while let Some(next) = best
            .checked_add_signed(direction)
            .filter(|&i| i < TAUS.len())
        {
            match risk(next)? {
                lower if lower < least => (best, least) = (next, lower),
                _ => break,
            }
        }
        if best != DEFAULT {
            break;
        }
    }
    Ok(Some(TAUS[best]))
}

/// The size of the unshifted, unthresholded expansion.
fn nonzero_coefficients(bins: &[Bin], counted: u32, level: u32) -> u64 {
    let bins = histogram::coarsen(bins, 2 * (counted - level) + FOLD_BITS);
    let layout = Layout {
        first_strip: 0,
        last_strip: level,
        finest_level: level,
        scaling_level: 0,
        clip: false,
    };
    haar::expand(&bins, layout, &Thresholds::ZERO, |_| ())
}

//! The rectangles by which a comparison says where the groups differ.
//!
//! The strongest cell of the test is often a poor answer to "where". Its root counts may differ
//! although its mean counts do not, and it may owe its strength to one part while another part
//! goes the other way. So a cell becomes a tile only if its mean counts bear it out, and none of
//! its parts dissents.

use std::ops::RangeInclusive;

use ndarray::{Array2, s};
use persiwave_core::{Diagram, Monitor};
use rayon::prelude::*;

use super::cells::{Bins, Cell};
use super::tally::Tally;
use crate::Error;
use crate::plane::Plane;

/// A part with a t of this size in the direction of the whole agrees, whatever its share of bars.
const AGREEING_T: f64 = 2.0;

/// No part dissents by a deviance below this, the 1% point of χ² with one degree of freedom.
const LEAST_DEVIANCE: f64 = 6.63;

/// The least and the greatest value along each axis.
type Hull = [[f64; 2]; 2];
const EMPTY: Hull = [[f64::INFINITY, f64::NEG_INFINITY]; 2];

/// A rectangle in which one group has more bars.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Tile {
    /// Its births and persistences, in the plane's coordinates.
    pub(super) extent: [RangeInclusive<f64>; 2],
    pub(super) means: [f64; 2],
    /// It has the sign of the difference of the means.
    pub(super) t: f64,
    /// Whether it comes from a cell of the test. The others are single bins that fill the gaps.
    pub(super) is_tested: bool,
}

impl Tile {
    /// Whether it has a point with a birth and a death between these ends.
    pub(super) fn meets(&self, [left, right]: [f64; 2], [bottom, top]: [f64; 2]) -> bool {
        let [births, lengths] = &self.extent;
        let (first, last) = (births.start().max(left), births.end().min(right));
        first <= last && first + lengths.start() <= top && bottom <= last + lengths.end()
    }
}

/// A cell that may become a tile.
struct Candidate<'a> {
    cell: &'a Cell,
    tally: Tally,
    /// The t of the mean counts.
    mean_t: f64,
    /// The weaker of that and the t of the root counts; 0 if their signs differ.
    t: f64,
}

impl Candidate<'_> {
    /// Whether no smaller cell within it is clearly without its difference.
    fn is_uniform(&self, all: &[Self]) -> bool {
        let parts = || all.iter().filter(|part| self.cell.contains(part.cell));
        // Chance alone seldom takes the largest of m squared normal deviates above 2 ln m.
        let limit = LEAST_DEVIANCE.max(2.0 * (parts().count() as f64).ln());
        let mut doubtful = parts().filter(|part| part.mean_t * self.t.signum() < AGREEING_T);
        doubtful.all(|part| part.tally.shortfall(&self.tally) <= limit)
    }
}

/// The disjoint tiles of one plane: the tested ones from the strongest down, and then the others.
/// `tested` holds the plane's cells that have a bar, each with the t of its root counts.
pub(super) fn tiles(
    tested: &[(&Cell, f64)],
    (plane, bins): (&Plane, &Bins),
    groups: [&[&Diagram]; 2],
    monitor: &Monitor,
) -> Result<Vec<Tile>, Error> {
    let Some((first, _)) = tested.first() else { return Ok(Vec::new()) };
    let cells = tested.iter().map(|&(cell, _)| cell.clone());
    let cells = Vec::from_iter(cells.chain(bins.singles(first.plane)));
    let tallies = Tally::each(&cells, (plane, bins), groups, monitor)?;
    let widest = cells.iter().zip(&tallies).max_by_key(|(cell, _)| cell.area());
    let whole = *widest.expect("there is a first cell").1;
    let candidate = |(index, (cell, tally)): (usize, (_, Tally))| {
        let mean_t = tally.t(&whole);
        let root_t = tested.get(index).map_or(mean_t, |&(_, t)| t);
        let t = root_t.clamp(mean_t.min(0.0), mean_t.max(0.0));
        Candidate { cell, tally, mean_t, t }
    };
    let mut candidates = Vec::from_iter(cells.iter().zip(tallies).enumerate().map(candidate));
    let singles = candidates.split_off(tested.len());
    candidates
        .sort_by(|a, b| b.t.abs().total_cmp(&a.t.abs()).then(a.cell.area().cmp(&b.cell.area())));

    let mut owners = Array2::from_elem(bins.shape(), None);
    let mut taken = Vec::new();
    for (is_tested, list) in [(true, &candidates), (false, &singles)] {
        for candidate in list.iter().filter(|candidate| candidate.t != 0.0) {
            let [births, lengths] = candidate.cell.bins.clone();
            let mut window = owners.slice_mut(s![births, lengths]);
            let is_free = window.iter().all(Option::is_none);
            if is_free && (!is_tested || candidate.is_uniform(&candidates)) {
                window.fill(Some(taken.len()));
                taken.push((candidate, is_tested));
            }
        }
    }
    let owner = |point| owners[bins.locate(point)];

    // A cell is cut down to the bars of the group that leads in it. That group loses none of its
    // bars, so its lead can only grow, and nothing is claimed of places where it has none.
    let hulls = groups.map(|group| {
        let add = |hull: &mut Hull, point: [f64; 2]| *hull = union(*hull, point.map(|x| [x; 2]));
        gather(plane, group, vec![EMPTY; taken.len()], owner, |_, at, hull| add(hull, at), union)
    });
    let extent = |(index, (candidate, _)): (usize, &(&Candidate, bool))| {
        let (hull, cell) = (hulls[candidate.tally.leader()][index], candidate.cell);
        let limits = bins.extent(plane, cell);
        [0, 1].map(|axis| {
            let ([low, high], (least, most)) = (hull[axis], limits[axis].clone().into_inner());
            // The margin keeps every rounding of a tied value inside.
            let start = (low - plane.rounding.tolerance(low)).max(least).min(low);
            start..=(high + plane.rounding.tolerance(high)).min(most).max(high)
        })
    };
    let extents = Vec::from_iter(taken.iter().enumerate().map(extent));
    let counts = groups.map(|group| {
        let add = |tile: usize, point: [f64; 2], count: &mut usize| {
            *count += usize::from((0..2).all(|axis| extents[tile][axis].contains(&point[axis])));
        };
        gather(plane, group, vec![0; taken.len()], owner, add, |a, b| a + b)
    });
    let tile = |(index, (extent, (candidate, is_tested))): (usize, (_, (&Candidate, bool)))| {
        let means = [0, 1].map(|group| counts[group][index] as f64 / groups[group].len() as f64);
        Tile { extent, means, t: candidate.t, is_tested }
    };
    Ok(extents.into_iter().zip(taken).enumerate().map(tile).collect())
}

/// Folds each bar of a group into the value of the tile that owns its bin.
fn gather<T: Copy + Send + Sync>(
    plane: &Plane,
    group: &[&Diagram],
    start: Vec<T>,
    owner: impl Fn([f64; 2]) -> Option<usize> + Sync,
    add: impl Fn(usize, [f64; 2], &mut T) + Sync,
    join: impl Fn(T, T) -> T + Sync,
) -> Vec<T> {
    let fold = |mut values: Vec<T>, diagram: &&Diagram| {
        for point in plane.points(diagram) {
            if let Some(tile) = owner(point) {
                add(tile, point, &mut values[tile]);
            }
        }
        values
    };
    let join = |a: Vec<T>, b: Vec<T>| a.into_iter().zip(b).map(|(a, b)| join(a, b)).collect();
    group.par_iter().fold(|| start.clone(), fold).reduce(|| start.clone(), join)
}

fn union(a: Hull, b: Hull) -> Hull {
    [0, 1].map(|axis| [a[axis][0].min(b[axis][0]), a[axis][1].max(b[axis][1])])
}

//! The outcome of a permutation test: whether the groups differ, and where.

use std::ops::RangeInclusive;

use persiwave_core::Grid;

use super::tiles::Tile;
use crate::balance::Balance;
use crate::footprint::Footprint;
use crate::plane::{self, Plane};
use crate::{Error, Region};

/// The outcome of a [`PermutationTest`](crate::PermutationTest).
#[derive(Clone, Debug, PartialEq)]
pub struct Comparison {
    pub(super) planes: Vec<Plane>,
    /// For each plane of finite bars, where the bars lie and where the first group has more.
    pub(super) grounds: Vec<Option<(Footprint, Balance)>>,
    /// By plane.
    pub(super) tiles: Vec<Vec<Tile>>,
    pub(super) statistic: f64,
    /// The largest |t| of each relabelling, in increasing order.
    pub(super) maxima: Vec<f64>,
    pub(super) exhaustive: bool,
}

/// A rectangle of the birth-persistence plane in which one group has more bars than the other.
///
/// It is a cell of the test, cut down to the bars that this group has in it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Difference {
    /// The homology dimension.
    pub dim: usize,
    /// The births of its bars.
    pub births: RangeInclusive<f64>,
    /// The lengths of its bars; from infinity to infinity for bars that never die.
    pub persistences: RangeInclusive<f64>,
    /// The mean number of bars per diagram, in the first group and in the second.
    pub means: [f64; 2],
    /// The cell's t, of the root counts or of the mean counts, whichever is weaker. It is positive
    /// if the first group has the higher mean.
    pub statistic: f64,
    /// The p-value, adjusted for the search over all cells and dimensions.
    pub p_value: f64,
}

impl Difference {
    /// The rectangle, to count bars in.
    pub fn region(&self) -> Region {
        Region::new(self.dim).birth(self.births.clone()).persistence(self.persistences.clone())
    }
}

impl Comparison {
    /// The share of labellings, the true one included, that differ at least as much as it does.
    pub fn p_value(&self) -> f64 {
        self.adjusted(self.statistic())
    }

    /// The largest |t| over all cells.
    pub fn statistic(&self) -> f64 {
        self.statistic
    }

    /// Whether every split of the diagrams was tried, so that the seed played no part.
    pub fn is_exhaustive(&self) -> bool {
        self.exhaustive
    }

    /// The number of random relabellings, or of all splits if the test [tried each](Self::is_exhaustive).
    pub fn permutations(&self) -> usize {
        self.maxima.len()
    }

    /// The dimensions that have a map.
    pub fn dims(&self) -> Vec<usize> {
        plane::finite_dims(&self.planes)
    }

    /// A grid over the bars of a dimension, `side` cells a side. If they are all born together, as
    /// in H0, it has a single column.
    pub fn grid(&self, dim: usize, side: usize) -> Result<Grid, Error> {
        let (_, plane, (footprint, _)) = plane::finite(&self.planes, &self.grounds, dim)?;
        footprint.grid(plane, side)
    }

    /// Disjoint rectangles in which the mean counts differ, strongest first. If the groups are
    /// alike, the chance that any is listed is at most `level`.
    ///
    /// None may be listed although the [`p_value`](Self::p_value) is small, as when the counts of
    /// the groups differ in their spread alone.
    pub fn differences(&self, level: f64) -> Result<Vec<Difference>, Error> {
        check(level)?;
        let mut differences = Vec::new();
        for (plane, tiles) in self.planes.iter().zip(&self.tiles) {
            for tile in tiles.iter().filter(|tile| self.is_significant(tile, level)) {
                let [births, lengths] = tile.extent.clone();
                differences.push(Difference {
                    dim: plane.dim,
                    births,
                    persistences: if plane.finite {
                        lengths
                    } else {
                        f64::INFINITY..=f64::INFINITY
                    },
                    means: tile.means,
                    statistic: tile.t,
                    p_value: self.adjusted(tile.t),
                });
            }
        }
        differences.sort_by(|a, b| b.statistic.abs().total_cmp(&a.statistic.abs()));
        Ok(differences)
    }

    /// Where the groups differ: positive where the first has more bars, and 0 far from any bar.
    ///
    /// The value is the t of a rectangle, in a tiling by the strongest first; the
    /// [`differences`](Self::differences) are its first tiles. It is 0 wherever the mean counts
    /// close by do not have the sign of that t.
    pub fn map(&self, dim: usize, grid: &Grid) -> Result<Vec<f64>, Error> {
        self.paint(dim, grid, |tile, _| tile.t)
    }

    /// Which cells of a grid meet one of the [`differences`](Self::differences) at this level, and
    /// have its value on the [`map`](Self::map).
    pub fn significant(&self, dim: usize, grid: &Grid, level: f64) -> Result<Vec<bool>, Error> {
        check(level)?;
        self.paint(dim, grid, |tile, is_met| is_met && self.is_significant(tile, level))
    }

    /// Evaluates a function of the tile that each cell of a grid shows, and of whether the cell
    /// meets that tile or is only next to it.
    fn paint<T: Default>(
        &self,
        dim: usize,
        grid: &Grid,
        of: impl Fn(&Tile, bool) -> T,
    ) -> Result<Vec<T>, Error> {
        let (index, plane, (footprint, balance)) = plane::finite(&self.planes, &self.grounds, dim)?;
        let (width, height) = grid.step();
        let value = |(cell, point): (usize, Option<[f64; 2]>)| {
            let (point, (left, bottom)) = (point?, grid.corner(cell));
            let within = |margin: f64, is_eligible: &dyn Fn(&Tile) -> bool| {
                let births = [left - margin, left + width + margin];
                let deaths = [bottom - margin, bottom + height + margin];
                let mut near = self.tiles[index].iter().filter(|tile| tile.meets(births, deaths));
                near.find(|tile| is_eligible(tile) && balance.bears_out(footprint, point, tile.t))
            };
            // A tile of tied bars is a point or a line, and is widened so that it can be seen.
            let step = footprint.step();
            let is_thin =
                |tile: &Tile| tile.extent.iter().any(|side| side.end() - side.start() < step);
            let beside = || within(step, &is_thin).map(|tile| of(tile, false));
            within(0.0, &|_| true).map(|tile| of(tile, true)).or_else(beside)
        };
        let points = footprint.paint(plane, grid, Some).into_iter().enumerate();
        Ok(points.map(|cell| value(cell).unwrap_or_default()).collect())
    }

    fn is_significant(&self, tile: &Tile, level: f64) -> bool {
        tile.is_tested && self.adjusted(tile.t) <= level
    }

    fn adjusted(&self, t: f64) -> f64 {
        let at_least = self.maxima.len() - self.maxima.partition_point(|&max| max < t.abs());
        // The true labelling counts once, and is among the maxima only if all are.
        let truth = usize::from(!self.exhaustive);
        (at_least + truth) as f64 / (self.maxima.len() + truth) as f64
    }
}

fn check(level: f64) -> Result<(), Error> {
    Error::unless(level > 0.0 && level < 1.0, "level", level, "above 0 and below 1, such as 0.05")
}

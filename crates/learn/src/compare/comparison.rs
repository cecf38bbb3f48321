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
/// It is one of the cells that were tested, shrunk to fit the bars that the group with more has in
/// it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Difference {
    /// The homology dimension.
    pub dim: usize,
    /// The range of births that the rectangle covers.
    pub births: RangeInclusive<f64>,
    /// The range of persistences that it covers. Both ends are infinite for bars that never die.
    pub persistences: RangeInclusive<f64>,
    /// The mean number of bars per diagram, in the first group and in the second.
    pub means: [f64; 2],
    /// The cell's t statistic: that of the counts or that of their square roots, whichever is
    /// closer to 0. It is positive if the first group has the higher mean.
    pub statistic: f64,
    /// The p-value, adjusted for the search over all cells and dimensions.
    pub p_value: f64,
}

impl Difference {
    /// The rectangle as a [`Region`], in which bars can be counted.
    pub fn region(&self) -> Region {
        Region::new(self.dim).birth(self.births.clone()).persistence(self.persistences.clone())
    }
}

impl Comparison {
    /// The p-value: the fraction of the labellings, including the true one, whose
    /// [`statistic`](Self::statistic) is at least that of the true one.
    pub fn p_value(&self) -> f64 {
        self.adjusted(self.statistic())
    }

    /// The test statistic, which is the largest |t| over all cells.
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

    /// The dimensions that have a [`map`](Self::map): those with finite bars.
    pub fn dims(&self) -> Vec<usize> {
        plane::finite_dims(&self.planes)
    }

    /// A grid of `side` × `side` cells that covers the bars of a dimension. If they all have one
    /// birth, as in H0 of a Rips filtration, it has a single column.
    pub fn grid(&self, dim: usize, side: usize) -> Result<Grid, Error> {
        let (_, plane, (footprint, _)) = plane::finite(&self.planes, &self.grounds, dim)?;
        footprint.grid(plane, side)
    }

    /// Disjoint rectangles in which the mean counts differ, by decreasing |t|. If both groups have
    /// the same distribution, the probability that any is listed is at most `level`.
    ///
    /// The list may be empty although the [`p_value`](Self::p_value) is small, for example if the
    /// counts differ in variance but not in mean.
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

    /// A map of where the groups differ, with a value for each cell of `grid`. It is positive where
    /// the first group has more bars, and 0 far from any bar.
    ///
    /// The plane is tiled with rectangles, chosen by decreasing |t|, of which the first are the
    /// [`differences`](Self::differences). A cell shows the t of its rectangle, or 0 if the local
    /// difference of the mean counts does not have the sign of that t.
    pub fn map(&self, dim: usize, grid: &Grid) -> Result<Vec<f64>, Error> {
        self.paint(dim, grid, |tile, _| tile.t)
    }

    /// For each cell of `grid`, whether it meets one of the [`differences`](Self::differences) at
    /// this significance level and shows that one's t on the [`map`](Self::map).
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

//! The permutation test between two groups of diagrams.

mod cells;
mod comparison;
mod splits;
mod table;
mod tally;
mod tiles;

use persiwave_core::support::setting::PERMUTATIONS;
use persiwave_core::{Absence, Diagram, Monitor};
use rayon::prelude::*;

use self::cells::Bins;
pub use self::comparison::{Comparison, Difference};
use self::splits::Splits;
use self::table::Table;
use crate::balance::Balance;
use crate::footprint::Footprint;
use crate::plane::Plane;
use crate::rounding::Rounding;
use crate::{Error, absence};

/// Relabellings are summed this many at a time, as one matrix product.
const BATCH: usize = 128;

/// Tests whether two groups of independent diagrams come from the same distribution.
///
/// In each Haar cell of every level and dimension, a t statistic compares the square roots of the
/// two groups' numbers of bars. The test statistic is the largest |t|. The cells are chosen without
/// looking at the labels, so the test is exact.
#[derive(Clone, Debug)]
#[must_use]
pub struct PermutationTest {
    permutations: usize,
    seed: u64,
    dims: Option<Vec<usize>>,
    tolerance: Option<f64>,
    names: [String; 2],
    monitor: Monitor,
}

impl Default for PermutationTest {
    fn default() -> Self {
        let names = ["the first group", "the second group"].map(String::from);
        Self {
            permutations: 9999,
            seed: 0,
            dims: None,
            tolerance: None,
            names,
            monitor: Monitor::default(),
        }
    }
}

impl PermutationTest {
    /// A test with 9,999 permutations and seed 0, which uses every dimension that has bars.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of random relabellings. No p-value is below 1 / (`permutations` + 1).
    ///
    /// If the diagrams can be split in no more ways than this, each way is tried once.
    pub fn permutations(self, permutations: usize) -> Self {
        Self { permutations, ..self }
    }

    /// The seed of the relabellings.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Uses only these homology dimensions.
    pub fn dims(self, dims: impl IntoIterator<Item = usize>) -> Self {
        let dims = Some(dims.into_iter().collect());
        Self { dims, ..self }
    }

    /// Sets the tolerance for rounding: values that differ by no more are treated as equal, and
    /// bars no longer than it are left out. 0 takes every value as exact. By default it is inferred
    /// from the diagrams.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// The names by which notes refer to the two groups.
    pub fn names(self, a: impl Into<String>, b: impl Into<String>) -> Self {
        Self { names: [a.into(), b.into()], ..self }
    }

    /// Sets the monitor, which receives progress and notes, can cancel the work, and limits memory.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Compares group `a` with group `b`.
    pub fn compare(&self, a: &[Diagram], b: &[Diagram]) -> Result<Comparison, Error> {
        let permutations = self.permutations as f64;
        Error::unless(permutations >= 1.0, "permutations", permutations, "1 or more")?;
        if a.is_empty() || b.is_empty() {
            return Err(Error::TooFewDiagrams {
                task: "each group of a comparison",
                needed: 1,
                found: 0,
            });
        }
        let splits = Splits::new([a.len(), b.len()], self.permutations, self.seed);
        let cure = format_args!("ask for fewer {PERMUTATIONS}");
        self.monitor.require(16.0 * splits.count() as f64, "the comparison", cure)?;

        let pooled: Vec<&Diagram> = a.iter().chain(b).collect();
        let dims = absence::dims_used(&pooled, self.dims.as_deref());
        let uses = |diagram: &&Diagram| dims.iter().any(|&dim| !diagram.bars(dim).is_empty());
        if !pooled.iter().any(uses) && pooled.iter().any(|diagram| !diagram.is_empty()) {
            return Err(Error::NoBars);
        }
        for &dim in &dims {
            Absence::report(dim, &[(&self.names[0], a), (&self.names[1], b)], &self.monitor);
        }
        let weighted: Vec<_> = pooled.iter().map(|&diagram| (diagram, 1.0)).collect();
        let roundings = Rounding::by_dim(&pooled, &dims, self.tolerance, &self.monitor)?;
        let planes = Plane::fit_all(&weighted, &roundings);
        let bins: Vec<Bins> = planes.iter().map(|plane| Bins::new(plane, &pooled)).collect();
        let table = Table::new(&pooled, a.len(), &planes, &bins, &self.monitor)?;

        self.monitor.begin("Permuting", splits.count() as u64);
        let batch = |batch: usize| {
            let indices = batch * BATCH..splits.count().min((batch + 1) * BATCH);
            let groups = indices.map(|index| splits.group(index).into_iter());
            let sums = table.sums(groups, &self.monitor)?;
            self.monitor.advance(sums.nrows() as u64)?;
            let largest = |sums| table.statistics(sums).fold(0.0, |max, t| t.abs().max(max));
            Ok(sums.outer_iter().map(largest).collect())
        };
        let batches = (0..splits.count().div_ceil(BATCH)).into_par_iter();
        let mut maxima = batches.map(batch).collect::<Result<Vec<Vec<f64>>, Error>>()?.concat();
        maxima.sort_unstable_by(f64::total_cmp);

        let observed = table.sums(std::iter::once(0..a.len()), &self.monitor)?;
        let statistics = Vec::from_iter(table.statistics(observed.row(0)));
        let groups = [&pooled[..a.len()], &pooled[a.len()..]];
        let tiles = |(index, axes)| {
            let tested = table.cells.iter().zip(statistics.iter().copied());
            let tested = Vec::from_iter(tested.filter(|(cell, _)| cell.plane == index));
            tiles::tiles(&tested, axes, groups, &self.monitor)
        };
        let ground = |plane: &Plane| {
            let footprint = Footprint::new(plane, &groups);
            let mut balances = Balance::each(&footprint, plane, &groups, &vec![1.0; pooled.len()]);
            (footprint, balances.swap_remove(0))
        };
        Ok(Comparison {
            tiles: planes.iter().zip(&bins).enumerate().map(tiles).collect::<Result<_, _>>()?,
            grounds: planes.par_iter().map(|plane| plane.finite.then(|| ground(plane))).collect(),
            statistic: statistics.iter().fold(0.0, |max, t| t.abs().max(max)),
            planes,
            maxima,
            exhaustive: splits.are_all(),
        })
    }
}

//! Four laws of diagrams, and the error of an estimate against their expected diagrams.

use persiwave_core::{Diagram, Grid};
use persiwave_samplers::{Sampler, Shape, Triangles};
use rayon::prelude::*;

use crate::context::Context;
use crate::curve::{Curve, Spread};
use crate::stage::Rows;
use crate::{Error, protocol, samples};

/// The cells along a side of the grid. The density of `triangles` jumps only along their sides and
/// diagonals.
pub(crate) const CELLS: usize = 200;
/// The circle has few bars and is cheap, so its pool is this many times as large.
const CIRCLE_POOL: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Law {
    Orbit,
    Torus,
    Circle,
    Triangles,
}

/// The diagrams of a law, from which runs take disjoint samples.
pub(crate) struct Pool {
    diagrams: Vec<Diagram>,
    grid: Grid,
    /// The masses of the expected diagram, or else those of the pool's mean.
    masses: Vec<f64>,
    is_exact: bool,
}

/// A sample, and what its estimates are held against.
pub(crate) struct Trial<'a> {
    pub(crate) sample: &'a [Diagram],
    pub(crate) grid: &'a Grid,
    /// The masses of the sample's mean.
    pub(crate) counts: Vec<f64>,
    reference: Vec<f64>,
    /// The reference's own expected squared error.
    noise: f64,
}

impl Law {
    pub(crate) const ALL: [Self; 4] = [Self::Orbit, Self::Torus, Self::Circle, Self::Triangles];

    pub(crate) fn name(self) -> &'static str {
        ["orbit", "torus", "circle", "triangles"][self as usize]
    }

    pub(crate) fn title(self) -> &'static str {
        ["Orbit, $r$ = 4.3", "Torus", "Noisy circle", "Triangles"][self as usize]
    }

    pub(crate) fn pool(self, context: &Context) -> Result<Pool, Error> {
        let (sizes, seed) = (&context.sizes, context.seed);
        let rips = |sampler: Sampler, percent: usize, count: usize| {
            let sampler = sampler.points(sizes.points * percent / 100);
            samples::staged(
                context,
                &format!("Diagrams for errors: {}", self.name()),
                1,
                count,
                &sampler,
            )
        };
        let (diagrams, end) = match self {
            Self::Orbit => (rips(Sampler::new(Shape::Orbit).r(4.3), 100, sizes.pool)?, 0.2),
            Self::Torus => (rips(Sampler::new(Shape::Torus), 30, sizes.pool)?, 2.2),
            Self::Circle => {
                (rips(Sampler::new(Shape::Circle).noise(0.15), 6, CIRCLE_POOL * sizes.pool)?, 1.8)
            }
            Self::Triangles => {
                let count = sizes.trials * sizes.errors[sizes.errors.len() - 1];
                (
                    Triangles::new()
                        .seed(seed)
                        .monitor(context.monitor.clone())
                        .diagrams(0..count)?,
                    2.0,
                )
            }
        };
        let (grid, is_exact) = (Grid::square(0.0..end, CELLS)?, self == Self::Triangles);
        let masses =
            if is_exact { true_masses(&grid) } else { protocol::mean_counts(&diagrams, &grid) };
        Ok(Pool { diagrams, grid, masses, is_exact })
    }
}

impl Pool {
    /// A row for each of so many runs at each size that leaves most of the pool for a reference.
    /// It is N, and then what `measure` gives.
    pub(crate) fn rows(
        &self,
        sizes: &[usize],
        runs: usize,
        measure: impl Fn(&Trial) -> Result<Vec<f64>, Error> + Sync,
    ) -> Result<Rows, Error> {
        let sizes = sizes.iter().filter(|&&n| self.is_exact || 2 * n < self.diagrams.len());
        let samples = sizes.flat_map(|&n| self.diagrams.chunks_exact(n).take(runs));
        let row = |sample: &[Diagram]| {
            Ok([vec![sample.len() as f64], measure(&self.trial(sample))?].concat())
        };
        Vec::from_iter(samples).into_par_iter().with_max_len(1).map(row).collect()
    }

    fn trial<'a>(&'a self, sample: &'a [Diagram]) -> Trial<'a> {
        let counts = protocol::mean_counts(sample, &self.grid);
        let (mut reference, mut noise) = (self.masses.clone(), 0.0);
        if !self.is_exact {
            let (all, n) = (self.diagrams.len() as f64, sample.len() as f64);
            for (mass, own) in reference.iter_mut().zip(&counts) {
                *mass = (all * *mass - n * own) / (all - n);
            }
            // The count in so small a cell is very nearly a Poisson variable.
            noise = reference.iter().sum::<f64>() / (all - n);
        }
        Trial { sample, grid: &self.grid, counts, reference, noise }
    }
}

impl Trial<'_> {
    /// The relative L² error of masses on the grid.
    pub(crate) fn error(&self, masses: &[f64]) -> f64 {
        let squares = masses.iter().zip(&self.reference).map(|(a, b)| (a - b).powi(2));
        let norm: f64 = self.reference.iter().map(|mass| mass * mass).sum();
        ((squares.sum::<f64>() - self.noise).max(0.0) / (norm - self.noise).max(self.noise)).sqrt()
    }
}

/// One of the values that were measured for [`Pool::rows`], against N.
pub(crate) fn curve(rows: &Rows, value: usize) -> Curve {
    let spread = |runs: &[Vec<f64>]| {
        Spread::new(runs[0][0] as usize, &Vec::from_iter(runs.iter().map(|run| run[1 + value])))
    };
    Curve(rows.chunk_by(|a, b| a[0] == b[0]).map(spread).collect())
}

/// The centroid rule on the two triangles of each cell, on which the density is smooth.
fn true_masses(grid: &Grid) -> Vec<f64> {
    let (step, _) = grid.step();
    let mass = |cell: usize| {
        let ((birth, death), offset) = (grid.centre(cell), step / 6.0);
        let halves = [offset, -offset].map(|x| Triangles::density(birth + x, death - x));
        (halves[0] + halves[1]) * step * step / 2.0
    };
    (0..grid.cells()).map(mass).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_true_masses_have_the_closed_forms_total_and_norm() {
        let grid = Grid::square(0.0..2.0, CELLS).unwrap();
        let masses = true_masses(&grid);
        assert!((masses.iter().sum::<f64>() - 10.0).abs() < 1e-3);
        // The integral of (90 b² l²)² is 18²; averaging across the diagonal loses a little of it.
        let norm = masses.iter().map(|mass| mass * mass).sum::<f64>().sqrt() / grid.step().0;
        assert!((17.8..18.0).contains(&norm), "{norm}");
    }

    #[test]
    fn the_error_against_the_rest_of_a_pool_is_that_against_the_truth() {
        let grid = Grid::square(0.0..2.0, CELLS).unwrap();
        let diagrams = Triangles::new().diagrams(0..6000).unwrap();
        let masses = protocol::mean_counts(&diagrams, &grid);
        let truth = true_masses(&grid);
        let pool = Pool { diagrams, grid, masses, is_exact: false };
        // The reference's own error is 0.3, so without the correction this would be 0.36.
        let error = pool
            .trial(&pool.diagrams[..2000])
            .error(&Vec::from_iter(truth.iter().map(|mass| 1.2 * mass)));
        assert!((error - 0.2).abs() < 0.02, "{error}");
    }
}

//! Random subsamples of one cloud.

use std::ops::Range;

use persiwave_core::support::batch;
use persiwave_core::{Monitor, PointCloud};
use rand::Rng;

use crate::draw::stream;
use crate::{Error, memory};

/// Draws subsamples of a cloud, each without replacement.
///
/// The mean of their diagrams stands in for a diagram that is too costly to compute (Cao and Monod,
/// arXiv:2204.09155). They are independent only given the cloud.
#[derive(Clone, Debug)]
#[must_use]
pub struct Resampler {
    points: usize,
    seed: u64,
    monitor: Monitor,
}

impl Resampler {
    /// Subsamples of `points` points each, with seed 0.
    pub fn new(points: usize) -> Self {
        Self { points, seed: 0, monitor: Monitor::default() }
    }

    /// The seed of the whole sequence. Subsample i depends on the seed and i alone.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Progress, cancellation and the memory budget.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// The subsamples with these numbers. Each keeps the order of the cloud's points.
    pub fn clouds(
        &self,
        cloud: &PointCloud,
        indices: Range<usize>,
    ) -> Result<Vec<PointCloud>, Error> {
        self.each(cloud.len(), indices, cloud.dim(), |rows| cloud.select(&rows))
    }

    /// The rows that [`clouds`](Self::clouds) takes from a cloud of `available` points.
    pub fn rows(&self, available: usize, indices: Range<usize>) -> Result<Vec<Vec<usize>>, Error> {
        self.each(available, indices, 1, Ok)
    }

    fn each<T: Send>(
        &self,
        available: usize,
        indices: Range<usize>,
        values_per_point: usize,
        take: impl Fn(Vec<usize>) -> Result<T, persiwave_core::Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        if !(1..=available).contains(&self.points) {
            return Err(Error::Subsample { points: self.points, available });
        }
        let bytes = memory::bytes(indices.len(), self.points, values_per_point as f64);
        self.monitor.require(bytes, "the sample", "ask for fewer points or clouds")?;
        let one = |&index: &usize, _: &Monitor| take(self.draw(available, index));
        Ok(batch("Resampling", &Vec::from_iter(indices), &self.monitor, one)
            .map_err(|failure| failure.error)?)
    }

    /// The sorted rows of subsample `index`, by Floyd's algorithm, whose time does not grow with
    /// the cloud. It is written out because `rand` may change its own between versions, and a seed
    /// must keep its meaning.
    fn draw(&self, available: usize, index: usize) -> Vec<usize> {
        let (mut rng, mut rows) = (stream(self.seed, index), std::collections::BTreeSet::new());
        for last in available - self.points..available {
            if !rows.insert(rng.random_range(0..=last as u64) as usize) {
                rows.insert(last);
            }
        }
        rows.into_iter().collect()
    }
}

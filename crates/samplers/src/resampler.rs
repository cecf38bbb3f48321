//! Random subsamples of one cloud.

use std::ops::Range;

use persiwave_core::support::batch;
use persiwave_core::{Monitor, PointCloud};
use rand::Rng;

use crate::draw::stream;
use crate::{BYTES_PER_CLOUD, Error};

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
    /// Subsamples of so many points, with seed 0.
    pub fn new(points: usize) -> Self {
        Self { points, seed: 0, monitor: Monitor::default() }
    }

    /// Subsample i depends on the seed and i alone.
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
        if !(1..=cloud.len()).contains(&self.points) {
            return Err(Error::Subsample { points: self.points, available: cloud.len() });
        }
        let bytes = indices.len() as f64
            * (BYTES_PER_CLOUD + size_of_val(cloud.point(0)) * self.points) as f64;
        self.monitor.require(bytes, "the sample", "draw fewer clouds or points")?;
        let one = |&index: &usize, _: &Monitor| cloud.select(&self.rows(cloud.len(), index));
        Ok(batch("Resampling", &Vec::from_iter(indices), &self.monitor, one)
            .map_err(|failure| failure.error)?)
    }

    /// By Floyd's algorithm, whose time does not grow with the cloud. It is written out because
    /// `rand` may change its own between versions, and a seed must keep its meaning.
    fn rows(&self, available: usize, index: usize) -> Vec<usize> {
        let (mut rng, mut rows) = (stream(self.seed, index), std::collections::BTreeSet::new());
        for last in available - self.points..available {
            if !rows.insert(rng.random_range(0..=last as u64) as usize) {
                rows.insert(last);
            }
        }
        rows.into_iter().collect()
    }
}

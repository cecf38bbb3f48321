//! A cloud prepared for computing keys (see `metric.rs`).
//!
//! The coordinates are scaled into a safe range and stored twice: point by point for single keys,
//! and axis by axis for vector code. The second copy is cut into *runs* of 64 consecutive points.

use std::array::from_fn;
use std::cmp::Ordering;

use persiwave_core::PointCloud;
use persiwave_core::support::larger;
use persiwave_core::support::sort_by_key;

use crate::metric::Metric;

/// Coordinates are scaled by a power of two, which is exact, to about 2 to this power. Squares
/// then neither overflow nor vanish, and the Delaunay predicates are within their range.
const MAGNITUDE: i32 = 100;

/// A point that the cosine or correlation distance cannot measure, with its index in the cloud.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "the variants document the fields")]
pub enum Degenerate {
    /// It is the origin, under the cosine distance.
    NoDirection { point: usize },
    /// Its coordinates are all equal, under the correlation distance.
    NoVariance { point: usize },
}

/// The points of a cloud, from which keys are computed.
pub struct Coordinates {
    /// The metric by which keys are computed.
    pub metric: Metric,
    /// The number of coordinates of a point.
    pub dim: usize,
    /// Each point's index in the user's cloud.
    pub labels: Vec<u32>,
    rows: Vec<f64>,
    /// For each run of 64 points, one array for each axis.
    columns: Vec<[f64; 64]>,
    /// Under the Jaccard distance, each point's number of ones, in runs of 64. Otherwise empty.
    ones: Vec<[f64; 64]>,
    /// The coordinates were multiplied by 2 to this power.
    exponent: i32,
}

impl Coordinates {
    /// Prepares a cloud, keeping only the first of any equal points. Repeats would add only bars of
    /// length zero.
    pub fn new(cloud: &PointCloud, metric: Metric) -> Result<Self, Degenerate> {
        let (dim, (mut rows, exponent)) = (cloud.dim(), scaled_rows(cloud, metric)?);
        let row = |i: u32| &rows[i as usize * dim..][..dim];
        let mut order: Vec<(u64, u32)> =
            (0..cloud.len() as u32).map(|i| (row(i)[0].to_bits(), i)).collect();
        sort_by_key(&mut order, |p| p.0);
        for alike in order.chunk_by_mut(|p, q| p.0 == q.0) {
            alike.sort_unstable_by(|p, q| {
                row(p.1).partial_cmp(row(q.1)).unwrap_or(Ordering::Equal).then(p.1.cmp(&q.1))
            });
        }
        order.dedup_by(|p, q| p.0 == q.0 && row(p.1) == row(q.1));
        let mut labels: Vec<u32> = (0..cloud.len() as u32).collect();
        if order.len() < labels.len() {
            labels = order.iter().map(|&(_, i)| i).collect();
            labels.sort_unstable();
            rows = labels.iter().flat_map(|&i| row(i)).copied().collect();
        }
        Ok(Self::from_rows(metric, dim, labels, rows, exponent))
    }

    /// Prepares a cloud and keeps every point, repeats included.
    pub fn all(cloud: &PointCloud, metric: Metric) -> Result<Self, Degenerate> {
        let (rows, exponent) = scaled_rows(cloud, metric)?;
        Ok(Self::from_rows(metric, cloud.dim(), (0..cloud.len() as u32).collect(), rows, exponent))
    }

    fn from_rows(
        metric: Metric,
        dim: usize,
        labels: Vec<u32>,
        rows: Vec<f64>,
        exponent: i32,
    ) -> Self {
        let mut columns = vec![[0.0; 64]; labels.len().div_ceil(64) * dim];
        for (i, row) in rows.chunks_exact(dim).enumerate() {
            for (axis, &x) in row.iter().enumerate() {
                columns[i / 64 * dim + axis][i % 64] = x;
            }
        }
        let mut ones = Vec::new();
        if metric == Metric::Jaccard {
            let count = |run: &[[f64; 64]]| from_fn(|i| run.iter().map(|axis| axis[i]).sum());
            ones.extend(columns.chunks_exact(dim).map(count));
        }
        Self { metric, dim, labels, rows, columns, ones, exponent }
    }

    /// The given points, with the same keys between them.
    pub fn select(&self, points: &[u32]) -> Self {
        let labels = points.iter().map(|&i| self.labels[i as usize]).collect();
        let rows = points.iter().flat_map(|&i| self.point(i)).copied().collect();
        Self::from_rows(self.metric, self.dim, labels, rows, self.exponent)
    }

    /// The number of points, which is never 0.
    #[allow(clippy::len_without_is_empty)]
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.labels.len()
    }

    /// The scaled coordinates of the first `count` points, one point after another.
    pub(crate) fn first(&self, count: usize) -> &[f64] {
        &self.rows[..count * self.dim]
    }

    /// The scaled coordinates of one point.
    #[inline(always)]
    pub fn point(&self, i: u32) -> &[f64] {
        &self.rows[i as usize * self.dim..][..self.dim]
    }

    /// The key between two points.
    #[inline(always)]
    pub fn key(&self, a: u32, b: u32) -> f64 {
        let key = self.metric.key(self.point(a), self.point(b));
        match self.metric {
            Metric::Jaccard => jaccard(key, self.ones_of(a) + self.ones_of(b)),
            _ => key,
        }
    }

    #[inline(always)]
    fn ones_of(&self, point: u32) -> f64 {
        self.ones.as_flattened()[point as usize]
    }

    /// The keys from `a` to the 64 points of a run. Entries past the end of the cloud mean nothing.
    #[inline(always)]
    pub fn run(&self, a: u32, run: usize) -> [f64; 64] {
        #[inline(always)]
        fn keys(metric: Metric, point: &[f64], columns: &[[f64; 64]]) -> [f64; 64] {
            // Starting from the first axis, not from zeros, keeps the sums in registers.
            let mut keys = columns[0];
            for key in &mut keys {
                *key = metric.extend(0.0, point[0] - *key);
            }
            for (x, column) in point[1..].iter().zip(&columns[1..]) {
                for i in 0..64 {
                    keys[i] = metric.extend(keys[i], x - column[i]);
                }
            }
            keys
        }
        let (point, columns) = (self.point(a), &self.columns[run * self.dim..][..self.dim]);
        let mut keys = self.metric.as_constant(
            #[inline(always)]
            |metric| keys(metric, point, columns),
        );
        if let Some(ones) = self.ones.get(run) {
            for (key, ones) in keys.iter_mut().zip(ones) {
                *key = jaccard(*key, self.ones_of(a) + ones);
            }
        }
        keys
    }

    /// The distance, in the user's units, that a key stands for.
    #[inline(always)]
    pub fn length(&self, key: f64) -> f64 {
        match self.metric {
            Metric::Euclidean => times_power_of_two(key.sqrt(), -self.exponent),
            Metric::Manhattan | Metric::Chebyshev => times_power_of_two(key, -self.exponent),
            Metric::Cosine | Metric::Correlation => times_power_of_two(key, -2 * self.exponent - 1),
            Metric::Hamming => key / self.dim as f64,
            Metric::Jaccard => key,
        }
    }

    /// The largest finite key whose length is at most `length`.
    pub fn key_within(&self, length: f64) -> f64 {
        let (mut within, mut beyond) = (0, f64::INFINITY.to_bits());
        while beyond - within > 1 {
            let middle = within.midpoint(beyond);
            if self.length(f64::from_bits(middle)) <= length {
                within = middle;
            } else {
                beyond = middle;
            }
        }
        f64::from_bits(within)
    }
}

/// The coordinates from which keys are made, and the power of two by which they were scaled.
fn scaled_rows(cloud: &PointCloud, metric: Metric) -> Result<(Vec<f64>, i32), Degenerate> {
    let mut rows = cloud.coordinates().to_vec();
    for (point, row) in rows.chunks_exact_mut(cloud.dim()).enumerate() {
        standardize(row, metric, point)?;
    }
    let exponent = match metric {
        Metric::Hamming | Metric::Jaccard => 0,
        _ => rescale(&mut rows),
    };
    Ok((rows, exponent))
}

/// Normalizes one point for its metric, so that points at distance zero get the same coordinates
/// where that is possible.
fn standardize(row: &mut [f64], metric: Metric, point: usize) -> Result<(), Degenerate> {
    match metric {
        Metric::Euclidean | Metric::Manhattan | Metric::Chebyshev => {}
        // Adding zero turns -0 into 0.
        Metric::Hamming => row.iter_mut().for_each(|x| *x += 0.0),
        Metric::Jaccard => row.iter_mut().for_each(|x| *x = f64::from(*x != 0.0)),
        Metric::Cosine | Metric::Correlation => {
            rescale(row);
            if metric == Metric::Correlation {
                // Subtracting the first value is nearly exact, so a large mean costs no digits.
                let first = row[0];
                let mean = row.iter().map(|x| x - first).sum::<f64>() / row.len() as f64;
                row.iter_mut().for_each(|x| *x = *x - first - mean);
            }
            let norm = row.iter().map(|x| x * x).sum::<f64>().sqrt();
            if norm == 0.0 {
                return Err(match metric {
                    Metric::Cosine => Degenerate::NoDirection { point },
                    _ => Degenerate::NoVariance { point },
                });
            }
            row.iter_mut().for_each(|x| *x /= norm);
        }
    }
    Ok(())
}

/// The Jaccard distance, from the size of two sets' symmetric difference and the sum of their
/// sizes. Those add up to twice the size of the union. Two empty sets are at distance 0.
#[inline(always)]
fn jaccard(difference: f64, sizes: f64) -> f64 {
    2.0 * difference / larger(difference + sizes, 1.0)
}

/// Brings the largest value to about 2^`MAGNITUDE`, turns -0 into 0, and returns the exponent used.
fn rescale(values: &mut [f64]) -> i32 {
    let largest = values.iter().map(|x| x.abs().to_bits()).max().unwrap_or(0);
    let exponent = MAGNITUDE - ((largest >> 52) as i32 - 1023);
    values.iter_mut().for_each(|x| *x = times_power_of_two(*x, exponent) + 0.0);
    exponent
}

/// Multiplies `x` by 2^`exponent` in two steps, since that power alone may not fit in a float.
#[inline(always)]
fn times_power_of_two(x: f64, exponent: i32) -> f64 {
    let power = |exponent: i32| f64::from_bits(((exponent + 1023) as u64) << 52);
    x * power(exponent / 2) * power(exponent - exponent / 2)
}

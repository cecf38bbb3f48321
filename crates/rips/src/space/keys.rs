//! One interface to the keys of all pairs, whether computed from coordinates or read from a matrix.
//!
//! Keys are fetched a *run* at a time, so that the loops become vector code. Run r is the 64 points
//! from index 64r on.

use persiwave_core::support::smaller;
use persiwave_core::{DistanceMatrix, Error, Monitor, SparseDistances};
use rayon::prelude::*;

use super::Coordinates;
use super::weights::{Weights, weighted};
use crate::bits::vectorized;

/// The edges of a filtration: every pair of points, or only those of a sparse graph.
#[derive(Clone, Copy)]
pub(crate) enum Edges<'a> {
    All(Keys<'a>),
    Given(&'a SparseDistances),
}

#[derive(Clone, Copy)]
pub(crate) enum Keys<'a> {
    Points(&'a Coordinates),
    /// Weighted points. A key is the edge's filtration value itself, in the user's units.
    Weighted(&'a Coordinates, &'a Weights),
    Matrix(&'a DistanceMatrix),
}

impl<'a> Keys<'a> {
    #[inline(always)]
    pub(crate) fn points(self) -> Option<&'a Coordinates> {
        match self {
            Self::Points(points) | Self::Weighted(points, _) => Some(points),
            Self::Matrix(_) => None,
        }
    }

    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        match self {
            Self::Points(points) | Self::Weighted(points, _) => points.len(),
            Self::Matrix(matrix) => matrix.len(),
        }
    }

    pub(crate) fn pairs(self) -> f64 {
        self.len() as f64 * (self.len() - 1) as f64 / 2.0
    }

    #[inline(always)]
    pub(crate) fn get(self, a: u32, b: u32) -> f64 {
        match self {
            Self::Points(points) => points.key(a, b),
            Self::Weighted(points, weights) => {
                weighted(points.length(points.key(a, b)), weights.of(a), weights.of(b))
            }
            Self::Matrix(matrix) => matrix.get(a as usize, b as usize),
        }
    }

    /// The keys from `a` to the points of one run. Only the entries whose bits are set in `wanted`
    /// are sure to be filled, and those must be points that exist.
    #[inline(always)]
    pub(crate) fn run(self, a: u32, run: usize, wanted: u64) -> [f64; 64] {
        match self {
            Self::Points(points) => points.run(a, run),
            Self::Weighted(points, weights) => {
                let (mut keys, own) = (points.run(a, run), weights.of(a));
                for (key, &other) in keys.iter_mut().zip(weights.run(run)) {
                    *key = weighted(points.length(*key), own, other);
                }
                keys
            }
            Self::Matrix(matrix) => {
                if let Some(keys) = matrix.row(a as usize).as_chunks().0.get(run) {
                    return *keys;
                }
                let mut keys = [0.0; 64];
                for i in crate::bits::ones(wanted) {
                    keys[i] = matrix.get(a as usize, 64 * run + i);
                }
                keys
            }
        }
    }

    /// Whether a [`run`](Self::run) is read from contiguous memory, and so is cheap.
    #[inline(always)]
    pub(crate) fn is_together(self, a: u32, run: usize) -> bool {
        self.points().is_some() || run < a as usize / 64
    }

    /// Puts the keys from `a` to the first `count` points at the end of `keys`.
    pub(crate) fn append_row(self, a: u32, count: usize, keys: &mut Vec<f64>) {
        append_row(self, a, count, keys);
    }

    /// Computes every key into a matrix. Several rows are filled together, so that all but the
    /// first find each run of points in the cache.
    pub(crate) fn tabulate(self, monitor: &Monitor) -> Result<DistanceMatrix, Error> {
        const ROWS: usize = 32;
        let mut lower = vec![0.0; self.pairs() as usize];
        let (mut rest, mut rows) = (&mut lower[..], Vec::new());
        rows.extend((0..self.len()).filter_map(|a| rest.split_off_mut(..a)));
        monitor.begin("Computing distances", self.len() as u64);
        rows.par_chunks_mut(ROWS).with_max_len(1).try_for_each(|rows| {
            fill_rows(self, rows);
            monitor.advance(rows.len() as u64)
        })?;
        DistanceMatrix::from_lower(lower)
    }

    /// Up to `count` points from point 0 on, each the farthest from those before it, and the
    /// largest key from any point to its nearest among them.
    pub(crate) fn farthest_first(
        self,
        count: usize,
        monitor: &Monitor,
    ) -> Result<(Vec<u32>, f64), Error> {
        let (mut gaps, mut row) = (vec![f64::INFINITY; self.len()], Vec::new());
        let (mut chosen, mut next) = (Vec::new(), (0, f64::INFINITY));
        monitor.begin("Subsampling", count.min(self.len()) as u64);
        while chosen.len() < count && next.1 > 0.0 {
            chosen.push(next.0);
            row.clear();
            self.append_row(next.0, self.len(), &mut row);
            next = narrow(&mut gaps, &row);
            monitor.advance(1)?;
        }
        Ok((chosen, next.1))
    }
}

vectorized!(
    fn append_row(all: Keys<'_>, a: u32, count: usize, keys: &mut Vec<f64>) {
        for run in 0..count.div_ceil(64) {
            let length = (count - 64 * run).min(64);
            keys.extend_from_slice(&all.run(a, run, crate::bits::prefix(length))[..length]);
        }
    }
);

vectorized!(
    /// Fills consecutive rows of a lower triangle. The length of a row is the index of its point.
    fn fill_rows(all: Keys<'_>, rows: &mut [&mut [f64]]) {
        for run in 0..rows.last().map_or(0, |row| row.len().div_ceil(64)) {
            for row in rows.iter_mut().filter(|row| row.len() > 64 * run) {
                let (a, length) = (row.len() as u32, (row.len() - 64 * run).min(64));
                let keys = all.run(a, run, crate::bits::prefix(length));
                row[64 * run..][..length].copy_from_slice(&keys[..length]);
            }
        }
    }
);

vectorized!(
    /// Lowers each gap to its key, if that is less. Returns the index and value of the first
    /// largest gap.
    fn narrow(gaps: &mut [f64], keys: &[f64]) -> (u32, f64) {
        let mut widest = 0;
        for (gap, &key) in gaps.iter_mut().zip(keys) {
            *gap = smaller(*gap, key);
            widest = widest.max(gap.to_bits());
        }
        let place = gaps.iter().position(|gap| gap.to_bits() == widest).unwrap_or(0);
        (place as u32, f64::from_bits(widest))
    }
);

/// A sample of keys, from a few evenly spaced points to all others, for estimating how many edges
/// lie below a key. It only guides the work: no diagram depends on it.
pub(crate) struct KeySample {
    keys: Vec<f64>,
    pairs: f64,
}

impl KeySample {
    /// The number of points sampled. It is enough to predict the number of edges in a band (see
    /// `sweep/bands.rs`) within a factor of about two.
    const ROWS: usize = 12;

    pub(crate) fn new(all: Keys<'_>) -> Self {
        let n = all.len();
        let rows = n.min(Self::ROWS);
        let mut keys = Vec::with_capacity(rows * n);
        for a in (0..rows).map(|row| (2 * row + 1) * n / (2 * rows)) {
            let start = keys.len();
            all.append_row(a as u32, n, &mut keys);
            keys.swap_remove(start + a);
        }
        Self { keys, pairs: all.pairs() }
    }

    /// About how many edges have a key of at most `key`.
    pub(crate) fn edges_within(&self, key: f64) -> f64 {
        let within = self.keys.iter().filter(|&&other| other <= key).count();
        self.pairs * within as f64 / self.keys.len().max(1) as f64
    }

    /// A key with about `edges` edges below it.
    pub(crate) fn key_for(&mut self, edges: f64) -> f64 {
        let place = (edges / self.pairs * self.keys.len() as f64) as usize;
        if place >= self.keys.len() {
            return f64::INFINITY;
        }
        *self.keys.select_nth_unstable_by_key(place, |key| key.to_bits()).1
    }
}

//! Feature vectors with their classes.

use ndarray::{Array1, Array2, Axis};

/// Keeps rounding errors from passing for variation when all the rows are equal.
const LEAST_VARIANCE: f64 = 1e-6;

/// Examples in order of class. Every class has one.
pub(super) struct Sample {
    pub(super) rows: Array2<f64>,
    pub(super) truth: Vec<usize>,
    pub(super) classes: usize,
}

impl Sample {
    pub(super) fn select(&self, indices: &[usize]) -> Self {
        Self {
            rows: self.rows.select(Axis(0), indices),
            truth: indices.iter().map(|&i| self.truth[i]).collect(),
            classes: self.classes,
        }
    }

    /// The number of examples of each class.
    pub(super) fn sizes(&self) -> Vec<usize> {
        let mut sizes = vec![0; self.classes];
        self.truth.iter().for_each(|&class| sizes[class] += 1);
        sizes
    }

    /// At most `count` examples, taken from each class in turn.
    pub(super) fn balanced(&self, count: usize) -> Vec<usize> {
        let rank = |i: usize| i - self.truth.partition_point(|&class| class < self.truth[i]);
        let mut indices: Vec<usize> = (0..self.truth.len()).collect();
        indices.sort_by_cached_key(|&i| rank(i));
        indices.truncate(count);
        indices.sort_unstable();
        indices
    }

    /// Weights of mean 1 that make each class count the same.
    pub(super) fn weights(&self) -> Array1<f64> {
        let (sizes, even) = (self.sizes(), self.truth.len() as f64 / self.classes as f64);
        self.truth.iter().map(|&class| even / sizes[class] as f64).collect()
    }

    /// By example and class: 1 if it belongs there, else 0.
    pub(super) fn indicators(&self) -> Array2<f64> {
        let shape = (self.truth.len(), self.classes);
        Array2::from_shape_fn(shape, |(i, class)| f64::from(self.truth[i] == class))
    }

    pub(super) fn mean(&self) -> Array1<f64> {
        self.rows.sum_axis(Axis(0)) / self.truth.len() as f64
    }
}

/// The root mean square length of centred rows.
pub(super) fn spread(rows: &Array2<f64>) -> f64 {
    (rows.fold(0.0, |sum, x| sum + x * x) / rows.nrows() as f64 + LEAST_VARIANCE).sqrt()
}

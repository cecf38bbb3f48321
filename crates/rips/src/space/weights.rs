//! The weighted Rips filtration of Anai and others (arXiv:1811.04757), for p = 1.

use persiwave_core::support::{larger, smaller};

use crate::Error;

/// The filtration value of an edge whose ends have weights `f` and `g`. Swapping them does not
/// change the rounding.
#[inline(always)]
pub(crate) fn weighted(length: f64, f: f64, g: f64) -> f64 {
    larger(2.0 * larger(f, g), length + (f + g))
}

/// A weight of 0 or more for each point. A point enters the filtration at twice its weight.
pub(crate) struct Weights {
    /// The weights in runs of 64 points, padded with zeros.
    runs: Vec<[f64; 64]>,
    least: f64,
}

impl Weights {
    pub(crate) fn new(weights: &[f64], points: usize) -> Result<Self, Error> {
        if weights.len() != points {
            return Err(Error::WeightCount { weights: weights.len(), points });
        }
        if let Some(point) = weights.iter().position(|f| !(0.0..f64::INFINITY).contains(f)) {
            return Err(Error::Weight { point, weight: weights[point] });
        }
        let mut runs = vec![[0.0; 64]; points.div_ceil(64)];
        // Adding zero turns -0 into 0.
        runs.as_flattened_mut().iter_mut().zip(weights).for_each(|(kept, f)| *kept = f + 0.0);
        Ok(Self { runs, least: weights.iter().copied().fold(f64::INFINITY, smaller) })
    }

    #[inline(always)]
    pub(crate) fn of(&self, point: u32) -> f64 {
        self.runs.as_flattened()[point as usize]
    }

    #[inline(always)]
    pub(crate) fn run(&self, run: usize) -> &[f64; 64] {
        &self.runs[run]
    }

    /// Fails if an edge of up to this length may enter at a scale that no float holds.
    pub(crate) fn check_range(&self, longest: f64) -> Result<(), Error> {
        let most = self.runs.as_flattened().iter().copied().fold(0.0, larger);
        weighted(longest, most, most).is_finite().then_some(()).ok_or(Error::Overflow)
    }

    /// An upper bound, safe against rounding, on the length of the edges at `point` that have
    /// entered by `scale`. `None` if the point itself has not entered.
    pub(crate) fn reach(&self, point: u32, scale: f64) -> Option<f64> {
        let f = self.of(point);
        (2.0 * f <= scale).then_some(scale - (f + self.least) + 4.0 * f64::EPSILON * scale)
    }
}

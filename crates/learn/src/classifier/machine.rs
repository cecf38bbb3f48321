//! A nearest-mean rule on feature vectors.

use std::fmt;

use ndarray::Array2;
use persiwave_core::Monitor;
use serde::{Deserialize, Serialize};

use crate::Error;
use crate::file::ensure;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Machine {
    means: Vec<Vec<f64>>,
}

impl Machine {
    pub(super) fn fit(
        table: Array2<f64>,
        truth: &[usize],
        classes: usize,
        monitor: &Monitor,
    ) -> Result<(Self, Vec<Vec<f64>>), Error> {
        monitor.check()?;
        let mean = |class: usize| {
            let rows: Vec<usize> = (0..truth.len()).filter(|&i| truth[i] == class).collect();
            (table
                .select(ndarray::Axis(0), &rows)
                .sum_axis(ndarray::Axis(0))
                / rows.len() as f64)
                .to_vec()
        };
        let machine = Self {
            means: (0..classes).map(mean).collect(),
        };
        let probabilities = table
            .outer_iter()
            .map(|row| machine.probabilities(&row.to_vec()))
            .collect();
        Ok((machine, probabilities))
    }

    pub(super) fn probabilities(&self, features: &[f64]) -> Vec<f64> {
        let distance = |mean: &Vec<f64>| {
            mean.iter()
                .zip(features)
                .map(|(a, b)| (a - b).powi(2))
                .sum::<f64>()
        };
        let odds: Vec<f64> = self
            .means
            .iter()
            .map(|mean| 1.0 / (1e-9 + distance(mean)))
            .collect();
        odds.iter().map(|x| x / odds.iter().sum::<f64>()).collect()
    }

    pub(super) fn validate(&self, features: usize, classes: usize) -> Result<(), String> {
        let fits = |mean: &Vec<f64>| mean.len() == features && mean.iter().all(|x| x.abs() < 1e9);
        ensure(
            self.means.len() == classes && self.means.iter().all(fits),
            "each class must have a mean",
        )
    }
}

impl fmt::Display for Machine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("nearest class mean")
    }
}

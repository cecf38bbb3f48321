//! Maps of the regions that speak for each class.
//!
//! A classifier's own weights make a poor map, as they also serve to cancel noise. The covariance
//! of its inputs with its output does not (Haufe and others, 2014).

use ndarray::{Array1, Array2, Axis};
use persiwave_core::{Diagram, Grid};

use crate::chart::Chart;
use crate::tents;

const LEVEL: usize = 4;

/// Added to the variance of a root count, so that a tent that few bars touch stays near 0.
const QUIET: f64 = 0.01;

/// For each class and tent, the covariance of the root count with the class's held-out
/// probability, scaled so that a perfect classifier would give the correlation with the class.
pub(super) fn fit(
    chart: &Chart,
    diagrams: &[&Diagram],
    probabilities: &Array2<f64>,
) -> Vec<Vec<f64>> {
    let n = diagrams.len() as f64;
    let shares = probabilities.sum_axis(Axis(0)) / n;
    let zeros = Array1::<f64>::zeros(tents::shape(chart, LEVEL).iter().product::<usize>());
    let (mut mean, mut square) = (zeros.clone(), zeros.clone());
    let mut covariances = vec![zeros; shares.len()];
    for (diagram, probabilities) in diagrams.iter().zip(probabilities.outer_iter()) {
        let counts = tents::counts(chart, LEVEL, diagram).into_flat();
        let roots = counts.sqrt();
        mean.scaled_add(1.0 / n, &roots);
        square.scaled_add(1.0 / n, &counts);
        for (covariance, excess) in covariances.iter_mut().zip(&probabilities - &shares) {
            covariance.scaled_add(excess / n, &roots);
        }
    }
    let variance = square - mean.pow2() + QUIET;
    let scale = |(covariance, share): (Array1<f64>, f64)| {
        let scaled = covariance / (&variance * (share * (1.0 - share))).sqrt();
        scaled
            .iter()
            .map(|r| (r * 1000.0).round() / 1000.0 + 0.0)
            .collect()
    };
    covariances.into_iter().zip(shares).map(scale).collect()
}

/// Whether [`paint`] can take this map.
pub(super) fn fits(chart: &Chart, map: &[f64]) -> bool {
    let [rows, columns] = tents::shape(chart, LEVEL);
    map.len() == rows * columns && map.iter().all(|r| r.abs() <= 1.0)
}

/// Interpolates one class's map on a grid.
pub(super) fn paint(chart: &Chart, map: &[f64], grid: &Grid) -> Vec<f64> {
    let shape = tents::shape(chart, LEVEL);
    let at = |point| {
        let tents = tents::covering(chart, shape, point).into_iter();
        tents
            .map(|([i, j], height)| height * map[i * shape[1] + j])
            .sum()
    };
    let value = |cell| chart.point_of(grid, cell).map_or(0.0, at);
    (0..grid.cells()).map(value).collect()
}

//! Maps of the regions that speak for each class.
//!
//! A classifier's own weights make a poor map, as they also serve to cancel noise. The covariance
//! of its inputs with its output does not (Haufe and others, 2014).

use ndarray::Array2;
use persiwave_core::{Diagram, Grid};

use crate::chart::Chart;
use crate::tents;

const LEVEL: usize = 4;

/// Added to the variance of a root count, so that a tent that few bars touch stays near 0.
const QUIET: f64 = 0.01;

/// For each class and tent, the correlation of the root count with the class's probability.
pub(super) fn fit(
    chart: &Chart,
    diagrams: &[&Diagram],
    probabilities: &[Vec<f64>],
) -> Vec<Vec<f64>> {
    let (n, classes) = (diagrams.len() as f64, probabilities[0].len());
    let zeros = Array2::<f64>::zeros(tents::shape(chart, LEVEL));
    let (mut mean, mut square) = (zeros.clone(), zeros.clone());
    let mut products = vec![zeros; classes];
    for (diagram, probabilities) in diagrams.iter().zip(probabilities) {
        let counts = tents::counts(chart, LEVEL, diagram);
        let roots = counts.mapv(f64::sqrt);
        mean.scaled_add(1.0 / n, &roots);
        square.scaled_add(1.0 / n, &counts);
        for (product, probability) in products.iter_mut().zip(probabilities) {
            product.scaled_add(probability / n, &roots);
        }
    }
    let variance = square - &mean * &mean + QUIET;
    let correlate = |(class, product): (usize, Array2<f64>)| {
        let moment = |k| probabilities.iter().map(|p| p[class].powi(k)).sum::<f64>() / n;
        let spread = (moment(2) - moment(1).powi(2)).max(1e-6);
        let correlations = (product - &mean * moment(1)) / (&variance * spread).mapv(f64::sqrt);
        let stored = |r: &f64| (r.clamp(-1.0, 1.0) * 1000.0).round() / 1000.0 + 0.0;
        correlations.iter().map(stored).collect()
    };
    products.into_iter().enumerate().map(correlate).collect()
}

/// Whether [`paint`] can take this map.
pub(super) fn fits(chart: &Chart, map: &[f64]) -> bool {
    let [rows, columns] = tents::shape(chart, LEVEL);
    map.len() == rows * columns && map.iter().all(|r| r.abs() <= 1.0)
}

/// Interpolates one class's correlations on a grid.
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

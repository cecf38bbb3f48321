//! Maps of the regions that speak for each class.
//!
//! A classifier's own weights make a poor map, as they also serve to cancel noise. The covariance
//! of its inputs with its output does not, as Haufe and others have argued.

use ndarray::{Array1, Array2, ArrayView1};
use persiwave_core::{Diagram, Grid};
use serde::{Deserialize, Serialize};

use crate::balance::Balance;
use crate::footprint::Footprint;
use crate::plane::Plane;
use crate::tents;

/// The level of the tents of a map.
const LEVEL: usize = 4;

/// Added to the variance of a root count, so that a tent that few bars touch stays near 0.
const VARIANCE_FLOOR: f64 = 0.01;

/// Maps are stored in whole parts of this, which keeps the file short.
const PARTS: f64 = 1000.0;

/// The maps of one plane.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Evidence {
    pub(super) footprint: Footprint,
    /// By class and tent.
    maps: Vec<Vec<f64>>,
    /// By class. A file may have none, and its maps are then shown whole.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    balances: Vec<Balance>,
}

impl Evidence {
    /// `weights` and `probabilities` have a row for each diagram, class after class.
    pub(super) fn new(
        plane: &Plane,
        classes: &[&[&Diagram]],
        weights: &[f64],
        probabilities: &Array2<f64>,
    ) -> Self {
        let footprint = Footprint::new(plane, classes);
        Self {
            balances: Balance::each(&footprint, plane, classes, weights),
            footprint,
            maps: correlations(plane, &classes.concat(), weights, probabilities),
        }
    }

    pub(super) fn is_valid(&self, plane: &Plane, classes: usize) -> bool {
        let [rows, columns] = tents::shape(plane, LEVEL);
        let fits =
            |map: &Vec<f64>| map.len() == rows * columns && map.iter().all(|r| r.abs() <= 1.0);
        let balanced = [0, classes].contains(&self.balances.len())
            && self.balances.iter().all(Balance::is_valid);
        balanced
            && self.footprint.is_valid()
            && self.maps.len() == classes
            && self.maps.iter().all(fits)
    }

    /// Interpolates one class's map on a grid, if there is such a class. It is 0 wherever the mean
    /// counts close by do not have its sign.
    pub(super) fn paint(&self, plane: &Plane, class: usize, grid: &Grid) -> Option<Vec<f64>> {
        let (map, shape) = (self.maps.get(class)?, tents::shape(plane, LEVEL));
        let at = |point| {
            let tents = tents::covering(plane, shape, point).into_iter();
            let value = tents.map(|([i, j], height)| height * map[i * shape[1] + j]).sum();
            match self.balances.get(class) {
                Some(balance) if !balance.bears_out(&self.footprint, point, value) => 0.0,
                _ => value,
            }
        };
        Some(self.footprint.paint(plane, grid, at))
    }
}

/// For each class and tent, the covariance of the root count with the class's held-out
/// probability, scaled so that a perfect classifier would give the correlation with the class.
fn correlations(
    plane: &Plane,
    diagrams: &[&Diagram],
    weights: &[f64],
    probabilities: &Array2<f64>,
) -> Vec<Vec<f64>> {
    let n: f64 = weights.iter().sum();
    let shares = ArrayView1::from(weights).dot(probabilities) / n;
    let zeros = Array1::<f64>::zeros(tents::shape(plane, LEVEL).iter().product::<usize>());
    let (mut mean, mut square) = (zeros.clone(), zeros.clone());
    let mut covariances = vec![zeros; shares.len()];
    for ((diagram, weight), probabilities) in
        diagrams.iter().zip(weights).zip(probabilities.outer_iter())
    {
        let counts = tents::counts(plane, LEVEL, diagram).into_flat();
        let roots = counts.sqrt();
        mean.scaled_add(weight / n, &roots);
        square.scaled_add(weight / n, &counts);
        for (covariance, excess) in covariances.iter_mut().zip(&probabilities - &shares) {
            covariance.scaled_add(weight * excess / n, &roots);
        }
    }
    let variance = square - mean.pow2() + VARIANCE_FLOOR;
    let scale = |(covariance, share): (Array1<f64>, f64)| {
        let scaled = covariance / (&variance * (share * (1.0 - share))).sqrt();
        scaled.iter().map(|r| (r.clamp(-1.0, 1.0) * PARTS).round() / PARTS + 0.0).collect()
    };
    covariances.into_iter().zip(shares).map(scale).collect()
}

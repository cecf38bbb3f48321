//! Weighted filtrations, and the distance to measure.

use persiwave_core::{Diagram, DistanceMatrix, PointCloud, SpaceRef, SparseDistances};
use persiwave_spatial::support::Search;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::engine::{Coverage, shrunk};
use super::methods::as_sparse;
use super::oracle::{Oracle, distances};
use super::{check, inputs};
use crate::trace::Path;
use crate::{Dtm, Error, Metric, Rips};

fn by_definition(lengths: impl Iterator<Item = f64>, neighbours: usize) -> f64 {
    let mut lengths: Vec<f64> = lengths.collect();
    lengths.sort_by(f64::total_cmp);
    (lengths[..neighbours].iter().map(|d| d * d).sum::<f64>() / neighbours as f64).sqrt()
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64]) {
    assert_eq!(found.len(), expected.len());
    for (x, y) in found.iter().zip(expected) {
        assert!((x - y).abs() <= 1e-13 * y, "{x} is not {y}");
    }
}

fn metric() -> impl Strategy<Value = Metric> {
    select(vec![Metric::Euclidean, Metric::Manhattan, Metric::Chebyshev, Metric::Hamming])
}

#[test]
fn weighted_clouds_matrices_and_graphs_match_the_oracle() {
    let coverage = Coverage::default();
    let weights = vec(prop_oneof![select(vec![0.0, 0.25, 1.0]), 0.0..1.0], 24);
    let options = (metric(), 0..3_usize, inputs::field(), 0..1000_usize, shrunk());
    check(250, (inputs::cloud(1..24, 1..4), weights, options), |(cloud, weights, options)| {
        let (metric, max_dim, field, choice, sizes) = options;
        let (plain, f) = (distances(&cloud, metric), &weights[..cloud.len()]);
        let births: Vec<f64> = f.iter().map(|f| 2.0 * f).collect();
        let pairs = (0..cloud.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
        let scale = |(i, j): (usize, usize)| {
            (plain.get(i, j) + (f[i] + f[j])).max(births[i]).max(births[j])
        };
        let scales = DistanceMatrix::from_lower(pairs.map(scale).collect()).unwrap();
        let threshold = inputs::threshold(&scales, choice);
        let max_dim = if cloud.len() < 16 { max_dim } else { max_dim.min(1) };
        let expected = Oracle::with_births(&scales, &births, max_dim, threshold, field).diagram();
        let rips = Rips::new()
            .metric(metric)
            .max_dim(max_dim)
            .threshold(threshold)
            .field(field)
            .weights(f);
        let graph = as_sparse(&plain);
        for space in [SpaceRef::from(&cloud), (&plain).into(), (&graph).into()] {
            assert_eq!(coverage.diagram(&rips, space, &sizes), expected);
        }
        let features = coverage.features(&rips, (&cloud).into(), &sizes);
        let bars = features.iter().map(|found| (found.dim, found.bar.birth, found.bar.death));
        assert_eq!(Diagram::from_bars(bars).unwrap(), expected);
        for found in features.iter().filter(|found| found.dim == 0) {
            assert_eq!(births[found.birth_simplex[0]], found.bar.birth);
        }
    });
    coverage.assert_often_took(&[
        Path::BandByTree,
        Path::BandByScan,
        Path::Tabulated,
        Path::LateEmptyLune,
    ]);
}

#[test]
fn the_distance_to_measure_is_as_defined() {
    check(
        100,
        (inputs::cloud(2..150, 1..4), metric(), 0..1000_usize),
        |(cloud, metric, choice)| {
            let (n, matrix) = (cloud.len(), distances(&cloud, metric));
            let neighbours = 1 + choice % (n / 2);
            let dtm = Dtm::new(neighbours).metric(metric);
            let to_first = |count: usize, i: usize| {
                by_definition((0..count).map(|j| matrix.get(i, j)), neighbours)
            };
            let expected: Vec<f64> = (0..n).map(|i| to_first(n, i)).collect();
            let [by_rows, by_tree] = [Search::Scan, Search::Boxes]
                .map(|search| dtm.clone().search(search).of(&cloud).unwrap());
            assert_eq!(dtm.of(&cloud).unwrap(), by_rows);
            assert_close(&by_rows, &expected);
            assert_eq!(by_tree, by_rows);
            assert_eq!(dtm.of(&matrix).unwrap(), by_rows);
            assert_eq!(dtm.of(&as_sparse(&matrix)).unwrap(), by_rows);
            let half = cloud.select(&Vec::from_iter(0..n / 2)).unwrap();
            let expected: Vec<f64> = (0..n).map(|i| to_first(n / 2, i)).collect();
            assert_close(&dtm.at(&half, &cloud).unwrap(), &expected);
            let rips = Rips::new().metric(metric);
            assert_eq!(
                rips.clone().dtm(neighbours).diagram(&cloud),
                rips.weights(&by_rows).diagram(&cloud)
            );
        },
    );
}

#[test]
fn the_unit_does_not_matter_to_the_distance_to_measure() {
    for unit in [1e-300, 1e300] {
        let cloud = PointCloud::from_points(&[[unit], [7.0 * unit]]).unwrap();
        let origin = PointCloud::from_points(&[[0.0]]).unwrap();
        assert_close(&Dtm::new(2).at(&cloud, &origin).unwrap(), &[5.0 * unit]);
    }
}

#[test]
fn bad_weights_are_refused() {
    let cloud = PointCloud::from_points(&[[1.0, 0.0], [0.0, 1.0]]).unwrap();
    let refusal = |rips: Rips| rips.diagram(&cloud).unwrap_err().to_string();
    assert_eq!(refusal(Rips::new().weights(&[1.0])), "the input has 2 points, but 1 weight");
    assert!(refusal(Rips::new().weights(&[0.0, -1.0])).contains("weight of point 1 is -1"));
    assert!(refusal(Rips::new().weights(&[f64::NAN, 0.0])).contains("point 0 is NaN"));
    assert!(refusal(Rips::new().weights(&[0.0, f64::MAX])).contains("too large"));
    assert!(refusal(Rips::new().dtm(0)).contains("not 0"));
    assert!(refusal(Rips::new().dtm(3)).contains("only 2"));
    assert_eq!(Rips::new().dtm(1).subsample(&cloud, 1), Err(Error::WeightedSubsample));
    let graph = SparseDistances::new(3, [(1, 0, 1.0)]).unwrap();
    assert_eq!(Dtm::new(2).of(&graph), Err(Error::FewNeighbours { point: 2, neighbours: 2 }));
    let origin = PointCloud::from_points(&[[0.0, 0.0]]).unwrap();
    let refusal = Dtm::new(1).metric(Metric::Cosine).at(&cloud, &origin).unwrap_err().to_string();
    assert!(refusal.contains("at which to measure: point 0 is the origin"), "{refusal}");
}

#[test]
fn a_grid_spans_the_cloud_with_its_first_axis_slowest() {
    let cloud = PointCloud::from_points(&[[1.0, 0.0], [7.0, 8.0], [1.0, 8.0]]).unwrap();
    let image = Dtm::new(1).on_grid(&cloud, 3).unwrap();
    assert_eq!(image.shape(), [3, 3]);
    assert_eq!(image.values(), [0.0, 4.0, 0.0, 3.0, 5.0, 3.0, 6.0, 4.0, 0.0]);
    assert!(Dtm::new(1).on_grid(&cloud, 1 << 30).unwrap_err().to_string().contains("`.grid()`"));
}

//! Every way to find the nearest points gives the distance to measure of the definition.

use std::num::NonZero;

use persiwave_core::{Monitor, PointCloud};
use persiwave_spatial::support::{Coordinates, Metric, Search, dtm_of_points};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Makes a coordinate from a random number and its point and axis.
type Family = fn(f64, usize, usize) -> f64;

const FAMILIES: [(&str, Family); 6] = [
    ("uniform", |x, _, _| x),
    ("pairs of equal values", |x, _, _| (x * 500.0).round()),
    ("a lattice", |x, _, _| (x * 5.0).round()),
    ("flat along the first axis", |x, _, axis| if axis == 0 { 1.0 } else { x }),
    ("one point many times", |x, point, _| if point % 5 < 2 { 0.5 } else { x }),
    ("equal points that a sample misses", |x, point, _| if point % 3 == 1 { 0.5 } else { x }),
];

#[test]
fn each_search_agrees_with_the_definition_on_ties_and_equal_points() {
    const POINTS: usize = 700;
    let mut random = ChaCha8Rng::seed_from_u64(0);
    for ((name, family), dim) in FAMILIES.into_iter().flat_map(|f| [2, 3, 4].map(|dim| (f, dim))) {
        let values = (0..(POINTS + 50) * dim).map(|at| family(random.random(), at / dim, at % dim));
        let cloud = PointCloud::new(values.collect(), dim).unwrap();
        let points = Coordinates::all(&cloud, Metric::Euclidean).unwrap();
        for neighbours in [1, 7, 60] {
            let [fastest, boxes, scan] =
                [Search::Fastest, Search::Boxes, Search::Scan].map(|way| {
                    let count = NonZero::new(neighbours).unwrap();
                    dtm_of_points(&points, [POINTS, POINTS - 50], count, way, &Monitor::default())
                        .unwrap()
                });
            assert!(fastest == scan && boxes == scan, "{name} in {dim} dimensions");
            for (value, query) in scan.into_iter().zip(cloud.points().skip(POINTS - 50)) {
                let square = |p: &[f64]| p.iter().zip(query).map(|(x, y)| (x - y).powi(2)).sum();
                let mut squares: Vec<f64> = cloud.points().take(POINTS).map(square).collect();
                squares.sort_by(f64::total_cmp);
                let expected =
                    (squares[..neighbours].iter().sum::<f64>() / neighbours as f64).sqrt();
                assert!((value - expected).abs() <= 1e-12 * expected, "{name}");
            }
        }
    }
}

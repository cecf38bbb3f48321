//! Small clouds against the oracle, bit for bit.

use std::collections::BTreeSet;

use persiwave_alpha::Alpha;
use persiwave_core::PointCloud;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::clouds::{FAMILIES, draw};
use crate::oracle::Cech;

/// Runs a check on clouds of 1 to 10 points, of each family and dimension.
fn for_small_clouds(seed: u64, mut check: impl FnMut(&PointCloud, &Cech, &mut ChaCha8Rng)) {
    let cases = std::env::var("PROPTEST_CASES").map_or(10, |cases| cases.parse().unwrap());
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    for (_, family) in FAMILIES {
        for points in (1..=10).cycle().take(cases) {
            for dim in [1, 2, 3, 3] {
                let cloud = draw(family, points, dim, rng);
                check(&cloud, &Cech::new(&cloud), rng);
            }
        }
    }
}

#[test]
fn diagrams_are_those_of_the_cech_complex() {
    let mut bars = [0; 3];
    for_small_clouds(0, |cloud, cech, _| {
        let squares = Alpha::new().squared(true).diagram(cloud).unwrap();
        assert_eq!(squares, cech.diagram(|square| square, f64::INFINITY), "{cloud:?}");
        let radii = Alpha::new().diagram(cloud).unwrap();
        assert_eq!(radii, cech.diagram(f64::sqrt, f64::INFINITY), "{cloud:?}");
        squares.iter().for_each(|(dim, _)| bars[dim] += 1);
    });
    assert!(bars.iter().all(|&count| count > 20), "{bars:?}");
}

#[test]
fn a_threshold_includes_its_own_scale() {
    for_small_clouds(1, |cloud, cech, rng| {
        let squared = rng.random();
        let unit = if squared { std::convert::identity } else { f64::sqrt };
        let whole = cech.diagram(unit, f64::INFINITY);
        let scales: Vec<f64> = whole.iter().flat_map(|(_, bar)| [bar.birth, bar.death]).collect();
        let scale = *scales.choose(rng).unwrap();
        for threshold in [scale, scale.next_down().max(0.0)] {
            let diagram =
                Alpha::new().squared(squared).threshold(threshold).diagram(cloud).unwrap();
            assert_eq!(diagram, cech.diagram(unit, threshold), "{threshold} on {cloud:?}");
        }
    });
}

#[test]
fn features_name_simplices_that_enter_at_their_bars_ends() {
    for_small_clouds(2, |cloud, cech, _| {
        let alpha = Alpha::new().squared(true);
        let features = alpha.features(cloud).unwrap();
        assert!(features.iter().map(|f| (f.dim, f.bar)).eq(alpha.diagram(cloud).unwrap().iter()));
        let mut used = BTreeSet::new();
        let mut check = |simplex: &[usize], dim: usize, scale: f64| {
            assert!(simplex.len() == dim + 1 && simplex.is_sorted_by(|a, b| a < b), "{cloud:?}");
            assert_eq!(cech.square(simplex), scale, "{cloud:?}");
            assert!(used.insert(simplex.to_vec()), "{cloud:?}");
            let is_first = |&v: &usize| (0..v).all(|i| cloud.point(i) != cloud.point(v));
            assert!(simplex.iter().all(is_first), "{cloud:?}");
        };
        for feature in &features {
            check(&feature.birth_simplex, feature.dim, feature.bar.birth);
            assert_eq!(feature.death_simplex.is_some(), feature.bar.is_finite());
            if let Some(simplex) = &feature.death_simplex {
                check(simplex, feature.dim + 1, feature.bar.death);
            }
        }
        // Of two components, the one with the lower first point lives on.
        for feature in features.iter().filter(|feature| feature.dim == 0) {
            let (vertex, death) = (feature.birth_simplex[0], feature.bar.death);
            let first_within = |scale: f64| {
                let mut reached = BTreeSet::from([vertex]);
                for other in (0..cloud.len()).cycle().take(cloud.len().pow(2)) {
                    if reached.iter().any(|&v| v != other && cech.square(&[v, other]) <= scale) {
                        reached.insert(other);
                    }
                }
                reached.pop_first().unwrap()
            };
            assert_eq!(first_within(death.next_down()), vertex, "{cloud:?}");
            assert!(first_within(death) < vertex || death.is_infinite(), "{cloud:?}");
        }
    });
}

use persiwave_core::Monitor;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::seam::{encircles, turns_left};
use super::{LARGE, Triangulation};

fn triangulate(points: &[[f64; 2]]) -> Option<Triangulation> {
    Triangulation::new(points.iter().copied(), &Monitor::default()).unwrap()
}

/// A disc of anticlockwise triangles with a convex boundary, each edge of which is locally Delaunay,
/// is a Delaunay triangulation.
fn check(points: &[[f64; 2]]) {
    let found = triangulate(points).expect("the points are distinct");
    let Triangulation { vertices, sides, .. } = &found;
    let mut labels: Vec<u32> = vertices.iter().map(|vertex| vertex.label).collect();
    labels.sort_unstable();
    assert!(labels.into_iter().eq(0..points.len() as u32));
    assert!(vertices.iter().all(|vertex| vertex.at == points[vertex.label as usize]));
    let at = |side: u32| vertices[sides[side as usize].from as usize].at;
    let next = |side: u32| sides[side as usize].next;
    let mut is_outer = vec![false; sides.len()];
    found.outer_sides().for_each(|side| is_outer[side as usize] = true);
    let mut is_used = vec![points.len() == 1; points.len()];
    for side in 0..sides.len() as u32 {
        is_used[sides[side as usize].from as usize] = true;
        assert_eq!(sides[next(side) as usize].previous, side);
        assert_eq!(at(next(side)), at(side ^ 1));
        let (a, b, c) = (at(side), at(next(side)), at(next(next(side))));
        assert_eq!(turns_left(a, b, c), !is_outer[side as usize]);
        if !is_outer[side as usize] {
            assert_eq!(next(next(next(side))), side);
            assert!(!encircles(a, b, c, at(next(next(side ^ 1)))));
        }
    }
    assert!(is_used.iter().all(|&is| is));
    let triangles = (sides.len() - found.outer_sides().count()) / 3;
    assert_eq!(points.len() + triangles, sides.len() / 2 + 1, "Euler's formula");
}

fn distinct(mut points: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    let mut seen = std::collections::HashSet::new();
    points.retain(|p| seen.insert(p.map(|x| (x + 0.0).to_bits())));
    points
}

#[test]
fn random_and_degenerate_clouds_get_a_delaunay_triangulation() {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    for n in (1..40).cycle().take(400).chain([300, 3 * LARGE]) {
        let side = n.isqrt() as f64 + 1.0;
        let families: [&dyn Fn(f64, f64) -> [f64; 2]; 9] = [
            &|u, v| [u, v],
            &|u, v| [(side * u).floor(), (side * v).floor()],
            &|u, v| [1e15 + (side * u).floor(), (side * v).floor() - 1e15],
            &|u, v| [(n as f64 * u).floor(), (2.0 * v).floor()],
            &|u, _| [u, -u],
            &|u, _| [3.0, u],
            &|u, _| [u, 0.3 * u + 0.1],
            &|u, _| [(7.0 * u).cos(), (7.0 * u).sin()],
            &|u, v| [u, v].map(|x| 10f64.powf(120.0 * x - 55.0)),
        ];
        for family in families {
            check(&distinct((0..n).map(|_| family(rng.random(), rng.random())).collect()));
        }
    }
}

#[test]
fn a_repeated_point_is_found_wherever_it_falls() {
    let points: Vec<[f64; 2]> = (0..50).map(|i| [f64::from(i % 7), f64::from(i / 7)]).collect();
    for count in 1..points.len() {
        for &again in &points[..count] {
            assert!(triangulate(&[&points[..count], &[again]].concat()).is_none());
        }
    }
    assert!(triangulate(&[[1.0, 0.0], [1.0, 1e-200], [5.0, 5.0]]).is_none());
}

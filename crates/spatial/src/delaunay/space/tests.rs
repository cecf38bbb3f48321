//! The checker on clouds of many kinds, and the integers against Shewchuk's predicates.

use std::array::from_fn;
use std::collections::BTreeMap;
use std::f64::consts::TAU;
use std::sync::Arc;

use persiwave_core::{Error, Monitor, Progress};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::predicates::{Point, coord};
use super::{LARGEST, LEAST, Triangulation, integers};

fn checked(points: &[Point]) -> Triangulation {
    let mesh = Triangulation::new(points.iter().copied(), 0, &Monitor::default()).unwrap();
    mesh.check();
    let key = |at: Point| at.map(|x| (x + 0.0).to_bits());
    let first: BTreeMap<_, _> = (0..points.len()).rev().map(|i| (key(points[i]), i)).collect();
    let kept = mesh.points.iter().zip(&mesh.labels).map(|(&at, &label)| (key(at), label as usize));
    assert_eq!(kept.collect::<BTreeMap<_, _>>(), first);
    assert_eq!(mesh.points.len(), first.len());
    mesh
}

fn on_sphere(rng: &mut ChaCha8Rng) -> Point {
    let (z, turn) = (rng.random_range(-1.0..1.0_f64), rng.random_range(0.0..TAU));
    let radius = (1.0 - z * z).sqrt();
    [radius * turn.cos(), radius * turn.sin(), z]
}

fn whole(rng: &mut ChaCha8Rng, side: i32) -> Point {
    from_fn(|_| f64::from(rng.random_range(0..side)))
}

fn tilted([x, y, _]: Point) -> Point {
    [x + 2.0 * y, 2.0 * x - y, 3.0 * x + 5.0 * y]
}

/// Each draws one point.
const FAMILIES: [fn(&mut ChaCha8Rng) -> Point; 13] = [
    |rng| rng.random(),
    |rng| whole(rng, 3),
    |rng| whole(rng, 12),
    |rng| whole(rng, 12).map(|x| 0.1 * x),
    |rng| whole(rng, 12).map(|x| 1e15 - x),
    |rng| tilted(whole(rng, 40)),
    |rng| tilted(rng.random()),
    |rng| tilted([rng.random(), 0.0, 0.0]),
    on_sphere,
    // Meridians and parallels, with coordinates such as cos(π/2) that are too long for integers.
    |rng| {
        let [a, b, _] = whole(rng, 24).map(|x| x * TAU / 24.0);
        [a.sin() * b.cos(), a.sin() * b.sin(), a.cos()]
    },
    |rng| whole(rng, 2).map(|x| x + 1e-12 * rng.random::<f64>()),
    |rng| from_fn(|_| rng.random_range(-1.0..1.0) * 10_f64.powi(rng.random_range(-30..50))),
    |rng| {
        from_fn(|_| {
            [-LARGEST, -LEAST, 0.0, LEAST, LEAST.next_up(), LARGEST][rng.random_range(0..6)]
        })
    },
];

#[test]
fn small_clouds_of_every_kind_are_triangulated() {
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    for family in FAMILIES {
        for count in (0..20).cycle().take(100) {
            checked(&Vec::from_iter((0..count).map(|_| family(rng))));
        }
    }
}

#[test]
fn large_clouds_of_every_kind_are_triangulated() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    for family in FAMILIES {
        checked(&Vec::from_iter((0..1000).map(|_| family(rng))));
    }
    let even = checked(&Vec::from_iter((0..20_000).map(|_| rng.random())));
    assert!(even.tetrahedra.len() > 6 * even.points.len());
}

#[test]
fn a_cavity_may_take_in_every_cell() {
    let rng = &mut ChaCha8Rng::seed_from_u64(2);
    let mut points = Vec::from_iter((0..2000).map(|_| on_sphere(rng)));
    points.push([0.0; 3]);
    // The centre is joined to each triangle of the hull.
    assert_eq!(checked(&points).tetrahedra.len(), 2 * 2000 - 4);
}

#[test]
fn flat_clouds_have_no_higher_cells() {
    let grid = (0..100).map(|i| tilted([f64::from(i / 10), f64::from(i % 10), 0.0]));
    let plane = checked(&Vec::from_iter(grid));
    assert_eq!((plane.triangles.len(), plane.tetrahedra.len()), (2 * 9 * 9, 0));
    let line =
        checked(&Vec::from_iter((0..100).map(|i| tilted([0.0, f64::from(i * 7 % 100), 0.0]))));
    assert!(line.triangles.is_empty());
}

fn skew_lines(count: i32) -> Vec<Point> {
    (0..count).map(f64::from).flat_map(|t| [[t, 0.0, 0.0], [0.0, t, 1.0]]).collect()
}

#[test]
fn skew_lines_have_a_tetrahedron_for_each_two_steps() {
    assert_eq!(checked(&skew_lines(150)).tetrahedra.len(), 149 * 149);
}

#[test]
fn the_budget_stops_skew_lines_and_heeds_what_the_caller_reserves() {
    let monitor = Monitor::default().with_max_memory(10_000_000);
    let run =
        |count, reserved| Triangulation::new(skew_lines(count).into_iter(), reserved, &monitor);
    assert!(run(200, 0).is_ok());
    assert!(matches!(run(200, 1000), Err(Error::Memory { .. })));
    assert!(matches!(run(20_000, 0), Err(Error::Memory { .. })));
}

#[test]
fn the_work_can_be_cancelled() {
    struct Cancelled;
    impl Progress for Cancelled {
        fn is_cancelled(&self) -> bool {
            true
        }
    }
    let monitor = Monitor::new(Arc::new(Cancelled));
    let outcome = Triangulation::new(skew_lines(20_000).into_iter(), 0, &monitor);
    assert_eq!(outcome, Err(Error::Cancelled));
}

#[test]
#[should_panic(expected = "a sphere is not empty")]
fn the_checker_sees_a_triangulation_that_is_not_delaunay() {
    let rng = &mut ChaCha8Rng::seed_from_u64(3);
    let mut mesh = checked(&Vec::from_iter((0..50).map(|_| rng.random())));
    mesh.points.iter_mut().for_each(|at| at[0] *= 4.0);
    mesh.check();
}

#[test]
fn integers_agree_with_expansions_at_every_length() {
    let rng = &mut ChaCha8Rng::seed_from_u64(4);
    let mut signs = BTreeMap::new();
    for length in (1..=130).cycle().take(13_000) {
        // The largest values that the length allows come often, to find any overflow.
        let top = (2_f64.powi(length).next_down()).floor();
        let mut draw = || match rng.random_range(0..4) {
            0 => (top * rng.random_range(-1.0..1.0)).round(),
            1 => f64::from(rng.random_range(-1..=1)),
            _ => top.copysign(rng.random_range(-1.0..1.0)),
        };
        let mut points: [Point; 5] = from_fn(|_| from_fn(|_| draw() / 1024.0));
        points[0][0] = 1.0 / 1024.0;
        let [a, b, c, d, e] = points.map(coord);
        let expected = [robust::orient3d(a, b, c, d), robust::insphere(a, b, c, d, e)];
        let found =
            [integers::orientation(points.first_chunk().unwrap()), integers::power(&points)];
        for (found, expected) in found.into_iter().zip(expected) {
            assert!(found == expected.partial_cmp(&0.0) || (found.is_none() && length > 125));
            *signs.entry(found).or_insert(0) += 1;
        }
    }
    assert!(signs.len() == 4 && signs.values().all(|&count| count > 100), "{signs:?}");
}

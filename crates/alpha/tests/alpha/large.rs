//! Clouds large enough for blocks and threads, against closed forms and symmetry.

use persiwave_alpha::Alpha;
use persiwave_core::{Diagram, PointCloud};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use crate::clouds::{FAMILIES, draw, grid};

/// The squared diagram of a grid: its edges, squares and cubes enter in turn.
fn of_grid([a, b, c]: [usize; 3], step: f64) -> Diagram {
    let edges = (a - 1) * b * c + a * (b - 1) * c + a * b * (c - 1);
    let (tree, cubes) = (a * b * c - 1, (a - 1) * (b - 1) * (c - 1));
    let scale = |dim: usize| dim as f64 * step / 4.0;
    let bars = |dim: usize, count| vec![(dim, scale(dim), scale(dim + 1)); count];
    let last = vec![(0, 0.0, f64::INFINITY)];
    Diagram::from_bars([bars(0, tree), last, bars(1, edges - tree), bars(2, cubes)].concat())
        .unwrap()
}

#[test]
fn grids_have_no_litter() {
    for sides in [[17, 16, 15], [70, 60, 1], [1, 900, 1], [2, 2, 500]] {
        let upright = grid(sides);
        let diagram =
            Alpha::new().squared(true).diagram(&PointCloud::from_points(&upright).unwrap());
        assert_eq!(diagram.unwrap(), of_grid(sides, 1.0), "{sides:?}");
        // An exact rotation times a long number, so that products round.
        let long = 123_456_789_123.0_f64;
        let turn = |&[x, y, z]: &[f64; 3]| {
            [x + 2.0 * y + 2.0 * z, 2.0 * x + y - 2.0 * z, 2.0 * x - 2.0 * y + z].map(|x| x * long)
        };
        let turned = PointCloud::from_points(&Vec::from_iter(upright.iter().map(turn))).unwrap();
        let diagram = Alpha::new().squared(true).diagram(&turned).unwrap();
        let expected = of_grid(sides, (3.0 * long).powi(2));
        assert_eq!(diagram.len(), expected.len(), "{sides:?}");
        for ((dim, found), (expected_dim, expected)) in diagram.iter().zip(expected.iter()) {
            let is_near = |x: f64, y: f64| (y.next_down()..=y.next_up()).contains(&x);
            assert_eq!(dim, expected_dim);
            assert!(is_near(found.birth, expected.birth) && is_near(found.death, expected.death));
        }
    }
}

/// The triangulation of ties, the numbers of all simplices and the blocks all change.
#[test]
fn the_order_of_points_and_axes_changes_no_bit() {
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    for (name, family) in FAMILIES {
        for dim in [2, 3] {
            let cloud = draw(family, if name == "needles" { 300 } else { 2500 }, dim, rng);
            let mut points: Vec<&[f64]> = cloud.points().collect();
            points.shuffle(rng);
            let mirrored = points.iter().flat_map(|point| point.iter().rev().map(|x| -x));
            let other = PointCloud::new(mirrored.collect(), dim).unwrap();
            let diagrams = Alpha::new().diagrams(&[cloud, other]).unwrap();
            assert!(diagrams[0] == diagrams[1], "{name} in {dim} dimensions");
        }
    }
}

/// The plane has a triangulation and a method of its own, and a tilted plane has those of space.
#[test]
fn the_plane_and_space_agree() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    let flat = draw(|rng| (FAMILIES[0].1)(rng).map(|x| (x * 300.0).round()), 20_000, 2, rng);
    let upright = flat.points().flat_map(|at| [5.0 * at[0], 5.0 * at[1]]);
    let tilted = flat.points().flat_map(|at| [5.0 * at[0], 3.0 * at[1], 4.0 * at[1]]);
    let clouds = [PointCloud::new(upright.collect(), 2), PointCloud::new(tilted.collect(), 3)];
    let diagrams = Alpha::new().diagrams(&clouds.map(Result::unwrap)).unwrap();
    assert!(diagrams[0].bars(1).len() > 10_000 && diagrams[0] == diagrams[1]);
}

#[test]
fn threads_change_nothing() {
    let rng = &mut ChaCha8Rng::seed_from_u64(2);
    for (points, dim) in [(80_000, 2), (25_000, 3)] {
        let cloud = draw(|rng| (FAMILIES[0].1)(rng).map(|x| (x * 999.0).round()), points, dim, rng);
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| Alpha::new().features(&cloud).unwrap())
        });
        assert!(one == three);
    }
}

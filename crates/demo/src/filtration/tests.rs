use std::collections::BTreeSet;

use super::*;
use crate::shapes;

fn of(example: Example) -> Filtration {
    Filtration::new(example, &Monitor::default()).unwrap()
}

fn planar(points: &[[f64; 2]]) -> Filtration {
    let cloud = PointCloud::from_points(points).unwrap();
    of(Example::own("cloud", &cloud, &Monitor::default()).unwrap())
}

const RIPS: usize = 0;
const ALPHA: usize = 1;

fn counts(frame: &Frame, kind: usize) -> [usize; 4] {
    let counts = &frame.counts[kind];
    [counts.edges, counts.triangles, counts.betti[0], counts.betti[1]]
}

/// Full of ties, in the plane and in space.
fn lattices() -> [Filtration; 2] {
    [2, 3].map(|dim| {
        let digits = (0..4_u32.pow(dim)).flat_map(|i| (0..dim).map(move |k| i >> (2 * k) & 3));
        let cloud = PointCloud::new(digits.map(f64::from).collect(), dim as usize).unwrap();
        of(Example::own("lattice", &cloud, &Monitor::default()).unwrap())
    })
}

#[test]
fn a_square_closes_at_its_side_and_fills_at_its_diagonal() {
    let square = planar(&[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]);
    assert!(square.stops.iter().any(|frame| frame.diameter == 1.0));
    for frame in &square.stops {
        let expected = match frame.diameter {
            ..1.0 => [[0, 0, 4, 0]; 2],
            1.0..std::f64::consts::SQRT_2 => [[4, 0, 1, 1]; 2],
            _ => [[6, 4, 1, 0], [5, 2, 1, 0]],
        };
        assert_eq!([RIPS, ALPHA].map(|kind| counts(frame, kind)), expected, "{}", frame.diameter);
    }
}

#[test]
fn only_alpha_sees_the_gap_between_three_balls() {
    // The longest side is 6, and the circumcircle has diameter 6.25.
    for frame in &planar(&[[0.0, 0.0], [6.0, 0.0], [3.0, 4.0]]).stops {
        let expected = match frame.diameter {
            ..5.0 => [[0, 0, 3, 0]; 2],
            5.0..6.0 => [[2, 0, 1, 0]; 2],
            6.0..6.25 => [[3, 1, 1, 0], [3, 0, 1, 1]],
            _ => [[3, 1, 1, 0]; 2],
        };
        assert_eq!([RIPS, ALPHA].map(|kind| counts(frame, kind)), expected, "{}", frame.diameter);
    }
}

#[test]
fn the_simplices_drawn_have_the_betti_numbers_that_the_engines_count() {
    // Tenths are inexact, so these ties with the stops depend on how distances are rounded.
    let grid = Vec::from_iter((0..36).map(|i| [i % 6, i / 6].map(|k| f64::from(k * k) * 0.1)));
    let shapes = shapes::built_in(1).unwrap().into_iter().filter(|one| one.cloud.dim() == 2);
    for shape in shapes.map(of).chain([planar(&grid)]) {
        let n = shape.points.len();
        for frame in shape.stops.iter().step_by(5) {
            for (drawing, counts) in shape.complexes.iter().zip(&frame.counts) {
                let edges = drawing.edges[..counts.edges].iter();
                let edges = Vec::from_iter(edges.map(|&ends| complex::Edge { ends, scale: 0.0 }));
                let pieces = (0..n).map(|point| complex::piece(&edges, n, point));
                assert_eq!(pieces.collect::<BTreeSet<_>>().len(), counts.betti[0]);
            }
            let [edges, triangles, pieces, loops] = counts(frame, ALPHA);
            assert_eq!(n + triangles + loops, edges + pieces, "Euler's formula");
        }
    }
}

#[test]
fn a_picked_bar_is_alive_and_its_cycle_is_in_the_complex() {
    let shapes = shapes::built_in(2).unwrap().into_iter().map(|example| (of(example), false));
    for (shape, has_ties) in shapes.chain(lattices().map(|lattice| (lattice, true))) {
        for kind in [RIPS, ALPHA] {
            let drawing = &shape.complexes[kind];
            for bar in &drawing.bars {
                let life = bar.birth..bar.death.unwrap_or(f64::INFINITY);
                assert!(life.contains(&(drawing.per_diameter * bar.alive.diameter)));
                assert_eq!(bar.cycle.is_empty(), bar.dim != 1);
                let present = &drawing.edges[..bar.alive.counts[kind].edges];
                assert!(bar.cycle.iter().all(|ends| present.contains(ends)));
                let ends = bar.cycle.as_flattened();
                assert!(ends.iter().all(|a| ends.iter().filter(|&b| a == b).count() % 2 == 0));
                if let ([a, b], false) = (&bar.destroyer[..], has_ties) {
                    assert_ne!(bar.piece.contains(a), bar.piece.contains(b));
                }
            }
        }
    }
}

#[test]
fn a_cloud_that_alpha_refuses_keeps_its_rips_complex() {
    let shape = planar(&[[0.0, 0.0], [1e-310, 0.0], [1e-290, 1e-290]]);
    assert_eq!(shape.complexes.len(), 1);
    assert!(shape.notes[0].starts_with("cloud is shown without alpha: a radius is too small"));
}

#[test]
fn the_slider_passes_the_last_death_in_any_unit() {
    for unit in [1e-200, 1e-7, 0.3, 1.0, 4e9, 1e200] {
        let pair = planar(&[[0.0, 0.0], [unit, 0.0]]);
        assert!((160..=401).contains(&pair.stops.len()));
        for kind in [RIPS, ALPHA] {
            assert_eq!(counts(&pair.stops[0], kind), [0, 0, 2, 0]);
            assert_eq!(counts(pair.stops.last().unwrap(), kind), [1, 0, 1, 0]);
        }
    }
}

#[test]
fn a_repeated_point_is_one_piece_from_the_start() {
    let point = planar(&[[3.0, 4.0]; 3]);
    assert!(point.reach > 0.0);
    assert_eq!(counts(&point.stops[0], RIPS), [3, 1, 1, 0]);
    assert_eq!(counts(&point.stops[0], ALPHA), [0, 0, 1, 0]);
    assert_eq!(point.complexes[ALPHA].vertices, 1);
}

#[test]
fn a_scale_beyond_the_axes_is_refused() {
    for unit in [1e-305, 1.7e308] {
        let cloud = PointCloud::from_points(&[[0.0, 0.0], [unit, 0.0]]).unwrap();
        let example = Example::own("cloud", &cloud, &Monitor::default()).unwrap();
        let outcome = Filtration::new(example, &Monitor::default());
        assert!(matches!(outcome, Err(Error::Scale { .. })), "{unit}");
    }
}

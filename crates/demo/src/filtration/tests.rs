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

fn counts(frame: &Frame) -> [usize; 4] {
    [frame.edges, frame.triangles, frame.betti[0], frame.betti[1]]
}

#[test]
fn a_square_closes_at_its_side_and_fills_at_its_diagonal() {
    let square = planar(&[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]);
    assert!(square.stops.iter().any(|frame| frame.scale == 1.0));
    for frame in &square.stops {
        let expected = match frame.scale {
            ..1.0 => [0, 0, 4, 0],
            1.0..std::f64::consts::SQRT_2 => [4, 0, 1, 1],
            _ => [6, 4, 1, 0],
        };
        assert_eq!(counts(frame), expected, "at {}", frame.scale);
    }
}

#[test]
fn the_edges_drawn_make_as_many_pieces_as_the_engine_counts() {
    // Tenths are inexact, so these ties with the stops depend on how distances are rounded.
    let grid = Vec::from_iter((0..36).map(|i| [i % 6, i / 6].map(|k| f64::from(k * k) * 0.1)));
    let shapes = shapes::built_in(1).unwrap().into_iter().take(4).map(of);
    for shape in shapes.chain([planar(&grid)]) {
        let cloud = PointCloud::new(shape.points.concat(), 2).unwrap();
        let (edges, n) = (complex::edges(&cloud, f64::INFINITY), cloud.len());
        for frame in shape.stops.iter().step_by(5) {
            let pieces = (0..n).map(|point| complex::piece(&edges[..frame.edges], n, point));
            assert_eq!(pieces.collect::<BTreeSet<_>>().len(), frame.betti[0]);
        }
    }
}

#[test]
fn a_picked_bar_is_alive_and_its_cycle_is_in_the_complex() {
    for shape in shapes::built_in(2).unwrap().into_iter().map(of) {
        for bar in &shape.bars {
            let life = bar.birth..bar.death.unwrap_or(f64::INFINITY);
            assert!(life.contains(&bar.alive.scale));
            assert_eq!(bar.cycle.is_empty(), bar.dim != 1);
            let present = &shape.edges[..bar.alive.edges];
            let is_present = |ends: &[usize; 2]| present.iter().any(|edge| edge[..2] == *ends);
            assert!(bar.cycle.iter().all(is_present));
            if let [a, b] = bar.destroyer[..] {
                assert_ne!(bar.piece.contains(&a), bar.piece.contains(&b));
            }
        }
    }
}

#[test]
fn the_slider_passes_the_last_death_in_any_unit() {
    for unit in [1e-200, 1e-7, 0.3, 1.0, 4e9, 1e200] {
        let pair = planar(&[[0.0, 0.0], [unit, 0.0]]);
        assert!((160..=401).contains(&pair.stops.len()));
        assert_eq!(counts(&pair.stops[0]), [0, 0, 2, 0]);
        assert_eq!(counts(pair.stops.last().unwrap()), [1, 0, 1, 0]);
    }
}

#[test]
fn a_repeated_point_is_one_piece_from_the_start() {
    let point = planar(&[[3.0, 4.0]; 3]);
    assert!(point.reach > 0.0);
    assert_eq!(counts(&point.stops[0]), [3, 1, 1, 0]);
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

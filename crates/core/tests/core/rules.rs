//! The rules for sentinels and for evenly spaced values.

use persiwave_core::Diagram;
use persiwave_core::support::{lattice_steps, sentinel};

const NONE: f64 = f64::INFINITY;

/// The ceiling of a diagram with the bar (0.5, 2) and these others.
fn ceiling(others: impl IntoIterator<Item = (f64, f64)>) -> f64 {
    let bars = others.into_iter().chain([(0.5, 2.0)]).map(|(birth, death)| (1, birth, death));
    sentinel::ceiling(&[&Diagram::from_bars(bars).unwrap()])
}

#[test]
fn the_largest_float_is_recognised_in_few_digits() {
    for value in [f64::MAX, f64::MIN, f32::MAX.into(), 3.4e38, -3.40282e38, 1.797e308] {
        assert!(sentinel::is_largest_float(value), "{value}");
    }
    for value in [0.0, 1e30, 3.3e38, 3.5e38, 1e308, f64::INFINITY, f64::NAN] {
        assert!(!sentinel::is_largest_float(value), "{value}");
    }
}

#[test]
fn a_sentinel_is_over_a_hundred_times_the_ordinary_values() {
    assert_eq!(ceiling([(0.5, 200.0)]), NONE);
    assert_eq!(ceiling([(0.5, 201.0)]), 2.0);
    assert_eq!(ceiling([(-201.0, 1.0), (0.5, 1e30)]), 2.0);
    assert_eq!(ceiling([(0.5, f64::INFINITY)]), NONE);
}

#[test]
fn sentinels_are_few_constants_on_any_number_of_bars() {
    let distinct = |count: u32| (0..count).map(|i| (0.5, 1e6 + f64::from(i)));
    assert_eq!([ceiling(distinct(8)), ceiling(distinct(9))], [2.0, NONE]);
    assert_eq!(ceiling([(0.5, 1e6); 100]), 2.0);
    assert_eq!(ceiling([(0.5, 1e6), (0.5, 1e6_f64.next_up())]), NONE);
    assert_eq!(ceiling([(1e6, 2e6)]), NONE);
}

#[test]
fn the_ordinary_values_are_those_of_all_diagrams() {
    let [a, b] = [2.0, 5e4].map(|death| Diagram::from_bars([(1, 1.0, death), (0, 0.0, 1e6)]));
    let [a, b] = [a.unwrap(), b.unwrap()];
    let late = Diagram::from_bars([(1, 4e4, 5e4)]).unwrap();
    assert_eq!(sentinel::ceiling(&[&a, &b]), 2.0);
    assert_eq!(sentinel::ceiling(&[&a, &late]), NONE);
}

#[test]
fn longer_distances_narrow_the_step() {
    let distances = [[2.5, 3.5], [5.5, 6.5], [11.5, 12.5]];
    assert_eq!(lattice_steps(distances, 1), Some([2.875, 3.125]));
    // A distance of 28 to 41 steps says nothing of the step.
    assert_eq!(lattice_steps([[2.5, 3.5], [97.5, 102.5]], 1), Some([2.5, 3.5]));
}

#[test]
fn the_shortest_distance_may_be_several_steps() {
    let exact = [4.0, 6.0, 10.0].map(|distance| [distance; 2]);
    assert_eq!([1, 2, 3].map(|first| lattice_steps(exact, first)), [None, Some([2.0; 2]), None]);
}

#[test]
fn one_distance_off_the_lattice_refutes_it() {
    assert_eq!(lattice_steps([[1.0, 1.0], [4999.9, 5000.1]], 1), Some([1.0; 2]));
    assert_eq!(lattice_steps([[1.0, 1.0], [4999.9, 5000.1], [7.1, 7.9]], 1), None);
    assert_eq!(lattice_steps([], 1), None);
}

use persiwave_core::support::{Components, sort_by_key};
use persiwave_core::{DistanceMatrix, Image};

#[test]
fn the_younger_component_dies() {
    let births = [2.0, 1.0, 3.0, 1.0];
    let mut components = Components::new(births.len());
    let mut merge = |a, b| components.merge(a, b, |member| births[member as usize]);
    let deaths = [merge(2, 0), merge(2, 3), merge(0, 3), merge(2, 1)];
    assert_eq!(deaths, [Some(2), Some(0), None, Some(3)]);
    assert_eq!(components.eldest(0), 1);
}

#[test]
fn a_long_list_is_sorted_on_any_number_of_threads() {
    let count = 200_003;
    for threads in [1, 2, 3, 8] {
        let mut items: Vec<u64> = (0..count).map(|i| i * 7919 % count).collect();
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| sort_by_key(&mut items, |&item| item));
        assert!(items.into_iter().eq(0..count));
    }
}

#[test]
fn a_flaw_is_found_in_any_part_of_a_large_input() {
    let n = 70_usize;
    let matrix = Vec::from_iter((0..n * n).map(|at| (at / n).abs_diff(at % n) as f64));
    assert_eq!(DistanceMatrix::from_square(&matrix).unwrap().get(69, 3), 66.0);
    for at in (0..n * n).step_by(13).filter(|at| at / n != at % n) {
        let mut values = matrix.clone();
        values[at] = f64::MAX;
        assert!(DistanceMatrix::from_square(&values).is_err(), "{at}");
        assert!(Image::from_slice([n, n], &values).unwrap().is_finite());
        values[at] = f64::NEG_INFINITY;
        assert!(!Image::from_slice([n, n], &values).unwrap().is_finite());
        values[at] = f64::NAN;
        assert!(Image::from_slice([n, n], &values).is_err());
    }
}

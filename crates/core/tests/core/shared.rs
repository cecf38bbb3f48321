use persiwave_core::support::{Components, sort_by_key};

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

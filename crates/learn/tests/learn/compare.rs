use persiwave_core::Diagram;
use persiwave_learn::{Comparison, PermutationTest};

use crate::{assert_refused, on_threads, peak, planted, scaled, stoppers, triangles};

fn compare(a: &[Diagram], b: &[Diagram]) -> Comparison {
    PermutationTest::new().permutations(199).compare(a, b).unwrap()
}

#[test]
fn groups_of_one_law_are_rejected_as_often_as_the_level_says() {
    let p_value = |seed: u64| {
        let diagrams = triangles(seed, 16);
        let (a, b) = diagrams.split_at(4 + seed as usize % 9);
        let test = PermutationTest::new().permutations(19).seed(seed);
        test.compare(a, b).unwrap().p_value()
    };
    let p_values: Vec<f64> = (0..400).map(p_value).collect();
    // Of 400 trials, to three standard deviations.
    for (level, expected) in [(0.05, 7..=33), (0.5, 170..=230)] {
        let rejected = p_values.iter().filter(|&&p| p <= level).count();
        assert!(expected.contains(&rejected), "{rejected} at {level}");
    }
}

#[test]
fn p_values_agree_with_fishers_exact_test() {
    // With one bar or none in each diagram, the test is Fisher's on a 2 × 2 table.
    let group = |with: usize| -> Vec<Diagram> {
        let diagram = |i| Diagram::from_bars((i < with).then_some((1, 0.0, 1.0))).unwrap();
        (0..5).map(diagram).collect()
    };
    for (a, b, exact) in [(5, 0, 2.0 / 252.0), (4, 1, 52.0 / 252.0), (3, 2, 1.0_f64)] {
        let found = PermutationTest::new().compare(&group(a), &group(b)).unwrap();
        assert_eq!((found.p_value(), found.permutations()), (exact, 126));
    }
}

#[test]
fn few_splits_are_each_tried_once() {
    // Only the true split parts the bars from the empty diagrams.
    let with = Diagram::from_bars([(1, 0.0, 1.0)]).unwrap();
    for (a, b, splits) in [(7, 7, 1716), (3, 5, 56), (5, 3, 56), (1, 300, 301), (2, 2, 3)] {
        let (a, b) = (vec![with.clone(); a], vec![Diagram::default(); b]);
        let run = |asked| PermutationTest::new().permutations(asked).compare(&a, &b).unwrap();
        for found in [run(splits), run(usize::MAX)] {
            assert!(found.is_exhaustive());
            assert_eq!((found.p_value(), found.permutations()), (1.0 / splits as f64, splits));
        }
        assert!(!run(splits - 1).is_exhaustive());
    }
}

#[test]
fn an_exhaustive_p_value_is_the_rank_among_all_splits() {
    let diagrams = triangles(3, 8);
    for size in [3, 4, 5] {
        let run = |mask: u32| {
            let group = |side| (0..8).filter(move |i| (mask >> i & 1) == side);
            let [a, b] =
                [1, 0].map(|side| Vec::from_iter(group(side).map(|i| diagrams[i].clone())));
            compare(&a, &b)
        };
        let all = Vec::from_iter((0..256_u32).filter(|mask| mask.count_ones() == size).map(run));
        for one in &all {
            let at_least = all.iter().filter(|other| other.statistic() >= one.statistic()).count();
            assert_eq!(one.p_value(), at_least as f64 / all.len() as f64);
        }
    }
}

#[test]
fn a_planted_difference_is_found_where_it_is() {
    let (a, b) = (planted(1, 60, &[(1, 0.6, 1.0)]), triangles(2, 60));
    let comparison = compare(&a, &b);
    assert_eq!(comparison.p_value(), 1.0 / 200.0);

    let grid = comparison.grid(1, 100).unwrap();
    let map = comparison.map(1, &grid).unwrap();
    let (birth, death) = peak(&grid, &map);
    assert!((birth - 0.6).hypot(death - 1.0) < 0.08, "({birth}, {death})");
    let strongest = comparison.differences(0.05).unwrap()[0].statistic;
    assert_eq!(map[grid.locate(birth, death).unwrap()], strongest);
    let opposite: Vec<f64> = compare(&b, &a).map(1, &grid).unwrap().iter().map(|t| -t).collect();
    assert_eq!(map, opposite);

    let significant = comparison.significant(1, &grid, 0.01).unwrap();
    let mut marked = (0..grid.cells()).filter(|&cell| significant[cell]).peekable();
    assert!(marked.peek().is_some());
    assert!(marked.map(|cell| grid.centre(cell)).all(|(b, d)| (b - 0.6).hypot(d - 1.0) < 0.2));
}

#[test]
fn differences_report_the_counts_of_their_regions() {
    let bars = [(0, 0.0, 0.5), (1, 0.6, 1.0), (2, 0.3, f64::INFINITY)];
    let (a, b) = (planted(1, 40, &[(0, 0.0, 0.7)]), planted(2, 30, &bars));
    let comparison = compare(&a, &b);
    let differences = comparison.differences(0.05).unwrap();
    assert_eq!(differences[0].p_value, comparison.p_value());
    assert!((0..3).all(|dim| differences.iter().any(|d| d.dim == dim)));
    for difference in differences {
        let count = |diagram| difference.region().count(diagram) as f64;
        let means = [&a, &b].map(|group| group.iter().map(count).sum::<f64>() / group.len() as f64);
        assert_eq!(difference.means, means);
        assert_eq!(difference.statistic > 0.0, means[0] > means[1]);
    }
    assert_eq!(comparison.dims(), [0, 1]);
    let grid = comparison.grid(0, 50).unwrap();
    assert_eq!(grid.columns(), 1);
    assert!((peak(&grid, &comparison.map(0, &grid).unwrap()).1 - 0.7).abs() < 0.03);
}

#[test]
fn a_region_holds_bars_whose_lengths_differ_by_rounding_alone() {
    let bars = (0..10).map(|i| (1, 0.1 * i as f64, 0.1 * i as f64 + 0.3));
    let a = vec![Diagram::from_bars(bars).unwrap(); 8];
    let comparison = compare(&a, &vec![Diagram::default(); 8]);
    assert_eq!(comparison.differences(0.05).unwrap()[0].region().count(&a[0]), 10);
}

#[test]
fn a_small_group_is_not_drowned_by_a_large_one() {
    let few = planted(1, 4, &[(1, 0.6, 1.0); 3]);
    assert!(compare(&few, &triangles(2, 300)).p_value() <= 0.01);
}

#[test]
fn only_the_dimensions_asked_for_are_compared() {
    let (a, b) = (triangles(1, 20), planted(1, 20, &[(2, 0.0, 1.0)]));
    let test = PermutationTest::new().permutations(99);
    assert_eq!(test.compare(&a, &b).unwrap().p_value(), 0.01);
    assert_eq!(test.dims([1]).compare(&a, &b).unwrap().p_value(), 1.0);
}

#[test]
fn a_comparison_depends_on_neither_threads_nor_unit() {
    let (a, b) = (triangles(1, 150), triangles(2, 20));
    let expected = on_threads(1, || compare(&a, &b));
    assert_eq!(on_threads(3, || compare(&a, &b)), expected);
    for unit in [1e-200, 0.3, 1e200] {
        let found = compare(&scaled(&a, unit), &scaled(&b, unit));
        assert_eq!(found.statistic(), expected.statistic());
        assert_eq!(found.p_value(), expected.p_value());
    }
}

#[test]
fn groups_with_nothing_to_tell_apart_give_p_of_one() {
    let empty = vec![Diagram::default(); 3];
    let extreme = vec![Diagram::from_bars([(0, f64::MIN, f64::MAX), (0, 0.0, 5e-324)]).unwrap(); 3];
    for (a, b) in [(&empty, &empty), (&extreme, &extreme), (&triangles(1, 1), &triangles(2, 1))] {
        let comparison = compare(a, b);
        assert_eq!(comparison.p_value(), 1.0);
        assert_eq!(comparison.differences(0.5).unwrap(), []);
    }
}

#[test]
fn bad_requests_for_a_comparison_are_refused_by_name() {
    let (a, test) = (triangles(1, 5), PermutationTest::new);
    assert_refused(test().compare(&a, &[]), "each group");
    assert_refused(test().permutations(0).compare(&a, &a), "`.permutations()` is 0");
    let many = triangles(2, 50);
    assert_refused(
        test().permutations(usize::MAX).compare(&many, &many),
        "fewer `.permutations()`",
    );
    assert_refused(test().dims([4]).compare(&a, &a), "dimensions");
    assert_refused(compare(&a, &a).differences(5.0), "level is 5");
    assert_refused(compare(&a, &a).grid(0, 10), "no map of dimension 0");
    for (monitor, words) in stoppers() {
        assert_refused(test().monitor(monitor).compare(&a, &a), words);
    }
}

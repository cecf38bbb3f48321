//! What a map or a list of differences says of a place is true of that place.

use persiwave_core::{Diagram, Grid};
use persiwave_learn::{Classifier, Comparison, PermutationTest, Trainer};

use crate::labelled;
use crate::laws::{self, CRYSTAL_AND_GLASS, ISLAND, ISLANDS, PAIRS, SPIKES};

fn compare([a, b]: &[Vec<Diagram>; 2]) -> Comparison {
    PermutationTest::new().permutations(99).compare(a, b).unwrap()
}

/// The values of a map at the births of the island.
fn on_island(grid: &Grid, map: &[f64]) -> Vec<f64> {
    let cells = (0..grid.cells()).filter(|&cell| grid.centre(cell).0 > ISLAND[0][0]);
    cells.map(|cell| map[cell]).collect()
}

#[test]
fn an_island_of_the_group_with_fewer_bars_is_its_own() {
    let comparison = compare(&laws::groups(ISLANDS, [20, 20], 0));
    let differences = comparison.differences(0.05).unwrap();
    let (late, early): (Vec<_>, Vec<_>) = differences.iter().partition(|d| *d.births.end() > 1.5);
    assert!(!late.is_empty() && late.iter().all(|d| d.statistic < 0.0), "{late:?}");
    assert!(!early.is_empty() && early.iter().all(|d| d.statistic > 0.0), "{early:?}");

    let grid = comparison.grid(1, 100).unwrap();
    let island = on_island(&grid, &comparison.map(1, &grid).unwrap());
    assert!(island.iter().all(|&t| t <= 0.0) && island.iter().any(|&t| t < -4.0));
}

#[test]
fn a_crystal_leads_at_its_ties_alone() {
    let comparison = compare(&laws::groups(CRYSTAL_AND_GLASS, [20, 20], 0));
    let differences = comparison.differences(0.05).unwrap();
    let crystal = Vec::from_iter(differences.iter().filter(|d| d.statistic > 0.0));
    assert_eq!(Vec::from_iter(crystal.iter().map(|d| d.means)), [[150.0, 0.0], [50.0, 0.0]]);
    assert!(differences.len() > crystal.len());

    let grid = comparison.grid(1, 200).unwrap();
    let map = comparison.map(1, &grid).unwrap();
    let outlined = comparison.significant(1, &grid, 0.05).unwrap();
    for [[birth, _], [length, _]] in SPIKES {
        let cell = grid.locate(birth, birth + length).unwrap();
        assert!(map[cell] > 0.0 && outlined[cell]);
    }
    let is_wrong = |cell| laws::contradicts(CRYSTAL_AND_GLASS, &grid, cell, map[cell]);
    assert!(!(0..grid.cells()).any(is_wrong));
}

#[test]
fn a_difference_of_spread_is_not_listed_as_one_of_means() {
    // The means are 4 and 5, but the mean roots are 2 and 1.
    let bars = |count| Diagram::from_bars(vec![(1, 0.0, 1.0); count]).unwrap();
    let bursts = (0..100).map(|i| bars(if i % 5 == 0 { 25 } else { 0 }));
    let comparison = compare(&[vec![bars(4); 100], bursts.collect()]);
    assert_eq!(comparison.p_value(), 0.01);
    assert_eq!(comparison.differences(0.05).unwrap(), []);
    assert!(comparison.map(1, &comparison.grid(1, 50).unwrap()).unwrap().iter().all(|&t| t <= 0.0));
}

#[test]
fn wrong_signs_are_no_more_common_than_the_level() {
    let (mut trials, mut regions, mut outlines) = (0, 0, 0);
    for (index, (_, pair)) in PAIRS.into_iter().enumerate() {
        for (run, sizes) in [[20, 20], [10, 30], [30, 10]].into_iter().cycle().take(6).enumerate() {
            let groups = laws::groups(pair, sizes, (100 * index + run) as u64);
            let comparison = compare(&groups);
            trials += 1;
            regions += usize::from(laws::lists_a_wrong_region(pair, &comparison));
            outlines += usize::from(laws::outlines_a_wrong_place(pair, &comparison));
            for found in comparison.differences(0.05).unwrap() {
                let count = |diagram| found.region().count(diagram) as f64;
                let mean = |i: usize| groups[i].iter().map(count).sum::<f64>() / sizes[i] as f64;
                assert_eq!(found.means, [0, 1].map(mean));
                assert!((found.means[0] - found.means[1]) * found.statistic > 0.0);
            }
        }
    }
    // At a rate of 5%, more than 8 of 66 have a chance of 0.5%.
    assert_eq!(trials, 66);
    assert!(regions <= 8 && outlines <= 8, "{regions} and {outlines}");
}

#[test]
fn evidence_for_a_class_lies_where_it_has_more_bars() {
    for pair in [CRYSTAL_AND_GLASS, ISLANDS] {
        let (diagrams, labels) = labelled(&laws::groups(pair, [20, 20], 0));
        let trained = Trainer::new().folds(0).train(&diagrams, &labels).unwrap();
        let classifier = Classifier::from_json(&trained.to_json()).unwrap();
        let grid = classifier.grid(1, 100).unwrap();
        for (class, sign) in [(0, 1.0), (1, -1.0)] {
            let map = classifier.evidence(class, 1, &grid).unwrap();
            let strong = Vec::from_iter((0..grid.cells()).filter(|&cell| map[cell].abs() > 0.3));
            let is_wrong = |&&cell: &&usize| laws::contradicts(pair, &grid, cell, sign * map[cell]);
            assert_eq!(strong.iter().filter(is_wrong).count(), 0);
            assert!(strong.len() > 500);
        }
    }
}

//! How far `auto` divides its cells.

use persiwave_core::{Diagram, Grid};
use persiwave_wavelet::Estimator;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{assert_close, h1, noted};

/// Diagrams with, for each population, so many bars on such a scale.
fn populations(diagrams: usize, sizes: &[(usize, f64)]) -> Vec<Diagram> {
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    let mut bar = |scale: f64| {
        let birth = scale * rng.random::<f64>();
        (birth, birth - 0.1 * scale * rng.random::<f64>().ln())
    };
    let scales = || sizes.iter().flat_map(|&(bars, scale)| vec![scale; bars]);
    (0..diagrams).map(|_| h1(&Vec::from_iter(scales().map(&mut bar)))).collect()
}

#[test]
fn a_low_threshold_does_not_divide_noise() {
    let diagrams = populations(30, &[(100, 1.0)]);
    let level = |tau| Estimator::new().tau(tau).fit(&diagrams).unwrap().finest_level();
    for tau in [1.0, 0.5, 1e-9] {
        assert!(level(tau) <= level(3.0) + 1, "level {} at tau {tau}", level(tau));
    }
}

#[test]
fn a_few_bars_a_thousandfold_below_the_bulk_stay_there() {
    for count in [5, 10, 16, 20, 100, 400] {
        let estimate = Estimator::new().fit(&populations(count, &[(1, 1.0), (200, 1e3)])).unwrap();
        assert_eq!(estimate.mass(), 201.0);
        assert_close(estimate.masses(&Grid::square(-1.0..2.0, 1).unwrap())[0], 1.0, 0.2);
    }
}

#[test]
fn bars_with_one_birth_are_smoothed_as_if_it_were_zero() {
    let masses = |birth: f64| {
        let moved = |diagram: &Diagram| {
            h1(&Vec::from_iter(diagram.bars(1).iter().map(|bar| (birth, birth + bar.death))))
        };
        let diagrams = Vec::from_iter(populations(30, &[(100, 1.0)]).iter().map(moved));
        let grid = Grid::new(birth - 0.01..birth + 0.01, birth..birth + 1.0, 1, 20).unwrap();
        Estimator::new().fit(&diagrams).unwrap().masses(&grid)
    };
    for birth in [1.0, -3.0] {
        masses(birth).into_iter().zip(masses(0.0)).for_each(|(a, b)| assert_close(a, b, 0.01));
    }
}

/// Bars that are each scaled by 10 to a power from `-decades` to 0, and then moved to `place`.
fn over_decades(decades: f64, place: f64, births: f64) -> Vec<Diagram> {
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    let mut bar = |_| {
        let scale = 10_f64.powf(-decades * rng.random::<f64>());
        let birth = births * rng.random::<f64>();
        (place + scale * birth, place + scale * (birth + rng.random_range(0.01..0.5)))
    };
    (0..40).map(|_| h1(&Vec::from_iter((0..50).map(&mut bar)))).collect()
}

/// The share of the mass that dies before the data's first decile, and the notes.
fn first_decile(estimator: Estimator, diagrams: &[Diagram]) -> (f64, String) {
    let mut deaths = Vec::from_iter(diagrams.iter().flat_map(|d| d.bars(1)).map(|bar| bar.death));
    deaths.sort_by(f64::total_cmp);
    let (estimate, notes) = noted(|monitor| estimator.monitor(monitor).fit(diagrams).unwrap());
    let early = Grid::new(-9.0..9.0, -9.0..deaths[deaths.len() / 10], 1, 1).unwrap();
    (estimate.masses(&early)[0] / estimate.mass(), notes.join("\n"))
}

#[test]
fn the_smallest_of_many_scales_keep_their_mass() {
    for (decades, place, births) in [(8.0, 0.0, 1.0), (7.0, 0.0, 0.0), (6.0, -0.37, 1.0)] {
        let (share, _) = first_decile(Estimator::new(), &over_decades(decades, place, births));
        // Three standard errors of a share of 2,000 bars.
        assert_close(share, 0.1, 0.02);
    }
}

#[test]
fn scales_below_the_finest_cells_get_a_note_with_a_cure() {
    let (_, notes) = first_decile(Estimator::new(), &over_decades(10.0, 0.0, 1.0));
    assert!(notes.contains("take logarithms"), "{notes}");
    let (diagrams, fixed) = (over_decades(6.0, 0.0, 1.0), Estimator::new().radius(5.0));
    let (_, notes) = first_decile(fixed.clone(), &diagrams);
    let cure = notes.split_once("`.finest_level(").expect(&notes).1;
    let (share, notes) = first_decile(fixed.finest_level(cure[..2].parse().unwrap()), &diagrams);
    assert_close(share, 0.1, 0.02);
    assert_eq!(notes, "");
}

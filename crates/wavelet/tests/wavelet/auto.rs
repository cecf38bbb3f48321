//! The preset `auto`.

use persiwave_core::{Diagram, Grid};
use persiwave_samplers::Triangles;
use persiwave_wavelet::{Estimate, Estimator};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::oracle::centres;
use crate::{assert_close, h1, torus10, triangles};

fn relative_error(estimate: &Estimate) -> f64 {
    let grid = Grid::new(-0.5..1.5, -0.4987..2.5013, 400, 600).unwrap();
    let (mut error, mut norm) = (0.0, 0.0);
    for (birth, death) in (0..grid.cells()).map(|cell| grid.centre(cell)) {
        let truth = Triangles::density(birth, death);
        error += (estimate.density(birth, death) - truth).powi(2);
        norm += truth * truth;
    }
    (error / norm).sqrt()
}

#[test]
fn the_error_on_a_known_density_is_small_and_falls() {
    for (count, bound) in [(100, 0.30), (1000, 0.17), (10_000, 0.11)] {
        let fit = |seed| Estimator::new().fit(&triangles(seed, count)).unwrap();
        let error = (500..503).map(|seed| relative_error(&fit(seed))).sum::<f64>() / 3.0;
        assert!(error <= bound, "{error} at N = {count}");
    }
}

#[test]
fn it_is_non_negative_and_keeps_the_mass() {
    for diagrams in [torus10(), triangles(1, 1), triangles(2, 5), triangles(3, 200)] {
        let estimate = Estimator::new().fit(&diagrams).unwrap();
        let points: usize = diagrams.iter().map(Diagram::len).sum();
        assert_eq!(estimate.mass(), points as f64 / diagrams.len() as f64);
        assert!(centres(estimate.radius(), 9).all(|(b, d)| estimate.density(b, d) >= 0.0));
    }
}

#[test]
fn a_rare_long_lived_feature_stays_where_it_is() {
    for (rare, death) in [(1, 1.6), (1, 30.0), (5, 2.5), (40, 1.8)] {
        let mut diagrams: Vec<_> = torus10().into_iter().cycle().take(100).collect();
        for (i, diagram) in (0..rare).zip(&mut diagrams) {
            diagram.push(1, 0.3 + 0.001 * f64::from(i), death).unwrap();
        }
        let estimate = Estimator::new().fit(&diagrams).unwrap();
        let reach = 0.1 * (death - 0.3);
        let near = Grid::new(0.3 - reach..0.35 + reach, death - reach..death + reach, 1, 1);
        let share = estimate.masses(&near.unwrap())[0] * 100.0 / f64::from(rare);
        assert_close(share, 1.0, 0.05);
    }
}

#[test]
fn mass_is_not_spread_far_from_the_points() {
    let estimate = Estimator::new().fit(&triangles(6, 100)).unwrap();
    let (births, deaths) = estimate.extent().unwrap();
    assert!(births.start > -0.1 && births.end < 1.5 && deaths.end < 2.2);
    let early = [h1(&[(-0.8, -0.2), (0.3, 0.5)])];
    assert!(Estimator::new().fit(&early).unwrap().density(-0.8, -0.2) > 0.0);
}

#[test]
fn no_mass_lies_between_the_noise_and_a_majority_of_long_bars() {
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    for (count, noisy) in [(12, 11), (40, 4), (40, 0)] {
        let mut ring = |i| {
            let (birth, length) = (rng.random_range(0.1..0.3), rng.random_range(0.001..0.03));
            let long = (rng.random_range(0.4..0.7), rng.random_range(1.55..1.65));
            h1(&[long, (birth, birth + length)][..1 + usize::from(i < noisy)])
        };
        let estimate = Estimator::new().fit(&Vec::from_iter((0..count).map(&mut ring))).unwrap();
        let between = Grid::new(-1.0..2.0, 0.7..1.2, 1, 1).unwrap();
        assert_close(estimate.masses(&between)[0], 0.0, 1e-4);
    }
}

/// 100 diagrams of 40 bars born at 0, whose deaths have the density min(d, 2 − d) on (0, 2).
fn components() -> Vec<Diagram> {
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    let mut bar = |_| (0, 0.0, rng.random::<f64>() + rng.random::<f64>());
    (0..100).map(|_| Diagram::from_bars((0..40).map(&mut bar)).unwrap()).collect()
}

#[test]
fn bars_born_at_zero_are_smoothed_along_the_deaths_alone() {
    // The finest cells divide these rows exactly.
    let estimator = Estimator::new().dim(0).radius(32_f64.sqrt());
    let estimate = estimator.fit(&components()).unwrap();
    let grid = Grid::new(-0.01..0.01, 0.0..4.0, 1, 256).unwrap();
    let masses = estimate.masses(&grid);
    assert_close(masses.iter().sum(), 40.0, 1e-6);
    let (mut error, mut norm) = (0.0, 0.0);
    for (cell, mass) in masses.iter().enumerate() {
        let death = grid.centre(cell).1;
        let truth = 40.0 / 64.0 * death.min(2.0 - death).max(0.0);
        error += (mass - truth).powi(2);
        norm += truth * truth;
    }
    // Half the expected error of the histogram on these rows, which is √(64/(4000 · 2/3)).
    assert_close((error / norm).sqrt(), 0.0, 0.155 / 2.0);
}

#[test]
fn a_rare_long_bar_born_at_zero_stays_where_it_is() {
    let mut diagrams = components();
    diagrams[0].push(0, 0.0, 30.0).unwrap();
    // The least radius puts the bar at the edge of the square.
    for (radius, level) in [(90.0, 14), (90.0, 28), (42.5, 14)] {
        let estimator = Estimator::new().dim(0).radius(radius).finest_level(level);
        let near = Grid::new(-0.1..0.1, 26.0..34.0, 1, 1).unwrap();
        assert_close(estimator.fit(&diagrams).unwrap().masses(&near)[0], 0.01, 1e-4);
    }
}

#[test]
fn without_a_threshold_every_shift_gives_the_histogram() {
    let diagrams = triangles(7, 5);
    let auto = Estimator::new().finest_level(12).tau(0.0).fit(&diagrams);
    let histogram = Estimator::histogram(12).fit(&diagrams).unwrap();
    assert_close(auto.unwrap().hellinger(&histogram).unwrap(), 0.0, 1e-9);
}

#[test]
fn cross_validation_smooths_more_when_points_come_in_clumps() {
    let plain = triangles(4, 300);
    let clump = |diagram: &Diagram| {
        Diagram::from_bars(diagram.iter().flat_map(|(dim, bar)| [(dim, bar.birth, bar.death); 6]))
    };
    let clumped: Vec<_> = plain.iter().map(|diagram| clump(diagram).unwrap()).collect();
    let [plain, clumped] =
        [plain, clumped].map(|diagrams| Estimator::new().fit(&diagrams).unwrap());
    assert!(clumped.tau() >= 2.0 * plain.tau(), "{clumped}\n{plain}");
    let choice = format!("tau {} (chosen by cross-validation)", plain.tau());
    assert!(plain.to_string().contains(&choice));
}

#[test]
fn the_summary_says_where_the_threshold_came_from() {
    let diagram = [h1(&[(0.1, 0.5)])];
    let summary = |estimator: Estimator| estimator.fit(&diagram).unwrap().to_string();
    assert!(summary(Estimator::new()).contains("too few diagrams"));
    assert!(summary(Estimator::new().tau(4.5)).contains("tau 4.5 (as given)"));
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let diagrams = triangles(5, 300);
    let fit = |threads| {
        let estimators = [Estimator::new(), Estimator::new().tau(2.5)];
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.unwrap().install(|| estimators.map(|estimator| estimator.fit(&diagrams).unwrap()))
    };
    assert_eq!(fit(1), fit(3));
}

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
fn odd_samples_keep_their_mass_at_any_level() {
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    let values: [fn(f64) -> f64; 6] = [
        |x| x,
        |_| 0.0,
        |x| (40.0 * x).floor(),
        |x| x.powi(12),
        |x| 1.0 / (1.001 - x),
        |x| x - 0.7,
    ];
    for case in 0..300 {
        let [birth, length] = [0; 2].map(|_| values[rng.random_range(0..values.len())]);
        let (bars, copies) = (1 << rng.random_range(0..8), rng.random_range(1..4));
        let mut bar = |_| {
            let birth = birth(rng.random());
            (birth, birth + length(rng.random()).abs() + 1.0 / 1024.0 * f64::from(case % 2) + 1e-9)
        };
        let diagrams = vec![h1(&Vec::from_iter((0..bars).map(&mut bar))); copies];
        let estimator = match case % 3 {
            0 => Estimator::new(),
            1 => Estimator::new().finest_level(rng.random_range(2..=28)),
            _ => Estimator::new()
                .tau([0.5, 1e50][rng.random_range(0..2)])
                .finest_level(rng.random_range(2..12)),
        };
        // Reading refuses negative weights.
        let estimate = Estimate::from_json(&estimator.fit(&diagrams).unwrap().to_json()).unwrap();
        assert_eq!(estimate.mass(), f64::from(bars), "case {case}");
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
    assert!(births.start > -0.1 && births.end < 1.5 && deaths.end < 2.2, "{births:?} {deaths:?}");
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
fn without_a_threshold_it_is_the_histogram() {
    let diagrams = triangles(7, 5);
    let auto = Estimator::new().finest_level(12).tau(0.0).fit(&diagrams);
    let histogram = Estimator::histogram(12).fit(&diagrams).unwrap();
    assert_close(auto.unwrap().hellinger(&histogram).unwrap(), 0.0, 1e-9);
}

#[test]
fn clumps_of_points_are_not_taken_for_signal() {
    let plain = triangles(4, 300);
    let clump = |diagram: &Diagram| {
        Diagram::from_bars(diagram.iter().flat_map(|(dim, bar)| [(dim, bar.birth, bar.death); 6]))
    };
    let clumped: Vec<_> = plain.iter().map(|diagram| clump(diagram).unwrap()).collect();
    let [plain, clumped] =
        [plain, clumped].map(|diagrams| Estimator::new().fit(&diagrams).unwrap());
    assert_close(clumped.hellinger(&plain).unwrap(), 0.0, 0.05);
}

#[test]
fn a_cluster_is_sharp_only_if_several_diagrams_have_it() {
    let share_near = |diagrams_with: usize| {
        let mut diagrams = triangles(10, 300);
        for i in 0..40 {
            let birth = 0.5 + 1e-5 * i as f64;
            diagrams[i % diagrams_with].push(1, birth, birth + 0.2).unwrap();
        }
        let near = Grid::new(0.495..0.505, 0.695..0.705, 1, 1).unwrap();
        Estimator::new().fit(&diagrams).unwrap().masses(&near)[0] * 300.0 / 40.0
    };
    assert_close(share_near(40), 1.0, 0.3);
    assert_close(share_near(1), 0.0, 0.3);
}

/// The relative error of the masses on a grid, where `truth` gives the density.
fn error_on(estimate: &Estimate, grid: &Grid, truth: impl Fn(f64, f64) -> f64) -> f64 {
    let (width, height) = grid.step();
    let (mut error, mut norm) = (0.0, 0.0);
    for (cell, mass) in estimate.masses(grid).into_iter().enumerate() {
        let (birth, death) = grid.centre(cell);
        error += (mass / width / height - truth(birth, death)).powi(2);
        norm += truth(birth, death).powi(2);
    }
    (error / norm).sqrt()
}

#[test]
fn scales_that_differ_a_thousandfold_are_both_resolved() {
    // The small copy lies inside the large one, or at the origin; it has few of the bars, or most.
    for (at, share) in [(0.8, 5), (0.0, 5), (0.8, 1), (0.0, 1)] {
        let (large, small) = (triangles(8, 300), triangles(9, 600 / share));
        let shrink = |diagram: &Diagram| {
            let bars = diagram
                .bars(1)
                .iter()
                .map(|bar| (at + bar.birth / 1e3, 1.2 * at + bar.death / 1e3));
            h1(&Vec::from_iter(bars))
        };
        let all: Vec<_> = small.iter().map(shrink).chain(large).collect();
        let estimate = Estimator::new().fit(&all).unwrap();
        assert_eq!(estimate.far_points(), 0);
        let weight = small.len() as f64 / all.len() as f64;
        let whole = Grid::new(0.5..0.95, 1.0..1.5, 9, 10).unwrap();
        let error = error_on(&estimate, &whole, |b, d| (1.0 - weight) * Triangles::density(b, d));
        assert!(error < 0.2, "{at} {share}: {error} in the large");
        let detail = Grid::new(at + 5e-4..at + 9.5e-4, 1.2 * at + 1e-3..1.2 * at + 1.5e-3, 9, 10);
        let truth = |b, d| weight * 1e6 * Triangles::density((b - at) * 1e3, (d - 1.2 * at) * 1e3);
        let error = error_on(&estimate, &detail.unwrap(), truth);
        assert!(error < 0.3, "{at} {share}: {error} in the small");
    }
}

/// 200 diagrams of 500 bars. Before `value` is applied, births are whole numbers spread evenly from
/// 40 to 199, and lengths from 1 to 30.
fn grey_levels(value: fn(f64) -> f64) -> Vec<Diagram> {
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    let mut bar = |_| {
        let (birth, length) = (rng.random_range(40..200), rng.random_range(1..=30));
        (1, value(birth.into()), value((birth + length).into()))
    };
    (0..200).map(|_| Diagram::from_bars((0..500).map(&mut bar)).unwrap()).collect()
}

#[test]
fn grey_levels_give_neither_spikes_nor_a_moire() {
    let values: [fn(f64) -> f64; 5] =
        [|k| k, |k| k - 255.0, |k| f64::from(k as f32 / 255.0), |k| 257.0 * k, |k| 3000.0 + k];
    for value in values {
        let (diagrams, step) = (grey_levels(value), (value(255.0) - value(0.0)) / 255.0);
        let estimate = Estimator::new().fit(&diagrams).unwrap();
        assert_eq!(estimate.mass(), 500.0);
        // On the lattice and off it.
        for i in 0..2000 {
            let (birth, length) = (50.0 + f64::from(i % 500) / 4.0, 4.0 + 5.5 * f64::from(i / 500));
            let density = estimate.density(value(birth), value(birth + length)) * step * step;
            assert_close(density * 160.0 * 30.0 / 500.0, 1.0, 0.2);
        }
        let estimator = Estimator::new().radius(estimate.radius());
        let mut counts = estimator.counts(&diagrams[70..]).unwrap();
        counts.merge(&estimator.counts(&diagrams[..70]).unwrap()).unwrap();
        assert_eq!(counts.estimate().unwrap(), estimate);
    }
}

#[test]
fn grey_levels_born_at_zero_give_no_comb() {
    let at_zero =
        |diagram: &Diagram| h1(&Vec::from_iter(diagram.bars(1).iter().map(|bar| (0.0, bar.birth))));
    let diagrams: Vec<_> = grey_levels(|k| k).iter().map(at_zero).collect();
    let grid = Grid::new(-1.0..1.0, 50.0..190.0, 1, 200).unwrap();
    let error =
        error_on(&Estimator::new().fit(&diagrams).unwrap(), &grid, |_, _| 500.0 / 160.0 / 2.0);
    // The histogram on these rows has the error 0.65.
    assert_close(error, 0.0, 0.1);
}

#[test]
fn a_single_bar_stays_where_it_is() {
    let estimate = Estimator::new().fit(&[h1(&[(0.5, 1.5)])]).unwrap();
    assert_close(estimate.masses(&Grid::new(0.4..0.6, 1.4..1.6, 1, 1).unwrap())[0], 1.0, 0.05);
}

#[test]
fn a_few_repeated_bars_stay_atoms() {
    let bars = [(1.0, 2.0), (1.0, 3.0), (2.0, 3.0), (1.0, 4.0)];
    let estimate = Estimator::new().fit(&vec![h1(&bars); 200]).unwrap();
    for (birth, death) in bars {
        let near = Grid::new(birth - 0.02..birth + 0.02, death - 0.02..death + 0.02, 1, 1);
        assert_close(estimate.masses(&near.unwrap())[0], 1.0, 0.05);
    }
}

#[test]
fn the_summary_says_where_the_threshold_came_from() {
    let diagram = [h1(&[(0.1, 0.5)])];
    let summary = |estimator: Estimator| estimator.fit(&diagram).unwrap().to_string();
    assert!(summary(Estimator::new()).contains("tau 3 (the default)"));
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

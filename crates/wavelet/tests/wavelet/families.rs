//! Expansions in a named wavelet.

use std::f64::consts::SQRT_2;

use persiwave_core::Diagram;
use persiwave_wavelet::{Counts, Estimate, Estimator, Preset, Wavelet, common_grid};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{assert_close, assert_says, h1, preset, torus10, triangles};

fn named(name: &str) -> Estimator {
    Estimator::new().wavelet(name.parse().unwrap())
}

/// The column, row and mass of each cell of a level, from the densities on a level no coarser.
fn masses(estimate: &Estimate, level: u32, finest: u32) -> impl Iterator<Item = (f64, f64, f64)> {
    let (side, radius) = (1_u32 << finest, estimate.radius());
    (0..side * side).map(move |cell| {
        let at = [cell % side, cell / side];
        let [u, v] = at.map(|at| (f64::from(at) + 0.5) / f64::from(side));
        let [birth, death] = [u - 0.5 - v, u - 0.5 + v].map(|x| x * radius / SQRT_2);
        let [column, row] = at.map(|at| f64::from(at >> (finest - level)));
        (column, row, estimate.density(birth, death) * (radius / f64::from(side)).powi(2))
    })
}

#[test]
fn expansions_agree_with_pywavelets() {
    for line in include_str!("../data/families.csv").lines().skip(1) {
        let (name, numbers) = line.split_once(',').unwrap();
        let numbers: Vec<f64> = numbers.split(',').map(|x| x.parse().unwrap()).collect();
        let [coarsest, finest, level] = [0, 1, 2].map(|i| numbers[i] as u32);
        let estimator = Estimator::histogram(finest).wavelet(name.parse().unwrap());
        let estimate = estimator.scaling_level(coarsest).radius(6.0).tau(0.05).fit(&torus10());
        let estimate = estimate.unwrap();
        assert_eq!(estimate.coefficients().kept as f64, numbers[3], "{name}");
        let masses = Vec::from_iter(masses(&estimate, level, finest));
        for (k, expected) in (1..).map(f64::from).zip(&numbers[4..]) {
            let terms =
                masses.iter().map(|(column, row, mass)| mass * (k * column + k * k * row).cos());
            // Each cell's mass is rounded to 1/65,536 of a bar.
            assert_close(terms.sum(), *expected, 3e-4);
        }
    }
}

#[test]
fn every_wavelet_keeps_the_mass_and_survives_its_file() {
    let mut diagrams = triangles(1, 20);
    diagrams[0].push(1, 0.1, 1e30).unwrap();
    let points: usize = diagrams.iter().map(Diagram::len).sum();
    for wavelet in Wavelet::all() {
        let estimate = Estimator::new().wavelet(wavelet).finest_level(7).fit(&diagrams).unwrap();
        assert_eq!((estimate.mass(), estimate.wavelet()), (points as f64 / 20.0, Some(wavelet)));
        let masses = estimate.masses(&common_grid(&[&estimate], &[], 8).unwrap());
        assert_close(masses.iter().sum(), estimate.mass(), 1e-9);
        assert_eq!(Estimate::from_json(&estimate.to_json()).unwrap(), estimate);
    }
}

#[test]
fn the_series_in_haars_wavelet_is_the_haar_expansion() {
    // Far above the noise only the scaling functions are left, and at 0 everything is.
    for (tau, level) in [(1e9, 5), (0.0, 9)] {
        let series = named("haar").finest_level(9).tau(tau).fit(&torus10()).unwrap();
        let histogram = Estimator::histogram(level).fit(&torus10()).unwrap();
        assert_close(series.hellinger(&histogram).unwrap(), 0.0, 1e-9);
    }
    for name in [Preset::Theorem, Preset::Published] {
        let estimator = preset(name).tau(2.0);
        assert_eq!(
            estimator.clone().wavelet(Wavelet::HAAR).fit(&torus10()),
            estimator.fit(&torus10())
        );
    }
}

#[test]
fn the_threshold_counts_standard_deviations_of_the_noise() {
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    // Even over the whole square, at 12 points to a finest cell.
    let mut bar = |_| {
        let (centred, v) = (rng.random::<f64>() - 0.5, rng.random::<f64>());
        ((centred - v) / SQRT_2, (centred + v) / SQRT_2)
    };
    let diagram = [h1(&Vec::from_iter((0..200_000).map(&mut bar)))];
    for name in ["haar", "db2", "sym4"] {
        let count = |tau| {
            named(name)
                .radius(1.0)
                .finest_level(7)
                .tau(tau)
                .fit(&diagram)
                .unwrap()
                .coefficients()
                .kept as f64
        };
        let share = |tau| (count(tau) - count(1e9)) / (count(0.0) - count(1e9));
        // The chances of a normal variable. The differences leave out the edges of the square.
        assert_close(share(1.0) - share(2.0), 0.272, 0.03);
        assert_close(share(2.0) - share(3.0), 0.043, 0.01);
    }
}

#[test]
fn the_file_grows_with_the_coefficients_kept() {
    for tau in [1.0, 3.0, 10.0] {
        let estimate = named("sym4").tau(tau).fit(&torus10()).unwrap();
        assert!(estimate.to_json().len() < 1000 + 32 * estimate.coefficients().kept as usize);
    }
}

#[test]
fn parts_merge_into_the_whole() {
    let diagrams = triangles(2, 40);
    let auto = named("db3").radius(6.0);
    let mut counts = Counts::from_json(&auto.counts(&diagrams[15..]).unwrap().to_json()).unwrap();
    counts.merge(&auto.counts(&diagrams[..15]).unwrap()).unwrap();
    assert_eq!(counts.estimate(), auto.fit(&diagrams));
    assert_says(counts.merge(&named("db4").radius(6.0).counts(&[]).unwrap()), "same `.wavelet()`");

    let published = auto.preset(Preset::Published).finest_level(10);
    let stored = |part| Estimate::from_json(&published.fit(part).unwrap().to_json()).unwrap();
    let merged = Estimate::merge(&Vec::from_iter(diagrams.chunks(25).map(stored))).unwrap();
    assert_eq!(merged.with_tau(0.5), published.tau(0.5).fit(&diagrams));
}

#[test]
fn no_points_give_no_mass() {
    let estimate = named("coif1").fit(&[Diagram::default()]).unwrap();
    assert_eq!((estimate.mass(), estimate.extent()), (0.0, None));
    assert_says("db11".parse::<Wavelet>(), "db2 to db10");
}

//! The presets `theorem` and `published` against their definitions.

use std::collections::HashMap;
use std::f64::consts::SQRT_2;

use persiwave_core::Diagram;
use persiwave_wavelet::{Estimate, Estimator, Preset, Rule};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::oracle::{Definition, centres};
use crate::{assert_close, h1, preset, rows, torus10, triangles};

#[test]
fn published_gives_the_output_of_the_authors_code() {
    let estimator = preset(Preset::Published).radius(1.975 * 8_f64.sqrt());
    for (tau, column, kept) in [(0.0, 2, 19_980), (5.0, 3, 3_828)] {
        let estimate = estimator.clone().tau(tau).fit(&torus10()).unwrap();
        for row in rows(include_str!("../data/torus10.published-density.csv")) {
            assert_close(estimate.density(row[0], row[1]), row[column], 0.01);
        }
        let coefficients = estimate.coefficients();
        assert_eq!((coefficients.kept, coefficients.unthresholded), (kept, 19_980));
        assert_close(coefficients.compression(), 1.0 - kept as f64 / 19_980.0, 1e-15);
    }
}

/// Compares at each point and at every distance from it.
fn assert_defined_by(
    estimate: &Estimate,
    diagrams: &[Diagram],
    definition: &Definition,
    threshold: impl Fn(f64, bool) -> f64,
) {
    let table = definition.coefficients(diagrams, threshold);
    assert_eq!(estimate.coefficients().kept, table.len() as u64, "{estimate:?}");
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    let spike = 4_f64.powi(definition.last_wavelets) / definition.radius.powi(2);
    for bar in diagrams.iter().flat_map(|diagram| diagram.bars(1)) {
        for scale in (0..=definition.last_wavelets + 2).map(|j| 0.5_f64.powi(j)) {
            let [b, d] = [bar.birth, bar.death].map(|x| x + scale * rng.random_range(-0.1..0.1));
            let expected = definition.density(&table, b, d);
            assert_close(estimate.density(b, d), expected, 1e-12 * spike);
        }
    }
}

#[test]
fn theorem_follows_its_definition() {
    for (count, depth) in [(2, 1), (8, 3), (9, 4), (70, 7)] {
        let diagrams = triangles(count as u64, count);
        let definition = Definition {
            radius: 2.9 * 2.0,
            strips: 0..=depth,
            scaling_level: 0,
            last_wavelets: 2 * depth,
            clip: false,
        };
        for (tau, p) in [(0.0, 1.0), (0.004, 1.0), (0.1, 2.0), (1.0, 3.0)] {
            let estimator = preset(Preset::Theorem).radius(5.8).tau(tau).p(p).c(0.7);
            let threshold = |j: f64, scaling: bool| {
                0.7 * tau * (j / p).exp2() * j / (count as f64).sqrt() * f64::from(!scaling)
            };
            let estimate = estimator.fit(&diagrams).unwrap();
            assert_defined_by(&estimate, &diagrams, &definition, threshold);
        }
    }
}

#[test]
fn every_mix_of_options_follows_the_definition() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    let mut partly_kept = 0;
    for _ in 0..80 {
        // Some bars are born before 0 or die after R/√8, where clipping matters.
        let mut bar = || {
            let birth = rng.random_range(-0.2..0.6);
            (birth, birth + 0.6 * rng.random::<f64>().powi(2))
        };
        let mut diagrams: Vec<_> = (0..5).map(|_| h1(&[(); 20].map(|()| bar()))).collect();
        diagrams.extend([diagrams[0].clone(), Diagram::default()]);
        let (first, last) = (rng.random_range(0..4), rng.random_range(4..7));
        let (scaling_level, finest) = (rng.random_range(0..8), rng.random_range(7..11));
        let (clip, scaling_too, published): (bool, bool, bool) = rng.random();
        let tau = rng.random_range(-0.2..1.0_f64).max(0.0) * if published { 20.0 } else { 1.0 };
        let estimate = preset([Preset::Theorem, Preset::Published][rng.random_range(0..2)])
            .radius(2.6)
            .strips(first..=last)
            .scaling_level(scaling_level)
            .finest_level(finest)
            .clip(clip)
            .threshold_scaling(scaling_too)
            .rule(if published { Rule::Published } else { Rule::Theorem })
            .p(2.0)
            .tau(tau)
            .fit(&diagrams)
            .unwrap();
        let definition = Definition {
            radius: 2.6,
            strips: first as i32..=last as i32,
            scaling_level: scaling_level as i32,
            last_wavelets: finest as i32 - 1,
            clip,
        };
        let threshold = |j: f64, scaling: bool| {
            let growth = if published { j - 9.0 } else { j / 2.0 }.exp2();
            tau * growth * j / 7_f64.sqrt() * f64::from(scaling_too || !scaling)
        };
        assert_defined_by(&estimate, &diagrams, &definition, threshold);
        partly_kept += usize::from((0.1..0.9).contains(&estimate.coefficients().compression()));
    }
    assert!(partly_kept > 20, "{partly_kept}");
}

#[test]
fn without_a_threshold_the_estimate_is_the_histogram() {
    let (diagrams, radius) = (torus10(), 6.0);
    for (estimator, level, band) in [
        (preset(Preset::Theorem), 9, 0.5_f64.powi(5)..1.0),
        (preset(Preset::Published), 12, 0.5_f64.powi(9)..0.25),
        (Estimator::histogram(7), 7, 0.0..1.0),
        (Estimator::histogram(31), 31, 0.0..1.0),
        (Estimator::histogram(0), 0, 0.0..1.0),
    ] {
        let estimate = estimator.radius(radius).fit(&diagrams).unwrap();
        let side = 2_f64.powi(level);
        let bars = || diagrams.iter().flat_map(|diagram| diagram.bars(1));
        let unit = |b: f64, d: f64| [b + d + radius / SQRT_2, d - b].map(|x| x / SQRT_2 / radius);
        let cell = |b, d| unit(b, d).map(|x| (x * side) as u64);
        let mut counts = HashMap::new();
        for bar in bars().filter(|bar| band.contains(&unit(bar.birth, bar.death)[1])) {
            *counts.entry(cell(bar.birth, bar.death)).or_insert(0.0) += 1.0;
        }
        for bar in bars() {
            let count = counts.get(&cell(bar.birth, bar.death)).unwrap_or(&0.0);
            let expected = count / 10.0 * (side / radius).powi(2);
            assert_close(estimate.density(bar.birth, bar.death), expected, 1e-12 * expected);
        }
        let covered: f64 = counts.values().sum();
        assert_eq!(estimate.mass(), covered / 10.0);
        assert_eq!(estimate.uncovered_points(), (bars().count() - covered as usize) as u64);
    }
}

#[test]
fn the_squared_density_integrates_to_the_sum_of_the_squared_coefficients() {
    let diagrams = &torus10()[..8];
    let definition =
        Definition { radius: 5.0, strips: 0..=6, scaling_level: 0, last_wavelets: 8, clip: false };
    for tau in [0.0, 0.02] {
        let estimator = preset(Preset::Theorem).strips(0..=6).finest_level(9);
        let estimate = estimator.radius(5.0).tau(tau).fit(diagrams).unwrap();
        let threshold =
            |j: f64, scaling: bool| tau * j.exp2() * j / 8_f64.sqrt() * f64::from(!scaling);
        let table = definition.coefficients(diagrams, threshold);
        let energy: f64 = table.values().map(|c| c * c).sum();
        let squares = centres(5.0, 9).map(|(b, d)| estimate.density(b, d).powi(2));
        assert_close(squares.sum::<f64>() * 25.0 / 4_f64.powi(9), energy, 1e-10 * energy);
    }
}

#[test]
fn theorem_stops_at_the_finest_level_that_can_be_numbered() {
    let mut diagrams = vec![Diagram::default(); 40_000];
    diagrams[0] = h1(&[(0.3, 0.8)]);
    let level = |count| preset(Preset::Theorem).fit(&diagrams[..count]).unwrap().finest_level();
    assert_eq!([10_000, 32_768, 40_000].map(level), [29, 31, 31]);
}

//! `auto` on grey levels that are not quite a lattice.

use persiwave_core::{Diagram, Grid};
use persiwave_wavelet::{Estimate, Estimator};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{assert_close, h1, noted, triangles};

/// Births are even on 40..200 and lengths on 1..=30, before `value` is applied.
fn levels(value: impl Fn(f64) -> f64) -> Vec<Diagram> {
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    let mut bar = |_| {
        let (birth, length) = (rng.random_range(40..200), rng.random_range(1..=30));
        (value(birth.into()), value((birth + length).into()))
    };
    (0..100).map(|_| h1(&Vec::from_iter((0..500).map(&mut bar)))).collect()
}

fn fit(estimator: Estimator, diagrams: &[Diagram]) -> (Estimate, Vec<String>) {
    noted(|monitor| estimator.monitor(monitor).fit(diagrams).unwrap())
}

#[track_caller]
fn assert_flat((estimate, notes): &(Estimate, Vec<String>), step: f64, tolerance: f64) {
    assert!(notes.is_empty(), "{notes:?}");
    for i in 0..400 {
        let (birth, length) = (80.0 + f64::from(i % 200) / 4.0, 12.0 + 5.5 * f64::from(i / 200));
        let density = estimate.density(birth * step, (birth + length) * step) * step * step;
        assert_close(density * 160.0 * 30.0 / 500.0, 1.0, tolerance);
    }
}

#[test]
fn strays_do_not_hide_the_lattice() {
    for strays in [1, 1500] {
        let mut diagrams = levels(|k| k);
        let stray = |i| (50.0 + 0.09 * f64::from(i), 60.37 + 0.1013 * f64::from(i));
        diagrams.push(h1(&Vec::from_iter((0..strays).map(stray))));
        assert_flat(&fit(Estimator::new(), &diagrams), 1.0, 0.5);
    }
}

#[test]
fn rounding_does_not_hide_the_lattice() {
    // Four decimals, and the spacing of 16-bit floats below 1.
    for scale in [1e4, 2048.0] {
        let diagrams = levels(|k| (k / 255.0 * scale).round() / scale);
        assert_flat(&fit(Estimator::new(), &diagrams), 1.0 / 255.0, 0.25);
    }
}

#[test]
fn uneven_ties_get_a_note_and_copies_do_not() {
    let (_, notes) = fit(Estimator::new().finest_level(14), &levels(|k| (k / 255.0).powf(2.2)));
    assert!(matches!(&notes[..], [note] if note.contains("most bars tie")), "{notes:?}");
    let copies = [triangles(0, 100), triangles(0, 100)].concat();
    assert_eq!(fit(Estimator::new(), &copies).1, [""; 0]);
}

#[test]
fn a_named_wavelet_shares_the_lattice_at_a_given_level() {
    for level in [12, 14, 16] {
        let estimator = Estimator::new().wavelet("sym4".parse().unwrap()).finest_level(level);
        let fitted = fit(estimator, &levels(|k| k));
        // Hard thresholds let some noise through, so the error is judged in the mean.
        let births = (0..400).map(|i| 80.0 + f64::from(i) / 4.0);
        let errors = births.map(|b| fitted.0.density(b, b + 12.0) * 160.0 * 30.0 / 500.0 - 1.0);
        assert_close(errors.map(f64::abs).sum::<f64>() / 400.0, 0.0, 0.15);
        assert_eq!(Estimate::from_json(&fitted.0.to_json()).unwrap(), fitted.0);
    }
}

#[test]
fn levels_clipped_at_zero_put_no_mass_before_it() {
    let clip = |diagram: &Diagram| {
        let bars = diagram.bars(1).iter().map(|bar| ((bar.birth - 100.0).max(0.0), bar));
        h1(&Vec::from_iter(bars.map(|(birth, bar)| (birth, birth + bar.death - bar.birth))))
    };
    let (estimate, _) = fit(Estimator::new(), &Vec::from_iter(levels(|k| k).iter().map(clip)));
    let mass = |births| estimate.masses(&Grid::new(births, -100.0..400.0, 1, 1).unwrap())[0];
    assert_close(mass(-100.0..-1.0), 0.0, 1e-3);
    assert_close(mass(-1.0..4.5), 500.0 * 65.0 / 160.0, 15.0);
}

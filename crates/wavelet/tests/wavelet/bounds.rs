//! `auto` on bars that pile up at a least or greatest value, as those of saturated images do.

use std::ops::Range;

use persiwave_core::{Diagram, Grid};
use persiwave_wavelet::{Estimate, Estimator};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{assert_close, h1, noted};

const ALL: Range<f64> = -1e6..1e6;

/// Twenty diagrams, of bars born from 0 to 100 and up to 60 long, before `change` is applied.
fn law(bars: usize, change: impl Fn(f64, f64) -> (f64, f64)) -> Vec<Diagram> {
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    let mut bar = |_| {
        let birth = rng.random_range(0.0..100.0);
        change(birth, birth + rng.random_range(1.0..60.0))
    };
    (0..20).map(|_| h1(&Vec::from_iter((0..bars).map(&mut bar).filter(|(b, d)| b < d)))).collect()
}

fn mass(estimate: &Estimate, births: Range<f64>, deaths: Range<f64>) -> f64 {
    estimate.masses(&Grid::new(births, deaths, 1, 1).unwrap())[0]
}

fn mean_count(diagrams: &[Diagram], births: &Range<f64>, deaths: &Range<f64>) -> f64 {
    let bars = diagrams.iter().flat_map(|diagram| diagram.bars(1));
    let inside = bars.filter(|bar| births.contains(&bar.birth) && deaths.contains(&bar.death));
    inside.count() as f64 / diagrams.len() as f64
}

#[test]
fn a_pile_stays_at_its_bound_on_either_axis_and_either_side() {
    // Grey levels and floats, about 0 and away from it.
    for (is_whole, shift) in [(true, -30.0), (true, -285.0), (false, -30.0), (false, 1000.3)] {
        let value = |x: f64| shift + if is_whole { x.round() } else { x };
        for (is_birth, is_least) in [(true, true), (true, false), (false, true), (false, false)] {
            let limit = if is_least { 30.0 } else { 80.0 };
            let clip = |x: f64| if is_least { x.max(limit) } else { x.min(limit) };
            let diagrams = law(60, |b, d| match is_birth {
                true => (value(clip(b)), value(d)),
                false => (value(b), value(clip(d))),
            });
            let (estimate, bound) = (Estimator::new().fit(&diagrams).unwrap(), value(limit));
            let strip = |values: Range<f64>| if is_birth { (values, ALL) } else { (ALL, values) };
            let (b, d) = strip(if is_least { ALL.start..bound } else { bound..ALL.end });
            assert_close(mass(&estimate, b, d), 0.0, 1e-6);
            // The pile is not carried inwards either.
            let (b, d) = strip(bound - 1.5..bound + 1.5);
            let pile = mean_count(&diagrams, &b, &d);
            assert_close(mass(&estimate, b, d) / pile, 1.0, 0.1);
            assert_close(mass(&estimate, ALL, ALL), mean_count(&diagrams, &ALL, &ALL), 1e-9);
        }
    }
}

#[test]
fn no_bar_is_alive_outside_the_range_of_the_values() {
    let clip = |x: f64| x.round().clamp(40.0, 90.0) - 295.0;
    let (first, last) = (-255.0, -205.0);
    // A few bars, that become bumps; bars with one birth; with one death; with two of each; and
    // the equal diagrams of binary images.
    let laws = [
        vec![h1(&[(first, last)]); 5],
        law(1, |b, d| (clip(b), clip(d))),
        law(30, |_, d| (first, clip(d))),
        law(30, |b, _| (clip(b), last)),
        law(30, |b, d| (first + f64::from(b < 50.0), last - f64::from(d < 80.0))),
    ];
    for diagrams in laws {
        for estimator in [Estimator::new(), Estimator::new().radius(900.0).finest_level(14)] {
            let estimate = estimator.fit(&diagrams).unwrap();
            assert_close(mass(&estimate, ALL.start..first - 0.1, ALL), 0.0, 1e-6);
            assert_close(mass(&estimate, ALL, last + 0.1..ALL.end), 0.0, 1e-6);
        }
    }
}

#[test]
fn one_bar_that_rounding_has_blurred_stays_an_atom() {
    for unit in [1e-16, 1e-8] {
        let diagrams = law(3, |b, d| (1.0 + unit * b.round(), 2.0 + unit * d.round()));
        let estimate = Estimator::new().fit(&diagrams).unwrap();
        assert_close(mass(&estimate, 0.99..1.01, 1.99..2.01), 3.0, 0.05);
    }
}

#[test]
fn components_that_were_cut_off_die_by_the_threshold() {
    let estimate = Estimator::new().fit(&law(30, |_, d| (0.0, d.min(120.0)))).unwrap();
    assert_close(mass(&estimate, ALL, 120.01..ALL.end), 0.0, 1e-6);
}

#[test]
fn a_named_wavelet_says_that_it_crosses_a_bound() {
    let estimator = Estimator::new().wavelet("db2".parse().unwrap()).finest_level(10);
    let diagrams = law(30, |b, d| (b, d.min(80.0)));
    let (_, notes) = noted(|monitor| estimator.monitor(monitor).fit(&diagrams).unwrap());
    assert!(matches!(&notes[..], [note] if note.contains("the greatest death")), "{notes:?}");
}

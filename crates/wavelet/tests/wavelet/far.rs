//! Sentinels and offsets: `auto` resolves the bulk, and far bars keep their mass.

use persiwave_core::{Diagram, Grid, Measure, Monitor};
use persiwave_samplers::Triangles;
use persiwave_wavelet::{Counts, Estimate, Estimator, Preset, common_grid, discretize};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{assert_close, h1, noted, preset, torus10, triangles};

const SENTINELS: [f64; 4] = [1e6, 1e30, f32::MAX as f64, f64::MAX];

fn fit(diagrams: &[Diagram]) -> Estimate {
    Estimator::new().fit(diagrams).unwrap()
}

/// With these bars of H1 added to each of the first `some` diagrams.
fn with(diagrams: &[Diagram], some: usize, bars: &[(f64, f64)]) -> Vec<Diagram> {
    let mut diagrams = diagrams.to_vec();
    for diagram in &mut diagrams[..some] {
        bars.iter().for_each(|&(birth, death)| diagram.push(1, birth, death).unwrap());
    }
    diagrams
}

fn moved(diagrams: &[Diagram], offset: f64) -> Vec<Diagram> {
    let one = |diagram: &Diagram| {
        let bars = diagram.iter().map(|(dim, bar)| (dim, bar.birth + offset, bar.death + offset));
        Diagram::from_bars(bars).unwrap()
    };
    diagrams.iter().map(one).collect()
}

fn components(death: fn(f64) -> f64) -> Vec<Diagram> {
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    let mut bar = |_| (0, 0.0, death(rng.random()));
    (0..50).map(|_| Diagram::from_bars((0..40).map(&mut bar)).unwrap()).collect()
}

#[test]
fn sentinels_change_nothing_in_the_bulk_and_keep_their_mass() {
    let singles: Vec<_> = (1..=30).map(|i| h1(&[(f64::from(i) / 64.0, 1.0)])).collect();
    let mut kinds = Vec::from(SENTINELS.map(|far| vec![(0.25, far)]));
    kinds.extend([vec![(-999_999.0, 0.5)], vec![(f64::MIN, 0.5)], vec![(1e6, 2e6)]]);
    kinds.push([&kinds[..5], &[vec![(f64::MIN, f64::MAX)]]].concat().concat());
    let grid = Grid::square(-0.5..2.5, 40).unwrap();
    for clean in [triangles(1, 30), torus10(), singles] {
        let (expected, n) = (fit(&clean), clean.len());
        for (bars, some) in kinds.iter().flat_map(|bars| [(bars, 1), (bars, n)]) {
            let diagrams = with(&clean, some, bars);
            let (estimate, notes) = noted(|m| Estimator::new().monitor(m).fit(&diagrams).unwrap());
            assert_eq!(estimate.masses(&grid), expected.masses(&grid), "{bars:?}");
            assert_close(estimate.mass(), Measure::mean(&diagrams, 1).mass(), 1e-9);
            assert_eq!(estimate.far_points() as usize, some * bars.len());
            assert!(notes.len() == 1 && notes[0].contains("far from the rest"), "{notes:?}");
            assert_eq!(Estimate::from_json(&estimate.to_json()).unwrap(), estimate);
        }
    }
}

#[test]
fn grids_that_hold_a_far_bar_have_its_mass() {
    for far in SENTINELS {
        let estimate = fit(&with(&triangles(1, 20), 5, &[(0.25, far)]));
        let around = Grid::new(0.0..0.5, far / 2.0..(far * 2.0).min(f64::MAX), 1, 1).unwrap();
        assert_eq!(estimate.masses(&around), [0.25]);
        assert_eq!(estimate.measure(&around).mass(), 0.25);
        let grid = common_grid(&[&estimate], &[], 16).unwrap();
        assert_close(estimate.masses(&grid).iter().sum(), estimate.mass(), 1e-9);
    }
}

#[test]
fn an_offset_costs_no_accuracy() {
    let clean = triangles(2, 300);
    let error = |estimate: &Estimate, offset: f64| {
        let grid = Grid::new(-0.5..1.5, -0.4987..2.5013, 100, 150).unwrap();
        let points = (0..grid.cells()).map(|cell| grid.centre(cell));
        let gap = |(b, d)| estimate.density(b + offset, d + offset) - Triangles::density(b, d);
        points.map(|point| gap(point).powi(2)).sum::<f64>().sqrt()
    };
    let expected = error(&fit(&clean), 0.0);
    for offset in [101_325.0, 1e9, -1e9, 1e12] {
        let diagrams = moved(&clean, offset);
        let (estimate, notes) = noted(|m| Estimator::new().monitor(m).fit(&diagrams).unwrap());
        assert!(error(&estimate, offset) < 1.1 * expected && notes.is_empty(), "{offset}");
        let grid = common_grid(&[&estimate], &[], 30).unwrap();
        assert_close(estimate.masses(&grid).iter().sum(), Measure::mean(&diagrams, 1).mass(), 1e-9);
        assert_eq!(Estimate::from_json(&estimate.to_json()).unwrap(), estimate);
        for bar in [(offset, 1e30), (-2e12, offset)] {
            assert_eq!(fit(&with(&diagrams, 300, &[bar])).masses(&grid), estimate.masses(&grid));
        }
    }
}

#[test]
fn bars_born_together_are_resolved_too() {
    let estimator = Estimator::new().dim(0);
    // Spread out, tight, all equal, and quantised.
    let laws: [fn(f64) -> f64; 4] =
        [|x| 0.1 + x, |x| 1.0 + 1e-7 * x, |_| 1.0, |x| (4.0 * x).ceil()];
    for clean in laws.map(components) {
        let masses = |diagrams: &[Diagram], offset: f64| {
            let grid = Grid::new(offset - 0.01..offset + 0.01, offset..offset + 5.0, 1, 17);
            estimator.fit(diagrams).unwrap().masses(&grid.unwrap())
        };
        let expected = masses(&clean, 0.0);
        for far in SENTINELS {
            let mut diagrams = clean.clone();
            diagrams.iter_mut().for_each(|diagram| diagram.push(0, 0.0, far).unwrap());
            assert_eq!(masses(&diagrams, 0.0), expected);
            assert_eq!(estimator.fit(&diagrams).unwrap().mass(), 41.0);
        }
        for (mass, expected) in masses(&moved(&clean, 1e9), 1e9).into_iter().zip(expected) {
            assert_close(mass, expected, 0.5);
        }
    }
}

#[test]
fn crowded_values_alone_do_not_move_the_square() {
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    let mut many = |bar: fn(f64) -> (f64, f64), count| {
        h1(&Vec::from_iter((0..count).map(|_| bar(rng.random()))))
    };
    let rings = vec![h1(&[(1.0, 1.5)]); 3];
    for diagrams in [
        vec![many(|x| (0.1 + 1e-9 * x, 1.7), 200)],
        vec![many(|x| (1e-7 * x, 1.0 + 1e-7 * x), 200), h1(&[(1e-8, 2e-8)])],
        [vec![many(|x| (x, x + 1e-9), 200)], rings.clone()].concat(),
        // Rounding error on a lattice.
        [vec![many(|x| (1.5 - 2e-15 * x, 1.5 + 2e-15 * x), 200)], rings].concat(),
    ] {
        let (estimate, whole) = (fit(&diagrams), preset(Preset::Theorem).fit(&diagrams).unwrap());
        assert_eq!((estimate.radius(), estimate.centre()), (whole.radius(), 0.0));
        assert!(estimate.to_json().contains(r#""version":1,"#));
    }
}

#[test]
fn the_order_of_the_diagrams_changes_nothing() {
    let mut diagrams = with(&moved(&torus10(), 1e9), 4, &[(0.0, 1e9), (1e9, 1e30)]);
    let forward = fit(&diagrams);
    diagrams.reverse();
    assert_eq!((fit(&diagrams), forward.far_points()), (forward, 8));
}

#[test]
fn counts_keep_their_far_bars_when_sent_grown_or_merged() {
    let diagrams = with(&triangles(3, 20), 20, &[(0.25, 1e30)]);
    let counts = Estimator::new().counts(&diagrams).unwrap();
    let mut merged = Counts::from_json(&counts.to_json()).unwrap();
    let mut grown = merged.clone();
    merged.merge(&counts).unwrap();
    grown.add(&diagrams).unwrap();
    assert_eq!(merged, grown);
    assert_eq!(merged.estimate().unwrap(), fit(&[diagrams.clone(), diagrams].concat()));
}

#[test]
fn hellinger_counts_far_mass() {
    let clean = triangles(4, 30);
    let plain = fit(&clean);
    let share = 1.0 / (plain.mass() + 1.0);
    for far in SENTINELS {
        let spoilt = |birth, death| fit(&with(&clean, 30, &[(birth, death)]));
        let distance = |other: &Estimate| spoilt(0.25, far).hellinger(other).unwrap();
        assert_close(distance(&plain), (1.0 - (1.0 - share).sqrt()).sqrt(), 1e-9);
        assert_close(distance(&spoilt(0.25, far / 4.0)), share.sqrt(), 1e-9);
        assert_eq!(distance(&spoilt(0.5, far)), 0.0);
    }
}

#[test]
fn hellinger_heeds_where_the_squares_stand() {
    let a = fit(&moved(&triangles(5, 30), 1e6));
    let b = fit(&moved(&triangles(6, 30), 1e6 + 0.3));
    let grid = Grid::new(1e6 - 0.5..1e6 + 2.5, 1e6 - 0.4987..1e6 + 2.5013, 700, 700).unwrap();
    let points = (0..grid.cells()).map(|cell| grid.centre(cell));
    let overlap: f64 = points.map(|(x, y)| (a.density(x, y) * b.density(x, y)).sqrt()).sum();
    let affinity = overlap * grid.step().0 * grid.step().1 / (a.mass() * b.mass()).sqrt();
    assert_close(a.hellinger(&b).unwrap(), (1.0 - affinity).sqrt(), 0.005);
    assert_close(a.hellinger(&fit(&triangles(5, 30))).unwrap(), 1.0, 1e-9);
}

#[test]
fn discretizing_resolves_the_bulk_and_leaves_far_bars_in_place() {
    let clean = triangles(7, 32);
    let of = |diagrams: &[Diagram]| {
        let mean = Measure::mean(diagrams, 1);
        discretize(&[&fit(diagrams)], &[&mean], 32, &Monitor::default()).unwrap()
    };
    let (estimate, mean, expected) = (fit(&clean), Measure::mean(&clean, 1), of(&clean));
    assert_eq!(expected.grid, common_grid(&[&estimate], &[&mean], 32).unwrap());
    assert_eq!(expected.estimates, [estimate.measure(&expected.grid)]);
    for far in SENTINELS {
        let found = of(&with(&clean, 1, &[(0.25, far), (0.5, f64::INFINITY)]));
        let bar = Measure::new([(0.25, far, 1.0 / 32.0)]).unwrap();
        for (found, expected) in
            [(&found.estimates, &expected.estimates), (&found.measures, &expected.measures)]
        {
            assert_eq!(found[0].atoms(), [expected[0].atoms(), bar.atoms()].concat());
        }
    }
}

#[test]
fn a_model_and_a_mean_put_exactly_the_same_mass_on_a_sentinel() {
    for (some, n) in [(30, 30), (49, 49), (7, 30), (33, 99)] {
        let diagrams = with(&triangles(9, n), some, &[(0.25, 1e30)]);
        let (model, mean) = (fit(&diagrams), Measure::mean(&diagrams, 1));
        let both = discretize(&[&model], &[&mean], 8, &Monitor::default()).unwrap();
        let far = *both.estimates[0].atoms().last().unwrap();
        assert_eq!(both.measures[0].atoms().last(), Some(&far));
        assert_close(far.mass, some as f64 / n as f64, 1e-11);
    }
}

#[test]
fn a_grid_that_cannot_resolve_its_operands_is_noted() {
    let (here, there) = (fit(&triangles(8, 30)), fit(&moved(&triangles(8, 30), 1e9)));
    let notes = |estimates: &[&Estimate]| noted(|m| discretize(estimates, &[], 128, &m)).1;
    assert!(notes(&[&here, &there])[0].contains("one cell of the grid"));
    assert!(notes(&[&here, &fit(&torus10())]).is_empty() && notes(&[&there]).is_empty());
}

#[test]
fn a_sentinel_on_most_bars_is_far_from_a_hundred_times_the_bulk() {
    let narrow = Vec::from_iter((0..10).map(|i| (1.0, 1.001 + f64::from(i) / 1000.0)));
    let far_points = |death| fit(&with(&[h1(&narrow)], 1, &[(1.0, death); 50])).far_points();
    assert_eq!([far_points(50.0), far_points(500.0)], [0, 50]);
}

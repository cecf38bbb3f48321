//! Laws that hold for all measures.

use persiwave_core::Measure;
use persiwave_transport::Transport;
use rand::Rng;
use rand::seq::SliceRandom;

use crate::support::{INF, assert_close, assert_optimal, exponents, map, measure, rng};

/// Runs a check on three random measures of one kind. Every fifth distance is the bottleneck.
fn for_all(check: impl Fn(&Transport, f64, [Measure; 3])) {
    for seed in 0..320 {
        println!("seed {seed}");
        let rng = &mut rng(seed);
        let (p, q) = exponents(rng);
        let p = if seed % 5 == 0 { INF } else { p };
        check(&Transport::new().p(p).q(q), p, [(); 3].map(|()| measure(rng, seed, 40)));
    }
}

#[test]
fn the_potentials_certify_the_plan() {
    for seed in 0..1200 {
        println!("seed {seed}");
        let rng = &mut rng(seed);
        let (p, q) = exponents(rng);
        let most = if seed % 25 == 0 { 600 } else { [3, 20, 70][seed as usize % 3] };
        assert_optimal(&measure(rng, seed, most), &measure(rng, seed, most), p, q);
    }
}

#[test]
fn the_certificate_covers_infinite_bars() {
    for seed in 0..200 {
        let rng = &mut rng(seed);
        let (p, q) = exponents(rng);
        let [a, b] = [(4, 1.5), (6, 1.0)].map(|(bars, mass)| {
            let finite = measure(rng, seed, 10);
            let mut atoms: Vec<_> =
                finite.atoms().iter().map(|x| (x.birth, x.death, x.mass)).collect();
            atoms.extend((0..bars).map(|_| (f64::from(rng.random_range(0..9)), INF, mass)));
            atoms.shuffle(rng);
            Measure::new(atoms).unwrap()
        });
        assert_optimal(&a, &b, p, q);
    }
}

#[test]
fn distances_are_symmetric_and_vanish_on_equal_measures() {
    for_all(|transport, _, [a, b, _]| {
        assert_close(
            transport.distance(&a, &b).unwrap(),
            transport.distance(&b, &a).unwrap(),
            1e-12,
        );
        assert_eq!(transport.distance(&a, &a), Ok(0.0));
    });
}

#[test]
fn the_triangle_inequality_holds() {
    for_all(|transport, _, [a, b, c]| {
        let d = |x, y| transport.distance(x, y).unwrap();
        assert!(d(&a, &c) <= (d(&a, &b) + d(&b, &c)) * (1.0 + 1e-12));
    });
}

#[test]
fn distances_scale_with_the_units_of_length_and_mass() {
    for_all(|transport, p, [a, b, _]| {
        let distance = transport.distance(&a, &b).unwrap();
        for (length, mass) in [(1e-200, 1.0), (3e200, 1e-250), (1e-3, 7e250)] {
            let [a, b] =
                [&a, &b].map(|m| map(m, |x| (x.birth * length, x.death * length, x.mass * mass)));
            let expected = distance * length * f64::powf(mass, 1.0 / p);
            assert_close(transport.distance(&a, &b).unwrap(), expected, 1e-11);
        }
    });
}

#[test]
fn splitting_and_reordering_atoms_changes_nothing() {
    for_all(|transport, _, [a, b, _]| {
        let quarters = a.atoms().iter().flat_map(|x| [(x.birth, x.death, x.mass / 4.0); 4]);
        let mut quarters: Vec<_> = quarters.collect();
        quarters.shuffle(&mut rng(0));
        let split = Measure::new(quarters).unwrap();
        assert_close(
            transport.distance(&split, &b).unwrap(),
            transport.distance(&a, &b).unwrap(),
            1e-12,
        );
    });
}

/// By convexity a translation is its own best plan, while the diagonal is too far to help.
#[test]
fn tiny_moves_are_exact_beside_a_distant_diagonal() {
    for seed in 0..12 {
        let dyadic = |x: f64| (x * 4096.0).round() / 4096.0;
        let a = map(&measure(&mut rng(seed), 3 + 4 * (seed % 3), 150), |x| {
            (dyadic(x.birth), dyadic(x.death), x.mass)
        });
        for shift in [2_f64.powi(-4), 2_f64.powi(-20), 2_f64.powi(-45)] {
            let b = map(&a, |x| (x.birth, x.death + shift, x.mass));
            for p in [1.0, 4.0, 30.0, 1000.0, 1e6, INF] {
                println!("seed {seed}, shift {shift}, p {p}");
                let distance = Transport::new().p(p).q(2.0).distance(&a, &b).unwrap();
                assert_close(distance, shift * a.mass().powf(1.0 / p), 1e-12);
            }
        }
    }
}

#[test]
fn the_pairwise_matrix_holds_each_distance_on_any_number_of_threads() {
    let rng = &mut rng(1);
    let measures: Vec<Measure> = (0..7).map(|kind| measure(rng, kind, 50)).collect();
    for (p, threads) in [(2.0, 1), (2.0, 3), (INF, 2)] {
        let transport = Transport::new().p(p);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let matrix = pool.install(|| transport.pairwise(&measures)).unwrap();
        for (i, j) in (0..7).flat_map(|i| (i..7).map(move |j| (i, j))) {
            let distance = transport.distance(&measures[i], &measures[j]).unwrap();
            assert_eq!((matrix[i][j], matrix[j][i]), (distance, distance));
        }
    }
    assert_eq!(Transport::new().pairwise(&[]), Ok(vec![]));
}

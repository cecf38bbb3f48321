use persiwave_core::Diagram;
use persiwave_learn::{Bootstrap, Region};

use crate::{assert_refused, on_threads, stoppers, triangles};

#[test]
fn ranges_mean_what_they_do_in_rust() {
    let bars = [(1, 1.0, 2.0), (1, 2.0, 5.0), (1, 3.0, f64::INFINITY), (0, 0.0, 9.0)];
    let diagram = Diagram::from_bars(bars).unwrap();
    let all = || Region::new(1);
    for (region, count) in [
        (all(), 3),
        (all().birth(1.0..2.0), 1),
        (all().birth(1.0..=2.0), 2),
        (all().death(5.0..), 2),
        (all().death(5.0..f64::INFINITY), 1),
        (all().death(f64::INFINITY..), 1),
        (all().birth(..3.0).persistence(2.0..), 1),
        (Region::new(7), 0),
    ] {
        assert_eq!(region.count(&diagram), count, "{region:?}");
    }
}

#[test]
fn intervals_cover_as_often_as_they_say() {
    // 10 bars on average, P(birth < b) = b³ and P(persistence ≥ p) = (1 − p)³.
    let region = Region::new(1).birth(..0.8).persistence(0.2..);
    let truth = 10.0 * 0.512 * 0.512;
    // Of 600 trials, to three standard deviations.
    for (confidence, expected) in [(0.95, 554..=586), (0.5, 263..=337)] {
        let covers = |&seed: &u64| {
            let bootstrap = Bootstrap::new().confidence(confidence).resamples(199).seed(seed);
            let interval = bootstrap.interval(&triangles(seed, 40), &region).unwrap();
            (interval.lower..=interval.upper).contains(&truth)
        };
        let covered = (0..600).filter(covers).count();
        assert!(expected.contains(&covered), "{covered} at {confidence}");
    }
}

#[test]
fn a_large_sample_gives_the_normal_interval() {
    // A count uniform on 0..=20 has variance (21² − 1)/12.
    let half = 1.96 * (440.0 / 12.0 / 2000.0_f64).sqrt();
    let bootstrap = Bootstrap::new().resamples(1999);
    let interval = bootstrap.interval(&triangles(0, 2000), &Region::new(1)).unwrap();
    for side in [interval.mean - interval.lower, interval.upper - interval.mean] {
        assert!((side / half - 1.0).abs() < 0.1, "{interval:?}");
    }
}

#[test]
fn a_bar_never_seen_gets_the_clopper_pearson_bound() {
    let interval = Bootstrap::new().interval(&triangles(0, 10), &Region::new(2)).unwrap();
    assert_eq!((interval.mean, interval.lower), (0.0, 0.0));
    assert!((interval.upper - 0.3085).abs() < 1e-4);
}

/// Diagrams with these numbers of bars.
fn with_counts(counts: impl IntoIterator<Item = usize>) -> Vec<Diagram> {
    counts.into_iter().map(|bars| Diagram::from_bars(vec![(1, 0.0, 1.0); bars]).unwrap()).collect()
}

#[test]
fn a_few_outlying_counts_give_about_the_exact_interval() {
    // Clopper and Pearson's upper ends for 1, 2 and 3 of 40 are scipy's beta.ppf(0.975, k + 1, 40 − k).
    for (outliers, exact) in [(1, 0.1316), (2, 0.1692), (3, 0.2039)] {
        for (usual, outlying, jitter) in [(50, 1, 0), (0, 50, 0), (1000, 0, 3)] {
            let count = |i: usize| if i < outliers { outlying } else { usual + i % (jitter + 1) };
            let diagrams = with_counts((0..40).map(count));
            let found = Bootstrap::new().interval(&diagrams, &Region::new(1)).unwrap();
            let end = if outlying < usual { found.lower } else { found.upper };
            let share = (end - usual as f64) / (outlying as f64 - usual as f64);
            assert!((share - exact).abs() < 1.0 / 40.0, "{outliers} of {outlying}: {found:?}");
        }
    }
}

#[test]
fn the_seed_alone_decides_an_interval() {
    let diagrams = triangles(0, 30);
    let run = |threads, seed| {
        let bootstrap = Bootstrap::new().resamples(199).seed(seed);
        on_threads(threads, || bootstrap.interval(&diagrams, &Region::new(1)).unwrap())
    };
    assert_eq!(run(1, 0), run(3, 0));
    assert_ne!(run(1, 0), run(1, 1));
}

#[test]
fn bad_requests_for_an_interval_are_refused_by_name() {
    let (diagrams, all) = (triangles(0, 5), Region::new(1));
    let run = |bootstrap: Bootstrap| bootstrap.interval(&diagrams, &all);
    for confidence in [0.0, 1.0, 95.0, f64::NAN, f64::NEG_INFINITY] {
        assert_refused(run(Bootstrap::new().confidence(confidence)), "`.confidence()` is");
    }
    assert_refused(run(Bootstrap::new().resamples(10)), "`.resamples()` is 10");
    assert_refused(run(Bootstrap::new().resamples(usize::MAX)), "fewer `.resamples()`");
    assert_refused(Bootstrap::new().interval(&diagrams[..1], &all), "2 or more");
    for range in [2.0..1.0, 1.0..1.0, f64::NAN..1.0, 1.0..f64::NAN] {
        let region = Region::new(1).death(range);
        assert_refused(Bootstrap::new().interval(&diagrams, &region), "death range");
    }
    for (monitor, words) in stoppers() {
        assert_refused(run(Bootstrap::new().monitor(monitor)), words);
    }
}

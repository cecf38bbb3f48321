use persiwave_summaries::{Bootstrap, Caveat, Error, Kind, Summaries, Summarizer};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{loops, noted};

/// Curves of five bars each, born at 0 with a uniform death. Their expectation is 5 (1 − t).
fn curves(diagrams: usize, seed: u64) -> Summaries {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let diagram = |_| loops([(); 5].map(|()| (0.0, random.random())));
    let diagrams = Vec::from_iter((0..diagrams).map(diagram));
    Summarizer::new(Kind::Betti).range(0.0..=1.0).resolution(21).summarize(&diagrams).unwrap()
}

#[test]
fn the_whole_band_covers_as_often_as_it_says() {
    let covers = |&seed: &u64| {
        let bootstrap = Bootstrap::new().confidence(0.8).resamples(99).seed(seed);
        let band = bootstrap.band(&curves(50, 1000 + seed)).unwrap();
        (0..21).all(|i| (band.lower[i]..=band.upper[i]).contains(&(5.0 - i as f64 / 4.0)))
    };
    // Three standard deviations around 320.
    let covered = (0..400).filter(covers).count();
    assert!((296..=344).contains(&covered), "{covered}");
}

#[test]
fn one_seed_gives_one_band_on_any_number_of_threads() {
    let band = |threads, seed| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let diagrams = Vec::from_iter((1..30).map(|i| loops([(0.0, f64::from(i).sqrt())])));
        let summaries = || Summarizer::new(Kind::Landscape).summarize(&diagrams).unwrap();
        pool.install(|| Bootstrap::new().seed(seed).band(&summaries()).unwrap())
    };
    assert_eq!(band(1, 7), band(3, 7));
    assert_ne!(band(1, 7), band(1, 8));
}

#[test]
fn a_band_needs_enough_diagrams_and_resamples() {
    assert_eq!(Bootstrap::new().band(&curves(1, 0)), Err(Error::TooFew { diagrams: 1 }));
    let (_, notes) = noted(|monitor| Bootstrap::new().monitor(monitor).band(&curves(5, 0)));
    assert_eq!(notes, [Caveat::FewDiagrams { diagrams: 5 }]);
    assert!(Bootstrap::new().resamples(18).band(&curves(5, 0)).is_err());
    assert!(Bootstrap::new().confidence(f64::NAN).band(&curves(5, 0)).is_err());
}

/// The half-width of a band, from its upper side in the middle column.
fn half_width(bootstrap: Bootstrap, summaries: &Summaries) -> f64 {
    let band = bootstrap.band(summaries).unwrap();
    band.upper[10] - band.mean[10]
}

#[test]
fn a_confidence_that_meets_a_rank_exactly_takes_that_rank() {
    let diagrams = Vec::from_iter((1..30).map(|i| loops([(0.0, f64::from(i).sqrt())])));
    let summaries = Summarizer::new(Kind::Landscape).summarize(&diagrams).unwrap();
    let at =
        |confidence| half_width(Bootstrap::new().resamples(299).confidence(confidence), &summaries);
    // 0.68 × 300 is 204, but a little more in floating point. Only the last level takes rank 205.
    assert_eq!(at(0.68), at(0.679));
    assert!(at(0.68) < at(0.681));
}

#[test]
fn resamples_share_no_random_numbers_with_samples_of_the_same_seed() {
    // A sampler draws its first item from stream 0. `shared` is the half-width of a band whose only
    // resample comes from that stream too. The counts add up to 9,455.
    let diagrams = Vec::from_iter((1..=30).map(|i| loops(vec![(0.0, 1.0); i * i])));
    let betti = Summarizer::new(Kind::Betti).range(0.0..=1.0).resolution(21);
    let summaries = betti.summarize(&diagrams).unwrap();
    for seed in 0..5 {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let total: usize = (0..30).map(|_| (random.random_range(0..30_usize) + 1).pow(2)).sum();
        let shared = (total as f64 - 9455.0).abs() / 30.0 * (30.0_f64 / 29.0).sqrt();
        let one = Bootstrap::new().confidence(0.5).resamples(1).seed(seed);
        assert!((half_width(one, &summaries) - shared).abs() > 1e-6);
    }
}

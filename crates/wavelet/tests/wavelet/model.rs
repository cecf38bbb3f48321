//! The stored formats.

use persiwave_core::{Diagram, Grid, Measure};
use persiwave_wavelet::{Counts, Estimate, Estimator, Preset, common_grid};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{assert_close, assert_says, h1, preset, torus10};

const AUTO: &str = include_str!("../data/auto.model.json");
const THEOREM: &str = include_str!("../data/theorem.model.json");
const PUBLISHED: &str = include_str!("../data/published.model.json");
const COUNTS: &str = include_str!("../data/published.counts.json");
const FAR: &str = include_str!("../data/far.model.json");
const FAR_COUNTS: &str = include_str!("../data/far.counts.json");
const DB2: &str = include_str!("../data/db2.model.json");
const DB2_COUNTS: &str = include_str!("../data/db2.counts.json");

/// What the sample files were made from, at radius 4.
fn sample() -> Vec<Diagram> {
    let first = h1(&[(0.2, 0.9), (0.3, 0.6), (0.5, f64::INFINITY)]);
    let others = [h1(&[(0.2, 0.9)]), h1(&[(0.21, 0.93)]), Diagram::default()];
    [first].into_iter().chain(others).cycle().take(12).collect()
}

#[test]
fn the_sample_files_of_version_1_keep_their_meaning() {
    let published = preset(Preset::Published).radius(4.0).tau(15.0);
    for (text, estimator) in [(THEOREM, preset(Preset::Theorem)), (PUBLISHED, published.clone())] {
        let estimate = estimator.radius(4.0).fit(&sample()).unwrap();
        assert_eq!(Estimate::from_json(text).unwrap(), estimate);
        assert_eq!(estimate.to_json(), text);
    }
    assert_eq!(Counts::from_json(COUNTS), published.counts(&sample()));
    let auto = Estimate::from_json(AUTO).unwrap();
    assert_eq!((auto.preset(), auto.mass(), auto.infinite_bars()), (Preset::Auto, 1.0, 3));
    let above = Grid::new(-1.0..2.0, 0.75..2.0, 1, 1).unwrap();
    assert_close(auto.masses(&above)[0], 0.75, 0.01);
    assert_eq!(auto.to_json(), AUTO);
}

#[test]
fn the_sample_files_of_version_2_keep_their_meaning() {
    let moved = |diagram: &Diagram| {
        Diagram::from_bars(diagram.iter().map(|(dim, bar)| (dim, bar.birth + 1e6, bar.death + 1e6)))
    };
    let mut diagrams: Vec<_> = sample().iter().map(|diagram| moved(diagram).unwrap()).collect();
    diagrams[..3].iter_mut().for_each(|diagram| diagram.push(1, 1e6 + 0.5, 1e30).unwrap());
    let counts = Estimator::new().finest_level(7).counts(&diagrams).unwrap();
    assert_eq!(Counts::from_json(FAR_COUNTS).unwrap(), counts);
    assert_eq!(counts.to_json(), FAR_COUNTS);
    let far = Estimate::from_json(FAR).unwrap();
    assert_eq!((far.mass(), far.centre(), far.far_points()), (1.25, 1e6 + 0.2, 3));
    assert_eq!(far.far(), Measure::new([(1e6 + 0.5, 1e30, 0.25)]).unwrap());
    let above = Grid::new(1e6 - 1.0..1e6 + 2.0, 1e6 + 0.75..1e6 + 2.0, 1, 1).unwrap();
    assert_close(far.masses(&above)[0], 0.75, 0.01);
    assert_eq!(far.to_json(), FAR);
}

#[test]
fn the_sample_files_of_version_3_keep_their_meaning() {
    let estimator = preset(Preset::Theorem).wavelet("db2".parse().unwrap()).radius(4.0);
    let estimator = estimator.scaling_level(2).finest_level(5).tau(0.1);
    let (stored, fresh) = (Estimate::from_json(DB2).unwrap(), estimator.fit(&sample()).unwrap());
    assert_eq!(stored, fresh);
    assert_eq!((stored.to_json().as_str(), stored.mass()), (DB2, 1.0));
    assert_eq!(Counts::from_json(DB2_COUNTS), estimator.counts(&sample()));
}

#[test]
fn a_round_trip_is_exact() {
    let (diagrams, grid) = (torus10(), Grid::square(0.0..2.0, 30).unwrap());
    for estimator in [
        Estimator::new(),
        Estimator::histogram(31),
        Estimator::histogram(31).p(3.0).tau(2.5),
        preset(Preset::Theorem),
        preset(Preset::Published),
        preset(Preset::Published).tau(5.0),
    ] {
        let estimate = estimator.fit(&diagrams).unwrap();
        let text = estimate.to_json();
        assert!(text.starts_with(r#"{"format":"persiwave-model","version":1,"#));
        let read = Estimate::from_json(&text).unwrap();
        assert_eq!(read, estimate);
        assert_eq!(read.masses(&grid), estimate.masses(&grid));
        assert_eq!(read.to_string(), estimate.to_string());
    }
}

#[test]
fn a_sparse_estimate_has_a_small_file() {
    let full = preset(Preset::Published).fit(&torus10()).unwrap();
    let sparse = full.with_tau(15.0).unwrap();
    assert!(sparse.to_json().len() < 1000 + 20 * sparse.coefficients().kept as usize);
    assert!(sparse.to_json().len() < full.to_json().len() / 4);
}

#[test]
fn other_files_are_refused_by_name() {
    let newer = r#"{"format":"persiwave-model","version":4,"settings":"anything"}"#;
    assert_says(Estimate::from_json(newer), "version 4");
    assert_says(Estimate::from_json(COUNTS), "persiwave-counts");
    assert_says(Estimate::from_json(&THEOREM[..100]), "line 1 column 100");
    for (text, from, to, words) in [
        (THEOREM, "\"radius\":4.0", "\"radius\":-4.0", "radius"),
        (THEOREM, "\"diagrams\":12", "\"diagrams\":0", "no diagrams"),
        (THEOREM, "\"points\":12", "\"points\":11", "too many points"),
        (THEOREM, "\"gaps\":[", "\"gaps\":[0,", "differ in length"),
        (THEOREM, "\"tau\":0.0", "\"tau\":1.0", "must hold `fit`"),
        (THEOREM, "\"preset\":\"theorem\"", "\"preset\":\"auto\"", "preset"),
        (PUBLISHED, "\"covered\":12", "\"covered\":13", "contradicts"),
        (FAR, "\"version\":2", "\"version\":1", "version 1 has neither"),
        (DB2, "\"version\":3", "\"version\":2", "only version 3"),
        (DB2, "db2", "db99", "no wavelet named"),
        (DB2, "\"wavelet\":\"db2\",", "", "`coefficients` go with"),
        (DB2, "\"kept\":", "\"kept\":1", "contradict"),
        (FAR, "\"count\":3", "\"count\":2", "`far` contradicts"),
        (FAR, "\"birth\":1000000.5", "\"birth\":1e31", "distinct bars"),
    ] {
        assert_says(Estimate::from_json(&text.replace(from, to)), words);
    }
}

fn use_every_way(estimate: &Estimate, other: &Estimate) {
    assert_eq!(&Estimate::from_json(&estimate.to_json()).unwrap(), estimate);
    assert!(estimate.to_string().contains("preset") && estimate.density(0.2, 0.9).is_finite());
    let grid = common_grid(&[estimate], &[], 8).unwrap();
    assert!(estimate.measure(&grid).mass().is_finite());
    if let Ok(distance) = estimate.hellinger(other) {
        assert!((0.0..=1.0).contains(&distance));
    }
    if let Ok(twice) = Estimate::merge([estimate, estimate]) {
        assert_eq!(twice.mass(), estimate.mass());
    }
}

#[test]
fn a_file_with_altered_numbers_is_refused_or_safe_to_use() {
    let numbers = "0 1 -1 2 28 31 32 1e-100 1e100 1e308 null 4294967296 17592186044416 \
        1152921504606846976 9223372036854775807 -9223372036854775808 18446744073709551615";
    let numbers: Vec<&str> = numbers.split(' ').collect();
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    let other = Estimate::from_json(PUBLISHED).unwrap();
    let auto_counts = Estimator::new().finest_level(5).counts(&sample()).unwrap().to_json();
    let mut accepted = 0;
    for text in [AUTO, THEOREM, PUBLISHED, COUNTS, &auto_counts, FAR, FAR_COUNTS, DB2, DB2_COUNTS] {
        let is_number = |c: char| c.is_ascii_digit() || c == '.';
        for _ in 0..1500 {
            let mut text = text.to_owned();
            for _ in 0..rng.random_range(1..3) {
                let from = rng.random_range(0..text.len().min(700));
                if let Some(start) = text[from..].find(is_number).map(|i| i + from) {
                    let end = start + text[start..].find(|c| !is_number(c)).unwrap();
                    text.replace_range(start..end, numbers[rng.random_range(0..numbers.len())]);
                }
            }
            let counted = || Counts::from_json(&text)?.estimate();
            if let Ok(estimate) = Estimate::from_json(&text).or_else(|_| counted()) {
                accepted += 1;
                use_every_way(&estimate, &other);
            }
        }
    }
    assert!(accepted > 300, "{accepted}");
}

//! Clouds made from a cloud or a series.

use std::collections::HashMap;

use persiwave_core::{Monitor, PointCloud};
use persiwave_samplers::{Embedding, Resampler};

fn series(length: u32, channels: usize) -> PointCloud {
    PointCloud::new((0..length * channels as u32).map(f64::from).collect(), channels).unwrap()
}

#[test]
fn every_subset_is_equally_likely() {
    let mut counts = HashMap::<Vec<u64>, f64>::new();
    for cloud in Resampler::new(3).clouds(&series(6, 1), 0..20_000).unwrap() {
        assert!(cloud.coordinates().is_sorted_by(|x, y| x < y));
        *counts.entry(cloud.coordinates().iter().map(|x| x.to_bits()).collect()).or_default() +=
            1.0;
    }
    assert_eq!(counts.len(), 20);
    let chi_squared: f64 = counts.values().map(|count| (count - 1000.0).powi(2) / 1000.0).sum();
    // The 99.9% point for 19 degrees of freedom.
    assert!(chi_squared < 43.8, "{chi_squared}");
}

#[test]
fn a_subsample_depends_on_the_seed_and_its_number_alone() {
    let (cloud, resampler) = (series(1000, 2), Resampler::new(10).seed(5));
    let all = resampler.clouds(&cloud, 0..8).unwrap();
    assert_eq!(resampler.clouds(&cloud, 5..7).unwrap(), all[5..7]);
    assert_ne!(all[0], all[1]);
    assert_ne!(resampler.seed(6).clouds(&cloud, 0..1).unwrap()[0], all[0]);
    assert_eq!(Resampler::new(1000).clouds(&cloud, 0..1).unwrap(), [cloud]);
}

#[test]
fn windows_are_embedded_by_themselves() {
    let embedding = Embedding::new().dimension(2).delay(2).window(4);
    let from = |t: f64| PointCloud::from_points(&[[t, t + 2.0], [t + 1.0, t + 3.0]]).unwrap();
    assert_eq!(embedding.clouds(&series(11, 1)).unwrap(), [0.0, 4.0].map(from));
    assert_eq!(embedding.stride(3).clouds(&series(10, 1)).unwrap(), [0.0, 3.0, 6.0].map(from));
}

#[test]
fn the_channels_of_one_time_stay_together() {
    let expected = PointCloud::from_points(&[[0.0, 1.0, 2.0, 3.0], [2.0, 3.0, 4.0, 5.0]]).unwrap();
    assert_eq!(Embedding::new().dimension(2).clouds(&series(3, 2)).unwrap(), [expected]);
}

#[test]
fn what_cannot_be_made_is_refused_with_its_cure() {
    let (ten, tight) = (series(10, 1), Monitor::default().with_max_memory(200));
    for (embedding, words) in [
        (Embedding::new().dimension(0), "`.dimension()` is 0"),
        (Embedding::new().stride(2), "needs `.window()`"),
        (Embedding::new().window(2), "one point spans 3"),
        (Embedding::new().window(11), "10 values, but `.window()` is 11"),
        (Embedding::new().delay(5), "one point spans 11"),
        (Embedding::new().delay(usize::MAX), "lower `.dimension()`"),
        (Embedding::new().monitor(tight.clone()), "memory budget"),
    ] {
        let refusal = embedding.clouds(&ten).unwrap_err().to_string();
        assert!(refusal.contains(words), "{refusal}");
    }
    let refusal = |resampler: Resampler| resampler.clouds(&ten, 0..5).unwrap_err().to_string();
    assert!(refusal(Resampler::new(11)).contains("the cloud's 10"));
    assert!(refusal(Resampler::new(5).monitor(tight)).contains("memory budget"));
}

//! The crate's rules, checked through its public interface.

mod bootstrap;
mod classifier;
mod compare;
mod files;
mod joint;
mod laws;
mod notes;
mod places;
mod rounding;
mod seeds;
mod vectorizer;

use std::sync::Arc;

use persiwave_core::{Diagram, Grid, Monitor, Progress};
use persiwave_samplers::Triangles;

fn triangles(seed: u64, count: usize) -> Vec<Diagram> {
    Triangles::new().seed(seed).diagrams(0..count).unwrap()
}

/// `triangles` with more bars in each diagram.
fn planted(seed: u64, count: usize, bars: &[(usize, f64, f64)]) -> Vec<Diagram> {
    let mut diagrams = triangles(seed, count);
    for (i, diagram) in diagrams.iter_mut().enumerate() {
        let jitter = 0.01 * (i as f64 + seed as f64).sin();
        for &(dim, birth, death) in bars {
            diagram.push(dim, birth, death + jitter).unwrap();
        }
    }
    diagrams
}

fn scaled(diagrams: &[Diagram], unit: f64) -> Vec<Diagram> {
    let scale = |diagram: &Diagram| {
        let bars = diagram.iter();
        Diagram::from_bars(bars.map(|(dim, bar)| (dim, unit * bar.birth, unit * bar.death)))
    };
    diagrams.iter().map(|d| scale(d).unwrap()).collect()
}

/// Groups as one list, labelled "0", "1", ...
fn labelled(groups: &[Vec<Diagram>]) -> (Vec<Diagram>, Vec<String>) {
    let labels = groups.iter().enumerate();
    let labels = labels.flat_map(|(class, group)| vec![class.to_string(); group.len()]);
    (groups.concat(), labels.collect())
}

/// The birth and death at which a map is greatest.
fn peak(grid: &Grid, map: &[f64]) -> (f64, f64) {
    grid.centre((0..map.len()).max_by(|&i, &j| map[i].total_cmp(&map[j])).unwrap())
}

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
    pool.build().unwrap().install(work)
}

/// Monitors that stop any work, each with the words of its error.
fn stoppers() -> [(Monitor, &'static str); 2] {
    struct Cancelled;
    impl Progress for Cancelled {
        fn is_cancelled(&self) -> bool {
            true
        }
    }
    [
        (Monitor::new(Arc::new(Cancelled)), "interrupted"),
        (Monitor::default().with_max_memory(1000), "`.with_max_memory()`"),
    ]
}

#[track_caller]
fn assert_refused<T>(result: Result<T, persiwave_learn::Error>, words: &str) {
    let message = result.err().expect("an error").to_string();
    assert!(message.contains(words), "{message}");
}

//! Tests of the estimator through its public interface.

mod auto;
mod bounds;
mod caveats;
mod expansion;
mod families;
mod far;
mod geometry;
mod input;
mod merging;
mod model;
mod oracle;
mod scales;
mod ties;

use std::sync::{Arc, Mutex};

use persiwave_core::{Diagram, Monitor, Note, Progress};
use persiwave_samplers::Triangles;
use persiwave_wavelet::{Estimator, Preset};

fn preset(preset: Preset) -> Estimator {
    Estimator::new().preset(preset)
}

fn triangles(seed: u64, count: usize) -> Vec<Diagram> {
    Triangles::new().seed(seed).diagrams(0..count).unwrap()
}

fn h1(bars: &[(f64, f64)]) -> Diagram {
    Diagram::from_bars(bars.iter().map(|&(birth, death)| (1, birth, death))).unwrap()
}

/// The result of some work, and the notes that it sent.
fn noted<T>(work: impl FnOnce(Monitor) -> T) -> (T, Vec<String>) {
    #[derive(Default)]
    struct Notes(Mutex<Vec<String>>);
    impl Progress for Notes {
        fn note(&self, note: &dyn Note) {
            self.0.lock().unwrap().push(note.to_string());
        }
    }
    let notes = Arc::new(Notes::default());
    let result = work(Monitor::new(notes.clone()));
    (result, notes.0.lock().unwrap().clone())
}

fn rows(csv: &str) -> impl Iterator<Item = Vec<f64>> {
    let numbers = |line: &str| line.split(',').map(|x| x.parse().unwrap()).collect();
    csv.lines().skip(1).map(numbers)
}

/// Ten H1 diagrams of the paper's torus.
fn torus10() -> Vec<Diagram> {
    let mut diagrams = vec![Diagram::default(); 10];
    for row in rows(include_str!("../data/torus10.diagrams.csv")) {
        diagrams[row[0] as usize].push(1, row[2], row[3]).unwrap();
    }
    diagrams
}

#[track_caller]
fn assert_close(actual: f64, expected: f64, tolerance: f64) {
    let error = (actual - expected).abs();
    assert!(error <= tolerance, "{actual} is not {expected}");
}

#[track_caller]
fn assert_says<T: std::fmt::Debug>(result: Result<T, persiwave_wavelet::Error>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "{message:?} lacks {words:?}");
}

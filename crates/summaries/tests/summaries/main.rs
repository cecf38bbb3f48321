//! The summaries against GUDHI and closed forms.

mod band;
mod expected;
mod gudhi;
mod ranges;
mod rules;

use std::any::Any;
use std::sync::{Arc, Mutex};

use persiwave_core::{Diagram, Monitor, Note, Progress};
use persiwave_summaries::Caveat;

fn loops(bars: impl IntoIterator<Item = (f64, f64)>) -> Diagram {
    let bars = bars.into_iter().map(|(birth, death)| (1, birth, death));
    Diagram::from_bars(bars).unwrap().with_computed([1])
}

#[track_caller]
fn assert_close(ours: &[f64], theirs: &[f64], tolerance: f64) {
    assert_eq!(ours.len(), theirs.len());
    for (at, (x, y)) in ours.iter().zip(theirs).enumerate() {
        assert!((x - y).abs() <= tolerance, "value {at} is {x}, not {y}");
    }
}

/// The result of some work, and its caveats.
fn noted<T>(work: impl FnOnce(Monitor) -> T) -> (T, Vec<Caveat>) {
    #[derive(Default)]
    struct Notes(Mutex<Vec<Caveat>>);
    impl Progress for Notes {
        fn note(&self, note: &dyn Note) {
            self.0.lock().unwrap().extend((note as &dyn Any).downcast_ref().cloned());
        }
    }
    let notes = Arc::new(Notes::default());
    let result = work(Monitor::new(notes.clone()));
    (result, notes.0.lock().unwrap().clone())
}

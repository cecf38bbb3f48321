//! Batches, threads, notes and limits.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use persiwave_core::{Diagram, Image, Monitor, Note, Progress};
use persiwave_cubical::{Cells, Cubical, Error};

use crate::cases::{drawn, mapped, waves};

#[derive(Default)]
struct Watcher {
    notes: Mutex<Vec<String>>,
    starts: AtomicUsize,
    looks: AtomicUsize,
    /// How many looks find the work not cancelled.
    allowed: Option<usize>,
}

impl Progress for Watcher {
    fn begin(&self, _: &str, _: u64) {
        self.starts.fetch_add(1, Ordering::Relaxed);
    }

    fn note(&self, note: &dyn Note) {
        self.notes.lock().unwrap().push(note.to_string());
    }

    fn is_cancelled(&self) -> bool {
        let looks = self.looks.fetch_add(1, Ordering::Relaxed);
        self.allowed.is_some_and(|allowed| looks >= allowed)
    }
}

fn noise(shape: &[usize]) -> Image {
    drawn(shape, |_, noise| noise)
}

#[test]
fn any_number_of_threads_gives_the_same_features() {
    let tied = |shape: &[usize]| drawn(shape, |at, noise| (3.0 * waves(at) + noise).round());
    let images = [tied(&[300, 400]), tied(&[50, 40, 45]), tied(&[100_000])];
    for &cells in Cells::ALL {
        let cubical = Cubical::new().cells(cells);
        let pool = |threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let alone = |threads| {
            pool(threads)
                .install(|| images.each_ref().map(|image| cubical.features(image).unwrap()))
        };
        let expected = alone(1);
        assert!(alone(3) == expected);
        assert!(pool(3).install(|| cubical.features_of(&images).unwrap()) == expected);
    }
}

/// A map that keeps the order of values takes their bars to those of its own values.
#[test]
fn a_pitted_plateau_is_started_again_and_keeps_its_bars() {
    let fine = noise(&[48; 3]);
    for (cells, share, top) in [(Cells::Vertices, 0.35, f64::INFINITY), (Cells::Pixels, 0.65, 1.0)]
    {
        let coarse = |value: f64| {
            if value < share {
                0.0
            } else if value <= 1.0 {
                top
            } else {
                value
            }
        };
        let watcher = Arc::new(Watcher::default());
        let cubical = Cubical::new().cells(cells).monitor(Monitor::new(watcher.clone()));
        let diagram = cubical.diagram(&fine).unwrap();
        assert_eq!(watcher.starts.swap(0, Ordering::Relaxed), 1);
        let bars = diagram.iter().map(|(dim, bar)| (dim, coarse(bar.birth), coarse(bar.death)));
        let mut expected = Diagram::from_bars(bars.filter(|bar| bar.1.is_finite())).unwrap();
        expected.sort();
        assert!(cubical.diagram(&mapped(&fine, coarse)).unwrap() == expected);
        assert_eq!(watcher.starts.load(Ordering::Relaxed), 2);
    }
}

#[test]
fn the_dimensions_below_the_number_of_axes_are_computed_unless_others_are_asked_for() {
    let computed = |cubical: Cubical, shape: &[usize]| {
        let diagram = cubical.diagram(&drawn(shape, |_, _| f64::INFINITY)).unwrap();
        assert!(diagram.is_empty());
        (0..5).filter(|&dim| diagram.is_computed(dim) == Some(true)).count()
    };
    assert_eq!(computed(Cubical::new(), &[4]), 1);
    assert_eq!(computed(Cubical::new(), &[4, 1]), 1);
    assert_eq!(computed(Cubical::new(), &[1, 4, 4]), 2);
    assert_eq!(computed(Cubical::new(), &[4, 4, 4]), 3);
    assert_eq!(computed(Cubical::new().max_dim(0), &[4, 4, 4]), 1);
    assert_eq!(computed(Cubical::new().max_dim(3), &[4, 4]), 4);
    // A series may be a flattened image, whose loops are lost and not absent.
    assert_eq!(computed(Cubical::new().max_dim(3), &[4]), 1);
    assert!(Cubical::new().max_dim(256).diagram(&noise(&[4])).is_err());
}

#[test]
fn only_an_infinity_that_would_enter_first_is_noted() {
    let notes = |shape: &[usize], value: f64, superlevel: bool| {
        let watcher = Arc::new(Watcher::default());
        let image =
            drawn(shape, |at, noise| if at.iter().all(|&i| i == 1.0) { value } else { noise });
        let cubical = Cubical::new().superlevel(superlevel).monitor(Monitor::new(watcher.clone()));
        cubical.diagrams(&[image.clone(), image]).unwrap();
        watcher.notes.lock().unwrap().join("\n")
    };
    for shape in [&[3][..], &[3, 3], &[3, 3, 3]] {
        assert_eq!(notes(shape, f64::INFINITY, false), "");
        assert_eq!(notes(shape, f64::NEG_INFINITY, true), "");
        assert!(
            notes(shape, f64::NEG_INFINITY, false).starts_with("left out 2 pixels of value -inf")
        );
        assert!(notes(shape, f64::INFINITY, true).starts_with("left out 2 pixels of value inf"));
    }
}

#[test]
fn work_stops_at_any_look_at_the_monitor() {
    for image in [noise(&[500]), noise(&[20, 20]), noise(&[8, 8, 8])] {
        let run = |allowed| {
            let watcher = Arc::new(Watcher { allowed, ..Watcher::default() });
            let outcome = Cubical::new().monitor(Monitor::new(watcher.clone())).diagram(&image);
            (outcome, watcher.looks.load(Ordering::Relaxed))
        };
        let (_, looks) = run(None);
        assert!(looks > 0);
        for allowed in 0..looks {
            assert_eq!(run(Some(allowed)).0, Err(persiwave_core::Error::Cancelled.into()));
        }
    }
}

#[test]
fn work_beyond_the_budget_is_refused_and_its_input_is_named() {
    let within = |bytes| Cubical::new().monitor(Monitor::default().with_max_memory(bytes));
    let is_refused =
        |outcome| matches!(outcome, Err(Error::Core(persiwave_core::Error::Memory { .. })));
    assert!(is_refused(within(50_000).diagram(&noise(&[10_000]))));
    assert!(is_refused(within(50_000).diagram(&noise(&[100, 100]))));
    // The same number of vertices fits, until their critical cells are counted.
    assert!(within(400_000).diagram(&drawn(&[20; 3], |at, _| at[0])).is_ok());
    assert!(is_refused(within(400_000).diagram(&noise(&[20; 3]))));
    let refusal = within(50_000).diagrams(&[noise(&[5]), noise(&[100, 100])]).unwrap_err();
    assert!(refusal.to_string().starts_with("input 1: cubical persistence needs about"));
}

#[test]
fn cells_are_read_by_the_names_that_they_print() {
    for &cells in Cells::ALL {
        assert_eq!(cells.to_string().parse(), Ok(cells));
    }
    assert!("voxels".parse::<Cells>().unwrap_err().to_string().contains("pixels or vertices"));
}

//! Options, refusals, extreme units and the monitor.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};

use persiwave_alpha::{Alpha, Error};
use persiwave_core::{Bar, Diagram, Monitor, Note, PointCloud, Progress};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use crate::clouds::{FAMILIES, draw, grid, mapped};

fn uniform(points: usize, dim: usize) -> PointCloud {
    draw(FAMILIES[0].1, points, dim, &mut ChaCha8Rng::seed_from_u64(0))
}

#[test]
fn max_dim_keeps_the_lower_dimensions() {
    for cloud in [1, 2, 3].map(|dim| uniform(60, dim)) {
        let whole = Alpha::new().diagram(&cloud).unwrap();
        assert_eq!(whole.max_dim(), Some(cloud.dim() - 1));
        assert_eq!([2, 3].map(|dim| whole.is_computed(dim)), [Some(true), Some(false)]);
        for max_dim in 0..5 {
            let diagram = Alpha::new().max_dim(max_dim).diagram(&cloud).unwrap();
            assert!(diagram.iter().eq(whole.iter().filter(|&(dim, _)| dim <= max_dim)));
            assert!((0..6).all(|dim| diagram.is_computed(dim) == Some(dim <= max_dim)));
        }
    }
}

#[test]
fn bad_options_and_clouds_are_refused() {
    let (good, wide) = (uniform(5, 3), PointCloud::from_points(&[[0.0; 4]]).unwrap());
    for threshold in [-1.0, f64::NAN] {
        let outcome = Alpha::new().threshold(threshold).diagram(&good);
        assert!(matches!(outcome, Err(Error::Threshold { .. })));
    }
    let too_high = persiwave_core::Error::Dimension { dim: usize::MAX };
    assert_eq!(Alpha::new().max_dim(usize::MAX).diagram(&good), Err(too_high.into()));
    assert_eq!(
        Alpha::new().diagrams(&[good, wide]).unwrap_err().to_string(),
        "input 1: the points have 4 coordinates, but the alpha filtration takes 1, 2 or 3; use `rips`"
    );
    assert_eq!(Alpha::new().diagrams(&[]), Ok(Vec::new()));
}

#[test]
fn the_unit_does_not_matter() {
    for cloud in [1, 2, 3].map(|dim| uniform(100, dim)) {
        let plain = Alpha::new().diagram(&cloud).unwrap();
        for unit in [-1000, -500, 500, 1023].map(|exponent| 2_f64.powi(exponent)) {
            let bars = plain.iter().map(|(dim, bar)| (dim, bar.birth * unit, bar.death * unit));
            let diagram = Alpha::new().diagram(&mapped(&cloud, |x| x * unit)).unwrap();
            assert_eq!(diagram, Diagram::from_bars(bars).unwrap());
        }
    }
}

#[test]
fn radii_beyond_the_floats_are_refused() {
    let cube = PointCloud::from_points(&grid([2, 2, 2])).unwrap();
    let run = |squared, unit: f64| {
        Alpha::new().squared(squared).diagram(&mapped(&cube, |x| (2.0 * x - 1.0) * unit))
    };
    assert_eq!(run(true, 1e300), Err(Error::Overflow { squared: true }));
    assert_eq!(run(true, 1e-300), Err(Error::Underflow { squared: true }));
    assert_eq!(run(false, f64::MAX), Err(Error::Overflow { squared: false }));
    assert_eq!(run(false, 5e-324), Err(Error::Underflow { squared: false }));
    assert_eq!(run(false, 1e308).unwrap().bars(1)[0].birth, 1e308);
}

#[test]
fn tiny_coordinates_are_harmless_unless_they_alone_part_two_points() {
    let run = |points: &[[f64; 3]]| Alpha::new().diagram(&PointCloud::from_points(points).unwrap());
    let corners = [[0.0, 4.0, 0.0], [3.0, 0.0, 1.0], [3.0, 4.0, 0.0]];
    let with = |more: &[[f64; 3]]| run(&[&corners, more].concat());
    let plain = with(&[[0.0; 3]]).unwrap();
    assert_eq!(with(&[[1e-300, -1e-200, 0.0]; 2]).unwrap(), plain);
    assert_eq!(with(&[[1e-300, 0.0, 0.0], [0.0; 3]]), Ok(plain));
    let near = with(&[[1e-90, 0.0, 0.0], [0.0; 3]]).unwrap();
    assert_eq!(near.bars(0)[0], Bar { birth: 0.0, death: 5e-91 });
    // An axis that does not vary sets no scale.
    let far = run(&[[1e300, 0.0, 0.0], [1e300, 1e-300, 0.0]]).unwrap();
    assert_eq!(far.bars(0)[0].death, 5e-301);
}

#[derive(Default)]
struct Watcher {
    notes: Mutex<Vec<String>>,
    /// The steps that each task has left.
    tasks: Mutex<Vec<u64>>,
    asked: AtomicUsize,
    cancels_after: Option<usize>,
}

impl Progress for Watcher {
    fn begin(&self, _: &str, steps: u64) {
        self.tasks.lock().unwrap().push(steps);
    }

    fn advance(&self, steps: u64) {
        *self.tasks.lock().unwrap().last_mut().unwrap() -= steps;
    }

    fn note(&self, note: &dyn Note) {
        self.notes.lock().unwrap().push(note.to_string());
    }

    fn is_cancelled(&self) -> bool {
        let asked = self.asked.fetch_add(1, Relaxed);
        self.cancels_after.is_some_and(|limit| asked >= limit)
    }
}

fn watched(cancels_after: Option<usize>) -> (Arc<Watcher>, Alpha) {
    let watcher = Arc::new(Watcher { cancels_after, ..Watcher::default() });
    (watcher.clone(), Alpha::new().monitor(Monitor::new(watcher)))
}

#[test]
fn only_bars_that_a_threshold_cuts_off_are_noted() {
    let (watcher, alpha) = watched(None);
    let cube = PointCloud::from_points(&grid([2, 2, 2])).unwrap();
    alpha.diagram(&cube).unwrap();
    alpha.clone().threshold(1.0).diagram(&cube).unwrap();
    alpha.threshold(0.5).diagrams(&[cube.clone(), cube]).unwrap();
    let note = "the threshold 0.5 cut off 10 H1 bars: a bar still alive there has death inf";
    assert_eq!(*watcher.notes.lock().unwrap(), [note]);
}

#[test]
fn every_task_ends_and_every_stage_can_be_cancelled() {
    for cloud in [2, 3].map(|dim| uniform(300, dim)) {
        let (watcher, alpha) = watched(None);
        alpha.diagram(&cloud).unwrap();
        let (tasks, asked) = (watcher.tasks.lock().unwrap(), watcher.asked.load(Relaxed));
        assert!(!tasks.is_empty() && tasks.iter().all(|&left| left == 0) && asked > 5);
        for limit in 0..asked {
            let outcome = watched(Some(limit)).1.diagram(&cloud);
            assert_eq!(outcome, Err(persiwave_core::Error::Cancelled.into()));
        }
    }
}

#[test]
fn the_memory_budget_holds() {
    let alpha = Alpha::new().monitor(Monitor::default().with_max_memory(2_000_000));
    let is_stopped = |error| matches!(error, Error::Core(persiwave_core::Error::Memory { .. }));
    assert!(alpha.diagram(&uniform(1000, 3)).is_ok());
    assert!(is_stopped(alpha.features(&uniform(1000, 3)).unwrap_err()));
    assert!(is_stopped(alpha.diagram(&uniform(10_000, 2)).unwrap_err()));
    let lines = (0..500).map(f64::from).flat_map(|t| [[t, 0.0, 0.0], [0.0, t, 1.0]]);
    let lines = PointCloud::from_points(&Vec::from_iter(lines)).unwrap();
    assert!(is_stopped(alpha.diagram(&lines).unwrap_err()));
}

#[test]
fn a_decaying_spiral_is_merged_at_its_centre_with_a_note() {
    let point = |t: i32| [f64::from(t).cos(), f64::from(t).sin()].map(|x| x * 0.5_f64.powi(t));
    let spiral = |turns| PointCloud::from_points(&Vec::from_iter((0..turns).map(point))).unwrap();
    let watcher = Arc::new(Watcher::default());
    let alpha = Alpha::new().monitor(Monitor::new(watcher.clone()));
    let [short, long] = alpha.diagrams(&[spiral(150), spiral(900)]).unwrap().try_into().unwrap();
    let large = |bars: &[Bar]| Vec::from_iter(bars.iter().copied().filter(|bar| bar.death > 1e-30));
    assert_eq!(large(long.bars(0)), large(short.bars(0)));
    let notes = watcher.notes.lock().unwrap();
    assert!(
        matches!(&notes[..], [note] if note.starts_with("in 1 cloud, coordinates")),
        "{notes:?}"
    );
}

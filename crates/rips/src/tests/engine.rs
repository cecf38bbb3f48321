//! The engine with other sizes than its own.

use std::cell::RefCell;

use persiwave_core::{Diagram, Monitor, SpaceRef};
use proptest::prelude::*;
use proptest::sample::select;

use crate::sizes::{Local, Planar, Sizes, Sweep};
use crate::trace::{Path, Trace};
use crate::{Feature, Rips};

const ANY_SHARE: (f64, f64) = (1e9, 1e9);
const ANY_EFFORT: (usize, usize) = (0, 1 << 40);

/// Sizes that force a method, and the path that shows that it ran.
pub(super) fn forced(path: Path) -> Sizes {
    let mut sizes = Sizes::TUNED;
    (sizes.line_from, sizes.planar.from, sizes.local.from) = (usize::MAX, usize::MAX, usize::MAX);
    match path {
        Path::Local => {
            sizes.local =
                Local { from: 0, tree_shares: ANY_SHARE, effort: ANY_EFFORT, ..sizes.local };
        }
        Path::Rows => sizes.sweep.short_rows = usize::MAX,
        Path::Lists => (sizes.sweep.short_rows, sizes.sweep.rows_from_density) = (0, 1e9),
        _ => unreachable!("{path:?} is no method"),
    }
    sizes
}

/// The diagram, which must have come by this path.
#[track_caller]
pub(super) fn through<'a>(
    path: Path,
    sizes: &Sizes,
    rips: &Rips,
    space: impl Into<SpaceRef<'a>>,
) -> Diagram {
    let trace = Trace::default();
    let diagram = rips.diagram_with(space.into(), &Monitor::default(), sizes, &trace).unwrap();
    assert!(trace.took(path), "the engine did not take the path {path:?}");
    diagram
}

/// The diagram by one method.
#[track_caller]
pub(super) fn by<'a>(path: Path, rips: &Rips, space: impl Into<SpaceRef<'a>>) -> Diagram {
    through(path, &forced(path), rips, space)
}

/// Sizes so small that a few dozen points take every path.
pub(super) fn shrunk() -> impl Strategy<Value = Sizes> {
    let either = || select(vec![0, usize::MAX]);
    let planar = (either(), 0..5_usize, 3..9_usize, 1..9_usize).prop_map(
        |(from, longest_walk, longest_table, widest_face)| Planar {
            from,
            longest_walk,
            longest_table,
            widest_face,
        },
    );
    let effort = select(vec![(0, 30), ANY_EFFORT, ANY_EFFORT, ANY_EFFORT, ANY_EFFORT]);
    let shares = select(vec![(0.0, 0.0), ANY_SHARE, ANY_SHARE, ANY_SHARE]);
    let coarsening = select(vec![0, 0, 100, usize::MAX / 4]);
    let local = (
        select(vec![0, 0, 0, usize::MAX]),
        shares,
        effort,
        coarsening,
        1..6_usize,
        1..5_usize,
        1..4_usize,
    );
    let local = local.prop_map(|(from, tree_shares, effort, coarsening, batch, few, cell)| Local {
        from,
        tree_shares,
        batch: Some(batch),
        tidy_from: few,
        cells: (cell, 1 + few),
        cells_joined: 0.0,
        coarsening: Some(coarsening),
        room: cell,
        effort,
    });
    let sweep = (0.2..2.0_f64, 0.0..2.0_f64, 0.0..0.3_f64, either(), any::<bool>(), 1..4_usize);
    let sweep = sweep.prop_map(|(first_band, degree, density, tabulate_above, tree, few)| Sweep {
        first_band,
        widest_band: (2.0 * first_band, 2.0 * first_band),
        expected_degree: degree,
        tabulate_above,
        short_rows: 0,
        rows_from_density: density,
        tree_from: if tree { 0 } else { usize::MAX },
        tree_share: 1e9,
        witnesses: few,
        stretch: (few, 1 + few % 2),
        bucketed: (few, 10 * few),
    });
    let general = (select(vec![2, 4, 16]), either(), either(), select(vec![0, usize::MAX]));
    (general, planar, local, sweep).prop_map(|(general, planar, local, sweep)| {
        let (width, line_from, parallel_from, detours) = general;
        Sizes { width, line_from, parallel_from, detours, planar, local, sweep }
    })
}

/// Counts the runs that took each path.
#[derive(Default)]
pub(super) struct Coverage(RefCell<Vec<Trace>>);

impl Coverage {
    pub(super) fn diagram(&self, rips: &Rips, space: SpaceRef<'_>, sizes: &Sizes) -> Diagram {
        self.run(|trace| rips.diagram_with(space, &Monitor::default(), sizes, trace).unwrap())
    }

    pub(super) fn features(&self, rips: &Rips, space: SpaceRef<'_>, sizes: &Sizes) -> Vec<Feature> {
        self.run(|trace| rips.features_with(space, &Monitor::default(), sizes, trace).unwrap())
    }

    fn run<T>(&self, work: impl FnOnce(&Trace) -> T) -> T {
        let trace = Trace::default();
        let result = work(&trace);
        self.0.borrow_mut().push(trace);
        result
    }

    #[track_caller]
    pub(super) fn assert_often_took(&self, paths: &[Path]) {
        let runs = |path: Path| self.0.borrow().iter().filter(|trace| trace.took(path)).count();
        let rare: Vec<_> = paths.iter().map(|&p| (p, runs(p))).filter(|run| run.1 < 5).collect();
        assert!(rare.is_empty(), "these paths were seldom taken: {rare:?}");
    }
}

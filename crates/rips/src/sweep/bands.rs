//! Fetches the edges for the sweep, one band at a time.
//!
//! A *band* is the set of edges whose keys are above a *floor* and at most a *ceiling*, which is
//! the next band's floor. The sweep often ends early, and the edges of later bands are then never
//! stored or sorted. Sparse input comes as a single band.

use persiwave_core::SparseDistances;
use persiwave_spatial::support::Tree;
use rayon::prelude::*;

use crate::Error;
use crate::bits::{mask, ones, prefix, vectorized};
use crate::edge::Edge;
use crate::lunes;
use crate::space::{KeySample, Keys};
use crate::task::Task;
use crate::trace::Path;

/// Each band costs a pass over all pairs, so a band may grow by up to this factor if that makes it
/// the last.
const STRETCH: f64 = 1.8;
/// The pairs that can be scanned in the time that one edge takes to sort and sweep.
const PAIRS_PER_EDGE: f64 = 32.0;
/// The number of points in one parallel task. Each thread gets a few tasks between two checks of
/// the monitor.
const STRIDE: usize = 64;
const TASKS_PER_THREAD: usize = 4;
/// A floor below every key.
const START: f64 = -1.0;

pub(super) struct Bands<'a> {
    source: Source<'a>,
    task: Task<'a>,
    /// All edges with keys up to this one have been fetched.
    floor: f64,
}

enum Source<'a> {
    Given(&'a SparseDistances),
    All(Box<Pairs<'a>>),
}

struct Pairs<'a> {
    keys: Keys<'a>,
    sample: KeySample,
    /// An estimate of the number of edges fetched so far.
    given: f64,
    tree: Option<Tree>,
}

impl<'a> Bands<'a> {
    pub(super) fn given(graph: &'a SparseDistances, task: Task<'a>) -> Self {
        Self { source: Source::Given(graph), task, floor: START }
    }

    pub(super) fn all(keys: Keys<'a>, sample: KeySample, task: Task<'a>) -> Self {
        let pairs = Pairs { keys, sample, given: 0.0, tree: None };
        Self { source: Source::All(Box::new(pairs)), task, floor: START }
    }

    /// Starts again from the first band.
    pub(super) fn rewind(&mut self) {
        self.floor = START;
        if let Source::All(pairs) = &mut self.source {
            pairs.given = 0.0;
        }
    }

    /// The keys of all pairs and the floor of the next band, or `None` if no band remains.
    pub(super) fn rest(&self) -> Option<(Keys<'a>, f64)> {
        match &self.source {
            Source::All(pairs) if self.floor < self.task.limit => Some((pairs.keys, self.floor)),
            _ => None,
        }
    }

    /// Fills `band` with the next edges, unsorted, or returns `false` if no band remains. `used` is
    /// the number of bytes of the memory budget that are already taken.
    pub(super) fn next(&mut self, band: &mut Vec<Edge>, used: usize) -> Result<bool, Error> {
        let (task, floor) = (self.task, self.floor);
        if floor >= task.limit {
            return Ok(false);
        }
        if floor > START {
            task.trace.record(Path::LaterBand);
        }
        band.clear();
        match &mut self.source {
            Source::Given(graph) => {
                self.floor = task.limit;
                let edges = graph.edges().map(|(i, j, key)| Edge::new(key, i as u32, j as u32));
                band.extend(edges.filter(|edge| edge.key <= task.limit));
            }
            Source::All(pairs) => {
                self.floor = pairs.next_ceiling(floor, task);
                pairs.fetch(floor, self.floor, band, used, task)?;
            }
        }
        Ok(true)
    }
}

impl Pairs<'_> {
    /// The key, above `floor`, at which the next band ends.
    fn next_ceiling(&mut self, floor: f64, task: Task<'_>) -> f64 {
        let (n, sizes) = (self.keys.len() as f64, &task.sizes.sweep);
        let widest = (n / PAIRS_PER_EDGE).clamp(sizes.widest_band.0, sizes.widest_band.1);
        let step = |given: f64| given.clamp(sizes.first_band * n, widest * n);
        if self.sample.edges_within(task.limit) <= self.given + STRETCH * step(self.given) {
            return task.limit;
        }
        // Many edges may tie at the floor, so one step may not be enough to get past it.
        loop {
            self.given += step(self.given);
            let ceiling = self.sample.key_for(self.given).min(task.limit);
            if ceiling > floor {
                return ceiling;
            }
        }
    }

    fn fetch(
        &mut self,
        floor: f64,
        ceiling: f64,
        band: &mut Vec<Edge>,
        used: usize,
        task: Task<'_>,
    ) -> Result<(), Error> {
        let keys = self.keys;
        let tree = self.tree_if_it_pays(ceiling, task);
        task.trace.record(if tree.is_some() { Path::BandByTree } else { Path::BandByScan });
        task.monitor.begin("Finding edges", keys.len() as u64);
        let some = |start: usize, band: &mut Vec<Edge>| {
            for a in start as u32..(start + STRIDE).min(keys.len()) as u32 {
                match tree {
                    Some(tree) => _ = search(keys, tree, a, floor, ceiling, band),
                    None => scan(keys, a, floor, ceiling, band),
                }
            }
        };
        let threads = task.threads(keys.len());
        let mut parts = vec![Vec::new(); if threads == 1 { 0 } else { threads * TASKS_PER_THREAD }];
        let step = STRIDE * parts.len().max(1);
        for start in (0..keys.len()).step_by(step) {
            if parts.is_empty() {
                some(start, band);
            } else {
                parts
                    .par_iter_mut()
                    .enumerate()
                    .for_each(|(i, part)| some(start + i * STRIDE, part));
                parts.iter_mut().for_each(|part| band.append(part));
            }
            task.require_memory(keys.len(), (used + size_of_val(&band[..])) as f64)?;
            task.monitor.advance(step as u64)?;
        }
        Ok(())
    }

    fn tree_if_it_pays(&mut self, key: f64, task: Task<'_>) -> Option<&Tree> {
        let (keys, points) = (self.keys, self.keys.points()?);
        let (n, sizes) = (points.len(), task.sizes);
        if n < sizes.sweep.tree_from || !points.metric.has_boxes() {
            return None;
        }
        let tree = self.tree.get_or_insert_with(|| Tree::new(points, sizes.width));
        let trial = |place: usize| search(keys, tree, place as u32, key, key, &mut Vec::new());
        let looked_at = tree.looked_at(n, trial);
        // A scan tests the points of lower index, which are n/2 on average.
        (looked_at <= sizes.sweep.tree_share * n as f64 / 2.0).then_some(tree)
    }
}

/// Does the same as [`lunes::band`], but also handles weighted points.
fn search(
    keys: Keys<'_>,
    tree: &Tree,
    a: u32,
    floor: f64,
    ceiling: f64,
    band: &mut Vec<Edge>,
) -> usize {
    let Keys::Weighted(points, weights) = keys else {
        return lunes::band(tree, a, floor, ceiling, band);
    };
    let Some(reach) = weights.reach(tree.origins[a as usize], ceiling) else {
        return 0;
    };
    let mut near = Vec::new();
    let leaves = lunes::band(tree, a, START, points.key_within(reach), &mut near);
    let edges = near.into_iter().map(|edge| Edge { key: keys.get(edge.a, edge.b), ..edge });
    band.extend(edges.filter(|edge| floor < edge.key && edge.key <= ceiling));
    leaves
}

vectorized!(
    /// Appends the edges from `a` to points of lower index with keys above `floor` and at most
    /// `ceiling`, by testing every such point.
    fn scan(keys: Keys<'_>, a: u32, floor: f64, ceiling: f64, band: &mut Vec<Edge>) {
        for run in 0..(a as usize).div_ceil(64) {
            let earlier = prefix(a as usize - 64 * run);
            let keys = keys.run(a, run, earlier);
            for i in ones(earlier & mask(|i| (floor < keys[i]) & (keys[i] <= ceiling))) {
                band.push(Edge { key: keys[i], a, b: (64 * run + i) as u32 });
            }
        }
    }
);

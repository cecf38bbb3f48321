//! Fetches edges in bands of growing length, so that those past the end are never sorted.

use persiwave_core::SparseDistances;

use crate::Error;
use crate::bits::{mask, ones, prefix, vectorized};
use crate::edge::Edge;
use crate::method::Task;
use crate::space::{Coordinates, KdTree, KeySample, Keys};

const FIRST_EDGES_PER_POINT: f64 = 32.0;

/// What kiddo spends on a query and on each point found, in units of one coordinate of one pair.
const QUERY_COST: f64 = 30_000.0;
const FOUND_COST: f64 = 600.0;

pub(super) struct Bands<'a> {
    source: Source<'a>,
    task: Task<'a>,
    /// All edges with keys up to this have been given.
    floor: f64,
}

enum Source<'a> {
    Given(&'a SparseDistances),
    All { keys: Keys<'a>, sample: KeySample, target: f64, tree: Option<KdTree<'a>> },
}

impl<'a> Bands<'a> {
    pub(super) fn given(graph: &'a SparseDistances, task: Task<'a>) -> Self {
        Self { source: Source::Given(graph), task, floor: -1.0 }
    }

    pub(super) fn all(keys: Keys<'a>, sample: KeySample, task: Task<'a>) -> Self {
        Self { source: Source::All { keys, sample, target: 0.0, tree: None }, task, floor: -1.0 }
    }

    /// The keys and the floor, if edges may remain.
    pub(super) fn rest(&self) -> Option<(Keys<'a>, f64)> {
        match self.source {
            Source::All { keys, .. } if self.floor < self.task.limit => Some((keys, self.floor)),
            _ => None,
        }
    }

    /// Fills `band` with the next edges, unsorted, unless all were given. `used` bytes are taken.
    pub(super) fn next(&mut self, band: &mut Vec<Edge>, used: usize) -> Result<bool, Error> {
        let (task, floor) = (self.task, self.floor);
        if floor >= task.limit {
            return Ok(false);
        }
        band.clear();
        self.floor = task.limit;
        match &mut self.source {
            Source::Given(graph) => {
                let edges = graph.edges().map(|(i, j, key)| Edge::new(key, i as u32, j as u32));
                band.extend(edges.filter(|edge| edge.key <= task.limit));
            }
            Source::All { keys, sample, target, tree } => {
                let n = keys.len() as f64;
                // Bands double until they outgrow the cache, or the pass that finds them.
                let step = |edges: f64| {
                    edges.clamp(FIRST_EDGES_PER_POINT * n, (n / 32.0).clamp(64.0, 1024.0) * n)
                };
                // A band costs a pass over the pairs, so one that ends the filtration is stretched.
                if sample.edges_within(task.limit) > *target + 1.8 * step(*target) {
                    loop {
                        *target += step(*target);
                        self.floor = sample.key_for(*target).min(task.limit);
                        if self.floor > floor {
                            break;
                        }
                    }
                }
                let ceiling = self.floor;
                let search = match *keys {
                    Keys::Points(points) => tree_if_it_pays(points, tree, ceiling),
                    Keys::Matrix(_) => None,
                };
                task.monitor.begin("Finding edges", keys.len() as u64);
                for a in 0..keys.len() as u32 {
                    match search {
                        Some(tree) => {
                            let edges = tree
                                .around(a, ceiling)
                                .into_iter()
                                .filter(|&b| b < a)
                                .map(|b| Edge { key: keys.get(a, b), a, b });
                            band.extend(
                                edges.filter(|edge| floor < edge.key && edge.key <= ceiling),
                            );
                        }
                        None => scan(*keys, a, floor, ceiling, band),
                    }
                    if a % 64 == 63 {
                        super::require_memory(
                            task,
                            keys.len(),
                            (used + size_of_val(&band[..])) as f64,
                        )?;
                        task.monitor.advance(64)?;
                    }
                }
            }
        }
        Ok(true)
    }
}

fn tree_if_it_pays<'a, 'b>(
    points: &'a Coordinates,
    tree: &'b mut Option<KdTree<'a>>,
    key: f64,
) -> Option<&'b KdTree<'a>> {
    const TRIALS: usize = 16;
    let scan_cost = (points.len() * (points.dim + 2)) as f64 / 2.0;
    if scan_cost < 2.0 * QUERY_COST {
        return None;
    }
    if tree.is_none() {
        *tree = KdTree::new(points);
    }
    tree.as_ref().filter(|tree| {
        let found: usize =
            (0..TRIALS).map(|i| tree.around((i * points.len() / TRIALS) as u32, key).len()).sum();
        QUERY_COST + FOUND_COST * found as f64 / (TRIALS as f64) < scan_cost
    })
}

vectorized! {
    /// Adds the edges from `a` to earlier points with keys above `floor`, up to `ceiling`.
    fn scan(keys: Keys<'_>, a: u32, floor: f64, ceiling: f64, band: &mut Vec<Edge>) {
        for run in 0..(a as usize).div_ceil(64) {
            let earlier = prefix(a as usize - 64 * run);
            let keys = keys.run(a, run, earlier);
            for i in ones(earlier & mask(|i| (floor < keys[i]) & (keys[i] <= ceiling))) {
                band.push(Edge { key: keys[i], a, b: (64 * run + i) as u32 });
            }
        }
    }
}

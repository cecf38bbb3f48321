//! The state of a sweep, and how its work is shared among threads.
//!
//! Each thread collapses a stretch of consecutive edges (see `collapse.rs`). One reduction then
//! takes the critical simplices of the stretches in order.

use rayon::prelude::*;

use super::collapse::{Collapse, Stretch, add_edges};
use super::graph::{Graph, Index};
use super::matching::{Cone, Matching};
use crate::Error;
use crate::edge::Edge;
use crate::reduction::Reduction;
use crate::task::Task;
use crate::trace::Path;

/// Every thread inserts every edge into its own graph, so more threads than this gain little.
const MOST_THREADS: usize = 16;
/// The number of bytes of a graph that can be copied in the time that it takes to sweep one edge.
const BYTES_PER_EDGE: usize = 256;

pub(super) struct Filtration<'a, const W: usize, G, I> {
    pub(super) reduction: Reduction,
    /// Whether one point is adjacent to all others, so that no later edge matters.
    pub(super) is_cone: bool,
    /// One state for each thread. There is just one unless the work is being shared.
    collapses: Vec<Collapse<'a, W, G>>,
    index: &'a mut I,
    cones: &'a mut Vec<Cone>,
    /// The number of consecutive edges during which some class of the top dimension has been alive.
    /// It decides when copying the graph for more threads is worth its cost.
    lived: usize,
    task: Task<'a>,
}

impl<'a, const W: usize, G: Graph<W>, I: Index> Filtration<'a, W, G, I> {
    pub(super) fn new(
        graph: G,
        index: &'a mut I,
        cones: &'a mut Vec<Cone>,
        points: usize,
        task: Task<'a>,
    ) -> Self {
        cones.clear();
        let (reduction, collapses) =
            (Reduction::new(points, task), vec![Collapse::new(graph, points, task)]);
        Self { reduction, is_cone: false, collapses, index, cones, lived: 0, task }
    }

    pub(super) fn bytes(&self) -> usize {
        let graphs = self.collapses.iter().map(|one| one.graph.bytes() + one.stretch.bytes());
        graphs.sum::<usize>()
            + self.index.bytes()
            + size_of_val(&self.cones[..])
            + self.reduction.bytes()
    }

    pub(super) fn gradient(&self) -> Matching<'_, I> {
        Matching { index: self.index, cones: self.cones }
    }

    pub(super) fn into_parts(mut self) -> (Reduction, G) {
        (self.reduction, self.collapses.swap_remove(0).graph)
    }

    /// Adds a prefix of `edges` to the filtration, and returns its length.
    pub(super) fn add_some(&mut self, edges: &[Edge]) -> Result<usize, Error> {
        let (task, (alone, shared)) = (self.task, self.task.sizes.sweep.stretch);
        if task.max_dim == 0 {
            let edges = &edges[..edges.len().min(shared)];
            edges.iter().for_each(|&edge| _ = self.reduction.forest.merge(edge));
            return Ok(edges.len());
        }
        // While no class of the top dimension is alive, most of the work is skipped. Any edge may
        // end that state, so the edges must then be taken in order, on one thread.
        let lives = self.reduction.has_live(task.max_dim);
        if !lives {
            self.lived = 0;
            self.collapses.truncate(1);
        } else if self.collapses.len() == 1 && self.lived >= shared {
            self.fork_if_it_pays();
        }
        match &mut self.collapses[..] {
            [only] => add_edges(only, edges, alone, lives)?,
            all => {
                task.trace.record(Path::SweepShared);
                let edges = &edges[..edges.len().min(shared * all.len())];
                let length = edges.len().div_ceil(all.len());
                all.par_iter_mut().enumerate().try_for_each(|(i, one)| {
                    let (before, rest) = edges.split_at(edges.len().min(i * length));
                    before.iter().for_each(|&edge| one.graph.insert(edge));
                    add_edges(one, rest, length, true)?;
                    rest[one.stretch.edges..].iter().for_each(|&edge| one.graph.insert(edge));
                    Ok::<(), Error>(())
                })?;
            }
        }
        let mut added = 0;
        for Collapse { stretch, .. } in &self.collapses {
            let edges = &edges[added..][..stretch.edges];
            reduce(stretch, edges, self.index, self.cones, &mut self.reduction)?;
            (added, self.is_cone) = (added + stretch.edges, stretch.is_last);
            if self.is_cone {
                break;
            }
        }
        self.lived += added;
        Ok(added)
    }

    /// Fails if the memory budget cannot hold the filtration plus `more` bytes.
    pub(super) fn heed_budget(&mut self, more: usize) -> Result<(), Error> {
        // Drop the other threads' graphs first, so that the number of threads does not decide
        // whether the work fits.
        if self.bytes() + more > self.task.monitor.max_memory() as usize / 2 {
            self.collapses.truncate(1);
            self.lived = 0;
        }
        let bytes = self.bytes() + more;
        self.collapses.iter_mut().for_each(|one| one.other_bytes = bytes);
        self.task.require_memory(self.reduction.forest.points(), bytes as f64)
    }

    fn fork_if_it_pays(&mut self) {
        let threads = self.task.threads(self.reduction.forest.points()).min(MOST_THREADS);
        let copies = (threads - 1) * self.collapses[0].graph.bytes();
        if self.lived >= copies / BYTES_PER_EDGE
            && self.bytes() + copies <= self.task.monitor.max_memory() as usize / 2
        {
            (1..threads).for_each(|_| self.collapses.push(self.collapses[0].fork()));
        }
    }
}

/// Appends a stretch's cones to `cones`, and gives its critical simplices to the reduction.
fn reduce(
    stretch: &Stretch,
    edges: &[Edge],
    index: &mut impl Index,
    cones: &mut Vec<Cone>,
    reduction: &mut Reduction,
) -> Result<(), Error> {
    if cones.len() + stretch.cones.len() >= Cone::LIMIT {
        return Err(Error::TooLarge);
    }
    let first = cones.len() as u32;
    cones.extend(stretch.cones.iter().map(|cone| cone.after(first)));
    edges.iter().fold(first, |cone, &edge| {
        index.set(edge, cone);
        cones[cone as usize].end
    });
    for critical in &stretch.criticals {
        let (edge, simplex) = (edges[critical.edge], &stretch.vertices[critical.vertices.clone()]);
        let cone = critical.cone.map(|cone| (first + cone) as usize);
        let time = cone.map_or(u64::MAX, |cone| cone as u64);
        let role = match simplex {
            [_, _] => reduction.add_edge(edge, time),
            _ => reduction.add(simplex, edge.key, time, &Matching { index, cones })?,
        };
        if let Some(cone) = cone {
            cones[cone] = Cone::new(cones[cone].vertex, role, cones[cone].end);
        }
    }
    Ok(())
}

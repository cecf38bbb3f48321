//! Builds each edge's tree of cones (see `matching.rs`), and lists its critical simplices.
//!
//! This needs only the graph and not the reduction, so several threads can each work on a *stretch*
//! of consecutive edges. The *top dimension* is the highest homology dimension asked for. A
//! *member* is the index of a bit in a set; the `Graph` says which vertex it stands for.

use std::ops::Range;

use super::graph::Graph;
use super::matching::Cone;
use crate::Error;
use crate::bits::{Scratch, count, first, meets_outside, toggle, update, vectorized};
use crate::edge::Edge;
use crate::reduction::Role;
use crate::task::Task;

/// The number of bit sets that one level of the tree uses, the cone's own set included.
const SETS_PER_LEVEL: usize = 3;
/// The number of edges whose data is prefetched together, so that their cache misses overlap.
const LOOKAHEAD: usize = 32;
/// The number of cones between two checks of the monitor, since one edge may have very many.
const STRIDE: usize = 1 << 16;

/// What a stretch of consecutive edges adds to the filtration. Its edges and cones are numbered
/// from the start of the stretch.
#[derive(Default)]
pub(super) struct Stretch {
    pub(super) edges: usize,
    /// The cones, in preorder. A critical one has a placeholder role until it is reduced.
    pub(super) cones: Vec<Cone>,
    pub(super) criticals: Vec<Critical>,
    pub(super) vertices: Vec<u32>,
    /// Whether the last edge made some point adjacent to all others. The complex is contractible
    /// from then on, so the sweep can stop.
    pub(super) is_last: bool,
}

pub(super) struct Critical {
    pub(super) edge: usize,
    /// The cone whose base is this simplex. `None` for a simplex above the top dimension, which can
    /// only kill a class.
    pub(super) cone: Option<u32>,
    /// The range of `Stretch::vertices` that holds its vertices, in decreasing order.
    pub(super) vertices: Range<usize>,
}

impl Stretch {
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.cones[..])
            + size_of_val(&self.criticals[..])
            + size_of_val(&self.vertices[..])
    }
}

/// The state of one thread: its own copy of the graph, and the stretch that it built last.
pub(super) struct Collapse<'a, const W: usize, G> {
    pub(super) graph: G,
    pub(super) stretch: Stretch,
    /// The memory that is in use beside the stretch.
    pub(super) other_bytes: usize,
    points: usize,
    task: Task<'a>,
    scratch: Scratch,
    /// Whether a class of the top dimension may be alive.
    may_kill: bool,
    /// The number of edges that have been prefetched and not yet added.
    anticipated: usize,
    /// The base simplex of the current cone: the edge's two ends, then one vertex for each level.
    base: Vec<u32>,
}

vectorized!(
    /// Builds a stretch from at most the first `count` edges. `lives` says whether a class of the
    /// top dimension is alive. If none is, the stretch ends at the first edge that may start one.
    pub(super) fn add_edges<const W: usize, G: Graph<W>>(
        collapse: &mut Collapse<'_, W, G>,
        edges: &[Edge],
        count: usize,
        lives: bool,
    ) -> Result<(), Error> {
        let Stretch { edges: added, cones, criticals, vertices, is_last } = &mut collapse.stretch;
        (*added, *is_last, collapse.may_kill) = (0, false, lives);
        cones.clear();
        criticals.clear();
        vertices.clear();
        let mut scratch = std::mem::take(&mut collapse.scratch);
        for (i, &edge) in edges.iter().enumerate().take(count) {
            if collapse.anticipated == 0 {
                collapse.graph.anticipate(&edges[i..edges.len().min(i + LOOKAHEAD)]);
                collapse.anticipated = LOOKAHEAD;
            }
            collapse.anticipated -= 1;
            collapse.base[..2].copy_from_slice(&[edge.a, edge.b]);
            let room = SETS_PER_LEVEL * collapse.task.max_dim;
            let (sets, width) = collapse.graph.lune(edge, &mut scratch, room);
            collapse.graph.insert(edge);
            collapse.add_cone(edge.a, sets, width)?;
            let degree = collapse.graph.degree(edge.a).max(collapse.graph.degree(edge.b));
            collapse.stretch.edges += 1;
            collapse.stretch.is_last = degree + 1 == collapse.points;
            if collapse.stretch.is_last || collapse.may_kill != lives {
                break;
            }
        }
        collapse.scratch = scratch;
        Ok(())
    }
);

vectorized!(
    /// Adds the child cone whose base has one more `vertex`. This is the recursive call, so it
    /// cannot be inlined and needs vectorized versions of its own.
    fn add_child<const W: usize, G: Graph<W>>(
        collapse: &mut Collapse<'_, W, G>,
        vertex: u32,
        sets: &mut [[u64; W]],
        width: usize,
    ) -> Result<(), Error> {
        if collapse.stretch.cones.len().is_multiple_of(STRIDE) {
            let bytes = collapse.other_bytes + collapse.stretch.bytes();
            collapse.task.monitor.check()?;
            collapse.task.require_memory(collapse.points, bytes as f64)?;
        }
        collapse.base.push(vertex);
        collapse.add_cone(vertex, sets, width)?;
        collapse.base.pop();
        Ok(())
    }
);

impl<'a, const W: usize, G: Graph<W>> Collapse<'a, W, G> {
    pub(super) fn new(graph: G, points: usize, task: Task<'a>) -> Self {
        Self {
            graph,
            stretch: Stretch::default(),
            other_bytes: 0,
            points,
            task,
            scratch: Scratch::default(),
            may_kill: false,
            anticipated: 0,
            base: vec![0; 2],
        }
    }

    /// A new state for another thread, with a copy of the graph.
    pub(super) fn fork(&self) -> Self {
        Self::new(self.graph.clone(), self.points, self.task)
    }

    /// Adds the cone over the current base, and all its descendants. `sets` starts with the cone's
    /// set, of `width` blocks, and the rest is scratch space.
    #[inline(always)]
    fn add_cone(&mut self, vertex: u32, sets: &mut [[u64; W]], width: usize) -> Result<(), Error> {
        let (set, sets) = sets.split_at_mut(width);
        let (near, sets) = sets.split_at_mut(width);
        let (far, deeper) = sets.split_at_mut(width);
        let number = self.stretch.cones.len();
        if number >= Cone::LIMIT {
            return Err(Error::TooLarge);
        }
        let cone = |role: Role| Cone::new(vertex, role, number as u32 + 1);
        let is_top = self.base.len() == self.task.max_dim + 1;
        let Some(member) = first(set) else {
            self.stretch.cones.push(cone(Role::Death));
            self.add_critical(Some(number as u32), None);
            self.may_kill |= is_top;
            return Ok(());
        };
        if is_top {
            // The cofacets of this base are above the top dimension, so they matter only if there
            // is a class to kill.
            self.stretch.cones.push(cone(Role::Apex(self.graph.vertex(member))));
            if self.may_kill {
                self.add_other_components(member, set, near, far);
            }
            return Ok(());
        }
        let (apex, dominates) = self.find_apex(member, set, near, far);
        self.stretch.cones.push(cone(Role::Apex(self.graph.vertex(apex))));
        if !dominates {
            let row = self.graph.row(apex);
            update(near, set, row, |_, set, row| set & row);
            update(far, set, row, |_, set, row| set & !row);
            while let Some(member) = first(far) {
                update(&mut deeper[..width], near, self.graph.row(member), |_, near, row| {
                    near & row
                });
                let vertex = self.graph.vertex(member);
                add_child(self, vertex, deeper, width)?;
                toggle(far, member);
                toggle(near, member);
            }
        }
        self.stretch.cones[number].end = self.stretch.cones.len() as u32;
        Ok(())
    }

    /// Looks for a member that *dominates* `set`, that is, one adjacent to all its other members.
    /// Returns it with `true`, or else returns the member tried that missed the fewest, with
    /// `false`.
    #[inline(always)]
    fn find_apex(
        &mut self,
        mut member: usize,
        set: &[[u64; W]],
        candidates: &mut [[u64; W]],
        missed: &mut [[u64; W]],
    ) -> (usize, bool) {
        let mut best = (u64::MAX, member);
        update(candidates, set, set, |_, set, _| set);
        loop {
            update(missed, set, self.graph.row(member), |_, set, row| set & !row);
            let Some(non_neighbour) = first(missed) else {
                return (member, true);
            };
            best = best.min((count(missed), member));
            update(candidates, set, self.graph.row(non_neighbour), |candidates, _, row| {
                candidates & row
            });
            match first(candidates) {
                Some(next) => member = next,
                None => return (best.1, false),
            }
        }
    }

    /// Lists one critical simplex for each connected component of `set` except the apex's. Any
    /// other point of the same component would give a homologous boundary.
    #[inline(always)]
    fn add_other_components(
        &mut self,
        apex: usize,
        set: &mut [[u64; W]],
        frontier: &mut [[u64; W]],
        rest: &mut [[u64; W]],
    ) {
        update(rest, set, self.graph.row(apex), |_, set, row| set & !row);
        // The first members adjacent to the apex have high degrees, and reach most of the rest.
        // Using their rows every time is cheaper than a branch on whether they are needed.
        let mut hubs = set[0][0] & !rest[0][0];
        for _ in 0..G::HUBS {
            hubs &= hubs.wrapping_sub(1);
            let row = self.graph.row(if hubs == 0 { apex } else { hubs.trailing_zeros() as usize });
            update(rest, row, row, |rest, row, _| rest & !row);
        }
        // Nearly always, each point left over touches what has been reached.
        loop {
            let Some(member) = first(rest) else {
                return;
            };
            let row = self.graph.row(member);
            if !meets_outside(row, set, rest) {
                break;
            }
            update(rest, row, row, |rest, row, _| rest & !row);
        }
        update(frontier, set, rest, |_, set, rest| set & !rest);
        while let Some(outsider) = first(rest) {
            let member = match first(frontier) {
                Some(member) => member,
                None => {
                    self.add_critical(None, Some(self.graph.vertex(outsider)));
                    outsider
                }
            };
            let row = self.graph.row(member);
            update(frontier, rest, row, |frontier, rest, row| frontier | (rest & row));
            update(rest, row, row, |rest, row, _| rest & !row);
            toggle(frontier, member);
        }
    }

    /// Records a critical simplex: the current base, plus `vertex` if one is given.
    #[inline(never)]
    fn add_critical(&mut self, cone: Option<u32>, vertex: Option<u32>) {
        let Stretch { edges, criticals, vertices, .. } = &mut self.stretch;
        let start = vertices.len();
        vertices.extend(self.base.iter().chain(&vertex));
        vertices[start..].sort_unstable_by(|u, v| v.cmp(u));
        criticals.push(Critical { edge: *edges, cone, vertices: start..vertices.len() });
    }
}

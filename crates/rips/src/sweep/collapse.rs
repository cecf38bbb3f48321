//! Builds each edge's tree of cones, and lists its critical simplices. That needs the graph alone.

use std::ops::Range;

use super::graph::Graph;
use super::matching::Cone;
use crate::Error;
use crate::bits::{Scratch, count, first, meets_outside, toggle, update, vectorized};
use crate::edge::Edge;
use crate::reduction::Role;
use crate::task::Task;

/// Bit sets that one level of the tree uses, its own set included.
const SETS_PER_LEVEL: usize = 3;
/// The edges whose cache misses overlap.
const LOOKAHEAD: usize = 32;
/// Cones below one edge between looks at the monitor.
const STRIDE: usize = 1 << 16;

/// What a run of edges adds to the filtration. Edges and cones are numbered from its start.
#[derive(Default)]
pub(super) struct Stretch {
    pub(super) edges: usize,
    /// Those of the critical simplices have no roles yet.
    pub(super) cones: Vec<Cone>,
    pub(super) criticals: Vec<Critical>,
    pub(super) vertices: Vec<u32>,
    /// Whether it ends as a point is adjacent to all others, which makes the complex a cone for good.
    pub(super) is_last: bool,
}

pub(super) struct Critical {
    pub(super) edge: usize,
    /// The cone whose base it is, unless it is too large to start a class.
    pub(super) cone: Option<u32>,
    /// Its place in the stretch's list, where its vertices are in decreasing order.
    pub(super) vertices: Range<usize>,
}

impl Stretch {
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.cones[..])
            + size_of_val(&self.criticals[..])
            + size_of_val(&self.vertices[..])
    }
}

/// One thread's graph, and what it found last.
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
    /// The edges that have been anticipated and not yet added.
    anticipated: usize,
    /// The current base: an edge, and more vertices.
    base: Vec<u32>,
}

vectorized!(
    /// Makes a stretch of the first `count` edges, or of fewer. If no class of the top dimension
    /// `lives`, it ends with the first edge that may start one.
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
    /// The recursive call, which cannot be inlined.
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

    /// Another with a copy of the graph.
    pub(super) fn fork(&self) -> Self {
        Self::new(self.graph.clone(), self.points, self.task)
    }

    /// Adds the cone over the current base, whose set is the first in `sets`, and all below it.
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
            // The next simplices are too large to start a class, and can only kill.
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

    /// A member adjacent to all of `set` if there is one, else the best of those tried.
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

    /// One critical simplex for each component of `set` but the apex's: the rest of a component
    /// gives the same relation.
    #[inline(always)]
    fn add_other_components(
        &mut self,
        apex: usize,
        set: &mut [[u64; W]],
        frontier: &mut [[u64; W]],
        rest: &mut [[u64; W]],
    ) {
        update(rest, set, self.graph.row(apex), |_, set, row| set & !row);
        // Hubs beside the apex reach most of the rest. A branch on that would cost more than they do.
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

    /// Lists the current base, with one more vertex if given.
    #[inline(never)]
    fn add_critical(&mut self, cone: Option<u32>, vertex: Option<u32>) {
        let Stretch { edges, criticals, vertices, .. } = &mut self.stretch;
        let start = vertices.len();
        vertices.extend(self.base.iter().chain(&vertex));
        vertices[start..].sort_unstable_by(|u, v| v.cmp(u));
        criticals.push(Critical { edge: *edges, cone, vertices: start..vertices.len() });
    }
}

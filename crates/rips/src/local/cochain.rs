//! A cochain on edges, and two ways to keep it small without changing its cohomology class.
//!
//! Subtracting a coboundary does not change the class, and neither does changing the values on
//! edges that have not entered yet. In this module the *support* is the list of edges that have a
//! value of their own, apart from any blocks (see `blocks.rs`).

use std::sync::Arc;

use persiwave_core::support::Field;
use persiwave_spatial::support::Tree;

use super::blocks::Blocks;
use super::cells::{Cells, coarse};
use crate::edge::Edge;
use crate::lunes::{Near, lens};
use crate::task::Task;
use crate::trace::Path;

/// A cochain, stored as the sum of values on single edges and values on blocks.
#[derive(Clone, Default)]
pub(super) struct Cochain {
    /// Edges with their values in the direction from `a` to `b`. The values of a repeated edge add
    /// up.
    pub(super) support: Vec<(Edge, u32)>,
    pub(super) blocks: Option<Arc<Blocks>>,
}

impl Cochain {
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.support[..]) + self.blocks.as_ref().map_or(0, |blocks| blocks.bytes())
    }

    /// Adds a multiple of some blocks.
    pub(super) fn add_blocks(&mut self, other: &Blocks, factor: u32, cells: &Cells, field: Field) {
        let mut sum: Vec<u32> = other.values().iter().map(|&x| field.multiply(x, factor)).collect();
        for (sum, &x) in sum.iter_mut().zip(self.blocks.iter().flat_map(|own| own.values())) {
            *sum = field.add(*sum, x);
        }
        self.blocks = Some(Arc::new(Blocks::new(sum, cells, field)));
    }

    /// Shrinks the support, and returns whether it changed anything.
    ///
    /// If most edges at a point, up to `now`, have the same value, that multiple of the point's
    /// coboundary is subtracted. Later edges at the point then stay out of the support too, which
    /// matters when an outlier is about to meet a dense cluster.
    pub(super) fn lighten(
        &mut self,
        now: Edge,
        tree: &Tree,
        effort: &mut usize,
        task: Task<'_>,
    ) -> bool {
        let (field, least) = (task.field, task.sizes.local.tidy_from);
        field.sum_up(&mut self.support);
        // Blocks would undo the saving, since they also give values to the edges yet to enter.
        if self.support.len() < least || self.blocks.is_some() {
            return false;
        }
        let outward = |&(e, value): &(Edge, u32)| [(e.a, value), (e.b, field.signed(value, 1))];
        let mut ends: Vec<(u32, u32)> = self.support.iter().flat_map(outward).collect();
        ends.sort_unstable();
        // Once a point is changed, the counts in `ends` are out of date for its neighbours.
        let (mut stale, mut near) = (std::collections::HashSet::new(), Vec::new());
        for alike in ends.chunk_by(|x, y| x == y).filter(|run| 4 * run.len() > least) {
            let (v, value) = alike[0];
            if stale.contains(&v) {
                continue;
            }
            *effort += star(tree, v, now, &mut near);
            if near.len() < 2 * alike.len() {
                task.trace.record(Path::CoboundarySubtracted);
                stale.extend(near.iter().map(|w| w.point));
                self.subtract_star(v, value, &near, field);
            }
        }
        if !stale.is_empty() {
            field.sum_up(&mut self.support);
        }
        !stale.is_empty()
    }

    /// Moves as much of the support as it can into blocks, and returns the effort.
    ///
    /// A block takes the value of the edge between its two landmarks. If that edge comes after
    /// `now`, the block takes the value of the path through a third landmark in the edge's lune, if
    /// there is one.
    pub(super) fn coarsen(
        &mut self,
        now: Edge,
        tree: &Tree,
        cells: &Cells,
        task: Task<'_>,
    ) -> usize {
        let (field, points, count) = (task.field, &tree.points, cells.len());
        let landmark = |v: u32| cells.landmarks[cells.of[v as usize] as usize];
        let (mut effort, mut near) = (self.support.len(), Vec::new());
        task.trace.record(Path::Coarsened);
        field.sum_up(&mut self.support);
        // First subtract coboundaries, so that the edge from each point to its landmark has no
        // value in the support.
        for (edge, value) in self.support.clone() {
            for (v, other, way) in [(edge.a, edge.b, 0), (edge.b, edge.a, 1)] {
                if landmark(v) == other {
                    effort += star(tree, v, now, &mut near);
                    self.subtract_star(v, field.signed(value, way), &near, field);
                }
            }
        }
        field.sum_up(&mut self.support);
        let old = self.blocks.take();
        let old_value = |place: usize| old.as_ref().map_or(0, |blocks| blocks.values()[place]);
        let mut values: Vec<u32> = (0..count * count).map(old_value).collect();
        let set = |values: &mut [u32], a: usize, b: usize, value: u32| {
            (values[a * count + b], values[b * count + a]) = (value, field.signed(value, 1));
        };
        for &(edge, value) in &self.support {
            if landmark(edge.a) == edge.a && landmark(edge.b) == edge.b {
                let [a, b] = [edge.a, edge.b].map(|v| cells.of[v as usize] as usize);
                set(&mut values, a, b, field.add(old_value(a * count + b), value));
            }
        }
        for [a, b, c] in cells.descents.iter().map(|triple| triple.map(|cell| cell as usize)) {
            let [u, v] = [a, b].map(|cell| cells.landmarks[cell]);
            if Edge::new(points.key(u, v), u, v) > now {
                let value = field.add(values[a * count + c], values[c * count + b]);
                set(&mut values, a, b, value);
            }
        }
        // Edges that have entered must keep their values, so the support cancels the blocks'
        // change.
        for (a, b) in (0..count).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let lack = field.add(old_value(a * count + b), values[b * count + a]);
            if lack != 0 && cells.floors[a * count + b] <= coarse(now.key) {
                effort += cells.members[a].len() * cells.members[b].len();
                for &u in &cells.members[a] {
                    let edges = cells.members[b].iter().map(|&v| Edge::new(points.key(u, v), u, v));
                    let term = |edge: Edge| (edge, field.signed(lack, usize::from(edge.a != u)));
                    self.support.extend(edges.filter(|&edge| edge <= now).map(term));
                }
            }
        }
        field.sum_up(&mut self.support);
        self.blocks = Some(Arc::new(Blocks::new(values, cells, field)));
        effort
    }

    /// Subtracts `value` from each edge that leads from `v` to a point of `near`.
    fn subtract_star(&mut self, v: u32, value: u32, near: &[Near], field: Field) {
        let edges = near.iter().map(|w| Edge::new(w.keys[0], v, w.point));
        self.support.extend(edges.map(|e| (e, field.signed(value, usize::from(e.a == v)))));
    }
}

/// Fills `near` with the points joined to `v` by edges up to `now`. Returns the effort.
fn star(tree: &Tree, v: u32, now: Edge, near: &mut Vec<Near>) -> usize {
    let effort = lens(tree, [v, v], now.key, near);
    near.retain(|w| w.point != v && Edge::new(w.keys[0], v, w.point) <= now);
    effort
}

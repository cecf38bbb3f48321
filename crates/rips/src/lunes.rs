//! The range searches that the Rips methods run on the tree of boxes.
//!
//! The *lens* of two points is the intersection of two equal balls around them. The *lune* of an
//! edge (see `edge.rs`) is the lens whose radius is the edge's length, with ties settled by the
//! order of the edges. Points have the tree's indices unless a function says otherwise. Where "keys
//! must be squared", the metric's keys must be squared Euclidean distances.

use std::array::from_fn;
use std::ops::ControlFlow;

use persiwave_core::support::larger;

use persiwave_spatial::support::{Boxes, Lanes, Leaf, Mask, Metric, Ordered, Tree, members, when};

use crate::bits::vectorized;
use crate::edge::Edge;

const SQUARED: Metric = Metric::Euclidean;

/// A point, and its keys to the two ends of a query.
#[derive(Clone, Copy)]
pub(crate) struct Near {
    pub(crate) point: u32,
    pub(crate) keys: [f64; 2],
}

vectorized!(
    /// Fills `found`, in order of index, with the points whose keys to both ends are at most
    /// `reach`, which must be finite. Returns the search's `effort`. Keys must be squared.
    pub(crate) fn lens(tree: &Tree, ends: [u32; 2], reach: f64, found: &mut Vec<Near>) -> usize {
        let ([a, b], mut leaves) = (ends.map(|end| tree.points.point(end)), 0);
        found.clear();
        let _ = tree.walk::<()>(
            #[inline(always)]
            |boxes| both_within(&boxes.nearest(SQUARED, a), &boxes.nearest(SQUARED, b), reach),
            #[inline(always)]
            |leaf| {
                let (to_a, to_b) = (leaf.keys(SQUARED, a), leaf.keys(SQUARED, b));
                for i in members(both_within(&to_a, &to_b, reach)) {
                    found.push(Near { point: leaf.first + i as u32, keys: [to_a[i], to_b[i]] });
                }
                leaves += 1;
                ControlFlow::Continue(())
            },
        );
        effort(leaves) + found.len()
    }
);

vectorized!(
    /// Appends the edges at `a` with keys in `floor..=ceiling`, where `ceiling` must be finite.
    /// Returns the search's `effort`. Keys must be squared.
    pub(crate) fn shell(
        tree: &Tree,
        a: u32,
        floor: f64,
        ceiling: f64,
        edges: &mut Vec<Edge>,
    ) -> usize {
        let (at, mut leaves) = (tree.points.point(a), 0);
        let _ = tree.walk::<()>(
            #[inline(always)]
            |boxes| {
                let nearest = boxes.nearest(SQUARED, at);
                when(|i| nearest[i] <= ceiling)
            },
            #[inline(always)]
            |leaf| {
                let keys = leaf.keys(SQUARED, at);
                let inside = members(when(|i| (floor <= keys[i]) & (keys[i] <= ceiling)));
                let found = inside.map(|i| Edge::new(keys[i], a, leaf.first + i as u32));
                found.filter(|edge| edge.a != edge.b).for_each(|edge| edges.push(edge));
                leaves += 1;
                ControlFlow::Continue(())
            },
        );
        effort(leaves) + edges.len()
    }
);

/// The *effort* of a search that opens this many leaves: its estimated cost, in units of the time
/// to test one point. The method of cocycles adds up efforts to decide when to give up.
fn effort(leaves: usize) -> usize {
    const PER_QUERY: usize = 24;
    const PER_LEAF: usize = 3;
    PER_QUERY + PER_LEAF * leaves
}

vectorized!(
    /// Finds a *witness*: any point of the edge's lune, which proves that the lune is not empty.
    /// Keys must be squared.
    pub(crate) fn witness(tree: &Tree, edge: Edge) -> Option<u32> {
        let [a, b] = [edge.a, edge.b].map(|end| tree.points.point(end));
        let found = tree.walk(
            #[inline(always)]
            |boxes| both_within(&boxes.nearest(SQUARED, a), &boxes.nearest(SQUARED, b), edge.key),
            #[inline(always)]
            |leaf| {
                let (to_a, to_b) = (leaf.keys(SQUARED, a), leaf.keys(SQUARED, b));
                for i in members(both_within(&to_a, &to_b, edge.key)) {
                    if edge.has_in_lune(leaf.first + i as u32, to_a[i], to_b[i]) {
                        return ControlFlow::Break(leaf.first + i as u32);
                    }
                }
                ControlFlow::Continue(())
            },
        );
        found.break_value()
    }
);

vectorized!(
    /// Appends the edges from `a` to points of lower index whose keys are above `floor` and at most
    /// `ceiling`, which must be finite. `a` is an index of the tree, but the edges get the indices
    /// of the original cloud. Returns the number of leaves opened.
    pub(crate) fn band(
        tree: &Tree,
        a: u32,
        floor: f64,
        ceiling: f64,
        edges: &mut Vec<Edge>,
    ) -> usize {
        let (metric, at, mut leaves) = (tree.points.metric, tree.points.point(a), 0);
        let _ = tree.walk::<()>(
            #[inline(always)]
            |boxes| {
                let nearest = boxes.nearest(metric, at);
                boxes.before(a) & when(|i| nearest[i] <= ceiling)
            },
            #[inline(always)]
            |leaf| {
                let keys = leaf.keys(metric, at);
                let earlier = crate::bits::prefix((a - leaf.first) as usize) as Mask;
                for i in members(earlier & when(|i| (floor < keys[i]) & (keys[i] <= ceiling))) {
                    let [u, v] = [a as usize, leaf.first as usize + i].map(|v| tree.origins[v]);
                    edges.push(Edge::new(keys[i], u, v));
                }
                leaves += 1;
                ControlFlow::Continue(())
            },
        );
        leaves
    }
);

#[inline(always)]
fn both_within(to_a: &Lanes, to_b: &Lanes, reach: f64) -> Mask {
    when(|i| larger(to_a[i], to_b[i]) <= reach)
}

vectorized!(
    /// The point of the lune whose larger key to the ends is least. Keys must be squared.
    pub(crate) fn centre_of_lune(tree: &Tree, edge: Edge) -> Option<u32> {
        let ends = [edge.a, edge.b].map(|end| tree.points.point(end));
        let mut search = Centre { edge, ends, best: (edge.key, u32::MAX) };
        tree.search(&mut search);
        (search.best.1 != u32::MAX).then_some(search.best.1)
    }
);

struct Centre<'a> {
    edge: Edge,
    ends: [&'a [f64]; 2],
    best: (f64, u32),
}

impl Ordered for Centre<'_> {
    #[inline(always)]
    fn bounds(&mut self, boxes: Boxes<'_>) -> Lanes {
        let (to_a, to_b) =
            (boxes.nearest(SQUARED, self.ends[0]), boxes.nearest(SQUARED, self.ends[1]));
        from_fn(|i| larger(to_a[i], to_b[i]))
    }

    #[inline(always)]
    fn wanted(&mut self, _: Boxes<'_>, bounds: &Lanes, open: Mask, _: &mut usize) -> Mask {
        open & when(|i| bounds[i] <= self.best.0)
    }

    #[inline(always)]
    fn visit(&mut self, leaf: Leaf<'_>) {
        let (to_a, to_b) = (leaf.keys(SQUARED, self.ends[0]), leaf.keys(SQUARED, self.ends[1]));
        for i in members(both_within(&to_a, &to_b, self.best.0)) {
            let (key, w) = (larger(to_a[i], to_b[i]), leaf.first + i as u32);
            if (key, w) < self.best && self.edge.has_in_lune(w, to_a[i], to_b[i]) {
                self.best = (key, w);
            }
        }
    }
}

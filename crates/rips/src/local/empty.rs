//! Finds the edges whose lunes are empty, which form the relative neighbourhood graph. Only these
//! edges can merge components or start an H1 class.
//!
//! A point w near a lies in the lune of every longer edge ab for which b is on w's side of the
//! bisector of a and w. So a few such *witnesses* rule out nearly all the boxes of the tree.

use std::array::from_fn;

use persiwave_core::support::sort_by_key;
use persiwave_spatial::support::{
    Boxes, LANES, Lanes, Leaf, Mask, Metric, Ordered, Tree, least, when,
};
use rayon::prelude::*;

use crate::Error;
use crate::bits::vectorized;
use crate::edge::Edge;
use crate::lunes::witness;
use crate::task::Task;

const SQUARED: Metric = Metric::Euclidean;
/// A safety margin, as a share of a key, that is far larger than any rounding error.
const MARGIN: f64 = 1e-12;
/// Where keys tie, more witnesses than this only cost time.
const MOST_WITNESSES: usize = 48;
/// The number of points in one parallel task, and between two checks of the monitor.
const STRIDE: usize = 256;

/// The edges with empty lunes and keys up to `task.limit`, in filtration order.
pub(super) fn empty_lunes(tree: &Tree, task: Task<'_>) -> Result<Vec<Edge>, Error> {
    let n = tree.points.len();
    task.monitor.begin("Finding short edges", n as u64);
    let some = |start: usize| {
        let (mut lists, mut found) = (Lists::default(), Vec::new());
        for a in start..n.min(start + STRIDE) {
            from_point(tree, a as u32, task.limit, &mut lists, &mut found);
        }
        task.monitor.advance(STRIDE as u64).map(|()| found)
    };
    let starts = (0..n).into_par_iter().step_by(STRIDE);
    let least = if task.threads(n) == 1 { usize::MAX } else { 1 };
    let parts: Result<Vec<_>, _> = starts.with_min_len(least).map(some).collect();
    let mut edges = parts?.concat();
    sort_by_key(&mut edges, |&edge| edge);
    Ok(edges)
}

/// The points met in a search from one point, each with its key to that point.
#[derive(Default)]
struct Lists {
    witnesses: Vec<(f64, u32)>,
    /// The points of lower index that no witness had ruled out when they were met.
    candidates: Vec<(f64, u32)>,
}

vectorized!(
    /// Appends the edges with empty lunes from `a` to points of lower index.
    fn from_point(tree: &Tree, a: u32, limit: f64, lists: &mut Lists, found: &mut Vec<Edge>) {
        lists.witnesses.clear();
        lists.candidates.clear();
        tree.search(&mut Search { tree, a, at: tree.points.point(a), limit, lists });
        for &(key, b) in &lists.candidates {
            let at = tree.points.point(b);
            let in_lune =
                |&(to_a, w): &(f64, u32)| to_a < key && SQUARED.key(tree.points.point(w), at) < key;
            if !lists.witnesses.iter().any(in_lune) && witness(tree, Edge { key, a, b }).is_none() {
                found.push(Edge { key, a, b });
            }
        }
    }
);

struct Search<'a> {
    tree: &'a Tree,
    a: u32,
    at: &'a [f64],
    limit: f64,
    lists: &'a mut Lists,
}

impl Ordered for Search<'_> {
    #[inline(always)]
    fn bounds(&mut self, boxes: Boxes<'_>) -> Lanes {
        boxes.nearest(SQUARED, self.at)
    }

    /// A box is ruled out if it lies wholly on a witness's side of the bisector, by a margin that
    /// rounding cannot undo, and is farther from `a` than the witness is.
    #[inline(always)]
    fn wanted(&mut self, boxes: Boxes<'_>, bounds: &Lanes, open: Mask, seen: &mut usize) -> Mask {
        let mut open = open & boxes.before(self.a + 1) & when(|i| bounds[i] <= self.limit);
        if open == 0 || *seen == self.lists.witnesses.len() {
            return open;
        }
        let farthest = boxes.farthest(self.at);
        let margins: Lanes = from_fn(|i| -MARGIN * farthest[i]);
        for &(key, w) in &self.lists.witnesses[*seen..] {
            let mut lead = margins;
            for ((x, y), range) in self.at.iter().zip(self.tree.points.point(w)).zip(boxes.ranges) {
                let (slope, worst) = (2.0 * (y - x), &range.0[usize::from(y < x)]);
                for i in 0..LANES {
                    lead[i] += (worst[i] - x) * slope;
                }
            }
            open &= !when(|i| (key < bounds[i]) & (key < lead[i]));
        }
        *seen = self.lists.witnesses.len();
        open
    }

    #[inline(always)]
    fn visit(&mut self, leaf: Leaf<'_>) {
        let keys = leaf.keys(SQUARED, self.at);
        let itself = Mask::checked_shl(1, self.a.wrapping_sub(leaf.first)).unwrap_or(0);
        let (mut open, mut used) = (when(|i| keys[i] <= self.limit) & !itself, 0);
        while open != 0 {
            if let Some(&(key, w)) = self.lists.witnesses.get(used) {
                let from_w = leaf.keys(SQUARED, self.tree.points.point(w));
                open &= !when(|i| (key < keys[i]) & (from_w[i] < keys[i]));
                used += 1;
                continue;
            }
            let lane = least(&keys, open);
            let met = (keys[lane], leaf.first + lane as u32);
            open &= !(1 << lane);
            if met.1 < self.a {
                self.lists.candidates.push(met);
            }
            if used < MOST_WITNESSES {
                self.lists.witnesses.push(met);
            }
        }
    }
}

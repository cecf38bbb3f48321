//! A cloud with its search tree and each point's nearest neighbours.

use std::num::NonZero;

use persiwave_core::Monitor;
use rayon::prelude::*;

use crate::Error;
use crate::edge::Edge;
use crate::metric::larger;
use crate::space::{BoxTree, Coordinates, KdTree, Point, squared};

pub(super) const NEAREST: usize = 32;

pub(super) struct Cloud {
    /// A point's number is its place in the tree.
    pub(super) tree: BoxTree,
    /// Nearest first. A small cloud fills the list up with the point itself.
    nearest: Vec<[u32; NEAREST]>,
    /// Below these keys, the lists miss no point.
    complete_below: Vec<f64>,
    /// The median of those.
    pub(super) typical_key: f64,
}

impl Cloud {
    pub(super) fn new(points: &mut Coordinates, monitor: &Monitor) -> Result<Option<Self>, Error> {
        let mut tree = BoxTree::new(points);
        *points = points.select(&tree.renumber());
        let Some(kd) = KdTree::new(points) else {
            return Ok(None);
        };
        let neighbours = |a: u32| {
            let found = kd.nearest(a, const { NonZero::new(NEAREST + 1).unwrap() });
            // kiddo's rounding may have swapped the last point with one a hair nearer.
            let radius = found.iter().map(|&b| points.key(a, b)).fold(0.0, f64::max) * (1.0 - 1e-9);
            let mut others = found.into_iter().filter(|&b| b != a);
            (std::array::from_fn::<_, NEAREST, _>(|_| others.next().unwrap_or(a)), radius)
        };
        let mut lists = (Vec::new(), Vec::new());
        monitor.begin("Finding neighbours", points.len() as u64);
        for stride in super::strides(points.len()) {
            lists.par_extend(stride.clone().into_par_iter().map(neighbours));
            monitor.advance(stride.len() as u64)?;
        }
        let (nearest, complete_below): (_, Vec<f64>) = lists;
        let typical_key =
            *complete_below.clone().select_nth_unstable_by(points.len() / 2, f64::total_cmp).1;
        Ok(Some(Self {
            tree,
            nearest,
            complete_below,
            typical_key: typical_key.max(f64::MIN_POSITIVE),
        }))
    }

    #[inline(always)]
    pub(super) fn point(&self, v: u32) -> &Point {
        &self.tree.members[v as usize].0
    }

    #[inline(always)]
    pub(super) fn nearest(&self, v: u32) -> &[u32; NEAREST] {
        &self.nearest[v as usize]
    }

    #[inline(always)]
    pub(super) fn edge(&self, u: u32, v: u32) -> Edge {
        Edge::new(squared(self.point(u), self.point(v)), u, v)
    }

    /// The end whose list of neighbours holds the whole lune, if there is one.
    #[inline(always)]
    pub(super) fn end_that_sees_lune(&self, edge: Edge) -> Option<u32> {
        [edge.a, edge.b].into_iter().find(|&end| edge.key < self.complete_below[end as usize])
    }

    /// Calls `found` on every point of the lune, with the larger of its keys to the ends.
    #[inline(always)]
    pub(super) fn lune(&self, edge: Edge, mut found: impl FnMut(f64, u32)) {
        let ends = [*self.point(edge.a), *self.point(edge.b)];
        let Some(end) = self.end_that_sees_lune(edge) else {
            return self.tree.lune(edge, ends, |key, w| {
                found(key, w);
                edge.key
            });
        };
        for &w in self.nearest(end).iter().filter(|&&w| w != end) {
            let (to_a, to_b) = (squared(self.point(w), &ends[0]), squared(self.point(w), &ends[1]));
            if larger(to_a, to_b) <= edge.key && edge.has_in_lune(w, to_a, to_b) {
                found(larger(to_a, to_b), w);
            }
        }
    }

    /// As [`BoxTree::centre_of_lune`].
    pub(super) fn centre_of_lune(&self, edge: Edge) -> Option<u32> {
        if self.end_that_sees_lune(edge).is_none() {
            return self.tree.centre_of_lune(edge, [*self.point(edge.a), *self.point(edge.b)]);
        }
        let mut best = None;
        self.lune(edge, |key, w| {
            best = Some(best.unwrap_or((u64::MAX, w)).min((key.to_bits(), w)))
        });
        best.map(|(_, w)| w)
    }
}

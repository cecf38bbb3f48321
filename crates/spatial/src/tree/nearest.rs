//! Nearest-neighbour searches in the tree of boxes: one for a few neighbours with their indices,
//! and one for the keys alone of any number of neighbours.

use super::build::{Boxes, Leaf, Ordered, Tree};
use super::lanes::{Lanes, Mask, members, when};
use crate::metric::Metric;
use crate::vector::vectorized;

vectorized!(
    /// Fills `found` with the keys and indices of the other points nearest to `a`, nearest first.
    /// Entries left over get `f64::MAX` and `a` itself. Returns the number of leaves opened.
    pub fn nearest(tree: &Tree, a: u32, found: &mut [(f64, u32)]) -> usize {
        found.fill((f64::MAX, a));
        let (metric, at) = (tree.points.metric, tree.points.point(a));
        let mut search = Nearest { metric, a, at, found, leaves: 0 };
        tree.search(&mut search);
        search.leaves
    }
);

struct Nearest<'a> {
    metric: Metric,
    leaves: usize,
    a: u32,
    at: &'a [f64],
    found: &'a mut [(f64, u32)],
}

impl Ordered for Nearest<'_> {
    #[inline(always)]
    fn bounds(&mut self, boxes: Boxes<'_>) -> Lanes {
        boxes.nearest(self.metric, self.at)
    }

    #[inline(always)]
    fn wanted(&mut self, _: Boxes<'_>, bounds: &Lanes, open: Mask, _: &mut usize) -> Mask {
        let worst = self.found[self.found.len() - 1].0;
        open & when(|i| bounds[i] < worst)
    }

    #[inline(always)]
    fn visit(&mut self, leaf: Leaf<'_>) {
        let (keys, last) = (leaf.keys(self.metric, self.at), self.found.len() - 1);
        self.leaves += 1;
        let worst = self.found[last].0;
        for i in members(when(|i| keys[i] < worst)) {
            let (w, mut place) = (leaf.first + i as u32, last);
            if keys[i] < self.found[last].0 && w != self.a {
                while place > 0 && keys[i] < self.found[place - 1].0 {
                    self.found[place] = self.found[place - 1];
                    place -= 1;
                }
                self.found[place] = (keys[i], w);
            }
        }
    }
}

vectorized!(
    /// Fills `keys`, in any order, with the `count` least keys from `at` to the tree's points, and
    /// perhaps some larger ones. Returns the number of leaves opened.
    pub(crate) fn least_keys(tree: &Tree, at: &[f64], count: usize, keys: &mut Vec<f64>) -> usize {
        keys.clear();
        let metric = tree.points.metric;
        let mut search = LeastKeys { metric, at, count, keys, worst: f64::MAX, leaves: 0 };
        tree.search(&mut search);
        search.leaves
    }
);

/// Unlike [`Nearest`], this search suits a large count: its list is unsorted, and is cut back only
/// when it has doubled.
struct LeastKeys<'a> {
    metric: Metric,
    at: &'a [f64],
    count: usize,
    keys: &'a mut Vec<f64>,
    worst: f64,
    leaves: usize,
}

impl Ordered for LeastKeys<'_> {
    #[inline(always)]
    fn bounds(&mut self, boxes: Boxes<'_>) -> Lanes {
        boxes.nearest(self.metric, self.at)
    }

    #[inline(always)]
    fn wanted(&mut self, _: Boxes<'_>, bounds: &Lanes, open: Mask, _: &mut usize) -> Mask {
        open & when(|i| bounds[i] < self.worst)
    }

    #[inline(always)]
    fn visit(&mut self, leaf: Leaf<'_>) {
        let keys = leaf.keys(self.metric, self.at);
        self.leaves += 1;
        self.keys.extend(members(when(|i| keys[i] < self.worst)).map(|i| keys[i]));
        if self.keys.len() >= 2 * self.count {
            self.worst =
                *self.keys.select_nth_unstable_by_key(self.count - 1, |key| key.to_bits()).1;
            self.keys.truncate(self.count);
        }
    }
}

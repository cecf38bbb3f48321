//! Edges, and the order in which they enter the filtration.
//!
//! Two terms that the whole crate uses rest on this order. The *key* of an edge is a non-negative
//! number that grows with its length and is cheaper to compute, such as the squared length. The
//! *lune* of an edge is the set of points that are joined to both its ends by earlier edges.

use std::cmp::Ordering;

/// An edge with `a > b`. Edges are ordered by key, then `a`, then `b`, so no two of them tie.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Edge {
    pub(crate) key: f64,
    pub(crate) a: u32,
    pub(crate) b: u32,
}

impl Edge {
    #[inline(always)]
    pub(crate) fn new(key: f64, u: u32, v: u32) -> Self {
        Self { key, a: u.max(v), b: u.min(v) }
    }

    /// Whether `w`, whose keys to `a` and `b` are given, lies in this edge's lune.
    #[inline(always)]
    pub(crate) fn has_in_lune(self, w: u32, to_a: f64, to_b: f64) -> bool {
        // At w = a or b one of the two edges is this one, which is not earlier than itself.
        Self::new(to_a, self.a, w) < self && Self::new(to_b, self.b, w) < self
    }

    #[inline(always)]
    fn rank(self) -> u128 {
        (u128::from(self.key.to_bits()) << 64) | (u128::from(self.a) << 32) | u128::from(self.b)
    }
}

impl Eq for Edge {}

impl Ord for Edge {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        self.rank().cmp(&other.rank())
    }
}

impl PartialOrd for Edge {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

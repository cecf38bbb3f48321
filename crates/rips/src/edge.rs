//! Edges in their total order.

use std::cmp::Ordering;

/// An edge with `a > b`. Its *key* is a non-negative number that grows with its length and is
/// cheaper to compute, such as the square. Edges are ordered by key, then `a`, then `b`.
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
        u128::from(self.key.to_bits()) << 64 | u128::from(self.a) << 32 | u128::from(self.b)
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

/// Sorts edges by spreading them over buckets of equal width in the key.
#[derive(Default)]
pub(crate) struct Sorter {
    starts: Vec<u32>,
    spare: Vec<Edge>,
}

impl Sorter {
    /// Beyond this many edges the buckets miss the cache, and a second copy is dear.
    const MOST: usize = 1 << 19;

    pub(crate) fn sort(&mut self, edges: &mut [Edge]) {
        let count = edges.len();
        if count > Self::MOST {
            edges.select_nth_unstable(count / 2);
            let (early, late) = edges.split_at_mut(count / 2);
            self.sort(early);
            return self.sort(late);
        }
        let (low, high) = edges.iter().fold((u64::MAX, 0), |(low, high), edge| {
            (low.min(edge.key.to_bits()), high.max(edge.key.to_bits()))
        });
        let (low, buckets) = (f64::from_bits(low), 2 * count);
        let per_key = buckets as f64 / (f64::from_bits(high) - low);
        if count < 64 || !per_key.is_finite() {
            return edges.sort_unstable();
        }
        let bucket = |edge: &Edge| (((edge.key - low) * per_key) as u32 as usize).min(buckets - 1);
        self.starts.clear();
        self.starts.resize(buckets, 0);
        self.spare.clear();
        self.spare.extend_from_slice(edges);
        for edge in &self.spare {
            self.starts[bucket(edge)] += 1;
        }
        let (mut total, mut crowded) = (0, Vec::new());
        for start in &mut self.starts {
            let size = std::mem::replace(start, total);
            if size > 12 {
                crowded.push(total as usize..(total + size) as usize);
            }
            total += size;
        }
        for edge in &self.spare {
            let start = &mut self.starts[bucket(edge)];
            edges[*start as usize] = *edge;
            *start += 1;
        }
        for range in crowded {
            edges[range].sort_unstable();
        }
        insertion_sort(edges);
    }
}

fn insertion_sort(edges: &mut [Edge]) {
    for i in 1..edges.len() {
        let (edge, mut at) = (edges[i], i);
        if edge < edges[i - 1] {
            while at > 0 && edge < edges[at - 1] {
                edges[at] = edges[at - 1];
                at -= 1;
            }
            edges[at] = edge;
        }
    }
}

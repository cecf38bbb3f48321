//! The layout and construction of the tree of boxes, and its two traversals: `walk` goes in order
//! of index, and `search` takes the nearest child first.

use std::ops::ControlFlow;

use persiwave_core::support::{larger, smaller};

use super::lanes::{Aligned, LANES, Lanes, Mask, least};
use crate::coordinates::Coordinates;
use crate::metric::Metric;

/// Enough levels of 16 for any cloud.
const MOST_LEVELS: usize = 8;
/// Halves with fewer points than this are not worth a task of their own.
const PARALLEL_FROM: usize = 4096;

/// A tree of bounding boxes. Each node covers a range of consecutive points, so the tree stores no
/// links. A node's children take one lane each, and unused lanes are placed at infinity.
pub struct Tree {
    /// The cloud, reordered so that the points of each node are close together.
    pub points: Coordinates,
    /// For each point, its index in the cloud from which the tree was built.
    pub origins: Vec<u32>,
    /// Two to this power is the number of lanes in use.
    shift: usize,
    /// For each leaf and axis, the coordinates.
    leaves: Vec<Aligned<Lanes>>,
    /// From the leaves' parents up to the root: for each node and axis, the children's ranges.
    levels: Vec<Vec<Aligned<[Lanes; 2]>>>,
}

/// The bounding boxes of a node's children, one in each lane.
#[derive(Clone, Copy)]
pub struct Boxes<'a> {
    /// For each axis, the lows and the highs.
    pub ranges: &'a [Aligned<[Lanes; 2]>],
    /// The index of the first child's first point.
    pub first: usize,
    /// Two to this power is the number of points in a child.
    pub shift: usize,
}

/// The consecutive points of a leaf, one in each lane.
#[derive(Clone, Copy)]
pub struct Leaf<'a> {
    columns: &'a [Aligned<Lanes>],
    /// The index of its first point.
    pub first: u32,
}

impl Boxes<'_> {
    /// For each child, a lower bound on the keys from `point` to its points.
    #[inline(always)]
    pub fn nearest(self, metric: Metric, point: &[f64]) -> Lanes {
        metric.as_constant(
            #[inline(always)]
            |metric| {
                let mut keys = [0.0; LANES];
                for (x, Aligned([low, high])) in point.iter().zip(self.ranges) {
                    for i in 0..LANES {
                        let gap = larger(larger(low[i] - x, x - high[i]), 0.0);
                        keys[i] = metric.extend(keys[i], gap);
                    }
                }
                keys
            },
        )
    }

    /// For each child, an upper bound on the squared distances from `point` to its points.
    #[inline(always)]
    pub fn farthest(self, point: &[f64]) -> Lanes {
        let mut keys = [0.0; LANES];
        for (x, Aligned([low, high])) in point.iter().zip(self.ranges) {
            for i in 0..LANES {
                keys[i] = Metric::Euclidean.extend(keys[i], larger(x - low[i], high[i] - x));
            }
        }
        keys
    }

    /// The children that have a point numbered below `end`.
    #[inline(always)]
    pub fn before(self, end: u32) -> Mask {
        let children =
            ((end as usize).saturating_sub(self.first) + (1 << self.shift) - 1) >> self.shift;
        (1 << children.min(LANES)) - 1
    }
}

impl Leaf<'_> {
    /// The keys from `point` to its points.
    #[inline(always)]
    pub fn keys(self, metric: Metric, point: &[f64]) -> Lanes {
        metric.as_constant(
            #[inline(always)]
            |metric| {
                let mut keys = [0.0; LANES];
                for (x, Aligned(column)) in point.iter().zip(self.columns) {
                    for i in 0..LANES {
                        keys[i] = metric.extend(keys[i], x - column[i]);
                    }
                }
                keys
            },
        )
    }
}

/// A query for [`Tree::search`], which takes the nearest child first. What the query finds in one
/// leaf can rule out the children that remain.
pub trait Ordered {
    /// The children's priorities, of which the least goes first.
    fn bounds(&mut self, boxes: Boxes<'_>) -> Lanes;

    /// Returns those of the `open` children that are still worth entering. It is asked again after
    /// each child. `seen` starts at 0 for each node, and the query may use it to record what it has
    /// already tested there.
    fn wanted(&mut self, boxes: Boxes<'_>, bounds: &Lanes, open: Mask, seen: &mut usize) -> Mask;

    /// Looks at the points of a leaf that is wanted.
    fn visit(&mut self, leaf: Leaf<'_>);
}

impl Tree {
    /// Estimates how many points a search tests, from a few trials among `0..queries`. `search`
    /// runs the query with a given index, and returns the number of leaves that it opened.
    pub fn looked_at(&self, queries: usize, search: impl FnMut(usize) -> usize) -> f64 {
        const TRIALS: usize = 16;
        let trials = (0..TRIALS).map(|i| (2 * i + 1) * queries / (2 * TRIALS));
        ((trials.map(search).sum::<usize>() << self.shift) / TRIALS) as f64
    }

    /// Builds the tree with `width` lanes in use. Tests lower that, to get deep trees of few
    /// points.
    pub fn new(cloud: &Coordinates, width: usize) -> Self {
        assert!(cloud.metric.has_boxes());
        assert!(width.is_power_of_two() && (2..=LANES).contains(&width));
        let origins = compact_order(cloud, width);
        let points = cloud.select(&origins);
        let (dim, far) = (points.dim, [f64::INFINITY; LANES]);
        let mut count = points.len().div_ceil(width);
        let mut leaves = vec![Aligned(far); count * dim];
        for i in 0..points.len() {
            for (axis, &x) in points.point(i as u32).iter().enumerate() {
                leaves[i / width * dim + axis].0[i % width] = x;
            }
        }
        let mut levels: Vec<Vec<Aligned<[Lanes; 2]>>> = Vec::new();
        while levels.is_empty() || count > 1 {
            let mut level = vec![Aligned([far; 2]); count.div_ceil(width) * dim];
            for (child, axis) in (0..count).flat_map(|i| (0..dim).map(move |axis| (i, axis))) {
                let [lows, highs] = match levels.last() {
                    Some(below) => below[child * dim + axis].0.each_ref(),
                    None => [&leaves[child * dim + axis].0; 2],
                };
                let Aligned([low, high]) = &mut level[child / width * dim + axis];
                low[child % width] = lows.iter().copied().fold(f64::INFINITY, smaller);
                let used = highs.iter().copied().filter(|x| x.is_finite());
                high[child % width] = used.fold(f64::NEG_INFINITY, larger);
            }
            levels.push(level);
            count = count.div_ceil(width);
        }
        assert!(levels.len() <= MOST_LEVELS);
        Self { points, origins, shift: width.ilog2() as usize, leaves, levels }
    }

    #[inline(always)]
    fn boxes(&self, level: usize, node: usize) -> Boxes<'_> {
        let (dim, shift) = (self.points.dim, self.shift * (level + 1));
        let ranges = &self.levels[level][node * dim..][..dim];
        Boxes { ranges, first: node << (shift + self.shift), shift }
    }

    #[inline(always)]
    fn leaf(&self, leaf: usize) -> Leaf<'_> {
        let dim = self.points.dim;
        Leaf { columns: &self.leaves[leaf * dim..][..dim], first: (leaf << self.shift) as u32 }
    }

    /// Visits leaves in order of index, until `visit` breaks. At each node, `enters` chooses the
    /// children to descend into, and must not choose an unused lane.
    #[inline(always)]
    pub fn walk<B>(
        &self,
        mut enters: impl FnMut(Boxes<'_>) -> Mask,
        mut visit: impl FnMut(Leaf<'_>) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let (mut level, mut node) = (self.levels.len() - 1, 0);
        let mut waiting = [0; MOST_LEVELS];
        loop {
            let mut open = enters(self.boxes(level, node));
            if level == 0 {
                while open != 0 {
                    visit(self.leaf((node << self.shift) + open.trailing_zeros() as usize))?;
                    open &= open - 1;
                }
            }
            while open == 0 {
                (level, node) = (level + 1, node >> self.shift);
                if level == self.levels.len() {
                    return ControlFlow::Continue(());
                }
                open = waiting[level];
            }
            waiting[level] = open & (open - 1);
            (level, node) = (level - 1, (node << self.shift) + open.trailing_zeros() as usize);
        }
    }

    /// Runs a query depth first, taking the children of each node in order of their bounds. The
    /// query must not want an unused lane.
    #[inline(always)]
    pub fn search(&self, search: &mut impl Ordered) {
        let (mut level, mut node) = (self.levels.len() - 1, 0);
        let (mut bounds, mut states) = ([[0.0; LANES]; MOST_LEVELS], [(0, 0); MOST_LEVELS]);
        let mut is_new = true;
        while level < self.levels.len() {
            let (boxes, (open, seen)) = (self.boxes(level, node), &mut states[level]);
            if is_new {
                (bounds[level], *open, *seen) = (search.bounds(boxes), (1 << LANES) - 1, 0);
            }
            if *open != 0 {
                *open = search.wanted(boxes, &bounds[level], *open, seen);
            }
            is_new = *open != 0 && level > 0;
            if *open == 0 {
                (level, node) = (level + 1, node >> self.shift);
                continue;
            }
            let lane = least(&bounds[level], *open);
            *open &= !(1 << lane);
            match level {
                0 => search.visit(self.leaf((node << self.shift) + lane)),
                _ => (level, node) = (level - 1, (node << self.shift) + lane),
            }
        }
    }
}

/// The points in an order in which near ones are close together, down to runs of `width`.
fn compact_order(points: &Coordinates, width: usize) -> Vec<u32> {
    let mut order: Vec<(f64, u32)> = (0..points.len() as u32).map(|i| (0.0, i)).collect();
    split(points, &mut order, width);
    order.iter().map(|&(_, i)| i).collect()
}

/// Splits along the widest axis, at a power of two so that nodes are full.
fn split(points: &Coordinates, order: &mut [(f64, u32)], width: usize) {
    if order.len() <= width {
        return;
    }
    let extent = |axis: usize| {
        let values = order.iter().map(|&(_, i)| points.point(i)[axis]);
        let start = (f64::INFINITY, f64::NEG_INFINITY);
        let (low, high) = values.fold(start, |(low, high), x| (smaller(low, x), larger(high, x)));
        (high - low).to_bits()
    };
    let axis = (0..points.dim).max_by_key(|&axis| extent(axis)).unwrap_or(0);
    order.iter_mut().for_each(|(x, i)| *x = points.point(*i)[axis]);
    let middle = order.len().next_power_of_two() / 2;
    order.select_nth_unstable_by(middle, |p, q| p.0.total_cmp(&q.0));
    let (early, late) = order.split_at_mut(middle);
    if late.len() >= PARALLEL_FROM {
        rayon::join(|| split(points, early, width), || split(points, late, width));
    } else {
        split(points, early, width);
        split(points, late, width);
    }
}

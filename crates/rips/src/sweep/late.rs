//! Lets a sweep up to H1 stop early, by finding the remaining edges with empty lunes in advance.
//!
//! Only those edges can merge components or start an H1 class. Once no class is alive and none of
//! them closes a cycle, the rest of the sweep is not needed.
//!
//! A *witness* of an edge is a point of its lune. A near neighbour w of a is a witness of every
//! long edge ab for which b is nearer to w than to a, which is about half of them. So a few
//! neighbours rule out nearly all the edges at a, and they are tested 64 at a time.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use persiwave_core::support::larger;
use rayon::prelude::*;

use crate::Error;
use crate::bits::{mask, ones, prefix, vectorized};
use crate::edge::Edge;
use crate::reduction::Reduction;
use crate::space::Keys;
use crate::task::Task;
use crate::trace::Path;

/// A point's list of witnesses starts with its nearest neighbours, and gains those that a full
/// search finds. It may grow to this many times the number of neighbours allowed.
const GROWTH: usize = 4;
/// The number of points in one parallel task, and between two checks of the monitor.
const STRIDE: usize = 64;

/// What is known about the edges with empty lunes that the sweep has yet to reach.
///
/// The state is `Ready` once the first band has given each point's neighbours. The search runs the
/// first time after that when no H1 class is alive. `Known` then holds the edges found, in order,
/// and the last of them that starts a class.
pub(super) enum Outlook<'a> {
    Unknown,
    Ready(Keys<'a>, Neighbours),
    Known { edges: Vec<Edge>, last_birth: Option<Edge> },
}

impl<'a> Outlook<'a> {
    /// Call this after each band is swept. The first band supplies each point's nearest neighbours.
    pub(super) fn prepare(&mut self, keys: Keys<'a>, band: &[Edge], task: Task<'_>) {
        if task.max_dim <= 1 && matches!(self, Self::Unknown) {
            *self = Self::Ready(keys, Neighbours::new(keys.len(), band, task));
        }
    }

    /// Whether the edges from `next` on can do nothing but merge components.
    #[inline]
    pub(super) fn is_over(
        &mut self,
        reduction: &Reduction,
        next: Edge,
        task: Task<'_>,
    ) -> Result<bool, Error> {
        if task.max_dim > 0 && reduction.has_live(1) {
            return Ok(false);
        }
        if let Self::Ready(keys, neighbours) = self {
            let mut edges = empty_lunes(*keys, neighbours, next.key.next_down(), task)?;
            edges.retain(|&edge| edge >= next);
            let last_birth = reduction.forest.last_cycle(&edges).filter(|_| task.max_dim > 0);
            *self = Self::Known { edges, last_birth };
        }
        let is_over = matches!(*self, Self::Known { last_birth, .. } if last_birth < Some(next));
        if is_over {
            task.trace.record(Path::StoppedEarly);
        }
        Ok(is_over)
    }

    pub(super) fn edges(&self) -> &[Edge] {
        match self {
            Self::Known { edges, .. } => edges,
            _ => &[],
        }
    }
}

/// The few nearest neighbours of each point, nearest first.
pub(super) struct Neighbours {
    length: usize,
    counts: Vec<usize>,
    nearest: Vec<u32>,
    /// No neighbour has a larger key.
    within: f64,
}

impl Neighbours {
    /// `shortest` holds the first edges of the filtration, in order.
    fn new(points: usize, shortest: &[Edge], task: Task<'_>) -> Self {
        let length = task.sizes.sweep.witnesses;
        let (mut counts, mut nearest) = (vec![0; points], vec![0; points * length]);
        for edge in shortest {
            for (v, w) in [(edge.a as usize, edge.b), (edge.b as usize, edge.a)] {
                if counts[v] < length {
                    nearest[v * length + counts[v]] = w;
                    counts[v] += 1;
                }
            }
        }
        Self { length, counts, nearest, within: shortest.last().map_or(0.0, |edge| edge.key) }
    }

    fn of(&self, point: u32) -> &[u32] {
        &self.nearest[point as usize * self.length..][..self.counts[point as usize]]
    }
}

/// The edges above `floor` with empty lunes, in order.
fn empty_lunes(
    keys: Keys<'_>,
    neighbours: &Neighbours,
    floor: f64,
    task: Task<'_>,
) -> Result<Vec<Edge>, Error> {
    let (within, neighbours) = (neighbours.within, |a: u32| neighbours.of(a));
    // Group the points by nearest neighbour, so that its keys are fetched once for the group. In a
    // matrix those keys are scattered, and slow to read.
    let mut order: Vec<u32> = (0..keys.len() as u32).collect();
    order.sort_by_key(|&a| neighbours(a).first());
    task.monitor.begin("Finding long edges", keys.len() as u64);
    let bytes = AtomicUsize::new(0);
    let some = |points: &[u32]| -> Result<Vec<Edge>, Error> {
        let (mut found, mut witnesses, mut row) = (Vec::new(), Vec::new(), Vec::new());
        for group in points.chunk_by(|&a, &b| neighbours(a).first() == neighbours(b).first()) {
            row.clear();
            if let (Some(&w), [_, .., last]) = (neighbours(group[0]).first(), group) {
                keys.append_row(w, *last as usize, &mut row);
                row.resize(row.len().next_multiple_of(64), 0.0);
            }
            for &a in group {
                witnesses.clear();
                witnesses.extend(neighbours(a).iter().map(|&w| (w, within)));
                from_point(keys, a, floor, task, &row, &mut witnesses, &mut found);
            }
        }
        let size = size_of_val(&found[..]);
        task.require_memory(keys.len(), (bytes.fetch_add(size, Relaxed) + size) as f64)?;
        task.monitor.advance(points.len() as u64)?;
        Ok(found)
    };
    let least = if task.threads(keys.len()) == 1 { usize::MAX } else { 1 };
    let parts = order.par_chunks(STRIDE).with_min_len(least).map(some);
    let mut found = parts.collect::<Result<Vec<_>, _>>()?.concat();
    if !found.is_empty() {
        task.trace.record(Path::LateEmptyLune);
    }
    found.sort_unstable();
    Ok(found)
}

vectorized!(
    /// Appends to `found` the edges from `a` to points of lower index that have keys above `floor`
    /// and empty lunes. Each witness comes with an upper bound on its key to `a`. `first_row` holds
    /// the keys from the first witness, or is empty.
    fn from_point(
        keys: Keys<'_>,
        a: u32,
        floor: f64,
        task: Task<'_>,
        first_row: &[f64],
        witnesses: &mut Vec<(u32, f64)>,
        found: &mut Vec<Edge>,
    ) {
        let (limit, most) = (task.limit, GROWTH * task.sizes.sweep.witnesses);
        assert!(most <= 64, "a word has a bit for each witness");
        for run in 0..(a as usize).div_ceil(64) {
            let earlier = prefix(a as usize - 64 * run);
            let from_a = keys.run(a, run, earlier);
            let mut open = earlier & mask(|i| (floor < from_a[i]) & (from_a[i] <= limit));
            // In a triangular matrix, a point's keys to higher indices are scattered. Witnesses
            // that need those are tried last, when few edges are still open.
            let (used, mut scattered) = (witnesses.len(), 0_u64);
            for (place, &(w, to_a)) in witnesses.iter().enumerate() {
                let from_w = match first_row.as_chunks().0.get(run).filter(|_| place == 0) {
                    _ if open == 0 => break,
                    Some(keys) => *keys,
                    None if keys.is_together(w, run) => keys.run(w, run, open),
                    None => {
                        scattered |= 1 << place;
                        continue;
                    }
                };
                open &= mask(|i| larger(from_w[i], to_a) >= from_a[i]);
            }
            for (w, to_a) in ones(scattered).map(|place| witnesses[place]) {
                if open != 0 {
                    let from_w = keys.run(w, run, open);
                    open &= mask(|i| larger(from_w[i], to_a) >= from_a[i]);
                }
            }
            for i in ones(open) {
                let edge = Edge { key: from_a[i], a, b: (64 * run + i) as u32 };
                if witnesses[used..]
                    .iter()
                    .any(|&(w, to_a)| larger(keys.get(w, edge.b), to_a) < edge.key)
                {
                    continue;
                }
                match witness(keys, edge) {
                    Some(w) if witnesses.len() < most => witnesses.push((w, keys.get(a, w))),
                    Some(_) => {}
                    None => found.push(edge),
                }
            }
        }
    }
);

/// Searches all points for one in the edge's lune.
#[inline(always)]
fn witness(keys: Keys<'_>, edge: Edge) -> Option<u32> {
    for run in 0..keys.len().div_ceil(64) {
        let all = prefix(keys.len() - 64 * run);
        let to_a = keys.run(edge.a, run, all);
        let near_a = all & mask(|i| to_a[i] <= edge.key);
        if near_a != 0 {
            let to_b = keys.run(edge.b, run, near_a);
            for i in ones(near_a & mask(|i| to_b[i] <= edge.key)) {
                let w = (64 * run + i) as u32;
                if edge.has_in_lune(w, to_a[i], to_b[i]) {
                    return Some(w);
                }
            }
        }
    }
    None
}

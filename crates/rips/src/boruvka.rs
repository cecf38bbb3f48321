//! Computes H0 alone, as the minimum spanning forest, by Borůvka's algorithm on a tree of boxes.
//!
//! In each round every component takes its shortest outgoing edge, so the number of components at
//! least halves. While components are small, that edge nearly always leads to one of a point's few
//! nearest neighbours, so those are found once and kept.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use persiwave_core::support::sort_by_key;
use persiwave_spatial::support::{Boxes, Lanes, Leaf, Mask, Ordered, Tree, members, nearest, when};
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;

use crate::Error;
use crate::bits::vectorized;
use crate::edge::Edge;
use crate::forest::Forest;
use crate::task::Task;

/// The number of points in one parallel task, and between two checks of the monitor.
const STRIDE: usize = 256;
/// The nearest neighbours that are kept for each point.
const NEAR: usize = 4;

/// What is known of a point's nearest neighbour in another component. Components only grow, so
/// no such neighbour is ever nearer than `key`.
#[derive(Clone, Copy)]
struct Exit {
    key: f64,
    /// The point at that key, or the point itself if none was found.
    to: u32,
}

struct Components {
    of: Vec<u32>,
    /// For each point, the next higher index that lies in another component. A box holds
    /// consecutive indices, so this tells whether a whole box lies in one component.
    run_end: Vec<u32>,
}

pub(crate) fn forest(tree: &Tree, task: Task<'_>) -> Result<Forest, Error> {
    let n = tree.points.len();
    let near = nearest_neighbours(tree, task)?;
    let mut exits: Vec<Exit> = (0..n as u32).map(|to| Exit { key: 0.0, to }).collect();
    let (mut sets, mut edges) = (UnionFind::<u32>::new(n), Vec::new());
    while edges.len() + 1 < n {
        let of: Vec<u32> = (0..n as u32).map(|v| sets.find_mut(v)).collect();
        let mut run_end = vec![u32::MAX; n];
        for v in (1..n).rev() {
            run_end[v - 1] = if of[v - 1] == of[v] { run_end[v] } else { v as u32 };
        }
        for (v, (exit, near)) in exits.iter_mut().zip(&near).enumerate() {
            let key = |w: u32| tree.points.key(v as u32, w);
            if let Some(&to) = near.iter().find(|&&w| of[w as usize] != of[v]) {
                *exit = Exit { key: key(to), to };
            } else if near.contains(&exit.to) {
                *exit = Exit { key: key(near[NEAR - 1]).max(exit.key), to: v as u32 };
            }
        }
        let components = Components { of, run_end };
        let count = edges.len();
        // With ties these may close a cycle of equal keys, of which any edge can be left out.
        let shortest = shortest_exits(tree, &components, &mut exits, task)?;
        edges.extend(shortest.into_iter().filter(|edge| sets.union(edge.a, edge.b)));
        if edges.len() == count {
            break;
        }
    }
    sort_by_key(&mut edges, |&edge| edge);
    Ok(Forest::of(n, edges))
}

/// Each point's nearest neighbours, nearest first. If there are too few, the point itself fills the
/// rest of its list.
fn nearest_neighbours(tree: &Tree, task: Task<'_>) -> Result<Vec<[u32; NEAR]>, Error> {
    let mut near = vec![[0; NEAR]; tree.points.len()];
    task.monitor.begin("Finding neighbours", near.len() as u64);
    near.par_chunks_mut(STRIDE).enumerate().try_for_each(|(chunk, near)| {
        let mut found = [(0.0, 0); NEAR];
        for (near, v) in near.iter_mut().zip(chunk * STRIDE..) {
            nearest(tree, v as u32, &mut found);
            *near = found.map(|(_, w)| w);
        }
        task.monitor.advance(near.len() as u64)
    })?;
    Ok(near)
}

/// A shortest edge out of each component that has one within the limit.
fn shortest_exits(
    tree: &Tree,
    components: &Components,
    exits: &mut [Exit],
    task: Task<'_>,
) -> Result<Vec<Edge>, Error> {
    let of = &components.of;
    let leads_out = |v: usize, exit: &Exit| of[exit.to as usize] != of[v] && exit.key <= task.limit;
    let bounds: Vec<_> =
        of.iter().map(|_| AtomicU64::new(task.limit.next_up().to_bits())).collect();
    let offer = |v: usize, exit: &Exit| {
        if leads_out(v, exit) {
            bounds[of[v] as usize].fetch_min(exit.key.to_bits(), Relaxed);
        }
    };
    exits.iter().enumerate().for_each(|(v, exit)| offer(v, exit));
    task.monitor.begin("Joining components", exits.len() as u64);
    exits.par_chunks_mut(STRIDE).enumerate().try_for_each(|(chunk, exits)| {
        for (exit, v) in exits.iter_mut().zip(chunk * STRIDE..) {
            let bound = f64::from_bits(bounds[of[v] as usize].load(Relaxed));
            if exit.key < bound {
                *exit = nearest_exit(tree, components, v as u32, bound);
                offer(v, exit);
            }
        }
        task.monitor.advance(exits.len() as u64)
    })?;
    let is_shortest = |&(v, exit): &(usize, &Exit)| {
        // If several edges of a component tie, the exchange succeeds for the first alone.
        let bound = &bounds[of[v] as usize];
        leads_out(v, exit)
            && bound.compare_exchange(exit.key.to_bits(), u64::MAX, Relaxed, Relaxed).is_ok()
    };
    let shortest = exits.iter().enumerate().filter(is_shortest);
    Ok(shortest.map(|(v, exit)| Edge::new(exit.key, v as u32, exit.to)).collect())
}

vectorized!(
    fn nearest_exit(tree: &Tree, components: &Components, from: u32, bound: f64) -> Exit {
        let mut search = Search { tree, components, from, best: Exit { key: bound, to: from } };
        tree.search(&mut search);
        search.best
    }
);

struct Search<'a> {
    tree: &'a Tree,
    components: &'a Components,
    from: u32,
    best: Exit,
}

impl Ordered for Search<'_> {
    #[inline(always)]
    fn bounds(&mut self, boxes: Boxes<'_>) -> Lanes {
        boxes.nearest(self.tree.points.metric, self.tree.points.point(self.from))
    }

    #[inline(always)]
    fn wanted(&mut self, boxes: Boxes<'_>, bounds: &Lanes, open: Mask, seen: &mut usize) -> Mask {
        let (mut open, Components { of, run_end }) =
            (open & when(|i| bounds[i] < self.best.key), self.components);
        if std::mem::replace(seen, 1) == 0 {
            for lane in members(open) {
                let first = boxes.first + (lane << boxes.shift);
                let is_inside = (of[first] == of[self.from as usize])
                    & (run_end[first] as usize >= first + (1 << boxes.shift));
                open &= !(Mask::from(is_inside) << lane);
            }
        }
        open
    }

    #[inline(always)]
    fn visit(&mut self, leaf: Leaf<'_>) {
        let (points, of) = (&self.tree.points, &self.components.of);
        let keys = leaf.keys(points.metric, points.point(self.from));
        for lane in members(when(|i| keys[i] < self.best.key)) {
            let to = leaf.first + lane as u32;
            if keys[lane] < self.best.key && of[to as usize] != of[self.from as usize] {
                self.best = Exit { key: keys[lane], to };
            }
        }
    }
}

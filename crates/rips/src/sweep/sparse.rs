//! The sweep's graph as neighbour lists, for graphs too large and sparse for an adjacency matrix.
//!
//! The collapse works on bit sets, so bit rows are built on demand, over the current lune alone.

use std::hint::{black_box, select_unpredictable};

use super::graph::{Graph, Index};
use crate::bits::{Scratch, prefix};
use crate::edge::Edge;

/// The memory for each point in the graph. The index takes as much again.
const BYTES_PER_POINT: usize = 50;
/// An edge takes 8 bytes in the graph and 8 in the index, and a list has half as much again in
/// spare capacity, on average.
const BYTES_PER_EDGE: usize = 12;

#[derive(Clone)]
pub(super) struct SparseGraph {
    /// Each point's neighbours, in the order in which their edges entered.
    neighbours: Vec<Vec<u32>>,
    edges: usize,
    /// For each point, its index in the list that was marked last, plus `clock`. The clock moves
    /// past all old marks before a new list is marked, so they never need clearing.
    marks: Vec<u64>,
    clock: u64,
    lune: Vec<u32>,
    /// Where each member's row starts in `rows`, once it is made.
    starts: Vec<Option<u32>>,
    rows: Vec<[u64; 1]>,
}

impl SparseGraph {
    pub(super) fn new(points: usize) -> Self {
        Self {
            neighbours: vec![Vec::new(); points],
            edges: 0,
            marks: vec![0; points],
            clock: 1,
            lune: Vec::new(),
            starts: Vec::new(),
            rows: Vec::new(),
        }
    }

    /// The memory that the graph and its [`SparseIndex`] take together.
    pub(super) fn bytes_for(points: usize, edges: f64) -> f64 {
        2.0 * ((BYTES_PER_POINT * points) as f64 + BYTES_PER_EDGE as f64 * edges)
    }

    /// Lists the common neighbours, with one that is near both ends first: the likeliest apex.
    #[inline(always)]
    fn find_lune(&mut self, a: u32, b: u32) {
        let (of_a, of_b) = (&self.neighbours[a as usize], &self.neighbours[b as usize]);
        let (marks, clock) = (&mut self.marks[..], self.clock + self.lune.len() as u64);
        for (&v, mark) in of_a.iter().zip(clock..) {
            marks[v as usize] = mark;
        }
        self.lune.resize(of_b.len(), 0);
        let (lune, mut count, mut central) = (&mut self.lune[..], 0, u64::MAX);
        for (&v, from_b) in of_b.iter().zip(0..) {
            let from_a = marks[v as usize].wrapping_sub(clock);
            let is_common = from_a < of_a.len() as u64;
            lune[count] = v;
            let rank = (from_a.wrapping_add(from_b) << 32) | count as u64;
            central = central.min(select_unpredictable(is_common, rank, u64::MAX));
            count += usize::from(is_common);
        }
        self.lune.truncate(count);
        if count > 0 {
            self.lune.swap(0, central as u32 as usize);
        }
        self.clock = clock + of_a.len() as u64;
        for (&v, mark) in self.lune.iter().zip(self.clock..) {
            marks[v as usize] = mark;
        }
    }
}

impl Graph<1> for SparseGraph {
    const HUBS: usize = 0;

    #[inline(always)]
    fn lune<'a>(
        &mut self,
        edge: Edge,
        scratch: &'a mut Scratch,
        room: usize,
    ) -> (&'a mut [[u64; 1]], usize) {
        self.find_lune(edge.a, edge.b);
        self.starts.clear();
        self.starts.resize(self.lune.len(), None);
        self.rows.clear();
        let width = self.lune.len().div_ceil(64);
        let sets = scratch.blocks(room * width);
        for (word, block) in sets[..width].iter_mut().enumerate() {
            *block = [prefix(self.lune.len() - 64 * word)];
        }
        (sets, width)
    }

    #[inline(always)]
    fn insert(&mut self, Edge { a, b, .. }: Edge) {
        self.neighbours[a as usize].push(b);
        self.neighbours[b as usize].push(a);
        self.edges += 1;
    }

    #[inline(always)]
    fn anticipate(&self, edges: &[Edge]) {
        let mut touched = 0;
        for edge in edges {
            for list in [edge.a, edge.b].map(|v| &self.neighbours[v as usize]) {
                // Read one entry from each of the list's first cache lines and from its end, with
                // no branch on its length.
                for place in [0, 16, 32, 48, 64, usize::MAX] {
                    touched ^=
                        list.get(place.min(list.len().wrapping_sub(1))).copied().unwrap_or(0);
                }
            }
        }
        black_box(touched);
    }

    #[inline(always)]
    fn row(&mut self, member: usize) -> &[[u64; 1]] {
        let width = self.lune.len().div_ceil(64);
        if self.starts[member].is_none() {
            let start = self.rows.len();
            self.starts[member] = Some(start as u32);
            let list = &self.neighbours[self.lune[member] as usize];
            let (marks, clock) = (&self.marks[..], self.clock);
            let places = list.iter().map(|&v| marks[v as usize].wrapping_sub(clock));
            if width == 1 {
                self.rows
                    .push([places
                        .fold(0, |word, place| word | (u64::from(place < 64) << (place % 64)))]);
            } else {
                // An extra word absorbs the neighbours outside the lune, which saves a branch.
                self.rows.resize(start + width + 1, [0]);
                let row = &mut self.rows[start..];
                for place in places {
                    row[(place as usize / 64).min(width)][0] |= 1 << (place % 64);
                }
            }
            self.rows[start + member / 64][0] |= 1 << (member % 64);
        }
        &self.rows[self.starts[member].unwrap_or(0) as usize..][..width]
    }

    #[inline(always)]
    fn vertex(&self, member: usize) -> u32 {
        self.lune[member]
    }

    #[inline(always)]
    fn degree(&self, vertex: u32) -> usize {
        self.neighbours[vertex as usize].len()
    }

    fn bytes(&self) -> usize {
        BYTES_PER_POINT * self.neighbours.len() + BYTES_PER_EDGE * self.edges
    }
}

pub(super) struct SparseIndex {
    /// For each point, its neighbours of lower index, each with the root cone of their edge.
    lists: Vec<Vec<(u32, u32)>>,
    edges: usize,
}

impl SparseIndex {
    pub(super) fn new(points: usize) -> Self {
        Self { lists: vec![Vec::new(); points], edges: 0 }
    }
}

impl Index for SparseIndex {
    #[inline(always)]
    fn set(&mut self, edge: Edge, cone: u32) {
        self.lists[edge.a as usize].push((edge.b, cone));
        self.edges += 1;
    }

    #[inline]
    fn get(&self, a: u32, b: u32) -> u32 {
        let entry = self.lists[a as usize].iter().find(|entry| entry.0 == b);
        entry.expect("faces come before their simplex").1
    }

    fn bytes(&self) -> usize {
        BYTES_PER_POINT * self.lists.len() + BYTES_PER_EDGE * self.edges
    }
}

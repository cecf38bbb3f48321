//! The sweep's graph as an adjacency matrix, with one row of bits for each point.
//!
//! A lune is then the AND of two rows. This is the faster form for small or dense graphs, but it
//! takes memory quadratic in the number of points.

use std::cmp::Reverse;

use super::graph::{Graph, Index};
use crate::bits::{Scratch, update};
use crate::edge::Edge;

/// Eight words are a cache line, and the widest vector.
const W: usize = 8;

#[derive(Default)]
pub(super) struct DenseGraph {
    /// The rows. Each point counts as adjacent to itself.
    adjacency: Vec<u64>,
    /// The index in `adjacency` at which the rows begin, chosen to start a cache line.
    offset: usize,
    width: usize,
    degrees: Vec<u32>,
    /// The vertex of each bit, and the bit of each vertex.
    vertices: Vec<u32>,
    bits: Vec<u32>,
}

impl DenseGraph {
    /// The memory that the graph and its [`DenseIndex`] take together.
    pub(super) fn bytes_for(points: usize) -> f64 {
        // A bit for each ordered pair, and a cone's number for each unordered one.
        (points as f64).powi(2) * (1.0 / 8.0 + size_of::<u32>() as f64 / 2.0)
    }

    pub(super) fn reset(&mut self, points: usize) {
        self.width = points.div_ceil(64 * W);
        self.adjacency.clear();
        self.adjacency.resize((points * self.width + 1) * W, 0);
        self.offset = self.adjacency.as_ptr().align_offset(8 * W).min(W);
        self.degrees.clear();
        self.degrees.resize(points, 0);
    }

    #[inline(always)]
    fn join(&mut self, from: u32, to: u32) {
        let row = self.offset + from as usize * self.width * W;
        self.adjacency[row + to as usize / 64] |= 1 << (to % 64);
    }

    #[inline(always)]
    fn neighbours(&self, v: usize) -> &[[u64; W]] {
        self.adjacency[self.offset + v * self.width * W..][..self.width * W].as_chunks().0
    }
}

/// A copy has a different address, so its rows must be aligned to cache lines afresh.
impl Clone for DenseGraph {
    fn clone(&self) -> Self {
        let mut copy = Self::default();
        copy.reset(self.degrees.len());
        let words = self.degrees.len() * self.width * W;
        copy.adjacency[copy.offset..][..words]
            .copy_from_slice(&self.adjacency[self.offset..][..words]);
        let (degrees, vertices, bits) =
            (self.degrees.clone(), self.vertices.clone(), self.bits.clone());
        Self { degrees, vertices, bits, ..copy }
    }
}

impl Graph<W> for DenseGraph {
    const HUBS: usize = 2;

    /// Gives the lowest bits to the points of highest degree in the first band. A set's first
    /// member is the first apex tried, and such a *hub* is the likeliest to be adjacent to the
    /// whole set. In high dimensions a few hubs dominate nearly every edge.
    fn prepare(&mut self, first_band: &[Edge]) {
        let points = self.degrees.len();
        let mut degrees = vec![0_u32; points];
        first_band.iter().flat_map(|edge| [edge.a, edge.b]).for_each(|v| degrees[v as usize] += 1);
        self.vertices.clear();
        self.vertices.extend(0..points as u32);
        self.vertices.sort_by_key(|&v| Reverse(degrees[v as usize]));
        self.bits.resize(points, 0);
        for bit in 0..points as u32 {
            self.bits[self.vertices[bit as usize] as usize] = bit;
            self.join(bit, bit);
        }
    }

    #[inline(always)]
    fn lune<'a>(
        &mut self,
        edge: Edge,
        scratch: &'a mut Scratch,
        room: usize,
    ) -> (&'a mut [[u64; W]], usize) {
        let sets = scratch.blocks(room * self.width);
        let [x, y] = [edge.a, edge.b].map(|v| self.bits[v as usize] as usize);
        update(sets, self.neighbours(x), self.neighbours(y), |_, x, y| x & y);
        (sets, self.width)
    }

    #[inline(always)]
    fn insert(&mut self, Edge { a, b, .. }: Edge) {
        let (x, y) = (self.bits[a as usize], self.bits[b as usize]);
        self.join(x, y);
        self.join(y, x);
        self.degrees[a as usize] += 1;
        self.degrees[b as usize] += 1;
    }

    #[inline(always)]
    fn row(&mut self, member: usize) -> &[[u64; W]] {
        self.neighbours(member)
    }

    #[inline(always)]
    fn vertex(&self, member: usize) -> u32 {
        self.vertices[member]
    }

    #[inline(always)]
    fn degree(&self, vertex: u32) -> usize {
        self.degrees[vertex as usize] as usize
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.adjacency[..])
    }
}

/// The index of each edge's root cone, as a lower triangular matrix. The entries of absent edges
/// are never used, so it is not cleared between sweeps.
#[derive(Default)]
pub(super) struct DenseIndex(Vec<u32>);

impl DenseIndex {
    pub(super) fn reset(&mut self, points: usize) {
        if self.0.len() < place(points as u32, 0) {
            self.0 = vec![0; place(points as u32, 0)];
        }
    }
}

#[inline(always)]
fn place(a: u32, b: u32) -> usize {
    a as usize * (a as usize - 1) / 2 + b as usize
}

impl Index for DenseIndex {
    #[inline(always)]
    fn set(&mut self, edge: Edge, cone: u32) {
        self.0[place(edge.a, edge.b)] = cone;
    }

    #[inline(always)]
    fn get(&self, a: u32, b: u32) -> u32 {
        self.0[place(a, b)]
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }
}

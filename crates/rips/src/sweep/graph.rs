//! What the sweep asks of the two ways to keep a graph.

use crate::bits::Scratch;
use crate::edge::Edge;

/// The graph so far. `W` is the block width of its bit sets.
pub(super) trait Graph<const W: usize>: Clone + Send {
    /// How many of a lune's first members have rows that are cheap and likely to be full.
    const HUBS: usize;

    /// Is shown the first edges before any is added.
    fn prepare(&mut self, _first_band: &[Edge]) {}

    /// The lune that an edge would have now. Returns `room` sets, the first being the lune, and the
    /// number of blocks in each.
    fn lune<'a>(
        &mut self,
        edge: Edge,
        scratch: &'a mut Scratch,
        room: usize,
    ) -> (&'a mut [[u64; W]], usize);

    fn insert(&mut self, edge: Edge);

    /// Is told of the next few edges, so that their cache misses can overlap.
    fn anticipate(&self, _edges: &[Edge]) {}

    /// A member of the last lune and its neighbours there. Bits outside the lune mean nothing.
    fn row(&mut self, member: usize) -> &[[u64; W]];

    /// The vertex that a member of the last lune stands for.
    fn vertex(&self, member: usize) -> u32;

    fn degree(&self, vertex: u32) -> usize;

    fn bytes(&self) -> usize;
}

/// The number of each edge's cone.
pub(super) trait Index {
    fn set(&mut self, edge: Edge, cone: u32);

    /// The edge must have been set, and `a > b`.
    fn get(&self, a: u32, b: u32) -> u32;

    fn bytes(&self) -> usize;
}

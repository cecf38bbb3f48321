//! The traits through which the sweep uses its graph, so that one algorithm runs on both bit rows
//! (`dense.rs`) and neighbour lists (`sparse.rs`).

use crate::bits::Scratch;
use crate::edge::Edge;

/// The graph of the edges added so far.
///
/// It gives out sets of points as bit sets with `W` words in a block. A *member* is the index of a
/// bit in such a set, and need not equal the vertex that it stands for.
pub(super) trait Graph<const W: usize>: Clone + Send {
    /// How many of a lune's first members are worth trying as *hubs*: points whose rows are cheap
    /// to get and likely to cover most of the lune.
    const HUBS: usize;

    /// Lets the graph see the first band of edges before any edge is added.
    fn prepare(&mut self, _first_band: &[Edge]) {}

    /// Finds the lune of an edge that is about to be inserted. Returns space for `room` sets, of
    /// which the first holds the lune, and the number of blocks in each set.
    fn lune<'a>(
        &mut self,
        edge: Edge,
        scratch: &'a mut Scratch,
        room: usize,
    ) -> (&'a mut [[u64; W]], usize);

    fn insert(&mut self, edge: Edge);

    /// Prefetches the data for the next few edges, so that their cache misses overlap.
    fn anticipate(&self, _edges: &[Edge]) {}

    /// The set of a member of the last lune and its neighbours. Bits outside that lune mean
    /// nothing.
    fn row(&mut self, member: usize) -> &[[u64; W]];

    /// The vertex that a member of the last lune stands for.
    fn vertex(&self, member: usize) -> u32;

    fn degree(&self, vertex: u32) -> usize;

    fn bytes(&self) -> usize;
}

/// Maps each edge to the index of the root of its tree of cones.
pub(super) trait Index {
    fn set(&mut self, edge: Edge, cone: u32);

    /// The edge must have been set, and `a > b`.
    fn get(&self, a: u32, b: u32) -> u32;

    fn bytes(&self) -> usize;
}

//! Every size at which the engine changes what it does.
//!
//! They choose the speed, never the diagram. The tests shrink them, so that inputs small enough for
//! the oracle take every [`Path`](crate::trace::Path). The benchmark turns each special path off
//! through `ablation.rs`, to show what it earns.
//!
//! Bands are defined in `sweep/bands.rs`, flows in `reduction/mod.rs`, and cells, blocks and effort
//! in `local/`.

#[derive(Clone, Debug)]
pub(crate) struct Sizes {
    /// The points in a leaf of a tree of boxes, and the children of a node: a power of two.
    pub(crate) width: usize,
    /// The fewest points that are tested for lying along a line.
    pub(crate) line_from: usize,
    /// The fewest points whose work is shared among threads.
    pub(crate) parallel_from: usize,
    /// Dead classes get rows once a flow goes through this many terms of their cycles, on average.
    pub(crate) detours: usize,
    pub(crate) planar: Planar,
    pub(crate) local: Local,
    pub(crate) sweep: Sweep,
}

#[derive(Clone, Debug)]
pub(crate) struct Planar {
    /// The fewest points for which the method is tried.
    pub(crate) from: usize,
    /// A walk through the triangulation is the quickest test of a lune, up to this many points.
    pub(crate) longest_walk: usize,
    /// The min-max table takes cubic time, so faces with more sides go to the sweep.
    pub(crate) longest_table: usize,
    /// A face costs the square of its sides. If that is over this many times the points of the cloud,
    /// the planar method gives the cloud up.
    pub(crate) widest_face: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Local {
    /// From about this many points on, a search around each beats looking at every pair.
    pub(crate) from: usize,
    /// The most of the cloud that a query may look at, for H0 alone and for H1.
    pub(crate) tree_shares: (f64, f64),
    /// The number of classes that are followed at once. `None` fits it to the threads.
    pub(crate) batch: Option<usize>,
    /// From this many edges on, a cocycle's support is worth shrinking.
    pub(crate) tidy_from: usize,
    /// The fewest points for each cell, and the most cells.
    pub(crate) cells: (usize, usize),
    /// Cells pay once most that touch have their landmarks joined: at this many covering keys.
    pub(crate) cells_joined: f64,
    /// The effort after which a cocycle is moved into blocks. `None` waits until the effort equals
    /// the cost of the move.
    pub(crate) coarsening: Option<usize>,
    /// The triangles that are first listed from blocks, and twice the edges for each point.
    pub(crate) room: usize,
    /// Cocycles are given up after looking at this many points for each of the n² pairs, which is
    /// a part of what the sweep would cost, but not before the second number for each point.
    pub(crate) effort: (usize, usize),
}

#[derive(Clone, Debug)]
pub(crate) struct Sweep {
    /// The edges for each point in the first band.
    pub(crate) first_band: f64,
    /// Bands double up to n/32 edges for each point, where sorting one costs as much as the pass
    /// over the pairs that finds it, but within these bounds, which keep a band near the cache.
    pub(crate) widest_band: (f64, f64),
    /// The edges for each point that a sweep is expected to need if it may stop early, as in H1.
    pub(crate) expected_degree: f64,
    /// With more coordinates than this, looking a key up is cheaper than computing it again.
    pub(crate) tabulate_above: usize,
    /// Up to this many points, bit rows are so short that they always beat neighbour lists.
    pub(crate) short_rows: usize,
    /// Otherwise rows are the faster from this share of n² edges, where a row has fewer words than
    /// a point has neighbours.
    pub(crate) rows_from_density: f64,
    /// From this many points on, a tree is tried for finding a band's edges...
    pub(crate) tree_from: usize,
    /// ...and used if it looks at no more than this share of the pairs.
    pub(crate) tree_share: f64,
    /// The near points that are first tried as witnesses that a long edge's lune is not empty.
    pub(crate) witnesses: usize,
    /// The edges that a thread collapses before the reduction takes them: alone, and beside others.
    pub(crate) stretch: (usize, usize),
    /// Edges are sorted by buckets between these counts. Below, that does not pay; above, the
    /// buckets miss the cache and a second copy is dear.
    pub(crate) bucketed: (usize, usize),
}

impl Sizes {
    /// As measured in the benchmark.
    pub(crate) const TUNED: Self = Self {
        width: 16,
        line_from: 0,
        parallel_from: 2000,
        detours: 24,
        planar: Planar { from: 0, longest_walk: 24, longest_table: 400, widest_face: 2000 },
        local: Local {
            from: 300,
            tree_shares: (0.4, 0.25),
            batch: None,
            tidy_from: 16,
            cells: (8, 2048),
            cells_joined: 3.0,
            coarsening: None,
            room: 64,
            effort: (2, 6000),
        },
        sweep: Sweep {
            first_band: 32.0,
            widest_band: (64.0, 1024.0),
            expected_degree: 50.0,
            tabulate_above: 24,
            short_rows: 2048,
            rows_from_density: 1.0 / 128.0,
            tree_from: 2000,
            tree_share: 0.4,
            witnesses: 12,
            stretch: (128, 8192),
            bucketed: (64, 1 << 19),
        },
    };
}

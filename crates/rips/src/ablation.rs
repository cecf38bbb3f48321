//! The special paths of the engine, each with a way to turn it off, so that a benchmark can show
//! what it earns.

use crate::sizes::Sizes;

/// More than any count in the engine, with room to add and multiply.
const NEVER: usize = usize::MAX >> 16;

/// A path's name, and the change of sizes under which no input takes it.
type Switch = (&'static str, fn(&mut Sizes));

pub(crate) const PATHS: &[Switch] = &[
    ("points along a line", |sizes| sizes.line_from = NEVER),
    ("the planar method", |sizes| sizes.planar.from = NEVER),
    ("planar: lunes by a walk", |sizes| sizes.planar.longest_walk = 0),
    ("planar: small faces by a table", |sizes| sizes.planar.longest_table = 0),
    ("planar: giving up on a wide face", |sizes| sizes.planar.widest_face = NEVER),
    ("H0 by Borůvka's method", |sizes| sizes.local.tree_shares.0 = 0.0),
    ("H0 by Prim's method", |sizes| sizes.local.tree_shares.0 = f64::INFINITY),
    ("the method of cocycles", |sizes| sizes.local.tree_shares.1 = 0.0),
    ("cocycles: shrinking the support", |sizes| sizes.local.tidy_from = NEVER),
    ("cocycles: blocks", |sizes| sizes.local.coarsening = Some(NEVER)),
    ("cocycles: giving up", |sizes| sizes.local.effort.1 = NEVER),
    ("dead classes as rows", |sizes| sizes.detours = NEVER),
    ("sweep: a table of distances", |sizes| sizes.sweep.tabulate_above = NEVER),
    ("sweep: neighbour lists", |sizes| sizes.sweep.short_rows = NEVER),
    ("sweep: bit rows", |sizes| (sizes.sweep.short_rows, sizes.sweep.rows_from_density) = (0, 1e9)),
    ("sweep: bands from a tree", |sizes| sizes.sweep.tree_from = NEVER),
    ("sweep: near witnesses", |sizes| sizes.sweep.witnesses = 1),
    ("sweep: sorting by buckets", |sizes| sizes.sweep.bucketed.0 = NEVER),
];

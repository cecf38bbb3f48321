//! The method of cocycles: H0 and H1 of a Euclidean cloud, without listing all its edges.
//!
//! Only an edge with an empty lune (see `edge.rs`) can start a class, and each point finds its own
//! such edges in a tree of boxes (`empty.rs`). The triangle that kills a class is found by
//! extending the class's cocycle through the filtration (`cocycle.rs`, `pairing.rs`). That work is
//! local: it looks only near the cocycle, however dense the cloud is elsewhere.
//!
//! The method counts its *effort*, an estimate of its time in units of one point tested. It gives
//! up in favour of the sweep when the effort grows too large.

mod blocks;
mod cells;
mod cochain;
mod cocycle;
mod descent;
mod empty;
mod pairing;
mod stars;

use persiwave_spatial::support::Tree;

use self::cocycle::Pivot;
use self::descent::Descent;
use self::pairing::Pairing;
use crate::Error;
use crate::edge::Edge;
use crate::forest::Forest;
use crate::reduction::{Inspect, Reduction};
use crate::task::Task;
use crate::trace::Path;

pub(crate) enum Outcome {
    /// The forest that gives H0, and the birth and death keys of the H1 classes.
    Paired(Forest, Vec<(f64, f64)>),
    /// The result for a task that needs simplices or cycles, which only a reduction records.
    Reduced(Box<Reduction>),
    /// A class is alive at the key `reach`, and going on would cost more than the sweep.
    GaveUp { reach: f64 },
}

pub(crate) fn persistence(
    tree: &Tree,
    task: Task<'_>,
    inspect: Inspect<'_>,
) -> Result<Outcome, Error> {
    let n = tree.points.len();
    let (edges, mut forest) = (empty::empty_lunes(tree, task)?, Forest::new(n));
    let mut births: Vec<Edge> = edges.iter().copied().filter(|&edge| !forest.merge(edge)).collect();
    if task.max_dim == 0 {
        births.clear();
    }
    let (per_pair, least) = task.sizes.local.effort;
    let mut pairing =
        Pairing::new(tree, &births, n.saturating_mul((per_pair * n).max(least)), task);
    if let Some(reach) = pairing.run()? {
        task.trace.record(Path::LocalGaveUp);
        return Ok(Outcome::GaveUp { reach });
    }
    task.trace.record(Path::Local);
    if task.needs_cycles {
        let reduction = reduce(tree, edges, pairing.pivots(), task, inspect)?;
        return Ok(Outcome::Reduced(Box::new(reduction)));
    }
    let death = |pivot: Option<Pivot>| pivot.map_or(f64::INFINITY, |pivot| pivot.edge.key);
    let loops = births.iter().zip(pairing.pivots()).map(|(birth, pivot)| (birth.key, death(pivot)));
    Ok(Outcome::Paired(forest, loops.collect()))
}

/// Builds a reduction, from which cycles can be read. It needs only the `edges` with empty lunes
/// and the triangles at which the cocycles stopped.
fn reduce(
    tree: &Tree,
    edges: Vec<Edge>,
    pivots: Vec<Option<Pivot>>,
    task: Task<'_>,
    inspect: Inspect<'_>,
) -> Result<Reduction, Error> {
    // `Descent` may match the edge with another apex than the cocycle did, so the triangles over
    // both of the disagreeing points are added.
    let both = |pivot: Pivot| [pivot.apex, pivot.point].map(|w| (pivot.edge, Some(w)));
    let triangles = pivots.into_iter().flatten().flat_map(both);
    let mut cells: Vec<_> = edges.into_iter().map(|edge| (edge, None)).chain(triangles).collect();
    cells.sort_unstable();
    cells.dedup();
    let (mut reduction, mut descent) =
        (Reduction::new(tree.points.len(), task), Descent::new(tree));
    for (edge, third) in cells {
        let time = edge.key.to_bits();
        match third {
            None => descent.add_critical(edge, reduction.add_edge(edge, time)),
            Some(w) => {
                let mut triangle = [edge.a, edge.b, w];
                triangle.sort_unstable_by(|u, v| v.cmp(u));
                reduction.add(&triangle, edge.key, time, &descent)?;
            }
        }
    }
    inspect(&reduction, &descent)?;
    Ok(reduction)
}

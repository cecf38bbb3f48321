//! H0 and H1 of clouds in Euclidean space, without listing their edges.
//!
//! Only edges with empty lunes start classes, and each point finds its own in a tree of boxes. The
//! triangles that kill them are found by following each class's cocycle, which looks only around
//! that class, however dense the cloud is elsewhere.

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
    /// The birth and death keys of the H1 classes.
    Paired(Forest, Vec<(f64, f64)>),
    /// Only a reduction knows cycles, so a task that needs them gets this.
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

/// Reduces the `edges` with empty lunes and the triangles that are known to kill.
fn reduce(
    tree: &Tree,
    edges: Vec<Edge>,
    pivots: Vec<Option<Pivot>>,
    task: Task<'_>,
    inspect: Inspect<'_>,
) -> Result<Reduction, Error> {
    // The descent has an apex of its own, so it needs both triangles.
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

//! H0 and H1 of large clouds in Euclidean space, in memory that grows with the points alone.
//!
//! Only edges whose lunes are empty or disconnected matter. Each point finds its own by searching
//! around itself and ruling out whole regions at once, and all other edges are never stored.

mod cloud;
mod descent;
mod empty;
mod shield;
mod split;

use rayon::prelude::*;

use self::cloud::Cloud;
use self::descent::Descent;
use crate::Error;
use crate::edge::Edge;
use crate::method::Task;
use crate::reduction::{Inspect, Reduction};
use crate::space::Coordinates;

/// Each band of keys ends this many times higher than the last: about twice the volume.
const GROWTH: f64 = 1.6;

/// Points searched between looks at the monitor.
const STRIDE: usize = 512;

pub(crate) enum Outcome {
    Done(Box<Reduction>),
    /// A class is alive at the key `reach`, and searching on would take too long.
    GaveUp {
        reach: f64,
    },
}

/// Renumbers the points so that near ones have near numbers.
pub(crate) fn reduce(
    points: &mut Coordinates,
    task: Task<'_>,
    inspect: Inspect<'_>,
) -> Result<Outcome, Error> {
    let n = points.len();
    task.monitor.require(
        1000.0 * n as f64,
        &format!("persistence of {n} points"),
        "use --subsample",
    )?;
    let Some(cloud) = Cloud::new(points, task.monitor)? else {
        return Ok(Outcome::GaveUp { reach: 0.0 });
    };
    let mut births = Vec::new();
    task.monitor.begin("Finding short edges", n as u64);
    for stride in strides(n) {
        births.par_extend(
            stride
                .clone()
                .into_par_iter()
                .flat_map_iter(|a| empty::empty_lunes(&cloud, a, task.limit)),
        );
        task.monitor.advance(stride.len() as u64)?;
    }
    births.par_sort_unstable();

    let mut reduction = Reduction::new(n, task.max_dim, task.field, task.monitor);
    let mut descent = Descent::new(&cloud);
    let (mut births, mut splits) =
        (births.into_iter().peekable(), Vec::new().into_iter().peekable());
    // `splits` holds all that remain of the edges with keys up to `searched`.
    let (mut searched, mut effort) = (-1.0_f64, 0);
    let mut now = Edge::default();
    loop {
        let is_waiting = task.max_dim == 1 && reduction.has_live(1);
        let next_birth = births.peek().copied();
        if let Some((edge, w)) =
            splits.next_if(|&(edge, _): &(Edge, u32)| next_birth.is_none_or(|birth| edge < birth))
        {
            let mut triangle = [edge.a, edge.b, w];
            triangle.sort_unstable_by(|u, v| v.cmp(u));
            reduction.add(&triangle, edge.key, edge.key.to_bits(), &descent)?;
        } else if is_waiting
            && searched < task.limit
            && next_birth.is_none_or(|birth| birth.key > searched)
        {
            // While no class was alive, no edge could kill one.
            let floor = searched.max(now.key.next_down());
            searched = (GROWTH * floor).max(cloud.typical_key).max(now.key).min(task.limit);
            let mut found = Vec::new();
            task.monitor.begin("Filling loops", n as u64);
            for stride in strides(n) {
                let search = |a: u32| split::split_lunes(&cloud, a, floor, searched);
                for (triangles, looked_at) in
                    stride.clone().into_par_iter().map(search).collect::<Vec<_>>()
                {
                    found.extend(triangles);
                    effort += looked_at;
                }
                if effort > patience(n) {
                    return Ok(Outcome::GaveUp { reach: searched });
                }
                task.monitor.advance(stride.len() as u64)?;
            }
            found.retain(|&(edge, _)| edge > now);
            found.par_sort_unstable();
            splits = found.into_iter().peekable();
        } else if let Some(edge) = births.next() {
            now = edge;
            descent.add_critical(edge, reduction.add_edge(edge, edge.key.to_bits()));
        } else {
            inspect(&reduction, &descent)?;
            return Ok(Outcome::Done(Box::new(reduction)));
        }
    }
}

/// Edges across a wide void cannot be ruled out in bulk. Past this many lune points looked at, the
/// sweep's bit rows are the better way.
fn patience(points: usize) -> usize {
    points * (points / 4).clamp(2000, 10_000)
}

fn strides(points: usize) -> impl Iterator<Item = std::ops::Range<u32>> {
    (0..points).step_by(STRIDE).map(move |start| start as u32..(start + STRIDE).min(points) as u32)
}

//! Finds the long edges with empty lunes, ahead of the sweep.
//!
//! A neighbour w of a lies in the lune of every long edge ab that it is nearer to, which is about
//! half of them. So a few neighbours dispose of nearly all the edges at a, 64 at a time.

use crate::Error;
use crate::bits::{mask, ones, prefix, vectorized};
use crate::edge::Edge;
use crate::method::Task;
use crate::metric::larger;
use crate::space::Keys;

const NEIGHBOURS: usize = 12;

/// The edges above `floor` with empty lunes, in order. `short` holds the others, in order.
pub(super) fn empty_lunes(
    keys: Keys<'_>,
    short: &[Edge],
    floor: f64,
    task: Task<'_>,
) -> Result<Vec<Edge>, Error> {
    let mut nearest = vec![(0, [0; NEIGHBOURS]); keys.len()];
    for edge in short {
        for (v, w) in [(edge.a, edge.b), (edge.b, edge.a)] {
            let (count, neighbours) = &mut nearest[v as usize];
            if let Some(place) = neighbours.get_mut(*count) {
                *place = w;
                *count += 1;
            }
        }
    }
    let (mut found, mut witnesses) = (Vec::new(), Vec::new());
    task.monitor.begin("Finding long edges", keys.len() as u64);
    for (a, (count, neighbours)) in (0..).zip(&nearest) {
        witnesses.clear();
        witnesses.extend(neighbours[..*count].iter().map(|&w| (w, floor)));
        from_point(keys, a, floor, task.limit, &mut witnesses, &mut found);
        if a % 64 == 63 {
            super::require_memory(task, keys.len(), size_of_val(&found[..]) as f64)?;
            task.monitor.advance(64)?;
        }
    }
    found.sort_unstable();
    Ok(found)
}

vectorized! {
    /// Each witness comes with a bound on its key to `a`.
    fn from_point(keys: Keys<'_>, a: u32, floor: f64, limit: f64, witnesses: &mut Vec<(u32, f64)>, found: &mut Vec<Edge>) {
        for run in 0..(a as usize).div_ceil(64) {
            let earlier = prefix(a as usize - 64 * run);
            let from_a = keys.run(a, run, earlier);
            let mut open = earlier & mask(|i| (floor < from_a[i]) & (from_a[i] <= limit));
            let mut used = 0;
            while open != 0 && used < witnesses.len() {
                let (w, to_a) = witnesses[used];
                let from_w = keys.run(w, run, open);
                open &= mask(|i| larger(from_w[i], to_a) >= from_a[i]);
                used += 1;
            }
            for i in ones(open) {
                let edge = Edge { key: from_a[i], a, b: (64 * run + i) as u32 };
                if witnesses[used..].iter().any(|&(w, to_a)| larger(keys.get(w, edge.b), to_a) < edge.key) {
                    continue;
                }
                match witness(keys, edge) {
                    Some(w) if witnesses.len() < 4 * NEIGHBOURS => witnesses.push((w, keys.get(a, w))),
                    Some(_) => {}
                    None => found.push(edge),
                }
            }
        }
    }
}

#[inline(always)]
fn witness(keys: Keys<'_>, edge: Edge) -> Option<u32> {
    for run in 0..keys.len().div_ceil(64) {
        let all = prefix(keys.len() - 64 * run);
        let to_a = keys.run(edge.a, run, all);
        let near_a = all & mask(|i| to_a[i] <= edge.key);
        if near_a != 0 {
            let to_b = keys.run(edge.b, run, near_a);
            for i in ones(near_a & mask(|i| to_b[i] <= edge.key)) {
                let w = (64 * run + i) as u32;
                if edge.has_in_lune(w, to_a[i], to_b[i]) {
                    return Some(w);
                }
            }
        }
    }
    None
}

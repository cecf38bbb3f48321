//! Computes H0 alone, as the minimum spanning forest, by Prim's algorithm.
//!
//! It serves clouds on which a tree of boxes does not help. It computes each key about once and
//! stores no matrix. The *gap* of a point is its least key to the points joined so far.

use crate::Error;
use crate::bits::vectorized;
use crate::edge::Edge;
use crate::forest::Forest;
use crate::space::{Coordinates, Keys};
use crate::task::Task;

/// Joined points are dropped from the working arrays once they are more than one in this many.
const SHRINK_AT: usize = 8;
/// The gap that marks a joined point. As a signed number it is below every key, so no key replaces
/// it. As an unsigned number it is above every key, so the point is never picked again.
const JOINED: i64 = -1;

pub(crate) fn forest(points: &Coordinates, task: Task<'_>) -> Result<Forest, Error> {
    let n = points.len();
    let mut rest: Vec<u32> = (0..n as u32).collect();
    // For each point of `rest`: the bits of its gap, and the joined point at that key.
    let (mut gaps, mut nearest) = (vec![f64::INFINITY.to_bits() as i64; n], vec![0; n]);
    let (mut some, mut row, mut edges) = (points.select(&rest), Vec::new(), Vec::new());
    let (mut next, mut joined) = (0, 0);
    task.monitor.begin("Joining points", n as u64);
    for _ in 1..n {
        (gaps[next], joined) = (JOINED, joined + 1);
        row.clear();
        Keys::Points(&some).append_row(next as u32, rest.len(), &mut row);
        next = approach(&mut gaps, &mut nearest, &row, rest[next]);
        edges.push(Edge::new(f64::from_bits(gaps[next] as u64), rest[next], nearest[next]));
        if SHRINK_AT * joined > rest.len() {
            let kept: Vec<usize> = (0..rest.len()).filter(|&i| gaps[i] != JOINED).collect();
            (next, joined) = (kept.partition_point(|&i| i < next), 0);
            gaps = kept.iter().map(|&i| gaps[i]).collect();
            [rest, nearest] = [rest, nearest].map(|list| kept.iter().map(|&i| list[i]).collect());
            some = points.select(&rest);
        }
        task.monitor.advance(1)?;
    }
    edges.retain(|edge| edge.key <= task.limit);
    edges.sort_unstable();
    Ok(Forest::of(n, edges))
}

vectorized!(
    /// Lowers the gaps by the `keys` from the point `from`, which has just been joined. Returns the
    /// index of the least gap.
    fn approach(gaps: &mut [i64], nearest: &mut [u32], keys: &[f64], from: u32) -> usize {
        let mut least = u64::MAX;
        for ((gap, nearest), key) in gaps.iter_mut().zip(nearest).zip(keys) {
            let key = key.to_bits() as i64;
            *nearest = if key < *gap { from } else { *nearest };
            *gap = key.min(*gap);
            least = least.min(*gap as u64);
        }
        gaps.iter().position(|&gap| gap as u64 == least).expect("a point is left")
    }
);

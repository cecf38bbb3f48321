//! The orders in which points are stored and inserted.
//!
//! They are stored along a space-filling curve, so that close points are close in memory, and
//! inserted in random rounds along that curve. A *label* is a point's index in the input.

use super::predicates::Point;

/// The bits of each coordinate in a Morton code. A sort key holds the code in its upper half and a
/// label in its lower half.
const BITS: u32 = 10;
/// Each round of insertion has 2 to this power times the points of the one before.
const GROWTH_BITS: u32 = 3;

/// The labels of the distinct points along Morton's curve. Of equal points, the first is kept.
pub(super) fn along_curve(points: &[Point]) -> Vec<u32> {
    let mut keys: Vec<u64> = (0..points.len() as u64).collect();
    let mut labels = Vec::with_capacity(points.len());
    if !keys.is_empty() {
        sort(points, &mut keys, &mut labels);
    }
    labels
}

/// Appends the labels in Morton order. Points that get the same code are sorted again within their
/// own bounding box, so clusters and outliers do no harm.
fn sort(points: &[Point], keys: &mut [u64], labels: &mut Vec<u32>) {
    let at = |key: u64| points[key as u32 as usize];
    let (mut low, mut high) = (at(keys[0]), at(keys[0]));
    for point in keys.iter().map(|&key| at(key)) {
        for axis in 0..3 {
            (low[axis], high[axis]) = (low[axis].min(point[axis]), high[axis].max(point[axis]));
        }
    }
    if low == high {
        return labels.push(keys[0] as u32);
    }
    let width = (0..3).map(|axis| high[axis] - low[axis]).fold(0.0, f64::max);
    let scale = f64::from((1 << BITS) - 1) / width;
    for key in keys.iter_mut() {
        let [x, y, z] = [0, 1, 2].map(|axis| spread(((at(*key)[axis] - low[axis]) * scale) as u32));
        *key = u64::from(x << 2 | y << 1 | z) << 32 | u64::from(*key as u32);
    }
    keys.sort_unstable();
    for cell in keys.chunk_by_mut(|a, b| a >> 32 == b >> 32) {
        match cell {
            [key] => labels.push(*key as u32),
            _ => sort(points, cell, labels),
        }
    }
}

/// Spreads ten bits out, with two zeros between each bit and the next.
fn spread(bits: u32) -> u32 {
    let steps = [(16, 0x0300_00ff), (8, 0x0300_f00f), (4, 0x030c_30c3), (2, 0x0924_9249)];
    steps.iter().fold(bits, |bits, (shift, mask)| (bits | bits << shift) & mask)
}

/// The order of insertion: random rounds of growing size, each along the curve (Amenta, Choi and
/// Rote, 2003). The randomness keeps the cavities small, and the curve keeps the walks short.
pub(super) fn in_rounds(count: usize) -> Vec<u32> {
    let mut rounds = vec![Vec::new(); (u64::BITS / GROWTH_BITS + 1) as usize];
    for vertex in 0..count as u32 {
        rounds[(scramble(vertex).leading_zeros() / GROWTH_BITS) as usize].push(vertex);
    }
    rounds.reverse();
    rounds.concat()
}

/// Two rounds of Fibonacci hashing.
fn scramble(vertex: u32) -> u64 {
    const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
    let once = (u64::from(vertex) + 1).wrapping_mul(GOLDEN);
    (once ^ once >> 32).wrapping_mul(GOLDEN)
}

//! The distance to measure (Chazal, Cohen-Steiner and Mérigot, 2011): the root mean square of the
//! distances from a query point to its nearest few points of a cloud.

use std::num::NonZero;

use persiwave_core::{Error, Monitor};
use rayon::prelude::*;

use crate::coordinates::Coordinates;
use crate::kd::KdTree;
use crate::tree::{LANES, Tree, least_keys};
use crate::vector::vectorized;

/// The number of queries in one parallel task, and between two checks of the monitor.
const STRIDE: usize = 256;

/// The k-d tree keeps its finds in order, so beyond this many the tree of boxes is the faster.
const FEW_NEIGHBOURS: usize = 20;

/// The tree of boxes is used if a query looks at no more than this share of the points.
const TREE_SHARE: f64 = 0.4;

/// How the nearest points are found. Every way gives the same values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Search {
    /// The k-d tree where it applies, else the tree of boxes where it prunes, else a scan.
    Fastest,
    /// The tree of boxes, if the metric allows.
    Boxes,
    /// Every distance is computed.
    Scan,
}

/// The distance to measure of `points[..count]`, evaluated at `points[first..]`. `neighbours` must
/// be at most `count`.
pub fn dtm_of_points(
    points: &Coordinates,
    [count, first]: [usize; 2],
    neighbours: NonZero<usize>,
    search: Search,
    monitor: &Monitor,
) -> Result<Vec<f64>, Error> {
    assert!(neighbours.get() <= count);
    let queries = points.len() - first;
    let at = |query: usize| points.point((first + query) as u32);
    let measure = |find: &(dyn Fn(usize, &mut Vec<f64>) + Sync)| {
        evaluate(queries, neighbours, find, &|key| points.length(key), monitor)
    };
    if search == Search::Fastest
        && neighbours.get() <= FEW_NEIGHBOURS
        && let Some(tree) = KdTree::new(points, count)
    {
        return measure(&|query, keys| tree.least_keys(at(query), neighbours, keys));
    }
    if search != Search::Scan && points.metric.has_boxes() {
        let tree = Tree::new(&points.select(&Vec::from_iter(0..count as u32)), LANES);
        let find =
            |query, keys: &mut Vec<f64>| least_keys(&tree, at(query), neighbours.get(), keys);
        let looked_at = tree.looked_at(queries, |query| find(query, &mut Vec::new()));
        if search == Search::Boxes || looked_at <= TREE_SHARE * count as f64 {
            return measure(&|query, keys| _ = find(query, keys));
        }
    }
    measure(&|query, keys| scan(points, (first + query) as u32, count, keys))
}

/// The distance to measure at each point of a space given by distances. `row(i, list)` must append
/// the distances from point i. The value is infinite if it appends fewer than `neighbours`.
pub fn dtm_of_rows(
    points: usize,
    neighbours: NonZero<usize>,
    row: &(dyn Fn(usize, &mut Vec<f64>) + Sync),
    monitor: &Monitor,
) -> Result<Vec<f64>, Error> {
    evaluate(points, neighbours, row, &|distance| distance, monitor)
}

vectorized!(
    /// Appends the keys from one point to each of the first `count`.
    fn scan(points: &Coordinates, from: u32, count: usize, keys: &mut Vec<f64>) {
        for run in 0..count.div_ceil(64) {
            keys.extend_from_slice(&points.run(from, run)[..(count - 64 * run).min(64)]);
        }
    }
);

/// Evaluates the distance to measure at each query. `find` lists keys from a query, which must
/// include its `neighbours` least, and `length` converts a key to a distance.
fn evaluate(
    queries: usize,
    neighbours: NonZero<usize>,
    find: &(dyn Fn(usize, &mut Vec<f64>) + Sync),
    length: &(dyn Fn(f64) -> f64 + Sync),
    monitor: &Monitor,
) -> Result<Vec<f64>, Error> {
    let (mut values, count) = (vec![f64::INFINITY; queries], neighbours.get());
    monitor.begin("Distance to measure", queries as u64);
    values.par_chunks_mut(STRIDE).enumerate().try_for_each(|(part, values)| {
        let mut keys = Vec::new();
        for (value, query) in values.iter_mut().zip(part * STRIDE..) {
            keys.clear();
            find(query, &mut keys);
            if keys.len() >= count {
                keys.select_nth_unstable_by_key(count - 1, |key| key.to_bits());
                // Sorting fixes the order of the sum, so equal sets of distances round alike.
                keys[..count].sort_unstable_by_key(|key| key.to_bits());
                keys[..count].iter_mut().for_each(|key| *key = length(*key));
                *value = root_mean_square(&keys[..count]);
            }
        }
        monitor.advance(values.len() as u64)
    })?;
    Ok(values)
}

/// `lengths` must be sorted. They are divided by the largest, to keep their squares in range.
fn root_mean_square(lengths: &[f64]) -> f64 {
    let longest = lengths[lengths.len() - 1];
    if longest == 0.0 || longest.is_infinite() {
        return longest;
    }
    let squares: f64 = lengths.iter().map(|length| (length / longest).powi(2)).sum();
    longest * (squares / lengths.len() as f64).sqrt()
}

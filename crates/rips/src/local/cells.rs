//! Cuts a cloud into *cells*, the Voronoi cells of a few landmarks chosen by farthest-point
//! sampling. `blocks.rs` uses them to store cocycles with too many edges to list.

use persiwave_core::support::sort_by_key;
use persiwave_core::support::{larger, smaller};
use persiwave_spatial::support::{Metric, Tree};
use rayon::prelude::*;

use crate::Error;
use crate::bits::vectorized;
use crate::space::{Coordinates, Keys};
use crate::task::Task;

pub(super) struct Cells {
    pub(super) landmarks: Vec<u32>,
    /// Each point's cell.
    pub(super) of: Vec<u32>,
    pub(super) members: Vec<Vec<u32>>,
    /// The largest key from a point to its landmark.
    pub(super) covering_key: f64,
    /// The *floor* of each pair of cells, in row-major order: a lower bound on the keys between
    /// their points, converted by [`coarse`].
    pub(super) floors: Vec<f32>,
    /// Triples `[a, b, c]` of cells in which landmark c lies in the lune of landmarks a and b, and
    /// is about the most central one there. They are sorted by the key between a and b.
    pub(super) descents: Vec<[u32; 3]>,
}

/// The number of cells is about `GROWTH.0` times n to the power `GROWTH.1`. With more, the triples
/// of cells cost too much. With fewer, a cocycle must be listed edge by edge for too long.
const GROWTH: (f64, f64) = (2.5, 0.6);

/// Keys are up to about 2²¹⁰, so this brings them into the range of 32-bit floats.
const SHRINK: f64 = 1.0 / (1_u128 << 100) as f64;

/// Converts a key to the 32-bit form of [`Cells::floors`]. Order is kept, but close keys may tie.
#[inline(always)]
pub(super) fn coarse(key: f64) -> f32 {
    (key * SHRINK) as f32
}

impl Cells {
    pub(super) fn count(points: usize, task: Task<'_>) -> usize {
        let affordable = (GROWTH.0 * (points as f64).powf(GROWTH.1)) as usize;
        let (cell, most) = task.sizes.local.cells;
        (points / cell).min(affordable).clamp(1, most)
    }

    pub(super) fn new(tree: &Tree, task: Task<'_>) -> Result<Self, Error> {
        let (points, quiet) = (&tree.points, task.monitor.silent());
        let count = Self::count(points.len(), task);
        let (landmarks, covering_key) = Keys::Points(points).farthest_first(count, &quiet)?;
        let (few, count) = (points.select(&landmarks), landmarks.len());
        let mut nearest = vec![(f64::INFINITY, 0); points.len()];
        let mut row = Vec::new();
        for (&landmark, cell) in landmarks.iter().zip(0..) {
            row.clear();
            Keys::Points(points).append_row(landmark, points.len(), &mut row);
            for (best, &key) in nearest.iter_mut().zip(&row).filter(|(best, key)| **key < best.0) {
                *best = (key, cell);
            }
        }
        let of: Vec<u32> = nearest.into_iter().map(|(_, cell)| cell).collect();
        let mut members = vec![Vec::new(); count];
        of.iter().zip(0..).for_each(|(&cell, point)| members[cell as usize].push(point));
        let boxes: Vec<Bounds> = members.iter().map(|cell| Bounds::of(points, cell)).collect();
        let floors = boxes.iter().flat_map(|x| boxes.iter().map(|y| coarse(x.floor(y)))).collect();
        Ok(Self { landmarks, of, members, covering_key, floors, descents: descents(&few) })
    }

    pub(super) fn len(&self) -> usize {
        self.landmarks.len()
    }
}

fn descents(landmarks: &Coordinates) -> Vec<[u32; 3]> {
    let (count, mut keys) = (landmarks.len(), Vec::new());
    (0..count as u32).for_each(|a| Keys::Points(landmarks).append_row(a, count, &mut keys));
    let keys: Vec<f32> = keys.into_iter().map(coarse).collect();
    let row = |cell: usize| &keys[cell * count..][..count];
    let from = |a: usize| {
        (0..a).filter_map(move |b| {
            let (key, centre) = centre(row(a), row(b));
            (key < row(a)[b]).then_some((row(a)[b].to_bits(), [a as u32, b as u32, centre]))
        })
    };
    let mut pairs: Vec<_> = (0..count).into_par_iter().flat_map_iter(from).collect();
    sort_by_key(&mut pairs, |&(key, [a, b, _])| {
        u64::from(key) << 32 | u64::from(a * count as u32 + b)
    });
    pairs.into_iter().map(|pair| pair.1).collect()
}

vectorized!(
    /// Finds the index at which the larger of the two keys is least, up to its lowest bits. Returns
    /// that key and the index.
    fn centre(to_a: &[f32], to_b: &[f32]) -> (f32, u32) {
        // The index replaces the key's lowest bits, since a plain minimum of integers vectorizes.
        let place_bits = to_a.len().next_power_of_two() as u32 - 1;
        let mut best = u32::MAX;
        for place in 0..to_a.len().min(to_b.len()) {
            let key = to_a[place].to_bits().max(to_b[place].to_bits());
            best = best.min((key & !place_bits) | place as u32);
        }
        let place = (best & place_bits) as usize;
        (to_a[place].max(to_b[place]), place as u32)
    }
);

/// The bounding box of some points.
struct Bounds(Vec<[f64; 2]>);

impl Bounds {
    fn of(points: &Coordinates, members: &[u32]) -> Self {
        let mut ranges = vec![[f64::INFINITY, f64::NEG_INFINITY]; points.dim];
        for &member in members {
            for ([low, high], &x) in ranges.iter_mut().zip(points.point(member)) {
                (*low, *high) = (smaller(*low, x), larger(*high, x));
            }
        }
        Self(ranges)
    }

    /// A lower bound on the keys between the two boxes, which holds after rounding too.
    fn floor(&self, other: &Self) -> f64 {
        let gaps = self.0.iter().zip(&other.0).map(|(x, y)| larger(x[0] - y[1], y[0] - x[1]));
        gaps.fold(0.0, |key, gap| Metric::Euclidean.extend(key, larger(gap, 0.0)))
    }
}

//! Euclidean nearest neighbours in the plane and in space, by kiddo's k-d tree.

use std::num::NonZero;

use kiddo::{ImmutableKdTree, SquaredEuclidean};

use crate::coordinates::Coordinates;

/// The most points that are sampled to look for equal values along an axis.
const SAMPLE: usize = 256;
/// The tree is not used if more of the sampled values than this are equal.
const MOST_TIED: usize = 4;

/// A k-d tree of the first points of a cloud.
pub(crate) enum KdTree {
    Plane(ImmutableKdTree<f64, 2>),
    Space(ImmutableKdTree<f64, 3>),
}

impl KdTree {
    /// Builds the tree of the first `count` points, or returns `None` if the cloud does not suit
    /// one. It needs squared Euclidean keys, 2 or 3 coordinates, and few ties. The tree splits
    /// along each axis in turn and cannot split equal values, so a flat cloud or one with many
    /// equal points would get huge leaves.
    pub(crate) fn new(points: &Coordinates, count: usize) -> Option<Self> {
        let has_ties = |axis: usize| {
            let sample = (0..count).step_by(count.div_ceil(SAMPLE));
            let mut values = Vec::from_iter(sample.map(|i| points.point(i as u32)[axis].to_bits()));
            values.sort_unstable();
            values.chunk_by(|a, b| a == b).any(|tied| tied.len() > MOST_TIED)
        };
        if !points.metric.is_squared()
            || !(2..=3).contains(&points.dim)
            || (0..points.dim).any(has_ties)
        {
            return None;
        }
        let rows = points.first(count);
        Some(match points.dim {
            2 => Self::Plane(ImmutableKdTree::new_from_slice(rows.as_chunks().0).ok()?),
            _ => Self::Space(ImmutableKdTree::new_from_slice(rows.as_chunks().0).ok()?),
        })
    }

    /// Appends the squared distances from `at` to its `count` nearest points.
    pub(crate) fn least_keys(&self, at: &[f64], count: NonZero<usize>, keys: &mut Vec<f64>) {
        type Square = SquaredEuclidean<f64>;
        let found = match self {
            Self::Plane(tree) => {
                tree.query(&at.as_chunks().0[0]).nearest_n::<Square>(count).execute()
            }
            Self::Space(tree) => {
                tree.query(&at.as_chunks().0[0]).nearest_n::<Square>(count).execute()
            }
        };
        keys.extend(found.iter().map(|neighbour| neighbour.distance));
    }
}
